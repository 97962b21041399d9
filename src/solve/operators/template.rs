//! Template literal types, `StringPrefix` and `StringSuffix`.

use crate::solve::{Host, Solver, multiplied};
use crate::source::Name;
use crate::types::{Kind, Literal, Type, TypeList};

/// How many strings the unions in one template may multiply out to.
const MAX_CASES: usize = 10_000;
/// The most bytes and gaps in one string. A recursive type may double them at each step.
const MAX_LENGTH: usize = 10_000;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn template(&mut self, pieces: &[Type]) -> Type {
        let mut cases = vec![TypeList::new()];
        for &piece in pieces {
            let mut choices = self.members(piece);
            if let Some(at) = choices.iter().position(|&choice| choice == Type::BOOLEAN) {
                choices[at] = Type::TRUE;
                choices.push(Type::FALSE);
            }
            if cases.len() * choices.len() > MAX_CASES {
                return Type::UNSUPPORTED;
            }
            cases = multiplied(cases, &choices, |case, &choice| self.append_piece(case, choice));
            if cases.iter().any(|case| self.written_length(case) > MAX_LENGTH) {
                return Type::UNSUPPORTED;
            }
        }
        let strings: TypeList = cases
            .iter()
            .map(|case| match **case {
                [] => self.types.string(crate::source::names::EMPTY),
                [only] if only == Type::STRING || self.text_of(only).is_some() => only,
                _ => self.types.intern(Kind::Template(case)),
            })
            .collect();
        self.types.union(&strings)
    }

    fn written_length(&self, pieces: &[Type]) -> usize {
        let length_of = |&piece: &Type| match self.types.literal_of(piece) {
            Some(Literal::String(text)) => text.as_str().len(),
            _ => 1,
        };
        pieces.iter().map(length_of).sum()
    }

    fn append_piece(&mut self, case: &mut TypeList, piece: Type) {
        if let Kind::Template(inner) = self.kind(piece) {
            return inner.iter().for_each(|&part| self.append_piece(case, part));
        }
        let Some(mut text) = self.text_of(piece) else { return case.push(piece) };
        if let Some(before) = case.last().and_then(|&last| self.text_of(last)) {
            case.pop();
            text = before + &text;
        }
        self.types.meter.allocate(text.len());
        if !text.is_empty() {
            case.push(self.types.string(Name::new(&text)));
        }
    }

    /// What the one value of a type becomes in a string.
    pub fn text_of(&self, ty: Type) -> Option<String> {
        match self.kind(ty) {
            Kind::Literal { value: Literal::Boolean(value), .. } => Some(value.to_string()),
            Kind::Literal { value: Literal::BigInt(digits), .. } => Some(digits.to_string()),
            Kind::Literal { value, .. } => value.key().map(|text| text.to_string()),
            Kind::Null => Some("null".into()),
            Kind::Void => Some("undefined".into()),
            _ => None,
        }
    }

    /// Whether a string is one of a template's. A hole takes the shortest text that lets the next piece follow.
    pub(in crate::solve) fn fits_template(&mut self, text: &str, pieces: &[Type]) -> bool {
        let Some((&piece, later)) = pieces.split_first() else { return text.is_empty() };
        if let Some(fixed) = self.text_of(piece) {
            return text.strip_prefix(&fixed).is_some_and(|rest| self.fits_template(rest, later));
        }
        let end = match later.first().map(|&next| self.text_of(next)) {
            None => Some(text.len()),
            Some(Some(last)) if later.len() == 1 => text.strip_suffix(&last).map(str::len),
            Some(Some(next)) => text.find(&next),
            Some(None) => Some(text.chars().next().map_or(0, char::len_utf8)),
        };
        let Some((hole, rest)) = end.map(|end| text.split_at(end)) else { return false };
        let fits = match piece {
            Type::NUMBER => hole.parse::<f64>().is_ok_and(f64::is_finite),
            Type::BIGINT => hole.parse::<i128>().is_ok(),
            _ if let Kind::Alias(site, _) = self.kind(piece)
                && let Some(casing) = self.casing_of(site) =>
            {
                casing.apply(hole) == hole
            }
            _ => {
                let value = self.types.string(Name::new(hole));
                self.relate_quietly(value, piece)
            }
        };
        fits && self.fits_template(rest, later)
    }

    /// Whether every string of one template is one of another's.
    pub(in crate::solve) fn template_within(&mut self, found: &[Type], expected: &[Type]) -> bool {
        // A character that no source text holds stands for each hole, and only a `string` hole can take it.
        let sample: String =
            found.iter().map(|&piece| self.text_of(piece).unwrap_or_else(|| "\u{10FFFF}".into())).collect();
        self.fits_template(&sample, expected)
            || (found.len() == expected.len()
                && found.iter().zip(expected).all(|(&one, &other)| self.relate_quietly(one, other)))
    }
}
