//! Start and end code. Its placeholders are translated, and it is fitted to what our writer puts
//! before and after it. Code that cannot be translated safely is left out whole, with a warning.

use super::config::number;
use super::importer::Importer;
use super::messages;
use super::template::translate;
use crate::io::text;
use crate::message::Message;

const MOVES: &[&str] = &["G0", "G1", "G2", "G3", "G00", "G01"];

/// One of the two blocks of custom code.
#[derive(Clone, Copy)]
struct Block {
    key: &'static str,
    /// What messages call it.
    name: fn() -> Message,
}

const START: Block = Block { key: "start_gcode", name: messages::start_code };
const END: Block = Block { key: "end_gcode", name: messages::end_code };

impl Block {
    /// Warns, with the block's setting as the subject.
    fn warn(self, importer: &mut Importer, mut warning: Message) {
        warning.subject = (self.name)().subject;
        importer.warn(warning);
    }
}

pub fn import(importer: &mut Importer) {
    let source = lines_of(importer, START.key);
    if let Some(code) = translated(importer, START, &source) {
        start(importer, &code);
    }
    let end_lines = lines_of(importer, END.key).into_iter();
    let (lifts, source): (Vec<_>, Vec<_>) = end_lines.partition(|line| is_lift(line));
    if !lifts.is_empty() {
        importer.leave_out(END.key, messages::lifts_left_out());
    }
    if let Some(code) = translated(importer, END, &source) {
        end(importer, &code);
    }
}

/// Reads a key's code, with its case kept.
fn lines_of(importer: &mut Importer, key: &'static str) -> Vec<String> {
    let entry = importer.word(key).and_then(|_| importer.entry(key));
    entry.iter().flat_map(|entry| entry.value.split(['\r', '\n'])).map(Into::into).collect()
}

/// A line that is one move and depends on the print's height, such as
/// `{if max_layer_z < 200}G1 Z{max_layer_z+2}{endif}`.
fn is_lift(line: &str) -> bool {
    let code = line.split(';').next().unwrap_or("").trim();
    let command = if code.starts_with("{if") {
        code.split_once('}').map_or("", |(_, rest)| rest)
    } else {
        code
    };
    let is_whole =
        line.matches("{if").count() == line.matches("{endif}").count() && !line.contains("{els");
    code.contains("layer_z") && is_whole && Command::of(command).is(MOVES)
}

/// The code with our placeholders, and without blank lines.
fn translated(importer: &mut Importer, block: Block, source: &[String]) -> Option<String> {
    if source.is_empty() {
        return None;
    }
    match translate(&source.join("\n"), importer.config()) {
        Ok(translation) => {
            if !translation.fixed.is_empty() {
                let keys = Vec::from_iter(translation.fixed);
                block.warn(importer, messages::values_fixed((block.name)(), keys));
            }
            let lines = translation.code.lines().map(|line| text::one_line(line).trim().to_owned());
            Some(lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
        }
        Err(fault) => {
            use_machine_code(importer, block, *fault);
            None
        }
    }
}

/// Leaves a block out, so that the machine's own code stays.
fn use_machine_code(importer: &mut Importer, block: Block, fault: Message) {
    let machine =
        importer.value("machine").and_then(|machine| machine.as_str()).unwrap_or("generic");
    let reason = messages::code_left_out((block.name)(), fault);
    let warning = messages::machine_code_used(reason.clone(), machine);
    block.warn(importer, warning);
    importer.leave_out(block.key, reason);
}

/// A line without its comment, in upper case.
struct Command {
    text: String,
}

impl Command {
    fn of(line: &str) -> Self {
        Self { text: line.split(';').next().unwrap_or("").trim().to_uppercase() }
    }

    /// Whether it is one of these commands. G1 is not taken for the start of G10.
    fn is(&self, names: &[&str]) -> bool {
        let ends_there = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
        names.iter().any(|name| self.text.strip_prefix(name).is_some_and(ends_there))
    }

    /// The text after a letter of a move.
    fn axis(&self, letter: char) -> Option<&str> {
        let (_, rest) = self.text.split_once(letter).filter(|_| self.is(MOVES))?;
        rest.split(|c: char| c.is_ascii_alphabetic() || c == ' ').next()
    }

    /// A length that is a placeholder counts as positive.
    fn extrudes(&self) -> bool {
        self.axis('E').is_some_and(|length| number(length).is_none_or(|length| length > 0.0))
    }

    /// A name such as PRINT_START, or a call of a file, which may do anything.
    fn is_macro(&self) -> bool {
        self.text.chars().nth(1).is_some_and(|second| !second.is_ascii_digit())
            || self.is(&["M98", "G32"])
    }
}

/// Sets the start code, with what the other slicer would have put before it.
fn start(importer: &mut Importer, code: &str) {
    let commands: Vec<Command> = code.lines().map(Command::of).collect();
    if !commands.iter().any(|command| command.is(&["G28"]) || command.is_macro()) {
        return use_machine_code(importer, START, messages::does_not_home());
    }
    // A macro that is given a temperature is taken to heat.
    let has = |among: &[Command], names: &[&str], placeholder: &str| {
        among.iter().any(|command| {
            command.is(names) || command.is_macro() && command.text.contains(placeholder)
        })
    };
    let priming = commands.iter().position(Command::extrudes);
    let before_priming = &commands[..priming.unwrap_or(commands.len())];
    let is_relative = importer.flag("use_relative_e_distances").unwrap_or(importer.is_from_orca());

    // The other slicers add the heating that a start code lacks, and run it in the profile's own
    // mode of extrusion.
    let mut lines = Vec::new();
    if !has(&commands, &["M140", "M190"], "BED}") {
        lines.push("M190 S{temperature.firstLayerBed}");
    }
    if priming.is_some() && !has(before_priming, &["M109", "M116"], "NOZZLE}") {
        lines.push("M109 S{temperature.firstLayerNozzle}");
    } else if !has(&commands, &["M104", "M109"], "NOZZLE}") {
        lines.push("M104 S{temperature.firstLayerNozzle}");
    }
    if priming.is_some()
        && !is_relative
        && !before_priming.iter().any(|command| command.is(&["M82", "M83"]))
    {
        lines.extend(["M82", "G92 E0"]);
    }
    lines.push(code);
    importer.set("gcode.start", START.key, Some(lines.join("\n")));
    importer.set("gcode.prime", START.key, Some(priming.is_none()));
}

/// Sets the end code. The nozzle is already parked when it runs, so a wipe by a relative move could
/// leave the bed, and is dropped.
fn end(importer: &mut Importer, code: &str) {
    let mut is_relative = false;
    let mut kept = Vec::new();
    let mut first_wipe = None;
    for line in code.lines() {
        let command = Command::of(line);
        is_relative = command.is(&["G91"]) || is_relative && !command.is(&["G90"]);
        if is_relative && command.axis('X').or(command.axis('Y')).is_some() {
            first_wipe.get_or_insert(command);
        } else {
            kept.push(line);
        }
    }
    if let Some(wipe) = first_wipe {
        importer.leave_out(END.key, messages::wipes_left_out(&wipe.text));
    }
    importer.set("gcode.end", END.key, Some(kept.join("\n")));
}
