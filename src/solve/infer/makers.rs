//! What is added to objects that no annotation describes.
//!
//! Such an object has the properties that it was made with, and those assigned to it later: fields first set in a
//! method, a prototype's methods, a function's statics. Each of those is a variable, kept by the node that made the
//! object. An object is *open* when code that we cannot follow may add to it, and then any property may exist.

use super::hidden::is_hidden;
use crate::signature::{Dialect, Holder, Naming, Site};
use crate::solve::{Host, Operation, Solver, Test};
use crate::source::{Name, names};
use crate::syntax::{Flags, Node};
use crate::types::{FunctionFlags, Kind, LOCAL, Object, ObjectFlags, Type, TypeList};

/// Constructor functions may be made to inherit from each other.
const MAX_PROTOTYPES: usize = 32;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn note_written_properties(&mut self, names: rustc_hash::FxHashSet<Name>) {
        self.knowledge.written_names = names;
    }

    pub fn is_written_anywhere(&mut self, name: Name) -> bool {
        self.project_has(Naming::Written(name))
    }

    pub(super) fn project_has(&mut self, naming: Naming) -> bool {
        self.knowledge.asked.insert(naming);
        self.program.has_naming(naming)
    }

    /// Whether code may give a value a property that its type lacks.
    pub(in crate::solve) fn may_be_added(&mut self, owner: Type, name: Name) -> bool {
        self.policy.infers
            && !self.is_primitive(owner)
            && (self.is_written_anywhere(name)
                || self.makers_of(owner).iter().any(|&(site, holder)| self.may_have(site, holder, name)))
    }

    /// The nodes of JavaScript code that made a resolved value and its prototypes, the nearest first.
    pub(super) fn makers_of(&mut self, ty: Type) -> Vec<(Site, Holder)> {
        let (mut makers, mut next) = (Vec::new(), Some((ty, Holder::Instance)));
        for _ in 0..MAX_PROTOTYPES {
            let Some((ty, holder)) = next.take() else { break };
            match self.shape(ty) {
                Kind::Object(object)
                    if object.flags.contains(ObjectFlags::LITERAL)
                        || object.origin.is_some_and(|it| matches!(self.node_at(it), Node::Program { .. })) =>
                {
                    let is_instance = object.origin.is_some_and(|it| matches!(self.node_at(it), Node::Function { .. }));
                    makers.extend(
                        object.origin.map(|site| (site, if is_instance { Holder::Instance } else { Holder::Itself })),
                    );
                    next = self.prototype_of(ty).map(|prototype| (prototype, Holder::Instance));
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
        makers.iter_mut().for_each(|(site, _)| *site = self.localised(*site));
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

    /// Gives an object a property, whatever its type declares.
    pub fn add_property(&mut self, owner: Type, name: Name, value: Type, at: crate::syntax::NodeId) {
        for member in self.bounded_members(owner) {
            if let Some(&(site, holder)) = self.makers_of(member).first() {
                let var = self.assigned_var(site, holder, name);
                self.flow_into(value, var, at);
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
    pub(super) fn assigned_var(&mut self, site: Site, holder: Holder, name: Name) -> Type {
        if let Some(&known) = self.knowledge.assigned.get(&(site, holder)).and_then(|it| it.get(&name)) {
            return known;
        }
        let var = self.shared_var();
        self.knowledge.assigned.entry((site, holder)).or_default().insert(name, var);
        if name != names::EMPTY {
            // The nameless property stands for what code that we cannot follow assigns.
            let anything = self.assigned_var(site, holder, names::EMPTY);
            self.flow_into(anything, var, self.tree.root);
        }
        var
    }

    /// What has been assigned to a property. It starts empty more often than it is used so, so `null` is left out.
    pub(super) fn assigned_type(&mut self, makers: &[(Site, Holder)], name: Name) -> Type {
        let mut found = TypeList::new();
        let is_written_here = self.knowledge.written_names.contains(&name);
        for &(site, holder) in makers {
            let mut values = TypeList::new();
            if is_written_here {
                let var = self.assigned_var(site, holder, name);
                found.push(self.filter(var, Test::Nullish, false));
                values = self.lower_bounds(var);
            }
            if let Some(summarised) = self.summarised_property(site, holder, name) {
                found.push(summarised);
                values.extend(self.members(summarised));
            }
            // A method hides the one that it overrides.
            if values.iter().any(|&it| matches!(self.kind(it), Kind::Function(_))) {
                break;
            }
        }
        if found.is_empty() { Type::ANY } else { self.types.union(&found) }
    }

    /// What the file that makes an object assigns to a property of it, if that is another file.
    pub(super) fn summarised_property(&mut self, site: Site, holder: Holder, name: Name) -> Option<Type> {
        let summary = if site.file == LOCAL { None } else { self.summary_of(site.file) }?;
        Some(self.load(summary.assigned.get(&(site.node, holder))?.get(&name)?, &mut Vec::new()))
    }

    /// The names assigned to a value after it was made.
    pub(in crate::solve) fn assigned_names(&mut self, owner: Type) -> Vec<Name> {
        let mut names = Vec::<Name>::new();
        for (site, holder) in self.makers_of(owner) {
            names.extend(self.knowledge.assigned.get(&(site, holder)).into_iter().flat_map(|it| it.keys()));
            let summary = if site.file == LOCAL { None } else { self.summary_of(site.file) };
            names.extend(
                summary.and_then(|it| it.assigned.get(&(site.node, holder))).into_iter().flat_map(|it| it.keys()),
            );
        }
        names.retain(|&name| name != names::EMPTY && !is_hidden(name));
        names.sort_by_key(|name| name.as_str());
        names.dedup();
        names
    }

    /// The names of the properties that a resolved type declares, or is assigned.
    pub(in crate::solve) fn known_names(&mut self, owner: Type) -> Vec<Name> {
        let parts = if let Kind::Intersection(parts) = self.kind(owner) { parts } else { &[owner] };
        let mut names = Vec::new();
        for &part in parts {
            let part = self.upper_bound(part);
            names.extend(self.property_names(part));
        }
        if self.policy.infers {
            names.extend(self.assigned_names(owner));
            names.extend(self.inherited_names(owner));
            if !self.hint_functions(owner).is_empty() {
                names.extend([names::CALL, names::APPLY, names::BIND, names::PROTOTYPE]);
            }
        }
        names
    }

    /// The names that the prototypes behind an object declare.
    pub(super) fn inherited_names(&mut self, owner: Type) -> Vec<Name> {
        let chain = std::iter::successors(Some(owner), |&it| self.prototype_of(it));
        let prototypes: TypeList = chain.take(MAX_PROTOTYPES).skip(1).collect();
        prototypes.into_iter().flat_map(|it| self.property_names(it)).collect()
    }

    /// A site of the file being checked has one form, however it was reached.
    pub(super) fn localised(&self, site: Site) -> Site {
        Site { file: if site.file == self.file { LOCAL } else { site.file }, ..site }
    }
}
