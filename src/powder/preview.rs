//! From scan vectors to a toolpath to look at, and to the totals of the summary.
//!
//! A vector is shown as a bead and a jump as a travel. A large build has too many to show, so its
//! hatches are kept in only some layers. The totals count them all.

use crate::formats::cli::{Record, Sense, Shape};
use crate::geometry::{Bounds, Point};
use crate::message::Message;
use crate::settings::Powder;
use crate::toolpath::{Layer, Move, MoveKind, Role, RoleTotal, Summary, Toolpath};
use std::collections::BTreeMap;

/// A vector and the jump to it take about 200 bytes on their way to the screen, and a build can
/// have 20 million.
const SHOWN_VECTORS: f64 = 1_500_000.0;

/// What an id of the file stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LabelKind {
    Part,
    Support,
    Base,
}

/// How the layers of one build are shown.
pub struct Preview<'a> {
    powder: &'a Powder,
    kinds: BTreeMap<u32, LabelKind>,
    /// Hatches are shown in one layer of this many.
    hatched_every: usize,
}

/// A layer's moves, with the totals of all that is scanned in it, shown or not.
pub struct PreviewLayer {
    layer: Layer,
    /// For each role.
    scanned_mm: [f64; Role::ALL.len()],
    jumped_mm: f64,
    bounds: Bounds,
}

impl PreviewLayer {
    /// Two opposite corners of the box round its vectors, or none if it has no vectors.
    pub fn extremes(&self) -> impl Iterator<Item = Point> + use<> {
        [self.bounds.min, self.bounds.max].into_iter().filter(|corner| corner.is_finite())
    }
}

impl<'a> Preview<'a> {
    /// `vectors` is about how many the whole build has.
    pub fn new(powder: &'a Powder, kinds: BTreeMap<u32, LabelKind>, vectors: f64) -> Self {
        let hatched_every = ((vectors / SHOWN_VECTORS).ceil() as usize).max(1);
        Self { powder, kinds, hatched_every }
    }

    /// The filament role whose colour a record is shown in.
    fn role(&self, record: &Record) -> Role {
        match (self.kinds.get(&record.id), &record.shape) {
            (Some(LabelKind::Support), _) => Role::Support,
            (Some(LabelKind::Base), _) => Role::SupportInterface,
            (_, Shape::Polyline(Sense::Open, _)) => Role::InnerWall,
            (_, Shape::Polyline(..)) => Role::OuterWall,
            (_, Shape::Hatches(_)) => Role::SolidInfill,
        }
    }

    /// `z` is the top of the layer.
    pub fn layer(&self, index: usize, z: f64, height: f64, records: &[Record]) -> PreviewLayer {
        let Powder { hatch_distance, scan_speed, jump_speed, .. } = *self.powder;
        let bead_width = hatch_distance.max(height) as f32;
        let shows_hatches = index.is_multiple_of(self.hatched_every);
        let mut moves = Vec::new();
        let mut scanned_mm = [0.0; Role::ALL.len()];
        let mut jumped_mm = 0.0;
        // The end of the last vector, and of the last one that is shown.
        let mut beam: Option<Point> = None;
        let mut shown_end: Option<Point> = None;
        for record in records {
            let role = self.role(record);
            let part = if role.is_part() { record.id.saturating_sub(1) as u16 } else { 0 };
            let is_shown = shows_hatches || matches!(record.shape, Shape::Polyline(..));
            let travel = |from: Point, to: Point, speed: f64| Move {
                to: to.extend(z).as_vec3(),
                speed: speed as f32,
                seconds: (from.distance(to) / speed) as f32,
                part,
                role,
                ..Move::default()
            };
            for (from, to) in record.shape.vectors() {
                jumped_mm += beam.map_or(0.0, |beam| beam.distance(from));
                scanned_mm[role as usize] += from.distance(to);
                beam = Some(to);
                if !is_shown {
                    continue;
                }
                if shown_end != Some(from) {
                    moves.push(travel(shown_end.unwrap_or(from), from, jump_speed));
                }
                moves.push(Move {
                    kind: MoveKind::Bead,
                    width: bead_width,
                    height: height as f32,
                    ..travel(from, to, scan_speed)
                });
                shown_end = Some(to);
            }
        }
        moves.shrink_to_fit();
        let vectors = records.iter().flat_map(|record| record.shape.vectors());
        let bounds = Bounds::of(vectors.flat_map(|(from, to)| [from, to]));
        PreviewLayer { layer: Layer::new(z, height, moves), scanned_mm, jumped_mm, bounds }
    }

    /// Joins the layers, and adds up their lengths and times. Recoating counts as travel.
    pub fn finish(&self, layers: Vec<PreviewLayer>, warnings: Vec<Message>) -> (Toolpath, Summary) {
        let Powder { scan_speed, jump_speed, recoat_time, .. } = *self.powder;
        let length = |role: Role| layers.iter().map(|it| it.scanned_mm[role as usize]).sum::<f64>();
        let total = |role| RoleTotal { role, seconds: length(role) / scan_speed, filament_mm: 0.0 };
        let roles: Vec<RoleTotal> =
            Role::ALL.into_iter().map(total).filter(|total| total.seconds > 0.0).collect();
        let idle_seconds = |layer: &PreviewLayer| layer.jumped_mm / jump_speed + recoat_time;
        let travel_seconds: f64 = layers.iter().map(idle_seconds).sum();
        let seconds = roles.iter().map(|total| total.seconds).sum::<f64>() + travel_seconds;
        let summary = Summary {
            travel_seconds,
            roles,
            scan_mm: Some(Role::ALL.into_iter().map(length).sum()),
            hatched_every: Some(self.hatched_every),
            ..Summary::without_filament(layers.len(), seconds, warnings)
        };
        let layers = layers.into_iter().map(|shown| shown.layer).collect();
        (Toolpath { layers, ..Toolpath::default() }, summary)
    }
}
