//! The order of a print that is made object by object. The space that each object takes goes in,
//! and out comes an order in which the head strikes nothing finished, or the pairs that forbid it.
//!
//! The head needs more room round a taller object, so the lowest first is the order to judge by.
//! The tallest always comes last: the end code then lifts and parks above all that is printed.

use super::head::{Head, Plastic, Strike};

/// The space that one object takes.
#[derive(Clone)]
pub struct Standing {
    /// The object and its supports.
    pub body: Plastic,
    /// Those and the skirt, brim or raft, as high as that is. The nozzle stays within its outline.
    pub base: Plastic,
}

/// Two objects of which the head would strike one while it prints the other.
pub struct Clash {
    pub finished: usize,
    pub printing: usize,
    pub strike: Strike,
}

/// The objects of a plate, under a head.
pub struct Sequencer<'a> {
    pub objects: &'a [Standing],
    pub head: &'a Head,
    /// The lowest that the nozzle goes.
    pub first_layer: f64,
}

impl Sequencer<'_> {
    /// The order of the list with the tallest moved to its end, or else the lowest first. If that
    /// fails too, all the pairs that clash in it.
    pub fn order(&self) -> Result<Vec<usize>, Vec<Clash>> {
        let by_height = self.lowest_first();
        let mut as_listed: Vec<usize> = (0..self.objects.len()).collect();
        if let Some(&tallest) = by_height.last() {
            as_listed[tallest..].rotate_left(1);
        }
        if self.clashes_in(&as_listed).is_empty() {
            return Ok(as_listed);
        }
        let clashes = self.clashes_in(&by_height);
        if clashes.is_empty() { Ok(by_height) } else { Err(clashes) }
    }

    fn lowest_first(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.objects.len()).collect();
        order.sort_by_key(|&index| (self.objects[index].body.top * 1e3).round() as i64);
        order
    }

    fn clashes_in(&self, order: &[usize]) -> Vec<Clash> {
        let mut clashes = Vec::new();
        for (position, &printing) in order.iter().enumerate() {
            let nozzle = &self.objects[printing].base.outline;
            let strike = |plastic| self.head.strike(nozzle, self.first_layer, plastic);
            for &finished in &order[..position] {
                let Standing { body, base } = &self.objects[finished];
                if let Some(strike) = strike(body).or_else(|| strike(base)) {
                    clashes.push(Clash { finished, printing, strike });
                }
            }
        }
        clashes
    }
}
