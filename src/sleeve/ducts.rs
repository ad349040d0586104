//! Air ducts: where they run, and what they take out of each layer.

use super::sheet::Sheet;
use crate::geometry::{Bounds, Point, Region, Winding};
use crate::io::text::rounded;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::settings::{Ducts, Inlet, SleeveSettings};
use std::f64::consts::TAU;
use std::ops::Range;

const HOLE_SIDES: u32 = 24;

/// Places round the sleeve are in turns, and places along it in Y.
#[derive(Default)]
pub struct Network {
    ducts: Ducts,
    /// The layers that the axial and circumferential ducts take up.
    layers: Range<usize>,
    axial: Vec<(f64, Range<f64>)>,
    rings: Vec<f64>,
    /// Each radial duct's turn, Y and layers.
    holes: Vec<(f64, f64, Range<usize>)>,
}

impl Network {
    pub fn of(settings: &SleeveSettings, warnings: &mut Vec<Message>) -> Result<Self> {
        let ducts = &settings.ducts;
        let count = settings.layers_in(settings.thickness);
        let spread =
            |count: u32| (0..count).map(move |index| settings.length * (f64::from(index) + 0.5) / f64::from(count));
        let around = |count: u32, angle: f64| {
            (0..count).map(move |index| (angle / 360.0 + f64::from(index) / f64::from(count)).fract())
        };
        let mut places: Vec<f64> = match (ducts.circumferential, ducts.axial) {
            (0, 0) => spread(ducts.radial.min(1)).collect(),
            (0, _) => spread(ducts.radial.max(1)).collect(),
            (rings, _) if ducts.positions.is_empty() => spread(rings).collect(),
            _ => ducts.positions.clone(),
        };
        places.sort_by(f64::total_cmp);
        check_layout(settings, &places)?;
        places.iter_mut().for_each(|place| *place += settings.start);
        let [Some(&first), Some(&last)] = [places.first(), places.last()] else { return Ok(Self::default()) };
        if ducts.axial + ducts.circumferential == 0 {
            let holes = around(ducts.radial, ducts.radial_angle).map(|turn| (turn, first, 0..count)).collect();
            return Ok(Self { ducts: ducts.clone(), holes, ..Self::default() });
        }

        let layers = duct_layers(settings)?;
        let from_end = ducts.inlet == Inlet::End && ducts.axial > 0;
        let beyond = if ducts.circumferential > 0 { ducts.circumferential_width } else { ducts.radial_diameter } / 2.0;
        let span =
            |index: usize| if index == 0 && from_end { settings.start - 5.0 } else { first - beyond }..last + beyond;
        let axial =
            around(ducts.axial, ducts.axial_angle).enumerate().map(|(index, turn)| (turn, span(index))).collect();
        let outlet_turns: Vec<f64> = match ducts.circumferential {
            0 => around(ducts.radial.min(1), ducts.axial_angle).collect(),
            _ => around(ducts.radial, ducts.radial_angle).collect(),
        };
        let mut holes: Vec<_> =
            places.iter().flat_map(|&y| outlet_turns.iter().map(move |&turn| (turn, y, layers.end..count))).collect();
        if holes.is_empty() {
            warnings.push(Message::unnamed("The air ducts have no outlet. Set ducts.radial."));
        }
        holes.extend((!from_end).then(|| (ducts.axial_angle / 360.0, first, 0..layers.start)));
        let rings = if ducts.circumferential > 0 { places } else { Vec::new() };
        Ok(Self { ducts: ducts.clone(), layers, axial, rings, holes })
    }

    /// The air in a layer, repeated for a turn to either side of the sheet.
    pub fn air(&self, layer: usize, sheet: Sheet) -> Region {
        let holes = self.holes.iter().filter(|(.., layers)| layers.contains(&layer)).flat_map(|&(turn, y, _)| {
            let corner = move |x: f64, side: u32| {
                Point::new(x, y)
                    + Point::from_angle(TAU * f64::from(side) / f64::from(HOLE_SIDES)) * self.ducts.radial_diameter
                        / 2.0
            };
            repeats(turn, sheet).map(move |x| (0..HOLE_SIDES).map(|side| corner(x, side)).collect::<Vec<_>>())
        });
        let channels = if self.layers.contains(&layer) { self.channels(sheet) } else { Region::EMPTY };
        channels.union(&Region::enclosed_by(holes, Winding::Positive))
    }

    /// Where a layer is a duct's floor or roof. A solid layer is one anyway, unless it has to bridge the duct.
    pub fn lids(&self, layer: usize, sheet: Sheet, is_solid: bool) -> Region {
        let walls = self.ducts.walls as usize;
        let is_near = (self.layers.start.saturating_sub(walls)..self.layers.end + walls).contains(&layer)
            && !self.layers.contains(&layer);
        if self.is_first_roof(layer) || is_near && !is_solid { self.channels(sheet) } else { Region::EMPTY }
    }

