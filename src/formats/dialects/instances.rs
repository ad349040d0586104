//! From the build items of a slicer's project to instances, in the same order. The items of one
//! object share its draft, so its meshes are welded and repaired once.

use super::cura;
use super::draft::{Draft, DraftVolume, Instance, paint_weight};
use super::heights::Heights;
use super::losses::Losses;
use super::messages;
use super::model_config::{ModelConfig, ObjectEntry, value_of};
use crate::formats::mesh::messages as mesh_messages;
use crate::formats::mesh::model_file::{BuildItem, Pair, Purpose, Reference};
use crate::formats::mesh::threemf::{Leaf, Package};
use crate::io::limits::{PARTS, PROJECT_ENTRIES, PROJECT_TRIANGLES, SHELLS};
use crate::io::text;
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use crate::scene::{Model, Paint, PaintedTriangle, Painting, Volume, VolumeKind, paint};
use glam::DAffine3;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// What is needed to make drafts.
pub struct Builder<'a, 'b> {
    pub package: &'b mut Package<'a>,
    pub config: &'b ModelConfig,
    /// By the object's number. Each is taken out when its object is made.
    pub heights: FxHashMap<usize, Heights>,
    /// For a lone object without a name.
    pub file_name: &'b str,
    pub losses: &'b mut Losses,
}

/// A volume before its mesh is built.
struct Piece<'a> {
    leaf: &'a Leaf,
    triangles: Range<usize>,
    keys: Vec<Pair>,
}

impl Builder<'_, '_> {
    /// One instance for each build item, even for one that has no solid.
    pub fn instances(mut self) -> Result<Vec<Instance>> {
        let root = Rc::clone(&self.package.root);
        if root.build.len() > PARTS {
            return Err(mesh_messages::too_many_parts(PARTS));
        }
        let mut drafts = FxHashMap::default();
        let mut copies: FxHashMap<u32, u32> = FxHashMap::default();
        let mut totals: FxHashMap<u32, u32> = FxHashMap::default();
        for item in &root.build {
            *totals.entry(item.reference.object).or_default() += 1;
        }
        let mut size = CopiedSize::default();
        let mut instances = Vec::new();
        for item in &root.build {
            self.package.progress.check_stop()?;
            let reference = self.original(&item.reference)?;
            let key = (reference.path.clone(), reference.object, &item.cura_keys);
            if !drafts.contains_key(&key) {
                let draft = self.draft(&reference, item, drafts.len() + 1)?;
                drafts.insert(key.clone(), Rc::new(draft));
            }
            let draft = Rc::clone(&drafts[&key]);
            size.add(draft.triangles(), draft.entries())?;

            let id = item.reference.object;
            let copy = *copies.entry(id).and_modify(|copy| *copy += 1).or_default();
            instances.push(Instance {
                is_printable: item.is_printable,
                drops: item.drops,
                plate: self.config.plate_of(id, copy, totals[&id] == 1),
                ..Instance::new(draft, reference.transform)
            });
        }
        Ok(instances)
    }

    /// PrusaSlicer writes each further instance as an object whose one component is the first.
    fn original(&mut self, item: &Reference) -> Result<Reference> {
        let object = self.package.object(item)?;
        if let [only] = &object.components[..]
            && object.mesh.triangles.is_empty()
            && item.path.is_none()
            && only.path.is_none()
            && !self.config.objects.contains_key(&object.id)
            && self.config.objects.contains_key(&only.object)
        {
            return Ok(Reference { transform: item.transform * only.transform, ..only.clone() });
        }
        Ok(item.clone())
    }

