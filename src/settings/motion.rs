//! Settings of how the nozzle moves: its speed and acceleration for each role, and how it travels
//! from one bead to the next.

group! {
    /// Speeds of the nozzle.
    Speed {
        /// Inner walls, infill, skins and support, unless they have a speed of their own.
        "Print" print: f64 = 60.0, 1..=1000 "mm/s";
        /// A slower outer wall has a better surface.
        "Outer wall" outer_wall: f64 = 35.0, 1..=1000 "mm/s";
        /// Left empty, it is the print speed.
        "Inner walls" inner_wall: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// Sparse infill. Left empty, it is the print speed.
        "Infill" infill: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// Bottoms, and the solid layers under a top. Left empty, it is the print speed.
        "Solid infill" solid_infill: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// A slower top is smoother. Left empty, it is the print speed.
        "Top surface" top_skin: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// Thin lines between walls. Left empty, it is the print speed.
        "Gap fill" gap_fill: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// Supports, their interface, and rafts. Left empty, it is the print speed.
        "Support" support: Option<f64>, 1..=1000 "mm/s"
            => when "printer.process" ["filament"];
        /// Walls that hang wholly over air. Those that hang less are slowed less.
        "Overhang" overhang: f64 = 20.0, 1..=1000 "mm/s" => when "printer.process" ["filament"];
        /// Every bead of the first layer.
        "First layer" first_layer: f64 = 20.0, 1..=1000 "mm/s";
        /// The pass that smooths top surfaces.
        "Ironing" ironing: f64 = 20.0, 1..=1000 "mm/s" => when "skin.ironing" [true];
        /// Moves between beads.
        "Travel" travel: f64 = 150.0, 1..=1000 "mm/s";
    }
}

group! {
    /// Accelerations by role. Those left empty are the machine's.
    Acceleration {
        /// A gentler outer wall shows less ringing.
        "Outer wall" outer_wall: Option<u16>, 50..=50000 "mm/s²";
        /// Inner walls and gap fill.
        "Inner walls" inner_wall: Option<u16>, 50..=50000 "mm/s²";
        /// Sparse and solid infill.
        "Infill" infill: Option<u16>, 50..=50000 "mm/s²";
        /// Top surfaces and ironing.
        "Top surface" top_skin: Option<u16>, 50..=50000 "mm/s²";
        /// Bridges and overhanging walls.
        "Bridges" bridge: Option<u16>, 50..=50000 "mm/s²";
        /// Every bead of the first layer.
        "First layer" first_layer: Option<u16>, 50..=50000 "mm/s²";
        /// Moves between beads.
        "Travel" travel: Option<u16>, 50..=50000 "mm/s²";
    }
}

choice! {
    /// How the order of paths is found.
    Ordering {
        Greedy = "greedy" "Always the nearest",
        Insertion = "insertion" "Nearest insertion with 2-opt",
    }
}

group! {
    /// Moves between beads.
    Travel {
        /// Insertion takes longer to work out, and travels less.
        "Order of paths" order: Ordering = Ordering::Greedy;
        /// Goes round holes and bays inside the part, where ooze is hidden, and needs no retraction
        /// there.
        "Stay inside" stay_inside: bool = true => when "printer.process" ["filament"];
        /// The nozzle runs this far along the last bead while it retracts. 0 turns this off.
        "Wipe" wipe: f64 = 1.0, 0..=10 "mm" => when "printer.process" ["filament"];
    }
}
