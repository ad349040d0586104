//! Where on a bed parts may be put, and how far apart. Settings go in, and the packer asks what it
//! must keep free: the edges, the priming line, the excluded areas and the print head's room.
//!
//! All places count from the bed's centre. A priming line takes a whole strip along its edge of the
//! bed, because a skirt goes round all the parts and would cross a shorter one.

use super::footprint::{Footprint, REACH};
use crate::geometry::{Bounds, Edge, Outline, Point, Region, Winding};
use crate::scene::Bed;
use crate::scene::head::{Clearance, Head, Plastic};
use crate::scene::sequence::Standing;
use crate::settings::{AdhesionStyle, Process, Settings};

/// How far, in mm, our priming line keeps from the bed's edge.
pub const PRIMING_INSET: f64 = 3.0;
/// How far a priming line keeps from the print.
pub const PRIMING_CLEARANCE: f64 = 2.0;
/// On a round bed our line is a chord of 60°, which lies at this share of the radius.
pub const PRIMING_CHORD: f64 = 0.866;
/// Air between objects, in mm, when there is room for it and when there is not.
pub const ROOMY_GAP: f64 = 6.0;
const TIGHT_GAP: f64 = 2.0;
/// Covers the rounding of a placement, in mm.
const LEAST_MARGIN: f64 = 0.01;

/// How much is kept free.
#[derive(Clone, Copy, PartialEq)]
pub enum Spacing {
    Roomy,
    /// Just enough for supports, adhesion and the priming line.
    Tight,
    /// The last resort, in which those may be cut off. The head keeps its room.
    Bare,
}

/// A footprint that has its place.
pub struct Taken<'a> {
    pub footprint: &'a Footprint,
    pub outline: Outline,
}

/// One plate.
pub struct Room<'a> {
    pub bed: Bed,
    settings: &'a Settings,
    /// The box that the priming lines leave free.
    unprimed: Bounds,
    excluded: Region,
    /// Only if the plate is printed object by object.
    head: Option<Head>,
}

impl<'a> Room<'a> {
    /// `start_beads` are those that the start code lays, in the machine's coordinates.
    pub fn of(settings: &'a Settings, plate: u32, start_beads: &[Edge]) -> Self {
        let bed = Bed::of(&settings.printer);
        let to_centre = -bed.centre();
        let whole = bed.bounds.shifted(to_centre);
        let mut beads: Vec<Edge> =
            start_beads.iter().map(|&(from, to)| (from + to_centre, to + to_centre)).collect();
        if settings.gcode.prime && settings.printer.process == Process::Filament {
            let chord = bed.radius().map(|radius| -PRIMING_CHORD * (radius - PRIMING_INSET));
            let middle = Point::new(0.0, chord.unwrap_or(whole.min.y + PRIMING_INSET));
            beads.push((middle, middle));
        }
        Self {
            unprimed: clear_of(&beads, whole, PRIMING_CLEARANCE + first_width(settings)),
            excluded: bed.excluded.shifted(to_centre),
            head: settings.is_by_object(plate).then(|| Head::of(settings)),
            bed,
            settings,
        }
    }

    /// The head, if the plate is printed object by object.
    pub fn head(&self) -> Option<&Head> {
        self.head.as_ref()
    }

    pub fn without_head(self) -> Self {
        Self { head: None, ..self }
    }

    /// How far a brim or a raft reaches from its part.
    fn brim(&self) -> f64 {
        let adhesion = &self.settings.adhesion;
        match adhesion.style {
            AdhesionStyle::Brim => adhesion.brim_width,
            AdhesionStyle::Raft => adhesion.raft_margin,
            _ => 0.0,
        }
    }

    /// The same, or how far a skirt does.
    fn adhesion(&self) -> f64 {
        let adhesion = &self.settings.adhesion;
        let lays_beads =
            matches!(self.settings.printer.process, Process::Filament | Process::Paste);
        match adhesion.style {
            AdhesionStyle::Skirt if lays_beads => {
                adhesion.skirt_distance + f64::from(adhesion.skirt_loops) * self.bead()
            }
            _ => self.brim(),
        }
    }

    /// Adhesion comes in whole beads, so this is also the most by which it is misjudged.
    fn bead(&self) -> f64 {
        first_width(self.settings)
    }

    /// What is kept free between a part's plastic and the bed's edge or an excluded area.
    fn margin(&self, spacing: Spacing) -> f64 {
        let adhesion = if self.adhesion() > 0.0 { self.adhesion() + self.bead() } else { 0.0 };
        match spacing {
            Spacing::Roomy => adhesion.max(ROOMY_GAP),
            Spacing::Tight => adhesion + LEAST_MARGIN,
            Spacing::Bare => LEAST_MARGIN,
        }
    }

    /// The least air between two parts' plastic.
    pub fn gap(&self, spacing: Spacing) -> f64 {
        let between_brims = 2.0 * self.brim() + TIGHT_GAP;
        match spacing {
            Spacing::Roomy => between_brims.max(ROOMY_GAP),
            Spacing::Tight => between_brims,
            Spacing::Bare => TIGHT_GAP,
        }
    }

