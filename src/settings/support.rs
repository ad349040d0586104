//! Settings of what holds a part up and down: supports with their blockers and enforcers, and the
//! skirt, brim or raft. Resin and powder-bed machines read some of the support settings too.

choice! {
    /// What holds up overhangs.
    SupportStyle {
        None = "none" "None",
        Block = "block" "Blocks",
        Column = "column" "Columns",
        Tree = "tree" "Trees",
    }
}

choice! {
    /// How overhangs are found.
    Detection {
        Layers = "layers" "Difference of layers",
        Facets = "facets" "Projection of facets",
    }
}

group! {
    /// Scaffolding under overhangs, broken off after the print.
    Support {
        /// Needed where the model hangs over air.
        "Support" style: SupportStyle = SupportStyle::None
            => offers "resin" ["none" "None", "column" "Pillars", "tree" "Trees"]
            => offers "powder" ["none" "None", "block" "Blocks"];
        /// Surfaces that rise at less than this angle from the bed are supported.
        "Self-support angle" angle: f64 = 40.0, 5..=85 "°"
            => when "support.style" ["block", "column", "tree"];
        /// Turned off, only what an enforcer marks is supported.
        "Automatic" automatic: bool = true => when "support.style" ["block", "column", "tree"];
        /// Both find nearly the same overhangs. Facets also see those that lie between two layers.
        "Find overhangs by" detection: Detection = Detection::Layers
            => when "support.style" ["block", "column", "tree"]
            => on "resin" [] => on "powder" [];
        /// Leaves out the supports that would stand on the part.
        "On the bed only" bed_only: bool = false
            => when "support.style" ["block", "column", "tree"];
        /// Share of a block that is plastic.
        "Density" density: f64 = 15.0, 5..=100 "%" => when "support.style" ["block"]
            => on "resin" [] => on "powder" ["block", "column", "tree"];
        /// Distance between the tips of branches, or between columns.
        "Tip spacing" spacing: f64 = 3.0, 1..=20 "mm" => when "support.style" ["column", "tree"]
            => on "resin" ["block", "column", "tree"] => on "powder" [];
        /// Diameter of a column, and of a branch below its tip. Trunks grow thicker toward the bed.
        "Diameter" diameter: f64 = 2.0, 1..=20 "mm" => when "support.style" ["column", "tree"]
            => on "resin" ["block", "column", "tree"] => on "powder" [];
        /// How far from the vertical a branch may lean.
        "Branch angle" branch_angle: f64 = 40.0, 5..=60 "°" => when "support.style" ["tree"]
            => on "resin" ["block", "column", "tree"] => on "powder" [];
        /// Dense layers right under the part, for a better underside.
        "Interface layers" interface_layers: u32 = 2, 0..=20 ""
            => when "support.style" ["block", "column", "tree"]
            => on "resin" [] => on "powder" [];
        /// Air above and below a support, so that it breaks away. Rounded to whole layers.
        "Vertical gap" z_gap: f64 = 0.2, 0..=2 "mm"
            => when "support.style" ["block", "column", "tree"]
            => on "resin" [] => on "powder" [];
        /// Air between a support and the part's sides.
        "Side gap" xy_gap: f64 = 0.6, 0.1..=5 "mm"
            => when "support.style" ["block", "column", "tree"];
        /// Places in the model where support is kept away or forced. Of two that overlap, the later
        /// one counts.
        "Blockers and enforcers" marks: Vec<Mark>
            => when "support.style" ["block", "column", "tree"];
    }
}

choice! {
    /// What a mark does to the overhangs or the seam in it.
    MarkKind {
        Blocker = "blocker" "Blocker",
        Enforcer = "enforcer" "Enforcer",
    }
}

choice! {
    /// The space that a mark takes.
    MarkShape {
        Box = "box" "Box",
        Ball = "ball" "Ball",
    }
}

group! {
    /// A box, or a ball left by a brush, in the coordinates of the model's file. It moves and turns
    /// with the model.
    Mark {
        /// A blocker keeps support, or the seam, away. An enforcer supports whatever faces down,
        /// however steep, or takes the seam.
        "Kind" kind: MarkKind = MarkKind::Blocker;
        /// A ball is as wide, deep and high as `width`.
        "Shape" shape: MarkShape = MarkShape::Box;
        /// Of the centre.
        "X" x: f64 = 0.0, -1000000..=1000000 "mm";
        /// Of the centre.
        "Y" y: f64 = 0.0, -1000000..=1000000 "mm";
        /// Of the centre.
        "Z" z: f64 = 0.0, -1000000..=1000000 "mm";
        /// Size along X.
        "Width" width: f64 = 10.0, 0..=1000000 "mm";
        /// Size of a box along Y.
        "Depth" depth: f64 = 10.0, 0..=1000000 "mm";
        /// Size of a box along Z.
        "Height" height: f64 = 10.0, 0..=1000000 "mm";
    }
}

choice! {
    /// What is printed round or under the first layer.
    AdhesionStyle {
        None = "none" "None",
        Skirt = "skirt" "Skirt",
        Brim = "brim" "Brim",
        Raft = "raft" "Raft",
    }
}

group! {
    /// Help for the first layer.
    Adhesion {
        /// A skirt gets the flow going. A brim holds down a small or warping base. A raft evens out
        /// a poor bed.
        "Style" style: AdhesionStyle = AdhesionStyle::Skirt;
        /// Loops in the skirt.
        "Skirt loops" skirt_loops: u32 = 2, 1..=20 "" => when "adhesion.style" ["skirt"];
        /// Air between the skirt and the print.
        "Skirt distance" skirt_distance: f64 = 3.0, 0.5..=50 "mm"
            => when "adhesion.style" ["skirt"];
        /// How far the brim reaches from the print.
        "Brim width" brim_width: f64 = 5.0, 0.5..=50 "mm" => when "adhesion.style" ["brim"];
        /// Layers in the raft.
        "Raft layers" raft_layers: u32 = 3, 1..=20 "" => when "adhesion.style" ["raft"];
        /// How far the raft reaches from the print.
        "Raft margin" raft_margin: f64 = 3.0, 0..=50 "mm" => when "adhesion.style" ["raft"];
        /// Air between the raft and the print, so that they come apart.
        "Raft gap" raft_gap: f64 = 0.15, 0..=1 "mm" => when "adhesion.style" ["raft"];
    }
}

impl Adhesion {
    /// The height of its top, in mm.
    pub(crate) fn top(&self, first_layer_height: f64, layer_height: f64) -> f64 {
        let layers = if self.style == AdhesionStyle::Raft { self.raft_layers } else { 1 };
        first_layer_height + layer_height * f64::from(layers - 1)
    }

    /// How far, in mm, it raises the parts.
    pub(crate) fn lift(&self, first_layer_height: f64, layer_height: f64) -> f64 {
        let is_raft = self.style == AdhesionStyle::Raft;
        if is_raft { self.top(first_layer_height, layer_height) + self.raft_gap } else { 0.0 }
    }
}
