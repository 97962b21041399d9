//! `try`, whose handlers start from any point of what they guard.

use super::Walker;
use super::state::State;
use super::template::moment;
use crate::syntax::{Node, NodeId};
use crate::verify::budget;
use crate::verify::types::{Effects, Shape};

impl Walker<'_> {
    /// The state at an unknown point of some code. What it assigns is left with any value that it had on the way.
    fn interrupted(&mut self, start: &State, effects: &Effects, mark: usize) {
        self.state = start.clone();
        self.havoc(effects);
        for (slot, value) in self.frame.history[mark..].to_vec().iter().filter(|(slot, _)| start.get(*slot).is_some()) {
            let Some(earlier) = self.state.get(*slot).cloned() else { continue };
            let shapes = value.cases().map(|case| case.shape.into()).collect();
            let later = self.fresh(&shapes);
            self.set_slot(*slot, earlier.merge(moment(), &later));
        }
    }

    pub(super) fn try_(&mut self, block: NodeId, handler: Option<NodeId>, finalizer: Option<NodeId>) {
        if self.frame.construction.is_some() {
            return self.unsupported(block, "`try` in a constructor");
        }
        let (start, mark) = (self.state.clone(), self.frame.history.len());
        self.frame.guarded += 1;
        let mut effects = self.effects_of(|this| this.statement(block));
        let mut ends = vec![self.state.clone()];
        if let Some(Node::Catch { pattern, body, .. }) = handler.map(|handler| self.tree[handler]) {
            self.interrupted(&start, &effects, mark);
            effects.absorb(&self.effects_of(|this| {
                let thrown = this.fresh(&Shape::Top.into());
                pattern.into_iter().for_each(|pattern| this.bind(pattern, &thrown, pattern));
                this.statement(body);
            }));
            ends.push(self.state.clone());
        }
        self.frame.guarded -= 1;
        if let Some(finalizer) = finalizer {
            self.interrupted(&start, &effects, mark);
            let last = self.effects_of(|this| this.statement(finalizer));
            if !last.is_empty() && [Some(block), handler].into_iter().flatten().any(|it| self.has_jumps(it)) {
                self.unsupported::<()>(
                    finalizer,
                    "a `finally` that changes something after a `return`, `break` or `continue`",
                );
            }
        }
        self.join(ends);
        self.continuing(self.state.clone(), finalizer);
    }

    fn has_jumps(&self, node: NodeId) -> bool {
        budget::step();
        let mut found = matches!(self.tree[node], Node::Return { .. } | Node::Break { .. } | Node::Continue { .. });
        self.tree.for_each_child(node, |child| {
            found |= !matches!(self.tree[child], Node::Function { .. }) && self.has_jumps(child)
        });
        found
    }
}
