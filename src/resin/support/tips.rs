//! From an object's layer images to the points at which supports touch it.
//!
//! The layers are walked from the plate up. Every island gets a tip. Then the pixels that a layer
//! adds are sampled, and one that overhangs gets a tip unless another tip is near.

use crate::geometry::{Point, Region};
use crate::message::Result;
use crate::resin::batches::in_batches;
use crate::resin::image::{Image, Pixel, Run};
use crate::resin::object::ResinObject;
use crate::resin::raster::PixelGrid;
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, IVec3, USizeVec2};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A slope is measured against the layer this far below, in mm. From one layer to the next it is
/// lost in the pixels.
const SLOPE_BASELINE: f64 = 0.5;
/// The distance between the pixels that are looked at for overhangs, in mm.
const SAMPLE_STRIDE: f64 = 0.2;
/// An island below this area, in mm², is smaller than any tip. It is left unlit until it has grown.
const SPECK_AREA: f64 = 0.02;
/// The rim of an overhang curls first, so its tips are closer together by this factor.
const RIM_SPACING: f64 = 0.8;

/// Where a support touches the object.
pub struct Tip {
    /// On the underside of the layer that is held.
    pub at: DVec3,
    /// The height of the object's surface straight below, or zero if there is none.
    pub floor: f64,
    pub holds_island: bool,
}

/// What is supported, and what is too small to be.
#[derive(Default)]
pub struct Contacts {
    pub tips: Vec<Tip>,
    /// For each layer, the pixels to leave unlit.
    pub specks: Vec<Image>,
}

/// What is drawn of each layer, in parallel, before its tips are chosen.
struct DrawnLayer {
    /// The cured pixels with pores and drain holes closed.
    envelope: Image,
    /// The cured pixels as they are printed.
    carved: Image,
    blocked: Region,
    enforced: Region,
}

impl DrawnLayer {
    fn of(object: &ResinObject, layer: usize, grid: &PixelGrid, layer_height: f64) -> Self {
        let envelope = object.envelope(layer, grid);
        let (blocked, enforced) = object.body.marked((layer as f64 + 0.5) * layer_height);
        let cured_envelope = envelope.cured();
        let carved = object.carve(envelope, layer, grid).cured();
        Self { envelope: cured_envelope, carved, blocked, enforced }
    }

    /// Whether a point gets support, given whether it would get it automatically.
    fn wants_support(&self, at: Point, is_automatic: bool) -> bool {
        self.enforced.contains(at) || is_automatic && !self.blocked.contains(at)
    }
}

pub fn find_contacts(
    object: &ResinObject,
    grid: &PixelGrid,
    layer_height: f64,
    progress: Progress,
) -> Result<Contacts> {
    let mut contacts = Contacts::default();
    if !object.body.is_supported() {
        return Ok(contacts);
    }
    let support = &object.body.support;
    let baseline_layers = ((SLOPE_BASELINE / layer_height).round() as usize).max(1);
    // How far the object may grow sideways over the baseline and still hold itself up.
    let slope = support.angle.to_radians().tan();
    let safe_growth = baseline_layers as f64 * layer_height / slope + grid.pitch.max_element();

    let mut placed = TipIndex { spacing: support.spacing, cubes: FxHashMap::default() };
    let mut floors = FloorMap::under(object, grid);
    let mut below = Image::default();
    // The envelopes of the last `baseline_layers` layers, lowest first.
    let mut envelopes: VecDeque<Image> = VecDeque::new();

    let draw = |layer: usize| DrawnLayer::of(object, layer, grid, layer_height);
    let layers = in_batches(object.body.sections.len(), Stage::Supports, progress, draw);
    for (layer, drawn) in layers.enumerate() {
        progress.check_stop()?;
        // The plate holds the whole first layer.
        let loose = if layer == 0 { Vec::new() } else { drawn.carved.unsupported_islands(&below) };
        let is_speck = |island: &Image| island.lit_pixels() * grid.pixel_area() < SPECK_AREA;
        let (specks, islands): (Vec<_>, Vec<_>) = loose.into_iter().partition(is_speck);
        let specks = Image::covered_by(specks.iter().flat_map(Image::runs).copied().collect());
        let printed = drawn.carved.difference(&specks);

        let tip_at = |pixel: Pixel, holds_island: bool| Tip {
            at: grid.centre_of(pixel).extend(layer as f64 * layer_height),
            floor: f64::from(floors.at(pixel)) * layer_height,
            holds_island,
        };
        for island in &islands {
            let is_wanted = |tip: &Tip| drawn.wants_support(tip.at.truncate(), support.automatic);
            if let Some(tip) = centre_and_rim(island).map(|at| tip_at(at, true)).find(is_wanted) {
                placed.add(tip.at);
                contacts.tips.push(tip);
            }
        }
        if let Some((previous, baseline)) = envelopes.back().zip(envelopes.front()) {
            for sample in samples(&printed.difference(previous), grid) {
                let tip = tip_at(sample.pixel, false);
                if placed.is_near(tip.at, sample.spacing_factor) {
                    continue;
                }
                let at = tip.at.truncate();
                let overhangs = !grid.disc(at, safe_growth).any(|run| baseline.touches(run));
                if drawn.wants_support(at, overhangs && support.automatic) {
                    placed.add(tip.at);
                    contacts.tips.push(tip);
                }
            }
        }

        floors.raise(&below.difference(&printed), layer);
        contacts.specks.push(specks);
        below = printed;
        envelopes.push_back(drawn.envelope);
        if envelopes.len() > baseline_layers {
            envelopes.pop_front();
        }
    }
    Ok(contacts)
}

