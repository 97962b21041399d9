//! Effects: which captured variables a call may assign (sections 3.1 and 6 of the Flow paper).
//!
//! Each function and each call has an effect variable in the constraint graph. A function that flows to an annotation
//! can no longer be told from others, so its effect *escapes*, into one variable that every annotated callee has.

use super::{Call, Host, Operation, Solver};
use crate::bind::SymbolId;
use crate::syntax::NodeId;
use crate::types::{Function, FunctionFlags, Kind, LOCAL, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Effects cost nothing in a file where no closure assigns a variable.
    pub fn track_effects(&mut self) {
        self.graph.tracks_effects = true;
    }

    fn effect_of(&mut self, node: NodeId) -> Type {
        if let Some(&known) = self.graph.effects.get(&node) {
            return known;
        }
        let var = self.unbounded_var();
        self.graph.effects.insert(node, var);
        var
    }

    fn escaped_effect(&mut self) -> Type {
        self.effect_of(self.tree.root)
    }

    fn own_effect(&mut self, function: &Function<'_>) -> Option<Type> {
        let site =
            function.origin.filter(|site| site.file == LOCAL && function.flags.contains(FunctionFlags::HAS_BODY))?;
        Some(self.effect_of(site.node))
    }

    pub fn enclosing_function(&self, node: NodeId) -> Option<NodeId> {
        self.climber.function_around(node)
    }

    fn add_to_enclosing(&mut self, effect: Type, at: NodeId) {
        if let Some(function) = self.enclosing_function(at) {
            let enclosing = self.effect_of(function);
            self.flow_into(effect, enclosing, at);
        }
    }

    /// CG-Assign.
    pub fn note_assignment(&mut self, symbol: SymbolId, at: NodeId) {
        if self.graph.tracks_effects {
            let effect = self.types.intern(Kind::Effect(symbol));
            self.add_to_enclosing(effect, at);
        }
    }

    fn add_to_call(&mut self, effect: Type, call: NodeId) {
        let own = self.effect_of(call);
        self.flow_into(effect, own, call);
        self.add_to_enclosing(own, call);
    }

    /// CP-Call: the callee's effect is the call's.
    pub(super) fn take_effect(&mut self, callee: &Function<'_>, call: &Call<'a>) {
        // A library mostly keeps its callbacks for later.
        if self.graph.tracks_effects && callee.origin.is_some_and(|site| site.file == LOCAL) {
            let effect = self.own_effect(callee).unwrap_or_else(|| self.escaped_effect());
            self.add_to_call(effect, call.node);
        }
    }

    pub(super) fn let_effect_escape(&mut self, function: &Function<'_>) {
        if self.graph.tracks_effects
            && let Some(effect) = self.own_effect(function)
        {
            let escaped = self.escaped_effect();
            self.flow_into(effect, escaped, self.tree.root);
        }
    }

    /// CG-Call: what a variable holds after a call.
    pub fn after_call(&mut self, before: Type, symbol: SymbolId, general: Type, call: NodeId) -> Type {
        let effect = self.effect_of(call);
        let havoc = self.defer(effect, Operation::Havoc { symbol, general }, call);
        // Any call may run a callback that we do not follow. That may add to what the variable is, but is no cause for alarm.
        let present = self.filter(general, super::Test::Nullish, false);
        self.types.union(&[before, havoc, present])
    }
}
