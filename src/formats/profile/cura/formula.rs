//! Works out the value of one of Cura's settings. Formulas are Python expressions over other
//! settings: this reads their arithmetic, comparisons, conditions and usual functions. Anything
//! else gives no value, and the setting is then left to us.

use super::stack::Stack;
use crate::formats::mesh::model_file::Pair;
use crate::formats::profile::config::number;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Of brackets and of settings that refer to settings, together.
const DEEPEST: usize = 32;
/// Bytes of formulas that one project may have worked out. It is enough for thousands of meshes.
const MOST_WORK: usize = 50_000_000;

/// How settings follow from one another, for a project that lacks the printer's definition.
const USUAL: &[(&str, &str)] = &[
    ("line_width", "=machine_nozzle_size"),
    ("wall_line_count", "=max(round(wall_thickness / line_width), 1) if wall_thickness else 0"),
    ("top_thickness", "=top_bottom_thickness"),
    ("bottom_thickness", "=top_bottom_thickness"),
    ("top_layers", "=math.ceil(top_thickness / layer_height - 0.0001)"),
    ("bottom_layers", "=math.ceil(bottom_thickness / layer_height - 0.0001)"),
    ("speed_infill", "=speed_print"),
    ("speed_wall", "=speed_print / 2"),
    ("speed_topbottom", "=speed_print / 2"),
    ("speed_wall_0", "=speed_wall"),
    ("speed_wall_x", "=speed_wall * 2"),
    ("material_print_temperature", "=default_material_print_temperature"),
    ("material_print_temperature_layer_0", "=material_print_temperature"),
    ("material_bed_temperature", "=default_material_bed_temperature"),
    ("material_bed_temperature_layer_0", "=material_bed_temperature"),
    ("machine_nozzle_size", "0.4"),
];

/// Binary operators, those that bind least first. A longer one comes before its own start.
const LEVELS: [&[&str]; 5] =
    [&["or"], &["and"], &["==", "!=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/"]];
/// The level in `LEVELS` of what `not` applies to.
const COMPARISON: usize = 2;

/// True and false are 1 and 0, as in Python.
#[derive(Clone, PartialEq)]
pub enum Term {
    Number(f64),
    Text(String),
}

impl Term {
    fn of_literal(text: &str) -> Self {
        match text {
            _ if text.eq_ignore_ascii_case("true") => Self::Number(1.0),
            _ if text.eq_ignore_ascii_case("false") => Self::Number(0.0),
            _ => number(text).map_or_else(|| Self::Text(text.to_owned()), Self::Number),
        }
    }

    fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    fn is_true(&self) -> bool {
        !matches!(self, Self::Number(0.0))
    }

    pub fn into_text(self) -> String {
        match self {
            Self::Number(number) => ((number * 1e6).round() / 1e6 + 0.0).to_string(),
            Self::Text(text) => text,
        }
    }
}

/// A stack, with the settings of one mesh over it.
pub struct Scope<'a> {
    pub stack: &'a Stack,
    own: &'a [Pair],
    /// For each of `own`, whether it has been asked for.
    is_read: RefCell<Vec<bool>>,
    /// What has been worked out. A setting that is under way has no value, which ends any circle.
    known: RefCell<FxHashMap<String, Option<Term>>>,
}

impl<'a> Scope<'a> {
    pub fn new(stack: &'a Stack, own: &'a [Pair]) -> Self {
        Self {
            stack,
            own,
            is_read: RefCell::new(vec![false; own.len()]),
            known: RefCell::default(),
        }
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.term(key, 0).map(Term::into_text)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.term(key, 0)?.number()
    }

    /// The mesh's settings that nothing has asked for.
    pub fn unread(&self) -> Vec<Pair> {
        let is_read = self.is_read.borrow();
        let pairs = self.own.iter().zip(is_read.iter());
        pairs.filter(|(_, is_read)| !**is_read).map(|(pair, _)| pair.clone()).collect()
    }

    fn term(&self, key: &str, depth: usize) -> Option<Term> {
        if let Some(known) = self.known.borrow().get(key) {
            let length = if let Some(Term::Text(text)) = known { text.len() } else { 0 };
            return self.spend(length).and_then(|()| known.clone());
        }
        self.known.borrow_mut().insert(key.to_owned(), None);
        let value = self.worked_out(key, depth);
        self.known.borrow_mut().insert(key.to_owned(), value.clone());
        value
    }

    /// `None` once the project has had its share of work.
    fn spend(&self, bytes: usize) -> Option<()> {
        self.stack.work.update(|work| work.saturating_add(bytes));
        (self.stack.work.get() <= MOST_WORK).then_some(())
    }

    fn worked_out(&self, key: &str, depth: usize) -> Option<Term> {
        self.spend(self.own.len())?;
        let mut text = self.stack.values.get(key).map(String::as_str);
        for (index, (_, value)) in self.own.iter().enumerate().filter(|(_, (own, _))| own == key) {
            self.is_read.borrow_mut()[index] = true;
            text = Some(value);
        }
        let text = text.or_else(|| Some(USUAL.iter().find(|(own, _)| *own == key)?.1))?;
        self.spend(text.len())?;
        let Some(formula) = text.strip_prefix('=') else { return Some(Term::of_literal(text)) };
        let mut parser = Parser { rest: formula, scope: self, depth };
        let value = parser.expression().ok()?;
        value.filter(|_| parser.rest.trim().is_empty())
    }
}

