//! The errors and warnings of powder-bed builds. Names are those of models, and lengths are in mm.
//! `index` is that of the object, and `height` is the top of layer `at_layer`.

use crate::message::messages;

messages! { "powder":
    /// It is about the second object.
    error(DoesNotFit)
        objects_overlap(first: &str, second: &str, index: usize, at_layer: usize, height: f64)
        [object(index), layer(at_layer)] =
        "{first} and {second} overlap at a height of {height} mm. Move them apart.";
    error(NothingToPrint) narrower_than_beam() [setting("powder.beamCompensation")] =
        "Nothing in the model is wider than the beam. Scale it up, or lower \
         [[powder.beamCompensation]].";
    phrase make_file_smaller() = "Use thicker layers, a wider hatch distance or larger islands.";
    warning thin_walls(name: &str, width: f64, index: usize, at_layer: usize, height: f64)
        [setting("powder.beamCompensation"), object(index), layer(at_layer)] =
        "{name} is thinner than the beam's {width} mm in places, as at a height of {height} mm. \
         They are left out.";

    warning only_block_supports() [setting("support.style")] =
        "A powder bed has only block supports, so those are used.";
    warning starts_on_powder(name: &str, index: usize, at_layer: usize, height: f64)
        [object(index), layer(at_layer)] =
        "{name} starts on loose powder at a height of {height} mm. Support it there, or rotate it.";

    /// The caller puts the file's name before it.
    error(EmptyFile) nothing_to_scan() = "has no contours and no hatches. Export it again.";
}
