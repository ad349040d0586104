//! Finds every part that is out of the machine or runs into another, where slicing stops at the first.

use crate::geometry::Region;
use crate::scene::Part;
use crate::scene::layout::{layout, overreach};
use crate::section::{LayerSpan, section};
use crate::settings::{Settings, Slicing};
use crate::work::progress::Progress;
use serde::Serialize;
use std::cell::OnceCell;

/// Parts that share less than this, in mm², in every layer only touch.
const TOUCHING: f64 = 0.1;
/// No machine reaches this far, in mm. What does is not cut into layers.
const OUT_OF_REACH: f64 = 5000.0;

/// What keeps a part from being printed where it stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "js", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Faults {
    /// How far it reaches out of the machine. Zero if it fits.
    pub beyond_mm: f64,
    /// The indices of the parts that it runs into.
    pub collides_with: Vec<usize>,
}

/// Compares the parts' outlines layer by layer, so one part may stand in the hollow of another.
pub fn inspect(parts: &[Part], settings: &Settings) -> Vec<Faults> {
    let transforms = layout(parts, settings);
    let placed = || parts.iter().zip(&transforms);
    let boxes: Vec<_> = placed().map(|(part, &transform)| part.model.mesh.bounds(transform)).collect();
    let mut faults: Vec<Faults> = placed()
        .map(|(part, &transform)| Faults { beyond_mm: overreach(part.model, transform, settings), ..Faults::default() })
        .collect();

    let sections: Vec<OnceCell<Vec<Region>>> = vec![OnceCell::new(); parts.len()];
    let sections_of = |index: usize| {
        sections[index].get_or_init(|| {
            let height = settings.layer_height.max(0.1);
            let count = (boxes[index].1.z.min(settings.printer.height) / height).ceil().max(1.0) as u32;
            let spans: Vec<LayerSpan> =
                (1..=count).map(|layer| LayerSpan { top: f64::from(layer) * height, height }).collect();
            let slicing = Slicing::default();
            section(parts[index].model, transforms[index], &spans, &slicing, Progress::SILENT, &mut Vec::new())
        })
    };
    let near: Vec<usize> = (0..parts.len()).filter(|&index| faults[index].beyond_mm < OUT_OF_REACH).collect();
    for (a, b) in near.iter().enumerate().flat_map(|(at, &b)| near[..at].iter().map(move |&a| (a, b))) {
        let boxes_meet = boxes[a].0.cmplt(boxes[b].1).all() && boxes[b].0.cmplt(boxes[a].1).all();
        if boxes_meet && sections_of(a).iter().zip(sections_of(b)).any(|(a, b)| a.intersection(b).area() > TOUCHING) {
            faults[a].collides_with.push(b);
            faults[b].collides_with.push(a);
        }
    }
    faults
}
