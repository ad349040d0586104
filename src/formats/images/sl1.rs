//! Prusa's `.sl1` and `.sl1s`: a zip of two settings files, a grey PNG for each layer, and
//! thumbnails. The machine reads the job's settings; the slicer's tell other programs the display.

use super::exposures::{Exposures, Frame, PixelRun};
use super::info::{ImagesInfo, LayerLocation, checked_frame};
use super::messages;
use crate::io::archive::{self, Archive};
use crate::io::text;
use crate::message::Result;
use crate::settings::ResinFormat;
use std::collections::BTreeMap;
use std::io::{Cursor, Read};

const JOB_SETTINGS: &str = "config.ini";
const SLICER_SETTINGS: &str = "prusaslicer.ini";
/// The width and height of each.
const THUMBNAILS: [[usize; 2]; 2] = [[400, 400], [800, 480]];

pub fn is_sl1(bytes: &[u8]) -> bool {
    let has_job = |archive: Archive| {
        archive.names().iter().any(|name| name.eq_ignore_ascii_case(JOB_SETTINGS))
    };
    archive::is_zip(bytes) && Archive::open(bytes).is_ok_and(has_job)
}

/// A PNG file, packed for speed and not for size.
pub fn to_png(width: usize, height: usize, colour: png::ColorType, pixels: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(colour);
    // The fast coder packs only runs of zeros, which is what is left where a row is like the one
    // above.
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    let written = encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(pixels).and_then(|()| writer.finish()));
    written.expect("the pixels fill the frame, and writing to memory cannot fail");
    file
}

/// A layer as a grey PNG.
pub fn encode(frame: Frame, runs: &[PixelRun]) -> Vec<u8> {
    let mut pixels = Vec::with_capacity(frame.pixels());
    for &(grey, count) in runs {
        pixels.resize(pixels.len() + count as usize, grey);
    }
    let mut file =
        to_png(frame.columns.into(), frame.rows.into(), png::ColorType::Grayscale, &pixels);
    file.shrink_to_fit();
    file
}

/// A byte for each pixel, or `None` if the PNG is damaged or of another size. Of an image in
/// colour, the first channel counts.
pub fn decode(bytes: &[u8], is_deflated: bool, frame: Frame) -> Option<Vec<u8>> {
    let mut inflated = Vec::new();
    if is_deflated {
        // No PNG is larger than its pixels at their widest, give or take its headers.
        let most = 9 * frame.pixels() as u64 + (1 << 20);
        flate2::read::DeflateDecoder::new(bytes).take(most).read_to_end(&mut inflated).ok()?;
    }
    let mut decoder = png::Decoder::new(Cursor::new(if is_deflated { &inflated } else { bytes }));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder
        .read_info()
        .ok()
        .filter(|png| png.info().size() == (frame.columns.into(), frame.rows.into()))?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let channels = reader.next_frame(&mut pixels).ok()?.color_type.samples();
    Some(if channels == 1 { pixels } else { pixels.into_iter().step_by(channels).collect() })
}

/// The model's name, as far as it is safe in the name of a file.
fn job_name(model: &str) -> String {
    let stem = model.rsplit_once('.').map_or(model, |(stem, _)| stem);
    let name: String = stem
        .chars()
        .take(60)
        .map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' })
        .collect();
    // Digits at its end would run into the layer's number.
    if name.ends_with(|c: char| !c.is_ascii_digit()) { name } else { name + "_" }
}

/// The keys of `JOB_SETTINGS`.
fn job_settings(job: &Exposures, name: &str) -> Vec<(&'static str, String)> {
    let resin = &job.settings.resin;
    vec![
        ("action", "print".into()),
        ("expTime", resin.exposure.to_string()),
        ("expTimeFirst", resin.bottom_exposure.to_string()),
        ("expUserProfile", "0".into()),
        // The same settings give the same file, so it has no date of its own.
        ("fileCreationTimestamp", "1970-01-01 at 00:00:00 UTC".into()),
        ("hollow", u8::from(resin.hollow.enabled).to_string()),
        ("jobDir", name.into()),
        ("layerHeight", job.settings.layer_height.to_string()),
        ("materialName", "Resin".into()),
        ("numFade", resin.bottom_layers.to_string()),
        ("numFast", job.layers.len().to_string()),
        ("numSlow", "0".into()),
        ("printProfile", "Beadwork".into()),
        ("printTime", format!("{:.3}", job.seconds())),
        ("printerModel", "SL1".into()),
        ("printerProfile", "Original Prusa SL1".into()),
        ("printerVariant", "default".into()),
        ("prusaSlicerVersion", concat!("Beadwork-", env!("CARGO_PKG_VERSION")).into()),
        ("usedMaterial", format!("{:.6}", job.resin_ml)),
    ]
}

