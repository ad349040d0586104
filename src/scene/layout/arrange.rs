//! Arranging: parts go in, and new places for them come out, on their own plates or on more.
//!
//! Each plate is packed on its own. A part that is not printable is neither moved nor kept clear
//! of. `start_beads` are the lines that the machine's start code draws on the bed.

use super::footprint::Footprint;
use super::overflow::Overflow;
use super::pack::{Fixed, MOST, Spot, Strategy, pack};
use super::room::{Room, Spacing};
use crate::geometry::{Edge, Point};
use crate::scene::Part;
use crate::settings::{PartSettings, Placement, Settings};
use serde::Serialize;
use std::collections::BTreeMap;

/// The most that `plate` can be.
const MOST_PLATES: u32 = 1000;
/// The spacings that keep room for supports, adhesion and the priming line.
const KEEPING_ROOM: [Spacing; 2] = [Spacing::Roomy, Spacing::Tight];
/// Those and the last resort.
const ANY_SPACING: [Spacing; 3] = [Spacing::Roomy, Spacing::Tight, Spacing::Bare];

/// Where a part stands in a project.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Arranged {
    /// Counted from 1.
    pub plate: u32,
    pub placement: Placement,
}

/// The places of a part and of its copies, on the part's plate.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FilledBed {
    /// The part's own. It is moved only if that makes room for more copies.
    pub placement: Placement,
    pub copies: Vec<Placement>,
}

/// The printable ones among `count` parts, by their plate.
pub fn by_plate(count: usize, settings: &Settings) -> BTreeMap<u32, Vec<usize>> {
    let mut plates: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for index in 0..count {
        if let Some(plate) = settings.plate_of(index) {
            plates.entry(plate).or_default().push(index);
        }
    }
    plates
}

/// The parts of a build, measured for packing.
pub struct Arranger<'a> {
    settings: &'a Settings,
    start_beads: &'a [Edge],
    poses: &'a [Placement],
    footprints: Vec<Footprint>,
}

impl<'a> Arranger<'a> {
    /// `poses` has each part's scale and turn, and the place of any that is to stay.
    pub fn new(
        parts: &[Part],
        poses: &'a [Placement],
        settings: &'a Settings,
        start_beads: &'a [Edge],
    ) -> Self {
        let footprint =
            |index: usize| Footprint::of(parts[index].model, &poses[index], index, settings);
        let footprints = (0..parts.len()).map(footprint).collect();
        Self { settings, start_beads, poses, footprints }
    }

