//! Reads an expression by recursive descent, with a function for each level of precedence.
//!
//! From the loosest to the tightest: `? :`, `or`, `and`, equality and `=~`, order, sums, products,
//! and then signs, `not` and single values.

use super::cursor::{Cursor, Parsed};
use super::functions::Function;
use super::messages;
use super::pattern::Pattern;
use super::tree::{Expression, Fault};
use super::value::{Operator, Value};
use crate::io::text::excerpt;

type Rule<'a> = fn(&mut Cursor<'a>) -> Parsed<Expression<'a>>;

// Of two marks that start alike, the longer comes first.
const EQUALITIES: &[(&str, Operator)] =
    &[("==", Operator::Equal), ("!=", Operator::Unequal), ("<>", Operator::Unequal)];
const ORDERS: &[(&str, Operator)] = &[
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("<", Operator::Less),
    (">", Operator::Greater),
];
const SUMS: &[(&str, Operator)] = &[("+", Operator::Add), ("-", Operator::Subtract)];
const PRODUCTS: &[(&str, Operator)] =
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)];

/// Words that cannot be the name of a variable.
const KEYWORDS: &[&str] = &["if", "then", "elsif", "else", "endif", "and", "or", "local", "global"];

pub(super) fn expression<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    cursor.nested(|cursor| {
        let condition = either(cursor)?;
        if !cursor.take("?") {
            return Ok(condition);
        }
        let yes = expression(cursor)?;
        cursor.expect(":")?;
        Ok(Expression::Choice([condition, yes, expression(cursor)?].into()))
    })
}

fn either<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    let mut terms = joined(cursor, ["or", "||"], both)?;
    Ok(if terms.len() == 1 { terms.remove(0) } else { Expression::Any(terms) })
}

fn both<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    let mut terms = joined(cursor, ["and", "&&"], |cursor| chain(cursor, EQUALITIES, matching))?;
    Ok(if terms.len() == 1 { terms.remove(0) } else { Expression::All(terms) })
}

/// One or more terms, with either spelling of a word between them.
fn joined<'a>(
    cursor: &mut Cursor<'a>,
    spellings: [&str; 2],
    term: Rule<'a>,
) -> Parsed<Vec<Expression<'a>>> {
    let mut terms = vec![term(cursor)?];
    while spellings.iter().any(|word| cursor.take(word)) {
        terms.push(term(cursor)?);
    }
    Ok(terms)
}

fn matching<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    let text = chain(cursor, ORDERS, sum)?;
    let is_negated = cursor.take("!~");
    if !is_negated && !cursor.take("=~") {
        return Ok(text);
    }
    let patterns = vec![pattern(cursor, "/", Pattern::whole)?];
    let matches = Expression::Matches { text: text.into(), patterns, texts: Vec::new() };
    Ok(if is_negated { Expression::Not(matches.into()) } else { matches })
}

fn sum<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    chain(cursor, SUMS, |cursor| chain(cursor, PRODUCTS, signed))
}

/// One or more terms, with `operators` between them.
fn chain<'a>(
    cursor: &mut Cursor<'a>,
    operators: &[(&str, Operator)],
    term: Rule<'a>,
) -> Parsed<Expression<'a>> {
    let first = term(cursor)?;
    let mut rest = Vec::new();
    while !(operators == ORDERS && cursor.sees("<>"))
        && let Some(&(_, operator)) = operators.iter().find(|(mark, _)| cursor.take(mark))
    {
        rest.push((operator, term(cursor)?));
    }
    Ok(if rest.is_empty() { first } else { Expression::Chain { first: first.into(), rest } })
}

fn signed<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    if cursor.take("!") || cursor.take("not") {
        return Ok(Expression::Not(cursor.nested(signed)?.into()));
    }
    if cursor.take("+") {
        return cursor.nested(signed);
    }
    if cursor.take("-") {
        let rest = vec![(Operator::Subtract, cursor.nested(signed)?)];
        return Ok(Expression::Chain { first: Expression::Literal(Value::Whole(0)).into(), rest });
    }
    single(cursor)
}

