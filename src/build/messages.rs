//! The warnings about a build. `size` is a model's longest side in mm, and `scale` is in percent.

use crate::message::messages;

messages! { "build":
    warning maybe_in_metres(name: &str, size: f64, scale: f64) [setting("placement.scale")] =
        "{name} is only {size} mm across. If it was saved in metres, set [[placement.scale]] to \
         {scale}%.";
    warning maybe_in_inches(name: &str, size: f64, scale: f64) [setting("placement.scale")] =
        "{name} is only {size} mm across. If it was saved in inches, set [[placement.scale]] to \
         {scale}%.";
}
