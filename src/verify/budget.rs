//! The allowance of the file that a thread is verifying. Terms and types are made everywhere, so it is the thread's.
//!
//! Running out unwinds to [`within`], and the file gets one `limit-exceeded`.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::source::{Meter, Overrun};

/// What is allocated may be kept, so the steps also bound the memory.
const BYTES_PER_STEP: usize = 4;

thread_local!(static METER: RefCell<Meter> = RefCell::new(Meter::new(0)));

/// Gives work the allowance of a file with this many nodes. The error completes "This file is not verified, because".
pub fn within<T>(nodes: usize, work: impl FnOnce() -> T) -> Result<T, &'static str> {
    renew(nodes);
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast_ref() {
        Some(Overrun::Steps) => "following its paths and inferring its invariants takes too many steps",
        Some(Overrun::Memory) => "its proofs are too large",
        Some(Overrun::Stack) => "its definitions depend on one another in too long a chain",
        None => resume_unwind(payload),
    })
}

pub fn renew(nodes: usize) {
    METER.set(Meter::new(nodes));
}

/// Every recursion that the tree does not bound must pass through here.
#[inline]
pub fn step() {
    METER.with_borrow(Meter::step);
}

pub fn spend(steps: usize) {
    METER.with_borrow(|meter| meter.spend(steps));
}

pub fn allocate<T>(count: usize) {
    step();
    spend(count * size_of::<T>() / BYTES_PER_STEP);
}

#[cold]
pub fn proofs_are_too_large() -> ! {
    resume_unwind(Box::new(Overrun::Memory))
}
