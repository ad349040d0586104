/* tslint:disable */
/* eslint-disable */
/**
 * A band of infill.
 */
export interface Zone {
    /**
     * Rounded to whole layers.
     */
    thickness?: number;
    /**
     * 100 is solid.
     */
    density?: number;
    /**
     * Left empty, they are those of the infill.
     */
    angles?: number[];
}

/**
 * A box, or a ball left by a brush, in the coordinates of the model's file. It moves and turns with the model.
 */
export interface Mark {
    /**
     * A blocker keeps support away. An enforcer supports whatever faces down, however steep.
     */
    kind?: MarkKind;
    /**
     * A ball is as wide, deep and high as `width`.
     */
    shape?: MarkShape;
    /**
     * Of the centre.
     */
    x?: number;
    /**
     * Of the centre.
     */
    y?: number;
    /**
     * Of the centre.
     */
    z?: number;
    /**
     * Size along X.
     */
    width?: number;
    /**
     * Size of a box along Y.
     */
    depth?: number;
    /**
     * Size of a box along Z.
     */
    height?: number;
}

/**
 * A cavity that saves resin.
 */
export interface Hollow {
    /**
     * Leaves only a wall, with holes in its underside to let the resin out.
     */
    enabled?: boolean;
    /**
     * The wall is nowhere thinner than this.
     */
    thickness?: number;
    /**
     * Holes in each cavity. A second one lets air in while the resin runs out.
     */
    holes?: number;
    /**
     * A cavity that is too small for a hole stays solid.
     */
    holeDiameter?: number;
}

/**
 * A corner of the gap curve.
 */
export interface GapPoint {
    /**
     * How far across the part, square to the lines.
     */
    at?: number;
    /**
     * Air between neighbouring beads there.
     */
    gap?: number;
}

/**
 * A flat model or a greyscale image, wrapped round the outside.
 */
export interface Relief {
    /**
     * Stretches it over the whole surface, so that it closes round the sleeve.
     */
    fill?: boolean;
    /**
     * Of a model's own size, or of the largest size at which an image fits.
     */
    scale?: number;
    /**
     * At 0, its X runs round the sleeve.
     */
    rotate?: number;
    /**
     * For a printing form, which prints its mirror image.
     */
    mirror?: boolean;
    /**
     * How far white rises above black in an image.
     */
    height?: number;
    /**
     * Raises black instead of white.
     */
    invert?: boolean;
}

/**
 * A kind of filament.
 */
export type Material = "PLA" | "PETG" | "ABS" | "TPU";

/**
 * A lit patch of a layer image that shares no pixel with the layer before.
 */
export interface Island {
    /**
     * Counted from 0.
     */
    layer: number;
    /**
     * Of a pixel near its middle.
     */
    column: number;
    row: number;
    areaMm2: number;
}

/**
 * A model is scaled, mirrored, turned about X, Y and Z in that order, centred, stood on the bed and then moved.
 */
export interface Placement {
    /**
     * Distance to the right of the bed's centre.
     */
    x?: number;
    /**
     * Distance behind the bed's centre.
     */
    y?: number;
    /**
     * Turn about the left-to-right axis.
     */
    rotateX?: number;
    /**
     * Turn about the front-to-back axis.
     */
    rotateY?: number;
    /**
     * Turn on the bed.
     */
    rotateZ?: number;
    /**
     * 2540 turns inches into millimetres, and 100000 metres.
     */
    scale?: number;
    /**
     * Stretches the model along its own X axis, as to make up for shrinkage.
     */
    scaleX?: number;
    /**
     * Stretches it along its own Y axis.
     */
    scaleY?: number;
    /**
     * Stretches it along its own Z axis.
     */
    scaleZ?: number;
    /**
     * Swaps the model's own left and right.
     */
    mirrorX?: boolean;
    /**
     * Swaps its front and back.
     */
    mirrorY?: boolean;
    /**
     * Swaps its top and bottom.
     */
    mirrorZ?: boolean;
}

/**
 * A picture in the file's comments.
 */
export interface Thumbnail {
    /**
     * Of the picture.
     */
    width?: number;
    /**
     * Of the picture.
     */
    height?: number;
    /**
     * Hosts read PNG.
     */
    format?: ThumbnailFormat;
}

/**
 * A printer that Beadwork knows.
 */
export type Machine = "generic" | "ender-5" | "ender-3" | "ender-3-v2" | "ender-3-s1" | "ender-3-v3-se" | "cr-10" | "prusa-mk3s" | "prusa-mini" | "prusa-mk4" | "voron-0.1" | "voron-2.4-300" | "voron-2.4-350" | "sovol-sv06" | "sovol-sv06-plus" | "elegoo-neptune-2" | "elegoo-neptune-3-pro" | "elegoo-neptune-4" | "anycubic-i3-mega-s" | "anycubic-kobra-2" | "anycubic-kossel-linear-plus" | "flsun-qqs-pro" | "photon-s" | "prusa-sl1" | "elegoo-mars-4" | "generic-lpbf" | "generic-ded" | "ceramic-delta";

/**
 * A printer that turns a mandrel.
 */
export type SleeveMachine = "sleeve-marlin" | "sleeve-reprap";

/**
 * A stop in the print.
 */
export interface Pause {
    /**
     * The first layer that is printed after the stop, counted from 1.
     */
    layer?: number;
    /**
     * A filament change also unloads and loads.
     */
    kind?: PauseKind;
}

/**
 * A unit cell that is repeated through the part, or through the cavity of a hollow one.
 */
export interface Cells {
    /**
     * It is repeated along X, Y and Z, from the part's lowest front left corner.
     */
    shape?: CellShape;
    /**
     * Whether the cells become the solid or the pores.
     */
    operation?: CellOperation;
    /**
     * The cell's longest side. Left empty, it is 4 mm, or the size of your own mesh.
     */
    size?: number | null;
    /**
     * The share of its cube that the cell fills.
     */
    density?: number;
}

/**
 * Accelerations by role. Those left empty are the machine's.
 */
export interface Acceleration {
    /**
     * A gentler outer wall shows less ringing.
     */
    outerWall?: number | null;
    /**
     * Inner walls and gap fill.
     */
    innerWall?: number | null;
    /**
     * Sparse and solid infill.
     */
    infill?: number | null;
    /**
     * Top surfaces and ironing.
     */
    topSkin?: number | null;
    /**
     * Bridges and overhanging walls.
     */
    bridge?: number | null;
    /**
     * Every bead of the first layer.
     */
    firstLayer?: number | null;
    /**
     * Moves between beads.
     */
    travel?: number | null;
}

/**
 * An STL, OBJ, 3MF or AMF file, or a project, which brings its parts and settings. Parts without a `placement`, here
 * or in `settings.parts`, are set side by side.
 */