    pub fn is_first_roof(&self, layer: usize) -> bool {
        layer == self.layers.end
    }

    fn channels(&self, sheet: Sheet) -> Region {
        let rectangle = |x: Range<f64>, y: Range<f64>| {
            Bounds { min: Point::new(x.start, y.start), max: Point::new(x.end, y.end) }.corners()
        };
        let about = |middle: f64, width: f64| middle - width / 2.0..middle + width / 2.0;
        let axial = self.axial.iter().flat_map(|(turn, span)| {
            repeats(*turn, sheet).map(|x| rectangle(about(x, self.ducts.axial_width), span.clone()))
        });
        let rings = self
            .rings
            .iter()
            .map(|&y| rectangle(-sheet.girth..2.0 * sheet.girth, about(y, self.ducts.circumferential_width)));
        Region::enclosed_by(axial.chain(rings), Winding::Positive)
    }
}

fn repeats(turn: f64, sheet: Sheet) -> impl Iterator<Item = f64> {
    [-1.0, 0.0, 1.0].into_iter().map(move |whole| (turn + whole) * sheet.girth)
}

fn duct_layers(settings: &SleeveSettings) -> Result<Range<usize>> {
    let (ducts, count) = (&settings.ducts, settings.layers_in(settings.thickness));
    let (height, walls) = (settings.layers_in(ducts.height).max(1), ducts.walls as usize);
    let first = ducts.floor.map_or(count.saturating_sub(height) / 2, |floor| settings.layers_in(floor));
    if first < walls || first + height + walls > count {
        let (lid, thickness) = (rounded(walls as f64 * settings.layer_height), settings.thickness);
        let floor = ducts.floor.map_or(String::new(), |floor| format!(" at ducts.floor ({floor} mm)"));
        fail!(
            InvalidSetting,
            "ducts.height ({} mm){floor} does not fit in thickness ({thickness} mm), with {lid} mm of ducts.walls \
             under and over it. Make the ducts lower or the sleeve thicker.",
            ducts.height
        );
    }
    Ok(first..first + height)
}

/// `places` are the circumferential ducts, or else the outlets, along the sleeve.
fn check_layout(settings: &SleeveSettings, places: &[f64]) -> Result<()> {
    let Ducts { axial, circumferential: rings, radial, axial_width, circumferential_width, radial_diameter, .. } =
        settings.ducts;
    if rings > 1 && axial == 0 || axial > 1 && rings == 0 {
        fail!(
            InvalidSetting,
            "ducts.axial ({axial}) and ducts.circumferential ({rings}) leave ducts that no air reaches. Make both \
             at least 1."
        );
    }
    if !settings.ducts.positions.is_empty() && settings.ducts.positions.len() != rings as usize {
        fail!(InvalidSetting, "ducts.positions must have one place for each of ducts.circumferential ({rings}).");
    }
    let (width_key, width) = if rings > 0 {
        ("ducts.circumferentialWidth", circumferential_width)
    } else {
        ("ducts.axialWidth", axial_width)
    };
    if axial + rings > 0 && radial_diameter > width {
        fail!(
            InvalidSetting,
            "ducts.radialDiameter ({radial_diameter} mm) is more than {width_key} ({width} mm). Make the outlets \
             smaller."
        );
    }
    let walls = 2.0 * f64::from(settings.ducts.walls + 1) * settings.line_width;
    let girth = super::mandrel(settings).girth();
    let outlets_around = if axial > 0 && rings == 0 { 0 } else { radial };
    for (keys, count, size) in [
        ("ducts.axial and ducts.axialWidth", axial, axial_width),
        ("ducts.radial and ducts.radialDiameter", outlets_around, radial_diameter),
    ] {
        if f64::from(count) * (size + walls) > girth {
            fail!(
                InvalidSetting,
                "{keys}, with their walls, do not fit round diameter ({} mm). Use fewer or narrower ducts.",
                settings.diameter
            );
        }
    }
    let (keys, size) = if rings > 0 {
        ("ducts.circumferential, ducts.circumferentialWidth and ducts.positions", width)
    } else {
        ("ducts.radial and ducts.radialDiameter", radial_diameter)
    };
    let room = size + walls;
    let is_inside = |place: &f64| (room / 2.0..=settings.length - room / 2.0).contains(place);
    if !places.iter().all(is_inside) || places.windows(2).any(|pair| pair[1] - pair[0] < room) {
        fail!(
            InvalidSetting,
            "{keys} do not fit in length ({} mm): each duct needs {} mm with its walls. Use fewer or narrower ducts.",
            settings.length,
            rounded(room)
        );
    }
    Ok(())
}
