//! What the reader of projects can say. Each sentence follows the file's name, which `read` adds.
//! The phrases are the items of the lists that `losses` gathers.

use crate::message::{Message, messages};

messages! { "dialect":
    error(LimitExceeded) too_many_plates(limit: usize) =
        "has more than the limit of {limit} plates. Save fewer in one project.";
    error(MalformedFile) absurd_transform(name: &str) =
        "has a transform that gives {name} no finite size. Export it again.";
    error(LimitExceeded) too_many_copies(millions: usize, entries: usize) =
        "has more than {millions} million triangles, or {entries} volumes and settings, with every \
         copy counted. Save fewer objects in one project.";

    warning not_honoured(settings: Vec<Message>) =
        "asks for what Beadwork cannot do, so the print will differ: {settings:; }.";
    warning changed_values(settings: Vec<Message>) =
        "has values for which Beadwork takes its nearest: {settings:; }.";
    phrase setting(key: &str, value: &str) = "{key} = {value}";
    phrase replaced(setting: Message, ours: &str) = "{setting} ({ours} is used)";
    phrase of_owner(what: Message, owner: &str) = "{what} for {owner}";
    phrase and_more(count: usize) = "and {count} more";
    phrase custom_code(height: f64) = "the author's own G-code at {height} mm";
    phrase script(name: &str) = "the post-processing script {name}";
    phrase fuzzy_paint() = "painted fuzzy skin";
    phrase texture_paint() = "Cura's painting";
    phrase damaged_paint() = "paint that is damaged";
    phrase damaged_profile() = "variable layer heights that are damaged";
    phrase too_many_ranges(limit: usize) = "height ranges beyond the first {limit}";
    phrase support_mesh() = "a mesh printed as support (it enforces support instead)";
    phrase in_the_air() = "a place above the bed";
    phrase no_solid() = "an object with no solid volume, or in no possible place";
    phrase unknown_kind(kind: &str) = "a volume of the kind \"{kind}\"";
    phrase resin_supports() = "resin supports and drain holes";

    warning layers_too_thick(thickest: f64, nozzle: f64, used: f64) [setting("layerHeight")] =
        "has layers of up to {thickest} mm, too thick for a nozzle of {nozzle} mm. They are \
         printed at {used} mm.";
    warning unreadable_part(cause: Message) = "{cause} Its models were read without that.";
    warning several_filaments(count: usize) =
        "is made for {count:filament}. All of it is printed in the one that is loaded.";
    warning painted_colours() =
        "is painted in several colours. All of it is printed in the filament that is loaded.";
    warning not_printed(names: Vec<Message>) =
        "has objects that are not printed, such as those beside the bed or marked so: {names}.";
    phrase too_small(name: &str) = "{name} (too small)";
    phrase name(name: &str) = "{name}";
}
