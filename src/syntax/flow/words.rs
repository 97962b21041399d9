//! A cache in front of the interner's locks, which also knows which words are keywords.

use std::cell::Cell;
use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::token::Kind;
use crate::source::{Name, names};

const SLOTS: usize = 4096;

type Slots = Vec<(&'static str, Name, Kind)>;

thread_local! {
    /// Files share most of their words, so a thread keeps its cache from one to the next.
    static IDLE: Cell<Slots> = const { Cell::new(Vec::new()) };
}

pub struct Words(Slots);

impl Words {
    pub fn of_this_thread() -> Self {
        let mut slots = IDLE.take();
        slots.resize(SLOTS, ("", names::EMPTY, Kind::Identifier));
        Self(slots)
    }

    #[inline]
    pub fn look_up(&mut self, text: &str) -> (Name, Kind) {
        let mut hasher = FxHasher::default();
        hasher.write(text.as_bytes());
        let slot = &mut self.0[hasher.finish() as usize % SLOTS];
        if slot.0 != text {
            let name = Name::new(text);
            *slot = (name.as_str(), name, Kind::of_word(text));
        }
        (slot.1, slot.2)
    }

    #[inline]
    pub fn name(&mut self, text: &str) -> Name {
        self.look_up(text).0
    }
}

impl Drop for Words {
    fn drop(&mut self) {
        IDLE.set(std::mem::take(&mut self.0));
    }
}