export type ModelSource = FileSource | { bytes: Bytes; name?: string; placement?: Placement };
export type Models = ModelSource | ModelSource[];

export interface PlacedPart extends PlacedModel {
    placement: Resolved<Placement>;
    /** From the file's coordinates to the bed's: 4 × 4, column by column. */
    matrix: number[];
    /** There if the unscaled model is tiny, and would have a usual size in this unit. `scale` is for `placement.scale`. */
    likelyUnit?: { name: "metres" | "inches"; scale: number };
}

/** A part's mesh as binary STL, in the coordinates of the file that it came from. */
export interface PartFile {
    bytes: Uint8Array<ArrayBuffer>;
    name: string;
}

export interface OpenedProject {
    models: PartFile[];
    /** As they were given. `parts` holds each model's placement and settings. */
    settings: Settings;
    /** The unit cell of a resin job that has its own. */
    cell?: PartFile;
    warnings: string[];
}

/** The meshes as `slice` would put them on the bed, whether they fit or not. */
export function placeModels(models: Models, settings?: Settings): PlacedPart[];

/** Each part's placement with the best way up, by support, height and finish. Arrange several parts afterwards. */
export function orientModels(models: Models, settings?: Settings, options?: Options): Resolved<Placement>[];

/** A new place for each part. Those that do not fit on the bed are set beside it. */
export function arrangeModels(models: Models, settings?: Settings): Resolved<Placement>[];

/** For each part, how far it is out of the machine and which parts it runs into. */
export function inspectBuild(models: Models, settings?: Settings): Faults[];

/** The placement that stands a part on a face. `normal` points out of that face, in the file's coordinates. */
export function layOnFace(placement: Placement | undefined, normal: [number, number, number]): Resolved<Placement>;

/** Each solid of a model as a part, placed where it was in the whole. Cavities stay in their solids. */
export function splitModel(model: ModelSource): (PartFile & { placement: Resolved<Placement> })[];

/** A 3MF that other slicers open, with the settings inside. */
export function saveProject(
models: Models,
settings?: Settings,
options?: { cell?: FileSource },
): Uint8Array<ArrayBuffer>;

/** What was given to `saveProject`. Any other model opens as a project of one part. */
export function openProject(file: FileSource): OpenedProject;

/** Whether a file was saved as a project, by its content. */
export function isProject(file: FileSource): boolean;


/**
 * Channels that lead compressed air through the wall to its surface.
 */
export interface Ducts {
    /**
     * Ducts along the sleeve, evenly spaced round it.
     */
    axial?: number;
    /**
     * Ducts round the sleeve, evenly spaced along it.
     */
    circumferential?: number;
    /**
     * Outlets on each circumferential duct, or else along the axial one. With neither, holes through the wall.
     */
    radial?: number;
    /**
     * Of the axial ducts.
     */
    axialWidth?: number;
    /**
     * Of the circumferential ducts.
     */
    circumferentialWidth?: number;
    /**
     * Of the outlets, and of an inlet from the mandrel.
     */
    radialDiameter?: number;
    /**
     * Of the axial and circumferential ducts.
     */
    height?: number;
    /**
     * Their distance from the mandrel. Left empty, they lie in the middle of the wall.
     */
    floor?: number | null;
    /**
     * Where round the sleeve the first axial duct lies.
     */
    axialAngle?: number;
    /**
     * Where round the sleeve the first outlet lies.
     */
    radialAngle?: number;
    /**
     * Distance of each circumferential duct from the sleeve's start. Left empty, they are evenly spaced.
     */
    positions?: number[];
    /**
     * The first axial duct opens at the near end face, or a hole leads down to the mandrel. With no axial duct,
     * the hole.
     */
    inlet?: Inlet;
    /**
     * Beads beside a duct, and solid layers under and over it.
     */
    walls?: number;
}

/**
 * Everything that `decodeGcode` reads.
 */
export interface DecodeSettings {
    /**
     * A solid or a point cloud to make from the G-code.
     */
    output?: Output;
    /**
     * Which plate of a sliced 3MF to read.
     */
    plate?: number;
    /**
     * Decides what G90, G91, G92 and arcs mean where firmwares differ.
     */
    firmware?: Firmware;
    /**
     * Left empty, it is the file's own, or else 1.75 or 2.85 mm, whichever gives likely beads.
     */
    filamentDiameter?: number | null;
    /**
     * Distance between the points of a cloud.
     */
    pointSpacing?: number;
    /**
     * Wraps the print round a mandrel that X turns. Our own sleeve files state it themselves.
     */
    diameter?: number | null;
    solid?: Solid;
    include?: Include;
}

/**
 * Everything that `sleeveGcode` reads.
 */
export interface SleeveSettings {
    /**
     * The printer. It sets the defaults of the rotary axis.
     */
    machine?: SleeveMachine;
    /**
     * The filament. It sets temperatures, fan and flow.
     */
    material?: Material;
    /**
     * Of the bare mandrel, which is the sleeve's inside.
     */
    diameter?: number;
    /**
     * Along the mandrel.
     */
    length?: number;
    /**
     * Of the whole wall, without a relief. Rounded to whole layers.
     */
    thickness?: number;
    /**
     * The solid skin on the mandrel.
     */
    bottomThickness?: number;
    /**
     * The solid skin on the outside.
     */
    topThickness?: number;
    /**
     * Rings at both ends shut the infill in.
     */
    closedEnds?: boolean;
    /**
     * Rings in each end face.
     */
    endRings?: number;
    /**
     * Directions that the layers of the skins take in turn. Left empty, they are those of the infill.
     */
    skinAngles?: number[];
    /**
     * Height of every layer.
     */
    layerHeight?: number;
    /**
     * Width of a bead.
     */
    lineWidth?: number;
    /**
     * How far neighbouring beads overlap. Left empty, it is h(1 − π/4), which just fills the grooves between them.
     */
    overlap?: number | null;
    /**
     * Where on Y the sleeve begins. From 5 mm on, there is room for a priming ring before it.
     */
    start?: number;
    /**
     * Bands of infill with their own density and angles, from the bottom skin outward. The rest is plain infill.
     */
    zones?: Zone[];
    infill?: SleeveInfill;
    ducts?: Ducts;
    relief?: Relief;
    speed?: SleeveSpeed;
    temperature?: SleeveTemperature;
    cooling?: Cooling;
    retraction?: Retraction;
    filament?: Filament;
    rotary?: Rotary;
    printer?: SleevePrinter;
}

/**
 * Everything that `slice` reads. What is left out comes from the material, then the machine, then the defaults.
 */
