//! Why a template cannot be run. `key` is the setting that holds it.
//! The error names the line, and a phrase completes it with the cause.

use crate::message::{Message, messages};

messages! { "template":
    error(InvalidSetting) cannot_run(key: &str, line: u32, cause: Message)
        [setting(key), line(line)] = "[[{key}]] cannot be run. Its line {line} {cause}";
    error(InvalidSetting) unclosed_brace(key: &str) [setting(key)] =
        "[[{key}]] has a {{ that is not closed on its line. Write {{{{ for the brace itself.";
    error(LimitExceeded) code_too_long(key: &str, kilobytes: usize) [setting(key)] =
        "[[{key}]] grows past the limit of {kilobytes} kB when it is filled in.";
    error(LimitExceeded) too_much_code(key: &str) [setting(key)] =
        "[[{key}]] comes to more code than a whole print may have. Shorten it.";

    // The causes that `cannot_run` takes: faults of syntax
    phrase unexpected(found: &str, wanted: &str) = "has \"{found}\" where {wanted} belongs.";
    phrase not_a_value(found: &str) = "has \"{found}\" where a value belongs.";
    phrase not_a_name(found: &str) = "has \"{found}\" where a name belongs.";
    phrase never_closed(mark: &str) = "has a {mark} that is never closed.";
    phrase unclosed_if() = "has an {{if}} with no {{endif}}.";
    phrase without_if(keyword: &str) = "has an {{{keyword}}} that belongs to no {{if}}.";
    phrase too_deep(limit: usize) = "is nested over {limit} levels deep.";
    phrase unknown_function(name: &str) = "calls {name}, which is no function that Beadwork has.";
    phrase bad_pattern(pattern: &str) =
        "has the regular expression /{pattern}/, which Beadwork cannot read.";

    // Faults that show when it is run
    phrase unknown_variable(name: &str) =
        "uses {name}, for which Beadwork has no value. Correct it, or give it one in \
         [[gcode.variables]].";
    phrase not_set() = "uses a value that is not set.";
    phrase not_a_number(found: &str) = "calculates with \"{found}\", which is not a number.";
    phrase not_a_condition(found: &str) = "tests \"{found}\", which is neither true nor false.";
    phrase bad_index(index: &str) = "has the index {index}, which is in no list.";
    phrase division_by_zero() = "divides by zero.";
    phrase number_too_large() = "comes to a number that is too large.";
    phrase bad_arguments(name: &str) = "gives {name} arguments that it does not take.";
    phrase too_long(kilobytes: usize) = "makes the code longer than {kilobytes} kB.";
    phrase too_much_work() = "takes too long to work out for this print.";
}
