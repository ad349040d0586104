//! What the engine keeps from one call to the next: the models that it has read, and the steps of
//! the last slice.
//!
//! A file is known by its name and a hash of its content, because a caller may fill the same array
//! with another file.

use super::stop::is_asked_to_stop;
use crate::formats::project::Project;
use crate::message::Result;
use crate::scene::Model;
use crate::work::cache::Cache;
use crate::work::progress::Progress;
use js_sys::Uint8Array;
use std::cell::{LazyCell, RefCell};
use std::io;
use twox_hash::XxHash3_128;
use wasm_bindgen::prelude::*;

/// Bytes that are copied into the engine at once.
const CHUNK: u32 = 1 << 16;

thread_local! {
    pub static STEPS: Cache = Cache::default();
    static FILES: RefCell<Vec<KeptFile>> = const { RefCell::new(Vec::new()) };
    /// The models that the `volumes` of the last call made.
    static RESHAPED: RefCell<Vec<Model>> = const { RefCell::new(Vec::new()) };
}

/// A file whose bytes are still on the JavaScript side.
pub struct CallersFile {
    pub bytes: Uint8Array,
    pub name: String,
}

/// What was read from a file, and what tells that file from any other.
#[derive(Clone)]
struct KeptFile {
    name: String,
    length: u32,
    hash: u128,
    project: Project,
}

#[wasm_bindgen(js_name = clearCache, skip_typescript)]
pub fn clear_cache() {
    FILES.take();
    RESHAPED.take();
    STEPS.with(Cache::clear);
}

/// The content of each file. If any is new, the files that are not asked for are forgotten first,
/// to make room.
pub fn projects(files: &[CallersFile]) -> Result<Vec<Project>> {
    let kept: Vec<Option<KeptFile>> = files.iter().map(find).collect();
    if kept.iter().all(Option::is_none) {
        clear_cache();
    } else if kept.iter().any(Option::is_none) {
        FILES.set(kept.iter().flatten().cloned().collect());
    }
    let mut projects = Vec::new();
    for (file, kept) in files.iter().zip(kept) {
        // A new file may be in the list twice.
        projects.push(match kept.or_else(|| find(file)) {
            Some(kept) => kept.project,
            None => read_and_keep(file)?,
        });
    }
    Ok(projects)
}

/// Lays settings over a project. Volumes that have not changed since the last call stay the same
/// meshes, so the steps that were kept for them still count.
pub fn overlay(project: &mut Project, given: &serde_json::Value) -> Result<()> {
    RESHAPED.with_borrow(|known| project.overlay_reusing(given, known))?;
    if given.get("parts").is_some() {
        let is_reshaped = |model: &&Model| !std::ptr::eq(model.as_read(), *model);
        RESHAPED.set(project.models().iter().filter(is_reshaped).cloned().collect());
    }
    Ok(())
}

fn find(file: &CallersFile) -> Option<KeptFile> {
    let hash = LazyCell::new(|| HashingReader::of(&file.bytes).hash());
    let is_it = |kept: &&KeptFile| {
        kept.name == file.name && kept.length == file.bytes.length() && kept.hash == *hash
    };
    FILES.with_borrow(|files| files.iter().find(is_it).cloned())
}

fn read_and_keep(CallersFile { bytes, name }: &CallersFile) -> Result<Project> {
    let length = bytes.length();
    let mut reader = HashingReader::of(bytes);
    let stoppable = Progress::SILENT.stop_when(&is_asked_to_stop);
    let project = Project::from_stream(&mut reader, length.into(), name, stoppable)?;
    let kept = KeptFile { name: name.clone(), length, project, hash: reader.hash() };
    FILES.with_borrow_mut(|files| files.push(kept.clone()));
    Ok(kept.project)
}

/// Copies a file into the engine chunk by chunk, and hashes it on the way.
struct HashingReader {
    rest: Uint8Array,
    hasher: XxHash3_128,
    /// Every chunk lands here first: V8 fills shared memory byte by byte unless both sides are
    /// aligned alike.
    chunk: io::Cursor<Vec<u8>>,
}

impl HashingReader {
    fn of(bytes: &Uint8Array) -> Self {
        Self { rest: bytes.clone(), hasher: XxHash3_128::new(), chunk: io::Cursor::default() }
    }

    /// Of the whole file, however much has been read.
    fn hash(mut self) -> u128 {
        while self.rest.length() > 0 {
            self.fetch_chunk();
        }
        self.hasher.finish_128()
    }

    fn fetch_chunk(&mut self) {
        let left = self.rest.length();
        let count = left.min(CHUNK);
        let chunk = self.chunk.get_mut();
        chunk.resize(count as usize, 0);
        self.rest.subarray(0, count).copy_to(chunk);
        self.hasher.write(chunk);
        self.rest = self.rest.subarray(count, left);
        self.chunk.set_position(0);
    }
}

impl io::Read for HashingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.fetch_chunk();
        }
        self.chunk.read(buffer)
    }
}
