//! Classes and interfaces, and the types of their members, which are worked out on first use.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Walker;
use super::body::Frame;
use super::function::Role;
use super::heap::stable;
use super::lower::{Meaning, Scope, mutability_named};
use super::names::Entity;
use super::predicate::Operand;
use super::state::State;
use super::template::{MAX_NEIGHBOURS, Measure};
use crate::signature::{Dialect, Export, Site};
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId, Tree};
use crate::verify::budget;
use crate::verify::logic::term::{Part, Place, Term};
use crate::verify::spec::{Annotations, Attached, TypeSyntax};
use crate::verify::types::{Case, Field, Mutability, Shape, Signature, Substitution, Type};

#[derive(Clone)]
pub struct ClassMember {
    pub name: Name,
    /// A field's node, or the functions of a method's overloads.
    pub nodes: Vec<NodeId>,
    pub is_method: bool,
    pub is_static: bool,
    pub is_optional: bool,
    pub mutability: Option<Mutability>,
    ty: Option<Type>,
    is_lowering: bool,
}

pub struct Class {
    pub site: Site,
    pub name: Name,
    pub is_interface: bool,
    /// Its methods have bodies, which are checked here.
    pub is_local: bool,
    pub is_open: bool,
    pub type_params: Vec<usize>,
    /// The bound of its first type parameter, if that is a mutability.
    pub mutability: Option<Mutability>,
    pub scope: Scope,
    /// Instances, in terms of this class's parameters. A superclass comes first.
    pub parents: Vec<Shape>,
    pub has_superclass: bool,
    pub members: Vec<ClassMember>,
    /// Of the members, by name and by whether they are static.
    pub positions: FxHashMap<(Name, bool), usize>,
    pub constructors: Vec<NodeId>,
    pub constructor: Option<usize>,
    pub invariants: Option<Vec<(Term, Rc<str>)>>,
    /// What its methods capture.
    pub state: Option<State>,
    /// While its declaration runs, the static fields whose turn has not come.
    pub unset_statics: FxHashSet<Name>,
}

/// The type parameters, heritage, members and flags of a declaration.
pub fn parts_of(tree: &Tree, node: NodeId) -> (List, List, List, Flags) {
    match tree[node] {
        Node::Class { type_params, heritage, members, flags, .. }
        | Node::Interface { type_params, heritage, members, flags, .. } => (type_params, heritage, members, flags),
        Node::TypeAlias { type_params, aliased, .. } => {
            (type_params, List::EMPTY, parts_of(tree, aliased).2, Flags::empty())
        }
        Node::ObjectType { members, .. } => (List::EMPTY, List::EMPTY, members, Flags::empty()),
        _ => (List::EMPTY, List::EMPTY, List::EMPTY, Flags::empty()),
    }
}

