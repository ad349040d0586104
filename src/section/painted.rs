//! From painted triangles to the areas that they block or enforce in each layer.
//!
//! Paint lies on the surface, and has no inside to be cut. So each layer takes the shadow of the
//! paint between two heights, with a margin: for support that of its underside, and for the seam
//! that of its outline, which the margin carries in to the middle of the wall.

use super::marks::Marking;
use super::shadow::{heights, shadow};
use super::span::LayerSpan;
use super::volumes::Sections;
use crate::geometry::{Point, Region, Winding, convex_hull};
use crate::message::{Result, whole_engine};
use crate::scene::Volume;
use crate::scene::paint::{BLOCKER, ENFORCER, Leaf, Paint, Painting};
use crate::settings::{Settings, SupportStyle, VolumeKind};
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3};
use std::f64::consts::TAU;
use std::ops::Range;

/// In mm. It covers the distance by which a simplified outline strays from the mesh.
const MARGIN: f64 = 0.1;
/// Of the polygon by which a shadow is grown.
const MARGIN_CORNERS: u32 = 8;
/// Heights that differ by less than this, in mm, are the same but for rounding.
const ROUNDING: f64 = 0.002;
/// A facet whose normal rises by less than this is a wall, and is no layer's underside.
const UPRIGHT: f64 = 0.01;

#[derive(PartialEq)]
struct Input {
    paintings: Vec<Painting>,
    transform: DAffine3,
    /// The heights whose paint each layer takes.
    bands: Vec<Range<f64>>,
    margin: f64,
    takes_walls: bool,
}

/// Where paint blocks and enforces support under each layer.
pub fn for_support(
    volumes: &[Volume],
    transform: DAffine3,
    spans: &[LayerSpan],
    settings: &Settings,
    cache: &Cache,
) -> Result<Marking> {
    let paintings = paintings(volumes, |paint| &paint.supports);
    if paintings.is_empty() || settings.support.style == SupportStyle::None {
        return Ok(Marking::default());
    }
    let mut bands = Vec::with_capacity(spans.len());
    let mut below = 0.0;
    for span in spans {
        bands.push(below - ROUNDING..span.middle() + ROUNDING);
        below = span.middle();
    }
    let margin = MARGIN + settings.walls.xy_compensation.abs();
    let input = Input { paintings, transform, bands, margin, takes_walls: false };
    whole_engine!(cache.try_step(input, Progress::SILENT, marking))
}

/// Where paint blocks and enforces the seam in each layer.
pub fn for_seams(
    volumes: &[Volume],
    transform: DAffine3,
    spans: &[LayerSpan],
    settings: &Settings,
    cache: &Cache,
) -> Result<Marking> {
    let paintings = paintings(volumes, |paint| &paint.seams);
    if paintings.is_empty() {
        return Ok(Marking::default());
    }
    let bands = spans.iter().map(|span| span.middle() - ROUNDING..span.middle() + ROUNDING);
    let width = settings.width.outer_wall.unwrap_or(settings.line_width);
    let width = settings.first_layer_line_width.map_or(width, |first| first.max(width));
    let moved = settings.walls.xy_compensation.abs() + settings.walls.first_layer_compensation;
    let margin = MARGIN + width / 2.0 + moved;
    let input = Input { paintings, transform, bands: bands.collect(), margin, takes_walls: true };
    whole_engine!(cache.try_step(input, Progress::SILENT, marking))
}

/// Whether a volume or paint asks for support anywhere.
pub fn has_enforcers(volumes: &[Volume]) -> Result<bool> {
    for painting in paintings(volumes, |paint| &paint.supports) {
        let leaves: Vec<Leaf> = whole_engine!(painting.leaves())?;
        if leaves.iter().any(|leaf| leaf.state == ENFORCER) {
            return Ok(true);
        }
    }
    Ok(volumes.iter().any(|volume| volume.kind == VolumeKind::SupportEnforcer))
}

/// Those of the volumes that give the object a surface.
fn paintings(volumes: &[Volume], of_purpose: fn(&Paint) -> &Painting) -> Vec<Painting> {
    let shaping = volumes.iter().filter(|volume| volume.gives_shape());
    let all = shaping.map(|volume| of_purpose(&volume.paint));
    all.filter(|painting| !painting.is_empty()).cloned().collect()
}

fn marking(input: &Input, _: Progress) -> Result<Marking> {
    let mut blocked = Vec::new();
    let mut enforced = Vec::new();
    for painting in &input.paintings {
        for leaf in painting.leaves()? {
            let corners @ [a, b, c] = leaf.corners.map(|at| input.transform.transform_point3(at));
            let is_wall = (b - a).cross(c - a).normalize_or_zero().z.abs() < UPRIGHT;
            let counts = corners.iter().all(|at| at.is_finite()) && (input.takes_walls || !is_wall);
            match leaf.state {
                BLOCKER if counts => blocked.push(corners),
                ENFORCER if counts => enforced.push(corners),
                _ => {}
            }
        }
    }
    Ok(Marking { blockers: vec![areas(&blocked, input)], enforcers: vec![areas(&enforced, input)] })
}

/// The shadows of some triangles in each band, with their margin.
fn areas(triangles: &[[DVec3; 3]], Input { bands, margin, .. }: &Input) -> Sections {
    let mut by_band = vec![Vec::new(); bands.len()];
    for corners in triangles {
        let (low, high) = heights(*corners);
        let first = bands.partition_point(|band| band.end < low);
        let end = bands.partition_point(|band| band.start <= high);
        for crossing in by_band.iter_mut().take(end).skip(first) {
            crossing.push(corners);
        }
    }
    let angles = (0..MARGIN_CORNERS).map(|step| TAU * f64::from(step) / f64::from(MARGIN_CORNERS));
    let rim: Vec<Point> = angles.map(|angle| Point::from_angle(angle) * margin).collect();
    Shared::new(parallel::map(bands.len(), |layer| {
        let Range { start, end } = bands[layer];
        let grown = by_band[layer].iter().map(|&&corners| {
            let ring = shadow(corners, start, end);
            convex_hull(ring.iter().flat_map(|&at| rim.iter().map(move |&out| at + out)))
        });
        Region::enclosed_by(grown.filter(|ring| ring.len() > 2), Winding::Positive)
    }))
}
