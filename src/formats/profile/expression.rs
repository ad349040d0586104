//! The expressions between braces in the custom G-code of PrusaSlicer and Orca: text in, a value
//! out. A recursive-descent parser works each out as it reads it. What the profile cannot decide
//! becomes a value too, so that it fails the translation only where it is really used.

use super::config::number;
use super::messages;
use crate::io::text::excerpt;
use crate::message::Message;

/// Deeper nesting than this is in no real profile.
const DEEPEST: u32 = 40;

/// The value of an expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Text(String),
    Bool(bool),
    /// Known only when slicing: their name for it, and our placeholder.
    Placeholder(String, &'static str),
    /// Why there is no value. It does no harm in a branch that is not taken.
    Unknown(Fault),
}

/// A phrase that completes "The start code …", and says why that cannot be translated.
pub type Fault = Box<Message>;

use Term::{Bool, Number, Placeholder, Text, Unknown};

impl Term {
    /// Why this term is of no use where another kind is needed.
    pub fn fault(&self) -> Fault {
        match self {
            Placeholder(name, _) => messages::known_only_when_slicing(name).into(),
            Unknown(reason) => reason.clone(),
            _ => messages::unworkable_expression().into(),
        }
    }

    /// The term as a condition.
    pub fn truth(&self) -> Option<bool> {
        match *self {
            Bool(truth) => Some(truth),
            // A profile stores its switches as 0 and 1.
            Number(number) => Some(number != 0.0),
            _ => None,
        }
    }
}

/// The result of an operation that cannot be done. The first operand without a value is blamed.
fn unknown(terms: &[&Term]) -> Term {
    let without_value = terms.iter().find(|term| matches!(term, Placeholder(..) | Unknown(_)));
    Unknown(without_value.unwrap_or(&terms[0]).fault())
}

/// The value of a name at an index.
pub type Lookup<'a> = &'a dyn Fn(&str, usize) -> Term;

/// `source` is without its braces.
pub fn evaluate(source: &str, lookup: Lookup) -> Term {
    let mut parser = Parser { rest: source, lookup, depth: 0 };
    let term = parser.conditional().filter(|_| parser.rest.trim().is_empty());
    term.unwrap_or_else(|| {
        Unknown(messages::unreadable_expression(&excerpt(source.as_bytes())).into())
    })
}

/// Operators from the loosest to the tightest. Of two that start alike, the longer comes first.
const OPERATORS: &[&[&str]] = &[
    &["||", "or"],
    &["&&", "and"],
    &["==", "!=", "<>", "=~", "!~"],
    &["<=", ">=", "<", ">"],
    &["+", "-"],
    &["*", "/"],
];

