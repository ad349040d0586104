//! Reads a template's statements.
//!
//! Braces only switch between plain text and script. So `{if a}text{endif}` and
//! `{if a then "text" endif}` are one rule of the grammar, and an `if` may span any number of tags.

use super::cursor::{Cursor, Parsed};
use super::messages;
use super::parse_expression::expression;
use super::tree::{Branch, Expression, Fault, Script, Statement, Template};
use super::value::Value;
use crate::io::limits::CODE_BYTES;
use crate::message::Result;
use std::collections::BTreeSet;

/// The words that end the statements of a branch.
const BRANCH_ENDS: [&str; 3] = ["elsif", "else", "endif"];

impl<'a> Template<'a> {
    /// Reads code in which a tag is only the name of a placeholder, and `[` is plain text. `key`
    /// is the setting that holds it.
    pub fn of_placeholders(source: &'a str, key: &'a str) -> Result<Self> {
        let mut statements = Vec::new();
        let mut rest = source;
        while !rest.is_empty() {
            if let Some(text) = take_text(&mut rest, &['{', '}']) {
                statements.push(Statement::Text(text));
                continue;
            }
            let closed = rest[1..].split_once('}').filter(|(name, _)| !name.contains(['\n', '\r']));
            let (name, after) = closed.ok_or_else(|| messages::unclosed_brace(key))?;
            statements.push(Statement::Placeholder(name.trim()));
            rest = after;
        }
        Ok(Self { key, source, statements, names: BTreeSet::new() })
    }

    /// Reads code in the whole language.
    pub fn parse(source: &'a str, key: &'a str) -> Result<Self> {
        if source.len() > CODE_BYTES {
            return Err(messages::code_too_long(key, CODE_BYTES >> 10));
        }
        let mut cursor = Cursor::new(source);
        let statements = whole(&mut cursor).map_err(|fault| fault.in_setting(key, source))?;
        Ok(Self { key, source, statements, names: cursor.names })
    }
}

/// Takes plain text up to one of the `marks`, unless a tag comes first. A doubled brace stands for
/// one, and a lone closing brace for itself.
fn take_text<'a>(rest: &mut &'a str, marks: &[char]) -> Option<&'a str> {
    let length = rest.find(marks).unwrap_or(rest.len());
    let (length, skipped) = match rest.as_bytes() {
        _ if length > 0 => (length, 0),
        [b'{', b'{', ..] | [b'}', b'}', ..] => (1, 1),
        [b'}', ..] => (1, 0),
        _ => return None,
    };
    let text = &rest[..length];
    *rest = &rest[length + skipped..];
    Some(text)
}

fn whole<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Statement<'a>>> {
    let statements = statements(cursor)?;
    match BRANCH_ENDS.into_iter().find(|keyword| cursor.sees(keyword)) {
        Some(keyword) => Err(cursor.fault(messages::without_if(keyword))),
        None => Ok(statements),
    }
}

/// Reads up to the end of the source, or up to one of the `BRANCH_ENDS`.
fn statements<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Statement<'a>>> {
    let mut statements = Vec::new();
    loop {
        if cursor.open_brace.is_none() {
            if cursor.rest.is_empty() {
                return Ok(statements);
            }
            statements.extend(outside_braces(cursor)?);
        } else if cursor.take("}") {
            cursor.open_brace = None;
        } else if BRANCH_ENDS.iter().any(|keyword| cursor.sees(keyword)) {
            return Ok(statements);
        } else if !cursor.take(";") {
            let at = cursor.at();
            statements.push(Statement::Script(at, script(cursor)?.into()));
        }
    }
}

/// Reads some text or a simple tag, or else opens a brace.
fn outside_braces<'a>(cursor: &mut Cursor<'a>) -> Parsed<Option<Statement<'a>>> {
    if let Some(text) = take_text(&mut cursor.rest, &['{', '}', '[']) {
        return Ok(Some(Statement::Text(text)));
    }
    let at = cursor.at();
    if cursor.advance(1) == "[" {
        return bracketed(cursor, at).map(Some);
    }
    let start = cursor.rest;
    if let Some(name) = cursor.name().filter(|name| name.contains('.'))
        && cursor.take("}")
    {
        return Ok(Some(Statement::Placeholder(name)));
    }
    cursor.rest = start;
    cursor.open_brace = Some(at);
    Ok(None)
}

