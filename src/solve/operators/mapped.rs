//! Mapped types.

use super::Faults;
use crate::diagnostic::Code;
use crate::signature::Dialect;
use crate::solve::{Host, PropList, Solver, Test};
use crate::source::{Name, names};
use crate::syntax::Flags;
use crate::types::{
    Indexer, Kind, Literal, Mapped, Object, ObjectFlags, Operator, Prop, PropFlags, Substitution, Tuple, Type, TypeList,
};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn evaluate_mapped(&mut self, it: &Mapped, faults: &mut Faults) -> Type {
        let Some(source) = it.source else { return self.map_keys(it, &[it.keys], None, &[], faults) };
        let over_all_keys = self.kind(it.keys) == Kind::Operator(Operator::Keys, &[source]);
        let bounded = self.object_cases(source);
        let is_typescript = self.is_typescript_mapping(it);
        let results: TypeList = bounded
            .into_iter()
            .map(|member| {
                let stand_in = if self.is_abstract(source) { source } else { member };
                let each: Substitution = it.each.map(|each| (each, stand_in)).into_iter().collect();
                match self.kind(member) {
                    Kind::Any(_) if over_all_keys || !is_typescript => member,
                    Kind::Array { element, readonly } if over_all_keys => {
                        let element = self.mapped_prop(it, Type::NUMBER, Prop::new(names::EMPTY, element), &each);
                        let readonly = readonly || !element.is_writable();
                        let element = self.types.read(element);
                        self.types.intern(Kind::Array { element, readonly })
                    }
                    Kind::Tuple(tuple) if over_all_keys => {
                        let elements = tuple.elements.iter().enumerate().map(|(at, &element)| {
                            let key = self.types.literal(Literal::number(at as f64));
                            self.mapped_prop(it, key, element, &each)
                        });
                        let elements: Vec<Prop> = elements.collect();
                        self.types.tuple(Tuple {
                            elements: &elements,
                            rest: tuple.rest,
                            flags: tuple.flags & ObjectFlags::EXACT,
                        })
                    }
                    Kind::Any(_) => self.map_keys(it, &[it.keys], None, &each, faults),
                    Kind::Null | Kind::Void => member,
                    Kind::Unknown(_) => self.types.object(Object::default()),
                    kind => {
                        let object = if is_typescript {
                            self.mappable_properties(member)
                        } else {
                            self.reshaped_properties(member)
                        };
                        match object.filter(|_| is_typescript || !matches!(kind, Kind::Function(_))) {
                            Some(object) if over_all_keys => {
                                // Listed one by one, as a union would lose the names that an indexer's key covers.
                                let mut keys: TypeList =
                                    object.props.iter().map(|prop| self.types.string(prop.name)).collect();
                                keys.extend(object.indexer.map(|indexer| indexer.key));
                                let proto = self.methods_of(member);
                                self.map_keys(it, &keys, Some(&Object { proto, ..*object }), &each, faults)
                            }
                            Some(object) => self.map_keys(it, &[it.keys], Some(object), &each, faults),
                            None => {
                                faults.push((
                                    Code::NotAnObject,
                                    format!("Cannot map over `{}`, which is not an object.", self.print(member)),
                                ));
                                if is_typescript { member } else { Type::ANY }
                            }
                        }
                    }
                }
            })
            .collect();
        self.types.union(&results)
    }

    fn is_typescript_mapping(&self, it: &Mapped) -> bool {
        self.module_of(it.origin.file).dialect == Dialect::TypeScript
    }

    fn map_keys(
        &mut self,
        it: &Mapped,
        keys: &[Type],
        source: Option<&Object<'a>>,
        each: &[(Type, Type)],
        faults: &mut Faults,
    ) -> Type {
        let (mut list, mut indexed_keys, mut indexed) = (PropList::default(), TypeList::new(), TypeList::new());
        let mut indexer_flags = PropFlags::empty();
        let mut all_keys = TypeList::new();
        for &key in keys {
            let key = self.concrete(key);
            all_keys.extend(self.members(key));
        }
        let keeps_indexer_variance = self.is_typescript_mapping(it);
        for key in all_keys {
            let name = self.key_of_type(key);
            let lent = source.and_then(|object| {
                let indexer = object.indexer.filter(|_| keeps_indexer_variance);
                name.and_then(|name| object.prop(name))
                    .or(indexer.map(|it| Prop { flags: it.flags, ..Prop::new(names::EMPTY, it.value) }))
            });
            let prop = self.mapped_prop(it, key, lent.unwrap_or(Prop::new(names::EMPTY, Type::ANY)), each);
            let renamed =
                it.renamed.map_or(key, |renamed| self.types.substitute(renamed, &with_key(each, it.param, key)));
            for key in self.members(renamed) {
                if let Some(name) = self.key_of_type(key) {
                    self.add_mapped(&mut list, name, prop);
                    continue;
                }
                let allowed = self.types.union(&[Type::STRING, Type::NUMBER, Type::SYMBOL]);
                if !matches!(self.kind(key), Kind::Opaque(..) | Kind::EnumValue(_)) && !self.is_subtype(key, allowed) {
                    faults.push((
                        Code::IncompatibleType,
                        format!("`{}` cannot be the key of a mapped type.", self.print(key)),
                    ));
                }
                indexed_keys.push(key);
                indexed.push(self.types.read(prop));
                indexer_flags = prop.flags & PropFlags::VARIANCE;
            }
        }
        let indexer = (!indexed.is_empty()).then(|| Indexer {
            key: self.types.union(&indexed_keys),
            value: self.types.union(&indexed),
            flags: indexer_flags,
        });
        let is_whole = it.source.is_some_and(|whole| self.kind(it.keys) == Kind::Operator(Operator::Keys, &[whole]));
        let source = source.filter(|object| is_whole || object.flags.contains(ObjectFlags::INTERFACE));
        let mut flags =
            source.map_or(ObjectFlags::EXACT, |object| object.flags & (ObjectFlags::EXACT | ObjectFlags::INTERFACE));
        let origin = self.is_typescript_mapping(it).then_some(it.origin);
        if origin.is_some() {
            flags = ObjectFlags::INTERFACE;
        } else if indexer.is_some() {
            flags -= ObjectFlags::EXACT;
        }
        self.types.object(Object {
            props: &list.props,
            indexer,
            proto: source.and_then(|it| it.proto),
            flags,
            origin,
            ..Object::default()
        })
    }

    fn add_mapped(&mut self, list: &mut PropList, name: Name, prop: Prop) {
        match list.get_mut(name) {
            Some(old) => old.ty = self.types.union(&[old.ty, prop.ty]),
            None => list.set(Prop { name, ..prop }),
        }
    }

    /// The member for one key, with the modifiers that `lent` has unless the mapped type sets its own.
    fn mapped_prop(&mut self, it: &Mapped, key: Type, lent: Prop, each: &[(Type, Type)]) -> Prop {
        let mut ty = self.types.substitute(it.value, &with_key(each, it.param, key));
        let mut flags = lent.flags & (PropFlags::OPTIONAL | PropFlags::VARIANCE);
        if it.flags.contains(Flags::COVARIANT) {
            flags = (flags - PropFlags::VARIANCE) | PropFlags::READONLY;
        } else if it.flags.contains(Flags::CONTRAVARIANT) {
            flags -= PropFlags::VARIANCE;
            flags.set(PropFlags::WRITEONLY, !self.is_typescript_mapping(it));
        }
        if it.flags.contains(Flags::ALL) {
            if lent.is_optional() || key == Type::NUMBER {
                ty = self.filter(ty, Test::Undefined, false);
            }
            flags -= PropFlags::OPTIONAL;
        } else if it.flags.contains(Flags::OPTIONAL) {
            flags |= PropFlags::OPTIONAL;
        }
        Prop { ty, flags, write: None, ..lent }
    }
}

fn with_key(each: &[(Type, Type)], param: Type, key: Type) -> Substitution {
    each.iter().copied().chain([(param, key)]).collect()
}
