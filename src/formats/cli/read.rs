//! Reads CLI files: ASCII, and binary with long or short numbers.

use super::*;
use crate::io::bytes::Reader;
use crate::io::limits::check_layers;
use crate::io::skipped::tally;
use crate::io::text;
use crate::message::Message;
use crate::message::{Result, fail};
use std::borrow::Cow;
use std::collections::BTreeMap;

const HEADER_END: &[u8] = b"$$HEADEREND";
/// No machine is this large, in mm.
const FARTHEST: f64 = 50_000.0;

#[derive(Default)]
pub struct Reading {
    /// The top of each layer, in mm, with what is scanned in it.
    pub layers: Vec<(f64, Vec<Record>)>,
    pub labels: BTreeMap<u32, String>,
    /// The commands that say nothing of the geometry, such as a machine's own.
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
    /// Millimetres in a unit of the file.
    unit: Option<f64>,
    stated_layers: Option<f64>,
    is_binary: bool,
    is_aligned: bool,
    has_ended: bool,
}

pub fn is_cli(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(1 << 14)]);
    let is_start = |command: Command| command.name == "HEADERSTART";
    // Only comments may come before it, so G-code that mentions the word is not taken for one.
    let first = start.trim_ascii_start();
    (first.starts_with(b"$$") || first.starts_with(b"//")) && commands(&start).next().is_some_and(is_start)
}

pub fn read(bytes: &[u8]) -> Result<Reading> {
    let bytes = text::decode(bytes);
    let is_end = |word: &[u8]| word.eq_ignore_ascii_case(HEADER_END);
    let Some(body) = bytes.windows(HEADER_END.len()).position(is_end).map(|at| at + HEADER_END.len()) else {
        fail!(TruncatedFile, "is cut off in its header. Export or download it again.");
    };
    let mut reading = Reading::default();
    commands(&bytes[..body]).try_for_each(|command| reading.obey(&command))?;
    if reading.unit.is_none() {
        fail!(MalformedFile, "has no $$UNITS in its header, so its size is unknown. Export it again.");
    }
    if reading.is_binary {
        reading.read_records(Reader::new(&bytes, body))?;
    } else {
        let outcome = commands(&bytes[body..]).try_for_each(|command| reading.obey(&command));
        let ends = |bytes: &[u8]| reading.has_ended || commands(bytes).any(|command| command.name == "GEOMETRYEND");
        if !ends(&bytes[body..]) {
            fail!(TruncatedFile, "is cut off: it has no $$GEOMETRYEND. Export or download it again.");
        }
        outcome?;
    }
    // Some programs count the empty layer that marks the bottom, and some do not.
    if let Some(stated) = reading.stated_layers.filter(|&stated| stated > reading.layers.len() as f64 + 1.0) {
        reading.warnings.push(Message::unnamed(format!(
            "states {stated} layers and has {}. It may be cut off.",
            reading.layers.len()
        )));
    }
    Ok(reading)
}

struct Command<'a> {
    name: String,
    parameters: Cow<'a, [u8]>,
}

/// A command runs up to the next `$$`. A comment runs from `//` to the next `//` or the end of its line.
fn commands(text: &[u8]) -> impl Iterator<Item = Command<'_>> {
    let mut rest = text;
    let mut until_next = move || {
        let mut kept = Cow::Borrowed(&[][..]);
        loop {
            let mut marks = memchr::memchr2_iter(b'$', b'/', rest);
            let mark = marks.find(|&at| rest.get(at + 1) == Some(&rest[at])).unwrap_or(rest.len());
            let (piece, is_comment) = (&rest[..mark], rest.get(mark) == Some(&b'/'));
            if kept.is_empty() {
                kept = Cow::Borrowed(piece);
            } else {
                kept.to_mut().extend(piece);
            }
            rest = rest.get(mark + 2..).unwrap_or_default();
            if !is_comment {
                return (kept, rest.is_empty());
            }
            let end = rest.windows(2).position(|pair| pair == b"//" || matches!(pair[1], b'\n' | b'\r'));
            rest =
                if matches!(rest, [b'\n' | b'\r', ..]) { rest } else { &rest[end.map_or(rest.len(), |at| at + 2)..] };
        }
    };
    let mut is_done = until_next().1;
    std::iter::from_fn(move || {
        let whole;
        (whole, is_done) = (!is_done).then(&mut until_next)?;
        let length = whole.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
        let start = whole.iter().position(|&byte| byte == b'/').map_or(whole.len(), |slash| slash + 1);
        let name = text::excerpt(&whole[..length]).to_ascii_uppercase();
        let parameters = match whole {
            Cow::Borrowed(whole) => Cow::Borrowed(&whole[start..]),
            Cow::Owned(whole) => Cow::Owned(whole[start..].to_vec()),
        };
        Some(Command { name, parameters })
    })
}

