//! Spreading objects and tuples, in types and in expressions.

use super::Faults;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Host, PropList, Solver};
use crate::types::{Indexer, Kind, Object, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList};

/// How many objects the unions in one spread may multiply out to.
const MAX_CASES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpreadKind {
    Type { exact: bool },
    Value,
}

/// One way that the parts so far may have turned out.
#[derive(Clone)]
struct Case {
    props: Vec<Prop>,
    indexer: Option<Indexer>,
    call: Option<Type>,
    exact: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn spread(&mut self, parts: &[Type], kind: SpreadKind, origin: Option<Site>, faults: &mut Faults) -> Type {
        let mut cases = vec![Case { props: Vec::new(), indexer: None, call: None, exact: true }];
        for (position, &part) in parts.iter().enumerate() {
            let Some(choices) = self.spread_choices(part, faults) else { return Type::ANY };
            if cases.len() > 1 && choices.len() > 1 && kind == SpreadKind::Value {
                faults.push((
                    Code::ExponentialSpread,
                    "Spreading several unions makes too many cases. Annotate or merge one of them.".into(),
                ));
                return Type::ANY;
            }
            if cases.len() > 1 && cases.len() * choices.len() > MAX_CASES {
                return Type::UNSUPPORTED;
            }
            let mut next = Vec::new();
            for case in &cases {
                for &choice in &choices {
                    match self.spread_onto(case, choice, position == 0) {
                        Ok(merged) => next.push(merged),
                        Err(_) if self.policy.infers => return Type::ANY,
                        Err(fault) => {
                            faults.push(fault);
                            return Type::ANY;
                        }
                    }
                }
            }
            cases = next;
        }
        let mut objects = TypeList::new();
        for case in cases {
            let mut flags = if kind == SpreadKind::Value {
                ObjectFlags::LITERAL | ObjectFlags::FRESH
            } else {
                ObjectFlags::empty()
            };
            if kind == (SpreadKind::Type { exact: true }) && !case.exact && case.indexer.is_none() {
                faults.push((Code::IncompatibleExact, "An exact object type cannot spread an inexact one.".into()));
            }
            flags.set(
                ObjectFlags::EXACT,
                case.exact && case.indexer.is_none() && kind != SpreadKind::Type { exact: false },
            );
            objects.push(self.types.object(Object {
                props: &case.props,
                indexer: case.indexer,
                call: case.call,
                flags,
                origin,
                ..Object::default()
            }));
        }
        self.types.union(&objects)
    }

