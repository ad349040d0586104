//! The errors and warnings of sleeves. Keys are those of `SleeveSettings`, and lengths are in mm.
//! The subject is the setting that the user will most likely want to change.

use crate::message::messages;

messages! { "sleeve":
    error(LimitExceeded) too_many_beads() [setting("layerHeight")] =
        "This sleeve has too many beads. Raise [[layerHeight]] or [[lineWidth]], or lower \
         [[thickness]].";
    error(NothingToPrint) empty_layers(first: usize) [setting("infill.density"), layer(first)] =
        "[[infill.density]] or a zone is 0 and [[closedEnds]] is off, which leaves layers with \
         nothing in them.";
    /// `number` counts from 1.
    warning layer_sags(number: usize) [layer(number - 1)] =
        "Layer {number} crosses no lines of the sparse layer under it, and will sag. Give it \
         another angle, or more infill.";

    warning no_outlet() [setting("ducts.radial")] =
        "The air ducts have no outlet. Set [[ducts.radial]].";
    error(InvalidSetting) ducts_too_high(height: f64, thickness: f64, walls: f64)
        [setting("ducts.height")] =
        "[[ducts.height]] ({height} mm) does not fit in [[thickness]] ({thickness} mm), with \
         {walls} mm of [[ducts.walls]] under and over it. Make the ducts lower or the sleeve \
         thicker.";
    error(InvalidSetting)
        ducts_too_high_at_floor(height: f64, floor: f64, thickness: f64, walls: f64)
        [setting("ducts.height")] =
        "[[ducts.height]] ({height} mm) at [[ducts.floor]] ({floor} mm) does not fit in \
         [[thickness]] ({thickness} mm), with {walls} mm of [[ducts.walls]] under and over it. \
         Make the ducts lower or the sleeve thicker.";
    error(InvalidSetting) ducts_unconnected(axial: u32, circumferential: u32)
        [setting(if axial == 0 { "ducts.axial" } else { "ducts.circumferential" })] =
        "[[ducts.axial]] ({axial}) and [[ducts.circumferential]] ({circumferential}) leave ducts \
         that no air reaches. Make both at least 1.";
    error(InvalidSetting) wrong_position_count(circumferential: u32) [setting("ducts.positions")] =
        "[[ducts.positions]] must have one place for each of [[ducts.circumferential]] \
         ({circumferential}).";
    error(InvalidSetting) outlets_too_wide(diameter: f64, width_key: &str, width: f64)
        [setting("ducts.radialDiameter")] =
        "[[ducts.radialDiameter]] ({diameter} mm) is more than [[{width_key}]] ({width} mm). Make \
         the outlets smaller.";
    error(InvalidSetting) ducts_do_not_fit_round(count_key: &str, size_key: &str, diameter: f64)
        [setting(count_key)] =
        "[[{count_key}]] and [[{size_key}]], with their walls, do not fit round [[diameter]] \
         ({diameter} mm). Use fewer or narrower ducts.";
    error(InvalidSetting) rings_do_not_fit_along(length: f64, needed: f64)
        [setting("ducts.circumferential")] =
        "[[ducts.circumferential]], [[ducts.circumferentialWidth]] and [[ducts.positions]] do not \
         fit in [[length]] ({length} mm): each duct needs {needed} mm with its walls. Use fewer \
         or narrower ducts.";
    error(InvalidSetting) outlets_do_not_fit_along(length: f64, needed: f64)
        [setting("ducts.radial")] =
        "[[ducts.radial]] and [[ducts.radialDiameter]] do not fit in [[length]] ({length} mm): \
         each duct needs {needed} mm with its walls. Use fewer or narrower ducts.";

    error(DoesNotFit)
        relief_too_large(name: &str, width: f64, depth: f64, circumference: f64, length: f64)
        [setting("relief.scale"), file(name)] =
        "{name} is {width} × {depth} mm, but [[diameter]] and [[length]] give a surface of \
         {circumference} × {length} mm. Lower [[relief.scale]], or set [[relief.fill]].";
    error(DoesNotFit) relief_too_high(name: &str, height: f64)
        [setting("relief.scale"), file(name)] =
        "{name} is {height} mm high, which with [[thickness]] is more than [[printer.height]]. \
         Lower [[relief.scale]].";
}
