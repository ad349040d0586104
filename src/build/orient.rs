//! From each part to the way up in which it prints best, given as the direction that points down.
//!
//! Some hundreds of directions are scored from samples of the surface, by support, height and
//! finish. The best of them and the six of the model's axes are then sliced, so that the choice
//! never needs more support than one of those six.

use super::surface::{Estimate, SampledSurface};
use crate::api::slice_again;
use crate::message::{Error, Result};
use crate::scene::layout::{overreach, placed_at, poses};
use crate::scene::pose::facing_down;
use crate::scene::{Model, Part, outer_surface};
use crate::settings::{AdhesionStyle, Placement, Process, Settings, SupportStyle};
use crate::toolpath::Role;
use crate::work::cache::Cache;
use crate::work::progress::{Progress, Stage};
use glam::{DVec2, DVec3};

/// The file's own way up comes first.
const AXES: [DVec3; 6] = [DVec3::NEG_Z, DVec3::Z, DVec3::NEG_X, DVec3::X, DVec3::NEG_Y, DVec3::Y];
/// Directions spread over the sphere, about 15° apart.
const SPHERE_DIRECTIONS: usize = 180;
/// So many of the largest flat faces are tried on the bed.
const FACE_DIRECTIONS: usize = 40;
/// The directions besides the axes that are sliced, at most.
const FINALISTS: usize = 3;
/// The cosine of the least angle between two finalists, 14°.
const FINALISTS_APART: f64 = 0.97;
/// The steps by which a finalist is tilted, in radians: 8°, 4°, 2° and 1°.
const TILTS: [f64; 4] = [0.14, 0.07, 0.035, 0.017];
/// A tilt must lower the score by more than this, which is the noise of the samples.
const LEAST_GAIN: f64 = 0.005;

/// A way up, with what the samples say of it.
#[derive(Clone, Copy)]
struct Candidate {
    down: DVec3,
    estimate: Estimate,
    /// Lower is better.
    score: f64,
}

/// Each part's placement with the best way up. Its place on the bed, its scale and its turn about Z
/// stay.
pub fn orient(
    parts: &[Part],
    settings: &Settings,
    progress: Progress,
) -> Result<Vec<Placement>, Error> {
    Ok(best_placements(parts, settings, progress)?)
}

/// As `orient`, with a failure's message as data.
pub fn best_placements(
    parts: &[Part],
    settings: &Settings,
    progress: Progress,
) -> Result<Vec<Placement>> {
    let poses = poses(parts, settings);
    let own_settings: Vec<_> =
        (0..parts.len()).map(|index| settings.for_part(index)).collect::<Result<_>>()?;
    let mut oriented: Vec<Placement> = Vec::new();
    for (index, (part, pose)) in parts.iter().zip(&poses).enumerate() {
        // A copy of an earlier part takes that one's answer.
        let is_same = |&other: &usize| {
            poses[other].pose() == pose.pose()
                && own_settings[other].support == own_settings[index].support
                && have_same_volumes(parts[other].model, part.model)
        };
        let Placement { rotate_x, rotate_y, .. } = match (0..index).find(is_same) {
            Some(other) => oriented[other].clone(),
            None => {
                let progress = progress.nth(index, parts.len());
                progress.report(Stage::Supports, 0.0);
                let search = Search::new(part.model, pose, &own_settings[index]);
                facing_down(pose, search.best_down(progress)?)
            }
        };
        oriented.push(Placement { rotate_x, rotate_y, ..pose.clone() });
    }
    Ok(oriented)
}

fn have_same_volumes(first: &Model, second: &Model) -> bool {
    let shapes = |model: &Model| {
        model.volumes().into_iter().map(|volume| (volume.kind, volume.model.mesh, volume.paint))
    };
    shapes(first).eq(shapes(second))
}

