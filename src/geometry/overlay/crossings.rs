//! Finds where rings cross, by monotone chains.
//!
//! A chain is a run of edges that all head into one quadrant. It cannot cross itself, and any
//! stretch of it lies in the box of that stretch's two ends. So only chains whose boxes meet are
//! compared, and those in one walk from left to right.

use super::rings::{Extent, GridPoint, Rings, nearest_whole, turn};
use super::rule::Windings;

/// Finding a ring's winding looks at every other ring, so with more than this a sweep is faster.
const MOST_RINGS: usize = 256;
/// Within this reach of the origin, `turn` cannot overflow.
const REACH: i32 = 1 << 30;
/// Rounding may have swapped two crossings whose shares of an edge differ by less.
const LEAST_GAP: f64 = 1e-12;

/// A crossing as one of its two edges passes it.
#[derive(Clone, Copy)]
pub struct Passage {
    /// The index of the point at which the edge starts.
    pub edge: usize,
    /// The share of the way along the edge.
    pub share: f64,
    /// The crossing's number, which its other passage has too.
    pub crossing: usize,
    pub at: GridPoint,
    /// What passing it does to the winding numbers beside the edge.
    pub change: Windings,
}

/// The points from `first` to `last`, both included.
#[derive(Clone, Copy)]
struct Chain {
    first: usize,
    last: usize,
    ring: usize,
    extent: Extent,
}

/// An edge, by the index of its first point, and the index of its ring.
#[derive(Clone, Copy)]
struct RingEdge {
    edge: usize,
    ring: usize,
}

/// Every passage, in the order of the rings' points. There is no answer if edges touch without
/// crossing, or if the tangle is so dense that a sweep does better.
pub fn crossings(rings: &Rings) -> Option<Vec<Passage>> {
    let is_in_reach = |Extent { min, max }| min.min_element() > -REACH && max.max_element() < REACH;
    if rings.list.len() > MOST_RINGS || !rings.list.iter().all(|ring| is_in_reach(ring.extent)) {
        return None;
    }
    // Chains are sorted by their left ends. A key has that in its upper half and the chain's index
    // in its lower, since plain numbers sort fastest.
    let chains = chains(rings);
    let key =
        |(index, chain): (usize, &Chain)| (i64::from(chain.extent.min.x) << 32) + index as i64;
    let mut order: Vec<i64> = chains.iter().enumerate().map(key).collect();
    order.sort_unstable();
    let chain = |place: usize| &chains[order[place] as u32 as usize];
    let extents: Vec<Extent> = (0..order.len()).map(|place| chain(place).extent).collect();

    let mut search = Search { rings, found: Vec::new(), most: 2 * rings.points.len() + 64 };
    for (place, &extent) in extents.iter().enumerate() {
        for (later, &other) in extents.iter().enumerate().skip(place + 1) {
            if other.min.x > extent.max.x {
                break;
            } else if extent.meets(other) {
                search.compare(chain(place), chain(later))?;
            }
        }
    }
    let mut found = search.found;
    // Positive floats sort as their bits do.
    found.sort_unstable_by_key(|passage| (passage.edge, passage.share.to_bits()));
    let is_unclear = |a: &Passage, b: &Passage| a.edge == b.edge && b.share - a.share < LEAST_GAP;
    if found.windows(2).any(|pair| is_unclear(&pair[0], &pair[1])) {
        return None;
    }
    Some(found)
}

/// Cuts each ring wherever it turns into another quadrant.
fn chains(Rings { points, list }: &Rings) -> Vec<Chain> {
    let mut chains = Vec::with_capacity(points.len() / 4 + 8);
    let quadrant = |pair: &[GridPoint]| (pair[1].x >= pair[0].x, pair[1].y >= pair[0].y);
    for (ring, span) in list.iter().enumerate() {
        let chain = |first: usize, last: usize| {
            let extent = Extent::of(points[first], points[last]);
            Chain { first, last, ring, extent }
        };
        let mut first = span.first;
        let mut heading = quadrant(&points[first..]);
        for (index, edge) in (span.first..).zip(points[span.first..=span.last].windows(2)) {
            if quadrant(edge) != heading {
                chains.push(chain(first, index));
                first = index;
                heading = quadrant(edge);
            }
        }
        chains.push(chain(first, span.last));
    }
    chains
}

/// Gathers passages. Its methods return `None` to give up.
struct Search<'a> {
    rings: &'a Rings,
    found: Vec<Passage>,
    /// With more passages than this, about one crossing for each edge, a sweep is faster.
    most: usize,
}

