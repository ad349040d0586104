//! Settings of paste extrusion, where E drives a piston or an auger. `process.rs` restates them as
//! a filament's, so that paste is planned and written by the same steps.

use std::f64::consts::FRAC_PI_4;

choice! {
    /// What the E axis drives.
    Feed {
        Piston = "piston" "Piston",
        Auger = "auger" "Auger",
    }
}

group! {
    /// How paste is fed.
    Paste {
        /// A piston's E is the way that it travels. An auger's is whatever its firmware counts.
        "Feed" feed: Feed = Feed::Piston;
        /// Inside diameter of the barrel.
        "Barrel diameter" barrel_diameter: f64 = 50.0, 2..=300 "mm" => when "paste.feed" ["piston"];
        /// Paste that the auger delivers for each unit of E. Extrude 100 units, and weigh them.
        "Auger volume" auger_volume: f64 = 2.4, 0.1..=10000 "mm³" => when "paste.feed" ["auger"];
        /// Feeds more or less paste than the beads need.
        "Flow" flow: f64 = 100.0, 20..=300 "%";
        /// Of the wet paste. Used to work out the weight.
        "Density" density: f64 = 1.8, 0.3..=10 "g/cm³";
        /// A print that needs more gets a warning, with the layer at which the paste runs out.
        "Capacity" capacity: f64 = 500.0, 1..=100000 "ml";
        /// The nozzle goes from one path to the next with the flow on, inside the part, if the way
        /// is no longer than this.
        "Longest link" longest_link: f64 = 100.0, 0..=2000 "mm";
        /// Paste that is drawn back when the flow stops. An auger can; a piston mostly only eases
        /// its pressure.
        "Suck-back" suck_back: f64 = 0.0, 0..=5000 "mm³";
        /// Lifts the nozzle clear of the wet print while the flow is stopped.
        "Travel lift" lift: f64 = 2.0, 0..=50 "mm";
    }
}

impl Paste {
    /// The paste that one unit of E delivers, in mm³.
    pub fn volume_per_unit(&self) -> f64 {
        match self.feed {
            Feed::Piston => FRAC_PI_4 * self.barrel_diameter * self.barrel_diameter,
            Feed::Auger => self.auger_volume,
        }
    }
}
