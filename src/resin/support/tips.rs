//! Finds the islands and overhangs on a part's images, and chooses where supports touch them.

use crate::geometry::Point;
use crate::resin::image::{Image, Run};
use crate::resin::{Screen, Solid, in_batches};
use crate::work::progress::{Progress, Stage};
use glam::{DVec3, IVec3};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A slope is measured against the layer this far below, in mm. From one layer to the next it is lost in the pixels.
const BASELINE: f64 = 0.5;
/// Distance between the pixels that are looked at for overhangs, in mm.
const STRIDE: f64 = 0.2;
/// An island smaller than this, in mm², is smaller than any tip. It is left unlit until it has grown.
const SPECK: f64 = 0.02;
/// The rim of an overhang curls first, so its tips are closer together by this factor.
const RIM_SPACING: f64 = 0.8;

pub struct Tip {
    /// On the underside of the layer that is held.
    pub at: DVec3,
    /// The height of the part's surface straight below, or zero.
    pub floor: f64,
    pub holds_island: bool,
}

#[derive(Default)]
pub struct Survey {
    pub tips: Vec<Tip>,
    /// For each layer, the pixels to leave unlit.
    pub specks: Vec<Image>,
}

pub fn survey(solid: &Solid, screen: &Screen, layer_height: f64, progress: Progress) -> Survey {
    let support = &solid.body.support;
    if !solid.body.is_supported() {
        return Survey::default();
    }
    let baseline = ((BASELINE / layer_height).round() as usize).max(1);
    let self_supported = baseline as f64 * layer_height / support.angle.to_radians().tan() + screen.pitch.max_element();
    let mut placed = Placed { spacing: support.spacing, cubes: FxHashMap::default() };
    let (mut survey, mut floors) = (Survey::default(), Floors::under(solid, screen));
    let (mut below, mut envelopes) = (Image::default(), VecDeque::new());

    let draw = |layer: usize| {
        let envelope = solid.envelope(layer, screen);
        let marks = solid.body.marked((layer as f64 + 0.5) * layer_height);
        (envelope.cured(), solid.carve(envelope, layer, screen).cured(), marks)
    };
    let layers = in_batches(solid.body.sections.len(), Stage::Supports, progress, draw);
    for (layer, (envelope, whole, (blocked, enforced))) in layers.enumerate() {
        let islands = if layer == 0 { Vec::new() } else { whole.islands_on(&below) };
        let (specks, islands): (Vec<_>, Vec<_>) =
            islands.into_iter().partition(|island| island.light() * screen.pitch.element_product() < SPECK);
        let specks = Image::covered_by(specks.iter().flat_map(Image::runs).copied().collect());
        let here = whole.difference(&specks);

        let is_wanted =
            |at: Point, hangs: bool| enforced.contains(at) || hangs && support.automatic && !blocked.contains(at);
        let tip = |(column, row): (u16, u16), holds_island: bool| Tip {
            at: screen.point(column, row).extend(layer as f64 * layer_height),
            floor: f64::from(floors.at(column, row)) * layer_height,
            holds_island,
        };
        for island in &islands {
            // A blocker may cover the middle of an island and leave its rim.
            let rim = island.runs().iter().flat_map(|run| [(run.start, run.row), (run.end - 1, run.row)]);
            let mut tips = island.heart().into_iter().chain(rim).map(|pixel| tip(pixel, true));
            survey.tips.extend(tips.find(|tip| is_wanted(tip.at.truncate(), true)).inspect(|tip| placed.add(tip.at)));
        }
        if let Some((last, base)) = envelopes.back().zip(envelopes.front()) {
            for (pixel, share) in samples(&here.difference(last), screen) {
                let tip = tip(pixel, false);
                let hangs = || !screen.disc(tip.at.truncate(), self_supported).any(|run| Image::touches(base, run));
                if !placed.is_near(tip.at, share) && is_wanted(tip.at.truncate(), hangs()) {
                    placed.add(tip.at);
                    survey.tips.push(tip);
                }
            }
        }

        floors.raise(&below.difference(&here), layer);
        survey.specks.push(specks);
        below = here;
        envelopes.push_back(envelope);
        envelopes.drain(..envelopes.len().saturating_sub(baseline));
    }
    survey
}

/// Pixels spread over an image, those of its rim first, each with the share of the tip spacing that it asks for.
fn samples(image: &Image, screen: &Screen) -> Vec<((u16, u16), f64)> {
    let stride = (STRIDE / screen.pitch).max(Point::ONE).as_u16vec2();
    let (mut rim, mut inner) = (Vec::new(), Vec::new());
    for run in image.runs().iter().filter(|run| run.row % stride.y == 0) {
        let inset = stride.x.min((run.length() - 1) / 2);
        for column in (run.start + inset..run.end - inset).step_by(stride.x.into()) {
            let is_lit = |row: u16| image.touches(Run { row, start: column, end: column + 1, grey: 0 });
            let is_inner = column >= run.start + 2 * stride.x
                && column + 2 * stride.x < run.end
                && is_lit(run.row.saturating_sub(stride.y))
                && is_lit(run.row + stride.y);
            if is_inner { inner.push(((column, run.row), 1.0)) } else { rim.push(((column, run.row), RIM_SPACING)) }
        }
    }
    [rim, inner].concat()
}

/// The tips so far, in cubes twice as large as their spacing.
struct Placed {
    spacing: f64,
    cubes: FxHashMap<IVec3, Vec<DVec3>>,
}

impl Placed {
    fn cube(&self, at: DVec3) -> IVec3 {
        (at / (2.0 * self.spacing)).floor().as_ivec3()
    }

    fn add(&mut self, at: DVec3) {
        self.cubes.entry(self.cube(at)).or_default().push(at);
    }

    fn is_near(&self, at: DVec3, share: f64) -> bool {
        let first = self.cube(at - self.spacing);
        let cubes = (0..8).filter_map(|bits| self.cubes.get(&(first + IVec3::new(bits & 1, bits >> 1 & 1, bits >> 2))));
        cubes.flatten().any(|tip| tip.distance_squared(at) < (share * self.spacing).powi(2))
    }
}

/// For each pixel of a part's footprint, the layer at which it last went dark.
struct Floors {
    corner: glam::USizeVec2,
    width: usize,
    layers: Vec<u16>,
}

impl Floors {
    fn under(solid: &Solid, screen: &Screen) -> Self {
        // Closing the hairline cracks of a section can push its corners a little beyond the mesh.
        let reach = solid.body.footprint.grown(1.0);
        let (a, b) = (screen.locate(reach.min), screen.locate(reach.max));
        let corner = a.min(b).as_usizevec2();
        let size = a.max(b).as_usizevec2() + 2 - corner;
        Self { corner, width: size.x, layers: vec![0; size.element_product()] }
    }

    fn index(&self, column: u16, row: u16) -> usize {
        usize::from(row).saturating_sub(self.corner.y) * self.width + usize::from(column).saturating_sub(self.corner.x)
    }

    fn at(&self, column: u16, row: u16) -> u16 {
        self.layers.get(self.index(column, row)).copied().unwrap_or(0)
    }

    fn raise(&mut self, gone_dark: &Image, layer: usize) {
        for run in gone_dark.runs() {
            let span = self.index(run.start, run.row)..self.index(run.end, run.row);
            self.layers.get_mut(span).unwrap_or_default().fill(layer.min(u16::MAX.into()) as u16);
        }
    }
}
