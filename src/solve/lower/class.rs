//! Classes and interfaces. Their members are listed by name first, and each is lowered when it is first touched.

use smallvec::SmallVec;

use super::object::Members;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::ancestry::Ancestry;
use crate::solve::{Host, Meaning, Solver};
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Slot, Substitution, Type, TypeList};

const NO_MEMBERS: Object<'static> = Object {
    props: &[],
    by_name: &[],
    indexer: None,
    call: None,
    construct: None,
    proto: None,
    flags: ObjectFlags::empty(),
    origin: None,
};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type of `this` in a class or interface: a parameter that each receiver replaces.
    pub fn this_type(&mut self, site: Site) -> Type {
        self.types.intern(Kind::Param(site, 0))
    }

    /// A class or interface applied to its own parameters.
    pub fn own_instance(&mut self, site: Site) -> Type {
        let params = self.declared_params(site);
        self.apply_declaration(site, (!params.is_empty()).then_some(params), None)
    }

    pub fn class_value(&mut self, site: Site) -> Type {
        if !self.type_param_nodes(site).is_empty() {
            return self.types.intern(Kind::GenericClass(site));
        }
        let instance = self.types.intern(Kind::Instance(site, &[]));
        self.types.intern(Kind::Class(instance))
    }

    pub fn enum_value(&mut self, site: Site) -> Type {
        self.types.intern(Kind::EnumValue(Site { file: self.real_file(site.file), ..site }))
    }

    pub fn is_interface(&self, site: Site) -> bool {
        matches!(self.node_at(site), Node::Interface { .. })
    }

    /// A declaration, and the interfaces merged into it.
    pub fn bodies_of(&self, site: Site) -> SmallVec<[Site; 2]> {
        let mut bodies = SmallVec::from_slice(&[site]);
        if let Node::Class { name: Some(node), .. } | Node::Interface { name: Some(node), .. } = self.node_at(site) {
            let merged = self.merged_bindings(Site { node, ..site });
            if merged.len() > 1 {
                bodies.extend(
                    merged
                        .into_iter()
                        .filter_map(|it| self.parent_of(it))
                        .filter(|&it| it != site && (self.is_interface(it) || self.adds_to_builtin(it, site))),
                );
            }
        }
        bodies
    }

    /// Among the built-in declarations, a second class of one name adds the members that the first lacks.
    pub(in crate::solve) fn adds_to_builtin(&self, other: Site, class: Site) -> bool {
        matches!(self.node_at(other), Node::Class { .. })
            && [other, class].iter().all(|it| self.module_of(it.file).is_builtin)
    }

    pub(in crate::solve) fn parts_of(&self, body: Site) -> (&'a [NodeId], &'a [NodeId]) {
        let tree = self.tree_of(body.file);
        let (heritage, members) = match tree[body.node] {
            Node::Class { heritage, members, .. } | Node::Interface { heritage, members, .. } => (heritage, members),
            _ => (List::EMPTY, List::EMPTY),
        };
        (tree.list(heritage), tree.list(members))
    }

    /// Whether a class keeps the members whose names start with an underscore from other files and from subclasses.
    pub fn munges_members(&self, body: Site) -> bool {
        self.module_of(body.file).munges_underscores
            && matches!(self.node_at(body), Node::Class { flags, .. } if !flags.contains(Flags::DECLARE))
    }

    /// One body's members. The named ones have no types yet: `realize` gives them.
    pub fn listed_members(&mut self, body: Site, is_static: bool) -> &'a Object<'a> {
        let slot = if is_static { Slot::StaticMembers } else { Slot::InstanceMembers };
        let listed = self.lowered(body, slot, |solver| {
            let hides = body.file != LOCAL && solver.munges_members(body);
            let has_own_fields = !is_static && !solver.is_interface(body);
            let (mut members, mut computed) = (Members::default(), Vec::<Prop>::new());
            for &node in solver.parts_of(body).1 {
                let member = Site { node, ..body };
                let flags = member_flags(solver.node_at(member));
                if flags.contains(Flags::STATIC) != is_static {
                    continue;
                }
                let Some(mut prop) = solver.member_outline(member) else {
                    solver.add_member(&mut members, member);
                    continue;
                };
                if prop.flags.intersects(PropFlags::METHOD | PropFlags::ACCESSOR) || flags.contains(Flags::METHOD) {
                    prop.flags |= PropFlags::PROTO;
                }
                if hides && is_munged(prop.name) {
                    continue;
                }
                // A key computed from a name joins no overloads or accessors: it replaces them, or yields to them.
                computed.retain(|old| old.name != prop.name || (has_own_fields && shadows(*old, prop)));
                if solver.has_named_key(member) {
                    computed.push(prop);
                } else if !members.list.get_mut(prop.name).is_some_and(|old| has_own_fields && shadows(*old, prop)) {
                    members.list.set(prop);
                }
            }
            for prop in computed {
                if !members
                    .list
                    .get_mut(prop.name)
                    .is_some_and(|old| (old.flags & prop.flags).contains(PropFlags::METHOD))
                {
                    members.list.set(prop);
                }
            }
            solver.finish_members(members, ObjectFlags::empty(), body)
        });
        if let Kind::Object(object) = self.kind(listed) { object } else { &NO_MEMBERS }
    }

    /// A listed member with its type, for one receiver.
    pub fn realize(&mut self, prop: Prop, pairs: &Substitution) -> Prop {
        let Some(member) = prop.origin else { return prop };
        let ty = self.lowered(member, Slot::Member, |solver| {
            if !prop.flags.contains(PropFlags::METHOD) || solver.has_body(member) || solver.has_named_key(member) {
                return solver.member_value(member);
            }
            let overloads: TypeList = solver
                .namesakes(member, prop.name, PropFlags::METHOD)
                .into_iter()
                .map(|it| solver.member_value(it))
                .collect();
            solver.types.intersection(&overloads)
        });
        let setter = prop.write.and_then(|_| self.namesakes(member, prop.name, PropFlags::WRITEONLY).pop());
        let write = setter.map(|it| self.member_value(it)).map(|it| self.types.substitute(it, pairs));
        Prop { ty: self.types.substitute(ty, pairs), write, ..prop }
    }

    fn has_body(&self, member: Site) -> bool {
        matches!(self.node_at(member), Node::Method { function, .. } if matches!(self.tree_of(member.file)[function], Node::Function { body: Some(_), .. }))
    }

    /// The members of a kind that stand beside this one under the same name, itself included.
    fn namesakes(&mut self, member: Site, name: Name, kind: PropFlags) -> Vec<Site> {
        let Some(body) = self.parent_of(member) else { return Vec::new() };
        let is_static = member_flags(self.node_at(member)) & Flags::STATIC;
        let mut siblings = self.members_maybe_named(body, name);
        siblings.retain(|&it| {
            member_flags(self.node_at(it)) & Flags::STATIC == is_static
                && !self.has_named_key(it)
                && self.member_outline(it).is_some_and(|prop| prop.name == name && prop.flags.contains(kind))
        });
        siblings
    }

    /// What a body's parameters and `this` are for one receiver.
    pub fn receiver_pairs(&mut self, body: Site, args: &[Type], receiver: Type) -> Substitution {
        let mut pairs = self.arguments_of(body, args);
        pairs.push((self.this_type(body), receiver));
        pairs
    }

    /// The instance types that a declaration inherits from, the nearest first.
    pub fn supertypes(&mut self, site: Site, args: &[Type]) -> TypeList {
        self.inherited(site, args, |flags| !flags.intersects(Flags::IMPLEMENTS | Flags::MIXINS))
    }

    /// The classes whose own members a declared class takes in, without what they inherit.
    pub fn mixins(&mut self, site: Site, args: &[Type]) -> TypeList {
        self.inherited(site, args, |flags| flags.contains(Flags::MIXINS))
    }

    pub fn implemented(&mut self, site: Site, args: &[Type]) -> TypeList {
        self.inherited(site, args, |flags| flags.contains(Flags::IMPLEMENTS))
    }

    fn inherited(&mut self, site: Site, args: &[Type], wanted: fn(Flags) -> bool) -> TypeList {
        let mut found = TypeList::new();
        for body in self.bodies_of(site) {
            for &node in self.parts_of(body).0 {
                let Node::Heritage { flags, .. } = self.tree_of(body.file)[node] else { continue };
                if wanted(flags) {
                    let declared = self.heritage_type(Site { node, ..body });
                    let pairs = self.arguments_of(body, args);
                    found.push(self.types.substitute(declared, &pairs));
                }
            }
        }
        found
    }

    /// The instance type that an `extends` or `implements` clause names. One that leads back to itself is `any`.
    pub fn heritage_type(&mut self, site: Site) -> Type {
        self.lowered(site, Slot::Supertypes, |solver| {
            let inherited = solver.lower_heritage(site);
            if solver.parent_of(site).is_some_and(|owner| solver.leads_to(inherited, owner)) {
                Type::ANY
            } else {
                inherited
            }
        })
    }

    fn leads_to(&mut self, inherited: Type, owner: Site) -> bool {
        let mut ancestry = Ancestry::of(inherited);
        while let Some(next) = ancestry.next() {
            if let Kind::Instance(site, args) = self.shape(next) {
                if self.same_site(site, owner) {
                    return true;
                }
                ancestry.pending.extend(self.supertypes(site, args).into_iter().rev());
            }
        }
        false
    }

    fn lower_heritage(&mut self, site: Site) -> Type {
        let Node::Heritage { target, type_args, flags } = self.node_at(site) else { return Type::ANY };
        let owner = self.parent_of(site).map(|it| self.node_at(it));
        let extends_value = !flags.contains(Flags::IMPLEMENTS)
            && matches!(owner, Some(Node::Class { flags, .. }) if !flags.contains(Flags::DECLARE));
        let is_class = !flags.contains(Flags::IMPLEMENTS) && matches!(owner, Some(Node::Class { .. }));
        let named = if extends_value { None } else { self.entity(site.file, target, Meaning::Value) };
        if !extends_value && (!is_class || named.is_none_or(|it| self.is_type_only(it))) {
            if is_class && named.is_some() && self.follows_flow(site.file) {
                self.report_at(site, Code::TypeAsValue, "A class can inherit only from a class, and this is a type.");
                return Type::ANY;
            }
            return self.type_reference(site, target, type_args);
        }
        let args = self.type_arguments(site.file, type_args);
        let target = Site { node: target, ..site };
        let class = match named {
            Some(entity) => self.entity_value(entity),
            None => self.value_of(target),
        };
        let class = self.upper_bound(class);
        let inherited = match self.kind(class) {
            Kind::Class(instance) => {
                if args.is_some() {
                    self.report_at(target, Code::IncompatibleUse, "This class takes no type arguments.");
                }
                Some(self.upper_bound(instance)).filter(|&it| !self.is_primitive(it))
            }
            // JavaScript cannot write type arguments, so TypeScript gives it `any` and not the defaults.
            Kind::GenericClass(generic)
                if args.is_none() && self.is_typescript(generic.file) && !self.is_typescript(site.file) =>
            {
                self.instance_of_class(class)
            }
            Kind::GenericClass(generic) if args.is_none() && self.policy.infers => {
                Some(self.apply_declaration(generic, None, None))
            }
            Kind::GenericClass(generic) => Some(self.apply_declaration(generic, args.as_deref(), Some(site))),
            Kind::Function(_) if self.follows_flow(site.file) => None,
            Kind::Union(members) if self.follows_flow(site.file) && members.iter().any(|it| it.is_nullish()) => None,
            Kind::Any(_) | Kind::Var(_) | Kind::Null | Kind::Function(_) | Kind::Intersection(_) | Kind::Union(_) => {
                Some(Type::ANY)
            }
            _ if !self.construct_signatures(class).is_empty() => Some(self.constructed_type(class)),
            _ => None,
        };
        inherited.unwrap_or_else(|| {
            let message = format!("Cannot extend `{}`, which is not a class.", self.print(class));
            self.report_at(target, Code::IncompatibleUse, message);
            Type::ANY
        })
    }

    /// What a class extends, where that is no class but has construct signatures. It lends the class its properties.
    pub fn extended_constructor(&mut self, class: Site) -> Option<Type> {
        let &clause = self.parts_of(class).0.first()?;
        let Node::Heritage { target, .. } = self.tree_of(class.file)[clause] else { return None };
        let entity = self.entity(class.file, target, Meaning::Value).filter(|&it| !self.is_type_only(it))?;
        let value = self.entity_value(entity);
        let value = self.upper_bound(value);
        matches!(self.kind(value), Kind::Object(_) | Kind::Instance(..)).then_some(value)
    }
}

/// A field hides a method of its name, as the instance hides its prototype.
fn shadows(field: Prop, method: Prop) -> bool {
    !field.flags.contains(PropFlags::PROTO) && method.flags.contains(PropFlags::PROTO)
}

pub fn member_flags(member: Node) -> Flags {
    match member {
        Node::Field { flags, .. }
        | Node::Method { flags, .. }
        | Node::Indexer { flags, .. }
        | Node::CallSignature { flags, .. }
        | Node::InternalSlot { flags, .. } => flags,
        _ => Flags::empty(),
    }
}

pub fn is_munged(name: Name) -> bool {
    name.as_str().strip_prefix('_').is_some_and(|rest| !rest.is_empty() && !rest.starts_with('_'))
}
