//! What can be wrong with the keys and values that are given, whichever setting they are for.
//! Conflicts between particular settings are in `messages.rs`.

use crate::message::{Message, messages};

messages! { "settings":
    error(UnknownSetting) unknown_key(key: &str, nearest: &str) [setting(key)] =
        "There is no setting \"{key}\". Did you mean \"{nearest}\"?";
    error(UnknownSetting) dotted_key(key: &str) [setting(key)] =
        "\"{key}\" must be written as nested objects, one for each part of its name.";
    error(InvalidSetting) not_an_object(example: &str, given: &str) =
        "The settings must be an object with keys such as {example}, not {given}.";
    error(InvalidSetting) not_a_group(key: &str, example: &str, given: &str) [setting(key)] =
        "[[{key}]] must be an object with keys such as {example}, not {given}.";
    error(InvalidSetting) not_a_switch(key: &str, given: &str) [setting(key)] =
        "[[{key}]] is {given}, but must be true or false.";
    error(InvalidSetting) not_text(key: &str, given: &str) [setting(key)] =
        "[[{key}]] is {given}, but must be text in quotes.";
    error(InvalidSetting) not_a_choice(key: &str, given: &str, choices: Vec<&str>) [setting(key)] =
        "[[{key}]] is {given}, but must be one of: {choices}.";
    error(InvalidSetting) not_among_many(key: &str, given: &str, count: usize, nearest: Vec<&str>)
        [setting(key)] =
        "[[{key}]] is {given}, which is none of its {count} choices. The nearest are: {nearest}.";
    error(LimitExceeded) too_many_entries(key: &str, count: usize, limit: usize) [setting(key)] =
        "[[{key}]] has {count} entries, more than the limit of {limit}.";

    /// `given` is a number, or a quotation of whatever else was given.
    error(InvalidSetting) out_of_range(key: &str, given: crate::message::Argument, wanted: Message)
        [setting(key)] = "[[{key}]] is {given}, but must be {wanted}.";
    error(InvalidSetting) number_in_quotes(key: &str, given: &str, wanted: Message) [setting(key)] =
        "[[{key}]] is {given}, but must be {wanted}. Leave out the quotes.";
    phrase any_number(range: Message) = "a number from {range}";
    phrase whole_number(range: Message) = "a whole number from {range}";
    phrase range(min: f64, max: f64) = "{min} to {max}";
    phrase range_with_unit(min: f64, max: f64, unit: &str) = "{min} to {max} {unit}";

    /// Only keys that were set in Rust, and never checked, get this far. `cause` is serde's.
    error(InvalidSetting) wrong_type(cause: &str) = "{cause}";
    error(InvalidSetting) other_version(given: &str, known: u64) =
        "These settings have version {given}, and this Beadwork reads version {known}. \
         Update Beadwork.";
    error(MalformedFile) file_without_object() =
        "must hold a JSON object, such as {{\"layerHeight\": 0.2}}.";

    error(InvalidSetting) empty_range(from: f64, to: f64) [setting("ranges")] =
        "A height range runs from {from} to {to} mm. Let it end above its start.";
    phrase in_part(number: usize) [object(number - 1)] = "In part {number},";
    phrase in_range(index: usize, from: f64, to: f64) = "From {from} to {to} mm,";
}
