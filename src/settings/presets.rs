//! The machine and material database. Each entry is a file of the settings in which it differs from the defaults.

presets! {
    /// A printer that Beadwork knows.
    Machine in "machines" {
        Generic = "generic" "Generic Marlin printer",
        Ender5 = "ender-5" "Creality Ender-5",
    }
}

presets! {
    /// A kind of filament.
    Material in "materials" {
        Pla = "PLA" "PLA",
        Petg = "PETG" "PETG",
        Abs = "ABS" "ABS",
        Tpu = "TPU" "TPU (flexible)",
    }
}
