//! PLY, as text or as binary numbers of either byte order. A header declares tables of records, and
//! the tables follow. `vertex` gives points, and `face` or `tristrips` polygons of them. All other
//! tables and properties say nothing about the shape.

mod header;
mod records;

use super::messages;
use super::parsed::Parsed;
use super::polygon::add_polygon;
use crate::io::limits::check_triangles;
use crate::io::text;
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use crate::work::progress::Progress;
use glam::Vec3;
use header::{Element, Header};
use records::{Records, whole};

/// What is taken from an element: each number is the index of a property.
#[derive(Clone, Copy)]
enum Wanted {
    Point([usize; 3]),
    Polygon(usize),
    Strips(usize),
    Nothing,
}

/// The faces, by the indices of their vertices, which may come later in the file.
#[derive(Default)]
struct Faces {
    corners: Vec<u32>,
    lengths: Vec<u32>,
}

pub fn parse(file: &[u8], progress: Progress) -> Result<Parsed> {
    let file = text::decode(file);
    let header = Header::read(&file)?;
    let vertex_tables = header.elements.iter().filter(|element| element.name == "vertex");
    let vertex_count = vertex_tables.map(|element| element.count).fold(0, usize::saturating_add);
    let is_faces = |element: &Element| matches!(element.name.as_str(), "face" | "tristrips");
    let has_faces = header.elements.iter().any(|element| is_faces(element) && element.count > 0);
    if vertex_count > 0 && !has_faces {
        return Err(messages::point_cloud(vertex_count));
    }

    let mut records = Records::after(&header);
    let mut vertices = Vec::new();
    let mut faces = Faces::default();
    for element in header.elements.iter().filter(|element| element.count > 0) {
        let wanted = wanted(element)?;
        // Records without properties take no room in the file, however many they are.
        if element.properties.is_empty() {
            continue;
        }
        for index in 0..element.count {
            progress.check_stop_seldom(index as u32)?;
            records.advance(element, index)?;
            let is_known = match wanted {
                Wanted::Point(axes) => {
                    vertices.push(Vec3::from(axes.map(|axis| records.property(axis)[0] as f32)));
                    true
                }
                Wanted::Polygon(list) => faces.add(records.property(list), vertex_count),
                Wanted::Strips(list) => faces.add_strips(records.property(list), vertex_count),
                Wanted::Nothing => true,
            };
            if !is_known {
                return Err(records.damaged(element, index, messages::unknown_vertex()));
            }
            check_triangles(faces.corners.len() - 2 * faces.lengths.len())?;
        }
    }

    let mut welder = Welder::default();
    let mut corners = faces.corners.iter().map(|&corner| vertices[corner as usize]);
    let mut polygon = Vec::new();
    for (index, &length) in faces.lengths.iter().enumerate() {
        progress.check_stop_seldom(index as u32)?;
        polygon.clear();
        polygon.extend(corners.by_ref().take(length as usize));
        add_polygon(&mut welder, &polygon)?;
    }
    Ok(Parsed { mesh: welder.finish(), ..Parsed::default() })
}

fn wanted(element: &Element) -> Result<Wanted> {
    let find = |name: &str, is_list: bool| {
        let mut properties = element.properties.iter();
        properties
            .position(|property| property.name == name && property.length.is_some() == is_list)
    };
    let corners = || {
        let list = find("vertex_indices", true).or_else(|| find("vertex_index", true));
        list.ok_or_else(messages::no_corners)
    };
    Ok(match element.name.as_str() {
        "vertex" => match ["x", "y", "z"].map(|axis| find(axis, false)) {
            [Some(x), Some(y), Some(z)] => Wanted::Point([x, y, z]),
            _ => return Err(messages::no_coordinates()),
        },
        "face" => Wanted::Polygon(corners()?),
        "tristrips" => Wanted::Strips(corners()?),
        _ => Wanted::Nothing,
    })
}

impl Faces {
    /// Returns whether all its vertices exist. A point or a line has no area, and is passed over.
    fn add(&mut self, corners: &[f64], vertex_count: usize) -> bool {
        let exists = |&corner: &f64| whole(corner).is_some_and(|at| (at as usize) < vertex_count);
        if corners.len() >= 3 {
            self.corners.extend(corners.iter().map(|&corner| corner as u32));
            self.lengths.push(corners.len() as u32);
        }
        corners.iter().all(exists)
    }

    /// Strips are parted by -1. In each, every vertex makes a triangle with the two before it.
    fn add_strips(&mut self, strips: &[f64], vertex_count: usize) -> bool {
        let mut is_known = true;
        for strip in strips.split(|&corner| corner == -1.0) {
            for (index, corners) in strip.windows(3).enumerate() {
                let [a, b, c] = [corners[index % 2], corners[1 - index % 2], corners[2]];
                // A strip turns a corner by repeating a vertex.
                if a != b && b != c && c != a {
                    is_known &= self.add(&[a, b, c], vertex_count);
                }
            }
        }
        is_known
    }
}
