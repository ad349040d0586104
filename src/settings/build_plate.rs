//! The kinds of build plate of Orca and Bambu Studio, and a filament's bed temperatures for each.

choice! {
    /// The surface that is printed on.
    BuildPlate {
        Cool = "cool" "Cool plate",
        Engineering = "engineering" "Engineering plate",
        Smooth = "smooth" "Smooth PEI (high temperature) plate",
        Textured = "textured" "Textured PEI plate",
        TexturedCool = "texturedCool" "Textured cool plate",
        SuperTack = "superTack" "SuperTack cool plate",
    }
}

impl BuildPlate {
    /// As a maker's code compares it.
    pub(crate) fn makers_name(self) -> &'static str {
        match self {
            Self::Cool => "Cool Plate",
            Self::Engineering => "Engineering Plate",
            Self::Smooth => "High Temp Plate",
            Self::Textured => "Textured PEI Plate",
            Self::TexturedCool => "Textured Cool Plate",
            Self::SuperTack => "Supertack Plate",
        }
    }
}

group! {
    /// A filament's bed temperatures on one kind of build plate.
    PlateTemperature {
        /// The plate that they are for.
        "Build plate" plate: BuildPlate = BuildPlate::Textured;
        /// From the second layer on. 0 is for a plate that the filament does not suit.
        "Bed" bed: u16 = 60, 0..=130 "°C";
        /// At the start.
        "Bed, first layer" first_layer_bed: u16 = 60, 0..=130 "°C";
    }
}
