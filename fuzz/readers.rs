//! Each reader, with what must hold of anything that it accepts. The fuzzer and `tests/engine/fuzzing.rs` run these.

use beadwork::build::Project;
use beadwork::settings::{self, DecodeSettings, Planner, Resolve, Settings, SleeveSettings};
use beadwork::{LayerImages, Model, Part, Progress, Result, profile};
use serde_json::{Value, json};
use std::io::{Cursor, Write};
use std::sync::LazyLock;

pub type Reader = fn(&[u8]) -> Result<()>;

/// Each has a folder of that name in `seeds`.
pub const READERS: [(&str, Reader); 14] = [
    ("mesh", mesh),
    ("step", mesh),
    ("3mf", |entries| mesh(&zipped(entries))),
    ("gcode", gcode),
    ("bgcode", |block| gcode(&bgcode(block))),
    ("settings", settings),
    ("profile", profile),
    ("klipper", profile),
    ("timing", timed_gcode),
    ("template", template),
    ("bundle", |entries| profile(&zipped(entries))),
    ("sl1", |entries| images(&zipped(entries))),
    ("images", |changes| images(&changed(&IMAGES[..], changes))),
    ("binary", |changes| {
        let file = changed(&BINARIES[..], changes);
        if beadwork::is_gcode(&file) { gcode(&file) } else { mesh(&file) }
    }),
];

fn mesh(bytes: &[u8]) -> Result<()> {
    let project = Project::read_from(&mut &bytes[..], bytes.len() as u64, "model")?;
    // No value in another slicer's project may keep it from being sliced.
    project.settings().unwrap();
    for model in project.models() {
        let mesh = model.mesh();
        assert!(mesh.vertices.iter().all(|vertex| vertex.is_finite()));
        assert!(
            mesh.triangles
                .as_flattened()
                .iter()
                .all(|&vertex| (vertex as usize) < mesh.vertices.len())
        );
    }
    Ok(())
}

fn gcode(bytes: &[u8]) -> Result<()> {
    beadwork::is_gcode(bytes);
    decoded_soundly(bytes, &DecodeSettings::default())
}

/// As each firmware would plan it.
fn timed_gcode(bytes: &[u8]) -> Result<()> {
    for planner in [Planner::Klipper, Planner::Marlin, Planner::MarlinJerk, Planner::RepRap] {
        let mut settings = DecodeSettings::default();
        settings.motion.planner = planner;
        decoded_soundly(bytes, &settings)?;
    }
    Ok(())
}

fn decoded_soundly(bytes: &[u8], settings: &DecodeSettings) -> Result<()> {
    let decoded = beadwork::decode_gcode(bytes, "print", settings, Progress::SILENT)?;
    let totals = &decoded.summary.totals;
    assert!(totals.seconds.is_finite() && totals.filament_mm.is_finite(), "{totals:?}");
    for (_, step) in decoded.toolpath.moves() {
        let sizes = [step.width, step.height, step.speed, step.seconds];
        assert!(step.to.is_finite() && sizes.iter().all(|size| size.is_finite()), "{step:?}");
    }
    Ok(())
}

fn settings(bytes: &[u8]) -> Result<()> {
    fn resolve<S: Resolve>(given: &Value) -> Result<()> {
        S::resolve(given).map(|settings| settings.validate().unwrap())
    }
    let given = settings::parse_file(bytes, "settings")?;
    resolve::<DecodeSettings>(&given)
        .or(resolve::<SleeveSettings>(&given))
        .or(resolve::<Settings>(&given))
}

fn profile(bytes: &[u8]) -> Result<()> {
    profile::is_profile(bytes);
    Settings::resolve(&profile::import(&[(bytes, "profile")], &[])?.settings).unwrap();
    Ok(())
}

