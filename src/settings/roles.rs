//! Settings that give the beads of one role their own width or flow. Speeds and accelerations by
//! role are in `motion`, and `section::roles` sorts them all into one record for each role.

group! {
    /// Line widths by role. Those left empty are the line width.
    Width {
        /// A narrower outer wall shows finer detail.
        "Outer wall" outer_wall: Option<f64>, 0.1..=10 "mm";
        /// Inner walls and gap fill.
        "Inner walls" inner_wall: Option<f64>, 0.1..=10 "mm";
        /// Wider lines lay the same density sooner.
        "Infill" infill: Option<f64>, 0.1..=10 "mm";
        /// Bottoms, and the solid layers under a top.
        "Solid infill" solid_infill: Option<f64>, 0.1..=10 "mm";
        /// Narrower lines close a top more smoothly.
        "Top surface" top_skin: Option<f64>, 0.1..=10 "mm";
        /// Supports, their interface, and rafts.
        "Support" support: Option<f64>, 0.1..=10 "mm";
    }
}

group! {
    /// More or less plastic by role, along the same paths. The filament's flow comes on top.
    Flow {
        /// It changes the part's size a little.
        "Outer wall" outer_wall: f64 = 100.0, 50..=150 "%";
        /// Inner walls and gap fill.
        "Inner walls" inner_wall: f64 = 100.0, 50..=150 "%";
        /// Sparse infill, and infill of 100%.
        "Infill" infill: f64 = 100.0, 50..=150 "%";
        /// Bottoms, and the solid layers under a top.
        "Solid infill" solid_infill: f64 = 100.0, 50..=150 "%";
        /// A little less smooths a top that is rough with too much plastic.
        "Top surface" top_skin: f64 = 100.0, 50..=150 "%";
        /// Supports, their interface, and rafts.
        "Support" support: f64 = 100.0, 50..=150 "%";
    }
}

impl Width {
    /// Each width that is given, with its key.
    pub(super) fn given(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let Self { outer_wall, inner_wall, infill, solid_infill, top_skin, support } = *self;
        let all = [
            ("width.outerWall", outer_wall),
            ("width.innerWall", inner_wall),
            ("width.infill", infill),
            ("width.solidInfill", solid_infill),
            ("width.topSkin", top_skin),
            ("width.support", support),
        ];
        all.into_iter().filter_map(|(key, width)| Some((key, width?)))
    }
}
