//! The `.gcode.3mf` that Bambu's printers take: G-code and facts about it go in, a zip comes out.
//!
//! It is a 3MF package with an empty model. Beside that lie the G-code of one plate, its checksum,
//! its pictures, and three descriptions from which the printer shows the job and finds its spool.

use crate::geometry::Bounds;
use crate::io::archive;
use quick_xml::escape::escape;
use serde_json::json;

/// The sides of the two square pictures, in pixels.
pub const PICTURE_SIDES: [u32; 2] = [512, 128];

const GCODE: &str = "Metadata/plate_1.gcode";
const LARGE_PICTURE: &str = "Metadata/plate_1.png";
const SMALL_PICTURE: &str = "Metadata/plate_1_small.png";
const LAYOUT: &str = "Metadata/plate_1.json";
const MODEL: &str = "3D/3dmodel.model";

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
const PACKAGE_SCHEMAS: &str = "http://schemas.openxmlformats.org/package/2006";
const MODEL_SCHEMAS: &str = "http://schemas.microsoft.com/3dmanufacturing";
const BAMBU_SCHEMAS: &str = "http://schemas.bambulab.com/package/2021";
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The format has no way to leave the filament's colour open. This is that of the pictures.
const COLOUR: &str = "#FF8C32";
/// Deflate's. The page packs after every change of a setting, and higher levels gain little.
const LEVEL: i64 = 3;

/// The code by which each printer knows a file for its own model.
const MODEL_CODES: [(&str, &str); 14] = [
    ("Bambu Lab A1", "N2S"),
    ("Bambu Lab A1 mini", "N1"),
    ("Bambu Lab A2L", "N9"),
    ("Bambu Lab H2C", "O1C2"),
    ("Bambu Lab H2D", "O1D"),
    ("Bambu Lab H2D Pro", "O1E"),
    ("Bambu Lab H2S", "O1S"),
    ("Bambu Lab P1P", "C11"),
    ("Bambu Lab P1S", "C12"),
    ("Bambu Lab P2S", "N7"),
    ("Bambu Lab X1", "BL-P002"),
    ("Bambu Lab X1 Carbon", "BL-P001"),
    ("Bambu Lab X1E", "C13"),
    ("Bambu Lab X2D", "N6"),
];
/// The code of each material's generic spool.
const SPOOL_CODES: [(&str, &str); 10] = [
    ("PLA", "GFL99"),
    ("PETG", "GFG99"),
    ("ABS", "GFB99"),
    ("TPU", "GFU99"),
    ("ASA", "GFB98"),
    ("PA", "GFN99"),
    ("PC", "GFC99"),
    ("PLA-CF", "GFL98"),
    ("PETG-CF", "GFG98"),
    ("PVA", "GFS99"),
];

/// One sliced plate, in one filament.
pub struct SlicedPlate<'a> {
    pub gcode: &'a [u8],
    /// PNGs, of the `PICTURE_SIDES`.
    pub pictures: [&'a [u8]; 2],
    /// The maker's name for the printer, on one line.
    pub printer_model: &'a str,
    /// The kind of build plate, such as `textured_plate`.
    pub bed_type: &'a str,
    pub is_by_object: bool,
    pub layers: usize,
    pub nozzle: f64,
    pub layer_height: f64,
    pub material: &'a str,
    pub seconds: f64,
    pub first_layer_seconds: f64,
    pub filament_mm: f64,
    pub filament_grams: f64,
    pub has_support: bool,
    /// Round the beads of all layers.
    pub bounds: Bounds,
    pub objects: Vec<PlateObject>,
}

/// A part on the plate.
pub struct PlateObject {
    /// On one line.
    pub name: String,
    pub bounds: Bounds,
}

