//! Calls, `new` and tagged templates.

use super::Checker;
use super::chain::Link;
use crate::solve::{Argument, Builtin, Call, Source};
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Function, FunctionFlags, Kind, LOCAL, ObjectFlags, Param, Type, TypeList};

impl<'a> Checker<'a> {
    /// CG-Call.
    pub(super) fn call_expression(&mut self, node: NodeId, hint: Option<Type>) -> Link {
        let Node::Call { callee, type_args, args, flags } = self.tree[node] else {
            return Link { ty: Type::ANY, may_be_skipped: false };
        };
        let args = self.tree.list(args);
        if self.policy.infers {
            self.note_escape(node, callee, args);
        }
        if let Some(ty) = self.special_call(node, callee, args, hint) {
            return Link { ty, may_be_skipped: false };
        }
        let hint = self.call_hint(node, hint);
        let subject = match (self.tree[callee], hint) {
            (Node::Function { .. }, Some(hint)) => {
                // A function called on the spot is expected to return what its call is expected to be.
                let expected =
                    self.types.function(Function { rest: Some(Param::new(Type::ANY)), ..Function::new(&[], hint) });
                Link { ty: self.expression(callee, Some(expected)), may_be_skipped: false }
            }
            _ => self.link_subject(node, callee, flags),
        };
        let mut call = self.describe_call(node, callee, type_args, args, hint);
        if let Node::Member { object, .. } | Node::Index { object, .. } = self.tree[callee] {
            let receiver = self.link(object, None).ty;
            call.receiver = Some(if subject.may_be_skipped {
                self.filter(receiver, crate::solve::Test::Nullish, false)
            } else {
                receiver
            });
        }
        if let Some(ty) = self.function_method_call(callee, &call) {
            return Link { ty, ..subject };
        }
        let outcome = self.call(subject.ty, &call);
        if let Some(guard) = outcome.guard {
            self.host.guards.insert(node, guard);
        }
        Link { ty: outcome.ty, ..subject }
    }

    /// A call inside a literal may have a context that we could not take apart. That is not the user's fault.
    fn call_hint(&self, call: NodeId, hint: Option<Type>) -> Option<Type> {
        let is_in_literal =
            matches!(self.parent_node(call), Node::Property { .. } | Node::Array { .. } | Node::JsxAttribute { .. });
        hint.or_else(|| (is_in_literal && self.has_outer_context(call)).then_some(Type::PLACEHOLDER))
    }

    pub(super) fn new_expression(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let Node::New { callee, type_args, args } = self.tree[node] else { return Type::ANY };
        let (class, hint) = (self.expression(callee, None), self.call_hint(node, hint));
        let call = self.describe_call(node, callee, type_args, self.tree.list(args), hint);
        self.construct(class, &call)
    }

    pub(super) fn tagged_template(&mut self, node: NodeId, hint: Option<Type>) -> Type {
        let Node::TaggedTemplate { tag, type_args, template } = self.tree[node] else { return Type::ANY };
        let Node::Template { parts, .. } = self.tree[template] else { return Type::ANY };
        let callee = self.expression(tag, None);
        let mut call = self.describe_call(node, tag, type_args, self.tree.list(parts), hint);
        let texts = Argument { node: template, source: Source::Known(self.builtin(Builtin::TemplateStrings, &[])) };
        call.args = self.types.arena.alloc_slice_copy(&[&[texts], call.args].concat());
        self.call(callee, &call).ty
    }

