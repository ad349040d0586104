//! Results for JavaScript: plain objects and typed arrays of their own, so that callers free
//! nothing. Small results go through serde. Files, meshes and moves are copied in bulk.

use crate::api::Decoded;
use crate::message::Failure;
use crate::scene::Mesh;
use crate::toolpath::print::Print;
use crate::toolpath::{Move, MoveKind, Role, Toolpath};
use glam::DAffine3;
use js_sys::{Float32Array, Object, Reflect, Uint8Array, Uint16Array, Uint32Array};
use serde::Serialize;
use std::borrow::Cow;
use wasm_bindgen::prelude::*;

/// Moves that cross the boundary in one call. It is a multiple of 8, because V8 copies shared
/// memory quickly only from such an offset.
const CHUNK: usize = 1 << 12;

/// A value as `JSON.parse` would give it.
pub fn plain(value: &impl Serialize) -> JsValue {
    value
        .serialize(&serde_wasm_bindgen::Serializer::json_compatible())
        .expect("results are plain data")
}

/// As `Object.assign`.
pub fn assign<const N: usize>(target: JsValue, fields: [(&str, JsValue); N]) -> JsValue {
    for (key, value) in fields {
        Reflect::set(&target, &key.into(), &value).expect("a new object takes any property");
    }
    target
}

pub fn object<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    assign(Object::new().into(), fields)
}

/// A `BeadworkError`, to be thrown.
impl From<Failure> for JsValue {
    fn from(error: Failure) -> Self {
        assign(
            js_sys::Error::new(&error.to_string()).into(),
            [
                ("name", "BeadworkError".into()),
                ("code", plain(&error.code)),
                ("detail", plain(&error.message)),
            ],
        )
    }
}

pub fn print(print: Print) -> JsValue {
    let result = object([
        ("file", Uint8Array::from(&print.file[..]).into()),
        ("extension", print.extension.into()),
        (
            "supports",
            print.supports.map_or(JsValue::NULL, |supports| mesh(&supports, DAffine3::IDENTITY)),
        ),
        ("elevations", plain(&print.elevations)),
        ("summary", plain(&print.summary)),
        ("toolpath", toolpath(&print.toolpath)),
    ]);
    match print.text {
        Some(text) => assign(result, [("text", Uint8Array::from(&text[..]).into())]),
        None => result,
    }
}

/// `text` is left out if it is the caller's own bytes, which may be hundreds of megabytes.
pub fn decoded(decoded: Decoded, given_length: usize) -> JsValue {
    let mut result =
        object([("summary", plain(&decoded.summary)), ("toolpath", toolpath(&decoded.toolpath))]);
    let is_callers_text = matches!(decoded.text, Cow::Borrowed(text) if text.len() == given_length);
    if !is_callers_text {
        result = assign(result, [("text", Uint8Array::from(&decoded.text[..]).into())]);
    }
    if let Some(file) = &decoded.file {
        result = assign(result, [("file", Uint8Array::from(&file[..]).into())]);
    }
    if let Some(solid) = &decoded.mesh {
        result = assign(result, [("mesh", mesh(solid, DAffine3::IDENTITY))]);
    }
    result
}

/// A `Toolpath`: an array for each property of the moves, and the table of layers.
fn toolpath(toolpath: &Toolpath) -> JsValue {
    let mut columns = columns(toolpath.runs().map(Vec::len).sum::<usize>() as u32);
    // Chunk by chunk, so that each move is fetched from memory once and no second copy is held on
    // this side. A chunk may span several short runs.
    let mut chunk: Vec<&[Move]> = Vec::new();
    let mut room = CHUNK;
    for mut run in toolpath.runs().map(Vec::as_slice) {
        while let Some(filling) = run.split_off(..room) {
            chunk.push(filling);
            append_to_all(&mut columns, &chunk);
            chunk.clear();
            room = CHUNK;
        }
        chunk.push(run);
        room -= run.len();
    }
    append_to_all(&mut columns, &chunk);
    assign(layer_table(toolpath), columns.map(|column| (column.key, column.array)))
}

