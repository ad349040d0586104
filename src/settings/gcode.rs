//! Settings of the G-code file: its dialect, its start and end, its pauses, and what hosts read in
//! it. The default start and end code are Marlin's; `stock_code.rs` has those of other machines.

use super::build_plate::BuildPlate;

choice! {
    /// The firmware that a file is written for.
    Flavour {
        Marlin = "marlin" "Marlin",
        Prusa = "prusa" "Prusa (Marlin with M601)",
        Klipper = "klipper" "Klipper",
        RepRap = "reprap" "RepRapFirmware",
        MakerBot = "makerbot" "MakerBot Cupcake (M101 and M103)",
    }
}

choice! {
    /// What start, end and other code is written in.
    Language {
        Beadwork = "beadwork" "Beadwork's placeholders",
        PrusaSlicer = "prusaslicer" "PrusaSlicer",
        Orca = "orca" "Orca and Bambu Studio",
    }
}

choice! {
    /// How a firmware of Marlin's family is told the pressure advance.
    AdvanceCommand {
        Usual = "M900" "M900 K (linear advance)",
        Prusa = "M572" "M572 S (Prusa, with input shaping)",
        Bambu = "bambu" "M900 K L M (Bambu)",
    }
}

/// 150 °C softens a blob before the nozzle nears the bed, and is too cool to ooze.
pub(super) const START: &str = "M104 S150
M140 S{temperature.firstLayerBed}
M190 S{temperature.firstLayerBed} ; a bed changes its shape as it heats, so wait before homing
G28";

pub(super) const END: &str =
    "M84 X Y ; Z stays powered where the firmware allows, so that nothing sinks onto the print";

group! {
    /// The file for the printer.
    Gcode {
        /// It decides the commands for acceleration, pauses and object labels.
        "Firmware" flavour: Flavour = Flavour::Marlin
            => when "printer.process" ["filament", "paste"];
        /// Every printer reads text. Prusa's since the MINI also take binary G-code, which is
        /// smaller, and Bambu's take a 3MF.
        "File" container: Container = Container::Text => when "printer.process" ["filament"];
        /// The maker's name for the printer, such as `MK4S` or `Bambu Lab P1S`. The printer checks
        /// it against its own.
        "Printer model" printer_model: String => when "gcode.container" ["bgcode", "gcode.3mf"];
        /// Prusa's printers with input shaping take M572, and Bambu's have their own form of M900.
        "Pressure advance command" advance_command: AdvanceCommand = AdvanceCommand::Usual
            => when "gcode.flavour" ["marlin", "prusa"];
        /// Writes curves as G2 and G3, for a smaller file. The firmware must have arcs turned on.
        "Arcs" arcs: bool = false;
        /// Tells the printer's display the progress and the time left, with M73.
        "Progress" progress: bool = true => when "printer.process" ["filament", "paste"];
        /// Marks each part, so that a host or the printer can cancel one and finish the rest.
        "Object labels" labels: bool = true => when "printer.process" ["filament", "paste"];
        /// Pictures of the print, for hosts and printers' displays.
        "Thumbnails" thumbnails: Vec<Thumbnail> = [32, 300].map(Thumbnail::square).to_vec()
            => when "printer.process" ["filament", "paste"];
        /// Stops before a layer, to put something in or to change the colour.
        "Pauses" pauses: Vec<Pause>;
        /// Lays a line at the bed's edge to fill the nozzle. Turn it off if the start code does
        /// that.
        "Priming line" prime: bool = true => when "printer.process" ["filament"];
        /// Homes, and heats the bed if there is one. The wait for the nozzle follows it. `{key}`
        /// stands for a setting, such as `{temperature.firstLayerNozzle}`, or for `layers`,
        /// `seconds`, `minX`, `minY`, `maxX`, `maxY`, `maxZ`, `probeX`, `probeY`, `probeWidth` or
        /// `probeDepth`.
        "Start code" start: String = START.to_owned();
        /// Follows the parking move, with the same placeholders. The heaters and the fan are turned
        /// off after it.
        "End code" end: String = END.to_owned();
        /// Another slicer's has conditions, arithmetic and more blocks of code. An import sets it.
        "Language of the code" language: Language = Language::Beadwork
            => when "printer.process" ["filament"];
        /// A maker's start code may lower the nozzle for a textured one, and an imported filament
        /// has a bed temperature for each.
        "Build plate" build_plate: BuildPlate = BuildPlate::Textured
            => when "gcode.language" ["orca"];
        /// The very first lines of the file, where some printers look for its totals.
        "Header code" header: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Runs at the start of each layer.
        "Code before a layer change" before_layer: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Runs once the nozzle has risen to each layer.
        "Code after a layer change" after_layer: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Takes a picture of each layer, just before the code after a layer change.
        "Time-lapse code" time_lapse: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Runs before each object but the first, when they are printed one by one.
        "Code between objects" between_objects: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Left empty, it is the firmware's usual command.
        "Pause code" pause_code: String => when "printer.process" ["filament"];
        /// For a pause that changes the filament. Left empty, it is the pause code.
        "Colour change code" colour_change: String => when "printer.process" ["filament"];
        /// Kept for prints with several filaments. It is not run.
        "Tool change code" tool_change: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Follows the start code.
        "Filament start code" filament_start: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// Comes before the end code.
        "Filament end code" filament_end: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// The printer's values that the code reads, as lines of `name = value`.
        "Variables" variables: String
            => when "gcode.language" ["prusaslicer", "orca"];
        /// The filament's values that the code reads.
        "Filament variables" filament_variables: String
            => when "gcode.language" ["prusaslicer", "orca"];
    }
}

choice! {
    /// What the G-code is stored in. Each is spelt as the ending of the file's name.
    Container {
        Text = "gcode" "Text (.gcode)",
        Binary = "bgcode" "Prusa's binary G-code (.bgcode)",
        ThreeMf = "gcode.3mf" "Bambu's sliced 3MF (.gcode.3mf)",
    }
}

choice! {
    /// The encoding of a thumbnail.
    ThumbnailFormat {
        Png = "png" "PNG",
        Qoi = "qoi" "QOI (Prusa's displays)",
        Jpg = "jpg" "JPG",
        Colpic = "colpic" "COLPIC (Elegoo's Neptunes)",
    }
}

group! {
    /// A picture of the print in its file.
    Thumbnail {
        /// Of the picture.
        "Width" width: u32 = 300, 8..=800 "px";
        /// Of the picture.
        "Height" height: u32 = 300, 8..=800 "px";
        /// Hosts read PNG.
        "Format" format: ThumbnailFormat = ThumbnailFormat::Png;
    }
}

impl Thumbnail {
    pub(crate) fn square(side: u32) -> Self {
        Self { width: side, height: side, format: ThumbnailFormat::Png }
    }
}

choice! {
    /// Why the printer stops.
    PauseKind {
        Pause = "pause" "Pause",
        FilamentChange = "filamentChange" "Filament change",
    }
}

group! {
    /// A stop in the print.
    Pause {
        /// The first layer that is printed after the stop, counted from 1.
        "Before layer" layer: u32 = 2, 1..=100000 "";
        /// When given, it is used in place of the layer's number: the stop comes before the first
        /// layer whose top reaches this height above the bed.
        "Or before height" height: Option<f64>, 0..=2000 "mm";
        /// A filament change also unloads and loads.
        "Kind" kind: PauseKind = PauseKind::Pause;
    }
}