    pub(super) fn describe_call(
        &mut self,
        node: NodeId,
        callee: NodeId,
        type_args: Option<NodeId>,
        args: &[NodeId],
        hint: Option<Type>,
    ) -> Call<'a> {
        let mut positional = smallvec::SmallVec::<[Argument; 6]>::new();
        let (mut further, mut spread) = (TypeList::new(), None::<(Type, NodeId)>);
        for &arg in args {
            match self.tree[arg] {
                Node::Spread { argument } => {
                    let ty = self.expression(argument, None);
                    match self.shape(ty) {
                        Kind::Tuple(tuple)
                            if spread.is_none()
                                && tuple.rest.is_none()
                                && tuple.flags.contains(ObjectFlags::EXACT)
                                && (!tuple.is_literal() || !tuple.elements.is_empty() || ty.is_fresh()) =>
                        {
                            positional.extend(tuple.elements.iter().map(|&element| Argument {
                                node: argument,
                                source: Source::Known(self.types.read(element)),
                            }));
                        }
                        _ => {
                            further.push(self.spread_element(ty, argument));
                            spread.get_or_insert((ty, argument));
                        }
                    }
                }
                _ if spread.is_some() => further.push(self.expression(arg, Some(Type::ANY))),
                _ => positional.push(Argument { node: arg, source: Source::Expression }),
            }
        }
        // A lone spread of a type parameter keeps its type, for a rest parameter of the same.
        if let Some((array, _)) = &mut spread
            && (further.len() > 1 || !(self.is_abstract(*array) || array.is_any()))
        {
            let element = self.types.union(&further);
            *array = self.types.array(element);
        } else if let Some((array, _)) = &mut spread
            && !array.is_any()
        {
            // The callee gets a copy, which it may write to.
            let bound = self.types.array(further[0]);
            *array = self.types.intern(Kind::Narrowed { base: *array, bound });
        }
        let callee = if let Node::Member { property, .. } = self.tree[callee] { property } else { callee };
        Call {
            node,
            callee,
            receiver: None,
            type_args: self.written_type_arguments(type_args),
            args: self.types.arena.alloc_slice_copy(&positional),
            spread,
            hint,
        }
    }

    pub(super) fn written_type_arguments(&mut self, node: Option<NodeId>) -> Option<&'a [Option<Type>]> {
        let tree = self.tree;
        let Node::TypeArguments { items } = tree[node?] else { return None };
        let is_blank = |item: NodeId| matches!(tree[item], Node::TypeReference { name, .. } if tree.name(name).is_some_and(|it| it.as_str() == "_"));
        let arena = self.types.arena;
        let args: Vec<_> =
            tree.list(items).iter().map(|&item| (!is_blank(item)).then(|| self.annotation(LOCAL, item))).collect();
        Some(arena.alloc_slice_copy(&args))
    }

    /// `f.call(…)`, `f.apply(…)` and `f.bind(…)`, which are calls of `f` in another shape.
    fn function_method_call(&mut self, callee: NodeId, call: &Call<'a>) -> Option<Type> {
        let Node::Member { property, .. } = self.tree[callee] else { return None };
        let method =
            self.tree.name(property).filter(|name| matches!(*name, names::CALL | names::APPLY | names::BIND))?;
        let function = call.receiver?;
        let members = self.bounded_members(function);
        // Older code calls a base class on `this`, which the library's constructor functions allow.
        if self.policy.infers
            && members
                .iter()
                .any(|&it| self.instance_of_class(it).is_some() && self.declared_member(it, method).is_none())
        {
            return Some(self.call(Type::ANY, call).ty);
        }
        if members.is_empty()
            || members.iter().any(|&it| {
                self.call_signatures(it).is_empty() || (!it.is_any() && self.declared_member(it, method).is_some())
            })
        {
            return None;
        }
        let receiver = call.args.first().map(|this| match this.source {
            Source::Known(ty) => ty,
            _ => self.expression(this.node, None),
        });
        if let Some(this) = call.args.first().filter(|it| self.policy.infers && it.source == Source::Expression) {
            self.check_borrowed_method(function, this.node);
        }
        let mut inner =
            Call { receiver: receiver.or(Some(Type::VOID)), args: call.args.get(1..).unwrap_or_default(), ..*call };
        match method {
            names::BIND
                if self.policy.infers
                    && let Some(bound) = self.bind_unannotated(function, &inner) =>
            {
                return Some(bound);
            }
            names::APPLY
                if self.policy.infers
                    && let [list] = inner.args
                    && list.source == Source::Expression
                    && let Node::Array { elements } = self.tree[list.node] =>
            {
                self.expression(list.node, None);
                let listed = self.describe_call(call.node, call.callee, None, self.tree.list(elements), None);
                (inner.args, inner.spread) = (listed.args, listed.spread);
            }
            names::BIND => return Some(self.bind_function(function, &inner)),
            names::APPLY => {
                if let Some(extra) = inner.args.get(1) {
                    self.report(
                        extra.node,
                        crate::diagnostic::Code::ExtraArg,
                        "`apply` takes no more than 2 arguments.",
                    );
                }
                let list = inner.args.first().map(|list| (self.expression(list.node, None), list.node));
                inner.args = &[];
                if let Some((ty, node)) = list.filter(|(ty, _)| !ty.is_nullish()) {
                    self.spread_for_apply(&mut inner, ty, node);
                }
            }
            _ => {}
        }
        Some(self.call(function, &inner).ty)
    }

    fn spread_for_apply(&mut self, call: &mut Call<'a>, list: Type, node: NodeId) {
        let bound = self.upper_bound(list);
        match self.kind(bound) {
            Kind::Tuple(tuple)
                if tuple.rest.is_none() && tuple.flags.contains(ObjectFlags::EXACT) && bound == self.resolve(list) =>
            {
                let args: Vec<_> = tuple
                    .elements
                    .iter()
                    .map(|&element| Argument { node, source: Source::Known(self.types.read(element)) })
                    .collect();
                call.args = self.types.arena.alloc_slice_copy(&args);
            }
            Kind::Array { .. } | Kind::Tuple(_) | Kind::Any(_) => call.spread = Some((list, node)),
            _ => {
                if self.is_primitive(bound) {
                    self.report(
                        node,
                        crate::diagnostic::Code::IncompatibleType,
                        "`apply` takes an array of arguments.",
                    );
                }
                call.spread = Some((Type::ANY, node));
            }
        }
    }

    /// An unannotated function keeps its scheme if only `this` is bound. Otherwise the bound arguments are tried at once.
    fn bind_unannotated(&mut self, function: Type, call: &Call<'a>) -> Option<Type> {
        let Kind::Function(original) = self.shape(function) else { return None };
        self.scheme_of(original)?;
        if call.args.is_empty() && call.spread.is_none() {
            return Some(function);
        }
        let returns = self.call(function, &Call { spread: Some((Type::ANY, call.node)), ..*call }).ty;
        Some(self.types.function(Function { rest: Some(Param::new(Type::ANY)), ..Function::new(&[], returns) }))
    }

    fn bind_function(&mut self, function: Type, call: &Call<'a>) -> Type {
        // Binding is a call that takes the first arguments and returns a function of the others.
        let mut binders = TypeList::new();
        for member in self.bounded_members(function) {
            let overloads: TypeList =
                self.call_signatures(member).into_iter().map(|it| self.binder_of(it, call.args.len())).collect();
            binders.push(if call.spread.is_some() { Type::UNSUPPORTED } else { self.types.intersection(&overloads) });
        }
        let binder = self.types.union(&binders);
        self.call(binder, &Call { hint: Some(Type::PLACEHOLDER), ..*call }).ty
    }

    fn binder_of(&mut self, signature: Type, count: usize) -> Type {
        let Kind::Function(original) = self.kind(signature) else { return signature };
        let (given, left) = original.params.split_at(count.min(original.params.len()));
        let is_decided = given.iter().map(|it| it.ty).chain(original.this).any(Type::has_param);
        let (now, later) = if is_decided { (original.type_params, &[][..]) } else { (&[][..], original.type_params) };
        let flags = original.flags - FunctionFlags::METHOD - FunctionFlags::HAS_BODY;
        let returns = self.types.function(Function {
            type_params: later,
            this: None,
            params: left,
            guard: None,
            statics: None,
            flags,
            ..*original
        });
        let rest = original.rest.filter(|it| !it.ty.has_param()).or(Some(Param::new(Type::ANY)));
        self.types.function(Function {
            type_params: now,
            params: given,
            rest,
            returns,
            guard: None,
            flags,
            ..*original
        })
    }
}
