//! Winds the strokes of the unrolled layers onto the mandrel, as the moves of a toolpath.
//!
//! X has three scales here. Strokes come in true millimetres of their own layer. The nozzle's place
//! is kept in turns, which mean the same in every layer. Moves go out in millimetres of the bare
//! mandrel, which is what the rotary axis counts.

use super::order::order_strokes;
use super::unrolled::{StrokeGroup, UnrolledLayer, mandrel};
use crate::geometry::{Point, Stroke};
use crate::message::Result;
use crate::settings::SleeveSettings;
use crate::toolpath::{Layer, Move, Pen, Role, Stretch, Toolpath, cool};
use crate::work::progress::Progress;

/// X is set back before it passes this, in mm. A 32-bit float then still resolves 0.1 µm.
const FARTHEST_X: f64 = 1000.0;
/// How far, in mm, the nozzle lifts before and after the print.
const CLEARANCE: f64 = 5.0;
/// The priming ring lies this far, in mm, before the sleeve.
const PRIMING_DISTANCE: f64 = 4.0;

/// The whole print, from the groups of each layer in the order in which they are printed.
pub fn toolpath(
    layers: Vec<Vec<StrokeGroup>>,
    settings: &SleeveSettings,
    progress: Progress,
) -> Result<Toolpath> {
    let mandrel = mandrel(settings);
    let printer = settings.flat_printer();
    let temperature = settings.flat_temperature();
    let SleeveSettings { filament, retraction, speed, cooling, .. } = settings;
    let mut planner = RotaryPlanner {
        settings,
        pen: Pen::new(Move::default(), &printer, filament, retraction, speed.travel).on(mandrel),
        mandrel_circumference: mandrel.girth(),
        nozzle: Point::ZERO,
        x_origin: 0.0,
    };

    planner.pen.set_climate(0, &temperature, cooling);
    let lead_in = planner.lead_in();
    let mut toolpath = Toolpath { mandrel: Some(mandrel), lead_in, ..Toolpath::default() };
    for (layer, groups) in layers.into_iter().enumerate() {
        progress.check_stop()?;
        if groups.is_empty() {
            continue;
        }
        let start = planner.pen.position();
        planner.pen.set_climate(layer, &temperature, cooling);
        for group in groups {
            planner.print_group(group, layer);
        }
        let mut moves = planner.pen.take_moves();
        cool(start, &mut moves, &[Stretch { first_move: 0, layer, cooling }], cooling);
        toolpath.layers.push(Layer::new(planner.top_of(layer), settings.layer_height, moves));
    }
    toolpath.lead_out = planner.lead_out();
    Ok(toolpath)
}

/// Makes moves for a machine whose X axis turns without end.
struct RotaryPlanner<'a> {
    settings: &'a SleeveSettings,
    pen: Pen<'a>,
    mandrel_circumference: f64,
    /// Where the nozzle is: X in turns since the start, and Y in mm.
    nozzle: Point,
    /// What resets have taken off X, in mm. It is rounded as a whole, so that no error adds up.
    x_origin: f64,
}

impl RotaryPlanner<'_> {
    fn top_of(&self, layer: usize) -> f64 {
        (layer + 1) as f64 * self.settings.layer_height
    }

    /// Goes to the sleeve, and primes with most of a ring if there is room before it.
    fn lead_in(&mut self) -> Vec<Move> {
        let settings = self.settings;
        let unrolled = UnrolledLayer::of(0, settings);
        let has_room = settings.start > PRIMING_DISTANCE;
        self.pen.go_to_height(CLEARANCE);
        self.nozzle.y = if has_room { settings.start - PRIMING_DISTANCE } else { unrolled.near_y };
        self.pen.go_to(self.nozzle);
        if has_room {
            let end = self.nozzle + Point::X * 0.95 * unrolled.circumference;
            let ring = Stroke::line([self.nozzle, end], 1.5 * settings.line_width);
            self.print_stroke(&ring, Role::Custom, 0, false);
        }
        self.pen.take_moves()
    }

    /// Retracts, and lifts the nozzle off the sleeve.
    fn lead_out(&mut self) -> Vec<Move> {
        self.pen.set_role(Role::Custom);
        self.pen.retract();
        self.pen.go_to_height(f64::from(self.pen.position().z) + CLEARANCE);
        self.pen.take_moves()
    }

    fn print_group(&mut self, group: StrokeGroup, layer: usize) {
        let unrolled = UnrolledLayer::of(layer, self.settings);
        let role = group.role;
        let start = self.nozzle * Point::new(unrolled.circumference, 1.0);
        for next in order_strokes(group, unrolled, start) {
            self.print_stroke(&next.stroke, role, layer, next.is_linked);
        }
    }

    /// Goes to the stroke's start, with a bead if `is_linked` and else with a travel, and lays it.
    fn print_stroke(&mut self, stroke: &Stroke, role: Role, layer: usize, is_linked: bool) {
        let height = self.settings.layer_height;
        let speeds = &self.settings.speed;
        let speed = if layer == 0 { speeds.first_layer.min(speeds.print) } else { speeds.print };
        let to_turns = Point::new(1.0 / UnrolledLayer::of(layer, self.settings).circumference, 1.0);

        // Whole turns are added, so that the stroke starts within half a turn of the nozzle.
        let first = stroke.points[0];
        let whole_turns = Point::X * (self.nozzle.x - first.at.x * to_turns.x).round();
        let start = self.step_to(first.at * to_turns + whole_turns);
        if is_linked {
            self.pen.bead(start, role, first.width, height, speed);
        } else {
            self.pen.travel(start, self.top_of(layer), true);
        }

        for (from, to) in stroke.segments() {
            let start = self.nozzle;
            let end = to.at * to_turns + whole_turns;
            // A move spans one turn at most, so that X can be reset in the midst of a long helix.
            let steps = ((end.x - start.x).abs() - 1e-4).ceil().max(1.0);
            for step in 1..=steps as u32 {
                let next = self.step_to(start.lerp(end, f64::from(step) / steps));
                self.pen.bead(next, role, from.width.midpoint(to.width), height, speed);
            }
        }
    }

    /// Notes the nozzle's next place, at most a turn away, and returns it as the file will state
    /// it. If X would grow too large, it is first set back by whole turns.
    fn step_to(&mut self, to: Point) -> Point {
        let circumference = self.mandrel_circumference;
        if (to.x * circumference - self.x_origin).abs() > FARTHEST_X {
            let origin = (self.nozzle.x.round() * circumference * 1000.0).round() / 1000.0;
            self.pen.reset_x(self.x_origin - origin);
            self.x_origin = origin;
        }
        self.nozzle = to;
        Point::new(to.x * circumference - self.x_origin, to.y)
    }
}
