//! The options that every command takes, and the settings that they give.
//!
//! Files, profiles and `--set` all go into the job's layer, in the order of the command line. So
//! each goes over the files of the printer and the material, whichever of them names those.

use super::Outcome;
use super::files::{CONTAINER_EXTENSIONS, GCODE_EXTENSIONS, format_of, name_of, read};
use super::includes::{Included, included_by};
use beadwork::limits::FileKind;
use beadwork::profile::{self, Import, Kind, NotCarried};
use beadwork::settings::{self, LayeredSettings, SettingsLayer::Job};
use clap::Args;
use serde_json::{Value, json};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Options {
    /// A JSON file of settings, a PrusaSlicer or Orca profile, G-code that holds one, or Klipper's
    /// printer.cfg; a later file goes over an earlier one
    #[arg(long, value_name = "FILE")]
    settings: Vec<PathBuf>,
    /// Picks a printer, print or filament preset from profiles that hold several
    #[arg(long, value_name = "KIND=NAME")]
    preset: Vec<String>,
    /// One setting, over the files'; VALUE is JSON or a bare word
    #[arg(long, value_name = "KEY.PATH=VALUE")]
    set: Vec<String>,
    /// Print the summary as JSON
    #[arg(long)]
    pub json: bool,
    /// The contents of `settings`. A pipe can be read only once.
    #[arg(skip)]
    files: OnceCell<Vec<SettingsFile>>,
}

/// A config is followed through so many files. The import names those that are left.
const MOST_FILES: usize = 500;

/// The warnings of an import that may mean wrong limits. Its others are about slicing.
const ABOUT_FILES: [&str; 3] =
    ["klipper.includes_not_followed", "profile.missing_parent", "profile.preset_guessed"];

/// Turns what was imported into the settings of one command.
type Adapter = fn(Import) -> Outcome<Value>;

struct SettingsFile {
    path: PathBuf,
    name: String,
    bytes: Vec<u8>,
    /// Whether it is another slicer's.
    is_profile: bool,
}

impl SettingsFile {
    fn read(path: &Path) -> Outcome<Self> {
        // A profile may be in a whole project, or in a whole print.
        let kind = if format_of(path, &[GCODE_EXTENSIONS, CONTAINER_EXTENSIONS].concat()).is_ok() {
            FileKind::Gcode
        } else if format_of(path, &["3mf", "zip"]).is_ok() {
            FileKind::Model
        } else {
            FileKind::Settings
        };
        let bytes = read(path, kind)?;
        Ok(Self {
            path: path.into(),
            name: name_of(path),
            is_profile: profile::is_profile(&bytes),
            bytes,
        })
    }
}

impl Options {
    /// Adds a setting that those of `--set` go over.
    pub fn assume(&mut self, assignment: String) {
        self.set.insert(0, assignment);
    }

    /// The settings for slicing, with nothing filled in.
    pub fn given(&self) -> Outcome<Value> {
        self.given_with(for_slicing)
    }

    /// As `given`, for reading G-code.
    pub fn given_for_decoding(&self) -> Outcome<Value> {
        self.given_with(for_decoding)
    }

    fn given_with(&self, adapt: Adapter) -> Outcome<Value> {
        let files = self.files()?;
        // Profiles inherit from one another, so all count as one file, where the last stands.
        let last_profile = files.iter().rposition(|file| file.is_profile);
        if last_profile.is_none() && !self.preset.is_empty() {
            let refusal =
                "--preset picks from a PrusaSlicer or Orca profile. Give one with --settings.";
            return Err(refusal.into());
        }
        let mut layers = LayeredSettings::default();
        for (index, file) in files.iter().enumerate() {
            if !file.is_profile {
                layers.add(Job, &settings::parse_file(&file.bytes, &file.name)?);
            } else if Some(index) == last_profile {
                layers.add(Job, &adapt(self.import_profiles(files)?)?);
            }
        }
        for assignment in &self.set {
            let (path, value) = parse_assignment(assignment)?;
            layers.set(Job, path, value);
        }
        Ok(layers.get(Job).cloned().unwrap_or_else(|| json!({})))
    }

