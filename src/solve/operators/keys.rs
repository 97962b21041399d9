//! `keyof`, `Values` and indexed access types.

use super::Faults;
use crate::diagnostic::Code;
use crate::solve::subtype::Problem;
use crate::solve::{Host, Solver};
use crate::syntax::Node;
use crate::types::{Kind, Literal, Object, Operator, PropFlags, Type, TypeList};

/// How many aliases are looked through to find a `keyof`.
const MAX_ALIASES: usize = 16;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The properties that count as a type's keys. In Flow an instance has only the fields that it declares itself.
    pub fn keyed_properties(&mut self, ty: Type) -> Option<Object<'a>> {
        let mut object = *self.reshaped_properties(ty)?;
        if self.is_instance_like(ty) && !self.is_from_typescript(ty) && !self.policy.infers {
            let mut props = object.props.to_vec();
            props.retain(|prop| !prop.flags.contains(PropFlags::METHOD));
            if let Kind::Instance(site, _) = self.kind(ty) {
                let bodies = self.bodies_of(site);
                props
                    .retain(|prop| prop.origin.and_then(|it| self.parent_of(it)).is_none_or(|it| bodies.contains(&it)));
            }
            object = Object { props: self.types.arena.alloc_slice_copy(&props), by_name: &[], ..object };
        }
        Some(object)
    }

    pub fn keys_of(&mut self, ty: Type) -> Type {
        self.checked_keys_of(ty, &mut Faults::new())
    }

    pub(super) fn checked_keys_of(&mut self, ty: Type, faults: &mut Faults) -> Type {
        let mut keys = TypeList::new();
        for member in self.object_cases(ty) {
            if member.is_any() {
                keys.push(Type::ANY);
            } else if matches!(self.kind(member), Kind::Namespace(site) if self.is_global_object(site)) {
                // The globals are found by name, and never listed.
                keys.push(Type::STRING);
            } else if let Some(object) = self.keyed_properties(member) {
                keys.extend(object.props.iter().map(|prop| self.types.string(prop.name)));
                keys.extend(object.indexer.map(|indexer| indexer.key));
            } else {
                faults.push((
                    Code::NotAnObject,
                    format!("`{}` is not an object, so it has no keys.", self.print(member)),
                ));
                keys.extend(self.element_type(member).map(|_| Type::NUMBER));
            }
        }
        self.types.union(&keys)
    }

    /// A string that does not fit a `keyof` names a missing property.
    pub(in crate::solve) fn missing_key(&mut self, found: Type, expected: Type) -> Option<Problem> {
        let found = self.upper_bound(found);
        if self.primitive_of(found) != Type::STRING {
            return None;
        }
        let mut written = expected;
        for _ in 0..MAX_ALIASES {
            match self.kind(written) {
                Kind::Alias(site, args) if let Node::TypeAlias { aliased, .. } = self.node_at(site) => {
                    written = self.applied_annotation(site, args, aliased);
                }
                Kind::Operator(Operator::Keys, &[object]) => {
                    let is_literal = matches!(self.types.literal_of(found), Some(Literal::String(_)));
                    let reason = if is_literal { "there is no such property" } else { "the object has no indexer" };
                    return self.indexer_of(object).is_none().then_some(Problem::Other(Code::PropMissing, reason));
                }
                _ => break,
            }
        }
        None
    }

    pub fn values_of(&mut self, ty: Type, faults: &mut Faults) -> Type {
        let mut values = TypeList::new();
        for member in self.object_cases(ty) {
            if member.is_any() {
                values.push(member);
            } else if let Some(element) = self.element_type(member) {
                values.push(element);
            } else if let Some(object) = self.keyed_properties(member) {
                values.extend(object.props.iter().filter(|prop| prop.is_readable()).map(|&prop| self.types.read(prop)));
                values.extend(object.indexer.filter(|it| !it.flags.contains(PropFlags::WRITEONLY)).map(|it| it.value));
            } else {
                let message = format!("`{}` is not an object, so it has no values.", self.print(member));
                faults.push((Code::NotAnObject, message));
                values.push(Type::ANY);
            }
        }
        self.types.union(&values)
    }

    pub fn indexed_type(&mut self, object: Type, key: Type, faults: &mut Faults) -> Type {
        let mut found = TypeList::new();
        for owner in self.bounded_members(object) {
            for key in self.keys_reaching(owner, key) {
                match self.find_indexed(owner, key, false) {
                    Ok(prop) if prop.is_readable() => found.push(self.types.read(prop)),
                    Ok(prop) => faults.push((Code::CannotRead, format!("Property `{}` cannot be read.", prop.name))),
                    Err(fault) => {
                        faults.push((fault.code, fault.message));
                        found.push(if owner.is_nullish() { Type::NEVER } else { Type::ANY });
                    }
                }
            }
        }
        self.types.union(&found)
    }
}
