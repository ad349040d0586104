//! The values that expressions work with, and the operators on them.
//!
//! Whole numbers and decimals are kept apart, because `7 / 2` is 3 and `7.0 / 2` is 3.5. Otherwise
//! the types are looser than in the other slicers: a profile does not say which of its keys are
//! switches or lists, so 1 is also true, and a lone value is also a list.

use super::messages;
use crate::io::text::excerpt;
use crate::message::Message;
use std::cmp::Ordering;
use std::rc::Rc;

/// A value, or a phrase that says why there is none.
pub(super) type Outcome<T> = Result<T, Box<Message>>;

/// Two decimals that differ by less than this are equal.
const TOLERANCE: f64 = 1e-8;
/// No G-code has a larger number. Up to here a decimal holds every whole number exactly.
const LARGEST: f64 = 1e15;

/// The value of a variable or an expression.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A key that a profile leaves unset.
    Nil,
    Bool(bool),
    Whole(i64),
    Decimal(f64),
    Text(Rc<str>),
    List(Rc<[Value]>),
}

/// What stands between two values. `and`, `or` and `=~` are not here: they take more than values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

use Value::{Bool, Decimal, List, Nil, Text, Whole};

impl Value {
    pub fn text(text: &str) -> Self {
        Text(text.into())
    }

    /// A list of decimals, such as the X and Y of a point.
    pub fn decimals(numbers: &[f64]) -> Self {
        List(numbers.iter().map(|&number| Decimal(number)).collect())
    }

    /// A list's items, or a lone value as the only one.
    pub fn items(&self) -> &[Value] {
        match self {
            List(items) => items,
            lone => std::slice::from_ref(lone),
        }
    }

    /// An index past the end gives the first item: a list may have one value for all extruders.
    pub fn item(&self, index: usize) -> &Value {
        let items = self.items();
        items.get(index).or(items.first()).unwrap_or(&Nil)
    }

    /// The first item as a number, if it is one. True and false are 1 and 0.
    pub fn as_number(&self) -> Option<f64> {
        match *self.item(0) {
            Bool(truth) => Some(f64::from(u8::from(truth))),
            Whole(whole) => Some(whole as f64),
            Decimal(decimal) => Some(decimal),
            _ => None,
        }
    }

    pub(super) fn number(&self) -> Outcome<f64> {
        match self.as_number() {
            Some(number) => Ok(number),
            None => Err(messages::not_a_number(&excerpt(self.written()?.as_bytes())).into()),
        }
    }

    pub(super) fn truth(&self) -> Outcome<bool> {
        match self.as_number() {
            Some(number) => Ok(number != 0.0),
            None => Err(messages::not_a_condition(&excerpt(self.written()?.as_bytes())).into()),
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        matches!(self.item(0), Whole(_) | Bool(_))
    }

    /// The result of a calculation. A whole one loses its fraction.
    pub(super) fn calculated(number: f64, is_whole: bool) -> Outcome<Self> {
        if number.is_nan() || number.abs() > LARGEST {
            return Err(messages::number_too_large().into());
        }
        Ok(if is_whole { Whole(number as i64) } else { Decimal(number) })
    }

    /// The first item, as it goes into the code.
    pub(super) fn written(&self) -> Outcome<Rc<str>> {
        Ok(match self.item(0) {
            Nil | List(_) => return Err(messages::not_set().into()),
            Bool(truth) => truth.to_string().into(),
            Whole(whole) => whole.to_string().into(),
            Decimal(decimal) => six_digits(*decimal).into(),
            Text(text) => text.clone(),
        })
    }

    /// As `read_variables` reads it back.
    pub fn literal(&self) -> String {
        match self {
            Nil => "nil".to_owned(),
            Bool(truth) => truth.to_string(),
            Whole(whole) => whole.to_string(),
            Decimal(decimal) if decimal.fract() == 0.0 => format!("{decimal}.0"),
            Decimal(decimal) => decimal.to_string(),
            Text(text) => {
                let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
                format!("\"{}\"", escaped.replace('\n', "\\n").replace('\r', "\\r"))
            }
            List(items) => items.iter().map(Self::literal).collect::<Vec<_>>().join(", "),
        }
    }
}

/// Six significant digits, as the other slicers write, but never with an exponent, which G-code
/// would take for a move of the extruder.
fn six_digits(number: f64) -> String {
    let decimals = (5.0 - number.abs().log10().floor()).clamp(0.0, 9.0) as usize;
    let fixed = format!("{number:.decimals$}");
    let short =
        if decimals > 0 { fixed.trim_end_matches('0').trim_end_matches('.') } else { &fixed };
    if short == "-0" { "0".to_owned() } else { short.to_owned() }
}

impl Operator {
    pub fn apply(self, left: &Value, right: &Value) -> Outcome<Value> {
        let has_text = matches!(left.item(0), Text(_)) || matches!(right.item(0), Text(_));
        let order =
            || if has_text { order_of_texts(left, right) } else { order_of_numbers(left, right) };
        Ok(match self {
            Self::Equal => Bool(order()?.is_eq()),
            Self::Unequal => Bool(order()?.is_ne()),
            Self::Less => Bool(order()?.is_lt()),
            Self::Greater => Bool(order()?.is_gt()),
            Self::AtMost => Bool(order()?.is_le()),
            Self::AtLeast => Bool(order()?.is_ge()),
            Self::Add if has_text => Text([left.written()?, right.written()?].concat().into()),
            _ => {
                let result = self.calculate(left.number()?, right.number()?)?;
                Value::calculated(result, left.is_whole() && right.is_whole())?
            }
        })
    }

    fn calculate(self, left: f64, right: f64) -> Outcome<f64> {
        Ok(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            _ if right == 0.0 => return Err(messages::division_by_zero().into()),
            Self::Divide => left / right,
            _ => left % right,
        })
    }
}

fn order_of_numbers(left: &Value, right: &Value) -> Outcome<Ordering> {
    let difference = left.number()? - right.number()?;
    Ok(if difference.abs() < TOLERANCE { Ordering::Equal } else { difference.total_cmp(&0.0) })
}

/// Makers compare a switch with "true", and the profile has that switch as 1.
fn order_of_texts(left: &Value, right: &Value) -> Outcome<Ordering> {
    let beside = |value: &Value, other: &Value| match (value.as_number(), other.item(0)) {
        (Some(number), Text(word)) if ["true", "false"].contains(&&**word) => {
            Bool(number != 0.0).written()
        }
        _ => value.written(),
    };
    Ok(beside(left, right)?.cmp(&beside(right, left)?))
}
