//! Settings for a sleeve on a rotating mandrel. A sleeve has no model: its size, wall and ducts are
//! all settings. Steps that it shares with flat prints get a `Settings` that is made from these.

use super::bead;
use super::gcode::{Flavour, Gcode};
use super::infill::Infill;
use super::machine::{Cooling, Filament, Printer, Retraction, Temperature};
use super::presets::{Material, SleeveMachine};
use super::shell::{Seam, Skin, Walls};
use super::slice::Settings;

group! {
    /// Everything that `sleeveGcode` reads.
    SleeveSettings {
        /// The printer. It sets the defaults of the rotary axis.
        "Printer" machine: SleeveMachine = SleeveMachine::Marlin;
        /// The filament. It sets temperatures, fan and flow.
        "Material" material: Material = Material::Pla;
        /// Of the bare mandrel, which is the sleeve's inside.
        "Mandrel diameter" diameter: f64 = 79.0, 2..=1000 "mm";
        /// Along the mandrel.
        "Length" length: f64 = 60.0, 2..=2000 "mm";
        /// Of the whole wall, without a relief. Rounded to whole layers.
        "Thickness" thickness: f64 = 3.0, 0.02..=200 "mm";
        /// The solid skin on the mandrel.
        "Bottom thickness" bottom_thickness: f64 = 0.4, 0..=200 "mm";
        /// The solid skin on the outside.
        "Top thickness" top_thickness: f64 = 0.6, 0..=200 "mm";
        /// Rings at both ends shut the infill in.
        "Closed end faces" closed_ends: bool = true;
        /// Rings in each end face.
        "End rings" end_rings: u32 = 2, 1..=50 "";
        /// Directions that the layers of the skins take in turn. Left empty, they are those of the
        /// infill.
        "Skin angles" skin_angles: Vec<f64>, 0..=90 "°";
        /// Height of every layer.
        "Layer height" layer_height: f64 = 0.2, 0.02..=2 "mm";
        /// Width of a bead.
        "Line width" line_width: f64 = 0.4, 0.1..=4 "mm";
        /// How far neighbouring beads overlap. Left empty, it is h(1 − π/4), which just fills the
        /// grooves between them.
        "Overlap" overlap: Option<f64>, 0..=2 "mm";
        /// Where on Y the sleeve begins. From 5 mm on, there is room for a priming ring before it.
        "Start" start: f64 = 10.0, 0..=2000 "mm";
        /// Bands of infill with their own density and angles, from the bottom skin outward. The
        /// rest is plain infill.
        "Zones" zones: Vec<Zone>;
        "Infill" infill: SleeveInfill;
        "Air ducts" ducts: Ducts;
        "Relief" relief: Relief;
        "Speed" speed: SleeveSpeed;
        "Temperature" temperature: SleeveTemperature;
        "Cooling" cooling: Cooling;
        "Retraction" retraction: Retraction;
        "Filament" filament: Filament;
        "Rotary axis" rotary: Rotary;
        "Machine" printer: SleevePrinter;
    }
}

group! {
    /// What lies between the skins.
    SleeveInfill {
        /// 100 is solid.
        "Infill density" density: f64 = 30.0, 0..=100 "%";
        /// Directions that the layers take in turn, from 0 (round the sleeve) to 90 (along it).
        "Angles" angles: Vec<f64> = vec![0.0, 45.0], 0..=90 "°";
    }
}

group! {
    /// A band of infill.
    Zone {
        /// Rounded to whole layers.
        "Thickness" thickness: f64 = 1.0, 0.02..=200 "mm";
        /// 100 is solid.
        "Density" density: f64 = 15.0, 0..=100 "%";
        /// Left empty, they are those of the infill.
        "Angles" angles: Vec<f64>, 0..=90 "°";
    }
}

choice! {
    /// Where air enters the ducts.
    Inlet {
        End = "end" "End face",
        Mandrel = "mandrel" "Mandrel",
    }
}

