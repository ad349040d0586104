//! An object cut into its own layers, for the machines that lay beads.
//!
//! An object is cut and planned centred on the origin, and shifted to its place afterwards. Moving
//! it on the bed then redoes none of its paths.

use super::layer_spec::{FullLayerSpec, LayerSpec, by_range};
use super::marks::{Marked, Marking};
use super::painted::PaintedOutline;
use super::volumes::{Sections, VolumeSections};
use super::{heights, messages, painted};
use crate::geometry::{Bounds, Join, Point, Region};
use crate::message::{Message, Result};
use crate::scene::placed::PlacedObject;
use crate::scene::{Bed, ModelKey, VolumeKind};
use crate::settings::{Process, Settings, SupportStyle};
use crate::toolpath::Role;
use crate::work::cache::{Cache, Shared};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3, Vec3Swizzles};
use std::sync::Arc;

/// An object that reaches less far under the bed, in mm, does so only by rounding.
const SUNK: f64 = 1e-6;

/// An object with its layers. `S` is what one step reads of the settings.
#[derive(Clone, PartialEq)]
pub struct SlicedObject<S = Settings> {
    /// Its solids, as one mesh.
    pub model: ModelKey,
    /// Whether negative volumes give it surfaces that `model` lacks.
    pub is_cut_into: bool,
    pub transform: DAffine3,
    pub bounds: Bounds,
    /// The object's own. Each layer has those of its height range.
    pub settings: Arc<S>,
    pub specs: Vec<LayerSpec<Arc<S>>>,
    /// The outline of each layer, whatever regions it is made of.
    pub sections: Sections,
    pub support_marking: Marking,
    /// It stays round the origin, where the walls are planned.
    pub seam_paint: Option<Shared<Vec<PaintedOutline>>>,
}

impl SlicedObject {
    /// Cuts an object after `transform`, which need not be the one of its place on the bed. Also
    /// returns the sections of its volumes, from which its regions are made.
    pub fn cut(
        object: &PlacedObject,
        transform: DAffine3,
        settings: Settings,
        cache: &Cache,
        progress: Progress,
        warnings: &mut Vec<Message>,
    ) -> Result<(Self, VolumeSections)> {
        let model = ModelKey(object.model.clone());
        let settings = Arc::new(settings);
        let (low, high) = extent(&model, transform, cache);
        let spans = heights::spans(&model, object.volumes, transform, high.z, &settings, cache)?;
        let specs = heights::specs(&spans, &settings)?;
        let slicing = &settings.slicing;
        let volumes = VolumeSections::cut(
            object.volumes,
            transform,
            &spans,
            slicing,
            cache,
            progress,
            warnings,
        )?;
        let could_be_supported = settings.printer.process == Process::Filament
            && settings.support.style == SupportStyle::None;
        if could_be_supported && painted::has_enforcers(object.volumes)? {
            warnings.push(messages::enforcers_unused(model.name()).for_object(object.index));
        }
        let paint = painted::for_support(object.volumes, transform, &spans, &settings, cache)?;
        let seam_paint = painted::for_seams(object.volumes, transform, &spans, &settings, cache)?;
        let sliced = Self {
            model,
            is_cut_into: !volumes.of_kind(VolumeKind::Negative).is_empty(),
            transform,
            bounds: Bounds { min: low.xy(), max: high.xy() },
            settings,
            specs,
            sections: volumes.combined(cache),
            support_marking: paint.with_volumes(&volumes),
            seam_paint,
        };
        Ok((sliced, volumes))
    }

    /// The transform that stands an object centred on the origin, and the shift from there to its
    /// place.
    pub fn centring(object: &PlacedObject, cache: &Cache) -> (DAffine3, Point) {
        let pose = DAffine3::from_mat3(object.transform.matrix3);
        let (low, high) = extent(&ModelKey(object.model.clone()), pose, cache);
        // A sunk object stays sunk: its layers start above its lowest point.
        let is_sunk = low.z + object.transform.translation.z < -SUNK;
        let base = if is_sunk { -object.transform.translation.z } else { low.z };
        let centred = DAffine3 { translation: -low.midpoint(high).with_z(base), ..pose };
        let shift = Region::exact_shift((object.transform.translation - centred.translation).xy());
        (centred, shift)
    }

