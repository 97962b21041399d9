//! Reading and writing properties by name: the paper's `Get` and `Set`.

use super::index::is_integer_name;
use super::tags::SCANNED_MEMBERS;
use super::{Demand, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Function, FunctionFlags, Kind, Literal, ObjectFlags, Prop, PropFlags, Type, TypeList, Unknown};

/// Why a property is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Value,
    /// To call it, or look at its type: a method keeps its receiver.
    Bound,
    /// As a condition, so some members of a union may lack it.
    Test,
    /// By a pattern that has a default for it.
    Defaulted,
}

/// How a property's name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    Dot,
    Brackets,
}

pub struct Fault {
    pub code: Code,
    pub message: String,
    /// It is the key that is wrong, and not the object.
    pub blames_key: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// CP-Get.
    pub fn get(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        if self.policy.infers {
            self.get_inferred(owner, name, access, at)
        } else {
            self.get_named(owner, name, Notation::Dot, access, at)
        }
    }

    pub(super) fn get_named(
        &mut self,
        owner: Type,
        name: Name,
        notation: Notation,
        access: Access,
        at: NodeId,
    ) -> Type {
        let (mut found, mut lacking) = (TypeList::new(), TypeList::new());
        for receiver in self.receivers(owner) {
            for member in self.bounded_members(receiver) {
                if matches!(self.kind(member), Kind::Var(_)) {
                    found.push(self.defer(member, Operation::Get(name, access), at));
                    continue;
                }
                match self.find_named(member, receiver, name, notation) {
                    Some(prop) => {
                        self.check_notation(member, prop, notation, at);
                        found.push(self.read_prop(member, prop, access, at));
                    }
                    None => lacking.push(member),
                }
            }
        }
        let is_found_elsewhere = !found.is_empty();
        for member in lacking {
            if !self.may_lack(member, access, is_found_elsewhere) {
                self.report_missing(member, name, notation, access, at);
            }
            let is_indexed_test = access == Access::Test && notation == Notation::Brackets && !is_found_elsewhere;
            found.push(self.missing_value(member, if is_indexed_test { Access::Value } else { access }, at));
        }
        self.types.union(&found)
    }

    /// The members of a union whose properties are read. In a large one, the first literal of a run stands for it.
    pub(super) fn receivers(&mut self, owner: Type) -> TypeList {
        let mut members = self.members(owner);
        if members.len() > SCANNED_MEMBERS {
            let primitive = |ty: Type| self.types.literal_of(ty).map_or(ty, Literal::primitive);
            members.dedup_by_key(|member| primitive(*member));
        }
        members
    }

    /// Whether it is no error to read a property that this member of a union lacks.
    fn may_lack(&self, member: Type, access: Access, is_found_elsewhere: bool) -> bool {
        let is_unknown = match self.kind(member) {
            Kind::Null | Kind::Void => return false,
            Kind::Unknown(facts) if !facts.contains(Unknown::PRESENT) => return false,
            kind => matches!(kind, Kind::Unknown(_)),
        };
        match access {
            Access::Test => is_found_elsewhere || is_unknown || self.policy.infers,
            Access::Defaulted => self.policy.infers || self.is_exact_object(member),
            Access::Value => is_found_elsewhere && self.is_exact_object(member),
            Access::Bound => false,
        }
    }

    /// What reading a missing property gives: `undefined` where the type lists all that there is.
    fn missing_value(&self, owner: Type, access: Access, at: NodeId) -> Type {
        let is_closed = self.is_exact_object(owner) || matches!(self.kind(owner), Kind::Namespace(_));
        match access {
            _ if owner.is_nullish() => Type::NEVER,
            _ if self.policy.infers => Type::ANY,
            Access::Test if is_closed || self.has_no_other_props(owner) => Type::VOID,
            Access::Test => Type::UNKNOWN,
            _ if is_closed && !self.is_called(at) => Type::VOID,
            _ => Type::ANY,
        }
    }

