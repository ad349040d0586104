//! The structure of a STEP file: entities in, each body with its name and its places out.
//!
//! A product has a shape, which is one or more representations that are tied together. These hold
//! bodies, and place other shapes: by a relationship with a transform, or by a mapped item. What no
//! other shape places is at the top.

use super::entities::{Entity, File};
use super::messages;
use super::units::Units;
use crate::io::limits::{COMPONENTS, NESTING, SOLIDS};
use crate::message::{Message, Result};
use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

const BODIES: [&str; 5] = [
    "MANIFOLD_SOLID_BREP",
    "BREP_WITH_VOIDS",
    "FACETED_BREP",
    "SHELL_BASED_SURFACE_MODEL",
    "FACE_BASED_SURFACE_MODEL",
];
/// Shapes that are not bounded by faces with edges.
const OTHER_BODIES: [&str; 7] = [
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
    "CSG_SOLID",
    "EXTRUDED_AREA_SOLID",
    "REVOLVED_AREA_SOLID",
];
const RELATIONSHIP: &str = "REPRESENTATION_RELATIONSHIP";
const WITH_TRANSFORM: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";

/// A body in one of its places.
#[derive(Clone)]
pub struct Instance {
    pub body: u64,
    pub name: Option<String>,
    pub units: Units,
    pub transform: DAffine3,
}

/// A shape that is placed in another, by one of its representations.
#[derive(Clone, Copy)]
struct Child {
    representation: u64,
    transform: DAffine3,
}

#[derive(Default)]
struct Shape {
    name: Option<String>,
    bodies: Vec<Instance>,
    children: Vec<Child>,
    other_bodies: usize,
}

/// How the representations are linked.
#[derive(Default)]
struct Links {
    /// Each representation of a product, with the product's definition, in the order of the file.
    products: Vec<(u64, u64)>,
    product_of: FxHashMap<u64, u64>,
    tied: FxHashMap<u64, Vec<u64>>,
    children: FxHashMap<u64, Vec<Child>>,
}

/// The shapes that have been read.
#[derive(Default)]
struct Shapes {
    shapes: Vec<Shape>,
    /// For each representation.
    indices: FxHashMap<u64, usize>,
}

pub fn instances<'a>(file: &'a File<'a>, warnings: &mut Vec<Message>) -> Result<Vec<Instance>> {
    let links = Links::of(file)?;
    let mut shapes = Shapes::default();
    let mut unread: Vec<u64> = links.products.iter().rev().map(|&(shape, _)| shape).collect();
    if unread.is_empty() {
        let kinds = ["ADVANCED_BREP_SHAPE_REPRESENTATION", "FACETED_BREP_SHAPE_REPRESENTATION"];
        unread.extend(file.all(&kinds)?.iter().map(|representation| representation.id));
    }
    while let Some(representation) = unread.pop() {
        if !shapes.indices.contains_key(&representation) {
            let shape = shapes.read(file, &links, representation)?;
            unread.extend(shape.children.iter().map(|child| child.representation));
            shapes.shapes.push(shape);
        }
    }
    let instances = shapes.place_all()?;

    let is_empty = |shape: &&Shape| shape.bodies.is_empty() && shape.children.is_empty();
    let empty = shapes.shapes.iter().filter(is_empty).count();
    let elsewhere = empty.min(file.all(&["DOCUMENT_FILE"])?.len());
    if instances.is_empty() {
        return Err(if elsewhere > 0 {
            messages::only_references()
        } else {
            messages::no_solids()
        });
    }
    if elsewhere > 0 {
        warnings.push(messages::parts_elsewhere(elsewhere));
    }
    // Beside exact bodies, facets are a second form of the same.
    let without_bodies = shapes.shapes.iter().filter(|shape| shape.bodies.is_empty());
    let other_bodies = without_bodies.map(|shape| shape.other_bodies).sum();
    if other_bodies > 0 {
        warnings.push(messages::facets_left_out(other_bodies));
    }
    if instances.iter().any(|instance| !instance.units.is_stated) {
        warnings.push(messages::no_unit());
    }
    Ok(instances)
}