/// Places for an island's tip, the best first. A blocker may cover the middle and leave the rim.
fn centre_and_rim(island: &Image) -> impl Iterator<Item = Pixel> {
    let ends = |run: &Run| [run.start, run.end - 1].map(|column| Pixel { column, row: run.row });
    island.central_pixel().into_iter().chain(island.runs().iter().flat_map(ends))
}

/// A pixel that may get a tip.
struct Sample {
    pixel: Pixel,
    /// The share of the tip spacing within which another tip holds it.
    spacing_factor: f64,
}

/// Pixels spread over an image, those of its rim first.
fn samples(image: &Image, grid: &PixelGrid) -> Vec<Sample> {
    let stride = (SAMPLE_STRIDE / grid.pitch).max(Point::ONE).as_u16vec2();
    let mut rim = Vec::new();
    let mut inner = Vec::new();
    for run in image.runs().iter().filter(|run| run.row % stride.y == 0) {
        let inset = stride.x.min((run.length() - 1) / 2);
        for column in (run.start + inset..run.end - inset).step_by(stride.x.into()) {
            let is_lit = |row| image.touches(Run { row, start: column, end: column + 1, grey: 0 });
            let is_inner = column >= run.start + 2 * stride.x
                && column + 2 * stride.x < run.end
                && is_lit(run.row.saturating_sub(stride.y))
                && is_lit(run.row + stride.y);
            let pixel = Pixel { column, row: run.row };
            if is_inner {
                inner.push(Sample { pixel, spacing_factor: 1.0 });
            } else {
                rim.push(Sample { pixel, spacing_factor: RIM_SPACING });
            }
        }
    }
    rim.extend(inner);
    rim
}

/// The tips so far, in cubes twice as large as their spacing. All that are near a point then lie in
/// a block of eight cubes.
struct TipIndex {
    spacing: f64,
    cubes: FxHashMap<IVec3, Vec<DVec3>>,
}

impl TipIndex {
    fn cube(&self, at: DVec3) -> IVec3 {
        (at / (2.0 * self.spacing)).floor().as_ivec3()
    }

    fn add(&mut self, at: DVec3) {
        self.cubes.entry(self.cube(at)).or_default().push(at);
    }

    /// Whether a tip is within this share of the spacing, which may be 1 at most.
    fn is_near(&self, at: DVec3, spacing_factor: f64) -> bool {
        let first = self.cube(at - self.spacing);
        let block = (0..8).map(|bits| first + IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2));
        let mut tips = block.filter_map(|cube| self.cubes.get(&cube)).flatten();
        tips.any(|tip| tip.distance_squared(at) < (spacing_factor * self.spacing).powi(2))
    }
}

/// For each pixel of an object's footprint, the layer in which it last went dark. That is the
/// surface on which a support from above would land.
struct FloorMap {
    /// The column and the row of the first entry.
    corner: USizeVec2,
    width: usize,
    layers: Vec<u16>,
}

impl FloorMap {
    fn under(object: &ResinObject, grid: &PixelGrid) -> Self {
        // Closing the hairline cracks of a section can push its corners a little beyond the mesh.
        let reach = object.body.footprint.grown(1.0);
        let a = grid.in_pixels(reach.min);
        let b = grid.in_pixels(reach.max);
        let corner = a.min(b).as_usizevec2();
        let size = a.max(b).as_usizevec2() + 2 - corner;
        Self { corner, width: size.x, layers: vec![0; size.element_product()] }
    }

    fn index(&self, column: u16, row: u16) -> usize {
        let own_row = usize::from(row).saturating_sub(self.corner.y);
        own_row * self.width + usize::from(column).saturating_sub(self.corner.x)
    }

    fn at(&self, pixel: Pixel) -> u16 {
        self.layers.get(self.index(pixel.column, pixel.row)).copied().unwrap_or(0)
    }

    fn raise(&mut self, gone_dark: &Image, layer: usize) {
        for run in gone_dark.runs() {
            let span = self.index(run.start, run.row)..self.index(run.end, run.row);
            if let Some(floors) = self.layers.get_mut(span) {
                floors.fill(layer.min(u16::MAX.into()) as u16);
            }
        }
    }
}