    /// What is kept for the supports of a part.
    pub fn spread(&self, footprint: &Footprint, spacing: Spacing) -> f64 {
        if spacing == Spacing::Bare { 0.0 } else { footprint.spread }
    }

    /// The bed less its margins.
    pub fn usable(&self, spacing: Spacing) -> Outline {
        let margin = self.margin(spacing);
        let on_bed = match self.bed.radius() {
            Some(radius) => Outline::within_circle((radius - margin).max(0.0)),
            None => {
                let half = (self.bed.bounds.size() / 2.0 - margin).max(Point::ZERO);
                Outline::around(&Bounds { min: -half, max: half }.corners())
            }
        };
        if spacing == Spacing::Bare {
            return on_bed;
        }
        on_bed.within(self.unprimed.grown(-self.margin(Spacing::Tight)))
    }

    /// The shifts that would bring an outline too near to an excluded area.
    pub fn excluded_shifts(&self, outline: &Outline, spacing: Spacing) -> Region {
        if self.excluded.is_empty() {
            return Region::EMPTY;
        }
        let margin = self.margin(spacing);
        let along = |(a, b): Edge| Outline::around(&[a, b]).no_fit_polygon(outline, margin);
        let near_edges = Region::enclosed_by(self.excluded.edges().map(along), Winding::Positive);
        // What meets no edge of an area is wholly inside or wholly outside it.
        near_edges.union(&self.excluded.shifted(-outline.bounds().centre()))
    }

    /// Rings round the shifts that would bring a footprint, turned to `outline`, too near to one
    /// that has its place.
    pub fn crowded_shifts(
        &self,
        footprint: &Footprint,
        outline: &Outline,
        other: &Taken,
        spacing: Spacing,
    ) -> Vec<Vec<Point>> {
        let spreads = self.spread(footprint, spacing) + self.spread(other.footprint, spacing);
        let gap = self.gap(spacing) + spreads;
        let Some(head) = self.head_room(footprint, other.footprint) else {
            return vec![other.outline.no_fit_polygon(outline, gap)];
        };
        let mut rings = vec![other.outline.no_fit_polygon(outline, gap.max(head.around))];
        if let Some(reach) = head.along_y {
            let reach = reach.min(2.0 * REACH);
            let own = outline.bounds();
            let other = other.outline.bounds();
            let min = Point::new(-2.0 * REACH, other.min.y - own.max.y - reach);
            let max = Point::new(2.0 * REACH, other.max.y - own.min.y + reach);
            rings.push(Bounds { min, max }.corners().to_vec());
        }
        rings
    }

    /// Whether a footprint would stand in the gantry's way.
    pub fn needs_own_row(&self, footprint: &Footprint) -> bool {
        self.head_room(footprint, footprint).is_some_and(|room| room.along_y.is_some())
    }

    /// How far apart the head needs two outlines to be. The lower part is printed first.
    fn head_room(&self, first: &Footprint, second: &Footprint) -> Option<Clearance> {
        let head = self.head.as_ref()?;
        let settings = self.settings;
        // The last layer may end half a layer above the mesh, and none is thicker than the nozzle.
        let top = first.top.min(second.top) + settings.raft_lift() + settings.printer.nozzle / 2.0;
        let body = head.clearance((top - settings.first_layer_height).max(0.0))?;
        let base = head.clearance(settings.adhesion_top() - settings.first_layer_height)?;
        let margins = first.spread + second.spread + self.adhesion() + self.bead();
        Some(Clearance {
            around: body.around.max(base.around + self.adhesion() + self.bead()) + margins,
            along_y: body.along_y.map(|reach| reach + margins),
        })
    }

    /// The space that a part is sure to take at a place. Its supports may take more.
    pub fn standing(&self, footprint: &Footprint, at: Point) -> Standing {
        let outline = footprint.outline.moved(at);
        Standing {
            base: Plastic {
                outline: outline.offset(self.adhesion()),
                top: self.settings.adhesion_top(),
            },
            body: Plastic { outline, top: footprint.top + self.settings.raft_lift() },
        }
    }
}

fn first_width(settings: &Settings) -> f64 {
    settings.first_layer_line_width.unwrap_or(0.0).max(settings.line_width)
}

/// What is left of the bed's box once each bead has taken the strip to the edge that is nearest.
fn clear_of(beads: &[Edge], bed: Bounds, clearance: f64) -> Bounds {
    let mut free = bed;
    for &(from, to) in beads {
        let bead = Bounds::of([from, to]).grown(clearance);
        let from_low_edges = bead.max - bed.min;
        let from_high_edges = bed.max - bead.min;
        if from_low_edges.min_element() <= from_high_edges.min_element() {
            let axis = from_low_edges.min_position();
            free.min[axis] = free.min[axis].max(bead.max[axis]);
        } else {
            let axis = from_high_edges.min_position();
            free.max[axis] = free.max[axis].min(bead.min[axis]);
        }
    }
    free
}
