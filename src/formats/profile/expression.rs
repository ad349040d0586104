//! The expressions between braces in PrusaSlicer's and Orca's custom G-code, worked out as far as a profile allows.

use super::config::number;

/// Deeper nesting than this is in no real profile.
const DEEPEST: u32 = 40;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Text(String),
    Truth(bool),
    /// Known only when slicing: their name for it, and our placeholder.
    Live(String, &'static str),
    /// Why there is no value. It does no harm in a branch that is not taken.
    Unknown(String),
}

use Term::*;

impl Term {
    /// Why this term is of no use where another kind is needed.
    pub fn fault(&self) -> String {
        match self {
            Live(name, _) => format!("calculates with {name}, which is known only when slicing"),
            Unknown(reason) => reason.clone(),
            _ => "has an expression that Beadwork cannot work out".to_owned(),
        }
    }

    pub fn truth(&self) -> Option<bool> {
        match *self {
            Truth(truth) => Some(truth),
            // A profile stores its switches as 0 and 1.
            Number(number) => Some(number != 0.0),
            _ => None,
        }
    }
}

fn unknown(terms: &[&Term]) -> Term {
    Unknown(terms.iter().find(|term| matches!(term, Live(..) | Unknown(_))).unwrap_or(&terms[0]).fault())
}

/// The value of a name at an index.
pub type Lookup<'a> = &'a dyn Fn(&str, usize) -> Term;

pub fn evaluate(source: &str, lookup: Lookup) -> Term {
    let mut parser = Parser { rest: source, lookup, depth: 0 };
    let term = parser.conditional().filter(|_| parser.rest.trim().is_empty());
    term.unwrap_or_else(|| {
        Unknown(format!("has {{{}}}, which Beadwork cannot read", crate::io::text::excerpt(source.as_bytes())))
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

struct Parser<'a> {
    rest: &'a str,
    lookup: Lookup<'a>,
    depth: u32,
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

impl<'a> Parser<'a> {
    fn take(&mut self, token: &str) -> bool {
        let ends = |rest: &&str| !(token.ends_with(is_in_name) && rest.starts_with(is_in_name));
        let is_part = |rest: &&str| token == "<" && rest.starts_with('>');
        let rest = self.rest.trim_start().strip_prefix(token).filter(|rest| ends(rest) && !is_part(rest));
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.take(token).then_some(())
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Option<Term>) -> Option<Term> {
        self.depth += 1;
        let term = if self.depth > DEEPEST { None } else { parse(self) };
        self.depth -= 1;
        term
    }

    fn conditional(&mut self) -> Option<Term> {
        let condition = self.binary(0)?;
        if !self.take("?") {
            return Some(condition);
        }
        let yes = self.nested(Self::conditional)?;
        self.expect(":")?;
        let no = self.nested(Self::conditional)?;
        Some(condition.truth().map_or_else(|| unknown(&[&condition]), |truth| if truth { yes } else { no }))
    }

    fn binary(&mut self, level: usize) -> Option<Term> {
        let Some(operators) = OPERATORS.get(level) else { return self.nested(Self::operand) };
        let mut left = self.binary(level + 1)?;
        while let Some(&operator) = operators.iter().find(|operator| self.take(operator)) {
            let right = if operator.ends_with('~') { self.quoted("/")? } else { self.binary(level + 1)? };
            left = apply(operator, &left, &right).unwrap_or_else(|| unknown(&[&left, &right]));
        }
        Some(left)
    }

    fn quoted(&mut self, quote: &str) -> Option<Term> {
        self.expect(quote)?;
        let (text, rest) = self.rest.split_once(quote).filter(|(text, _)| !text.contains('\\'))?;
        self.rest = rest;
        Some(Text(text.to_owned()))
    }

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
            return Some(term.truth().map_or_else(|| unknown(&[&term]), |truth| Truth(!truth)));
        } else if self.rest.starts_with('"') {
            return self.quoted("\"");
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return number(self.take_while(|c| c.is_ascii_digit() || c == '.')).map(Number);
        }
        match self.take_while(is_in_name) {
            "" => None,
            name @ ("true" | "false") => Some(Truth(name == "true")),
            name if self.take("(") => self.call(name),
            name if self.take("[") => {
                let index = self.conditional()?;
                self.expect("]")?;
                Some(if let Number(at) = index { (self.lookup)(name, at as usize) } else { unknown(&[&index]) })
            }
            name => Some((self.lookup)(name, 0)),
        }
    }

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
            ("is_nil", [Text(text)]) => Truth(text == "nil"),
            ("is_nil", [Number(_) | Live(..)]) => Truth(false),
            _ => unknown(&arguments.iter().collect::<Vec<_>>()),
        })
    }
}

fn apply(operator: &str, left: &Term, right: &Term) -> Option<Term> {
    Some(match (operator, left, right) {
        ("||" | "or" | "&&" | "and", ..) => {
            let decisive = matches!(operator, "||" | "or");
            let truths = [left.truth(), right.truth()];
            Truth(if truths.contains(&Some(decisive)) { decisive } else { truths[0].and(truths[1])? })
        }
        ("=~" | "!~", Text(text), Text(pattern)) => Truth(matches(text, pattern)? == (operator == "=~")),
        ("==" | "!=" | "<>", Text(a), Text(b)) => Truth((a == b) == (operator == "==")),
        ("==" | "!=" | "<>", Truth(_), _) | ("==" | "!=" | "<>", _, Truth(_)) => {
            Truth((left.truth()? == right.truth()?) == (operator == "=="))
        }
        (_, &Number(a), &Number(b)) => match operator {
            "==" | "!=" | "<>" => Truth((a == b) == (operator == "==")),
            "<" => Truth(a < b),
            ">" => Truth(a > b),
            "<=" => Truth(a <= b),
            ">=" => Truth(a >= b),
            "+" => Number(a + b),
            "-" => Number(a - b),
            "*" => Number(a * b),
            // They divide whole numbers without a remainder, and a profile does not say which of its keys are whole.
            "/" if b != 0.0 && (a.fract() != 0.0 || b.fract() != 0.0 || a % b == 0.0) => Number(a / b),
            _ => return None,
        },
        _ => return None,
    })
}

/// Profiles use regular expressions to look for keywords, as in `.*(DETAIL|QUALITY).*`. No other kind is read.
fn matches(text: &str, pattern: &str) -> Option<bool> {
    let within = pattern.strip_prefix(".*").and_then(|rest| rest.strip_suffix(".*"));
    let words = within.unwrap_or(pattern);
    let choices = words.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let words = choices.map_or(vec![words], |choices| choices.split('|').collect());
    let is_plain = |word: &&str| word.chars().all(|c| is_in_name(c) || " -@.".contains(c));
    let is_found = |word: &&str| if within.is_some() { text.contains(word) } else { text == *word };
    words.iter().all(is_plain).then(|| words.iter().any(is_found))
}
