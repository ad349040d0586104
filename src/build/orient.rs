//! Chooses which way up a part is printed.
//!
//! Some hundreds of directions are scored from samples of the surface, by support, height and finish. The best of them
//! and the six of the model's axes are then sliced, so that the choice never needs more support than one of those six.

use super::surface::{Estimate, Surface};
use crate::message::{Error, Result};
use crate::scene::layout::{overreach, placed_at, poses};
use crate::scene::pose::facing_down;
use crate::scene::{Model, Part};
use crate::settings::{AdhesionStyle, Placement, Process, Settings, SupportStyle};
use crate::toolpath::Role;
use crate::work::cache::Cache;
use crate::work::parallel;
use crate::work::progress::{Progress, Stage};
use glam::{DVec2, DVec3};

const AXES: [DVec3; 6] = [DVec3::NEG_Z, DVec3::Z, DVec3::NEG_X, DVec3::X, DVec3::NEG_Y, DVec3::Y];
/// Directions spread over the sphere, about 15° apart.
const SPREAD: usize = 180;
const FLATS: usize = 40;
/// The directions besides the axes that are sliced, at most.
const FINALISTS: usize = 3;

#[derive(Clone, Copy)]
struct Candidate {
    down: DVec3,
    estimate: Estimate,
    score: f64,
}

/// Each part's placement with the best way up. Its place on the bed, its scale and its turn about Z stay.
pub fn orient(parts: &[Part], settings: &Settings, progress: Progress) -> Result<Vec<Placement>, Error> {
    Ok(best_placements(parts, settings, progress)?)
}

/// As `orient`, with a failure's message as data.
pub fn best_placements(parts: &[Part], settings: &Settings, progress: Progress) -> Result<Vec<Placement>> {
    let poses = poses(parts, settings);
    let own: Vec<_> = (0..parts.len()).map(|index| settings.of_part(index)).collect::<Result<_, Error>>()?;
    let mut oriented: Vec<Placement> = Vec::new();
    for (index, (part, pose)) in parts.iter().zip(&poses).enumerate() {
        let is_copy = |&other: &usize| {
            (poses[other].pose(), &own[other].support) == (pose.pose(), &own[index].support)
                && parts[other].model.mesh == part.model.mesh
        };
        let Placement { rotate_x, rotate_y, .. } = match (0..index).find(is_copy) {
            Some(other) => oriented[other].clone(),
            None => facing_down(pose, best_down(part.model, pose, &own[index], progress.nth(index, parts.len()))),
        };
        oriented.push(Placement { rotate_x, rotate_y, ..pose.clone() });
    }
    Ok(oriented)
}

fn best_down(model: &Model, pose: &Placement, settings: &Settings, progress: Progress) -> DVec3 {
    progress.report(Stage::Supports, 0.0);
    let surface = Surface::of(&model.mesh, pose.stretch());
    let judge = |down: DVec3| {
        let estimate = surface.estimate(down, settings.support.angle);
        Candidate { down, estimate, score: score(estimate, &surface) }
    };
    let centred = |down: DVec3| Placement { x: 0.0, y: 0.0, ..facing_down(pose, down) };
    let fits =
        |candidate: &Candidate| overreach(model, placed_at(model, &centred(candidate.down), settings), settings) == 0.0;
    let mut axes: Vec<Candidate> = AXES.map(judge).into_iter().filter(fits).collect();
    let mut finalists = [axes.clone(), search(&surface, &judge, &fits)].concat();
    // The sort is stable, so of equal poses the file's own wins.
    finalists.sort_by_key(|candidate| (candidate.score * 500.0).round() as i64);
    axes.sort_by(|a, b| a.estimate.support.total_cmp(&b.estimate.support));

    let mut measured: Vec<(DVec3, f64)> = Vec::new();
    let mut support = |candidate: &Candidate| {
        if let Some(known) = measured.iter().find(|known| known.0 == candidate.down) {
            return known.1;
        }
        progress.report(Stage::Supports, (measured.len() + 1) as f64 / (AXES.len() + FINALISTS + 1) as f64);
        let amount = match settings.printer.process {
            Process::Filament => sliced_support(model, centred(candidate.down), settings),
            _ => candidate.estimate.support,
        };
        measured.push((candidate.down, amount));
        amount
    };
    let chosen = finalists.iter().find(|candidate| {
        let needed = support(candidate);
        needed == 0.0 || axes.iter().all(|axis| needed <= support(axis))
    });
    chosen.map_or_else(|| present_down(pose), |candidate| candidate.down)
}

