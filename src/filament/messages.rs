//! What planning has to say about a print of beads.

use crate::message::{Message, messages};

messages! { "plan":
    /// Which of several objects a message is about.
    phrase of_object(name: &str) = "{name}:";

    error(NothingToPrint) settings_leave_nothing() [setting("walls.count")] =
        "These settings leave nothing to print. Ask for walls, top and bottom layers or infill.";
    error(NothingToPrint) too_thin() =
        "Nothing in the model is thick enough to print. Scale it up, or if it is only a surface, \
         give it a thickness.";
    error(DoesNotFit) objects_overlap(first: &str, second: &str, z: f64) =
        "{first} and {second} overlap at a height of {z} mm. Move them apart.";
    error(DoesNotFit) head_strikes(finished: Message, printing: Message, missing: f64)
        [setting("sequence")] =
        "Object by object, the print head would strike {finished} while it prints {printing}. Move \
         them {missing} mm farther apart, arrange the parts, or print layer by layer.";
    error(DoesNotFit) gantry_strikes(
        finished: Message, printing: Message, height: f64, missing: f64
    ) [setting("sequence")] =
        "Object by object, the gantry would strike {finished} while {printing} is printed: both \
         are taller than [[head.gantryHeight]] ({height} mm). Move them {missing} mm farther apart \
         from front to back, arrange the parts, or print layer by layer.";
    error(DoesNotFit) too_tall_together(finished: Message, printing: Message, height: f64)
        [setting("sequence")] =
        "Object by object, the printer would strike {finished} while it prints {printing}: only \
         one part of a plate can be taller than {height} mm. Put them on different plates, or \
         print layer by layer.";
    phrase object_called(name: &str) = "{name}";
    phrase object_at(name: &str, x: f64, y: f64) = "{name} (at X{x} Y{y})";
    error(DoesNotFit) raft_too_high(top: f64, ceiling: f64) [setting("adhesion.style")] =
        "On its raft the print is {top} mm tall, and the printer only {ceiling} mm. Leave the raft \
         out, or scale it down.";
    error(LimitExceeded) too_many_moves(millions: f64, most: usize) =
        "This print would take about {millions} million moves, more than the limit of {most} \
         million. Use thicker layers, wider lines or less infill.";

    warning empty_layers(count: usize, first: usize, z: f64) [layer(first)] =
        "There is nothing to print in {count:layer}, the first at {z} mm. The model is too thin \
         there, or has a gap.";
    warning starts_in_air(layer: usize, z: f64) [layer(layer), setting("support.style")] =
        "Something starts in mid-air at a height of {z} mm. Turn on support, or rotate the model.";
    warning small_base() [setting("adhesion.style")] =
        "The model barely touches the bed. Add a brim or support, or rotate it onto a flat side.";
    warning vase_is_broken(count: usize, first: usize, z: f64)
        [layer(first), setting("walls.vase")] =
        "Vase mode needs a single outline, which the print lacks in {count:layer}, the first at \
         {z} mm. Those are printed flat, with a seam.";
    warning head_unknown(radius: f64, height: f64) [setting("head.radius")] =
        "The size of this print head is not known. It is taken to reach {radius} mm from the \
         nozzle, under a gantry {height} mm up. A larger one may strike finished parts: measure \
         it, and set [[head.radius]] and [[head.gantryHeight]].";
    warning skirt_cut_off() [setting("adhesion.style")] =
        "The skirt or brim is cut off at the edge of the bed.";
    warning no_room_to_prime() [setting("gcode.prime")] =
        "The print leaves no room on the bed for a priming line, so its first beads may be thin.";
    warning paste_runs_out(total: f64, capacity: f64, number: usize)
        [layer(number - 1), setting("paste.capacity")] =
        "The print takes {total} ml of paste, and the machine holds {capacity} ml. It runs out in \
         layer {number}: add a pause before that to refill.";

    warning cooling_limit_missed(count: usize, heights: Vec<Message>, seconds: f64)
        [setting("infill.coolingLimit")] =
        "The cooling limit cannot be met in {count:layer} ({heights}), where a bead waits up to \
         {seconds} s for its neighbour. Print faster, turn the lines, or raise the limit.";
    phrase between_heights(from: f64, to: f64) = "from {from} to {to} mm";
    phrase at_height(z: f64) = "at {z} mm";
    phrase and_more() = "…";
}
