//! The beads of one layer. Every family of lines closes round the sleeve with a whole number of them.

use super::courses::Course;
use super::ducts::Network;
use super::seam;
use super::sheet::{Group, Sheet};
use crate::geometry::{Join, Lines, Point, Region, Stroke, StrokePoint, zigzag};
use crate::settings::{SleeveSettings, bead};
use crate::toolpath::Role;

/// A tapering turn is laid in pieces of at most this length, in mm.
const TAPER_PIECE: f64 = 1.5;
/// How far, in spacings, solid lines reach into a wall. Any less leaves notches between their ends that air gets
/// through.
const SEAL: f64 = 1.0;
/// The direction of a duct's floor and roof, which crosses ducts along the sleeve and round it alike.
const ROOF_ANGLE: f64 = 45.0;

pub fn paths(layer: usize, course: &Course, ducts: &Network, settings: &SleeveSettings) -> Vec<Group> {
    let (sheet, width, spacing) = (Sheet::of(layer, settings), settings.line_width, settings.spacing());
    let (air, lids) = (ducts.air(layer, sheet), ducts.lids(layer, sheet, course.is_solid()));
    if course.is_solid() && course.angle == 0.0 && air.is_empty() && lids.is_empty() {
        return vec![Group { role: course.role, strokes: vec![helix(sheet, settings)], link: 0.0 }];
    }

    let mut groups = Vec::new();
    let mut add = |role: Role, pieces: Vec<Stroke>, link: f64| {
        let strokes = seam::join(pieces, sheet.girth);
        groups.extend((!strokes.is_empty()).then_some(Group { role, strokes, link }));
    };
    let wall_role = |index: u32| if index == 0 { Role::OuterWall } else { Role::InnerWall };
    let beside_air = |beads: f64| air.offset(width / 2.0 + beads * spacing, Join::Round);
    for index in 0..settings.ducts.walls {
        add(
            wall_role(index),
            beside_air(index.into())
                .rings()
                .flat_map(|ring| Stroke::ring(&ring, width).clipped(sheet.window(0.0)))
                .collect(),
            0.0,
        );
    }
    // Where lines may run, when they reach so many spacings into the walls.
    let clear = |inset: f64, overlap: f64| {
        Region::rectangle(sheet.window(inset * spacing))
            .difference(&beside_air(f64::from(settings.ducts.walls) - overlap))
    };

    // A solid layer closes its own ends.
    let rings = if settings.closed_ends && !course.is_solid() { settings.end_rings } else { 0 };
    let whole = clear(-0.5, SEAL);
    for index in 0..rings {
        let inset = f64::from(index) * spacing;
        let lines =
            Lines { direction: Point::X, spacing: sheet.far - sheet.near - 2.0 * inset, phase: sheet.near + inset };
        add(wall_role(index), zigzag(&whole, lines, 0.0, width), 0.0);
    }

    let sealed = clear((f64::from(rings) - SEAL).max(0.0), SEAL);
    let mut area = if course.is_solid() { sealed.clone() } else { clear(rings.into(), 0.0) };
    let mut cover = |role: Role, area: &Region, lines: Lines| {
        // A link would lie on top of the wall that such lines reach into.
        let is_sealing = lines.spacing < width && !(air.is_empty() && lids.is_empty());
        add(role, zigzag(area, lines, 0.0, width), if is_sealing { 0.0 } else { 3.0 * lines.spacing });
    };
    if !lids.is_empty() {
        let lids = lids.offset(width + f64::from(settings.ducts.walls + 2) * spacing, Join::Sharp);
        let (role, hand) = if ducts.is_first_roof(layer) {
            (Role::Bridge, 1.0)
        } else {
            (Role::SolidInfill, if layer.is_multiple_of(2) { 1.0 } else { -1.0 })
        };
        cover(role, &sealed.intersection(&lids), closing_lines(hand * ROOF_ANGLE, spacing, sheet.girth));
        area = area.difference(&lids.offset(spacing, Join::Sharp));
    }
    if course.density > 0.0 {
        let stacks = course.angle == 90.0 && !course.is_solid();
        let growth = if stacks { sheet.girth / Sheet::of(course.middle_layer, settings).girth } else { 1.0 };
        cover(course.role, &area, closing_lines(course.angle, growth * spacing / course.density, sheet.girth));
    }
    groups
}

/// Lines at about this angle and pitch, of which a whole number N cross the circumference G: G sin α = N p.
/// Shallow lines keep the pitch and steep ones the angle, whichever has to give way less. At 0° that is a single helix.
fn closing_lines(angle: f64, pitch: f64, girth: f64) -> Lines {
    let sine = angle.abs().to_radians().sin();
    let count = (girth * sine / pitch).round().max(1.0);
    let (sine, spacing) = if angle.abs() < 45.0 && count * pitch < 0.8 * girth {
        (count * pitch / girth, pitch)
    } else {
        (sine, girth * sine / count)
    };
    let spacing = if spacing > 0.0 { spacing } else { pitch };
    let direction = Point::new((1.0 - sine * sine).sqrt(), if angle < 0.0 { -sine } else { sine });
    // Half a pitch keeps axial lines off the sheet's edges.
    Lines { direction, spacing, phase: spacing / 2.0 }
}

/// A solid layer in one stroke: a ring, a helix and a ring. The turns that leave and meet the rings taper, to fill the
/// wedges beside them without piling plastic up.
fn helix(sheet: Sheet, settings: &SleeveSettings) -> Stroke {
    let turns = (sheet.far - sheet.near) / settings.spacing();
    let overlap = bead::overlap(settings.layer_height);
    let point = |turn: f64, flow: f64| StrokePoint {
        at: Point::new(turn * sheet.girth, sheet.near + turn.clamp(0.0, turns) * settings.spacing()),
        width: overlap + flow * (settings.line_width - overlap),
    };
    let pieces = (sheet.girth / TAPER_PIECE).ceil();
    let shares = || (0..=pieces as u32).map(move |piece| f64::from(piece) / pieces);
    let mut points = vec![point(-1.0, 1.0), point(0.0, 1.0)];
    points.extend(shares().map(|share| point(share, share)));
    points.extend(shares().map(|share| point(turns - 1.0 + share, 1.0 - share)));
    points.extend([point(turns, 1.0), point(turns + 1.0, 1.0)]);
    Stroke { points }
}
