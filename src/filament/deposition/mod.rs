//! Directed energy deposition: tracks of one width, each with the laser on and off again.

mod tracks;

pub use tracks::tracks;

use super::motion::{MotionSettings, speed};
use super::path::PlacedIsland;
use crate::geometry::Point;
use crate::settings::Filament;
use crate::toolpath::{Layer, Move, Pen, Role, Toolpath};

/// The moves along levels that are in order. The writer adds the dwells, and works out the metal in each track.
pub fn motion(levels: &[Vec<PlacedIsland>], settings: &MotionSettings) -> Toolpath {
    let unlimited = Filament { max_flow: f64::INFINITY, ..settings.filament.clone() };
    let mut pen = Pen::new(Move::default(), &settings.printer, &unlimited, &settings.retraction, settings.speed.travel);
    let first = levels.iter().flatten().find_map(|island| Some((island, island.paths().next()?)));
    let (start, z) = first.map_or((Point::ZERO, 0.0), |(island, path)| (path.stroke.start(), island.spec.span.top));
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

fn layer(pen: &mut Pen, islands: &[PlacedIsland]) -> Layer {
    for island @ PlacedIsland { spec, .. } in islands {
        pen.set_part(island.part);
        pen.set_travel_speed(spec.settings.speed.travel);
        let (width, height) = (spec.bead().width, spec.span.height);
        for path in island.paths() {
            pen.travel(path.stroke.start(), spec.span.top, true);
            for point in &path.stroke.points[1..] {
                pen.bead(point.at, path.role, width, height, speed(path.role, spec));
            }
        }
    }
    Layer::new(islands[0].spec.span.top, islands[0].spec.span.height, pen.take_moves())
}