/// A typed array on the JavaScript side, which is filled with one property of the moves.
struct Column {
    key: &'static str,
    array: JsValue,
    append: Box<AppendMoves>,
}

type AppendMoves = dyn FnMut(&[&[Move]]);

fn append_to_all(columns: &mut [Column], chunk: &[&[Move]]) {
    for column in columns {
        (column.append)(chunk);
    }
}

/// Empty columns with room for `count` moves.
fn columns(count: u32) -> [Column; 14] {
    // The typed arrays of js-sys share no trait, so this cannot be a generic function.
    macro_rules! column {
        ($key:literal, $array:ident, $per_move:literal, $values:expr) => {{
            let array = $array::new_with_length(count * $per_move);
            let handle = JsValue::from(&array);
            let mut filled = 0;
            let mut values: Vec<[_; $per_move]> = Vec::new();
            let append = move |chunk: &[&[Move]]| {
                values.clear();
                for moves in chunk {
                    values.extend(moves.iter().map($values));
                }
                let end = filled + values.len() as u32 * $per_move;
                array.subarray(filled, end).copy_from(values.as_flattened());
                filled = end;
            };
            Column { key: $key, array: handle, append: Box::new(append) }
        }};
    }
    [
        column!("positions", Float32Array, 3, |step: &Move| step.to.to_array()),
        column!("kinds", Uint8Array, 1, |step| [step.kind as u8]),
        column!("roles", Uint8Array, 1, |step| [step.role as u8]),
        column!("widths", Float32Array, 1, |step| [step.width]),
        column!("heights", Float32Array, 1, |step| [step.height]),
        column!("speeds", Float32Array, 1, |step| [step.speed]),
        column!("flows", Float32Array, 1, |step| [step.flow()]),
        column!("filament", Float32Array, 1, |step| [step.filament]),
        column!("seconds", Float32Array, 1, |step| [step.seconds]),
        column!("fans", Uint8Array, 1, |step| [fan_percent(step.fan)]),
        column!("temperatures", Uint16Array, 1, |step| [step.temperature]),
        column!("tools", Uint8Array, 1, |step| [step.tool]),
        column!("parts", Uint16Array, 1, |step| [step.part]),
        column!("lines", Uint32Array, 1, |step| [step.line]),
    ]
}

/// From G-code's 0 to 255, rounded.
fn fan_percent(fan: u8) -> u8 {
    ((u32::from(fan) * 100 + 127) / 255) as u8
}

fn layer_table(toolpath: &Toolpath) -> JsValue {
    // The first run is the start code, so each layer starts where a run ends.
    let run_ends = toolpath.runs().scan(0, |end, run| {
        *end += run.len() as u32;
        Some(*end)
    });
    let layer_starts: Vec<u32> = run_ends.take(toolpath.layers.len() + 1).collect();
    let tops: Vec<f32> = toolpath.layers.iter().map(|layer| layer.z).collect();
    let heights: Vec<f32> = toolpath.layers.iter().map(|layer| layer.height).collect();
    object([
        ("mandrel", plain(&toolpath.mandrel)),
        ("layerStarts", Uint32Array::from(&layer_starts[..]).into()),
        ("layerZ", Float32Array::from(&tops[..]).into()),
        ("layerHeights", Float32Array::from(&heights[..]).into()),
        ("roleNames", plain(&Role::ALL)),
        ("kindNames", plain(&MoveKind::ALL)),
    ])
}

/// A `PlacedModel`: the mesh with its vertices moved by `transform`, and its box.
pub fn mesh(mesh: &Mesh, transform: DAffine3) -> JsValue {
    let positions: Vec<f32> = mesh
        .vertices
        .iter()
        .flat_map(|vertex| transform.transform_point3(vertex.as_dvec3()).as_vec3().to_array())
        .collect();
    let (min, max) = mesh.bounds(transform);
    object([
        ("positions", Float32Array::from(&positions[..]).into()),
        ("indices", Uint32Array::from(mesh.triangles.as_flattened()).into()),
        ("min", plain(&min.to_array())),
        ("max", plain(&max.to_array())),
    ])
}
