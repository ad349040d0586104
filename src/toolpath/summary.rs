//! The totals of a print: its time and its material, in all and for each role.
//!
//! `Summary::of` adds them up from a timed toolpath. Resin and powder have no filament, so their
//! planners start from `Summary::without_filament` and fill in their own fields.

use super::layer::Toolpath;
use super::moves::{Move, MoveKind};
use super::role::Role;
use crate::message::{Message, in_english};
use crate::settings::Filament;
use crate::work::parallel;
use crate::work::progress::StepTime;
use serde::Serialize;

/// What a print takes.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    pub layers: usize,
    pub filament_mm: f64,
    pub filament_grams: f64,
    /// Time in motion. Heating up is not included.
    pub seconds: f64,
    /// The part of `seconds` that is spent on travels and retractions.
    pub travel_seconds: f64,
    /// The roles that occur.
    pub roles: Vec<RoleTotal>,
    /// `messages` in English.
    pub warnings: Vec<String>,
    /// The warnings, each as an id, arguments and a subject.
    pub messages: Vec<Message>,
    /// How long each step of slicing took. It is empty for what was not sliced from a model.
    pub steps: Vec<StepTime>,
    /// The air in the infill, if there is sparse infill.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pores: Option<Pores>,
    /// The paste or the deposited metal. Where it is given, `filamentMm` is no length of filament.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub volume_ml: Option<f64>,
    /// The resin that the lit pixels cure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resin_ml: Option<f64>,
    /// The first 1,000 patches of a resin print that have nothing beneath them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "js", tsify(type = "Island[]"))]
    pub islands: Option<Vec<UnsupportedPatch>>,
    /// The length of all that a laser scans on a powder bed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scan_mm: Option<f64>,
    /// A powder bed's toolpath has hatches in one layer of this many, to fit in memory.
    /// The totals count them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hatched_every: Option<usize>,
}

/// Warnings are compared by their English alone. A program that clears `warnings` before it
/// compares two summaries need not know of `messages`.
impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            layers,
            filament_mm,
            filament_grams,
            seconds,
            travel_seconds,
            roles,
            warnings,
            messages: _,
            steps,
            pores,
            volume_ml,
            resin_ml,
            islands,
            scan_mm,
            hatched_every,
        } = self;
        *layers == other.layers
            && *filament_mm == other.filament_mm
            && *filament_grams == other.filament_grams
            && *seconds == other.seconds
            && *travel_seconds == other.travel_seconds
            && *roles == other.roles
            && *warnings == other.warnings
            && *steps == other.steps
            && *pores == other.pores
            && *volume_ml == other.volume_ml
            && *resin_ml == other.resin_ml
            && *islands == other.islands
            && *scan_mm == other.scan_mm
            && *hatched_every == other.hatched_every
    }
}

/// A lit patch of a layer image that shares no pixel with the layer before.
///
/// Resin slicers call it an island, and `Island` is its other name, and its name in TypeScript.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify), tsify(rename = "Island"))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct UnsupportedPatch {
    /// Counted from 0.
    pub layer: usize,
    /// Of a pixel near its middle.
    pub column: u16,
    pub row: u16,
    pub area_mm2: f64,
}

/// The air between the beads of the infill, measured on the planned paths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Pores {
    /// The share of the infill's space that is air.
    pub porosity_percent: f64,
    /// The mean width of the air between neighbouring beads of a layer.
    pub size_mm: f64,
}

/// What the beads of one role take.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RoleTotal {
    pub role: Role,
    pub seconds: f64,
    pub filament_mm: f64,
}

impl Summary {
    /// Keeps the first of the warnings that read the same.
    pub(crate) fn drop_repeated_warnings(&mut self) {
        let mut said = rustc_hash::FxHashSet::default();
        self.messages.retain(|message| said.insert(message.to_string()));
        self.warnings = in_english(&self.messages);
    }