/// The older form of a tag, `[name]` or `[name[index]]`, after its bracket at the byte `at`. Any
/// other bracket is plain text.
fn bracketed<'a>(cursor: &mut Cursor<'a>, at: usize) -> Parsed<Statement<'a>> {
    let start = cursor.rest;
    let name = cursor.name().filter(|_| cursor.sees("]") || cursor.sees("["));
    let Some(mut name) = name else {
        cursor.rest = start;
        return Ok(Statement::Text("["));
    };
    let mut index = None;
    if cursor.take("[") {
        // It may also be written `[name_[index]]`.
        name = name.trim_end_matches('_');
        index = Some(expression(cursor)?.into());
        cursor.expect("]")?;
    }
    cursor.expect("]")?;
    cursor.names.insert(name);
    let source = &cursor.source[at + 1..cursor.at() - 1];
    let value = Expression::Variable { name, index };
    Ok(Statement::Script(at, Script::Write { value, is_bracketed: true, source }.into()))
}

/// One statement between braces.
fn script<'a>(cursor: &mut Cursor<'a>) -> Parsed<Script<'a>> {
    let at = cursor.at();
    if cursor.take("if") {
        return cursor.nested(|cursor| branches(cursor, at)).map(Script::If);
    }
    let is_global = cursor.take("global");
    let script = if is_global || cursor.take("local") {
        let name = cursor.name().ok_or_else(|| cursor.surprise(messages::not_a_name))?;
        cursor.expect("=")?;
        Script::Declare { name, is_global, value: expression(cursor)? }
    } else {
        match expression(cursor)? {
            Expression::Variable { name, index } if cursor.take("=") => Script::Assign {
                name,
                index: index.map(|index| *index),
                value: expression(cursor)?,
            },
            value => Script::Write {
                value,
                is_bracketed: false,
                source: &cursor.source[at..cursor.at()],
            },
        }
    };
    if !cursor.sees(";") && !BRANCH_ENDS.iter().any(|keyword| cursor.sees(keyword)) {
        close_brace(cursor)?;
    }
    Ok(script)
}

fn close_brace(cursor: &mut Cursor) -> Parsed<()> {
    cursor.expect("}")?;
    cursor.open_brace = None;
    Ok(())
}

/// All that follows the `if` at the byte `start`, up to its `endif`.
fn branches<'a>(cursor: &mut Cursor<'a>, start: usize) -> Parsed<Vec<Branch<'a>>> {
    let mut branches = Vec::new();
    let mut at = start;
    loop {
        let condition = expression(cursor)?;
        if !cursor.take("then") {
            close_brace(cursor)?;
        }
        branches.push(Branch { at, condition, statements: statements(cursor)? });
        at = cursor.at();
        if !cursor.take("elsif") {
            break;
        }
    }
    if cursor.take("else") {
        let condition = Expression::Literal(Value::Bool(true));
        branches.push(Branch { at, condition, statements: statements(cursor)? });
    }
    if cursor.rest.is_empty() {
        return Err(Fault { at: start, cause: messages::unclosed_if().into() });
    }
    cursor.expect("endif")?;
    Ok(branches)
}

/// Reads lines of `name = value, value`.
pub(super) fn definitions<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Statement<'a>>> {
    let mut statements = Vec::new();
    cursor.skip_space();
    while !cursor.rest.is_empty() {
        let at = cursor.at();
        let name = cursor.name().ok_or_else(|| cursor.surprise(messages::not_a_name))?;
        cursor.expect("=")?;
        let mut items = vec![expression(cursor)?];
        while cursor.take(",") {
            items.push(expression(cursor)?);
        }
        let value = if items.len() == 1 { items.remove(0) } else { Expression::List(items) };
        statements
            .push(Statement::Script(at, Script::Declare { name, is_global: true, value }.into()));
        cursor.skip_space();
    }
    Ok(statements)
}
