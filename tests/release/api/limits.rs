//! The release's `beadwork::limits`. A limit may rise, so that what opened still opens.

use super::AutoTraits;
use beadwork::Result;
use beadwork::limits::{
    ARC_STEPS, CODE_BYTES, COMPONENTS, DISPLAY_PIXELS, FILE_BYTES, FREE_MOVES,
    FREELY_UNPACKED_BYTES, FileKind, IMAGE_PIXELS, INHERITANCE, LAYERS, MOVES, MOVES_PER_BYTE,
    NESTING, PACKING_RATIO, PARTS, POINTS, POLYGON_CORNERS, RANGES, SETTINGS_BYTES, SHELLS,
    SNIFF_BYTES, TRIANGLES, UNPACKED_BYTES, check_file_size,
};
use beadwork::serde::de::DeserializeOwned;
use std::fmt::Debug;

signatures! {
    check_file_size: fn(&str, u64, FileKind) -> Result<()>;
}

at_least! {
    FILE_BYTES: usize = 1_073_741_824;
    SETTINGS_BYTES: usize = 16_777_216;
    UNPACKED_BYTES: usize = 1_073_741_824;
    PACKING_RATIO: usize = 100;
    FREELY_UNPACKED_BYTES: usize = 67_108_864;
    TRIANGLES: usize = 20_000_000;
    POLYGON_CORNERS: usize = 10_000;
    NESTING: usize = 32;
    COMPONENTS: usize = 200_000;
    PARTS: usize = 65_535;
    SHELLS: usize = 1_000;
    IMAGE_PIXELS: usize = 50_000_000;
    DISPLAY_PIXELS: u32 = 16_384;
    LAYERS: usize = 100_000;
    MOVES: usize = 20_000_000;
    MOVES_PER_BYTE: usize = 8;
    FREE_MOVES: usize = 2_000_000;
    ARC_STEPS: usize = 2_000;
    POINTS: usize = 12_000_000;
    CODE_BYTES: usize = 262_144;
    RANGES: usize = 1_000;
    INHERITANCE: usize = 64;
    SNIFF_BYTES: usize = 262_144;
}

implements! { FileKind: AutoTraits + Clone + Copy + Debug + PartialEq + Eq + DeserializeOwned }
const _: [FileKind; 3] = [FileKind::Model, FileKind::Gcode, FileKind::Settings];
