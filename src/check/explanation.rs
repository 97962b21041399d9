//! The path of a `null` or `undefined` from its origin to its use, in infer mode, and one error for each such value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::bind::{SymbolId, Value, ValueId};
use crate::diagnostic::{Diagnostic, Related};
use crate::solve::{Host, add_further_use, merge_errors_of_arguments};
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type};

/// How many assignments a path shows, and how far a search for a write goes.
const MAX_STOPS: usize = 3;
const MAX_SEARCHED_VALUES: usize = 200;

/// A variable or `this`, the properties read from it, the function that reads them, and the write that it holds.
#[derive(PartialEq, Eq, Hash)]
struct Cause(Option<SymbolId>, Vec<Name>, Option<NodeId>, Option<NodeId>);

impl Checker<'_> {
    /// Call it once the errors are final.
    pub(super) fn explain_absences(&mut self) {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.sort_by_key(|it| it.span);
        let (mut kept, mut firsts) = (Vec::<Diagnostic>::new(), FxHashMap::<Cause, usize>::default());
        for mut diagnostic in diagnostics {
            if let Some(subject) = self.nullish_use_of(&diagnostic).and_then(|at| self.subject_of(at, &diagnostic)) {
                let first = self.cause_of(subject).map(|cause| *firsts.entry(cause).or_insert(kept.len()));
                if let Some(first) = first.and_then(|first| kept.get_mut(first)) {
                    add_further_use(first, &diagnostic);
                    continue;
                }
                let path = self.path_of(subject);
                diagnostic.related.retain(|old| !path.iter().any(|new| (new.file, new.span) == (old.file, old.span)));
                diagnostic.related.splice(..0, path);
            }
            kept.push(diagnostic);
        }
        merge_errors_of_arguments(&mut kept);
        self.diagnostics = kept;
    }

    /// The expression whose value an error's node uses.
    fn subject_of(&self, at: NodeId, diagnostic: &Diagnostic) -> Option<NodeId> {
        let is_call = diagnostic.code == crate::diagnostic::Code::NotAFunction;
        let is_argument = matches!(self.parent_node(at), Node::Call { args, .. } | Node::New { args, .. } if self.tree.list(args).contains(&at));
        match (self.tree[at], self.parent_node(at)) {
            (_, Node::Member { property, .. }) if property == at && is_call => self.parent(at),
            (_, Node::Member { property, object, .. }) if property == at => Some(object),
            (Node::Index { object, .. }, _) if !is_call && !is_argument => Some(object),
            _ => (is_call || is_argument).then_some(at),
        }
    }

    fn cause_of(&mut self, subject: NodeId) -> Option<Cause> {
        let (mut root, mut names) = (subject, Vec::new());
        while let Node::Member { object, property, .. } = self.tree[root] {
            names.push(self.tree.name(property)?);
            root = object;
        }
        let symbol = self.module.bindings.symbol_of(root);
        (symbol.is_some() || self.tree[root] == Node::This)
            .then(|| Cause(symbol, names, self.enclosing_function(subject), self.absent_write(subject)))
    }

    /// Where an absent value has been, the earliest place first.
    fn path_of(&mut self, subject: NodeId) -> Vec<Related> {
        let (mut path, mut next) = (Vec::new(), Some(subject));
        while let Some(node) = next.take().filter(|_| path.len() < MAX_STOPS) {
            next = match self.tree[node] {
                Node::Identifier { .. } | Node::Member { .. } => self.absent_write(node).and_then(|target| {
                    let message = "It is assigned here.".into();
                    path.push(Related { file: None, span: self.tree.span(target), message });
                    match self.parent_node(target) {
                        Node::Declarator { value, .. } => value,
                        Node::Assign { value, .. } => Some(value),
                        _ => None,
                    }
                }),
                Node::Call { callee, .. } => {
                    path.extend(super::Walk::known(self, callee).and_then(|callee| self.absence_in(callee)));
                    None
                }
                Node::Await { argument } => Some(argument),
                Node::Conditional { consequent: one, alternate: other, .. }
                | Node::Logical { right: one, left: other, .. } => {
                    [one, other].into_iter().find(|&it| self.is_known_absent(it))
                }
                _ => None,
            };
        }
        path.reverse();
        path
    }

    /// The write that may leave `null` or `undefined` in what is read.
    fn absent_write(&mut self, read: NodeId) -> Option<NodeId> {
        let bindings = &self.module.bindings;
        let declaration = bindings.symbol_of(read).map(|id| bindings.symbol(id).declarations[0]);
        let (mut pending, mut seen) =
            (Vec::from_iter(self.host.values.reaching(read)), FxHashSet::<ValueId>::default());
        while let Some(id) = pending.pop().filter(|_| seen.len() < MAX_SEARCHED_VALUES) {
            let ty = self.host.value_types[id.0 as usize];
            if !seen.insert(id) || !ty.is_none_or(|ty| self.may_be_absent(ty)) {
                continue;
            }
            match self.host.values.value(id) {
                Value::Write(target) => return Some(target),
                Value::Join(one, other) | Value::LoopHead { entry: one, back: other } => pending.extend([one, other]),
                Value::Refined { value, .. } | Value::AfterCall { value, .. } => pending.push(value),
                _ => {}
            }
        }
        declaration.filter(|&binding| self.is_known_absent(binding))
    }

    /// The last expression that a function returns which may be `null` or `undefined`.
    pub(super) fn returned_absence(&mut self, function: NodeId) -> Option<NodeId> {
        let tree = self.tree;
        let argument_of =
            |&statement: &NodeId| if let Node::Return { argument } = tree[statement] { argument } else { None };
        let returned = self.host.values.returns(function).iter().rev().filter_map(argument_of);
        returned.chain(self.function_node(function)?.body).find(|&it| self.is_known_absent(it))
    }

    fn is_known_absent(&mut self, node: NodeId) -> bool {
        super::Walk::known(self, node).is_some_and(|ty| self.may_be_absent(ty))
    }

    fn may_be_absent(&mut self, ty: Type) -> bool {
        self.members(ty).into_iter().any(|member| match self.kind(member) {
            Kind::Var(_) => self.lower_bounds(member).iter().any(|it| it.is_nullish()),
            _ => member.is_nullish(),
        })
    }
}
