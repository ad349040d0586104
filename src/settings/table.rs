//! What the macros of `declare` expand to: a table of fields for each group, and one reader and one
//! schema writer for all the tables. Derived code for each setting would be a fifth of the wasm
//! file.

use schemars::{Schema, SchemaGenerator};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

/// One setting of a group, as it was declared.
pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub range: Option<Range>,
    pub when: Option<When>,
    pub when_by_process: &'static [ProcessValues],
    pub choices_by_process: &'static [ProcessChoices],
    /// The schema of its type.
    pub schema: fn(&mut SchemaGenerator) -> Schema,
}

/// The values that a number may have, both ends included.
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub unit: &'static str,
}

/// The setting is read only while the one at `key` has one of the `values`, a list in JSON.
pub struct When {
    pub key: &'static str,
    pub values: &'static str,
}

/// What stands for the values of `When` on machines of one process.
pub struct ProcessValues {
    pub process: &'static str,
    pub values: &'static str,
}

/// The choices that machines of one process have, and what they are called there.
pub struct ProcessChoices {
    pub process: &'static str,
    pub spellings: &'static [&'static str],
    pub labels: &'static [&'static str],
}

impl Field {
    /// The name in camel case.
    fn key(&self) -> impl Iterator<Item = char> {
        let is_initial = |at: usize| self.name[..at].ends_with('_');
        let letters = self.name.char_indices().filter(|&(_, letter)| letter != '_');
        letters.map(
            move |(at, letter)| if is_initial(at) { letter.to_ascii_uppercase() } else { letter },
        )
    }

    /// The schema of its type, with all that the declaration adds.
    fn full_schema(&self, default: Value, generator: &mut SchemaGenerator) -> Schema {
        let mut schema = (self.schema)(generator);
        put(&mut schema, "title", self.label.into());
        describe(&mut schema, self.help);
        put(&mut schema, "default", default);
        if let Some(Range { min, max, unit }) = self.range {
            put(&mut schema, "minimum", number(min));
            put(&mut schema, "maximum", number(max));
            put(&mut schema, "unit", unit.into());
        }
        if let Some(When { key, values }) = self.when {
            let when = [("key", key.into()), ("values", literals(values))];
            put(&mut schema, "when", Value::from_iter(when));
        }
        for &ProcessValues { process, values } in self.when_by_process {
            put_for_process(&mut schema, "whenByProcess", process, literals(values));
        }
        for &ProcessChoices { process, spellings, labels } in self.choices_by_process {
            let choices = Value::from_iter([("enum", spellings), ("labels", labels)]);
            put_for_process(&mut schema, "choicesByProcess", process, choices);
        }
        schema
    }
}

/// A setting's value, of any type.
pub trait Slot {
    fn set(&mut self, value: Value) -> serde_json::Result<()>;
}

impl<T: DeserializeOwned> Slot for T {
    fn set(&mut self, value: Value) -> serde_json::Result<()> {
        *self = serde_json::from_value(value)?;
        Ok(())
    }
}

/// Sets the slots whose keys are given. There is one for each of the fields.
#[inline(never)]
pub fn read_group<'a, D: Deserializer<'a>>(
    given: D,
    fields: &[Field],
    slots: &mut [&mut dyn Slot],
) -> Result<(), D::Error> {
    for (key, value) in Map::deserialize(given)? {
        let index = fields.iter().position(|field| field.key().eq(key.chars()));
        let index = index.ok_or_else(|| D::Error::custom(format_args!("unknown field `{key}`")))?;
        slots[index].set(value).map_err(D::Error::custom)?;
    }
    Ok(())
}

/// The index of the spelling that is given.
#[inline(never)]
pub fn read_choice<'a, D: Deserializer<'a>>(
    given: D,
    spellings: &'static [&'static str],
) -> Result<usize, D::Error> {
    let given = String::deserialize(given)?;
    spellings
        .iter()
        .position(|&spelling| spelling == given)
        .ok_or_else(|| D::Error::unknown_variant(&given, spellings))
}

/// The settings in a data file, without what the file says of itself.
#[inline(never)]
pub fn without_about(mut file: Value) -> Value {
    if let Some(keys) = file.as_object_mut() {
        keys.shift_remove("about");
    }
    file
}

/// `defaults` is the group's default value as JSON.
#[inline(never)]
pub fn group_schema(
    about: &str,
    fields: &[Field],
    mut defaults: Value,
    generator: &mut SchemaGenerator,
) -> Schema {
    let mut properties = Map::new();
    for field in fields {
        let key: String = field.key().collect();
        let schema = field.full_schema(defaults[&key].take(), generator);
        properties.insert(key, schema.to_value());
    }
    let mut schema = of_type("object", about);
    put(&mut schema, "additionalProperties", false.into());
    put(&mut schema, "properties", properties.into());
    schema
}

/// There is one label for each spelling.
#[inline(never)]
pub fn choice_schema(about: &str, spellings: &[&str], labels: &[&str]) -> Schema {
    let mut schema = of_type("string", about);
    put(&mut schema, "enum", spellings.into());
    put(&mut schema, "labels", labels.into());
    schema
}

fn of_type(name: &str, about: &str) -> Schema {
    let mut schema = Schema::default();
    put(&mut schema, "type", name.into());
    describe(&mut schema, about);
    schema
}

fn put(schema: &mut Schema, key: &str, value: Value) {
    schema.insert(key.to_owned(), value);
}

fn put_for_process(schema: &mut Schema, key: &str, process: &str, value: Value) {
    schema.ensure_object().entry(key).or_insert(Value::Null)[process] = value;
}

fn literals(list: &str) -> Value {
    serde_json::from_str(list).expect("a list of literals is JSON")
}

/// Each line of a doc comment starts with a space, which the description does without.
fn describe(schema: &mut Schema, comment: &str) {
    if !comment.is_empty() {
        put(schema, "description", comment.trim().replace("\n ", "\n").into());
    }
}

/// A whole number is written without a decimal point.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { (value as i64).into() } else { value.into() }
}
