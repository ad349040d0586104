//! What the engine keeps from one call to the next: the models that it has read, and the steps of the last slice.

use crate::build::Project;
use crate::message::Result;
use crate::work::cache::Cache;
use js_sys::Uint8Array;
use std::cell::RefCell;
use std::io;
use twox_hash::XxHash3_128;
use wasm_bindgen::prelude::*;

/// Bytes that are copied at once to be hashed.
const PIECE: u32 = 1 << 16;

thread_local! {
    pub static STEPS: Cache = Cache::default();
    static FILES: RefCell<Vec<Read>> = const { RefCell::new(Vec::new()) };
}

/// A file is known by its content, because a caller may fill one array with another file.
#[derive(Clone)]
struct Read {
    name: String,
    length: u32,
    hash: u128,
    project: Project,
}

#[wasm_bindgen(js_name = clearCache, skip_typescript)]
pub fn clear_cache() {
    FILES.take();
    STEPS.with(Cache::clear);
}

/// Reads the files that are new. If there are any, all others are forgotten first, to make room.
pub fn projects(files: &[(Uint8Array, String)]) -> Result<Vec<Project>> {
    let known: Vec<Option<Read>> = files.iter().map(|(bytes, name)| find(bytes, name)).collect();
    if known.iter().all(Option::is_none) {
        clear_cache();
    } else if known.iter().any(Option::is_none) {
        FILES.set(known.iter().flatten().cloned().collect());
    }
    let project = |((bytes, name), known): (&(Uint8Array, String), Option<Read>)| {
        if let Some(known) = known.or_else(|| find(bytes, name)) {
            return Ok(known.project);
        }
        let (length, mut source) = (bytes.length(), Source::of(bytes));
        let project = Project::from_stream(&mut source, length.into(), name)?;
        let hash = source.hash();
        FILES.with_borrow_mut(|files| files.push(Read { name: name.clone(), length, hash, project: project.clone() }));
        Ok(project)
    };
    files.iter().zip(known).map(project).collect()
}

fn find(bytes: &Uint8Array, name: &str) -> Option<Read> {
    let hash = std::cell::LazyCell::new(|| Source::of(bytes).hash());
    let is_it = |read: &&Read| read.name == name && read.length == bytes.length() && read.hash == *hash;
    FILES.with_borrow(|files| files.iter().find(is_it).cloned())
}

/// Copies a file into the engine piece by piece, and hashes it on the way.
struct Source {
    rest: Uint8Array,
    hasher: XxHash3_128,
    /// Every piece lands here first: V8 fills shared memory byte by byte unless both sides are aligned alike.
    piece: io::Cursor<Vec<u8>>,
}

impl Source {
    fn of(bytes: &Uint8Array) -> Self {
        Self { rest: bytes.clone(), hasher: XxHash3_128::new(), piece: io::Cursor::default() }
    }

    /// Of the whole file, however much has been read.
    fn hash(mut self) -> u128 {
        while self.rest.length() > 0 {
            self.fetch_piece();
        }
        self.hasher.finish_128()
    }

    fn fetch_piece(&mut self) {
        let (left, piece) = (self.rest.length(), self.piece.get_mut());
        let count = left.min(PIECE);
        piece.resize(count as usize, 0);
        self.rest.subarray(0, count).copy_to(piece);
        self.hasher.write(piece);
        self.rest = self.rest.subarray(count, left);
        self.piece.set_position(0);
    }
}

impl io::Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            self.fetch_piece();
        }
        self.piece.read(buffer)
    }
}
