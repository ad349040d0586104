//! What a command says when it is done: warnings on stderr and totals on stdout, or all as JSON.
//! The totals are one line, in the units of the machine's material.

use super::Outcome;
use beadwork::toolpath::Summary;
use serde_json::Value;
use std::io::Write;

/// `report` is the summary and whatever else was found out.
pub fn say(summary: &Summary, report: &Value, as_json: bool) -> Outcome {
    if as_json {
        return print(&report.to_string());
    }
    warn(&summary.warnings);
    let mut lines = vec![totals(summary)];
    if let Some(mean) = report["deviation"]["meanMm"].as_f64()
        && let Some(lost) = report["deviation"]["lostPercent"].as_f64()
    {
        lines.push(format!(
            "{mean:.3} mm from the model on average; {lost:.2}% of its surface is lost"
        ));
    }
    if let Some(steps) = report["stepsPerMm"].as_f64() {
        lines.push(format!("{steps:.3} steps per mm of the bare mandrel"));
    }
    print(&lines.join("\n"))
}

pub fn warn(warnings: &[String]) {
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
}

/// As `println!`, but a closed pipe is an error and not a panic.
pub fn print(text: &str) -> Outcome {
    Ok(writeln!(std::io::stdout(), "{text}")?)
}

/// The layers, the time, and what the machine uses up.
fn totals(summary: &Summary) -> String {
    let grams = summary.filament_grams;
    let material = if let Some(millilitres) = summary.resin_ml {
        format!("{millilitres:.2} ml of resin")
    } else if let Some(millilitres) = summary.volume_ml {
        format!("{millilitres:.1} ml of material ({grams:.1} g)")
    } else if let Some(scanned) = summary.scan_mm {
        format!("{:.1} m scanned", scanned / 1000.0)
    } else {
        format!("{:.2} m of filament ({grams:.1} g)", summary.filament_mm / 1000.0)
    };
    let minutes = (summary.seconds / 60.0).round() as u64;
    format!("{} layers, {} h {} min, {material}", summary.layers, minutes / 60, minutes % 60)
}
