//! From a layer's fill and the ducts to the strokes of that layer, unrolled.
//!
//! They are printed in this order: the ducts' walls, the rings that close the ends, the ducts'
//! floor or roof, and the fill. Every family of lines has a whole number of them round the sleeve,
//! so a line that leaves at the right edge goes on as another from the left edge.

use super::bands::LayerFill;
use super::ducts::DuctNetwork;
use super::stitch::stitch;
use super::unrolled::{StrokeGroup, UnrolledLayer};
use crate::geometry::{Join, Lines, Point, Region, Stroke, StrokePoint, zigzag};
use crate::settings::{SleeveSettings, bead};
use crate::toolpath::Role;

/// A tapering turn is laid in steps of at most this length, in mm.
const TAPER_STEP: f64 = 1.5;
/// How far, in line spacings, solid lines reach into a wall. Any less leaves notches between their
/// ends that air gets through.
const SEAL_OVERLAP: f64 = 1.0;
/// The direction of a duct's floor and roof, which crosses axial and circumferential ducts alike.
const ROOF_ANGLE: f64 = 45.0;

/// The groups of one layer, in the order in which they are printed.
pub fn layer_strokes(
    layer: usize,
    fill: &LayerFill,
    ducts: &DuctNetwork,
    settings: &SleeveSettings,
) -> Vec<StrokeGroup> {
    let unrolled = UnrolledLayer::of(layer, settings);
    let spacing = settings.spacing();
    let air = ducts.air(layer, unrolled);
    let floor_or_roof = ducts.floor_or_roof(layer, unrolled, fill.is_solid());
    let has_ducts = !(air.is_empty() && floor_or_roof.is_empty());
    if fill.is_solid() && fill.angle == 0.0 && !has_ducts {
        let strokes = vec![helix(unrolled, settings)];
        return vec![StrokeGroup { role: fill.role, strokes, longest_link: 0.0 }];
    }

    let mut pattern = LayerPattern { settings, unrolled, air, has_ducts, groups: Vec::new() };
    pattern.add_duct_walls();
    // A solid layer closes its own ends.
    let end_rings = if settings.closed_ends && !fill.is_solid() { settings.end_rings } else { 0 };
    pattern.add_end_rings(end_rings);

    // Solid lines reach into the rings and the walls. Sparse ones only touch them.
    let solid_inset = (f64::from(end_rings) - SEAL_OVERLAP).max(0.0);
    let solid_area = pattern.free_area(solid_inset, SEAL_OVERLAP);
    let mut fill_area =
        if fill.is_solid() { solid_area.clone() } else { pattern.free_area(end_rings.into(), 0.0) };

    if !floor_or_roof.is_empty() {
        // It reaches past the ducts' walls, which carry it.
        let margin = settings.line_width + f64::from(settings.ducts.walls + 2) * spacing;
        let covered = floor_or_roof.offset(margin, Join::Sharp);
        let is_bridge = ducts.is_first_roof(layer);
        let role = if is_bridge { Role::Bridge } else { Role::SolidInfill };
        let angle = if is_bridge || layer.is_multiple_of(2) { ROOF_ANGLE } else { -ROOF_ANGLE };
        let lines = seamless_lines(angle, spacing, unrolled.circumference);
        pattern.add_lines(role, &solid_area.intersection(&covered), lines);
        fill_area = fill_area.difference(&covered.offset(spacing, Join::Sharp));
    }
    if fill.density > 0.0 {
        pattern.add_lines(fill.role, &fill_area, fill_lines(fill, unrolled, settings));
    }
    pattern.groups
}

/// A layer while its strokes are added.
struct LayerPattern<'a> {
    settings: &'a SleeveSettings,
    unrolled: UnrolledLayer,
    /// What the ducts leave open.
    air: Region,
    /// Whether the layer has a duct, or the floor or roof of one.
    has_ducts: bool,
    groups: Vec<StrokeGroup>,
}

