//! From painted triangles to where they block or enforce in each layer.
//!
//! Paint lies on the surface, and has no inside to be cut. For support, a layer takes the shadow of
//! the paint on its underside. For the seam, it takes the lines in which its plane cuts the paint.

use super::marks::Marking;
use super::shadow::{heights, shadow};
use super::span::LayerSpan;
use crate::geometry::{Edge, Join, Region, Winding, ring_edges};
use crate::message::{Result, whole_engine};
use crate::scene::Volume;
use crate::scene::paint::{BLOCKER, ENFORCER, Leaf, Paint, Painting};
use crate::settings::{Settings, SupportStyle, VolumeKind};
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::ops::Range;

/// In mm. It covers the distance by which a simplified outline strays from the mesh.
const MARGIN: f64 = 0.1;
/// Heights that differ by less than this, in mm, are the same but for rounding.
const ROUNDING: f64 = 0.002;
/// A facet whose normal rises by less than this is a wall, and is no layer's underside.
const UPRIGHT: f64 = 0.01;

type Triangle = [DVec3; 3];

/// The stretches of one layer's outline that are painted for the seam.
#[derive(Clone, Default)]
pub struct PaintedOutline {
    pub blocked: Vec<Edge>,
    pub enforced: Vec<Edge>,
    /// How far from them the edge of the wall may lie, in mm.
    pub margin: f64,
}

#[derive(PartialEq)]
struct Input {
    paintings: Vec<Painting>,
    transform: DAffine3,
    /// The heights whose paint each layer takes.
    bands: Vec<Range<f64>>,
    margin: f64,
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
    let input = Input { paintings, transform, bands, margin };
    whole_engine!(cache.try_step(input, Progress::SILENT, undersides))
}

/// Where paint blocks and enforces the seam in each layer, if there is any.
pub fn for_seams(
    volumes: &[Volume],
    transform: DAffine3,
    spans: &[LayerSpan],
    settings: &Settings,
    cache: &Cache,
) -> Result<Option<Shared<Vec<PaintedOutline>>>> {
    let paintings = paintings(volumes, |paint| &paint.seams);
    if paintings.is_empty() {
        return Ok(None);
    }
    let bands = spans.iter().map(|span| span.middle()..span.middle()).collect();
    let moved = settings.walls.xy_compensation.abs() + settings.walls.first_layer_compensation;
    let input = Input { paintings, transform, bands, margin: MARGIN + moved };
    whole_engine!(cache.try_step(input, Progress::SILENT, outlines).map(Some))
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

fn undersides(input: &Input, _: Progress) -> Result<Marking> {
    let slopes =
        |&&[a, b, c]: &&Triangle| (b - a).cross(c - a).normalize_or_zero().z.abs() > UPRIGHT;
    let areas = |state: u32| -> Result<_> {
        let layers = in_each_band(input, state, |triangles, band| {
            let sloping = triangles.iter().copied().filter(slopes);
            let shadows = sloping.map(|&corners| shadow(corners, band.start, band.end));
            let area =
                Region::enclosed_by(shadows.filter(|ring| ring.len() > 2), Winding::Positive);
            area.offset(input.margin, Join::Round)
        })?;
        Ok(vec![Shared::new(layers)])
    };
    Ok(Marking { blockers: areas(BLOCKER)?, enforcers: areas(ENFORCER)? })
}

fn outlines(input: &Input, _: Progress) -> Result<Shared<Vec<PaintedOutline>>> {
    let lines = |state: u32| {
        in_each_band(input, state, |triangles, band| -> Vec<Edge> {
            triangles.iter().filter_map(|corners| cut(corners, band.start)).collect()
        })
    };
    let layers = lines(BLOCKER)?.into_iter().zip(lines(ENFORCER)?);
    let outline = |(blocked, enforced)| PaintedOutline { blocked, enforced, margin: input.margin };
    Ok(Shared::new(layers.map(outline).collect()))
}

/// The line in which the plane at this height cuts a triangle.
fn cut(corners: &Triangle, z: f64) -> Option<Edge> {
    let crossing = ring_edges(corners).filter(|(from, to)| (from.z > z) != (to.z > z));
    let mut ends = crossing.map(|(from, to)| from.lerp(to, (z - from.z) / (to.z - from.z)).xy());
    ends.next().zip(ends.next())
}

/// What `work` makes of the leaves with this state that reach into each band.
fn in_each_band<T: Send>(
    input: &Input,
    state: u32,
    work: impl Fn(&[&Triangle], &Range<f64>) -> T + Sync,
) -> Result<Vec<T>> {
    let mut triangles: Vec<Triangle> = Vec::new();
    for painting in &input.paintings {
        let leaves = painting.leaves()?.into_iter().filter(|leaf| leaf.state == state);
        let placed = leaves.map(|leaf| leaf.corners.map(|at| input.transform.transform_point3(at)));
        triangles.extend(placed.filter(|corners| corners.iter().all(|at| at.is_finite())));
    }
    let bands = &input.bands;
    let mut by_band = vec![Vec::new(); bands.len()];
    for corners in &triangles {
        let (low, high) = heights(*corners);
        let first = bands.partition_point(|band| band.end < low);
        let end = bands.partition_point(|band| band.start <= high);
        for reaching in by_band.iter_mut().take(end).skip(first) {
            reaching.push(corners);
        }
    }
    Ok(parallel::map(bands.len(), |band| work(&by_band[band], &bands[band])))
}
