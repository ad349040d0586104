//! The structs and functions of the release's `beadwork::settings`.

use super::Group;
use beadwork::Result;
use beadwork::serde_json::Value;
use beadwork::settings::{
    Acceleration, Adhesion, AdhesionStyle, Axis, BedShape, Bridges, CellOperation, CellShape,
    Cells, CliFormat, Cooling, DecodeSettings, Deposition, Detection, Ducts, Feed, Filament,
    Firmware, Flavour, GapPoint, Gcode, HeightRange, Hollow, Include, Infill, Inlet, IslandOrder,
    Machine, Mark, MarkKind, MarkShape, Material, Ordering, Origin, Output, PartKeys, PartSettings,
    Paste, Pattern, Pause, PauseKind, Placement, Powder, Printer, Process, RangeKeys,
    RangeTemperature, Relief, Resin, ResinDisplay, ResinFormat, ResinSupports, Resolve, Retraction,
    Rotary, RotaryFirmware, RotaryUnit, ScanPattern, Seam, Settings, Skin, SkinPattern,
    SleeveInfill, SleeveMachine, SleevePrinter, SleeveSettings, SleeveSpeed, SleeveTemperature,
    Slicing, SlicingMethod, Solid, SolidStyle, Speed, Support, SupportStyle, Temperature,
    Thumbnail, ThumbnailFormat, Travel, VERSION, WallOrder, Walls, Zone, merge, parse_file,
};
use std::borrow::Cow;

signatures! {
    merge: fn(&mut Value, &Value);
    parse_file: fn(&[u8], &str) -> Result<Value>;
}

at_least! {
    VERSION: u64 = 1;
}

implements! { DecodeSettings: Group + Resolve }
fields! { DecodeSettings:
    output: Output, plate: u32, firmware: Firmware, filament_diameter: Option<f64>,
    point_spacing: f64, diameter: Option<f64>, solid: Solid, include: Include,
}

implements! { Solid: Group }
fields! { Solid: style: SolidStyle, resolution: Option<f64> }

implements! { Include: Group }
fields! { Include: travels: bool, purge: bool, skirt: bool, support: bool }

implements! { Deposition: Group }
fields! { Deposition:
    pattern: ScanPattern, hatch_distance: Option<f64>, contours: u32, angle: f64, rotation: f64,
    island_size: f64, island_overlap: f64, shift_x: f64, shift_y: f64, island_order: IslandOrder,
    clearance: f64, lift: f64, density: f64, power: f64, settle_time: f64, layer_dwell: f64,
    shield_time: f64, laser_on: String, laser_off: String, powder_on: String, powder_off: String,
    gas_on: String, gas_off: String, dwell: String,
}

implements! { Gcode: Group }
fields! { Gcode:
    flavour: Flavour, arcs: bool, progress: bool, labels: bool, thumbnails: Vec<Thumbnail>,
    pauses: Vec<Pause>, prime: bool, start: String, end: String,
}

implements! { Thumbnail: Group }
fields! { Thumbnail: width: u32, height: u32, format: ThumbnailFormat }

implements! { Pause: Group }
fields! { Pause: layer: u32, kind: PauseKind }

implements! { Infill: Group }
fields! { Infill:
    density: f64, pattern: Pattern, gap: Option<f64>, angle: f64, rotation: f64, angles: Vec<f64>,
    stagger: f64, angle_step: f64, cooling_limit: f64, set_size: u32, gap_in_set: f64,
    gap_between_sets: f64, gap_curve: Vec<GapPoint>, wide_width: f64, narrow_width: f64,
    wide_length: f64, narrow_length: f64,
}
signatures! {
    Infill::angle_of_layer: fn(&Infill, usize) -> f64;
}

implements! { GapPoint: Group }
fields! { GapPoint: at: f64, gap: f64 }

implements! { Printer: Group }
fields! { Printer:
    process: Process, shape: BedShape, origin: Origin, width: f64, depth: f64, height: f64,
    nozzle: f64, acceleration: u16, z_speed: f64,
}

implements! { Filament: Group }
fields! { Filament: diameter: f64, density: f64, flow: f64, max_flow: f64 }
signatures! {
    Filament::area: fn(&Filament) -> f64;
}

