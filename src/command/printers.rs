//! `beadwork printers`: lists the values of `machine`, or those that some words find.
//! Each printer is a line with its size, its nozzles and what it needs, or an entry of JSON.

use super::{Outcome, report::print};
use beadwork::settings::{BedShape, Container, Machine, PrinterInfo};
use clap::Args;

/// List the printers that --set machine=NAME can choose
#[derive(Args)]
#[command(after_help = "\
Examples:
  beadwork printers
  beadwork printers creality k1")]
pub struct Printers {
    /// Only printers with all of these in their names
    #[arg(value_name = "WORD")]
    words: Vec<String>,
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(Printers { words, json }: Printers) -> Outcome {
    let query = words.join(" ");
    let found = Machine::search(&query);
    if json {
        return print(&serde_json::to_string(&found)?);
    }
    if found.is_empty() {
        let remedy = "Give any file that was sliced for it to --settings.";
        return Err(format!("No printer is called \"{query}\". {remedy}").into());
    }
    print(&found.iter().map(line).collect::<Vec<_>>().join("\n"))
}

fn line(printer: &PrinterInfo) -> String {
    let word = |choice: serde_json::Value| choice.as_str().unwrap_or_default().to_owned();
    let [width, depth, height] = printer.size;
    let mut facts = vec![match printer.shape {
        BedShape::Round => format!("⌀ {width} × {height} mm"),
        _ => format!("{width} × {depth} × {height} mm"),
    }];
    if printer.nozzles.len() > 1 {
        let nozzles: Vec<String> = printer.nozzles.iter().map(f64::to_string).collect();
        facts.push(format!("nozzles {}", nozzles.join(" ")));
    }
    if printer.container != Container::Text {
        facts.push(format!("takes .{}", word(serde_json::json!(printer.container))));
    }
    if let Some(slicer) = &printer.needs_file_from {
        facts.push(format!("needs a file from {slicer}"));
    }
    let machine = word(serde_json::json!(printer.machine));
    format!("{machine:<30}{}: {}", printer.label, facts.join(", "))
}
