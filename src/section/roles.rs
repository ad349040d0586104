//! How the beads of each role are laid: one record of width, speed, acceleration, flow and fan.
//!
//! Settings state these by group (`speed.outerWall`, `bridges.fan`), with fallbacks from one to
//! another. They are sorted out here, once. The planner asks for the record of a role and reads
//! none of those settings itself.

use crate::settings::Settings;
use crate::toolpath::Role;

const ROLE_COUNT: usize = Role::ALL.len();

/// Of the print speed, where no bridge speed is given.
const BRIDGE_SPEED_SHARE: f64 = 0.75;

/// How the beads of one role are laid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoleSettings {
    /// In mm. Walls and solid fills vary round it to fit their room.
    pub width: f64,
    /// In mm/s.
    pub speed: f64,
    /// In mm/s².
    pub acceleration: u16,
    /// In percent of a full bead. The filament's own flow comes on top.
    pub flow: f64,
    /// In percent, before the curve of `toolpath::fan`.
    pub fan: f64,
}

impl RoleSettings {
    /// The record that holds above the first layers.
    fn of(role: Role, settings: &Settings) -> Self {
        let Settings { speed, acceleration, width, flow, bridges, cooling, .. } = settings;
        let own_acceleration = match role {
            Role::OuterWall => acceleration.outer_wall,
            Role::InnerWall | Role::GapFill => acceleration.inner_wall,
            Role::Infill | Role::SolidInfill => acceleration.infill,
            Role::TopSkin | Role::Ironing => acceleration.top_skin,
            Role::Bridge | Role::OverhangWall => acceleration.bridge,
            _ => None,
        };
        let (own_width, own_speed, own_flow) = match role {
            // An overhang is a stretch of a wall, and is laid with that wall's width and flow.
            Role::OuterWall => (width.outer_wall, Some(speed.outer_wall), flow.outer_wall),
            Role::InnerWall => (width.inner_wall, speed.inner_wall, flow.inner_wall),
            Role::GapFill => (width.inner_wall, speed.gap_fill, flow.inner_wall),
            Role::Infill => (width.infill, speed.infill, flow.infill),
            Role::SolidInfill => (width.solid_infill, speed.solid_infill, flow.solid_infill),
            Role::TopSkin => (width.top_skin, speed.top_skin, flow.top_skin),
            Role::Support | Role::SupportInterface => (width.support, speed.support, flow.support),
            _ => (None, None, 100.0),
        };
        let usual = Self {
            width: own_width.unwrap_or(settings.line_width),
            speed: own_speed.unwrap_or(speed.print),
            acceleration: own_acceleration.unwrap_or(settings.printer.acceleration),
            flow: own_flow,
            fan: cooling.fan,
        };
        let overhang_fan = bridges.overhang_fan.unwrap_or(bridges.fan).max(cooling.fan);
        match role {
            Role::OverhangWall => Self { speed: speed.overhang, fan: overhang_fan, ..usual },
            Role::Bridge => Self {
                speed: bridges.speed.unwrap_or(BRIDGE_SPEED_SHARE * speed.print),
                flow: bridges.flow,
                fan: bridges.fan.max(cooling.fan),
                ..usual
            },
            Role::Ironing => {
                Self { speed: speed.ironing, flow: settings.skin.ironing_flow, ..usual }
            }
            _ => usual,
        }
    }
}

/// Where a layer lies, as far as that changes how its beads are laid.
#[derive(Clone, Copy)]
pub struct LayerPlace {
    /// Counted from the bed, so with the layers of a raft.
    pub number: usize,
    /// Whether it is the lowest of its object. On a raft that needs the same care as on the bed.
    pub is_base: bool,
}

impl LayerPlace {
    /// The first layer of the print.
    pub const BED: Self = Self { number: 0, is_base: true };
}

/// The record of every role, and what the first layers change in them.
#[derive(Clone, Debug, PartialEq)]
pub struct Roles {
    records: [RoleSettings; ROLE_COUNT],
    first_layer_width: Option<f64>,
    first_layer_speed: f64,
    first_layer_acceleration: Option<u16>,
    layers_without_fan: usize,
}

impl Roles {
    pub fn of(settings: &Settings) -> Self {
        Self {
            records: Role::ALL.map(|role| RoleSettings::of(role, settings)),
            first_layer_width: settings.first_layer_line_width,
            first_layer_speed: settings.speed.first_layer,
            first_layer_acceleration: settings.acceleration.first_layer,
            layers_without_fan: settings.cooling.off_layers as usize,
        }
    }

    /// The record of a role in one layer.
    pub fn get(&self, role: Role, layer: LayerPlace) -> RoleSettings {
        let mut record = self.records[role as usize];
        if layer.number == 0 {
            record.width = self.first_layer_width.unwrap_or(record.width);
        }
        if layer.is_base {
            record.acceleration = self.first_layer_acceleration.unwrap_or(record.acceleration);
            // Ironing lays nothing on the bed, and an overhang's speed is only ever a limit.
            if !matches!(role, Role::Ironing | Role::OverhangWall) {
                record.speed = self.first_layer_speed;
            }
        }
        if layer.number < self.layers_without_fan {
            record.fan = 0.0;
        }
        record
    }

    /// The widths alone, which are all that the shape of the paths depends on.
    pub fn widths(&self, layer: LayerPlace) -> Widths {
        Widths(Role::ALL.map(|role| self.get(role, layer).width))
    }
}

/// The line width of every role in one layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Widths(pub [f64; ROLE_COUNT]);

impl Widths {
    pub fn of(&self, role: Role) -> f64 {
        self.0[role as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Resolve;
    use serde_json::json;

    const ON_RAFT: LayerPlace = LayerPlace { number: 3, is_base: true };
    const HIGH: LayerPlace = LayerPlace { number: 9, is_base: false };

    fn roles() -> Roles {
        let given = json!({
            "firstLayerLineWidth": 0.6,
            "speed": {"print": 80, "outerWall": 40, "firstLayer": 15},
            "acceleration": {"outerWall": 500, "firstLayer": 300},
            "printer": {"acceleration": 2000},
            "cooling": {"fan": 50, "offLayers": 2},
            "bridges": {"fan": 90, "flow": 85},
        });
        Roles::of(&Settings::resolve(&given).unwrap())
    }

    #[test]
    fn a_role_without_values_of_its_own_takes_the_general_ones() {
        let usual =
            RoleSettings { width: 0.45, speed: 80.0, acceleration: 2000, flow: 100.0, fan: 50.0 };
        assert_eq!(roles().get(Role::Support, HIGH), usual);
        let outer_wall = RoleSettings { speed: 40.0, acceleration: 500, ..usual };
        assert_eq!(roles().get(Role::OuterWall, HIGH), outer_wall);
        let bridge = RoleSettings { speed: 60.0, flow: 85.0, fan: 90.0, ..usual };
        assert_eq!(roles().get(Role::Bridge, HIGH), bridge);
    }

    #[test]
    fn a_base_on_a_raft_is_as_slow_as_one_on_the_bed_but_no_wider() {
        let on_bed =
            RoleSettings { width: 0.6, speed: 15.0, acceleration: 300, flow: 100.0, fan: 0.0 };
        assert_eq!(roles().get(Role::OuterWall, LayerPlace::BED), on_bed);
        let on_raft = RoleSettings { width: 0.45, fan: 50.0, ..on_bed };
        assert_eq!(roles().get(Role::OuterWall, ON_RAFT), on_raft);
    }
}