impl LayerPattern<'_> {
    /// Adds strokes that are cut off at the layer's edges as one group.
    fn add(&mut self, role: Role, cut_strokes: Vec<Stroke>, longest_link: f64) {
        let strokes = stitch(cut_strokes, self.unrolled.circumference);
        if !strokes.is_empty() {
            self.groups.push(StrokeGroup { role, strokes, longest_link });
        }
    }

    /// The ducts, grown to the centre line of their wall with this index.
    fn air_grown_to_wall(&self, index: f64) -> Region {
        let distance = self.settings.line_width / 2.0 + index * self.settings.spacing();
        self.air.offset(distance, Join::Round)
    }

    /// Where lines may run: `end_inset` from the sleeve's ends, and `wall_overlap` into the ducts'
    /// walls. Both are in line spacings.
    fn free_area(&self, end_inset: f64, wall_overlap: f64) -> Region {
        let whole = Region::rectangle(self.unrolled.bounds(end_inset * self.settings.spacing()));
        let walls = f64::from(self.settings.ducts.walls);
        whole.difference(&self.air_grown_to_wall(walls - wall_overlap))
    }

    fn add_duct_walls(&mut self) {
        let width = self.settings.line_width;
        let bounds = self.unrolled.bounds(0.0);
        for index in 0..self.settings.ducts.walls {
            let outline = self.air_grown_to_wall(index.into());
            let loops = outline.rings().map(|ring| Stroke::ring(&ring, width));
            let strokes = loops.flat_map(|wall| wall.clipped(bounds)).collect();
            self.add(wall_role(index), strokes, 0.0);
        }
    }

    /// Adds `count` rings at each end, which are open where an inlet passes.
    fn add_end_rings(&mut self, count: u32) {
        let UnrolledLayer { near_y, far_y, .. } = self.unrolled;
        // Half a spacing larger than the layer, so that the outermost rings lie inside it.
        let area = self.free_area(-0.5, SEAL_OVERLAP);
        for index in 0..count {
            // A family of lines so far apart that it has just one at each end.
            let inset = f64::from(index) * self.settings.spacing();
            let spacing = far_y - near_y - 2.0 * inset;
            let lines = Lines { direction: Point::X, spacing, phase: near_y + inset };
            self.add(wall_role(index), zigzag(&area, lines, 0.0, self.settings.line_width), 0.0);
        }
    }

    fn add_lines(&mut self, role: Role, area: &Region, lines: Lines) {
        let width = self.settings.line_width;
        // Solid lines reach into a duct's wall, so a link between them would lie on top of it.
        let ends_in_walls = lines.spacing < width && self.has_ducts;
        let longest_link = if ends_in_walls { 0.0 } else { 3.0 * lines.spacing };
        self.add(role, zigzag(area, lines, 0.0, width), longest_link);
    }
}

fn wall_role(index: u32) -> Role {
    if index == 0 { Role::OuterWall } else { Role::InnerWall }
}

/// The lines that give a layer its density. Sparse ones along the sleeve spread out as the layers
/// grow, so that they stack into ribs.
fn fill_lines(fill: &LayerFill, unrolled: UnrolledLayer, settings: &SleeveSettings) -> Lines {
    let growth = if fill.angle == 90.0 && !fill.is_solid() {
        unrolled.circumference / UnrolledLayer::of(fill.middle_layer, settings).circumference
    } else {
        1.0
    };
    let pitch = growth * settings.spacing() / fill.density;
    seamless_lines(fill.angle, pitch, unrolled.circumference)
}

/// Lines at about this angle α and pitch p, of which a whole number N cross the circumference C:
/// C sin α = N p. Shallow lines keep the pitch and steep ones the angle, whichever has to give way
/// less. At 0° that is a single helix.
fn seamless_lines(angle: f64, pitch: f64, circumference: f64) -> Lines {
    let mut sine = angle.abs().to_radians().sin();
    let mut spacing = pitch;
    let count = (circumference * sine / pitch).round().max(1.0);
    if angle.abs() < 45.0 && count * pitch < 0.8 * circumference {
        sine = count * pitch / circumference;
    } else if sine > 0.0 {
        spacing = circumference * sine / count;
    }
    let cosine = (1.0 - sine * sine).sqrt();
    let direction = Point::new(cosine, if angle < 0.0 { -sine } else { sine });
    // Half a pitch keeps axial lines off the layer's edges.
    Lines { direction, spacing, phase: spacing / 2.0 }
}

/// A solid layer in one stroke: a ring, a helix and a ring. The turns that leave and meet the rings
/// taper, to fill the wedges beside them without piling plastic up.
///
/// ```text
///   ====================   last ring
///   ========-------.....   the flow falls to nothing
///   ====================   helix
///   .....-------========   the flow rises from nothing
///   ====================   first ring
/// ```
fn helix(unrolled: UnrolledLayer, settings: &SleeveSettings) -> Stroke {
    let UnrolledLayer { circumference, near_y, far_y } = unrolled;
    let spacing = settings.spacing();
    let turns = (far_y - near_y) / spacing;
    let overlap = bead::overlap(settings.layer_height);
    // Y stands still before turn 0 and after the last turn, which makes the rings.
    let point = |turn: f64, flow: f64| StrokePoint {
        at: Point::new(turn * circumference, near_y + turn.clamp(0.0, turns) * spacing),
        width: overlap + flow * (settings.line_width - overlap),
    };
    let steps = (circumference / TAPER_STEP).ceil();
    let shares = || (0..=steps as u32).map(move |step| f64::from(step) / steps);
    let mut points = vec![point(-1.0, 1.0), point(0.0, 1.0)];
    points.extend(shares().map(|share| point(share, share)));
    points.extend(shares().map(|share| point(turns - 1.0 + share, 1.0 - share)));
    points.extend([point(turns, 1.0), point(turns + 1.0, 1.0)]);
    Stroke { points }
}
