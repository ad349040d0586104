//! Passes: the stretches of a print in each of which the nozzle only rises. The islands on the bed
//! go in, and come out stacked by height, with a skirt or brim round each pass.
//!
//! Layer by layer, the whole plate is one pass. Object by object, each object is one, and they come
//! in an order in which the print head strikes none that is finished.

use super::stack_by_height;
use crate::filament::messages;
use crate::filament::path::{Island, PlacedIsland};
use crate::geometry::{Outline, Point, convex_hull};
use crate::message::{Failure, Result};
use crate::scene::head::{Head, Plastic, Strike};
use crate::scene::sequence::{Clash, Sequencer, Standing};

/// Layers that are printed from the bed up.
pub struct Pass<'a> {
    pub layers: Vec<Vec<PlacedIsland<'a>>>,
    /// The skirt or brim. It may have no paths.
    pub skirt: PlacedIsland<'a>,
}

/// The layers of each of `count` objects.
pub fn stack_each_object(islands: Vec<PlacedIsland>, count: usize) -> Vec<Vec<Vec<PlacedIsland>>> {
    let mut by_object = vec![Vec::new(); count];
    for placed in islands {
        by_object[usize::from(placed.object)].push(placed);
    }
    by_object.into_iter().map(stack_by_height).collect()
}

/// Puts the passes of single objects in the order of printing. `adhesion_top` is the height of the
/// skirt, brim or raft.
pub fn order_objects<'a>(
    passes: Vec<Pass<'a>>,
    names: &[&str],
    head: &Head,
    adhesion_top: f64,
) -> Result<Vec<Pass<'a>>> {
    let objects: Vec<Standing> = passes.iter().map(|pass| standing(pass, adhesion_top)).collect();
    let lowest_tops = passes.iter().map(|pass| pass.skirt.spec.span.top);
    let first_layer = lowest_tops.fold(adhesion_top, f64::min);
    let order = Sequencer { objects: &objects, head, first_layer }.order();
    let order = order.map_err(|clashes| refusal(&clashes[0], &objects, names))?;
    let mut untaken: Vec<Option<Pass>> = passes.into_iter().map(Some).collect();
    Ok(order.into_iter().filter_map(|index| untaken[index].take()).collect())
}

fn standing(pass: &Pass, adhesion_top: f64) -> Standing {
    let top_of = |layer: &Vec<PlacedIsland>| layer[0].spec.span.top;
    let hull_of = |layers: &[Vec<PlacedIsland>]| {
        let layer_hull = |layer: &Vec<PlacedIsland>| {
            convex_hull(layer.iter().flat_map(|placed| placed.island.outline.corners()))
        };
        convex_hull(layers.iter().flat_map(layer_hull))
    };
    // An object of a single layer is its own body.
    let low_count = pass.layers.partition_point(|layer| top_of(layer) < adhesion_top + 1e-3);
    let (low, high) = pass.layers.split_at(low_count.min(pass.layers.len() - 1));
    let body = hull_of(high);
    let all = [&body[..], &hull_of(low), &path_points(&pass.skirt.island)].concat();
    Standing {
        body: Plastic { outline: Outline::around(&body), top: top_of(&high[high.len() - 1]) },
        base: Plastic { outline: Outline::around(&all), top: adhesion_top },
    }
}

fn path_points(island: &Island) -> Vec<Point> {
    island.paths().flat_map(|path| &path.stroke.points).map(|point| point.at).collect()
}

fn refusal(clash: &Clash, objects: &[Standing], names: &[&str]) -> Failure {
    // Copies have one name, and are told apart by their places.
    let called = |index: usize| {
        let middle = objects[index].body.outline.bounds().centre().round();
        match names.iter().filter(|&&name| name == names[index]).count() {
            1 => messages::object_called(names[index]),
            _ => messages::object_at(names[index], middle.x, middle.y),
        }
    };
    let whole_mm = |length: f64| (length - 1e-6).ceil();
    let finished = called(clash.finished);
    let printing = called(clash.printing);
    let failure = match clash.strike {
        Strike::Body { missing } => messages::head_strikes(finished, printing, whole_mm(missing)),
        Strike::Gantry { height, missing } => {
            messages::gantry_strikes(finished, printing, height, whole_mm(missing))
        }
        Strike::Overhead { height } => messages::too_tall_together(finished, printing, height),
    };
    failure.for_object(clash.printing)
}
