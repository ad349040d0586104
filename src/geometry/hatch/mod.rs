//! Fills a region with parallel lines, joined along its boundary into zigzags.
//!
//! The lines are cut where they cross the boundary (`crossings`). The segments inside are put in
//! order and linked, greedily (`chains`) or so that neighbours are laid in turn (`sweep`). Each
//! chain of segments then becomes one stroke (`strokes`).
//!
//! ```text
//!   +------------------+
//!   o==================o      o  a crossing
//!   |                  #      =  a segment
//!   o==================o      #  a link
//!   #                  |
//!   o==================o
//!   +------------------+
//! ```

mod chains;
mod crossings;
mod lines;
mod strokes;
mod sweep;

pub use lines::Lines;
pub use sweep::Sweep;

use super::point::Edge;
use super::region::Region;
use super::stroke::Stroke;
use chains::Hatch;

/// In a sweep or a solid fill, a link is at most this many spacings long. That follows a boundary
/// which leaves the lines at 15° or more.
const LONGEST_LINK: f64 = 4.0;

/// The segments of the lines that lie inside the region, line by line.
pub fn hatch_lines(region: &Region, lines: Lines) -> Vec<Edge> {
    let crossings = crossings::find(&region.rings().collect::<Vec<_>>(), lines);
    let segments = crossings::segments(&crossings, lines);
    segments.into_iter().map(|[a, b]| (crossings[a].at, crossings[b].at)).collect()
}

/// The lines inside the region. The end of one is joined to the next line where the boundary
/// between them is no longer than `max_link`.
pub fn zigzag(region: &Region, lines: Lines, max_link: f64, width: f64) -> Vec<Stroke> {
    strokes::draw(&chained(region, lines, max_link, None), width, false)
}

/// As `zigzag`, in the order and the directions in which the strokes must be laid.
pub fn swept_zigzag(region: &Region, lines: Lines, sweep: Sweep, width: f64) -> Vec<Stroke> {
    let hatch = chained(region, lines, LONGEST_LINK * lines.spacing, Some(sweep));
    strokes::draw(&hatch, width, false)
}

/// As `zigzag`, for lines that touch. Where the boundary leaves a line at a shallow angle and is
/// not followed, the line swells into the wedge between them.
///
/// ```text
///   ======----....___     boundary
///   ======##====-----     the longer line, swollen
/// ```
pub fn solid_zigzag(
    region: &Region,
    lines: Lines,
    sweep: Option<Sweep>,
    width: f64,
) -> Vec<Stroke> {
    let hatch = chained(region, lines, LONGEST_LINK * lines.spacing, sweep);
    strokes::draw(&hatch, width, true)
}

fn chained(region: &Region, lines: Lines, max_link: f64, sweep: Option<Sweep>) -> Hatch {
    let (mut hatch, segments) = Hatch::cut(region, lines, max_link);
    match sweep {
        Some(sweep) => sweep.chain(&mut hatch, &segments),
        None => hatch.chain_greedily(&segments),
    }
    hatch
}
