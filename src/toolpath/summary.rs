//! Totals of a toolpath.

use super::{Layer, Move, MoveKind, Role, Toolpath};
use crate::message::{Message, in_english};
use crate::settings::Filament;
use crate::work::parallel;
use crate::work::progress::StepTime;
use serde::Serialize;

/// What a print takes.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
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
    pub islands: Option<Vec<Island>>,
    /// The length of all that a laser scans on a powder bed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scan_mm: Option<f64>,
    /// A powder bed's toolpath has hatches in one layer of this many, to fit in memory. The totals count them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hatched_every: Option<usize>,
}

/// A lit patch of a layer image that shares no pixel with the layer before.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Island {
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

impl Toolpath {
    /// The layers of a print that is made without moves.
    pub(crate) fn of_empty_layers(count: usize, height: f64) -> Self {
        let layers = (1..=count).map(|number| Layer::new(number as f64 * height, height, Vec::new())).collect();
        Self { layers, ..Self::default() }
    }
}

impl Summary {
    /// Keeps the first of the warnings that read the same.
    pub(crate) fn drop_repeated_warnings(&mut self) {
        let mut said = rustc_hash::FxHashSet::default();
        self.messages.retain(|message| said.insert(message.to_string()));
        self.warnings = in_english(&self.messages);
    }

    pub(crate) fn without_filament(layers: usize, seconds: f64, messages: Vec<Message>) -> Self {
        Self { layers, seconds, warnings: in_english(&messages), messages, ..Self::default() }
    }

    pub(crate) fn of(toolpath: &Toolpath, filament: &Filament, is_filament: bool, messages: Vec<Message>) -> Self {
        // What comes before a run's first bead depends on the run before it. The rest does not.
        let runs = parallel::each(toolpath.runs(), |run| {
            let lead = run.iter().take_while(|step| step.kind != MoveKind::Bead).count();
            let mut tally = Tally::default();
            tally.count(&run[lead..]);
            (&run[..lead], (lead < run.len()).then_some(tally))
        });
        let mut whole = Tally::default();
        for (lead, rest) in runs {
            whole.count(lead);
            rest.iter().for_each(|rest| whole.append(rest));
        }
        let total = |(role, [seconds, filament_mm]): (Role, [f64; 2])| RoleTotal { role, seconds, filament_mm };
        let mut roles: Vec<RoleTotal> = Role::ALL.into_iter().zip(whole.roles).map(total).collect();
        let travel_seconds = whole.travel_seconds;
        roles.retain(|total| total.filament_mm > 0.0);
        let filament_mm = roles.iter().map(|total| total.filament_mm).sum();
        Self {
            layers: toolpath.layers.len(),
            filament_mm,
            filament_grams: filament_mm * filament.area() * filament.density / 1000.0,
            seconds: travel_seconds + roles.iter().map(|total| total.seconds).sum::<f64>(),
            travel_seconds,
            roles,
            warnings: in_english(&messages),
            messages,
            volume_ml: (!is_filament).then(|| filament_mm * filament.area() / 1000.0),
            ..Self::default()
        }
    }
}

/// The sums over some consecutive moves.
#[derive(Default)]
struct Tally {
    /// Seconds and filament.
    roles: [[f64; 2]; Role::ALL.len()],
    travel_seconds: f64,
    /// Filament that has been pulled back. Feeding more than that on the spot is a purge, and uses it up.
    owed: f64,
}

impl Tally {
    fn count(&mut self, moves: &[Move]) {
        for step in moves {
            let ([seconds, filament], fed) = (&mut self.roles[step.role as usize], f64::from(step.filament));
            if step.kind == MoveKind::Bead {
                (*seconds, *filament, self.owed) = (*seconds + f64::from(step.seconds), *filament + fed, 0.0);
            } else {
                self.travel_seconds += f64::from(step.seconds);
                *filament += Some(fed - self.owed).filter(|&purged| purged > 1e-3).unwrap_or(0.0);
                self.owed = (self.owed - fed).max(0.0);
            }
        }
    }

    /// `later` must start with a bead.
    fn append(&mut self, later: &Self) {
        self.roles.as_flattened_mut().iter_mut().zip(later.roles.as_flattened()).for_each(|(sum, more)| *sum += more);
        (self.travel_seconds, self.owed) = (self.travel_seconds + later.travel_seconds, later.owed);
    }
}
