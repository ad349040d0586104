//! Reads CLI files, ASCII or binary, into layers of records in mm. Both forms come down to a list
//! of numbers for each layer, polyline or set of hatches, which the same `add_` methods check.

use super::commands::{Command, commands};
use super::messages;
use super::record::{
    HATCHES_LONG, HATCHES_SHORT, LAYER_LONG, LAYER_SHORT, POLYLINE_LONG, POLYLINE_SHORT, Record,
    Sense, Shape,
};
use crate::geometry::Point;
use crate::io::bytes::Reader;
use crate::io::limits::check_layers;
use crate::io::skipped::tally;
use crate::io::text;
use crate::message::{Message, Result};
use std::collections::BTreeMap;

const HEADER_END: &[u8] = b"$$HEADEREND";
/// No machine is this large, in mm.
const FARTHEST: f64 = 50_000.0;

/// What a file holds. The private fields are what its header says of how to read the rest.
#[derive(Default)]
pub struct CliFile {
    /// The top of each layer, in mm, with what is scanned in it.
    pub layers: Vec<(f64, Vec<Record>)>,
    /// The name of each part, by its id.
    pub labels: BTreeMap<u32, String>,
    /// The commands that say nothing of the geometry, such as a machine's own.
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
    /// Millimetres in a unit of the file.
    unit: Option<f64>,
    stated_layers: Option<f64>,
    is_binary: bool,
    /// Binary records are padded to whole 32-bit words.
    is_aligned: bool,
    has_ended: bool,
}

pub fn is_cli(bytes: &[u8]) -> bool {
    let start = text::decode(&bytes[..bytes.len().min(1 << 14)]);
    let is_start = |command: Command| command.name == "HEADERSTART";
    // Only comments may come before it, so G-code that mentions the word is not taken for one.
    let first = start.trim_ascii_start();
    (first.starts_with(b"$$") || first.starts_with(b"//"))
        && commands(&start).next().is_some_and(is_start)
}

pub fn read(bytes: &[u8]) -> Result<CliFile> {
    let bytes = text::decode(bytes);
    let is_end = |word: &[u8]| word.eq_ignore_ascii_case(HEADER_END);
    let Some(body) =
        bytes.windows(HEADER_END.len()).position(is_end).map(|at| at + HEADER_END.len())
    else {
        return Err(messages::cut_off_in_header());
    };
    let mut file = CliFile::default();
    file.read_commands(&bytes[..body])?;
    if file.unit.is_none() {
        return Err(messages::no_units());
    }
    if file.is_binary {
        file.read_records(Reader::new(&bytes, body))?;
    } else {
        // A file that is cut off ends in a broken command. Being cut off is the fault to report.
        let outcome = file.read_commands(&bytes[body..]);
        let is_end = |command: Command| command.name == "GEOMETRYEND";
        if !file.has_ended && !commands(&bytes[body..]).any(is_end) {
            return Err(messages::no_geometry_end());
        }
        outcome?;
    }
    // Some programs count the empty layer that marks the bottom, and some do not.
    if let Some(stated) = file.stated_layers
        && stated > file.layers.len() as f64 + 1.0
    {
        file.warnings.push(messages::fewer_layers_than_stated(stated, file.layers.len()));
    }
    Ok(file)
}

impl CliFile {
    /// Reads the header, or the body of an ASCII file.
    fn read_commands(&mut self, text: &[u8]) -> Result<()> {
        for command in commands(text) {
            let is_understood = self.apply(&command).is_some();
            check_layers(self.layers.len())?;
            if !is_understood {
                let quoted = text::excerpt(&command.parameters);
                return Err(match self.layers.len() {
                    0 => messages::bad_command_before_layers(&command.name, &quoted),
                    number => messages::bad_command(&command.name, &quoted, number),
                });
            }
        }
        Ok(())
    }

    /// `None` if the command's numbers do not fit, as for the `add_` methods.
    fn apply(&mut self, command: &Command) -> Option<()> {
        match &command.name[..] {
            "HEADERSTART" | "HEADEREND" | "GEOMETRYSTART" | "ASCII" => {}
            "VERSION" | "DATE" | "DIMENSION" => {}
            "BINARY" => self.is_binary = true,
            "ALIGN" => self.is_aligned = true,
            "GEOMETRYEND" => self.has_ended = true,
            "LAYERS" => self.stated_layers = command.only_number(),
            "LABEL" => self.labels.extend(label(&command.parameters)),
            "UNITS" => self.unit = Some(command.only_number().filter(|&unit| unit > 0.0)?),
            "LAYER" => self.add_layer(command.only_number()?)?,
            "POLYLINE" => self.add_polyline(&command.numbers()?)?,
            "HATCHES" => self.add_hatches(&command.numbers()?)?,
            name => tally(&mut self.skipped, format!("$${name}"), 1),
        }
        Some(())
    }

