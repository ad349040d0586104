//! A layer's image as runs of equal pixels, with boolean operations and a search for islands.
//!
//! Work on runs grows with the length of the outline and not with the area, which matters on a
//! display of tens of millions of pixels.

use super::disjoint_sets::DisjointSets;
use glam::DVec2;
use std::ops::Range;

/// Pixels at least this bright count as cured.
const CURED: u8 = 128;

/// A pixel's place in an image, counted from the top left.
#[derive(Clone, Copy)]
pub struct Pixel {
    pub column: u16,
    pub row: u16,
}

/// Pixels of one row and one brightness, from `start` up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub row: u16,
    pub start: u16,
    pub end: u16,
    pub grey: u8,
}

impl Run {
    pub fn length(self) -> u16 {
        self.end - self.start
    }

    /// Where its pixels lie in a frame of this width.
    pub fn indices(self, columns: u16) -> Range<usize> {
        let row_start = usize::from(self.row) * usize::from(columns);
        row_start + usize::from(self.start)..row_start + usize::from(self.end)
    }

    /// The row and the start as one number. Such keys sort in reading order.
    fn start_key(self) -> u32 {
        u32::from(self.row) << 16 | u32::from(self.start)
    }

    /// The key of the first pixel after the run.
    fn end_key(self) -> u32 {
        u32::from(self.row) << 16 | u32::from(self.end)
    }

    fn whitened(self) -> Self {
        Self { grey: u8::MAX, ..self }
    }
}

/// Runs in reading order, none black and none overlapping.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    runs: Vec<Run>,
}

