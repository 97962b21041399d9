//! What resolution reads from a `package.json`.

use serde_json::Value;

use super::versions::is_current;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Package {
    pub name: Option<String>,
    /// Each main field that is there, in the order asked for.
    pub mains: Vec<String>,
    pub exports: Option<Value>,
    pub imports: Option<Value>,
    /// `types` or `typings`.
    pub types: Option<String>,
    /// The paths of the entry of `typesVersions` that applies.
    redirections: Option<Value>,
}

impl Package {
    /// A malformed file declares nothing.
    pub fn parse(text: &str, main_fields: &[String]) -> Self {
        let Ok(Value::Object(mut fields)) = serde_json::from_str(text) else { return Self::default() };
        let string = |field: &str| fields.get(field)?.as_str().map(String::from);
        let (name, mains) = (string("name"), main_fields.iter().filter_map(|field| string(field)).collect());
        let types = string("types").or_else(|| string("typings"));
        let versions = fields.get("typesVersions").and_then(Value::as_object);
        let redirections = versions.into_iter().flatten().find(|(range, _)| is_current(range)).map(|it| it.1.clone());
        Self { name, mains, exports: fields.remove("exports"), imports: fields.remove("imports"), types, redirections }
    }

    /// Where `typesVersions` sends a path of the package.
    pub fn redirected(&self, subpath: &str) -> Vec<String> {
        self.redirections.as_ref().map_or(Vec::new(), |map| look_up(map, subpath, &[""; 0]))
    }

    /// The targets of `.` or `./subpath` in `exports`, best first.
    pub fn exported(&self, subpath: &str, conditions: &[impl AsRef<str>]) -> Vec<String> {
        match &self.exports {
            Some(map @ Value::Object(entries)) if entries.keys().any(|key| key.starts_with('.')) => {
                look_up(map, subpath, conditions)
            }
            Some(main) if subpath == "." => targets(main, "", conditions),
            _ => Vec::new(),
        }
    }

    /// The targets of `#name` in `imports`, best first.
    pub fn imported(&self, specifier: &str, conditions: &[impl AsRef<str>]) -> Vec<String> {
        self.imports.as_ref().map_or(Vec::new(), |map| look_up(map, specifier, conditions))
    }
}

fn look_up(map: &Value, key: &str, conditions: &[impl AsRef<str>]) -> Vec<String> {
    best_match(map, key).map_or(Vec::new(), |(target, star)| targets(target, star, conditions))
}

/// A key's entry, and what its `*` stands for. An exact key wins, and then the longest part before a `*`.
pub fn best_match<'m, 'k>(map: &'m Value, key: &'k str) -> Option<(&'m Value, &'k str)> {
    if let Some(target) = map.get(key) {
        return Some((target, ""));
    }
    let matches = map.as_object()?.iter().filter_map(|(pattern, target)| {
        let (before, after) = pattern.split_once('*')?;
        Some(((before.len(), pattern.len()), key.strip_prefix(before)?.strip_suffix(after)?, target))
    });
    matches.max_by_key(|&(rank, ..)| rank).map(|(_, star, target)| (target, star))
}

fn is_met(condition: &str, conditions: &[impl AsRef<str>]) -> bool {
    let plain = if condition.strip_prefix("types@").is_some_and(is_current) { "types" } else { condition };
    plain == "default" || conditions.iter().any(|known| known.as_ref() == plain)
}

fn targets(target: &Value, star: &str, conditions: &[impl AsRef<str>]) -> Vec<String> {
    match target {
        Value::String(path) => vec![path.replace('*', star)],
        Value::Array(choices) => choices.iter().flat_map(|choice| targets(choice, star, conditions)).collect(),
        Value::Object(choices) => {
            let met = choices.iter().filter(|(condition, _)| is_met(condition, conditions));
            met.flat_map(|(_, choice)| targets(choice, star, conditions)).collect()
        }
        _ => Vec::new(),
    }
}
