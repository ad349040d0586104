//! The language, by small templates whose results can be worked out by hand.
//! What the variables mean is tested through whole prints, in `tests/engine/makers_code.rs`.

use super::{Memory, Scope, Template, Value, read_variables};
use crate::message::Result;
use std::collections::BTreeMap;

struct Given(BTreeMap<String, Value>);

impl Scope for Given {
    fn placeholder(&self, name: &str, _key: &str) -> Result<String> {
        Ok(format!("<{name}>"))
    }

    fn variable(&self, name: &str) -> Option<Value> {
        self.0.get(name).cloned()
    }
}

fn given() -> Given {
    let lines = "heat = 210, 230\ntool = 1\nspeed = 21.0\nkind = \"PETG\"\nidle = nil\non = true
        flag = 1\nnotes = \"first\\nMODEL_X2 \\\"hot\\\"\"\nback = 0.0, 0.0";
    Given(read_variables(lines, "variables").unwrap())
}

fn run(source: &str) -> Result<String> {
    Template::parse(source, "code")?.run(&given(), &mut Memory::new(1))
}

#[track_caller]
fn assert_gives(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(
            run(source).map_err(|failure| failure.to_string()).as_deref(),
            Ok(*expected),
            "{source}"
        );
    }
}

#[test]
fn whole_numbers_divide_without_a_fraction_and_decimals_have_six_digits() {
    assert_gives(&[
        ("{7 / 2} {7.0 / 2} {-7 / 2} {speed / 2} {7 % 4}", "3 3.5 -3 10.5 3"),
        ("{1 + 2 * 3 - 4} {(1 + 2) * 3} {8 / 2 / 2} {2 - -1}", "3 9 2 3"),
        (
            "{100 / 3.0} {1e-7} {2e6 + 0.25} {+0.0} {-0.04} {.5}",
            "33.3333 0.0000001 2000000 0 -0.04 0.5",
        ),
        (
            "{min(7, 9) / 2} {max(7, 2.0) / 2} {int(-1.9)} {round(2.5)} {ceil(1.1)} {floor(1.9)}",
            "3 3.5 -1 3 2 1",
        ),
        ("{digits(5, 3)}|{zdigits(5, 3)}|{zdigits(-1.26, 6, 1)}", "  5|005|-001.3"),
        (
            "{interpolate_table(15, (0, 9), (10, 100), (20, 50))} \
             {interpolate_table(99, (0, 1), (1, 2))}",
            "75 2",
        ),
    ]);
}

#[test]
fn a_variable_is_read_in_each_of_its_spellings() {
    assert_gives(&[
        (
            "[heat] [heat_1] [heat[tool]] [heat_[tool]] {heat[tool - 1]} {heat[7]}",
            "210 230 230 230 210 210",
        ),
        ("{on} [on] {size(heat)} {is_nil(idle[0])} {speed[3]}", "true 1 2 true 21"),
        ("{walls.count} {{x}} } [ [1] [a b]", "<walls.count> {x} } [ [1] [a b]"),
    ]);
}

#[test]
fn only_the_branch_that_holds_is_worked_out() {
    assert_gives(&[
        (
            "{if tool == 0}{lost}{elsif(tool <> 0)}b{if !on}c{else}d{endif}{else}{1 / 0}{endif}e",
            "bde",
        ),
        (
            "{on or lost} {not on && lost} {on ? 1 : lost} {tool > 1 ? 1 : tool > 0 ? 2 : 3}",
            "true false 1 2",
        ),
        ("{flag == \"true\"} {kind != \"PLA\"} {0.1 + 0.2 == 0.3}", "true true true"),
        ("{if on\n|| on}a{endif}", "a"),
    ]);
}

#[test]
fn a_script_has_statements_and_variables_of_its_own() {
    assert_gives(&[
        (
            "{local n = 2; if n > 1 then n = n * 3; \
             \"T\" + n + \"\\n\" else \"no\" endif \"end\";}",
            "T6\nend",
        ),
        (
            "{local list = repeat(3, 0)}{list[1] = 5}{list[1]}{list[2]}{local two = (8, 9)}{two[1]}",
            "509",
        ),
    ]);
    let mut memory = Memory::new(1);
    let mut run = |source| Template::parse(source, "code").unwrap().run(&given(), &mut memory);
    run("{global count = 1; local once = 1}").unwrap();
    assert_eq!(run("{count = count + 1}{count}").unwrap(), "2");
    assert!(run("{once}").is_err());
    assert_eq!(run("{count}{back[0] = 0.8}").unwrap(), "2");
    assert_eq!(memory.assigned("back"), Some(&Value::decimals(&[0.8, 0.0])));
}

