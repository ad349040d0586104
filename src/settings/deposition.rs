//! Settings of directed energy deposition, where a laser melts a stream of powder along tracks.
//! Controllers share no commands for the laser, the powder and the gas, so the user gives those.

use super::powder::{IslandOrder, ScanPattern};

/// The hatch distance, where none is given, as a share of the track's width. Tracks are humps, and
/// at about a third of overlap they make a level layer.
const HATCH_SHARE: f64 = 0.7;

group! {
    /// The tracks, the laser, the powder and the gas. A track is as wide as the line width.
    Deposition {
        /// A chessboard's short tracks leave less stress in the metal.
        "Pattern" pattern: ScanPattern = ScanPattern::Raster;
        /// Distance between neighbouring tracks. Left empty, it is 70% of the line width.
        "Hatch distance" hatch_distance: Option<f64>, 0.1..=100 "mm";
        /// Tracks along the outline, laid before the inside.
        "Contours" contours: u32 = 1, 0..=100 "";
        /// Direction of the first layer's tracks, from the X axis.
        "Hatch angle" angle: f64 = 0.0, -360..=360 "°"
            => when "deposition.pattern" ["raster", "chessboard"];
        /// The pattern turns by this from each layer to the next.
        "Rotation per layer" rotation: f64 = 90.0, -360..=360 "°"
            => when "deposition.pattern" ["raster", "chessboard"];
        /// Side of an island. It is rounded down to a whole number of hatch distances.
        "Island size" island_size: f64 = 14.0, 1..=500 "mm"
            => when "deposition.pattern" ["chessboard"];
        /// Tracks are this much longer than their island, half at each end.
        "Island overlap" island_overlap: f64 = 0.0, 0..=10 "mm"
            => when "deposition.pattern" ["chessboard"];
        /// The islands move by this from each layer to the next, so that their seams do not stack.
        "Shift in X" shift_x: f64 = 3.5, -500..=500 "mm"
            => when "deposition.pattern" ["chessboard"];
        /// The same along Y.
        "Shift in Y" shift_y: f64 = 3.5, -500..=500 "mm"
            => when "deposition.pattern" ["chessboard"];
        /// To spread the heat, the laser goes on to an island that does not touch the last ones.
        "Island order" island_order: IslandOrder = IslandOrder::Spread
            => when "deposition.pattern" ["chessboard"];
        /// Height of the head over the substrate as it arrives, and over the part as it leaves.
        "Clearance" clearance: f64 = 20.0, 1..=500 "mm";
        /// Lifts the head for travels longer than two tracks are wide.
        "Travel lift" lift: f64 = 0.0, 0..=50 "mm";
        /// Of the metal. Used to work out the weight.
        "Density" density: f64 = 8.0, 0.3..=25 "g/cm³";
        /// For the command that turns the laser on, in the unit that it takes.
        "Laser power" power: f64 = 1000.0, 0..=100000 "";
        /// The wait after gas and powder are turned on, for a steady stream.
        "Settling time" settle_time: f64 = 10.0, 0..=3600 "s";
        /// The wait between layers, with the laser off, for the part to cool.
        "Dwell between layers" layer_dwell: f64 = 5.0, 0..=3600 "s";
        /// The gas shields the hot metal for this long after the last track.
        "Shielding time" shield_time: f64 = 5.0, 0..=3600 "s";
        /// Written before each track. All these commands take the placeholders of the start code
        /// that are settings.
        "Laser on" laser_on: String = "M3 S{deposition.power}".to_owned();
        /// Written after each track, before anything moves.
        "Laser off" laser_off: String = "M5".to_owned();
        /// Written over the start of the first track, after the gas is on.
        "Powder on" powder_on: String = "M64 P1".to_owned();
        /// Written after the last track.
        "Powder off" powder_off: String = "M65 P1".to_owned();
        /// Written over the start of the first track.
        "Gas on" gas_on: String = "M64 P0".to_owned();
        /// Written after the shielding time.
        "Gas off" gas_off: String = "M65 P0".to_owned();
        /// Waits for `{dwell}` seconds, or `{dwellMs}` milliseconds.
        "Dwell" dwell: String = "G4 P{dwell}".to_owned();
    }
}

impl Deposition {
    /// Between the middles of tracks of this width.
    pub(crate) fn distance_for(&self, width: f64) -> f64 {
        self.hatch_distance.unwrap_or(HATCH_SHARE * width)
    }

    /// Each command that turns something on or off, with its key.
    pub(crate) fn switches(&self) -> [(&'static str, &str); 6] {
        [
            ("deposition.laserOn", &self.laser_on),
            ("deposition.laserOff", &self.laser_off),
            ("deposition.powderOn", &self.powder_on),
            ("deposition.powderOff", &self.powder_off),
            ("deposition.gasOn", &self.gas_on),
            ("deposition.gasOff", &self.gas_off),
        ]
    }
}