group! {
    /// Channels that lead compressed air through the wall to its surface.
    Ducts {
        /// Ducts along the sleeve, evenly spaced round it.
        "Axial ducts" axial: u32 = 0, 0..=64 "";
        /// Ducts round the sleeve, evenly spaced along it.
        "Circumferential ducts" circumferential: u32 = 0, 0..=64 "";
        /// Outlets on each circumferential duct, or else along the axial one. With neither, holes
        /// through the wall.
        "Radial ducts" radial: u32 = 0, 0..=64 "";
        /// Of the axial ducts.
        "Axial width" axial_width: f64 = 3.0, 0.5..=20 "mm";
        /// Of the circumferential ducts.
        "Circumferential width" circumferential_width: f64 = 3.0, 0.5..=20 "mm";
        /// Of the outlets, and of an inlet from the mandrel.
        "Radial diameter" radial_diameter: f64 = 1.5, 0.5..=20 "mm";
        /// Of the axial and circumferential ducts.
        "Height" height: f64 = 1.2, 0.1..=100 "mm";
        /// Their distance from the mandrel. Left empty, they lie in the middle of the wall.
        "Floor" floor: Option<f64>, 0..=200 "mm";
        /// Where round the sleeve the first axial duct lies.
        "Axial angle" axial_angle: f64 = 0.0, 0..=360 "°";
        /// Where round the sleeve the first outlet lies.
        "Radial angle" radial_angle: f64 = 0.0, 0..=360 "°";
        /// Distance of each circumferential duct from the sleeve's start. Left empty, they are
        /// evenly spaced.
        "Positions" positions: Vec<f64>, 0..=2000 "mm";
        /// The first axial duct opens at the near end face, or a hole leads down to the mandrel.
        /// With no axial duct, the hole.
        "Inlet" inlet: Inlet = Inlet::End;
        /// Beads beside a duct, and solid layers under and over it.
        "Walls" walls: u32 = 2, 1..=10 "";
    }
}

group! {
    /// A flat model or a greyscale image, wrapped round the outside.
    Relief {
        /// Stretches it over the whole surface, so that it closes round the sleeve.
        "Fill the surface" fill: bool;
        /// Of a model's own size, or of the largest size at which an image fits.
        "Scale" scale: f64 = 100.0, 0.001..=1000000 "%";
        /// At 0, its X runs round the sleeve.
        "Rotate" rotate: f64 = 0.0, -360..=360 "°";
        /// For a printing form, which prints its mirror image.
        "Mirror" mirror: bool;
        /// How far white rises above black in an image.
        "Image height" height: f64 = 1.0, 0.05..=20 "mm";
        /// Raises black instead of white.
        "Invert image" invert: bool;
    }
}

group! {
    /// Speeds of the nozzle over the surface.
    SleeveSpeed {
        /// Every bead from the second layer on.
        "Print" print: f64 = 30.0, 1..=1000 "mm/s";
        /// Beads on the bare mandrel, unless the print speed is lower.
        "First layer" first_layer: f64 = 15.0, 1..=1000 "mm/s";
        /// Moves between beads.
        "Travel" travel: f64 = 80.0, 1..=1000 "mm/s";
    }
}

group! {
    /// Heater targets. A mandrel is not heated.
    SleeveTemperature {
        /// Nozzle temperature from the second layer on.
        "Nozzle" nozzle: u16 = 205, 170..=350 "°C";
        /// A hotter first layer sticks better.
        "Nozzle, first layer" first_layer_nozzle: u16 = 210, 170..=350 "°C";
    }
}

choice! {
    /// The letter of the rotary axis.
    Axis {
        X = "X" "X",
        A = "A" "A",
        B = "B" "B",
        C = "C" "C",
        D = "D" "D",
        U = "U" "U",
        V = "V" "V",
        W = "W" "W",
    }
}

choice! {
    /// What the rotary axis counts.
    RotaryUnit {
        Millimetres = "mm" "Millimetres",
        Degrees = "degrees" "Degrees",
    }
}

choice! {
    /// The firmware of a rotary machine.
    RotaryFirmware {
        Marlin = "marlin" "Marlin",
        RepRap = "reprap" "RepRapFirmware",
    }
}