impl Links {
    fn of<'a>(file: &'a File<'a>) -> Result<Self> {
        let mut links = Self::default();
        for definition in file.all(&["SHAPE_DEFINITION_REPRESENTATION"])? {
            let owner = definition.at(0).entity()?.at(2).entity();
            if let Ok(owner) = owner
                && let Some(representation) = definition.at(1).id()
                && matches!(
                    owner.kind(),
                    "PRODUCT_DEFINITION" | "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"
                )
            {
                links.products.push((representation, owner.id));
                links.product_of.insert(representation, owner.id);
            }
        }
        // For each relationship that places a part, the part's and its assembly's definitions.
        let mut usages = FxHashMap::default();
        for placing in file.all(&["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"])? {
            let usage = placing.at(1).entity()?.at(2).entity()?;
            let side = |index: usize| usage.of("PRODUCT_DEFINITION_RELATIONSHIP", 0, index).id();
            usages.insert(placing.at(0).id(), [side(4), side(3)]);
        }
        for relationship in file.all(&["SHAPE_REPRESENTATION_RELATIONSHIP", WITH_TRANSFORM])? {
            links.add(&relationship, usages.get(&Some(relationship.id)))?;
        }
        Ok(links)
    }

    fn add(&mut self, relationship: &Entity, usage: Option<&[Option<u64>; 2]>) -> Result<()> {
        let first = relationship.of(RELATIONSHIP, 0, 2).entity()?;
        let second = relationship.of(RELATIONSHIP, 0, 3).entity()?;
        let mut transform = DAffine3::IDENTITY;
        if relationship.is(WITH_TRANSFORM) {
            transform = between(&first, &second, &relationship.of(WITH_TRANSFORM, 4, 0).entity()?)?;
        } else if usage.is_none() {
            self.tied.entry(first.id).or_default().push(second.id);
            self.tied.entry(second.id).or_default().push(first.id);
            return Ok(());
        }
        // The part should come first, but some programs put the assembly there.
        let is_of = |representation: &Entity, product: Option<u64>| {
            product.is_some() && self.product_of.get(&representation.id).copied() == product
        };
        let is_reversed = match usage {
            Some(&[part, assembly]) => is_of(&first, assembly) || is_of(&second, part),
            None => {
                self.product_of.contains_key(&first.id) && !self.product_of.contains_key(&second.id)
            }
        };
        let (parent, child) = if is_reversed {
            (first.id, Child { representation: second.id, transform: transform.inverse() })
        } else {
            (second.id, Child { representation: first.id, transform })
        };
        self.children.entry(parent).or_default().push(child);
        Ok(())
    }
}

/// The transform from the coordinates of one representation to those of another.
fn between(first: &Entity, second: &Entity, transformation: &Entity) -> Result<DAffine3> {
    if !transformation.is("ITEM_DEFINED_TRANSFORMATION") {
        return Units::of(second)?.transform(transformation);
    }
    let mut from = transformation.at(2).entity()?;
    let mut to = transformation.at(3).entity()?;
    let holds = |representation: &Entity, item: &Entity| -> Result<bool> {
        let items = representation.of("REPRESENTATION", 0, 1).list()?;
        Ok(items.iter().any(|held| held.id() == Some(item.id)))
    };
    if !holds(first, &from)? && holds(first, &to)? && holds(second, &from)? {
        std::mem::swap(&mut from, &mut to);
    }
    Ok(Units::of(second)?.transform(&to)? * Units::of(first)?.frame(&from)?.inverse())
}

