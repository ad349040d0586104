//! STL, binary and ASCII. It lists three corners for each triangle, so equal corners are welded
//! into shared vertices. Stored normals are ignored: the order of the corners says which side is
//! out.

use super::lines::{bad_line, point};
use super::messages;
use super::parsed::Parsed;
use crate::io::limits::check_triangles;
use crate::io::text;
use crate::message::Result;
use crate::scene::Mesh;
use crate::scene::mesh::BATCH;
use crate::scene::mesh::weld::{Welder, weld};
use crate::work::parallel;
use crate::work::progress::Progress;
use glam::Vec3;

/// Bytes before the first triangle of a binary file: 80 of free text, and the count.
pub const HEADER: usize = 84;
/// Bytes of a triangle: a normal and three corners as 12 floats, and two spare bytes.
const RECORD: usize = 50;

/// The count that the header states, and the bytes after it.
fn split(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (header, body) = bytes.split_at_checked(HEADER)?;
    Some((u32::from_le_bytes(*header.last_chunk()?).into(), body))
}

fn corners(record: &[u8; RECORD]) -> [Vec3; 3] {
    let numbers = record.as_chunks().0;
    [3, 6, 9]
        .map(|first| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[first + axis]))))
}

/// The count of triangles, if it gives the file's length. That is the surest sign of a binary
/// file, whose header may well begin with "solid".
pub fn exact_count(start: &[u8], length: usize) -> Option<usize> {
    let (count, _) = split(start)?;
    (HEADER as u64 + count * RECORD as u64 == length as u64).then_some(count as usize)
}

/// Welds each piece of the records while `fill` fetches the next.
pub fn stream(count: usize, fill: &mut dyn FnMut(&mut [u8]) -> Result<()>) -> Result<Mesh> {
    check_triangles(count)?;
    let mut welder = Welder::with_capacity(count);
    let mut unread = count;
    let mut present = Vec::new();
    let mut next = Vec::new();
    while unread + present.len() > 0 {
        next.resize(unread.min(8 * BATCH), [0; RECORD]);
        let fetch = || fill(next.as_flattened_mut());
        let (fetched, ()) = parallel::both(fetch, || welder.add_all(&present, corners));
        fetched?;
        unread -= next.len();
        std::mem::swap(&mut present, &mut next);
    }
    Ok(welder.finish())
}

/// Whether the first records hold lengths. Other data read as floats is mostly huge or tiny.
pub fn looks_binary(bytes: &[u8]) -> bool {
    let records = split(bytes).map_or(&[][..], |(_, body)| body.as_chunks().0);
    let sample = records.iter().take(100).flat_map(corners);
    let numbers: Vec<f32> = sample.flat_map(|corner| corner.abs().to_array()).collect();
    let is_length = |number: f32| number == 0.0 || (1e-20..1e7).contains(&number);
    let lengths = numbers.iter().filter(|&&number| is_length(number)).count();
    numbers.iter().any(|&number| number > 1e-6) && lengths * 10 >= numbers.len() * 9
}

/// Reads a binary file even if its stated count is wrong, as that of many exporters is.
pub fn parse_binary(bytes: &[u8]) -> Result<Parsed> {
    let (stated, body) = split(bytes).unwrap_or_default();
    let (mut records, rest) = body.as_chunks();
    let mut parsed = Parsed::default();
    if stated > records.len() as u64 {
        parsed.truncation_sign = Some(messages::fewer_than_stated(stated, records.len()));
    } else if stated > 0 && !rest.is_empty() {
        // Not whole records, so what follows the stated ones is padding.
        records = &records[..stated as usize];
    } else if stated < records.len() as u64 {
        parsed.warnings.push(messages::more_than_stated(stated, records.len()));
    }
    check_triangles(records.len())?;
    Ok(Parsed { mesh: weld(records, corners), ..parsed })
}

/// Goes by keywords and not by lines, because exporters break lines in many ways.
pub fn parse_ascii(file: &[u8], progress: Progress) -> Result<Parsed> {
    let mut welder = Welder::default();
    let mut facet: Vec<Vec3> = Vec::new();
    let mut has_ended = false;
    let mut facets_with_strays = 0;
    for (number, line) in text::lines(file) {
        progress.check_stop_seldom(number)?;
        let mut words = text::words(line);
        // A solid's name may hold the word "vertex".
        let mut in_name = false;
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            if is("vertex") && !in_name {
                let Some(corner) = point(&mut words) else {
                    return Err(bad_line(file, number, line, messages::short_vertex()));
                };
                facet.push(corner);
            } else if is("solid") || is("endsolid") {
                has_ended = is("endsolid");
                in_name = true;
            } else if is("facet") || is("endloop") || is("endfacet") {
                in_name = false;
                match facet[..] {
                    [] => {}
                    [a, b, c] => welder.add([a, b, c]),
                    [a, b, c, ref more @ ..] => {
                        let is_flat = add_polygon(&mut welder, [a, b, c], more);
                        facets_with_strays += usize::from(!is_flat);
                    }
                    _ => return Err(bad_line(file, number, line, messages::short_facet())),
                }
                facet.clear();
                check_triangles(welder.triangle_count())?;
            }
        }
    }
    if !facet.is_empty() {
        return Err(messages::cut_off_in_facet());
    }
    let mut warnings = Vec::new();
    if facets_with_strays > 0 {
        warnings.push(messages::stray_vertices(facets_with_strays));
    }
    let truncation_sign = (!has_ended).then(messages::no_endsolid);
    Ok(Parsed { mesh: welder.finish(), warnings, truncation_sign })
}

/// Some programs write flat polygons as one facet, which becomes a fan of triangles. If the further
/// corners leave the plane, only the first triangle is added, and the result is false.
fn add_polygon(welder: &mut Welder, [a, b, c]: [Vec3; 3], more: &[Vec3]) -> bool {
    welder.add([a, b, c]);
    let normal = (b - a).cross(c - a).normalize_or_zero();
    let flat = more.iter().all(|&corner| (corner - a).normalize_or_zero().dot(normal).abs() < 0.01);
    if flat {
        let mut last = c;
        for &next in more {
            welder.add([a, last, next]);
            last = next;
        }
    }
    flat
}
