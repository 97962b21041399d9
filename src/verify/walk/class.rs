//! Reads the declarations of classes and interfaces, and gives the types of their instances.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Walker;
use super::scope::{Meaning, Scope, mutability_named};
use super::state::State;
use crate::signature::{Dialect, Export, Site};
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId, Tree};
use crate::verify::budget;
use crate::verify::logic::term::Term;
use crate::verify::spec::{Annotations, Attached, TypeSyntax};
use crate::verify::types::{Mutability, Shape, Type};

#[derive(Clone)]
pub struct ClassMember {
    pub name: Name,
    /// A field's node, or the functions of a method's overloads.
    pub nodes: Vec<NodeId>,
    pub is_method: bool,
    pub is_static: bool,
    pub is_optional: bool,
    pub mutability: Option<Mutability>,
    pub ty: Option<Type>,
    pub is_lowering: bool,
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

    pub(super) fn members_of(&mut self, site: Site) -> (Vec<ClassMember>, Vec<NodeId>) {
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

    pub(super) fn is_from_library(&self, shape: &Shape) -> bool {
        matches!(*shape, Shape::Instance(_, class, _) if self.is_standard_library(self.classes[class].site.file))
    }
}
