//! The release's `beadwork::toolpath`.

use super::AutoTraits;
use beadwork::StepTime;
use beadwork::glam::{DVec3, Vec3};
use beadwork::serde::Serialize;
use beadwork::toolpath::{
    Island, Layer, Mandrel, Move, MoveKind, Pores, Role, RoleTotal, Summary, Toolpath, bead,
    true_shift,
};
use std::fmt::Debug;

signatures! {
    bead::overlap: fn(f64) -> f64;
    bead::spacing: fn(f64, f64) -> f64;
    bead::area: fn(f64, f64) -> f64;
    bead::width: fn(f64, f64) -> f64;
    true_shift: fn(Option<Mandrel>, Vec3, Vec3) -> Vec3;
}

implements! { Mandrel: AutoTraits + Clone + Copy + Debug + PartialEq + Serialize }
fields! { Mandrel: diameter: f64, first_layer_z: f64 }
signatures! {
    Mandrel::girth: fn(Mandrel) -> f64;
    Mandrel::stretch: fn(Mandrel, f64) -> f64;
    Mandrel::wrap: fn(Mandrel, DVec3) -> DVec3;
}

implements! { Island: AutoTraits + Clone + Copy + Debug + PartialEq + Serialize }
fields! { Island: layer: usize, column: u16, row: u16, area_mm2: f64 }

implements! { Pores: AutoTraits + Clone + Copy + Debug + PartialEq + Serialize }
fields! { Pores: porosity_percent: f64, size_mm: f64 }

implements! { RoleTotal: AutoTraits + Clone + Debug + PartialEq + Serialize }
fields! { RoleTotal: role: Role, seconds: f64, filament_mm: f64 }

implements! { Summary: AutoTraits + Clone + Debug + Default + PartialEq + Serialize }
fields! { Summary:
    layers: usize, filament_mm: f64, filament_grams: f64, seconds: f64, travel_seconds: f64,
    roles: Vec<RoleTotal>, warnings: Vec<String>, steps: Vec<StepTime>, pores: Option<Pores>,
    volume_ml: Option<f64>, resin_ml: Option<f64>, islands: Option<Vec<Island>>,
    scan_mm: Option<f64>, hatched_every: Option<usize>,
}

implements! { Role: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize }
variants! { role_keeps_its_spellings, Role:
    Custom = "custom", OuterWall = "outerWall", InnerWall = "innerWall",
    OverhangWall = "overhangWall", GapFill = "gapFill", Infill = "infill",
    SolidInfill = "solidInfill", TopSkin = "topSkin", Bridge = "bridge", Ironing = "ironing",
    Skirt = "skirt", Support = "support", SupportInterface = "supportInterface",
    WipeTower = "wipeTower",
}
signatures! {
    Role::is_part: fn(Role) -> bool;
}

implements! { MoveKind: AutoTraits + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize }
variants! { move_kind_keeps_its_spellings, MoveKind:
    Travel = "travel", Bead = "bead", Retract = "retract", Unretract = "unretract",
    Reset = "reset",
}

implements! { Move: AutoTraits + Clone + Copy + Debug + Default + PartialEq }
fields! { Move:
    to: Vec3, width: f32, height: f32, speed: f32, filament: f32, seconds: f32, line: u32,
    acceleration: u16, temperature: u16, part: u16, fan: u8, tool: u8, kind: MoveKind, role: Role,
}
signatures! {
    Move::flow: fn(&Move) -> f32;
}

implements! { Layer: AutoTraits + Clone + Debug + Default + PartialEq }
fields! { Layer: z: f32, height: f32, moves: Vec<Move> }

implements! { Toolpath: AutoTraits + Clone + Debug + Default + PartialEq }
fields! { Toolpath:
    mandrel: Option<Mandrel>, lead_in: Vec<Move>, layers: Vec<Layer>, lead_out: Vec<Move>,
}
