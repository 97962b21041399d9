//! Building unions and intersections. Members keep the order they were given in, as handles' order depends on timing.

use rustc_hash::FxHashSet;

use super::{Kind, Literal, Type, TypeList, Types};

/// Up to this many members, a scan beats a set.
const SCANNED_MEMBERS: usize = 24;

impl Types<'_> {
    pub fn union(&mut self, types: &[Type]) -> Type {
        match *types {
            [] => return Type::NEVER,
            [only] | [only, Type::NEVER] | [Type::NEVER, only] => return only,
            [first, second] if first == second => return first,
            _ => {}
        }
        let mut members = TypeList::new();
        for &ty in types {
            match self.kind(ty) {
                Kind::Union(inner) => members.extend_from_slice(inner),
                Kind::Never => {}
                _ => members.push(ty),
            }
        }
        dedupe(&mut members);
        if members.contains(&Type::UNKNOWN) {
            return Type::UNKNOWN;
        }
        self.absorb_literals(&mut members);
        match *members {
            [] => Type::NEVER,
            [only] => only,
            _ => self.intern(Kind::Union(&members)),
        }
    }

    /// Drops the literals that a primitive member covers, and joins `true` with `false`.
    fn absorb_literals(&self, members: &mut TypeList) {
        let is = |ty: Type, value: bool| self.literal_of(ty) == Some(Literal::Boolean(value));
        if let Some(at) = members.iter().position(|&ty| is(ty, true))
            && members.iter().any(|&ty| is(ty, false))
            && !members.contains(&Type::BOOLEAN)
        {
            members[at] = Type::BOOLEAN;
        }
        let primitives: TypeList = members
            .iter()
            .copied()
            .filter(|&ty| matches!(ty, Type::BOOLEAN | Type::NUMBER | Type::STRING | Type::BIGINT))
            .collect();
        if !primitives.is_empty() {
            members.retain(|ty| self.literal_of(*ty).is_none_or(|value| !primitives.contains(&value.primitive())));
        }
    }

    pub fn maybe(&mut self, ty: Type) -> Type {
        self.union(&[ty, Type::NULL, Type::VOID])
    }

    pub fn intersection(&mut self, types: &[Type]) -> Type {
        let mut members = TypeList::new();
        for &ty in types {
            match self.kind(ty) {
                Kind::Intersection(inner) => members.extend_from_slice(inner),
                Kind::Never => return Type::NEVER,
                _ if ty == Type::UNKNOWN => {}
                _ => members.push(ty),
            }
        }
        dedupe(&mut members);
        match *members {
            [] => Type::UNKNOWN,
            [only] => only,
            _ => self.intern(Kind::Intersection(&members)),
        }
    }
}

fn dedupe(members: &mut TypeList) {
    if members.len() > SCANNED_MEMBERS {
        let mut seen = FxHashSet::default();
        members.retain(|ty| seen.insert(*ty));
        return;
    }
    let mut kept = 0;
    for at in 0..members.len() {
        if !members[..kept].contains(&members[at]) {
            members[kept] = members[at];
            kept += 1;
        }
    }
    members.truncate(kept);
}
