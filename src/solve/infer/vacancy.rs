//! Fields that an object literal sets to `null` or `undefined`, and that no file writes.
//!
//! Such a field stays so, unless code that we cannot follow is given its object, as React is given `{current: null}`.
//! That is known only when the whole file is checked, so until then the field is an empty variable.

use rustc_hash::FxHashSet;

use crate::signature::{Holder, Site};
use crate::solve::{Host, Solver};
use crate::syntax::Node;
use crate::types::{Kind, LOCAL, Prop, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn vacant_field(&mut self, owner: Type, field: Prop) -> Type {
        let Kind::Object(object) = self.kind(owner) else { return Type::ANY };
        let is_literal = |&site: &Site| site.file == LOCAL && matches!(self.tree[site.node], Node::Object { .. });
        let Some(site) = object.origin.filter(is_literal) else { return Type::ANY };
        if !object.is_exact() || self.is_written_anywhere(field.name) {
            return Type::ANY;
        }
        let known = self.knowledge.vacancies.iter().find(|it| (it.0, it.1) == (site, field.ty)).map(|it| it.2);
        known.unwrap_or_else(|| {
            let var = self.shared_var();
            self.knowledge.vacancies.push((site, field.ty, var));
            var
        })
    }

    pub fn has_vacancies(&self) -> bool {
        !self.knowledge.vacancies.is_empty()
    }

    /// `lent` is all that the file hands to code that we cannot follow.
    pub fn settle_vacancies(&mut self, mut lent: Vec<Type>) {
        let (mut seen, mut lent_literals) = (FxHashSet::default(), FxHashSet::default());
        while let Some(ty) = lent.pop() {
            match self.kind(ty) {
                _ if !seen.insert(ty) => {}
                Kind::Union(members) => lent.extend(members),
                Kind::Var(_) => lent.extend(self.possible_values(ty)),
                Kind::Array { element, .. } => lent.push(element),
                Kind::Tuple(tuple) => lent.extend(tuple.elements.iter().map(|it| it.ty)),
                Kind::Object(object) => {
                    lent_literals.extend(object.origin);
                    lent.extend(object.props.iter().map(|it| it.ty));
                }
                _ => {}
            }
        }
        let mut next = 0;
        while let Some(&(site, first, var)) = self.knowledge.vacancies.get(next) {
            next += 1;
            let may_be_set = lent_literals.contains(&site) || self.is_open(site, Holder::Itself);
            self.flow_into(if may_be_set { Type::ANY } else { first }, var, site.node);
        }
    }
}
