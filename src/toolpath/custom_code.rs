//! What a block of custom G-code does to a printer, as far as its text shows.
//!
//! The code goes in, and its `Effects` come out. They tell the importer and the writer what to add
//! round a maker's code, and what not to do again. A macro may do anything, so it counts as homing,
//! purging and parking. It counts as heating only if it is handed the temperature.

use crate::settings::Temperature;

/// The starts of those of Klipper's own commands that neither home, purge nor park.
const PLAIN_COMMANDS: &[&str] = &[
    "SET_",
    "BED_MESH_",
    "EXCLUDE_OBJECT",
    "QUAD_GANTRY_LEVEL",
    "RESPOND",
    "SKEW_PROFILE",
    "TEMPERATURE_WAIT",
    "TURN_OFF_HEATERS",
    "Z_TILT_ADJUST",
];

/// What some code has done by its end.
#[derive(Default)]
pub struct Effects {
    pub calls_macro: bool,
    /// It has a G28 of its own.
    pub homes: bool,
    pub moves_across: bool,
    pub moves_in_z: bool,
    /// It moves the filament, either way.
    pub feeds: bool,
    pub extrudes: bool,
    /// It extrudes before anything has waited for the nozzle.
    pub extrudes_cold: bool,
    /// It may leave relative positions, or absolute extrusion, in force.
    pub sets_modes: bool,
    pub sets_acceleration: bool,
    pub dwells: bool,
    pub sets_bed: bool,
    pub sets_nozzle: bool,
    pub sets_chamber: bool,
    /// The last targets in °C, where they are known.
    pub bed_target: Option<f64>,
    pub nozzle_target: Option<f64>,
    pub chamber_target: Option<f64>,
    /// It has waited for that target of the nozzle.
    pub nozzle_is_ready: bool,
    has_waited: bool,
}

impl Effects {
    /// `temperature` has the values by which a macro's parameters are recognised.
    pub fn of(code: &str, temperature: &Temperature) -> Self {
        let mut effects = Self::default();
        for line in code.split(['\n', '\r']) {
            let command = line.split(';').next().unwrap_or("").trim().to_uppercase();
            let mut characters = command.chars();
            let Some(letter) = characters.next() else { continue };
            match leading_number(characters.as_str()) {
                Some((number, words)) => effects.numbered(letter, number, words, temperature),
                // `Tx` and `T?` choose a filament.
                None if command.len() <= 2 || !(letter.is_alphabetic() || letter == '_') => {}
                None => effects.named(&command, temperature),
            }
        }
        effects
    }

    /// Whether the nozzle may end up somewhere else, as far as the text shows.
    pub fn moves(&self) -> bool {
        self.moves_across || self.moves_in_z
    }

    fn numbered(&mut self, letter: char, number: f64, words: &str, temperature: &Temperature) {
        let target = || word(words, 'S').or(word(words, 'R'));
        let is_first_tool = |letter| word(words, letter).is_none_or(|tool| tool == 0.0);
        match (letter, number as u32) {
            // Makers number their own routines from G100 on. G32 and M98 run a file.
            ('G', 32 | 100..) | ('M', 98) => self.call_macro(words, temperature),
            _ if number.fract() != 0.0 => {}
            ('G', 0..=3) => self.motion(words),
            ('G', 4) => self.dwells = true,
            ('M', 400) => self.dwells |= words.contains(['P', 'S']),
            ('M', 204) => self.sets_acceleration = true,
            ('G', 28) => {
                self.homes = true;
                self.moves_across = true;
                self.moves_in_z |= words.contains('Z') || !words.contains(['X', 'Y']);
            }
            ('G', 20 | 90 | 91) | ('M', 82) => self.sets_modes = true,
            ('M', 104 | 109) if is_first_tool('T') => self.set_nozzle(target(), number == 109.0),
            ('G', 10) | ('M', 568)
                if is_first_tool('P') && word(words, 'S').is_some_and(|heat| heat > 1.0) =>
            {
                self.set_nozzle(target(), false);
            }
            ('M', 116) => self.set_nozzle(self.nozzle_target, true),
            ('M', 140 | 190) => {
                self.sets_bed = true;
                self.bed_target = target();
            }
            ('M', 141 | 191) => {
                self.sets_chamber = true;
                self.chamber_target = target();
            }
            _ => {}
        }
    }

    fn named(&mut self, command: &str, temperature: &Temperature) {
        if !PLAIN_COMMANDS.iter().any(|start| command.starts_with(start)) {
            return self.call_macro(command, temperature);
        }
        self.sets_bed |= command.contains("HEATER=HEATER_BED");
        if command.contains("HEATER=EXTRUDER") || command.contains("SENSOR=EXTRUDER") {
            self.set_nozzle(None, command.starts_with("TEMPERATURE_WAIT"));
        }
    }

    fn motion(&mut self, words: &str) {
        self.moves_across |= words.contains(['X', 'Y']);
        self.moves_in_z |= words.contains('Z');
        if let Some(length) = word(words, 'E') {
            self.feeds = true;
            self.extrudes |= length > 0.0;
            self.extrudes_cold |= length > 0.0 && !self.has_waited;
        }
    }

    fn set_nozzle(&mut self, target: Option<f64>, waits: bool) {
        self.nozzle_is_ready = waits || self.nozzle_is_ready && target == self.nozzle_target;
        self.nozzle_target = target;
        self.sets_nozzle = true;
        self.has_waited |= waits;
    }

    fn call_macro(&mut self, parameters: &str, temperature: &Temperature) {
        self.calls_macro = true;
        self.nozzle_is_ready = false;
        for parameter in parameters.split_whitespace() {
            let value = parameter.trim_start_matches(|c: char| !c.is_ascii_digit());
            let is = |degrees: u16| {
                leading_number(value).is_some_and(|(number, _)| number == f64::from(degrees))
            };
            let is_for_bed = parameter.starts_with('B') || parameter.contains("BED");
            self.sets_bed |= is_for_bed && is(temperature.first_layer_bed);
            self.sets_chamber |= parameter.contains("CHAMBER") && is(temperature.chamber);
            if is(temperature.first_layer_nozzle) {
                self.sets_nozzle = true;
                self.has_waited = true;
            }
        }
    }
}

/// The last value that some code gives with any of these commands. Each is the words that its line
/// starts with, and what stands before the value.
pub fn last_value(code: &str, commands: &[(&str, &str)]) -> Option<f64> {
    code.rsplit(['\n', '\r']).find_map(|line| {
        let line = line.split(';').next().unwrap_or("").trim().to_uppercase();
        commands.iter().find_map(|(command, name)| {
            let words = line.strip_prefix(command)?;
            let (_, value) = words.split_once(name)?;
            let is_other_command = words.starts_with(|c: char| c.is_ascii_digit() || c == '.');
            Some(leading_number(value).filter(|_| !is_other_command)?.0)
        })
    })
}

/// The number that a text starts with, and the rest.
fn leading_number(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c));
    let (number, rest) = text.split_at(end.unwrap_or(text.len()));
    Some((number.parse().ok()?, rest))
}

/// The number after a letter.
fn word(words: &str, letter: char) -> Option<f64> {
    let (_, after) = words.split_once(letter)?;
    let (number, _) = leading_number(after.trim_start())?;
    Some(number)
}
