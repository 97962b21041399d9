//! Reading and writing the properties of values that may be inferred.

use super::verdict::Doubt;
use crate::diagnostic::Code;
use crate::signature::{Dialect, Holder, Naming, Site};
use crate::solve::{Access, Builtin, Demand, Host, Operation, Solver, Test};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Function, Kind, LOCAL, ObjectFlags, Prop, PropFlags, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// CP-Get, for a value that may be inferred.
    pub(in crate::solve) fn get_inferred(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        let mut found = TypeList::new();
        for receiver in self.receivers(owner) {
            for member in self.bounded_members(receiver) {
                if matches!(self.kind(member), Kind::Var(_) | Kind::Any(_)) && self.trail_at(at).is_none() {
                    self.note_read_of_unknown(name, at);
                }
                found.push(match self.kind(member) {
                    Kind::Var(_) => self.defer(member, Operation::Get(name, access), at),
                    Kind::Null | Kind::Void => self.report_nullish(member, &format!("use property `{name}`"), at),
                    _ => match self.read_inferred(member, receiver, name) {
                        Some(ty) => {
                            self.note_satisfied(at, Code::PropMissing);
                            self.note_spelling(member, name, at);
                            ty
                        }
                        None => {
                            self.note_unconfirmed(member, name, at);
                            self.lacking_property(member, name, access, at)
                        }
                    },
                });
            }
        }
        let found = self.types.union(&found);
        if self.members(owner).iter().any(|it| it.is_any()) { self.as_guess(found) } else { found }
    }

    /// What comes of a value that may be anything else is only a guess, and no ground to say that it may be absent.
    pub(in crate::solve) fn as_guess(&mut self, ty: Type) -> Type {
        self.filter(ty, Test::Nullish, false)
    }

    /// An indexer, or a base class that we know nothing of, answers to any name.
    fn note_spelling(&mut self, owner: Type, name: Name, at: NodeId) {
        if owner.is_any() {
            return;
        }
        match self.declared_member(owner, name) {
            Some(prop) if prop.origin.is_some() || !prop.ty.is_any() || matches!(self.kind(owner), Kind::Object(_)) => {
                self.note_confirmed(name)
            }
            _ => self.note_unconfirmed(owner, name, at),
        }
    }

    pub(super) fn read_inferred(&mut self, owner: Type, receiver: Type, name: Name) -> Option<Type> {
        match self.kind(owner) {
            Kind::Any(_) | Kind::Unknown(_) => return Some(Type::ANY),
            Kind::Instance(site, _) if self.is_builtin(site, Builtin::Function) => return Some(Type::ANY),
            Kind::Function(function)
                if name == names::PROTOTYPE
                    && let Some(site) = function.origin =>
            {
                return Some(self.instance_of_function(site));
            }
            _ if name == names::CONSTRUCTOR => return Some(Type::ANY),
            _ => {}
        }
        let makers = self.makers_of(owner);
        let is_assigned = self.knowledge.written_names.contains(&name)
            || makers.iter().any(|&(site, _)| {
                site.file != LOCAL
                    && self
                        .summary_of(site.file)
                        .map_or_else(|| self.is_written_anywhere(name), |it| it.written_names.contains(&name))
            });
        let declared = if receiver == owner { None } else { self.look_up(owner, receiver, name) }
            .or_else(|| self.find_member(owner, name));
        match declared {
            Some(prop) if prop.ty.is_nullish() && !is_assigned => Some(self.vacant_field(owner, prop)),
            // A library's optional and nullable properties are mostly there by the time code looks.
            Some(prop)
                if prop.flags.contains(PropFlags::INDEXED)
                    || prop.origin.is_some_and(|it| self.is_foreign_library(it)) =>
            {
                Some(self.without_nullish(prop.ty))
            }
            // One that the file sets is optional because it is set later.
            Some(prop) if is_assigned && self.is_documented(prop) => Some(self.without_nullish(prop.ty)),
            Some(prop) if makers.is_empty() || !is_assigned || !self.is_inferred(prop) => {
                Some(if prop.is_readable() { self.types.read(prop) } else { Type::ANY })
            }
            Some(prop) => {
                let first = self.filter(prop.ty, Test::Nullish, false);
                let later = self.assigned_type(&makers, name);
                Some(self.types.union(&[first, later]))
            }
            None => (is_assigned && !self.is_primitive(owner)).then(|| self.assigned_type(&makers, name)),
        }
    }

    fn is_foreign_library(&self, site: Site) -> bool {
        let module = self.module_of(site.file);
        module.is_builtin || module.dialect == Dialect::TypeScript
    }

    /// A type without `null` and `undefined`; `any` if it is nothing else.
    pub fn without_nullish(&mut self, ty: Type) -> Type {
        match self.filter(ty, Test::Nullish, false) {
            Type::NEVER => Type::ANY,
            present => present,
        }
    }

    /// Whether a property's type is just that of its first value.
    fn is_inferred(&self, prop: Prop) -> bool {
        !prop.flags.contains(PropFlags::ACCESSOR)
            && prop.origin.is_none_or(|it| match self.node_at(it) {
                Node::Field { annotation, .. } => annotation.is_none(),

                _ => true,
            })
    }

    fn lacking_property(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        let makers = self.makers_of(owner);
        let is_record = matches!(self.kind(owner), Kind::Object(object) if makers.iter().all(|(_, holder)| *holder == Holder::Itself) && object.flags.contains(ObjectFlags::LITERAL));
        let is_described = self.is_described_in_part(owner);
        let is_unknown = match self.kind(owner) {
            _ if is_described => access != Access::Bound && !self.is_dereferenced(at),
            // TypeScript's `object` and `{}` say nothing of what there is.
            Kind::Object(object) if object.is_featureless() => true,
            Kind::Object(object) => {
                object.flags.contains(ObjectFlags::LITERAL)
                    && (!object.is_exact() || (is_record && object.props.is_empty()))
            }
            // Other modules add to a function that they import more often than they misspell its statics.
            Kind::Function(function) => match makers.first() {
                Some((site, _)) => site.file != LOCAL && access != Access::Bound,
                None => {
                    access != Access::Bound || function.origin.is_none_or(|site| !self.module_of(site.file).is_builtin)
                }
            },
            // Declarations leave out what is private.
            _ if name.as_str().starts_with('_')
                && !self.is_primitive(owner)
                && (makers.is_empty() || self.extends_library(owner)) =>
            {
                true
            }
            Kind::Instance(site, _)
                if self.is_builtin(site, Builtin::Function) || self.is_builtin(site, Builtin::Object) =>
            {
                true
            }
            // What is thrown is given more properties wherever it passes.
            Kind::Instance(..) => {
                self.builtins.site(Builtin::Error).is_some_and(|error| self.arguments_for(owner, error).is_some())
            }
            _ => false,
        };
        // Testing for a property is how code asks what it was given, unless it made the thing itself.
        let is_module = makers.first().is_some_and(|&(site, _)| matches!(self.node_at(site), Node::Program { .. }));
        let is_own = !is_record && !is_module && !makers.is_empty() && !matches!(self.kind(owner), Kind::Function(_));
        let is_asked = match access {
            Access::Test => !is_own && !self.is_primitive(owner),
            Access::Defaulted => true,
            _ => false,
        };
        // A declaration file hides the script beside it, whose class may have more.
        let is_undeclared =
            !is_unknown && self.extends_declaration_file(owner) && self.project_has(Naming::Listed(name));
        if is_unknown || is_asked || is_undeclared || (!self.is_primitive(owner) && self.is_written_anywhere(name)) {
            self.note_satisfied(at, Code::PropMissing);
            return Type::ANY;
        }
        if self.has_in_subclass(owner, name) {
            self.note_satisfied(at, Code::PropMissing);
            if matches!(self.kind(owner), Kind::Instance(..)) {
                self.note_confirmed(name);
            }
            return Type::ANY;
        }
        let point = self.point_at(at);
        self.knowledge
            .doubts
            .extend(makers.iter().map(|&(site, holder)| (point, Code::PropMissing, Doubt::Object(site, holder))));

        let advice = if self.promised(owner).is_some() {
            " Did you forget `await`?".into()
        } else {
            self.suggestion(owner, name)
        };
        self.report_lack(owner, name, &advice, at);
        Type::ANY
    }

    /// A comment's object type often lists only some properties.
    fn is_described_in_part(&mut self, ty: Type) -> bool {
        match self.shape(ty) {
            Kind::Object(object) => object.origin.is_some_and(|it| {
                matches!(self.node_at(it), Node::Interface { name: None, .. }) && !self.is_foreign_library(it)
            }),
            Kind::Intersection(parts) => {
                parts.iter().all(|&it| !self.is_primitive(it)) && parts.iter().any(|&it| self.is_described_in_part(it))
            }
            _ => false,
        }
    }

    /// Whether a comment gives a property its type.
    fn is_documented(&self, prop: Prop) -> bool {
        prop.origin.is_some_and(|site| {
            matches!(self.node_at(site), Node::Field { annotation: Some(it), .. } if self.tree_of(site.file).is_added(it))
        })
    }

    /// Whether the last of a value's base classes is one that is only declared.
    fn extends_library(&mut self, owner: Type) -> bool {
        let Some(&(base, Holder::Instance)) = self.makers_of(owner).last() else { return false };
        matches!(self.node_at(base), Node::Class { heritage, .. } if !heritage.is_empty())
    }

    fn extends_declaration_file(&mut self, owner: Type) -> bool {
        let Some(&(base, Holder::Instance)) = self.makers_of(owner).last() else { return false };
        matches!(self.node_at(base), Node::Class { .. })
            && self.supertypes(base, &[]).into_iter().any(|inherited| {
                matches!(self.shape(inherited), Kind::Instance(site, _) if !self.module_of(site.file).is_builtin)
            })
    }

    pub(super) fn report_lack(&mut self, owner: Type, name: Name, advice: &str, at: NodeId) {
        let makers = self.makers_of(owner);
        let shown = match makers.first() {
            Some(&(site, Holder::Instance)) => self.name_at(site).to_owned(),
            _ => {
                let observed = self.observed_type(owner);
                self.print(self.primitive_of(observed))
            }
        };
        let made = makers.first().map(|&(site, _)| site).or(self.kind(owner).site());
        self.report_related(
            at,
            Code::PropMissing,
            format!("Property `{name}` is missing in `{shown}`.{advice}"),
            &[(made, "The value is made here.")],
        );
    }

    /// Whether a property that is read has one of its own taken at once.
    pub(super) fn is_dereferenced(&self, property: NodeId) -> bool {
        let bindings = &self.module.bindings;
        let Some((read, outer)) = bindings.parent(property).and_then(|read| Some((read, bindings.parent(read)?)))
        else {
            return false;
        };
        matches!(self.tree[outer], Node::Member { object, flags, .. } | Node::Index { object, flags, .. } if object == read && flags.is_empty())
    }

    pub(in crate::solve) fn report_nullish(&mut self, value: Type, action: &str, at: NodeId) -> Type {
        let shown = if value == Type::NULL { "null" } else { "undefined" };
        self.note_nullish_use(at);
        self.report(at, Code::IncompatibleUse, format!("Cannot {action}, because the value may be `{shown}`."));
        Type::NEVER
    }

    /// CP-Set, for a value that may be inferred.
    pub(in crate::solve) fn set_inferred(
        &mut self,
        owner: Type,
        name: Name,
        value: Type,
        value_node: NodeId,
        at: NodeId,
    ) {
        let members = self.bounded_members(owner);
        if members.len() > 1
            && members.iter().any(|&it| !self.is_primitive(it) && !matches!(self.kind(it), Kind::Var(_)))
        {
            self.note_satisfied(at, Code::CannotWrite);
        }
        for member in members {
            match self.kind(member) {
                Kind::Var(_) => _ = self.defer(member, Operation::Set { name, value, value_node }, at),
                Kind::Null | Kind::Void => _ = self.report_nullish(member, &format!("set property `{name}`"), at),
                _ if self.is_primitive(member) => {
                    let shown = self.print(self.primitive_of(member));
                    self.report(
                        at,
                        Code::CannotWrite,
                        format!("Cannot set property `{name}` on `{shown}`, which is not an object."),
                    );
                }
                Kind::Function(Function { origin: Some(site), .. }) if name == names::PROTOTYPE => {
                    let instance = self.instance_of_function(*site);
                    if !self.copy_literal(value_node, instance) {
                        self.note_inheritance(*site, value);
                        self.open_up(member);
                    }
                }
                _ if name == names::PROTO => self.open_up(member),
                _ => match (self.makers_of(member).first(), self.declared_member(member, name)) {
                    (Some(&(site, holder)), declared) if declared.is_none_or(|prop| self.is_inferred(prop)) => {
                        let var = self.assigned_var(site, holder, name);
                        self.flow_into(value, var, value_node);
                    }
                    (None, Some(prop))
                        if !prop.is_writable()
                            && !prop.flags.contains(PropFlags::METHOD)
                            && self
                                .own_properties(member)
                                .is_some_and(|it| !it.flags.contains(ObjectFlags::LITERAL))
                            && matches!(self.kind(member), Kind::Object(_) | Kind::Intersection(_)) =>
                    {
                        self.report_related(
                            at,
                            Code::CannotWrite,
                            format!("Property `{name}` is read-only."),
                            &[(prop.origin, "It is declared here.")],
                        );
                    }
                    (_, Some(prop))
                        if prop.origin.is_some()
                            && !prop.flags.intersects(PropFlags::METHOD | PropFlags::ACCESSOR)
                            && !self.members(value).iter().any(|it| it.is_nullish()) =>
                    {
                        let expected = self.types.written(prop);
                        self.require(value, expected, value_node, Demand::Assignment(prop.origin));
                    }
                    _ => {}
                },
            }
        }
    }

    /// A callee sets a property of its argument, to a value that its scheme does not keep.
    pub(super) fn set_by_callee(&mut self, owner: Type, name: Name, is_local: bool, at: NodeId) {
        if !is_local {
            self.knowledge.written_names.insert(name);
        }
        self.set_inferred(owner, name, Type::ANY, at, at);
    }

    /// A built-in function such as `Object.defineProperty` throws for `null` and `undefined`.
    pub fn check_object(&mut self, value: Type, at: NodeId) {
        self.check_present(value, "use this as an object", at);
    }

    pub(super) fn check_present(&mut self, value: Type, action: &str, at: NodeId) {
        for member in self.bounded_members(value) {
            match self.kind(member) {
                Kind::Var(_) => _ = self.defer(member, Operation::Inspect, at),
                Kind::Null | Kind::Void => _ = self.report_nullish(member, action, at),
                _ => {}
            }
        }
    }

    /// Gives an object the properties of an expression, if that is a literal that names them all.
    pub fn copy_literal(&mut self, literal: NodeId, target: Type) -> bool {
        if !matches!(self.tree[literal], Node::Object { .. }) {
            return false;
        }
        let source = H::expression(self, literal, None);
        let Kind::Object(object) = self.shape(source) else { return false };
        for prop in object.props.iter().filter(|it| it.name != names::CONSTRUCTOR) {
            let value = if prop.flags.contains(PropFlags::ACCESSOR) { Type::ANY } else { prop.ty };
            self.set_inferred(target, prop.name, value, literal, literal);
        }
        let is_written = |prop: &Prop| self.knowledge.written_names.contains(&prop.name);
        object.is_exact() && object.proto.is_none() && object.props.iter().all(is_written)
    }

    /// A symbol or a number cannot be a property that is read by name.
    pub(super) fn may_name_property(&mut self, key: Type) -> bool {
        !self.operand_kinds(key).iter().all(|it| matches!(*it, Type::SYMBOL | Type::NUMBER))
    }

    /// A read by a key that is computed at run time.
    pub(in crate::solve) fn index_inferred(&mut self, owner: Type, key: Type, at: NodeId) -> Type {
        if let Some(name) = self.key_of_type(key).filter(|_| self.primitive_of(key) != Type::NUMBER) {
            return self.get_inferred(owner, name, Access::Defaulted, at);
        }
        let mut found = TypeList::new();
        let is_numeric = self
            .members(key)
            .iter()
            .all(|&it| self.primitive_of(it) != Type::STRING && self.primitive_of(it) != Type::SYMBOL);
        let is_certain = self.operand_kinds(key)[..] == [Type::NUMBER];
        for member in self.bounded_members(owner) {
            found.push(match self.kind(member) {
                Kind::Var(_) => self.defer(member, Operation::GetIndex { key, key_node: at }, at),
                Kind::Null | Kind::Void => self.report_nullish(member, "read an element", at),
                Kind::Array { element, .. } if is_numeric => element,
                Kind::Tuple(_) | Kind::Instance(..) | Kind::String | Kind::Literal { .. } if is_certain => {
                    self.find_indexed(member, key, false).map_or(Type::ANY, |prop| prop.ty)
                }
                Kind::Object(_) | Kind::Instance(..) => self.entry_type(member, key, at),
                _ => Type::ANY,
            });
        }
        // A list is seldom indexed where it is empty.
        let element = self.types.union(&found);
        self.without_nullish(element)
    }

    pub(in crate::solve) fn set_index_inferred(&mut self, owner: Type, key: Type, value: Type, nodes: [NodeId; 3]) {
        let [at, _, value_node] = nodes;
        if let Some(name) = self
            .types
            .literal_of(key)
            .and_then(|it| it.key())
            .filter(|name| self.knowledge.written_names.contains(name))
        {
            return self.set_inferred(owner, name, value, value_node, at);
        }
        for member in self.bounded_members(owner) {
            match self.kind(member) {
                Kind::Var(_) => _ = self.defer(member, Operation::SetIndex { key, value, nodes }, at),
                Kind::Null | Kind::Void => _ = self.report_nullish(member, "set an element", at),
                Kind::Array { element, .. } if matches!(self.kind(element), Kind::Var(_)) => {
                    self.flow_into(value, element, value_node)
                }
                _ => {
                    self.add_entry(member, key, value, at);
                    if self.may_name_property(key) {
                        self.open_up(member);
                    }
                }
            }
        }
    }
}
