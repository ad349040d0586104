//! Draws the parts from their beads, for the thumbnails.
//!
//! The beads are turned to face the viewer, and balls along each go into a depth buffer. A pixel
//! is then shaded by the slope of the depths round it, so no mesh and no normals are needed.

use crate::toolpath::{Move, MoveKind, Role, Toolpath, with_starts};
use crate::work::parallel;
use glam::{IVec2, Mat3, Vec2, Vec3, Vec3Swizzles, vec3};

/// Drawn this much larger than the largest thumbnail, so that its edges come out smooth.
const OVERSAMPLING: f32 = 1.5;
/// The share of a thumbnail that the print fills.
const FILL: f32 = 0.94;
const COLOUR: Vec3 = vec3(255.0, 140.0, 50.0);
/// Toward the light, with X to the right, Y down and Z toward the viewer.
const LIGHT: Vec3 = vec3(-0.4, -0.6, 0.69);
/// Shades are rounded to so many steps. The file is then about half the size.
const SHADES: f32 = 32.0;
/// The depth of a pixel with no plastic.
const BACKGROUND: f32 = f32::NEG_INFINITY;

/// The ends of a bead, in the viewer's coordinates.
#[derive(Clone, Copy)]
struct Segment {
    from: Vec3,
    to: Vec3,
}

/// A box in the viewer's coordinates.
#[derive(Clone, Copy)]
struct Extent {
    low: Vec3,
    high: Vec3,
}

impl Extent {
    const EMPTY: Self = Self { low: Vec3::MAX, high: Vec3::MIN };

    fn including(self, a: Vec3, b: Vec3) -> Self {
        Self { low: self.low.min(a).min(b), high: self.high.max(a).max(b) }
    }
}

/// The beads that may show, seen from the front right and above.
pub struct ProjectedBeads {
    layers: Vec<Vec<Segment>>,
    extent: Extent,
}

impl ProjectedBeads {
    pub fn of(toolpath: &Toolpath) -> Self {
        let view = Mat3::from_diagonal(vec3(1.0, -1.0, 1.0))
            * Mat3::from_rotation_x(-60f32.to_radians())
            * Mat3::from_rotation_z(-30f32.to_radians());
        // Walls and a top skin hide the infill, which need not then be drawn.
        let hides_infill = has_role(toolpath, Role::TopSkin) && has_role(toolpath, Role::OuterWall);
        let shows = |step: &Move| {
            let is_hidden = hides_infill && step.role == Role::Infill;
            step.kind == MoveKind::Bead && step.role.is_part() && !is_hidden
        };

        // A layer starts where the run before it ends.
        let starts = toolpath.runs().map(|run| run.last().map_or(Vec3::ZERO, |step| step.to));
        let projected = parallel::each(starts.zip(&toolpath.layers), |(start, layer)| {
            let shown = with_starts(start, &layer.moves).filter(|(_, step)| shows(step));
            let segments: Vec<Segment> = shown
                .map(|(from, bead)| Segment { from: view * from, to: view * bead.to })
                .collect();
            let mut extent = Extent::EMPTY;
            for segment in &segments {
                extent = extent.including(segment.from, segment.to);
            }
            (segments, extent)
        });

        let mut beads = Self { layers: Vec::new(), extent: Extent::EMPTY };
        for (segments, extent) in projected {
            if !segments.is_empty() {
                beads.extent = beads.extent.including(extent.low, extent.high);
                beads.layers.push(segments);
            }
        }
        beads
    }
}

/// Looks from the top down, where a top skin is soonest found.
fn has_role(toolpath: &Toolpath, role: Role) -> bool {
    toolpath.layers.iter().rev().flat_map(|layer| &layer.moves).any(|step| step.role == role)
}

/// One pixel of the ball that beads are drawn with.
#[derive(Clone, Copy)]
struct BallPixel {
    /// From the index of the ball's centre in the buffer.
    offset: isize,
    /// Toward the viewer.
    height: f32,
}

/// For each pixel, how near the plastic comes to the viewer.
pub struct DepthImage {
    size: IVec2,
    /// Row by row, in pixels toward the viewer.
    depths: Vec<f32>,
}

