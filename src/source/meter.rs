//! The last guard of the host: one file's allowance of work, memory and stack.
//!
//! Rules that may not end have limits of their own, and go on without the part that they gave up. Whatever escapes
//! those runs the meter out, which unwinds with an [`Overrun`], and the file gets one `limit-exceeded`.

use std::cell::Cell;
use std::panic::resume_unwind;

/// Address space, not memory: only the pages that deep code reaches are ever touched.
pub const STACK_BYTES: usize = 256 << 20;
/// Kept for what runs between two looks at the stack, which may be the parsing of a file that was postponed.
const SPARE_STACK_BYTES: usize = 80 << 20;
const STEPS_BETWEEN_AUDITS: u32 = 256;

const FREE_STEPS: u64 = 100_000_000;
const STEPS_PER_NODE: u64 = 1_000;
const FREE_BYTES: u64 = 128 << 20;
const BYTES_PER_NODE: u64 = 1 << 10;
/// Shared types outlive the file that made them, so each importer of one that explodes would add its whole allowance.
/// Once they take this much, a file gets little more than its size earns.
const CROWDED_BYTES: usize = 384 << 20;
const FREE_BYTES_WHEN_CROWDED: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overrun {
    Steps,
    Memory,
    Stack,
}

impl Overrun {
    /// What follows "This file is not checked, because".
    pub fn cause(self) -> &'static str {
        match self {
            Self::Steps => "working out its types takes too many steps",
            Self::Memory => "its types take too much memory",
            Self::Stack => "its definitions depend on one another in a cycle, or in too long a chain",
        }
    }

    #[cold]
    fn stop(self) -> ! {
        resume_unwind(Box::new(self))
    }
}

pub struct Meter {
    until_audit: Cell<u32>,
    steps_left: Cell<u64>,
    bytes_left: Cell<u64>,
    stack_base: usize,
}

#[inline(always)]
pub fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

impl Meter {
    /// For a file with this many nodes, on the calling thread.
    pub fn new(nodes: usize) -> Self {
        Self::beside(0, nodes)
    }

    /// For a file that adds to shared types of this size.
    pub fn beside(shared_bytes: usize, nodes: usize) -> Self {
        let free_bytes = if shared_bytes > CROWDED_BYTES { FREE_BYTES_WHEN_CROWDED } else { FREE_BYTES };
        Self {
            until_audit: Cell::new(STEPS_BETWEEN_AUDITS),
            steps_left: Cell::new(FREE_STEPS + STEPS_PER_NODE * nodes as u64),
            bytes_left: Cell::new(free_bytes + BYTES_PER_NODE * nodes as u64),
            stack_base: stack_position(),
        }
    }

    /// Every loop and recursion that the tree does not bound must pass through here.
    #[inline]
    pub fn step(&self) {
        match self.until_audit.get() {
            0 => self.audit(),
            left => self.until_audit.set(left - 1),
        }
    }

    #[inline]
    pub fn spend(&self, steps: usize) {
        take(&self.steps_left, steps, Overrun::Steps);
    }

    #[inline]
    pub fn allocate(&self, bytes: usize) {
        take(&self.bytes_left, bytes, Overrun::Memory);
    }

    #[cold]
    fn audit(&self) {
        self.until_audit.set(STEPS_BETWEEN_AUDITS);
        self.spend(STEPS_BETWEEN_AUDITS as usize);
        if stack_position().abs_diff(self.stack_base) > STACK_BYTES - SPARE_STACK_BYTES {
            Overrun::Stack.stop();
        }
    }
}

#[inline]
fn take(left: &Cell<u64>, amount: usize, overrun: Overrun) {
    left.set(left.get().checked_sub(amount as u64).unwrap_or_else(|| overrun.stop()));
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    fn overrun_of(work: fn(&Meter)) -> Option<Overrun> {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || work(&Meter::new(1))).unwrap();
        thread.join().err().map(|payload| *payload.downcast().unwrap())
    }

    fn descend(meter: &Meter, levels: u32) {
        let frame = black_box([0u8; 16 << 10]);
        meter.step();
        if levels > 0 {
            descend(meter, levels - 1);
        }
        black_box(&frame);
    }

    #[test]
    fn each_allowance_runs_out_by_itself() {
        assert_eq!(overrun_of(|meter| descend(meter, 1_000)), None);
        assert_eq!(overrun_of(|meter| descend(meter, u32::MAX)), Some(Overrun::Stack));
        assert_eq!(overrun_of(|meter| (0..1_000).for_each(|_| meter.spend(1 << 20))), Some(Overrun::Steps));
        assert_eq!(overrun_of(|meter| (0..1_000).for_each(|_| meter.allocate(1 << 20))), Some(Overrun::Memory));
    }
}