fn present_down(pose: &Placement) -> DVec3 {
    (-pose.pose().matrix3.row(2) / pose.stretch()).normalize()
}

/// Lower is better. Each term is free of the model's size and lies between 0 and 1 or 2.
fn score(estimate: Estimate, surface: &Surface) -> f64 {
    // Against the volume of a cube with the same surface.
    let support = estimate.support / (surface.area / 6.0).powf(1.5);
    // A part that stands on less than a fiftieth of its surface is easily knocked over.
    let unsteadiness = (1.0 - 50.0 * estimate.base / surface.area).max(0.0) + f64::from(u8::from(estimate.topples));
    2.0 * support + 0.25 * estimate.height / surface.diagonal + 0.5 * estimate.roughness + 0.25 * unsteadiness
}

/// The best directions that are not those of the axes, and lie well apart.
fn search(
    surface: &Surface,
    judge: &(impl Fn(DVec3) -> Candidate + Sync),
    fits: &impl Fn(&Candidate) -> bool,
) -> Vec<Candidate> {
    // A Fibonacci lattice.
    let spread = (0..SPREAD).map(|index| {
        let z = 1.0 - (2 * index + 1) as f64 / SPREAD as f64;
        (DVec2::from_angle(2.399_963 * index as f64) * (1.0 - z * z).sqrt()).extend(z)
    });
    let directions: Vec<DVec3> = surface.flats.iter().copied().take(FLATS).chain(spread).collect();
    let mut all: Vec<Candidate> = parallel::each(directions, judge);
    all.sort_by(|a, b| a.score.total_cmp(&b.score));

    let mut best: Vec<Candidate> = Vec::new();
    for candidate in all {
        let is_new = AXES.iter().all(|axis| axis.dot(candidate.down) < 1.0 - 1e-9)
            && best.iter().all(|other| other.down.dot(candidate.down) < 0.97);
        if best.len() < FINALISTS && is_new && fits(&candidate) {
            best.push(Some(refined(candidate, judge)).filter(fits).unwrap_or(candidate));
        }
    }
    best
}

/// Tilts a direction by ever smaller steps while that helps by more than the samples' noise.
fn refined(start: Candidate, judge: &impl Fn(DVec3) -> Candidate) -> Candidate {
    [0.14, 0.07, 0.035, 0.017].into_iter().fold(start, |best, step| {
        let (u, v) = best.down.any_orthonormal_pair();
        let tilted = [u, -u, v, -v].map(|side| judge((best.down + side * step).normalize()));
        tilted.into_iter().fold(best, |best, other| if other.score < best.score - 0.005 { other } else { best })
    })
}

/// The filament that the supports take, with the rest of the print left out as far as it can be.
fn sliced_support(model: &Model, placement: Placement, settings: &Settings) -> f64 {
    let mut quick = settings.clone();
    if quick.support.style == SupportStyle::None {
        quick.support.style = SupportStyle::Block;
    }
    (quick.walls.count, quick.walls.vase, quick.skin.top, quick.skin.bottom) = (1, false, 0, 0);
    (quick.infill, quick.gcode, quick.parts, quick.ranges) = Default::default();
    (quick.infill.density, quick.gcode.thumbnails, quick.adhesion.style) = (0.0, Vec::new(), AdhesionStyle::None);
    let print = crate::api::slice_again(
        &[Part { model, placement: Some(placement) }],
        None,
        &quick,
        &Cache::default(),
        Progress::SILENT,
    );
    // A way up that cannot be sliced, as of a sheet lying flat, is never the best.
    print.map_or(f64::INFINITY, |print| {
        let roles = print.summary.roles.iter();
        roles
            .filter(|total| matches!(total.role, Role::Support | Role::SupportInterface))
            .map(|total| total.filament_mm)
            .sum()
    })
}
