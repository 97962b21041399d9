//! Reading and writing in brackets: elements, indexers and computed keys.

use super::access::{Fault, Notation};
use super::lower::count_of;
use super::{Access, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::source::{Name, names};
use crate::syntax::NodeId;
use crate::types::{Kind, Literal, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList};

const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

/// Whether a property's name is how a safe integer is written, so that the number reaches it too.
pub fn is_integer_name(name: Name) -> bool {
    let text = name.as_str();
    text.parse::<i64>().is_ok_and(|it| (-MAX_SAFE_INTEGER..=MAX_SAFE_INTEGER).contains(&it) && it.to_string() == text)
}

fn element(ty: Type, flags: PropFlags) -> Prop {
    Prop { flags: flags | PropFlags::INDEXED, ..Prop::new(names::EMPTY, ty) }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn get_index(&mut self, owner: Type, key: Type, access: Access, at: NodeId, key_node: NodeId) -> Type {
        let resolved_key = self.resolve(key);
        if self.policy.infers {
            return self.index_inferred(owner, key, at);
        }
        if let Some(Literal::String(name)) = self.types.literal_of(resolved_key) {
            return self.get_named(owner, name, Notation::Brackets, access, key_node);
        }
        let members = self.bounded_members(owner);
        if let Some(name) = self.types.literal_of(resolved_key).and_then(Literal::key)
            && members.iter().all(|&it| matches!(self.kind(it), Kind::Object(_)))
            && is_integer_name(name)
        {
            return self.get_named(owner, name, Notation::Brackets, access, key_node);
        }
        let mut found = TypeList::new();
        for member in members {
            if matches!(self.kind(member), Kind::Var(_)) {
                found.push(self.defer(member, Operation::GetIndex { key, key_node }, at));
                continue;
            }
            for key in self.keys_reaching(member, key) {
                found.push(match self.find_indexed(member, key, false) {
                    Ok(prop) => self.read_prop(member, prop, Access::Bound, at),
                    Err(fault) => self.report_index_fault(member, fault, at, key_node),
                });
            }
        }
        self.types.union(&found)
    }

    pub fn set_index(&mut self, owner: Type, key: Type, value: Type, nodes: [NodeId; 3]) {
        if self.policy.infers {
            return self.set_index_inferred(owner, key, value, nodes);
        }
        let [at, key_node, value_node] = nodes;
        for member in self.bounded_members(owner) {
            if matches!(self.kind(member), Kind::Var(_)) {
                self.defer(member, Operation::SetIndex { key, value, nodes }, at);
            } else if !self.reject_write_to_primitive(member, at) {
                for key in self.keys_reaching(member, key) {
                    match self.find_indexed(member, key, true) {
                        Ok(prop) => self.write_prop(member, prop, value, value_node, at),
                        Err(fault) => _ = self.report_index_fault(member, fault, at, key_node),
                    }
                }
            }
        }
    }

    /// What may be written to a property, for a hint.
    pub fn writable_type(&mut self, owner: Type, key: Type) -> Type {
        let mut found = TypeList::new();
        for member in self.bounded_members(owner) {
            for key in self.keys_reaching(member, key) {
                found.push(self.find_indexed(member, key, true).map_or(Type::ANY, |prop| self.types.written(prop)));
            }
        }
        self.types.union(&found)
    }

    /// A key's members. An abstract one is followed to its bound, unless it is what the owner's indexer takes.
    pub(super) fn keys_reaching(&mut self, owner: Type, key: Type) -> TypeList {
        let mut keys = TypeList::new();
        for member in self.members(key) {
            if self.is_abstract(member) && self.concrete(member) == Type::NEVER {
                continue;
            }
            let is_kept = self.bound_of(member).is_none()
                || self.indexer_of(owner).is_some_and(|it| it.key != Type::STRING && self.is_subtype(member, it.key));
            if is_kept { keys.push(member) } else { keys.extend(self.bounded_members(member)) }
        }
        keys
    }

    fn report_index_fault(&mut self, owner: Type, fault: Fault, at: NodeId, key_node: NodeId) -> Type {
        if !self.policy.infers || owner.is_nullish() {
            self.report(if fault.blames_key { key_node } else { at }, fault.code, fault.message);
        }
        match self.indexer_of(owner) {
            _ if owner.is_nullish() => Type::NEVER,
            Some(indexer) if fault.code == Code::IncompatibleType && !self.policy.infers => indexer.value,
            _ => Type::ANY,
        }
    }

    /// The property or element that one key, which is no union, reaches in one resolved type.
    pub fn find_indexed(&mut self, owner: Type, key: Type, is_write: bool) -> Result<Prop, Fault> {
        let kind = self.kind(owner);
        if matches!(kind, Kind::Any(_) | Kind::Var(_)) {
            return Ok(Prop::new(names::EMPTY, Type::ANY));
        }
        let bound = self.upper_bound(key);
        let is_numeric =
            bound.is_any() || matches!(self.kind(bound), Kind::Var(_)) || self.is_subtype(bound, Type::NUMBER);
        let name = self.key_of_type(bound);
        match kind {
            Kind::Array { element: ty, readonly } if is_numeric => {
                Ok(element(ty, if readonly { PropFlags::READONLY } else { PropFlags::empty() }))
            }
            Kind::Tuple(tuple) if is_numeric => self.find_in_tuple(owner, tuple, name, is_write && !bound.is_any()),
            _ if is_numeric && self.primitive_of(owner) == Type::STRING => {
                Ok(element(Type::STRING, PropFlags::READONLY))
            }
            _ => match name.filter(|&name| !is_numeric || is_integer_name(name)) {
                Some(name) => self
                    .find_named(owner, owner, name, Notation::Brackets)
                    .ok_or_else(|| self.missing_fault(owner, name, Notation::Brackets)),
                None => self.find_by_indexer(owner, key, bound, is_write),
            },
        }
    }

    /// The element of an array or tuple that a property's name stands for.
    pub(super) fn element_named(&mut self, owner: Type, name: Name) -> Option<Prop> {
        let number = name.as_str().parse().ok().filter(|_| is_integer_name(name))?;
        let key = self.types.literal(Literal::number(number));
        self.find_indexed(owner, key, false).ok()
    }

    fn find_in_tuple(
        &mut self,
        owner: Type,
        tuple: &Tuple<'a>,
        name: Option<Name>,
        is_write: bool,
    ) -> Result<Prop, Fault> {
        if let Some(&found) = name.and_then(|it| it.as_str().parse().ok()).and_then(|at: usize| tuple.elements.get(at))
        {
            return Ok(found);
        }
        let is_fixed = !tuple.is_literal() && tuple.rest.is_none();
        let (code, message) = match name {
            Some(name) if is_fixed => self.outside_tuple(tuple, name.as_str()),
            None if is_fixed && is_write => {
                (Code::InvalidTupleIndex, "Writing to a tuple needs an index that is known.".into())
            }
            _ => {
                let ty =
                    tuple.rest.filter(|_| name.is_some()).or_else(|| self.element_type(owner)).unwrap_or(Type::ANY);
                return Ok(element(ty, PropFlags::empty()));
            }
        };
        Err(Fault { code, message, blames_key: false })
    }

    pub(super) fn outside_tuple(&self, tuple: &Tuple<'_>, index: &str) -> (Code, String) {
        let noun = if tuple.flags.contains(ObjectFlags::EXACT) { "element" } else { "known element" };
        (
            Code::InvalidTupleIndex,
            format!("Index {index} is outside a tuple of {}.", count_of(tuple.elements.len(), noun)),
        )
    }

    fn find_by_indexer(&mut self, owner: Type, key: Type, bound: Type, is_write: bool) -> Result<Prop, Fault> {
        let untyped = Ok(Prop::new(names::EMPTY, Type::ANY));
        let indexer = self.indexer_of(owner);
        if let Some(indexer) = indexer
            && (self.is_subtype(key, indexer.key) || self.takes_number_as_string(owner, key, indexer.key))
        {
            return Ok(element(indexer.value, indexer.flags));
        }
        if let Kind::Union(keys) = self.kind(bound) {
            let mut found = TypeList::new();
            for &key in keys {
                let prop = self.find_indexed(owner, key, is_write)?;
                found.push(self.types.read(prop));
            }
            return Ok(Prop::new(names::EMPTY, self.types.union(&found)));
        }
        let (shown, shown_key) = (self.print(owner), self.print(key));
        let no_indexer = || format!("Cannot index `{shown}` with `{shown_key}`, as it has no indexer.");
        let (code, message, blames_key) = match (self.kind(owner), indexer) {
            (Kind::Void | Kind::Null, _) => {
                (Code::IncompatibleUse, format!("Cannot index a value that may be `{shown}`."), false)
            }
            _ if self.policy.infers => return untyped,
            (Kind::Unknown(_) | Kind::Opaque(..) | Kind::EnumValue(_), _) => {
                (Code::IncompatibleUse, format!("Cannot index a value of type `{shown}`."), false)
            }
            (Kind::EnumObject(_), _) => {
                (Code::InvalidEnumAccess, "An enum's members cannot be reached by a computed key.".into(), true)
            }
            _ if bound.is_any() || bound == Type::NEVER => return untyped,
            (Kind::Array { .. } | Kind::Tuple(_), _) => {
                (Code::IncompatibleUse, format!("Cannot index an array with `{shown_key}`."), true)
            }
            (_, Some(indexer)) => {
                let message = format!("Cannot index with `{shown_key}`: the keys are `{}`.", self.print(indexer.key));
                let is_missing = self.missing_key(key, indexer.key).is_some();
                (if is_missing { Code::PropMissing } else { Code::IncompatibleType }, message, true)
            }
            (Kind::Intersection(_), _) => (Code::IncompatibleUse, no_indexer(), false),
            _ if self.is_instance_like(owner)
                || self.is_primitive(owner)
                || (is_write && self.primitive_of(bound) == Type::STRING) =>
            {
                (Code::PropMissing, no_indexer(), false)
            }
            _ => (Code::InvalidComputedProp, no_indexer(), true),
        };
        Err(Fault { code, message, blames_key })
    }

    /// At run time a number is a string when it is a key. Flow allows that only for a literal.
    pub(super) fn takes_number_as_string(&mut self, owner: Type, key: Type, keys: Type) -> bool {
        (self.policy.infers || self.is_from_typescript(owner))
            && self.is_subtype(Type::STRING, keys)
            && self.is_subtype(key, Type::NUMBER)
    }
}
