//! The limits on what is read and made, as docs/limits.md states them, and the checks against them.
//! Past a limit, the error is `LimitExceeded`.
//!
//! A browser gives the engine 4 GB at most. Each limit keeps a job within that, and lies well above
//! real files.

use super::messages;
use crate::message::{Error, Message, Result};
use serde::Deserialize;

/// A model, an image or a machine's file, read or written.
pub const FILE_BYTES: usize = 1 << 30;
/// A file of settings, or another slicer's profile. Vendors' whole bundles have about 2 MB.
pub const SETTINGS_BYTES: usize = 16 << 20;
/// All that is unpacked from one zip or `.bgcode`: about 12 million triangles of 3MF.
pub const UNPACKED_BYTES: usize = 1 << 30;
/// Meshes and G-code pack to a tenth or a twentieth. What packs far better is padding, made to use
/// up memory.
pub const PACKING_RATIO: usize = 100;
/// This much may be unpacked from a file however small it is.
pub const FREELY_UNPACKED_BYTES: usize = 64 << 20;

/// Of one model, with every copy of a component counted.
pub const TRIANGLES: usize = 20_000_000;
/// Of one concave face of an OBJ or PLY file. The time to triangulate it grows at least with the square of
/// this.
pub const POLYGON_CORNERS: usize = 10_000;
/// Of 3MF components and AMF constellations. Real assemblies nest a few levels.
pub const NESTING: usize = 32;
/// Placed components of one model, with those inside each copy counted.
pub const COMPONENTS: usize = 200_000;
/// Of all the plates of a project, with every copy counted. Copies are only measured, not built.
pub const PROJECT_TRIANGLES: usize = 10 * TRIANGLES;
/// Volumes, settings and points of layer profiles in a project, with every copy counted.
pub const PROJECT_ENTRIES: usize = 500_000;
/// Of a project, as the setting `plate` allows.
pub const PLATES: usize = 1000;
/// Of a name or a setting's value in a 3MF. The rest is cut off.
pub const NAME_CHARACTERS: usize = 200;
/// Of a STEP file, with every copy counted.
pub(crate) const SOLIDS: usize = 10_000;
/// Of a B-spline in a STEP file. CAD programs stop at 25.
pub(crate) const SPLINE_DEGREE: usize = 25;
/// Of a curved face in a STEP file, along its surface.
pub(crate) const FACE_METRES: f64 = 1000.0;
/// A STEP file may take so many steps to mesh for each of its bytes.
pub(crate) const MESHING_STEPS_PER_BYTE: u64 = 1000;
/// It may take this many however small it is.
pub(crate) const FREE_MESHING_STEPS: u64 = 200_000_000;
/// Of one build. A move names its part in 16 bits.
pub const PARTS: usize = u16::MAX as usize;
/// Of a model that is split. More are the loose triangles of a broken mesh, or the cells of a
/// lattice.
pub const SHELLS: usize = 1000;
/// Of an image for a relief.
pub const IMAGE_PIXELS: usize = 50_000_000;
/// Of a layer image, along each side.
pub const DISPLAY_PIXELS: u32 = 16384;

/// Of one print: a metre in layers of 0.01 mm.
pub const LAYERS: usize = 100_000;
/// With each step of an arc counted.
pub const MOVES: usize = 20_000_000;
/// Only arcs make several moves for a byte of G-code. A file is allowed this many.
pub const MOVES_PER_BYTE: usize = 8;
/// A file is allowed this many moves however small it is.
pub const FREE_MOVES: usize = 2_000_000;
/// Of one G2 or G3. A longer arc is not refused, but gets longer steps.
pub const ARC_STEPS: usize = 2000;
/// Of a point cloud.
pub const POINTS: usize = 12_000_000;

