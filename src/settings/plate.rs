//! What can differ between the plates of a project: a name, the order of printing, and pauses.

use super::gcode::Pause;

choice! {
    /// The order in which the parts of a plate are printed.
    Sequence {
        Layers = "layers" "Layer by layer",
        Objects = "objects" "Object by object",
    }
}

group! {
    /// The keys that a plate can have. Those left out are the job's.
    PlateKeys {
        /// Shown on the page, and part of the name of the plate's file.
        "Name" name: String;
        /// Object by object, each part is finished before the next is begun.
        "Print order" sequence: Sequence = Sequence::Layers;
        "G-code" gcode: PlateGcode;
    }
}

group! {
    /// What a plate can change in its G-code.
    PlateGcode {
        /// They take the place of the job's.
        "Pauses" pauses: Vec<Pause>;
    }
}
