//! Tells the space between infill, which belongs to the part, from holes, channels and cavities,
//! which do not. A slice's beads go in, and the part's own section comes out.
//!
//! A void that infill or inner walls border is infill space. Any other is air if it opens into air
//! in the slice above or below, and air spreads that way from outside the print. What stays sealed
//! is a cavity only on clear evidence.

use super::beads::{FlatPath, Origin};
use crate::geometry::{EdgeGrid, Join, Region};
use crate::toolpath::Role;

/// A void narrower than this, in mm, is a crack between beads.
const CRACK: f64 = 0.15;
/// Air passes through an opening of this area in mm², which is a hole of 1 mm, or of half the
/// void's.
const OPENING: f64 = 0.8;
/// Points of a void's boundary at which the bead beside it is looked up.
const SAMPLES: usize = 16;

/// One slice, with its voids judged as far as that slice alone can tell.
pub struct SliceVoids {
    /// The plastic, with every void that is not yet known to be air.
    solid: Region,
    /// Voids between walls alone. The slices above and below will decide.
    doubtful: Vec<Region>,
}

/// A void that is bordered mostly by beads which may face air.
struct WalledVoid {
    region: Region,
    has_only_outer_walls: bool,
}

impl SliceVoids {
    pub fn of(paths: &[FlatPath], origin: Origin) -> Self {
        // The model had the sharp corners that the nozzle rounds off.
        let join =
            |path: &FlatPath| if path.stroke.is_closed() { Join::Sharp } else { Join::Round };
        let plastic = Region::under(paths.iter().map(|path| (&path.stroke, join(path))));

        let beads = BeadRoles::of(paths);
        let mut walled = Vec::new();
        let mut largest_infill_cell = 0.0f64;
        for region in plastic.voids().islands().filter(|void| thickness(void) > CRACK) {
            // Seven in ten, since a sample near a corner may find another bead than the wall.
            let border = beads.round(&region);
            let facing_air = border.iter().filter(|&&role| may_face_air(role, origin)).count();
            if facing_air * 10 >= border.len() * 7 {
                let has_only_outer_walls = border.iter().all(|&role| role == Role::OuterWall);
                walled.push(WalledVoid { region, has_only_outer_walls });
            } else {
                largest_infill_cell = largest_infill_cell.max(region.area());
            }
        }

        let has = |role: Role| paths.iter().any(|path| path.role == role);
        let has_inner_walls = origin.roles_stated && has(Role::InnerWall);
        let has_infill = has(Role::Infill) || has(Role::SolidInfill);
        let is_cavity = |void: &Region| {
            if has_inner_walls {
                // Were it inside the part, a bead's width would have got an inner wall.
                thickness(void) > 0.4
            } else {
                // Were it inside the part, the infill would have crossed it.
                has_infill && thickness(void) > 2.0 && void.area() > largest_infill_cell / 2.0
            }
        };
        let mut cavities = Vec::new();
        let mut doubtful = Vec::new();
        for void in walled {
            if void.has_only_outer_walls && is_cavity(&void.region) {
                cavities.push(void.region);
            } else {
                doubtful.push(void.region);
            }
        }
        let solid = plastic.without_holes().difference(&cavities.into_iter().collect());
        Self { solid, doubtful }
    }

    /// With the same change made to each of its regions.
    pub fn mapped(self, change: impl Fn(Region) -> Region) -> Self {
        let solid = change(self.solid);
        Self { solid, doubtful: self.doubtful.into_iter().map(change).collect() }
    }
}

fn may_face_air(role: Role, origin: Origin) -> bool {
    match role {
        Role::OuterWall | Role::OverhangWall => true,
        // A guess may have taken an outer wall for an inner one.
        Role::InnerWall => !origin.roles_stated,
        other => !other.is_part(),
    }
}

/// The width of a strip, or the radius of a disc.
fn thickness(void: &Region) -> f64 {
    2.0 * void.area() / void.perimeter()
}

/// Finds the role of the bead that is nearest to a place.
struct BeadRoles {
    centre_lines: EdgeGrid,
    /// For each edge of the grid.
    roles: Vec<Role>,
}

impl BeadRoles {
    /// In mm. It is more than half the width of any bead.
    const REACH: f64 = 10.0;

    fn of(paths: &[FlatPath]) -> Self {
        let mut edges = Vec::new();
        let mut roles = Vec::new();
        for path in paths {
            edges.extend(path.stroke.segments().map(|(a, b)| (a.at, b.at)));
            roles.resize(edges.len(), path.role);
        }
        Self { centre_lines: EdgeGrid::new(edges), roles }
    }

    /// The roles of the beads at even steps round a void.
    fn round(&self, void: &Region) -> Vec<Role> {
        let step = void.perimeter() / SAMPLES as f64;
        let mut found = Vec::new();
        // From the start of the edge to the next sample.
        let mut ahead = step / 2.0;
        for (a, b) in void.edges() {
            while ahead < a.distance(b) {
                let sample = a.move_towards(b, ahead);
                if let Some(nearest) = self.centre_lines.nearest(sample, Self::REACH) {
                    found.push(self.roles[nearest.index]);
                }
                ahead += step;
            }
            ahead -= a.distance(b);
        }
        found
    }
}

/// Lets air spread from slice to slice, as in a flood fill, and returns the part's region in each.
/// The first and last slice must be empty.
pub fn close_infill(mut slices: Vec<SliceVoids>) -> Vec<Region> {
    let mut changed: Vec<usize> = (0..slices.len()).collect();
    while let Some(source) = changed.pop() {
        for target in [source.wrapping_sub(1), source + 1] {
            let Some(slice) = slices.get_mut(target) else { continue };
            let doubtful = std::mem::take(&mut slice.doubtful);
            let opens_to_air = |void: &Region| {
                let opening = void.difference(&slices[source].solid).area();
                opening > OPENING.min(void.area() / 2.0)
            };
            let (air, sealed): (Vec<_>, Vec<_>) = doubtful.into_iter().partition(opens_to_air);
            let slice = &mut slices[target];
            slice.doubtful = sealed;
            if !air.is_empty() {
                slice.solid = slice.solid.difference(&air.into_iter().collect());
                changed.push(target);
            }
        }
    }
    slices.into_iter().map(|slice| slice.solid).collect()
}