impl Search<'_> {
    /// Walks along both chains from left to right, always moving on from the edge that ends first.
    fn compare(&mut self, one: &Chain, other: &Chain) -> Option<()> {
        let points = &self.rings.points[..];
        let edge_of = |chain: &Chain, walk: Walk| RingEdge { edge: walk.edge, ring: chain.ring };
        let left = one.extent.min.x.max(other.extent.min.x);
        let mut a = Walk::of(one, points, left);
        let mut b = Walk::of(other, points, left);
        loop {
            let first = a.extent(points);
            let second = b.extent(points);
            if first.meets(second) {
                self.cross(edge_of(one, a), edge_of(other, b))?;
            }
            // Edges that end at one X must each meet all that follow the other there.
            if first.max.x == second.max.x {
                let mut ahead = b;
                while ahead.advance() && ahead.extent(points).min.x == first.max.x {
                    if first.meets(ahead.extent(points)) {
                        self.cross(edge_of(one, a), edge_of(other, ahead))?;
                    }
                }
            }
            let has_more = if first.max.x <= second.max.x { a.advance() } else { b.advance() };
            if !has_more {
                return Some(());
            }
        }
    }

    /// Notes both passages if two edges, whose extents meet, cross.
    fn cross(&mut self, one: RingEdge, other: RingEdge) -> Option<()> {
        let Rings { points, list } = self.rings;
        if one.ring == other.ring {
            // Neighbours share a corner, and so do a ring's first and last edge.
            let apart = one.edge.abs_diff(other.edge);
            if apart == 1 || apart == list[one.ring].last - list[one.ring].first - 1 {
                return Some(());
            }
        }
        // The edges are ab and cd. Each "side" is in proportion to how far that end lies to the
        // left of the other edge.
        let a = points[one.edge];
        let b = points[one.edge + 1];
        let c = points[other.edge];
        let d = points[other.edge + 1];
        let a_side = turn(c, d, a);
        let b_side = turn(c, d, b);
        let c_side = turn(a, b, c);
        let d_side = turn(a, b, d);
        let are_on_one_side = |from: i64, to: i64| (from > 0) & (to > 0) | (from < 0) & (to < 0);
        if are_on_one_side(c_side, d_side) | are_on_one_side(a_side, b_side) {
            return Some(());
        }
        let only_touch = c_side == 0 || d_side == 0 || a_side == 0 || b_side == 0;
        if only_touch || self.found.len() > self.most {
            return None;
        }
        let share = |from: i64, to: i64| from as f64 / (from as f64 - to as f64);
        let share_of_ab = share(a_side, b_side);
        let along = |from: i32, to: i32| from + nearest_whole(f64::from(to - from) * share_of_ab);
        let at = GridPoint::new(along(a.x, b.x), along(a.y, b.y));
        let crossing = self.found.len() / 2;
        for (own, crossed, from, to) in [(one, other, a_side, b_side), (other, one, c_side, d_side)]
        {
            // Passing to the left of an edge adds one to the winding number of its operand.
            let mut change = [0; 2];
            change[list[crossed.ring].side as usize] = to.signum() as i32;
            let share = share(from, to);
            self.found.push(Passage { edge: own.edge, share, crossing, at, change });
        }
        Some(())
    }
}

/// A place on a chain, on the way from its left end to its right.
#[derive(Clone, Copy)]
struct Walk {
    edge: usize,
    last_edge: usize,
    /// 1 or −1, as the chain heads right or left.
    step: isize,
}

impl Walk {
    /// Starts at the first edge that reaches as far as `x`.
    fn of(chain: &Chain, points: &[GridPoint], x: i32) -> Self {
        let inner = &points[chain.first + 1..chain.last];
        if points[chain.first].x <= points[chain.last].x {
            let edge = chain.first + inner.partition_point(|point| point.x < x);
            Self { edge, last_edge: chain.last - 1, step: 1 }
        } else {
            let edge = chain.first + inner.partition_point(|point| point.x >= x);
            Self { edge, last_edge: chain.first, step: -1 }
        }
    }

    fn extent(self, points: &[GridPoint]) -> Extent {
        Extent::of(points[self.edge], points[self.edge + 1])
    }

    /// Moves on, and returns whether the chain has an edge there.
    fn advance(&mut self) -> bool {
        let has_more = self.edge != self.last_edge;
        self.edge = self.edge.wrapping_add_signed(self.step);
        has_more
    }
}
