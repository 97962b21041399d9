//! Spreading objects, in types and in expressions.

use super::Faults;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Host, PropList, Solver, multiplied};
use crate::syntax::Node;
use crate::types::{Indexer, Kind, Object, ObjectFlags, Prop, PropFlags, Type, TypeList};

/// How many objects the unions in one spread may multiply out to.
const MAX_CASES: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SpreadKind {
    Type { exact: bool },
    Value,
}

pub struct SpreadFault {
    pub code: Code,
    pub message: String,
    /// The position of the part at fault, where it is one part and not how they combine.
    pub part: Option<usize>,
}

impl SpreadFault {
    fn new(code: Code, message: impl Into<String>, part: Option<usize>) -> Self {
        Self { code, message: message.into(), part }
    }
}

/// One way that the parts so far may have turned out.
#[derive(Clone)]
struct Case {
    list: PropList,
    indexer: Option<Indexer>,
    exact: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn spread(&mut self, parts: &[Type], kind: SpreadKind, origin: Option<Site>, faults: &mut Faults) -> Type {
        let is_rest = origin.is_some_and(|site| matches!(self.node_at(site), Node::RestPattern { .. }));
        let parts: &TypeList = &parts.iter().map(|&part| if is_rest { self.rest_source(part) } else { part }).collect();
        let mut located = Vec::new();
        let ty = self.spread_parts(parts, kind, origin, &mut located);
        faults.extend(located.into_iter().map(|it| (it.code, it.message)));
        ty
    }

    /// The object that the parts make, each over those before it.
    pub fn spread_parts(
        &mut self,
        parts: &[Type],
        kind: SpreadKind,
        origin: Option<Site>,
        faults: &mut Vec<SpreadFault>,
    ) -> Type {
        let before = faults.len();
        let cases = self.spread_cases(parts, kind, faults).unwrap_or_else(|fault| {
            faults.extend(fault);
            None
        });
        if self.policy.infers {
            faults.truncate(before);
        }
        let Some(cases) = cases else { return Type::ANY };
        let mut objects = TypeList::new();
        for case in cases {
            let (mut flags, exact) = match kind {
                SpreadKind::Value => (ObjectFlags::LITERAL | ObjectFlags::FRESH, case.exact),
                // A written type is as exact as it says. A component's props are only as exact as their rest.
                SpreadKind::Type { exact } => {
                    (ObjectFlags::empty(), exact && (case.exact || self.is_written_spread(parts)))
                }
            };
            flags.set(ObjectFlags::EXACT, exact && case.indexer.is_none());
            let object = Object { props: &case.list.props, indexer: case.indexer, flags, origin, ..Object::default() };
            objects.push(self.types.object(object));
        }
        self.types.union(&objects)
    }

    fn is_written_spread(&self, parts: &[Type]) -> bool {
        parts.iter().all(|&part| match self.kind(part) {
            Kind::Object(object) if object.flags.contains(ObjectFlags::INLINE) => {
                object.origin.is_some_and(|site| matches!(self.node_at(site), Node::ObjectType { .. }))
            }
            _ => true,
        })
    }

    /// None when a part may be anything.
    fn spread_cases(
        &mut self,
        parts: &[Type],
        kind: SpreadKind,
        faults: &mut Vec<SpreadFault>,
    ) -> Result<Option<Vec<Case>>, Option<SpreadFault>> {
        let mut cases = vec![Case { list: PropList::default(), indexer: None, exact: true }];
        let mut all_choices = Vec::new();
        for (position, &part) in parts.iter().enumerate() {
            all_choices.push(self.spread_choices(part, position)?);
        }
        self.check_growth(&all_choices, kind)?;
        for (position, choices) in all_choices.into_iter().enumerate() {
            if cases.len() > 1 && cases.len() * choices.len() > MAX_CASES.max(cases.len()) {
                return Ok(None);
            }
            if kind == (SpreadKind::Type { exact: true })
                && choices.iter().any(|it| !it.is_exact() && it.indexer.is_none())
            {
                let message = "An exact object type cannot spread an inexact one.";
                faults.push(SpreadFault::new(Code::IncompatibleExact, message, Some(position)));
            }
            for case in &cases {
                for choice in &choices {
                    self.check_overlap(case, choice).map_err(|(code, why)| SpreadFault::new(code, why, None))?;
                }
            }
            cases = multiplied(cases, &choices, |case, choice| self.spread_onto(case, choice, faults));
        }
        Ok(Some(cases))
    }

