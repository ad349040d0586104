//! Settings for reading G-code, and for the solid or the point cloud that is rebuilt from it. They
//! say only what a file may leave open, such as its firmware or its filament's diameter.

use super::motion_limits::MotionLimits;

choice! {
    /// The file that is made from G-code.
    Output {
        None = "none" "None",
        Stl = "stl" "Solid (STL)",
        ThreeMf = "3mf" "Solid (3MF)",
        Obj = "obj" "Solid (OBJ)",
        Asc = "asc" "Points (ASC)",
        Vtk = "vtk" "Points (VTK)",
    }
}

choice! {
    /// Firmwares that read the same G-code differently.
    Firmware {
        Auto = "auto" "From the file",
        Marlin = "marlin" "Marlin",
        Klipper = "klipper" "Klipper",
        RepRap = "reprap" "RepRapFirmware",
        PrusaMk3 = "prusa-mk3" "Prusa MK3",
    }
}

choice! {
    /// What a rebuilt solid stands for.
    SolidStyle {
        Part = "part" "The part",
        Printed = "printed" "As printed",
    }
}

group! {
    /// Everything that `decodeGcode` reads.
    DecodeSettings {
        /// A solid or a point cloud to make from the G-code.
        "Save as" output: Output = Output::None;
        /// Which plate of a sliced 3MF to read.
        "Plate" plate: u32 = 1, 1..=1000 "";
        /// Decides what G90, G91, G92 and arcs mean where firmwares differ.
        "Firmware" firmware: Firmware = Firmware::Auto;
        /// Left empty, it is the file's own, or else 1.75 or 2.85 mm, whichever gives likely beads.
        "Filament diameter" filament_diameter: Option<f64>, 0.5..=50 "mm";
        /// Distance between the points of a cloud.
        "Point spacing" point_spacing: f64 = 0.5, 0.01..=100 "mm";
        /// Wraps the print round a mandrel that X turns. Our own sleeve files state it themselves.
        "Mandrel diameter" diameter: Option<f64>, 2..=1000 "mm";
        "Solid" solid: Solid;
        "Include" include: Include;
        "Firmware's limits" motion: MotionLimits;
    }
}

group! {
    /// The solid that is rebuilt from the beads.
    Solid {
        /// The part has its infill closed and its layer steps smoothed. As printed, walls and
        /// infill are as they lie.
        "Solid" style: SolidStyle = SolidStyle::Part;
        /// The smallest detail that is kept. Left empty, it is half a bead, or more for a very
        /// large print.
        "Resolution" resolution: Option<f64>, 0.05..=5 "mm";
    }
}

group! {
    /// What goes into points and solids beside the part.
    Include {
        /// Moves that lay no plastic. For points only.
        "Travels" travels: bool;
        /// Priming lines and wipe towers.
        "Purge" purge: bool;
        /// What is printed round the first layer.
        "Skirt and brim" skirt: bool;
        /// What is broken off after the print.
        "Support and raft" support: bool;
    }
}
