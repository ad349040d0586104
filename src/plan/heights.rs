//! Where the layers lie.

use crate::settings::Settings;

/// The space that one layer fills.
#[derive(Clone, Copy, Debug)]
pub struct Slab {
    pub top: f64,
    pub height: f64,
}

impl Slab {
    /// The plane on which the layer is cut, so that it errs as much above as below.
    pub fn middle(self) -> f64 {
        self.top - self.height / 2.0
    }
}

/// Every layer whose middle is inside a model of this height, and at least one.
pub fn slabs(model_height: f64, settings: &Settings) -> Vec<Slab> {
    let first = Slab { top: settings.first_layer_height, height: settings.first_layer_height };
    let rest = (1..)
        .map(|index| Slab { top: first.top + f64::from(index) * settings.layer_height, height: settings.layer_height });
    let mut slabs: Vec<Slab> =
        [first].into_iter().chain(rest.take_while(|slab| slab.middle() < model_height)).collect();
    // Rounding up to a whole layer must not take the nozzle out of the machine.
    if let Some(last) = slabs.last_mut().filter(|last| last.top > settings.printer.height) {
        last.height -= last.top - settings.printer.height;
        last.top = settings.printer.height;
    }
    slabs
}
