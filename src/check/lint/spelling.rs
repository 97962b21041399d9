//! The lints that need no types: how an annotation or a member is written.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::source::names;
use crate::syntax::{Flags, Keyword, Node, NodeId};

const UNCLEAR: &str = "`any`, `Object` and `Function` turn checking off. Use a precise type, or `unknown`.";

impl Checker<'_> {
    pub(super) fn review_spelling(&mut self, node: NodeId) {
        let tree = self.tree;
        let span = tree.span(node);
        let (lint, message) = match tree[node] {
            Node::KeywordType { keyword: Keyword::Any } => (Code::UnclearType, UNCLEAR),
            Node::KeywordType { keyword: Keyword::Boolean } if span.end - span.start == "bool".len() as u32 => {
                (Code::DeprecatedType, "`bool` is deprecated. Write `boolean`.")
            }
            Node::TypeReference { name, type_args: None }
                if matches!(tree[name], Node::Identifier { name: names::OBJECT_CLASS | names::FUNCTION_CLASS })
                    && self.module.bindings.symbol_of(name).is_none() =>
            {
                (Code::UnclearType, UNCLEAR)
            }
            Node::KeywordType { keyword: Keyword::Unknown } if span.end - span.start == "mixed".len() as u32 => {
                (Code::DeprecatedUtility, "`mixed` is deprecated. Write `unknown`.")
            }
            Node::TypeReference { name, .. } => return self.review_global_type(name),
            Node::ObjectType { members, flags } if !flags.intersects(Flags::EXACT | Flags::INEXACT) => {
                let is_dictionary = |&it: &NodeId| matches!(tree[it], Node::Indexer { .. } | Node::MappedMember { .. });
                if tree.list(members).iter().any(is_dictionary) {
                    return;
                }
                (Code::AmbiguousObjectType, "Say whether this object type is exact, `{| |}`, or inexact, `{ ... }`.")
            }
            Node::Method { flags, .. } if flags.intersects(Flags::GETTER | Flags::SETTER) => {
                (Code::UnsafeGettersSetters, "A getter or setter may have effects that the checker does not see.")
            }
            _ => return,
        };
        self.report_lint(node, lint, message);
    }

    fn review_global_type(&mut self, node: NodeId) {
        let is_wanted = self.is_lint_on(Code::DeprecatedUtility) || self.is_lint_on(Code::InternalType);
        let Some(name) = self.tree.name(node).filter(|_| is_wanted && self.module.bindings.symbol_of(node).is_none())
        else {
            return;
        };
        let (lint, replacement) = match name.as_str() {
            "$Keys" => (Code::DeprecatedUtility, "keyof".into()),
            "$NonMaybeType" => (Code::DeprecatedUtility, "NonNullable".into()),
            "$Partial" | "$Shape" => (Code::DeprecatedUtility, "Partial".into()),
            text @ ("$ReadOnly" | "$ReadOnlyArray" | "$ReadOnlyMap" | "$ReadOnlySet" | "$Values") => {
                (Code::DeprecatedUtility, text[1..].replace("ReadOnly", "Readonly"))
            }
            text @ ("$EnumValue" | "$Omit") => (Code::InternalType, text[1..].into()),
            text if text.starts_with("React$") => (Code::InternalType, text.replace('$', ".")),
            _ => return,
        };
        self.report_lint(node, lint, format!("`{name}` is not meant to be used any more. Write `{replacement}`."));
    }
}
