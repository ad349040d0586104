//! A config's `[include path]`, and the files that it stands for.
//!
//! The engine opens no file. A caller that can, such as the command, asks for the includes and
//! gives their files along with the config.

use super::syntax::{self, Statement};
use crate::io::text;

/// A file, or with `*` and `?` in its name several files, that a Klipper config includes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Include {
    /// Empty, or a path that ends in `/`. Unless it is absolute, it starts at the including file's.
    pub folder: String,
    pub pattern: String,
}

impl Include {
    /// The includes of a file, in order. A file that is no Klipper config has none.
    pub fn all_in(bytes: &[u8]) -> Vec<Self> {
        if !syntax::is_config(bytes) {
            return Vec::new();
        }
        let config = text::string(bytes);
        let includes = syntax::lines(&config).filter_map(|line| match line.statement {
            Statement::Header(title) => Self::of_header(title),
            _ => None,
        });
        includes.collect()
    }

    pub(super) fn of_header(title: &str) -> Option<Self> {
        let (folder, pattern) = split_path(title.strip_prefix("include ")?.trim());
        Some(Self { folder: folder.to_owned(), pattern: pattern.to_owned() })
    }

    /// The name under which an import looks for a file of this include, if the including file has
    /// the name `includer`.
    pub fn name_for(&self, file_name: &str, includer: &str) -> String {
        let (base, _) = split_path(if self.folder.starts_with('/') { "" } else { includer });
        format!("{base}{}{file_name}", self.folder)
    }

    /// Whether it stands for the file of this name in its folder.
    pub fn takes(&self, file_name: &str) -> bool {
        let pattern = self.pattern.as_bytes();
        let name = file_name.as_bytes();
        let mut in_pattern = 0;
        let mut in_name = 0;
        // Where the last `*` ends, in the pattern and so far in the name.
        let mut star = None;
        while in_name < name.len() {
            match (pattern.get(in_pattern), star) {
                (Some(b'*'), _) => {
                    in_pattern += 1;
                    star = Some((in_pattern, in_name));
                }
                (Some(&wanted), _) if wanted == b'?' || wanted == name[in_name] => {
                    in_pattern += 1;
                    in_name += 1;
                }
                (_, Some((after_star, taken_to))) => {
                    in_pattern = after_star;
                    in_name = taken_to + 1;
                    star = Some((in_pattern, in_name));
                }
                (_, None) => return false,
            }
        }
        pattern[in_pattern..].iter().all(|&byte| byte == b'*')
    }

    pub(super) fn has_wildcard(&self) -> bool {
        self.pattern.contains(['*', '?'])
    }

    /// The indices of its files among `names`, in Klipper's order. A browser tells no folders, so
    /// a bare name will do where none has the whole path. A wildcard then passes over the files
    /// that are `placed` already.
    pub(super) fn find_among(&self, names: &[&str], includer: &str, placed: &[bool]) -> Vec<usize> {
        let own_folder = self.name_for("", includer);
        let in_folder = |wanted: &str| {
            let is_taken = |&index: &usize| {
                let (folder, file_name) = split_path(names[index]);
                folder == wanted && self.takes(file_name) && names[index] != includer
            };
            (0..names.len()).filter(is_taken).collect::<Vec<_>>()
        };
        let mut found = in_folder(&own_folder);
        if found.is_empty() {
            found = in_folder("");
            found.retain(|&index| !(self.has_wildcard() && placed[index]));
        }
        found.sort_by_key(|&index| names[index]);
        found
    }
}

/// The folder, with its last `/`, and the file's name.
fn split_path(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}