implements! { Temperature: Group }
fields! { Temperature: nozzle: u16, first_layer_nozzle: u16, bed: u16, first_layer_bed: u16 }

implements! { Cooling: Group }
fields! { Cooling: fan: f64, off_layers: u32, min_layer_time: f64, min_speed: f64 }

implements! { Retraction: Group }
fields! { Retraction: length: f64, speed: f64, min_travel: f64, z_hop: f64 }

implements! { Speed: Group }
fields! { Speed:
    print: f64, outer_wall: f64, overhang: f64, first_layer: f64, ironing: f64, travel: f64,
}

implements! { Acceleration: Group }
fields! { Acceleration:
    outer_wall: Option<u16>, inner_wall: Option<u16>, infill: Option<u16>, top_skin: Option<u16>,
    bridge: Option<u16>, first_layer: Option<u16>, travel: Option<u16>,
}

implements! { Travel: Group }
fields! { Travel: order: Ordering, stay_inside: bool, wipe: f64 }

implements! { PartSettings: Group }

implements! { HeightRange: Group }
signatures! {
    HeightRange::span: fn(&HeightRange) -> (f64, f64);
}

implements! { PartKeys: Group }
fields! { PartKeys:
    placement: Placement, layer_height: f64, line_width: f64, slicing: Slicing, walls: Walls,
    skin: Skin, infill: Infill, bridges: Bridges, support: Support, speed: Speed,
    ranges: Vec<HeightRange>,
}

implements! { RangeKeys: Group }
fields! { RangeKeys:
    from: f64, to: f64, layer_height: f64, line_width: f64, walls: Walls, skin: Skin,
    infill: Infill, speed: Speed, temperature: RangeTemperature, cooling: Cooling,
}

implements! { RangeTemperature: Group }
fields! { RangeTemperature: nozzle: u16 }

implements! { Paste: Group }
fields! { Paste:
    feed: Feed, barrel_diameter: f64, auger_volume: f64, flow: f64, density: f64, capacity: f64,
    longest_link: f64, suck_back: f64, lift: f64,
}
signatures! {
    Paste::volume_per_unit: fn(&Paste) -> f64;
}

implements! { Placement: Group + Resolve }
fields! { Placement:
    x: f64, y: f64, rotate_x: f64, rotate_y: f64, rotate_z: f64, scale: f64, scale_x: f64,
    scale_y: f64, scale_z: f64, mirror_x: bool, mirror_y: bool, mirror_z: bool,
}

implements! { Powder: Group }
fields! { Powder:
    pattern: ScanPattern, hatch_distance: f64, beam_compensation: f64, hatch_offset: f64,
    angle: f64, rotation: f64, island_size: f64, island_overlap: f64, shift_x: f64, shift_y: f64,
    island_order: IslandOrder, elevation: f64, base_height: f64, base_margin: f64, scan_speed: f64,
    jump_speed: f64, recoat_time: f64, format: CliFormat,
}

implements! { Resin: Group }
fields! { Resin:
    exposure: f64, bottom_exposure: f64, bottom_layers: u32, rest: f64, lift: f64, lift_speed: f64,
    return_speed: f64, tilt_time: f64, antialias: bool, format: ResinFormat,
    supports: ResinSupports, hollow: Hollow, cells: Cells, display: ResinDisplay,
}

implements! { ResinSupports: Group }
fields! { ResinSupports:
    elevation: f64, tip_diameter: f64, tip_length: f64, raft_thickness: f64, raft_margin: f64,
}

implements! { Hollow: Group }
fields! { Hollow: enabled: bool, thickness: f64, holes: u32, hole_diameter: f64 }

implements! { Cells: Group }
fields! { Cells: shape: CellShape, operation: CellOperation, size: Option<f64>, density: f64 }

implements! { ResinDisplay: Group }
fields! { ResinDisplay:
    pixels_x: u16, pixels_y: u16, portrait: bool, mirror_x: bool, mirror_y: bool,
}

implements! { Walls: Group }
fields! { Walls:
    count: u32, seam: Seam, order: WallOrder, xy_compensation: f64, first_layer_compensation: f64,
    vase: bool,
}

