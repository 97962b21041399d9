//! A type as a person should be shown it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::View;
use crate::types::{Detail, Kind, Printer, Type, TypeList, Types};

/// How deep into a type its lazy parts are worked out. Anything deeper is never printed.
const MAX_PRESENTED_DEPTH: u32 = 5;
/// How many of them are, so that a huge module costs no more than the part of it that is printed.
const MAX_PRESENTED_PARTS: u32 = 200;

impl<'a> View<'_, 'a> {
    pub(super) fn printer(&self) -> Printer<'_, 'a> {
        Printer { types: &self.checker.types, program: self.checker.program, local: self.checker.module }
    }

    pub(super) fn show(&mut self, ty: Type, detail: Detail) -> String {
        let ty = match self.checker.kind(ty) {
            Kind::Namespace(module) if detail != Detail::Brief => self.checker.namespace_object(module),
            _ => ty,
        };
        let ty = self.presentable(ty);
        self.printer().print_in(ty, detail)
    }

    /// Without what only the checker understands: open variables, expressions not yet typed, and array literals.
    pub(super) fn presentable(&mut self, ty: Type) -> Type {
        if let Some(&known) = self.memo.presented.get(&ty) {
            return known;
        }
        let presented = self.present(ty);
        self.memo.presented.insert(ty, presented);
        presented
    }

    fn present(&mut self, ty: Type) -> Type {
        let mut ty = self.checker.observed_type(ty);
        // A function may return itself, so each is opened once.
        let mut opened = FxHashSet::default();
        let mut allowance = MAX_PRESENTED_PARTS;
        for _ in 0..MAX_PRESENTED_DEPTH {
            let mut pairs = Vec::new();
            for part in self.parts_of(ty) {
                let worked_out = match self.checker.kind(part) {
                    _ if allowance == 0 => break,
                    Kind::Deferred(_) => self.checker.resolve(part),
                    Kind::Function(function) if opened.insert(function.origin) => {
                        self.checker.with_inferred_parts(part)
                    }
                    _ => continue,
                };
                if worked_out != part {
                    allowance -= 1;
                    pairs.push((part, self.checker.observed_type(worked_out)));
                }
            }
            if pairs.is_empty() {
                break;
            }
            ty = replace(&mut self.checker.types, ty, &pairs, MAX_PRESENTED_DEPTH);
        }
        let is_literal = |ty| matches!(self.checker.kind(ty), Kind::Literal { .. }) || Type::is_nullish(ty);
        let has_only_literals = match self.checker.kind(ty) {
            Kind::Union(members) => members.iter().all(|&member| is_literal(member)),
            _ => is_literal(ty),
        };
        if has_only_literals {
            ty
        } else {
            widened(&mut self.checker.types, ty, MAX_PRESENTED_DEPTH, &mut self.memo.widened)
        }
    }

    /// The outermost first.
    fn parts_of(&self, ty: Type) -> Vec<Type> {
        let (mut found, mut seen) = (vec![ty], FxHashSet::default());
        let mut level = 0..1;
        for _ in 1..MAX_PRESENTED_DEPTH {
            for at in level.clone() {
                self.checker.kind(found[at]).for_each_type(|part| {
                    self.spend(1);
                    found.extend(seen.insert(part).then_some(part));
                });
            }
            level = level.end..found.len();
        }
        found
    }
}

/// What was written as a literal and may be replaced: `[1, 2]` is an `Array<number>`.
fn widened(types: &mut Types<'_>, ty: Type, depth: u32, known: &mut FxHashMap<(Type, u32), Type>) -> Type {
    let wide = match types.kind(ty) {
        Kind::Literal { value, fresh: true } => return value.primitive(),
        _ if depth == 0 => return ty,
        _ if known.contains_key(&(ty, depth)) => return known[&(ty, depth)],
        Kind::Tuple(tuple) if tuple.is_literal() => {
            let elements = tuple.elements.iter().map(|element| element.ty).chain(tuple.rest);
            let elements: TypeList = elements.map(|element| widened(types, element, depth - 1, known)).collect();
            let element = types.union(&elements);
            types.array(element)
        }
        // Only the file's own code makes literals, and a shared type may be huge.
        _ if !ty.is_scratch() && !ty.is_fresh() => return ty,
        _ => types.map_parts(ty, &mut |types, part| widened(types, part, depth - 1, known)),
    };
    known.insert((ty, depth), wide);
    wide
}

fn replace(types: &mut Types<'_>, ty: Type, pairs: &[(Type, Type)], depth: u32) -> Type {
    match pairs.iter().find(|&&(old, _)| old == ty) {
        Some(&(_, new)) => new,
        None if depth == 0 => ty,
        None => types.map_parts(ty, &mut |types, part| replace(types, part, pairs, depth - 1)),
    }
}