/// A maker's code, as every block of a small print.
fn template(bytes: &[u8]) -> Result<()> {
    let code = String::from_utf8_lossy(bytes);
    let gcode = json!({"language": "orca", "start": code, "afterLayer": code, "end": code, "thumbnails": []});
    let given = json!({"gcode": gcode, "layerHeight": 0.4, "placement": {"scale": 50}});
    let parts = [Part { model: &wedge(), placement: None }];
    let summary = beadwork::slice(&parts, &Resolve::resolve(&given)?, Progress::SILENT)?.summary;
    assert!(summary.seconds.is_finite() && summary.filament_mm.is_finite(), "{summary:?}");
    Ok(())
}

fn images(bytes: &[u8]) -> Result<()> {
    let images = LayerImages::open(bytes, "images")?;
    let info = images.info();
    assert!(info.seconds.is_finite() && info.resin_ml.is_finite());
    assert_eq!(
        images.layer(info.layers - 1)?.len(),
        usize::from(info.columns) * usize::from(info.rows)
    );
    Ok(())
}

/// Chance would never get past a zip's checksums. Here `~` and a name on a line start an entry.
fn zipped(entries: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for entry in entries.split(|&byte| byte == b'~').skip(1) {
        let (name, contents) =
            entry.split_at(entry.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        let name = String::from_utf8_lossy(&name[..name.len().min(200)]);
        let options = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        if zip.start_file(name.trim(), options).is_ok() {
            zip.write_all(if contents == b"image\n" { &LAYER } else { contents }).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

/// One block with the right sizes and checksum.
fn bgcode(block: &[u8]) -> Vec<u8> {
    let [kind, compression, encoding, size, data @ ..] = block else { return Vec::new() };
    let mut block = vec![kind % 6, 0, compression % 4, 0];
    if compression % 4 > 0 {
        block.extend(u32::from(*size).to_le_bytes());
    }
    block.extend([&(data.len() as u32).to_le_bytes()[..], &[encoding % 3, 0], data].concat());
    [b"GCDE\x01\0\0\0\x01\0", &block[..], &crc32fast::hash(&block).to_le_bytes()].concat()
}

/// The first byte picks a file. Then each three put one byte at a place, counted from the start or from the end.
fn changed(files: &[Vec<u8>], changes: &[u8]) -> Vec<u8> {
    let mut file =
        files[changes.first().map_or(0, |&pick| usize::from(pick) % files.len())].clone();
    for &[low, high, byte] in changes.get(1..).unwrap_or_default().as_chunks().0 {
        // Between the header and the layers lie only previews.
        let (depth, length) =
            (usize::from(u16::from_le_bytes([low, high >> 1 & 3])) % file.len(), file.len());
        file[if high % 2 == 0 { depth } else { length - 1 - depth }] = byte;
    }
    file
}

fn wedge() -> Model {
    Model::read(include_bytes!("seeds/mesh/wedge.obj"), "wedge").unwrap()
}

fn sliced(given: Value) -> Vec<u8> {
    let parts = [Part { model: &wedge(), placement: None }];
    beadwork::slice(&parts, &Resolve::resolve(&given).unwrap(), Progress::SILENT).unwrap().file
}

fn exposed(format: &str) -> Vec<u8> {
    let resin = json!({"format": format, "display": {"pixelsX": 64, "pixelsY": 64}});
    sliced(
        json!({"machine": "photon-s", "printer": {"width": 32, "depth": 32}, "layerHeight": 0.5, "resin": resin}),
    )
}

static IMAGES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| ["photons", "goo", "sl1"].map(exposed));
static LAYER: LazyLock<Vec<u8>> =
    LazyLock::new(|| LayerImages::open(&IMAGES[2], "").unwrap().png(0).unwrap());
static BINARIES: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    let cli = sliced(
        json!({"machine": "generic-lpbf", "layerHeight": 0.5, "powder": {"format": "binary"}}),
    );
    [wedge().mesh().to_stl(), wedge().mesh().to_3mf(), cli]
});
