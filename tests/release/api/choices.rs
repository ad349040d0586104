//! The enums of the release's `beadwork::settings`.

use super::Choice;
use beadwork::settings::{
    AdhesionStyle, Axis, BedShape, CellOperation, CellShape, CliFormat, Detection, Feed, Firmware,
    Flavour, Inlet, IslandOrder, Machine, MarkKind, MarkShape, Material, Ordering, Origin, Output,
    Pattern, PauseKind, Process, ResinFormat, RotaryFirmware, RotaryUnit, ScanPattern, Seam,
    SkinPattern, SleeveMachine, SlicingMethod, SolidStyle, SupportStyle, ThumbnailFormat,
    WallOrder,
};

implements! { Output: Choice }
variants! { output_keeps_its_spellings, Output:
    None = "none", Stl = "stl", ThreeMf = "3mf", Obj = "obj", Asc = "asc", Vtk = "vtk",
}

implements! { Firmware: Choice }
variants! { firmware_keeps_its_spellings, Firmware:
    Auto = "auto", Marlin = "marlin", Klipper = "klipper", RepRap = "reprap",
    PrusaMk3 = "prusa-mk3",
}

implements! { SolidStyle: Choice }
variants! { solid_style_keeps_its_spellings, SolidStyle: Part = "part", Printed = "printed" }

implements! { Flavour: Choice }
variants! { flavour_keeps_its_spellings, Flavour:
    Marlin = "marlin", Prusa = "prusa", Klipper = "klipper", RepRap = "reprap",
    MakerBot = "makerbot",
}

implements! { ThumbnailFormat: Choice }
variants! { thumbnail_format_keeps_its_spellings, ThumbnailFormat: Png = "png", Qoi = "qoi" }

implements! { PauseKind: Choice }
variants! { pause_kind_keeps_its_spellings, PauseKind:
    Pause = "pause", FilamentChange = "filamentChange",
}

implements! { Pattern: Choice }
variants! { pattern_keeps_its_spellings, Pattern:
    Zigzag = "zigzag", Lines = "lines", Grid = "grid", Triangles = "triangles",
    Honeycomb = "honeycomb", Cubic = "cubic", Gyroid = "gyroid", Lightning = "lightning",
    Concentric = "concentric", BestAngle = "bestAngle", CoolingLimited = "coolingLimited",
    Joined = "joined", VariableGap = "variableGap", VariableWidth = "variableWidth",
}

implements! { Process: Choice }
variants! { process_keeps_its_spellings, Process:
    Filament = "filament", Resin = "resin", Powder = "powder", Deposition = "deposition",
    Paste = "paste",
}

implements! { BedShape: Choice }
variants! { bed_shape_keeps_its_spellings, BedShape: Rectangle = "rectangle", Round = "round" }

implements! { Origin: Choice }
variants! { origin_keeps_its_spellings, Origin: Corner = "corner", Centre = "centre" }

implements! { Ordering: Choice }
variants! { ordering_keeps_its_spellings, Ordering: Greedy = "greedy", Insertion = "insertion" }

implements! { Feed: Choice }
variants! { feed_keeps_its_spellings, Feed: Piston = "piston", Auger = "auger" }

implements! { ScanPattern: Choice }
variants! { scan_pattern_keeps_its_spellings, ScanPattern:
    Raster = "raster", Concentric = "concentric", Chessboard = "chessboard",
}

implements! { IslandOrder: Choice }
variants! { island_order_keeps_its_spellings, IslandOrder: Spread = "spread", Rows = "rows" }

implements! { CliFormat: Choice }
variants! { cli_format_keeps_its_spellings, CliFormat: Ascii = "ascii", Binary = "binary" }

