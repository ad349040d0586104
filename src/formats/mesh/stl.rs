//! STL, binary and ASCII. Stored normals are ignored: the order of the corners says which side is out.

use super::{Parsed, bad_line, point};
use crate::io::limits::check_triangles;
use crate::io::text;
use crate::message::Message;
use crate::message::{Result, fail};
use crate::scene::Mesh;
use crate::scene::mesh::BATCH;
use crate::scene::mesh::weld::{Welder, weld};
use crate::work::parallel;
use glam::Vec3;

pub const HEADER: usize = 84;
const RECORD: usize = 50;

/// The count that the header states, and the bytes after it.
fn split(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (header, body) = bytes.split_at_checked(HEADER)?;
    Some((u32::from_le_bytes(*header.last_chunk()?).into(), body))
}

fn corners(record: &[u8; RECORD]) -> [Vec3; 3] {
    let numbers = record.as_chunks().0;
    [3, 6, 9].map(|first| Vec3::from([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[first + axis]))))
}

/// The count of triangles, if it gives the file's length. That is the surest sign of a binary file, whose header may
/// well begin with "solid".
pub fn exact_count(start: &[u8], length: usize) -> Option<usize> {
    let (count, _) = split(start)?;
    (HEADER as u64 + count * RECORD as u64 == length as u64).then_some(count as usize)
}

/// Welds each piece of the records while `fill` fetches the next.
pub fn stream(count: usize, fill: &mut dyn FnMut(&mut [u8]) -> Result<()>) -> Result<Mesh> {
    check_triangles(count)?;
    let mut welder = Welder::with_capacity(count);
    let mut left = count;
    let (mut present, mut next) = (Vec::new(), Vec::new());
    while left + present.len() > 0 {
        next.resize(left.min(8 * BATCH), [0; RECORD]);
        parallel::both(|| fill(next.as_flattened_mut()), || welder.add_all(&present, corners)).0?;
        left -= next.len();
        std::mem::swap(&mut present, &mut next);
    }
    Ok(welder.finish())
}

/// Whether the first records hold lengths. Other data read as floats is mostly huge or tiny.
pub fn looks_binary(bytes: &[u8]) -> bool {
    let records = split(bytes).map_or(&[][..], |(_, body)| body.as_chunks().0);
    let numbers: Vec<f32> =
        records.iter().take(100).flat_map(corners).flat_map(|corner| corner.abs().to_array()).collect();
    let lengths = numbers.iter().filter(|&&number| number == 0.0 || (1e-20..1e7).contains(&number)).count();
    numbers.iter().any(|&number| number > 1e-6) && lengths * 10 >= numbers.len() * 9
}

pub fn parse_binary(bytes: &[u8]) -> Result<Parsed> {
    let (stated, body) = split(bytes).unwrap_or_default();
    let (mut records, rest) = body.as_chunks();
    let mut parsed = Parsed::default();
    let miscount = format!("states {stated} triangles and holds {}", records.len());
    if stated > records.len() as u64 {
        parsed.doubt = Some(miscount);
    } else if stated > 0 && !rest.is_empty() {
        // Not whole records, so what follows the stated ones is padding.
        records = &records[..stated as usize];
    } else if stated < records.len() as u64 {
        parsed.warnings.push(Message::unnamed(format!("{miscount}. All were read.")));
    }
    check_triangles(records.len())?;
    Ok(Parsed { mesh: weld(records, corners), ..parsed })
}

pub fn parse_ascii(file: &[u8]) -> Result<Parsed> {
    let mut welder = Welder::default();
    let mut facet: Vec<Vec3> = Vec::new();
    let (mut ended, mut overfull) = (false, 0);
    for (number, line) in text::lines(file) {
        let mut words = text::words(line);
        let mut in_name = false;
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            if is("vertex") && !in_name {
                let Some(corner) = point(&mut words) else {
                    return bad_line(file, number, line, "a vertex needs three numbers");
                };
                facet.push(corner);
            } else if is("solid") || is("endsolid") {
                (ended, in_name) = (is("endsolid"), true);
            } else if is("facet") || is("endloop") || is("endfacet") {
                in_name = false;
                match facet[..] {
                    [] => {}
                    [a, b, c] => welder.add([a, b, c]),
                    [a, b, c, ref more @ ..] => overfull += usize::from(!add_polygon(&mut welder, [a, b, c], more)),
                    _ => return bad_line(file, number, line, "a facet ends with fewer than three vertices"),
                }
                facet.clear();
                check_triangles(welder.triangle_count())?;
            }
        }
    }
    if !facet.is_empty() {
        fail!(TruncatedFile, "is cut off in the middle of a facet. Export or download it again.");
    }
    let warning = format!("has {} with stray extra vertices, which were left out.", text::counted(overfull, "facet"));
    Ok(Parsed {
        mesh: welder.finish(),
        warnings: Vec::from_iter((overfull > 0).then_some(Message::unnamed(warning))),
        doubt: (!ended).then(|| "has no \"endsolid\" at its end".to_owned()),
    })
}

/// Some programs write flat polygons as one facet. Returns false if the further corners leave the plane.
fn add_polygon(welder: &mut Welder, [a, b, c]: [Vec3; 3], more: &[Vec3]) -> bool {
    welder.add([a, b, c]);
    let normal = (b - a).cross(c - a).normalize_or_zero();
    let flat = more.iter().all(|&corner| (corner - a).normalize_or_zero().dot(normal).abs() < 0.01);
    if flat {
        [c].iter().chain(more).zip(more).for_each(|(&last, &next)| welder.add([a, last, next]));
    }
    flat
}
