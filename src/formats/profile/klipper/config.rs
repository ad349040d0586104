//! The files of a Klipper config, merged as Klipper merges them.
//!
//! An included file is read where its `[include]` stands. A section may come several times, and the
//! last value of an option counts. What `SAVE_CONFIG` has stored counts only where nothing else
//! sets that option.

use super::include::Include;
use super::messages;
use super::syntax::{self, Line, Statement};
use crate::io::limits::NESTING;
use crate::io::text;
use crate::message::{Failure, Result};
use std::collections::{BTreeMap, BTreeSet};

const MAIN_FILE: &str = "printer.cfg";
/// A file is read each time that it is included, up to this. Without a limit, a few files that each
/// include the next twice would take for ever.
const MOST_READINGS: usize = 8;
/// So many includes that lead nowhere are named, and an ellipsis stands for the rest.
const NAMED_INCLUDES: usize = 10;
/// The sections that settings come from. A fault in any other is Klipper's to find.
const READ_SECTIONS: [&str; 16] = [
    "printer",
    "extruder",
    "heater_bed",
    "heater_generic chamber",
    "gcode_arcs",
    "firmware_retraction",
    "stepper_x",
    "stepper_y",
    "stepper_z",
    "stepper_a",
    "stepper_b",
    "stepper_c",
    "stepper_arm",
    "carriage x",
    "carriage y",
    "carriage z",
];

/// An option's value, and where it stands.
struct Entry {
    value: String,
    file: String,
    line: u32,
    is_saved: bool,
}

/// The options of each section. Names are in lower case.
#[derive(Default)]
pub struct Config {
    /// Only `READ_SECTIONS` have their options.
    sections: BTreeMap<String, BTreeMap<String, Entry>>,
    /// The includes for which no file was given.
    pub missing_files: Vec<String>,
}

/// The given files, and how far reading them has come.
struct Files<'a> {
    contents: Vec<&'a [u8]>,
    names: Vec<&'a str>,
    /// It is the main file, or an include has its very name.
    is_placed: Vec<bool>,
    times_read: Vec<usize>,
    /// The file that is being read, after those that led to it.
    open: Vec<usize>,
}

impl<'a> Files<'a> {
    fn new(given: &[(&'a [u8], &'a str)]) -> Self {
        let (contents, names): (_, Vec<&str>) = given.iter().copied().unzip();
        let is_placed = names.iter().map(|&name| name == MAIN_FILE).collect();
        let mut files =
            Self { contents, names, is_placed, times_read: vec![0; given.len()], open: Vec::new() };
        for index in files.included(|include| !include.has_wildcard()) {
            files.is_placed[index] = true;
        }
        files
    }

    fn find(&self, include: &Include, includer: usize) -> Vec<usize> {
        include.find_among(&self.names, self.names[includer], &self.is_placed)
    }

    /// The files of all includes that pass a test.
    fn included(&self, counts: fn(&Include) -> bool) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        for (includer, bytes) in self.contents.iter().enumerate() {
            for include in Include::all_in(bytes).into_iter().filter(counts) {
                found.extend(self.find(&include, includer));
            }
        }
        found
    }
}

impl Config {
    /// Each file is given as its bytes and its name.
    pub fn read(given: &[(&[u8], &str)]) -> Result<Self> {
        let mut files = Files::new(given);
        // An included file is reached from another, unless they include each other.
        let included = files.included(|_| true);
        let mut order: Vec<usize> = (0..given.len()).collect();
        order.sort_by_key(|&index| (included.contains(&index), files.names[index] != MAIN_FILE));
        let mut config = Self::default();
        for index in order {
            if files.times_read[index] == 0 {
                config.read_file(index, &mut files)?;
            }
        }
        Ok(config)
    }