    fn is_called(&self, key: NodeId) -> bool {
        let bindings = &self.module.bindings;
        let Some(member) = bindings.parent(key) else { return false };
        bindings.parent(member).is_some_and(|it| matches!(self.tree[it], Node::Call { callee, .. } if callee == member))
    }

    /// A property of a bound, with `this` standing for the type that has the bound.
    pub(super) fn find_named(&mut self, bound: Type, receiver: Type, name: Name, notation: Notation) -> Option<Prop> {
        match self.kind(bound) {
            Kind::Instance(..) if bound != receiver => {
                if let Some(prop) = self.look_up(bound, receiver, name) {
                    return Some(prop);
                }
            }
            Kind::Array { .. } | Kind::Tuple(_) if notation == Notation::Brackets && is_numeral(name) => {
                return self.element_named(bound, name);
            }
            Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_) if name.as_str() == "valueOf" => {
                let representation = self.representation_of(bound);
                let method = self.types.function(Function::new(&[], representation));
                return Some(Prop { flags: PropFlags::READONLY, ..Prop::new(name, method) });
            }
            // In brackets, a dictionary's keys hide what all objects inherit.
            Kind::Object(object) if notation == Notation::Brackets && object.prop(name).is_none() => {
                if let Some(indexer) = object.indexer
                    && self.indexer_takes(indexer, name)
                {
                    return Some(Prop { flags: indexer.flags | PropFlags::INDEXED, ..Prop::new(name, indexer.value) });
                }
            }
            _ => {}
        }
        self.find_member(bound, name)
    }

    /// The indexer of a class or interface answers only in brackets, and an enum only to a dot.
    fn check_notation(&mut self, owner: Type, prop: Prop, notation: Notation, at: NodeId) {
        if notation == Notation::Brackets && matches!(self.kind(owner), Kind::EnumObject(_)) && !self.policy.infers {
            let code = if self.is_called(at) { Code::IncompatibleUse } else { Code::InvalidEnumAccess };
            self.report(at, code, "An enum's members cannot be reached by a computed key.");
        }
        if prop.flags.contains(PropFlags::INDEXED)
            && notation == Notation::Dot
            && !self.policy.infers
            && self.is_instance_like(owner)
            && !self.is_from_typescript(owner)
            && matches!(self.tree[at], Node::PropertyName { .. })
        {
            let message =
                format!("`{}` declares no property `{}`. Its indexer needs brackets.", self.print(owner), prop.name);
            self.report(at, Code::PropMissing, message);
        }
    }

    /// An instance of a class, or a value known by an interface.
    pub(super) fn is_instance_like(&self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Object(object) => object.flags.contains(ObjectFlags::INTERFACE),
            kind => matches!(kind, Kind::Instance(..)),
        }
    }

    fn is_exact_object(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Object(object) if object.is_exact() && object.indexer.is_none())
    }

    pub(super) fn has_no_other_props(&self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Object(object) => object.is_exact(),
            Kind::Instance(..)
            | Kind::Unknown(_)
            | Kind::Function(_)
            | Kind::Intersection(_)
            | Kind::Opaque(..)
            | Kind::Class(_)
            | Kind::GenericClass(_) => false,
            _ => true,
        }
    }

    pub(super) fn read_prop(&mut self, owner: Type, prop: Prop, access: Access, at: NodeId) -> Type {
        if !prop.is_readable() {
            self.report(at, Code::CannotRead, format!("Property `{}` can be written but not read.", prop.name));
            return Type::ANY;
        }
        if access != Access::Bound && !self.policy.infers && self.needs_receiver(owner, prop) {
            let message =
                format!("Method `{}` cannot be taken from its object, as it would lose its `this`.", prop.name);
            self.report_related(at, Code::MethodUnbinding, message, &[(prop.origin, "The method is declared here.")]);
            return self.plain_function(prop.ty);
        }
        let may_be_absent = self.policy.checks_indexes && prop.flags.contains(PropFlags::INDEXED);
        self.types.optional_if(prop.is_optional() || may_be_absent, prop.ty)
    }

    fn needs_receiver(&mut self, owner: Type, prop: Prop) -> bool {
        if !prop.flags.contains(PropFlags::METHOD) || prop.name == names::CONSTRUCTOR {
            return false;
        }
        let is_plain = match self.kind(owner) {
            Kind::Object(_) => !self.is_instance_like(owner),
            Kind::Class(_) | Kind::GenericClass(_) | Kind::Function(_) | Kind::Namespace(_) | Kind::EnumObject(_) => {
                true
            }
            _ => false,
        };
        let first = self.call_signatures(prop.ty).first().map(|&it| self.kind(it));
        !is_plain && matches!(first, Some(Kind::Function(it)) if it.flags.contains(FunctionFlags::METHOD))
    }

    /// A method as a plain function, so that taking it is reported once.
    fn plain_function(&mut self, method: Type) -> Type {
        let mut overloads = self.call_signatures(method);
        for overload in &mut overloads {
            if let Kind::Function(&function) = self.kind(*overload) {
                let flags = function.flags - FunctionFlags::METHOD;
                *overload = self.types.function(Function { flags, ..function });
            }
        }
        self.types.intersection(&overloads)
    }

    fn report_missing(&mut self, owner: Type, name: Name, notation: Notation, access: Access, at: NodeId) {
        if self.may_be_added(owner, name) {
            return;
        }
        let mut fault = self.missing_fault(owner, name, notation);
        if access == Access::Test && matches!(self.kind(owner), Kind::Unknown(_)) && !self.policy.infers {
            fault.code = Code::IncompatibleType;
        }
        let is_plain_read = access != Access::Test
            && !self.is_called(at)
            && self.module.bindings.parent(at).is_some_and(|it| matches!(self.tree[it], Node::Member { .. }));
        if let Kind::Namespace(site) = self.kind(owner)
            && self.is_importable(site)
            && (is_plain_read || self.policy.infers)
        {
            fault.code = Code::MissingExport;
        }
        let declared = self.kind(owner).site();
        self.report_related(at, fault.code, fault.message, &[(declared, "The type is defined here.")]);
    }

    fn report_missing_target(&mut self, owner: Type, name: Name, at: NodeId) {
        if !self.may_be_added(owner, name) {
            let (fault, declared) = (self.missing_fault(owner, name, Notation::Dot), self.kind(owner).site());
            self.report_related(at, fault.code, fault.message, &[(declared, "The type is defined here.")]);
        }
    }

    pub(super) fn missing_fault(&mut self, owner: Type, name: Name, notation: Notation) -> Fault {
        let shown = self.print(owner);
        let is_indexed = notation == Notation::Brackets && !self.policy.infers;
        let (code, message) = match self.kind(owner) {
            Kind::Void | Kind::Null => {
                let value = if owner == Type::NULL { "null" } else { "undefined" };
                (Code::IncompatibleUse, format!("Cannot use property `{name}`, because the value may be `{value}`."))
            }
            Kind::Unknown(facts) if facts.contains(Unknown::FUNCTION) => {
                (Code::PropMissing, format!("Property `{name}` is missing in a function."))
            }
            Kind::Unknown(_) | Kind::Opaque(..) | Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_) => {
                (Code::IncompatibleUse, format!("Cannot use property `{name}` of a value of type `{shown}`."))
            }
            Kind::EnumObject(value) => {
                let code = match self.shape(value) {
                    // Members are capitalised, so any other name was meant for a method.
                    _ if name.as_str().starts_with(|first: char| first.is_ascii_lowercase()) => Code::PropMissing,
                    Kind::EnumValue(_) => Code::InvalidEnumAccess,
                    _ => Code::IncompatibleUse,
                };
                (code, format!("`{name}` is not a member of `{shown}`.{}", self.suggestion(owner, name)))
            }
            Kind::Tuple(tuple) if is_integer_name(name) => self.outside_tuple(tuple, name.as_str()),
            Kind::Array { .. } | Kind::Tuple(_) if is_indexed => {
                (Code::IncompatibleType, format!("Cannot index an array with the string `{name}`."))
            }
            Kind::Instance(..) if is_indexed && let Some(indexer) = self.indexer_of(owner) => (
                Code::IncompatibleType,
                format!("Cannot index with `{name}`: the keys are `{}`.", self.print(indexer.key)),
            ),
            kind => {
                let is_intersection = matches!(kind, Kind::Intersection(_)) && !self.policy.infers;
                let code = if is_intersection { Code::IncompatibleUse } else { Code::PropMissing };
                (code, format!("Property `{name}` is missing in `{shown}`.{}", self.suggestion(owner, name)))
            }
        };
        Fault { code, message, blames_key: false }
    }

    /// CP-Set.
    pub fn set(&mut self, owner: Type, name: Name, value: Type, value_node: NodeId, at: NodeId) {
        if self.policy.infers {
            return self.set_inferred(owner, name, value, value_node, at);
        }
        for receiver in self.members(owner) {
            for member in self.bounded_members(receiver) {
                if matches!(self.kind(member), Kind::Var(_)) {
                    self.defer(member, Operation::Set { name, value, value_node }, at);
                } else if !self.reject_write_to_primitive(member, at) {
                    let reported = self.diagnostics.len();
                    match self.find_named(member, receiver, name, Notation::Dot) {
                        Some(prop) if !self.is_only_inherited(member, prop) => {
                            self.check_notation(member, prop, Notation::Dot, at);
                            self.write_prop(member, prop, value, value_node, at);
                        }
                        _ => self.report_missing_target(member, name, at),
                    }
                    // Flow tries each member of an intersection, and has one code for all of them failing.
                    if matches!(self.kind(member), Kind::Intersection(_)) && !self.policy.infers {
                        self.diagnostics[reported..].iter_mut().for_each(|it| it.code = Code::IncompatibleUse);
                    }
                }
            }
        }
    }

    /// Writing `toString` to a plain object, or `prototype` to a function, would add a property to it.
    fn is_only_inherited(&mut self, owner: Type, prop: Prop) -> bool {
        let is_inherited = match self.kind(owner) {
            Kind::Object(object) => object.is_exact() && prop.flags.contains(PropFlags::METHOD | PropFlags::PROTO),
            Kind::Function(_) => prop.name == names::PROTOTYPE,
            _ => false,
        };
        is_inherited && !self.policy.infers && self.declared_member(owner, prop.name).is_none()
    }

    pub(super) fn reject_write_to_primitive(&mut self, owner: Type, at: NodeId) -> bool {
        let is_rejected = !self.policy.infers && self.is_primitive(owner) && !owner.is_nullish();
        if is_rejected {
            self.report(at, Code::IncompatibleUse, format!("Cannot write to a property of `{}`.", self.print(owner)));
        }
        is_rejected
    }

    pub(super) fn write_prop(&mut self, owner: Type, prop: Prop, value: Type, value_node: NodeId, at: NodeId) {
        if self.policy.infers && prop.flags.contains(PropFlags::METHOD) {
            return;
        }
        if !prop.is_writable() {
            let is_enum = matches!(self.kind(owner), Kind::EnumObject(_));
            let code = if is_enum { Code::CannotWriteEnum } else { Code::CannotWrite };
            let message = match prop.name {
                names::EMPTY => format!("The elements of `{}` are read-only.", self.print(owner)),
                name => format!("Property `{name}` is read-only."),
            };
            return self.report_related(at, code, message, &[(prop.origin, "It is declared here.")]);
        }
        // An optional element may be left out, but not be `undefined`.
        let is_element = matches!(self.kind(owner), Kind::Tuple(_)) && !self.policy.infers;
        let expected = if is_element { prop.ty } else { self.types.written(prop) };
        self.require(value, expected, value_node, Demand::Assignment(prop.origin));
    }
}

fn is_numeral(name: Name) -> bool {
    name.as_str().starts_with(|first: char| first.is_ascii_digit() || first == '-')
}
