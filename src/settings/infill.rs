//! Settings of a part's inside: the pattern, and how far apart and at what angle its lines lie.
//! Each pattern reads only some of them, which their `when` clauses say.

choice! {
    /// The paths inside a part.
    Pattern {
        Zigzag = "zigzag" "Zigzag",
        Lines = "lines" "Lines, all in one direction",
        Grid = "grid" "Grid",
        Triangles = "triangles" "Triangles",
        Honeycomb = "honeycomb" "Honeycomb",
        Cubic = "cubic" "Cubic",
        Gyroid = "gyroid" "Gyroid",
        Lightning = "lightning" "Lightning (holds up the top only)",
        Concentric = "concentric" "Concentric",
        BestAngle = "bestAngle" "Research: best raster angle",
        CoolingLimited = "coolingLimited" "Research: cooling-time-limited raster",
        Joined = "joined" "Research: joined filaments",
        VariableGap = "variableGap" "Research: variable road gap",
        VariableWidth = "variableWidth" "Research: variable bead width",
    }
}

group! {
    /// The inside of the part.
    Infill {
        /// 0 is hollow and 100 is solid.
        "Infill density" density: f64 = 20.0, 0..=100 "%"
            => when "infill.pattern" [
                "zigzag", "lines", "grid", "triangles", "honeycomb", "cubic", "gyroid", "lightning",
                "concentric", "bestAngle", "coolingLimited"
            ];
        /// The paths inside the part.
        "Pattern" pattern: Pattern = Pattern::Zigzag;
        /// Air between neighbouring beads. When given, it is used in place of the density.
        "Gap" gap: Option<f64>, 0..=100 "mm"
            => when "infill.pattern" [
                "zigzag", "lines", "grid", "triangles", "honeycomb", "cubic", "gyroid", "lightning",
                "concentric", "bestAngle", "coolingLimited"
            ];
        /// Direction of the first layer's lines, from the X axis.
        "Angle" angle: f64 = 45.0, -360..=360 "°"
            => when "infill.pattern" [
                "zigzag", "lines", "grid", "triangles", "honeycomb", "cubic", "gyroid",
                "coolingLimited", "joined", "variableGap", "variableWidth"
            ];
        /// How far the lines turn from one layer to the next.
        "Rotation" rotation: f64 = 90.0, -360..=360 "°"
            => when "infill.pattern" [
                "zigzag", "coolingLimited", "joined", "variableGap", "variableWidth"
            ];
        /// Directions that the layers take in turn. When given, they are used in place of angle and
        /// rotation.
        "Angle sequence" angles: Vec<f64>, -360..=360 "°"
            => when "infill.pattern" [
                "zigzag", "lines", "coolingLimited", "joined", "variableGap", "variableWidth"
            ];
        /// How far the lines lie to the side of those in the last layer of the same angle.
        "Stagger" stagger: f64 = 0.0, 0..=100 "mm"
            => when "infill.pattern" [
                "zigzag", "lines", "coolingLimited", "joined", "variableGap", "variableWidth"
            ];
        /// Every multiple of this angle is tried, and the one with the longest mean line is
        /// printed.
        "Angle step" angle_step: f64 = 1.0, 0.1..=90 "°" => when "infill.pattern" ["bestAngle"];
        /// No bead is laid beside one that is older than this.
        "Cooling limit" cooling_limit: f64 = 5.0, 0.1..=600 "s"
            => when "infill.pattern" ["coolingLimited"];
        /// Lines that lie side by side.
        "Lines in a set" set_size: u32 = 2, 1..=100 "" => when "infill.pattern" ["joined"];
        /// Air between the lines of a set. At 0 they touch, and below that they overlap.
        "Gap in a set" gap_in_set: f64 = 0.0, -0.09..=100 "mm" => when "infill.pattern" ["joined"];
        /// Air between one set and the next.
        "Gap between sets" gap_between_sets: f64 = 1.0, 0..=100 "mm"
            => when "infill.pattern" ["joined"];
        /// The gap across the part, as points joined by straight lines. Two points at one place
        /// make a step.
        "Gap curve" gap_curve: Vec<GapPoint>
            = vec![GapPoint { at: 0.0, gap: 0.3 }, GapPoint { at: 100.0, gap: 3.0 }]
            => when "infill.pattern" ["variableGap"];
        /// Width of the wide sections, which touch those of the next line.
        "Wide sections" wide_width: f64 = 0.8, 0.1..=10 "mm"
            => when "infill.pattern" ["variableWidth"];
        /// Width of the narrow sections, which leave the pores.
        "Narrow sections" narrow_width: f64 = 0.35, 0.1..=10 "mm"
            => when "infill.pattern" ["variableWidth"];
        /// Length of a wide section.
        "Wide length" wide_length: f64 = 2.0, 0.2..=100 "mm"
            => when "infill.pattern" ["variableWidth"];
        /// Length of a narrow section.
        "Narrow length" narrow_length: f64 = 2.0, 0.2..=100 "mm"
            => when "infill.pattern" ["variableWidth"];
    }
}

group! {
    /// A corner of the gap curve.
    GapPoint {
        /// How far across the part, square to the lines.
        "Place" at: f64 = 0.0, 0..=100 "%";
        /// Air between neighbouring beads there.
        "Gap" gap: f64 = 1.0, 0..=100 "mm";
    }
}

impl Infill {
    /// Whether the beads touch. A gap is used in place of the density.
    pub(crate) fn is_solid(&self) -> bool {
        self.density >= 100.0 && self.gap.is_none()
    }

    /// The direction of a layer's lines, in degrees.
    pub fn angle_of_layer(&self, layer: usize) -> f64 {
        match self.angles.len() {
            0 if self.pattern == Pattern::Lines => self.angle,
            0 => self.angle + self.rotation * layer as f64,
            count => self.angles[layer % count],
        }
    }
}