    /// `number` is the object's place among those of the build, from 1.
    fn draft(&mut self, reference: &Reference, item: &BuildItem, number: usize) -> Result<Draft> {
        let no_entry = ObjectEntry::default();
        let entry = self.config.objects.get(&reference.object).unwrap_or(&no_entry);
        let object = self.package.object(reference)?;
        let is_alone = self.package.root.build.len() == 1;
        let unnamed = if is_alone { self.file_name.to_owned() } else { numbered(number) };
        let name = first_name([value_of(&entry.keys, "name"), Some(&object.name)], &unnamed);
        self.package.size.add(0, entry.parts.len(), 0, mesh_messages::components)?;
        let leaves = self.package.leaves(reference)?;

        let mut volumes = Vec::new();
        for mut piece in self.pieces(&leaves, entry)? {
            self.package.size.add(0, item.cura_keys.len(), 0, mesh_messages::components)?;
            piece.keys.extend_from_slice(&item.cura_keys);
            volumes.extend(self.volume(piece, &name)?);
        }
        if volumes.iter().filter(|volume| !volume.is_solid()).count() > SHELLS {
            return Err(mesh_messages::too_many_modifiers(SHELLS));
        }
        let heights = self.heights.remove(&number).unwrap_or_default();
        Ok(Draft { name, volumes, keys: entry.keys.clone(), heights })
    }

    /// Matches an object's meshes with what its entry says of its volumes.
    fn pieces<'a>(&mut self, leaves: &'a [Leaf], entry: &ObjectEntry) -> Result<Vec<Piece<'a>>> {
        // Copies of one volume share an id, and take the entries with that id in turn.
        let mut parts: FxHashMap<u32, Vec<&[Pair]>> = FxHashMap::default();
        for part in entry.parts.iter().rev() {
            parts.entry(part.object).or_default().push(&part.keys);
        }
        let mut pieces = Vec::new();
        for leaf in leaves {
            let count = leaf.object.mesh.triangles.len();
            let own_entry = self.config.objects.get(&leaf.object.id);
            let runs = own_entry.map_or(&[][..], |entry| &entry.runs);
            let part = parts.get_mut(&leaf.object.id).filter(|_| runs.len() < 2);
            let mut spans: Vec<(Range<usize>, &[Pair])> = Vec::new();
            if let Some(waiting) = part {
                let keys = if waiting.len() > 1 { waiting.pop() } else { waiting.last().copied() };
                spans.push((0..count, keys.unwrap_or_default()));
            } else if runs.is_empty() {
                spans.push((0..count, &[]));
            } else {
                for run in runs {
                    let triangles = run.triangles.start.min(count)..run.triangles.end.min(count);
                    spans.push((triangles, &run.keys));
                }
                if !runs.iter().any(|run| kind_of(&run.keys, false) == Ok(VolumeKind::Solid)) {
                    spans.splice(..0, gaps(&spans, count).into_iter().map(|gap| (gap, &[][..])));
                }
            }
            // The leaf has been counted, but its runs may overlap.
            let held: usize = spans.iter().map(|(span, _)| span.len().min(count)).sum();
            let entries = spans.iter().map(|(_, keys)| 1 + keys.len()).sum::<usize>() - 1;
            let repeated = held.saturating_sub(count);
            self.package.size.add(repeated, entries, 0, mesh_messages::components)?;
            for (triangles, keys) in spans {
                pieces.push(Piece { leaf, triangles, keys: [keys, &leaf.cura_keys].concat() });
            }
        }
        Ok(pieces)
    }

    /// `None` for a piece that is empty, or of a kind that we do not know.
    fn volume(&mut self, piece: Piece, object_name: &str) -> Result<Option<DraftVolume>> {
        self.package.progress.check_stop()?;
        let Piece { leaf, triangles, keys } = &piece;
        let name = first_name([value_of(keys, "name"), Some(&leaf.object.name)], object_name);
        let kind = match kind_of(keys, leaf.is_auxiliary) {
            Ok(kind) => kind,
            Err(word) => {
                self.losses.not_honoured.add(messages::unknown_kind(word), &name);
                return Ok(None);
            }
        };
        let mut welder = Welder::with_capacity(triangles.len());
        leaf.weld(triangles.clone(), DAffine3::IDENTITY, &mut welder);
        // Its only failure is a mesh with no triangles.
        let Ok(model) = Model::of_mesh(welder.finish(), &name) else { return Ok(None) };
        let paint = self.paint(&piece, &name)?;
        let volume = Volume { paint, ..Volume::new(model, kind) };
        Ok(Some(DraftVolume { volume, keys: piece.keys }))
    }

    fn paint(&mut self, Piece { leaf, triangles, .. }: &Piece, name: &str) -> Result<Paint> {
        let all = &leaf.object.paint;
        let own = all[all.partition_point(|painted| painted.triangle < triangles.start)..].iter();
        let mut lists = [Vec::new(), Vec::new(), Vec::new()];
        let mut has_fuzzy_skin = false;
        let mut is_damaged = false;
        for painted in own.take_while(|painted| painted.triangle < triangles.end) {
            self.package.size.add(paint_weight(&painted.code), 0, 0, mesh_messages::components)?;
            let list = match painted.purpose {
                Purpose::Supports => &mut lists[0],
                Purpose::Seams => &mut lists[1],
                Purpose::Colours => &mut lists[2],
                Purpose::FuzzySkin => {
                    has_fuzzy_skin = true;
                    continue;
                }
            };
            let corners = leaf.object.mesh.corners(painted.triangle);
            let corners = corners.map(|corner| leaf.transform.transform_point3(corner).as_vec3());
            if paint::check_code(&painted.code).is_ok() && corners.iter().all(|at| at.is_finite()) {
                list.push(PaintedTriangle::new(corners, painted.code.clone()));
            } else {
                is_damaged = true;
            }
        }
        if has_fuzzy_skin {
            self.losses.not_honoured.add(messages::fuzzy_paint(), name);
        }
        if is_damaged {
            self.losses.not_honoured.add(messages::damaged_paint(), name);
        }
        let [supports, seams, colours] = lists.map(Painting::new);
        Ok(Paint { supports, seams, colours })
    }
}

