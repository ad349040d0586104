//! Turns a planner's "go there, lay a bead to here" into moves.
//!
//! The pen remembers where the nozzle is and whether the filament is pulled back. It adds the
//! retractions and Z hops, works out each bead's filament, and rounds everything as G-code does.

use super::fan::fan_value;
use super::mandrel::Mandrel;
use super::moves::{Move, MoveKind};
use super::role::Role;
use super::rounding::{round_speed, round_to};
use crate::settings::{Cooling, Filament, Printer, Retraction, Temperature, bead};
use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

/// The share of a wipe's retraction that is made before the nozzle moves, to take the pressure off.
const RETRACT_BEFORE_WIPE: f64 = 0.3;
/// In mm. A shorter segment of a wipe is left out.
const SHORTEST_WIPE_SEGMENT: f64 = 0.01;

/// Collects moves one after another. Lengths are in mm and speeds in mm/s.
pub struct Pen<'a> {
    printer: &'a Printer,
    filament: &'a Filament,
    retraction: &'a Retraction,
    travel_speed: f64,
    /// The last move, whose position, fan, temperature, role and part carry on to the next.
    state: Move,
    retracted: bool,
    mandrel: Option<Mandrel>,
    moves: Vec<Move>,
}

/// One straight piece of a wipe.
struct WipeSegment {
    to: DVec2,
    length: f64,
}

impl<'a> Pen<'a> {
    /// A pen that carries on from the move `before`, with the filament not pulled back.
    pub fn new(
        before: Move,
        printer: &'a Printer,
        filament: &'a Filament,
        retraction: &'a Retraction,
        travel_speed: f64,
    ) -> Self {
        Self {
            printer,
            filament,
            retraction,
            travel_speed,
            state: Move { acceleration: printer.acceleration, ..before },
            retracted: false,
            mandrel: None,
            moves: Vec::new(),
        }
    }

    /// The same pen on a mandrel, where a step in X is longer the higher it is made.
    pub fn on(self, mandrel: Mandrel) -> Self {
        Self { mandrel: Some(mandrel), ..self }
    }

    /// Where the nozzle is.
    pub fn position(&self) -> Vec3 {
        self.state.to
    }

    /// Where the nozzle is, seen from above.
    pub fn at(&self) -> DVec2 {
        self.state.to.xy().as_dvec2()
    }

    fn z(&self) -> f64 {
        self.state.to.z.into()
    }

    /// The distance to a point, over the surface.
    fn true_distance(&self, to: DVec2) -> f64 {
        let stretch = self.mandrel.map_or(1.0, |mandrel| mandrel.stretch(self.z()));
        ((to - self.at()) * DVec2::new(stretch, 1.0)).length()
    }

    /// A position as G-code states it.
    pub fn rounded(at: DVec2, z: f64) -> Vec3 {
        Vec3::new(round_to(at.x, 3), round_to(at.y, 3), round_to(z, 3))
    }

    /// The number of moves so far.
    pub fn count(&self) -> usize {
        self.moves.len()
    }

    /// Hands over the moves so far. The pen goes on from the last of them.
    pub fn take_moves(&mut self) -> Vec<Move> {
        std::mem::take(&mut self.moves)
    }

    // What the next moves are made with.

    /// The role of the travels that follow. A bead sets its own.
    pub fn set_role(&mut self, role: Role) {
        self.state.role = role;
    }

    /// Sets the nozzle's temperature and the fan for the layer with this index.
    pub fn set_climate(&mut self, layer: usize, temperature: &Temperature, cooling: &Cooling) {
        self.state.temperature =
            if layer == 0 { temperature.first_layer_nozzle } else { temperature.nozzle };
        self.set_fan(layer, cooling);
    }

    /// Sets the fan for the layer with this index.
    pub fn set_fan(&mut self, layer: usize, cooling: &Cooling) {
        let is_off = layer < cooling.off_layers as usize;
        self.state.fan = if is_off { 0 } else { fan_value(cooling.fan) };
        let start = cooling.auxiliary_off_layers.unwrap_or(cooling.off_layers);
        let is_on = self.printer.auxiliary_fan && layer >= start as usize;
        self.state.auxiliary_fan = if is_on { fan_value(cooling.auxiliary_fan) } else { 0 };
    }

    pub fn set_fan_percent(&mut self, percent: f64) {
        self.state.fan = fan_value(percent);
    }

    /// The index of the filament, from 0.
    pub fn set_tool(&mut self, tool: u8) {
        self.state.tool = tool;
    }

    /// `None` is the machine's acceleration.
    pub fn set_acceleration(&mut self, acceleration: Option<u16>) {
        self.state.acceleration = acceleration.unwrap_or(self.printer.acceleration);
    }

    pub fn set_travel_speed(&mut self, speed: f64) {
        self.travel_speed = speed;
    }

    pub fn set_part(&mut self, part: u16) {
        self.state.part = part;
    }

    /// Tells the pen that the moves before it left the filament pulled back.
    pub fn assume_retracted(&mut self) {
        self.retracted = true;
    }

    // Travels and retractions.

    /// Travels straight there, at the present height and without retracting.
    pub fn go_to(&mut self, to: DVec2) {
        self.push_travel(Self::rounded(to, self.z()), self.travel_speed);
    }

