//! Doing each piece of lazy work once, across threads where that is safe.
//!
//! A result that met a cycle or a limit depends on where the work began. It is *tainted*, and kept for this file only,
//! so that no file's errors depend on what another thread did first.

use rustc_hash::FxHashMap;

use super::members::{Declarers, Namesakes};
use super::subtype::{Holders, UnionIndex};
use super::widen::Fixing;
use super::{Host, Solver};
use crate::signature::Site;
use crate::source::Name;
use crate::types::{LOCAL, Prop, Slot, Type};

/// How deeply lazy types may nest while being resolved.
const MAX_DEPTH: u32 = 400;
/// How far back a search for a member looks for itself. A longer cycle is left to the meter.
const LONGEST_SEARCH_CYCLE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Lowered(Site, Slot),
    Resolved(Type),
    /// The upper bound of a stuck operator.
    Forced(Type),
}

#[derive(Clone, Copy)]
enum State {
    Running,
    Done(Type),
    Tainted(Type),
}

#[derive(Default)]
pub(super) struct Memo {
    states: FxHashMap<Key, State>,
    /// By a type, a name, and whether it was looked for on behalf of all files.
    pub members: FxHashMap<(Type, Name, bool), Option<Prop>>,
    /// The members that are being looked for, the innermost last.
    searches: Vec<(Type, Name)>,
    pub tags: FxHashMap<(Type, super::TagName), super::tags::TagIndex>,
    pub unions: FxHashMap<Type, UnionIndex>,
    pub holders: FxHashMap<Type, Holders>,
    /// For a declaration that very many are merged into: those that have each static or other member.
    pub declarers: FxHashMap<Site, Declarers>,
    pub namesakes: FxHashMap<Site, Namesakes>,
    pub enums: FxHashMap<Site, super::enums::EnumFacts>,
    /// What large literals' types become when they are stored.
    pub fixed: FxHashMap<(Type, Fixing), Type>,
    /// How many names have been compared with misspelt ones.
    pub spellings_compared: usize,
    is_shared: bool,
    taints: u32,
    depth: u32,
    /// The expansion under way reached `MAX_DEPTH`, so its other branches are given up too.
    is_overflowing: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Something known about a site, computed once. In a cycle it is `any`.
    pub fn lowered(&mut self, site: Site, slot: Slot, compute: impl FnOnce(&mut Self) -> Type) -> Type {
        let key = Key::Lowered(site, slot);
        if let Some(known) = self.recall(key) {
            return known;
        }
        let store = self.types.store;
        let shared = site.file != LOCAL;
        if shared && let Some(known) = store.lowered((site, slot)) {
            self.memo.states.insert(key, State::Done(known));
            return known;
        }
        let (result, clean) = self.compute(key, compute);
        if shared && clean && !result.is_scratch() {
            store.set_lowered((site, slot), result);
        }
        result
    }

    /// Expands aliases and evaluates operators until the type's kind says what values it has.
    #[inline]
    pub fn resolve(&mut self, ty: Type) -> Type {
        if ty.is_lazy() { self.resolve_lazy(ty) } else { ty }
    }

    fn resolve_lazy(&mut self, ty: Type) -> Type {
        let store = self.types.store;
        if !ty.is_scratch()
            && let Some(known) = store.resolved(ty)
        {
            return known;
        }
        if let Some(known) = self.recall(Key::Resolved(ty)) {
            return known;
        }
        let (result, clean) = self.compute(Key::Resolved(ty), |solver| solver.evaluate(ty));
        if clean && !ty.is_scratch() && !result.is_scratch() {
            store.set_resolved(ty, result);
        }
        result
    }

    /// Whether the work under way is for all files, and so must not depend on this one.
    pub(super) fn is_lowering_shared(&self) -> bool {
        self.memo.is_shared
    }

    /// Whether what an opaque type hides can be seen: only by its own file, and never on behalf of all files.
    pub(super) fn sees_into(&self, opaque: Site) -> bool {
        opaque.file == LOCAL || (opaque.file == self.file && !self.memo.is_shared)
    }

    /// A stuck operator applied to the bounds of its operands. One whose bound leads back to it is `any`.
    pub(super) fn forced(&mut self, ty: Type) -> Type {
        let key = Key::Forced(ty);
        self.recall(key).unwrap_or_else(|| self.compute(key, |solver| solver.force(ty, &mut Vec::new())).0)
    }

    /// Runs a search for a member. One that keeps leading to itself, as in `class A extends A.B {}`, finds `any`.
    pub(super) fn searching(&mut self, ty: Type, name: Name) -> Option<Prop> {
        let recent = self.memo.searches.iter().rev().take(LONGEST_SEARCH_CYCLE);
        // A member's own initialiser or body may ask for it once more, and is answered by what is known so far.
        if recent.filter(|&&search| search == (ty, name)).count() > 2 {
            self.memo.taints += 1;
            return Some(Prop::new(name, Type::ANY));
        }
        self.memo.searches.push((ty, name));
        let found = self.look_up(ty, ty, name);
        self.memo.searches.pop();
        found
    }

    /// The result of some work, and whether it is untainted.
    pub(super) fn watching_taints<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let taints = self.memo.taints;
        let result = work(self);
        (result, taints == self.memo.taints && !self.is_out_of_work())
    }

    fn recall(&mut self, key: Key) -> Option<Type> {
        match *self.memo.states.get(&key)? {
            State::Done(known) => Some(known),
            State::Tainted(known) => {
                self.memo.taints += 1;
                Some(known)
            }
            State::Running => {
                self.memo.taints += 1;
                Some(Type::ANY)
            }
        }
    }

    fn compute(&mut self, key: Key, compute: impl FnOnce(&mut Self) -> Type) -> (Type, bool) {
        let is_expansion = !matches!(key, Key::Lowered(..));
        self.memo.is_overflowing = self.memo.depth >= MAX_DEPTH || (self.memo.is_overflowing && self.memo.depth > 0);
        if is_expansion && (self.memo.is_overflowing || self.is_out_of_work()) {
            self.memo.taints += 1;
            return (Type::UNSUPPORTED, false);
        }
        self.memo.states.insert(key, State::Running);
        self.memo.depth += u32::from(is_expansion);
        let is_shared = match key {
            Key::Lowered(site, _) => site.file != LOCAL,
            Key::Resolved(ty) | Key::Forced(ty) => !ty.is_scratch(),
        };
        let was_shared = std::mem::replace(&mut self.memo.is_shared, is_shared);
        let (result, clean) = self.watching_taints(|solver| solver.apart(compute));
        self.memo.is_shared = was_shared;
        self.memo.depth -= u32::from(is_expansion);
        self.memo.states.insert(key, if clean { State::Done(result) } else { State::Tainted(result) });
        (result, clean)
    }
}