export interface Settings {
    /**
     * The printer. It sets the defaults of the settings that depend on it.
     */
    machine?: Machine;
    /**
     * The filament. It sets temperatures, fan and flow.
     */
    material?: Material;
    /**
     * Thinner layers look smoother and take longer.
     */
    layerHeight?: number;
    /**
     * A thicker first layer forgives an uneven bed.
     */
    firstLayerHeight?: number;
    /**
     * Width of a bead; a little more than the nozzle.
     */
    lineWidth?: number;
    /**
     * Width of the first layer's beads. Left empty, it is the line width.
     */
    firstLayerLineWidth?: number | null;
    placement?: Placement;
    slicing?: Slicing;
    walls?: Walls;
    skin?: Skin;
    infill?: Infill;
    bridges?: Bridges;
    support?: Support;
    adhesion?: Adhesion;
    speed?: Speed;
    acceleration?: Acceleration;
    temperature?: Temperature;
    cooling?: Cooling;
    travel?: Travel;
    retraction?: Retraction;
    filament?: Filament;
    resin?: Resin;
    powder?: Powder;
    deposition?: Deposition;
    paste?: Paste;
    gcode?: Gcode;
    printer?: Printer;
    /**
     * Settings that hold from one height of a part to another. Of two that overlap, the later one counts.
     */
    ranges?: HeightRange[];
    /**
     * Settings of single parts, in the order of the models.
     */
    parts?: PartSettings[];
}

/**
 * Firmwares that read the same G-code differently.
 */
export type Firmware = "auto" | "marlin" | "klipper" | "reprap" | "prusa-mk3";

/**
 * Heater targets.
 */
export interface Temperature {
    /**
     * Nozzle temperature from the second layer on.
     */
    nozzle?: number;
    /**
     * A hotter first layer sticks better.
     */
    firstLayerNozzle?: number;
    /**
     * Bed temperature from the second layer on. 0 turns the heater off.
     */
    bed?: number;
    /**
     * Bed temperature at the start. 0 leaves the heater off.
     */
    firstLayerBed?: number;
}

/**
 * Heater targets. A mandrel is not heated.
 */
export interface SleeveTemperature {
    /**
     * Nozzle temperature from the second layer on.
     */
    nozzle?: number;
    /**
     * A hotter first layer sticks better.
     */
    firstLayerNozzle?: number;
}

/**
 * Help for the first layer.
 */
export interface Adhesion {
    /**
     * A skirt gets the flow going. A brim holds down a small or warping base. A raft evens out a poor bed.
     */
    style?: AdhesionStyle;
    /**
     * Loops in the skirt.
     */
    skirtLoops?: number;
    /**
     * Air between the skirt and the print.
     */
    skirtDistance?: number;
    /**
     * How far the brim reaches from the print.
     */
    brimWidth?: number;
    /**
     * Layers in the raft.
     */
    raftLayers?: number;
    /**
     * How far the raft reaches from the print.
     */
    raftMargin?: number;
    /**
     * Air between the raft and the print, so that they come apart.
     */
    raftGap?: number;
}

/**
 * How a mesh is cut into outlines.
 */
export type SlicingMethod = "topology" | "sweep" | "grid";

/**
 * How each layer is lit and peeled off the vat.
 */
export interface Resin {
    /**
     * How long a layer is lit. Take it from the resin's data sheet.
     */
    exposure?: number;
    /**
     * The first layers are lit for longer, so that they hold on to the plate.
     */
    bottomExposure?: number;
    /**
     * Layers that get the bottom exposure. An SL1 fades to the usual exposure over this many.
     */
    bottomLayers?: number;
    /**
     * Time for the resin to settle before a layer is lit.
     */
    rest?: number;
    /**
     * How far the plate rises to peel a layer off.
     */
    lift?: number;
    /**
     * Slower is gentler on the supports.
     */
    liftSpeed?: number;
    /**
     * Speed of the way back into the vat.
     */
    returnSpeed?: number;
    /**
     * How long the vat takes to tilt and come back. Used for the time estimate.
     */
    tiltTime?: number;
    /**
     * A pixel on an edge is as bright as the share of it that is inside.
     */
    antialias?: boolean;
    /**
     * The kind of file that the machine reads.
     */
    format?: ResinFormat;
    supports?: ResinSupports;
    hollow?: Hollow;
    cells?: Cells;
    display?: ResinDisplay;
}

/**
 * How overhangs are found.
 */
export type Detection = "layers" | "facets";

/**
 * How paste is fed.
 */
export interface Paste {
    /**
     * A piston's E is the way that it travels. An auger's is whatever its firmware counts.
     */
    feed?: Feed;
    /**
     * Inside diameter of the barrel.
     */
    barrelDiameter?: number;
    /**
     * Paste that the auger delivers for each unit of E. Extrude 100 units, and weigh them.
     */
    augerVolume?: number;
    /**
     * Feeds more or less paste than the beads need.
     */
    flow?: number;
    /**
     * Of the wet paste. Used to work out the weight.
     */
    density?: number;
    /**
     * A print that needs more gets a warning, with the layer at which the paste runs out.
     */
    capacity?: number;
    /**
     * The nozzle goes from one path to the next with the flow on, inside the part, if the way is no longer
     * than this.
     */
    longestLink?: number;
    /**
     * Paste that is drawn back when the flow stops. An auger can; a piston mostly only eases its pressure.
     */
    suckBack?: number;
    /**
     * Lifts the nozzle clear of the wet print while the flow is stopped.
     */
    lift?: number;
}

/**
 * How the inside of a layer is scanned.
 */
export type ScanPattern = "raster" | "concentric" | "chessboard";

/**
 * How the order of paths is found.
 */
export type Ordering = "greedy" | "insertion";

/**
 * Moves between beads.
 */
export interface Travel {
    /**
     * Insertion takes longer to work out, and travels less.
     */
    order?: Ordering;
    /**
     * Goes round holes and bays inside the part, where ooze is hidden, and needs no retraction there.
     */
    stayInside?: boolean;
    /**
     * The nozzle runs this far along the last bead while it retracts. 0 turns this off.
     */
    wipe?: number;
}

/**
 * On a mandrel, X counts millimetres round its bare surface, Y runs along it, and Z is the height above it.
 */
export interface Mandrel {
    diameter: number;
    /**
     * Z of the layer that lies on the bare mandrel.
     */
    firstLayerZ: number;
}

/**
 * Pulling the filament back during travel, against strings.
 */
export interface Retraction {
    /**
     * About 1 mm for a direct extruder and 5 mm for a Bowden tube. 0 turns retraction off.
     */
    length?: number;
    /**
     * Speed of the filament, back and forth.
     */
    speed?: number;
    /**
     * Shorter travels do not retract.
     */
    minTravel?: number;
    /**
     * Lifts the nozzle clear of the print during longer travels.
     */
    zHop?: number;
}

/**
 * Scaffolding under overhangs, broken off after the print.
 */
