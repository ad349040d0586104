//! The heights between which a layer lies.

/// The space that one layer fills, in mm above the bed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayerSpan {
    pub top: f64,
    pub height: f64,
}

impl LayerSpan {
    /// The plane on which the layer is cut, so that it errs as much above as below.
    pub fn middle(self) -> f64 {
        self.top - self.height / 2.0
    }

    pub fn bottom(self) -> f64 {
        self.top - self.height
    }
}
