//! The utility types that change an object's or tuple's members one by one.

use super::Faults;
use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::types::{Indexer, Kind, Object, ObjectFlags, Operator, Prop, PropFlags, Tuple, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn reshape(&mut self, operator: Operator, ty: Type, omitted: Option<Type>, faults: &mut Faults) -> Type {
        let ty = self.upper_bound(ty);
        match self.kind(ty) {
            Kind::Any(_) | Kind::Never => return ty,
            Kind::Union(_) => {
                return self.map_members(ty, |solver, member| solver.reshape(operator, member, omitted, faults));
            }
            Kind::Array { element, .. } if operator == Operator::Readonly => return self.types.readonly_array(element),
            Kind::Tuple(tuple) if matches!(operator, Operator::Readonly | Operator::Partial | Operator::Required) => {
                let elements: Vec<Prop> =
                    tuple.elements.iter().map(|&element| self.reshape_prop(operator, element)).collect();
                let flags = tuple.flags - ObjectFlags::FRESH - ObjectFlags::LITERAL;
                return self.types.tuple(Tuple { elements: &elements, flags, ..*tuple });
            }
            Kind::Null | Kind::Void if operator != Operator::Exact => return ty,
            Kind::Function(_) | Kind::Instance(..) if operator == Operator::Exact => return ty,
            _ => {}
        }
        let Some(object) = self.mappable_properties(ty) else {
            if matches!(self.kind(ty), Kind::Unknown(_)) {
                return self.types.object(Object::default());
            }
            faults.push((Code::NotAnObject, format!("`{}` is not an object.", self.print(ty))));
            return Type::ANY;
        };
        let mut props: Vec<Prop> = object.props.iter().map(|&prop| self.reshape_prop(operator, prop)).collect();
        if let Some(omitted) = omitted {
            props.retain(|prop| {
                let key = self.types.string(prop.name);
                !self.is_subtype(key, omitted)
            });
        }
        let indexer = object.indexer.map(|indexer| match operator {
            Operator::Readonly => Indexer { flags: PropFlags::READONLY, ..indexer },
            Operator::KeyMirror => Indexer { value: indexer.key, ..indexer },
            _ => indexer,
        });
        let mut flags = object.flags - ObjectFlags::FRESH - ObjectFlags::LITERAL;
        if operator == Operator::Exact {
            flags |= ObjectFlags::EXACT;
        }
        self.types.object(Object { props: &props, indexer, flags, origin: None, ..*object })
    }

    fn reshape_prop(&mut self, operator: Operator, prop: Prop) -> Prop {
        match operator {
            Operator::Readonly => {
                Prop { flags: (prop.flags - PropFlags::WRITEONLY) | PropFlags::READONLY, write: None, ..prop }
            }
            Operator::Partial => Prop { flags: prop.flags | PropFlags::OPTIONAL, ..prop },
            Operator::Required => Prop { flags: prop.flags - PropFlags::OPTIONAL, ..prop },
            Operator::KeyMirror => Prop { ty: self.types.string(prop.name), ..prop },
            _ => prop,
        }
    }
}