/// The runs of `count` triangles that no span has. They are the solid where only modifiers are
/// listed.
fn gaps(spans: &[(Range<usize>, &[Pair])], count: usize) -> Vec<Range<usize>> {
    let mut taken: Vec<Range<usize>> = spans.iter().map(|(span, _)| span.clone()).collect();
    taken.sort_by_key(|span| span.start);
    let mut gaps = Vec::new();
    let mut start = 0;
    for span in taken.into_iter().chain(std::iter::once(count..count)) {
        if start < span.start {
            gaps.push(start..span.start);
        }
        start = start.max(span.start).max(span.end);
    }
    gaps
}

/// The error is the file's word for a kind that we do not know.
fn kind_of(keys: &[Pair], is_auxiliary: bool) -> std::result::Result<VolumeKind, &str> {
    let Some(word) = value_of(keys, "volume_type").or(value_of(keys, "part_type")) else {
        // Slic3r had only one other kind.
        let is_modifier = value_of(keys, "modifier") == Some("1");
        return match cura::kind_of(keys) {
            Some(kind) => Ok(kind),
            None if is_modifier => Ok(VolumeKind::Modifier),
            None if is_auxiliary => Err("other"),
            None => Ok(VolumeKind::Solid),
        };
    };
    match word {
        "ModelPart" | "normal_part" => Ok(VolumeKind::Solid),
        "NegativeVolume" | "negative_part" => Ok(VolumeKind::Negative),
        "ParameterModifier" | "modifier_part" => Ok(VolumeKind::Modifier),
        "SupportBlocker" | "support_blocker" => Ok(VolumeKind::SupportBlocker),
        "SupportEnforcer" | "support_enforcer" => Ok(VolumeKind::SupportEnforcer),
        _ => Err(word),
    }
}

/// The name of one of several objects that has none.
pub fn numbered(number: usize) -> String {
    format!("object {number}")
}

/// The first name that is not empty, on one line.
pub fn first_name<const N: usize>(names: [Option<&str>; N], otherwise: &str) -> String {
    text::one_line(names.into_iter().flatten().find(|name| !name.is_empty()).unwrap_or(otherwise))
}

/// The size of a project with every copy counted. Copies share their meshes, but each is measured
/// and has settings of its own.
#[derive(Default)]
struct CopiedSize {
    triangles: usize,
    entries: usize,
}

impl CopiedSize {
    fn add(&mut self, triangles: usize, entries: usize) -> Result<()> {
        self.triangles += triangles;
        self.entries += entries;
        if self.triangles > PROJECT_TRIANGLES || self.entries > PROJECT_ENTRIES {
            return Err(messages::too_many_copies(PROJECT_TRIANGLES / 1_000_000, PROJECT_ENTRIES));
        }
        Ok(())
    }
}
