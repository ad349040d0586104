//! Start and end code, fitted to what our writer puts before and after them.

use super::carrier::Carrier;
use super::config::number;
use super::template::translate;

const MOVES: &[&str] = &["G0", "G1", "G2", "G3", "G00", "G01"];

pub fn carry(carrier: &mut Carrier) {
    let source = lines_of(carrier, "start_gcode");
    if let Some(code) = translated(carrier, "start_gcode", "start", &source) {
        start(carrier, &code);
    }
    let (lifts, source): (Vec<_>, Vec<_>) = lines_of(carrier, "end_gcode").into_iter().partition(|line| is_lift(line));
    if !lifts.is_empty() {
        carrier.leave("end_gcode", "Its lifts above the print were left out, because the nozzle is lifted first.");
    }
    if let Some(code) = translated(carrier, "end_gcode", "end", &source) {
        end(carrier, &code);
    }
}

fn lines_of(carrier: &mut Carrier, key: &'static str) -> Vec<String> {
    let entry = carrier.word(key).and_then(|_| carrier.entry(key));
    entry.iter().flat_map(|entry| entry.value.split(['\r', '\n'])).map(Into::into).collect()
}

/// A line that is one move and depends on the print's height, such as `{if max_layer_z < 200}G1 Z{max_layer_z+2}{endif}`.
fn is_lift(line: &str) -> bool {
    let code = line.split(';').next().unwrap_or("").trim();
    let command = if code.starts_with("{if") { code.split_once('}').map_or("", |(_, rest)| rest) } else { code };
    let is_whole = line.matches("{if").count() == line.matches("{endif}").count() && !line.contains("{els");
    code.contains("layer_z") && is_whole && Command::of(command).is(MOVES)
}

fn translated(carrier: &mut Carrier, key: &'static str, which: &str, source: &[String]) -> Option<String> {
    if source.is_empty() {
        return None;
    }
    match translate(&source.join("\n"), carrier.config()) {
        Ok(translation) => {
            if !translation.fixed.is_empty() {
                let keys = Vec::from_iter(translation.fixed).join(", ");
                carrier.warn(format!(
                    "The {which} code was worked out for the profile's {keys}. Check it if you change that."
                ));
            }
            let lines = translation.code.lines().map(|line| crate::io::text::one_line(line).trim().to_owned());
            Some(lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n"))
        }
        Err(fault) => {
            leave_out(carrier, key, which, &fault);
            None
        }
    }
}

fn leave_out(carrier: &mut Carrier, key: &'static str, which: &str, fault: &str) {
    let machine = carrier.value("machine").and_then(|machine| machine.as_str()).unwrap_or("generic");
    let reason = format!("The {which} code {fault}, so it was left out.");
    carrier.warn(format!("{reason} That of the machine \"{machine}\" is used: check that it suits your printer."));
    carrier.leave(key, reason);
}

/// A line without its comment, in upper case.
struct Command(String);

impl Command {
    fn of(line: &str) -> Self {
        Self(line.split(';').next().unwrap_or("").trim().to_uppercase())
    }

    fn is(&self, names: &[&str]) -> bool {
        names
            .iter()
            .any(|name| self.0.strip_prefix(name).is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit())))
    }

    /// The text after a letter of a move.
    fn axis(&self, letter: char) -> Option<&str> {
        let (_, rest) = self.0.split_once(letter).filter(|_| self.is(MOVES))?;
        rest.split(|c: char| c.is_ascii_alphabetic() || c == ' ').next()
    }

    fn extrudes(&self) -> bool {
        self.axis('E').is_some_and(|length| number(length).is_none_or(|length| length > 0.0))
    }

    /// A name such as PRINT_START, or a call of a file, which may do anything.
    fn is_macro(&self) -> bool {
        self.0.chars().nth(1).is_some_and(|second| !second.is_ascii_digit()) || self.is(&["M98", "G32"])
    }
}

fn start(carrier: &mut Carrier, code: &str) {
    const KEY: &str = "start_gcode";
    let commands: Vec<Command> = code.lines().map(Command::of).collect();
    if !commands.iter().any(|command| command.is(&["G28"]) || command.is_macro()) {
        return leave_out(carrier, KEY, "start", "does not home the printer");
    }
    let has = |among: &[Command], names: &[&str], placeholder: &str| {
        among.iter().any(|command| command.is(names) || command.is_macro() && command.0.contains(placeholder))
    };
    let priming = commands.iter().position(Command::extrudes);
    let before_priming = &commands[..priming.unwrap_or(commands.len())];
    let is_relative = carrier.flag("use_relative_e_distances").unwrap_or(carrier.is_from_orca());

    // The other slicers add the heating that a start code lacks, and run it in the profile's own mode of extrusion.
    let mut lines = Vec::new();
    if !has(&commands, &["M140", "M190"], "BED}") {
        lines.push("M190 S{temperature.firstLayerBed}");
    }
    if priming.is_some() && !has(before_priming, &["M109", "M116"], "NOZZLE}") {
        lines.push("M109 S{temperature.firstLayerNozzle}");
    } else if !has(&commands, &["M104", "M109"], "NOZZLE}") {
        lines.push("M104 S{temperature.firstLayerNozzle}");
    }
    if priming.is_some() && !is_relative && !before_priming.iter().any(|command| command.is(&["M82", "M83"])) {
        lines.extend(["M82", "G92 E0"]);
    }
    lines.push(code);
    carrier.set("gcode.start", KEY, Some(lines.join("\n")));
    carrier.set("gcode.prime", KEY, Some(priming.is_none()));
}

/// The nozzle is already parked when the end code runs, so a wipe by a relative move could leave the bed.
fn end(carrier: &mut Carrier, code: &str) {
    const KEY: &str = "end_gcode";
    let mut is_relative = false;
    let (kept, wipes): (Vec<&str>, Vec<&str>) = code.lines().partition(|line| {
        let command = Command::of(line);
        is_relative = command.is(&["G91"]) || is_relative && !command.is(&["G90"]);
        !is_relative || command.axis('X').or(command.axis('Y')).is_none()
    });
    if let Some(wipe) = wipes.first() {
        let wipe = Command::of(wipe).0;
        carrier.leave(KEY, format!("Relative moves such as {wipe} were left out, because the nozzle is parked first."));
    }
    carrier.set("gcode.end", KEY, Some(kept.join("\n")));
}
