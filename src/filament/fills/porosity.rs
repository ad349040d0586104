//! Adds up the air in the infill, for the summary of a print.
//!
//! Each island gives its volume, the plastic in it and the size of its pores. Those are summed over
//! layers, regions and objects, and only then divided.

use crate::filament::path::Path;
use crate::section::Bead;
use crate::toolpath::Pores;

/// Sums over the space that infill was asked to fill.
#[derive(Clone, Copy, Default)]
pub struct Porosity {
    /// In mm³, as is `plastic`.
    space: f64,
    plastic: f64,
    /// The pore size times the space that has it.
    weighted_pore: f64,
}

impl Porosity {
    /// Of one island. `pore` is in mm, and negative where beads overlap.
    pub fn new(space: f64, plastic: f64, pore: f64) -> Self {
        Self { space, plastic, weighted_pore: pore.max(0.0) * space }
    }

    /// Of an island that gets no infill.
    pub fn hollow(space: f64) -> Self {
        Self { space, ..Self::default() }
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            space: self.space + other.space,
            plastic: self.plastic + other.plastic,
            weighted_pore: self.weighted_pore + other.weighted_pore,
        }
    }

    /// None for a print without infill.
    pub fn pores(self) -> Option<Pores> {
        let porosity_percent = 100.0 * (1.0 - self.plastic / self.space).max(0.0);
        let size_mm = self.weighted_pore / self.space;
        (self.plastic > 0.0).then_some(Pores { porosity_percent, size_mm })
    }
}

/// The area, in mm², that the plastic of these paths would fill to the height of a layer.
pub fn covered_area(paths: &[Path], bead: Bead) -> f64 {
    paths.iter().map(|path| bead.area_of(&path.stroke)).sum()
}
