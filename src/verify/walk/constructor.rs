//! Constructors (section 4.3.4 of the thesis). While an object is being built its fields are like local variables.
//! They must have their types, and the class its invariants, when the constructor ends or first lets `this` be used.

use rustc_hash::FxHashMap;

use super::Walker;
use super::call::Call;
use super::class::{Class, parts_of};
use super::closure::Role;
use super::describe::Blame;
use super::heap::stable;
use super::operator::Given;
use super::slots::Slot;
use crate::bind::SymbolFlags;
use crate::diagnostic::Code;
use crate::signature::Dialect;
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Part, Place, Term};
use crate::verify::spec::{Annotations, SignatureSyntax};
use crate::verify::types::{Case, Effects, Field, Member, Mutability, Shape, Signature, Substitution, Type, Value};

pub struct Construction {
    class: usize,
    arguments: Vec<Value>,
    /// The parameters that declare fields too.
    pub properties: Vec<(Name, Value, NodeId)>,
    /// Where each field was last assigned.
    sources: FxHashMap<Name, NodeId>,
}

impl Walker<'_> {
    pub(super) fn construct(&mut self, node: NodeId, callee: NodeId, type_args: Option<NodeId>, args: List) -> Value {
        let constructor = self.expression(callee);
        let call = self.prepare(node, callee, type_args, args);
        let class = match constructor.only().map(|case| &case.shape) {
            Some(&Shape::Class(class)) => class,
            Some(Shape::Library(name)) if name.as_str().ends_with("Array") || name.as_str().ends_with("Error") => {
                return self.call_value(&constructor, &call);
            }
            None if constructor.0.is_empty() => return constructor,
            _ => return self.unsupported(callee, "`new` with anything but a class"),
        };
        let Class { site, name, .. } = self.classes[class];
        if parts_of(self.tree_of(site.file), site.node).3.contains(Flags::ABSTRACT) {
            self.require_dead(
                callee,
                Code::InvalidConstructor,
                format!("`{name}` is abstract, so it cannot be constructed"),
            );
        }
        let written = Annotations(self.tree)
            .arguments(type_args)
            .first()
            .and_then(|it| self.mutability_in(it, &self.frame.scope));
        let signatures = self.constructors_of(class, Some(&call.arguments));
        self.at = node;
        let receiver = self
            .usual_receiver(class)
            .or(written.filter(|&it| it != Mutability::Unique))
            .unwrap_or_else(|| self.open_cell(true));
        let substitution = Substitution { receiver: Some(receiver), ..Substitution::default() };
        self.resolve(&signatures.iter().map(|it| substitution.apply_to_signature(it)).collect::<Vec<_>>(), &call)
    }

    fn constructor_closure(&mut self, class: usize) -> usize {
        if let Some(known) = self.classes[class].constructor {
            return known;
        }
        let own = &self.classes[class];
        let nodes = if own.constructors.is_empty() { vec![own.site.node] } else { own.constructors.clone() };
        let id = self.member_closure(class, &nodes, Role::Constructor(class));
        self.classes[class].constructor = Some(id);
        id
    }

    fn constructors_of(&mut self, class: usize, arguments: Option<&[Given]>) -> Vec<Signature> {
        if self.classes[class].is_local {
            let closure = self.constructor_closure(class);
            return self.instance(closure, arguments, true);
        }
        let (nodes, scope) = (self.classes[class].constructors.clone(), self.member_scope(class));
        let inherited = self.bases_of(&self.own_instance(class)).into_iter().next().filter(|_| nodes.is_empty());
        let signatures = match (inherited, self.ambient_function(&nodes, &scope)) {
            (Some(parent), _) => self.constructors_as(&parent, None),
            (None, Shape::Function(signatures)) if !nodes.is_empty() => signatures.to_vec(),
            _ => vec![Signature { may_conjure: true, ..Signature::default() }],
        };
        signatures.into_iter().map(|signature| self.returning_instance(class, signature, Term::TRUE)).collect()
    }

    /// The constructors of a class whose type arguments are given.
    fn constructors_as(&mut self, instance: &Shape, arguments: Option<&[Given]>) -> Vec<Signature> {
        let Shape::Instance(_, class, _) = *instance else { return Vec::new() };
        let substitution = Substitution { terms: Default::default(), ..self.seen_from(instance, Term::THIS) };
        let count = self.classes[class].type_params.len();
        let specialize = |it: &Signature| Signature {
            type_params: it.type_params[count..].to_vec(),
            ..substitution.apply_to_signature(it)
        };
        self.constructors_of(class, arguments).iter().map(specialize).collect()
    }

    fn returning_instance(&self, class: usize, signature: Signature, more: Term) -> Signature {
        let written = signature.returns.0.first().filter(|it| matches!(it.shape, Shape::Instance(..)));
        let refinement =
            written.map_or(Term::TRUE, |it| it.refinement.replace(&[(Term::THIS, Term::SUBJECT)])).and(more);
        let returns =
            [Member { shape: self.own_instance(class), refinement, text: written.and_then(|it| it.text.clone()) }]
                .into_iter()
                .collect();
        Signature {
            type_params: [&self.classes[class].type_params[..], &signature.type_params].concat(),
            returns,
            ..signature
        }
    }

    /// A constructor also promises, and is checked to keep, that an immutable field which it sets to a parameter has that
    /// value.
    pub(super) fn constructor_signature(
        &mut self,
        class: usize,
        node: NodeId,
        mut signature: Signature,
        syntax: &SignatureSyntax,
    ) -> Signature {
        let Node::Function { signature: own, body: Some(body), .. } = self.tree[node] else {
            if let Some(parent) = self.bases_of(&self.own_instance(class)).first() {
                let inherited = self.constructors_as(parent, None).into_iter().next().unwrap_or_default();
                signature = Signature { returns: Type::default(), ..inherited };
            }
            return self.returning_instance(class, signature, Term::TRUE);
        };
        let Node::Signature { params, .. } = self.tree[own] else { return signature };
        let assigned = self.fields_assigned_in(body);
        let mut promises = Vec::new();
        for (&node, param) in self.tree.list(params).iter().zip(&signature.params).take(syntax.params.len()) {
            let Node::Param { pattern: Some(pattern), default: None, flags, .. } = self.tree[node] else { continue };
            let Some(symbol) = self
                .bindings
                .symbol_of(pattern)
                .filter(|&it| !self.bindings.symbol(it).flags.contains(SymbolFlags::REASSIGNED))
            else {
                continue;
            };
            budget::allocate::<[NodeId; 4]>(assigned.len());
            let is_copy = |target: NodeId| {
                let around: Vec<_> = self.bindings.ancestors(target).take(3).collect();
                around.last() == Some(&body)
                    && matches!(self.tree[around[0]], Node::Assign { op: None, value, .. } if self.bindings.symbol_of(value) == Some(symbol))
            };
            let property = self.tree.name(pattern).filter(|_| flags.contains(Flags::PARAMETER_PROPERTY));
            let copies = assigned.iter().filter(|&&(_, target)| is_copy(target)).map(|&(name, _)| (name, 1));
            for (name, writes) in copies.chain(property.map(|name| (name, 0))) {
                budget::spend(assigned.len());
                let member = self
                    .find_member(&self.own_instance(class), name)
                    .map(|(_, class, index)| self.classes[class].members[index].mutability);
                if member == Some(Some(Mutability::Immutable))
                    && assigned.iter().filter(|(other, _)| *other == name).count() == writes
                {
                    promises.push(stable(Place::Field(name, Part::Data), Term::SUBJECT).equals(param.data));
                }
            }
        }
        self.returning_instance(class, signature, Term::all(promises))
    }

    /// Checks the constructor, if nothing has yet, so that fields without annotations have their types.
    pub(super) fn learn_fields(&mut self, class: usize) {
        let closure = self.constructor_closure(class);
        if !self.closures[closure].is_checked {
            self.instance(closure, None, self.survey.constructed.contains(&self.classes[class].name));
        }
    }

    pub(super) fn is_constructing(&self, class: usize) -> bool {
        self.classes[class].constructor.is_some_and(|closure| self.closures[closure].is_running)
    }

    pub(super) fn is_unbuilt(&self) -> bool {
        self.frame.construction.is_some()
            && self.state.get(Slot::IsBuilt).is_some_and(|built| built.data() != Term::number(1))
    }

    pub(super) fn is_unbuilt_field(&self, name: Name) -> bool {
        self.is_unbuilt() && self.state.get(Slot::Field(name)).is_some()
    }

    pub(super) fn is_unbuilt_member(&self, node: NodeId) -> bool {
        matches!(self.tree[node], Node::Member { object, property, .. } if self.tree[object] == Node::This && self.tree.name(property).is_some_and(|it| self.is_unbuilt_field(it)))
    }

    pub(super) fn unbuilt_field(&self, name: Name) -> Value {
        self.state.get(Slot::Field(name)).cloned().unwrap_or_default()
    }

    pub(super) fn initialize_field(&mut self, name: Name, value: Value, source: NodeId) {
        self.set_slot(Slot::Field(name), value);
        self.note(&Effects::of_field(name), true);
        self.frame.construction.iter_mut().for_each(|it| _ = it.sources.insert(name, source));
    }

    pub(super) fn begin_construction(&mut self, class: usize, arguments: &[Value]) {
        self.frame.construction = Some(Construction {
            class,
            arguments: arguments.to_vec(),
            properties: Vec::new(),
            sources: FxHashMap::default(),
        });
        self.set_slot(Slot::IsBuilt, Value::boolean(Term::FALSE));
        self.set_slot(Slot::HasBase, Value::boolean(Term::boolean(!self.classes[class].has_superclass)));
        for name in self.field_names(&self.own_instance(class), false) {
            self.set_slot(Slot::Field(name), Value::undefined());
        }
    }

    pub(super) fn start_constructor_body(&mut self, node: NodeId) {
        let Some(Construction { class, arguments, .. }) = &self.frame.construction else { return };
        if !self.classes[*class].has_superclass {
            self.run_initializers();
        } else if matches!(self.tree[node], Node::Class { .. }) {
            let arguments = arguments.iter().map(|value| (value.clone(), node)).collect();
            self.call_super(&Call {
                node,
                callee: node,
                arguments,
                type_args: Vec::new(),
                receiver: None,
                on_behalf_of: None,
            });
        }
    }

    fn run_initializers(&mut self) {
        let Some(Construction { class, properties, .. }) = &self.frame.construction else { return };
        let members = self.classes[*class].members.clone();
        properties.clone().into_iter().for_each(|(name, value, source)| self.initialize_field(name, value, source));
        for member in members.iter().filter(|member| !member.is_static) {
            match self.tree[member.nodes[0]] {
                Node::Field { value: Some(source), .. } => {
                    let value = self.expression(source);
                    self.initialize_field(member.name, value, source);
                }
                // In TypeScript this is the way to give an inherited field another type.
                Node::Field { key, flags, .. }
                    if self.program.module(self.file).dialect == Dialect::Flow && !flags.contains(Flags::DECLARE) =>
                {
                    self.initialize_field(member.name, Value::undefined(), key);
                }
                _ => {}
            }
        }
    }

    /// The inherited fields start as those of some instance of the superclass.
    pub(super) fn call_super(&mut self, call: &Call) -> Value {
        let this = self.frame.this.clone().filter(|_| self.is_unbuilt());
        let Some(parent) = this.and_then(|this| self.bases_of(&this.shape).into_iter().next()) else {
            return self.unsupported(call.node, "`super` here");
        };
        let signatures = self.constructors_as(&parent, Some(&call.arguments));
        if let Some(base) = self.resolve(&signatures, call).only() {
            for field in self.data_fields_of(base) {
                let value = self.read_field(base, &field);
                self.set_slot(Slot::Field(field.name), value);
            }
        }
        self.set_slot(Slot::HasBase, Value::boolean(Term::TRUE));
        self.run_initializers();
        Value::undefined()
    }

    pub(super) fn super_value(&mut self, node: NodeId) -> Value {
        let this = self.this_value(node);
        let parent = this
            .only()
            .and_then(|this| Some(Case { shape: self.bases_of(&this.shape).into_iter().next()?, ..this.clone() }));
        parent.map_or_else(|| self.unsupported(node, "`super` here"), Value::from)
    }

    pub(super) fn this_value(&mut self, node: NodeId) -> Value {
        let Some(this) = self.frame.this.clone() else { return self.unsupported(node, "`this` here") };
        if let Some(class) = self.frame.construction.as_ref().map(|it| it.class).filter(|_| self.is_unbuilt()) {
            if !self.subclasses_of(class).is_empty() || self.is_in_loop(node) {
                return self.unsupported(
                    node,
                    "using `this` in a loop of a constructor, or in that of a class with subclasses",
                );
            }
            self.build(node);
        }
        this.into()
    }

    fn build(&mut self, node: NodeId) {
        let (Some(this), Some(construction)) = (self.frame.this.clone(), &self.frame.construction) else { return };
        let (class, sources) = (construction.class, construction.sources.clone());
        if self.state.get(Slot::IsBuilt).is_some_and(|built| built.data() != Term::ZERO) {
            return self.unsupported(node, "a constructor that uses `this` on only some of its paths");
        }
        let has_base = self.state.get(Slot::HasBase).map_or(Term::TRUE, Value::truthy);
        self.require(has_base, node, Code::InvalidConstructor, |_| "`super` may not have been called".into());
        let fields = self.data_fields_of(&this);
        self.assume(!this.data.equals(Term::ZERO));
        self.assume_ancestry(&this);
        for field in &fields {
            let value = self.unbuilt_field(field.name);
            self.store_field(this.data, field.name, &value);
            if field.mutability == Some(Mutability::Immutable) {
                self.assume(stable(Place::Field(field.name, Part::Tag), this.data).equals(value.tag()));
                self.assume(stable(Place::Field(field.name, Part::Data), this.data).equals(value.data()));
            }
        }
        let inherited = self.bases_of(&this.shape).first().map_or(Vec::new(), |parent| self.field_names(parent, false));
        let keeps_inherited = inherited.iter().all(|name| !sources.contains_key(name));
        for field in &fields {
            let source = sources.get(&field.name).copied();
            if keeps_inherited && self.find_member(&this.shape, field.name).is_some_and(|(_, owner, _)| owner != class)
            {
                continue;
            }
            let subject = format!("`this.{}` as it is built", field.name);
            let blame = Blame {
                subject,
                ..self.blame(source.unwrap_or(node), format!("`{}` of `{}`", field.name, self.classes[class].name))
            };
            let ty = self.inferred_for(&this, field);
            self.flow(&self.unbuilt_field(field.name), &ty, &blame);
            self.lend_field(class, &Field { ty, ..field.clone() }, &blame);
        }
        self.require_invariants(&this, &Blame { subject: "the new object".into(), ..self.blame(node, String::new()) });
        self.set_slot(Slot::IsBuilt, Value::boolean(Term::TRUE));
    }

    /// The type of a field of `this`, grown to take what the constructor has put in it.
    fn inferred_for(&mut self, this: &Case, field: &Field) -> Type {
        let (value, substitution) = (self.unbuilt_field(field.name), Substitution::of_this(Term::THIS, this.data));
        if !matches!(field.ty.only(), Some(Shape::Inferred(_))) {
            return field.ty.clone();
        }
        for case in value.cases() {
            if let (None, Some(place)) = (self.best_member(&case, &field.ty, true), self.open_place_in(&field.ty)) {
                let is_open = case.shape.mutability().is_some_and(|it| matches!(self.settled(it), Mutability::Open(_)));
                let is_exported = matches!(this.shape, Shape::Instance(_, class, _) if self.classes[class].is_open);
                self.grow(
                    place,
                    &if is_open && is_exported { case.shape.with_mutability(Mutability::Mutable) } else { case.shape },
                );
            }
        }
        substitution.apply(&self.present_members(&field.ty).into_iter().collect())
    }

    pub(super) fn finish_construction(&mut self, returns: &Type, node: NodeId) {
        if self.is_unbuilt() {
            self.build(node);
        }
        let (Some(this), Some(member)) = (self.frame.this.clone(), returns.0.first()) else { return };
        let promise = self.at_present(this.describe(member.refinement));
        self.require(promise, node, Code::UnprovedRefinement, |walker| {
            format!("The new object may not be `{}`", walker.describe(returns, 0))
        });
    }
}
