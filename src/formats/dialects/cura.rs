//! From Cura's scene to ours. Cura has no volumes: a blocker or a modifier is a mesh of the scene,
//! marked by a setting, and acts on every model that it reaches. Here each becomes a volume of all
//! those objects, and a model that rests on another becomes a volume of that one.

use super::draft::{Draft, DraftVolume, Extent, Instance};
use super::losses::Losses;
use super::model_config::value_of;
use super::{messages, stacks};
use crate::formats::mesh::assembly::AssemblySize;
use crate::formats::mesh::messages as mesh_messages;
use crate::formats::mesh::model_file::Pair;
use crate::io::limits::SHELLS;
use crate::message::Result;
use crate::scene::VolumeKind;
use glam::DAffine3;
use std::rc::Rc;

/// In mm. A mesh that is printed as support stops just short of what it holds up.
const SUPPORT_REACH: f64 = 1.0;

fn is_on(keys: &[Pair], key: &str) -> bool {
    value_of(keys, key).is_some_and(|value| value.eq_ignore_ascii_case("true") || value == "1")
}

/// What a mesh's settings make of it, if not a model.
pub fn kind_of(keys: &[Pair]) -> Option<VolumeKind> {
    if is_on(keys, "anti_overhang_mesh") {
        Some(VolumeKind::SupportBlocker)
    } else if is_on(keys, "support_mesh") {
        Some(VolumeKind::SupportEnforcer)
    } else if is_on(keys, "infill_mesh") || is_on(keys, "cutting_mesh") {
        Some(VolumeKind::Modifier)
    } else {
        None
    }
}

/// A mesh that is not printed itself, and where it stands.
struct Tool {
    volume: DraftVolume,
    transform: DAffine3,
    extent: Extent,
    /// The index of the instance that it is grouped with.
    owner: usize,
}

/// Only instances with a solid come back.
pub fn objects(
    mut instances: Vec<Instance>,
    size: &mut AssemblySize,
    losses: &mut Losses,
) -> Result<Vec<Instance>> {
    let tools = tools(&instances, losses)?;
    for (index, instance) in instances.iter_mut().enumerate() {
        let mut draft = Draft::clone(&instance.draft);
        draft.volumes.retain(DraftVolume::is_solid);
        if let [only] = &mut draft.volumes[..] {
            draft.keys = std::mem::take(&mut only.keys);
        }
        for tool in tools.iter().filter(|_| instance.draft.has_solid()) {
            let is_support = tool.volume.volume.kind == VolumeKind::SupportEnforcer;
            let reach = if is_support { SUPPORT_REACH } else { 0.0 };
            if tool.owner == index {
                draft.volumes.push(tool.volume.clone());
            } else if tool.extent.meets(instance.extent, reach) {
                let into_object = instance.transform.inverse() * tool.transform;
                draft.volumes.push(tool.volume.transformed(into_object, size)?);
            }
        }
        instance.draft = Rc::new(draft);
    }
    instances.retain(|instance| instance.draft.has_solid());
    stacked(instances, size)
}

fn tools(instances: &[Instance], losses: &mut Losses) -> Result<Vec<Tool>> {
    let mut tools = Vec::new();
    for (owner, &Instance { ref draft, transform, .. }) in instances.iter().enumerate() {
        for volume in draft.volumes.iter().filter(|volume| !volume.is_solid()) {
            if tools.len() == SHELLS {
                return Err(mesh_messages::too_many_modifiers(SHELLS));
            }
            let volume = with_keys_that_count(volume.clone(), losses);
            tools.push(Tool { extent: volume.extent(transform), volume, transform, owner });
        }
    }
    Ok(tools)
}

/// An infill mesh changes only the infill. Its walls and skins would lie inside the infill, and
/// Cura sets them to none, which must not take away those of the model.
fn with_keys_that_count(mut tool: DraftVolume, losses: &mut Losses) -> DraftVolume {
    let name = tool.volume.model.name();
    if tool.volume.kind == VolumeKind::SupportEnforcer {
        losses.not_honoured.add(messages::support_mesh(), name);
    } else if is_on(&tool.keys, "infill_mesh") {
        let is_of_shell =
            |key: &str| ["wall_", "top_", "bottom_"].iter().any(|s| key.starts_with(s));
        for (key, value) in tool.keys.extract_if(.., |(key, _)| is_of_shell(key)) {
            if value.parse() != Ok(0.0) {
                losses.not_honoured.add(messages::setting(&key, &value), name);
            }
        }
    }
    tool
}

/// Cura saves a model where it prints it, so one that is in the air over another rests on that.
fn stacked(instances: Vec<Instance>, size: &mut AssemblySize) -> Result<Vec<Instance>> {
    if instances.len() > SHELLS {
        return Ok(instances);
    }
    let extents: Vec<Extent> = instances.iter().map(|instance| instance.extent).collect();
    let may_join = |one: usize, other: usize| {
        let pair = [&instances[one], &instances[other]];
        pair.iter().all(|one| one.is_printable) && pair.iter().any(|one| one.floats())
    };
    let mut joined = Vec::new();
    for group in stacks::groups(&extents, may_join) {
        let first = &instances[group[0]];
        if group.len() == 1 {
            joined.push(first.clone());
            continue;
        }
        let mut draft = Draft { name: first.draft.name.clone(), ..Draft::default() };
        for member in group.iter().map(|&index| &instances[index]) {
            for volume in &member.draft.volumes {
                let mut volume = volume.transformed(member.transform, size)?;
                if volume.is_solid() {
                    volume.keys.extend_from_slice(&member.draft.keys);
                }
                draft.volumes.push(volume);
            }
        }
        // A modifier acts on the solids before it.
        draft.volumes.sort_by_key(|volume| !volume.is_solid());
        joined.push(Instance::new(Rc::new(draft), DAffine3::IDENTITY));
    }
    Ok(joined)
}
