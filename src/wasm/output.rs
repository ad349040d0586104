//! Results for JavaScript: plain objects and typed arrays of their own, so that callers free nothing.

use crate::api::{Decoded, Sleeve};
use crate::message::Error;
use crate::message::Failure;
use crate::rebuild::Deviation;
use crate::scene::Mesh;
use crate::toolpath::print::Print;
use crate::toolpath::{Move, MoveKind, Role, Toolpath};
use glam::DAffine3;
use js_sys::{Float32Array, Object, Reflect, Uint8Array, Uint16Array, Uint32Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Moves that cross the boundary in one call. V8 copies shared memory quickly only from a multiple of 8 bytes.
const PIECE: usize = 1 << 12;

pub fn plain(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect("results are plain data")
}

pub fn assign<const N: usize>(target: JsValue, fields: [(&str, JsValue); N]) -> JsValue {
    for (key, value) in fields {
        Reflect::set(&target, &key.into(), &value).expect("a new object takes any property");
    }
    target
}

pub fn object<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    assign(Object::new().into(), fields)
}

// TEMPORARY
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        Failure::from(error).into()
    }
}

impl From<Failure> for JsValue {
    fn from(error: Failure) -> Self {
        assign(
            js_sys::Error::new(&error.to_string()).into(),
            [("name", "BeadworkError".into()), ("code", plain(&error.code)), ("detail", plain(&error.message))],
        )
    }
}

pub fn print(print: Print) -> JsValue {
    object([
        ("file", Uint8Array::from(&print.file[..]).into()),
        ("extension", print.extension.into()),
        ("supports", print.supports.map_or(JsValue::NULL, |supports| mesh(&supports, DAffine3::IDENTITY))),
        ("elevations", plain(&print.elevations)),
        ("summary", plain(&print.summary)),
        ("toolpath", toolpath(&print.toolpath)),
    ])
}

pub fn sleeve(sleeve: Sleeve) -> JsValue {
    let result = print(sleeve.print);
    assign(
        super::input::field(&result, "summary"),
        [("stepsPerMm", sleeve.steps_per_mm.into()), ("stepsPerDegree", sleeve.steps_per_degree.into())],
    );
    result
}

/// `text` is left out if it is the caller's own bytes, which may be hundreds of megabytes.
pub fn decoded(decoded: Decoded, given_length: usize) -> JsValue {
    let bytes = |bytes: &[u8]| JsValue::from(Uint8Array::from(bytes));
    let is_own = matches!(decoded.text, std::borrow::Cow::Borrowed(text) if text.len() == given_length);
    let optional = [
        ("text", (!is_own).then(|| bytes(&decoded.text))),
        ("file", decoded.file.as_deref().map(bytes)),
        ("mesh", decoded.mesh.as_ref().map(|solid| mesh(solid, DAffine3::IDENTITY))),
    ];
    let result = object([("summary", plain(&decoded.summary)), ("toolpath", toolpath(&decoded.toolpath))]);
    optional
        .into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .fold(result, |result, field| assign(result, [field]))
}

fn toolpath(toolpath: &Toolpath) -> JsValue {
    let count = toolpath.runs().map(Vec::len).sum::<usize>() as u32;
    macro_rules! column {
        ($array:ident, $per_move:literal, $values:expr) => {{
            let (array, mut offset) = ($array::new_with_length(count * $per_move), 0);
            let mut values: Vec<[_; $per_move]> = Vec::new();
            let given = JsValue::from(&array);
            let append = move |piece: &[&[Move]]| {
                values.clear();
                piece.iter().for_each(|moves| values.extend(moves.iter().map($values)));
                let end = offset + values.len() as u32 * $per_move;
                array.subarray(std::mem::replace(&mut offset, end), end).copy_from(values.as_flattened());
            };
            (given, Box::new(append) as Box<dyn FnMut(&[&[Move]])>)
        }};
    }
    let mut columns = [
        ("positions", column!(Float32Array, 3, |step: &Move| step.to.to_array())),
        ("kinds", column!(Uint8Array, 1, |step| [step.kind as u8])),
        ("roles", column!(Uint8Array, 1, |step| [step.role as u8])),
        ("widths", column!(Float32Array, 1, |step| [step.width])),
        ("heights", column!(Float32Array, 1, |step| [step.height])),
        ("speeds", column!(Float32Array, 1, |step| [step.speed])),
        ("flows", column!(Float32Array, 1, |step| [step.flow()])),
        ("filament", column!(Float32Array, 1, |step| [step.filament])),
        ("seconds", column!(Float32Array, 1, |step| [step.seconds])),
        ("fans", column!(Uint8Array, 1, |step| [((u32::from(step.fan) * 100 + 127) / 255) as u8])),
        ("temperatures", column!(Uint16Array, 1, |step| [step.temperature])),
        ("tools", column!(Uint8Array, 1, |step| [step.tool])),
        ("parts", column!(Uint16Array, 1, |step| [step.part])),
        ("lines", column!(Uint32Array, 1, |step| [step.line])),
    ];
    // Piece by piece, so that each move is fetched from memory once and no second copy is held on this side.
    let mut hand_over = |piece: &[&[Move]]| columns.iter_mut().for_each(|(_, (_, append))| append(piece));
    let (mut piece, mut room) = (Vec::new(), PIECE);
    for mut run in toolpath.runs().map(Vec::as_slice) {
        while let Some(filling) = run.split_off(..room) {
            piece.push(filling);
            hand_over(&std::mem::take(&mut piece));
            room = PIECE;
        }
        piece.push(run);
        room -= run.len();
    }
    hand_over(&piece);

    let run_ends = toolpath.runs().scan(0, |end, run| {
        *end += run.len() as u32;
        Some(*end)
    });
    let layer_starts: Vec<u32> = run_ends.take(toolpath.layers.len() + 1).collect();
    let (tops, heights): (Vec<f32>, Vec<f32>) = toolpath.layers.iter().map(|layer| (layer.z, layer.height)).unzip();
    let layers = object([
        ("mandrel", plain(&toolpath.mandrel)),
        ("layerStarts", Uint32Array::from(&layer_starts[..]).into()),
        ("layerZ", Float32Array::from(&tops[..]).into()),
        ("layerHeights", Float32Array::from(&heights[..]).into()),
        ("roleNames", plain(&Role::ALL)),
        ("kindNames", plain(&MoveKind::ALL)),
    ]);
    assign(layers, columns.map(|(key, (array, _))| (key, array)))
}

pub fn deviation(deviation: &Deviation) -> JsValue {
    let fields = [
        ("distances", Float32Array::from(&deviation.distances[..]).into()),
        ("meanMm", deviation.mean_mm.into()),
        ("lostPercent", deviation.lost_percent.into()),
    ];
    assign(mesh(&deviation.mesh, DAffine3::IDENTITY), fields)
}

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
