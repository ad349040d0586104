//! The size of the print head, as far as it can strike what is printed. The defaults hold the
//! head of a small open printer, and slicing warns where it relies on them.

group! {
    /// The shape of the print head: a flat tip, a cone, a round body, and a gantry along X.
    Head {
        /// Radius of the nozzle's flat tip.
        "Tip radius" tip_radius: f64 = 0.75, 0..=20 "mm";
        /// Angle between the bed and the cone round the tip.
        "Cone slope" slope: f64 = 35.0, 1..=90 "°";
        /// From the tip up to the lowest point of the body, such as the fan duct.
        "Cone height" cone_height: f64 = 1.0, 0..=100 "mm";
        /// From the nozzle to the farthest point of the body, with its fans, ducts and probe.
        "Radius" radius: f64 = 45.0, 0..=500 "mm";
        /// From the tip up to the underside of the beam or rods that carry the head.
        "Gantry height" gantry_height: f64 = 20.0, 0..=2000 "mm";
        /// How far the gantry reaches in front of the nozzle or behind it. Left empty, it is the
        /// radius, and at least 35 mm.
        "Gantry reach" gantry_reach: Option<f64>, 0..=2000 "mm";
        /// From the tip up to a lid, a frame or cables that can be anywhere over the bed. Left
        /// empty, there are none.
        "Lid height" lid_height: Option<f64>, 0..=2000 "mm";
    }
}
