//! Chooses a preset of each kind, and lays it over the presets that it inherits from.

use super::config::{Config, Entry};
use super::{Kind, NotCarried, Presets};
use crate::io::limits::INHERITANCE;
use crate::io::text;
use crate::message::{Result, fail};
use rustc_hash::{FxHashMap, FxHashSet};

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
        Self { kind, name, parents: Vec::new(), entries: Vec::new(), is_abstract: false, is_complete: false }
    }

    /// The value of a key that ends in these words.
    pub fn value(&self, ending: &str) -> Option<&str> {
        self.entries.iter().find(|entry| entry.key.ends_with(ending)).map(|entry| entry.value.as_str())
    }
}

#[derive(Default)]
pub struct Library {
    pub presets: Vec<Preset>,
    pub in_use: Vec<(Kind, String)>,
    pub has_orca_presets: bool,
}

#[derive(Default)]
pub struct Selection {
    pub config: Config,
    pub has_orca_presets: bool,
    /// The names of the printer's preset and of its parents, the nearest first.
    pub printer_names: Vec<String>,
    pub presets: Vec<Presets>,
    pub not_carried: Vec<NotCarried>,
    pub warnings: Vec<String>,
}

/// A preset and all that it inherits from, the strongest first.
#[derive(Default)]
struct Lineage<'a> {
    presets: Vec<&'a Preset>,
    seen: FxHashSet<&'a str>,
    /// Each parent that is in none of the files, with its child.
    missing: Vec<(&'a str, &'a Preset)>,
}

impl Library {
    pub fn select(&self, wanted: &[(Kind, &str)]) -> Result<Selection> {
        let mut selection = Selection { has_orca_presets: self.has_orca_presets, ..Selection::default() };
        for config in self.presets.iter().filter(|preset| preset.kind.is_none()) {
            self.lay(config, &mut selection)?;
        }
        for kind in Kind::ALL {
            let wanted = wanted.iter().rev().find(|(of, _)| *of == kind).map(|&(_, name)| name);
            if let Some(preset) = self.choose(kind, wanted, &mut selection)? {
                self.lay(preset, &mut selection)?;
            }
        }
        Ok(selection)
    }

    fn choose(&self, kind: Kind, wanted: Option<&str>, selection: &mut Selection) -> Result<Option<&Preset>> {
        let mut offered: Vec<&Preset> = self.presets.iter().filter(|preset| preset.kind == Some(kind)).collect();
        if offered.iter().any(|preset| !preset.is_abstract) {
            offered.retain(|preset| !preset.is_abstract);
        }
        let named = |name: &str| offered.iter().rev().copied().find(|preset| preset.name == name.trim());
        let default = selection.config.get(&format!("default_{}_profile", kind.name())).map(Entry::first);
        let in_use = self.in_use.iter().rev().find(|(of, _)| *of == kind).map(|(_, name)| name.as_str());
        let parents: FxHashSet<&String> = offered.iter().flat_map(|preset| &preset.parents).collect();
        let youngest: Vec<&Preset> = offered.iter().copied().filter(|preset| !parents.contains(&preset.name)).collect();

        let chosen = match (wanted, in_use.and_then(named), &youngest[..]) {
            (Some(name), ..) => named(name).ok_or_else(|| unknown_preset(kind, name, &offered))?,
            (None, Some(preset), _) | (None, None, &[preset]) => preset,
            _ => {
                let Some(&first) = youngest.first().or(offered.first()) else { return Ok(None) };
                let guess = default.and_then(named).unwrap_or(first);
                selection.warnings.push(format!(
                    "There are {} {} presets, and \"{}\" was taken. Choose another if that is not yours.",
                    offered.len(),
                    kind.name(),
                    guess.name
                ));
                guess
            }
        };
        let names = offered.iter().map(|preset| preset.name.clone()).collect();
        selection.presets.push(Presets { kind, names, chosen: chosen.name.clone() });
        Ok(Some(chosen))
    }

    fn lay(&self, preset: &Preset, selection: &mut Selection) -> Result<()> {
        let kin = self.presets.iter().filter(|other| preset.kind.is_none() || other.kind == preset.kind);
        let by_name = kin.map(|other| (other.name.as_str(), other)).collect();
        let mut lineage = Lineage::default();
        lineage.climb(preset, &by_name, &mut Vec::new())?;

        lineage
            .presets
            .iter()
            .rev()
            .flat_map(|preset| &preset.entries)
            .for_each(|entry| selection.config.insert(entry));
        // Custom code may ask for a preset's name, which a bundle gives only as the section's title.
        if let Some(kind) = preset.kind.filter(|_| !preset.name.is_empty()) {
            selection.config.insert(&Entry::text(&format!("{}_settings_id", kind.name()), preset.name.clone()));
        }
        if preset.kind == Some(Kind::Printer) {
            let names = lineage.presets.iter().map(|preset| preset.name.as_str());
            selection.printer_names =
                names.chain(lineage.missing.iter().map(|(name, _)| *name)).map(Into::into).collect();
        }
        for (parent, _) in lineage.missing.iter().filter(|(_, child)| !child.is_complete) {
            let parent = text::one_line(parent);
            selection.warnings.push(format!(
                "The profile inherits from \"{parent}\", which is in none of the files, so that preset's values are \
                 missing. Import its file too, or check the settings."
            ));
            let reason = "This preset is in none of the files.".to_owned();
            selection.not_carried.push(NotCarried { key: "inherits".to_owned(), value: parent, reason });
        }
        Ok(())
    }
}

impl<'a> Lineage<'a> {
    fn climb(
        &mut self,
        preset: &'a Preset,
        by_name: &FxHashMap<&str, &'a Preset>,
        children: &mut Vec<&'a str>,
    ) -> Result<()> {
        let name = preset.name.as_str();
        if children.contains(&name) {
            fail!(MalformedFile, "The preset \"{name}\" inherits from itself. Correct its \"inherits\".");
        }
        if children.len() > INHERITANCE {
            fail!(LimitExceeded, "The preset \"{}\" inherits through over {INHERITANCE} others.", children[0]);
        }
        if !self.seen.insert(name) {
            return Ok(());
        }
        self.presets.push(preset);
        children.push(name);
        for parent in preset.parents.iter().rev() {
            match by_name.get(parent.as_str()) {
                Some(found) => self.climb(found, by_name, children)?,
                None => self.missing.push((parent, preset)),
            }
        }
        children.pop();
        Ok(())
    }
}

fn unknown_preset(kind: Kind, name: &str, offered: &[&Preset]) -> crate::message::Failure {
    let likeness = |preset: &Preset| strsim::sorensen_dice(&name.to_lowercase(), &preset.name.to_lowercase());
    let nearest = offered.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = nearest.map_or(String::new(), |preset| format!(" Did you mean \"{}\"?", preset.name));
    let message = format!("The files have no {} preset \"{}\".{hint}", kind.name(), text::one_line(name));
    crate::message::Failure::new(crate::message::ErrorCode::InvalidArgument, crate::message::Message::unnamed(message))
}
