//! Counts the work that a file causes. A few entities that refer to one another can describe hours
//! of meshing, so every long loop reports here.

use super::messages;
use crate::io::limits::{FREE_MESHING_STEPS, MESHING_STEPS_PER_BYTE};
use crate::message::Result;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Threads share it. A step is about as much work as one product of a vector and a number.
pub struct Effort {
    spent: AtomicU64,
    allowed: u64,
}

impl Effort {
    pub fn for_file(bytes: usize) -> Self {
        let allowed = FREE_MESHING_STEPS + MESHING_STEPS_PER_BYTE * bytes as u64;
        Self { spent: AtomicU64::new(0), allowed }
    }

    pub fn spend(&self, steps: usize) -> Result<()> {
        if self.spent.fetch_add(steps as u64, Relaxed) > self.allowed {
            return Err(messages::too_much_work());
        }
        Ok(())
    }
}