    /// As `given`, for a command that other slicers' profiles say nothing about.
    pub fn given_without_profiles(&self) -> Outcome<Value> {
        if let Some(SettingsFile { name, .. }) = self.files()?.iter().find(|file| file.is_profile) {
            let refusal =
                format!("{name} is a profile, which only slice and decode take. Give JSON.");
            return Err(refusal.into());
        }
        self.given()
    }

    fn files(&self) -> Outcome<&[SettingsFile]> {
        if let Some(files) = self.files.get() {
            return Ok(files);
        }
        let mut files =
            self.settings.iter().map(|path| SettingsFile::read(path)).collect::<Outcome<_>>()?;
        add_included(&mut files)?;
        Ok(self.files.get_or_init(|| files))
    }

    /// Imports the profiles among the files.
    fn import_profiles(&self, files: &[SettingsFile]) -> Outcome<Import> {
        let profiles = files.iter().filter(|file| file.is_profile);
        let profiles: Vec<_> = profiles.map(|file| (&file.bytes[..], &file.name[..])).collect();
        let wanted =
            self.preset.iter().map(|choice| parse_preset(choice)).collect::<Outcome<Vec<_>>>()?;
        Ok(profile::import(&profiles, &wanted)?)
    }
}

/// Puts after each Klipper config the files that it includes, unless they are there already.
fn add_included(files: &mut Vec<SettingsFile>) -> Outcome {
    let mut known: Vec<_> = files.iter().map(|file| file.path.canonicalize().ok()).collect();
    let mut index = 0;
    while let Some(file) = files.get(index) {
        for Included { path, name } in included_by(&file.bytes, &file.path, &file.name) {
            let real_path = path.canonicalize().ok();
            if !known.contains(&real_path) && files.len() < MOST_FILES {
                known.push(real_path);
                let bytes = read(&path, FileKind::Settings)?;
                files.insert(index + 1, SettingsFile { path, name, bytes, is_profile: true });
            }
        }
        index += 1;
    }
    Ok(())
}

/// What the profiles lose is told on standard error.
fn for_slicing(import: Import) -> Outcome<Value> {
    for warning in &import.warnings {
        eprintln!("warning: {warning}");
    }
    for alike in import.not_carried.chunk_by(|a, b| a.reason == b.reason) {
        let keys: Vec<&str> = alike.iter().map(|NotCarried { key, .. }| key.as_str()).collect();
        eprintln!("not carried over: {}. {}", keys.join(", "), alike[0].reason);
    }
    Ok(import.settings)
}

/// Reading a file takes only the printer's filament and limits of motion.
fn for_decoding(Import { settings, messages, .. }: Import) -> Outcome<Value> {
    let Some(motion) = settings.get("motion") else {
        return Err(
            "The profile states no limits of motion, which are what decode takes from one.".into(),
        );
    };
    for warning in messages.iter().filter(|message| ABOUT_FILES.contains(&message.id)) {
        eprintln!("warning: {warning}");
    }
    Ok(json!({ "motion": motion, "filamentDiameter": settings["filament"]["diameter"] }))
}

/// `infill.density=30` as its path and its value. A value that is not JSON is a bare word.
fn parse_assignment(assignment: &str) -> Outcome<(&str, Value)> {
    let Some((path, value)) = assignment.split_once('=') else {
        let refusal = format!("--set {assignment} needs a value, as in --set infill.density=30.");
        return Err(refusal.into());
    };
    Ok((path.trim(), serde_json::from_str(value).unwrap_or_else(|_| value.into())))
}

/// `print=Fine` as its kind and its name.
fn parse_preset(choice: &str) -> Outcome<(Kind, &str)> {
    let parsed = choice.split_once('=').and_then(|(kind, name)| Some((Kind::named(kind)?, name)));
    let refusal = format!("--preset {choice} must be printer=NAME, print=NAME or filament=NAME.");
    Ok(parsed.ok_or(refusal)?)
}
