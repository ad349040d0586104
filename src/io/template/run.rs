//! Runs a template: its tree and a scope go in, and text comes out.
//!
//! Only the branches that are taken are worked out, so a variable that Beadwork lacks does no harm
//! in another. Nor does it in a comment, where the tag is written as it was typed.

use super::cursor::Cursor;
use super::messages;
use super::parse::definitions;
use super::pattern::Pattern;
use super::tree::{Expression, Fault, Script, Statement, Template};
use super::value::{Outcome, Value};
use crate::io::limits::{CODE_BYTES, CODE_STEPS};
use crate::io::text::excerpt;
use crate::message::{Result, one_line, whole_engine};
use std::collections::BTreeMap;

/// So many bytes of text count as one step when they are made or compared.
const BYTES_PER_STEP: usize = 4;

/// Gives the names in a template their values.
pub trait Scope {
    /// The text for one of Beadwork's own placeholders, in the setting with this key.
    fn placeholder(&self, name: &str, key: &str) -> Result<String>;

    /// The value of a name in an expression.
    fn variable(&self, _name: &str) -> Option<Value> {
        None
    }
}

/// What lasts from one run to the next, over all the templates of a print.
pub struct Memory {
    globals: BTreeMap<String, Value>,
    /// Those of the last run, with the scope's variables that it has assigned to.
    locals: BTreeMap<String, Value>,
    steps_left: usize,
    seed: u64,
}

impl Memory {
    /// The same `seed` gives the same numbers from `random`.
    pub fn new(seed: u64) -> Self {
        Self { globals: BTreeMap::new(), locals: BTreeMap::new(), steps_left: CODE_STEPS, seed }
    }

    /// What the last run has assigned to a variable that is not global.
    pub fn assigned(&self, name: &str) -> Option<&Value> {
        self.locals.get(name)
    }
}

impl Template<'_> {
    pub fn run(&self, scope: &dyn Scope, memory: &mut Memory) -> Result<String> {
        memory.locals.clear();
        let mut run = Run { template: self, scope, memory, output: String::new() };
        run.statements(&self.statements)?;
        Ok(run.output)
    }
}

/// Reads lines of `name = value, value`, which are the setting with this key.
pub fn read_variables(source: &str, key: &str) -> Result<BTreeMap<String, Value>> {
    struct Empty;
    impl Scope for Empty {
        fn placeholder(&self, name: &str, _key: &str) -> Result<String> {
            Ok(name.to_owned())
        }
    }
    let mut cursor = Cursor::new(source);
    let statements = definitions(&mut cursor).map_err(|fault| fault.in_setting(key, source))?;
    let mut memory = Memory::new(0);
    Template { key, source, statements, names: cursor.names }.run(&Empty, &mut memory)?;
    Ok(memory.globals)
}

/// One run under way.
struct Run<'a> {
    template: &'a Template<'a>,
    scope: &'a dyn Scope,
    memory: &'a mut Memory,
    output: String,
}

