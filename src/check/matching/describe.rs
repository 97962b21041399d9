//! Writing the values that a `match` leaves over as the patterns that would handle them.

use super::space::{Form, Part, Record, Space, Unit};
use crate::check::Checker;
use crate::source::Name;
use crate::types::{Kind, Type};

const MOST_SHOWN: usize = 5;
const MOST_ALTERNATIVES: usize = 3;

/// Items in backticks, as a phrase.
pub(super) fn listed(items: &[String]) -> String {
    let mut shown: Vec<String> = items.iter().take(MOST_SHOWN).map(|item| format!("`{item}`")).collect();
    if items.len() > MOST_SHOWN {
        shown.push(format!("{} more", items.len() - MOST_SHOWN));
    }
    match shown.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

impl Checker<'_> {
    pub(super) fn missing_patterns(&mut self, parts: &[Part]) -> String {
        listed(&self.patterns_for(parts))
    }

    fn patterns_for(&mut self, parts: &[Part]) -> Vec<String> {
        if parts.iter().any(|part| matches!(part.form, Form::Open(_))) {
            return vec!["_".into()];
        }
        let mut patterns: Vec<String> = parts.iter().map(|part| self.pattern_for(part)).collect();
        patterns.dedup();
        patterns
    }

    fn pattern_for(&mut self, part: &Part) -> String {
        match &part.form {
            Form::Unit(Unit::Void) => "undefined".into(),
            Form::Unit(Unit::NaN) => "NaN".into(),
            Form::Unit(Unit::Member(site, name)) => format!("{}.{name}", self.name_at(*site)),
            Form::Unit(_) => self.print(part.bound),
            Form::Open(_) => "_".into(),
            Form::Record(record) => self.record_pattern(part.bound, record),
        }
    }

    fn record_pattern(&mut self, ty: Type, record: &Record) -> String {
        if let Some(length) = record.length {
            let element = |at: usize| self.field_pattern(ty, record, Name::new(&at.to_string())).unwrap_or("_".into());
            let mut elements: Vec<String> = (0..length.least).map(element).collect();
            elements.extend((!length.is_exact).then(|| "...".into()));
            return format!("[{}]", elements.join(", "));
        }
        let object = self.own_properties(ty).copied().unwrap_or_default();
        let mut fields: Vec<String> = (object.props.iter())
            .filter_map(|prop| Some(format!("{}: {}", prop.name, self.field_pattern(ty, record, prop.name)?)))
            .collect();
        if fields.len() < object.props.len() || !object.is_exact() || object.indexer.is_some() {
            fields.push("...".into());
        }
        let class = match self.kind(ty) {
            Kind::Instance(site, _) if !self.is_interface(site) => format!("{} ", self.name_at(site)),
            _ => String::new(),
        };
        format!("{class}{{{}}}", fields.join(", "))
    }

    /// The pattern for a field that is a tag, or that earlier patterns have narrowed.
    fn field_pattern(&mut self, owner: Type, record: &Record, name: Name) -> Option<String> {
        let field = self.field_of(owner, record, name).filter(|field| !field.may_be_absent)?;
        let parts = self.space_parts(&field.space);
        let is_tag = matches!(*parts, [Part { form: Form::Unit(_), .. }]);
        let shown = &parts[..parts.len().min(MOST_ALTERNATIVES)];
        (is_tag || matches!(field.space, Space::Parts(_))).then(|| self.patterns_for(shown).join(" | "))
    }
}
