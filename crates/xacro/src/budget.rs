//! The bounds on an expansion, which a few lines could otherwise keep going for ever.

use crate::fault::{Outcome, fault};

/// In units of about one byte of memory, or a few nanoseconds.
const MAX_WORK: usize = 100_000_000;
/// Of elements, macros, includes, properties and expressions inside each other.
const MAX_DEPTH: usize = 1000;
/// Room for that depth, in bytes.
pub(crate) const STACK: usize = 32 << 20;
/// What one step of an expression costs, and one element.
pub(crate) const STEP: usize = 32;
pub(crate) const ELEMENT: usize = 400;

#[derive(Default)]
pub(crate) struct Budget {
    work: usize,
    pub depth: usize,
}

impl Budget {
    pub fn spend(&mut self, work: usize) -> Outcome<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK {
            let help = "look for a macro or an expression that repeats far too often";
            return Err(fault("expanding the file takes too much work", help));
        }
        Ok(())
    }

    /// Goes one level down. The caller comes up again.
    pub fn descend(&mut self) -> Outcome<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("macros, includes and properties nest over {MAX_DEPTH} deep");
            return Err(fault(message, "give a macro that calls itself a condition that ends it"));
        }
        self.spend(STEP)
    }
}
