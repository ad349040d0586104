//! Settings of laser powder-bed machines: the pattern that each layer is scanned in, the base under
//! the parts, and the speeds from which the time is estimated.

choice! {
    /// How the inside of a layer is scanned.
    ScanPattern {
        Raster = "raster" "Raster",
        Concentric = "concentric" "Concentric",
        Chessboard = "chessboard" "Chessboard",
    }
}

choice! {
    /// The order in which a chessboard's islands are scanned.
    IslandOrder {
        Spread = "spread" "Spread the heat",
        Rows = "rows" "Row by row",
    }
}

choice! {
    /// The two forms of a Common Layer Interface file.
    CliFormat {
        Ascii = "ascii" "CLI, ASCII",
        Binary = "binary" "CLI, binary",
    }
}

group! {
    /// Where the laser goes. Its power is set on the machine.
    Powder {
        /// A chessboard's short vectors leave less stress in the metal.
        "Pattern" pattern: ScanPattern = ScanPattern::Chessboard;
        /// Distance between neighbouring vectors.
        "Hatch distance" hatch_distance: f64 = 0.1, 0.01..=5 "mm";
        /// How far inside the surface the contour runs: half the width of the melted track.
        "Beam compensation" beam_compensation: f64 = 0.05, 0..=2 "mm";
        /// How far inside the contour the hatches end.
        "Hatch offset" hatch_offset: f64 = 0.05, 0..=2 "mm";
        /// Direction of the first layer's vectors, from the X axis.
        "Hatch angle" angle: f64 = 0.0, -360..=360 "°"
            => when "powder.pattern" ["raster", "chessboard"];
        /// The pattern turns by this from each layer to the next.
        "Rotation per layer" rotation: f64 = 67.0, -360..=360 "°"
            => when "powder.pattern" ["raster", "chessboard"];
        /// Side of an island. It is rounded down to a whole number of hatch distances.
        "Island size" island_size: f64 = 5.0, 0.2..=100 "mm"
            => when "powder.pattern" ["chessboard"];
        /// Vectors are this much longer than their island, half at each end.
        "Island overlap" island_overlap: f64 = 0.1, 0..=5 "mm"
            => when "powder.pattern" ["chessboard"];
        /// The islands move by this from each layer to the next, so that their seams do not stack.
        "Shift in X" shift_x: f64 = 1.0, -100..=100 "mm" => when "powder.pattern" ["chessboard"];
        /// The same along Y.
        "Shift in Y" shift_y: f64 = 1.0, -100..=100 "mm" => when "powder.pattern" ["chessboard"];
        /// To spread the heat, the laser goes on to an island that does not touch the last ones.
        "Island order" island_order: IslandOrder = IslandOrder::Spread
            => when "powder.pattern" ["chessboard"];
        /// Height of the supports under the part's lowest point.
        "Elevation" elevation: f64 = 3.0, 0..=50 "mm"
            => when "support.style" ["block", "column", "tree"];
        /// A solid plate under the part and its supports, for the saw to cut through. 0 leaves it
        /// out.
        "Base height" base_height: f64 = 0.0, 0..=20 "mm";
        /// How far the base reaches from what stands on it.
        "Base margin" base_margin: f64 = 1.0, 0..=20 "mm";
        /// Speed of the beam while it melts. Used for the time estimate.
        "Scan speed" scan_speed: f64 = 1000.0, 10..=20000 "mm/s";
        /// Speed between vectors. Used for the time estimate.
        "Jump speed" jump_speed: f64 = 5000.0, 10..=50000 "mm/s";
        /// Time to spread a layer of powder. Used for the time estimate.
        "Recoating time" recoat_time: f64 = 9.0, 0..=120 "s";
        /// Binary files are about half as large.
        "File format" format: CliFormat = CliFormat::Ascii;
    }
}
