//! Writes a toolpath as G-code.

mod clock;
mod curves;
mod ends;
mod firmware;
mod header;
mod labels;
mod laser;
mod pauses;
mod picture;
mod roles;
mod thumbnails;
mod writer;

use super::Drive;
use super::words::Text;
use crate::message::Message;
use crate::message::Result;
use crate::settings::{Flavour, Process, Rotary, Settings};
use crate::toolpath::{Move, Summary, Toolpath, estimate_times};
use crate::work::parallel;
use clock::Clock;
use labels::Labels;
use laser::Laser;
use writer::{LayerNotes, Writer};

/// The settings that are not in the toolpath.
pub struct Job<'a> {
    pub settings: &'a Settings,
    /// Of the parts.
    pub names: &'a [&'a str],
    pub rotary: Option<(Drive, &'a Rotary)>,
}

/// The machine that the file is for.
struct Target<'a> {
    /// As its process reads them.
    settings: &'a Settings,
    rotary: Option<(Drive, &'a Rotary)>,
    laser: Option<Laser>,
}

impl Target<'_> {
    fn flavour(&self) -> Flavour {
        self.settings.gcode.flavour
    }

    /// Whether it has heaters and a fan.
    fn melts_filament(&self) -> bool {
        self.settings.printer.process == Process::Filament
    }

    /// A piston moves only microns for a millimetre of bead.
    fn e_decimals(&self) -> u32 {
        if self.melts_filament() { 5 } else { 7 }
    }
}

/// Returns the file, and leaves the toolpath as the file makes the machine run it: with the moves of pauses and of the
/// start and end code, with arcs, and with the `line` of every move.
pub fn write(toolpath: &mut Toolpath, job: &Job, warnings: Vec<Message>) -> Result<(Vec<u8>, Summary)> {
    let settings = &job.settings.for_process();
    let target = &Target { settings, rotary: job.rotary, laser: Laser::of(settings)? };
    // One thread draws the picture, which takes about as long as all the rest.
    let sitter = thumbnails::sitter(toolpath, settings);
    let (draft, pictures) =
        parallel::both(|| draft(toolpath, job.names, target, warnings), || thumbnails::write(sitter, settings));
    let Draft { summary, totals, declarations, runs, footer } = draft?;

    // The comments come before the pictures, which may be long: readers look only so far into a file.
    let header = [totals, pictures, declarations].map(|text| (text, None));
    let body = runs.into_iter().zip(toolpath.runs_mut()).map(|(text, (_, moves))| (text, Some(moves)));
    Ok((joined(header.into_iter().chain(body).chain([(footer, None)]).collect()), summary))
}

/// All of a file but its pictures.
struct Draft {
    summary: Summary,
    totals: Text,
    declarations: Text,
    /// The start code, each layer, and the end code.
    runs: Vec<Text>,
    footer: Text,
}

fn draft(toolpath: &mut Toolpath, names: &[&str], target: &Target, mut warnings: Vec<Message>) -> Result<Draft> {
    let settings = target.settings;
    firmware::limit(toolpath, target);
    let stops = pauses::insert(toolpath, settings);
    target.laser.iter().for_each(|laser| laser.insert_dwells(toolpath, &stops));
    let curves = curves::fit(toolpath, target, &mut warnings);
    target.laser.iter().for_each(|_| Laser::meter(toolpath, settings));
    let (opening, closing) = ends::write(toolpath, target)?;
    estimate_times(toolpath);
    let summary = Summary::of(toolpath, &settings.filament, target.melts_filament(), warnings);

    let labels = Labels::of(toolpath, names, target);
    let (totals, declarations) =
        (header::totals_first(&summary, target), header::declarations(toolpath, &summary, &labels, target));
    let footer = header::footer(&summary, target);
    let clocks = Clock::at_each_layer(toolpath, target);
    let notes: Vec<LayerNotes> = (toolpath.layers.iter().enumerate())
        .map(|(index, layer)| LayerNotes {
            index,
            z: layer.z,
            height: layer.height,
            stop: stops[index],
            curves: &curves[index],
            clock: clocks[index],
            labels: &labels,
        })
        .collect();
    let mut runs = toolpath.runs_mut();
    let write = |((before, moves), notes): (&mut (Move, &mut Vec<Move>), _)| {
        Writer::after(*before, moves.len(), target).layer(moves, notes)
    };
    let layers = parallel::each(runs[1..].iter_mut().zip(&notes), write);
    let runs = [opening].into_iter().chain(layers).chain([closing]).collect();
    Ok(Draft { summary, totals, declarations, runs, footer })
}

/// Puts texts one after another, and makes the lines of their moves count from the start of the file.
fn joined(texts: Vec<(Text, Option<&mut Vec<Move>>)>) -> Vec<u8> {
    let mut file = vec![0; texts.iter().map(|(text, _)| text.bytes.len()).sum()];
    let (mut rest, mut lines) = (&mut file[..], 0);
    let placed = texts.into_iter().map(|(text, moves)| {
        let (room, before) = (rest.split_off_mut(..text.bytes.len()).unwrap_or_default(), lines);
        lines += text.lines;
        (room, before, text, moves)
    });
    parallel::each(placed, |(room, lines_before, text, moves)| {
        room.copy_from_slice(&text.bytes);
        moves.into_iter().flatten().for_each(|step| step.line += lines_before);
    });
    file
}
