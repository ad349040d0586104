//! What is said of settings that are each in range but cannot be used: conflicts between them, and
//! faults in the user's own G-code. The subject of each is the setting that is best changed.

use crate::message::messages;

messages! { "settings":
    // Beads
    error(InvalidSetting) layer_above_nozzle(key: &str, height: f64, nozzle: f64) [setting(key)] =
        "[[{key}]] ({height} mm) is more than [[printer.nozzle]] ({nozzle} mm). \
         Use thinner layers.";
    error(InvalidSetting) layer_above_width(key: &str, height: f64, width_key: &str, width: f64)
        [setting(key)] =
        "[[{key}]] ({height} mm) is more than [[{width_key}]] ({width} mm). Use wider lines.";
    error(InvalidSetting) thinnest_above_thickest(thinnest: f64, thickest: f64)
        [setting("slicing.minLayerHeight")] =
        "[[slicing.minLayerHeight]] ({thinnest} mm) is more than [[slicing.maxLayerHeight]] \
         ({thickest} mm). Make it smaller.";

    // The bed
    warning plate_unsuited() [setting("gcode.buildPlate")] =
        "The filament has no bed temperature for this [[gcode.buildPlate]], so the bed stays cold. \
         Choose another, or set [[temperature.firstLayerBed]] and [[temperature.bed]].";
    error(InvalidSetting) not_an_area(area: usize, count: usize) [setting("printer.excluded")] =
        "Area {area} of [[printer.excluded]] has {count} numbers. Give X and Y for each of two \
         corners or more, such as 0, 0, 18, 28.";
    error(InvalidSetting) too_many_corners(count: usize, most: usize)
        [setting("printer.excluded")] =
        "[[printer.excluded]] has {count} corners, and may have {most}. Use simpler shapes.";
    warning width_unsuited(key: &str, width: f64, nozzle: f64, usual: f64) [setting(key)] =
        "[[{key}]] ({width} mm) does not suit [[printer.nozzle]] ({nozzle} mm). Make it about \
         {usual} mm, and check the other widths too.";

    // Filament
    warning too_hot(key: &str, target: f64, limit_key: &str, limit: f64) [setting(key)] =
        "The printer cannot reach [[{key}]] ({target} °C): [[{limit_key}]] is {limit} °C. It may \
         stop, or wait for ever. Use a lower temperature or another filament.";
    warning filament_retraction_unused(own: f64, length: f64) [setting("filament.retraction")] =
        "[[filament.retraction]] ({own} mm) is not used: it is for another kind of extruder, or \
         [[retraction.length]] ({length} mm) was set over it. Empty it, or make the two agree.";

    // Resin and metal
    /// The sizes are text, because they are compared by eye and so keep their trailing zeros.
    error(InvalidSetting) pixels_not_square(width: String, depth: String)
        [setting("printer.width")] =
        "A .photons file has square pixels, and these are {width} × {depth} mm. Let \
         [[printer.width]] and [[printer.depth]] agree with [[resin.display.pixelsX]] and \
         [[resin.display.pixelsY]].";
    error(InvalidSetting) island_below_hatch(key: &str, size: f64, hatch_key: &str, distance: f64)
        [setting(key)] =
        "[[{key}]] ({size} mm) is less than [[{hatch_key}]] ({distance} mm). Use larger islands.";
    error(InvalidSetting) laser_without_command(key: &str) [setting(key)] =
        "[[{key}]] has no command. The laser must be switched for each track.";
    error(InvalidSetting) command_moves(key: &str) [setting(key)] =
        "[[{key}]] moves the machine. Put moves into the start or end code.";
    error(InvalidSetting) laser_stays_on() [setting("deposition.laserOff")] =
        "[[deposition.laserOff]] is the same as [[deposition.laserOn]], so the laser would stay \
         on.";
    error(InvalidSetting) dwell_without_time() [setting("deposition.dwell")] =
        "[[deposition.dwell]] must hold {{dwell}} or {{dwellMs}}, as in G4 P{{dwell}}.";

    // G-code
    error(InvalidSetting) too_many_thumbnails(count: usize, most: usize)
        [setting("gcode.thumbnails")] =
        "[[gcode.thumbnails]] has {count} entries, but may have {most} at most.";
    error(InvalidSetting) unknown_placeholder(key: &str, name: &str, nearest: &str) [setting(key)] =
        "[[{key}]] has the unknown placeholder {{{name}}}. Did you mean {{{nearest}}}? \
         Write {{{{ and }}}} for braces.";
    error(InvalidSetting) placeholder_without_value(key: &str, name: &str) [setting(key)] =
        "[[{key}]] has the placeholder {{{name}}}, which has no value to write. Set it.";

    // Sleeves
    error(InvalidSetting) overlap_too_large(width: f64) [setting("overlap")] =
        "[[overlap]] is more than half of [[lineWidth]] ({width} mm). Make it smaller.";
    error(InvalidSetting) sleeve_too_thin(thickness: f64, layer_height: f64)
        [setting("thickness")] =
        "[[thickness]] ({thickness} mm) is less than [[layerHeight]] ({layer_height} mm). \
         Make the sleeve thicker.";
    error(InvalidSetting) skins_too_thick(bottom: f64, top: f64, thickness: f64)
        [setting("topThickness")] =
        "[[bottomThickness]] ({bottom} mm) and [[topThickness]] ({top} mm) add up to more than \
         [[thickness]] ({thickness} mm). Make the skins thinner.";
    error(InvalidSetting) zones_too_thick(zones: f64, thickness: f64) [setting("zones")] =
        "The zones ({zones} mm), [[bottomThickness]] and [[topThickness]] add up to more than \
         [[thickness]] ({thickness} mm). Make them thinner.";
    error(DoesNotFit) sleeve_too_long(length: f64, start: f64, most: f64) [setting("length")] =
        "[[length]] ({length} mm) and [[start]] ({start} mm) add up to more than \
         [[printer.length]] ({most} mm). Make the sleeve shorter.";
    error(DoesNotFit) sleeve_too_thick(thickness: f64, clearance: f64) [setting("thickness")] =
        "[[thickness]] ({thickness} mm) leaves no room under [[printer.height]] ({clearance} mm). \
         Make the sleeve thinner.";
    error(InvalidSetting) sleeve_too_short(length: f64, width: f64) [setting("length")] =
        "[[length]] ({length} mm) is too short for [[lineWidth]] ({width} mm) and [[endRings]]. \
         Make the sleeve longer.";
    error(InvalidSetting) no_infill_angle() [setting("infill.angles")] =
        "[[infill.angles]] is empty. Give at least one angle, such as [45].";
    error(InvalidSetting) no_axis_d() [setting("rotary.axis")] =
        "[[rotary.axis]] is D, which [[rotary.firmware]] \"marlin\" does not have. \
         Use X, A, B, C, U, V or W.";
}
