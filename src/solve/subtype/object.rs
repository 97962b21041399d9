//! Structural subtyping: object types and interfaces.

use super::{Problem, Step};
use crate::diagnostic::Code;
use crate::solve::{Host, Solver, is_munged};
use crate::source::names;
use crate::syntax::Node;
use crate::types::{FunctionFlags, Indexer, Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn relate_to_object(&mut self, found: Type, wanted: &'a Object<'a>, expected: Type) -> bool {
        let is_interface = wanted.flags.contains(ObjectFlags::INTERFACE) || self.policy.infers;
        let own = match self.kind(found) {
            Kind::Object(_) | Kind::Instance(..)
                if self.is_instance_like(found) && !is_interface && !self.is_from_typescript(found) =>
            {
                let problem = if wanted.is_exact() && wanted.indexer.is_none() {
                    Problem::Other(Code::IncompatibleExact, "an instance or interface is never an exact object")
                } else {
                    Problem::Other(Code::ClassObjectSubtyping, "an instance fits an interface, not an object type")
                };
                return self.fail(problem, found, expected);
            }
            Kind::Object(Object { proto: Some(Type::NULL), .. }) if wanted.proto.is_none() && !is_interface => {
                let problem = Problem::Other(Code::IncompatibleType, "it does not inherit from `Object.prototype`");
                return self.fail(problem, found, expected);
            }
            Kind::Object(object) => Some(object),
            Kind::Function(function) if function.is_component() && !self.policy.infers => return false,
            Kind::Namespace(_) | Kind::Intersection(_) => self.own_properties(found),

            Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_)
                if wanted.is_exact() && wanted.indexer.is_none() && !is_interface =>
            {
                return self.fail(
                    Problem::Other(Code::IncompatibleExact, "a function is not an exact object"),
                    found,
                    expected,
                );
            }
            Kind::Function(_) if wanted.indexer.is_some() && wanted.call.is_none() && !is_interface => {
                return self.fail(
                    Problem::Other(Code::IncompatibleFunctionIndexer, "a function has no indexer"),
                    found,
                    expected,
                );
            }
            Kind::Instance(..) | Kind::Function(_) | Kind::Class(_) | Kind::GenericClass(_) => None,
            Kind::Array { .. } | Kind::Tuple(_) if is_interface => None,
            _ if self.takes_primitives(wanted) && self.is_primitive(found) && !found.is_nullish() => None,
            _ => return false,
        };
        let is_fresh = own.is_some_and(|own| self.is_unaliased(own))
            || self.has_written_statics(found)
            || self.policy.infers
            || self.takes_primitives(wanted);
        let mut holds = own.is_none_or(|own| is_interface || self.relate_exactness(own, wanted, found, expected));
        if !holds && !self.is_explaining() {
            return false;
        }
        holds &=
            self.all(wanted.props, |solver, &prop| solver.relate_wanted_prop(found, own, prop, is_fresh, expected));
        if !holds && !self.is_explaining() {
            return false;
        }
        if let Some(inherited) = wanted.proto.filter(|_| !is_interface).and_then(|proto| self.own_properties(proto)) {
            let inherited = inherited.props.iter().filter(|prop| wanted.prop(prop.name).is_none());
            holds &=
                self.all(inherited, |solver, &prop| solver.relate_wanted_prop(found, own, prop, is_fresh, expected));
        }
        if let Some(indexer) = wanted.indexer {
            holds &= self.relate_indexer(found, own, wanted, indexer, is_fresh, expected);
        }
        if let Some(call) = wanted.call {
            holds &= self.relate_signatures(found, call, false, expected);
        }
        if let Some(construct) = wanted.construct {
            holds &= self.relate_signatures(found, construct, true, expected);
        }
        holds
    }

    /// TypeScript's object types take anything that has their members, and compare them covariantly.
    fn takes_primitives(&self, wanted: &Object<'_>) -> bool {
        wanted.origin.is_some_and(|site| self.module_of(site.file).dialect == crate::signature::Dialect::TypeScript)
    }

    /// Whether nothing else can see an object's properties at their old types, so that they may widen.
    fn is_unaliased(&self, object: &Object<'a>) -> bool {
        // Flow treats the rest of a pattern like a literal, wherever it is used.
        object.is_fresh()
            || object
                .origin
                .is_some_and(|site| site.file == LOCAL && matches!(self.tree[site.node], Node::RestPattern { .. }))
    }

    /// The statics of a function that is written as code count as a literal too.
    fn has_written_statics(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Function(function) if function.flags.contains(FunctionFlags::HAS_BODY))
    }

    /// Whether a value is taken not to have an optional property that its type does not mention.
    fn may_lack_optional(&mut self, found: Type, own: Option<&Object<'a>>, wanted: Prop) -> bool {
        match self.kind(found) {
            Kind::Function(_) => self.has_written_statics(found),
            Kind::Intersection(parts) => parts.iter().any(|&part| {
                let part = self.upper_bound(part);
                let own = if let Kind::Object(object) = self.kind(part) { Some(object) } else { None };
                self.may_lack_optional(part, own, wanted)
            }),
            _ => {
                self.is_instance_like(found)
                    || own.is_none_or(|own| !wanted.is_writable() && (own.is_exact() || own.indexer.is_some()))
            }
        }
    }

    fn relate_exactness(&mut self, own: &Object<'a>, wanted: &Object<'a>, found: Type, expected: Type) -> bool {
        if !wanted.is_exact() || wanted.indexer.is_some() {
            return true;
        }
        if own.indexer.is_some() {
            return self.fail(
                Problem::Other(Code::IncompatibleIndexer, "an object with an indexer may have other properties"),
                found,
                expected,
            );
        }
        let is_exact = own.is_exact()
            || self.fail(
                Problem::Other(Code::IncompatibleExact, "an inexact object may have other properties"),
                found,
                expected,
            );
        is_exact
            & self.all(own.props, |solver, prop| {
                wanted.prop(prop.name).is_some() || solver.fail(Problem::Extra(prop.name), found, expected)
            })
    }

    fn relate_wanted_prop(
        &mut self,
        found: Type,
        own: Option<&Object<'a>>,
        wanted: Prop,
        is_fresh: bool,
        expected: Type,
    ) -> bool {
        let name = wanted.name;
        let direct = own.and_then(|own| own.prop(name));
        let Some(prop) = direct.or_else(|| self.find_member(found, name)) else {
            let may_lack = wanted.is_optional() && (is_fresh || self.may_lack_optional(found, own, wanted));
            let is_private = is_munged(name) && self.module.munges_underscores && own.is_none();
            return may_lack
                || is_private
                || self.may_be_added(found, name)
                || self.fail(Problem::Missing(name), found, expected);
        };
        let mut prop = prop;
        if prop.flags.contains(PropFlags::INDEXED) {
            // An indexer's keys may come and go, like an optional property.
            prop.flags |= wanted.flags & PropFlags::OPTIONAL;
        }
        let is_frozen = own.is_some_and(Object::is_fresh) && prop.flags == PropFlags::READONLY && !self.policy.infers;
        let is_fresh = is_fresh && !(is_frozen && wanted.is_writable());
        let unbinds =
            prop.flags.contains(PropFlags::METHOD | PropFlags::PROTO) && !wanted.flags.contains(PropFlags::METHOD);
        if unbinds && !is_fresh && matches!(self.kind(found), Kind::Instance(..)) {
            return self.fail(
                Problem::Other(
                    Code::MethodUnbinding,
                    "a method cannot stand for a function property, as it would lose its `this`",
                ),
                found,
                expected,
            );
        }
        self.relate_prop(Step::Prop(name), prop, wanted, is_fresh)
    }

    /// Compares two properties by their variance. Nothing else refers to a fresh one, so it may widen.
    pub(in crate::solve) fn relate_prop(&mut self, step: Step, prop: Prop, wanted: Prop, is_fresh: bool) -> bool {
        // Objects made by spreads and utility types share most of their properties.
        if (prop.ty, prop.write, prop.flags) == (wanted.ty, wanted.write, wanted.flags) && !prop.ty.is_fresh() {
            return true;
        }
        let origins = [prop.origin, wanted.origin];
        let (read, wanted_read) = (self.types.read(prop), self.types.read(wanted));

        let (reads, writes) = (wanted.is_readable(), wanted.is_writable() && !is_fresh);
        if (reads && !prop.is_readable()) || (writes && !prop.is_writable()) {
            let reason = if prop.is_readable() {
                "it is read-only where a writable one is expected"
            } else {
                "it is write-only where a readable one is expected"
            };
            return self.fail(Problem::Other(Code::IncompatibleVariance, reason), read, wanted_read);
        }
        if reads && writes && prop.write.is_none() && wanted.write.is_none() {
            return self.equate_at(step, origins, read, wanted_read);
        }
        let (written, wanted_written) = (self.types.written(prop), self.types.written(wanted));
        (!reads || self.relate_at(step, origins, read, wanted_read))
            && (!writes || self.relate_at(step, origins, wanted_written, written))
    }

    fn relate_indexer(
        &mut self,
        found: Type,
        own: Option<&Object<'a>>,
        wanted: &Object<'a>,
        indexer: Indexer,
        is_fresh: bool,
        expected: Type,
    ) -> bool {
        let as_prop = |it: Indexer| Prop { flags: it.flags, ..Prop::new(names::EMPTY, it.value) };
        let mut holds = true;
        let own_indexer = self.indexer_of(found).or_else(|| {
            let value = self.element_type(found)?;
            Some(Indexer { key: Type::NUMBER, value, flags: PropFlags::empty() })
        });
        if let Some(own) = own_indexer {
            let is_loose = is_fresh || indexer.flags.contains(PropFlags::READONLY);
            let is_numeric = self.takes_number_as_string(expected, own.key, indexer.key);
            holds &= is_numeric
                || if is_loose {
                    self.relate_at(Step::Key, [None; 2], own.key, indexer.key)
                } else {
                    self.equate_at(Step::Key, [None; 2], own.key, indexer.key)
                };
            holds &= self.relate_prop(Step::Indexer, as_prop(own), as_prop(indexer), is_fresh);
        } else if own.is_some_and(|own| !own.is_exact())
            && !self.policy.infers
            && !self.is_instance_like(found)
            && !self.takes_primitives(wanted)
        {
            holds &= self.relate_at(Step::Indexer, [None; 2], Type::UNKNOWN, indexer.value);
        }
        if matches!(self.kind(found), Kind::Instance(..)) && own_indexer.is_none() && !self.takes_primitives(wanted) {
            return holds;
        }
        let Some(own) = own.or_else(|| self.own_properties(found)) else { return holds };
        if own.props.is_empty() && own_indexer.is_none() {
            self.relate(Type::NEVER, indexer.key);
            self.relate(Type::NEVER, indexer.value);
        }
        holds
            & self.all(own.props, |solver, &prop| {
                if wanted.prop(prop.name).is_some() {
                    return true;
                }
                let key = solver.types.string(prop.name);
                if !solver.relate_quietly(key, indexer.key) && !solver.indexer_takes(indexer, prop.name) {
                    return wanted.flags.contains(ObjectFlags::INTERFACE)
                        || solver.fail(Problem::Extra(prop.name), found, expected);
                }
                solver.relate_prop(
                    Step::Prop(prop.name),
                    Prop { flags: prop.flags - PropFlags::OPTIONAL, ..prop },
                    as_prop(indexer),
                    is_fresh,
                )
            })
    }

    fn relate_signatures(&mut self, found: Type, wanted: Type, constructs: bool, expected: Type) -> bool {
        let signatures = if constructs { self.constructors(found) } else { self.call_signatures(found) };
        if signatures.is_empty() {
            return self.fail(
                Problem::Other(
                    Code::IncompatibleType,
                    if constructs { "it cannot be constructed" } else { "it cannot be called" },
                ),
                found,
                expected,
            );
        }
        let overloads = self.types.intersection(&signatures);
        self.relate_at(Step::Call, [None; 2], overloads, wanted)
    }
}