/// The zip.
pub fn write(plate: &SlicedPlate) -> Vec<u8> {
    let [large_picture, small_picture] = plate.pictures;
    let package_links = relationships(&[
        (MODEL, format!("{MODEL_SCHEMAS}/2013/01/3dmodel")),
        (LARGE_PICTURE, format!("{PACKAGE_SCHEMAS}/relationships/metadata/thumbnail")),
        (LARGE_PICTURE, format!("{BAMBU_SCHEMAS}/cover-thumbnail-middle")),
        (SMALL_PICTURE, format!("{BAMBU_SCHEMAS}/cover-thumbnail-small")),
    ]);
    let plate_links = relationships(&[(GCODE, format!("{BAMBU_SCHEMAS}/gcode"))]);
    let descriptions = [
        ("[Content_Types].xml", content_types()),
        ("_rels/.rels", package_links),
        (MODEL, empty_model()),
        (LAYOUT, layout(plate)),
        ("Metadata/model_settings.config", model_settings()),
        ("Metadata/_rels/model_settings.config.rels", plate_links),
        ("Metadata/slice_info.config", slice_info(plate)),
        ("Metadata/plate_1.gcode.md5", format!("{:X}", md5::compute(plate.gcode))),
    ];
    let descriptions = descriptions.iter().map(|(path, text)| (*path, text.as_bytes()));
    let files =
        [(LARGE_PICTURE, large_picture), (SMALL_PICTURE, small_picture), (GCODE, plate.gcode)];
    // The maker's own slicer does not compress the pictures again.
    archive::pack_some(descriptions.chain(files), |path| (!path.ends_with(".png")).then_some(LEVEL))
}

fn content_types() -> String {
    let types = [
        ("rels", "application/vnd.openxmlformats-package.relationships+xml"),
        ("model", "application/vnd.ms-package.3dmanufacturing-3dmodel+xml"),
        ("png", "image/png"),
        ("gcode", "text/x.gcode"),
        ("json", "application/json"),
        ("config", "application/xml"),
        ("md5", "text/plain"),
    ];
    let mut xml = format!("{XML}\n<Types xmlns=\"{PACKAGE_SCHEMAS}/content-types\">\n");
    for (extension, kind) in types {
        xml += &element(1, "Default", &[("Extension", extension), ("ContentType", kind)]);
    }
    xml + "</Types>\n"
}

/// Each link is an entry's path and its type.
fn relationships(links: &[(&str, String)]) -> String {
    let mut xml = format!("{XML}\n<Relationships xmlns=\"{PACKAGE_SCHEMAS}/relationships\">\n");
    for (index, (path, kind)) in links.iter().enumerate() {
        let target = format!("/{path}");
        let id = format!("rel-{}", index + 1);
        xml += &element(1, "Relationship", &[("Target", &target), ("Id", &id), ("Type", kind)]);
    }
    xml + "</Relationships>\n"
}

fn empty_model() -> String {
    format!(
        "{XML}\n<model unit=\"millimeter\" xmlns=\"{MODEL_SCHEMAS}/core/2015/02\">\n  \
         <metadata name=\"Application\">Beadwork {VERSION}</metadata>\n  \
         <resources/>\n  <build/>\n</model>\n"
    )
}

/// Where the parts lie on the bed.
fn layout(plate: &SlicedPlate) -> String {
    let corners = |Bounds { min, max }: Bounds| [min.x, min.y, max.x, max.y];
    let objects = plate.objects.iter().zip(1..).map(|(object, id)| {
        json!({
            "area": object.bounds.size().element_product(),
            "bbox": corners(object.bounds),
            "id": id,
            "layer_height": plate.layer_height,
            "name": object.name,
        })
    });
    let layout = json!({
        "bbox_all": corners(plate.bounds),
        "bbox_objects": objects.collect::<Vec<_>>(),
        "bed_type": plate.bed_type,
        "filament_colors": [COLOUR],
        "filament_ids": [0],
        "first_extruder": 0,
        "first_layer_time": plate.first_layer_seconds,
        "is_seq_print": plate.is_by_object,
        "nozzle_diameter": plate.nozzle,
        "version": 2,
    });
    layout.to_string()
}

