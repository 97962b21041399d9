//! The types that all threads share. Reading one takes no lock, and nor does making one again that was made lately.
//! Adding one locks a shard, and never recurses.

use std::hash::BuildHasher;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering};

use bumpalo::Bump;
use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::handle::FIXED;
use super::table::{copy_into, handle_bits};
use super::{Kind, Type};
use crate::signature::{Barrel, Site, Stars};

const SHARDS: usize = 32;
/// The table of recent types grows with the pass, up to what a core's cache holds with ease.
const RECENT_PER_FILE: usize = 256;
const MAX_RECENT: usize = 1 << 15;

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
    /// Its union with `void`, which every read of an optional property needs.
    optional: AtomicU32,
}

#[derive(Default)]
#[repr(align(128))]
struct Shard {
    table: HashTable<(u64, Type)>,
    arena: Bump,
}

pub struct Store {
    entries: boxcar::Vec<Entry>,
    /// By the low bits of a hash: its high half, and the last type that had it.
    recent: Box<[AtomicU64]>,
    shards: [Mutex<Shard>; SHARDS],
    lowered: [Mutex<FxHashMap<(Site, Slot), Type>>; SHARDS],
    barrels: Mutex<FxHashMap<(Site, Stars), Arc<Barrel>>>,
}

fn shard_of(hash: u64) -> usize {
    (hash >> 32) as usize % SHARDS
}

impl Store {
    /// For a pass over this many files.
    pub fn new(files: usize) -> Self {
        let slots = (files.max(1) * RECENT_PER_FILE).min(MAX_RECENT).next_power_of_two();
        let recent = (0..slots).map(|_| AtomicU64::new(0)).collect();
        let store = Self {
            entries: boxcar::Vec::new(),
            recent,
            shards: Default::default(),
            lowered: Default::default(),
            barrels: Mutex::default(),
        };
        for &kind in FIXED {
            store.intern(kind, FxBuildHasher.hash_one(kind), handle_bits(kind));
        }
        store
    }
    #[inline]
    pub(super) fn kind(&self, ty: Type) -> Kind<'_> {
        self.entries[ty.index()].kind
    }

    #[inline]
    pub(super) fn recent(&self, kind: Kind<'_>, hash: u64) -> Option<Type> {
        let slot = self.recent_slot(hash).load(Ordering::Acquire);
        NonZeroU32::new(slot as u32).map(Type).filter(|&ty| slot >> 32 == hash >> 32 && self.kind(ty) == kind)
    }

    fn recent_slot(&self, hash: u64) -> &AtomicU64 {
        &self.recent[hash as usize & (self.recent.len() - 1)]
    }

    /// The handle, and whether it is new.
    pub(super) fn intern(&self, kind: Kind<'_>, hash: u64, bits: u32) -> (Type, bool) {
        let (ty, is_new) = self.find_or_add(kind, hash, bits);
        self.recent_slot(hash).store(hash >> 32 << 32 | u64::from(ty.0.get()), Ordering::Release);
        (ty, is_new)
    }

    fn find_or_add(&self, kind: Kind<'_>, hash: u64, bits: u32) -> (Type, bool) {
        let shard = &mut *self.shards[shard_of(hash)].lock();
        if let Some(&(_, known)) = shard.table.find(hash, |&(other, ty)| other == hash && self.kind(ty) == kind) {
            return (known, false);
        }
        // SAFETY: an arena never moves or frees what it holds until the store is dropped, and `kind` lends it out only
        // for as long as the store is borrowed.
        let kept = unsafe { std::mem::transmute::<Kind<'_>, Kind<'static>>(copy_into(kind, &shard.arena)) };
        let ty = Type::new(
            self.entries.push(Entry { kind: kept, resolved: AtomicU32::new(0), optional: AtomicU32::new(0) }),
            bits,
        );
        shard.table.insert_unique(hash, (hash, ty), |&(hash, _)| hash);
        (ty, true)
    }

    /// About how much memory its types take. Hashing spreads them evenly, so one shard stands for all.
    pub fn bytes(&self) -> usize {
        self.shards[0].lock().arena.allocated_bytes() * SHARDS + self.entries.count() * size_of::<Entry>()
    }

    /// What a shared lazy type resolves to, once some thread has worked it out.
    pub fn resolved(&self, ty: Type) -> Option<Type> {
        NonZeroU32::new(self.entries[ty.index()].resolved.load(Ordering::Acquire)).map(Type)
    }

    /// Threads that race here computed the same handle, so either may win.
    pub fn set_resolved(&self, ty: Type, resolved: Type) {
        self.entries[ty.index()].resolved.store(resolved.0.get(), Ordering::Release);
    }

    pub(super) fn optional(&self, ty: Type) -> Option<Type> {
        NonZeroU32::new(self.entries[ty.index()].optional.load(Ordering::Acquire)).map(Type)
    }

    pub(super) fn set_optional(&self, ty: Type, optional: Type) {
        self.entries[ty.index()].optional.store(optional.0.get(), Ordering::Release);
    }

    pub fn barrel(&self, key: (Site, Stars), build: impl FnOnce() -> Barrel) -> Arc<Barrel> {
        if key.0.file == super::LOCAL {
            return Arc::new(build());
        }
        let known = self.barrels.lock().get(&key).cloned();
        known.unwrap_or_else(|| {
            let barrel = Arc::new(build());
            self.barrels.lock().insert(key, barrel.clone());
            barrel
        })
    }

    pub fn lowered(&self, key: (Site, Slot)) -> Option<Type> {
        self.lowered[shard_of(FxBuildHasher.hash_one(key))].lock().get(&key).copied()
    }

    pub fn set_lowered(&self, key: (Site, Slot), ty: Type) {
        self.lowered[shard_of(FxBuildHasher.hash_one(key))].lock().insert(key, ty);
    }
}
