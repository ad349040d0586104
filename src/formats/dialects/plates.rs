//! Which plate each instance stands on, and which are parked beside the beds.
//!
//! Every slicer lays its beds side by side in one space. Bambu Studio and Orca also list what is on
//! each. For the others, and for what those lists lack, an object is on the bed that it stands on.

use super::dialect::Dialect;
use super::draft::Instance;
use crate::geometry::{Bounds, Point};

/// Bambu Studio, Orca and PrusaSlicer before 2.9 leave this share of a bed between two.
const GAP_SHARE: f64 = 0.2;

/// The columns and rows of PrusaSlicer's nine beds, in their order.
const PRUSA_GRID: [[u8; 2]; 9] =
    [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0], [2, 1], [0, 2], [1, 2], [2, 2]];

/// Sets the `plate` of each instance. One that is on none is parked: it goes to the first plate,
/// and is not printed. `bed` is the author's first, and `listed` the number of plates in the file.
pub fn assign(instances: &mut [Instance], dialect: Dialect, bed: Option<Bounds>, listed: usize) {
    let has_lists = instances.iter().any(|instance| instance.plate.is_some());
    if let Some(bed) = bed {
        let offsets = match dialect {
            Dialect::Bambu | Dialect::Orca => orca_offsets(bed.size(), listed.max(1)),
            Dialect::Prusa => prusa_offsets(bed, instances),
            Dialect::Cura => vec![Point::ZERO],
        };
        for instance in instances.iter_mut().filter(|instance| instance.plate.is_none()) {
            instance.plate = bed_under(instance, bed, &offsets);
        }
    }
    // Other programs write these dialects too, and know nothing of the bed. Their objects lie
    // round the origin or anywhere, and all are meant to be printed.
    let is_used = |instance: &Instance| instance.is_printable && instance.plate.is_some();
    let is_laid_out = has_lists || instances.iter().any(is_used);
    for instance in instances.iter_mut().filter(|instance| instance.plate.is_none()) {
        instance.plate = Some(0);
        instance.is_printable &= !is_laid_out;
    }
}

/// The bed under the instance's middle, or else the first if the instance reaches onto it.
fn bed_under(instance: &Instance, bed: Bounds, offsets: &[Point]) -> Option<usize> {
    let footprint = instance.extent.footprint();
    let holds_middle = |offset: &Point| bed.shifted(*offset).contains(footprint.centre());
    offsets.iter().position(holds_middle).or(bed.overlaps(footprint).then_some(0))
}

/// A square grid, filled in rows from the back to the front.
fn orca_offsets(size: Point, count: usize) -> Vec<Point> {
    let columns = (count as f64).sqrt().ceil() as usize;
    let place = |index: usize| Point::new((index % columns) as f64, -((index / columns) as f64));
    (0..count).map(|index| place(index) * size * (1.0 + GAP_SHARE)).collect()
}

/// PrusaSlicer's grid, or the row into which older versions arrange what does not fit one bed.
fn prusa_offsets(bed: Bounds, instances: &[Instance]) -> Vec<Point> {
    let size = bed.size();
    let gap = (0.3 * size.length()).min(100.0);
    let grid = PRUSA_GRID.map(|[x, y]| Point::new(x.into(), y.into()) * (size + gap));
    let row = std::array::from_fn(|index| Point::X * size * (1.0 + GAP_SHARE) * index as f64);
    let holds_all = |offsets: &[Point; 9]| {
        instances.iter().map(|instance| instance.extent.footprint()).all(|footprint| {
            let mut beds = offsets.iter().map(|&offset| bed.shifted(offset).grown(1.0));
            beds.any(|bed| bed.contains(footprint.min) && bed.contains(footprint.max))
        })
    };
    Vec::from(if !holds_all(&grid) && holds_all(&row) { row } else { grid })
}
