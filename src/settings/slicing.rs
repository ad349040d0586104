//! Settings of where the layers lie and how a mesh is cut there, for a job or for one part.

choice! {
    /// How a mesh is cut into outlines.
    SlicingMethod {
        Topology = "topology" "Topology: from triangle to neighbour",
        Sweep = "sweep" "Sweep: loose triangles, matched by their ends",
        Grid = "grid" "Grid: half-planes on a boolean grid",
    }
}

group! {
    /// Where the layers lie, and how they are cut.
    Slicing {
        /// Thin layers on shallow slopes and thick ones on steep walls, in place of one layer
        /// height.
        "Adaptive layers" adaptive: bool = false
            => when "printer.process" ["filament", "paste", "deposition"];
        /// The deepest that a step between layers may be, measured square to the surface.
        "Cusp height" max_cusp: f64 = 0.1, 0.005..=5 "mm" => when "slicing.adaptive" [true];
        /// No layer is thinner than this, whatever its cusp.
        "Thinnest layer" min_layer_height: f64 = 0.06, 0.02..=5 "mm"
            => when "slicing.adaptive" [true];
        /// No layer is thicker than this. Left empty, it is three quarters of the nozzle.
        "Thickest layer" max_layer_height: Option<f64>, 0.02..=5 "mm"
            => when "slicing.adaptive" [true];
        /// Layer heights that change with the height of a part, evenly from each point to the next.
        /// They hold in place of the layer height and of adaptive layers.
        "Variable layer heights" layer_profile: Vec<LayerPoint>
            => when "printer.process" ["filament", "paste", "deposition"];
        /// The methods give the same outlines at different speeds. They are here to be compared.
        "Method" method: SlicingMethod = SlicingMethod::Topology;
        /// Side of a cell of the boolean grid.
        "Grid step" grid_step: f64 = 0.04, 0.01..=1 "mm" => when "slicing.method" ["grid"];
    }
}

group! {
    /// The thickness of the layers at one height of a part.
    LayerPoint {
        /// Height above the part's base.
        "At height" z: f64 = 0.0, 0..=2000 "mm";
        /// Thickness of the layers there.
        "Layer height" height: f64 = 0.2, 0.01..=5 "mm";
    }
}

impl Slicing {
    /// Whether the layers differ in height, other than by height ranges.
    pub(crate) fn varies(&self) -> bool {
        self.adaptive || !self.layer_profile.is_empty()
    }
}
