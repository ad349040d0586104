//! Parts laid out and cut into layers of one height, as resin and powder-bed machines build them.

use super::LayerSpan;
use crate::geometry::{Bounds, Region};
use crate::io::limits;
use crate::io::text::rounded;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::{Model, Part};
use crate::settings::{Settings, Support, SupportStyle};
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use glam::DAffine3;

/// A part in its place. Layers are counted from the plate.
pub struct Body<'a> {
    pub model: &'a Model,
    /// From the model's file to the bed, with the lift.
    pub transform: DAffine3,
    /// The layers between the plate and the part.
    pub lift: usize,
    pub footprint: Bounds,
    pub support: Support,
    /// Empty up to `lift`.
    pub sections: Vec<Region>,
}

impl Body<'_> {
    pub fn section(&self, layer: usize) -> &Region {
        static EMPTY: Region = Region::EMPTY;
        self.sections.get(layer).unwrap_or(&EMPTY)
    }

    pub fn is_supported(&self) -> bool {
        self.support.style != SupportStyle::None
    }

    /// Where support is blocked and where it is enforced at a height.
    pub fn marked(&self, z: f64) -> (Region, Region) {
        super::marked(&self.support.marks, self.transform, z)
    }
}

/// The nearest whole number of layers, and at least one for any height at all.
pub fn layers_in(height: f64, settings: &Settings) -> usize {
    ((height / settings.layer_height).round() as usize).max(usize::from(height > 0.0))
}

pub fn layer_count(bodies: &[Body]) -> usize {
    bodies.iter().map(|body| body.sections.len()).max().unwrap_or(0)
}

/// The first `count` layers.
pub fn spans(count: usize, height: f64) -> Vec<LayerSpan> {
    (1..=count).map(|number| LayerSpan { top: number as f64 * height, height }).collect()
}

/// `lift` gives the layers under a part, by whether it has supports.
pub fn cut<'a>(
    parts: &[Part<'a>],
    settings: &Settings,
    lift: impl Fn(bool) -> usize,
    cache: &Cache,
    progress: Progress,
    warnings: &mut Vec<Message>,
) -> Result<Vec<Body<'a>>> {
    let (transforms, height) = (crate::scene::layout::layout(parts, settings), settings.layer_height);
    // What is too small to print is judged by the first bead, for which a layer stands here.
    crate::scene::layout::check_fit(
        parts,
        &transforms,
        &Settings { first_layer_height: height, line_width: height, ..settings.clone() },
    )?;
    let mut bodies = Vec::new();
    for (index, (&Part { model, .. }, &transform)) in parts.iter().zip(&transforms).enumerate() {
        let (own, name) = (settings.of_part(index)?, &model.name);
        if own.layer_height != height {
            warnings.push(Message::unnamed(format!(
                "{name} is built in layers of {height} mm like the rest: this machine has no choice."
            )));
        }
        let lift = lift(own.support.style != SupportStyle::None);
        let (low, high) = model.mesh.bounds(transform);
        let (footprint, top, raised) =
            (Bounds { min: low.truncate(), max: high.truncate() }, high.z, lift as f64 * height);
        if lift > 0 && top + raised > settings.printer.height {
            fail!(
                DoesNotFit,
                "{name} is raised by {} mm, which takes it above the build height of {} mm. Lower the elevation, or \
                 scale it down.",
                rounded(raised),
                settings.printer.height
            );
        }
        let room = ((settings.printer.height / height + 1e-6) as usize).saturating_sub(lift).max(1);
        let count = layers_in(top, settings).clamp(1, room);
        limits::check_layers(lift + count).map_err(|error| error.about(name))?;
        let spans = spans(count, height);
        let mut sections = vec![Region::EMPTY; lift];
        let progress = progress.nth(index, parts.len());
        sections.extend_from_slice(&super::kept_sections(
            (model, transform),
            spans,
            &own.slicing,
            cache,
            progress,
            warnings,
        ));
        let Some(last) = sections.iter().rposition(|section| !section.is_empty()) else {
            fail!(NothingToPrint, "{name} encloses nothing. If it is only a surface, give it a thickness.");
        };
        sections.truncate(last + 1);
        let transform = DAffine3::from_translation(glam::DVec3::Z * raised) * transform;
        bodies.push(Body { model, transform, lift, footprint, support: own.support.clone(), sections });
    }
    Ok(bodies)
}

/// How far each part is raised, in mm.
pub fn elevations(bodies: &[Body], settings: &Settings) -> Vec<f64> {
    bodies.iter().map(|body| body.lift as f64 * settings.layer_height).collect()
}
