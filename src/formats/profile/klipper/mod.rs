//! Settings from Klipper's `printer.cfg`: the bed, the nozzle and the limits of motion.
//!
//! `syntax` reads the lines of one file, `config` follows the includes among the files and keeps
//! the options that count, and `printer` turns those into settings. Other slicers' profiles may
//! come with the config. It then goes over them, because it is what the printer really has.

mod config;
mod include;
mod messages;
mod printer;
mod syntax;

pub use include::Include;

use super::report::Import;
use crate::io::limits::{FileKind, check_input_size};
use crate::message::{Result, in_english};
use crate::settings::{Settings, resolve};
use config::Config;
use serde_json::json;

/// A file's bytes and its name.
type File<'a> = (&'a [u8], &'a str);

/// Whether any of the files is a Klipper config.
pub fn is_among(files: &[File]) -> bool {
    files.iter().any(|(bytes, _)| syntax::is_config(bytes))
}

/// Imports the config among the files. The others, if there are any, go to `import_presets`.
pub fn import(
    files: &[File],
    import_presets: impl FnOnce(&[File]) -> Result<Import>,
) -> Result<Import> {
    let is_own =
        |(bytes, name): &File| syntax::is_config(bytes) || syntax::may_be_included(bytes, name);
    let (own, others): (Vec<File>, Vec<File>) = files.iter().copied().partition(is_own);
    for (bytes, name) in &own {
        check_input_size(name, bytes.len() as u64, FileKind::Settings)?;
    }
    let config = Config::read(&own)?;

    let mut import = if others.is_empty() { nothing_yet() } else { import_presets(&others)? };
    printer::import(&config, &mut import)?;
    import.warnings = in_english(&import.messages);
    resolve::<Settings>(&import.settings)
        .map_err(|failure| failure.in_context(messages::in_config()))?;
    Ok(import)
}

/// A config says nothing of the start code, so that is the generic printer's.
fn nothing_yet() -> Import {
    Import {
        settings: json!({ "machine": "generic" }),
        container: None,
        not_carried: Vec::new(),
        presets: Vec::new(),
        warnings: Vec::new(),
        messages: Vec::new(),
    }
}
