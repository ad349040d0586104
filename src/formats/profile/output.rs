//! The keys of the file that a printer takes: its container, and its thumbnails.

use super::config::number;
use super::importer::Importer;
use super::messages;
use crate::io::text;
use serde_json::{Value, json};

/// The starts of Orca's names for the printers whose firmware reads binary G-code.
const BINARY_PRUSAS: [&str; 6] =
    ["Prusa CORE One", "Prusa MK4", "Prusa MK3.5", "Prusa MK3.9", "Prusa MINI IS", "Prusa XL"];

/// The printer's and the print's keys must have been imported.
pub fn import(importer: &mut Importer) {
    thumbnails(importer);
    container(importer);
}

fn container(importer: &mut Importer) {
    const KEY: &str = "binary_gcode";
    let name = importer.entry("printer_model").map(|entry| text::one_line(&entry.value));
    let model = name.map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "));
    let is_bambu = model.as_ref().is_some_and(|model| model.starts_with("Bambu Lab"));
    let takes_binary = importer.is_from_orca()
        && model
            .as_ref()
            .is_some_and(|model| BINARY_PRUSAS.iter().any(|&name| model.starts_with(name)));
    importer.set("gcode.printerModel", "printer_model", model);
    // Orca cannot write it, so its presets do not say which of Prusa's printers take it.
    let is_binary = importer.flag(KEY).or(takes_binary.then_some(true));
    if is_bambu {
        importer.set("gcode.container", "printer_model", Some("gcode.3mf"));
        // Its pictures are in the container, and it reads none from the G-code.
        importer.set("gcode.thumbnails", "thumbnails", Some(json!([])));
        // It has labels of its own in place of M486.
        importer.set("gcode.labels", "printer_model", Some(false));
    } else {
        let container = is_binary.map(|is_binary| if is_binary { "bgcode" } else { "gcode" });
        importer.set("gcode.container", KEY, container);
    }
}

/// From a list such as `16x16/QOI, 220x124`.
fn thumbnails(importer: &mut Importer) {
    const KEY: &str = "thumbnails";
    let usual_format = importer.word("thumbnails_format").unwrap_or_else(|| "png".to_owned());
    let Some(entry) = importer.config().get(KEY) else { return };
    let items = entry.items().filter(|item| !item.is_empty()).map(str::to_lowercase);
    let pictures: Vec<Option<Value>> = items.map(|item| thumbnail(&item, &usual_format)).collect();
    importer.word(KEY);
    if pictures.contains(&None) {
        importer.reject(KEY, messages::unknown_thumbnail_format());
    }
    importer.set("gcode.thumbnails", KEY, Some(pictures.into_iter().flatten().collect::<Vec<_>>()));
}

/// `None` if it cannot be made.
fn thumbnail(item: &str, usual_format: &str) -> Option<Value> {
    // Elegoo adds a third part, the colour of its display, which COLPIC pictures have anyway.
    let mut parts = item.split('/').map(str::trim);
    let (width, height) = parts.next()?.split_once('x')?;
    let format = parts.next().unwrap_or(usual_format);
    let width = number(width)? as u32;
    let height = number(height)? as u32;
    let is_written = ["png", "qoi", "jpg", "colpic"].contains(&format);
    is_written.then(|| json!({ "width": width, "height": height, "format": format }))
}