    /// Reads the body of a binary file.
    fn read_records(&mut self, mut file: Reader) -> Result<()> {
        // No record starts with a line break, which some programs add, or with the padding up to a
        // whole word.
        let padding = file
            .rest()
            .iter()
            .take(4)
            .take_while(|byte| matches!(byte, b'\r' | b'\n' | b' ' | 0))
            .count();
        file.skip(padding)?;
        while !file.rest().trim_ascii_start().is_empty() {
            let start = file.position();
            let kind = file.read(u16::from_le_bytes)?;
            let is_long = matches!(kind, LAYER_LONG | POLYLINE_LONG | HATCHES_LONG);
            if is_long && self.is_aligned {
                file.skip(2)?;
            }
            let added = match kind {
                LAYER_LONG => self.add_layer(file.read(f32::from_le_bytes)?.into()),
                LAYER_SHORT => self.add_layer(file.read(u16::from_le_bytes)?.into()),
                POLYLINE_LONG | POLYLINE_SHORT => {
                    self.add_polyline(&record(&mut file, is_long, 3, 2)?)
                }
                HATCHES_LONG | HATCHES_SHORT => {
                    self.add_hatches(&record(&mut file, is_long, 2, 4)?)
                }
                _ => None,
            };
            check_layers(self.layers.len())?;
            if added.is_none() {
                return Err(messages::bad_record(kind, start));
            }
            if self.is_aligned {
                file.skip(((file.position() - start) % 4).min(file.rest().len()))?;
            }
        }
        Ok(())
    }

    /// `None` for a length that no machine has.
    fn in_mm(&self, number: f64) -> Option<f64> {
        Some(number * self.unit?).filter(|length| length.abs() <= FARTHEST)
    }

    /// `None` unless there are just `count` points.
    fn points(&self, coordinates: &[f64], count: f64) -> Option<Vec<Point>> {
        let pairs =
            Some(coordinates.as_chunks().0).filter(|_| coordinates.len() as f64 == 2.0 * count)?;
        pairs.iter().map(|&[x, y]| Some(Point::new(self.in_mm(x)?, self.in_mm(y)?))).collect()
    }

    fn add_layer(&mut self, z: f64) -> Option<()> {
        self.layers.push((self.in_mm(z)?, Vec::new()));
        Some(())
    }

    /// A contour that does not end at its first point is closed.
    fn add_polyline(&mut self, numbers: &[f64]) -> Option<()> {
        let (&[id, sense, count], coordinates) = numbers.split_first_chunk()?;
        let sense = [Sense::Hole, Sense::Outline, Sense::Open]
            .into_iter()
            .find(|&known| f64::from(known as u8) == sense)?;
        let mut points = self.points(coordinates, count)?;
        if sense != Sense::Open && points.first() != points.last() {
            points.push(points[0]);
        }
        self.add(id, Shape::Polyline(sense, points))
    }

    fn add_hatches(&mut self, numbers: &[f64]) -> Option<()> {
        let (&[id, count], coordinates) = numbers.split_first_chunk()?;
        let ends = self.points(coordinates, 2.0 * count)?;
        self.add(
            id,
            Shape::Hatches(ends.as_chunks().0.iter().map(|&[from, to]| (from, to)).collect()),
        )
    }

    /// `None` before the first layer.
    fn add(&mut self, id: f64, shape: Shape) -> Option<()> {
        self.layers.last_mut()?.1.push(Record { id: id as u32, shape });
        Some(())
    }
}

/// The id and the name in `$$LABEL/1,"name"`.
fn label(parameters: &[u8]) -> Option<(u32, String)> {
    let text = String::from_utf8_lossy(parameters);
    let (id, name) = text.split_once(',')?;
    Some((id.trim().parse().ok()?, name.trim().trim_matches('"').to_owned()))
}

/// A record's whole numbers, the last of which counts its items, and then the coordinates of those.
/// `per_item` is the number of coordinates in an item.
fn record(file: &mut Reader, is_long: bool, fields: usize, per_item: usize) -> Result<Vec<f64>> {
    let mut field = || {
        if is_long {
            file.read(u32::from_le_bytes)
        } else {
            file.read(u16::from_le_bytes).map(u32::from)
        }
    };
    let mut numbers = (0..fields).map(|_| field().map(f64::from)).collect::<Result<Vec<f64>>>()?;
    let bytes = file.take(
        (numbers[fields - 1] as usize).saturating_mul(per_item * if is_long { 4 } else { 2 }),
    )?;
    if is_long {
        numbers.extend(
            bytes.as_chunks().0.iter().map(|&number| f64::from(f32::from_le_bytes(number))),
        );
    } else {
        numbers.extend(
            bytes.as_chunks().0.iter().map(|&number| f64::from(u16::from_le_bytes(number))),
        );
    }
    Ok(numbers)
}
