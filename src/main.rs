//! The `beadwork` command: arguments and files go in, and a file and a summary come out.
//!
//! It does no slicing of its own, and uses the library as any other program would. A failure is one
//! line on stderr, and the exit status 1.

mod command;

use clap::Parser;
use command::{decode, printers, project, sleeve, slice};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  beadwork slice bracket.stl -o bracket.gcode --set machine=ender-3 --set material=PETG
  beadwork printers creality
  beadwork decode bracket.gcode -o rebuilt.stl
  beadwork sleeve -o sleeve.gcode --set diameter=79 --set length=20 --set thickness=1

`beadwork help slice` lists a command's options. A misspelt setting is answered with the nearest \
name, and a wrong
choice with the choices.";

/// Slices models into G-code, and turns G-code back into solids.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
enum Command {
    Slice(slice::Slice),
    Sleeve(sleeve::Sleeve),
    Decode(decode::Decode),
    Project(project::Project),
    Printers(printers::Printers),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Slice(arguments) => slice::run(arguments),
        Command::Sleeve(arguments) => sleeve::run(arguments),
        Command::Decode(arguments) => decode::run(arguments),
        Command::Project(arguments) => project::run(arguments),
        Command::Printers(arguments) => printers::run(arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // A path may hold a line break, or a sequence that a terminal would obey.
            eprintln!("error: {}", error.to_string().replace(char::is_control, " "));
            ExitCode::FAILURE
        }
    }
}
