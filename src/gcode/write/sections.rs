//! The sections of a file, written apart and then joined.
//!
//! Layers are written in parallel, each into its own text, with its moves' lines counted from the
//! start of that text. Joining puts the texts in order and makes those lines the file's.

use super::ends::Ends;
use super::header;
use super::labels::Labels;
use super::layer::write_layer;
use super::progress::ProgressDisplay;
use super::target::Target;
use crate::gcode::text::Text;
use crate::message::Result;
use crate::toolpath::{Move, Summary, Toolpath};
use crate::work::parallel;
use crate::work::progress::Progress;

/// All of a file but its thumbnails.
pub struct Sections {
    makers_header: Text,
    header: Text,
    declarations: Text,
    /// One for each run of the toolpath: the start, each layer, and the end.
    runs: Vec<Text>,
    footer: Text,
}

/// A section, and the moves that it holds.
struct Section<'a> {
    text: Text,
    moves: &'a mut [Move],
}

impl Sections {
    /// The toolpath must be timed, and `summary` its totals. It fails only if it is stopped.
    pub fn write(
        toolpath: &mut Toolpath,
        ends: Ends,
        summary: &Summary,
        target: &Target,
        progress: Progress,
    ) -> Result<Self> {
        let labels = Labels::of(toolpath, target);
        let declarations = header::declarations(toolpath, summary, &labels, target);
        let displays = ProgressDisplay::at_each_layer(toolpath, target);
        let layers = toolpath.layers_mut().into_iter().enumerate();
        let layers = progress.try_each(layers, |(index, (before, layer))| {
            write_layer(
                layer,
                index,
                before,
                displays[index],
                &labels,
                ends.layers.get(index),
                target,
            )
        })?;
        Ok(Self {
            makers_header: ends.header,
            header: header::header(toolpath, summary, target),
            declarations,
            runs: [ends.start].into_iter().chain(layers).chain([ends.end]).collect(),
            footer: header::footer(summary, target),
        })
    }

    /// Returns the file, and makes the lines of the toolpath's moves count from its start.
    pub fn join(self, thumbnails: Text, toolpath: &mut Toolpath) -> Vec<u8> {
        let without_moves = |text: Text| Section { text, moves: &mut [] };
        // The header goes before the long thumbnails: readers look only so far into a file.
        let mut sections = Vec::from(
            [self.makers_header, self.header, thumbnails, self.declarations].map(without_moves),
        );
        for (text, (_, moves)) in self.runs.into_iter().zip(toolpath.runs_mut()) {
            sections.push(Section { text, moves });
        }
        sections.push(without_moves(self.footer));

        // Each section gets its own stretch of the file, so that they can be copied in parallel.
        let mut file = vec![0; sections.iter().map(|section| section.text.bytes.len()).sum()];
        let mut unclaimed = &mut file[..];
        let mut lines_before = 0;
        let mut placed = Vec::with_capacity(sections.len());
        for section in sections {
            let (place, rest) = unclaimed.split_at_mut(section.text.bytes.len());
            let lines = section.text.lines;
            placed.push((section, place, lines_before));
            unclaimed = rest;
            lines_before += lines;
        }
        parallel::each(placed, |(section, place, lines_before)| {
            place.copy_from_slice(&section.text.bytes);
            for step in section.moves {
                step.line += lines_before;
            }
        });
        file
    }
}
