//! Wavefront OBJ: `v` lines give vertices, and `f` lines polygons, which are cut into triangles.
//! Everything else in it says nothing about the shape.

use super::lines::{bad_line, point};
use super::messages;
use super::parsed::Parsed;
use super::polygon::add_polygon;
use crate::io::text;
use crate::message::Result;
use crate::scene::mesh::weld::Welder;
use crate::work::progress::Progress;
use glam::Vec3;

pub fn parse(file: &[u8], progress: Progress) -> Result<Parsed> {
    let mut vertices: Vec<Vec3> = Vec::new();
    let mut welder = Welder::default();
    let mut polygon = Vec::new();
    // The statement so far. A backslash at the end of a line continues it in the next.
    let mut continued = Vec::new();
    for (number, line) in text::lines(file) {
        progress.check_stop_seldom(number)?;
        // Microsoft's C library prints what is not a number as 1.#QNAN.
        let comment = memchr::memchr_iter(b'#', line).find(|&at| !line[..at].ends_with(b"1."));
        let line = &line[..comment.unwrap_or(line.len())];
        continued.extend_from_slice(line.trim_ascii_end());
        if let Some(last @ b'\\') = continued.last_mut() {
            *last = b' ';
            continue;
        }
        let mut words = text::words(&continued);
        match words.next() {
            Some(b"v" | b"V") => match point(&mut words) {
                Some(vertex) => vertices.push(vertex),
                None => return Err(bad_line(file, number, line, messages::short_vertex())),
            },
            Some(b"f" | b"F") => {
                polygon.clear();
                for word in &mut words {
                    let Some(corner) = corner(word, &vertices) else {
                        return Err(bad_line(file, number, line, messages::unknown_vertex()));
                    };
                    polygon.push(corner);
                }
                if polygon.len() < 3 {
                    return Err(bad_line(file, number, line, messages::short_face()));
                }
                add_polygon(&mut welder, &polygon)?;
            }
            _ => {}
        }
        drop(words);
        continued.clear();
    }
    let mesh = welder.finish();
    // OBJ has no end mark, but faces come last, so a file that is cut short leaves vertices unused.
    let ends_in_mid_line = !matches!(file.last(), Some(b'\n' | b'\r'));
    let ends_early = ends_in_mid_line && mesh.vertices.len() < vertices.len();
    let truncation_sign = ends_early.then(messages::ends_in_mid_line);
    Ok(Parsed { mesh, warnings: Vec::new(), truncation_sign })
}

/// A corner is `vertex/texture/normal`. Indices count from 1, or back from the latest vertex if
/// they are negative.
fn corner(word: &[u8], vertices: &[Vec3]) -> Option<Vec3> {
    let index: isize =
        str::from_utf8(word.split(|&byte| byte == b'/').next()?).ok()?.parse().ok()?;
    let position = if index < 0 {
        vertices.len().checked_add_signed(index)?
    } else {
        (index as usize).checked_sub(1)?
    };
    vertices.get(position).copied()
}
