//! Marks the moves of each part, so that one can be cancelled and the rest finished.
//!
//! The parts are listed at the top of the file. In each layer, every move then gets an *owner*:
//! the part that it is skipped with, or none. Labels open and close where the owner changes.

use super::target::Target;
use crate::gcode::text::Text;
use crate::geometry::{Bounds, Point};
use crate::settings::Flavour;
use crate::toolpath::{Move, MoveKind, Role, Toolpath};
use glam::Vec3Swizzles;
use std::f64::consts::TAU;
use std::ops::Range;

/// Sides of the polygon that stands for a part on a host's map of the bed.
const SIDES: usize = 16;
/// RepRapFirmware refuses a name of over 50 bytes, and the part's number must fit in too.
const NAME_BYTES: usize = 40;

/// The names of the parts, and how the firmware wants them marked.
pub struct Labels {
    flavour: Flavour,
    /// By part. It is empty if the file has no labels.
    names: Vec<String>,
    /// For each layer, the owner of the last bead before it.
    owner_before_layer: Vec<Option<u16>>,
}

impl Labels {
    pub fn of(toolpath: &Toolpath, target: &Target) -> Self {
        let names = if target.settings.gcode.labels { target.part_names } else { &[] };
        let mut owner_before_layer = Vec::with_capacity(toolpath.layers.len());
        let mut last_owner = None;
        for layer in &toolpath.layers {
            owner_before_layer.push(last_owner);
            if let Some(bead) = layer.moves.iter().rfind(|step| step.kind == MoveKind::Bead) {
                last_owner = owner(bead);
            }
        }
        let names = names.iter().map(|name| safe_name(name)).collect();
        Self { flavour: target.flavour(), names, owner_before_layer }
    }

    /// Only then can a print go on after a part is cancelled.
    pub fn has_several(&self) -> bool {
        self.names.len() > 1
    }

    /// The owner of each move of a layer. The `unowned` ones, of a pause or of the way to another
    /// object, have none.
    ///
    /// A retraction and its wipe go with the bead before them, and travel with the bead after it.
    /// So a part begins and ends retracted, and leaving it out changes nothing for the next. The
    /// climb to a layer is never left out.
    pub fn owners(
        &self,
        layer: usize,
        before: Move,
        moves: &[Move],
        unowned: Range<usize>,
    ) -> Vec<Option<u16>> {
        if self.names.is_empty() {
            return Vec::new();
        }
        // Backward: every move goes with the next bead.
        let mut owners = vec![None; moves.len()];
        let mut next_owner = None;
        for (step, slot) in moves.iter().zip(&mut owners).rev() {
            if step.kind == MoveKind::Bead {
                next_owner = owner(step);
            }
            *slot = next_owner;
        }

        // Forward: the exceptions.
        let mut last_owner = self.owner_before_layer[layer];
        let mut has_laid_a_bead = false;
        for index in 0..moves.len() {
            let step = &moves[index];
            let from = if index == 0 { before.to } else { moves[index - 1].to };
            let climbs = step.to.z > from.z && step.to.xy() == from.xy();
            if step.kind == MoveKind::Bead {
                last_owner = owners[index];
                has_laid_a_bead = true;
            } else if step.filament < 0.0 {
                owners[index] = last_owner;
            } else if climbs
                && self.has_several()
                && (!has_laid_a_bead || owners[index] != last_owner)
            {
                owners[index] = None;
            }
        }
        owners[unowned].fill(None);
        owners
    }

    /// Copies of a part have one name, so the number is added.
    fn unique_name(&self, part: u16) -> String {
        format!("{}_id_{part}", self.names[usize::from(part)])
    }

    /// Lists the parts before the start code, where Klipper's adaptive bed mesh needs them.
    pub fn define(&self, text: &mut Text, toolpath: &Toolpath) {
        if self.names.is_empty() {
            return;
        }
        let parts = (0..self.names.len()).map(|part| part as u16);
        match self.flavour {
            // It has no names, and would read their letters as commands: C cancels.
            Flavour::Marlin => text.word("M486 T", self.names.len() as f64, 0).end(),
            Flavour::Prusa => {
                for part in parts {
                    // An MK3's older firmware would run a "G28" or a "PRUSA" anywhere in the line.
                    let name = self.unique_name(part).to_ascii_lowercase();
                    text.lines_of(&format!("M486 S{part}\nM486 A{name}\nM486 S-1"));
                }
            }
            Flavour::RepRap => {
                for part in parts {
                    let name = self.unique_name(part);
                    text.lines_of(&format!("M486 S{part} A\"{name}\"\nM486 S-1"));
                }
            }
            Flavour::Klipper => {
                for (part, outline) in parts.zip(outlines(toolpath, self.names.len())) {
                    if !outline.is_empty() {
                        define_for_klipper(text, &self.unique_name(part), &outline);
                    }
                }
            }
            Flavour::MakerBot => {}
        }
    }

