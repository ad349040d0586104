//! Messages as a reader and as a program see them.

use super::{ErrorCode, Message, messages, names_only};
use serde_json::json;

messages! { "test":
    error(MalformedFile) bad_line(text: &str, line: u32) [line(line)] =
        "has \"{text}\" in line {line}, not {{x}}.";
    warning holes(count: usize, keys: Vec<&str>, advice: Message) =
        "{count:hole}: {keys} ({keys: or }). {advice}";
    warning lower(keys: Vec<&str>, text: &str) = "Lower [[a.b]] or [[{keys: or }]], not {text}.";
    phrase in_part(number: usize) [object(number - 1)] = "In part {number},";
}

#[test]
fn a_template_takes_plurals_lists_and_phrases() {
    assert_eq!(holes(1, vec!["a"], in_part(2)).to_string(), "1 hole: a (a). In part 2,");
    let several = holes(2, vec!["a", "b"], in_part(1));
    assert_eq!(several.to_string(), "2 holes: a, b (a or b). In part 1,");
}

#[test]
fn quoted_text_neither_breaks_the_line_nor_is_taken_for_a_placeholder() {
    let failure = bad_line("{line}\nG28", 7);
    assert_eq!(failure.to_string(), "has \"{line} G28\" in line 7, not {x}.");
}

#[test]
fn context_leads_the_sentence_and_completes_the_subject() {
    let failure = bad_line("v", 3).about("a.obj").in_context(in_part(2));
    assert_eq!(failure.code, ErrorCode::MalformedFile);
    let data = serde_json::to_value(&failure.message).unwrap();
    assert_eq!(data["id"], "test.bad_line");
    assert_eq!(data["arguments"], json!({"text": "v", "line": 3.0}));
    assert_eq!(data["subject"], json!({"object": 1, "file": "a.obj", "line": 3}));
    assert_eq!(data["text"], "In part 2, a.obj has \"v\" in line 3, not {x}.");
}

#[test]
fn the_keys_of_settings_are_spans_of_their_own() {
    let message = lower(vec!["c", "d"], "[[e]]");
    assert_eq!(message.to_string(), "Lower a.b or c or d, not [[e]].");
    let spans = super::english::spans(&message);
    let keys: Vec<&str> =
        spans.iter().filter(|span| span.is_setting).map(|span| &*span.text).collect();
    assert_eq!(keys, ["a.b", "c", "d"]);
}

#[test]
fn a_template_with_an_unknown_or_open_placeholder_is_refused() {
    assert!(names_only("{a} {{b}} {ab:face}", &["a", "ab"]));
    for wrong in ["{b}", "{abc}", "{a", "{a:face", "a}", "{}"] {
        assert!(!names_only(wrong, &["a", "ab"]), "{wrong}");
    }
}
