//! Which slicer saved a 3MF. Its own entries count before the name that the model states, because
//! slicers keep the metadata of a file that they open.

use crate::formats::mesh::threemf::Package;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Prusa,
    Bambu,
    Orca,
    Cura,
}

impl Dialect {
    /// `None` for a 3MF of the core specification alone.
    pub fn of(package: &Package) -> Option<Self> {
        let has_entry = |start: &str| {
            let names = package.archive.names().iter();
            names
                .map(|name| name.trim_start_matches('/').to_ascii_lowercase())
                .any(|name| name.starts_with(start))
        };
        let root = &package.root;
        let application = root.about("Application").unwrap_or("");
        // Orca signs as Bambu Studio too, but does not pad the version with zeros.
        let is_bambus =
            application.starts_with("BambuStudio-0") && root.about("OrcaSlicer").is_none();
        let bambu_or_orca = if is_bambus { Self::Bambu } else { Self::Orca };

        if has_entry("metadata/model_settings.config")
            || has_entry("metadata/project_settings.config")
        {
            Some(bambu_or_orca)
        } else if has_entry("metadata/slic3r_pe") {
            Some(Self::Prusa)
        } else if has_entry("cura/") || root.has_cura_keys || application.ends_with("Cura") {
            Some(Self::Cura)
        } else if root.about("BambuStudio:3mfVersion").is_some() {
            Some(bambu_or_orca)
        } else {
            // Other programs write a slicer's paint, and none of its entries.
            let is_painted = root.objects.values().any(|object| !object.paint.is_empty());
            (is_painted || root.about("slic3rpe:Version3mf").is_some()).then_some(Self::Prusa)
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Prusa => "PrusaSlicer",
            Self::Bambu => "Bambu Studio",
            Self::Orca => "OrcaSlicer",
            Self::Cura => "Cura",
        }
    }

    /// Bambu Studio and Orca write the same entries and keys.
    pub fn is_orcas(self) -> bool {
        matches!(self, Self::Bambu | Self::Orca)
    }
}
