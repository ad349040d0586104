//! Settings for slicing a model.

use super::*;
use crate::error::fail;

group! {
    /// Everything that `slice` reads. What is left out comes from the material, then the machine, then the defaults.
    Settings {
        /// The printer. It sets the defaults of the settings that depend on it.
        "Printer" machine: Machine = Machine::Generic;
        /// The filament. It sets temperatures, fan and flow.
        "Material" material: Material = Material::Pla;
        /// Thinner layers look smoother and take longer.
        "Layer height" layer_height: f64 = 0.2, 0.02..=2 "mm";
        /// A thicker first layer forgives an uneven bed.
        "First layer height" first_layer_height: f64 = 0.2, 0.05..=2 "mm";
        /// Width of a bead; a little more than the nozzle.
        "Line width" line_width: f64 = 0.45, 0.1..=4 "mm";
        /// Width of the first layer's beads. Left empty, it is the line width.
        "First layer line width" first_layer_line_width: Option<f64>, 0.1..=4 "mm";
        "Placement" placement: Placement;
        "Walls" walls: Walls;
        "Top and bottom" skin: Skin;
        "Infill" infill: Infill;
        "Support" support: Support;
        "Bed adhesion" adhesion: Adhesion;
        "Speed" speed: Speed;
        "Temperature" temperature: Temperature;
        "Cooling" cooling: Cooling;
        "Retraction" retraction: Retraction;
        "Filament" filament: Filament;
        "Machine" printer: Printer;
    }
}

group! {
    /// A model is scaled, turned about X, Y and Z in that order, centred, stood on the bed and then moved.
    Placement {
        /// Distance to the right of the bed's centre.
        "Move X" x: f64 = 0.0, -2000..=2000 "mm";
        /// Distance behind the bed's centre.
        "Move Y" y: f64 = 0.0, -2000..=2000 "mm";
        /// Turn about the left-to-right axis.
        "Rotate X" rotate_x: f64 = 0.0, -360..=360 "°";
        /// Turn about the front-to-back axis.
        "Rotate Y" rotate_y: f64 = 0.0, -360..=360 "°";
        /// Turn on the bed.
        "Rotate Z" rotate_z: f64 = 0.0, -360..=360 "°";
        /// 2540 turns inches into millimetres, and 100000 metres.
        "Scale" scale: f64 = 100.0, 0.001..=1000000 "%";
    }
}

group! {
    /// The beads that follow the outline.
    Walls {
        /// More walls make a stronger part.
        "Wall count" count: u32 = 2, 0..=100 "";
    }
}

choice! {
    /// The paths that cover an area.
    Pattern {
        Zigzag = "zigzag" "Zigzag",
        Concentric = "concentric" "Concentric",
    }
}

group! {
    /// The solid layers that close surfaces facing up or down.
    Skin {
        /// Solid layers under a surface that faces up.
        "Top layers" top: u32 = 4, 0..=1000 "";
        /// Solid layers over a surface that faces down.
        "Bottom layers" bottom: u32 = 4, 0..=1000 "";
        /// The paths of the solid layers.
        "Pattern" pattern: Pattern = Pattern::Zigzag;
        /// Direction of the first layer's lines, from the X axis. Each layer crosses the last.
        "Angle" angle: f64 = 45.0, -360..=360 "°";
    }
}

group! {
    /// The inside of the part.
    Infill {
        /// 0 is hollow and 100 is solid.
        "Infill density" density: f64 = 20.0, 0..=100 "%";
        /// The paths inside the part.
        "Pattern" pattern: Pattern = Pattern::Zigzag;
        /// Air between neighbouring beads. When given, it is used in place of the density.
        "Gap" gap: Option<f64>, 0..=100 "mm";
        /// Direction of the first layer's lines, from the X axis.
        "Angle" angle: f64 = 45.0, -360..=360 "°";
        /// How far the lines turn from one layer to the next.
        "Rotation" rotation: f64 = 90.0, -360..=360 "°";
        /// Directions that the layers take in turn. When given, they are used in place of angle and rotation.
        "Angle sequence" angles: Vec<f64>, -360..=360 "°";
    }
}

choice! {
    /// What holds up overhangs.
    SupportStyle {
        None = "none" "None",
        Block = "block" "Blocks",
    }
}

group! {
    /// Scaffolding under overhangs, broken off after the print.
    Support {
        /// Needed where the model hangs over air.
        "Support" style: SupportStyle = SupportStyle::None;
        /// Surfaces that rise at less than this angle from the bed are supported.
        "Self-support angle" angle: f64 = 40.0, 5..=85 "°";
        /// Share of a block that is plastic.
        "Density" density: f64 = 15.0, 5..=100 "%";
        /// Dense layers right under the part, for a better underside.
        "Interface layers" interface_layers: u32 = 2, 0..=20 "";
        /// Air above and below a support, so that it breaks away. Rounded to whole layers.
        "Vertical gap" z_gap: f64 = 0.2, 0..=2 "mm";
        /// Air between a support and the part's sides.
        "Side gap" xy_gap: f64 = 0.6, 0.1..=5 "mm";
    }
}

choice! {
    /// What is printed round the first layer.
    AdhesionStyle {
        None = "none" "None",
        Skirt = "skirt" "Skirt",
        Brim = "brim" "Brim",
    }
}

group! {
    /// Help for the first layer.
    Adhesion {
        /// A skirt gets the flow going. A brim holds down a small or warping base.
        "Style" style: AdhesionStyle = AdhesionStyle::Skirt;
        /// Loops in the skirt.
        "Skirt loops" skirt_loops: u32 = 2, 1..=20 "";
        /// Air between the skirt and the print.
        "Skirt distance" skirt_distance: f64 = 3.0, 0.5..=50 "mm";
        /// How far the brim reaches from the print.
        "Brim width" brim_width: f64 = 5.0, 0.5..=50 "mm";
    }
}

impl Infill {
    /// The direction of a layer's lines, in degrees.
    pub fn angle_of_layer(&self, layer: usize) -> f64 {
        match self.angles.len() {
            0 => self.angle + self.rotation * layer as f64,
            count => self.angles[layer % count],
        }
    }
}

impl Settings {
    pub(crate) fn width_of_layer(&self, layer: usize) -> f64 {
        self.first_layer_line_width.filter(|_| layer == 0).unwrap_or(self.line_width)
    }
}

impl Resolve for Settings {
    fn presets(&self) -> Vec<Value> {
        vec![self.machine.preset(), self.material.preset()]
    }

    fn check_conflicts(&self) -> Result<()> {
        let first_width = if self.first_layer_line_width.is_some() { "firstLayerLineWidth" } else { "lineWidth" };
        check_bead(("layerHeight", self.layer_height), ("lineWidth", self.line_width), &self.printer)?;
        check_bead(("firstLayerHeight", self.first_layer_height), (first_width, self.width_of_layer(0)), &self.printer)
    }
}

/// A bead has round sides, so it is never higher than wide, and a nozzle cannot press down one higher than its opening.
pub(super) fn check_bead(height: (&str, f64), width: (&str, f64), printer: &Printer) -> Result<()> {
    let ((height_key, height), (width_key, width), nozzle) = (height, width, printer.nozzle);
    if height > nozzle {
        fail!(
            InvalidSetting,
            "{height_key} ({height} mm) is more than printer.nozzle ({nozzle} mm). Use thinner layers."
        );
    }
    if height > width {
        fail!(InvalidSetting, "{height_key} ({height} mm) is more than {width_key} ({width} mm). Use wider lines.");
    }
    Ok(())
}
