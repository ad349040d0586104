//! What can go wrong with any file, whatever it holds. Most of these sentences start with their
//! verb: the caller, who knows the file's name, puts it first with `about`.

use crate::message::{Message, messages};

messages! { "file":
    error(TruncatedFile) cut_off() = "is cut off. Export or download it again.";
}

messages! { "zip":
    error(TruncatedFile) damaged_package() =
        "is a zip package that is cut off or damaged. Save or download it again.";
    error(MalformedFile) unreadable_entry(entry: &str) =
        "cannot be unpacked at {entry}. Save it again.";
    /// The `cause` is quoted from the zip library.
    error(MalformedFile) refused_entry(entry: &str, cause: String) =
        "cannot be unpacked at {entry} ({cause}). Save it again.";
    error(MalformedFile) damaged_entry(entry: &str) =
        "is damaged at {entry}. Save or download it again.";
}

messages! { "json":
    error(MalformedFile) empty() = "is empty. Write {{}} for no settings.";
    error(TruncatedFile) not_closed(line: u32) [line(line)] =
        "is not valid JSON: it is cut off, or a bracket is not closed, in line {line}.";
    /// The `cause` is quoted from the JSON parser, and names the line and the column.
    error(MalformedFile) invalid(cause: String, line: u32, near: String, advice: Message)
        [line(line)] = "is not valid JSON: {cause}, near `{near}`. {advice}";
    error(MalformedFile) duplicate_key(key: String, first: u32, second: u32) [line(second)] =
        "has the duplicate key \"{key}\", in line {first} and in line {second}. Keep only one.";

    phrase curly_quotes() = "Type straight double quotes (\") for the curly ones.";
    phrase single_quotes() = "Type double quotes for the single ones.";
    phrase decimal_comma() = "Write a decimal point, not a decimal comma.";
    phrase number_with_unit() = "Write the number without its unit.";
    phrase no_leading_digit() = "Start the number with a digit, as in 0.5.";
    phrase upper_case_literal() = "Write true, false and null in lower case.";
    phrase missing_separator() = "A comma or a colon may be missing before it.";
    phrase unquoted_word() = "Put keys and words in double quotes.";
    phrase correct_it() = "Correct it there.";
}

messages! { "limit":
    error(LimitExceeded) input_size(megabytes: u64, limit: usize, advice: Message) =
        "has {megabytes} MB, more than the limit of {limit} MB. {advice}";
    phrase simplify_model() = "Simplify it, or export it as binary STL.";
    phrase slice_in_parts() = "Slice it again in parts, or with thicker layers.";
    phrase check_settings_file() = "Check that it is a file of settings.";

    error(LimitExceeded) unpacked_size(limit: usize) =
        "unpacks to more than the limit of {limit} MB. Simplify it or split it up.";
    error(LimitExceeded) packing_ratio(limit: usize) =
        "unpacks to more than the limit of {limit} MB for such a file. Simplify it or split it up.";
    error(LimitExceeded) triangles(millions: usize) =
        "has more than the limit of {millions} million triangles. Simplify it.";
    error(LimitExceeded) moves(millions: usize) =
        "has more than the limit of {millions} million moves. Slice it again in parts.";
    error(LimitExceeded) moves_for_size(millions: usize) =
        "has more than the limit of {millions} million moves for such a file, with the steps of \
         its arcs counted. Slice it again in parts.";
    error(LimitExceeded) layers(limit: usize) =
        "has more than the limit of {limit} layers. Slice it with thicker ones.";
    error(LimitExceeded) output_size(limit: usize, advice: Message) =
        "The file would be larger than {limit} MB. {advice}";
}
