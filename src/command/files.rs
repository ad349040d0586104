//! Reading and writing the files that a command names.
//!
//! A file's size is checked before it is read, and pipes are read as well as files. Every error
//! names the path.

use super::Outcome;
use beadwork::Model;
use beadwork::build::Project;
use beadwork::limits::{FILE_BYTES, FileKind, check_file_size};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub const GCODE_EXTENSIONS: &[&str] = &["gcode", "gco", "g", "ngc", "nc"];

/// Those of the containers that only filament printers take.
pub const CONTAINER_EXTENSIONS: &[&str] = &["bgcode", "gcode.3mf"];

/// The extension in lower case, if it is one of the `known`.
pub fn format_of(path: &Path, known: &[&str]) -> Outcome<String> {
    let name = name_of(path).to_lowercase();
    let extension = if name.ends_with(".gcode.3mf") && known.contains(&"gcode.3mf") {
        "gcode.3mf".to_owned()
    } else {
        path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    };
    if !known.contains(&extension.as_str()) {
        let problem = format!("The name {} picks no format that can be written.", path.display());
        return Err(format!("{problem} End it in .{}.", known.join(" or .")).into());
    }
    Ok(extension)
}

/// What messages call the file.
pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> String {
    move |cause| format!("{} cannot be read: {cause}.", path.display())
}

struct OpenFile {
    file: File,
    /// A pipe has none.
    length: Option<u64>,
}

fn open(path: &Path) -> Outcome<OpenFile> {
    let file = File::open(path).map_err(unreadable(path))?;
    let metadata = file.metadata().map_err(unreadable(path))?;
    Ok(OpenFile { file, length: metadata.is_file().then_some(metadata.len()) })
}

pub fn read(path: &Path, kind: FileKind) -> Outcome<Vec<u8>> {
    read_all(open(path)?, path, kind)
}

fn read_all(OpenFile { file, length }: OpenFile, path: &Path, kind: FileKind) -> Outcome<Vec<u8>> {
    check_file_size(&name_of(path), length.unwrap_or(0), kind)?;
    let mut bytes = Vec::with_capacity(length.unwrap_or(0) as usize);
    // Of a pipe, enough for its reader to refuse it.
    file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable(path))?;
    Ok(bytes)
}

pub fn read_model(path: &Path) -> Outcome<Model> {
    Ok(Model::read(&read(path, FileKind::Model)?, &name_of(path))?)
}

/// A project, or a model as a project of one part. A binary STL in a file is never held whole.
pub fn read_project(path: &Path) -> Outcome<Project> {
    Ok(match open(path)? {
        OpenFile { mut file, length: Some(length) } => {
            Project::read_from(&mut file, length, &name_of(path))
        }
        pipe => Project::read(&read_all(pipe, path, FileKind::Model)?, &name_of(path)),
    }?)
}

/// Writes beside the target and renames, so that a full disk leaves no half file for a printer to
/// run.
pub fn write(path: &Path, bytes: &[u8]) -> Outcome {
    let partial = path.with_file_name(format!(".{}.{}.partial", name_of(path), std::process::id()));
    std::fs::write(&partial, bytes).and_then(|()| std::fs::rename(&partial, path)).map_err(
        |cause| {
            // The first failure is the one to report.
            let _ = std::fs::remove_file(&partial);
            format!("{} cannot be written: {cause}.", path.display()).into()
        },
    )
}
