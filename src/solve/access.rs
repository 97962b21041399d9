//! Reading and writing properties and elements: the paper's `Get` and `Set`.

use super::{Demand, Host, Operation, Solver};
use crate::diagnostic::Code;
use crate::source::{Name, names};
use crate::syntax::NodeId;
use crate::types::{FunctionFlags, Kind, Literal, ObjectFlags, Prop, PropFlags, Type, TypeList};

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

pub struct Fault {
    pub code: Code,
    pub message: String,
    /// It is the key that is wrong, and not the object.
    pub blames_key: bool,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// CP-Get.
    pub fn get(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        let (mut found, mut lacking, mut hits) = (TypeList::new(), TypeList::new(), 0);
        for receiver in self.members(owner) {
            for member in self.bounded_members(receiver) {
                if matches!(self.kind(member), Kind::Var(_)) {
                    found.push(self.defer(member, Operation::Get(name, access), at));
                    hits += 1;
                    continue;
                }
                let Some(prop) = self.member_for(member, receiver, name) else {
                    lacking.push(member);
                    continue;
                };
                hits += 1;
                found.push(self.read_prop(member, prop, access, at));
            }
        }
        for member in lacking {
            let is_absent = self.has_no_other_props(member);
            let may_lack = !member.is_nullish()
                && !matches!(self.kind(member), Kind::Unknown(facts) if !facts.contains(crate::types::Unknown::PRESENT));
            let is_tolerated = match access {
                Access::Test => {
                    may_lack && (hits > 0 || self.policy.infers || matches!(self.kind(member), Kind::Unknown(_)))
                }
                Access::Defaulted => may_lack && (self.policy.infers || is_absent && self.is_literal_object(member)),
                _ => false,
            };
            found.push(if is_tolerated {
                if self.policy.infers {
                    Type::ANY
                } else if is_absent {
                    Type::VOID
                } else {
                    Type::UNKNOWN
                }
            } else {
                self.report_missing(member, name, at)
            });
        }
        self.types.union(&found)
    }

    /// A member of a bound, with `this` standing for the type that has the bound.
    fn member_for(&mut self, bound: Type, receiver: Type, name: Name) -> Option<Prop> {
        if bound != receiver
            && matches!(self.kind(bound), Kind::Instance(..))
            && let Some(prop) = self.look_up(bound, receiver, name)
        {
            return Some(prop);
        }
        self.find_member(bound, name)
    }

    fn is_literal_object(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Object(object) if object.flags.contains(ObjectFlags::LITERAL))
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

    fn read_prop(&mut self, owner: Type, prop: Prop, access: Access, at: NodeId) -> Type {
        if !prop.is_readable() {
            self.report(at, Code::CannotRead, format!("Property `{}` can be written but not read.", prop.name));
            return Type::ANY;
        }
        if access != Access::Bound
            && prop.flags.contains(PropFlags::METHOD)
            && !self.policy.infers
            && self.needs_receiver(owner, prop)
        {
            let message =
                format!("Method `{}` cannot be taken from its object, as it would lose its `this`.", prop.name);
            self.report_related(at, Code::MethodUnbinding, message, &[(prop.origin, "The method is declared here.")]);
        }
        self.types.optional_if(
            prop.is_optional() || (self.policy.checks_indexes && prop.flags.contains(PropFlags::INDEXED)),
            prop.ty,
        )
    }

    fn needs_receiver(&mut self, owner: Type, prop: Prop) -> bool {
        let first = self.call_signatures(prop.ty).first().map(|&it| self.kind(it));
        !matches!(self.kind(owner), Kind::Class(_) | Kind::GenericClass(_))
            && matches!(first, Some(Kind::Function(it)) if it.flags.contains(FunctionFlags::METHOD))
    }

    fn report_missing(&mut self, owner: Type, name: Name, at: NodeId) -> Type {
        if self.may_be_added(owner, name) {
            return Type::ANY;
        }
        let fault = self.missing_fault(owner, name);
        let declared = self.kind(owner).site();
        self.report_related(at, fault.code, fault.message, &[(declared, "The type is defined here.")]);
        if owner.is_nullish() { Type::NEVER } else { Type::ANY }
    }

    fn missing_fault(&mut self, owner: Type, name: Name) -> Fault {
        let shown = self.print(owner);
        let (code, message) = match self.kind(owner) {
            Kind::Void | Kind::Null => (
                Code::IncompatibleUse,
                format!(
                    "Cannot use property `{name}`, because the value may be `{}`.",
                    if owner == Type::NULL { "null" } else { "undefined" }
                ),
            ),
            Kind::Unknown(_) | Kind::Opaque(..) | Kind::EnumValue(_) => {
                (Code::IncompatibleUse, format!("Cannot use property `{name}` of a value of type `{shown}`."))
            }
            Kind::EnumObject(_) => (Code::InvalidEnumAccess, format!("`{name}` is not a member of `{shown}`.")),
            Kind::Namespace(site) if self.is_module(site) => {
                (Code::MissingExport, format!("The module has no export `{name}`.{}", self.suggestion(owner, name)))
            }
            Kind::Tuple(tuple) if name.as_str().parse::<f64>().is_ok() => (
                Code::InvalidTupleIndex,
                format!(
                    "Index {name} is outside a tuple of {}.",
                    super::lower::count_of(tuple.elements.len(), "element")
                ),
            ),
            _ => (
                Code::PropMissing,
                format!("Property `{name}` is missing in `{shown}`.{}", self.suggestion(owner, name)),
            ),
        };
        Fault { code, message, blames_key: false }
    }