impl DepthImage {
    /// `side` is the longest of any thumbnail, in pixels.
    pub fn of(beads: &ProjectedBeads, side: u32, line_width: f32) -> Self {
        let Extent { low, high } = beads.extent;
        let size_mm = (high - low).xy().max(Vec2::ZERO) + line_width;
        let scale = side as f32 * OVERSAMPLING / size_mm.max_element();
        // A little more than a bead, so that neighbours leave no holes between them.
        let radius = (0.6 * line_width * scale).max(1.0);
        // With this margin no ball reaches past the edge of the buffer.
        let margin = radius.ceil() + 1.0;
        let size = ((size_mm - line_width) * scale + 2.0 * margin).ceil().as_ivec2() + 1;

        let mut image = Self { size, depths: vec![BACKGROUND; size.element_product() as usize] };
        let ball = image.ball(radius);
        let spacing = (radius / 2.0).max(1.0);
        let in_pixels = |at: Vec3| (at - low) * scale + margin;
        // From the top down, so that what hides a bead is drawn before it.
        for layer in beads.layers.iter().rev() {
            for segment in layer {
                image.draw(in_pixels(segment.from), in_pixels(segment.to), &ball, spacing);
            }
        }
        image
    }

    fn ball(&self, radius: f32) -> Vec<BallPixel> {
        let reach = radius as i32;
        let mut pixels = Vec::new();
        for y in -reach..=reach {
            for x in -reach..=reach {
                let at = IVec2::new(x, y);
                let height_squared = radius * radius - at.length_squared() as f32;
                if height_squared >= 0.0 {
                    pixels
                        .push(BallPixel { offset: self.index(at), height: height_squared.sqrt() });
                }
            }
        }
        pixels
    }

    fn index(&self, at: IVec2) -> isize {
        (at.y * self.size.x + at.x) as isize
    }

    /// Stamps the ball along a bead, at most `spacing` pixels apart.
    fn draw(&mut self, from: Vec3, to: Vec3, ball: &[BallPixel], spacing: f32) {
        let count = (from.xy().distance(to.xy()) / spacing) as u32 + 1;
        let step = (to - from) / count as f32;
        for at in (1..=count).map(|index| from + step * index as f32) {
            let centre = self.index(at.xy().as_ivec2());
            // Most beads lie wholly behind what is already drawn.
            if self.depths[centre as usize] > at.z + 8.0 * spacing {
                continue;
            }
            for &BallPixel { offset, height } in ball {
                let depth = &mut self.depths[(centre + offset) as usize];
                // Not `max`, whose care for NaN is slow.
                *depth = if at.z + height > *depth { at.z + height } else { *depth };
            }
        }
    }

    fn depth(&self, at: IVec2) -> f32 {
        let is_inside = at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all();
        if is_inside { self.depths[self.index(at) as usize] } else { BACKGROUND }
    }

    /// From 0 to 1, where there is plastic.
    #[inline]
    fn brightness(&self, at: IVec2) -> Option<f32> {
        let depth = self.depth(at);
        if depth == BACKGROUND {
            return None;
        }
        // Over several pixels, so that it is the slope of the surface and not of a bead.
        let rise = |to: IVec2| (self.depth(to) - depth).clamp(-8.0, 8.0);
        let slope = |along: IVec2| (rise(at + 2 * along) - rise(at - 2 * along)) / 4.0;
        let normal = vec3(-slope(IVec2::X), -slope(IVec2::Y), 1.0).normalize();
        Some(0.35 + 0.65 * normal.dot(LIGHT).max(0.0))
    }

    /// The shaded picture, in the middle of a transparent one of this size.
    pub fn rgba(&self, width: u32, height: u32) -> Vec<u8> {
        let frame = Vec2::new(width as f32, height as f32);
        let own_size = self.size.as_vec2();
        let shrink = (own_size / frame).max_element() / FILL;
        let source =
            |at: IVec2| ((at.as_vec2() - frame / 2.0) * shrink + own_size / 2.0).floor().as_ivec2();
        let rows = parallel::map(height as usize, |y| {
            let pixels = (0..width as i32).map(|x| {
                let at = IVec2::new(x, y as i32);
                let low = source(at);
                self.average(low, source(at + 1).max(low + 1))
            });
            pixels.collect::<Vec<_>>()
        });
        rows.concat().into_flattened()
    }

    /// The colour of the pixels from `low` up to `high`. Its alpha is their share of plastic.
    #[inline]
    fn average(&self, low: IVec2, high: IVec2) -> [u8; 4] {
        let mut count = 0.0;
        let mut sum = 0.0;
        for y in low.y..high.y {
            for brightness in (low.x..high.x).filter_map(|x| self.brightness(IVec2::new(x, y))) {
                count += 1.0;
                sum += brightness;
            }
        }
        if count == 0.0 {
            return [0; 4];
        }
        let colour = COLOUR * (sum / count * SHADES).round() / SHADES;
        let alpha = 255.0 * count / (high - low).element_product() as f32;
        colour.extend(alpha).to_array().map(|value| value as u8)
    }
}