export interface Support {
    /**
     * Needed where the model hangs over air.
     */
    style?: SupportStyle;
    /**
     * Surfaces that rise at less than this angle from the bed are supported.
     */
    angle?: number;
    /**
     * Turned off, only what an enforcer marks is supported.
     */
    automatic?: boolean;
    /**
     * Both find nearly the same overhangs. Facets also see those that lie between two layers.
     */
    detection?: Detection;
    /**
     * Leaves out the supports that would stand on the part.
     */
    bedOnly?: boolean;
    /**
     * Share of a block that is plastic.
     */
    density?: number;
    /**
     * Distance between the tips of branches, or between columns.
     */
    spacing?: number;
    /**
     * Diameter of a column, and of a branch below its tip. Trunks grow thicker toward the bed.
     */
    diameter?: number;
    /**
     * How far from the vertical a branch may lean.
     */
    branchAngle?: number;
    /**
     * Dense layers right under the part, for a better underside.
     */
    interfaceLayers?: number;
    /**
     * Air above and below a support, so that it breaks away. Rounded to whole layers.
     */
    zGap?: number;
    /**
     * Air between a support and the part's sides.
     */
    xyGap?: number;
    /**
     * Places in the model where support is kept away or forced. Of two that overlap, the later one counts.
     */
    marks?: Mark[];
}

/**
 * Skin that spans air.
 */
export interface Bridges {
    /**
     * Less plastic pulls the strands tight.
     */
    flow?: number;
    /**
     * Speed of bridges. Left empty, it is three quarters of the print speed.
     */
    speed?: number | null;
    /**
     * The part fan over bridges and steep overhangs, if that is more than its usual speed.
     */
    fan?: number;
}

/**
 * Speeds of the nozzle over the surface.
 */
export interface SleeveSpeed {
    /**
     * Every bead from the second layer on.
     */
    print?: number;
    /**
     * Beads on the bare mandrel, unless the print speed is lower.
     */
    firstLayer?: number;
    /**
     * Moves between beads.
     */
    travel?: number;
}

/**
 * Speeds of the nozzle.
 */
export interface Speed {
    /**
     * Inner walls, infill, skins and support.
     */
    print?: number;
    /**
     * A slower outer wall has a better surface.
     */
    outerWall?: number;
    /**
     * Walls that hang wholly over air. Those that hang less are slowed less.
     */
    overhang?: number;
    /**
     * Every bead of the first layer.
     */
    firstLayer?: number;
    /**
     * The pass that smooths top surfaces.
     */
    ironing?: number;
    /**
     * Moves between beads.
     */
    travel?: number;
}

/**
 * The air between the beads of the infill, measured on the planned paths.
 */
export interface Pores {
    /**
     * The share of the infill's space that is air.
     */
    porosityPercent: number;
    /**
     * The mean width of the air between neighbouring beads of a layer.
     */
    sizeMm: number;
}

/**
 * The axis that turns the mandrel.
 */
export interface Rotary {
    /**
     * Y runs along the mandrel and Z outward.
     */
    axis?: Axis;
    /**
     * Millimetres are those of the bare mandrel's surface.
     */
    unit?: RotaryUnit;
    /**
     * Decides what F means on a move of several axes, and how endstops are turned off.
     */
    firmware?: RotaryFirmware;
    /**
     * Full steps in a turn of the motor.
     */
    motorSteps?: number;
    /**
     * Microsteps in a full step.
     */
    microsteps?: number;
    /**
     * Turns of the motor for one of the mandrel.
     */
    gear?: number;
    /**
     * Sends the steps per unit with M92. Otherwise they must be set on the printer.
     */
    sendSteps?: boolean;
    /**
     * Only if the Z endstop stops the nozzle at this mandrel's surface. Otherwise, touch it there before printing.
     */
    homeZ?: boolean;
}

/**
 * The beads that follow the outline.
 */
export interface Walls {
    /**
     * More walls make a stronger part.
     */
    count?: number;
    /**
     * Each loop leaves a small mark where it starts.
     */
    seam?: Seam;
    /**
     * Inner walls first holds overhangs better. The outer wall first gives truer sizes.
     */
    order?: WallOrder;
    /**
     * Moves every surface outward, or inward if negative, to correct a printer's sizes.
     */
    xyCompensation?: number;
    /**
     * Shrinks the first layer, which spreads where it is pressed onto the bed.
     */
    firstLayerCompensation?: number;
    /**
     * Prints the bottom layers, and then only the outer wall, as one rising line with no seam.
     */
    vase?: boolean;
}

/**
 * The encoding of a thumbnail.
 */
export type ThumbnailFormat = "png" | "qoi";

/**
 * The file for the printer.
 */
export interface Gcode {
    /**
     * It decides the commands for acceleration, pauses and object labels.
     */
    flavour?: Flavour;
    /**
     * Writes curves as G2 and G3, for a smaller file. The firmware must have arcs turned on.
     */
    arcs?: boolean;
    /**
     * Tells the printer's display the progress and the time left, with M73.
     */
    progress?: boolean;
    /**
     * Marks each part, so that a host or the printer can cancel one and finish the rest.
     */
    labels?: boolean;
    /**
     * Pictures of the print, for hosts and printers' displays.
     */
    thumbnails?: Thumbnail[];
    /**
     * Stops before a layer, to put something in or to change the colour.
     */
    pauses?: Pause[];
    /**
     * Lays a line at the bed's edge to fill the nozzle. Turn it off if the start code does that.
     */
    prime?: boolean;
    /**
     * Homes, and heats the bed if there is one. The wait for the nozzle follows it. `{key}` stands for a setting, such as
     * `{temperature.firstLayerNozzle}`, or for `layers`, `seconds`, `minX`, `minY`, `maxX`, `maxY` or `maxZ`.
     */
    start?: string;
    /**
     * Follows the parking move, with the same placeholders. The heaters and the fan are turned off after it.
     */
    end?: string;
}

/**
 * The file that a resin machine reads.
 */
export type ResinFormat = "photons" | "sl1" | "goo";

/**
 * The file that is made from G-code.
 */
export type Output = "none" | "stl" | "3mf" | "obj" | "asc" | "vtk";

/**
 * The firmware of a rotary machine.
 */
export type RotaryFirmware = "marlin" | "reprap";

/**
 * The firmware that a file is written for.
 */
export type Flavour = "marlin" | "prusa" | "klipper" | "reprap" | "makerbot";

/**
 * The heater that can change with the height.
 */
export interface RangeTemperature {
    /**
     * Nozzle temperature. The first layer keeps its own.
     */
    nozzle?: number;
}

/**
 * The inside of the part.
 */
