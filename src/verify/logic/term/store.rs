//! Where the terms of the file that a thread is verifying are kept.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::rc::Rc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Contents, Function, Op, Sort, Term};
use crate::verify::budget;

const MAX_TERMS: usize = 2_000_000;

struct Entry {
    op: Op,
    arguments: Rc<[Term]>,
    contents: Contents,
}

#[derive(Default)]
struct Store {
    entries: Vec<Entry>,
    /// Each with its hash. Variables are left out, as none is asked for twice.
    handles: HashTable<(u32, Term)>,
    no_arguments: Rc<[Term]>,
}

impl Store {
    fn push(&mut self, op: Op, arguments: &[Term], own: Contents) -> Term {
        budget::allocate::<Entry>(2);
        if self.entries.len() == MAX_TERMS {
            budget::proofs_are_too_large();
        }
        let contents = arguments.iter().fold(own, |all, argument| all | self.entries[argument.0 as usize].contents);
        let arguments = if arguments.is_empty() { self.no_arguments.clone() } else { arguments.into() };
        self.entries.push(Entry { op, arguments, contents });
        Term(self.entries.len() as u32 - 1)
    }

    fn intern(&mut self, op: Op, arguments: &[Term], own: Contents) -> Term {
        // The table reads both ends of a hash.
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = FxBuildHasher.hash_one((op, arguments)) as u32;
        let is_it = |&(known, term): &(u32, Term)| {
            let entry = &self.entries[term.0 as usize];
            known == hash && entry.op == op && *entry.arguments == *arguments
        };
        if let Some(&(_, known)) = self.handles.find(spread(hash), is_it) {
            return known;
        }
        let term = self.push(op, arguments, own);
        self.handles.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
        term
    }
}

thread_local!(static STORE: RefCell<Store> = RefCell::default());

/// Invalidates every term of this thread but the constants of `Term`.
pub fn reset() {
    STORE.take();
    for op in [Op::Boolean(false), Op::Boolean(true), Op::Number(0)] {
        intern(op, &[]);
    }
    variable(Sort::Whole, Contents::BINDER);
    variable(Sort::Real, Contents::BINDER | Contents::SUBJECT);
    variable(Sort::Real, Contents::BINDER);
}

pub(super) fn intern(op: Op, arguments: &[Term]) -> Term {
    budget::allocate::<Term>(2 + arguments.len());
    let own = match op {
        Op::Formal(_) => Contents::FORMAL,
        Op::Unknown(_) => Contents::UNKNOWN,
        Op::Demanded => Contents::DEMANDED,
        Op::Apply(Function::Current(_)) => Contents::CURRENT,
        Op::Apply(Function::Stored(..)) => Contents::STORED,
        Op::Apply(Function::StringLength) if arguments[0].constant().is_some() => Contents::LENGTH_OF_LITERAL,
        _ => Contents::empty(),
    };
    STORE.with_borrow_mut(|store| store.intern(op, arguments, own))
}

pub(super) fn variable(sort: Sort, contents: Contents) -> Term {
    STORE.with_borrow_mut(|store| store.push(Op::Variable(store.entries.len() as u32, sort), &[], contents))
}

impl Term {
    fn read<T>(self, look: impl FnOnce(&Entry) -> T) -> T {
        STORE.with_borrow(|store| look(&store.entries[self.0 as usize]))
    }

    pub fn parts(self) -> (Op, Rc<[Term]>) {
        budget::step();
        self.read(|entry| (entry.op, entry.arguments.clone()))
    }

    pub fn has(self, any_of: Contents) -> bool {
        self.read(|entry| entry.contents.intersects(any_of))
    }

    pub fn op(self) -> Op {
        self.read(|entry| entry.op)
    }
}