impl Image {
    /// From white runs in any order, which may overlap.
    pub fn covered_by(mut runs: Vec<Run>) -> Self {
        runs.sort_unstable_by_key(|run| run.start_key());
        runs.into_iter().collect()
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Every run, however faint, made white.
    pub fn into_white_runs(self) -> impl Iterator<Item = Run> {
        self.runs.into_iter().map(Run::whitened)
    }

    /// The runs of one row.
    pub fn row(&self, row: u16) -> &[Run] {
        let first = self.runs.partition_point(|run| run.row < row);
        let end = self.runs.partition_point(|run| run.row <= row);
        &self.runs[first..end]
    }

    /// Adds a run that starts no earlier than the last one, and merges the two if it can.
    pub fn push(&mut self, run: Run) {
        if run.grey == 0 || run.start >= run.end {
            return;
        }
        match self.runs.last_mut() {
            Some(last) if last.grey == run.grey && last.end_key() >= run.start_key() => {
                last.end = last.end.max(run.end);
            }
            _ => self.runs.push(run),
        }
    }

    /// The lit area in pixels, of which a grey one counts for its share of white.
    pub fn lit_pixels(&self) -> f64 {
        let light = |run: &Run| u64::from(run.length()) * u64::from(run.grey);
        self.runs.iter().map(light).sum::<u64>() as f64 / 255.0
    }

    /// White where the image cures, and black elsewhere.
    pub fn cured(&self) -> Self {
        self.runs.iter().filter(|run| run.grey >= CURED).map(|run| run.whitened()).collect()
    }

    pub fn union(&self, other: &Self) -> Self {
        self.blend(other, u8::max)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.blend(other, multiply)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.blend(other, |own, other| multiply(own, u8::MAX - other))
    }

    /// Combines two images pixel by pixel. It walks both in reading order, and steps to wherever
    /// either changes its brightness. `mix` must keep black on black.
    fn blend(&self, other: &Self, mix: impl Fn(u8, u8) -> u8) -> Self {
        let mut blended = Self { runs: Vec::with_capacity(self.runs.len()) };
        let mut own_runs = &self.runs[..];
        let mut other_runs = &other.runs[..];
        let mut key = 0;
        while !own_runs.is_empty() || !other_runs.is_empty() {
            let (own_grey, own_until) = grey_from(own_runs, key);
            let (other_grey, other_until) = grey_from(other_runs, key);
            let until = own_until.min(other_until);
            let grey = mix(own_grey, other_grey);
            // A step into another row is black in both, so `push` drops it.
            let row = (key >> 16) as u16;
            blended.push(Run { row, start: key as u16, end: until as u16, grey });
            key = until;
            own_runs = without_passed_run(own_runs, key);
            other_runs = without_passed_run(other_runs, key);
        }
        blended
    }

    /// Whether any pixel of the run is lit here.
    pub fn touches(&self, run: Run) -> bool {
        let next = self.runs.partition_point(|own| own.end_key() <= run.start_key());
        self.runs.get(next).is_some_and(|own| own.start_key() < run.end_key())
    }

    /// The connected patches that share no pixel with `ground`, and so have nothing to hold them.
    pub fn unsupported_islands(&self, ground: &Self) -> Vec<Self> {
        let patches = self.label_patches();
        let mut is_held = vec![false; self.runs.len()];
        for (&run, &patch) in self.runs.iter().zip(&patches) {
            is_held[patch] = is_held[patch] || ground.touches(run);
        }
        let labelled = patches.into_iter().zip(self.runs.iter().copied());
        let mut loose: Vec<(usize, Run)> = labelled.filter(|&(patch, _)| !is_held[patch]).collect();
        loose.sort_by_key(|&(patch, _)| patch);
        let islands = loose.chunk_by(|(a, _), (b, _)| a == b);
        islands.map(|runs| runs.iter().map(|&(_, run)| run).collect()).collect()
    }

    /// For each run, the index of the first run of its patch. Pixels that meet only at a corner are
    /// not connected.
    fn label_patches(&self) -> Vec<usize> {
        let mut patches = DisjointSets::of(self.runs.len());
        // The first run that can still touch this run, or a later one, from the row above.
        let mut first_above = 0;
        for (index, run) in self.runs.iter().enumerate() {
            if index > 0 && self.runs[index - 1].end_key() == run.start_key() {
                patches.join(index - 1, index);
            }
            let Some(row) = run.row.checked_sub(1) else { continue };
            let above = Run { row, ..*run };
            while self.runs[first_above].end_key() <= above.start_key() {
                first_above += 1;
            }
            for other in first_above..index {
                if self.runs[other].start_key() >= above.end_key() {
                    break;
                }
                patches.join(other, index);
            }
        }
        (0..self.runs.len()).map(|index| patches.root(index)).collect()
    }

    /// The lit pixel that is nearest to the centroid, which itself may be dark, as in a ring.
    pub fn central_pixel(&self) -> Option<Pixel> {
        let weight = |run: &Run| f64::from(run.length());
        let moment = |run: &Run| {
            DVec2::new(f64::from(run.start + run.end - 1) / 2.0, run.row.into()) * weight(run)
        };
        let total: f64 = self.runs.iter().map(weight).sum();
        let centroid = self.runs.iter().map(moment).sum::<DVec2>() / total;

        let nearest_in_run = |run: &Run| Pixel {
            column: (centroid.x.round() as u16).clamp(run.start, run.end - 1),
            row: run.row,
        };
        let distance = |pixel: &Pixel| {
            centroid.distance_squared(DVec2::new(pixel.column.into(), pixel.row.into()))
        };
        self.runs.iter().map(nearest_in_run).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Every pixel of a frame, black ones too, as brightnesses with their counts. These go on from
    /// row to row, as the file formats want them.
    pub fn run_lengths(&self, columns: u16, rows: u16) -> Vec<(u8, u32)> {
        let mut lengths: Vec<(u8, u32)> = Vec::with_capacity(2 * self.runs.len() + 1);
        let mut filled = 0;
        let mut fill_until = |end: u32, grey: u8| {
            let count = end - filled;
            filled = end;
            match lengths.last_mut() {
                _ if count == 0 => {}
                Some((last_grey, last_count)) if *last_grey == grey => *last_count += count,
                _ => lengths.push((grey, count)),
            }
        };
        for run in &self.runs {
            let indices = run.indices(columns);
            fill_until(indices.start as u32, 0);
            fill_until(indices.end as u32, run.grey);
        }
        fill_until(u32::from(columns) * u32::from(rows), 0);
        lengths
    }
}

/// From runs in reading order.
impl FromIterator<Run> for Image {
    fn from_iter<I: IntoIterator<Item = Run>>(runs: I) -> Self {
        let mut image = Self::default();
        for run in runs {
            image.push(run);
        }
        image
    }
}

/// The brightness at a key, and the key up to which it lasts. No run may end at or before the key.
fn grey_from(runs: &[Run], key: u32) -> (u8, u32) {
    match runs.first() {
        None => (0, u32::MAX),
        Some(run) if run.start_key() > key => (0, run.start_key()),
        Some(run) => (run.grey, run.end_key()),
    }
}

/// Drops the first run if it ends at or before the key.
fn without_passed_run(runs: &[Run], key: u32) -> &[Run] {
    match runs {
        [first, rest @ ..] if first.end_key() <= key => rest,
        _ => runs,
    }
}

/// The rounded product of two brightnesses, where 255 stands for 1.
fn multiply(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}
