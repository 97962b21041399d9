//! Joining the many ends of a `switch`, or of a chain of `else if`s or `&&`s.
//!
//! Joined one after another, the sides of each test find each other again. But where each end is about a variable of
//! its own, every join would go through all the variables so far. So once they are many, a new group is begun.

use smallvec::SmallVec;

use super::Tracer;
use super::state::State;

/// A group ends with a join that decides more keys than this.
const MOST_KEYS: usize = 64;

/// Which side of each join the states so far take. It decides the order of a union's members.
#[derive(Clone, Copy)]
pub(super) enum Gathered {
    First,
    Last,
}

impl Tracer<'_> {
    pub(super) fn gather(&mut self, states: impl IntoIterator<Item = State>, side: Gathered) -> State {
        let (mut groups, mut group) = (SmallVec::<[State; 1]>::new(), State::DEAD);
        for state in states {
            let before = self.joined_keys;
            group = self.join_on(side, group, state);
            if self.joined_keys - before > MOST_KEYS {
                groups.push(std::mem::replace(&mut group, State::DEAD));
            }
        }
        groups.push(group);
        self.join_by_halves(&groups, side)
    }

    fn join_by_halves(&mut self, groups: &[State], side: Gathered) -> State {
        if let &[only] = groups {
            return only;
        }
        let (earlier, later) = groups.split_at(groups.len() / 2);
        let (earlier, later) = (self.join_by_halves(earlier, side), self.join_by_halves(later, side));
        self.join_on(side, earlier, later)
    }

    fn join_on(&mut self, side: Gathered, gathered: State, next: State) -> State {
        match side {
            Gathered::First => self.join(gathered, next),
            Gathered::Last => self.join(next, gathered),
        }
    }
}