    fn is_module(&self, site: crate::signature::Site) -> bool {
        matches!(self.node_at(site), crate::syntax::Node::Program { .. })
    }

    /// What may be written to a property, for a hint.
    pub fn writable_type(&mut self, owner: Type, key: Type) -> Type {
        let mut found = TypeList::new();
        for member in self.bounded_members(owner) {
            for key in self.members(key) {
                found.push(self.find_indexed(member, key, true).map_or(Type::ANY, |prop| self.types.written(prop)));
            }
        }
        self.types.union(&found)
    }

    /// CP-Set.
    pub fn set(&mut self, owner: Type, name: Name, value: Type, value_node: NodeId, at: NodeId) {
        for receiver in self.members(owner) {
            for member in self.bounded_members(receiver) {
                if matches!(self.kind(member), Kind::Var(_)) {
                    self.defer(member, Operation::Set { name, value, value_node }, at);
                    continue;
                }
                match self.member_for(member, receiver, name) {
                    Some(prop) => self.write_prop(member, prop, value, value_node, at),
                    None => _ = self.report_missing(member, name, at),
                }
            }
        }
    }

    fn write_prop(&mut self, owner: Type, prop: Prop, value: Type, value_node: NodeId, at: NodeId) {
        let is_replaceable = prop.flags.contains(PropFlags::METHOD)
            && (self.policy.infers || self.is_literal_object(owner) && !prop.flags.contains(PropFlags::PROTO));
        if !prop.is_writable() && !is_replaceable {
            let code =
                if matches!(self.kind(owner), Kind::EnumObject(_)) { Code::CannotWriteEnum } else { Code::CannotWrite };
            let message = match prop.name {
                names::EMPTY => format!("The elements of `{}` are read-only.", self.print(owner)),
                name => format!("Property `{name}` is read-only."),
            };
            return self.report_related(at, code, message, &[(prop.origin, "It is declared here.")]);
        }
        if !(self.policy.infers && is_replaceable) {
            let expected = self.types.written(prop);
            self.require(value, expected, value_node, Demand::Assignment(prop.origin));
        }
    }

    /// The property or element that one key, which is no union, reaches in one resolved type.
    pub fn find_indexed(&mut self, owner: Type, key: Type, is_write: bool) -> Result<Prop, Fault> {
        let element = |ty, flags| Ok(Prop { flags: flags | PropFlags::INDEXED, ..Prop::new(names::EMPTY, ty) });
        let kind = self.kind(owner);
        if matches!(kind, Kind::Any(_) | Kind::Var(_)) {
            return Ok(Prop::new(names::EMPTY, Type::ANY));
        }
        let bound = self.upper_bound(key);
        let is_numeric =
            bound.is_any() || matches!(self.kind(bound), Kind::Var(_)) || self.is_subtype(bound, Type::NUMBER);
        let name = self.key_of_type(bound);
        match kind {
            Kind::Array { element: ty, readonly } if is_numeric => {
                return element(ty, if readonly { PropFlags::READONLY } else { PropFlags::empty() });
            }
            Kind::Tuple(tuple) if is_numeric => {
                if let Some(prop) = name.and_then(|name| self.declared_member(owner, name)) {
                    return Ok(prop);
                }
                if name.is_none() || tuple.is_literal() || tuple.rest.is_some() {
                    let any_element =
                        tuple.rest.filter(|_| name.is_some()).or_else(|| self.element_type(owner)).unwrap_or(Type::ANY);
                    let is_fixed = is_write && !tuple.is_literal() && tuple.rest.is_none() && !bound.is_any();
                    return element(any_element, if is_fixed { PropFlags::READONLY } else { PropFlags::empty() });
                }
            }
            _ if is_numeric && self.primitive_of(owner) == Type::STRING => {
                return element(Type::STRING, PropFlags::READONLY);
            }
            _ => {}
        }
        if let Some(name) = name {
            return self.find_member(owner, name).ok_or_else(|| self.missing_fault(owner, name));
        }
        self.find_by_indexer(owner, key, bound, is_write)
    }

