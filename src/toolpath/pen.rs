//! Writes moves one after another, keeping track of the nozzle and the filament.

use super::{Mandrel, Move, MoveKind, Role, round_speed, round_to};
use crate::settings::{Cooling, Filament, Printer, Retraction, Temperature, bead};
use glam::{DVec2, DVec3, Vec3, Vec3Swizzles};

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

impl<'a> Pen<'a> {
    pub fn new(
        before: Move,
        printer: &'a Printer,
        filament: &'a Filament,
        retraction: &'a Retraction,
        travel_speed: f64,
    ) -> Self {
        let state = Move { acceleration: printer.acceleration, ..before };
        Self { printer, filament, retraction, travel_speed, state, retracted: false, mandrel: None, moves: Vec::new() }
    }

    pub fn on(self, mandrel: Mandrel) -> Self {
        Self { mandrel: Some(mandrel), ..self }
    }

    pub fn position(&self) -> Vec3 {
        self.state.to
    }

    fn true_distance(&self, to: DVec2) -> f64 {
        ((to - self.at()) * DVec2::new(self.mandrel.map_or(1.0, |mandrel| mandrel.stretch(self.z())), 1.0)).length()
    }

    /// Renumbers X without moving.
    pub fn reset_x(&mut self, change: f64) {
        if change != 0.0 {
            self.push(
                MoveKind::Reset,
                Self::rounded(self.at() + DVec2::X * change, self.z()),
                self.state.speed.into(),
                0.0,
            );
        }
    }

    pub fn set_role(&mut self, role: Role) {
        self.state.role = role;
    }

    /// A position as G-code states it.
    pub fn rounded(at: DVec2, z: f64) -> Vec3 {
        Vec3::new(round_to(at.x, 3), round_to(at.y, 3), round_to(z, 3))
    }

    pub fn at(&self) -> DVec2 {
        self.state.to.xy().as_dvec2()
    }

    fn z(&self) -> f64 {
        self.state.to.z.into()
    }

    pub fn set_climate(&mut self, layer: usize, temperature: &Temperature, cooling: &Cooling) {
        self.state.temperature = if layer == 0 { temperature.first_layer_nozzle } else { temperature.nozzle };
        self.set_fan(layer, cooling);
    }

    pub fn set_fan(&mut self, layer: usize, cooling: &Cooling) {
        self.state.fan = if layer < cooling.off_layers as usize { 0 } else { (cooling.fan * 2.55).round() as u8 };
    }

    pub fn set_fan_percent(&mut self, percent: f64) {
        self.state.fan = (percent * 2.55).round() as u8;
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

    fn push(&mut self, kind: MoveKind, to: Vec3, speed: f64, filament: f64) {
        let (speed, filament) = (round_speed(speed), round_to(filament, 5));
        self.state = Move { kind, to, speed, filament, width: 0.0, height: 0.0, ..self.state };
        self.moves.push(self.state);
    }

    fn idle(&mut self, to: Vec3, speed: f64) {
        if to != self.state.to {
            self.push(MoveKind::Travel, to, speed, 0.0);
        }
    }

    pub fn go_to(&mut self, to: DVec2) {
        self.idle(Self::rounded(to, self.z()), self.travel_speed);
    }

    /// Stops at the top of the machine.
    pub fn go_to_height(&mut self, z: f64) {
        self.idle(Self::rounded(self.at(), z.min(self.printer.height)), self.printer.z_speed);
    }

    fn set_retracted(&mut self, retracted: bool) {
        if std::mem::replace(&mut self.retracted, retracted) != retracted && self.retraction.length > 0.0 {
            let (kind, sign) = if retracted { (MoveKind::Retract, -1.0) } else { (MoveKind::Unretract, 1.0) };
            self.push(kind, self.state.to, self.retraction.speed, sign * self.retraction.length);
        }
    }

    pub fn retract(&mut self) {
        self.set_retracted(true);
    }

    /// Retracts while the nozzle runs along `trail`, which leaves the last drop on the bead.
    pub fn wipe(&mut self, trail: &[DVec2]) {
        /// The share that is pulled back before the nozzle moves, to take the pressure off.
        const STANDING: f64 = 0.3;
        let legs = || [self.at()].into_iter().chain(trail.iter().copied()).zip(trail).map(|(a, &b)| (b, a.distance(b)));
        let legs: Vec<(DVec2, f64)> = legs().filter(|leg| leg.1 > 0.01).collect();
        if self.retracted || self.retraction.length <= 0.0 || legs.is_empty() {
            return self.retract();
        }
        let Retraction { length, speed, .. } = *self.retraction;
        let (way, moving) = (legs.iter().map(|leg| leg.1).sum::<f64>(), (1.0 - STANDING) * length);
        // Whole steps of the G-code's resolution, so that exactly what is pulled back is fed again.
        let pulls: Vec<f64> = legs.iter().map(|leg| (moving * leg.1 / way * 1e5).round() / 1e5).collect();
        self.push(MoveKind::Retract, self.state.to, speed, pulls.iter().sum::<f64>() - length);
        for ((to, _), pull) in legs.into_iter().zip(pulls) {
            self.push(
                MoveKind::Travel,
                Self::rounded(to, self.z()),
                self.travel_speed.min(speed * way / moving),
                -pull,
            );
        }
        self.retracted = true;
    }

    /// The number of moves so far.
    pub fn count(&self) -> usize {
        self.moves.len()
    }

    /// Goes to the start of a bead. A long way is retracted and hopped if it `would_string`.
    pub fn travel(&mut self, to: DVec2, z: f64, would_string: bool) {
        self.travel_by(&[], to, z, would_string && self.true_distance(to) > self.retraction.min_travel);
    }

    /// Goes to the start of a bead by way of `corners`.
    pub fn travel_by(&mut self, corners: &[DVec2], to: DVec2, z: f64, retracts: bool) {
        if retracts {
            self.retract();
        }
        self.go_to_height(self.z().max(z + if retracts { self.retraction.z_hop } else { 0.0 }));
        corners.iter().for_each(|&corner| self.go_to(corner));
        self.go_to(to);
        self.go_to_height(z);
    }

    /// Lays a bead from here, no faster than the nozzle can melt its plastic.
    pub fn bead(&mut self, to: DVec2, role: Role, width: f64, height: f64, speed: f64) {
        self.rising_bead(to.extend(self.z()), role, width, height, speed);
    }

    pub fn rising_bead(&mut self, to: DVec3, role: Role, width: f64, height: f64, speed: f64) {
        let to = Self::rounded(to.xy(), to.z);
        let (width, height) = (round_to(width, 3), round_to(height, 3));
        let area = bead::area(width.into(), height.into()) * self.filament.flow / 100.0;
        let filament = area * self.true_distance(to.xy().as_dvec2()) / self.filament.area();
        if round_to(filament, 5) <= 0.0 {
            return self.idle(to, speed);
        }
        self.set_retracted(false);
        self.state.role = role;
        self.push(MoveKind::Bead, to, speed.min(self.filament.max_flow / area), filament);
        if let Some(bead) = self.moves.last_mut() {
            (bead.width, bead.height) = (width, height);
        }
    }

    pub fn take_moves(&mut self) -> Vec<Move> {
        std::mem::take(&mut self.moves)
    }
}