impl Run<'_> {
    fn statements(&mut self, statements: &[Statement]) -> Result<()> {
        let key = self.template.key;
        for statement in statements {
            let before = self.output.len();
            match statement {
                Statement::Text(text) => self.output.push_str(text),
                Statement::Placeholder(name) => {
                    self.output.push_str(&self.scope.placeholder(name, key)?)
                }
                Statement::Script(at, script) => whole_engine!(self.script(*at, script))?,
            }
            // Plain text is as long as it was typed. Only tags can make the code grow.
            if self.output.len() > CODE_BYTES && !matches!(statement, Statement::Text(_)) {
                return Err(messages::code_too_long(key, CODE_BYTES >> 10));
            }
            if self.spend(1 + self.output.len() - before).is_err() {
                return Err(messages::too_much_code(key));
            }
        }
        Ok(())
    }

    /// Runs the statement that starts at the byte `at`.
    fn script(&mut self, at: usize, script: &Script) -> Result<()> {
        let Template { key, source, .. } = *self.template;
        let failure = |at, cause| Fault { at, cause }.in_setting(key, source);
        let outcome = match script {
            Script::Write { value, is_bracketed, source } => {
                self.write(value, *is_bracketed, source)
            }
            Script::Declare { name, is_global, value } => self.declare(name, *is_global, value),
            Script::Assign { name, index, value } => self.assign(name, index.as_ref(), value),
            Script::If(branches) => {
                for branch in branches {
                    if self.holds(&branch.condition).map_err(|cause| failure(branch.at, cause))? {
                        return self.statements(&branch.statements);
                    }
                }
                Ok(())
            }
        };
        outcome.map_err(|cause| failure(at, cause))
    }

    fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.memory.steps_left = self.memory.steps_left.saturating_sub(steps);
        if self.memory.steps_left == 0 { Err(messages::too_much_work().into()) } else { Ok(()) }
    }

    fn write(&mut self, expression: &Expression, is_bracketed: bool, source: &str) -> Outcome<()> {
        let written = self.evaluate(expression).and_then(|value| match *value.item(0) {
            Value::Bool(truth) if is_bracketed => Value::Whole(truth.into()).written(),
            _ => value.written(),
        });
        // The second line of a profile's notes must not become a command.
        let is_from_scope =
            matches!(expression, Expression::Variable { name, .. } if self.own(name).is_none());
        match written {
            Ok(text) if is_from_scope => self.output.push_str(&one_line(&text)),
            Ok(text) => self.output.push_str(&text),
            Err(cause) => {
                let line = self.output.rsplit(['\n', '\r']).next().unwrap_or("");
                if !line.contains(';') {
                    return Err(cause);
                }
                self.spend(line.len())?;
                self.output.push_str(one_line(source).trim());
            }
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, is_global: bool, value: &Expression) -> Outcome<()> {
        let value = self.evaluate(value)?;
        let variables = if is_global { &mut self.memory.globals } else { &mut self.memory.locals };
        variables.insert(name.to_owned(), value);
        self.spend(name.len())
    }

    /// Assigning to one of the scope's variables, such as `e_retracted`, makes a local copy.
    fn assign(
        &mut self,
        name: &str,
        index: Option<&Expression>,
        value: &Expression,
    ) -> Outcome<()> {
        let old = self.variable(name)?;
        let mut value = self.evaluate(value)?;
        if let Some(index) = index {
            let index = self.index(index)?;
            let mut items = old.items().to_vec();
            self.spend(items.len())?;
            let item =
                items.get_mut(index).ok_or_else(|| messages::bad_index(&index.to_string()))?;
            *item = value.item(0).clone();
            value = Value::List(items.into());
        }
        let Memory { globals, locals, .. } = &mut *self.memory;
        let is_global = globals.contains_key(name) && !locals.contains_key(name);
        let variables = if is_global { globals } else { locals };
        variables.insert(name.to_owned(), value);
        Ok(())
    }

    /// A variable that the code itself has made.
    fn own(&self, name: &str) -> Option<&Value> {
        self.memory.locals.get(name).or(self.memory.globals.get(name))
    }

    fn variable(&mut self, name: &str) -> Outcome<Value> {
        self.spend(name.len())?;
        // The oldest way to write `temperature[0]` is `temperature_0`.
        let by_suffix = || {
            let (list, index) = name.rsplit_once('_')?;
            let index = index.parse().ok()?;
            Some(self.scope.variable(list)?.item(index).clone())
        };
        let value =
            self.own(name).cloned().or_else(|| self.scope.variable(name)).or_else(by_suffix);
        value.ok_or_else(|| messages::unknown_variable(&excerpt(name.as_bytes())).into())
    }

    fn index(&mut self, index: &Expression) -> Outcome<usize> {
        let index = self.evaluate(index)?.number()?;
        if index < 0.0 {
            Err(messages::bad_index(&index.to_string()).into())
        } else {
            Ok(index as usize)
        }
    }

    fn holds(&mut self, condition: &Expression) -> Outcome<bool> {
        self.evaluate(condition)?.truth()
    }

    /// Whether any of the conditions is `wanted`. Those after it are not worked out.
    fn any_is(&mut self, wanted: bool, conditions: &[Expression]) -> Outcome<bool> {
        for condition in conditions {
            if self.holds(condition)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn evaluate(&mut self, expression: &Expression) -> Outcome<Value> {
        let value = match expression {
            Expression::Literal(value) => value.clone(),
            Expression::Variable { name, index: None } => self.variable(name)?,
            Expression::Variable { name, index: Some(index) } => {
                // Bambu's code takes -1 for "no filament", and then reads the first one's value.
                let index = self.evaluate(index)?.number()?.max(0.0);
                self.variable(name)?.item(index as usize).clone()
            }
            // A list holds no lists, so values do not nest.
            Expression::List(items) => Value::List(
                self.evaluate_all(items)?.iter().map(|item| item.item(0).clone()).collect(),
            ),
            Expression::Not(condition) => Value::Bool(!self.holds(condition)?),
            Expression::All(conditions) => Value::Bool(!self.any_is(false, conditions)?),
            Expression::Any(conditions) => Value::Bool(self.any_is(true, conditions)?),
            Expression::Choice(parts) => {
                let [condition, yes, no] = &**parts;
                let chosen = if self.holds(condition)? { yes } else { no };
                self.evaluate(chosen)?
            }
            Expression::Chain { first, rest } => {
                let mut left = self.evaluate(first)?;
                for (operator, right) in rest {
                    left = operator.apply(&left, &self.evaluate(right)?)?;
                    self.pay_for(&left)?;
                }
                left
            }
            Expression::Matches { text, patterns, texts } => {
                Value::Bool(self.matches(text, patterns, texts)?)
            }
            Expression::Replace { text, pattern, with } => {
                let text = self.evaluate(text)?.written()?;
                let with = self.evaluate(with)?.written()?;
                let replaced = pattern.replace(&text, &with, &mut self.memory.steps_left);
                Value::text(&replaced.ok_or_else(|| Box::new(messages::too_much_work()))?)
            }
            Expression::Call { function, arguments } => {
                let value = function.call(&self.evaluate_all(arguments)?, &mut self.memory.seed)?;
                self.spend(value.items().len())?;
                value
            }
        };
        self.pay_for(&value)?;
        Ok(value)
    }

    /// A long text costs more steps than a number. That bounds the memory of all texts too.
    fn pay_for(&mut self, value: &Value) -> Outcome<()> {
        match value.item(0) {
            Value::Text(text) if text.len() > CODE_BYTES => {
                Err(messages::too_long(CODE_BYTES >> 10).into())
            }
            Value::Text(text) => self.spend(1 + text.len() / BYTES_PER_STEP),
            _ => self.spend(1),
        }
    }

    fn evaluate_all(&mut self, expressions: &[Expression]) -> Outcome<Vec<Value>> {
        expressions.iter().map(|expression| self.evaluate(expression)).collect()
    }

    fn matches(
        &mut self,
        text: &Expression,
        patterns: &[Pattern],
        texts: &[Expression],
    ) -> Outcome<bool> {
        let text = self.evaluate(text)?.written()?;
        for other in texts {
            if self.evaluate(other)?.written()? == text {
                return Ok(true);
            }
        }
        for pattern in patterns {
            match pattern.matches(&text, &mut self.memory.steps_left) {
                Some(true) => return Ok(true),
                Some(false) => {}
                None => self.spend(usize::MAX)?,
            }
        }
        Ok(false)
    }
}
