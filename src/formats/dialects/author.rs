//! The profile that a project's author sliced with. Whichever slicer saved it, its keys come out
//! under PrusaSlicer's names, which is how the importer of profiles reads them.

use super::dialect::Dialect;
use super::losses::Losses;
use super::messages;
use crate::formats::mesh::model_file::Pair;
use crate::formats::profile::config::{Config, Entry};
use crate::formats::profile::presets::Library;
use crate::formats::profile::{bundle, cura};
use crate::geometry::Bounds;
use crate::io::archive::Archive;
use crate::io::limits::{Allowance, SETTINGS_BYTES};
use crate::message::Result;

/// A filament's number is one byte.
const MOST_FILAMENTS: usize = 255;

pub struct Author {
    /// Empty if the project has no profile.
    pub config: Config,
    pub dialect: Dialect,
    /// Empty unless it is Cura's.
    pub stack: cura::Stack,
}

/// The keys of an object, a volume or a range, as the importer reads them.
#[derive(Default)]
pub struct OwnEntries {
    pub entries: Vec<Entry>,
    /// The keys that no entry stands for.
    pub unknown: Vec<Pair>,
}

impl Author {
    /// A profile that cannot be read is reported, and counts as none.
    pub fn read(archive: &mut Archive, dialect: Dialect, losses: &mut Losses) -> Self {
        let of_models = std::mem::replace(&mut archive.allowance, Allowance::of(SETTINGS_BYTES));
        let mut author = Self { config: Config::default(), dialect, stack: cura::Stack::default() };
        let outcome = author.read_profile(archive);
        losses.or_default(outcome);
        archive.allowance = of_models;

        let has_entry = |part: &str| archive.names().iter().any(|name| name.contains(part));
        if has_entry("_sla_support_points") || has_entry("_sla_drain_holes") {
            losses.not_honoured.add(messages::resin_supports(), "");
        }
        if dialect == Dialect::Cura && has_entry("3D/Textures/") {
            losses.not_honoured.add(messages::texture_paint(), "");
        }
        author
    }

    fn read_profile(&mut self, archive: &mut Archive) -> Result<()> {
        let mut library = Library::default();
        if self.dialect != Dialect::Cura {
            bundle::read_project(archive, &mut library)?;
        } else if let Some(stack) = cura::Stack::read(archive)? {
            library.presets.push(cura::preset(&stack));
            self.stack = stack;
        }
        for entry in library.presets.iter().flat_map(|preset| &preset.entries) {
            self.config.insert(entry);
        }
        Ok(())
    }

    /// The first of a key's values.
    pub fn value(&self, key: &str) -> Option<&str> {
        self.config.get(key).map(Entry::first)
    }

    /// The box round the first bed, in the coordinates of the build.
    pub fn bed(&self) -> Option<Bounds> {
        let bed = Bounds::of(self.config.corners("bed_shape")?);
        // Cura saves its scene from the bed's corner, wherever the printer has its origin.
        let bed = if self.dialect == Dialect::Cura { bed.shifted(-bed.min) } else { bed };
        (bed.size().min_element() > 0.0).then_some(bed)
    }

    /// Each as `#RRGGBB`, or empty. PrusaSlicer shows an extruder's colour before its filament's.
    pub fn filament_colours(&self) -> Vec<String> {
        let colours = |key: &str| -> Vec<String> {
            let items = self.config.get(key).into_iter().flat_map(Entry::items);
            items.take(MOST_FILAMENTS).map(|item| colour(item).unwrap_or_default()).collect()
        };
        let mut list = colours("filament_colour");
        if self.dialect == Dialect::Prusa {
            for (shown, own) in list.iter_mut().zip(colours("extruder_colour")) {
                if !own.is_empty() {
                    *shown = own;
                }
            }
        }
        list
    }

    /// A key of the config, as the author's slicer has it.
    pub fn spelling<'a>(&self, key: &'a str) -> &'a str {
        if self.dialect == Dialect::Cura { cura::own_name(key) } else { key }
    }

    pub fn own_entries(&self, keys: &[Pair]) -> OwnEntries {
        if self.dialect == Dialect::Cura {
            let (entries, unknown) = cura::own_entries(&self.stack, keys);
            return OwnEntries { entries, unknown };
        }
        let entries = keys.iter().map(|(key, value)| Entry::text(key, value.clone())).collect();
        OwnEntries { entries, unknown: Vec::new() }
    }
}

/// Without the opacity, which Bambu Studio adds.
fn colour(text: &str) -> Option<String> {
    let digits = text.strip_prefix('#')?.get(..6)?;
    digits
        .bytes()
        .all(|digit| digit.is_ascii_hexdigit())
        .then(|| format!("#{digits}").to_uppercase())
}
