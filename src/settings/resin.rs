//! Settings of resin machines: exposure and peeling, the tips of supports, hollowing, porous cells,
//! and the display whose pixels the layers are drawn in.

choice! {
    /// The file that a resin machine reads.
    ResinFormat {
        Photons = "photons" "Anycubic .photons",
        Sl1 = "sl1" "Prusa .sl1",
        Goo = "goo" "Elegoo .goo",
    }
}

impl ResinFormat {
    /// The ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Photons => "photons",
            Self::Sl1 => "sl1",
            Self::Goo => "goo",
        }
    }
}

group! {
    /// How each layer is lit and peeled off the vat.
    Resin {
        /// How long a layer is lit. Take it from the resin's data sheet.
        "Exposure" exposure: f64 = 8.0, 0.1..=120 "s";
        /// The first layers are lit for longer, so that they hold on to the plate.
        "Bottom exposure" bottom_exposure: f64 = 60.0, 0.1..=300 "s";
        /// Layers that get the bottom exposure. An SL1 fades to the usual exposure over this many.
        "Bottom layers" bottom_layers: u32 = 6, 1..=50 "";
        /// Time for the resin to settle before a layer is lit.
        "Rest" rest: f64 = 1.0, 0..=60 "s" => when "resin.format" ["photons", "goo"];
        /// How far the plate rises to peel a layer off.
        "Lift" lift: f64 = 6.0, 1..=30 "mm" => when "resin.format" ["photons", "goo"];
        /// Slower is gentler on the supports.
        "Lift speed" lift_speed: f64 = 1.5, 0.1..=20 "mm/s"
            => when "resin.format" ["photons", "goo"];
        /// Speed of the way back into the vat.
        "Return speed" return_speed: f64 = 3.0, 0.1..=20 "mm/s"
            => when "resin.format" ["photons", "goo"];
        /// How long the vat takes to tilt and come back. Used for the time estimate.
        "Tilt time" tilt_time: f64 = 5.0, 0..=60 "s" => when "resin.format" ["sl1"];
        /// A pixel on an edge is as bright as the share of it that is inside.
        "Anti-aliasing" antialias: bool = true => when "resin.format" ["sl1", "goo"];
        /// The kind of file that the machine reads.
        "File format" format: ResinFormat = ResinFormat::Photons;
        "Tips and raft" supports: ResinSupports => when "support.style" ["block", "column", "tree"];
        "Hollowing" hollow: Hollow;
        "Porous cells" cells: Cells;
        "Display" display: ResinDisplay;
    }
}

group! {
    /// What resin supports have beside the settings of all supports.
    ResinSupports {
        /// Air between the raft and the part. At 0 the part stands on the plate, and there is no
        /// raft.
        "Elevation" elevation: f64 = 5.0, 0..=50 "mm";
        /// Where a support touches the part. Finer tips leave smaller marks, and hold less.
        "Tip diameter" tip_diameter: f64 = 0.4, 0.1..=1 "mm";
        /// Length of the cone from the tip to the full diameter.
        "Tip length" tip_length: f64 = 2.0, 0.5..=10 "mm";
        /// At 0 each support stands on a foot of its own.
        "Raft thickness" raft_thickness: f64 = 1.0, 0..=5 "mm";
        /// How far the raft reaches from the supports.
        "Raft margin" raft_margin: f64 = 2.0, 0..=20 "mm";
    }
}

group! {
    /// A cavity that saves resin.
    Hollow {
        /// Leaves only a wall, with holes in its underside to let the resin out.
        "Hollow" enabled: bool = false;
        /// The wall is nowhere thinner than this.
        "Wall thickness" thickness: f64 = 2.0, 0.4..=20 "mm" => when "resin.hollow.enabled" [true];
        /// Holes in each cavity. A second one lets air in while the resin runs out.
        "Drain holes" holes: u32 = 2, 0..=10 "" => when "resin.hollow.enabled" [true];
        /// A cavity that is too small for a hole stays solid.
        "Hole diameter" hole_diameter: f64 = 3.0, 0.5..=20 "mm"
            => when "resin.hollow.enabled" [true];
    }
}

choice! {
    /// The unit cell of a porous part.
    CellShape {
        None = "none" "None",
        Cubic = "cubic" "Cubic struts",
        Diagonal = "diagonal" "Diagonal struts",
        Octet = "octet" "Octet truss",
        Gyroid = "gyroid" "Gyroid sheet",
        Mesh = "mesh" "Your own mesh",
    }
}

choice! {
    /// What repeated cells do to a part.
    CellOperation {
        Intersect = "intersect" "Keep the cells",
        Subtract = "subtract" "Cut the cells out",
    }
}

group! {
    /// A unit cell that is repeated through the part, or through the cavity of a hollow one.
    Cells {
        /// It is repeated along X, Y and Z, from the part's lowest front left corner.
        "Cell" shape: CellShape = CellShape::None;
        /// Whether the cells become the solid or the pores.
        "Operation" operation: CellOperation = CellOperation::Intersect
            => when "resin.cells.shape" ["cubic", "diagonal", "octet", "gyroid", "mesh"];
        /// The cell's longest side. Left empty, it is 4 mm, or the size of your own mesh.
        "Cell size" size: Option<f64>, 0.3..=30 "mm"
            => when "resin.cells.shape" ["cubic", "diagonal", "octet", "gyroid", "mesh"];
        /// The share of its cube that the cell fills.
        "Cell density" density: f64 = 30.0, 5..=95 "%"
            => when "resin.cells.shape" ["cubic", "diagonal", "octet", "gyroid"];
    }
}

group! {
    /// The pixels, which cover the bed's width and depth.
    ResinDisplay {
        /// Pixels along the bed's width.
        "Pixels in X" pixels_x: u16 = 1440, 16..=16384 "";
        /// Pixels along the bed's depth.
        "Pixels in Y" pixels_y: u16 = 2560, 16..=16384 "";
        /// The images are turned by a quarter, so that their rows run along Y.
        "Portrait" portrait: bool = false;
        /// Swaps the images' left and right. A display that shines from below needs one mirror.
        "Mirror X" mirror_x: bool = true;
        /// Swaps the images' top and bottom.
        "Mirror Y" mirror_y: bool = false;
    }
}
