//! From all the presets in the files to one config. A preset of each kind is chosen, and its keys
//! go over those of the presets that it inherits from.

use super::config::{Config, Entry};
use super::kind::Kind;
use super::messages;
use super::report::{NotCarried, Presets};
use crate::io::limits::INHERITANCE;
use crate::io::text;
use crate::message::{Failure, Message, Result};
use rustc_hash::{FxHashMap, FxHashSet};

/// A named set of keys, as a file has it.
pub struct Preset {
    /// `None` for a config, which has the keys of every kind.
    pub kind: Option<Kind>,
    pub name: String,
    /// A later one goes over an earlier one.
    pub parents: Vec<String>,
    pub entries: Vec<Entry>,
    /// It is only there to be inherited from.
    pub is_abstract: bool,
    /// It repeats every value of its parents.
    pub is_complete: bool,
}

impl Preset {
    pub fn new(kind: Option<Kind>, name: &str) -> Self {
        let name = text::one_line(name);
        Self {
            kind,
            name,
            parents: Vec::new(),
            entries: Vec::new(),
            is_abstract: false,
            is_complete: false,
        }
    }

    /// The value of a key that ends in these words.
    pub fn value(&self, ending: &str) -> Option<&str> {
        self.entries
            .iter()
            .find(|entry| entry.key.ends_with(ending))
            .map(|entry| entry.value.as_str())
    }
}

/// All that the files hold.
#[derive(Default)]
pub struct Library {
    pub presets: Vec<Preset>,
    /// The presets that a bundle says were selected when it was exported.
    pub in_use: Vec<(Kind, String)>,
    pub has_orca_presets: bool,
}

/// The chosen presets as one config, and what there is to report of the choice.
#[derive(Default)]
pub struct Selection {
    pub config: Config,
    pub has_orca_presets: bool,
    /// The names of the printer's preset and of its parents, the nearest first.
    pub printer_names: Vec<String>,
    /// The same for the filament.
    pub filament_names: Vec<String>,
    pub presets: Vec<Presets>,
    pub not_carried: Vec<NotCarried>,
    pub warnings: Vec<Message>,
}

/// A preset and all that it inherits from, the strongest first.
#[derive(Default)]
struct Lineage<'a> {
    presets: Vec<&'a Preset>,
    seen: FxHashSet<&'a str>,
    missing: Vec<MissingParent<'a>>,
}

/// A parent that is in none of the files.
struct MissingParent<'a> {
    name: &'a str,
    child: &'a Preset,
}

impl Library {
    /// Configs are applied first, and then the chosen preset of each kind.
    pub fn select(&self, wanted: &[(Kind, &str)]) -> Result<Selection> {
        let mut selection =
            Selection { has_orca_presets: self.has_orca_presets, ..Selection::default() };
        for config in self.presets.iter().filter(|preset| preset.kind.is_none()) {
            self.apply(config, &mut selection)?;
        }
        for kind in Kind::ALL {
            let wanted = wanted.iter().rev().find(|(of, _)| *of == kind).map(|&(_, name)| name);
            if let Some(preset) = self.choose(kind, wanted, &mut selection)? {
                self.apply(preset, &mut selection)?;
            }
        }
        Ok(selection)
    }

