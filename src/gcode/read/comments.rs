//! What slicers say in their comments about layers, roles and bead sizes.
//!
//! A comment goes in, and an `Annotation` comes out if it is one of the forms known here. No slicer
//! is detected first: their forms seldom clash, and post-processors mix them.

use super::line::number;
use crate::toolpath::Role;
use rustc_hash::FxHashMap;

/// The cache is emptied at this size, so that a file of ever new comments cannot fill the memory.
const MOST_CACHED: usize = 3000;

/// What a comment says. Lengths are in mm.
#[derive(Clone, Copy)]
pub enum Annotation {
    /// A new layer. Users add other slicers' marks for the sake of their hosts, so each form has a
    /// rank, and only the lowest in a file counts.
    Layer {
        rank: u8,
    },
    /// The top of the layer.
    Z(f64),
    Height(f64),
    Width(f64),
    Size {
        height: f64,
        width: f64,
    },
    Role(Role),
    Part(u16),
    /// Of a machine that has no command for it.
    Acceleration(u16),
    /// Whether it is on.
    Laser(bool),
    /// In seconds.
    Dwell(f32),
}

/// A file repeats the same few comments, so each is worked out once.
#[derive(Default)]
pub struct CommentCache<'a> {
    known: FxHashMap<&'a [u8], Option<Annotation>>,
}

impl<'a> CommentCache<'a> {
    /// What a comment, without its `;`, says.
    pub fn annotation(&mut self, comment: &'a [u8]) -> Option<Annotation> {
        if self.known.len() == MOST_CACHED {
            self.known.clear();
        }
        *self.known.entry(comment).or_insert_with(|| parse(comment))
    }
}

/// What follows a prefix, which may be in any case.
fn after<'a>(text: &'a [u8], prefix: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix.as_bytes()).then_some(rest)
}

/// The number that follows a prefix, and what follows that.
fn number_after<'a>(text: &'a [u8], prefix: &str) -> Option<(f64, &'a [u8])> {
    number(after(text, prefix)?.trim_ascii_start())
}

#[inline(never)]
fn parse(comment: &[u8]) -> Option<Annotation> {
    let text = comment.trim_ascii();
    let value = |prefixes: &[&str]| {
        let (value, _) = prefixes.iter().find_map(|prefix| number_after(text, prefix))?;
        Some(value)
    };

    if let Some(width) = value(&["WIDTH:", "LINE_WIDTH:", "Layer Width:"]) {
        return Some(Annotation::Width(width));
    }
    if let Some(name) =
        ["TYPE:", "FEATURE:", "feature "].iter().find_map(|prefix| after(text, prefix))
    {
        return Some(Annotation::Role(role(name).unwrap_or(Role::Infill)));
    }
    // Cura's header has a "Layer height:" too, which does not hold for the first layer.
    let miracle_grue_height = || value(&["Layer Height:"]).filter(|_| text.ends_with(b")"));
    if let Some(height) = value(&["HEIGHT:", "LAYER_HEIGHT:"]).or_else(miracle_grue_height) {
        return Some(Annotation::Height(height));
    }
    if let Some(z) = value(&["Z:", "Z_HEIGHT:"]) {
        return Some(Annotation::Z(z));
    }
    // Simplify3D's "tool H0.200 W0.480".
    if let Some((height, rest)) = number_after(text, "tool H") {
        let (width, _) = number(after(rest, " W")?)?;
        return Some(Annotation::Size { height, width });
    }
    // The next four are our own.
    if let Some(part) = value(&["PART:"]) {
        return Some(Annotation::Part(part as u16));
    }
    if let Some(acceleration) = value(&["ACCELERATION:"]).filter(|&value| value >= 1.0) {
        return Some(Annotation::Acceleration(acceleration as u16));
    }
    if let Some(power) = value(&["LASER:"]) {
        return Some(Annotation::Laser(power > 0.0));
    }
    if let Some(seconds) = value(&["DWELL:"]).filter(|&seconds| seconds > 0.0) {
        return Some(Annotation::Dwell(seconds as f32));
    }
    if let Some(rank) = layer_rank(text) {
        return Some(Annotation::Layer { rank });
    }
    unlabelled_role(text).map(Annotation::Role)
}