export interface Infill {
    /**
     * 0 is hollow and 100 is solid.
     */
    density?: number;
    /**
     * The paths inside the part.
     */
    pattern?: Pattern;
    /**
     * Air between neighbouring beads. When given, it is used in place of the density.
     */
    gap?: number | null;
    /**
     * Direction of the first layer's lines, from the X axis.
     */
    angle?: number;
    /**
     * How far the lines turn from one layer to the next.
     */
    rotation?: number;
    /**
     * Directions that the layers take in turn. When given, they are used in place of angle and rotation.
     */
    angles?: number[];
    /**
     * How far the lines lie to the side of those in the last layer of the same angle.
     */
    stagger?: number;
    /**
     * Every multiple of this angle is tried, and the one with the longest mean line is printed.
     */
    angleStep?: number;
    /**
     * No bead is laid beside one that is older than this.
     */
    coolingLimit?: number;
    /**
     * Lines that lie side by side.
     */
    setSize?: number;
    /**
     * Air between the lines of a set. At 0 they touch, and below that they overlap.
     */
    gapInSet?: number;
    /**
     * Air between one set and the next.
     */
    gapBetweenSets?: number;
    /**
     * The gap across the part, as points joined by straight lines. Two points at one place make a step.
     */
    gapCurve?: GapPoint[];
    /**
     * Width of the wide sections, which touch those of the next line.
     */
    wideWidth?: number;
    /**
     * Width of the narrow sections, which leave the pores.
     */
    narrowWidth?: number;
    /**
     * Length of a wide section.
     */
    wideLength?: number;
    /**
     * Length of a narrow section.
     */
    narrowLength?: number;
}

/**
 * The keys that a height range can have. Those left out are the part's.
 */
export interface RangeKeys {
    /**
     * Height above the part's base at which the range starts.
     */
    from?: number;
    /**
     * Height at which it ends.
     */
    to?: number;
    /**
     * It holds in place of adaptive layers too.
     */
    layerHeight?: number;
    /**
     * Width of a bead.
     */
    lineWidth?: number;
    walls?: Walls;
    skin?: Skin;
    infill?: Infill;
    speed?: Speed;
    temperature?: RangeTemperature;
    cooling?: Cooling;
}

/**
 * The keys that a part can have. Those left out are the job's.
 */
export interface PartKeys {
    placement?: Placement;
    /**
     * Thinner layers look smoother and take longer.
     */
    layerHeight?: number;
    /**
     * Width of a bead.
     */
    lineWidth?: number;
    slicing?: Slicing;
    walls?: Walls;
    skin?: Skin;
    infill?: Infill;
    bridges?: Bridges;
    support?: Support;
    speed?: Speed;
    /**
     * They take the place of the job's.
     */
    ranges?: HeightRange[];
}

/**
 * The kind of fault. Codes never change their meaning; messages may be reworded.
 */
export type ErrorCode = "empty_file" | "truncated_file" | "unknown_format" | "malformed_file" | "limit_exceeded" | "unknown_setting" | "invalid_setting" | "invalid_argument" | "does_not_fit" | "nothing_to_print";

/**
 * The letter of the rotary axis.
 */
export type Axis = "X" | "A" | "B" | "C" | "D" | "U" | "V" | "W";

/**
 * The machine's size and limits.
 */
export interface Printer {
    /**
     * It decides which settings count, and what kind of file is written.
     */
    process?: Process;
    /**
     * A round bed is the largest circle within the width and the depth.
     */
    shape?: BedShape;
    /**
     * Delta printers count from the centre.
     */
    origin?: Origin;
    /**
     * Size of the bed along X.
     */
    width?: number;
    /**
     * Size of the bed along Y.
     */
    depth?: number;
    /**
     * The highest that the nozzle can go.
     */
    height?: number;
    /**
     * Diameter of the nozzle's opening.
     */
    nozzle?: number;
    /**
     * Sent to the printer, and used for the time estimate.
     */
    acceleration?: number;
    /**
     * Speed of moves up and down.
     */
    zSpeed?: number;
}

/**
 * The machine's size and limits.
 */
export interface SleevePrinter {
    /**
     * Travel of Y along the mandrel.
     */
    length?: number;
    /**
     * Travel of Z above the mandrel's surface.
     */
    height?: number;
    /**
     * Diameter of the nozzle's opening.
     */
    nozzle?: number;
    /**
     * Sent to the printer, and used for the time estimate.
     */
    acceleration?: number;
    /**
     * Speed of moves up and down.
     */
    zSpeed?: number;
}

/**
 * The order in which a chessboard's islands are scanned.
 */
export type IslandOrder = "spread" | "rows";

/**
 * The outline of a bed.
 */
export type BedShape = "rectangle" | "round";

/**
 * The part fan, and the time that a layer gets to set.
 */
export interface Cooling {
    /**
     * Speed of the part fan.
     */
    fan?: number;
    /**
     * The fan stays off for this many layers, so that the print sticks.
     */
    offLayers?: number;
    /**
     * Quicker layers are slowed down, so that they set before the next. 0 turns this off.
     */
    minLayerTime?: number;
    /**
     * No bead is slowed below this to gain time.
     */
    minSpeed?: number;
}

/**
 * The paths inside a part.
 */
export type Pattern = "zigzag" | "lines" | "grid" | "triangles" | "honeycomb" | "cubic" | "gyroid" | "lightning" | "concentric" | "bestAngle" | "coolingLimited" | "joined" | "variableGap" | "variableWidth";

/**
 * The paths of a solid layer.
 */
export type SkinPattern = "zigzag" | "concentric";

/**
 * The pixels, which cover the bed's width and depth.
 */
export interface ResinDisplay {
    /**
     * Pixels along the bed's width.
     */
    pixelsX?: number;
    /**
     * Pixels along the bed's depth.
     */
    pixelsY?: number;
    /**
     * The images are turned by a quarter, so that their rows run along Y.
     */
    portrait?: boolean;
    /**
     * Swaps the images' left and right. A display that shines from below needs one mirror.
     */
    mirrorX?: boolean;
    /**
     * Swaps the images' top and bottom.
     */
    mirrorY?: boolean;
}

/**
 * The solid layers that close surfaces facing up or down.
 */
export interface Skin {
    /**
     * Solid layers under a surface that faces up.
     */
    top?: number;
    /**
     * Solid layers over a surface that faces down.
     */
    bottom?: number;
    /**
     * The paths of the solid layers.
     */
    pattern?: SkinPattern;
    /**
     * Direction of the first layer's lines, from the X axis. Each layer crosses the last.
     */
    angle?: number;
    /**
     * Lays the lines of a top or bottom surface in one order across it, so that all shine alike.
     */
    monotonic?: boolean;
    /**
     * Goes over top surfaces again with a trickle of plastic, to smooth them.
     */
    ironing?: boolean;
    /**
     * Plastic of the ironing pass, as a share of a layer.
     */
    ironingFlow?: number;
    /**
     * Distance between the ironing lines.
     */
    ironingSpacing?: number;
}

