//! Pillars and trees with fine tips, on a raft.

mod mesh;
mod route;
mod space;
mod tips;

use super::image::Image;
use super::{Screen, Solid};
use crate::geometry::{Bounds, Join, Point, Region, Winding};
use crate::scene::Bed;
use crate::section::bodies::layers_in;
use crate::settings::Settings;
use crate::work::progress::Progress;
use glam::Vec3Swizzles;
use route::{Router, Strut};

/// The raft spans gaps between supports up to this wide, in mm.
const RAFT_SPAN: f64 = 12.0;
/// Air between the raft and a part that stands on the plate, in mm.
const RAFT_GAP: f64 = 1.0;

#[derive(Default)]
pub struct Scaffold {
    struts: Vec<Strut>,
    raft: Region,
    raft_layers: usize,
    layer_height: f64,
    /// For each part and layer, the islands that are too small to support.
    specks: Vec<Vec<Image>>,
}

fn raft_layers(settings: &Settings) -> usize {
    let sizes = &settings.resin.supports;
    if sizes.elevation > 0.0 { layers_in(sizes.raft_thickness, settings) } else { 0 }
}

/// The layers under a supported part.
pub fn lift(settings: &Settings) -> usize {
    raft_layers(settings) + layers_in(settings.resin.supports.elevation, settings)
}

impl Scaffold {
    pub fn under(solids: &[Solid], layers: usize, screen: &Screen, settings: &Settings, progress: Progress) -> Self {
        if !solids.iter().any(|solid| solid.body.is_supported()) {
            return Self::default();
        }
        let (bed, layer_height) = (Bed::of(&settings.printer).bounds, settings.layer_height);
        let mut scaffold = Self { raft_layers: raft_layers(settings), layer_height, ..Self::default() };
        let space = space::Space::around(solids, bed, layers, layer_height, progress.within(0.0, 0.2));
        let (sizes, ground) = (&settings.resin.supports, scaffold.raft_layers as f64 * layer_height);
        for (index, solid) in solids.iter().enumerate() {
            let survey = tips::survey(solid, screen, layer_height, progress.within(0.2, 1.0).nth(index, solids.len()));
            let router = Router { space: &space, support: &solid.body.support, sizes, ground, struts: Vec::new() };
            scaffold.struts.extend(router.route(&survey.tips));
            scaffold.specks.push(survey.specks);
        }
        if scaffold.raft_layers > 0 {
            scaffold.raft = scaffold.raft(solids, bed, sizes.raft_margin);
        }
        scaffold
    }

    fn raft(&self, solids: &[Solid], bed: Bounds, margin: f64) -> Region {
        let feet = self.struts.iter().filter(|strut| strut.bottom.z == 0.0);
        let pads = feet.map(|foot| circle(foot.bottom.xy(), foot.bottom_radius + margin + RAFT_SPAN / 2.0, 24));
        let spanned =
            Region::enclosed_by(pads, Winding::Positive).without_holes().offset(-RAFT_SPAN / 2.0, Join::Round);
        let standing = solids.iter().flat_map(|solid| solid.body.sections.iter().take(self.raft_layers));
        let kept_clear = Region::union_of(standing).offset(RAFT_GAP, Join::Round);
        spanned.intersection(&Region::rectangle(bed)).difference(&kept_clear)
    }

    /// Takes out of a supported part's image what would float off: specks, and patches too faint to cure.
    pub fn trim(&self, image: Image, part: usize, layer: usize) -> Image {
        let Some(specks) = self.specks.get(part).and_then(|specks| specks.get(layer)) else { return image };
        let image = image.difference(specks);
        let faint = image.islands_on(&image.cured()).into_iter().flat_map(Image::into_white_runs);
        image.difference(&Image::covered_by(faint.collect()))
    }

    pub fn draw(&self, layer: usize, screen: &Screen) -> Image {
        let z = (layer as f64 + 0.5) * self.layer_height;
        let mut runs = Vec::new();
        if layer < self.raft_layers {
            runs.extend(screen.draw(&self.raft).cured().into_white_runs());
        }
        for strut in self.struts.iter().filter(|strut| strut.bottom.z <= z && z < strut.top.z) {
            let (span, share) = (strut.top - strut.bottom, (z - strut.bottom.z) / (strut.top.z - strut.bottom.z));
            // However fine and slanted, each disc must share pixels with the one below.
            let least = span.xy().length() / span.z * self.layer_height / 2.0 + screen.pitch.length();
            let radius = strut.bottom_radius + (strut.top_radius - strut.bottom_radius) * share;
            runs.extend(screen.disc(strut.bottom.xy() + span.xy() * share, radius.max(least)));
        }
        Image::covered_by(runs)
    }
}

fn circle(centre: Point, radius: f64, corners: u32) -> Vec<Point> {
    let turn = std::f64::consts::TAU / f64::from(corners);
    (0..corners).map(|corner| centre + Point::from_angle(turn * f64::from(corner)) * radius).collect()
}
