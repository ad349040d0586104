//! Writes one layer: its comments, and its moves with what stands between them.
//!
//! Between moves come a maker's code, the wait of a pause, updates of the progress display, and the
//! labels that say which part the next moves belong to.

use super::firmware;
use super::insertion::LayerCode;
use super::labels::Labels;
use super::moves::MoveWriter;
use super::progress::ProgressDisplay;
use super::target::Target;
use crate::gcode::text::Text;
use crate::toolpath::{Layer, Move, MoveKind};

/// Writes the layer with this `index`, which follows the move `before`.
pub fn write_layer(
    layer: &mut Layer,
    index: usize,
    before: Move,
    mut display: Option<ProgressDisplay>,
    labels: &Labels,
    code: Option<&LayerCode>,
    target: &Target,
) -> Text {
    let arrival_length = layer.arrival(index).len();
    let arrived = layer.arrival(index).last().copied().unwrap_or(before);
    let moves = &mut layer.moves[..];
    let detour = layer.detour;
    let mut writer = MoveWriter::after(before, moves.len(), target);
    writer.text.line(";LAYER_CHANGE");
    writer.text.word(";Z:", layer.z, 3).end();
    writer.set_height(layer.height);
    firmware::begin_layer(&mut writer.text, index, layer.pass_start, target);

    let detour_length = detour.map_or(0, |detour| detour.move_count);
    let mut unowned = 0..detour_length;
    if arrival_length > 0 {
        // Were the way to a cancelled object skipped, its layers would bring the nozzle down onto
        // the finished one. The retraction goes with that one, and the descent with neither.
        unowned = usize::from(moves[0].kind == MoveKind::Retract)..arrival_length + 1;
    }
    let owners = labels.owners(index, before, moves, unowned);
    let mut climb_end = None;
    if let Some(code) = code {
        if arrival_length == 0 {
            code.before.write(&mut writer, is_primed(before, &[]));
        }
        // A host must not skip the code along with a part that is cancelled.
        let is_kept = |&climb: &usize| !labels.has_several() || owners[climb].is_none();
        let start = detour_length.max(arrival_length);
        let climb = find_climb(moves, start, arrived).filter(is_kept);
        climb_end = Some(climb.map_or(start, |climb| climb + 1));
    }
    let mut owner = None;
    let mut arcs = layer.arcs.iter().peekable();
    let mut next = 0;
    while next < moves.len() {
        if next == arrival_length && next > 0 {
            if let Some(code) = code {
                code.before.write(&mut writer, false);
            }
            firmware::reheat(&mut writer.text, &before, target);
        }
        if let Some(detour) = detour
            && detour.parked_after == next
        {
            firmware::mark_pause(&mut writer.text, detour.kind, target);
            match code.and_then(|code| code.pause.as_ref()) {
                Some(pause) => pause.write(&mut writer, false),
                None => firmware::pause(&mut writer.text, detour.kind, target),
            }
            writer.forget_state();
        }
        if climb_end == Some(next)
            && let Some(code) = code
        {
            code.after.write(&mut writer, is_primed(before, &moves[..next]));
        }
        // One command covers one move, or all the segments of an arc.
        let arc = arcs.next_if(|arc| arc.moves.start == next);
        let end = arc.map_or(next + 1, |arc| arc.moves.end);
        if let Some(display) = &mut display {
            display.advance(&mut writer.text, &moves[next..end]);
        }
        if let Some(&new_owner) = owners.get(next)
            && new_owner != owner
        {
            change_owner(&mut writer, owner, new_owner, &moves[next], labels);
            owner = new_owner;
        }
        let bead_follows = moves.get(end).is_some_and(|step| step.kind == MoveKind::Bead);
        writer.command(&mut moves[next..end], arc, bead_follows);
        next = end;
    }
    if let Some(part) = owner {
        labels.close(&mut writer.text, part);
    }
    if climb_end == Some(moves.len())
        && let Some(code) = code
    {
        code.after.write(&mut writer, is_primed(before, moves));
    }
    writer.text
}

/// Whether the last of these moves that moved the filament has fed it.
fn is_primed(before: Move, since: &[Move]) -> bool {
    let last_feed = since.iter().rfind(|step| step.filament != 0.0).unwrap_or(&before);
    last_feed.filament > 0.0
}

/// The first move from `start` on that changes height. There is none if a bead comes first, as in
/// a vase.
fn find_climb(moves: &[Move], start: usize, before: Move) -> Option<usize> {
    let mut travels = (start..moves.len()).take_while(|&index| moves[index].kind != MoveKind::Bead);
    travels.find(|&index| moves[index].to.z != before.to.z)
}

/// Closes one part's label and opens another's, before the move `next`. What must hold even if a
/// part is cancelled is stated between the labels, or stated again after them.
fn change_owner(
    writer: &mut MoveWriter,
    old: Option<u16>,
    new: Option<u16>,
    next: &Move,
    labels: &Labels,
) {
    if let Some(part) = old {
        labels.close(&mut writer.text, part);
    }
    writer.set_temperature(next.temperature);
    if let Some(part) = new {
        labels.open(&mut writer.text, part);
    }
    if labels.has_several() {
        writer.forget_position();
        writer.forget_state();
    }
}