#[test]
fn regex_replace_rewrites_every_match() {
    assert_gives(&[
        (r#"{regex_replace("cube v1.2.stl", /\.[^.]*$/, "")}"#, "cube v1.2"),
        (r#"{regex_replace("a1 b22", /([a-z])(\d+)/, "$2x$1$$")}"#, "1xa$ 22xb$"),
        (r#"{regex_replace(7.5, /\d/, "<$&>")} {heat[-1] == heat[0]}"#, "<7>.<5> true"),
    ]);
}

#[test]
fn a_pattern_must_match_the_whole_text() {
    assert_gives(&[
        (
            "{notes =~ /.*MODEL_(Y|X\\d).*/} {kind =~ /PET/} {kind !~ /^P[A-F]T?G{1,2}$/}",
            "true false false",
        ),
        ("{\"aab\" =~ /(a*)*b/} {\"aaa\" =~ /a{2}/} {\"a/é\" =~ /a\\/[^x]/}", "true false true"),
        (
            "{one_of(kind, \"PLA\", /PE.*/)} {one_of(kind, \"PETG\")} {one_of(kind, ~\"A.*\")}",
            "true true false",
        ),
    ]);
}

#[test]
fn random_numbers_fill_their_range_and_repeat_with_their_seed() {
    let source = "{random(1, 3)}".repeat(60);
    let digits = run(&source).unwrap();
    assert!(
        digits.chars().all(|digit| "123".contains(digit))
            && "123".chars().all(|digit| digits.contains(digit))
    );
    assert_eq!(run(&source).unwrap(), digits);
}

#[test]
fn a_comment_cannot_fail_or_become_a_command() {
    assert_gives(&[("G28 ; on {year}-[month]", "G28 ; on year-month")]);
    assert_eq!(run("; [notes] {notes}").unwrap().lines().count(), 1);
}

#[test]
fn a_fault_names_its_line_and_its_cause() {
    for (source, line, cause) in [
        ("G28 ; home\nM104 S[lost]", 2, "unknown_variable"),
        ("{if !on}\n{elsif lost}\n{endif}", 2, "unknown_variable"),
        ("\n\n{1 / (tool - 1)}", 3, "division_by_zero"),
        ("\nS{heat[0]\nG1 X{1}", 2, "never_closed"),
        ("\n{if on}\n\n", 2, "unclosed_if"),
        ("\n{endif}", 2, "without_if"),
        ("{1 2}", 1, "unexpected"),
        ("{1 + }", 1, "not_a_value"),
        ("{kind * 2}", 1, "not_a_number"),
        ("{if kind}{endif}", 1, "not_a_condition"),
        ("{idle}", 1, "not_set"),
        ("{heat[-1] = 1}", 1, "bad_index"),
        ("{sine(1)}", 1, "unknown_function"),
        ("{min(1)}", 1, "bad_arguments"),
        ("{kind =~ /(?=a)/}", 1, "bad_pattern"),
        ("{1e9 * 1e9}", 1, "number_too_large"),
    ] {
        let message = run(source).unwrap_err().message;
        assert_eq!(message.subject.line, Some(line), "{message}");
        assert!(format!("{message:?}").contains(&format!("template.{cause}")), "{message}");
    }
}

#[test]
fn depth_work_and_output_are_bounded() {
    let doubling = format!("{{local s = \"ab\";{}}}", "s = s + s;".repeat(40));
    let flood = format!("{{local s = \"ab\";{}{}}}", "s = s + s;".repeat(15), "s;".repeat(9));
    for (source, words) in [
        (format!("{{{}1}}", "(".repeat(50_000)), "levels deep"),
        (format!("{{{}1}}", "-".repeat(50_000)), "levels deep"),
        ("{if on}".repeat(30_000), "levels deep"),
        (format!("{{kind =~ /{}/}}", "(".repeat(50_000)), "regular expression"),
        (doubling, "256 kB"),
        (flood, "256 kB"),
        ("{kind =~ /((a){99999}){99999}/}".to_owned(), "regular expression"),
    ] {
        let failure = run(&source).unwrap_err();
        assert!(failure.to_string().contains(words), "{failure}");
    }
    assert_eq!(run(&format!("{{0{}}}", "+1".repeat(100_000))).unwrap(), "100000");
}

#[test]
fn variables_are_read_back_as_they_were_written() {
    let variables = given().0;
    let lines: String =
        variables.iter().map(|(name, value)| format!("{name} = {}\n", value.literal())).collect();
    assert_eq!(read_variables(&lines, "variables").unwrap(), variables);
}
