//! `keyof`, `Values` and indexed access types.

use super::Faults;
use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::types::{Kind, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn keys_of(&mut self, ty: Type) -> Type {
        let mut keys = TypeList::new();
        for member in self.bounded_members(ty) {
            if member.is_any() {
                keys.push(Type::ANY);
            } else if matches!(self.kind(member), Kind::Array { .. } | Kind::Tuple(_)) {
                keys.push(Type::NUMBER);
            } else if let Some(object) = self.mappable_properties(member) {
                keys.extend(object.props.iter().map(|prop| self.types.string(prop.name)));
                keys.extend(object.indexer.map(|indexer| indexer.key));
            }
        }
        self.types.union(&keys)
    }

    pub fn values_of(&mut self, ty: Type, faults: &mut Faults) -> Type {
        let mut values = TypeList::new();
        for member in self.bounded_members(ty) {
            if member.is_any() {
                values.push(member);
            } else if let Some(element) = self.element_type(member) {
                values.push(element);
            } else if let Some(object) = self.own_properties(member) {
                values.extend(object.props.iter().filter(|prop| prop.is_readable()).map(|&prop| self.types.read(prop)));
                values.extend(object.indexer.map(|indexer| indexer.value));
            } else {
                faults.push((
                    Code::NotAnObject,
                    format!("`{}` is not an object, so it has no values.", self.print(member)),
                ));
                values.push(Type::ANY);
            }
        }
        self.types.union(&values)
    }

    pub fn indexed_type(&mut self, object: Type, key: Type, faults: &mut Faults) -> Type {
        let mut found = TypeList::new();
        let keys = self.members(key);
        for owner in self.bounded_members(object) {
            for &key in &keys {
                match self.find_indexed(owner, key, false) {
                    Ok(prop) if prop.is_readable() => found.push(self.types.read(prop)),
                    Ok(prop) => faults.push((Code::CannotRead, format!("Property `{}` cannot be read.", prop.name))),
                    Err(fault) => {
                        faults.push((fault.code, fault.message));
                        found.push(Type::ANY);
                    }
                }
            }
        }
        self.types.union(&found)
    }
}
