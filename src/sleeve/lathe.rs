//! Turns the strokes on each sheet into moves, with X in millimetres of the bare mandrel.

use super::route::route;
use super::sheet::{Group, Sheet};
use crate::geometry::{Point, Stroke};
use crate::settings::SleeveSettings;
use crate::toolpath::{Layer, Move, Pen, Role, Toolpath, slow_down};

/// X is set back before it passes this, in mm. A 32-bit float then still resolves a tenth of a micrometre.
const FARTHEST_X: f64 = 1000.0;
/// How far, in mm, the nozzle lifts before and after the print.
const CLEARANCE: f64 = 5.0;
/// The priming ring lies this far, in mm, before the sleeve.
const PRIMING_DISTANCE: f64 = 4.0;

struct Lathe<'a> {
    settings: &'a SleeveSettings,
    pen: Pen<'a>,
    girth: f64,
    /// Where the nozzle is: X in turns since the start, and Y.
    at: Point,
    /// The X that has been taken off by resets. It is rounded as a whole, so that no error adds up.
    origin: f64,
}

pub fn turn(layers: Vec<Vec<Group>>, settings: &SleeveSettings) -> Toolpath {
    let (mandrel, printer, temperature) =
        (super::mandrel(settings), settings.flat_printer(), settings.flat_temperature());
    let pen = Pen::new(Move::default(), &printer, &settings.filament, &settings.retraction, settings.speed.travel)
        .on(mandrel);
    let mut lathe = Lathe { settings, pen, girth: mandrel.girth(), at: Point::ZERO, origin: 0.0 };

    lathe.pen.set_climate(0, &temperature, &settings.cooling);
    let mut toolpath = Toolpath { mandrel: Some(mandrel), lead_in: lathe.lead_in(), ..Toolpath::default() };
    for (layer, groups) in layers.into_iter().enumerate().filter(|(_, groups)| !groups.is_empty()) {
        let start = lathe.pen.position();
        lathe.pen.set_climate(layer, &temperature, &settings.cooling);
        groups.into_iter().for_each(|group| lathe.group(group, layer));
        let mut moves = lathe.pen.take_moves();
        slow_down(start, &mut moves, &settings.cooling);
        toolpath.layers.push(Layer::new(lathe.top(layer), settings.layer_height, moves));
    }
    lathe.pen.set_role(Role::Custom);
    lathe.pen.retract();
    lathe.pen.go_to_height(f64::from(lathe.pen.position().z) + CLEARANCE);
    toolpath.lead_out = lathe.pen.take_moves();
    toolpath
}

impl Lathe<'_> {
    fn top(&self, layer: usize) -> f64 {
        (layer + 1) as f64 * self.settings.layer_height
    }

    fn lead_in(&mut self) -> Vec<Move> {
        let sheet = Sheet::of(0, self.settings);
        let has_room = self.settings.start > PRIMING_DISTANCE;
        self.pen.go_to_height(CLEARANCE);
        self.at.y = if has_room { self.settings.start - PRIMING_DISTANCE } else { sheet.near };
        self.pen.go_to(self.at);
        if has_room {
            let ring = Stroke::line([self.at, self.at + Point::X * 0.95 * sheet.girth], 1.5 * self.settings.line_width);
            self.stroke(&ring, Role::Custom, 0, false);
        }
        self.pen.take_moves()
    }

    fn group(&mut self, group: Group, layer: usize) {
        let (sheet, role) = (Sheet::of(layer, self.settings), group.role);
        for (stroke, is_linked) in route(group, sheet, self.at * Point::new(sheet.girth, 1.0)) {
            self.stroke(&stroke, role, layer, is_linked);
        }
    }

    fn stroke(&mut self, stroke: &Stroke, role: Role, layer: usize, is_linked: bool) {
        let (speed, height) = (&self.settings.speed, self.settings.layer_height);
        let speed = if layer == 0 { speed.first_layer.min(speed.print) } else { speed.print };
        let in_turns = Point::new(1.0 / Sheet::of(layer, self.settings).girth, 1.0);
        // Whole turns are added, so that the stroke starts within half a turn of the nozzle.
        let first = stroke.points[0];
        let shift = Point::X * (self.at.x - first.at.x * in_turns.x).round();
        let start = self.step_to(first.at * in_turns + shift);
        if is_linked {
            self.pen.bead(start, role, first.width, height, speed);
        } else {
            self.pen.travel(start, self.top(layer), true);
        }
        for (from, to) in stroke.segments() {
            let (start, end) = (self.at, to.at * in_turns + shift);
            let pieces = ((end.x - start.x).abs() - 1e-4).ceil().max(1.0);
            for piece in 1..=pieces as u32 {
                let next = self.step_to(start.lerp(end, f64::from(piece) / pieces));
                self.pen.bead(next, role, from.width.midpoint(to.width), height, speed);
            }
        }
    }

    /// Notes the next place, at most a turn away, and returns it as the file will state it.
    fn step_to(&mut self, to: Point) -> Point {
        if (to.x * self.girth - self.origin).abs() > FARTHEST_X {
            let origin = (self.at.x.round() * self.girth * 1000.0).round() / 1000.0;
            self.pen.reset_x(self.origin - origin);
            self.origin = origin;
        }
        self.at = to;
        Point::new(to.x * self.girth - self.origin, to.y)
    }
}
