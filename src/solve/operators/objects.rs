//! The utility types that change an object's or tuple's members one by one.

use super::Faults;
use crate::diagnostic::Code;
use crate::signature::Dialect;
use crate::solve::{Host, Solver};
use crate::types::{Indexer, Kind, Object, ObjectFlags, Operator, Prop, PropFlags, Tuple, Type, TypeList};

/// How many cases the unions inside an intersection may multiply out to.
const MAX_CASES: usize = 256;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Whether a resolved type was declared in a TypeScript file.
    pub fn is_from_typescript(&self, ty: Type) -> bool {
        self.kind(ty).site().is_some_and(|site| self.module_of(site.file).dialect == Dialect::TypeScript)
    }

    /// A type's bounded members, with `A & (B | C)` taken as `A & B` and `A & C`.
    pub fn object_cases(&mut self, ty: Type) -> TypeList {
        let mut cases = self.bounded_members(ty);
        let mut at = 0;
        while at < cases.len() && cases.len() < MAX_CASES {
            let Kind::Intersection(parts) = self.kind(cases[at]) else {
                at += 1;
                continue;
            };
            if parts.iter().any(|&part| self.resolve(part).is_any()) {
                cases[at] = Type::ANY;
                continue;
            }
            let Some(open) = parts.iter().position(|&part| matches!(self.shape(part), Kind::Union(_))) else {
                at += 1;
                continue;
            };
            let mut chosen = TypeList::from_slice(parts);
            cases.remove(at);
            for (offset, choice) in self.members(parts[open]).into_iter().enumerate() {
                chosen[open] = choice;
                cases.insert(at + offset, self.types.intersection(&chosen));
            }
        }
        cases
    }

    /// What a utility type works on. Flow leaves out the methods of a class or interface.
    pub(super) fn reshaped_properties(&mut self, ty: Type) -> Option<&'a Object<'a>> {
        let has_methods = match self.kind(ty) {
            Kind::Intersection(parts) => parts.iter().any(|&part| {
                let part = self.resolve(part);
                self.is_from_typescript(part)
            }),
            _ => self.is_from_typescript(ty),
        };
        if has_methods || self.policy.infers { self.mappable_properties(ty) } else { self.own_properties(ty) }
    }

    pub(super) fn reshape(&mut self, operator: Operator, ty: Type, omitted: Option<Type>, faults: &mut Faults) -> Type {
        let cases = self.object_cases(ty);
        let reshaped: TypeList = cases.into_iter().map(|it| self.reshape_case(operator, it, omitted, faults)).collect();
        self.types.union(&reshaped)
    }

    fn reshape_case(&mut self, operator: Operator, ty: Type, omitted: Option<Type>, faults: &mut Faults) -> Type {
        let takes_tuples = matches!(operator, Operator::Readonly | Operator::Partial | Operator::Required);
        let object = match self.kind(ty) {
            Kind::Any(_) | Kind::Never => return ty,
            Kind::Null | Kind::Void => return ty,
            Kind::Tuple(tuple) if takes_tuples => {
                let elements: Vec<Prop> = tuple.elements.iter().map(|&it| self.reshape_prop(operator, it)).collect();
                let flags = tuple.flags - ObjectFlags::FRESH - ObjectFlags::LITERAL;
                return self.types.tuple(Tuple { elements: &elements, flags, ..*tuple });
            }
            Kind::Intersection(parts) if parts.iter().all(|&it| matches!(self.shape(it), Kind::Tuple(_))) => {
                let parts: TypeList = parts.iter().map(|&it| self.reshape(operator, it, omitted, faults)).collect();
                return self.types.intersection(&parts);
            }
            Kind::Unknown(_) => {
                let indexer = Indexer { key: Type::STRING, value: Type::UNKNOWN, flags: PropFlags::READONLY };
                let indexer = (operator == Operator::Readonly).then_some(indexer);
                return self.types.object(Object { indexer, ..Object::default() });
            }
            Kind::Function(_) if operator == Operator::Exact => return ty,
            Kind::Instance(..) if operator == Operator::Exact => None,
            Kind::Function(_) => None,
            _ => self.reshaped_properties(ty),
        };
        let Some(object) = object else {
            let code = if operator == Operator::Exact { Code::InvalidExact } else { Code::NotAnObject };
            faults.push((code, format!("`{}` is not an object type.", self.print(ty))));
            return match self.kind(ty) {
                Kind::Array { element, .. } if operator == Operator::Readonly => self.types.readonly_array(element),
                _ if takes_tuples => ty,
                _ => Type::ANY,
            };
        };
        let proto = self.methods_of(ty).or(object.proto);
        self.reshape_object(operator, &Object { proto, ..*object }, omitted)
    }

    /// The methods that an instance still has after its fields are reshaped, as a prototype.
    pub(super) fn methods_of(&mut self, ty: Type) -> Option<Type> {
        if !matches!(self.kind(ty), Kind::Instance(..)) || self.is_from_typescript(ty) {
            return None;
        }
        let mut methods = self.all_properties(ty, ty)?.props.to_vec();
        methods.retain(|prop| prop.flags.contains(PropFlags::PROTO));
        (!methods.is_empty()).then(|| self.types.object(Object { props: &methods, ..Object::default() }))
    }

    fn reshape_object(&mut self, operator: Operator, object: &Object<'a>, omitted: Option<Type>) -> Type {
        let mut props: Vec<Prop> = object.props.iter().map(|&prop| self.reshape_prop(operator, prop)).collect();
        if let Some(omitted) = omitted {
            let omitted = Indexer { key: omitted, value: Type::NEVER, flags: PropFlags::empty() };
            props.retain(|prop| !self.indexer_takes(omitted, prop.name));
        }
        let indexer = object.indexer.map(|indexer| match operator {
            Operator::Readonly => Indexer { flags: PropFlags::READONLY, ..indexer },
            Operator::KeyMirror => Indexer { value: indexer.key, ..indexer },
            Operator::Exact => indexer,
            _ => Indexer { flags: PropFlags::empty(), ..indexer },
        });
        let mut flags = object.flags - ObjectFlags::FRESH - ObjectFlags::LITERAL;
        let closes =
            operator == Operator::Exact || (operator == Operator::Omit && !flags.contains(ObjectFlags::INTERFACE));
        if closes && indexer.is_none() {
            flags = (flags - ObjectFlags::INTERFACE) | ObjectFlags::EXACT;
        }
        let origin = object.origin.filter(|it| self.module_of(it.file).dialect == Dialect::TypeScript);
        self.types.object(Object { props: &props, indexer, flags, origin, ..*object })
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
