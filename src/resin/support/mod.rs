//! Resin supports: pillars and trees with fine tips, on a raft.
//!
//! `tips` chooses where they touch an object, and `route` leads each tip down past the `obstacles`.
//! What comes out is a list of struts, which are drawn straight into each layer's image.

mod mesh;
mod obstacles;
mod route;
mod strut;
mod tips;

use super::image::Image;
use super::object::ResinObject;
use super::raster::PixelGrid;
use crate::geometry::{Bounds, Join, Region, Winding};
use crate::message::Result;
use crate::scene::{Bed, Mesh};
use crate::section::bodies::layers_in;
use crate::settings::Settings;
use crate::work::progress::Progress;
use glam::Vec3Swizzles;
use obstacles::Obstacles;
use route::Router;
use strut::{Strut, circle};

/// The raft spans gaps between supports up to this wide, in mm.
const RAFT_SPAN: f64 = 12.0;
/// Air between the raft and an object that stands on the plate, in mm.
const RAFT_GAP: f64 = 1.0;

/// The supports of the whole plate.
#[derive(Default)]
pub struct Supports {
    struts: Vec<Strut>,
    raft: Region,
    raft_layers: usize,
    layer_height: f64,
    /// For each object and layer, the islands that are too small to support.
    specks: Vec<Vec<Image>>,
}

/// An object that is not raised leaves no room for a raft.
fn raft_layers(settings: &Settings) -> usize {
    let sizes = &settings.resin.supports;
    if sizes.elevation > 0.0 { layers_in(sizes.raft_thickness, settings) } else { 0 }
}

/// The layers between the plate and a supported object.
pub fn lift(settings: &Settings) -> usize {
    raft_layers(settings) + layers_in(settings.resin.supports.elevation, settings)
}

impl Supports {
    /// Plans the supports of each object that asks for them. They keep clear of all objects.
    pub fn under(
        objects: &[ResinObject],
        layer_count: usize,
        grid: &PixelGrid,
        settings: &Settings,
        progress: Progress,
    ) -> Result<Self> {
        if !objects.iter().any(|object| object.body.is_supported()) {
            return Ok(Self::default());
        }
        let bed = Bed::of(&settings.printer).bounds;
        let sizes = &settings.resin.supports;
        let layer_height = settings.layer_height;
        let raft_layers = raft_layers(settings);
        let mut supports = Self { raft_layers, layer_height, ..Self::default() };
        let obstacles =
            Obstacles::of(objects, bed, layer_count, layer_height, progress.within(0.0, 0.2))?;
        for (index, object) in objects.iter().enumerate() {
            let progress = progress.within(0.2, 1.0).nth(index, objects.len());
            let contacts = tips::find_contacts(object, grid, layer_height, progress)?;
            let router = Router::new(&obstacles, &object.body.support, sizes, supports.raft_top());
            supports.struts.extend(router.route(&contacts.tips));
            supports.specks.push(contacts.specks);
        }
        if raft_layers > 0 {
            supports.raft = supports.raft_outline(objects, bed, sizes.raft_margin);
        }
        Ok(supports)
    }

    fn raft_top(&self) -> f64 {
        self.raft_layers as f64 * self.layer_height
    }

    /// A pad round each foot. The pads are grown and shrunk again, which joins those that are near.
    fn raft_outline(&self, objects: &[ResinObject], bed: Bounds, margin: f64) -> Region {
        let growth = RAFT_SPAN / 2.0;
        let feet = self.struts.iter().filter(|strut| strut.bottom.z == 0.0);
        let pad = |foot: &Strut| circle(foot.bottom.xy(), foot.bottom_radius + margin + growth, 24);
        let grown = Region::enclosed_by(feet.map(pad), Winding::Positive).without_holes();
        let joined = grown.offset(-growth, Join::Round);

        let beside_raft =
            objects.iter().flat_map(|object| object.body.sections.iter().take(self.raft_layers));
        let kept_clear = Region::union_of(beside_raft).offset(RAFT_GAP, Join::Round);
        joined.intersection(&Region::rectangle(bed)).difference(&kept_clear)
    }

    /// Takes out of a supported object's image what would float off in the vat: specks, and patches
    /// that are too faint to cure.
    pub fn without_debris(&self, image: Image, object: usize, layer: usize) -> Image {
        let Some(specks) = self.specks.get(object).and_then(|layers| layers.get(layer)) else {
            return image;
        };
        let image = image.difference(specks);
        let faint = image.unsupported_islands(&image.cured());
        let faint_runs = faint.into_iter().flat_map(Image::into_white_runs);
        image.difference(&Image::covered_by(faint_runs.collect()))
    }

    /// The raft and the struts in a layer, all white.
    pub fn draw(&self, layer: usize, grid: &PixelGrid) -> Image {
        let z = (layer as f64 + 0.5) * self.layer_height;
        let mut runs = Vec::new();
        if layer < self.raft_layers {
            runs.extend(grid.draw(&self.raft).cured().into_white_runs());
        }
        for strut in self.struts.iter().filter(|strut| strut.bottom.z <= z && z < strut.top.z) {
            let axis = strut.top - strut.bottom;
            let share = (z - strut.bottom.z) / axis.z;
            let centre = strut.bottom.xy() + axis.xy() * share;
            let radius = strut.bottom_radius + (strut.top_radius - strut.bottom_radius) * share;
            // However fine and slanted, each disc must share pixels with the one below.
            let shift_per_layer = axis.xy().length() / axis.z * self.layer_height;
            let least_radius = shift_per_layer / 2.0 + grid.pitch.length();
            runs.extend(grid.disc(centre, radius.max(least_radius)));
        }
        Image::covered_by(runs)
    }

    /// The supports to look at, if there are any.
    pub fn mesh(&self) -> Option<Mesh> {
        mesh::support_mesh(&self.struts, &self.raft, self.raft_top())
    }
}
