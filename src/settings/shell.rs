//! Settings of a part's surface: the walls that follow its outline, the skins that close its top
//! and bottom, and the bridges where a skin spans air.

use super::support::Mark;

choice! {
    /// Where a loop of wall starts and ends.
    Seam {
        Aligned = "aligned" "Aligned, in corners",
        Nearest = "nearest" "Nearest",
        Rear = "rear" "At the rear",
        Random = "random" "Random",
    }
}

choice! {
    /// Which wall is printed first.
    WallOrder {
        InsideOut = "insideOut" "Inner walls first",
        OutsideIn = "outsideIn" "Outer wall first",
    }
}

group! {
    /// The beads that follow the outline.
    Walls {
        /// More walls make a stronger part.
        "Wall count" count: u32 = 2, 0..=100 "";
        /// Each loop leaves a small mark where it starts.
        "Seam" seam: Seam = Seam::Aligned;
        /// Places in the model that the seam is drawn to or kept from. Of two that overlap, the
        /// later one counts.
        "Seam marks" seam_marks: Vec<Mark> => when "printer.process" ["filament", "paste"];
        /// Inner walls first holds overhangs better. The outer wall first gives truer sizes.
        "Order" order: WallOrder = WallOrder::InsideOut => when "printer.process" ["filament"];
        /// Moves every surface outward, or inward if negative, to correct a printer's sizes.
        "XY compensation" xy_compensation: f64 = 0.0, -2..=2 "mm";
        /// Shrinks the first layer, which spreads where it is pressed onto the bed.
        "First layer compensation" first_layer_compensation: f64 = 0.0, 0..=2 "mm";
        /// Prints the bottom layers, and then only the outer wall, as one rising line with no seam.
        "Vase mode" vase: bool = false;
    }
}

choice! {
    /// The paths of a solid layer.
    SkinPattern {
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
        "Pattern" pattern: SkinPattern = SkinPattern::Zigzag;
        /// Direction of the first layer's lines, from the X axis. Each layer crosses the last.
        "Angle" angle: f64 = 45.0, -360..=360 "°" => when "skin.pattern" ["zigzag"];
        /// Lays the lines of a top or bottom surface in one order across it, so that all shine
        /// alike.
        "Monotonic" monotonic: bool = true => when "skin.pattern" ["zigzag"];
        /// Goes over top surfaces again with a trickle of plastic, to smooth them.
        "Ironing" ironing: bool = false => when "printer.process" ["filament"];
        /// Plastic of the ironing pass, as a share of a layer.
        "Ironing flow" ironing_flow: f64 = 12.0, 1..=50 "%" => when "skin.ironing" [true];
        /// Distance between the ironing lines.
        "Ironing spacing" ironing_spacing: f64 = 0.15, 0.05..=2 "mm" => when "skin.ironing" [true];
    }
}

group! {
    /// Skin that spans air.
    Bridges {
        /// Less plastic pulls the strands tight.
        "Flow" flow: f64 = 95.0, 50..=200 "%";
        /// Speed of bridges. Left empty, it is three quarters of the print speed.
        "Speed" speed: Option<f64>, 1..=1000 "mm/s";
        /// The part fan over bridges and steep overhangs, if that is more than its usual speed.
        "Fan" fan: f64 = 100.0, 0..=100 "%";
        /// For overhanging walls. Left empty, it is the bridges' fan.
        "Overhang fan" overhang_fan: Option<f64>, 0..=100 "%";
        /// How much of a wall's bead must be over air for that fan. Under half never counts.
        "Overhang fan from" fan_threshold: f64 = 100.0, 0..=100 "%";
    }
}