/**
 * The solid that is rebuilt from the beads.
 */
export interface Solid {
    /**
     * The part has its infill closed and its layer steps smoothed. As printed, walls and infill are as they lie.
     */
    style?: SolidStyle;
    /**
     * The smallest detail that is kept. Left empty, it is half a bead, or more for a very large print.
     */
    resolution?: number | null;
}

/**
 * The space that a mark takes.
 */
export type MarkShape = "box" | "ball";

/**
 * The spool on the machine.
 */
export interface Filament {
    /**
     * Diameter of the filament.
     */
    diameter?: number;
    /**
     * Used to work out the weight.
     */
    density?: number;
    /**
     * Feeds more or less filament than the beads need, to correct an extruder.
     */
    flow?: number;
    /**
     * The most plastic that the nozzle can melt. Faster moves are slowed to it.
     */
    maxFlow?: number;
}

/**
 * The time that the engine spent on one stage.
 */
export interface StepTime {
    stage: Stage;
    seconds: number;
}

/**
 * The tracks, the laser, the powder and the gas. A track is as wide as the line width.
 */
export interface Deposition {
    /**
     * A chessboard's short tracks leave less stress in the metal.
     */
    pattern?: ScanPattern;
    /**
     * Distance between neighbouring tracks. Left empty, it is 70% of the line width.
     */
    hatchDistance?: number | null;
    /**
     * Tracks along the outline, laid before the inside.
     */
    contours?: number;
    /**
     * Direction of the first layer's tracks, from the X axis.
     */
    angle?: number;
    /**
     * The pattern turns by this from each layer to the next.
     */
    rotation?: number;
    /**
     * Side of an island. It is rounded down to a whole number of hatch distances.
     */
    islandSize?: number;
    /**
     * Tracks are this much longer than their island, half at each end.
     */
    islandOverlap?: number;
    /**
     * The islands move by this from each layer to the next, so that their seams do not stack.
     */
    shiftX?: number;
    /**
     * The same along Y.
     */
    shiftY?: number;
    /**
     * To spread the heat, the laser goes on to an island that does not touch the last ones.
     */
    islandOrder?: IslandOrder;
    /**
     * Height of the head over the substrate as it arrives, and over the part as it leaves.
     */
    clearance?: number;
    /**
     * Lifts the head for travels longer than two tracks are wide.
     */
    lift?: number;
    /**
     * Of the metal. Used to work out the weight.
     */
    density?: number;
    /**
     * For the command that turns the laser on, in the unit that it takes.
     */
    power?: number;
    /**
     * The wait after gas and powder are turned on, for a steady stream.
     */
    settleTime?: number;
    /**
     * The wait between layers, with the laser off, for the part to cool.
     */
    layerDwell?: number;
    /**
     * The gas shields the hot metal for this long after the last track.
     */
    shieldTime?: number;
    /**
     * Written before each track. All these commands take the placeholders of the start code that are settings.
     */
    laserOn?: string;
    /**
     * Written after each track, before anything moves.
     */
    laserOff?: string;
    /**
     * Written over the start of the first track, after the gas is on.
     */
    powderOn?: string;
    /**
     * Written after the last track.
     */
    powderOff?: string;
    /**
     * Written over the start of the first track.
     */
    gasOn?: string;
    /**
     * Written after the shielding time.
     */
    gasOff?: string;
    /**
     * Waits for `{dwell}` seconds, or `{dwellMs}` milliseconds.
     */
    dwell?: string;
}

/**
 * The two forms of a Common Layer Interface file.
 */
export type CliFormat = "ascii" | "binary";

/**
 * The unit cell of a porous part.
 */
export type CellShape = "none" | "cubic" | "diagonal" | "octet" | "gyroid" | "mesh";

/**
 * What a bead is for. The numbers are those of the `roles` array in JavaScript.
 */
export type Role = "custom" | "outerWall" | "innerWall" | "overhangWall" | "gapFill" | "infill" | "solidInfill" | "topSkin" | "bridge" | "ironing" | "skirt" | "support" | "supportInterface" | "wipeTower";

/**
 * What a file of layer images says of itself.
 */
export interface ImagesInfo {
    format: ResinFormat;
    layers: number;
    /**
     * Pixels in a row of an image.
     */
    columns: number;
    rows: number;
    /**
     * In mm, along a row.
     */
    pixelWidth: number;
    pixelHeight: number;
    layerHeight: number;
    /**
     * In seconds.
     */
    exposure: number;
    bottomExposure: number;
    bottomLayers: number;
    seconds: number;
    resinMl: number;
    /**
     * The program that the file says it is from.
     */
    slicer: string | null;
}

/**
 * What a machine builds with.
 */
export type Process = "filament" | "resin" | "powder" | "deposition" | "paste";

/**
 * What a mark does to the overhangs in it.
 */
export type MarkKind = "blocker" | "enforcer";

/**
 * What a move does. The numbers are those of the `kinds` array in JavaScript.
 */
export type MoveKind = "travel" | "bead" | "retract" | "unretract" | "reset";

/**
 * What a print takes, and what else its file tells.
 */
export interface DecodeSummary extends Summary {
    /**
     * The program that the file says it is from.
     */
    slicer: string | null;
    /**
     * The plates that a sliced 3MF holds.
     */
    plates: number[];
    /**
     * How many commands were skipped, because they are macros, are unknown, or do not affect the toolpath.
     */
    skippedCommands: number;
    /**
     * The same by name.
     */
    skipped: Record<string, number>;
}

/**
 * What a print takes.
 */
export interface Summary {
    layers: number;
    filamentMm: number;
    filamentGrams: number;
    /**
     * Time in motion. Heating up is not included.
     */
    seconds: number;
    /**
     * The part of `seconds` that is spent on travels and retractions.
     */
    travelSeconds: number;
    /**
     * The roles that occur.
     */
    roles: RoleTotal[];
    warnings: string[];
    /**
     * How long each step of slicing took. It is empty for what was not sliced from a model.
     */
    steps: StepTime[];
    /**
     * The air in the infill, if there is sparse infill.
     */
    pores?: Pores;
    /**
     * The paste or the deposited metal. Where it is given, `filamentMm` is no length of filament.
     */
    volumeMl?: number;
    /**
     * The resin that the lit pixels cure.
     */
    resinMl?: number;
    /**
     * The first 1,000 patches of a resin print that have nothing beneath them.
     */
    islands?: Island[];
    /**
     * The length of all that a laser scans on a powder bed.
     */
    scanMm?: number;
    /**
     * A powder bed's toolpath has hatches in one layer of this many, to fit in memory. The totals count them all.
     */
    hatchedEvery?: number;
}

/**
 * What a rebuilt solid stands for.
 */
export type SolidStyle = "part" | "printed";

/**
 * What differs between two heights of a part.
 */
