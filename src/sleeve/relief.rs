//! Sizes a flat model for the sleeve's surface, and carries its flat toolpath onto that.

use super::seam;
use super::sheet::{Group, Sheet};
use crate::geometry::{Point, Stroke, StrokePoint};
use crate::io::text::rounded;
use crate::message::{Result, fail};
use crate::scene::Model;
use crate::settings::{SleeveSettings, bead};
use crate::toolpath::{Move, Role, Toolpath, Trace, traces};
use glam::{DAffine3, DVec3, Vec3, Vec3Swizzles};

fn surface(settings: &SleeveSettings) -> Sheet {
    Sheet::of(settings.layers_in(settings.thickness), settings)
}

/// The transform that lays a relief in the middle of the unrolled surface, and that surface's circumference.
/// An image has no size of its own, so it is made as large as fits.
pub fn place_relief(model: &Model, is_image: bool, settings: &SleeveSettings) -> Result<(DAffine3, f64)> {
    let (relief, room) = (&settings.relief, Point::new(surface(settings).girth, settings.length));
    let turned = DAffine3::from_rotation_z(relief.rotate.to_radians());
    let (low, high) = model.mesh().bounds(turned);
    let own = (high - low).xy();
    let scale = relief.scale / 100.0;
    let across = if relief.fill {
        room / own
    } else {
        Point::splat(scale * if is_image { (room / own).min_element() } else { 1.0 })
    };
    let scale = across.extend(if is_image { 1.0 } else { scale });
    let size = (high - low) * scale;
    if !size.xy().cmple(room + 1e-3).all() {
        let [width, length, girth] = [size.x, size.y, room.x].map(rounded);
        fail!(
            DoesNotFit,
            "{} is {width} × {length} mm, but diameter and length give a surface of {girth} × {} mm. Lower \
             relief.scale, or set relief.fill.",
            model.name,
            room.y
        );
    }
    if settings.thickness + size.z + 1.0 > settings.printer.height {
        fail!(
            DoesNotFit,
            "{} is {} mm high, which with thickness is more than printer.height. Lower relief.scale.",
            model.name,
            rounded(size.z)
        );
    }
    let centre = DVec3::new(room.x / 2.0, settings.start + room.y / 2.0, 0.0);
    let centred = DAffine3::from_translation(-low.midpoint(high).with_z(low.z)) * turned;
    Ok((DAffine3::from_translation(centre) * DAffine3::from_scale(scale) * centred, room.x))
}

/// The beads of one turn, stretched to each layer's true size, and widened so that they still fill it.
pub fn wrap(flat: &Toolpath, settings: &SleeveSettings) -> Vec<Vec<Group>> {
    let (base, first_layer) = (surface(settings), settings.layers_in(settings.thickness));
    let overlap = bead::overlap(settings.layer_height);
    let mut layers: Vec<Vec<Group>> = Vec::new();
    for layer in &flat.layers {
        let index = settings.layers_in(layer.z.into()).max(1) - 1;
        layers.resize_with(index + 1, Vec::new);
        let sheet = Sheet::of(first_layer + index, settings);
        let stretch = Point::new(sheet.girth / base.girth, 1.0);
        // Two points for each bead, because each has its own width.
        let ends = |(from, step): (Vec3, &Move)| {
            let ends = [from, step.to].map(|at| Point::from(at.xy()));
            let lengthening = ((ends[1] - ends[0]) * stretch).length() / ends[0].distance(ends[1]);
            let width = overlap + (f64::from(step.width) - overlap) * stretch.x / lengthening;
            ends.map(|at| StrokePoint { at: at * stretch, width })
        };
        let all: Vec<Trace> = traces(Vec3::ZERO, &layer.moves).collect();
        // A group for each role, so that the two halves of a wall that crosses the seam find each other.
        let group = |role: Role| {
            let strokes = all
                .iter()
                .filter(|trace| trace.beads[0].role == role)
                .map(|trace| Stroke { points: trace.segments().flat_map(ends).collect() });
            let pieces = strokes.flat_map(|stroke| stroke.clipped(sheet.window(-settings.line_width))).collect();
            Group { role, strokes: seam::join(pieces, sheet.girth), link: 0.0 }
        };
        layers[index] = Role::ALL.into_iter().map(group).filter(|group| !group.strokes.is_empty()).collect();
    }
    layers
}
