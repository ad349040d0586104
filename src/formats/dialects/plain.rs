//! From a 3MF that no slicer saved to instances of one mesh each.
//!
//! CAD programs write each body of an assembly as a build item, so items that lie over or against
//! one another are welded into one object. If that leaves only one, it is named after the file.

use super::draft::{Draft, DraftVolume, Extent, Instance};
use super::instances::{first_name, numbered};
use super::stacks;
use crate::formats::mesh::messages as mesh_messages;
use crate::formats::mesh::model_file::BuildItem;
use crate::formats::mesh::threemf::{Leaf, Package};
use crate::io::limits::SHELLS;
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use crate::scene::{Model, Volume, VolumeKind};
use glam::DAffine3;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A build item with its meshes.
struct Body<'a> {
    item: &'a BuildItem,
    leaves: Vec<Leaf>,
}

pub fn instances(package: &mut Package, name: &str) -> Result<Vec<Instance>> {
    let root = Rc::clone(&package.root);
    let mut bodies = Vec::new();
    let mut has_auxiliaries = false;
    for item in &root.build {
        let mut leaves = package.leaves(&item.reference)?;
        has_auxiliaries |= leaves.iter().any(|leaf| leaf.is_auxiliary);
        leaves.retain(|leaf| !leaf.is_auxiliary);
        if !leaves.is_empty() {
            bodies.push(Body { item, leaves });
        }
    }

    let groups = assemblies(&bodies);
    let is_printed = |group: &Vec<usize>| bodies[group[0]].item.is_printable;
    let printed = groups.iter().filter(|group| is_printed(group)).count();
    let mut shared = FxHashMap::default();
    let mut instances = Vec::new();
    for group in &groups {
        package.progress.check_stop()?;
        let first = &bodies[group[0]];
        let reference = &first.item.reference;
        let is_whole_model = printed == 1 && is_printed(group);
        let object = package.object(reference)?;
        let own_name = if is_whole_model {
            name.to_owned()
        } else {
            first_name([Some(&object.name)], &numbered(group[0] + 1))
        };
        let instance = if group.len() == 1 && !is_whole_model {
            let draft = shared
                .entry((&reference.path, reference.object))
                .or_insert_with(|| welded(&[(first, DAffine3::IDENTITY)], own_name));
            Instance::new(Rc::clone(draft), reference.transform)
        } else {
            let members = group.iter().map(|&index| &bodies[index]);
            let placed: Vec<_> =
                members.map(|body| (body, body.item.reference.transform)).collect();
            Instance::new(welded(&placed, own_name), DAffine3::IDENTITY)
        };
        instances.push(Instance { is_printable: first.item.is_printable, ..instance });
    }
    // As a warning of the model, this also reaches a caller that reads only that.
    if let Some(first) = instances.first_mut().filter(|_| has_auxiliaries) {
        for solid in &mut Rc::make_mut(&mut first.draft).volumes {
            solid.volume.model.warn(mesh_messages::modifiers_ignored().about(name));
        }
    }
    Ok(instances)
}

/// The indices of the bodies that make each object.
fn assemblies(bodies: &[Body]) -> Vec<Vec<usize>> {
    let is_printable = |index: usize| bodies[index].item.is_printable;
    // So many are the cells of a lattice, not parts to be moved singly.
    if bodies.len() > SHELLS {
        let (printed, others) = (0..bodies.len()).partition(|&index| is_printable(index));
        return [printed, others].into_iter().filter(|group: &Vec<_>| !group.is_empty()).collect();
    }
    let mut extents = Vec::new();
    for Body { item, leaves } in bodies {
        let mut extent = Extent::EMPTY;
        for leaf in leaves {
            let (low, high) = leaf.object.mesh.bounds(item.reference.transform * leaf.transform);
            extent = extent.with(Extent { low, high });
        }
        extents.push(extent);
    }
    stacks::groups(&extents, |one, other| is_printable(one) && is_printable(other))
}

/// The draft has no volume if none of the triangles is sound.
fn welded(bodies: &[(&Body, DAffine3)], name: String) -> Rc<Draft> {
    let mut welder = Welder::default();
    for (body, transform) in bodies {
        for leaf in &body.leaves {
            leaf.weld(0..leaf.object.mesh.triangles.len(), *transform, &mut welder);
        }
    }
    let solid = Model::of_mesh(welder.finish(), &name).map(|model| DraftVolume {
        volume: Volume::new(model, VolumeKind::Solid),
        keys: Vec::new(),
    });
    Rc::new(Draft { name, volumes: Vec::from_iter(solid), ..Draft::default() })
}
