//! Settings of the printer and its filament, whatever is printed: size, heaters, fan and
//! retraction. The files in `machines` and `materials` mostly set these.

use super::build_plate::PlateTemperature;

choice! {
    /// What a machine builds with.
    Process {
        Filament = "filament" "Filament",
        Resin = "resin" "Resin",
        Powder = "powder" "Laser powder bed",
        Deposition = "deposition" "Directed energy deposition",
        Paste = "paste" "Paste",
    }
}

choice! {
    /// The outline of a bed.
    BedShape {
        Rectangle = "rectangle" "Rectangle",
        Round = "round" "Round",
    }
}

choice! {
    /// Where on the bed X and Y are zero.
    Origin {
        Corner = "corner" "Front left corner",
        Centre = "centre" "Centre",
    }
}

group! {
    /// A part of the bed, in the machine's coordinates.
    BedArea {
        /// X and Y of each corner in turn. Two corners stand for the rectangle between them.
        "Corners" corners: Vec<f64> = vec![0.0, 0.0, 20.0, 20.0], -3000..=3000 "mm";
    }
}

group! {
    /// The machine's size and limits.
    Printer {
        /// It decides which settings count, and what kind of file is written.
        "Process" process: Process = Process::Filament;
        /// A round bed is the largest circle within the width and the depth.
        "Bed shape" shape: BedShape = BedShape::Rectangle;
        /// Delta printers count from the centre.
        "Origin" origin: Origin = Origin::Corner;
        /// Size of the bed along X.
        "Bed width" width: f64 = 220.0, 10..=2000 "mm";
        /// Size of the bed along Y.
        "Bed depth" depth: f64 = 220.0, 10..=2000 "mm";
        /// Moves the bed along X, for one whose corner or centre is not at zero.
        "Bed offset X" offset_x: f64 = 0.0, -1000..=1000 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Moves the bed along Y.
        "Bed offset Y" offset_y: f64 = 0.0, -1000..=1000 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Places such as a cutter's or a clip's. Nothing is printed there, and travel goes round.
        "Excluded areas" excluded: Vec<BedArea> => when "printer.process" ["filament", "paste"];
        /// The highest that the nozzle can go.
        "Build height" height: f64 = 250.0, 10..=3000 "mm";
        /// Diameter of the nozzle's opening.
        "Nozzle" nozzle: f64 = 0.4, 0.1..=10 "mm"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Sent to the printer, and used for the time estimate.
        "Acceleration" acceleration: u16 = 1000, 50..=50000 "mm/s²"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// Speed of moves up and down.
        "Z speed" z_speed: f64 = 10.0, 0.5..=300 "mm/s"
            => when "printer.process" ["filament", "paste", "deposition"];
        /// A hotter filament gets a warning. Left empty, it is not known.
        "Highest nozzle temperature" max_nozzle_temperature: Option<u16>, 0..=600 "°C"
            => when "printer.process" ["filament"];
        /// 0 is a bed without a heater. Left empty, it is not known.
        "Highest bed temperature" max_bed_temperature: Option<u16>, 0..=300 "°C"
            => when "printer.process" ["filament"];
        /// 0 is a printer that cannot heat its chamber. Left empty, it is not known.
        "Highest chamber temperature" max_chamber_temperature: Option<u16>, 0..=300 "°C"
            => when "printer.process" ["filament"];
        /// This extruder's value for PLA and a 0.4 mm nozzle, from which that of each filament and
        /// nozzle is worked out. Left empty, the firmware keeps its own.
        "Pressure advance with PLA" pressure_advance: Option<f64>, 0..=2 "s"
            => when "printer.process" ["filament"];
        /// A second part fan, at the side of the bed, which `M106 P2` drives.
        "Auxiliary fan" auxiliary_fan: bool = false => when "printer.process" ["filament"];
    }
}

group! {
    /// The spool on the machine.
    Filament {
        /// What hosts show as the filament's name.
        "Name" name: String => when "printer.process" ["filament"];
        /// What the printer and its code are told, such as `PA6-CF`. Left empty, it is the
        /// material.
        "Type" type_name: String => when "printer.process" ["filament"];
        /// Diameter of the filament.
        "Diameter" diameter: f64 = 1.75, 1..=4 "mm";
        /// Used to work out the weight.
        "Density" density: f64 = 1.24, 0.3..=10 "g/cm³";
        /// Feeds more or less filament than the beads need, to correct an extruder.
        "Flow" flow: f64 = 100.0, 50..=150 "%";
        /// The most plastic that the nozzle can melt. Faster moves are slowed to it.
        "Maximum flow" max_flow: f64 = 15.0, 0.5..=200 "mm³/s";
        /// Tuned for this filament on this printer. Left empty, it follows the printer's value for
        /// PLA, and without that the firmware keeps its own.
        "Pressure advance" pressure_advance: Option<f64>, 0..=2 "s";
        /// Of the printer's value for PLA, if it has one and the filament has none.
        "Share of PLA's advance" advance_share: f64 = 100.0, 0..=1000 "%"
            => when "printer.process" ["filament"];
        /// Takes the place of the printer's length, unless it is for another kind of extruder.
        "Retraction" retraction: Option<f64>, 0..=15 "mm";
        /// Added to a built-in printer's length, for filament that oozes.
        "Extra retraction" extra_retraction: f64 = 0.0, 0..=5 "mm";
    }
}

