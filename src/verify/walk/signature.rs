//! The signature of one of the file's functions: what is written, and unknowns for what is to be inferred.

use super::Walker;
use super::closure::{Closure, Role};
use super::scope::Scope;
use crate::verify::logic::term::Term;
use crate::verify::spec::{SignatureSyntax, TypeSyntax};
use crate::verify::types::{Member, Shape, Signature, Type};

impl Walker<'_> {
    pub(super) fn declared_signature(
        &mut self,
        id: usize,
        syntax: &SignatureSyntax,
        given: &mut impl Iterator<Item = Type>,
        is_called: bool,
    ) -> (Signature, Scope) {
        let Closure { node, role, is_open, is_specified, .. } = self.closures[id];
        let (mut signature, scope) =
            self.signature(syntax, &Scope { site: self.site(node), ..self.closures[id].frame.scope.clone() });
        for (index, _) in syntax.params.iter().enumerate().filter(|(_, param)| param.ty.is_none()) {
            let ty = given.next().unwrap_or_default();
            signature
                .params
                .get_mut(index)
                .into_iter()
                .for_each(|param| param.ty = if param.is_optional { ty.or_undefined() } else { ty.clone() });
        }
        signature.counts_arguments = self.survey.counting.contains(&node);
        let is_refined = |ty: &Type| ty.contains(&|member| member.refinement != Term::TRUE);
        let is_written = |it: &SignatureSyntax| {
            it.params
                .iter()
                .filter_map(|it| it.ty.as_ref())
                .chain(&it.returns)
                .any(|it| matches!(it, TypeSyntax::Refined { .. }))
        };
        let has_refinements =
            is_refined(&signature.returns) || signature.params.iter().any(|param| is_refined(&param.ty));
        let is_contract = is_specified && (has_refinements || self.closures[id].syntax.iter().any(is_written));
        let around = self.surrounding_measures(id);
        if is_called && !is_open {
            let given_types = signature.params.clone();
            signature.params = self.template_params(&signature.params, &around);
            let whole_scope = self.scope_with(&signature.params, None, &around);
            for ((param, given), syntax) in signature.params.iter_mut().zip(given_types).zip(&syntax.params) {
                if is_contract {
                    param.ty = self.with_wholeness(&given.ty);
                } else if syntax.ty.is_none() {
                    let others: Vec<_> = whole_scope.iter().copied().filter(|it| it.data != param.data).collect();
                    param.ty = given.ty.members().map(|member| self.template_member(member, &others, true)).collect();
                }
            }
        }
        let whole_scope = self.scope_with(&signature.params, None, &around);
        signature.returns = match role {
            Role::Constructor(class) => return (self.constructor_signature(class, node, signature, syntax), scope),
            _ if infers_result(syntax) => Type::default(),
            _ if is_contract => self.with_wholeness(&signature.returns),
            _ if is_open => {
                signature.returns.members().map(|member| self.template_member(member, &whole_scope, true)).collect()
            }
            _ => self.template(&signature.returns, &whole_scope, true),
        };
        if let Role::Method(class) = role {
            signature.receiver = signature.receiver.or(self.usual_receiver(class));
        }
        (signature, scope)
    }

    fn with_wholeness(&mut self, ty: &Type) -> Type {
        let is_bare = |member: &Member| matches!(member.shape, Shape::Number) && member.refinement == Term::TRUE;
        ty.members()
            .map(|member| if is_bare(&member) { Member { refinement: self.wholeness(), ..member } } else { member })
            .collect()
    }
}

pub fn infers_result(syntax: &SignatureSyntax) -> bool {
    syntax.returns.as_ref().is_none_or(|returns| returns.is_word("any"))
}