export type HeightRange = RangeKeys;

/**
 * What differs for one part.
 */
export type PartSettings = PartKeys;

/**
 * What goes into points and solids beside the part.
 */
export interface Include {
    /**
     * Moves that lay no plastic. For points only.
     */
    travels?: boolean;
    /**
     * Priming lines and wipe towers.
     */
    purge?: boolean;
    /**
     * What is printed round the first layer.
     */
    skirt?: boolean;
    /**
     * What is broken off after the print.
     */
    support?: boolean;
}

/**
 * What holds up overhangs.
 */
export type SupportStyle = "none" | "block" | "column" | "tree";

/**
 * What is printed round or under the first layer.
 */
export type AdhesionStyle = "none" | "skirt" | "brim" | "raft";

/**
 * What keeps a part from being printed where it stands.
 */
export interface Faults {
    /**
     * How far it reaches out of the machine. Zero if it fits.
     */
    beyondMm: number;
    /**
     * The indices of the parts that it runs into.
     */
    collidesWith: number[];
}

/**
 * What lies between the skins.
 */
export interface SleeveInfill {
    /**
     * 100 is solid.
     */
    density?: number;
    /**
     * Directions that the layers take in turn, from 0 (round the sleeve) to 90 (along it).
     */
    angles?: number[];
}

/**
 * What repeated cells do to a part.
 */
export type CellOperation = "intersect" | "subtract";

/**
 * What resin supports have beside the settings of all supports.
 */
export interface ResinSupports {
    /**
     * Air between the raft and the part. At 0 the part stands on the plate, and there is no raft.
     */
    elevation?: number;
    /**
     * Where a support touches the part. Finer tips leave smaller marks, and hold less.
     */
    tipDiameter?: number;
    /**
     * Length of the cone from the tip to the full diameter.
     */
    tipLength?: number;
    /**
     * At 0 each support stands on a foot of its own.
     */
    raftThickness?: number;
    /**
     * How far the raft reaches from the supports.
     */
    raftMargin?: number;
}

/**
 * What the E axis drives.
 */
export type Feed = "piston" | "auger";

/**
 * What the beads of one role take.
 */
export interface RoleTotal {
    role: Role;
    seconds: number;
    filamentMm: number;
}

/**
 * What the engine is working on.
 */
export type Stage = "reading" | "sections" | "supports" | "paths" | "route" | "writing" | "rebuilding";

/**
 * What the rotary axis counts.
 */
export type RotaryUnit = "mm" | "degrees";

/**
 * Where a loop of wall starts and ends.
 */
export type Seam = "aligned" | "nearest" | "rear" | "random";

/**
 * Where air enters the ducts.
 */
export type Inlet = "end" | "mandrel";

/**
 * Where on the bed X and Y are zero.
 */
export type Origin = "corner" | "centre";

/**
 * Where the laser goes. Its power is set on the machine.
 */
export interface Powder {
    /**
     * A chessboard's short vectors leave less stress in the metal.
     */
    pattern?: ScanPattern;
    /**
     * Distance between neighbouring vectors.
     */
    hatchDistance?: number;
    /**
     * How far inside the surface the contour runs: half the width of the melted track.
     */
    beamCompensation?: number;
    /**
     * How far inside the contour the hatches end.
     */
    hatchOffset?: number;
    /**
     * Direction of the first layer's vectors, from the X axis.
     */
    angle?: number;
    /**
     * The pattern turns by this from each layer to the next.
     */
    rotation?: number;
    /**
     * Side of an island. It is rounded down to a whole number of hatch distances.
     */
    islandSize?: number;
    /**
     * Vectors are this much longer than their island, half at each end.
     */
    islandOverlap?: number;
    /**
     * The islands move by this from each layer to the next, so that their seams do not stack.
     */
    shiftX?: number;
    /**
     * The same along Y.
     */
    shiftY?: number;
    /**
     * To spread the heat, the laser goes on to an island that does not touch the last ones.
     */
    islandOrder?: IslandOrder;
    /**
     * Height of the supports under the part's lowest point.
     */
    elevation?: number;
    /**
     * A solid plate under the part and its supports, for the saw to cut through. 0 leaves it out.
     */
    baseHeight?: number;
    /**
     * How far the base reaches from what stands on it.
     */
    baseMargin?: number;
    /**
     * Speed of the beam while it melts. Used for the time estimate.
     */
    scanSpeed?: number;
    /**
     * Speed between vectors. Used for the time estimate.
     */
    jumpSpeed?: number;
    /**
     * Time to spread a layer of powder. Used for the time estimate.
     */
    recoatTime?: number;
    /**
     * Binary files are about half as large.
     */
    format?: CliFormat;
}

/**
 * Where the layers lie, and how they are cut.
 */
export interface Slicing {
    /**
     * Thin layers on shallow slopes and thick ones on steep walls, in place of one layer height.
     */
    adaptive?: boolean;
    /**
     * The deepest that a step between layers may be, measured square to the surface.
     */
    maxCusp?: number;
    /**
     * No layer is thinner than this, whatever its cusp.
     */
    minLayerHeight?: number;
    /**
     * No layer is thicker than this. Left empty, it is three quarters of the nozzle.
     */
    maxLayerHeight?: number | null;
    /**
     * The methods give the same outlines at different speeds. They are here to be compared.
     */
    method?: SlicingMethod;
    /**
     * Side of a cell of the boolean grid.
     */
    gridStep?: number;
}

/**
 * Which wall is printed first.
 */
export type WallOrder = "insideOut" | "outsideIn";

/**
 * Why the printer stops.
 */
export type PauseKind = "pause" | "filamentChange";

/** A file's contents, alone or with the name that messages should call it by. */
export type FileSource = Bytes | { bytes: Bytes; name?: string };
export type Bytes = ArrayBufferView | ArrayBuffer;

export interface Options {
    /** Called now and then with the share of the job that is done, from 0 to 1. */
    onProgress?: (done: number, stage: Stage) => void;
}

/** What every function throws for bad input, and when it cannot finish. */
export interface BeadworkError extends Error {
    code: ErrorCode | "out_of_memory" | "interrupted" | "engine_fault";
}

