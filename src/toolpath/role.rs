//! What each bead is for: a wall, a skin, infill, support and so on.
//!
//! The role picks a bead's colour in the view and its `;TYPE:` comment in the file.

use serde::Serialize;

/// What a bead is for. The numbers are those of the `roles` array in JavaScript.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Role {
    /// Start and end code, such as the priming line.
    #[default]
    Custom,
    OuterWall,
    InnerWall,
    OverhangWall,
    GapFill,
    Infill,
    SolidInfill,
    TopSkin,
    Bridge,
    Ironing,
    Skirt,
    Support,
    SupportInterface,
    WipeTower,
}

impl Role {
    /// Every role, in the order of its number.
    pub const ALL: [Self; 14] = [
        Self::Custom,
        Self::OuterWall,
        Self::InnerWall,
        Self::OverhangWall,
        Self::GapFill,
        Self::Infill,
        Self::SolidInfill,
        Self::TopSkin,
        Self::Bridge,
        Self::Ironing,
        Self::Skirt,
        Self::Support,
        Self::SupportInterface,
        Self::WipeTower,
    ];

    /// Whether the bead stays in the finished part.
    pub fn is_part(self) -> bool {
        !matches!(
            self,
            Self::Custom | Self::Skirt | Self::Support | Self::SupportInterface | Self::WipeTower
        )
    }
}