implements! { Skin: Group }
fields! { Skin:
    top: u32, bottom: u32, pattern: SkinPattern, angle: f64, monotonic: bool, ironing: bool,
    ironing_flow: f64, ironing_spacing: f64,
}

implements! { Bridges: Group }
fields! { Bridges: flow: f64, speed: Option<f64>, fan: f64 }

implements! { SleeveSettings: Group + Resolve }
fields! { SleeveSettings:
    machine: SleeveMachine, material: Material, diameter: f64, length: f64, thickness: f64,
    bottom_thickness: f64, top_thickness: f64, closed_ends: bool, end_rings: u32,
    skin_angles: Vec<f64>, layer_height: f64, line_width: f64, overlap: Option<f64>, start: f64,
    zones: Vec<Zone>, infill: SleeveInfill, ducts: Ducts, relief: Relief, speed: SleeveSpeed,
    temperature: SleeveTemperature, cooling: Cooling, retraction: Retraction, filament: Filament,
    rotary: Rotary, printer: SleevePrinter,
}

implements! { SleeveInfill: Group }
fields! { SleeveInfill: density: f64, angles: Vec<f64> }

implements! { Zone: Group }
fields! { Zone: thickness: f64, density: f64, angles: Vec<f64> }

implements! { Ducts: Group }
fields! { Ducts:
    axial: u32, circumferential: u32, radial: u32, axial_width: f64, circumferential_width: f64,
    radial_diameter: f64, height: f64, floor: Option<f64>, axial_angle: f64, radial_angle: f64,
    positions: Vec<f64>, inlet: Inlet, walls: u32,
}

implements! { Relief: Group }
fields! { Relief: fill: bool, scale: f64, rotate: f64, mirror: bool, height: f64, invert: bool }

implements! { SleeveSpeed: Group }
fields! { SleeveSpeed: print: f64, first_layer: f64, travel: f64 }

implements! { SleeveTemperature: Group }
fields! { SleeveTemperature: nozzle: u16, first_layer_nozzle: u16 }

implements! { Rotary: Group }
fields! { Rotary:
    axis: Axis, unit: RotaryUnit, firmware: RotaryFirmware, motor_steps: u32, microsteps: u32,
    gear: f64, send_steps: bool, home_z: bool,
}

implements! { SleevePrinter: Group }
fields! { SleevePrinter: length: f64, height: f64, nozzle: f64, acceleration: u16, z_speed: f64 }

implements! { Settings: Group + Resolve }
fields! { Settings:
    machine: Machine, material: Material, layer_height: f64, first_layer_height: f64,
    line_width: f64, first_layer_line_width: Option<f64>, placement: Placement, slicing: Slicing,
    walls: Walls, skin: Skin, infill: Infill, bridges: Bridges, support: Support,
    adhesion: Adhesion, speed: Speed, acceleration: Acceleration, temperature: Temperature,
    cooling: Cooling, travel: Travel, retraction: Retraction, filament: Filament, resin: Resin,
    powder: Powder, deposition: Deposition, paste: Paste, gcode: Gcode, printer: Printer,
    ranges: Vec<HeightRange>, parts: Vec<PartSettings>,
}
signatures! {
    Settings::of_part: fn(&Settings, usize) -> Result<Cow<Settings>>;
    Settings::placement_of: fn(&Settings, usize) -> Option<Placement>;
}

implements! { Slicing: Group }
fields! { Slicing:
    adaptive: bool, max_cusp: f64, min_layer_height: f64, max_layer_height: Option<f64>,
    method: SlicingMethod, grid_step: f64,
}

implements! { Support: Group }
fields! { Support:
    style: SupportStyle, angle: f64, automatic: bool, detection: Detection, bed_only: bool,
    density: f64, spacing: f64, diameter: f64, branch_angle: f64, interface_layers: u32,
    z_gap: f64, xy_gap: f64, marks: Vec<Mark>,
}

implements! { Mark: Group }
fields! { Mark:
    kind: MarkKind, shape: MarkShape, x: f64, y: f64, z: f64, width: f64, depth: f64, height: f64,
}

implements! { Adhesion: Group }
fields! { Adhesion:
    style: AdhesionStyle, skirt_loops: u32, skirt_distance: f64, brim_width: f64, raft_layers: u32,
    raft_margin: f64, raft_gap: f64,
}
