//! The shape of the print head. Places of the nozzle and some plastic go in, and out comes whether
//! the head would strike that plastic, and with what.
//!
//! ```text
//!   ────────────────────────────────  lid: anywhere over the bed
//!           ┌───────────┐
//!   ════════╡           ╞═══════════  gantry: right across X, and `gantry_reach` each way in Y
//!           │   body    │
//!           └───╮   ╭───┘
//!                ╲_╱                  cone, and its flat tip
//! ```

use crate::geometry::Outline;
use crate::settings::{self, BedShape, Settings};

/// The least that a gantry is taken to reach from the nozzle in Y, in mm, if that is not known.
const LEAST_GANTRY_REACH: f64 = 35.0;
/// In mm. Heights that differ by less are level: G-code cannot tell them apart.
const LEVEL: f64 = 1e-3;

#[derive(Clone, PartialEq)]
pub struct Head {
    size: settings::Head,
    gantry_reach: f64,
}

/// Something printed, taken as filling its outline from the bed to its top.
#[derive(Clone)]
pub struct Plastic {
    pub outline: Outline,
    pub top: f64,
}

/// How far the nozzle must stay from some plastic, in mm.
pub struct Clearance {
    /// In any direction.
    pub around: f64,
    /// Along Y, whatever its X. It is infinite if no place will do.
    pub along_y: Option<f64>,
}

/// What would strike.
#[derive(Clone, Copy, Debug)]
pub enum Strike {
    /// The tip, the cone or the body. `missing` more mm would clear it.
    Body { missing: f64 },
    /// The gantry, at `height` above the tip. `missing` more mm along Y would clear it.
    Gantry { height: f64, missing: f64 },
    /// What is `height` above the tip wherever the nozzle is.
    Overhead { height: f64 },
}

impl Head {
    pub fn of(settings: &Settings) -> Self {
        let Settings { head: size, printer, .. } = settings;
        let reach = size.gantry_reach.unwrap_or(size.radius.max(LEAST_GANTRY_REACH));
        // The arms of a delta may be anywhere above its head.
        let is_everywhere = printer.shape == BedShape::Round || reach >= printer.depth;
        Self { size: size.clone(), gantry_reach: if is_everywhere { f64::INFINITY } else { reach } }
    }

    /// The room that is needed round plastic whose top is `depth` above the nozzle's tip. There is
    /// none if the tip passes over it.
    pub fn clearance(&self, depth: f64) -> Option<Clearance> {
        let size = &self.size;
        if depth < -LEVEL {
            return None;
        }
        let cone = size.tip_radius + depth.min(size.cone_height) / size.slope.to_radians().tan();
        let around = if depth > size.cone_height + LEVEL { size.radius.max(cone) } else { cone };
        let along_y = if depth > self.overhead() + LEVEL {
            Some(f64::INFINITY)
        } else if depth > size.gantry_height + LEVEL {
            Some(self.gantry_reach)
        } else {
            None
        };
        Some(Clearance { around, along_y })
    }

    /// The height above the tip from which there may be something anywhere over the bed.
    fn overhead(&self) -> f64 {
        let lid = self.size.lid_height.unwrap_or(f64::INFINITY);
        if self.gantry_reach.is_infinite() { lid.min(self.size.gantry_height) } else { lid }
    }

    /// What strikes the plastic if the tip is anywhere within `nozzle`, at the height `z` or above.
    /// That outline may be of one point, one move or a whole object.
    pub fn strike(&self, nozzle: &Outline, z: f64, plastic: &Plastic) -> Option<Strike> {
        let Clearance { around, along_y } = self.clearance(plastic.top - z)?;
        if let Some(reach) = along_y {
            if reach.is_infinite() {
                return Some(Strike::Overhead { height: self.overhead() });
            }
            let own = nozzle.bounds();
            let other = plastic.outline.bounds();
            let missing = reach - (own.min.y - other.max.y).max(other.min.y - own.max.y);
            if missing > LEVEL {
                return Some(Strike::Gantry { height: self.size.gantry_height, missing });
            }
        }
        let missing = around - nozzle.distance(&plastic.outline);
        (missing > LEVEL).then_some(Strike::Body { missing })
    }
}
