//! Finds settings that are each in range but do not go together, such as a layer that is higher
//! than the nozzle is wide. Resolved settings go in, and the first conflict comes out as an error.
//! Only what the machine's process reads is checked.

use super::gcode::START;
use super::key_messages;
use super::machine::Process;
use super::messages;
use super::placeholders::{Facts, expand};
use super::powder::{Powder, ScanPattern};
use super::resin::ResinFormat;
use super::sleeve::{Axis, RotaryFirmware, SleeveSettings};
use super::slice::Settings;
use crate::io::text;
use crate::message::Result;

/// Hosts read only the start of a file.
const MOST_THUMBNAILS: usize = 8;

/// Travel is routed from corner to corner of the excluded areas, at a cost of their number squared.
const MOST_EXCLUDED_CORNERS: usize = 256;

/// The share by which a pixel's sides may differ while it counts as square.
const SQUARE_TOLERANCE: f64 = 0.005;

/// Lets lengths such as 0.1 + 0.2 add up to 0.3, in mm.
const ROUNDING: f64 = 1e-9;

/// A length in mm, with the key of the setting that it comes from.
#[derive(Clone, Copy)]
struct Length {
    key: &'static str,
    mm: f64,
}

impl Settings {
    /// Refuses the first conflict in the job's settings, or in those of a part or a height range.
    pub(super) fn find_conflict(&self) -> Result<()> {
        match self.printer.process {
            Process::Resin => self.check_resin()?,
            Process::Powder => self.check_powder()?,
            Process::Filament | Process::Paste => self.check_beads()?,
            Process::Deposition => {
                self.check_beads()?;
                self.check_deposition()?;
            }
        }
        self.check_excluded_areas()?;
        self.check_gcode()?;
        self.check_overrides()
    }

    fn check_excluded_areas(&self) -> Result<()> {
        let mut corners = 0;
        for (index, area) in self.printer.excluded.iter().enumerate() {
            let count = area.corners.len();
            if count < 4 || count % 2 == 1 {
                return Err(messages::not_an_area(index + 1, count));
            }
            corners += count / 2;
        }
        if corners > MOST_EXCLUDED_CORNERS {
            return Err(messages::too_many_corners(corners, MOST_EXCLUDED_CORNERS));
        }
        Ok(())
    }

    /// Refuses a part or a range whose keys conflict with the settings under them.
    fn check_overrides(&self) -> Result<()> {
        for (index, part) in self.parts.iter().enumerate() {
            let is_copy =
                index > 0 && part.besides_placement().eq(self.parts[index - 1].besides_placement());
            if !is_copy {
                self.check_part(index)
                    .map_err(|failure| failure.in_context(key_messages::in_part(index + 1)))?;
            }
        }
        for (index, range) in self.ranges.iter().enumerate() {
            let (from, to) = range.span();
            if from >= to {
                return Err(key_messages::empty_range(from, to));
            }
            let conflicts = self.within(range)?.check_beads();
            conflicts
                .map_err(|failure| failure.in_context(key_messages::in_range(index, from, to)))?;
        }
        Ok(())
    }

    fn check_part(&self, index: usize) -> Result<()> {
        let own = self.for_part(index)?;
        own.find_conflict()?;
        for volume in self.parts[index].volumes() {
            let keys = volume.print_keys();
            if !keys.is_empty() {
                own.overlaid(&keys)?.find_conflict()?;
            }
        }
        Ok(())
    }

