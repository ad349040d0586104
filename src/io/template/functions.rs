//! The functions that an expression can call: values go in, and a value comes out.
//! A result is a whole number where the other slicers make it one, since division depends on that.

use super::messages;
use super::value::{Outcome, Value};

/// The most items that `repeat` makes. Lists have one for each extruder.
const LONGEST_LIST: f64 = 1024.0;
/// The most characters or decimals that `digits` writes.
const MOST_DIGITS: f64 = 64.0;

const NAMES: &[&str] = &[
    "min",
    "max",
    "int",
    "round",
    "floor",
    "ceil",
    "digits",
    "zdigits",
    "random",
    "interpolate_table",
    "is_nil",
    "size",
    "empty",
    "repeat",
    "filament_change",
];

/// One of the `NAMES`.
#[derive(Clone, Copy)]
pub(super) struct Function(&'static str);

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|known| **known == name).map(|known| Self(known))
    }

    /// `seed` is the state of `random`.
    pub fn call(self, arguments: &[Value], seed: &mut u64) -> Outcome<Value> {
        let Self(name) = self;
        let are_whole = arguments.iter().all(Value::is_whole);
        match (name, arguments) {
            ("min", [a, b]) => Value::calculated(a.number()?.min(b.number()?), are_whole),
            ("max", [a, b]) => Value::calculated(a.number()?.max(b.number()?), are_whole),
            ("int", [value]) => Value::calculated(value.number()?, true),
            ("round", [value]) => Value::calculated(value.number()?.round(), true),
            ("floor", [value]) => Value::calculated(value.number()?.floor(), true),
            ("ceil", [value]) => Value::calculated(value.number()?.ceil(), true),
            ("digits" | "zdigits", [value, width]) => {
                digits(value, width, &Value::Whole(0), name == "zdigits")
            }
            ("digits" | "zdigits", [value, width, decimals]) => {
                digits(value, width, decimals, name == "zdigits")
            }
            ("random", [low, high]) => random(low.number()?, high.number()?, are_whole, seed),
            ("interpolate_table", [x, table @ ..]) => match interpolate(x.number()?, table) {
                Some(y) => Value::calculated(y, false),
                None => Err(messages::bad_arguments(name).into()),
            },
            ("is_nil", [value]) => Ok(Value::Bool(*value.item(0) == Value::Nil)),
            ("size", [list]) => Ok(Value::Whole(list.items().len() as i64)),
            ("empty", [list]) => Ok(Value::Bool(list.items().is_empty())),
            ("repeat", [count, item]) if (0.0..=LONGEST_LIST).contains(&count.number()?) => {
                Ok(Value::List(vec![item.item(0).clone(); count.number()? as usize].into()))
            }
            // It picks the filament that a list without an index means. There is only the first.
            ("filament_change", [_]) => Ok(Value::text("")),
            _ => Err(messages::bad_arguments(name).into()),
        }
    }
}

/// A number with so many decimals, filled up from the left with spaces or with zeros.
fn digits(value: &Value, width: &Value, decimals: &Value, has_zeros: bool) -> Outcome<Value> {
    let width = width.number()?.clamp(0.0, MOST_DIGITS) as usize;
    let decimals = decimals.number()?.clamp(0.0, MOST_DIGITS) as usize;
    let number = if decimals == 0 { value.number()?.round() } else { value.number()? };
    let text = if has_zeros {
        format!("{number:0width$.decimals$}")
    } else {
        format!("{number:width$.decimals$}")
    };
    Ok(Value::text(&text))
}

/// From `low` to `high`, both included. The generator is Knuth's linear congruential one.
fn random(low: f64, high: f64, is_whole: bool, seed: &mut u64) -> Outcome<Value> {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    let share = f64::from((*seed >> 32) as u32) / 2f64.powi(32);
    let number = if is_whole {
        low + (share * (high - low + 1.0)).floor()
    } else {
        low + share * (high - low)
    };
    Value::calculated(number, is_whole)
}

/// The y at `x` on the line through a table's points, which is level beyond its ends. `None`
/// unless they are pairs of numbers in the order of x.
fn interpolate(x: f64, table: &[Value]) -> Option<f64> {
    let point = |pair: &Value| match pair.items() {
        [x, y] => Some([x.as_number()?, y.as_number()?]),
        _ => None,
    };
    let points: Vec<[f64; 2]> = table.iter().map(point).collect::<Option<_>>()?;
    if !points.is_sorted_by_key(|&[x, _]| x) {
        return None;
    }
    let next = points.partition_point(|&[at, _]| at < x);
    let [x0, y0] = *points.get(next.saturating_sub(1))?;
    Some(match points.get(next) {
        Some(&[x1, y1]) if x1 > x0 => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        _ => y0,
    })
}
