//! The browser gives a `Node`, an `Element` or an `Event` where the program knows which kind it is, and plain JavaScript
//! cannot cast. So such a value has the properties of its subclasses: `event.target.value`, `list.firstChild.style`.

use crate::solve::{Host, Meaning, Solver};
use crate::source::Name;
use crate::types::{Kind, Type};

/// The DOM's own lists of its concrete classes.
const CATALOGUES: [&str; 3] = ["HTMLElementTagNameMap", "WindowEventMap", "SVGElementTagNameMap"];

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(in crate::solve) fn has_in_subclass(&mut self, owner: Type, name: Name) -> bool {
        let parts = if let Kind::Intersection(parts) = self.kind(owner) { parts } else { &[owner] };
        parts.iter().any(|&part| match self.shape(part) {
            // A page's scripts add what they like to the global object.
            Kind::Namespace(site) => self.is_global_object(site) && parts.len() > 1,
            Kind::Instance(base, _) if self.is_typescript(base.file) && self.module_of(base.file).is_library => {
                CATALOGUES.iter().any(|catalogue| {
                    self.catalogued(catalogue).into_iter().any(|class| {
                        self.arguments_for(class, base).is_some() && self.declared_member(class, name).is_some()
                    })
                })
            }
            _ => false,
        })
    }

    fn catalogued(&mut self, catalogue: &str) -> crate::types::TypeList {
        let Some(entity) = self.typescript_global(Name::new(catalogue), Meaning::Type) else {
            return Default::default();
        };
        let catalogue = self.entity_type(entity, None, None);
        let classes = self.values_of(catalogue, &mut Vec::new());
        self.members(classes)
    }
}
