//! The entities of a STEP file: its text in, any entity by its number out.
//!
//! Only the place of each is kept, and it is parsed when it is asked for. Most of a file is colours
//! and other data that nothing here reads.

use super::effort::Effort;
use super::messages;
use super::syntax::{Cursor, Record, Value, unescaped};
use crate::io::limits::NESTING;
use crate::io::text;
use crate::message::{Failure, Message, Result};
use crate::work::progress::Progress;
use rustc_hash::FxHashMap;

/// No number is larger, so that products of a few stay finite.
const LARGEST: f64 = 1e15;

pub struct File<'a> {
    statements: FxHashMap<u64, &'a [u8]>,
    /// In the order of the file.
    ids: Vec<u64>,
    pub effort: Effort,
}

impl<'a> File<'a> {
    /// The text must have no line breaks.
    pub fn index(text: &'a [u8], progress: Progress) -> Result<Self> {
        let effort = Effort::for_file(text.len());
        let mut file = Self { statements: FxHashMap::default(), ids: Vec::new(), effort };
        let mut rest = Cursor(text);
        let mut is_in_data = false;
        let mut is_whole = false;
        while let Some(statement) = rest.statement() {
            progress.check_stop_seldom(file.ids.len() as u32)?;
            let mut cursor = Cursor(statement);
            match cursor.keyword() {
                "DATA" => is_in_data = true,
                "ENDSEC" => is_whole = std::mem::take(&mut is_in_data),
                "END" => break,
                _ if !is_in_data || statement.is_empty() => {}
                _ => {
                    let id = cursor.label().ok_or_else(|| bad_statement(statement))?;
                    if file.statements.insert(id, cursor.0).is_some() {
                        return Err(messages::repeated_entity(id));
                    }
                    file.ids.push(id);
                }
            }
        }
        if is_in_data || !is_whole {
            return Err(messages::cut_off());
        }
        Ok(file)
    }

    pub fn entity(&'a self, id: u64) -> Result<Entity<'a>> {
        let statement = *self.statements.get(&id).ok_or_else(|| messages::missing_entity(id))?;
        self.effort.spend(statement.len().saturating_mul(10))?;
        let records = Cursor(statement).records().ok_or_else(|| bad_statement(statement))?;
        Ok(Entity { file: self, id, records, depth: 0 })
    }

    /// Every entity of one of these types.
    pub fn all(&'a self, kinds: &[&str]) -> Result<Vec<Entity<'a>>> {
        let mut found = Vec::new();
        for &id in &self.ids {
            let statement = self.statements[&id];
            let keyword = Cursor(statement).keyword();
            let may_be = |kind: &&str| match keyword {
                "" => memchr::memmem::find(statement, kind.as_bytes()).is_some(),
                _ => keyword == *kind,
            };
            if kinds.iter().any(may_be) {
                found.push(self.entity(id)?);
            }
        }
        found.retain(|entity| kinds.iter().any(|kind| entity.is(kind)));
        Ok(found)
    }
}

fn bad_statement(statement: &[u8]) -> Failure {
    messages::bad_statement(&text::excerpt(statement))
}

pub struct Entity<'a> {
    pub file: &'a File<'a>,
    pub id: u64,
    records: Vec<Record<'a>>,
    /// How many references were followed to reach it.
    depth: usize,
}

impl<'a> Entity<'a> {
    /// Its type, or the first of them.
    pub fn kind(&self) -> &'a str {
        self.records[0].kind
    }

    pub fn is(&self, kind: &str) -> bool {
        self.records.iter().any(|record| record.kind == kind)
    }

    /// How many attributes a simple entity has.
    pub fn len(&self) -> usize {
        self.records[0].values.len()
    }

    /// An attribute of a simple entity.
    pub fn at(&self, index: usize) -> Attribute<'_, 'a> {
        self.attribute(self.records[0].values.get(index))
    }

    /// An attribute that the type `kind` declares. A complex entity has it in that type's record,
    /// and a simple one after the `inherited` attributes.
    pub fn of(&self, kind: &str, inherited: usize, index: usize) -> Attribute<'_, 'a> {
        if self.records.len() == 1 {
            return self.at(inherited + index);
        }
        let record = self.records.iter().find(|record| record.kind == kind);
        self.attribute(record.and_then(|record| record.values.get(index)))
    }

    fn attribute<'e>(&'e self, value: Option<&'e Value<'a>>) -> Attribute<'e, 'a> {
        Attribute { owner: self, value: value.unwrap_or(&Value::Unset) }
    }

    pub fn lacks(&self, wanted: Message) -> Failure {
        messages::bad_entity(self.id, &text::excerpt(self.kind().as_bytes()), wanted)
    }

    /// The error for a type that is not read, or that has no business where it is.
    pub fn unknown(&self) -> Failure {
        messages::unknown_entity(self.id, &text::excerpt(self.kind().as_bytes()))
    }
}

/// A value, which knows its entity so that an error can name it.
#[derive(Clone, Copy)]
pub struct Attribute<'e, 'a> {
    owner: &'e Entity<'a>,
    value: &'e Value<'a>,
}

impl<'a> Attribute<'_, 'a> {
    pub fn number(self) -> Result<f64> {
        match *self.value {
            Value::Number(number) if number.abs() < LARGEST => Ok(number),
            _ => Err(self.owner.lacks(messages::a_number())),
        }
    }

    pub fn positive(self) -> Result<f64> {
        let number = self.number()?;
        if number < 1.0 / LARGEST {
            Err(self.owner.lacks(messages::a_number()))
        } else {
            Ok(number)
        }
    }

    /// The entity that it refers to, if it is a reference.
    pub fn id(self) -> Option<u64> {
        if let Value::Reference(id) = *self.value { Some(id) } else { None }
    }

    pub fn entity(self) -> Result<Entity<'a>> {
        let id = self.id().ok_or_else(|| self.owner.lacks(messages::a_reference()))?;
        if self.owner.depth >= NESTING {
            return Err(messages::nested_too_deep(id, NESTING));
        }
        Ok(Entity { depth: self.owner.depth + 1, ..self.owner.file.entity(id)? })
    }

    pub fn list(self) -> Result<Vec<Self>> {
        let Value::List(values) = self.value else {
            return Err(self.owner.lacks(messages::a_list()));
        };
        Ok(values.iter().map(|value| Self { owner: self.owner, value }).collect())
    }

    pub fn numbers(self) -> Result<Vec<f64>> {
        self.list()?.into_iter().map(Self::number).collect()
    }

    pub fn entities(self) -> Result<Vec<Entity<'a>>> {
        self.list()?.into_iter().map(Self::entity).collect()
    }

    /// Empty if it is no word.
    pub fn word(self) -> &'a str {
        if let Value::Word(word) = *self.value { word } else { "" }
    }

    pub fn is_false(self) -> bool {
        self.word() == "F"
    }

    /// A text on one line, if it says anything.
    pub fn name(self) -> Option<String> {
        let Value::Text(written) = *self.value else { return None };
        let name = text::one_line(&unescaped(&text::string(written))).trim().to_owned();
        (!name.is_empty() && name != "NONE").then_some(name)
    }
}
