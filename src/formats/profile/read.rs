//! The steps of an import, from the bytes of the files to the report. All files go into one library
//! first, so a preset may inherit from one in another file.

use super::importer::Importer;
use super::kind::Kind;
use super::presets::Library;
use super::report::Import;
use super::{
    bundle, custom_gcode, embedded, filament, head, ini, klipper, losses, messages, motion, orca,
    output, print, printer,
};
use crate::io::limits::{FileKind, SETTINGS_BYTES, check_input_size};
use crate::io::{archive, json, text};
use crate::message::Result;

/// Whether a file is meant as another slicer's profile, and not as Beadwork's own settings.
/// G-code counts as a profile, since it may hold one.
pub fn is_profile(bytes: &[u8]) -> bool {
    if archive::is_zip(bytes) || embedded::is_gcode(bytes) {
        return true;
    }
    bytes.len() <= SETTINGS_BYTES && (ini::is_ini(&text::decode(bytes)) || orca::is_preset(bytes))
}

/// Turns files, each given as its bytes and its name, into settings. `wanted` picks presets by name
/// where the files hold several of a kind.
pub fn import(files: &[(&[u8], &str)], wanted: &[(Kind, &str)]) -> Result<Import> {
    if files.is_empty() {
        return Err(messages::no_files());
    }
    if klipper::is_among(files) {
        return klipper::import(files, |others| import(others, wanted));
    }
    let mut library = Library::default();
    for (bytes, name) in files {
        check_input_size(name, bytes.len() as u64, kind_of(bytes))?;
        read_file(bytes, &mut library).map_err(|error| error.about(&text::one_line(name)))?;
    }
    // The order matters: line widths depend on the nozzle, and custom code on the machine.
    let mut importer = Importer::new(library.select(wanted)?);
    printer::import(&mut importer)?;
    head::import(&mut importer);
    motion::import(&mut importer);
    print::import(&mut importer);
    output::import(&mut importer);
    filament::import(&mut importer);
    custom_gcode::import(&mut importer);
    losses::warn(&mut importer);
    importer.finish()
}

/// For its limit of size. A zip may be a whole project.
fn kind_of(bytes: &[u8]) -> FileKind {
    if archive::is_zip(bytes) {
        FileKind::Model
    } else if embedded::is_gcode(bytes) {
        FileKind::Gcode
    } else {
        FileKind::Settings
    }
}

/// Adds a file's presets to the library. The format is told by the content.
fn read_file(bytes: &[u8], library: &mut Library) -> Result<()> {
    let decoded = text::decode(bytes);
    let before = library.presets.len();
    if archive::is_zip(bytes) {
        bundle::read(bytes, library)?;
        if library.presets.len() == before {
            embedded::read_package(bytes, library)?;
        }
    } else if embedded::is_gcode(bytes) {
        embedded::read(bytes, library)?;
    } else if decoded.trim_ascii().is_empty() {
        return Err(messages::empty_file());
    } else if json::is_object(bytes) {
        orca::read(bytes, library)?;
    } else if ini::is_ini(&decoded) {
        ini::read(&decoded, library)?;
    }
    if library.presets.len() == before {
        return Err(messages::no_presets());
    }
    Ok(())
}