/// Which entries belong to the plate.
fn model_settings() -> String {
    let files = metadata(&[
        ("plater_id", "1"),
        ("plater_name", ""),
        ("locked", "false"),
        ("filament_maps", "1"),
        ("gcode_file", GCODE),
        ("thumbnail_file", LARGE_PICTURE),
        ("pattern_bbox_file", LAYOUT),
    ]);
    format!("{XML}\n<config>\n  <plate>\n{files}  </plate>\n</config>\n")
}

/// What the plate needs of the printer, and what it takes.
fn slice_info(plate: &SlicedPlate) -> String {
    let mut xml = format!("{XML}\n<config>\n  <header>\n");
    for (key, value) in [("X-BBL-Client-Type", "slicer"), ("X-BBL-Client-Version", VERSION)] {
        xml += &element(2, "header_item", &[("key", key), ("value", value)]);
    }
    xml += "  </header>\n  <plate>\n";
    // Other makers' printers go by their names, with hyphens for spaces.
    let hyphenated = plate.printer_model.replace(' ', "-");
    let grams = format!("{:.2}", plate.filament_grams);
    xml += &metadata(&[
        ("index", "1"),
        ("extruder_type", "0"),
        ("nozzle_volume_type", "0"),
        ("printer_model_id", code_of(plate.printer_model, &MODEL_CODES).unwrap_or(&hyphenated)),
        ("nozzle_diameters", &plate.nozzle.to_string()),
        ("timelapse_type", "0"),
        ("prediction", &format!("{:.0}", plate.seconds)),
        ("weight", &grams),
        ("first_layer_time", &format!("{:.1}", plate.first_layer_seconds)),
        ("outside", "false"),
        ("support_used", &plate.has_support.to_string()),
        // Skipping a part needs Bambu's own labels in the G-code.
        ("label_object_enabled", "false"),
        ("filament_maps", "1"),
    ]);
    for (object, id) in plate.objects.iter().zip(1u32..) {
        let id = id.to_string();
        let attributes = [("identify_id", &id[..]), ("name", &object.name), ("skipped", "false")];
        xml += &element(2, "object", &attributes);
    }
    let filament = [
        ("id", "1"),
        ("tray_info_idx", code_of(plate.material, &SPOOL_CODES).unwrap_or("")),
        ("type", plate.material),
        ("color", COLOUR),
        ("used_m", &format!("{:.2}", plate.filament_mm / 1000.0)),
        ("used_g", &grams),
        ("used_for_object", "true"),
        ("used_for_support", &plate.has_support.to_string()),
        ("group_id", "0"),
        ("nozzle_diameter", &format!("{:.2}", plate.nozzle)),
        ("volume_type", "Standard"),
    ];
    xml += &element(2, "filament", &filament);
    let layers = format!("0 {}", plate.layers.saturating_sub(1));
    xml += "    <layer_filament_lists>\n";
    xml += &element(3, "layer_filament_list", &[("filament_list", "0"), ("layer_ranges", &layers)]);
    xml + "    </layer_filament_lists>\n  </plate>\n</config>\n"
}

fn code_of(name: &str, codes: &[(&str, &'static str)]) -> Option<&'static str> {
    codes.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, code)| code)
}

/// A plate's keys and their values.
fn metadata(pairs: &[(&str, &str)]) -> String {
    let line = |&(key, value)| element(2, "metadata", &[("key", key), ("value", value)]);
    pairs.iter().map(line).collect()
}

/// An empty element on a line of its own, `depth` levels in.
fn element(depth: usize, name: &str, attributes: &[(&str, &str)]) -> String {
    let mut xml = format!("{}<{name}", "  ".repeat(depth));
    for (key, value) in attributes {
        xml += &format!(" {key}=\"{}\"", escape(*value));
    }
    xml + "/>\n"
}