group! {
    /// The axis that turns the mandrel.
    Rotary {
        /// Y runs along the mandrel and Z outward.
        "Letter" axis: Axis = Axis::X;
        /// Millimetres are those of the bare mandrel's surface.
        "Unit" unit: RotaryUnit = RotaryUnit::Millimetres;
        /// Decides what F means on a move of several axes, and how endstops are turned off.
        "Firmware" firmware: RotaryFirmware = RotaryFirmware::Marlin;
        /// Full steps in a turn of the motor.
        "Motor steps" motor_steps: u32 = 200, 1..=10000 "";
        /// Microsteps in a full step.
        "Microsteps" microsteps: u32 = 32, 1..=256 "";
        /// Turns of the motor for one of the mandrel.
        "Gear ratio" gear: f64 = 5.0, 0.01..=1000 "";
        /// Sends the steps per unit with M92. Otherwise they must be set on the printer.
        "Send steps" send_steps: bool;
        /// Only if the Z endstop stops the nozzle at this mandrel's surface. Otherwise, touch it
        /// there before printing.
        "Home Z" home_z: bool;
    }
}

group! {
    /// The machine's size and limits.
    SleevePrinter {
        /// Travel of Y along the mandrel.
        "Usable length" length: f64 = 400.0, 10..=4000 "mm";
        /// Travel of Z above the mandrel's surface.
        "Clearance" height: f64 = 100.0, 10..=2000 "mm";
        /// Diameter of the nozzle's opening.
        "Nozzle" nozzle: f64 = 0.4, 0.1..=3 "mm";
        /// Sent to the printer, and used for the time estimate.
        "Acceleration" acceleration: u16 = 500, 50..=50000 "mm/s²";
        /// Speed of moves up and down.
        "Z speed" z_speed: f64 = 5.0, 0.5..=300 "mm/s";
    }
}

impl SleeveSettings {
    /// The machine as the steps that are shared with flat prints see it.
    pub(crate) fn flat_printer(&self) -> Printer {
        let SleevePrinter { length, height, nozzle, acceleration, z_speed } = self.printer;
        let width = std::f64::consts::PI * self.diameter;
        Printer {
            width,
            depth: length,
            height,
            nozzle,
            acceleration,
            z_speed,
            ..Printer::default()
        }
    }

    /// The heaters as those steps see them, with the bed off.
    pub(crate) fn flat_temperature(&self) -> Temperature {
        let SleeveTemperature { nozzle, first_layer_nozzle } = self.temperature;
        Temperature {
            nozzle,
            first_layer_nozzle,
            bed: 0,
            first_layer_bed: 0,
            ..Temperature::default()
        }
    }

    /// The settings that a relief is planned with. It is solid, and stands on plastic, so it has no
    /// first layer.
    pub(crate) fn for_relief(&self) -> Settings {
        Settings {
            layer_height: self.layer_height,
            first_layer_height: self.layer_height,
            line_width: self.line_width,
            infill: Infill { density: 100.0, ..Infill::default() },
            printer: self.flat_printer(),
            // The sleeve orders the paths anew, and its first layer lies on plastic.
            walls: Walls { seam: Seam::Nearest, ..Walls::default() },
            skin: Skin { monotonic: false, ..Skin::default() },
            ..Settings::default()
        }
    }

    /// The settings that the G-code is written with.
    pub(crate) fn for_writing(&self) -> Settings {
        let flavour = if self.rotary.firmware == RotaryFirmware::RepRap {
            Flavour::RepRap
        } else {
            Flavour::Marlin
        };
        Settings {
            printer: self.flat_printer(),
            filament: self.filament.clone(),
            temperature: self.flat_temperature(),
            gcode: Gcode {
                flavour,
                progress: false,
                labels: false,
                thumbnails: Vec::new(),
                ..Gcode::default()
            },
            ..Settings::default()
        }
    }

    /// The distance between neighbouring beads in a solid layer.
    pub(crate) fn spacing(&self) -> f64 {
        self.line_width - self.overlap.unwrap_or(bead::overlap(self.layer_height))
    }

    /// The nearest whole number of layers.
    pub(crate) fn layers_in(&self, thickness: f64) -> usize {
        (thickness / self.layer_height).round() as usize
    }
}