    /// Moves straight up or down. It stops at the top of the machine.
    pub fn go_to_height(&mut self, z: f64) {
        let to = Self::rounded(self.at(), z.min(self.printer.height));
        self.push_travel(to, self.printer.z_speed);
    }

    /// Goes to the start of a bead. A long way is retracted and hopped if it `would_string`.
    pub fn travel(&mut self, to: DVec2, z: f64, would_string: bool) {
        let retracts = would_string && self.true_distance(to) > self.retraction.min_travel;
        self.travel_by(&[], to, z, retracts);
    }

    /// Goes to the start of a bead by way of `corners`. It rises first and sinks last.
    pub fn travel_by(&mut self, corners: &[DVec2], to: DVec2, z: f64, retracts: bool) {
        if retracts {
            self.retract();
        }
        let hop = if retracts { self.retraction.z_hop } else { 0.0 };
        self.go_to_height(self.z().max(z + hop));
        for &corner in corners {
            self.go_to(corner);
        }
        self.go_to(to);
        self.go_to_height(z);
    }

    /// Renumbers X by `change`, without moving.
    pub fn reset_x(&mut self, change: f64) {
        if change != 0.0 {
            let to = Self::rounded(self.at() + DVec2::X * change, self.z());
            self.push(MoveKind::Reset, to, self.state.speed.into(), 0.0);
        }
    }

    /// Pulls the filament back, unless it already is. The next bead feeds it again.
    pub fn retract(&mut self) {
        self.set_retracted(true);
    }

    fn set_retracted(&mut self, retracted: bool) {
        let Retraction { length, speed, .. } = *self.retraction;
        let changes = self.retracted != retracted;
        self.retracted = retracted;
        if changes && length > 0.0 {
            if retracted {
                self.push(MoveKind::Retract, self.state.to, speed, -length);
            } else {
                self.push(MoveKind::Unretract, self.state.to, speed, length);
            }
        }
    }

    /// Retracts while the nozzle runs along `trail`, which leaves the last drop on the bead.
    pub fn wipe(&mut self, trail: &[DVec2]) {
        let mut segments = Vec::new();
        let mut from = self.at();
        for &to in trail {
            let length = from.distance(to);
            if length > SHORTEST_WIPE_SEGMENT {
                segments.push(WipeSegment { to, length });
            }
            from = to;
        }
        let Retraction { length, speed, .. } = *self.retraction;
        if self.retracted || length <= 0.0 || segments.is_empty() {
            return self.retract();
        }

        // Each segment pulls back its share, in whole steps of E's resolution. The retraction on
        // the spot takes the remainder, so that exactly what is pulled back is fed again.
        let distance: f64 = segments.iter().map(|segment| segment.length).sum();
        let while_moving = (1.0 - RETRACT_BEFORE_WIPE) * length;
        let pull =
            |segment: &WipeSegment| (while_moving * segment.length / distance * 1e5).round() / 1e5;
        let pulled: f64 = segments.iter().map(pull).sum();
        self.push(MoveKind::Retract, self.state.to, speed, pulled - length);

        // The nozzle goes no faster than lets the extruder keep to its own speed.
        let wipe_speed = self.travel_speed.min(speed * distance / while_moving);
        for segment in &segments {
            let to = Self::rounded(segment.to, self.z());
            self.push(MoveKind::Travel, to, wipe_speed, -pull(segment));
        }
        self.retracted = true;
    }

    // Beads.

    /// Lays a bead from here, no faster than the nozzle can melt its plastic.
    pub fn bead(&mut self, to: DVec2, role: Role, width: f64, height: f64, speed: f64) {
        self.rising_bead(to.extend(self.z()), role, width, height, speed);
    }

    /// As `bead`, but it may end at another height, as the wall of a vase does.
    pub fn rising_bead(&mut self, to: DVec3, role: Role, width: f64, height: f64, speed: f64) {
        let to = Self::rounded(to.xy(), to.z);
        let width = round_to(width, 3);
        let height = round_to(height, 3);
        let area = bead::area(width.into(), height.into()) * self.filament.flow / 100.0;
        let filament = area * self.true_distance(to.xy().as_dvec2()) / self.filament.area();
        // A bead whose E rounds to nothing would be read back as a travel.
        if round_to(filament, 5) <= 0.0 {
            return self.push_travel(to, speed);
        }
        self.set_retracted(false);
        self.state.role = role;
        self.push(MoveKind::Bead, to, speed.min(self.filament.max_flow / area), filament);
        if let Some(bead) = self.moves.last_mut() {
            bead.width = width;
            bead.height = height;
        }
    }

    fn push_travel(&mut self, to: Vec3, speed: f64) {
        if to != self.state.to {
            self.push(MoveKind::Travel, to, speed, 0.0);
        }
    }

    fn push(&mut self, kind: MoveKind, to: Vec3, speed: f64, filament: f64) {
        let speed = round_speed(speed);
        let filament = round_to(filament, 5);
        self.state = Move { kind, to, speed, filament, width: 0.0, height: 0.0, ..self.state };
        self.moves.push(self.state);
    }
}
