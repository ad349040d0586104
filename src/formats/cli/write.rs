//! Writes CLI files, in millimetres. Layers are encoded one by one, so that threads can share
//! them, and `write` then puts the header before them.

use super::record::{HATCHES_LONG, LAYER_LONG, POLYLINE_LONG, Record, Shape};
use crate::geometry::Point;
use crate::settings::CliFormat;
use glam::DVec3;

/// What a file states before its layers.
pub struct Header {
    pub format: CliFormat,
    /// The name of each id, from 1 on.
    pub labels: Vec<String>,
    /// The corners of the box round all parts.
    pub low: DVec3,
    pub high: DVec3,
}

/// `z` is the top of the layer.
pub fn encode_layer(format: CliFormat, z: f64, records: &[Record]) -> Vec<u8> {
    let mut bytes = Vec::new();
    if format == CliFormat::Ascii {
        bytes.extend(format!("$$LAYER/{z:.4}\n").bytes());
    } else {
        bytes.extend([&LAYER_LONG.to_le_bytes()[..], &(z as f32).to_le_bytes()].concat());
    }
    for &Record { id, ref shape } in records {
        match shape {
            Shape::Polyline(sense, points) => {
                let fields = [id, *sense as u32, points.len() as u32];
                command(
                    &mut bytes,
                    format,
                    "POLYLINE",
                    POLYLINE_LONG,
                    &fields,
                    points.iter().copied(),
                );
            }
            Shape::Hatches(hatches) => {
                let ends = hatches.iter().flat_map(|&(from, to)| [from, to]);
                command(
                    &mut bytes,
                    format,
                    "HATCHES",
                    HATCHES_LONG,
                    &[id, hatches.len() as u32],
                    ends,
                );
            }
        }
    }
    bytes.shrink_to_fit();
    bytes
}

/// Writes one record: its whole numbers, and then its points. An ASCII file has its `name`, and a
/// binary one its `code`.
fn command(
    bytes: &mut Vec<u8>,
    format: CliFormat,
    name: &str,
    code: u16,
    fields: &[u32],
    points: impl Iterator<Item = Point>,
) {
    let coordinates = points.flat_map(|point| point.to_array());
    if format == CliFormat::Ascii {
        let fields: Vec<String> = fields.iter().map(u32::to_string).collect();
        bytes.extend(format!("$${name}/{}", fields.join(",")).bytes());
        for coordinate in coordinates {
            push_coordinate(bytes, coordinate);
        }
        bytes.push(b'\n');
    } else {
        bytes.extend(code.to_le_bytes());
        bytes.extend(fields.iter().flat_map(|field| field.to_le_bytes()));
        bytes.extend(coordinates.flat_map(|coordinate| (coordinate as f32).to_le_bytes()));
    }
}

/// A comma and four decimals, which is all that a region holds. `format!` would take most of the
/// slicing time.
fn push_coordinate(bytes: &mut Vec<u8>, coordinate: f64) {
    let units = (coordinate * 1e4).round() as i32;
    bytes.extend_from_slice(if units < 0 { b",-" } else { b"," });
    // The digits come out last first, and are turned round at the end.
    let start = bytes.len();
    let mut rest = units.unsigned_abs();
    while rest > 0 || bytes.len() < start + 6 {
        if bytes.len() == start + 4 {
            bytes.push(b'.');
        }
        bytes.push(b'0' + (rest % 10) as u8);
        rest /= 10;
    }
    bytes[start..].reverse();
}

/// `layers` are from `encode_layer`.
pub fn write(header: &Header, layers: Vec<Vec<u8>>) -> Vec<u8> {
    let is_ascii = header.format == CliFormat::Ascii;
    let mut text = format!(
        "$$HEADERSTART\n$${}\n$$UNITS/1.0\n$$VERSION/200\n",
        if is_ascii { "ASCII" } else { "BINARY" }
    );
    for (id, label) in (1..).zip(&header.labels) {
        // The format has no way to escape its own marks.
        let plain =
            label.replace(|c: char| !(c.is_ascii_alphanumeric() || " .-_()".contains(c)), "_");
        text += &format!("$$LABEL/{id},\"{plain}\"\n");
    }
    let corners: Vec<String> = [header.low, header.high]
        .iter()
        .flat_map(DVec3::to_array)
        .map(|at| format!("{at:.4}"))
        .collect();
    text += &format!("$$DIMENSION/{}\n$$LAYERS/{}\n$$HEADEREND", corners.join(","), layers.len());

    let (start, end) = if is_ascii { ("\n$$GEOMETRYSTART\n", "$$GEOMETRYEND\n") } else { ("", "") };
    let mut file = (text + start).into_bytes();
    file.reserve_exact(layers.iter().map(Vec::len).sum::<usize>() + end.len());
    for layer in layers {
        file.extend(layer);
    }
    file.extend(end.bytes());
    file
}