/// Its methods each read one rule of the grammar, and return `None` on a syntax error.
struct Parser<'a> {
    rest: &'a str,
    lookup: Lookup<'a>,
    depth: u32,
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<'a> Parser<'a> {
    /// Takes a token if it comes next, and is not merely the start of a longer one.
    fn take(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(token) else { return false };
        let is_start_of_name = token.ends_with(is_in_name) && rest.starts_with(is_in_name);
        let is_start_of_unequal = token == "<" && rest.starts_with('>');
        if is_start_of_name || is_start_of_unequal {
            return false;
        }
        self.rest = rest;
        true
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.take(token).then_some(())
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    /// Follows a rule one level deeper, within the limit that guards the stack.
    fn nested(&mut self, parse: fn(&mut Self) -> Option<Term>) -> Option<Term> {
        self.depth += 1;
        let term = if self.depth > DEEPEST { None } else { parse(self) };
        self.depth -= 1;
        term
    }

    /// A whole expression, which may be `condition ? yes : no`.
    fn conditional(&mut self) -> Option<Term> {
        let condition = self.binary(0)?;
        if !self.take("?") {
            return Some(condition);
        }
        let yes = self.nested(Self::conditional)?;
        self.expect(":")?;
        let no = self.nested(Self::conditional)?;
        Some(match condition.truth() {
            Some(true) => yes,
            Some(false) => no,
            None => unknown(&[&condition]),
        })
    }

    /// A chain of the `OPERATORS` of one level, from left to right.
    fn binary(&mut self, level: usize) -> Option<Term> {
        let Some(operators) = OPERATORS.get(level) else { return self.nested(Self::operand) };
        let mut left = self.binary(level + 1)?;
        while let Some(&operator) = operators.iter().find(|operator| self.take(operator)) {
            let right =
                if operator.ends_with('~') { self.quoted("/")? } else { self.binary(level + 1)? };
            left = apply(operator, &left, &right).unwrap_or_else(|| unknown(&[&left, &right]));
        }
        Some(left)
    }

    /// A text, or a regular expression between slashes. One with an escape is not read.
    fn quoted(&mut self, quote: &str) -> Option<Term> {
        self.expect(quote)?;
        let (text, rest) = self.rest.split_once(quote).filter(|(text, _)| !text.contains('\\'))?;
        self.rest = rest;
        Some(Text(text.to_owned()))
    }

    /// A literal, a variable, a call, a negation, or an expression in parentheses.
    fn operand(&mut self) -> Option<Term> {
        self.rest = self.rest.trim_start();
        if self.take("(") {
            let inner = self.conditional()?;
            return self.expect(")").map(|()| inner);
        } else if self.take("-") {
            let term = self.nested(Self::operand)?;
            return Some(apply("-", &Number(0.0), &term).unwrap_or_else(|| unknown(&[&term])));
        } else if self.take("!") || self.take("not") {
            let term = self.nested(Self::operand)?;
            return Some(term.truth().map_or_else(|| unknown(&[&term]), |truth| Bool(!truth)));
        } else if self.rest.starts_with('"') {
            return self.quoted("\"");
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return number(self.take_while(|c| c.is_ascii_digit() || c == '.')).map(Number);
        }
        match self.take_while(is_in_name) {
            "" => None,
            name @ ("true" | "false") => Some(Bool(name == "true")),
            name if self.take("(") => self.call(name),
            name if self.take("[") => {
                let index = self.conditional()?;
                self.expect("]")?;
                Some(if let Number(at) = index {
                    (self.lookup)(name, at as usize)
                } else {
                    unknown(&[&index])
                })
            }
            name => Some((self.lookup)(name, 0)),
        }
    }

    /// A function's arguments, after the opening parenthesis.
    fn call(&mut self, function: &str) -> Option<Term> {
        let mut arguments = vec![self.conditional()?];
        while self.take(",") {
            arguments.push(self.conditional()?);
        }
        self.expect(")")?;
        Some(match (function, &arguments[..]) {
            ("min", &[Number(a), Number(b)]) => Number(a.min(b)),
            ("max", &[Number(a), Number(b)]) => Number(a.max(b)),
            ("int", &[Number(a)]) => Number(a.trunc()),
            ("round", &[Number(a)]) => Number(a.round()),
            ("is_nil", [Text(text)]) => Bool(text == "nil"),
            ("is_nil", [Number(_) | Placeholder(..)]) => Bool(false),
            _ => unknown(&arguments.iter().collect::<Vec<_>>()),
        })
    }
}

/// `None` if the operator cannot be worked out for these terms.
fn apply(operator: &str, left: &Term, right: &Term) -> Option<Term> {
    Some(match (operator, left, right) {
        ("||" | "or" | "&&" | "and", ..) => {
            // One side may decide although the other is unknown.
            let decisive = matches!(operator, "||" | "or");
            let truths = [left.truth(), right.truth()];
            Bool(if truths.contains(&Some(decisive)) {
                decisive
            } else {
                truths[0].and(truths[1])?
            })
        }
        ("=~" | "!~", Text(text), Text(pattern)) => {
            Bool(matches(text, pattern)? == (operator == "=~"))
        }
        ("==" | "!=" | "<>", Text(a), Text(b)) => Bool((a == b) == (operator == "==")),
        ("==" | "!=" | "<>", Bool(_), _) | ("==" | "!=" | "<>", _, Bool(_)) => {
            Bool((left.truth()? == right.truth()?) == (operator == "=="))
        }
        (_, &Number(a), &Number(b)) => match operator {
            "==" | "!=" | "<>" => Bool((a == b) == (operator == "==")),
            "<" => Bool(a < b),
            ">" => Bool(a > b),
            "<=" => Bool(a <= b),
            ">=" => Bool(a >= b),
            "+" => Number(a + b),
            "-" => Number(a - b),
            "*" => Number(a * b),
            // They divide whole numbers without a remainder, and a profile does not say which of
            // its keys are whole.
            "/" if b != 0.0 && (a.fract() != 0.0 || b.fract() != 0.0 || a % b == 0.0) => {
                Number(a / b)
            }
            _ => return None,
        },
        _ => return None,
    })
}

/// Profiles use regular expressions to look for keywords, as in `.*(DETAIL|QUALITY).*`. No other
/// kind is read.
fn matches(text: &str, pattern: &str) -> Option<bool> {
    let within = pattern.strip_prefix(".*").and_then(|rest| rest.strip_suffix(".*"));
    let words = within.unwrap_or(pattern);
    let choices = words.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let words = choices.map_or(vec![words], |choices| choices.split('|').collect());
    let is_plain = |word: &&str| word.chars().all(|c| is_in_name(c) || " -@.".contains(c));
    let is_found = |word: &&str| if within.is_some() { text.contains(word) } else { text == *word };
    words.iter().all(is_plain).then(|| words.iter().any(is_found))
}
