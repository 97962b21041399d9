//! The functions of the file as values, with what they capture, and the search for those that nothing has used.

use std::rc::Rc;

use super::Walker;
use super::body::Frame;
use super::function::Instance;
use super::state::State;
use super::template::moment;
use crate::bind::SymbolId;
use crate::syntax::{Node, NodeId};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::spec::SignatureSyntax;
use crate::verify::types::{Shape, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Function,
    Method(usize),
    Constructor(usize),
}

pub struct Closure {
    /// The function with the body, or a class that has no constructor of its own.
    pub node: NodeId,
    pub role: Role,
    pub syntax: Rc<[SignatureSyntax]>,
    pub is_specified: bool,
    /// Code outside the file may call it.
    pub is_open: bool,
    /// What it captures.
    pub state: State,
    pub frame: Frame,
    pub attempt: usize,
    pub born: Term,
    pub instances: Vec<Instance>,
    pub is_checked: bool,
    pub is_running: bool,
}

/// One signature for each number of arguments, so that `arguments.length` is a constant in each.
fn by_count(signature: &SignatureSyntax) -> Vec<SignatureSyntax> {
    let least =
        signature.params.iter().rposition(|param| !param.is_optional && !param.is_rest).map_or(0, |last| last + 1);
    let with = |count| {
        let mut signature = signature.clone();
        signature.params.truncate(count);
        signature.params.iter_mut().for_each(|param| param.is_optional = false);
        signature
    };
    (least..=signature.params.len()).map(with).collect()
}

impl Walker<'_> {
    /// `nodes` are its overloads, and last its implementation.
    pub(super) fn new_closure(
        &mut self,
        nodes: &[NodeId],
        role: Role,
        is_open: bool,
        (state, frame, attempt): (State, Frame, usize),
    ) -> usize {
        let node = nodes
            .iter()
            .copied()
            .rfind(|&it| matches!(self.tree[it], Node::Function { body: Some(_), .. }))
            .unwrap_or(nodes[0]);
        let mut syntax = self.declared_signatures(self.file, nodes);
        if self.survey.counting.contains(&node) {
            syntax = syntax.iter().flat_map(by_count).collect();
        }
        let declarator = self.bindings.parent(node).filter(|&it| matches!(self.tree[it], Node::Declarator { .. }));
        let is_specified = nodes.iter().chain(&declarator).any(|&it| self.specified_type(self.site(it)).is_some());
        budget::allocate::<Closure>(syntax.len());
        let (born, instances) = (moment(), Vec::new());
        self.closures.push(Closure {
            node,
            role,
            syntax: syntax.into(),
            is_specified,
            is_open,
            state,
            frame,
            attempt,
            born,
            instances,
            is_checked: false,
            is_running: false,
        });
        self.closures.len() - 1
    }

    fn closure_value(&mut self, id: usize) -> Value {
        let address = Term::fresh(Sort::Allocation);
        Value::new(Shape::Closure(id, None), address)
    }

    pub(super) fn hoisted_function(&mut self, symbol: SymbolId) -> Value {
        let (block, known) = self.variables.hoisted[&symbol].clone();
        let Some(block) = self.blocks.get(block).filter(|_| known.is_none()) else { return known.unwrap_or_default() };
        let surroundings = (block.state.clone(), block.frame.context(), block.attempt);
        let first = self.bindings.parent(self.bindings.symbol(symbol).declarations[0]).unwrap_or(self.at);
        let id = self.new_closure(
            &self.function_nodes(self.site(first)),
            Role::Function,
            self.survey.exported.contains(&symbol),
            surroundings,
        );
        let value = self.closure_value(id);
        self.variables.hoisted.entry(symbol).and_modify(|(_, known)| *known = Some(value.clone()));
        value
    }

    pub(super) fn function_expression(&mut self, node: NodeId) -> Value {
        let variable = self.bindings.parent(node).and_then(|it| {
            self.symbol_declared_by(self.site(it)).filter(|_| matches!(self.tree[it], Node::Declarator { .. }))
        });
        let is_open = variable.is_some_and(|symbol| self.survey.exported.contains(&symbol));
        let mut frame = self.frame.context();
        if self.is_unbuilt() {
            frame.this = None;
        }
        let id = self.new_closure(&[node], Role::Function, is_open, (self.state.clone(), frame, self.attempt));
        let value = self.closure_value(id);
        if let Some(own_name) = self.symbol_declared_by(self.site(node)) {
            self.variables.hoisted.insert(own_name, (0, Some(value.clone())));
        }
        value
    }

    pub(super) fn lacks_annotations(&self, id: usize) -> bool {
        self.closures[id].syntax.iter().any(|signature| signature.params.iter().any(|param| param.ty.is_none()))
    }

    pub(super) fn least_arguments(&self, function: &Shape) -> usize {
        let least = match function {
            Shape::Closure(id, _) => self.closures[*id]
                .syntax
                .iter()
                .map(|it| it.params.iter().filter(|it| !it.is_optional && !it.is_rest).count())
                .min(),
            Shape::Function(signatures) => {
                signatures.iter().map(|it| it.params.iter().filter(|it| !it.is_optional).count()).min()
            }
            _ => None,
        };
        least.unwrap_or(0)
    }

    pub(super) fn is_open_closure(&self, id: usize) -> bool {
        self.closures[id].is_open
    }

    /// What no one has used is checked all the same, for any arguments of its declared types.
    pub(super) fn check_unused(&mut self, from: usize, frame: Option<usize>) {
        // Those that nothing mentions come first, as their bodies may use the others.
        let (mut unseen, mut mentioned) = (from, Vec::new());
        loop {
            let is_unseen = unseen < self.closures.len();
            let Some(id) = is_unseen.then_some(unseen).or_else(|| mentioned.pop()) else { return };
            unseen += usize::from(is_unseen);
            if !self.is_unused(id, frame) {
                continue;
            }
            if is_unseen && self.is_mentioned(id) {
                mentioned.push(id);
            } else {
                self.instance(id, None, false);
            }
        }
    }

    fn is_unused(&self, id: usize, frame: Option<usize>) -> bool {
        budget::step();
        let closure = &self.closures[id];
        let mut attempts =
            std::iter::successors(Some(closure.attempt), |&it| (it != 0).then(|| self.attempts[it].parent));
        closure.instances.is_empty()
            && (!closure.is_checked || closure.is_open)
            && frame.is_none_or(|frame| closure.frame.id == frame)
            && !attempts.any(|it| self.attempts[it].is_discarded)
    }

    fn is_mentioned(&self, id: usize) -> bool {
        let Closure { node, is_open, .. } = self.closures[id];
        let name = match (self.tree[node], self.bindings.parent(node).map(|parent| self.tree[parent])) {
            (_, Some(Node::Method { key: name, .. } | Node::Declarator { pattern: name, .. })) => Some(name),
            (Node::Function { name, .. }, _) => name,
            _ => None,
        };
        let uses = name.and_then(|name| self.survey.mentions.get(&self.tree.name(name)?));
        !is_open && uses.is_some_and(|uses| uses.iter().any(|&it| !self.tree.span(node).contains(self.tree.span(it))))
    }
}
