//! A template that has been read: its statements, and the expressions in them.
//! It borrows its text from the source, and keeps the place of each statement for errors.

use super::functions::Function;
use super::messages;
use super::pattern::Pattern;
use super::value::{Operator, Value};
use crate::message::{Failure, Message};
use std::collections::BTreeSet;

/// A template, ready to be run any number of times.
pub struct Template<'a> {
    /// The setting that holds it, which its errors name.
    pub(super) key: &'a str,
    pub(super) source: &'a str,
    pub(super) statements: Vec<Statement<'a>>,
    pub(super) names: BTreeSet<&'a str>,
}

/// Why a template cannot be run, and the byte of its source where that shows.
pub(super) struct Fault {
    pub at: usize,
    pub cause: Box<Message>,
}

pub(super) enum Statement<'a> {
    /// Copied as it is.
    Text(&'a str),
    /// One of Beadwork's own, by its name.
    Placeholder(&'a str),
    /// What only the whole engine runs, and the byte where it starts.
    Script(usize, Box<Script<'a>>),
}

pub(super) enum Script<'a> {
    /// `{value}`, or `[value]` if it `is_bracketed`. `source` is how it was typed.
    Write { value: Expression<'a>, is_bracketed: bool, source: &'a str },
    /// The first branch whose condition holds is run. That of an `else` is the literal `true`.
    If(Vec<Branch<'a>>),
    /// `local name = value`, or `global name = value`.
    Declare { name: &'a str, is_global: bool, value: Expression<'a> },
    /// `name = value`, or `name[index] = value`.
    Assign { name: &'a str, index: Option<Expression<'a>>, value: Expression<'a> },
}

pub(super) struct Branch<'a> {
    /// The byte where its keyword stands.
    pub at: usize,
    pub condition: Expression<'a>,
    pub statements: Vec<Statement<'a>>,
}

/// Operators in a row are kept as a list, so that a long sum does not make a deep tree.
pub(super) enum Expression<'a> {
    Literal(Value),
    Variable {
        name: &'a str,
        index: Option<Box<Self>>,
    },
    /// `(a, b)`: a list, or a point of a table.
    List(Vec<Self>),
    Not(Box<Self>),
    /// Worked out from left to right.
    Chain {
        first: Box<Self>,
        rest: Vec<(Operator, Self)>,
    },
    /// `a and b`
    All(Vec<Self>),
    /// `a or b`
    Any(Vec<Self>),
    /// `condition ? yes : no`
    Choice(Box<[Self; 3]>),
    /// Whether a text is like one of some others: `text =~ /pattern/`, and `one_of`.
    Matches {
        text: Box<Self>,
        patterns: Vec<Pattern>,
        texts: Vec<Self>,
    },
    /// `regex_replace(text, /pattern/, with)`
    Replace {
        text: Box<Self>,
        pattern: Pattern,
        with: Box<Self>,
    },
    Call {
        function: Function,
        arguments: Vec<Self>,
    },
}

impl Fault {
    /// The error for the setting `key`, which holds `source`.
    pub fn in_setting(self, key: &str, source: &str) -> Failure {
        let line = source[..self.at].matches('\n').count() + 1;
        messages::cannot_run(key, line as u32, *self.cause)
    }
}

impl<'a> Template<'a> {
    /// The variables that it reads, in any of its branches.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.names.iter().copied()
    }

    /// The text of all its branches, with 1 for every value. It shows which commands the code may
    /// come to, before any value is known.
    pub fn outline(&self) -> String {
        let mut text = String::new();
        add_outline(&self.statements, &mut text);
        text
    }
}

fn add_outline(statements: &[Statement], text: &mut String) {
    for statement in statements {
        match statement {
            Statement::Text(plain) => text.push_str(plain),
            Statement::Placeholder(_) => text.push('1'),
            Statement::Script(_, script) => match &**script {
                Script::Write { .. } => text.push('1'),
                Script::If(branches) => {
                    for branch in branches {
                        add_outline(&branch.statements, text);
                    }
                }
                Script::Declare { .. } | Script::Assign { .. } => {}
            },
        }
    }
}