/// Of start or end code, with its placeholders filled in.
pub const CODE_BYTES: usize = 256 << 10;
/// Of conditions and parentheses in code. Makers' code nests about a dozen levels.
pub(crate) const CODE_DEPTH: usize = 48;
/// Of all the code of one print. A step is one operation, or one byte that is written.
pub(crate) const CODE_STEPS: usize = 50_000_000;
/// Of one list of height ranges.
pub const RANGES: usize = 1000;
/// The chain of a preset's parents. Vendors' bundles are about six presets deep.
pub const INHERITANCE: usize = 64;

/// How far into a file, and back from its end, it is searched for what it says of itself. It has
/// room for a slicer's settings and, before them, its thumbnails.
pub const SNIFF_BYTES: usize = 1 << 18;

/// What a file is opened as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum FileKind {
    /// Also a project or an image.
    Model,
    /// Also the file of any other machine.
    Gcode,
    /// Also another slicer's profile, unless it is in a zip.
    Settings,
}

/// Refuses a file by its size, so that it need not be read first.
pub fn check_file_size(name: &str, bytes: u64, kind: FileKind) -> Result<(), Error> {
    Ok(check_input_size(name, bytes, kind)?)
}

/// As `check_file_size`, with the message as data.
pub(crate) fn check_input_size(name: &str, bytes: u64, kind: FileKind) -> Result<()> {
    let limit = if kind == FileKind::Settings { SETTINGS_BYTES } else { FILE_BYTES };
    if bytes <= limit as u64 {
        return Ok(());
    }
    let advice = match kind {
        FileKind::Model => messages::simplify_model(),
        FileKind::Gcode => messages::slice_in_parts(),
        FileKind::Settings => messages::check_settings_file(),
    };
    Err(messages::input_size(bytes.div_ceil(1 << 20), limit >> 20, advice).about(name))
}

/// How many bytes may still be unpacked from one file.
pub(crate) struct Allowance {
    total: usize,
    left: usize,
}

impl Allowance {
    pub fn for_file(file: &[u8]) -> Self {
        let in_proportion = file.len().saturating_mul(PACKING_RATIO);
        Self::of(in_proportion.clamp(FREELY_UNPACKED_BYTES, UNPACKED_BYTES))
    }

    pub fn of(total: usize) -> Self {
        Self { total, left: total }
    }

    /// Call it before unpacking. The caller puts the file's name before the message.
    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        if bytes > self.left as u64 {
            let megabytes = self.total >> 20;
            if self.total < UNPACKED_BYTES {
                return Err(messages::packing_ratio(megabytes));
            }
            return Err(messages::unpacked_size(megabytes));
        }
        self.left -= bytes as usize;
        Ok(())
    }
}

/// The caller puts the file's name before the message.
pub(crate) fn check_triangles(count: usize) -> Result<()> {
    if count > TRIANGLES {
        return Err(messages::triangles(TRIANGLES / 1_000_000));
    }
    Ok(())
}

/// How many moves G-code of this size may give.
pub(crate) fn moves_allowed(gcode_bytes: usize) -> usize {
    gcode_bytes.saturating_mul(MOVES_PER_BYTE).clamp(FREE_MOVES, MOVES)
}

/// The caller puts the file's name before the message.
pub(crate) fn check_moves(count: usize, allowed: usize) -> Result<()> {
    if count <= allowed {
        Ok(())
    } else if allowed < MOVES {
        Err(messages::moves_for_size(allowed / 1_000_000))
    } else {
        Err(messages::moves(allowed / 1_000_000))
    }
}

/// The caller puts the file's name before the message.
pub(crate) fn check_layers(count: usize) -> Result<()> {
    if count > LAYERS {
        return Err(messages::layers(LAYERS));
    }
    Ok(())
}

/// Refuses to write a file that would be too large. `advice` makes the sentence that says how to
/// get a smaller one.
pub(crate) fn check_output_size(bytes: usize, advice: impl FnOnce() -> Message) -> Result<()> {
    if bytes > FILE_BYTES {
        return Err(messages::output_size(FILE_BYTES >> 20, advice()));
    }
    Ok(())
}
