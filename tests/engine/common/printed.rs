//! What a machine would do with our G-code, worked out from the text alone.

use beadwork::Print;
use beadwork::toolpath::Summary;
use glam::{DVec2, DVec3, Vec3Swizzles};
use std::f64::consts::PI;

const FILAMENT_AREA: f64 = PI * 1.75 * 1.75 / 4.0;

#[derive(Clone, Debug, Default)]
pub struct Step {
    pub from: DVec3,
    pub to: DVec3,
    pub filament: f64,
    pub speed: f64,
    pub role: String,
    /// Counted from 1. Start code is in layer 0.
    pub layer: usize,
    pub height: f64,
    pub fan: f64,
    pub nozzle: f64,
    pub bed: f64,
    pub waited_for_nozzle: bool,
    pub retracted: bool,
}

impl Step {
    pub fn length(&self) -> f64 {
        self.from.xy().distance(self.to.xy())
    }

    pub fn is_bead(&self) -> bool {
        self.filament > 0.0 && self.length() > 0.0
    }

    pub fn volume(&self) -> f64 {
        self.filament * FILAMENT_AREA
    }

    /// Of a rectangle with round sides.
    pub fn width(&self) -> f64 {
        self.volume() / self.length() / self.height + self.height * (1.0 - PI / 4.0)
    }

    /// From 0 to 179 degrees.
    pub fn angle(&self) -> i64 {
        ((self.to - self.from).xy().to_angle().to_degrees().round() as i64).rem_euclid(180)
    }

    /// From the bead's edge; negative inside.
    pub fn distance(&self, point: DVec2) -> f64 {
        let (from, along) = (self.from.xy(), (self.to - self.from).xy());
        point.distance(
            from + along * ((point - from).dot(along) / along.length_squared()).clamp(0.0, 1.0),
        ) - self.width() / 2.0
    }
}

pub struct Printed {
    pub text: String,
    pub summary: Summary,
    pub steps: Vec<Step>,
    /// The machine as the file leaves it.
    pub end: Step,
}

impl Printed {
    pub fn of(print: Print) -> Self {
        let text = String::from_utf8(print.file).unwrap();
        let (mut now, mut steps) = (Step::default(), Vec::new());
        let mut origin_x = 0.0;
        for line in text.lines() {
            let (code, comment) = line.split_once(';').unwrap_or((line, ""));
            let word = |letter: char| {
                code.split(' ')
                    .skip(1)
                    .find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok())
            };
            match (
                code.split(' ').next().unwrap(),
                comment.split_once(':').unwrap_or((comment, "")),
            ) {
                ("G1", _) => {
                    now.from = now.to;
                    now.to = DVec3::new(
                        word('X').map_or(now.to.x, |x| x + origin_x),
                        word('Y').unwrap_or(now.to.y),
                        word('Z').unwrap_or(now.to.z),
                    );
                    now.filament = word('E').unwrap_or(0.0);
                    now.speed = word('F').map_or(now.speed, |feed| feed / 60.0);
                    now.retracted = now.filament < 0.0 || now.retracted && now.filament == 0.0;
                    steps.push(now.clone());
                }
                ("G92", _) => origin_x = word('X').map_or(origin_x, |x| now.to.x - x),
                ("M104", _) => now.nozzle = word('S').unwrap(),
                ("M109", _) => {
                    (now.nozzle, now.waited_for_nozzle) = (word('S').or(word('R')).unwrap(), true)
                }
                ("M140" | "M190", _) => now.bed = word('S').unwrap(),
                ("M106" | "M107", _) => now.fan = word('S').unwrap_or(0.0),
                ("", ("LAYER_CHANGE", _)) => now.layer += 1,
                ("", ("TYPE", role)) => now.role = role.to_owned(),
                ("", ("HEIGHT", height)) => now.height = height.parse().unwrap(),
                _ => {}
            }
        }
        Self { text, summary: print.summary, steps, end: now }
    }

    /// The beads of the part itself.
    pub fn beads(&self) -> impl Iterator<Item = &Step> {
        let is_part = |role: &str| {
            !["Custom", "Skirt", "Support"].iter().any(|other| role.starts_with(other))
        };
        self.steps.iter().filter(move |step| step.is_bead() && is_part(&step.role))
    }

    pub fn layer(&self, layer: usize) -> Vec<&Step> {
        self.beads().filter(|bead| bead.layer == layer).collect()
    }

    pub fn role(&self, role: &str) -> Vec<&Step> {
        self.steps.iter().filter(|step| step.is_bead() && step.role.starts_with(role)).collect()
    }

    pub fn volume(&self) -> f64 {
        self.beads().map(Step::volume).sum()
    }

    /// The lines of the file that start in any of these ways.
    pub fn lines_starting(&self, starts: &[&str]) -> Vec<&str> {
        let is_wanted = |line: &&str| starts.iter().any(|start| line.starts_with(start));
        self.text.lines().filter(is_wanted).collect()
    }

    pub fn warns_of(&self, words: &str) -> bool {
        self.summary.warnings.iter().any(|warning| warning.contains(words))
    }

    pub fn stays_within(&self, room: DVec3) -> bool {
        self.steps.iter().all(|step| step.to.min_element() >= 0.0 && step.to.cmple(room).all())
    }
}

/// The distance from a point, measured from the centre of the bed, to the nearest of the beads.
pub fn gap(beads: &[&Step], x: f64, y: f64) -> f64 {
    beads
        .iter()
        .map(|bead| bead.distance(DVec2::new(110.0 + x, 110.0 + y)))
        .fold(f64::INFINITY, f64::min)
}

/// The size of the box round the beads' outer edges.
pub fn extent(beads: &[&Step]) -> DVec2 {
    let edges = beads
        .iter()
        .flat_map(|bead| [bead.to.xy() - bead.width() / 2.0, bead.to.xy() + bead.width() / 2.0]);
    let (low, high) =
        edges.fold((DVec2::MAX, DVec2::MIN), |(low, high), at| (low.min(at), high.max(at)));
    high - low
}