implements! { Machine: Choice }
variants! { machine_keeps_its_spellings, Machine:
    Generic = "generic", Ender5 = "ender-5", Ender3 = "ender-3", Ender3V2 = "ender-3-v2",
    Ender3S1 = "ender-3-s1", Ender3V3Se = "ender-3-v3-se", Cr10 = "cr-10",
    PrusaMk3s = "prusa-mk3s", PrusaMini = "prusa-mini", PrusaMk4 = "prusa-mk4",
    Voron0 = "voron-0.1", Voron2Size300 = "voron-2.4-300", Voron2Size350 = "voron-2.4-350",
    SovolSv06 = "sovol-sv06", SovolSv06Plus = "sovol-sv06-plus",
    ElegooNeptune2 = "elegoo-neptune-2", ElegooNeptune3Pro = "elegoo-neptune-3-pro",
    ElegooNeptune4 = "elegoo-neptune-4", AnycubicI3MegaS = "anycubic-i3-mega-s",
    AnycubicKobra2 = "anycubic-kobra-2", AnycubicKosselLinearPlus = "anycubic-kossel-linear-plus",
    FlsunQqsPro = "flsun-qqs-pro", PhotonS = "photon-s", PrusaSl1 = "prusa-sl1",
    Mars4 = "elegoo-mars-4", GenericLpbf = "generic-lpbf", GenericDed = "generic-ded",
    CeramicDelta = "ceramic-delta",
}

implements! { Material: Choice }
variants! { material_keeps_its_spellings, Material:
    Pla = "PLA", Petg = "PETG", Abs = "ABS", Tpu = "TPU",
}

implements! { ResinFormat: Choice }
variants! { resin_format_keeps_its_spellings, ResinFormat:
    Photons = "photons", Sl1 = "sl1", Goo = "goo",
}
signatures! {
    ResinFormat::extension: fn(ResinFormat) -> &'static str;
}

implements! { CellShape: Choice }
variants! { cell_shape_keeps_its_spellings, CellShape:
    None = "none", Cubic = "cubic", Diagonal = "diagonal", Octet = "octet", Gyroid = "gyroid",
    Mesh = "mesh",
}

implements! { CellOperation: Choice }
variants! { cell_operation_keeps_its_spellings, CellOperation:
    Intersect = "intersect", Subtract = "subtract",
}

implements! { Seam: Choice }
variants! { seam_keeps_its_spellings, Seam:
    Aligned = "aligned", Nearest = "nearest", Rear = "rear", Random = "random",
}

implements! { WallOrder: Choice }
variants! { wall_order_keeps_its_spellings, WallOrder:
    InsideOut = "insideOut", OutsideIn = "outsideIn",
}

implements! { SkinPattern: Choice }
variants! { skin_pattern_keeps_its_spellings, SkinPattern:
    Zigzag = "zigzag", Concentric = "concentric",
}

implements! { SleeveMachine: Choice }
variants! { sleeve_machine_keeps_its_spellings, SleeveMachine:
    Marlin = "sleeve-marlin", RepRap = "sleeve-reprap",
}

implements! { Inlet: Choice }
variants! { inlet_keeps_its_spellings, Inlet: End = "end", Mandrel = "mandrel" }

implements! { Axis: Choice }
variants! { axis_keeps_its_spellings, Axis:
    X = "X", A = "A", B = "B", C = "C", D = "D", U = "U", V = "V", W = "W",
}

implements! { RotaryUnit: Choice }
variants! { rotary_unit_keeps_its_spellings, RotaryUnit: Millimetres = "mm", Degrees = "degrees" }

implements! { RotaryFirmware: Choice }
variants! { rotary_firmware_keeps_its_spellings, RotaryFirmware:
    Marlin = "marlin", RepRap = "reprap",
}

implements! { SlicingMethod: Choice }
variants! { slicing_method_keeps_its_spellings, SlicingMethod:
    Topology = "topology", Sweep = "sweep", Grid = "grid",
}

implements! { SupportStyle: Choice }
variants! { support_style_keeps_its_spellings, SupportStyle:
    None = "none", Block = "block", Column = "column", Tree = "tree",
}

implements! { Detection: Choice }
variants! { detection_keeps_its_spellings, Detection: Layers = "layers", Facets = "facets" }

implements! { MarkKind: Choice }
variants! { mark_kind_keeps_its_spellings, MarkKind: Blocker = "blocker", Enforcer = "enforcer" }

implements! { MarkShape: Choice }
variants! { mark_shape_keeps_its_spellings, MarkShape: Box = "box", Ball = "ball" }

implements! { AdhesionStyle: Choice }
variants! { adhesion_style_keeps_its_spellings, AdhesionStyle:
    None = "none", Skirt = "skirt", Brim = "brim", Raft = "raft",
}
