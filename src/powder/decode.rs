//! From any program's CLI file to a toolpath to look at, and its totals.
//! Such a file states no speeds or widths, so those are the defaults.

use super::messages;
use super::preview::{LabelKind, Preview};
use crate::formats::cli::{self, CliFile, Record};
use crate::message::Result;
use crate::settings::Powder;
use crate::toolpath::Toolpath;
use crate::toolpath::decoded::DecodeSummary;
use crate::work::progress::{Progress, Stage};

/// All that is scanned at one height.
struct ScanLayer {
    top: f64,
    records: Vec<Record>,
}

/// `name` is put before the warnings. The caller puts it before an error.
pub fn decode(bytes: &[u8], name: &str, progress: Progress) -> Result<(Toolpath, DecodeSummary)> {
    progress.report(Stage::Reading, 0.0);
    let CliFile { layers, labels, skipped, warnings, .. } = cli::read(bytes)?;
    let mut layers = merged_by_height(layers);
    if layers.iter().all(|layer| layer.records.is_empty()) {
        return Err(messages::nothing_to_scan());
    }
    // The file states only the tops of layers. An empty first one tells where the next one starts.
    // Otherwise the first is taken to be as thick as the second, or as is usual.
    let first_bottom = match &layers[..] {
        [first, ..] if first.records.is_empty() => layers.remove(0).top,
        [first, second, ..] => first.top - (second.top - first.top),
        _ => layers[0].top - layers[0].top.clamp(0.01, 0.1),
    };

    let records = layers.iter().flat_map(|layer| &layer.records);
    let vectors: usize = records.map(|record| record.shape.vectors().count()).sum();
    let kinds = labels.iter().map(|(&id, label)| (id, kind_of(label))).collect();
    let powder = Powder::default();
    let preview = Preview::new(&powder, kinds, vectors as f64);
    let shown = progress.within(0.5, 1.0).try_map(Stage::Reading, layers.len(), |index| {
        let ScanLayer { top, records } = &layers[index];
        let bottom = if index == 0 { first_bottom } else { layers[index - 1].top };
        preview.layer(index, *top, top - bottom, records)
    })?;
    let warnings = warnings.into_iter().map(|warning| warning.about(name)).collect();
    let (toolpath, totals) = preview.finish(shown, warnings);
    Ok((toolpath, DecodeSummary::of(totals, None, Vec::new(), skipped)))
}

/// One layer for each height, lowest first. In a file, parts may follow one another, each with all
/// its layers.
fn merged_by_height(mut in_file: Vec<(f64, Vec<Record>)>) -> Vec<ScanLayer> {
    in_file.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut layers: Vec<ScanLayer> = Vec::new();
    for (top, records) in in_file {
        match layers.last_mut() {
            Some(last) if last.top == top => last.records.extend(records),
            _ => layers.push(ScanLayer { top, records }),
        }
    }
    layers
}

/// Goes by our own labels, and by the prefix `s_` that other programs give supports.
fn kind_of(label: &str) -> LabelKind {
    let label = label.to_lowercase();
    if label == "base" {
        LabelKind::Base
    } else if label == "support" || label.starts_with("s_") {
        LabelKind::Support
    } else {
        LabelKind::Part
    }
}