/** Every move of the machine, in order, as one array for each property. */
export interface Toolpath {
    /** What the print is wrapped round, if it is a sleeve. */
    mandrel: Mandrel | null;
    /** Layer `i` is the moves from `layerStarts[i]` up to `layerStarts[i + 1]`. Start and end code lie outside. */
    layerStarts: Uint32Array;
    /** The top of each layer. */
    layerZ: Float32Array;
    layerHeights: Float32Array;
    /** What the numbers in `roles` mean. */
    roleNames: Role[];
    /** What the numbers in `kinds` mean. */
    kindNames: MoveKind[];
    /** X, Y and Z of the end of each move. A move starts where the one before it ends. */
    positions: Float32Array;
    kinds: Uint8Array;
    roles: Uint8Array;
    /** Zero except for beads. */
    widths: Float32Array;
    /** Zero except for beads. */
    heights: Float32Array;
    /** In mm/s. */
    speeds: Float32Array;
    /** The plastic of the bead as it is laid, in mm³/s. */
    flows: Float32Array;
    /** Millimetres of filament fed; negative when it is pulled back. */
    filament: Float32Array;
    seconds: Float32Array;
    /** In percent. */
    fans: Uint8Array;
    /** The nozzle's target in °C. */
    temperatures: Uint16Array;
    tools: Uint8Array;
    /** The index of the part in the list that was sliced. */
    parts: Uint16Array;
    /** The line in the G-code, counted from 1. */
    lines: Uint32Array;
}

export interface Print {
    file: Uint8Array<ArrayBuffer>;
    /** What the file's name should end in, without the dot. */
    extension: "gcode" | "photons" | "sl1" | "goo" | "cli";
    summary: Summary;
    /** For resin, the layers have no moves: `openLayerImages` opens `file`. */
    toolpath: Toolpath;
    /** A resin print's supports and raft. */
    supports: PlacedModel | null;
    /** How far each part is raised above its place on the bed, in mm. It is empty for G-code. */
    elevations: number[];
}

export interface SliceOptions extends Options {
    /** A mesh to repeat through resin parts, in place of `resin.cells.shape`. */
    cell?: FileSource;
}

/** An open `.photons`, `.sl1`, `.sl1s` or `.goo` file. It reads from the bytes that were given, so keep them as they are. */
export interface LayerImages extends ImagesInfo {
    /** Decodes a layer, counted from 0: a byte of brightness for each pixel, row by row, as the display gets them. */
    layer(index: number): Uint8Array<ArrayBuffer>;
}

export interface SleevePrint extends Print {
    /** With the steps of the rotary axis in a millimetre of the bare mandrel's surface, and in a degree. */
    summary: Summary & { stepsPerMm: number; stepsPerDegree: number };
}

export interface SleeveOptions extends Options {
    /** A flat model, or a PNG or JPEG image, to wrap round the sleeve. */
    relief?: FileSource;
}

/** A mesh in the bed's coordinates. */
export interface PlacedModel {
    positions: Float32Array;
    indices: Uint32Array;
    min: [number, number, number];
    max: [number, number, number];
}

/** A model, finely divided, with how far each vertex is from the print. */
export interface Deviation extends PlacedModel {
    /** In mm, up to 1. Positive where the print falls short of the model, and negative where it covers it. */
    distances: Float32Array;
    meanMm: number;
    /** The share of the surface that is more than half a layer and 0.1 mm away. */
    lostPercent: number;
}

export interface Decoded {
    summary: DecodeSummary;
    toolpath: Toolpath;
    /** The plain G-code that `toolpath.lines` counts in, if that is not the very bytes that were given. */
    text?: Uint8Array<ArrayBuffer>;
    /** What `settings.output` asked for. */
    file?: Uint8Array<ArrayBuffer>;
    /** The solid in `file`, if it is one. */
    mesh?: PlacedModel;
}

/** The JSON Schema of a setting or a group of them. */
export interface SettingSchema {
    type?: string | string[];
    title?: string;
    description?: string;
    default?: unknown;
    minimum?: number;
    maximum?: number;
    unit?: string;
    enum?: string[];
    /** A name to show for each of `enum`. */
    labels?: string[];
    /** The setting counts only while the one at `key` has one of the `values`, and counts itself. */
    when?: { key: string; values: unknown[] };
    /** Keys that are left out keep the value that they have outside, and not their `default`. */
    inherits?: boolean;
    /** Of the entries of a list. */
    items?: SettingSchema;
    properties?: Record<string, SettingSchema>;
}

export interface SettingsOf {
    slice: Settings;
    decode: DecodeSettings;
    sleeve: SleeveSettings;
}

/** Settings with nothing left out. */
export type Resolved<T> = T extends unknown[] ? T : T extends object ? { [K in keyof T]-?: Resolved<T[K]> } : T;

/** Slices one model, or a list of them, into the file that the machine reads. */
export function slice(models: ModelSource | ModelSource[], settings?: Settings, options?: SliceOptions): Print;

/** Slices, and measures how far the models are from what will be printed. */
export function checkPrint(models: ModelSource | ModelSource[], settings?: Settings, options?: Options): Deviation;

/** Reads any slicer's G-code: plain, binary, or in a 3MF. It also reads CLI files, and the totals of layer images. */
export function decodeGcode(file: FileSource, settings?: DecodeSettings, options?: Options): Decoded;

/** Makes the G-code of a sleeve on a rotating mandrel. */
export function sleeveGcode(settings?: SleeveSettings, options?: SleeveOptions): SleevePrint;

/** Frees the models and the steps that are kept so that the next `slice` redoes only what has changed. */
export function clearCache(): void;

/** Whether a file is for `decodeGcode` and not for `slice`, by its content. */
export function isGcode(file: FileSource): boolean;

/** Whether a file is for `openLayerImages`, by its content. */
export function isLayerImages(file: FileSource): boolean;

/** Opens the file of a resin machine. No layer is decoded until it is asked for. */
export function openLayerImages(file: FileSource): LayerImages;

/** Checks settings, and fills in what is left out from the material, the machine and the defaults. */
export function resolveSettings<J extends keyof SettingsOf>(job: J, settings?: SettingsOf[J]): Resolved<SettingsOf[J]>;

/** Every setting's label, help, default, range and unit. */
export function settingsSchema(job: keyof SettingsOf): SettingSchema;


/** Orca calls a `print` preset a process. */
export type PresetKind = "printer" | "print" | "filament";

export interface ImportedProfile {
    /** Only what the profile gives. */
    settings: Settings;
    /** Keys that the settings lack, wholly or in part. Those with a reason of their own come first. */
    notCarried: { key: string; value: string; reason: string }[];
    /** The named presets in the files, and the one of each kind that was taken. */
    presets: { kind: PresetKind; names: string[]; chosen: string }[];
    /** What to check before printing. */
    warnings: string[];
}

/** Settings from PrusaSlicer's `.ini` or Orca's `.json` files. `options` picks among several presets by name. */
export function importProfile(
files: FileSource | FileSource[],
options?: { printer?: string; print?: string; filament?: string },
): ImportedProfile;


/** Throws `limit_exceeded` for a file that is too large, so that it need not be read first. */
export function checkFileSize(name: string, bytes: number, kind: "model" | "gcode" | "settings"): void;

/** Reads a JSON object as editors save it: in any encoding, with comments and trailing commas. No key is checked. */
export function parseSettings(file: FileSource, name?: string): Record<string, unknown>;
