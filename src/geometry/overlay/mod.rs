//! Booleans: rings of grid points and a rule go in, and polygons that do not overlap come out.
//!
//! Most rings that a slicer meets cross at a few places and nowhere merely touch. They are cut at
//! the crossings and joined up again, which leaves the long stretches between as they are. Any
//! others go to `i_overlay`, which copes with everything by sorting every edge.

mod crossings;
mod join;
mod rings;
mod rule;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use rings::{GridPoint, Polygon, Ring, Rings, nearest_whole};
pub use rule::{Rule, Side};

use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::{fill_rule::FillRule, overlay_rule::OverlayRule};
use std::cell::RefCell;

thread_local! {
    /// Both are kept between operations for the sake of their buffers.
    static RINGS: RefCell<Rings> = RefCell::default();
    static OVERLAY: RefCell<Overlay<i32>> = RefCell::new(Overlay::new(0));
}

/// The polygons that `rule` makes of the rings that `add` gives.
pub fn solve(rule: Rule, add: impl FnOnce(&mut Rings)) -> Vec<Polygon> {
    // Taken out while in use, because `add` may itself run an operation.
    let mut rings = RINGS.take();
    rings.clear();
    add(&mut rings);
    let polygons = by_crossings(&rings, rule).unwrap_or_else(|| by_sweep(&rings, rule));
    RINGS.set(rings);
    polygons
}

/// The fast way. It gives no answer where it cannot be sure of one.
fn by_crossings(rings: &Rings, rule: Rule) -> Option<Vec<Polygon>> {
    join::join(rings, crossings::crossings(rings)?, rule)
}

/// The general way, by `i_overlay`'s sweep line.
fn by_sweep(rings: &Rings, rule: Rule) -> Vec<Polygon> {
    OVERLAY.with_borrow_mut(|overlay| {
        overlay.clear();
        for ring in &rings.list {
            let side = match ring.side {
                Side::Subject => ShapeType::Subject,
                Side::Clip => ShapeType::Clip,
            };
            overlay.add_contour(&rings.points[ring.first..ring.last], side);
        }
        match rule {
            Rule::Positive => overlay.overlay(OverlayRule::Subject, FillRule::Positive),
            Rule::NonZero => overlay.overlay(OverlayRule::Subject, FillRule::NonZero),
            Rule::Intersection => overlay.overlay(OverlayRule::Intersect, FillRule::Positive),
            Rule::Difference => overlay.overlay(OverlayRule::Difference, FillRule::Positive),
        }
    })
}