    /// Flow refuses to multiply two unions in an expression, and in a type that has a third spread.
    fn check_growth(&self, parts: &[Vec<Object<'a>>], kind: SpreadKind) -> Result<(), SpreadFault> {
        let is_inline = |choices: &Vec<Object<'a>>| choices.iter().any(|it| it.flags.contains(ObjectFlags::INLINE));
        let is_limited = kind == SpreadKind::Value || parts.iter().filter(|it| !is_inline(it)).count() > 2;
        let unions: Vec<usize> = (0..parts.len()).filter(|&at| parts[at].len() > 1).collect();
        match unions[..] {
            [first, .., _] if is_limited && !self.policy.infers => {
                let blamed = if kind == SpreadKind::Value { unions[unions.len() - 2] } else { first };
                let message = "Spreading several unions makes too many cases. Annotate or merge one of them.";
                Err(SpreadFault::new(Code::ExponentialSpread, message, Some(blamed)))
            }
            _ => Ok(()),
        }
    }

    /// What the rest of an object pattern copies from a resolved type. Unlike a spread, it takes interfaces.
    fn rest_source(&mut self, ty: Type) -> Type {
        match self.own_properties(ty).filter(|_| self.is_instance_like(ty)) {
            Some(&object) => self.types.object(Object { flags: ObjectFlags::EXACT, origin: None, ..object }),
            None => ty,
        }
    }

    /// The objects that a part may be. It fails with no fault if it may be anything.
    fn spread_choices(&mut self, part: Type, position: usize) -> Result<Vec<Object<'a>>, Option<SpreadFault>> {
        let (mut choices, mut may_be_nothing) = (Vec::new(), false);
        for member in self.object_cases(part) {
            let is_interface = match self.kind(member) {
                Kind::Any(_) | Kind::Var(_) => return Err(None),
                Kind::Instance(site, args) if self.supertypes(site, args).iter().any(|it| it.is_any()) => {
                    return Err(None);
                }
                Kind::Instance(site, _) => self.is_interface(site),
                Kind::Null | Kind::Void | Kind::Unknown(_) => {
                    may_be_nothing = true;
                    continue;
                }
                _ if self.primitive_of(member) == Type::BOOLEAN
                    || (self.policy.infers && self.is_primitive(member)) =>
                {
                    may_be_nothing = true;
                    continue;
                }
                _ => self.is_instance_like(member),
            };
            let is_function = matches!(self.kind(member), Kind::Function(_));
            let Some(&object) = self.own_properties(member).filter(|_| !is_function) else {
                let message = format!("Cannot spread `{}`, which is not an object.", self.print(member));
                return Err(Some(SpreadFault::new(Code::NotAnObject, message, Some(position))));
            };
            if self.is_from_typescript(member) {
                // TypeScript takes an object to have just the properties that it lists.
                choices.push(Object { flags: ObjectFlags::EXACT, ..object });
            } else if is_interface && !self.policy.infers {
                let message = "An interface cannot be spread, as it does not say which properties are its own.";
                return Err(Some(SpreadFault::new(Code::CannotSpreadInterface, message, None)));
            } else {
                choices.push(object);
            }
        }
        match &mut choices[..] {
            // With no annotations to keep the cases apart, they would only multiply.
            [only] if may_be_nothing && self.policy.infers => {
                let optional = only.props.iter().map(|prop| Prop { flags: prop.flags | PropFlags::OPTIONAL, ..*prop });
                only.props = self.types.arena.alloc_slice_fill_iter(optional);
            }
            _ if may_be_nothing => choices.push(Object { flags: ObjectFlags::EXACT, ..Object::default() }),
            _ => {}
        }
        Ok(choices)
    }

