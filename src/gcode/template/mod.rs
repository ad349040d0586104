//! Runs a printer maker's code for one print: settings and a toolpath go in, and the text of each
//! block comes out.
//!
//! The language is in `io::template`, where the settings and the importer can reach it too. This
//! folder gives its variables their values. Blocks are run in the order of the print, because one
//! may leave a global variable for the next.

mod clock;
mod defaults;
mod facts;
mod variables;

use crate::io::template::{Memory, Template, Value};
use crate::message::Result;
use crate::settings::{Facts, PauseKind, Settings};
use crate::toolpath::Toolpath;
use facts::Printed;
use variables::Variables;

/// The blocks of one print, with nothing left to fill in.
pub struct Blocks {
    pub header: String,
    /// The printer's start code, and then the filament's.
    pub start: String,
    /// The filament's part of that.
    pub filament_start: String,
    /// How far the start code says that it has left the filament pulled back, in mm.
    pub retracted: f64,
    pub layers: Vec<LayerBlocks>,
    /// The filament's end code, and then the printer's.
    pub end: String,
}

/// The blocks that one layer begins with.
pub struct LayerBlocks {
    /// The code between objects, if one begins with it, and then that before a layer.
    pub before: String,
    /// The time-lapse code, and then that after a layer.
    pub after: String,
    /// `None` if the layer has no pause, or the printer no code for it.
    pub pause: Option<String>,
}

/// The variables of a print, and what its code has stored.
pub struct Runner<'a> {
    settings: &'a Settings,
    variables: Variables<'a>,
    memory: Memory,
}

impl<'a> Runner<'a> {
    /// `names` are those of the parts.
    pub fn new(
        toolpath: &Toolpath,
        settings: &'a Settings,
        facts: &'a Facts,
        names: &[&str],
    ) -> Result<Self> {
        let mut variables = Variables::of(settings, facts)?;
        facts::set_print(&mut variables, toolpath, settings, facts, names);
        // Some code draws its priming line at a random place. Each print gets its own.
        let move_count: usize = toolpath.runs().map(Vec::len).sum();
        Ok(Self { settings, variables, memory: Memory::new(move_count as u64) })
    }

    /// One of the profile's switches.
    pub fn is_on(&self, name: &str) -> bool {
        self.variables.number(name) != 0.0
    }

    /// The numbers in one of the profile's lists.
    pub fn numbers(&self, name: &str) -> Vec<f64> {
        self.variables.numbers(name)
    }

    /// Runs every block of the print.
    pub fn run(&mut self, toolpath: &Toolpath) -> Result<Blocks> {
        let gcode = &self.settings.gcode;
        let (start, end) = self.settings.start_and_end();
        let mut printed = Printed::before_first_layer(toolpath, self.settings);
        printed.set(&mut self.variables);
        let header = self.run_once(&gcode.header, "gcode.header")?;
        let start = self.run_once(start, "gcode.start")?;
        let retracted = self.memory.assigned("e_retracted").and_then(Value::as_number);
        let filament_start = self.run_once(&gcode.filament_start, "gcode.filamentStart")?;
        let start = start + "\n" + &filament_start;

        let before = Template::parse(&gcode.before_layer, "gcode.beforeLayer")?;
        let after = Template::parse(&gcode.after_layer, "gcode.afterLayer")?;
        let time_lapse = Template::parse(&gcode.time_lapse, "gcode.timeLapse")?;
        let mut layers = Vec::with_capacity(toolpath.layers.len());
        for layer in &toolpath.layers {
            let mut between = String::new();
            if printed.begins_object(layer) {
                printed.set(&mut self.variables);
                between = self.run_once(&gcode.between_objects, "gcode.betweenObjects")?;
            }
            printed.begin(layer);
            printed.set(&mut self.variables);
            let before = joined(between, before.run(&self.variables, &mut self.memory)?);
            let pause = match layer.detour {
                Some(detour) => self.run_pause(detour.kind)?,
                None => None,
            };
            let picture = time_lapse.run(&self.variables, &mut self.memory)?;
            let after = joined(picture, after.run(&self.variables, &mut self.memory)?);
            layers.push(LayerBlocks { before, after, pause });
            printed.finish(layer);
        }

        printed.set(&mut self.variables);
        let filament_end = self.run_once(&gcode.filament_end, "gcode.filamentEnd")?;
        let end = filament_end + "\n" + &self.run_once(end, "gcode.end")?;
        let retracted = retracted.unwrap_or(0.0);
        let mut blocks = Blocks { header, start, filament_start, retracted, layers, end };
        if self.variables.is_bambu() {
            add_bambus_watchers(&mut blocks);
        }
        Ok(blocks)
    }

    fn run_once(&mut self, source: &str, key: &str) -> Result<String> {
        Template::parse(source, key)?.run(&self.variables, &mut self.memory)
    }

    fn run_pause(&mut self, kind: PauseKind) -> Result<Option<String>> {
        let code = self.settings.pause_code(kind);
        code.map(|(key, source)| self.run_once(source, key)).transpose()
    }
}

/// Bambu's slicer, and not its code, switches on the camera's watch for a failed print, and from
/// the second layer the recovery from a power cut.
fn add_bambus_watchers(blocks: &mut Blocks) {
    blocks.start += "\nM981 S1 P20000";
    if let Some(second) = blocks.layers.get_mut(1) {
        second.after += "\nM1003 S1";
    }
    blocks.end.insert_str(0, "M981 S0 P20000\n");
}

fn joined(first: String, second: String) -> String {
    if first.is_empty() { second } else { first + "\n" + &second }
}
