//! Fits an author's layer heights to a nozzle. A project does not choose the printer, and a layer
//! that is thicker than the nozzle is wide would keep it from being sliced.

use super::messages;
use super::placement::tidy;
use crate::message::Message;
use crate::scene::Keys;
use serde_json::Value;

/// In mm. The reader knows no printer, and fits to this.
pub const USUAL_NOZZLE: f64 = 0.4;

/// The share of the nozzle that the thickest sound layer has.
const THICKEST_SHARE: f64 = 0.75;

/// If any layer of some settings is too thick, makes the thick ones as thick as is sound. The
/// message then lacks the file's name.
pub fn fit_layers<'a>(
    settings: impl IntoIterator<Item = &'a mut Keys>,
    nozzle: f64,
) -> Option<Message> {
    let mut heights = Vec::new();
    for keys in settings {
        collect(keys, &mut heights);
    }
    let thickest = heights.iter().filter_map(|height| height.as_f64()).fold(0.0, f64::max);
    if thickest <= nozzle {
        return None;
    }
    let sound = tidy(THICKEST_SHARE * nozzle);
    for height in heights {
        if height.as_f64().is_some_and(|height| height > sound) {
            *height = sound.into();
        }
    }
    Some(messages::layers_too_thick(thickest, nozzle, sound))
}

/// Lists the layer heights of a job or an object, with those of its ranges and its profile.
fn collect<'a>(keys: &'a mut Keys, heights: &mut Vec<&'a mut Value>) {
    for (key, value) in keys {
        match (key.as_str(), value) {
            ("layerHeight" | "firstLayerHeight" | "height", value) => heights.push(value),
            ("slicing", Value::Object(group)) => collect(group, heights),
            ("ranges" | "layerProfile", Value::Array(entries)) => {
                for entry in entries.iter_mut().filter_map(Value::as_object_mut) {
                    collect(entry, heights);
                }
            }
            _ => {}
        }
    }
}
