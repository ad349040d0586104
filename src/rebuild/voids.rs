//! Tells the space between infill, which belongs to the part, from holes, channels and cavities, which do not.
//!
//! A void that infill or inner walls border is infill space. Any other is air if it opens into air in the layer above
//! or below, and air spreads that way from outside the print. What stays sealed is a cavity only on clear evidence.

use super::Origin;
use super::stack::Line;
use crate::geometry::{EdgeGrid, Join, Region};
use crate::toolpath::Role;

/// A void narrower than this, in mm, is a crack between beads.
const CRACK: f64 = 0.15;
/// Air passes through an opening of this area in mm², or of half the void's.
const OPENING: f64 = 0.8;
/// Points of a void's boundary at which the bead beside it is looked up.
const SAMPLES: usize = 16;

pub struct Survey {
    /// The plastic, with every void that is not yet known to be air.
    solid: Region,
    /// Voids between walls alone.
    doubtful: Vec<Region>,
}

impl Survey {
    pub fn mapped(self, change: impl Fn(Region) -> Region) -> Self {
        Self { solid: change(self.solid), doubtful: self.doubtful.into_iter().map(change).collect() }
    }
}

pub fn survey(lines: &[Line], origin: Origin) -> Survey {
    // The model had the sharp corners that the nozzle rounds off.
    let join = |line: &Line| if line.stroke.is_closed() { Join::Sharp } else { Join::Round };
    let plastic = Region::under(lines.iter().map(|line| (&line.stroke, join(line))));
    let (edges, roles): (Vec<_>, Vec<_>) =
        lines.iter().flat_map(|line| line.stroke.segments().map(|(a, b)| ((a.at, b.at), line.role))).unzip();
    let beads = EdgeGrid::new(edges);
    let may_face_air = |role: Role| match role {
        Role::OuterWall | Role::OverhangWall => true,
        Role::InnerWall => !origin.roles_stated,
        other => !other.is_part(),
    };

    let (mut doubtful, mut infill_cell) = (Vec::new(), 0.0f64);
    for void in plastic.voids().islands().filter(|void| thickness(void) > CRACK) {
        let border = border(&void, &beads, &roles);
        if border.iter().filter(|&&role| may_face_air(role)).count() * 10 >= border.len() * 7 {
            doubtful.push((void, border.iter().all(|&role| role == Role::OuterWall)));
        } else {
            infill_cell = infill_cell.max(void.area());
        }
    }

    let has = |wanted: &[Role]| lines.iter().any(|line| wanted.contains(&line.role));
    let is_cavity = |(void, walled): &(Region, bool)| {
        if origin.roles_stated && has(&[Role::InnerWall]) {
            *walled && thickness(void) > 0.4
        } else {
            // Were it inside the part, the infill would have crossed it.
            *walled
                && has(&[Role::Infill, Role::SolidInfill])
                && thickness(void) > 2.0
                && void.area() > infill_cell / 2.0
        }
    };
    let (cavities, doubtful): (Vec<_>, Vec<_>) = doubtful.into_iter().partition(is_cavity);
    let solid = plastic.without_holes().difference(&cavities.into_iter().map(|(void, _)| void).collect());
    Survey { solid, doubtful: doubtful.into_iter().map(|(void, _)| void).collect() }
}

/// The width of a strip, or the radius of a disc.
fn thickness(void: &Region) -> f64 {
    2.0 * void.area() / void.perimeter()
}

/// The roles of the beads at even steps round a void.
fn border(void: &Region, beads: &EdgeGrid, roles: &[Role]) -> Vec<Role> {
    let step = void.perimeter() / SAMPLES as f64;
    let (mut found, mut ahead) = (Vec::new(), step / 2.0);
    for (a, b) in void.edges() {
        while ahead < a.distance(b) {
            found.extend(beads.nearest(a.move_towards(b, ahead), 10.0).map(|nearest| roles[nearest.index]));
            ahead += step;
        }
        ahead -= a.distance(b);
    }
    found
}

/// The part's region in each slab. The first and last slab must be empty.
pub fn close_infill(mut surveys: Vec<Survey>) -> Vec<Region> {
    let mut changed: Vec<usize> = (0..surveys.len()).collect();
    while let Some(source) = changed.pop() {
        for target in [source.wrapping_sub(1), source + 1] {
            let Some(survey) = surveys.get_mut(target) else { continue };
            let doubtful = std::mem::take(&mut survey.doubtful);
            let opens = |void: &Region| void.difference(&surveys[source].solid).area() > OPENING.min(void.area() / 2.0);
            let (air, doubtful): (Vec<Region>, Vec<Region>) = doubtful.into_iter().partition(opens);
            let survey = &mut surveys[target];
            survey.doubtful = doubtful;
            if !air.is_empty() {
                survey.solid = survey.solid.difference(&air.into_iter().collect());
                changed.push(target);
            }
        }
    }
    surveys.into_iter().map(|survey| survey.solid).collect()
}