    fn find_by_indexer(&mut self, owner: Type, key: Type, bound: Type, is_write: bool) -> Result<Prop, Fault> {
        let untyped = Ok(Prop::new(names::EMPTY, Type::ANY));
        let indexer = self.indexer_of(owner);
        if let Some(indexer) = indexer
            && self.is_key_of(key, indexer.key)
        {
            return Ok(Prop { flags: indexer.flags | PropFlags::INDEXED, ..Prop::new(names::EMPTY, indexer.value) });
        }
        if let Kind::Union(keys) = self.kind(bound) {
            let mut found = TypeList::new();
            for &key in keys {
                let prop = self.find_indexed(owner, key, is_write)?;
                found.push(self.types.read(prop));
            }
            return Ok(Prop::new(names::EMPTY, self.types.union(&found)));
        }
        let shown = (self.print(owner), self.print(key));
        let (code, message, blames_key) = match (self.kind(owner), indexer) {
            (Kind::Void | Kind::Null, _) => {
                (Code::IncompatibleUse, format!("Cannot index a value that may be `{}`.", shown.0), false)
            }
            _ if self.policy.infers => return untyped,
            (Kind::Unknown(_) | Kind::Opaque(..) | Kind::EnumValue(_), _) => {
                (Code::IncompatibleUse, format!("Cannot index a value of type `{}`.", shown.0), false)
            }
            (Kind::EnumObject(_), _) => {
                (Code::InvalidEnumAccess, "An enum's members cannot be reached by a computed key.".into(), true)
            }
            _ if bound.is_any() || bound == Type::NEVER => return untyped,
            (_, Some(indexer)) => (
                Code::IncompatibleType,
                format!("Cannot index with `{}`: the keys are `{}`.", shown.1, self.print(indexer.key)),
                true,
            ),
            (Kind::Array { .. } | Kind::Tuple(_), _) => {
                (Code::IncompatibleType, format!("Cannot index an array with `{}`.", shown.1), true)
            }
            (Kind::Object(_) | Kind::Namespace(_), _)
                if !is_write || !matches!(self.primitive_of(bound), Type::STRING | Type::NUMBER) =>
            {
                (
                    Code::InvalidComputedProp,
                    format!("Cannot index `{}` with `{}`, as it has no indexer.", shown.0, shown.1),
                    true,
                )
            }
            _ => (
                Code::PropMissing,
                format!("Cannot index `{}` with `{}`, as it has no indexer.", shown.0, shown.1),
                false,
            ),
        };
        Err(Fault { code, message, blames_key })
    }

    /// Numbers are strings when they are keys.
    fn is_key_of(&mut self, key: Type, keys: Type) -> bool {
        self.is_subtype(key, keys) || (self.is_subtype(Type::STRING, keys) && self.is_subtype(key, Type::NUMBER))
    }

    pub fn get_index(&mut self, owner: Type, key: Type, access: Access, at: NodeId, key_node: NodeId) -> Type {
        if let Some(Literal::String(name)) = self.types.literal_of(key) {
            return self.get(owner, name, access, key_node);
        }
        let mut found = TypeList::new();
        if let Some(generic) = self.generic_index(owner, key) {
            return generic;
        }
        for member in self.bounded_members(owner) {
            if matches!(self.kind(member), Kind::Var(_)) {
                found.push(self.defer(member, Operation::GetIndex { key, key_node }, at));
                continue;
            }
            for key in self.members(key) {
                found.push(match self.find_indexed(member, key, false) {
                    Ok(prop) => self.read_prop(member, prop, Access::Bound, at),
                    Err(fault) => self.report_index_fault(member, fault, at, key_node),
                });
            }
        }
        self.types.union(&found)
    }

    /// `object[key]` has the type `O[K]` when the key's type is a parameter bounded by the object's keys.
    fn generic_index(&mut self, owner: Type, key: Type) -> Option<Type> {
        let Kind::Param(site, _) = self.shape(key) else { return None };
        let bound = self.type_param(site).bound;
        (self.kind(bound) == Kind::Operator(crate::types::Operator::Keys, &[owner]))
            .then(|| self.types.intern(Kind::Operator(crate::types::Operator::Index, &[owner, key])))
    }

    pub fn set_index(&mut self, owner: Type, key: Type, value: Type, nodes: [NodeId; 3]) {
        let [at, key_node, value_node] = nodes;
        if let Some(expected) = self.generic_index(owner, key) {
            self.require(value, expected, value_node, Demand::Assignment(None));
            return;
        }
        for member in self.bounded_members(owner) {
            if matches!(self.kind(member), Kind::Var(_)) {
                self.defer(member, Operation::SetIndex { key, value, nodes }, at);
                continue;
            }
            for key in self.members(key) {
                match self.find_indexed(member, key, true) {
                    Ok(prop) => self.write_prop(member, prop, value, value_node, at),
                    Err(fault) => _ = self.report_index_fault(member, fault, at, key_node),
                }
            }
        }
    }

    fn report_index_fault(&mut self, owner: Type, fault: Fault, at: NodeId, key_node: NodeId) -> Type {
        if !self.policy.infers || owner.is_nullish() {
            self.report(if fault.blames_key { key_node } else { at }, fault.code, fault.message);
        }
        if owner.is_nullish() { Type::NEVER } else { Type::ANY }
    }
}
