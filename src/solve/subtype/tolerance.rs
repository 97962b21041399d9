//! Whether a value *may* fit a type, in infer mode.
//!
//! Plain JavaScript cannot cast, and neither its comments nor its libraries' declarations were checked against it. So a
//! value that is no subtype of such a type is still let through if some value of its type would do: a `string` where
//! `'GET' | 'POST'` is expected, a `Node` for an `Element`, `{ id: string | void }` for `{ id: string }`.

use super::{Mismatch, Problem};
use crate::signature::Site;
use crate::solve::{Builtin, Host, Solver};
use crate::source::Name;
use crate::syntax::{Flags, Node};
use crate::types::{Function, Kind, Object, Prop, PropFlags, Tuple, Type};

/// How many structures down a fault may lie, and how many are compared to find one.
const MAX_DEPTH: u32 = 5;
const MAX_COMPARISONS: u32 = 3000;

struct Budget {
    depth: u32,
    comparisons: u32,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Whether the type that is stated here is held loosely. Only a project's own Flow annotations are not.
    pub fn is_loosely_stated(&self, site: Option<Site>) -> bool {
        self.policy.infers
            && site.is_none_or(|site| {
                let module = self.module_of(site.file);
                let stated = match module.tree[site.node] {
                    Node::Function { .. } => None,
                    Node::Param { annotation, .. } | Node::Field { annotation, .. } => annotation,
                    _ => Some(site.node),
                };
                module.is_builtin || self.is_typescript(site.file) || stated.is_none_or(|it| module.tree.is_added(it))
            })
    }

    pub(in crate::solve) fn may_fit(&mut self, found: Type, expected: Type) -> bool {
        self.tolerates(found, expected, &mut Budget { depth: MAX_DEPTH, comparisons: MAX_COMPARISONS })
    }

    /// Leaves out the mismatches that are tolerated, and names one property that an object lacks.
    pub(in crate::solve) fn keep_telling_mismatches(&mut self, mismatches: &mut Vec<Mismatch>) {
        mismatches.retain(|it| !self.may_fit(it.found, it.expected));
        mismatches.dedup_by(|one, other| {
            (one.found, one.expected) == (other.found, other.expected) && matches!(one.problem, Problem::Missing(_))
        });
    }

    fn tolerates(&mut self, found: Type, expected: Type, budget: &mut Budget) -> bool {
        if self.is_subtype(found, expected) {
            return true;
        }
        let (mut given, wanted) = (self.members(found), self.members(expected));
        if !given.iter().all(|it| it.is_nullish()) {
            given.retain(|it| !it.is_nullish());
        }
        // Nothing is asked to be `never`, but a type argument that could not be inferred.
        wanted.is_empty()
            || given.iter().any(|&one| self.is_subtype(one, expected))
            || given.iter().any(|&one| wanted.iter().any(|&other| self.tolerates_member(one, other, budget)))
    }

    /// For two resolved types that are no unions, where the first is not a subtype of the second.
    fn tolerates_member(&mut self, found: Type, expected: Type, budget: &mut Budget) -> bool {
        match (self.kind(found), self.kind(expected)) {
            (Kind::Unknown(_), _) => true,
            (_, Kind::Param(..)) => !self.is_primitive(found),
            (_, Kind::Operator(..) | Kind::Conditional(_) | Kind::Mapped(_) | Kind::Narrowed { .. }) => true,
            _ if let Some(bound) = self.bound_of(found) => self.tolerates(bound, expected, budget),
            (_, Kind::Intersection(parts)) => {
                // The object in `string & { brand: 'id' }` is a mark that no value has.
                let is_brand = parts.iter().any(|&part| self.is_primitive_type(part));
                parts
                    .iter()
                    .all(|&part| (is_brand && !self.is_primitive_type(part)) || self.tolerates(found, part, budget))
            }
            (Kind::Intersection(parts), _) if parts.iter().any(|&part| self.tolerates(part, expected, budget)) => true,
            _ if self.is_primitive(found) || self.is_primitive(expected) => self.primitive_of(expected) == found,
            _ if budget.depth == 0 || budget.comparisons == 0 => true,
            _ => {
                budget.comparisons -= 1;
                budget.depth -= 1;
                let fits = self.tolerates_structure(found, expected, budget);
                budget.depth += 1;
                fits
            }
        }
    }

    fn is_primitive_type(&mut self, ty: Type) -> bool {
        self.members(ty).iter().all(|&it| self.is_primitive(it))
    }

    fn tolerates_structure(&mut self, found: Type, expected: Type, budget: &mut Budget) -> bool {
        match (self.kind(found), self.kind(expected)) {
            // TypeScript's `object`.
            (Kind::Object(object), _) if object.is_featureless() => true,
            (Kind::Tuple(tuple), Kind::Tuple(wanted)) => self.tolerates_tuple(tuple, wanted, budget),
            (Kind::Tuple(tuple), Kind::Array { element, .. }) => {
                tuple.elements.iter().all(|it| self.tolerates(it.ty, element, budget))
            }
            (_, Kind::Array { element: wanted, .. }) => {
                let indexer = self.indexer_of(found).filter(|it| it.key == Type::NUMBER);
                indexer.is_some_and(|it| self.tolerates(it.value, wanted, budget))
            }
            (Kind::Array { .. }, Kind::Tuple(_)) => true,
            (_, Kind::Function(wanted)) => self.tolerates_callable(found, wanted, budget),
            (Kind::Class(_) | Kind::GenericClass(_), Kind::Class(_) | Kind::GenericClass(_)) => {
                let instances = self.instance_of_class(found).zip(self.instance_of_class(expected));
                instances.is_some_and(|(one, other)| self.tolerates(one, other, budget))
            }
            (_, Kind::Instance(site, args)) => self.tolerates_as_instance(found, site, args, expected, budget),
            (_, Kind::Object(wanted)) => self.tolerates_members(found, wanted, budget),
            _ => false,
        }
    }

