//! What has reached a variable, or been passed for it, as a person should see it.

use super::MAX_BOUNDS;
use crate::solve::{Host, Solver};
use crate::types::{Substitution, Type, TypeList};

const MAX_OBSERVED_DEPTH: usize = 2;
/// How many values are shown for all the variables in one type. Each may hold more variables.
const MAX_OBSERVED_VALUES: usize = 2 * MAX_BOUNDS;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// A type as a person should see it: each open variable stands for what has reached it.
    pub fn observed_type(&mut self, ty: Type) -> Type {
        self.observe(ty, &mut Vec::new(), &mut { MAX_OBSERVED_VALUES })
    }

    fn observe(&mut self, ty: Type, entered: &mut Vec<Type>, room: &mut usize) -> Type {
        let mut pairs = Substitution::new();
        for var in self.types.vars_in(ty) {
            let mut bounds = self.possible_values(var);
            if entered.contains(&var) || entered.len() > MAX_OBSERVED_DEPTH || bounds.is_empty() || bounds.len() > *room
            {
                pairs.push((var, Type::ANY));
                continue;
            }
            *room -= bounds.len();
            entered.push(var);
            for bound in &mut bounds {
                let observed = self.observe(*bound, entered, room);
                *bound = self.widen(observed);
            }
            entered.pop();
            pairs.push((var, self.types.union(&bounds)));
        }
        self.types.substitute(ty, &pairs)
    }

    /// Remembers an argument, to show to a person who asks what its parameter is.
    pub(in crate::solve) fn note_observed(&mut self, input: Type, argument: Type) {
        let Some(root) = self.root_of(input) else { return };
        let observed = &mut self.graph.variables[root as usize].observed;
        if observed.len() < MAX_BOUNDS && !observed.contains(&argument) {
            observed.push(argument);
            self.graph.unmerged.push((input, argument));
        }
    }

    pub(in crate::solve) fn take_unmerged_arguments(&mut self) -> Vec<(Type, Type)> {
        std::mem::take(&mut self.graph.unmerged)
    }

    /// What has reached a variable, or been given for it if it is a parameter.
    pub(in crate::solve) fn possible_values(&mut self, var: Type) -> TypeList {
        let mut values = self.lower_bounds(var);
        if let Some(root) = self.root_of(var) {
            values.extend_from_slice(&self.graph.variables[root as usize].observed);
        }
        values
    }
}
