//! The state of the simulated printer, and the record that it keeps of its moves.
//!
//! Positions are the machine's own, in mm. G92 only moves the file's zero, so the moves stay where
//! the nozzle really goes.

use crate::gcode::read::comments::CommentCache;
use crate::gcode::read::dialect::Dialect;
use crate::gcode::read::extruder::Extruder;
use crate::gcode::read::layers::LayerStart;
use crate::gcode::rotary::Drive;
use crate::io::limits::moves_allowed;
use crate::message::Message;
use crate::settings::Firmware;
use crate::toolpath::rounding::as_written;
use crate::toolpath::{Move, MoveKind, Role};
use glam::DVec3;
use std::collections::BTreeMap;

/// No machine goes farther, in mm, from its origin.
pub const REACH: f64 = 20_000.0;
/// Higher tool numbers are signals to the firmware, such as Bambu's T255 and T1000.
pub const LAST_TOOL: u32 = 63;

/// What running a file has shown.
#[derive(Default)]
pub struct Recording {
    /// A bead's width, height and filament are zero where the file does not state them.
    pub moves: Vec<Move>,
    /// Those that the file's comments mark.
    pub layer_starts: Vec<LayerStart>,
    pub roles_stated: bool,
    /// Of the filament, if anything has stated it.
    pub diameter: Option<f64>,
    /// How often each command was skipped.
    pub skipped: BTreeMap<String, u32>,
    pub warnings: Vec<Message>,
}

/// In mm/s².
#[derive(Clone, Copy)]
pub struct Accelerations {
    pub bead: u16,
    pub travel: u16,
}

impl Accelerations {
    pub fn both(acceleration: u16) -> Self {
        Self { bead: acceleration, travel: acceleration }
    }
}

/// A printer, part of the way through a file.
pub struct Machine<'a> {
    pub recording: Recording,
    /// The file from the start of the present line.
    pub ahead: &'a [u8],
    pub comments: CommentCache<'a>,
    /// That of the comments that `layer_starts` came from. See `Annotation::Layer`.
    pub layer_rank: u8,
    pub malformed_lines: usize,
    /// The limit for a file of this size.
    pub most_moves: usize,

    // From the dialect.
    pub firmware: Firmware,
    pub makerbot: bool,
    pub laser_is_marked: bool,
    pub drive: Option<Drive>,
    /// The letters of the three axes.
    pub letters: [u8; 3],
    /// The millimetres in a unit of each, which are not 1 for a mandrel that turns in degrees.
    pub scales: DVec3,

    // Where the nozzle is, and how the next coordinates are meant.
    pub position: DVec3,
    /// Where G92 has put the file's zero.
    pub origin: DVec3,
    /// Whether each axis has been homed or moved. Until then, G92 says where it is.
    pub is_located: [bool; 3],
    pub relative: bool,
    /// Millimetres to the file's unit.
    pub unit: f64,
    /// The two axes of arcs, then the third.
    pub plane: [usize; 3],
    /// The last of G0 to G3, which a line of bare coordinates repeats.
    pub last_motion: Option<u32>,

    // What the next move is made with.
    /// Its line, speed, size, fan, tool and part, and the role of the last bead.
    pub state: Move,
    /// Of the next bead.
    pub role: Role,
    /// For each tool.
    pub temperatures: [u16; LAST_TOOL as usize + 1],
    pub accelerations: Accelerations,
    pub extruder: Extruder,
    pub laser_on: bool,
}

impl<'a> Machine<'a> {
    /// A machine that has just been switched on, with room to record `expected_moves`.
    pub fn new(gcode: &'a [u8], expected_moves: usize, dialect: &Dialect) -> Self {
        let drive = dialect.drive;
        Self {
            recording: Recording {
                moves: Vec::with_capacity(expected_moves),
                ..Recording::default()
            },
            ahead: gcode,
            comments: CommentCache::default(),
            layer_rank: u8::MAX,
            malformed_lines: 0,
            most_moves: moves_allowed(gcode.len()),
            firmware: dialect.firmware,
            makerbot: dialect.makerbot,
            laser_is_marked: dialect.laser_is_marked,
            drive,
            letters: [drive.map_or(b'X', |drive| drive.letter), b'Y', b'Z'],
            scales: DVec3::ONE.with_x(drive.map_or(1.0, |drive| 1.0 / drive.units_per_mm())),
            position: DVec3::ZERO,
            origin: DVec3::ZERO,
            is_located: [false; 3],
            relative: false,
            unit: 1.0,
            plane: [0, 1, 2],
            last_motion: None,
            // Marlin starts at 1,500 mm/min.
            state: Move { speed: 25.0, ..Move::default() },
            role: Role::Custom,
            temperatures: [0; LAST_TOOL as usize + 1],
            accelerations: Accelerations::both(1000),
            extruder: Extruder::new(dialect),
            laser_on: false,
        }
    }

    /// Puts the machine in the state that one of our own files leaves it in after this move.
    pub fn resume(&mut self, before: Move) {
        self.state = Move { seconds: 0.0, line: 0, ..before };
        self.position = as_written(before.to);
        self.is_located = [true; 3];
        self.temperatures[0] = before.temperature;
        self.accelerations = Accelerations::both(before.acceleration);
        self.extruder.set_relative(!self.makerbot);
    }

    /// Records a move, and goes to its end.
    #[inline(always)]
    pub fn record(&mut self, kind: MoveKind, to: DVec3, filament: f64) {
        let is_bead = kind == MoveKind::Bead;
        if is_bead {
            self.state.role = self.role;
        }
        let moves = &mut self.recording.moves;
        if moves.len() == moves.capacity() {
            // Doubling could take hundreds of megabytes more than are needed.
            moves.reserve_exact(moves.len() / 4 + 1024);
        }
        moves.push(Move {
            to: to.as_vec3(),
            kind,
            filament: filament as f32,
            width: if is_bead { self.state.width } else { 0.0 },
            height: if is_bead { self.state.height } else { 0.0 },
            temperature: self.temperatures[usize::from(self.state.tool)],
            acceleration: if is_bead { self.accelerations.bead } else { self.accelerations.travel },
            ..self.state
        });
        self.position = to;
    }
}
