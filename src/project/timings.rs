//! Where a call's time went.

use std::time::{Duration, Instant};

/// How many of the slowest files a report names.
pub const SLOWEST_FILES: usize = 10;

#[derive(Default)]
pub struct Timings {
    /// In the order in which they ran. They add up to the whole call.
    pub stages: Vec<(&'static str, Duration)>,
    /// The time to parse and check each, the slowest first.
    pub slowest: Vec<(String, Duration)>,
}

pub struct Stopwatch {
    last: Instant,
    pub stages: Vec<(&'static str, Duration)>,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { last: Instant::now(), stages: Vec::new() }
    }

    /// Gives the time since the last lap to a stage.
    pub fn lap(&mut self, stage: &'static str) {
        let now = Instant::now();
        match self.stages.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, time)) => *time += now - self.last,
            None => self.stages.push((stage, now - self.last)),
        }
        self.last = now;
    }
}
