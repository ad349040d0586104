//! Directed energy deposition: tracks of one width, each with the laser on and off again.
//!
//! `tracks` takes the place of walls, skins and infill. Once those are scheduled, this file makes
//! their moves. The writer adds the dwells, and works out the metal in each track.

mod tracks;

pub use tracks::tracks;

use super::motion_settings::MotionSettings;
use super::schedule::{Schedule, ScheduledLayer};
use crate::geometry::Point;
use crate::settings::Filament;
use crate::toolpath::{Layer, Move, Pen, Role, Toolpath};

/// The moves of a whole print.
pub fn motion(schedule: &Schedule, settings: &MotionSettings) -> Toolpath {
    let MotionSettings { printer, retraction, travel_speed, deposition, .. } = settings;
    let scheduled = schedule.layers();
    // No hot end limits the speed.
    let unlimited = Filament { max_flow: f64::INFINITY, ..settings.filament.clone() };
    let mut pen = Pen::new(Move::default(), printer, &unlimited, retraction, *travel_speed);

    let first =
        scheduled.first().and_then(|layer| Some((layer.first_path()?.stroke.start(), layer.top())));
    let (start, z) = first.unwrap_or((Point::ZERO, 0.0));
    pen.go_to_height(z + deposition.clearance);
    pen.go_to(start);
    // The stream of powder settles where it is needed.
    pen.go_to_height(z);
    let lead_in = pen.take_moves();

    let layers: Vec<Layer> = scheduled.iter().map(|layer| print_layer(&mut pen, layer)).collect();

    pen.set_role(Role::Custom);
    pen.go_to_height(f64::from(pen.position().z) + deposition.clearance);
    Toolpath { mandrel: None, lead_in, layers, lead_out: pen.take_moves() }
}

/// Every track has the usual width of its role, whatever that of its stroke.
fn print_layer(pen: &mut Pen, layer: &ScheduledLayer) -> Layer {
    for (batch, island) in layer.islands() {
        let spec = &batch.spec;
        pen.set_part(batch.object);
        pen.set_travel_speed(spec.settings.travel_speed);
        for path in island.paths() {
            let bead = spec.bead(path.role);
            let speed = spec.role(path.role).speed;
            pen.travel(path.stroke.start(), spec.span.top, true);
            for point in &path.stroke.points[1..] {
                pen.bead(point.at, path.role, bead.width, bead.height, speed);
            }
        }
    }
    layer.with_moves(pen.take_moves())
}
