//! `Uppercase`, `Lowercase`, `Capitalize` and `Uncapitalize`.

use crate::signature::Site;
use crate::solve::{Builtin, Host, Solver};
use crate::source::Name;
use crate::types::{Kind, Literal, Type};

#[derive(Clone, Copy)]
pub(super) struct Casing {
    to_upper: bool,
    only_first: bool,
}

impl Casing {
    pub(super) fn apply(self, text: &str) -> String {
        let end = if self.only_first { text.chars().next().map_or(0, char::len_utf8) } else { text.len() };
        let (changed, kept) = text.split_at(end);
        (if self.to_upper { changed.to_uppercase() } else { changed.to_lowercase() }) + kept
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// What an alias does to strings, if it is one of the four.
    pub(super) fn casing_of(&self, alias: Site) -> Option<Casing> {
        let casings = [
            (Builtin::Uppercase, Casing { to_upper: true, only_first: false }),
            (Builtin::Lowercase, Casing { to_upper: false, only_first: false }),
            (Builtin::Capitalize, Casing { to_upper: true, only_first: true }),
            (Builtin::Uncapitalize, Casing { to_upper: false, only_first: true }),
        ];
        casings.into_iter().find(|&(builtin, _)| self.is_builtin(alias, builtin)).map(|(_, casing)| casing)
    }

    /// A literal is converted. Any other string becomes a template whose one hole takes converted text.
    pub(super) fn change_case(&mut self, alias: Site, casing: Casing, operand: Type) -> Type {
        self.map_members(operand, |solver, member| match solver.kind(member) {
            Kind::Literal { value: Literal::String(text), .. } => {
                solver.types.string(Name::new(&casing.apply(text.as_str())))
            }
            Kind::Any(_) | Kind::Var(_) => Type::ANY,
            _ => {
                let hole = solver.types.intern(Kind::Alias(alias, &[member]));
                solver.types.intern(Kind::Template(&[hole]))
            }
        })
    }
}
