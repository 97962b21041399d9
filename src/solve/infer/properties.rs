//! Properties of objects that no annotation describes.
//!
//! Such an object has the properties that it was made with, and those assigned to it later: fields first set in a
//! method, a prototype's methods, a function's statics. Each of those is a variable, kept by the node that made the
//! object. An object is *open* when code that we cannot follow may add to it, and then any property may exist.

use super::verdict::Doubt;
use crate::diagnostic::Code;
use crate::signature::{Dialect, Holder, Site};
use crate::solve::{Access, Builtin, Demand, Host, Operation, Solver, Test};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{FunctionFlags, Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn note_written_properties(&mut self, names: rustc_hash::FxHashSet<Name>) {
        self.knowledge.written_names = names;
    }

    pub fn is_written_anywhere(&mut self, name: Name) -> bool {
        self.knowledge.asked.insert(name);
        self.program.is_written(name)
    }

    /// Whether code may give a value a property that its type lacks.
    pub(in crate::solve) fn may_be_added(&mut self, owner: Type, name: Name) -> bool {
        self.policy.infers
            && !self.is_primitive(owner)
            && (self.is_written_anywhere(name)
                || self.makers_of(owner).iter().any(|&(site, holder)| self.may_have(site, holder, name)))
    }

    /// The nodes of JavaScript code that made a resolved value and its prototypes, the nearest first.
    fn makers_of(&mut self, ty: Type) -> Vec<(Site, Holder)> {
        let (mut makers, mut next) = (Vec::new(), Some((ty, Holder::Instance)));
        while let Some((ty, holder)) = next.take().filter(|_| makers.len() < 32) {
            match self.shape(ty) {
                Kind::Object(object)
                    if object.flags.contains(ObjectFlags::LITERAL)
                        || object.origin.is_some_and(|it| matches!(self.node_at(it), Node::Program { .. })) =>
                {
                    let is_instance = object.origin.is_some_and(|it| matches!(self.node_at(it), Node::Function { .. }));
                    makers.extend(
                        object.origin.map(|site| (site, if is_instance { Holder::Instance } else { Holder::Itself })),
                    );
                }
                Kind::Function(function) if function.flags.contains(FunctionFlags::HAS_BODY) => {
                    makers.extend(function.origin.map(|site| (site, Holder::Itself)))
                }
                Kind::Class(instance) => next = Some((self.upper_bound(instance), Holder::Itself)),
                Kind::GenericClass(site) => next = Some((self.own_instance(site), Holder::Itself)),
                Kind::Intersection(members) => members.iter().for_each(|&member| makers.extend(self.makers_of(member))),
                Kind::Instance(site, args) if matches!(self.node_at(site), Node::Class { flags, .. } if !flags.contains(Flags::DECLARE)) =>
                {
                    makers.push((site, holder));
                    next = self.supertypes(site, args).first().map(|&inherited| (inherited, holder));
                }
                _ => {}
            }
        }
        makers.retain(|(site, _)| self.module_of(site.file).dialect == Dialect::Flow);
        for (site, _) in &mut makers {
            site.file = if site.file == self.file { LOCAL } else { site.file };
        }
        makers
    }

    pub(super) fn is_open(&mut self, site: Site, holder: Holder) -> bool {
        self.knowledge.open.contains(&(site, holder))
            || (site.file != LOCAL
                && match self.summary_of(site.file) {
                    Some(summary) => summary.open.contains(&(site.node, holder)),
                    // Within an import cycle, what the project writes is still known.
                    None => !(self.program.is_surveyed(site.file) && matches!(self.node_at(site), Node::Class { .. })),
                })
    }

    fn may_have(&mut self, site: Site, holder: Holder, name: Name) -> bool {
        self.is_open(site, holder)
            || (site.file != LOCAL && self.summary_of(site.file).is_some_and(|it| it.written_names.contains(&name)))
    }

    /// Notes that code which we cannot follow may add to a value, and to its instances if it is a constructor.
    pub fn open_up(&mut self, ty: Type) {
        for member in self.bounded_members(ty) {
            if matches!(self.kind(member), Kind::Var(_)) {
                self.defer(member, Operation::Open, self.tree.root);
            } else if let Some(&(site, holder)) = self.makers_of(member).first() {
                for holder in [holder, Holder::Instance] {
                    if self.knowledge.open.insert((site, holder)) {
                        let anything = self.assigned_var(site, holder, names::EMPTY);
                        self.flow_into(Type::ANY, anything, self.tree.root);
                    }
                }
            }
        }
    }

    /// What `new` makes of a constructor function. Its prototype is the same object to us.
    pub fn instance_of_function(&mut self, function: Site) -> Type {
        self.types.object(Object {
            flags: ObjectFlags::EXACT | ObjectFlags::LITERAL,
            origin: Some(function),
            ..Object::default()
        })
    }

    /// The variable of a property that is assigned after its object is made.
    fn assigned_var(&mut self, site: Site, holder: Holder, name: Name) -> Type {
        if let Some(&known) = self.knowledge.assigned.get(&(site, holder, name)) {
            return known;
        }
        let var = self.shared_var();
        self.knowledge.assigned.insert((site, holder, name), var);
        if name != names::EMPTY {
            // The nameless property stands for what code that we cannot follow assigns.
            let anything = self.assigned_var(site, holder, names::EMPTY);
            self.flow_into(anything, var, self.tree.root);
        }
        var
    }

    /// What has been assigned to a property. It starts empty more often than it is used so, so `null` is left out.
    fn assigned_type(&mut self, makers: &[(Site, Holder)], name: Name) -> Type {
        let mut found = TypeList::new();
        let is_written_here = self.knowledge.written_names.contains(&name);
        for &(site, holder) in makers {
            if is_written_here {
                let var = self.assigned_var(site, holder, name);
                found.push(self.filter(var, Test::Nullish, false));
            }
            if site.file != LOCAL
                && let Some(assigned) =
                    self.summary_of(site.file).and_then(|it| it.assigned.get(&(site.node, holder, name)))
            {
                found.push(self.load(assigned, &mut Vec::new()));
            }
        }
        if found.is_empty() { Type::ANY } else { self.types.union(&found) }
    }

    /// CP-Get, for a value that may be inferred.
    pub(in crate::solve) fn get_inferred(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        let mut found = TypeList::new();
        for receiver in self.members(owner) {
            for member in self.bounded_members(receiver) {
                found.push(match self.kind(member) {
                    Kind::Var(_) => self.defer(member, Operation::Get(name, access), at),
                    Kind::Null | Kind::Void => self.report_nullish(member, &format!("use property `{name}`"), at),
                    _ => match self.read_inferred(member, receiver, name) {
                        Some(ty) => {
                            self.note_satisfied(at, Code::PropMissing);
                            ty
                        }
                        None => self.lacking_property(member, name, access, at),
                    },
                });
            }
        }
        self.types.union(&found)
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
            // A library's optional and nullable properties are mostly there by the time code looks.
            Some(prop)
                if prop.flags.contains(PropFlags::INDEXED)
                    || (prop.ty.is_nullish() && !is_assigned)
                    || prop.origin.is_some_and(|it| self.is_foreign_library(it)) =>
            {
                Some(self.without_nullish(prop.ty))
            }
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
    fn is_inferred(&mut self, prop: Prop) -> bool {
        !prop.flags.contains(PropFlags::ACCESSOR)
            && prop.origin.is_none_or(|it| match self.node_at(it) {
                Node::Field { annotation, .. } => annotation.is_none(),
                // `exports.name = value` is the write that made it.
                Node::Member { .. } => self.hint_functions(prop.ty).is_empty(),
                _ => true,
            })
    }

    fn lacking_property(&mut self, owner: Type, name: Name, access: Access, at: NodeId) -> Type {
        let makers = self.makers_of(owner);
        let is_record = matches!(self.kind(owner), Kind::Object(object) if makers.iter().all(|(_, holder)| *holder == Holder::Itself) && object.flags.contains(ObjectFlags::LITERAL));
        let is_unknown = match self.kind(owner) {
            // A comment's object type often lists only some properties.
            Kind::Object(object)
                if object.origin.is_some_and(|it| {
                    matches!(self.node_at(it), Node::Interface { name: None, .. }) && !self.is_foreign_library(it)
                }) =>
            {
                access != Access::Bound && !self.is_dereferenced(at)
            }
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
            _ if name.as_str().starts_with('_') && !self.is_primitive(owner) && makers.is_empty() => true,
            Kind::Instance(site, _)
                if self.is_builtin(site, Builtin::Function) || self.is_builtin(site, Builtin::Object) =>
            {
                true
            }
            // What is thrown is given more properties wherever it passes.
            Kind::Instance(..) => {
                self.builtins.site(Builtin::Error).is_some_and(|error| self.arguments_for(owner, error).is_some())
                    && access != Access::Bound
            }
            _ => false,
        };
        // Testing for a property is how code asks what it was given, unless it made the thing itself.
        let is_own = !is_record && !makers.is_empty() && !matches!(self.kind(owner), Kind::Function(_));
        let is_asked = match access {
            Access::Test => {
                !(is_own || self.is_primitive(owner) || matches!(self.kind(owner), Kind::Array { .. } | Kind::Tuple(_)))
            }
            Access::Defaulted => true,
            _ => false,
        };
        if is_unknown || is_asked || (!self.is_primitive(owner) && self.is_written_anywhere(name)) {
            self.note_satisfied(at, Code::PropMissing);
            return Type::ANY;
        }
        let span = self.tree.span(at);
        self.knowledge
            .doubts
            .extend(makers.iter().map(|&(site, holder)| (span, Code::PropMissing, Doubt::Object(site, holder))));
        if access != Access::Bound {
            self.knowledge
                .doubts
                .extend(makers.iter().map(|&(site, _)| (span, Code::PropMissing, Doubt::Object(site, Holder::Fields))));
        }
        let shown = match makers.first() {
            Some(&(site, Holder::Instance)) => self.name_at(site).to_owned(),
            _ => self.print(self.primitive_of(owner)),
        };
        let advice = if self.promised(owner).is_some() {
            " Did you forget `await`?".into()
        } else {
            self.suggestion(owner, name)
        };
        let made = makers.first().map(|&(site, _)| site).or(self.kind(owner).site());
        self.report_related(
            at,
            Code::PropMissing,
            format!("Property `{name}` is missing in `{shown}`.{advice}"),
            &[(made, "The value is made here.")],
        );
        Type::ANY
    }

    /// Whether a property that is read has one of its own taken at once.
    fn is_dereferenced(&self, property: NodeId) -> bool {
        let bindings = &self.module.bindings;
        let Some((read, outer)) = bindings.parent(property).and_then(|read| Some((read, bindings.parent(read)?)))
        else {
            return false;
        };
        matches!(self.tree[outer], Node::Member { object, flags, .. } | Node::Index { object, flags, .. } if object == read && flags.is_empty())
    }

    /// The names assigned to a value after it was made.
    pub(in crate::solve) fn assigned_names(&mut self, owner: Type) -> Vec<Name> {
        let makers = self.makers_of(owner);
        let mut names: Vec<Name> = self
            .knowledge
            .assigned
            .keys()
            .filter(|&&(site, holder, _)| makers.contains(&(site, holder)))
            .map(|&(.., name)| name)
            .filter(|&name| name != names::EMPTY)
            .collect();
        names.sort_by_key(|name| name.as_str());
        names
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
        for member in self.bounded_members(owner) {
            match self.kind(member) {
                Kind::Var(_) => _ = self.defer(member, Operation::Set { name, value, value_node }, at),
                Kind::Null | Kind::Void => _ = self.report_nullish(member, &format!("set property `{name}`"), at),
                Kind::Function(_) if name == names::PROTOTYPE => self.open_up(member),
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
                _ if !self.may_name_property(key) => {}
                Kind::Instance(..) if matches!(self.tree[at], Node::Index { object, .. } if self.tree[object] == Node::This) =>
                {
                    let made = self.makers_of(member).first().map(|&(site, _)| (site, Holder::Fields));
                    self.knowledge.open.extend(made);
                }
                _ => self.open_up(member),
            }
        }
    }
}
