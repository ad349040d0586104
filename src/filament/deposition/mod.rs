//! Directed energy deposition: tracks of one width, each with the laser on and off again.

mod tracks;

pub use tracks::tracks;

use super::motion_settings::MotionSettings;
use super::schedule::{Schedule, ScheduledLayer};
use crate::geometry::Point;
use crate::settings::Filament;
use crate::toolpath::{Layer, Move, Pen, Role, Toolpath};

/// The moves along levels that are in order. The writer adds the dwells, and works out the metal in each track.
pub fn motion(schedule: &Schedule, settings: &MotionSettings) -> Toolpath {
    let levels = schedule.layers();
    let unlimited = Filament { max_flow: f64::INFINITY, ..settings.filament.clone() };
    let mut pen = Pen::new(Move::default(), &settings.printer, &unlimited, &settings.retraction, settings.travel_speed);
    let first = levels.first().and_then(|layer| Some((layer.first_path()?.stroke.start(), layer.top())));
    let (start, z) = first.unwrap_or((Point::ZERO, 0.0));
    pen.go_to_height(z + settings.deposition.clearance);
    pen.go_to(start);
    // The stream of powder settles where it is needed.
    pen.go_to_height(z);
    let lead_in = pen.take_moves();

    let layers: Vec<Layer> = levels.iter().map(|islands| layer(&mut pen, islands)).collect();

    pen.set_role(Role::Custom);
    pen.go_to_height(f64::from(pen.position().z) + settings.deposition.clearance);
    Toolpath { mandrel: None, lead_in, layers, lead_out: pen.take_moves() }
}

fn layer(pen: &mut Pen, islands: &ScheduledLayer) -> Layer {
    for (batch, island) in islands.islands() {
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
    islands.with_moves(pen.take_moves())
}
