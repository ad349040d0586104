//! Copies the paths of a layer that repeats an earlier one, as most do in a box or a bracket.
//!
//! A step gathers all that it reads of one layer into a struct that derives `PartialEq`, and does
//! its work in a function that can see nothing else. Equal inputs then give equal paths by
//! construction: a step that needs one more setting does not compile until the struct has it.

use crate::message::Result;
use crate::work::progress::{Progress, Stage};

/// Lines that turn by a quarter or a half from each layer to the next repeat after this many.
pub const RASTER_PERIOD: usize = 4;

/// Does `work` for each layer, but copies the result of the layer `period` below if its input is
/// equal. `common` is what all layers share; the work is not told which layer it has.
pub fn map_layers<I: PartialEq + Sync, C: Sync, T: Clone + Send>(
    inputs: &[I],
    common: &C,
    period: usize,
    progress: Progress,
    work: fn(&I, &C) -> T,
) -> Result<Vec<T>> {
    #[cfg(test)]
    let period = if testing::IS_COPYING.get() { period } else { usize::MAX };

    let worked_out = progress.try_map(Stage::Paths, inputs.len(), |layer| {
        let repeats = layer >= period && inputs[layer] == inputs[layer - period];
        if repeats { None } else { Some(work(&inputs[layer], common)) }
    })?;
    #[cfg(test)]
    testing::COPIES
        .set(testing::COPIES.get() + worked_out.iter().filter(|own| own.is_none()).count());

    let mut layers: Vec<T> = Vec::with_capacity(inputs.len());
    for own in worked_out {
        layers.push(own.unwrap_or_else(|| layers[layers.len() - period].clone()));
    }
    Ok(layers)
}

/// Lets a test turn copying off, and count the copies.
#[cfg(test)]
pub mod testing {
    use std::cell::Cell;

    thread_local! {
        pub static IS_COPYING: Cell<bool> = const { Cell::new(true) };
        pub static COPIES: Cell<usize> = const { Cell::new(0) };
    }
}
