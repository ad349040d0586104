//! From a draft to an `Object` that stands nowhere yet: its keys, and those of its volumes and
//! height ranges, become our settings, and its filament goes down to its solids.

use super::author::Author;
use super::dialect::Dialect;
use super::draft::Draft;
use super::heights::ProfilePoint;
use super::losses::Losses;
use super::messages;
use super::model_config::value_of;
use super::placement::tidy;
use super::settings::{Context, Level};
use crate::formats::mesh::model_file::Pair;
use crate::io::limits::RANGES;
use crate::scene::{Keys, Object, VolumeKind, merge_keys};
use serde_json::{Value, json};

/// The greatest height of a range or a profile, in mm.
const HIGHEST: f64 = 2000.0;
/// The range of `layerHeight`, in mm.
const THINNEST: f64 = 0.01;
const THICKEST: f64 = 5.0;

/// An object with none of the draft's settings.
pub fn bare(draft: &Draft) -> Object {
    let volumes = draft.volumes.iter().map(|own| own.volume.clone()).collect();
    Object { name: draft.name.clone(), volumes, placement: None, settings: Keys::new() }
}

/// `job` has the settings that the author's profile gave.
pub fn with_settings(draft: &Draft, author: &Author, job: &Keys, losses: &mut Losses) -> Object {
    let mut object = bare(draft);
    let of_job = Context::new(author, &[]);
    object.settings = of_job.overrides(&draft.keys, Level::Object, &draft.name, losses);

    let context = Context::new(author, &draft.keys);
    let own_filament = filament_in(&draft.keys);
    for (volume, own) in object.volumes.iter_mut().zip(&draft.volumes) {
        volume.filament = match volume.kind {
            VolumeKind::Solid => filament_in(&own.keys).or(own_filament),
            VolumeKind::Modifier => filament_in(&own.keys),
            _ => continue,
        };
        volume.settings = context.overrides(&own.keys, Level::Volume, volume.model.name(), losses);
    }
    // The first filament goes without saying, and a mesh with nothing to say stays a plain one.
    if let [only] = &mut object.volumes[..] {
        only.filament.take_if(|filament| *filament == 0);
    }

    let ranges = ranges(draft, &context, losses);
    if !ranges.is_empty() {
        object.settings.insert("ranges".to_owned(), ranges.into());
    }
    if !draft.heights.profile.is_empty() {
        let profile: Vec<Value> = draft.heights.profile.iter().map(within_range).collect();
        add(&mut object, json!({"slicing": {"layerProfile": profile}}));
    }
    if author.dialect == Dialect::Cura {
        turn_on_enforcers(&mut object, job);
    }
    object
}

/// Lays a tree of settings over the object's.
pub fn add(object: &mut Object, tree: Value) {
    if let Value::Object(keys) = tree {
        merge_keys(&mut object.settings, &keys);
    }
}

/// Counted from 0. Cura counts so too, and the others from 1, with 0 for none.
fn filament_in(keys: &[Pair]) -> Option<u8> {
    let number = |key| value_of(keys, key)?.parse::<u8>().ok();
    let from_one = number("extruder").or_else(|| number("extruder_nr")?.checked_add(1));
    from_one?.checked_sub(1)
}

fn ranges(draft: &Draft, context: &Context, losses: &mut Losses) -> Vec<Value> {
    if draft.heights.ranges.len() > RANGES {
        losses.not_honoured.add(messages::too_many_ranges(RANGES), &draft.name);
    }
    let mut ranges = Vec::new();
    for range in draft.heights.ranges.iter().take(RANGES) {
        let mut keys = range.keys.clone();
        // The author's slicer goes by the profile, and we would go by the range.
        if !draft.heights.profile.is_empty() {
            keys.retain(|(key, _)| key != "layer_height");
        }
        if let Some(filament) = filament_in(&keys) {
            let number = (u32::from(filament) + 1).to_string();
            losses.not_honoured.add(messages::setting("extruder", &number), &draft.name);
        }
        let mut settings = context.overrides(&keys, Level::Range, &draft.name, losses);
        let from = tidy(range.from.clamp(0.0, HIGHEST));
        let to = tidy(range.to.clamp(0.0, HIGHEST));
        if from < to && !settings.is_empty() {
            settings.extend([("from".to_owned(), json!(from)), ("to".to_owned(), json!(to))]);
            ranges.push(settings.into());
        }
    }
    ranges
}

fn within_range(point: &ProfilePoint) -> Value {
    let height = point.layer_height.clamp(THINNEST, THICKEST);
    json!({"z": tidy(point.z.clamp(0.0, HIGHEST)), "height": tidy(height)})
}

/// Cura prints a support mesh even when it makes no supports of its own.
fn turn_on_enforcers(object: &mut Object, job: &Keys) {
    let style_in = |keys: &Keys| keys.get("support")?.get("style").cloned();
    let is_off = style_in(&object.settings).or(style_in(job)).is_none_or(|style| style == "none");
    if is_off && object.volumes_of(VolumeKind::SupportEnforcer).next().is_some() {
        add(object, json!({"support": {"style": "block", "automatic": false}}));
    }
}
