//! Objects cut into layers of one height, as resin and powder-bed machines build them.
//!
//! Such a machine exposes a whole layer at once, so all objects share their layers, and an object
//! that stands on supports is raised by a whole number of them.

use super::marks::Marking;
use super::span::LayerSpan;
use super::volumes::VolumeSections;
use super::{messages, painted};
use crate::geometry::{Bounds, Region};
use crate::io::limits;
use crate::io::text::rounded;
use crate::message::{Message, Result};
use crate::scene::placed::{PlacedObject, Resolution, check_fit};
use crate::scene::{Model, Volume};
use crate::settings::{Settings, Support, SupportStyle, VolumeKind};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::{DAffine3, DVec3};

/// An object in its place. Layers are counted from the build plate.
pub struct Body<'a> {
    pub model: &'a Model,
    /// From the model's file to the bed, with the lift.
    pub transform: DAffine3,
    /// The layers between the plate and the object.
    pub lift: usize,
    pub footprint: Bounds,
    pub support: Support,
    /// Empty up to `lift`.
    pub sections: Vec<Region>,
    /// The layers that a negative volume has cut from under it. It stands lower by those.
    lowered: usize,
    support_marking: Marking,
    layer_height: f64,
}

impl Body<'_> {
    /// The outline in a layer. It is empty above the object.
    pub fn section(&self, layer: usize) -> &Region {
        static EMPTY: Region = Region::EMPTY;
        self.sections.get(layer).unwrap_or(&EMPTY)
    }

    pub fn is_supported(&self) -> bool {
        self.support.style != SupportStyle::None
    }

    /// Where support is blocked, and where it is enforced, at a height.
    pub fn marked(&self, z: f64) -> (Region, Region) {
        // The volumes were cut before the object was raised or lowered.
        let layer = ((z / self.layer_height) as usize + self.lowered).saturating_sub(self.lift);
        let marked = self.support_marking.marked(&self.support.marks, self.transform, layer, z);
        (marked.blocked, marked.enforced)
    }
}

/// The nearest whole number of layers, and at least one for any height at all.
pub fn layers_in(height: f64, settings: &Settings) -> usize {
    ((height / settings.layer_height).round() as usize).max(usize::from(height > 0.0))
}

/// Up to the top of the tallest body.
pub fn layer_count(bodies: &[Body]) -> usize {
    bodies.iter().map(|body| body.sections.len()).max().unwrap_or(0)
}

/// The first `count` layers.
pub fn spans(count: usize, height: f64) -> Vec<LayerSpan> {
    (1..=count).map(|number| LayerSpan { top: number as f64 * height, height }).collect()
}

/// How far each object is raised, in mm.
pub fn elevations(bodies: &[Body], settings: &Settings) -> Vec<f64> {
    let layers = bodies.iter().map(|body| body.lift as f64 - body.lowered as f64);
    layers.map(|layers| layers * settings.layer_height).collect()
}

/// Cuts every object. `lift` gives the layers under one, by whether it has supports.
pub fn cut<'a>(
    objects: &'a [PlacedObject],
    settings: &Settings,
    lift: impl Fn(bool) -> usize,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Body<'a>>> {
    let height = settings.layer_height;
    // These machines lay no beads, so the layer height stands for the smallest detail.
    check_fit(objects, settings, Resolution { width: height, height })?;
    let mut bodies = Vec::new();
    for object in objects {
        let name = object.model.name();
        let mut own = object.settings(settings)?;
        if own.layer_height != height {
            warnings.push(messages::one_layer_height(name, height).for_object(object.index));
            own.layer_height = height;
        }
        if object.volumes.iter().any(Volume::has_own_settings) {
            warnings.push(messages::volume_settings_unused(name).for_object(object.index));
        }
        let lift = lift(own.support.style != SupportStyle::None);
        let progress = progress.nth(object.index, objects.len());
        let body = cut_body(object, own, lift, cache, progress, warnings);
        bodies.push(body.map_err(|failure| failure.for_object(object.index))?);
    }
    Ok(bodies)
}

fn cut_body<'a>(
    object: &'a PlacedObject,
    settings: Settings,
    lift: usize,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Body<'a>> {
    let PlacedObject { model, transform, volumes, .. } = object;
    let height = settings.layer_height;
    let ceiling = settings.printer.height;
    let (low, high) = model.mesh.bounds(*transform);
    let raised = lift as f64 * height;
    if lift > 0 && high.z + raised > ceiling {
        return Err(messages::raised_too_high(model.name(), rounded(raised), ceiling));
    }
    let room = ((ceiling / height + 1e-6) as usize).saturating_sub(lift).max(1);
    let count = layers_in(high.z, &settings).clamp(1, room);
    limits::check_layers(lift + count).map_err(|failure| failure.about(model.name()))?;

    let spans = spans(count, height);
    let slicing = &settings.slicing;
    let paint = painted::for_support(volumes, *transform, &spans, &settings, cache)?;
    let volumes =
        VolumeSections::cut(volumes, *transform, &spans, slicing, cache, progress, warnings)?;
    let combined = volumes.combined(cache);
    let is_cut_into = !volumes.of_kind(VolumeKind::Negative).is_empty();
    let first = combined.iter().position(|section| !section.is_empty());
    let lowered = first.filter(|_| is_cut_into).unwrap_or(0);
    let drop = lowered as f64 * height;
    if lowered > 0 {
        warnings.push(messages::lowered(model.name(), rounded(drop)).for_object(object.index));
    }
    let mut sections = vec![Region::EMPTY; lift];
    sections.extend_from_slice(&combined[lowered..]);
    let Some(last) = sections.iter().rposition(|section| !section.is_empty()) else {
        return Err(messages::encloses_nothing(model.name()));
    };
    sections.truncate(last + 1);
    Ok(Body {
        model,
        transform: DAffine3::from_translation(DVec3::Z * (raised - drop)) * *transform,
        lift,
        footprint: Bounds { min: low.truncate(), max: high.truncate() },
        support: settings.support,
        sections,
        lowered,
        support_marking: paint.with_volumes(&volumes),
        layer_height: height,
    })
}
