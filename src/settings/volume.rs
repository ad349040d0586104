//! The volumes of a part as settings: what each does, its shape and place, and how it is printed.
//!
//! A part's file holds meshes, and these say what to make of them. So a volume is added, moved or
//! changed like any other setting, with no new file.

use super::infill::Infill;
use super::motion::Speed;
use super::roles::{Flow, Width};
use super::shell::{Bridges, Skin, Walls};

/// The groups of settings that can differ within one layer of an object.
pub(crate) const VOLUME_KEYS: [&str; 8] =
    ["lineWidth", "width", "flow", "walls", "skin", "infill", "bridges", "speed"];

choice! {
    /// What a volume does to its part. Solids are united and negative volumes are cut out of them.
    /// A modifier gives its settings to whatever is solid inside it.
    VolumeKind {
        Solid = "solid" "Solid",
        Negative = "negative" "Negative",
        Modifier = "modifier" "Modifier",
        SupportBlocker = "supportBlocker" "Support blocker",
        SupportEnforcer = "supportEnforcer" "Support enforcer",
    }
}

choice! {
    /// The space that a volume takes.
    VolumeShape {
        Mesh = "mesh" "Mesh",
        Box = "box" "Box",
        Cylinder = "cylinder" "Cylinder",
        Ball = "ball" "Ball",
    }
}

group! {
    /// The keys that a volume can have. Print settings that are left out are the part's.
    VolumeKeys {
        /// Left empty, it is the name of the mesh or of the shape.
        "Name" name: String;
        /// A negative volume cuts. A modifier changes the settings of what is solid inside it.
        "Kind" kind: VolumeKind = VolumeKind::Solid;
        /// One of the meshes in the part's file, or a plain shape.
        "Shape" shape: VolumeShape = VolumeShape::Mesh;
        /// Which of the file's meshes, counted from 0.
        "Mesh" mesh: u32 = 0, 0..=100000 "" => when "shape" ["mesh"];
        /// A shape's centre in the coordinates of the part's file, or how far a mesh is moved.
        "X" x: f64 = 0.0, -1000000..=1000000 "mm";
        /// The same along Y.
        "Y" y: f64 = 0.0, -1000000..=1000000 "mm";
        /// The same along Z.
        "Z" z: f64 = 0.0, -1000000..=1000000 "mm";
        /// Size of the shape along its own X axis.
        "Width" size_x: f64 = 10.0, 0.001..=1000000 "mm"
            => when "shape" ["box", "cylinder", "ball"];
        /// Size along its own Y axis.
        "Depth" size_y: f64 = 10.0, 0.001..=1000000 "mm"
            => when "shape" ["box", "cylinder", "ball"];
        /// Size along its own Z axis, which is the axis of a cylinder.
        "Height" size_z: f64 = 10.0, 0.001..=1000000 "mm"
            => when "shape" ["box", "cylinder", "ball"];
        /// Turn about its centre, round the X axis.
        "Rotate X" rotate_x: f64 = 0.0, -360..=360 "°";
        /// Then round the Y axis.
        "Rotate Y" rotate_y: f64 = 0.0, -360..=360 "°";
        /// Then round the Z axis.
        "Rotate Z" rotate_z: f64 = 0.0, -360..=360 "°";
        /// Scales a mesh about its centre.
        "Scale" scale: f64 = 100.0, 0.001..=1000000 "%" => when "shape" ["mesh"];
        /// Counted from 1. It is kept with the project, but every volume is printed in the one
        /// filament that is loaded.
        "Filament" filament: Option<u8>, 1..=255 "" => when "kind" ["solid", "modifier"];
        /// Width of a bead.
        "Line width" line_width: f64 = 0.45, 0.1..=10 "mm" => when "kind" ["solid", "modifier"];
        "Walls" walls: Walls => when "kind" ["solid", "modifier"];
        "Top and bottom" skin: Skin => when "kind" ["solid", "modifier"];
        "Infill" infill: Infill => when "kind" ["solid", "modifier"];
        "Bridges" bridges: Bridges => when "kind" ["solid", "modifier"];
        "Width by role" width: Width => when "kind" ["solid", "modifier"];
        "Flow by role" flow: Flow => when "kind" ["solid", "modifier"];
        "Speed" speed: Speed => when "kind" ["solid", "modifier"];
    }
}
