//! Which of the statements that no path reaches are reported. Flow reports only the evident ones.

use crate::bind::Bindings;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Name;
use crate::syntax::{Flags, List, Node, NodeId, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    /// By `return` or `throw`.
    Function,
    /// By `break` or `continue`, with this label.
    Jump(Option<Name>),
}

/// Whether what follows a statement that never completes is reported.
pub(super) fn ends_evidently(tree: &Tree, bindings: &Bindings, statement: NodeId) -> bool {
    // A spare `break` at the end of a case is a common habit.
    let is_in_case = bindings.parent(statement).is_some_and(|parent| matches!(tree[parent], Node::Case { .. }));
    !is_in_case && exit(tree, statement, true).is_some()
}

/// How a statement always ends. With `is_known_to_end`, the walk has shown that it does not complete.
fn exit(tree: &Tree, statement: NodeId, is_known_to_end: bool) -> Option<Exit> {
    match tree[statement] {
        Node::Return { .. } | Node::Throw { .. } => Some(Exit::Function),
        Node::Break { label } | Node::Continue { label } => Some(Exit::Jump(label.and_then(|label| tree.name(label)))),
        Node::Block { body } => exit_of_list(tree, body, is_known_to_end),
        Node::If { consequent, alternate, .. } => {
            let first = exit(tree, consequent, is_known_to_end)?;
            exit(tree, alternate?, is_known_to_end).filter(|&second| second == first)
        }
        Node::Catch { body, .. } => exit(tree, body, is_known_to_end),
        Node::Try { block, handler, finalizer } => {
            let ending = finalizer.and_then(|finalizer| exit(tree, finalizer, false));
            let leaves_function = |part| exit(tree, part, is_known_to_end) == Some(Exit::Function);
            ending.or_else(|| (leaves_function(block) && handler.is_none_or(leaves_function)).then_some(Exit::Function))
        }
        Node::Switch { cases, .. } if is_known_to_end => {
            let leaves_function = |&case: &NodeId| match tree[case] {
                Node::Case { body, .. } => {
                    tree.list(body).iter().all(|&inner| !matches!(exit(tree, inner, false), Some(Exit::Jump(_))))
                }
                _ => true,
            };
            tree.list(cases).iter().all(leaves_function).then_some(Exit::Function)
        }
        _ => is_known_to_end.then_some(Exit::Function),
    }
}

fn exit_of_list(tree: &Tree, statements: List, is_known_to_end: bool) -> Option<Exit> {
    let statements = tree.list(statements);
    let (&last, earlier) = statements.split_last()?;
    earlier.iter().find_map(|&statement| exit(tree, statement, false)).or_else(|| exit(tree, last, is_known_to_end))
}

/// Reports a statement, except for what is hoisted out of it.
pub(super) fn report_unreachable(tree: &Tree, statement: NodeId, diagnostics: &mut Vec<Diagnostic>) {
    let mut report =
        |node| diagnostics.push(Diagnostic::new(Code::UnreachableCode, tree.span(node), "This code can never run."));
    match tree[statement] {
        Node::Empty | Node::Invalid => {}
        Node::Variables { declarators, flags } if !flags.contains(Flags::DECLARE) => {
            for &declarator in tree.list(declarators) {
                if let Node::Declarator { value: Some(value), .. } = tree[declarator] {
                    report(value);
                }
            }
        }
        _ => report(statement),
    }
}