    /// The conflicts that a part or a height range can bring in as well.
    fn check_beads(&self) -> Result<()> {
        let nozzle = self.printer.nozzle;
        let width = Length { key: "lineWidth", mm: self.line_width };
        check_bead(Length { key: "layerHeight", mm: self.layer_height }, width, nozzle)?;

        let first_height = Length { key: "firstLayerHeight", mm: self.first_layer_height };
        let first_width = match self.first_layer_line_width {
            Some(mm) => Length { key: "firstLayerLineWidth", mm },
            None => width,
        };
        check_bead(first_height, first_width, nozzle)?;

        if self.printer.process == Process::Filament {
            let thickest = if self.slicing.adaptive {
                Length { key: "slicing.maxLayerHeight", mm: self.max_layer_height() }
            } else {
                Length { key: "layerHeight", mm: self.layer_height }
            };
            for (key, mm) in self.width.given() {
                check_bead(thickest, Length { key, mm }, nozzle)?;
            }
        }

        let heights = self.slicing.layer_profile.iter().map(|point| point.height);
        if let Some(mm) = heights.reduce(f64::max) {
            check_bead(Length { key: "slicing.layerProfile", mm }, width, nozzle)?;
        }

        if self.slicing.adaptive {
            let thinnest = self.slicing.min_layer_height;
            let thickest = self.max_layer_height();
            check_bead(Length { key: "slicing.maxLayerHeight", mm: thickest }, width, nozzle)?;
            if thinnest > thickest {
                return Err(messages::thinnest_above_thickest(thinnest, thickest));
            }
        }
        Ok(())
    }

    /// A `.photons` file states one size for both sides of a pixel.
    fn check_resin(&self) -> Result<()> {
        let display = &self.resin.display;
        let width = self.printer.width / f64::from(display.pixels_x);
        let depth = self.printer.depth / f64::from(display.pixels_y);
        let is_oblong = (width / depth - 1.0).abs() > SQUARE_TOLERANCE;
        if self.resin.format == ResinFormat::Photons && is_oblong {
            return Err(messages::pixels_not_square(format!("{width:.4}"), format!("{depth:.4}")));
        }
        Ok(())
    }

    fn check_powder(&self) -> Result<()> {
        let Powder { pattern, island_size, hatch_distance, .. } = self.powder;
        let size = Length { key: "powder.islandSize", mm: island_size };
        check_islands(pattern, size, Length { key: "powder.hatchDistance", mm: hatch_distance })
    }

    /// The user writes the commands for the laser, so these checks keep it from being left on.
    fn check_deposition(&self) -> Result<()> {
        let own = &self.deposition;
        let size = Length { key: "deposition.islandSize", mm: own.island_size };
        let distance = self.hatch_distance(self.line_width);
        check_islands(own.pattern, size, Length { key: "deposition.hatchDistance", mm: distance })?;

        for (key, code) in own.switches() {
            let code = expand(code, key, self, &Facts::default())?;
            if key.starts_with("deposition.laser") && commands(&code).next().is_none() {
                return Err(messages::laser_without_command(key));
            }
            check_stands_still(&code, key)?;
        }
        let one_second = Facts { dwell: Some(1.0), ..Facts::default() };
        let dwell = expand(&own.dwell, "deposition.dwell", self, &one_second)?;
        check_stands_still(&dwell, "deposition.dwell")?;

        if commands(&own.laser_on).eq(commands(&own.laser_off)) {
            return Err(messages::laser_stays_on());
        }
        let waits = own.settle_time + own.layer_dwell + own.shield_time > 0.0;
        if waits && !commands(&own.dwell).any(|command| command.contains("dwell")) {
            return Err(messages::dwell_without_time());
        }
        Ok(())
    }

    fn check_gcode(&self) -> Result<()> {
        let count = self.gcode.thumbnails.len();
        if count > MOST_THUMBNAILS {
            return Err(messages::too_many_thumbnails(count, MOST_THUMBNAILS));
        }
        // What a maker's code does depends on the print, so it is checked when a file is written.
        if self.has_makers_code() {
            return Ok(());
        }
        for (key, code) in [("gcode.start", &self.gcode.start), ("gcode.end", &self.gcode.end)] {
            // Filling in placeholders is slow, and those of the stock code are known to be sound.
            if code != START {
                expand(code, key, self, &Facts::default())?;
            }
        }
        Ok(())
    }
}

