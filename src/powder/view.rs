//! Scan vectors as a toolpath to look at, and their totals.

use crate::formats::cli::{self, Record, Sense, Shape};
use crate::geometry::{Bounds, Point};
use crate::message::Message;
use crate::message::{Result, fail};
use crate::settings::Powder;
use crate::toolpath::decoded::DecodeSummary;
use crate::toolpath::{Layer, Move, MoveKind, Role, RoleTotal, Summary, Toolpath};
use crate::work::progress::{Progress, Stage};
use std::collections::BTreeMap;

/// A vector and the jump to it take about 200 bytes on their way to the screen, and a build can have 20 million.
const SHOWN_VECTORS: f64 = 1_500_000.0;

/// What an id of the file stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labelled {
    Part,
    Support,
    Base,
}

pub struct View<'a> {
    powder: &'a Powder,
    ids: BTreeMap<u32, Labelled>,
    /// Hatches are shown in one layer of this many.
    hatched_every: usize,
}

/// A layer, with the totals of all that is scanned in it, shown or not.
pub struct Seen {
    layer: Layer,
    /// In mm, for each role.
    scanned: [f64; Role::ALL.len()],
    jumped: f64,
    bounds: Bounds,
}

impl Seen {
    pub fn extremes(&self) -> impl Iterator<Item = Point> + use<> {
        [self.bounds.min, self.bounds.max].into_iter().filter(|corner| corner.is_finite())
    }
}

impl<'a> View<'a> {
    pub fn new(powder: &'a Powder, ids: BTreeMap<u32, Labelled>, vectors: f64) -> Self {
        Self { powder, ids, hatched_every: ((vectors / SHOWN_VECTORS).ceil() as usize).max(1) }
    }

    fn role(&self, record: &Record) -> Role {
        match (self.ids.get(&record.id), &record.shape) {
            (Some(Labelled::Support), _) => Role::Support,
            (Some(Labelled::Base), _) => Role::SupportInterface,
            (_, Shape::Polyline(Sense::Open, _)) => Role::InnerWall,
            (_, Shape::Polyline(..)) => Role::OuterWall,
            (_, Shape::Hatches(_)) => Role::SolidInfill,
        }
    }

    pub fn layer(&self, index: usize, z: f64, height: f64, records: &[Record]) -> Seen {
        let Powder { hatch_distance, scan_speed, jump_speed, .. } = *self.powder;
        let bounds =
            Bounds::of(records.iter().flat_map(|record| record.shape.vectors()).flat_map(|(from, to)| [from, to]));
        let mut seen =
            Seen { layer: Layer::new(z, height, Vec::new()), scanned: Default::default(), jumped: 0.0, bounds };
        let (mut beam, mut shown) = (None, None);
        for record in records {
            let (role, part) = (self.role(record), record.id.saturating_sub(1) as u16);
            let is_shown = index.is_multiple_of(self.hatched_every) || matches!(record.shape, Shape::Polyline(..));
            let step = |from: Point, to: Point, speed: f64| Move {
                to: to.extend(z).as_vec3(),
                speed: speed as f32,
                seconds: (from.distance(to) / speed) as f32,
                part: if role.is_part() { part } else { 0 },
                role,
                ..Move::default()
            };
            for (from, to) in record.shape.vectors() {
                seen.jumped += beam.replace(to).map_or(0.0, |beam: Point| beam.distance(from));
                seen.scanned[role as usize] += from.distance(to);
                if !is_shown {
                    continue;
                }
                let last = shown.replace(to);
                if last != Some(from) {
                    seen.layer.moves.push(step(last.unwrap_or(from), from, jump_speed));
                }
                let (width, height) = (hatch_distance.max(height) as f32, height as f32);
                seen.layer.moves.push(Move { kind: MoveKind::Bead, width, height, ..step(from, to, scan_speed) });
            }
        }
        seen.layer.moves.shrink_to_fit();
        seen
    }

    pub fn finish(&self, seen: Vec<Seen>, warnings: Vec<Message>) -> (Toolpath, Summary) {
        let length = |role: Role| seen.iter().map(|layer| layer.scanned[role as usize]).sum::<f64>();
        let total = |role: Role| RoleTotal { role, seconds: length(role) / self.powder.scan_speed, filament_mm: 0.0 };
        let roles: Vec<RoleTotal> = Role::ALL.into_iter().map(total).filter(|total| total.seconds > 0.0).collect();
        let travel_seconds =
            seen.iter().map(|layer| layer.jumped / self.powder.jump_speed + self.powder.recoat_time).sum();
        let seconds = roles.iter().map(|total| total.seconds).sum::<f64>() + travel_seconds;
        let summary = Summary {
            travel_seconds,
            roles,
            scan_mm: Some(Role::ALL.into_iter().map(length).sum()),
            hatched_every: Some(self.hatched_every),
            ..Summary::without_filament(seen.len(), seconds, warnings)
        };
        (Toolpath { layers: seen.into_iter().map(|seen| seen.layer).collect(), ..Toolpath::default() }, summary)
    }
}

/// Reads a CLI file. It states no speeds or widths, so those are the defaults. `name` starts the warnings.
pub fn decode(bytes: &[u8], name: &str, progress: Progress) -> Result<(Toolpath, DecodeSummary)> {
    progress.report(Stage::Reading, 0.0);
    let cli::Reading { mut layers, labels, skipped, warnings, .. } = cli::read(bytes)?;
    // Parts may follow one another, each with all its layers.
    layers.sort_by(|a, b| a.0.total_cmp(&b.0));
    layers.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1.append(&mut later.1)).is_some());
    if layers.iter().all(|(_, records)| records.is_empty()) {
        fail!(EmptyFile, "has no contours and no hatches. Export it again.");
    }
    // An empty first layer only tells where the next one starts.
    let bottom = match &layers[..] {
        [(_, records), ..] if records.is_empty() => layers.remove(0).0,
        [(first, _), (second, _), ..] => first - (second - first),
        _ => layers[0].0 - layers[0].0.clamp(0.01, 0.1),
    };

    let labelled = |label: &str| match label.to_lowercase() {
        label if label == "base" => Labelled::Base,
        label if label == "support" || label.starts_with("s_") => Labelled::Support,
        _ => Labelled::Part,
    };
    let vectors: usize = layers.iter().flat_map(|layer| &layer.1).map(|record| record.shape.vectors().count()).sum();
    let powder = Powder::default();
    let view = View::new(&powder, labels.iter().map(|(&id, label)| (id, labelled(label))).collect(), vectors as f64);
    let seen = progress.within(0.5, 1.0).map(Stage::Reading, layers.len(), |index| {
        let ((z, records), below) = (&layers[index], index.checked_sub(1).map_or(bottom, |below| layers[below].0));
        view.layer(index, *z, z - below, records)
    });
    let (toolpath, totals) = view.finish(seen, warnings.into_iter().map(|warning| warning.about(name)).collect());
    Ok((toolpath, DecodeSummary::of(totals, None, Vec::new(), skipped)))
}