/// The keys of `SLICER_SETTINGS`.
fn slicer_settings(job: &Exposures) -> Vec<(&'static str, String)> {
    let printer = &job.settings.printer;
    let resin = &job.settings.resin;
    let display = &resin.display;
    vec![
        ("bed_shape", format!("0x0,{0}x0,{0}x{1},0x{1}", printer.width, printer.depth)),
        ("display_height", printer.depth.to_string()),
        ("display_mirror_x", u8::from(display.mirror_x).to_string()),
        ("display_mirror_y", u8::from(display.mirror_y).to_string()),
        ("display_orientation", if display.portrait { "portrait" } else { "landscape" }.into()),
        ("display_pixels_x", display.pixels_x.to_string()),
        ("display_pixels_y", display.pixels_y.to_string()),
        ("display_width", printer.width.to_string()),
        ("exposure_time", resin.exposure.to_string()),
        ("faded_layers", resin.bottom_layers.to_string()),
        ("fast_tilt_time", resin.tilt_time.to_string()),
        ("gamma_correction", u8::from(resin.antialias).to_string()),
        ("initial_exposure_time", resin.bottom_exposure.to_string()),
        ("initial_layer_height", job.settings.layer_height.to_string()),
        ("layer_height", job.settings.layer_height.to_string()),
        ("max_print_height", printer.height.to_string()),
        ("printer_model", "SL1".into()),
        ("printer_technology", "SLA".into()),
    ]
}

pub fn write(mut job: Exposures) -> Vec<u8> {
    let name = job_name(job.name);
    let ini = |keys: Vec<(&str, String)>| {
        keys.iter().flat_map(|(key, value)| format!("{key} = {value}\n").into_bytes()).collect()
    };
    let settings = [
        (JOB_SETTINGS.to_owned(), ini(job_settings(&job, &name))),
        (SLICER_SETTINGS.to_owned(), ini(slicer_settings(&job))),
    ];
    let thumbnails = THUMBNAILS.map(|[width, height]| {
        let picture = job.picture(width, height);
        let file = to_png(
            picture.width,
            picture.height,
            png::ColorType::Rgb,
            picture.pixels.as_flattened(),
        );
        (format!("thumbnail/thumbnail{width}x{height}.png"), file)
    });
    let layers = std::mem::take(&mut job.layers)
        .into_iter()
        .zip(0..)
        .map(|(png, layer)| (format!("{name}{layer:05}.png"), png));
    archive::pack(settings.into_iter().chain(layers).chain(thumbnails), 2)
}

/// The facts in both settings files, and where each layer's PNG lies in the zip.
pub fn read(bytes: &[u8]) -> Result<(ImagesInfo, Vec<LayerLocation>)> {
    let mut archive = Archive::open(bytes)?;
    let mut keys = BTreeMap::new();
    for path in [SLICER_SETTINGS, JOB_SETTINGS] {
        let ini = archive.read(path)?.unwrap_or_default();
        for (_, line) in text::lines(&text::decode(&ini)) {
            let line = String::from_utf8_lossy(line);
            keys.extend(
                line.split_once('=')
                    .map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned())),
            );
        }
    }
    let Some(job) = keys.get("jobDir") else {
        return Err(messages::zip_without_job(JOB_SETTINGS));
    };
    let locations = layers(&mut archive, job)?;
    let number =
        |key: &str| keys.get(key).and_then(|value| value.replace(',', ".").parse::<f64>().ok());
    // Early files have no display settings, and are all for the SL1.
    let pixels = [
        number("display_pixels_x").unwrap_or(2560.0),
        number("display_pixels_y").unwrap_or(1440.0),
    ];
    let size =
        [number("display_width").unwrap_or(120.96), number("display_height").unwrap_or(68.04)];
    // Images lie turned on the display, unless the file says otherwise.
    let is_landscape = keys.get("display_orientation").is_some_and(|way| way == "landscape");
    let along_row = usize::from(!is_landscape);
    let along_column = 1 - along_row;
    let Frame { columns, rows } =
        checked_frame(pixels[along_row] as u32, pixels[along_column] as u32)?;
    let info = ImagesInfo {
        format: ResinFormat::Sl1,
        layers: locations.len(),
        columns,
        rows,
        pixel_width: size[along_row] / pixels[along_row],
        pixel_height: size[along_column] / pixels[along_column],
        layer_height: number("layerHeight").unwrap_or(0.0),
        exposure: number("expTime").unwrap_or(0.0),
        bottom_exposure: number("expTimeFirst").unwrap_or(0.0),
        bottom_layers: number("numFade").unwrap_or(0.0) as u32,
        seconds: number("printTime").unwrap_or(0.0),
        resin_ml: number("usedMaterial").unwrap_or(0.0),
        slicer: keys.get("prusaSlicerVersion").map(|name| text::excerpt(name.as_bytes())),
    };
    Ok((info, locations))
}

/// The numbered pictures outside any folder, in order. A job's name may be spelled otherwise in the
/// zip.
fn layers(archive: &mut Archive, job: &str) -> Result<Vec<LayerLocation>> {
    let number = |name: &str| {
        let stem = name.strip_suffix(".png").filter(|stem| !stem.contains(['/', '\\']))?;
        stem.strip_prefix(job).or(stem.get(stem.len().checked_sub(5)?..))?.parse::<usize>().ok()
    };
    // Each layer's number, and its index in the zip.
    let mut numbered: Vec<(usize, usize)> = archive
        .names()
        .iter()
        .zip(0..)
        .filter_map(|(name, at)| Some((number(name)?, at)))
        .collect();
    numbered.sort_unstable();
    for (expected, &(layer, _)) in numbered.iter().enumerate() {
        if layer != expected {
            return Err(messages::missing_layer(expected + 1));
        }
    }
    let mut locations = Vec::with_capacity(numbered.len());
    for (_, at) in numbered {
        let (span, is_deflated) = archive.locate(at)?;
        locations.push(LayerLocation { span, is_deflated });
    }
    Ok(locations)
}