/// A literal, a variable, a call, or what stands in parentheses.
fn single<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    if cursor.take("(") {
        let mut items = arguments(cursor)?;
        return Ok(if items.len() == 1 { items.remove(0) } else { Expression::List(items) });
    }
    if cursor.sees("\"") {
        return Ok(Expression::Literal(Value::text(&unescaped(quoted(cursor, "\"")?))));
    }
    if cursor.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return number(cursor).map(Expression::Literal);
    }
    let is_keyword = KEYWORDS.iter().any(|keyword| cursor.sees(keyword));
    let name = if is_keyword { None } else { cursor.name() };
    match name.ok_or_else(|| cursor.surprise(messages::not_a_value))? {
        "true" => Ok(Expression::Literal(Value::Bool(true))),
        "false" => Ok(Expression::Literal(Value::Bool(false))),
        "nil" => Ok(Expression::Literal(Value::Nil)),
        "one_of" => one_of(cursor),
        "regex_replace" => regex_replace(cursor),
        name if cursor.take("(") => {
            let unknown = || cursor.fault(messages::unknown_function(&excerpt(name.as_bytes())));
            let function = Function::named(name).ok_or_else(unknown)?;
            Ok(Expression::Call { function, arguments: arguments(cursor)? })
        }
        name => {
            cursor.names.insert(name);
            let mut index = None;
            if cursor.take("[") {
                index = Some(expression(cursor)?.into());
                cursor.expect("]")?;
            }
            Ok(Expression::Variable { name, index })
        }
    }
}

/// What follows an opening parenthesis, with the closing one.
fn arguments<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Expression<'a>>> {
    let mut items = vec![expression(cursor)?];
    while cursor.take(",") {
        items.push(expression(cursor)?);
    }
    cursor.expect(")")?;
    Ok(items)
}

/// The arguments of `one_of`: a text, and then texts, `/patterns/` and `~"patterns"`.
fn one_of<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    cursor.expect("(")?;
    let text = expression(cursor)?.into();
    let mut patterns = Vec::new();
    let mut texts = Vec::new();
    while cursor.take(",") {
        if cursor.sees("/") {
            patterns.push(pattern(cursor, "/", Pattern::whole)?);
        } else if cursor.take("~") {
            patterns.push(pattern(cursor, "\"", Pattern::whole)?);
        } else {
            texts.push(expression(cursor)?);
        }
    }
    cursor.expect(")")?;
    Ok(Expression::Matches { text, patterns, texts })
}

/// The arguments of `regex_replace`: a text, a `/pattern/`, and what takes the place of each match.
fn regex_replace<'a>(cursor: &mut Cursor<'a>) -> Parsed<Expression<'a>> {
    cursor.expect("(")?;
    let text = expression(cursor)?.into();
    cursor.expect(",")?;
    let pattern = pattern(cursor, "/", Pattern::anywhere)?;
    cursor.expect(",")?;
    let with = expression(cursor)?.into();
    cursor.expect(")")?;
    Ok(Expression::Replace { text, pattern, with })
}

/// A number is whole unless it has a point or an exponent.
fn number(cursor: &mut Cursor) -> Parsed<Value> {
    let end_of =
        |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    let mut length = end_of(cursor.rest);
    if let Some(exponent) = cursor.rest[length..].strip_prefix(['e', 'E']) {
        let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if end_of(digits) > 0 {
            length = cursor.rest.len() - digits.len() + end_of(digits);
        }
    }
    let Ok(number) = cursor.rest[..length].parse() else {
        return Err(cursor.surprise(messages::not_a_value));
    };
    let is_whole = !cursor.advance(length).contains(['.', 'e', 'E']);
    Value::calculated(number, is_whole).map_err(|cause| cursor.fault(*cause))
}

fn pattern(cursor: &mut Cursor, quote: &str, read: fn(&str) -> Option<Pattern>) -> Parsed<Pattern> {
    let source = quoted(cursor, quote)?;
    read(source).ok_or_else(|| cursor.fault(messages::bad_pattern(&excerpt(source.as_bytes()))))
}

/// What stands between two quotes, with its backslashes still in it.
fn quoted<'a>(cursor: &mut Cursor<'a>, quote: &str) -> Parsed<&'a str> {
    cursor.expect(quote)?;
    let mut is_escaped = false;
    for (length, character) in cursor.rest.char_indices() {
        if !is_escaped && quote.starts_with(character) {
            return Ok(&cursor.advance(length + 1)[..length]);
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    Err(Fault { at: cursor.at(), cause: messages::never_closed(quote).into() })
}

fn unescaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let escaped = if character == '\\' { characters.next() } else { None };
        plain.push(match escaped {
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            other => other.unwrap_or(character),
        });
    }
    plain
}