    fn tolerates_tuple(&mut self, tuple: &Tuple<'a>, wanted: &Tuple<'a>, budget: &mut Budget) -> bool {
        wanted.elements.iter().enumerate().all(|(at, &element)| {
            let found = tuple.elements.get(at).map(|it| it.ty).or(tuple.rest).unwrap_or(Type::VOID);
            let expected = self.types.read(element);
            self.tolerates(found, expected, budget)
        })
    }

    fn tolerates_as_instance(
        &mut self,
        found: Type,
        site: Site,
        wanted: &[Type],
        expected: Type,
        budget: &mut Budget,
    ) -> bool {
        if let Some(args) = self.arguments_for(found, site) {
            return args.iter().zip(wanted).all(|(&arg, &wanted)| self.tolerates_either_way(arg, wanted, budget));
        }
        if let Kind::Instance(own, _) = self.kind(found) {
            // A class beside its own declaration, or in two copies of a package, has one name.
            let is_namesake = !self.same_site(own, site) && self.name_at(own) == self.name_at(site);
            if is_namesake || self.arguments_for(expected, own).is_some() {
                return true;
            }
        }
        // The language asks only `next` of an iterator.
        if self.is_builtin(site, Builtin::Iterator) {
            return self.find_member(found, Name::new("next")).is_some();
        }
        let is_own = |ty| matches!(self.kind(ty), Kind::Instance(own, _) if !self.module_of(own.file).is_builtin);
        let is_imitable = match self.node_at(site) {
            // A class with private members, or one that is built in, is more than its members.
            Node::Class { flags, .. } => !flags.contains(Flags::EXACT) && (is_own(expected) || is_own(found)),
            _ => true,
        };
        // The fields that a constructor assigns are not listed, so a class with no other members says too little.
        let members = self.all_properties(expected, found).filter(|it| is_imitable && !it.is_featureless());
        members.is_some_and(|members| self.tolerates_members(found, members, budget))
    }

    fn tolerates_either_way(&mut self, one: Type, other: Type, budget: &mut Budget) -> bool {
        self.tolerates(one, other, budget) || self.tolerates(other, one, budget)
    }

    fn tolerates_members(&mut self, found: Type, wanted: &Object<'a>, budget: &mut Budget) -> bool {
        let is_commented = wanted.origin.is_some_and(|it| self.tree_of(it.file).is_added(it.node));
        let has_props = wanted.props.iter().all(|&prop| match self.find_member(found, prop.name) {
            // `null` stands for an option that is not given, and in a comment's type for what is set later.
            Some(own) if own.ty.is_nullish() && (prop.is_optional() || is_commented) => true,
            Some(own) => {
                let (own, wanted) = (self.types.read(own), self.types.read(prop));
                self.tolerates(own, wanted, budget)
            }
            None => self.may_go_without(found, prop),
        });
        let is_callable = |solver: &mut Self| !solver.call_signatures(found).is_empty();
        has_props
            && (wanted.call.is_none() || is_callable(self))
            && (wanted.construct.is_none() || is_callable(self) || !self.constructors(found).is_empty())
            && wanted.indexer.is_none_or(|indexer| {
                let own = self.own_properties(found).map_or(&[][..], |it| it.props);
                let mut values = own.iter().filter(|it| wanted.prop(it.name).is_none()).map(|it| it.ty);
                values.all(|value| self.tolerates(value, indexer.value, budget))
                    && self.indexer_of(found).is_none_or(|own| self.tolerates(own.value, indexer.value, budget))
            })
    }

    fn may_go_without(&mut self, found: Type, prop: Prop) -> bool {
        let is_ornament = matches!(prop.name.as_str(), "@@toStringTag" | "@@dispose" | "@@asyncDispose");
        prop.is_optional()
            || prop.flags.contains(PropFlags::INDEXED)
            || is_ornament
            || (!prop.ty.is_any() && prop.ty != Type::UNKNOWN && self.is_subtype(Type::VOID, prop.ty))
            || self.may_be_added(found, prop.name)
    }

    fn tolerates_callable(&mut self, found: Type, wanted: &Function<'a>, budget: &mut Budget) -> bool {
        let signatures = self.call_signatures(found);
        if signatures.is_empty() {
            // A class does where any function at all is asked for.
            let takes_any = wanted.params.is_empty() && wanted.rest.is_some();
            return self.inherits_from_function(found) || (takes_any && !self.constructors(found).is_empty());
        }
        signatures.into_iter().any(|signature| {
            let Kind::Function(function) = self.kind(signature) else { return true };
            let takes_arguments = function.params.iter().enumerate().all(|(at, param)| {
                let given = wanted.params.get(at).map(|it| it.ty).or(wanted.rest.map(|_| Type::ANY));
                // `list.map(JSON.stringify)` hands it an index that it is known to ignore.
                (param.optional && at > 0) || self.tolerates_either_way(given.unwrap_or(Type::VOID), param.ty, budget)
            });
            takes_arguments
                && (wanted.returns == Type::VOID || self.tolerates(function.returns, wanted.returns, budget))
        })
    }
}
