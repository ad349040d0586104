//! What can go wrong in cutting objects into layers.

use crate::message::messages;

messages! { "section":
    error(DoesNotFit) raised_too_high(name: &str, elevation: f64, ceiling: f64) =
        "{name} is raised by {elevation} mm, which takes it above the build height of {ceiling} \
         mm. Lower the elevation, or scale it down.";
    error(NothingToPrint) encloses_nothing(name: &str) =
        "{name} encloses nothing. If it is only a surface, give it a thickness.";
    warning lowered(name: &str, distance: f64) =
        "The lowest {distance} mm of {name} has too little to print. It is lowered by {distance} \
         mm, so that its first layer lies on the bed.";
    warning enforcers_unused(name: &str) [setting("support.style")] =
        "{name} has places where support is forced, but support is off. Turn it on to get them, \
         and [[support.automatic]] off to get no others.";
    warning one_layer_height(name: &str, height: f64) [setting("layerHeight")] =
        "{name} is built in layers of {height} mm like the rest: this machine has no choice.";
    warning volume_settings_unused(name: &str) =
        "The settings of {name}'s volumes are left out: this machine lays no walls or infill.";
}
