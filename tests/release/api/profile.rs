//! The release's `beadwork::profile`.

use super::AutoTraits;
use beadwork::Result;
use beadwork::profile::{Import, Kind, NotCarried, Presets, import, is_profile};
use beadwork::serde::Serialize;
use beadwork::serde_json::Value;
use std::fmt::Debug;

signatures! {
    is_profile: fn(&[u8]) -> bool;
    import: fn(&[(&[u8], &str)], &[(Kind, &str)]) -> Result<Import>;
}

implements! { Kind: AutoTraits + Clone + Copy + Debug + PartialEq + Eq + Serialize }
variants! { kind_keeps_its_spellings, Kind:
    Printer = "printer", Print = "print", Filament = "filament",
}
signatures! {
    Kind::name: fn(Kind) -> &'static str;
    Kind::named: fn(&str) -> Option<Kind>;
}

implements! { Import: AutoTraits + Clone + Debug + Serialize }
fields! { Import:
    settings: Value, not_carried: Vec<NotCarried>, presets: Vec<Presets>, warnings: Vec<String>,
}

implements! { NotCarried: AutoTraits + Clone + Debug + PartialEq + Eq + Serialize }
fields! { NotCarried: key: String, value: String, reason: String }

implements! { Presets: AutoTraits + Clone + Debug + Serialize }
fields! { Presets: kind: Kind, names: Vec<String>, chosen: String }
