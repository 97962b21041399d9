//! Replacing type parameters, and rebuilding a type from changed parts.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::handle::{HAS_PARAM, HAS_PLACEHOLDER, HAS_VAR};
use super::{
    Conditional, Function, Guard, Indexer, Kind, Mapped, Object, Param, Prop, Tuple, Type, TypeList, TypeParam, Types,
};

/// Pairs of a type parameter, or a variable, and what replaces it.
pub type Substitution = SmallVec<[(Type, Type); 4]>;

/// Past this many steps a walk remembers where it has been, as a type may be a graph with much sharing.
const UNREMEMBERED_STEPS: u32 = 64;

struct Replacer<'p> {
    pairs: &'p [(Type, Type)],
    /// The handle bits that a type must have to hold something replaced.
    wanted: u32,
    steps: u32,
    done: FxHashMap<Type, Type>,
}

impl Types<'_> {
    pub fn substitute(&mut self, ty: Type, pairs: &[(Type, Type)]) -> Type {
        let wanted =
            pairs.iter().fold(0, |bits, (from, _)| bits | from.0.get()) & (HAS_PARAM | HAS_VAR | HAS_PLACEHOLDER);
        self.replace(ty, &mut Replacer { pairs, wanted, steps: 0, done: FxHashMap::default() })
    }

    /// A type with `any` for what was never inferred.
    pub fn substitute_placeholders(&mut self, ty: Type) -> Type {
        self.substitute(ty, &[(Type::PLACEHOLDER, Type::ANY)])
    }

    fn replace(&mut self, ty: Type, replacer: &mut Replacer<'_>) -> Type {
        if !ty.has(replacer.wanted) {
            return ty;
        }
        if let Some(&(_, to)) = replacer.pairs.iter().find(|(from, _)| *from == ty) {
            return to;
        }
        replacer.steps += 1;
        if let Some(&known) = replacer.done.get(&ty) {
            return known;
        }
        let pairs = replacer.pairs;
        let result = match self.kind(ty) {
            Kind::Param(..) | Kind::Var(_) => ty,
            Kind::Narrowed { base, bound } => {
                let (base, bound) = (self.replace(base, replacer), self.replace(bound, replacer));
                if matches!(self.kind(base), Kind::Param(..)) {
                    self.intern(Kind::Narrowed { base, bound })
                } else {
                    self.intersection(&[bound, base])
                }
            }
            Kind::Function(function) if !function.type_params.is_empty() => {
                let inner = self.under_binders(pairs, function.type_params.iter().map(|it| it.param));
                self.map_parts(ty, &mut |types, part| types.substitute(part, &inner))
            }
            Kind::Conditional(it) => {
                let inner = self.under_binders(pairs, it.inferred.iter().map(|it| it.param).chain(it.each));
                let mut part = |ty| self.substitute(ty, &inner);
                let inferred = map_type_params(it.inferred, &mut part);
                let (expected, consequent, alternate) = (part(it.expected), part(it.consequent), part(it.alternate));
                let each = it.each.map(part);
                let checked = self.replace(it.checked, replacer);
                self.intern(Kind::Conditional(&Conditional {
                    checked,
                    each,
                    inferred: &inferred,
                    expected,
                    consequent,
                    alternate,
                }))
            }
            Kind::Mapped(it) => {
                let inner = self.under_binders(pairs, [it.param].into_iter().chain(it.each));
                let mut part = |ty| self.substitute(ty, &inner);
                let (param, value, renamed, each) =
                    (part(it.param), part(it.value), it.renamed.map(&mut part), it.each.map(&mut part));
                let (keys, source) =
                    (self.replace(it.keys, replacer), it.source.map(|source| self.replace(source, replacer)));
                self.intern(Kind::Mapped(&Mapped { param, keys, source, each, renamed, value, ..*it }))
            }
            _ => self.map_parts(ty, &mut |types, part| types.replace(part, replacer)),
        };
        if replacer.steps > UNREMEMBERED_STEPS {
            replacer.done.insert(ty, result);
        }
        result
    }

    /// The substitution inside something that binds parameters: they hide outer ones, and are renamed if captured.
    fn under_binders(&mut self, pairs: &[(Type, Type)], binders: impl Iterator<Item = Type> + Clone) -> Substitution {
        let mut inner: Substitution =
            pairs.iter().copied().filter(|(from, _)| !binders.clone().any(|binder| binder == *from)).collect();
        for binder in binders {
            let mut renamed = binder;
            while inner.iter().any(|&(_, to)| self.mentions(to, renamed)) {
                let Kind::Param(site, copy) = self.kind(renamed) else { break };
                renamed = self.intern(Kind::Param(site, copy + 1));
            }
            if renamed != binder {
                inner.push((binder, renamed));
            }
        }
        inner
    }

    /// Whether a type parameter or variable occurs in a type.
    pub fn mentions(&self, ty: Type, wanted: Type) -> bool {
        let mut found = false;
        self.for_each_leaf(ty, wanted.0.get() & (HAS_PARAM | HAS_VAR), &mut |leaf| found |= leaf == wanted);
        found
    }

    pub fn vars_in(&self, ty: Type) -> TypeList {
        let mut vars = TypeList::new();
        self.for_each_leaf(ty, HAS_VAR, &mut |var| vars.push(var));
        vars
    }

    pub fn params_in(&self, ty: Type) -> TypeList {
        let mut params = TypeList::new();
        self.for_each_leaf(ty, HAS_PARAM, &mut |param| params.push(param));
        params
    }

    fn for_each_leaf(&self, ty: Type, bits: u32, visit: &mut dyn FnMut(Type)) {
        let mut pending = TypeList::from_slice(&[ty]);
        let (mut steps, mut seen) = (0, FxHashSet::default());
        while let Some(ty) = pending.pop() {
            steps += 1;
            if !ty.has(bits) || (steps > UNREMEMBERED_STEPS && !seen.insert(ty)) {
                continue;
            }
            match self.kind(ty) {
                Kind::Param(..) | Kind::Var(_) => visit(ty),
                kind => kind.for_each_type(|part| pending.push(part)),
            }
        }
    }

    /// The same type with each direct part changed.
    pub fn map_parts(&mut self, ty: Type, change: &mut dyn FnMut(&mut Self, Type) -> Type) -> Type {
        let kind = self.kind(ty);
        let mut part = |ty: Type| change(self, ty);
        let mut list = |types: &[Type]| types.iter().map(|&ty| part(ty)).collect::<TypeList>();
        match kind {
            Kind::Union(members) => {
                let members = list(members);
                self.union(&members)
            }
            Kind::Intersection(members) => {
                let members = list(members);
                self.intersection(&members)
            }
            Kind::Template(parts)
            | Kind::Instance(_, parts)
            | Kind::Opaque(_, parts)
            | Kind::Alias(_, parts)
            | Kind::Operator(_, parts)
            | Kind::List(parts) => {
                let parts = &list(parts);
                self.intern(match kind {
                    Kind::Template(_) => Kind::Template(parts),
                    Kind::Instance(site, _) => Kind::Instance(site, parts),
                    Kind::Opaque(site, _) => Kind::Opaque(site, parts),
                    Kind::Alias(site, _) => Kind::Alias(site, parts),
                    Kind::Operator(operator, _) => Kind::Operator(operator, parts),
                    _ => Kind::List(parts),
                })
            }
            Kind::Object(it) => {
                let props = map_props(it.props, &mut part);
                let indexer = it.indexer.map(|it| Indexer { key: part(it.key), value: part(it.value), ..it });
                let (call, construct, proto) =
                    (it.call.map(&mut part), it.construct.map(&mut part), it.proto.map(&mut part));
                self.intern(Kind::Object(&Object { props: &props, indexer, call, construct, proto, ..*it }))
            }
            Kind::Tuple(it) => {
                let (elements, rest) = (map_props(it.elements, &mut part), it.rest.map(&mut part));
                self.tuple(Tuple { elements: &elements, rest, ..*it })
            }
            Kind::Function(it) => {
                let type_params = map_type_params(it.type_params, &mut part);
                let params: SmallVec<[Param; 4]> =
                    it.params.iter().map(|it| Param { ty: part(it.ty), ..*it }).collect();
                let function = Function {
                    type_params: &type_params,
                    this: it.this.map(&mut part),
                    params: &params,
                    rest: it.rest.map(|it| Param { ty: part(it.ty), ..it }),
                    returns: part(it.returns),
                    guard: it.guard.map(|it| Guard { ty: part(it.ty), ..it }),
                    statics: it.statics.map(&mut part),
                    ..*it
                };
                self.function(function)
            }
            _ => {
                let changed = match kind {
                    Kind::Array { element, readonly } => Kind::Array { element: part(element), readonly },
                    Kind::Class(instance) => Kind::Class(part(instance)),
                    Kind::EnumObject(value) => Kind::EnumObject(part(value)),
                    Kind::AnyEnumValue(representation) => Kind::AnyEnumValue(part(representation)),
                    Kind::Renders { element, flags } => Kind::Renders { element: part(element), flags },
                    _ => return ty,
                };
                self.intern(changed)
            }
        }
    }
}

fn map_props(props: &[Prop], part: &mut impl FnMut(Type) -> Type) -> SmallVec<[Prop; 8]> {
    props.iter().map(|prop| Prop { ty: part(prop.ty), write: prop.write.map(&mut *part), ..*prop }).collect()
}

fn map_type_params(params: &[TypeParam], part: &mut impl FnMut(Type) -> Type) -> SmallVec<[TypeParam; 2]> {
    params
        .iter()
        .map(|it| TypeParam {
            param: part(it.param),
            bound: part(it.bound),
            default: it.default.map(&mut *part),
            ..*it
        })
        .collect()
}
