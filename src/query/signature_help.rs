//! The signatures of the call whose arguments are being typed.

use super::View;
use crate::source::Span;
use crate::syntax::{Node, NodeId};
use crate::types::{Detail, Function, Kind};

pub struct SignatureLabel {
    /// The callee's name and type parameters.
    pub name: String,
    pub params: Vec<String>,
    pub result: String,
    /// None past the last parameter.
    pub active_param: Option<usize>,
    pub documentation: Option<String>,
}

pub struct SignatureHelp {
    pub signatures: Vec<SignatureLabel>,
    /// The first overload that has room for the arguments.
    pub active: usize,
}

impl View<'_, '_> {
    pub fn signature_help(&mut self, offset: u32) -> Option<SignatureHelp> {
        let tree = self.tree;
        let call = self.call_around(offset)?;
        let (Node::Call { callee, args, .. } | Node::New { callee, args, .. }) = tree[call] else { return None };
        let args = tree.list(args);
        let is_passed = |&&arg: &&NodeId| self.source_of(Span::new(tree.span(arg).end, offset)).contains(',');
        let position = args.iter().filter(is_passed).count();
        let functions = self.signatures_of(call);
        let has_room = |it: &&Function| it.rest.is_some() || it.params.len() >= args.len().max(position + 1);
        let active = functions.iter().position(has_room).unwrap_or(0);
        let token = if let Node::Member { property, .. } = tree[callee] { property } else { callee };
        let mut signatures: Vec<_> = functions.into_iter().filter_map(|it| self.label(it, token, position)).collect();
        let of_callee = self.declarations_of(token).into_iter().find_map(|it| self.documentation_of(it));
        for signature in signatures.iter_mut().filter(|it| it.documentation.is_none()) {
            signature.documentation.clone_from(&of_callee);
        }
        (!signatures.is_empty()).then_some(SignatureHelp { signatures, active })
    }

    /// The innermost call whose parentheses are open at an offset, within the block or class there.
    fn call_around(&self, offset: u32) -> Option<NodeId> {
        let (tree, anchor) = (self.tree, self.anchor_before(offset));
        for node in self.nodes_at(anchor).into_iter().rev() {
            let span = tree.span(node);
            match tree[node] {
                Node::Block { .. } | Node::Class { .. } if span.start < anchor && anchor < span.end => return None,
                Node::Call { callee, type_args, args, .. } | Node::New { callee, type_args, args } => {
                    let head_end = tree.span(type_args.unwrap_or(callee)).end;
                    let tail_start = tree.list(args).last().map_or(head_end, |&last| tree.span(last).end);
                    let is_opened = self.source_of(Span::new(head_end, anchor)).contains('(');
                    let is_closed = anchor == span.end && self.source_of(Span::new(tail_start, anchor)).ends_with(')');
                    if is_opened && !is_closed {
                        return Some(node);
                    }
                }
                _ => {}
            }
        }
        None
    }

    fn label(&mut self, function: &Function<'_>, callee: NodeId, position: usize) -> Option<SignatureLabel> {
        let ty = self.checker.types.function(*function);
        let ty = self.presentable(ty);
        let Kind::Function(function) = self.checker.kind(ty) else { return None };
        let (type_params, params, result) = self.printer().signature_parts(function, Detail::Brief);
        let documentation = function.origin.filter(|&it| self.is_visible(it)).and_then(|it| self.documentation_of(it));
        let active_param = match function.rest {
            Some(_) => Some(position.min(function.params.len())),
            None => (position < params.len()).then_some(position),
        };
        let name = self.tree.name(callee).map_or("", |name| name.as_str());
        Some(SignatureLabel { name: format!("{name}{type_params}"), params, result, active_param, documentation })
    }
}
