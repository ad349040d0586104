//! The release's `beadwork::build`.

use super::AutoTraits;
use beadwork::build::{
    Faults, LikelyUnit, PROJECT_VERSION, Project, arrange, inspect, lay_on_face, likely_unit,
    orient, placements, split, unit_warnings,
};
use beadwork::serde::Serialize;
use beadwork::serde_json::Value;
use beadwork::settings::{Placement, Settings};
use beadwork::{Model, Part, Progress, Result};
use std::fmt::Debug;
use std::io::Read;

signatures! {
    arrange: fn(&[Part], &Settings) -> Vec<Placement>;
    placements: fn(&[Part], &Settings) -> Vec<Placement>;
    inspect: fn(&[Part], &Settings) -> Vec<Faults>;
    orient: fn(&[Part], &Settings, Progress) -> Result<Vec<Placement>>;
    lay_on_face: fn(&Placement, [f64; 3]) -> Result<Placement>;
    split: fn(&Model, &Placement) -> Result<Vec<(Model, Placement)>>;
    likely_unit: fn(&Model, &Placement, &Settings) -> Option<LikelyUnit>;
    unit_warnings: fn(&[Part], &Settings) -> Vec<String>;
}

at_least! {
    PROJECT_VERSION: u64 = 1;
}

implements! { Faults: AutoTraits + Clone + Debug + Default + PartialEq + Serialize }
fields! { Faults: beyond_mm: f64, collides_with: Vec<usize> }

implements! { Project: AutoTraits + Clone + Debug + Default }
signatures! {
    Project::is_in: fn(&[u8]) -> bool;
    Project::read: fn(&[u8], &str) -> Result<Project>;
    Project::read_from: fn(&mut dyn Read, u64, &str) -> Result<Project>;
    Project::write: fn(&Project) -> Result<Vec<u8>>;
    Project::append: fn(&mut Project, Project);
    Project::set: fn(&mut Project, &Value) -> Result<()>;
    Project::given: fn(&Project) -> Value;
    Project::settings: fn(&Project) -> Result<Settings>;
    Project::models: fn(&Project) -> &[Model];
    Project::cell: for<'a> fn(&'a Project, &Settings) -> Option<&'a Model>;
    Project::set_cell: fn(&mut Project, Model);
    Project::parts: fn(&Project) -> Vec<Part>;
    Project::place: fn(&mut Project, usize, &Placement);
    Project::split: fn(&mut Project) -> Result<()>;
    Project::repeat: fn(&mut Project, usize);
}

implements! { LikelyUnit: AutoTraits + Clone + Copy + Debug + PartialEq + Serialize }
fields! { LikelyUnit: name: &'static str, scale: f64 }
