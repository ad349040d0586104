//! A relief is a flat model that is printed on the outside of the sleeve.
//!
//! `place_relief` sizes it for the unrolled surface. The caller slices it there like any flat
//! print, and `wrap` turns that toolpath into further layers of the sleeve.

use super::messages;
use super::stitch::stitch;
use super::unrolled::{StrokeGroup, UnrolledLayer};
use crate::geometry::{Point, Stroke, StrokePoint};
use crate::io::text::rounded;
use crate::message::Result;
use crate::scene::Model;
use crate::settings::{SleeveSettings, bead};
use crate::toolpath::{Move, Role, Toolpath, Trace, traces};
use glam::{DAffine3, DVec3, Vec3, Vec3Swizzles};

/// The outside of the finished sleeve.
fn surface(settings: &SleeveSettings) -> UnrolledLayer {
    UnrolledLayer::of(settings.layers_in(settings.thickness), settings)
}

/// The transform that lays a relief in the middle of the unrolled surface, and that surface's
/// circumference. An image has no size of its own, so it is made as large as fits.
pub fn place_relief(
    model: &Model,
    is_image: bool,
    settings: &SleeveSettings,
) -> Result<(DAffine3, f64)> {
    let relief = &settings.relief;
    let room = Point::new(surface(settings).circumference, settings.length);
    let rotation = DAffine3::from_rotation_z(relief.rotate.to_radians());
    let (low, high) = model.mesh().bounds(rotation);

    let scale_to_fill = room / (high - low).xy();
    let own_scale = relief.scale / 100.0;
    let scale_across = if relief.fill {
        scale_to_fill
    } else if is_image {
        Point::splat(own_scale * scale_to_fill.min_element())
    } else {
        Point::splat(own_scale)
    };
    // An image has been given its height already.
    let scale = scale_across.extend(if is_image { 1.0 } else { own_scale });

    let size = (high - low) * scale;
    let name = &model.name;
    if !size.xy().cmple(room + 1e-3).all() {
        let [width, depth, circumference] = [size.x, size.y, room.x].map(rounded);
        return Err(messages::relief_too_large(name, width, depth, circumference, room.y));
    }
    if settings.thickness + size.z + 1.0 > settings.printer.height {
        return Err(messages::relief_too_high(name, rounded(size.z)));
    }

    let centre = DVec3::new(room.x / 2.0, settings.start + room.y / 2.0, 0.0);
    let centred = DAffine3::from_translation(-low.midpoint(high).with_z(low.z)) * rotation;
    let transform = DAffine3::from_translation(centre) * DAffine3::from_scale(scale) * centred;
    Ok((transform, room.x))
}

/// The relief's layers, from the surface outward, each stretched to its own circumference.
pub fn wrap(flat: &Toolpath, settings: &SleeveSettings) -> Vec<Vec<StrokeGroup>> {
    let base_circumference = surface(settings).circumference;
    let first_layer = settings.layers_in(settings.thickness);
    let overlap = bead::overlap(settings.layer_height);
    let mut layers: Vec<Vec<StrokeGroup>> = Vec::new();
    for layer in &flat.layers {
        let index = settings.layers_in(layer.z.into()).max(1) - 1;
        let unrolled = UnrolledLayer::of(first_layer + index, settings);
        let stretch = Point::new(unrolled.circumference / base_circumference, 1.0);
        let one_turn = unrolled.bounds(-settings.line_width);
        let all_traces: Vec<Trace> = traces(Vec3::ZERO, &layer.moves).collect();

        // A group for each role, so that the halves of a wall across the edge find each other.
        let mut groups = Vec::new();
        for role in Role::ALL {
            let mut cut_strokes = Vec::new();
            for trace in all_traces.iter().filter(|trace| trace.beads[0].role == role) {
                let beads = trace.segments();
                let ends = beads.flat_map(|(from, bead)| stretched(from, bead, stretch, overlap));
                cut_strokes.extend(Stroke { points: ends.collect() }.clipped(one_turn));
            }
            let strokes = stitch(cut_strokes, unrolled.circumference);
            if !strokes.is_empty() {
                groups.push(StrokeGroup { role, strokes, longest_link: 0.0 });
            }
        }
        layers.resize_with(index + 1, Vec::new);
        layers[index] = groups;
    }
    layers
}

/// The two ends of a stretched bead. Its area must grow as the layer's does, so what it does not
/// gain in length it gains in width. `overlap` is the part of the width that neighbours share.
fn stretched(from: Vec3, bead: &Move, stretch: Point, overlap: f64) -> [StrokePoint; 2] {
    let start = Point::from(from.xy());
    let end = Point::from(bead.to.xy());
    let lengthening = ((end - start) * stretch).length() / start.distance(end);
    let width = overlap + (f64::from(bead.width) - overlap) * stretch.x / lengthening;
    [start, end].map(|at| StrokePoint { at: at * stretch, width })
}
