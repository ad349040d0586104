//! Finds on the disk the files that a Klipper config includes. The import names any that are not
//! found.

use beadwork::profile::Include;
use std::path::{Path, PathBuf};

/// A file that is included.
pub struct Included {
    pub path: PathBuf,
    /// What the import knows it by.
    pub name: String,
}

/// The `.cfg` files that the file at `path` includes itself. It has these `bytes` and this `name`.
pub fn included_by(bytes: &[u8], path: &Path, name: &str) -> Vec<Included> {
    let mut found = Vec::new();
    for include in Include::all_in(bytes) {
        let folder = Path::new(".").join(path).with_file_name("").join(&include.folder);
        let Ok(entries) = std::fs::read_dir(folder) else { continue };
        for entry in entries.flatten() {
            let file_name = entry.file_name().to_string_lossy().into_owned();
            if file_name.ends_with(".cfg") && include.takes(&file_name) && entry.path().is_file() {
                found.push(Included {
                    path: entry.path(),
                    name: include.name_for(&file_name, name),
                });
            }
        }
    }
    found
}