impl Shapes {
    /// Reads the shape that a representation belongs to, as the next one.
    fn read<'a>(&mut self, file: &'a File<'a>, links: &Links, first: u64) -> Result<Shape> {
        let mut shape = Shape::default();
        let mut items_seen = FxHashSet::default();
        let mut unread = vec![first];
        while let Some(id) = unread.pop() {
            if self.indices.insert(id, self.shapes.len()).is_some() {
                continue;
            }
            unread.extend(links.tied.get(&id).into_iter().flatten());
            shape.children.extend(links.children.get(&id).into_iter().flatten());
            if let Some(&definition) = links.product_of.get(&id) {
                let product = file.entity(definition)?.at(2).entity()?.at(2).entity()?;
                shape.name = shape.name.or(product.at(1).name()).or(product.at(0).name());
            }
            let representation = file.entity(id)?;
            if representation.is("GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION") {
                shape.other_bodies += 1;
            }
            for item in representation.of("REPRESENTATION", 0, 1).entities()? {
                if items_seen.insert(item.id) {
                    shape.add(&item, &representation)?;
                }
            }
        }
        Ok(shape)
    }

    fn place_all(&self) -> Result<Vec<Instance>> {
        let mut is_top = vec![true; self.shapes.len()];
        for child in self.shapes.iter().flat_map(|shape| &shape.children) {
            is_top[self.indices[&child.representation]] = false;
        }
        let mut placing = Placing::default();
        let mut is_reached = vec![false; self.shapes.len()];
        // What is not reached from the top lies in a circle, which placing it brings to light.
        let tops = (0..self.shapes.len()).filter(|&index| is_top[index]);
        for index in tops.chain(0..self.shapes.len()) {
            if !is_reached[index] {
                self.place(index, DAffine3::IDENTITY, None, 0, &mut placing, &mut is_reached)?;
            }
        }
        Ok(placing.instances)
    }

    fn place(
        &self,
        index: usize,
        transform: DAffine3,
        outer_name: Option<&String>,
        depth: usize,
        placing: &mut Placing,
        is_reached: &mut [bool],
    ) -> Result<()> {
        let shape = &self.shapes[index];
        is_reached[index] = true;
        placing.shapes += 1;
        if placing.shapes > COMPONENTS || placing.instances.len() + shape.bodies.len() > SOLIDS {
            return Err(messages::too_many_solids(SOLIDS));
        }
        let name = shape.name.as_ref().or(outer_name);
        for body in &shape.bodies {
            // A lone body is known by its part's name. Its own is often just "Body1".
            let own_name = body.name.as_ref().filter(|_| shape.bodies.len() > 1 || name.is_none());
            let name = own_name.or(name).cloned();
            placing.instances.push(Instance { name, transform, ..*body });
        }
        for child in &shape.children {
            if depth >= NESTING {
                return Err(messages::nested_too_deep(child.representation, NESTING));
            }
            let index = self.indices[&child.representation];
            self.place(index, transform * child.transform, name, depth + 1, placing, is_reached)?;
        }
        Ok(())
    }
}

#[derive(Default)]
struct Placing {
    instances: Vec<Instance>,
    /// How many have been placed, with or without bodies.
    shapes: usize,
}

impl Shape {
    fn add(&mut self, item: &Entity, representation: &Entity) -> Result<()> {
        if BODIES.iter().any(|kind| item.is(kind)) {
            self.bodies.push(Instance {
                body: item.id,
                name: item.of("REPRESENTATION_ITEM", 0, 0).name(),
                units: Units::of(representation)?,
                transform: DAffine3::IDENTITY,
            });
        } else if item.is("MAPPED_ITEM") {
            let map = item.of("MAPPED_ITEM", 1, 0).entity()?;
            let mapped = map.at(1).entity()?;
            let from = Units::of(&mapped)?.frame(&map.at(0).entity()?)?;
            let to =
                Units::of(representation)?.transform(&item.of("MAPPED_ITEM", 1, 1).entity()?)?;
            self.children.push(Child { representation: mapped.id, transform: to * from.inverse() });
        } else if OTHER_BODIES.iter().any(|kind| item.is(kind)) {
            self.other_bodies += 1;
        }
        Ok(())
    }
}
