//! The types that all threads share. Reading one takes no lock; adding one locks a shard, and never recurses.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicU32, Ordering};

use bumpalo::Bump;
use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::handle::FIXED;
use super::table::{copy_into, handle_bits};
use super::{Kind, Type};
use crate::signature::Site;

const SHARDS: usize = 32;

/// Which of the things known about a site is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Annotation,
    Value,
    Member,
    InstanceMembers,
    StaticMembers,
    Supertypes,
    TypeParams,
    Required,
    Namespace,
}

struct Entry {
    kind: Kind<'static>,
    resolved: AtomicU32,
}

#[derive(Default)]
struct Shard {
    table: HashTable<(u64, Type)>,
    arena: Bump,
}

pub struct Store {
    entries: boxcar::Vec<Entry>,
    shards: [Mutex<Shard>; SHARDS],
    lowered: [Mutex<FxHashMap<(Site, Slot), Type>>; SHARDS],
}

impl Default for Store {
    fn default() -> Self {
        let store = Self { entries: boxcar::Vec::new(), shards: Default::default(), lowered: Default::default() };
        for &kind in FIXED {
            store.intern(kind, FxBuildHasher.hash_one(kind), handle_bits(kind));
        }
        store
    }
}

fn shard_of(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

impl Store {
    #[inline]
    pub(super) fn kind(&self, ty: Type) -> Kind<'_> {
        self.entries[ty.index()].kind
    }

    pub(super) fn intern(&self, kind: Kind<'_>, hash: u64, bits: u32) -> Type {
        let shard = &mut *self.shards[shard_of(hash)].lock();
        if let Some(&(_, known)) = shard.table.find(hash, |&(other, ty)| other == hash && self.kind(ty) == kind) {
            return known;
        }
        // SAFETY: an arena never moves or frees what it holds until the store is dropped, and `kind` lends it out only
        // for as long as the store is borrowed.
        let kept = unsafe { std::mem::transmute::<Kind<'_>, Kind<'static>>(copy_into(kind, &shard.arena)) };
        let ty = Type::new(self.entries.push(Entry { kind: kept, resolved: AtomicU32::new(0) }), bits);
        shard.table.insert_unique(hash, (hash, ty), |&(hash, _)| hash);
        ty
    }

    /// What a shared lazy type resolves to, once some thread has worked it out.
    pub fn resolved(&self, ty: Type) -> Option<Type> {
        NonZeroU32::new(self.entries[ty.index()].resolved.load(Ordering::Acquire)).map(Type)
    }

    /// Threads that race here computed the same handle, so either may win.
    pub fn set_resolved(&self, ty: Type, resolved: Type) {
        self.entries[ty.index()].resolved.store(resolved.0.get(), Ordering::Release);
    }

    pub fn lowered(&self, key: (Site, Slot)) -> Option<Type> {
        self.lowered[shard_of(FxBuildHasher.hash_one(key))].lock().get(&key).copied()
    }

    pub fn set_lowered(&self, key: (Site, Slot), ty: Type) {
        self.lowered[shard_of(FxBuildHasher.hash_one(key))].lock().insert(key, ty);
    }
}
