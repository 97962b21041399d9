//! What resolution reads from a `package.json`.

use serde_json::Value;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Package {
    pub name: Option<String>,
    /// Each main field that is there, in the order asked for.
    pub mains: Vec<String>,
    pub exports: Option<Value>,
    pub imports: Option<Value>,
}

impl Package {
    /// A malformed file declares nothing.
    pub fn parse(text: &str, main_fields: &[String]) -> Self {
        let Ok(Value::Object(mut fields)) = serde_json::from_str(text) else { return Self::default() };
        let string = |field: &str| fields.get(field)?.as_str().map(String::from);
        let (name, mains) = (string("name"), main_fields.iter().filter_map(|field| string(field)).collect());
        Self { name, mains, exports: fields.remove("exports"), imports: fields.remove("imports") }
    }

    /// The targets of `.` or `./subpath` in `exports`, best first.
    pub fn exported(&self, subpath: &str, conditions: &[String]) -> Vec<String> {
        match &self.exports {
            Some(map @ Value::Object(entries)) if entries.keys().any(|key| key.starts_with('.')) => {
                look_up(map, subpath, conditions)
            }
            Some(main) if subpath == "." => targets(main, "", conditions),
            _ => Vec::new(),
        }
    }

    /// The targets of `#name` in `imports`, best first.
    pub fn imported(&self, specifier: &str, conditions: &[String]) -> Vec<String> {
        self.imports.as_ref().map_or(Vec::new(), |map| look_up(map, specifier, conditions))
    }
}

/// An exact key wins, and then the pattern with the longest part before its `*`.
fn look_up(map: &Value, key: &str, conditions: &[String]) -> Vec<String> {
    if let Some(target) = map.get(key) {
        return targets(target, "", conditions);
    }
    let matches = map.as_object().into_iter().flatten().filter_map(|(pattern, target)| {
        let (before, after) = pattern.split_once('*')?;
        Some(((before.len(), pattern.len()), key.strip_prefix(before)?.strip_suffix(after)?, target))
    });
    matches.max_by_key(|&(rank, ..)| rank).map_or(Vec::new(), |(_, star, target)| targets(target, star, conditions))
}

fn targets(target: &Value, star: &str, conditions: &[String]) -> Vec<String> {
    match target {
        Value::String(path) => vec![path.replace('*', star)],
        Value::Array(choices) => choices.iter().flat_map(|choice| targets(choice, star, conditions)).collect(),
        Value::Object(choices) => {
            let met = choices.iter().filter(|(condition, _)| *condition == "default" || conditions.contains(condition));
            met.flat_map(|(_, choice)| targets(choice, star, conditions)).collect()
        }
        _ => Vec::new(),
    }
}
