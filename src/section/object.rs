//! A part cut into layers.

use super::{LayerSpan, LayerSpec, by_range, heights, section};
use crate::geometry::{Bounds, Join, Point, Region};
use crate::message::Message;
use crate::message::Result;
use crate::scene::{Bed, Model};
use crate::settings::{Settings, Slicing};
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::{DAffine3, Vec3Swizzles};
use std::sync::Arc;

/// An outline for each layer.
pub type Sections = Shared<Vec<Region>>;

/// A model as a step's input. Its clones share its mesh, and are equal to it.
#[derive(Clone)]
pub struct ModelKey(pub Model);

impl PartialEq for ModelKey {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0.mesh(), other.0.mesh()) && self.0.name == other.0.name
    }
}

/// `S` is what one step reads of the settings.
#[derive(Clone, PartialEq)]
pub struct SlicedObject<S = Settings> {
    pub model: ModelKey,
    pub transform: DAffine3,
    pub bounds: Bounds,
    /// The part's own. Each spec has those of its height range.
    pub settings: Arc<S>,
    pub specs: Vec<LayerSpec<Arc<S>>>,
    pub sections: Sections,
}

impl SlicedObject {
    pub fn cut(
        (model, transform): (&Model, DAffine3),
        settings: Settings,
        cache: &Cache,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<Self> {
        let (model, settings) = (ModelKey(model.clone()), Arc::new(settings));
        let (low, high) = extent(&model, transform, cache);
        let specs = heights::specs((&model, transform), high.z, &settings, cache)?;
        let spans: Vec<_> = specs.iter().map(|spec| spec.span).collect();
        let sections = kept_sections((&model.0, transform), spans, &settings.slicing, cache, progress, warnings);
        Ok(Self { model, transform, bounds: Bounds { min: low.xy(), max: high.xy() }, settings, specs, sections })
    }

    /// As `cut`, with the part centred on the origin, so that its plan is the same wherever it stands. Also returns
    /// the shift to its place.
    pub fn cut_centred(
        (model, transform): (&Model, DAffine3),
        settings: Settings,
        cache: &Cache,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<(Self, Point)> {
        let pose = DAffine3::from_mat3(transform.matrix3);
        let (low, high) = extent(&ModelKey(model.clone()), pose, cache);
        let centred = DAffine3 { translation: -low.midpoint(high).with_z(low.z), ..pose };
        let shift = Region::exact_shift((transform.translation - centred.translation).xy());
        Ok((Self::cut((model, centred), settings, cache, progress, warnings)?, shift))
    }

    /// Corrects the sections for a printer that lays them too large or too small. They stay within `bed`.
    pub fn compensated(self, bed: Bed, cache: &Cache) -> Self {
        let specs = by_range(&self.specs, |own| (own.walls.xy_compensation, own.walls.first_layer_compensation));
        if specs.iter().all(|spec| *spec.settings == (0.0, 0.0)) {
            return self;
        }
        // A sharp corner moves out by less than three times as far as its edges.
        let reach = 3.0 * specs.iter().map(|spec| spec.settings.0).fold(0.0, f64::max);
        let bed = (reach > 0.0 && !bed.holds(self.bounds.grown(reach))).then(|| bed.area(0.0));
        let sections = cache.step((self.sections, specs, bed), Progress::SILENT, |(sections, specs, bed), _| {
            Shared::new(parallel::map(sections.len(), |layer| compensated(&sections[layer], &specs[layer], bed)))
        });
        Self { sections, ..self }
    }

    pub fn shifted(&self, shift: Point, cache: &Cache) -> Self {
        let sections = cache.step((self.sections.clone(), shift), Progress::SILENT, |(sections, shift), _| {
            Shared::new(parallel::map(sections.len(), |layer| sections[layer].shifted(*shift)))
        });
        let transform = DAffine3::from_translation(shift.extend(0.0)) * self.transform;
        Self { transform, bounds: self.bounds.shifted(shift), sections, ..self.clone() }
    }

    /// The solid with only what `read` takes from its settings.
    pub fn reading<T>(&self, read: fn(&Settings) -> T) -> SlicedObject<T> {
        SlicedObject {
            model: self.model.clone(),
            transform: self.transform,
            bounds: self.bounds,
            settings: Arc::new(read(&self.settings)),
            specs: by_range(&self.specs, read),
            sections: self.sections.clone(),
        }
    }
}

impl<S> SlicedObject<S> {
    /// The layer that holds this height, or the number of layers if it is above them.
    pub fn layer_at(&self, z: f64) -> usize {
        self.specs.partition_point(|spec| spec.span.top < z)
    }

    pub fn section_at(&self, z: f64) -> Option<&Region> {
        self.sections.get(self.layer_at(z))
    }
}

/// As `section`, by way of the cache.
pub fn kept_sections(
    (model, transform): (&Model, DAffine3),
    spans: Vec<LayerSpan>,
    slicing: &Slicing,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Sections {
    let input = (ModelKey(model.clone()), transform, spans, slicing.clone());
    let (sections, found) = cache.step(input, progress, |(model, transform, spans, slicing), progress| {
        let mut found = Vec::new();
        (Shared::new(section(&model.0, *transform, spans, slicing, progress, &mut found)), found)
    });
    warnings.extend(found);
    sections
}

fn extent(model: &ModelKey, transform: DAffine3, cache: &Cache) -> (glam::DVec3, glam::DVec3) {
    cache.step((model.clone(), transform), Progress::SILENT, |(model, transform), _| model.0.mesh.bounds(*transform))
}

fn compensated(section: &Region, spec: &LayerSpec<Arc<(f64, f64)>>, bed: &Option<Region>) -> Region {
    let (everywhere, first_layer) = *spec.settings;
    let mut section = section.offset(everywhere, Join::Sharp);
    if let Some(bed) = bed {
        section = section.intersection(bed);
    }
    // Only the bed spreads a bead, so a part on a raft needs none of this.
    if spec.number == 0 && first_layer > 0.0 { shrunk(&section, first_layer, spec.bead().width) } else { section }
}

/// Features that would become thinner than two beads keep their size.
fn shrunk(section: &Region, distance: f64, width: f64) -> Region {
    let thin = section.difference(&section.opened(2.0 * (distance + width))).opened(width / 4.0);
    let kept = thin.offset(2.0 * distance, Join::Sharp).intersection(section);
    section.offset(-distance, Join::Sharp).union(&kept)
}