impl Reading {
    fn obey(&mut self, Command { name, parameters }: &Command) -> Result<()> {
        let numbers = || -> Option<Vec<f64>> {
            let words = parameters.split(|&byte| byte == b',').flat_map(text::words);
            words.map(|word| fast_float2::parse(word).ok().filter(|number: &f64| number.is_finite())).collect()
        };
        let mut understood = Some(());
        match &name[..] {
            "HEADERSTART" | "HEADEREND" | "GEOMETRYSTART" | "ASCII" | "VERSION" | "DATE" | "DIMENSION" => {}
            "BINARY" => self.is_binary = true,
            "ALIGN" => self.is_aligned = true,
            "GEOMETRYEND" => self.has_ended = true,
            "LAYERS" => self.stated_layers = numbers().and_then(only),
            "LABEL" => self.labels.extend(label(parameters)),
            "UNITS" => {
                understood = numbers().and_then(only).filter(|&unit| unit > 0.0).map(|unit| self.unit = Some(unit))
            }
            "LAYER" => understood = numbers().and_then(only).and_then(|z| self.add_layer(z)),
            "POLYLINE" => understood = numbers().and_then(|numbers| self.add_polyline(&numbers)),
            "HATCHES" => understood = numbers().and_then(|numbers| self.add_hatches(&numbers)),
            _ => tally(&mut self.skipped, format!("$${name}"), 1),
        }
        check_layers(self.layers.len())?;
        if understood.is_none() {
            let (quoted, layer) = (text::excerpt(parameters), self.layers.len());
            let place =
                if layer == 0 { "before its first layer".to_owned() } else { format!("after $$LAYER number {layer}") };
            fail!(MalformedFile, "has \"$${name}/{quoted}\" {place}, whose numbers do not fit. Export it again.");
        }
        Ok(())
    }

    fn read_records(&mut self, mut file: Reader) -> Result<()> {
        // No record starts with a line break, which some programs add, or with the padding up to a whole word.
        let padding = file.rest().iter().take(4).take_while(|byte| matches!(byte, b'\r' | b'\n' | b' ' | 0)).count();
        file.skip(padding)?;
        while !file.rest().trim_ascii_start().is_empty() {
            let (start, kind) = (file.position(), file.read(u16::from_le_bytes)?);
            let is_long = matches!(kind, LAYER_LONG | POLYLINE_LONG | HATCHES_LONG);
            if is_long && self.is_aligned {
                file.skip(2)?;
            }
            let added = match kind {
                LAYER_LONG => self.add_layer(file.read(f32::from_le_bytes)?.into()),
                LAYER_SHORT => self.add_layer(file.read(u16::from_le_bytes)?.into()),
                POLYLINE_LONG | POLYLINE_SHORT => self.add_polyline(&record(&mut file, is_long, 3, 2)?),
                HATCHES_LONG | HATCHES_SHORT => self.add_hatches(&record(&mut file, is_long, 2, 4)?),
                _ => None,
            };
            check_layers(self.layers.len())?;
            if added.is_none() {
                fail!(
                    MalformedFile,
                    "has a record of kind {kind} at byte {start} that cannot be read. Export it again."
                );
            }
            if self.is_aligned {
                file.skip(((file.position() - start) % 4).min(file.rest().len()))?;
            }
        }
        Ok(())
    }

    fn in_mm(&self, number: f64) -> Option<f64> {
        Some(number * self.unit?).filter(|length| length.abs() <= FARTHEST)
    }

    fn points(&self, coordinates: &[f64], count: f64) -> Option<Vec<Point>> {
        let pairs = Some(coordinates.as_chunks().0).filter(|_| coordinates.len() as f64 == 2.0 * count)?;
        pairs.iter().map(|&[x, y]| Some(Point::new(self.in_mm(x)?, self.in_mm(y)?))).collect()
    }

    fn add_layer(&mut self, z: f64) -> Option<()> {
        self.layers.push((self.in_mm(z)?, Vec::new()));
        Some(())
    }

    fn add_polyline(&mut self, numbers: &[f64]) -> Option<()> {
        let (&[id, sense, count], coordinates) = numbers.split_first_chunk()?;
        let sense =
            [Sense::Hole, Sense::Outline, Sense::Open].into_iter().find(|&known| f64::from(known as u8) == sense)?;
        let mut points = self.points(coordinates, count)?;
        if sense != Sense::Open && points.first() != points.last() {
            points.push(points[0]);
        }
        self.add(id, Shape::Polyline(sense, points))
    }

    fn add_hatches(&mut self, numbers: &[f64]) -> Option<()> {
        let (&[id, count], coordinates) = numbers.split_first_chunk()?;
        let ends = self.points(coordinates, 2.0 * count)?;
        self.add(id, Shape::Hatches(ends.as_chunks().0.iter().map(|&[from, to]| (from, to)).collect()))
    }

    fn add(&mut self, id: f64, shape: Shape) -> Option<()> {
        self.layers.last_mut()?.1.push(Record { id: id as u32, shape });
        Some(())
    }
}

fn only(numbers: Vec<f64>) -> Option<f64> {
    (numbers.len() == 1).then(|| numbers[0])
}

fn label(parameters: &[u8]) -> Option<(u32, String)> {
    let text = String::from_utf8_lossy(parameters);
    let (id, name) = text.split_once(',')?;
    Some((id.trim().parse().ok()?, name.trim().trim_matches('"').to_owned()))
}

/// A record's whole numbers, the last of which counts its items, and then the coordinates of those.
fn record(file: &mut Reader, is_long: bool, fields: usize, per_item: usize) -> Result<Vec<f64>> {
    let mut field =
        || if is_long { file.read(u32::from_le_bytes) } else { file.read(u16::from_le_bytes).map(u32::from) };
    let mut numbers = (0..fields).map(|_| field().map(f64::from)).collect::<Result<Vec<f64>>>()?;
    let bytes = file.take((numbers[fields - 1] as usize).saturating_mul(per_item * if is_long { 4 } else { 2 }))?;
    if is_long {
        numbers.extend(bytes.as_chunks().0.iter().map(|&number| f64::from(f32::from_le_bytes(number))));
    } else {
        numbers.extend(bytes.as_chunks().0.iter().map(|&number| f64::from(u16::from_le_bytes(number))));
    }
    Ok(numbers)
}
