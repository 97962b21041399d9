//! Reads TypeScript's and Flow's annotations as specifications without refinements.

use super::{FieldSyntax, Formula, ParamSyntax, SignatureSyntax, TypeSyntax};
use crate::source::Name;
use crate::syntax::{Flags, Keyword, List, Node, NodeId, Tree};

#[derive(Clone, Copy)]
pub struct Annotations<'t>(pub &'t Tree);

impl Annotations<'_> {
    pub fn type_(self, node: NodeId) -> TypeSyntax {
        let (tree, span) = (self.0, self.0.span(node));
        let word = |name| TypeSyntax::named(name, Vec::new(), span);
        match tree[node] {
            Node::KeywordType { keyword } => match keyword {
                Keyword::Never => word("never"),
                Keyword::Void => word("void"),
                Keyword::Undefined => word("undefined"),
                Keyword::Any => word("any"),
                Keyword::Null => word("null"),
                Keyword::Boolean => word("boolean"),
                Keyword::Number => word("real"),
                Keyword::String => word("string"),
                Keyword::Object => word("Object"),
                _ => word("top"),
            },
            Node::Null => word("null"),
            Node::Boolean { value } => word(if value { "true" } else { "false" }),
            Node::Number { value } if value.get().is_finite() => TypeSyntax::Value(Formula::Number(value.get())),
            Node::String { value } => TypeSyntax::Value(Formula::String(value)),
            Node::TypeReference { name: target, type_args } | Node::Heritage { target, type_args, .. } => {
                let named = |path| TypeSyntax::Named { path, arguments: self.arguments(type_args), span };
                self.path(target).map_or(TypeSyntax::Unsupported(span), named)
            }
            Node::MaybeType { inner } => TypeSyntax::Union(vec![self.type_(inner), word("null"), word("undefined")]),
            Node::UnionType { members } => TypeSyntax::Union(self.types(members)),
            Node::ArrayType { element } => TypeSyntax::named("Array", vec![self.type_(element)], span),
            Node::ReadonlyType { inner } => match tree[inner] {
                Node::ArrayType { element } => TypeSyntax::named("ReadonlyArray", vec![self.type_(element)], span),
                _ => self.type_(inner),
            },
            Node::TupleType { elements, flags } if !flags.contains(Flags::INEXACT) => {
                let length = TypeSyntax::Value(Formula::Number(tree.list(elements).len() as f64));
                TypeSyntax::named("Tuple", vec![TypeSyntax::Union(self.types(elements)), length], span)
            }
            Node::TupleElement { annotation, flags, .. } if !flags.contains(Flags::OPTIONAL) => self.type_(annotation),
            Node::ObjectType { members, .. } => self.object(members).unwrap_or(TypeSyntax::Unsupported(span)),
            Node::FunctionType { signature, flags } if !flags.contains(Flags::CONSTRUCT) => {
                TypeSyntax::Function(vec![self.signature(signature)])
            }
            Node::TypeGuard { flags, .. } => word(if flags.contains(Flags::ASSERTS) { "undefined" } else { "boolean" }),
            _ => TypeSyntax::Unsupported(span),
        }
    }

    fn types(self, list: List) -> Vec<TypeSyntax> {
        self.0.list(list).iter().map(|&item| self.type_(item)).collect()
    }

    pub fn arguments(self, type_args: Option<NodeId>) -> Vec<TypeSyntax> {
        match type_args.map(|node| self.0[node]) {
            Some(Node::TypeArguments { items }) => self.types(items),
            _ => Vec::new(),
        }
    }

    fn path(self, node: NodeId) -> Option<Vec<Name>> {
        match self.0[node] {
            Node::Member { object, property, .. } => Some([self.path(object)?, vec![self.0.name(property)?]].concat()),
            _ => Some(vec![self.0.name(node)?]),
        }
    }

    fn object(self, members: List) -> Option<TypeSyntax> {
        let (mut fields, mut index, mut calls) = (Vec::new(), None, Vec::new());
        for &member in self.0.list(members) {
            match self.0[member] {
                Node::Indexer { value, .. } => index = Some(self.type_(value).into()),
                Node::CallSignature { signature, .. } => calls.push(self.signature(signature)),
                _ => fields.push(self.field(member)?),
            }
        }
        match calls.is_empty() {
            true => Some(TypeSyntax::Object { mutability: Some(Name::new("Plain")), fields, index }),
            false => fields.is_empty().then_some(TypeSyntax::Function(calls)),
        }
    }

    fn field(self, member: NodeId) -> Option<FieldSyntax> {
        let (key, ty, flags) = match self.0[member] {
            Node::Field { key, annotation, flags, .. } => (key, self.type_(annotation?), flags),
            Node::Method { key, function, flags } if !flags.intersects(Flags::GETTER | Flags::SETTER) => {
                (key, TypeSyntax::Function(vec![self.signature(function)]), flags | Flags::COVARIANT)
            }
            _ => return None,
        };
        let mutability = flags.contains(Flags::COVARIANT).then(|| Name::new("ReadOnly"));
        let (is_optional, is_method) = (flags.contains(Flags::OPTIONAL), matches!(self.0[member], Node::Method { .. }));
        Some(FieldSyntax { name: self.0.name(key)?, mutability, is_optional, is_method, ty })
    }

    pub fn type_params(self, list: List) -> Vec<(Name, Option<TypeSyntax>)> {
        let read = |&param: &NodeId| match self.0[param] {
            Node::TypeParam { name, bound, .. } => Some((self.0.name(name)?, bound.map(|bound| self.type_(bound)))),
            _ => None,
        };
        self.0.list(list).iter().filter_map(read).collect()
    }

    /// Of a `Signature` or a `Function`.
    pub fn signature(self, node: NodeId) -> SignatureSyntax {
        match self.0[node] {
            Node::Function { signature, .. } => self.signature(signature),
            Node::Signature { type_params, params, returns, .. } => SignatureSyntax {
                type_params: self.type_params(type_params),
                params: self.0.list(params).iter().filter_map(|&param| self.param(param)).collect(),
                returns: returns.map(|returns| self.type_(returns)),
                receiver: None,
            },
            _ => SignatureSyntax::default(),
        }
    }

    fn param(self, node: NodeId) -> Option<ParamSyntax> {
        let Node::Param { pattern, annotation, default, flags, .. } = self.0[node] else { return None };
        Some(ParamSyntax {
            name: pattern.and_then(|pattern| self.0.name(pattern)),
            ty: annotation.map(|annotation| self.type_(annotation)),
            is_optional: default.is_some() || flags.contains(Flags::OPTIONAL),
            is_rest: flags.contains(Flags::REST),
        })
    }
}