    /// The preset that is `wanted`, or else the one in use, or else the only one that no other
    /// inherits from. Failing all that it guesses, with a warning.
    fn choose(
        &self,
        kind: Kind,
        wanted: Option<&str>,
        selection: &mut Selection,
    ) -> Result<Option<&Preset>> {
        let mut offered: Vec<&Preset> =
            self.presets.iter().filter(|preset| preset.kind == Some(kind)).collect();
        if offered.iter().any(|preset| !preset.is_abstract) {
            offered.retain(|preset| !preset.is_abstract);
        }
        let named =
            |name: &str| offered.iter().rev().copied().find(|preset| preset.name == name.trim());
        let default =
            selection.config.get(&format!("default_{}_profile", kind.name())).map(Entry::first);
        let in_use =
            self.in_use.iter().rev().find(|(of, _)| *of == kind).map(|(_, name)| name.as_str());
        let parents: FxHashSet<&String> =
            offered.iter().flat_map(|preset| &preset.parents).collect();
        let leaves: Vec<&Preset> =
            offered.iter().copied().filter(|preset| !parents.contains(&preset.name)).collect();

        let chosen = match (wanted, in_use.and_then(named), &leaves[..]) {
            (Some(name), ..) => named(name).ok_or_else(|| unknown_preset(kind, name, &offered))?,
            (None, Some(preset), _) | (None, None, &[preset]) => preset,
            _ => {
                let Some(&first) = leaves.first().or(offered.first()) else { return Ok(None) };
                let guess = default.and_then(named).unwrap_or(first);
                let warning = messages::preset_guessed(offered.len(), kind.name(), &guess.name);
                selection.warnings.push(warning);
                guess
            }
        };
        let names = offered.iter().map(|preset| preset.name.clone()).collect();
        selection.presets.push(Presets { kind, names, chosen: chosen.name.clone() });
        Ok(Some(chosen))
    }

    /// Puts a preset's keys into the config, after those of its ancestors.
    fn apply(&self, preset: &Preset, selection: &mut Selection) -> Result<()> {
        let is_same_kind = |other: &&Preset| preset.kind.is_none() || other.kind == preset.kind;
        let candidates = self.presets.iter().filter(is_same_kind);
        let by_name = candidates.map(|other| (other.name.as_str(), other)).collect();
        let mut lineage = Lineage::default();
        lineage.add(preset, &by_name, &mut Vec::new())?;

        for ancestor in lineage.presets.iter().rev() {
            for entry in &ancestor.entries {
                selection.config.insert(entry);
            }
        }
        // Custom code may ask for a preset's name, which a bundle has only as a section's title.
        if let Some(kind) = preset.kind.filter(|_| !preset.name.is_empty()) {
            let key = format!("{}_settings_id", kind.name());
            selection.config.insert(&Entry::text(&key, preset.name.clone()));
        }
        let names = lineage.presets.iter().map(|preset| preset.name.as_str());
        let names = names.chain(lineage.missing.iter().map(|parent| parent.name)).map(Into::into);
        match preset.kind {
            Some(Kind::Printer) => selection.printer_names = names.collect(),
            Some(Kind::Filament) => selection.filament_names = names.collect(),
            _ => {}
        }
        for missing in lineage.missing.iter().filter(|parent| !parent.child.is_complete) {
            let parent = text::one_line(missing.name);
            selection.warnings.push(messages::missing_parent(&parent));
            let reason = messages::parent_not_given().to_string();
            selection.not_carried.push(NotCarried {
                key: "inherits".to_owned(),
                value: parent,
                reason,
            });
        }
        Ok(())
    }
}

impl<'a> Lineage<'a> {
    /// Adds a preset and then its ancestors. `children` are the presets on the way to it.
    fn add(
        &mut self,
        preset: &'a Preset,
        by_name: &FxHashMap<&str, &'a Preset>,
        children: &mut Vec<&'a str>,
    ) -> Result<()> {
        let name = preset.name.as_str();
        if children.contains(&name) {
            return Err(messages::inherits_from_itself(name));
        }
        if children.len() > INHERITANCE {
            return Err(messages::inherits_too_deep(children[0], INHERITANCE));
        }
        if !self.seen.insert(name) {
            return Ok(());
        }
        self.presets.push(preset);
        children.push(name);
        for parent in preset.parents.iter().rev() {
            match by_name.get(parent.as_str()) {
                Some(found) => self.add(found, by_name, children)?,
                None => self.missing.push(MissingParent { name: parent, child: preset }),
            }
        }
        children.pop();
        Ok(())
    }
}

/// The error for a name that no preset has. It suggests the most like one.
fn unknown_preset(kind: Kind, name: &str, offered: &[&Preset]) -> Failure {
    let likeness =
        |preset: &Preset| strsim::sorensen_dice(&name.to_lowercase(), &preset.name.to_lowercase());
    match offered.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) => messages::misspelt_preset(kind.name(), name, &nearest.name),
        None => messages::unknown_preset(kind.name(), name),
    }
}