/// The search for one part's way up.
struct Search<'a> {
    model: &'a Model,
    pose: &'a Placement,
    settings: &'a Settings,
    surface: SampledSurface,
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, pose: &'a Placement, settings: &'a Settings) -> Self {
        let outer = outer_surface(&model.volumes()).filter(|mesh| !mesh.triangles.is_empty());
        let surface = SampledSurface::of(outer.as_ref().unwrap_or(&model.mesh), pose.stretch());
        Self { model, pose, settings, surface }
    }

    /// The direction with the best score of those that need no more support than any axis. If none
    /// fits the machine, the part stays as it is.
    fn best_down(&self, progress: Progress) -> Result<DVec3> {
        let mut axes = AXES.map(|down| self.judge(down)).to_vec();
        axes.retain(|axis| self.fits(axis));
        let mut finalists = [axes.clone(), self.best_off_the_axes(progress)?].concat();
        // Scores are rounded and the sort is stable, so of equal poses the file's own wins.
        finalists.sort_by_key(|candidate| (candidate.score * 500.0).round() as i64);
        // The axis that is likeliest to beat a finalist is sliced first.
        axes.sort_by(|a, b| a.estimate.support.total_cmp(&b.estimate.support));

        // Slicing is slow, so each direction is measured once, and only when it is needed.
        let mut measured: Vec<(DVec3, f64)> = Vec::new();
        let mut support_of = |candidate: &Candidate| -> Result<f64> {
            if let Some(&(_, amount)) = measured.iter().find(|(down, _)| *down == candidate.down) {
                return Ok(amount);
            }
            let done = (measured.len() + 1) as f64 / (AXES.len() + FINALISTS + 1) as f64;
            progress.report(Stage::Supports, done);
            progress.check_stop()?;
            let amount = self.support_needed(candidate);
            measured.push((candidate.down, amount));
            Ok(amount)
        };
        'finalists: for finalist in &finalists {
            let needed = support_of(finalist)?;
            if needed != 0.0 {
                for axis in &axes {
                    if support_of(axis)? < needed {
                        continue 'finalists;
                    }
                }
            }
            return Ok(finalist.down);
        }
        Ok(present_down(self.pose))
    }

    /// The best directions that fit, are not those of the axes, and lie well apart.
    fn best_off_the_axes(&self, progress: Progress) -> Result<Vec<Candidate>> {
        let faces = self.surface.face_normals.iter().copied().take(FACE_DIRECTIONS);
        let directions = faces.chain((0..SPHERE_DIRECTIONS).map(on_fibonacci_sphere));
        let mut all = progress.try_each(directions, |down| self.judge(down))?;
        all.sort_by(|a, b| a.score.total_cmp(&b.score));

        let mut best: Vec<Candidate> = Vec::new();
        for candidate in all {
            let is_new = AXES.iter().all(|axis| axis.dot(candidate.down) < 1.0 - 1e-9)
                && best.iter().all(|other| other.down.dot(candidate.down) < FINALISTS_APART);
            if best.len() < FINALISTS && is_new && self.fits(&candidate) {
                let refined = self.refined(candidate);
                best.push(if self.fits(&refined) { refined } else { candidate });
            }
        }
        Ok(best)
    }

    /// Tilts a direction to four sides, by ever smaller steps, and keeps what helps.
    fn refined(&self, mut best: Candidate) -> Candidate {
        for tilt in TILTS {
            let down = best.down;
            let (u, v) = down.any_orthonormal_pair();
            for side in [u, -u, v, -v] {
                let tilted = self.judge((down + side * tilt).normalize());
                if tilted.score < best.score - LEAST_GAIN {
                    best = tilted;
                }
            }
        }
        best
    }

    fn judge(&self, down: DVec3) -> Candidate {
        let estimate = self.surface.estimate(down, self.settings.support.angle);
        Candidate { down, estimate, score: score(estimate, &self.surface) }
    }

    /// The part this way up, in the middle of the bed.
    fn centred(&self, candidate: &Candidate) -> Placement {
        Placement { x: 0.0, y: 0.0, ..facing_down(self.pose, candidate.down) }
    }

    fn fits(&self, candidate: &Candidate) -> bool {
        let transform = placed_at(self.model, &self.centred(candidate), self.settings);
        overreach(self.model, transform, self.settings) == 0.0
    }

    /// An amount that serves only to compare directions. Filament prints are sliced for it.
    fn support_needed(&self, candidate: &Candidate) -> f64 {
        match self.settings.printer.process {
            Process::Filament => {
                support_filament(self.model, self.centred(candidate), self.settings)
            }
            _ => candidate.estimate.support,
        }
    }
}

/// The direction of the stretched model that a placement turns down.
fn present_down(pose: &Placement) -> DVec3 {
    (-pose.pose().matrix3.row(2) / pose.stretch()).normalize()
}

/// A point of an even spiral from pole to pole, which turns by the golden angle at each step.
fn on_fibonacci_sphere(index: usize) -> DVec3 {
    const GOLDEN_ANGLE: f64 = 2.399_963;
    let z = 1.0 - (2 * index + 1) as f64 / SPHERE_DIRECTIONS as f64;
    (DVec2::from_angle(GOLDEN_ANGLE * index as f64) * (1.0 - z * z).sqrt()).extend(z)
}

/// Lower is better. Each term is free of the model's size and lies between 0 and 1 or 2.
fn score(estimate: Estimate, surface: &SampledSurface) -> f64 {
    // Against the volume of a cube with the same surface.
    let support = estimate.support / (surface.area / 6.0).powf(1.5);
    // A part that stands on less than a fiftieth of its surface is easily knocked over.
    let small_base = (1.0 - 50.0 * estimate.base / surface.area).max(0.0);
    let unsteadiness = small_base + if estimate.topples { 1.0 } else { 0.0 };
    2.0 * support
        + 0.25 * estimate.height / surface.diagonal
        + 0.5 * estimate.roughness
        + 0.25 * unsteadiness
}

/// The filament that the supports take, in mm.
fn support_filament(model: &Model, placement: Placement, settings: &Settings) -> f64 {
    let parts = [Part { model, placement: Some(placement) }];
    let quick = supports_only(settings);
    // A way up that cannot be sliced, as of a sheet lying flat, is never the best.
    let Ok(print) = slice_again(&parts, None, &quick, &Cache::default(), Progress::SILENT) else {
        return f64::INFINITY;
    };
    let is_support = |role: Role| matches!(role, Role::Support | Role::SupportInterface);
    let totals = print.summary.roles.iter().filter(|total| is_support(total.role));
    totals.map(|total| total.filament_mm).sum()
}

/// Settings with supports on, and with the rest of the print left out as far as it can be.
fn supports_only(settings: &Settings) -> Settings {
    let mut quick = settings.clone();
    if quick.support.style == SupportStyle::None {
        quick.support.style = SupportStyle::Block;
    }
    quick.walls.count = 1;
    quick.walls.vase = false;
    quick.skin.top = 0;
    quick.skin.bottom = 0;
    quick.infill = Default::default();
    quick.infill.density = 0.0;
    quick.adhesion.style = AdhesionStyle::None;
    quick.gcode = Default::default();
    quick.gcode.thumbnails = Vec::new();
    quick.parts = Default::default();
    quick.ranges = Default::default();
    quick
}