impl Walker<'_> {
    pub(super) fn class_at(&mut self, site: Site) -> usize {
        budget::step();
        if let Some(&known) = self.class_numbers.get(&site) {
            return known;
        }
        let (module, id) = (self.program.module(site.file), self.classes.len());
        let (type_params, heritage, _, flags) = parts_of(&module.tree, site.node);
        let mut params = Annotations(&module.tree).type_params(type_params);
        let mut scope = Scope::at(site);
        let mutability = params.first().and_then(|(_, bound)| self.mutability_in(bound.as_ref()?, &scope));
        if let Some(bound) = mutability {
            scope.names.push((
                params.remove(0).0,
                Meaning::Mutability(if bound == Mutability::ReadOnly { Mutability::Receiver } else { bound }),
            ));
        }
        let symbol = self.symbol_declared_by(site);
        let is_interface = !matches!(module.tree[site.node], Node::Class { .. });
        let is_defined = !is_interface && !flags.contains(Flags::DECLARE) && !module.is_library;
        let is_open = self.is_exported(site);
        let name = symbol.map_or(Name::new("this class"), |symbol| module.bindings.symbol(symbol).name);
        if is_defined && !is_open && site.file != self.file {
            self.unsupported::<()>(self.at, &format!("using the class `{name}`, which its file does not export"));
        }
        scope.is_trusted = module.is_library || flags.contains(Flags::DECLARE);
        let (members, constructors) = self.members_of(site);
        let positions = members.iter().enumerate().map(|(index, it)| ((it.name, it.is_static), index)).collect();
        self.class_numbers.insert(site, id);
        self.classes.push(Class {
            site,
            name,
            is_interface,
            is_local: is_defined && site.file == self.file,
            is_open: is_open || (site.file == self.file && self.foresight.lent_classes.contains(&site.node)),
            type_params: Vec::new(),
            mutability,
            scope: scope.clone(),
            parents: Vec::new(),
            has_superclass: false,
            members,
            positions,
            constructors,
            constructor: None,
            invariants: None,
            state: None,
            unset_statics: FxHashSet::default(),
        });
        self.classes[id].type_params = self.type_params(&params, &mut scope);
        self.classes[id].scope = scope.clone();
        self.read_heritage(id, module.tree.list(heritage), &scope);
        id
    }

    fn is_exported(&mut self, declaration: Site) -> bool {
        let module = self.program.module(declaration.file);
        let first_binding = |symbol| module.bindings.symbol(symbol).declarations.first().copied();
        let own = self.symbol_declared_by(declaration).and_then(first_binding).unwrap_or(declaration.node);
        let exported = self.exported_nodes.entry(declaration.file).or_insert_with(|| {
            let mut nodes = FxHashSet::default();
            for (_, export) in module.exports.values().flat_map(|exports| &exports.values) {
                if let Export::Local(node) | Export::Expression(node) = *export {
                    nodes.extend(module.bindings.symbol_of(node).and_then(first_binding).into_iter().chain([node]));
                }
            }
            nodes
        });
        exported.contains(&own) || exported.contains(&declaration.node)
    }

    fn read_heritage(&mut self, id: usize, heritage: &[NodeId], scope: &Scope) {
        let (site, tree) = (scope.site, self.tree_of(scope.site.file));
        let specifications = self.specifications_of(site.file);
        let specified = specifications
            .of(site.node)
            .iter()
            .find_map(|it| if let Attached::Heritage(parents) = it { Some(parents) } else { None });
        for (index, &node) in heritage.iter().enumerate() {
            let syntax = specified
                .and_then(|parents| parents.get(index).cloned())
                .unwrap_or_else(|| Annotations(tree).type_(node));
            let is_superclass = !self.classes[id].is_interface
                && matches!(tree[node], Node::Heritage { flags, .. } if !flags.contains(Flags::IMPLEMENTS));
            match self.lower(&syntax, scope).only() {
                Some(parent @ &Shape::Instance(_, class, _))
                    if !self.inherits(class, id)
                        && if is_superclass {
                            self.classes[class].is_local == self.classes[id].is_local
                        } else {
                            self.classes[class].is_interface
                        } =>
                {
                    self.classes[id].has_superclass |= is_superclass;
                    self.classes[id].parents.push(parent.clone());
                    self.subclasses = None;
                }
                _ if site.file == self.file => self.unsupported(
                    node,
                    if is_superclass {
                        "extending anything but a class of the same file"
                    } else {
                        "anything but an interface here"
                    },
                ),
                _ => {}
            }
        }
    }

    fn members_of(&mut self, site: Site) -> (Vec<ClassMember>, Vec<NodeId>) {
        let (tree, specifications) = (self.tree_of(site.file), self.specifications_of(site.file));
        let (mut members, mut constructors) = (Vec::<ClassMember>::new(), Vec::new());
        let is_class = matches!(tree[site.node], Node::Class { .. });
        let mut positions = FxHashMap::default();
        let mut add = |name: Name, node: NodeId, flags: Flags, is_method: bool| {
            let is_static = flags.contains(Flags::STATIC);
            let position = *positions.entry((name, is_static)).or_insert(members.len());
            if let Some(known) = members.get_mut(position) {
                return known.nodes.extend(is_method.then_some(node));
            }
            let specified = specifications
                .of(node)
                .iter()
                .find_map(|it| if let Attached::Declaration { mutability, .. } = it { *mutability } else { None });
            let annotated = flags.contains(Flags::COVARIANT).then_some(if is_class {
                Mutability::Immutable
            } else {
                Mutability::ReadOnly
            });
            let mutability =
                if is_method { Some(Mutability::ReadOnly) } else { specified.and_then(mutability_named).or(annotated) };
            let is_optional = flags.contains(Flags::OPTIONAL);
            members.push(ClassMember {
                name,
                nodes: vec![node],
                is_method,
                is_static,
                is_optional,
                mutability,
                ty: None,
                is_lowering: false,
            });
        };
        for &member in tree.list(parts_of(tree, site.node).2) {
            match tree[member] {
                Node::Method { key, function, .. }
                    if is_class && tree.name(key).is_some_and(|name| name.as_str() == "constructor") =>
                {
                    constructors.push(function)
                }
                Node::Method { key, function, flags } if !flags.intersects(Flags::GETTER | Flags::SETTER) => {
                    tree.name(key).into_iter().for_each(|name| add(name, function, flags, true));
                }
                Node::Method { key, function, flags }
                    if flags.contains(Flags::GETTER) && self.is_standard_library(site.file) =>
                {
                    tree.name(key).into_iter().for_each(|name| add(name, function, flags | Flags::COVARIANT, false));
                }
                Node::Field { key, flags, .. } => {
                    tree.name(key).into_iter().for_each(|name| add(name, member, flags, false))
                }
                _ => {}
            }
        }
        for &constructor in &constructors {
            let Node::Function { signature, body, .. } = tree[constructor] else { continue };
            let Node::Signature { params, .. } = tree[signature] else { continue };
            for &param in tree.list(params) {
                if let Node::Param { pattern: Some(pattern), flags, .. } = tree[param]
                    && flags.contains(Flags::PARAMETER_PROPERTY)
                {
                    tree.name(pattern).into_iter().for_each(|name| add(name, param, flags, false));
                }
            }
            // JavaScript declares fields by assigning them.
            let is_base = parts_of(tree, site.node).1.is_empty();
            if let Some(body) = body.filter(|_| {
                site.file == self.file && (is_base || self.program.module(site.file).dialect == Dialect::Flow)
            }) {
                for (name, target) in self.fields_assigned_in(body) {
                    let is_final =
                        self.survey.assigned_fields[&name].iter().all(|&it| tree.span(body).contains(tree.span(it)));
                    add(name, target, if is_final { Flags::COVARIANT } else { Flags::empty() }, false);
                }
            }
        }
        (members, constructors)
    }

    /// The targets of `this.name = …` in some code, in source order.
    pub(super) fn fields_assigned_in(&self, code: NodeId) -> Vec<(Name, NodeId)> {
        self.survey.own_assignments.within(self.tree.span(code)).collect()
    }

    fn usual_mutability(&self, class: usize) -> Mutability {
        match &self.classes[class] {
            Class { mutability: Some(bound), .. } => *bound,
            Class { is_interface: true, .. } => Mutability::Plain,
            _ => Mutability::Mutable,
        }
    }

    /// Whether every instance may be used so.
    pub(super) fn is_default_mutability(&self, class: usize, mutability: Mutability) -> bool {
        mutability == Mutability::ReadOnly || mutability == self.usual_mutability(class)
    }

    pub(super) fn usual_receiver(&self, class: usize) -> Option<Mutability> {
        Some(self.usual_mutability(class)).filter(|&it| it != Mutability::ReadOnly && !self.classes[class].is_interface)
    }

    /// The type of `this`.
    pub(super) fn own_instance(&self, class: usize) -> Shape {
        let arguments = self.classes[class].type_params.iter().map(|&id| Shape::Parameter(id).into()).collect();
        Shape::Instance(self.usual_receiver(class).unwrap_or(Mutability::Receiver), class, arguments)
    }

    pub(super) fn instance_type(&mut self, site: Site, arguments: &[TypeSyntax], scope: &Scope) -> Shape {
        let class = self.class_at(site);
        let written = arguments
            .first()
            .filter(|_| self.classes[class].mutability.is_some())
            .and_then(|it| self.mutability_in(it, scope));
        let mut types: Vec<_> =
            arguments[usize::from(written.is_some())..].iter().map(|it| self.lower_lasting(it, scope)).collect();
        let tree = self.tree_of(site.file);
        types.resize(
            tree.list(parts_of(tree, site.node).0).len() - usize::from(self.classes[class].mutability.is_some()),
            Shape::Top.into(),
        );
        Shape::Instance(written.unwrap_or(self.usual_mutability(class)), class, types.into())
    }

    pub(super) fn member_scope(&self, class: usize) -> Scope {
        let this = Operand::of(&Case::new(self.own_instance(class), Term::THIS));
        self.classes[class].scope.with(Name::new("this"), Meaning::Value(this))
    }

    pub(super) fn member_closure(&mut self, class: usize, nodes: &[NodeId], role: Role) -> usize {
        let state = self.classes[class].state.clone().unwrap_or_default();
        let scope = if role == Role::Function { Scope::at(self.classes[class].site) } else { self.member_scope(class) };
        self.new_closure(nodes, role, self.classes[class].is_open, (state, Frame::new(scope, 0), 0))
    }

    /// None while it is itself being worked out.
    pub(super) fn member_type(&mut self, class: usize, index: usize) -> Option<Type> {
        budget::step();
        let member = self.classes[class].members[index].clone();
        if member.ty.is_some() || member.is_lowering {
            return member.ty;
        }
        self.classes[class].members[index].is_lowering = true;
        let (site, is_local) =
            (Site { node: member.nodes[0], ..self.classes[class].site }, self.classes[class].is_local);
        let (tree, scope) = (self.tree_of(site.file), Scope { site, ..self.member_scope(class) });
        let has_body = member.nodes.iter().any(|&it| matches!(tree[it], Node::Function { body: Some(_), .. }));
        let annotation = match tree[site.node] {
            Node::Field { annotation, .. } | Node::Param { annotation, .. } => {
                annotation.map(|it| Annotations(tree).type_(it))
            }
            _ => Annotations(tree).signature(site.node).returns,
        };
        let syntax = self.specified_type(site).or(annotation);
        let attempt = std::mem::take(&mut self.attempt);
        let ty = match syntax {
            _ if member.is_method && is_local && has_body => Shape::Closure(
                self.member_closure(
                    class,
                    &member.nodes,
                    if member.is_static { Role::Function } else { Role::Method(class) },
                ),
                None,
            )
            .into(),
            _ if member.is_method => {
                let Shape::Function(signatures) = self.ambient_function(&member.nodes, &scope) else { return None };
                let receiver =
                    self.usual_receiver(class).filter(|_| !member.is_static && !self.is_standard_library(site.file));
                let signatures =
                    signatures.iter().map(|it| Signature { receiver: it.receiver.or(receiver), ..it.clone() });
                let ty = Type::from(Shape::Function(signatures.collect()));
                if member.is_optional { ty.or_undefined() } else { ty }
            }
            Some(syntax) => {
                let ty = self.lower_lasting(&syntax, &scope);
                let ty = if member.is_optional { ty.or_undefined() } else { ty };
                let is_inferred = is_local && !self.classes[class].is_open && self.specified_type(site).is_none();
                let earlier = self.earlier_measures(class, index);
                if is_inferred { self.template(&ty, &earlier, false) } else { ty }
            }
            None if is_local => {
                let earlier = self.earlier_measures(class, index);
                self.new_inferred(&earlier, None)
            }
            None => {
                self.classes[class].members[index].mutability = Some(Mutability::ReadOnly);
                Shape::Top.into()
            }
        };
        self.attempt = attempt;
        self.classes[class].members[index].ty = Some(ty.clone());
        Some(ty)
    }

    /// The immutable numbers declared before a field, which its inferred invariant may mention.
    fn earlier_measures(&mut self, class: usize, index: usize) -> Vec<Measure> {
        let mut measures = Vec::new();
        for earlier in index.saturating_sub(MAX_NEIGHBOURS)..index {
            let ClassMember { name, mutability, is_static, .. } = self.classes[class].members[earlier];
            let may_be_number = |ty: Type| matches!(ty.only(), Some(Shape::Number | Shape::Inferred(_)));
            if mutability == Some(Mutability::Immutable)
                && !is_static
                && self.member_type(class, earlier).is_some_and(may_be_number)
            {
                measures.push(Measure::number(stable(Place::Field(name, Part::Data), Term::THIS)));
            }
        }
        measures
    }

    /// The instance of the class that declares a member, and the member's position there.
    pub(super) fn find_member(&self, shape: &Shape, name: Name) -> Option<(Shape, usize, usize)> {
        if let Shape::Class(class) = *shape {
            return Some((shape.clone(), class, *self.classes[class].positions.get(&(name, true))?));
        }
        let mut assigned = None;
        for (class, owner) in self.ancestry(shape, Self::bases_of) {
            let Class { site, members, positions, .. } = &self.classes[class];
            let Some(&index) = positions.get(&(name, false)) else { continue };
            // An assignment in a constructor declares a field only if no ancestor has it.
            if !matches!(self.tree_of(site.file)[members[index].nodes[0]], Node::Member { .. }) {
                return Some((owner, class, index));
            }
            assigned = Some((owner, class, index));
        }
        assigned
    }

    pub(super) fn seen_from(&self, instance: &Shape, object: Term) -> Substitution {
        let Shape::Instance(mutability, class, arguments) = instance else { return Substitution::default() };
        let types = self.classes[*class].type_params.iter().copied().zip(arguments.iter().cloned()).collect();
        Substitution { types, receiver: Some(*mutability), ..Substitution::of_this(Term::THIS, object) }
    }

    pub(super) fn class_field(&mut self, object: &Case, name: Name) -> Option<Field> {
        let (owner, class, index) = self.find_member(&object.shape, name)?;
        let (ty, substitution) = (self.member_type(class, index)?, self.seen_from(&owner, object.data));
        let ty = match ty.only() {
            Some(&Shape::Closure(id, _)) => Shape::Closure(id, Some(Rc::new(substitution))).into(),
            // What is inferred is in terms of the class's own parameters and `this`.
            Some(Shape::Inferred(_)) if !self.is_constructing(class) && !matches!(owner, Shape::Class(_)) => {
                self.learn_fields(class);
                self.close(&ty);
                substitution.apply(&self.present_members(&ty).into_iter().collect())
            }
            _ => substitution.apply(&ty),
        };
        let ClassMember { mutability, is_optional, is_method, .. } = self.classes[class].members[index];
        Some(Field {
            name,
            ty,
            mutability,
            is_optional,
            is_method,
            needs_object: is_method && !matches!(owner, Shape::Class(_)),
        })
    }

    /// The mutability and, unless it is being worked out, the type of a field that a formula mentions.
    pub(super) fn declared_field(&mut self, object: &Case, name: Name) -> Option<(Option<Mutability>, Option<Type>)> {
        let Some((owner, class, index)) = self.find_member(&object.shape, name) else {
            return self.field_of(object, name).map(|field| (field.mutability, Some(field.ty)));
        };
        let ty = self.member_type(class, index).map(|ty| self.seen_from(&owner, object.data).apply(&ty));
        Some((self.classes[class].members[index].mutability, ty))
    }

    /// Those of ancestors come first.
    pub(super) fn field_names(&self, shape: &Shape, with_methods: bool) -> Vec<Name> {
        let mut names = Vec::new();
        match shape {
            Shape::Object(_, layout) => names.extend(layout.fields.iter().map(|field| field.name)),
            _ => self.add_member_names(shape, with_methods, &mut FxHashSet::default(), &mut names),
        }
        budget::allocate::<(Name, Name)>(names.len());
        let mut seen = FxHashSet::default();
        names.retain(|&name| seen.insert(name));
        names
    }

    fn add_member_names(&self, shape: &Shape, with_methods: bool, seen: &mut FxHashSet<usize>, names: &mut Vec<Name>) {
        let Shape::Instance(_, class, _) = *shape else { return };
        if seen.insert(class) && (with_methods || !self.is_from_library(shape)) {
            self.bases_of(shape).iter().for_each(|parent| self.add_member_names(parent, with_methods, seen, names));
            let own = &self.classes[class].members;
            budget::spend(own.len() / 4);
            names.extend(own.iter().filter(|it| !it.is_static && (with_methods || !it.is_method)).map(|it| it.name));
        }
    }

    pub(super) fn class_index(&mut self, object: &Case) -> Option<Type> {
        let Shape::Instance(_, class, _) = object.shape else { return None };
        let (site, tree) = (self.classes[class].site, self.tree_of(self.classes[class].site.file));
        let indexer = |&it: &NodeId| if let Node::Indexer { value, .. } = tree[it] { Some(value) } else { None };
        let value = tree
            .list(parts_of(tree, site.node).2)
            .iter()
            .find_map(indexer)
            .filter(|_| self.classes[class].is_interface)?;
        let ty = self.lower_lasting(&Annotations(tree).type_(value), &self.member_scope(class));
        Some(self.seen_from(&object.shape, object.data).apply(&ty))
    }

    pub(super) fn is_from_library(&self, shape: &Shape) -> bool {
        matches!(*shape, Shape::Instance(_, class, _) if self.is_standard_library(self.classes[class].site.file))
    }

    pub(super) fn library_declares(&mut self, class: &str, member: Name) -> bool {
        let Some(Entity::Declared(site)) = self.global(Name::new(class), true) else { return false };
        self.members_of(site).0.iter().any(|it| it.name == member)
    }
}