/// The rank of a comment that marks a new layer. Cura's form is last, as users add it most often.
fn layer_rank(text: &[u8]) -> Option<u8> {
    /// What stands before and after the layer's number.
    const NUMBERED: [(&str, &str); 4] =
        [("layer ", ", Z"), ("; --- layer ", " ("), ("<layer>", ""), ("Slice ", ",")];
    let is_numbered = |(before, behind): (&str, &str)| {
        number_after(text, before).is_some_and(|(_, rest)| after(rest, behind).is_some())
    };
    if text.eq_ignore_ascii_case(b"LAYER_CHANGE") || text.eq_ignore_ascii_case(b"CHANGE_LAYER") {
        Some(0)
    } else if NUMBERED.into_iter().any(is_numbered) || after(text, "BEGIN_LAYER").is_some() {
        Some(1)
    } else if is_numbered(("LAYER:", "")) {
        Some(2)
    } else {
        None
    }
}

/// Roles that come with no "TYPE:" before them, from Simplify3D before 4.1, KISSlicer,
/// Skeinforge and Miracle Grue.
fn unlabelled_role(text: &[u8]) -> Option<Role> {
    const WHOLE_COMMENTS: [&str; 13] = [
        "outer perimeter",
        "inner perimeter",
        "solid layer",
        "gap fill",
        "infill",
        "bridge",
        "skirt",
        "support",
        "dense support",
        "raft",
        "prime pillar",
        "ooze shield",
        "external single extrusion",
    ];
    const BEGINNINGS: [(&str, Role); 9] = [
        ("<perimeter>", Role::OuterWall),
        ("<edge>", Role::OuterWall),
        ("<loop>", Role::InnerWall),
        ("<infill>", Role::Infill),
        ("<raftLayer", Role::Support),
        ("<supportLayer>", Role::Support),
        ("inset path", Role::OuterWall),
        ("infill path", Role::Infill),
        ("support path", Role::Support),
    ];
    if WHOLE_COMMENTS.iter().any(|name| text.eq_ignore_ascii_case(name.as_bytes())) {
        return role(text);
    }
    // KISSlicer quotes the name, and its perimeter is only the outer wall.
    if let Some(quoted) = text.strip_prefix(b"'") {
        let name = quoted.split(|&byte| byte == b'\'').next()?;
        return if after(name, "Perimeter").is_some() { Some(Role::OuterWall) } else { role(name) };
    }
    BEGINNINGS.iter().find(|(start, _)| after(text, start).is_some()).map(|&(_, role)| role)
}

/// Slicers name roles in the same few words, so new names are mostly understood too. The first
/// match counts.
fn role(name: &[u8]) -> Option<Role> {
    const KEYWORDS: [(&[&str], Role); 16] = [
        (&["custom"], Role::Custom),
        (&["interface", "dense support"], Role::SupportInterface),
        (&["support", "raft"], Role::Support),
        (&["skirt", "brim"], Role::Skirt),
        (&["tower", "pillar", "shield"], Role::WipeTower),
        (&["overhang"], Role::OverhangWall),
        (&["bridge"], Role::Bridge),
        (&["iron"], Role::Ironing),
        (&["gap", "internal single"], Role::GapFill),
        (&["top"], Role::TopSkin),
        (&["sparse"], Role::Infill),
        (&["solid", "skin", "bottom", "shell"], Role::SolidInfill),
        (&["outer", "external", "thin wall"], Role::OuterWall),
        (&["perimeter", "wall", "loop"], Role::InnerWall),
        (&["fill"], Role::Infill),
        (&["prime"], Role::Custom),
    ];
    let name = String::from_utf8_lossy(name).to_lowercase();
    KEYWORDS
        .iter()
        .find(|(words, _)| words.iter().any(|word| name.contains(word)))
        .map(|&(_, role)| role)
}