    /// Corrects sections of this object for a printer that lays them too large or too small. They
    /// stay within `bed`.
    pub fn compensated(&self, sections: &Sections, bed: &Bed, cache: &Cache) -> Sections {
        let specs = by_range(&self.specs, |settings| Compensation {
            everywhere: settings.walls.xy_compensation,
            first_layer: settings.walls.first_layer_compensation,
        });
        if specs.iter().all(|spec| *spec.settings == Compensation::default()) {
            return sections.clone();
        }
        // A sharp corner moves out by less than three times as far as its edges.
        let reach = 3.0 * specs.iter().map(|spec| spec.settings.everywhere).fold(0.0, f64::max);
        let may_leave_bed = reach > 0.0 && !bed.holds(self.bounds.grown(reach));
        let input = (sections.clone(), specs, may_leave_bed.then(|| bed.area(0.0)));
        cache.step(input, Progress::SILENT, |(sections, specs, bed), _| {
            let of_layer = |layer: usize| compensate(&sections[layer], &specs[layer], bed.as_ref());
            Shared::new(parallel::map(sections.len(), of_layer))
        })
    }

    /// The areas of the seam marks in each layer, if there are any. `specs` are those of one of the
    /// object's regions.
    pub fn seam_marks(
        &self,
        specs: &[FullLayerSpec],
        cache: &Cache,
    ) -> Option<Shared<Vec<Marked>>> {
        let specs = by_range(specs, |settings| settings.walls.seam_marks.clone());
        if specs.iter().all(|spec| spec.settings.is_empty()) {
            return None;
        }
        Some(cache.step((self.transform, specs), Progress::SILENT, |(transform, specs), _| {
            Shared::new(parallel::map(specs.len(), |layer| {
                let spec = &specs[layer];
                Marked::default().with_marks(&spec.settings, *transform, spec.span.middle())
            }))
        }))
    }

    /// The same object, moved over the bed.
    pub fn shifted(&self, shift: Point, cache: &Cache) -> Self {
        let shift_all = |volumes: &[Sections]| {
            volumes.iter().map(|sections| shifted(sections, shift, cache)).collect()
        };
        Self {
            transform: DAffine3::from_translation(shift.extend(0.0)) * self.transform,
            bounds: self.bounds.shifted(shift),
            sections: shifted(&self.sections, shift, cache),
            support_marking: Marking {
                blockers: shift_all(&self.support_marking.blockers),
                enforcers: shift_all(&self.support_marking.enforcers),
            },
            ..self.clone()
        }
    }

    /// The object with only what `read` takes from its settings.
    pub fn narrowed<T>(&self, read: fn(&Settings) -> T) -> SlicedObject<T> {
        SlicedObject {
            model: self.model.clone(),
            is_cut_into: self.is_cut_into,
            transform: self.transform,
            bounds: self.bounds,
            settings: Arc::new(read(&self.settings)),
            specs: by_range(&self.specs, read),
            sections: self.sections.clone(),
            support_marking: self.support_marking.clone(),
            seam_paint: None,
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

/// The least and the greatest coordinates of a model after a transform.
fn extent(model: &ModelKey, transform: DAffine3, cache: &Cache) -> (DVec3, DVec3) {
    let input = (model.clone(), transform);
    cache.step(input, Progress::SILENT, |(model, transform), _| model.mesh.bounds(*transform))
}

fn shifted(sections: &Sections, shift: Point, cache: &Cache) -> Sections {
    cache.step((sections.clone(), shift), Progress::SILENT, |(sections, shift), _| {
        Shared::new(parallel::map(sections.len(), |layer| sections[layer].shifted(*shift)))
    })
}

/// In mm.
#[derive(Default, PartialEq)]
struct Compensation {
    /// Added all round.
    everywhere: f64,
    /// Taken off the first layer, against an elephant's foot.
    first_layer: f64,
}

fn compensate(
    section: &Region,
    spec: &LayerSpec<Arc<Compensation>>,
    bed: Option<&Region>,
) -> Region {
    let mut section = section.offset(spec.settings.everywhere, Join::Sharp);
    if let Some(bed) = bed {
        section = section.intersection(bed);
    }
    // Only the bed spreads a bead, so an object on a raft needs none of this.
    if spec.number == 0 && spec.settings.first_layer > 0.0 {
        section = shrunk(&section, spec.settings.first_layer, spec.bead(Role::OuterWall).width);
    }
    section
}

/// Features that would become thinner than two beads keep their size.
fn shrunk(section: &Region, distance: f64, width: f64) -> Region {
    let thin = section.difference(&section.opened(2.0 * (distance + width))).opened(width / 4.0);
    let kept = thin.offset(2.0 * distance, Join::Sharp).intersection(section);
    section.offset(-distance, Join::Sharp).union(&kept)
}