    /// The moves from here on are this part's.
    pub fn open(&self, text: &mut Text, part: u16) {
        self.comment(text, "printing", part);
        match self.flavour {
            Flavour::Klipper => {
                text.put("EXCLUDE_OBJECT_START NAME=").line(&self.unique_name(part))
            }
            Flavour::MakerBot => {}
            _ => text.word("M486 S", part, 0).end(),
        }
    }

    /// The moves from here on are no part's.
    pub fn close(&self, text: &mut Text, part: u16) {
        match self.flavour {
            Flavour::Klipper => text.put("EXCLUDE_OBJECT_END NAME=").line(&self.unique_name(part)),
            Flavour::MakerBot => {}
            _ => text.line("M486 S-1"),
        }
        self.comment(text, "stop printing", part);
    }

    /// For OctoPrint. RepRapFirmware would count such a comment as a further object.
    fn comment(&self, text: &mut Text, verb: &str, part: u16) {
        if self.flavour != Flavour::RepRap {
            let name = &self.names[usize::from(part)];
            text.line(&format!("; {verb} object {name} id:{part} copy 0"));
        }
    }
}

/// The part that a bead is skipped with. What all parts share is never skipped.
fn owner(bead: &Move) -> Option<u16> {
    let is_shared = matches!(bead.role, Role::Custom | Role::Skirt | Role::WipeTower);
    (!is_shared).then_some(bead.part)
}

/// A file's name without its folder, and without anything that a firmware could take for syntax.
fn safe_name(path: &str) -> String {
    let file = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let mut name = String::new();
    for (offset, letter) in file.char_indices() {
        if offset + letter.len_utf8() > NAME_BYTES {
            break;
        }
        let is_safe = letter.is_alphanumeric() || matches!(letter, '.' | '-');
        name.push(if is_safe { letter } else { '_' });
    }
    if name.is_empty() { "part".to_owned() } else { name }
}

fn define_for_klipper(text: &mut Text, name: &str, outline: &[Point]) {
    let bounds = Bounds::of(outline.iter().copied());
    let centre = bounds.min.midpoint(bounds.max);
    text.put("EXCLUDE_OBJECT_DEFINE NAME=").put(name);
    text.word(" CENTER=", centre.x, 2).word(",", centre.y, 2).put(" POLYGON=");
    for (index, corner) in outline.iter().enumerate() {
        let opening = if index == 0 { "[[" } else { ",[" };
        text.word(opening, corner.x, 2).word(",", corner.y, 2).put("]");
    }
    text.line("]");
}

/// A convex polygon round the beads of each part, from how far they reach in each of a few
/// directions. That of a part with no beads is empty.
fn outlines(toolpath: &Toolpath, parts: usize) -> Vec<Vec<Point>> {
    let turn = TAU / SIDES as f64;
    let directions: [Point; SIDES] =
        std::array::from_fn(|side| Point::from_angle(turn * side as f64));
    let mut reaches = vec![[f64::NEG_INFINITY; SIDES]; parts];
    for (from, bead) in toolpath.moves().filter(|(_, step)| step.kind == MoveKind::Bead) {
        let Some(part) = owner(bead) else { continue };
        let from = from.xy().as_dvec2();
        let to = bead.to.xy().as_dvec2();
        let half_width = f64::from(bead.width) / 2.0;
        for (reach, direction) in reaches[usize::from(part)].iter_mut().zip(directions) {
            *reach = reach.max(from.dot(direction).max(to.dot(direction)) + half_width);
        }
    }

    // Each side lies across its direction, at its reach. A corner is where one meets the next.
    let corner = |reach: &[f64; SIDES], side: usize| {
        let along = (reach[(side + 1) % SIDES] - reach[side] * turn.cos()) / turn.sin();
        directions[side].rotate(Point::new(reach[side], along))
    };
    let mut polygons = Vec::with_capacity(parts);
    for reach in &reaches {
        let corners = (0..SIDES).map(|side| corner(reach, side));
        polygons.push(corners.filter(|corner| corner.is_finite()).collect());
    }
    polygons
}
