//! What resolution reads from a `package.json`.

use serde_json::{Map, Value};

use super::versions::is_current;
use crate::project::vfs::{Unread, Vfs};

const DEPENDENCY_FIELDS: [&str; 4] = ["dependencies", "devDependencies", "optionalDependencies", "peerDependencies"];

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Package {
    pub name: Option<String>,
    /// Each main field that is there, in the order asked for.
    pub mains: Vec<String>,
    pub exports: Option<Value>,
    pub imports: Option<Value>,
    /// `types` or `typings`.
    pub types: Option<String>,
    /// The packages of `@types` that it depends on, in any way.
    pub types_dependencies: Vec<String>,
    /// Why the file could not be read. It then declares nothing.
    pub fault: Option<String>,
    /// The paths of the entry of `typesVersions` that applies.
    redirections: Option<Value>,
}

impl Package {
    /// None if there is no such file.
    pub fn read(vfs: &Vfs, path: &str, main_fields: &[String]) -> Option<Self> {
        let fields = match vfs.read(path) {
            Ok(text) => serde_json::from_str(&text).map_err(|error| error.to_string()),
            Err(Unread::Absent) => return None,
            Err(unread) => Err(unread.to_string()),
        };
        Some(match fields {
            Ok(fields) => Self::new(fields, main_fields),
            Err(fault) => Self { fault: Some(fault), ..Self::default() },
        })
    }

    fn new(mut fields: Map<String, Value>, main_fields: &[String]) -> Self {
        let (exports, imports) = (fields.remove("exports"), fields.remove("imports"));
        let string = |field: &str| fields.get(field)?.as_str().map(String::from);
        let entries = |field: &str| fields.get(field).and_then(Value::as_object).into_iter().flatten();
        let dependencies = DEPENDENCY_FIELDS.into_iter().flat_map(entries).map(|(name, _)| name);
        Self {
            name: string("name"),
            mains: main_fields.iter().filter_map(|field| string(field)).collect(),
            exports,
            imports,
            types: string("types").or_else(|| string("typings")),
            types_dependencies: dependencies.filter(|name| name.starts_with("@types/")).cloned().collect(),
            fault: None,
            redirections: entries("typesVersions").find(|(range, _)| is_current(range)).map(|(_, map)| map.clone()),
        }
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
