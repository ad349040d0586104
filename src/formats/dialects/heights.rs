//! What changes with the height of an object: its height ranges and its variable layer heights.
//!
//! Both have entries of their own, which name an object not by its id but by its place among the
//! objects of the build, counted from 1.

use super::losses::Losses;
use super::messages;
use crate::formats::mesh::messages::zip_entry;
use crate::formats::mesh::model_file::Pair;
use crate::formats::mesh::xml::{self, Step};
use crate::formats::profile::config::number;
use crate::io::archive::Archive;
use crate::io::limits::PARTS;
use crate::io::text;
use crate::message::Result;
use crate::work::progress::Progress;
use rustc_hash::FxHashMap;

// PrusaSlicer's, and then those of Bambu Studio and Orca.
const RANGE_PATHS: [&str; 2] =
    ["Metadata/Prusa_Slicer_layer_config_ranges.xml", "Metadata/layer_config_ranges.xml"];
const PROFILE_PATHS: [&str; 2] =
    ["Metadata/Slic3r_PE_layer_heights_profile.txt", "Metadata/layer_heights_profile.txt"];

#[derive(Clone, Default)]
pub struct Heights {
    pub ranges: Vec<DraftRange>,
    pub profile: Vec<ProfilePoint>,
}

#[derive(Clone)]
pub struct DraftRange {
    pub from: f64,
    pub to: f64,
    pub keys: Vec<Pair>,
}

#[derive(Clone, Copy)]
pub struct ProfilePoint {
    pub z: f64,
    pub layer_height: f64,
}

impl Heights {
    pub fn entries(&self) -> usize {
        self.profile.len() + self.ranges.iter().map(|range| 1 + range.keys.len()).sum::<usize>()
    }
}

/// By the object's number.
pub fn read(archive: &mut Archive, losses: &mut Losses) -> FxHashMap<usize, Heights> {
    let mut heights: FxHashMap<usize, Heights> = FxHashMap::default();
    for path in RANGE_PATHS {
        for (object, ranges) in losses.or_default(ranges(archive, path)) {
            heights.entry(object).or_default().ranges = ranges;
        }
    }
    for path in PROFILE_PATHS {
        let bytes = losses.or_default(archive.read(path)).unwrap_or_default();
        for line in text::string(&bytes).lines().filter(|line| !line.trim().is_empty()) {
            match profile(line) {
                Some((object, points)) => heights.entry(object).or_default().profile = points,
                None => losses.not_honoured.add(messages::damaged_profile(), ""),
            }
        }
    }
    heights
}

fn ranges(archive: &mut Archive, path: &str) -> Result<FxHashMap<usize, Vec<DraftRange>>> {
    let mut by_object: FxHashMap<usize, Vec<DraftRange>> = FxHashMap::default();
    let mut object = 0;
    let mut key = String::new();
    let bytes = archive.read(path)?.unwrap_or_default();
    xml::walk(&bytes, zip_entry(path), Progress::SILENT, |step| {
        match step {
            Step::Open(element) if element.name() == "object" => object = element.value("id")?,
            Step::Open(element) if element.name() == "range" => {
                let from = element.value("min_z")?;
                let to = element.value("max_z")?;
                by_object.entry(object).or_default().push(DraftRange { from, to, keys: vec![] });
            }
            Step::Open(element) => {
                key = xml::shortened(&element.get("opt_key").unwrap_or_default())
            }
            Step::Close("option", value) => {
                if let Some(range) = by_object.get_mut(&object).and_then(|list| list.last_mut()) {
                    range.keys.push((key.clone(), xml::shortened(value)));
                }
            }
            Step::Close(..) => {}
        }
        Ok(())
    })?;
    Ok(by_object)
}

/// Reads a line such as `object_id=1|0;0.2;5;0.1;10;0.1`: heights, each with its layer height.
fn profile(line: &str) -> Option<(usize, Vec<ProfilePoint>)> {
    let (owner, numbers) = line.split_once('|')?;
    let object = owner.split_once('=')?.1.trim().parse().ok()?;
    let words = numbers.trim().trim_end_matches(';').split(';');
    let numbers: Vec<f64> = words.map(number).collect::<Option<_>>()?;
    let (pairs, []) = numbers.as_chunks() else { return None };
    let points: Vec<ProfilePoint> =
        pairs.iter().map(|&[z, layer_height]| ProfilePoint { z, layer_height }).collect();
    let is_sound = points.len() <= PARTS && points.iter().all(|point| point.layer_height > 0.0);
    is_sound.then_some((object, points))
}