    /// A spread has no type where a property may or may not be overwritten by one whose type is unknown.
    fn check_overlap(&mut self, case: &Case, next: &Object<'a>) -> Result<(), (Code, String)> {
        if next.flags.contains(ObjectFlags::INLINE) {
            return Ok(());
        }
        if let (Some(_), Some(prop)) = (next.indexer, case.list.props.first()) {
            let message = format!("The indexer of this spread may overwrite `{}`. Spread it first.", prop.name);
            return Err((Code::CannotSpreadIndexer, message));
        }
        if !next.is_exact() && next.indexer.is_none() {
            let hidden = case.list.props.iter().find(|prop| next.prop(prop.name).is_none());
            let hidden =
                hidden.map(|prop| format!("`{}`", prop.name)).or(case.indexer.map(|_| "an indexed property".into()));
            if let Some(hidden) = hidden {
                let message = format!("An inexact object that is spread may overwrite {hidden} with any type.");
                return Err((Code::CannotSpreadInexact, message));
            }
        }
        if case.exact && case.indexer.is_none() {
            return Ok(());
        }
        let is_new = |prop: &&Prop| prop.is_optional() && case.list.props.iter().all(|old| old.name != prop.name);
        match (next.props.iter().find(is_new), case.indexer) {
            (None, _) => Ok(()),
            (Some(prop), Some(_)) => Err((
                Code::CannotSpreadIndexer,
                format!("The indexer of an earlier spread may hold the optional `{}` with another type.", prop.name),
            )),
            (Some(prop), None) => Err((
                Code::CannotSpreadInexact,
                format!("An inexact object that is spread may hold the optional `{}` with any type.", prop.name),
            )),
        }
    }

    fn spread_onto(&mut self, case: &mut Case, next: &Object<'a>, faults: &mut Vec<SpreadFault>) {
        let is_inline = next.flags.contains(ObjectFlags::INLINE);
        let list = &mut case.list;
        self.types.meter.spend(next.props.len());
        for &prop in next.props {
            let mut flags = prop.flags & (PropFlags::OPTIONAL | PropFlags::METHOD);
            flags.set(PropFlags::READONLY, flags.contains(PropFlags::METHOD));
            let mut ty = if prop.is_readable() { prop.ty } else { Type::UNKNOWN };
            if let Some(old) = list.get_mut(prop.name).copied().filter(|_| prop.is_optional() && !is_inline) {
                ty = self.types.union(&[old.ty, ty]);
                flags &= old.flags | !PropFlags::OPTIONAL;
            }
            list.set(Prop { ty, flags, write: None, ..prop });
        }
        let added = next.indexer.map(|it| Indexer {
            value: if it.flags.contains(PropFlags::WRITEONLY) { Type::UNKNOWN } else { it.value },
            flags: PropFlags::empty(),
            ..it
        });
        case.indexer = match (case.indexer, added) {
            (Some(old), Some(new)) => Some(self.merge_indexers(old, new, faults)),
            (old, new) => old.or(new),
        };
        case.exact &= next.is_exact() || next.indexer.is_some();
    }

    /// The first indexer stands, and later ones must fit it.
    fn merge_indexers(&mut self, old: Indexer, new: Indexer, faults: &mut Vec<SpreadFault>) -> Indexer {
        if self.policy.infers || old.value.is_fresh() {
            let [key, value] = [[old.key, new.key], [old.value, new.value]].map(|it| self.types.union(&it));
            return Indexer { key, value, ..old };
        }
        for (found, expected) in [(new.key, old.key), (new.value, old.value)] {
            if !self.is_subtype(found, expected) {
                let (found, expected) = (self.print(found), self.print(expected));
                let message = format!("This spread's indexers disagree: found `{found}`, but expected `{expected}`.");
                faults.push(SpreadFault::new(Code::IncompatibleType, message, None));
            }
        }
        old
    }
}
