//! Cell porous media (Volpato et al., "RP3", 2023, section 2.5). One cell is drawn once for each of its layers, and
//! those small images are repeated over the part's.

use super::image::{Image, Run};
use super::screen::Screen;
use crate::geometry::{Bounds, Point};
use crate::io::text::rounded;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Model;
use crate::section::bodies::{layers_in, spans};
use crate::section::section;
use crate::settings::{CellOperation, CellShape, ResinDisplay, Settings};
use crate::work::progress::{Progress, Stage};
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::f64::consts::TAU;

/// Side of a supplied cell, in mm, if none is given.
const USUAL_SIZE: f64 = 4.0;
/// The same as the limit of the setting.
const LARGEST: f64 = 30.0;
/// With fewer pixels or layers to a side, a cell has no room for both a strut and a pore.
const FEWEST_STEPS: f64 = 4.0;

/// The centre of a face, as `from_struts` counts.
const FACE: DVec3 = DVec3::new(0.0, 1.0, 1.0);

/// Rises with the distance from a cell's skeleton. It takes a point of the unit cube.
type Field = fn(DVec3) -> f64;

/// A cell, stretched to whole pixels and layers so that every copy is the same.
pub struct Tile {
    screen: Screen,
    layers: Vec<Image>,
    operation: CellOperation,
}