/// A formula that is beyond us.
struct Unreadable;

/// A part of a formula may lack a value, and the whole still have one if that part is not chosen.
type Parsed = Result<Option<Term>, Unreadable>;

struct Parser<'a> {
    rest: &'a str,
    scope: &'a Scope<'a>,
    depth: usize,
}

fn is_of_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.')
}

impl Parser<'_> {
    /// Steps over a sign or a whole word, if it comes next.
    fn takes(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let Some(after) = self.rest.strip_prefix(token) else { return false };
        let is_cut = token.starts_with(is_of_name) && after.starts_with(is_of_name);
        if !is_cut {
            self.rest = after;
        }
        !is_cut
    }

    fn expect(&mut self, token: &str) -> Result<(), Unreadable> {
        if self.takes(token) { Ok(()) } else { Err(Unreadable) }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        if self.depth == DEEPEST {
            return Err(Unreadable);
        }
        self.depth += 1;
        let value = parse(self);
        self.depth -= 1;
        value
    }

    fn expression(&mut self) -> Parsed {
        self.nested(|parser| {
            let value = parser.binary(0)?;
            if !parser.takes("if") {
                return Ok(value);
            }
            let condition = parser.binary(0)?;
            parser.expect("else")?;
            let otherwise = parser.expression()?;
            Ok(condition.and_then(|condition| if condition.is_true() { value } else { otherwise }))
        })
    }

    fn binary(&mut self, level: usize) -> Parsed {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.takes(operator)) {
            let right = self.binary(level + 1)?;
            left = left.and_then(|left| apply(operator, left, right));
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed {
        if self.takes("not") {
            let value = self.nested(|parser| parser.binary(COMPARISON))?;
            return Ok(value.map(|value| Term::Number((!value.is_true()).into())));
        }
        if self.takes("-") {
            let value = self.nested(Self::operand)?;
            return Ok(value.and_then(|value| Some(Term::Number(-value.number()?))));
        }
        if self.takes("(") {
            let value = self.expression()?;
            return self.expect(")").map(|()| value);
        }
        if let Some(quote) = ["'", "\""].into_iter().find(|quote| self.takes(quote)) {
            let (text, rest) = self.rest.split_once(quote).ok_or(Unreadable)?;
            self.rest = rest;
            return Ok(Some(Term::Text(text.replace("\\n", "\n"))));
        }
        let length = self.rest.find(|character| !is_of_name(character));
        let (name, rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        self.rest = rest;
        if name.is_empty() {
            return Err(Unreadable);
        }
        if self.takes("(") {
            return self.call(name);
        }
        Ok(match Term::of_literal(name) {
            Term::Text(key) => self.scope.term(&key, self.depth),
            literal => Some(literal),
        })
    }

    /// The opening bracket has been read.
    fn call(&mut self, function: &str) -> Parsed {
        let mut arguments = Vec::new();
        while !self.takes(")") {
            arguments.push(self.expression()?);
            self.takes(",");
        }
        // With one extruder, a setting has the same value for each and for all of them.
        if ["resolveOrValue", "extruderValue", "extruderValues"].contains(&function) {
            let Some(Some(Term::Text(key))) = arguments.last() else { return Ok(None) };
            return Ok(self.scope.term(key, self.depth));
        }
        let numbers: Option<Vec<f64>> = arguments.into_iter().map(|term| term?.number()).collect();
        Ok(numbers.and_then(|numbers| evaluate(function, &numbers)).map(Term::Number))
    }
}

fn apply(operator: &str, left: Term, right: Option<Term>) -> Option<Term> {
    let result = match operator {
        "or" => return if left.is_true() { Some(left) } else { right },
        "and" => return if left.is_true() { right } else { Some(left) },
        "==" => (left == right?).into(),
        "!=" => (left != right?).into(),
        _ => {
            let left = left.number()?;
            let right = right?.number()?;
            match operator {
                "<=" => (left <= right).into(),
                ">=" => (left >= right).into(),
                "<" => (left < right).into(),
                ">" => (left > right).into(),
                "+" => left + right,
                "-" => left - right,
                "*" => left * right,
                _ => left / right,
            }
        }
    };
    f64::is_finite(result).then_some(Term::Number(result))
}

fn evaluate(function: &str, arguments: &[f64]) -> Option<f64> {
    match (function, arguments) {
        ("min", _) => arguments.iter().copied().reduce(f64::min),
        ("max" | "any", _) => arguments.iter().copied().reduce(f64::max),
        ("round", [value]) => Some(value.round_ties_even()),
        ("round", [value, digits]) => {
            let scale = 10f64.powf(digits.clamp(0.0, 9.0));
            Some((value * scale).round_ties_even() / scale)
        }
        ("int", [value]) => Some(value.trunc()),
        ("math.ceil", [value]) => Some(value.ceil()),
        ("math.floor", [value]) => Some(value.floor()),
        ("math.atan", [value]) => Some(value.atan()),
        ("math.degrees", [value]) => Some(value.to_degrees()),
        _ => None,
    }
}