impl SleeveSettings {
    /// Refuses the first conflict: in the bead, the wall, the size or the machine.
    pub(super) fn find_conflict(&self) -> Result<()> {
        let height = Length { key: "layerHeight", mm: self.layer_height };
        let width = Length { key: "lineWidth", mm: self.line_width };
        check_bead(height, width, self.printer.nozzle)?;
        if self.spacing() < self.line_width / 2.0 {
            return Err(messages::overlap_too_large(self.line_width));
        }
        self.check_wall()?;
        self.check_size()?;
        if self.infill.angles.is_empty() {
            return Err(messages::no_infill_angle());
        }
        if self.rotary.axis == Axis::D && self.rotary.firmware == RotaryFirmware::Marlin {
            return Err(messages::no_axis_d());
        }
        Ok(())
    }

    /// The wall must have a layer, and room for its skins and zones.
    fn check_wall(&self) -> Result<()> {
        let Self { thickness, bottom_thickness: bottom, top_thickness: top, .. } = *self;
        if self.layers_in(thickness) == 0 {
            return Err(messages::sleeve_too_thin(thickness, self.layer_height));
        }
        if bottom + top > thickness + ROUNDING {
            return Err(messages::skins_too_thick(bottom, top, thickness));
        }
        let zones: f64 = self.zones.iter().map(|zone| zone.thickness).sum();
        if bottom + zones + top > thickness + ROUNDING {
            return Err(messages::zones_too_thick(text::rounded(zones), thickness));
        }
        Ok(())
    }

    /// The sleeve must fit the machine, with a millimetre to spare above it, and have room for
    /// three beads between its end rings.
    fn check_size(&self) -> Result<()> {
        let Self { thickness, length, start, line_width, .. } = *self;
        if start + length > self.printer.length {
            return Err(messages::sleeve_too_long(length, start, self.printer.length));
        }
        if thickness + 1.0 > self.printer.height {
            return Err(messages::sleeve_too_thick(thickness, self.printer.height));
        }
        let rings = if self.closed_ends { f64::from(self.end_rings) } else { 0.0 };
        if length < (2.0 * rings + 3.0) * line_width {
            return Err(messages::sleeve_too_short(length, line_width));
        }
        Ok(())
    }
}

/// A bead has round sides, so it is never higher than wide, and a nozzle cannot press down one
/// higher than its opening.
fn check_bead(height: Length, width: Length, nozzle: f64) -> Result<()> {
    if height.mm > nozzle {
        return Err(messages::layer_above_nozzle(height.key, height.mm, nozzle));
    }
    if height.mm > width.mm {
        return Err(messages::layer_above_width(height.key, height.mm, width.key, width.mm));
    }
    Ok(())
}

/// An island of a chessboard must hold at least one hatch.
fn check_islands(pattern: ScanPattern, size: Length, hatch: Length) -> Result<()> {
    if pattern == ScanPattern::Chessboard && size.mm < hatch.mm {
        return Err(messages::island_below_hatch(size.key, size.mm, hatch.key, hatch.mm));
    }
    Ok(())
}

/// Code between tracks must not move the head, because the writer goes on from where it left it.
fn check_stands_still(code: &str, key: &str) -> Result<()> {
    if commands(code).any(is_move) {
        return Err(messages::command_moves(key));
    }
    Ok(())
}

/// The lines of some code, without comments.
fn commands(code: &str) -> impl Iterator<Item = &str> {
    code.split(['\n', '\r'])
        .filter_map(|line| line.split([';', '(']).next())
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

/// Whether a line has G0, G1, G2 or G3 in it.
fn is_move(command: &str) -> bool {
    command.match_indices(['G', 'g']).any(|(at, _)| {
        // The G of a name, as in RING1, starts no word.
        let is_in_name = command[..at].ends_with(|c: char| c.is_alphabetic() || c == '_');
        let digits = command[at + 1..].split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
        !is_in_name && digits.parse::<u32>().is_ok_and(|number| number <= 3)
    })
}