impl Tile {
    /// A mesh that is given takes the place of the shape in the settings.
    pub fn of(
        mesh: Option<&Model>,
        settings: &Settings,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<Option<Self>> {
        let cells = &settings.resin.cells;
        let field: Field = match (mesh, cells.shape) {
            (Some(mesh), _) => return Self::of_mesh(mesh, settings, progress, warnings).map(Some),
            (_, CellShape::None) => return Ok(None),
            (_, CellShape::Mesh) => {
                fail!(
                    InvalidArgument,
                    "resin.cells.shape is set to your own mesh, and none was given. Choose a mesh for the cell."
                )
            }
            (_, CellShape::Cubic) => |at| from_struts(at, &[(DVec3::ZERO, DVec3::Z)]),
            (_, CellShape::Diagonal) => |at| from_struts(at, &[(DVec3::ZERO, DVec3::ONE)]),
            (_, CellShape::Octet) => |at| from_struts(at, &[(DVec3::ZERO, FACE), (FACE, DVec3::new(1.0, 0.0, 1.0))]),
            (_, CellShape::Gyroid) => |at| (at * TAU).map(f64::sin).dot((at.yzx() * TAU).map(f64::cos)).abs(),
        };
        let (display, count) = steps(DVec3::splat(cells.size.unwrap_or(USUAL_SIZE)), "The cell", settings)?;
        let (screen, level) = (Screen::of(&display, square(1.0)), level_for(field, cells.density / 100.0));
        let layers = progress.map(Stage::Sections, count, |layer| {
            sample(&screen, |point| field(point.extend((layer as f64 + 0.5) / count as f64)) - level)
        });
        Ok(Some(Self { screen, layers, operation: cells.operation }))
    }

    fn of_mesh(model: &Model, settings: &Settings, progress: Progress, warnings: &mut Vec<Message>) -> Result<Self> {
        let (cells, name) = (&settings.resin.cells, &model.name);
        warnings.extend_from_slice(model.messages());
        let (low, high) = model.mesh.bounds(DAffine3::IDENTITY);
        let longest = (high - low).max_element();
        if cells.size.is_none() && longest > LARGEST {
            let size = rounded(longest);
            fail!(InvalidSetting, "{name} is {size} mm long, and a cell may be {LARGEST} mm. Set resin.cells.size.");
        }
        let size = (high - low) * cells.size.map_or(1.0, |size| size / longest);
        let (display, count) = steps(size, name, settings)?;
        // Cut as large as a cell can be, so that the sections' tolerance is lost in the pixels.
        let transform = DAffine3::from_scale(LARGEST / (high - low)) * DAffine3::from_translation(-low);
        let spans = spans(count, LARGEST / count as f64);
        let sections = section(model, transform, &spans, &Default::default(), progress, warnings);
        let screen = Screen::of(&display, square(LARGEST));
        let layers = sections.iter().map(|section| screen.draw(section)).collect();
        Ok(Self { screen, layers, operation: cells.operation })
    }

    /// What is left of `target` in a layer. `corner` is the column and row at which cells meet.
    pub fn carve(&self, target: &Image, layer: usize, corner: Point) -> Image {
        let (cell, width) = (&self.layers[layer % self.layers.len()], i32::from(self.screen.columns));
        let corner = corner.round().as_ivec2();
        let mut repeated = Image::default();
        for in_row in target.runs().chunk_by(|a, b| a.row == b.row) {
            let (row, from, to) = (in_row[0].row, i32::from(in_row[0].start), i32::from(in_row[in_row.len() - 1].end));
            let pattern = cell.row((i32::from(row) - corner.y).rem_euclid(self.screen.rows.into()) as u16);
            for left in (from - (from - corner.x).rem_euclid(width)..to).step_by(width as usize) {
                let place = |column: u16| (left + i32::from(column)).clamp(from, to) as u16;
                for run in pattern {
                    repeated.push(Run { row, start: place(run.start), end: place(run.end), grey: run.grey });
                }
            }
        }
        match self.operation {
            CellOperation::Intersect => target.intersection(&repeated),
            CellOperation::Subtract => target.difference(&repeated),
        }
    }
}

fn square(side: f64) -> Bounds {
    Bounds { min: Point::ZERO, max: Point::splat(side) }
}

/// The pixels of a cell, and the number of its layers.
fn steps(size: DVec3, name: &str, settings: &Settings) -> Result<(ResinDisplay, usize)> {
    let (display, printer) = (&settings.resin.display, &settings.printer);
    let pitch = Point::new(printer.width / f64::from(display.pixels_x), printer.depth / f64::from(display.pixels_y));
    let counts = (size / pitch.extend(settings.layer_height)).round();
    if !counts.cmpge(DVec3::splat(FEWEST_STEPS)).all() {
        fail!(
            InvalidSetting,
            "{name} is less than {FEWEST_STEPS} pixels wide or {FEWEST_STEPS} layers high. Make resin.cells.size larger."
        );
    }
    let pixels = counts.xy().min(Point::splat(16384.0)).as_u16vec2();
    Ok((ResinDisplay { pixels_x: pixels.x, pixels_y: pixels.y, ..display.clone() }, layers_in(size.z, settings)))
}

/// The distance to struts that have all the symmetries of a cube. They are given in the eighth of the cube that
/// reaches from a corner (0) to the centre (1), for points whose coordinates are sorted.
fn from_struts(at: DVec3, struts: &[(DVec3, DVec3)]) -> f64 {
    let mut folded = (2.0 * (at - at.round()).abs()).to_array();
    folded.sort_by(f64::total_cmp);
    let at = DVec3::from(folded);
    let distance = |&(a, b): &(DVec3, DVec3)| {
        at.distance(a.lerp(b, ((at - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
    };
    struts.iter().map(distance).fold(f64::MAX, f64::min)
}

/// The value below which the field stays in this share of the cube.
fn level_for(field: Field, share: f64) -> f64 {
    const SAMPLES: u32 = 50_000;
    // Steps that no small fraction is near spread the samples evenly, and in no plane of the cell's.
    let step = DVec3::new(2.0, 3.0, 5.0).map(f64::sqrt);
    let mut values: Vec<f64> = (0..SAMPLES).map(|index| field((step * f64::from(index)).fract())).collect();
    *values.select_nth_unstable_by((share * f64::from(SAMPLES)) as usize, f64::total_cmp).1
}

/// Lights where a field is negative. A pixel's share is judged from the values at its corners.
fn sample(screen: &Screen, field: impl Fn(Point) -> f64) -> Image {
    let to_corner = (screen.point(0, 0) - screen.point(1, 1)) / 2.0;
    let corners = |row: u16| -> Vec<f64> {
        (0..=screen.columns).map(|column| field(screen.point(column, row) + to_corner)).collect()
    };
    let (mut image, mut above) = (Image::default(), corners(0));
    for row in 0..screen.rows {
        let below = corners(row + 1);
        for (start, (upper, lower)) in (0..).zip(above.windows(2).zip(below.windows(2))) {
            let values = glam::DVec4::new(upper[0], upper[1], lower[0], lower[1]);
            let share = 0.5 - values.element_sum() / 4.0 / (values.max_element() - values.min_element()).max(1e-12);
            image.push(Run { row, start, end: start + 1, grey: (share * 255.0 + 0.5) as u8 });
        }
        above = below;
    }
    image
}
