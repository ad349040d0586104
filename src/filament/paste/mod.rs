//! Turns the schedule into the moves of a paste printer.
//!
//! Paste oozes long after its feed stops, and starts late. So each island is laid as one line,
//! which climbs on into the next layer, and the flow stops only where the nozzle must cross air.
//! `links` finds the ways between paths, `segments` lays both, and `feed` sets the amounts.

mod feed;
mod links;
mod segments;

use super::motion::ends;
use super::motion::spiral::Turn;
use super::motion_settings::MotionSettings;
use super::schedule::{Schedule, ScheduledLayer};
use crate::geometry::Point;
use crate::message::Message;
use crate::settings::Filament;
use crate::toolpath::{Layer, Pen, Toolpath};
use links::Links;

/// The moves of a whole print. It warns if the machine holds too little paste for them.
pub fn motion(
    schedule: &Schedule,
    settings: &MotionSettings,
    warnings: &mut Vec<Message>,
) -> Toolpath {
    let scheduled = schedule.layers();
    let first_path = scheduled.first().and_then(ScheduledLayer::first_path);
    let start = first_path.map_or(Point::ZERO, |path| path.stroke.start());
    let lead_in = ends::lead_in(None, start, settings);
    let ready = lead_in.last().copied().unwrap_or_default();

    // The pen rounds E too coarsely for a piston. It draws with a filament, and `feed` sets E anew.
    let filament = Filament { max_flow: f64::INFINITY, ..Filament::default() };
    let MotionSettings { printer, retraction, travel_speed, .. } = settings;
    let mut pen = Pen::new(ready, printer, &filament, retraction, *travel_speed);
    pen.assume_retracted();
    let layers: Vec<Layer> =
        (0..scheduled.len()).map(|index| print_layer(&mut pen, &scheduled, index)).collect();
    let last = layers.last().and_then(|layer| layer.moves.last()).copied().unwrap_or(ready);
    let lead_out = ends::lead_out(last, settings);

    let mut toolpath = Toolpath { mandrel: None, lead_in, layers, lead_out };
    feed::set_amounts(&mut toolpath, &settings.filament);
    warnings.extend(feed::capacity_warning(&toolpath, settings));
    toolpath
}

fn print_layer(pen: &mut Pen, layers: &[ScheduledLayer], index: usize) -> Layer {
    // Only the first path of the layer links to the island below.
    let mut island_below =
        index.checked_sub(1).and_then(|below| layers[below].islands().next_back());
    let turn = Turn::in_layer(layers, index);
    for (batch, island) in layers[index].islands() {
        let spec = &batch.spec;
        pen.set_part(batch.object);
        pen.set_travel_speed(spec.settings.travel_speed);
        let links = Links::of(batch, island);
        // The turn of a vase starts at the bottom of its layer, and rises on its own.
        let z = if turn.is_some() { spec.span.bottom() } else { spec.span.top };
        for (number, path) in island.paths().enumerate() {
            let spec = &*path.spec(spec);
            let start = path.stroke.start();
            let way = match island_below.take() {
                Some(below) => links.way_up(below, pen.at(), start),
                None if number > 0 => links.way(pen.at(), start),
                None => None,
            };
            let mut line = Vec::new();
            if let Some(corners) = way {
                line = segments::of_link(pen.at(), corners, path, spec);
            } else {
                pen.retract();
                pen.travel(start, z, index > 0 || pen.count() > 0);
            }
            if let Some(turn) = turn {
                segments::lay(pen, &line, z, spec);
                turn.lay(pen, spec);
            } else {
                line.extend(segments::of_path(path, spec));
                segments::lay(pen, &line, z, spec);
            }
        }
    }
    layers[index].with_moves(pen.take_moves())
}