    fn room(&self, plate: u32) -> Room<'a> {
        Room::of(self.settings, plate, self.start_beads)
    }

    fn placement(&self, index: usize, spot: Spot) -> Placement {
        spot.placement(&self.footprints[index], &self.poses[index])
    }

    fn fixed(&self, indices: &[usize]) -> Vec<Fixed<'_>> {
        let fixed = |&index: &usize| Fixed {
            footprint: &self.footprints[index],
            at: Point::new(self.poses[index].x, self.poses[index].y),
        };
        indices.iter().map(fixed).collect()
    }

    /// A placement for each of the `loose` parts that fits on the plate, among the `staying` ones.
    fn pack(
        &self,
        room: &Room,
        loose: &[usize],
        staying: &[usize],
        strategies: &[Strategy],
    ) -> Vec<Option<Placement>> {
        let footprints: Vec<_> = loose.iter().map(|&index| &self.footprints[index]).collect();
        let spots = pack(&footprints, &self.fixed(staying), room, strategies);
        loose.iter().zip(spots).map(|(&index, spot)| Some(self.placement(index, spot?))).collect()
    }

    /// Places for the `loose` parts, unturned. If the print head's room cannot be kept, none of it
    /// is: slicing then names two parts that are too near, and not one that is off the bed.
    pub fn side_by_side(&self, plate: u32, loose: &[usize], staying: &[usize]) -> Vec<Placement> {
        let strategies = Strategy::all(&ANY_SPACING, false);
        let room = self.room(plate);
        let mut found = self.pack(&room, loose, staying, &strategies);
        if room.head().is_some() && found.contains(&None) {
            found = self.pack(&room.without_head(), loose, staying, &strategies);
        }
        self.or_beside_bed(loose, found)
    }

    /// The nearest place to the centre at which a lone part fits, if there is one.
    pub fn alone(&self, plate: u32, index: usize) -> Option<Placement> {
        self.pack(&self.room(plate), &[index], &[], &Strategy::all(&ANY_SPACING, false)).remove(0)
    }

    fn or_beside_bed(&self, parts: &[usize], found: Vec<Option<Placement>>) -> Vec<Placement> {
        let mut overflow = self.overflow();
        let mut placements = Vec::new();
        for (&index, found) in parts.iter().zip(found) {
            placements.push(found.unwrap_or_else(|| self.beside_bed(index, &mut overflow)));
        }
        placements
    }

    fn overflow(&self) -> Overflow {
        Overflow::new(Point::new(self.settings.printer.width, self.settings.printer.depth))
    }

    fn beside_bed(&self, index: usize, overflow: &mut Overflow) -> Placement {
        let size = self.footprints[index].outline.bounds().size();
        self.placement(index, Spot::unturned(overflow.next(size)))
    }

    /// Every part on its own plate, or beside it.
    pub fn on_own_plates(&self) -> Vec<Placement> {
        let mut placements = self.poses.to_vec();
        for (plate, parts) in by_plate(self.poses.len(), self.settings) {
            let found =
                self.pack(&self.room(plate), &parts, &[], &Strategy::all(&ANY_SPACING, true));
            for (&index, found) in parts.iter().zip(self.or_beside_bed(&parts, found)) {
                placements[index] = found;
            }
        }
        placements
    }

    /// Every part on its own plate, or else on a new one. What fits on none is set beside its own.
    pub fn spilling(&self) -> Vec<Arranged> {
        let mut all = Vec::new();
        for (index, pose) in self.poses.iter().enumerate() {
            let plate = self.settings.parts.get(index).map_or(1, PartSettings::plate);
            all.push(Arranged { plate, placement: pose.clone() });
        }
        let mut left = Vec::new();
        for (plate, parts) in by_plate(all.len(), self.settings) {
            left.extend(self.fill_plate(plate, &parts, &mut all));
        }
        for plate in self.settings.plate_count() + 1..=MOST_PLATES {
            let count_before = left.len();
            left = self.fill_plate(plate, &left, &mut all);
            if left.len() == count_before {
                break;
            }
        }
        let mut overflows = BTreeMap::new();
        for index in left {
            let overflow = overflows.entry(all[index].plate).or_insert_with(|| self.overflow());
            all[index].placement = self.beside_bed(index, overflow);
        }
        all
    }

    /// Puts as many of the parts on a plate as fit there, and returns the rest.
    fn fill_plate(&self, plate: u32, parts: &[usize], all: &mut [Arranged]) -> Vec<usize> {
        let room = self.room(plate);
        let mut found = self.pack(&room, parts, &[], &Strategy::all(&KEEPING_ROOM, true));
        // A part that needs the whole bed gets it, even if its skirt is then cut off.
        if found.iter().all(Option::is_none) {
            let bare = Strategy::all(&[Spacing::Bare], true);
            for (slot, &index) in found.iter_mut().zip(parts) {
                *slot = self.pack(&room, &[index], &[], &bare).remove(0);
                if slot.is_some() {
                    break;
                }
            }
        }
        let mut left = Vec::new();
        for (&index, found) in parts.iter().zip(found) {
            match found {
                Some(placement) => all[index] = Arranged { plate, placement },
                None => left.push(index),
            }
        }
        left
    }

    /// As many copies of a part as fit on its plate, on which the other parts stay.
    pub fn fill(&self, index: usize, plate: u32) -> FilledBed {
        let mut others =
            by_plate(self.poses.len(), self.settings).remove(&plate).unwrap_or_default();
        others.retain(|&other| other != index);
        let with_part = [&others[..], &[index]].concat();

        let copies = self.copies(index, plate, &with_part);
        let mut afresh = self.copies(index, plate, &others);
        if afresh.len() > copies.len() + 1 {
            return FilledBed { placement: afresh.remove(0), copies: afresh };
        }
        FilledBed { placement: self.poses[index].clone(), copies }
    }

    fn copies(&self, index: usize, plate: u32, staying: &[usize]) -> Vec<Placement> {
        let room = self.room(plate);
        let half_gap = room.gap(Spacing::Tight) / 2.0;
        let area = self.footprints[index].outline.offset(half_gap).area();
        let by_area = room.usable(Spacing::Tight).offset(half_gap).area() / area;
        // More are asked for than can fit, so that only the tightest strategies are tried.
        let wanted = vec![index; (by_area.ceil() as usize).min(MOST.saturating_sub(staying.len()))];
        let found = self.pack(&room, &wanted, staying, &Strategy::all(&[Spacing::Tight], true));
        found.into_iter().flatten().collect()
    }
}
