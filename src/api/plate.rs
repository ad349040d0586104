//! Which objects are printed: those of the chosen plate that are printable.
//!
//! The processes see only those, numbered from 0. What they hand back is numbered again as the
//! caller's list was.

use super::slice_messages as messages;
use crate::message::{Message, Result};
use crate::scene::Plate;
use crate::settings::Settings;
use crate::toolpath::print::Print;

/// The indices of the parts that are printed, of a list of `count`.
pub(super) fn printed_parts(count: usize, settings: &Settings) -> Result<Vec<usize>> {
    let plate = settings.plate;
    if plate > settings.plate_count() {
        return Err(messages::no_such_plate(plate, settings.plate_count()));
    }
    Ok((0..count).filter(|&index| settings.plate_of(index) == Some(plate)).collect())
}

/// Calls `print` with only the objects whose indices are in `printed`.
pub(super) fn print_some(
    plate: &Plate,
    settings: &Settings,
    printed: &[usize],
    print: impl FnOnce(&Plate, &Settings) -> Result<Print>,
) -> Result<Print> {
    if printed.len() == plate.objects.len() {
        return print(plate, settings);
    }
    if printed.is_empty() {
        return Err(messages::empty_plate(settings.plate));
    }
    let objects = printed.iter().map(|&index| plate.objects[index].clone()).collect();
    let some = Plate { cell: plate.cell.clone(), ..Plate::new(objects) };
    let mut own = settings.clone();
    let keys_of = |&index: &usize| settings.parts.get(index).cloned().unwrap_or_default();
    own.parts = printed.iter().map(keys_of).collect();

    let renumber = |message: &mut Message| {
        let index = message.subject.object;
        message.subject.object = index.and_then(|index| printed.get(index).copied());
    };
    let mut result = print(&some, &own).map_err(|mut failure| {
        renumber(&mut failure.message);
        failure
    })?;
    for message in &mut result.summary.messages {
        renumber(message);
    }
    for step in result.toolpath.layers.iter_mut().flat_map(|layer| &mut layer.moves) {
        if let Some(&index) = printed.get(usize::from(step.part)) {
            step.part = index as u16;
        }
    }
    if !result.elevations.is_empty() {
        let mut elevations = vec![0.0; plate.objects.len()];
        for (&index, &elevation) in printed.iter().zip(&result.elevations) {
            elevations[index] = elevation;
        }
        result.elevations = elevations;
    }
    Ok(result)
}