    /// Passes over a file that includes itself, by way of others or not.
    fn read_file(&mut self, index: usize, files: &mut Files) -> Result<()> {
        if files.open.contains(&index) || files.times_read[index] == MOST_READINGS {
            return Ok(());
        }
        files.times_read[index] += 1;
        files.open.push(index);
        let file = text::one_line(files.names[index]);
        if files.open.len() > NESTING {
            return Err(messages::includes_too_deep(NESTING).about(&file));
        }
        let content = text::string(files.contents[index]);
        // `None` while it is not one of `READ_SECTIONS`.
        let mut section: Option<String> = None;
        let mut last_option = String::new();
        for Line { statement, number, is_saved } in syntax::lines(&content) {
            let options = section.as_ref().and_then(|section| self.sections.get_mut(section));
            match (statement, options) {
                (Statement::Header(title), _) => {
                    if let Some(include) = Include::of_header(title) {
                        self.follow(&include, index, files)?;
                    } else {
                        let title =
                            title.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
                        section = READ_SECTIONS.contains(&title.as_str()).then(|| title.clone());
                        self.sections.entry(title).or_default();
                    }
                }
                (Statement::Option { name, value }, Some(options)) => {
                    last_option = name.to_lowercase();
                    let is_overruled =
                        is_saved && options.get(&last_option).is_some_and(|it| !it.is_saved);
                    if !is_overruled {
                        let entry = Entry {
                            value: value.to_owned(),
                            file: file.clone(),
                            line: number,
                            is_saved,
                        };
                        options.insert(last_option.clone(), entry);
                    }
                }
                (Statement::Continuation(more), Some(options)) => {
                    if let Some(entry) =
                        options.get_mut(&last_option).filter(|it| it.is_saved == is_saved)
                    {
                        entry.value.push(' ');
                        entry.value.push_str(more);
                    }
                }
                // A header that is not closed would hide its whole section.
                (Statement::Malformed(line), options)
                    if options.is_some() || line.starts_with('[') =>
                {
                    return Err(
                        messages::bad_line(&text::excerpt(line.as_bytes()), number).about(&file)
                    );
                }
                _ => {}
            }
        }
        files.open.pop();
        Ok(())
    }

    fn follow(&mut self, include: &Include, includer: usize, files: &mut Files) -> Result<()> {
        let found = files.find(include, includer);
        let path = text::excerpt(format!("{}{}", include.folder, include.pattern).as_bytes());
        let named = self.missing_files.len();
        if found.is_empty() && named <= NAMED_INCLUDES && !self.missing_files.contains(&path) {
            self.missing_files.push(if named < NAMED_INCLUDES { path } else { "…".to_owned() });
        }
        for index in found {
            self.read_file(index, files)?;
        }
        Ok(())
    }

    pub fn has_section(&self, section: &str) -> bool {
        self.sections.contains_key(section)
    }

    /// The sections that no setting comes from.
    pub fn unread_sections(&self) -> impl Iterator<Item = &str> {
        self.sections.keys().map(String::as_str).filter(|title| !READ_SECTIONS.contains(title))
    }

    fn entry(&self, section: &str, option: &str) -> Option<&Entry> {
        self.sections.get(section)?.get(option)
    }

    /// An option's value in lower case.
    pub fn word(&self, section: &str, option: &str) -> Option<String> {
        Some(self.entry(section, option)?.value.trim().to_lowercase())
    }

    /// Fails if the option is there, and is no number.
    pub fn number(&self, section: &str, option: &str) -> Result<Option<f64>> {
        let Some(Entry { value, file, line, .. }) = self.entry(section, option) else {
            return Ok(None);
        };
        match value.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Some(number)),
            _ => {
                Err(messages::not_a_number(option, &text::excerpt(value.as_bytes()), *line)
                    .about(file))
            }
        }
    }

    /// The error for an option that must be there.
    pub fn lacks(&self, section: &str, option: &str) -> Failure {
        if self.missing_files.is_empty() {
            messages::missing_option(option, section)
        } else {
            messages::option_may_be_included(option, section, self.missing_files.clone())
        }
    }
}
