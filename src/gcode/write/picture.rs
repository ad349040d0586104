//! Draws the parts from their beads: balls along each bead go into a depth buffer, which is lit by its slopes.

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
const NOTHING: f32 = f32::NEG_INFINITY;

pub struct Picture {
    size: IVec2,
    /// In pixels toward the viewer.
    depths: Vec<f32>,
}

/// The beads that may show, seen from the front right and above.
pub struct Sitter {
    layers: Vec<Vec<(Vec3, Vec3)>>,
    low: Vec3,
    high: Vec3,
}

impl Sitter {
    pub fn of(toolpath: &Toolpath) -> Self {
        let view = Mat3::from_diagonal(vec3(1.0, -1.0, 1.0))
            * Mat3::from_rotation_x(-60f32.to_radians())
            * Mat3::from_rotation_z(-30f32.to_radians());
        let has =
            |role: Role| toolpath.layers.iter().rev().flat_map(|layer| &layer.moves).any(|step| step.role == role);
        let is_closed = has(Role::TopSkin) && has(Role::OuterWall);
        let shows = |step: &Move| {
            step.kind == MoveKind::Bead && step.role.is_part() && !(is_closed && step.role == Role::Infill)
        };
        let starts: Vec<Vec3> = toolpath.runs().map(|run| run.last().map_or(Vec3::ZERO, |step| step.to)).collect();
        let around = |(low, high): (Vec3, Vec3), (a, b): (Vec3, Vec3)| (low.min(a).min(b), high.max(a).max(b));
        let seen = parallel::each(starts.into_iter().zip(&toolpath.layers), |(start, layer)| {
            let shown = with_starts(start, &layer.moves).filter(|(_, step)| shows(step));
            let beads: Vec<(Vec3, Vec3)> = shown.map(|(from, bead)| (view * from, view * bead.to)).collect();
            ((!beads.is_empty()).then(|| beads.iter().copied().fold((Vec3::MAX, Vec3::MIN), around)), beads)
        });
        let (low, high) = seen.iter().filter_map(|layer| layer.0).fold((Vec3::MAX, Vec3::MIN), around);
        Self { layers: seen.into_iter().map(|layer| layer.1).collect(), low, high }
    }
}

impl Picture {
    /// `side` is the longest of any thumbnail, in pixels.
    pub fn of(&Sitter { ref layers, low, high }: &Sitter, side: u32, line_width: f32) -> Self {
        let extent = (high - low).xy().max(Vec2::ZERO) + line_width;
        let scale = side as f32 * OVERSAMPLING / extent.max_element();
        // A little more than a bead, so that neighbours leave no holes between them.
        let radius = (0.6 * line_width * scale).max(1.0);
        let margin = radius.ceil() + 1.0;
        let size = ((extent - line_width) * scale + 2.0 * margin).ceil().as_ivec2() + 1;

        let mut picture = Self { size, depths: vec![NOTHING; size.element_product() as usize] };
        let ball = picture.ball(radius);
        let in_pixels = |at: Vec3| (at - low) * scale + margin;
        // From the top down, so that what hides a bead is drawn before it.
        layers
            .iter()
            .rev()
            .flatten()
            .for_each(|&(from, to)| picture.draw(in_pixels(from), in_pixels(to), &ball, (radius / 2.0).max(1.0)));
        picture
    }

    /// The pixels of a ball: each one's distance from the centre in the buffer, and its height.
    fn ball(&self, radius: f32) -> Vec<(isize, f32)> {
        let reach = radius as i32;
        let pixels = (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y)));
        let heights = pixels.map(|at| (at, radius * radius - at.length_squared() as f32));
        heights.filter(|(_, square)| *square >= 0.0).map(|(at, square)| (self.index(at), square.sqrt())).collect()
    }

    fn index(&self, at: IVec2) -> isize {
        (at.y * self.size.x + at.x) as isize
    }

    fn draw(&mut self, from: Vec3, to: Vec3, ball: &[(isize, f32)], stride: f32) {
        let count = (from.xy().distance(to.xy()) / stride) as u32 + 1;
        let step = (to - from) / count as f32;
        for at in (1..=count).map(|index| from + step * index as f32) {
            let centre = self.index(at.xy().as_ivec2());
            // Most beads lie wholly behind what is already drawn.
            if self.depths[centre as usize] > at.z + 8.0 * stride {
                continue;
            }
            for &(offset, height) in ball {
                let depth = &mut self.depths[(centre + offset) as usize];
                *depth = if at.z + height > *depth { at.z + height } else { *depth };
            }
        }
    }

    fn depth(&self, at: IVec2) -> f32 {
        if at.cmpge(IVec2::ZERO).all() && at.cmplt(self.size).all() {
            self.depths[self.index(at) as usize]
        } else {
            NOTHING
        }
    }

    /// From 0 to 1, where there is plastic.
    #[inline]
    fn brightness(&self, at: IVec2) -> Option<f32> {
        let depth = Some(self.depth(at)).filter(|&depth| depth > NOTHING)?;
        // Over several pixels, so that it is the slope of the surface and not of a bead.
        let slope = |along: IVec2| {
            let rise = |to: IVec2| (self.depth(to) - depth).clamp(-8.0, 8.0);
            (rise(at + 2 * along) - rise(at - 2 * along)) / 4.0
        };
        let normal = vec3(-slope(IVec2::X), -slope(IVec2::Y), 1.0).normalize();
        Some(0.35 + 0.65 * normal.dot(LIGHT).max(0.0))
    }

    /// The picture in the middle of a transparent one of this size.
    pub fn rgba(&self, width: u32, height: u32) -> Vec<u8> {
        let frame = Vec2::new(width as f32, height as f32);
        let shrink = (self.size.as_vec2() / frame).max_element() / FILL;
        let source = |at: IVec2| ((at.as_vec2() - frame / 2.0) * shrink + self.size.as_vec2() / 2.0).floor().as_ivec2();
        let pixel = |at: IVec2| {
            let (low, high) = (source(at), source(at + 1).max(source(at) + 1));
            let (mut count, mut sum) = (0.0, 0.0);
            for y in low.y..high.y {
                for brightness in (low.x..high.x).filter_map(|x| self.brightness(IVec2::new(x, y))) {
                    (count, sum) = (count + 1.0, sum + brightness);
                }
            }
            if count == 0.0 {
                return [0; 4];
            }
            let colour = COLOUR * (sum / count * SHADES).round() / SHADES;
            colour.extend(255.0 * count / (high - low).element_product() as f32).to_array().map(|value| value as u8)
        };
        let row = |y: usize| (0..width as i32).map(|x| pixel(IVec2::new(x, y as i32))).collect::<Vec<_>>();
        parallel::map(height as usize, row).concat().into_flattened()
    }
}
