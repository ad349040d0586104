//! Wavefront OBJ: `v` lines give vertices, and `f` lines polygons, which are cut into triangles.
//! Everything else in it says nothing about the shape.

use super::lines::{bad_line, point};
use super::messages;
use super::parsed::Parsed;
use crate::io::limits::{POLYGON_CORNERS, check_triangles};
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
                check_triangles(welder.triangle_count() + polygon.len() - 2)?;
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

/// Triangulates a face: a quad by its better diagonal, a convex polygon as a fan, and any other by
/// clipping ears.
fn add_polygon(welder: &mut Welder, corners: &[Vec3]) -> Result<()> {
    let fan = || corners[1..].windows(2).map(|pair| [corners[0], pair[0], pair[1]]);
    let area = |[a, b, c]: [Vec3; 3]| (b - a).cross(c - a);
    if let [a, b, c, d] = *corners {
        // The diagonal that gives less area stays inside a concave quad, and folds a twisted one
        // the least.
        let size = |[first, second]: [[Vec3; 3]; 2]| area(first).length() + area(second).length();
        let usual = [[a, b, c], [a, c, d]];
        let other = [[a, b, d], [b, c, d]];
        let halves = if size(other) < size(usual) { other } else { usual };
        for half in halves {
            welder.add(half);
        }
        return Ok(());
    }
    let normal = fan().map(area).sum::<Vec3>().normalize_or_zero();
    if normal == Vec3::ZERO || fan().all(|triangle| area(triangle).dot(normal) >= 0.0) {
        for triangle in fan() {
            welder.add(triangle);
        }
        return Ok(());
    }
    if corners.len() > POLYGON_CORNERS {
        return Err(messages::too_many_corners(POLYGON_CORNERS));
    }
    // Ears are clipped in the polygon's own plane, and then turned to face as it does.
    let (u, v) = normal.any_orthonormal_pair();
    let flat: Vec<f64> =
        corners.iter().flat_map(|corner| [corner.dot(u), corner.dot(v)]).map(f64::from).collect();
    for &ear in earcutr::earcut(&flat, &[], 2).unwrap_or_default().as_chunks::<3>().0 {
        let [a, b, c] = ear.map(|index| corners[index]);
        welder.add(if area([a, b, c]).dot(normal) < 0.0 { [a, c, b] } else { [a, b, c] });
    }
    Ok(())
}