group! {
    /// Heater targets.
    Temperature {
        /// Nozzle temperature from the second layer on.
        "Nozzle" nozzle: u16 = 205, 170..=350 "°C";
        /// A hotter first layer sticks better.
        "Nozzle, first layer" first_layer_nozzle: u16 = 210, 170..=350 "°C";
        /// Bed temperature from the second layer on. 0 turns the heater off.
        "Bed" bed: u16 = 60, 0..=130 "°C";
        /// Bed temperature at the start. 0 leaves the heater off.
        "Bed, first layer" first_layer_bed: u16 = 60, 0..=130 "°C";
        /// An imported filament's. While a bed temperature above is that of the first entry, the
        /// entry of the build plate in use takes its place.
        "Bed, by build plate" plates: Vec<PlateTemperature> => when "gcode.language" ["orca"];
        /// For a printer that heats or cools its chamber. 0 asks for nothing.
        "Chamber" chamber: u16 = 0, 0..=100 "°C";
    }
}

group! {
    /// The part fan, and the time that a layer gets to set.
    Cooling {
        /// Speed of the part fan, and its least if quick layers get more.
        "Fan" fan: f64 = 100.0, 0..=100 "%";
        /// For the quickest layers. Left empty, all layers get the same.
        "Greatest fan" max_fan: Option<f64>, 0..=100 "%";
        /// Quicker layers get more fan, rising to the greatest.
        "More fan below" fan_time: f64 = 60.0, 0..=1000 "s";
        /// Quicker layers get the greatest fan. Left empty, it is the minimum layer time.
        "Greatest fan below" max_fan_time: Option<f64>, 0..=1000 "s";
        /// Without it, layers that are too slow for more fan get none.
        "Fan always on" always_on: bool = true;
        /// The fan stays off for this many layers, so that the print sticks.
        "Layers without fan" off_layers: u32 = 1, 0..=100 "";
        /// The fan rises in even steps to its speed at this layer. With 0 it starts at that speed.
        "Full fan at layer" full_fan_layer: u32 = 0, 0..=1000 "";
        /// Speed of the printer's second part fan.
        "Auxiliary fan" auxiliary_fan: f64 = 0.0, 0..=100 "%" => when "printer.auxiliaryFan" [true];
        /// Left empty, it starts with the part fan.
        "Layers without auxiliary fan" auxiliary_off_layers: Option<u32>, 0..=1000 ""
            => when "printer.auxiliaryFan" [true];
        /// Quicker layers are slowed down, so that they set before the next. 0 turns this off.
        "Minimum layer time" min_layer_time: f64 = 8.0, 0..=120 "s";
        /// No bead is slowed below this to gain time.
        "Minimum speed" min_speed: f64 = 10.0, 1..=100 "mm/s";
    }
}

group! {
    /// Pulling the filament back during travel, against strings.
    Retraction {
        /// About 1 mm for a direct extruder and 5 mm for a Bowden tube. 0 turns retraction off.
        "Length" length: f64 = 2.0, 0..=15 "mm";
        /// Speed of the filament, back and forth.
        "Speed" speed: f64 = 40.0, 1..=150 "mm/s";
        /// Shorter travels do not retract.
        "Minimum travel" min_travel: f64 = 2.0, 0..=50 "mm";
        /// Lifts the nozzle clear of the print during longer travels.
        "Z-hop" z_hop: f64 = 0.0, 0..=5 "mm";
    }
}

impl Printer {
    /// X and Y of the front left corner of the box round the bed.
    pub(crate) fn front_left(&self) -> [f64; 2] {
        let share_below_zero = if self.origin == Origin::Centre { 0.5 } else { 0.0 };
        [
            self.offset_x - share_below_zero * self.width,
            self.offset_y - share_below_zero * self.depth,
        ]
    }
}

impl Filament {
    /// The filament's cross-section in mm².
    pub fn area(&self) -> f64 {
        std::f64::consts::FRAC_PI_4 * self.diameter * self.diameter
    }
}