    /// Adds warnings.
    pub fn warn(&mut self, messages: impl IntoIterator<Item = Message>) {
        for message in messages {
            self.warnings.push(message.to_string());
            self.messages.push(message);
        }
    }

    /// The totals of a resin or a powder-bed print.
    pub(crate) fn without_filament(layers: usize, seconds: f64, messages: Vec<Message>) -> Self {
        Self { layers, seconds, warnings: in_english(&messages), messages, ..Self::default() }
    }

    /// Adds up a timed toolpath. `is_filament` is false for paste and metal, which are measured by
    /// volume: `filament` then only gives the volume in a unit of E.
    pub(crate) fn of(
        toolpath: &Toolpath,
        filament: &Filament,
        is_filament: bool,
        messages: Vec<Message>,
    ) -> Self {
        let totals = Totals::of(toolpath);
        let mut roles = Vec::new();
        for (role, Usage { seconds, filament_mm }) in Role::ALL.into_iter().zip(totals.by_role) {
            if filament_mm > 0.0 {
                roles.push(RoleTotal { role, seconds, filament_mm });
            }
        }
        let filament_mm = roles.iter().map(|total| total.filament_mm).sum();
        let bead_seconds: f64 = roles.iter().map(|total| total.seconds).sum();
        Self {
            layers: toolpath.layers.len(),
            filament_mm,
            filament_grams: filament_mm * filament.area() * filament.density / 1000.0,
            seconds: totals.travel_seconds + bead_seconds,
            travel_seconds: totals.travel_seconds,
            roles,
            warnings: in_english(&messages),
            messages,
            volume_ml: (!is_filament).then(|| filament_mm * filament.area() / 1000.0),
            ..Self::default()
        }
    }
}

/// Feeding up to this much more than was retracted, in mm, is rounding and no purge.
const SMALLEST_PURGE: f64 = 1e-3;

/// The time and the filament of one role.
#[derive(Clone, Copy, Default)]
struct Usage {
    seconds: f64,
    filament_mm: f64,
}

/// The sums over some consecutive moves.
#[derive(Default)]
struct Totals {
    by_role: [Usage; Role::ALL.len()],
    travel_seconds: f64,
    /// Filament that has been pulled back. Feeding more than that on the spot is a purge.
    retracted: f64,
}

impl Totals {
    fn of(toolpath: &Toolpath) -> Self {
        // The moves before a run's first bead depend on the retraction that the last run left.
        // The rest do not, and are added up in parallel.
        let runs = parallel::each(toolpath.runs(), |run| {
            let first_bead = run.iter().take_while(|step| step.kind != MoveKind::Bead).count();
            let (approach, rest) = run.split_at(first_bead);
            let mut totals = Self::default();
            totals.add_moves(rest);
            (approach, (!rest.is_empty()).then_some(totals))
        });
        let mut totals = Self::default();
        for (approach, rest) in runs {
            totals.add_moves(approach);
            if let Some(rest) = rest {
                totals.append(&rest);
            }
        }
        totals
    }

    fn add_moves(&mut self, moves: &[Move]) {
        for step in moves {
            let usage = &mut self.by_role[step.role as usize];
            let fed = f64::from(step.filament);
            if step.kind == MoveKind::Bead {
                usage.seconds += f64::from(step.seconds);
                usage.filament_mm += fed;
                self.retracted = 0.0;
            } else {
                self.travel_seconds += f64::from(step.seconds);
                let purged = fed - self.retracted;
                if purged > SMALLEST_PURGE {
                    usage.filament_mm += purged;
                }
                self.retracted = (self.retracted - fed).max(0.0);
            }
        }
    }

    /// Adds the sums of the moves that come next, which must start with a bead.
    fn append(&mut self, later: &Self) {
        for (usage, more) in self.by_role.iter_mut().zip(&later.by_role) {
            usage.seconds += more.seconds;
            usage.filament_mm += more.filament_mm;
        }
        self.travel_seconds += later.travel_seconds;
        self.retracted = later.retracted;
    }
}
