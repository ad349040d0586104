//! The account of what a project asks for and does not get. Notes go in as the file is read, and a
//! few messages come out, each of which lists its notes by name.

use super::messages;
use crate::message::{Message, Result};
use rustc_hash::FxHashSet;

/// So many notes are spelt out in one message. The rest are counted.
const LISTED: usize = 20;

#[derive(Default)]
pub struct Losses {
    pub not_honoured: Notes,
    /// Values that were replaced by the nearest of ours.
    pub changed: Notes,
    /// The names of the objects that are not printed.
    pub not_printed: Notes,
    /// Whole sentences.
    pub others: Vec<Message>,
}

/// Phrases without repeats, in the order in which they came.
#[derive(Default)]
pub struct Notes {
    first: Vec<Message>,
    seen: FxHashSet<String>,
}

impl Notes {
    /// `owner` is the name of the object or volume that asks, and empty for the whole project.
    pub fn add(&mut self, what: Message, owner: &str) {
        let note = if owner.is_empty() { what } else { messages::of_owner(what, owner) };
        if self.seen.insert(note.to_string()) && self.first.len() < LISTED {
            self.first.push(note);
        }
    }

    fn listed_in(mut self, sentence: fn(Vec<Message>) -> Message) -> Option<Message> {
        if self.seen.len() > LISTED {
            self.first.push(messages::and_more(self.seen.len() - LISTED));
        }
        (!self.first.is_empty()).then(|| sentence(self.first))
    }
}

impl Losses {
    /// For an entry of the file that the models can do without: its failure becomes a warning.
    pub fn or_default<T: Default>(&mut self, read: Result<T>) -> T {
        read.unwrap_or_else(|failure| {
            self.others.push(messages::unreadable_part(*failure.message));
            T::default()
        })
    }

    /// Each lacks the file's name.
    pub fn into_messages(self) -> Vec<Message> {
        let mut list = self.others;
        list.extend(self.not_honoured.listed_in(messages::not_honoured));
        list.extend(self.changed.listed_in(messages::changed_values));
        list.extend(self.not_printed.listed_in(messages::not_printed));
        list
    }
}