    /// The objects that a spread part may be; none if it may be anything. One object or nothing is that object with
    /// every property optional, so that `...(test && { … })` does not double the cases.
    fn spread_choices(&mut self, part: Type, faults: &mut Faults) -> Option<Vec<Object<'a>>> {
        let nothing = Object { flags: ObjectFlags::EXACT, ..Object::default() };
        let (mut choices, mut may_be_nothing) = (Vec::new(), false);
        for member in self.bounded_members(part) {
            match (self.own_properties(member), self.kind(member)) {
                (_, Kind::Any(_) | Kind::Var(_)) => return None,
                (Some(object), _)
                    if object.props.is_empty()
                        && object.indexer.is_none()
                        && object.call.is_none()
                        && object.is_exact() =>
                {
                    may_be_nothing = true
                }
                (Some(object), _) => choices.push(*object),
                (None, Kind::Null | Kind::Void | Kind::Boolean) => may_be_nothing = true,
                (None, Kind::Literal { value, .. }) if !value.is_truthy() || value.primitive() == Type::BOOLEAN => {
                    may_be_nothing = true
                }
                (None, Kind::Unknown(_)) => choices.push(Object::default()),
                (None, _) => {
                    faults.push((
                        Code::NotAnObject,
                        format!("Cannot spread `{}`, which is not an object.", self.print(member)),
                    ));
                    return None;
                }
            }
        }
        match &mut choices[..] {
            [only] if may_be_nothing => {
                only.props = self.types.arena.alloc_slice_fill_iter(
                    only.props.iter().map(|prop| Prop { flags: prop.flags | PropFlags::OPTIONAL, ..*prop }),
                );
                only.by_name = &[];
            }
            _ if may_be_nothing => choices.push(nothing),
            _ => {}
        }
        Some(choices)
    }

    fn spread_onto(&mut self, case: &Case, next: Object<'a>, is_first: bool) -> Result<Case, (Code, String)> {
        let is_inline = next.flags.contains(ObjectFlags::INLINE);
        let hidden = || case.props.iter().find(|prop| next.prop(prop.name).is_none());
        if next.flags.contains(ObjectFlags::INTERFACE) && !is_first {
            return Err((
                Code::CannotSpreadInterface,
                "An interface or instance can only be spread first, as it does not say which properties are its own."
                    .into(),
            ));
        }
        if next.indexer.is_some()
            && !is_inline
            && let Some(prop) = hidden()
        {
            return Err((
                Code::CannotSpreadIndexer,
                format!("The indexer of this spread may overwrite `{}`. Spread it first.", prop.name),
            ));
        }
        if !next.is_exact()
            && next.indexer.is_none()
            && !is_inline
            && let Some(prop) = hidden()
        {
            return Err((
                Code::CannotSpreadInexact,
                format!("An inexact object that is spread may overwrite `{}` with any type. Make it exact.", prop.name),
            ));
        }
        let mut list = PropList::default();
        list.props.clone_from(&case.props);
        for &prop in next.props {
            let kept = if is_inline { prop.flags } else { prop.flags & PropFlags::OPTIONAL };
            let mut prop = Prop {
                flags: kept - PropFlags::ACCESSOR,
                write: None,
                ty: if prop.is_readable() || is_inline { prop.ty } else { Type::UNKNOWN },
                ..prop
            };
            match list.get_mut(prop.name).copied() {
                Some(old) if prop.is_optional() && !is_inline => {
                    prop.ty = self.types.union(&[old.ty, prop.ty]);
                    prop.flags &= old.flags | !PropFlags::OPTIONAL;
                }
                None if prop.is_optional() && !is_inline => match case.indexer {
                    Some(indexer) => prop.ty = self.types.union(&[prop.ty, indexer.value]),
                    None if !case.exact => {
                        return Err((
                            Code::CannotSpreadInexact,
                            format!(
                                "An inexact object that is spread may hold `{}` with any type. Make it exact.",
                                prop.name
                            ),
                        ));
                    }
                    None => {}
                },
                _ => {}
            }
            list.set(prop);
        }
        let indexer = match (case.indexer, next.indexer) {
            (Some(old), Some(new)) => Some(Indexer {
                key: self.types.union(&[old.key, new.key]),
                value: self.types.union(&[old.value, new.value]),
                flags: PropFlags::empty(),
            }),
            (old, new) => {
                old.or(new.map(|it| if is_inline { it } else { Indexer { flags: PropFlags::empty(), ..it } }))
            }
        };
        Ok(Case {
            props: list.props,
            indexer,
            call: case.call.or(next.call.filter(|_| is_inline)),
            exact: case.exact && (next.is_exact() || next.indexer.is_some()),
        })
    }

    /// A tuple type with spreads.
    pub(super) fn concat(&mut self, parts: &[Type], exact: bool, faults: &mut Faults) -> Type {
        if let Some(at) = parts.iter().position(|&part| matches!(self.kind(part), Kind::Union(_))) {
            return self.map_members(parts[at], |solver, member| {
                let mut chosen = TypeList::from_slice(parts);
                chosen[at] = member;
                solver.concat(&chosen, exact, faults)
            });
        }
        let (mut elements, mut rest, mut is_closed) = (Vec::<Prop>::new(), TypeList::new(), true);
        for &part in parts {
            match self.kind(part) {
                Kind::Tuple(tuple) if !rest.is_empty() => {
                    rest.extend(tuple.elements.iter().map(|it| it.ty).chain(tuple.rest))
                }
                Kind::Tuple(tuple) => {
                    if !is_closed && !tuple.elements.is_empty() {
                        faults.push((
                            Code::ElementAfterInexactTupleSpread,
                            "No element can follow the spread of an inexact tuple.".into(),
                        ));
                    }
                    if tuple.required() > 0 && elements.last().is_some_and(|last| last.is_optional()) {
                        faults.push((
                            Code::TupleRequiredAfterOptional,
                            "A required tuple element cannot follow an optional one.".into(),
                        ));
                        return Type::ANY;
                    }
                    elements.extend(tuple.elements.iter().map(|it| Prop { ty: self.widen(it.ty), ..*it }));
                    rest.extend(tuple.rest);
                    is_closed &= tuple.flags.contains(ObjectFlags::EXACT);
                }
                Kind::Array { element, .. } => rest.push(element),
                Kind::Any(_) | Kind::Never => return part,
                _ => {
                    faults.push((
                        Code::TupleInvalidTypeSpread,
                        format!("Cannot spread `{}` into a tuple.", self.print(part)),
                    ));
                    return Type::ANY;
                }
            }
        }
        let rest = (!rest.is_empty()).then(|| self.types.union(&rest));
        let flags = if exact && is_closed { ObjectFlags::EXACT } else { ObjectFlags::empty() };
        self.types.tuple(Tuple { elements: &elements, rest, flags })
    }
}
