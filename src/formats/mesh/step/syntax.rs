//! The text of a STEP file (ISO 10303-21): statements in, their values out.
//!
//! ```text
//! #12 = CIRCLE('', #11, 2.5);                      one record
//! #13 = (LENGTH_UNIT() SI_UNIT(.MILLI., .METRE.));   a complex entity: a record for each type
//! ```

/// Lists nest three deep in the points of a surface.
const DEEPEST_LIST: usize = 16;

pub enum Value<'a> {
    Number(f64),
    Reference(u64),
    /// As written, with its escapes.
    Text(&'a [u8]),
    /// Such as `.T.`, without the dots.
    Word(&'a str),
    List(Vec<Value<'a>>),
    /// `$` or `*`.
    Unset,
}

pub struct Record<'a> {
    pub kind: &'a str,
    pub values: Vec<Value<'a>>,
}

/// The text that is still to be read. It has no line breaks, since those may fall anywhere.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    /// Takes the next statement without its semicolon, or none if the text ends before that.
    pub fn statement(&mut self) -> Option<&'a [u8]> {
        self.skip_space();
        let start = self.0;
        loop {
            self.0 = &self.0[memchr::memchr3(b';', b'\'', b'/', self.0)?..];
            match self.0 {
                [b';', rest @ ..] => {
                    self.0 = rest;
                    return Some(&start[..start.len() - rest.len() - 1]);
                }
                [b'\'', ..] => drop(self.text()?),
                [b'/', b'*', ..] => self.skip_space(),
                _ => self.0 = &self.0[1..],
            }
        }
    }

    /// Takes the `#12 =` that starts an entity.
    pub fn label(&mut self) -> Option<u64> {
        let Value::Reference(id) = self.value(DEEPEST_LIST)? else { return None };
        self.takes(b'=').then_some(id)
    }

    /// Takes the records of an entity, which must be all that is left.
    pub fn records(&mut self) -> Option<Vec<Record<'a>>> {
        let is_complex = self.takes(b'(');
        let mut records = vec![self.record()?];
        while is_complex && !self.takes(b')') {
            records.push(self.record()?);
        }
        self.skip_space();
        self.0.is_empty().then_some(records)
    }

    /// Takes a type's name, which is empty at the start of a complex entity.
    pub fn keyword(&mut self) -> &'a str {
        self.skip_space();
        let word = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_!".contains(&byte));
        str::from_utf8(word).unwrap_or_default()
    }

    fn record(&mut self) -> Option<Record<'a>> {
        Some(Record { kind: self.keyword(), values: self.list(0)? })
    }

    fn list(&mut self, depth: usize) -> Option<Vec<Value<'a>>> {
        if depth > DEEPEST_LIST || !self.takes(b'(') {
            return None;
        }
        let mut values = Vec::new();
        while !self.takes(b')') {
            if !values.is_empty() && !self.takes(b',') {
                return None;
            }
            values.push(self.value(depth)?);
        }
        Some(values)
    }

    fn value(&mut self, depth: usize) -> Option<Value<'a>> {
        if self.takes(b'#') {
            let digits = self.take_while(|byte| byte.is_ascii_digit());
            return Some(Value::Reference(str::from_utf8(digits).ok()?.parse().ok()?));
        }
        if self.takes(b'$') || self.takes(b'*') {
            return Some(Value::Unset);
        }
        match self.0 {
            [b'(', ..] => self.list(depth + 1).map(Value::List),
            [b'\'', ..] => self.text().map(Value::Text),
            [b'.', letter, ..] if letter.is_ascii_alphabetic() => {
                self.takes(b'.');
                let word = self.keyword();
                self.takes(b'.').then_some(Value::Word(word))
            }
            // A value with its type, as in `LENGTH_MEASURE(25.4)`.
            [letter, ..] if letter.is_ascii_alphabetic() => {
                self.keyword();
                self.list(depth + 1)?.pop()
            }
            _ => {
                let (number, length) = fast_float2::parse_partial(self.0).ok()?;
                self.0 = &self.0[length..];
                Some(Value::Number(number))
            }
        }
    }

    /// A quote in a text should be doubled. Not all programs do so, and so only one that ends a
    /// value ends the text.
    fn text(&mut self) -> Option<&'a [u8]> {
        let start = &self.0[1..];
        let mut rest = start;
        loop {
            rest = &rest[memchr::memchr(b'\'', rest)? + 1..];
            if let [b'\'', after @ ..] = rest {
                rest = after;
            } else if let [b',' | b')', ..] | [b'/', b'*', ..] = rest.trim_ascii_start() {
                self.0 = rest;
                return Some(&start[..start.len() - rest.len() - 1]);
            }
        }
    }

    /// Takes this mark if it comes next.
    fn takes(&mut self, mark: u8) -> bool {
        self.skip_space();
        let is_next = self.0.first() == Some(&mark);
        self.0 = &self.0[usize::from(is_next)..];
        is_next
    }

    fn take_while(&mut self, test: impl Fn(u8) -> bool) -> &'a [u8] {
        let (taken, rest) = self.0.split_at(self.0.iter().take_while(|&&byte| test(byte)).count());
        self.0 = rest;
        taken
    }

    /// Skips comments too.
    fn skip_space(&mut self) {
        self.0 = self.0.trim_ascii_start();
        while let Some(comment) = self.0.strip_prefix(b"/*") {
            let end = memchr::memmem::find(comment, b"*/").map_or(comment.len(), |at| at + 2);
            self.0 = comment[end..].trim_ascii_start();
        }
    }
}

/// A text without its escapes: `\X\E4` is a letter of Latin-1, `\S\d` one 128 above `d`, and
/// `\X2\00E4\X0\` a run of UTF-16.
pub fn unescaped(written: &str) -> String {
    let hex = |digits: &[u8]| u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let mut text = String::new();
    let mut rest = written;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        rest = if let Some(run) = after.strip_prefix("X2\\") {
            let (digits, after) = run.split_once("\\X0\\").unwrap_or((run, ""));
            let units: Vec<u16> = digits.as_bytes().chunks(4).filter_map(hex).collect();
            text.push_str(&String::from_utf16_lossy(&units));
            after
        } else if let [b'X', b'\\', high, low, ..] = *after.as_bytes()
            && let Some(code) = hex(&[high, low])
        {
            text.push(char::from(code as u8));
            &after[4..]
        } else if let [b'S', b'\\', letter @ 0..128, ..] = *after.as_bytes() {
            text.push(char::from(letter + 128));
            &after[3..]
        } else {
            text.push('\\');
            after.strip_prefix('\\').unwrap_or(after)
        };
    }
    (text + rest).replace("''", "'")
}
