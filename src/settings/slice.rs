//! `Settings`: everything that slicing a model reads, gathered from the groups in the files beside
//! this one. One struct serves all processes, and `when` clauses say which groups each reads.

use super::deposition::Deposition;
use super::gcode::Gcode;
use super::head::Head;
use super::infill::Infill;
use super::machine::{Cooling, Filament, Printer, Retraction, Temperature};
use super::motion::{Acceleration, Speed, Travel};
use super::motion_limits::MotionLimits;
use super::overrides::{HeightRange, PartSettings, PlateSettings};
use super::paste::Paste;
use super::placement::Placement;
use super::plate::Sequence;
use super::powder::Powder;
use super::presets::{Machine, Material};
use super::resin::Resin;
use super::roles::{Flow, Width};
use super::shell::{Bridges, Skin, Walls};
use super::slicing::Slicing;
use super::support::{Adhesion, Support};

group! {
    /// Everything that `slice` reads. What is left out comes from the material, then the machine,
    /// then the defaults.
    Settings {
        /// The printer. It sets the defaults of the settings that depend on it.
        "Printer" machine: Machine = Machine::Generic;
        /// The filament. It sets temperatures, fan and flow.
        "Material" material: Material = Material::Pla => when "printer.process" ["filament"];
        /// Thinner layers look smoother and take longer.
        "Layer height" layer_height: f64 = 0.2, 0.01..=5 "mm";
        /// A thicker first layer forgives an uneven bed.
        "First layer height" first_layer_height: f64 = 0.2, 0.05..=5 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Width of a bead; a little more than the nozzle.
        "Line width" line_width: f64 = 0.45, 0.1..=10 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Width of the first layer's beads. Left empty, it is the line width.
        "First layer line width" first_layer_line_width: Option<f64>, 0.1..=10 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Object by object, each part is finished before the next is begun.
        "Print order" sequence: Sequence = Sequence::Layers
            => when "printer.process" ["filament"];
        /// The plate of a project to slice, counted from 1.
        "Plate" plate: u32 = 1, 1..=1000 "";
        "Placement" placement: Placement;
        "Slicing" slicing: Slicing;
        "Walls" walls: Walls => when "printer.process" ["filament", "paste"];
        "Top and bottom" skin: Skin => when "printer.process" ["filament", "paste"];
        "Infill" infill: Infill => when "printer.process" ["filament", "paste"];
        "Bridges" bridges: Bridges => when "printer.process" ["filament"];
        "Support" support: Support;
        "Bed adhesion" adhesion: Adhesion => when "printer.process" ["filament", "paste"];
        "Width by role" width: Width => when "printer.process" ["filament"];
        "Flow by role" flow: Flow => when "printer.process" ["filament"];
        "Speed" speed: Speed => when "printer.process" ["filament", "paste", "deposition"];
        "Acceleration" acceleration: Acceleration => when "printer.process" ["filament"];
        "Temperature" temperature: Temperature => when "printer.process" ["filament"];
        "Cooling" cooling: Cooling => when "printer.process" ["filament"];
        "Travel" travel: Travel => when "printer.process" ["filament", "deposition"];
        "Retraction" retraction: Retraction => when "printer.process" ["filament"];
        "Filament" filament: Filament => when "printer.process" ["filament"];
        "Resin" resin: Resin => when "printer.process" ["resin"];
        "Powder bed" powder: Powder => when "printer.process" ["powder"];
        "Deposition" deposition: Deposition => when "printer.process" ["deposition"];
        "Paste" paste: Paste => when "printer.process" ["paste"];
        "G-code" gcode: Gcode => when "printer.process" ["filament", "paste", "deposition"];
        "Machine" printer: Printer;
        "Print head" head: Head => when "printer.process" ["filament"];
        "Firmware's limits" motion: MotionLimits => when "printer.process" ["filament"];
        /// Settings that hold from one height of a part to another. Of two that overlap, the later
        /// one counts.
        "Height ranges" ranges: Vec<HeightRange>
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Settings of single parts, in the order of the models.
        "Parts" parts: Vec<PartSettings>;
        /// Names and settings of single plates, in their order.
        "Plates" plates: Vec<PlateSettings>;
        /// The colours of the filaments that a project was made for, with `;` between them. They
        /// are only kept with it.
        "Project's colours" project_colours: String;
    }
}

impl Settings {
    /// The thickest that an adaptive layer may be.
    pub(crate) fn max_layer_height(&self) -> f64 {
        self.slicing.max_layer_height.unwrap_or((0.75 * self.printer.nozzle).min(self.line_width))
    }

    /// The top of the skirt, the brim or the raft.
    pub(crate) fn adhesion_top(&self) -> f64 {
        self.adhesion.top(self.first_layer_height, self.layer_height)
    }

    /// How far a raft raises the parts.
    pub(crate) fn raft_lift(&self) -> f64 {
        self.adhesion.lift(self.first_layer_height, self.layer_height)
    }

    /// Between the middles of deposited tracks of this width.
    pub(crate) fn hatch_distance(&self, width: f64) -> f64 {
        self.deposition.distance_for(width)
    }
}
