//! The options of a checker, which may also stand in `millrace.config.json`.

use regex::{Regex, RegexBuilder};
use serde_json::{Map, Value};

use super::patterns::glob;
use crate::check::Mode;

const MAX_THREADS: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Environment {
    Browser,
    Node,
}

#[derive(Clone, Debug)]
pub enum AliasPattern {
    Exact(String),
    /// The specifier, or its first segments.
    Prefix(String),
    Regex(Regex),
}

#[derive(Clone, Debug)]
pub struct Alias {
    pub find: AliasPattern,
    /// Tried in order. With none, the module is untyped.
    pub replacements: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CacheDir {
    Off,
    /// Where the configuration file says, or else under `node_modules/.cache`.
    Usual,
    At(String),
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub root: Option<String>,
    /// Millrace's own folder, from which its dependencies are found. The binding sets it, and no user can.
    pub home: Option<String>,
    pub mode: Option<Mode>,
    pub verify: Option<bool>,
    /// The Z3 executable.
    pub z3: Option<String>,
    /// The command that runs the `z3-solver` package. The binding sets it, and no user can.
    pub z3_host: Vec<String>,
    pub environments: Option<Vec<Environment>>,
    pub include: Option<Vec<String>>,
    pub exclude: Vec<String>,
    pub threads: Option<usize>,
    pub cache_dir: Option<CacheDir>,
    pub alias: Vec<Alias>,
    /// A bundler's alias uses a regular expression that we cannot run, so any name may be a module.
    pub has_unreadable_alias: bool,
    pub extensions: Vec<String>,
    pub untyped_modules: Vec<String>,
    pub globals: Vec<String>,
    pub bundler: Option<bool>,
    pub include_warnings: Option<bool>,
}

impl Options {
    /// Reads a JSON object. An error is one sentence that names the option.
    pub fn parse(json: &str) -> Result<Self, String> {
        let Value::Object(fields) = serde_json::from_str(json).map_err(|error| format!("Invalid JSON: {error}."))?
        else {
            return Err("The options must be an object.".into());
        };
        let mut options = Self { bundler: fields.get("bundler").and_then(Value::as_bool), ..Self::default() };
        for (name, value) in &fields {
            match options.set(name, value) {
                Some(Ok(())) => {}
                Some(Err(expected)) => return Err(format!("The option \"{name}\" must be {expected}.")),
                None => return Err(format!("There is no option called {}.", Value::from(name.as_str()))),
            }
        }
        Ok(options)
    }

    /// None for an unknown name; otherwise what the value should have been, if it is wrong.
    fn set(&mut self, name: &str, value: &Value) -> Option<Result<(), String>> {
        let path = || value.as_str().filter(|path| !path.is_empty()).map(String::from).ok_or("a path".to_string());
        let flag = || value.as_bool().map(Some).ok_or("true or false".to_string());
        Some(match name {
            "$schema" => Ok(()),
            "root" => path().map(|root| self.root = Some(root)),
            "cacheDir" => match value {
                Value::Bool(is_on) => Ok(if *is_on { CacheDir::Usual } else { CacheDir::Off }),
                _ => path().map(CacheDir::At).map_err(|_| "a path, true or false".into()),
            }
            .map(|folder| self.cache_dir = Some(folder)),
            "mode" => mode(value).map(|mode| self.mode = Some(mode)),
            "verify" => flag().map(|flag| self.verify = flag),
            "z3" => path().map(|path| self.z3 = Some(path)),
            "bundler" => flag().map(|flag| self.bundler = flag),
            "includeWarnings" => flag().map(|flag| self.include_warnings = flag),
            "environments" => environments(value).map(|list| self.environments = Some(list)),
            "include" => file_globs(value).map(|list| self.include = Some(list)),
            "exclude" => file_globs(value).map(|list| self.exclude = list),
            "untypedModules" => globs(value, std::convert::identity).map(|list| self.untyped_modules = list),
            "threads" => threads(value).map(|count| self.threads = Some(count)),
            "extensions" => strings(value, "an array of extensions, such as \".vue\"", |text| text.starts_with('.'))
                .map(|list| self.extensions = list),
            "globals" => strings(value, "an array of identifiers", is_identifier).map(|list| self.globals = list),
            "alias" => self.set_aliases(value),
            _ => return None,
        })
    }

    fn set_aliases(&mut self, value: &Value) -> Result<(), String> {
        const EXPECTED: &str = "an object of paths, or an array of { find, replacement }";
        let pairs: Vec<(Result<AliasPattern, String>, &Value)> = match value {
            Value::Object(record) => record.iter().map(|(key, target)| (Ok(alias_key(key)), target)).collect(),
            Value::Array(list) => {
                let pattern = |find: &Value| match find {
                    Value::String(text) => Some(Ok(alias_key(text))),
                    _ => alias_regex(find.as_object()?),
                };
                let pairs = list.iter().map(|entry| Some((pattern(entry.get("find")?)?, entry.get("replacement")?)));
                pairs.collect::<Option<_>>().ok_or(EXPECTED)?
            }
            _ => return Err(EXPECTED.into()),
        };
        for (find, target) in pairs {
            let replacements = match target {
                Value::Bool(false) => Vec::new(),
                Value::String(path) => vec![path.clone()],
                _ => strings(target, EXPECTED, |_| true)?,
            };
            match find {
                Ok(find) => self.alias.push(Alias { find, replacements }),
                Err(_) if self.bundler == Some(true) => self.has_unreadable_alias = true,
                Err(source) => return Err(format!("free of look-around and back-references, which /{source}/ is not")),
            }
        }
        Ok(())
    }

    /// These options over those of a file. Lists that a plugin extends are joined.
    #[must_use]
    pub fn over(&self, file: Options) -> Options {
        let own = self.clone();
        Options {
            root: own.root,
            home: own.home,
            mode: own.mode.or(file.mode),
            verify: own.verify.or(file.verify),
            z3: own.z3.or(file.z3),
            z3_host: own.z3_host,
            environments: own.environments.or(file.environments),
            include: own.include.or(file.include),
            exclude: [own.exclude, file.exclude].concat(),
            threads: own.threads.or(file.threads),
            cache_dir: match own.cache_dir {
                Some(CacheDir::Usual) => file.cache_dir.or(own.cache_dir),
                own => own.or(file.cache_dir),
            },
            alias: [own.alias, file.alias].concat(),
            has_unreadable_alias: own.has_unreadable_alias || file.has_unreadable_alias,
            extensions: [own.extensions, file.extensions].concat(),
            untyped_modules: [own.untyped_modules, file.untyped_modules].concat(),
            globals: [own.globals, file.globals].concat(),
            bundler: own.bundler.or(file.bundler),
            include_warnings: own.include_warnings.or(file.include_warnings),
        }
    }
}

fn mode(value: &Value) -> Result<Mode, String> {
    match value.as_str() {
        Some("flow") => Ok(Mode::Flow),
        Some("infer") => Ok(Mode::Infer),
        _ => Err("\"flow\" or \"infer\"".into()),
    }
}

fn threads(value: &Value) -> Result<usize, String> {
    let count = value.as_u64().filter(|&count| count > 0).ok_or("a positive whole number")?;
    Ok(count.min(MAX_THREADS) as usize)
}

fn environments(value: &Value) -> Result<Vec<Environment>, String> {
    let names = strings(value, "an array of \"browser\" and \"node\"", |name| matches!(name, "browser" | "node"))?;
    Ok(names.iter().map(|name| if name == "node" { Environment::Node } else { Environment::Browser }).collect())
}

/// They take either kind of slash, as paths do. Other tools read a leading `!` as "not", so it must not pass for a name.
fn file_globs(value: &Value) -> Result<Vec<String>, String> {
    strings(value, "an array of globs, none negated with \"!\"", |pattern| !pattern.starts_with('!'))?;
    globs(value, |pattern| pattern.replace('\\', "/"))
}

fn globs(value: &Value, tidy: fn(String) -> String) -> Result<Vec<String>, String> {
    let patterns: Vec<_> = strings(value, "an array of globs", |_| true)?.into_iter().map(tidy).collect();
    for pattern in &patterns {
        glob(pattern).map_err(|fault| format!("an array of globs, and {fault}"))?;
    }
    Ok(patterns)
}

fn strings(value: &Value, expected: &str, is_valid: fn(&str) -> bool) -> Result<Vec<String>, String> {
    let read = |item: &Value| match item.as_str() {
        Some(text) if is_valid(text) => Ok(text.to_string()),
        _ => Err(format!("{expected}, but holds {item}")),
    };
    value.as_array().ok_or(expected)?.iter().map(read).collect()
}

fn is_identifier(text: &str) -> bool {
    let is_symbol = |character| matches!(character, '$' | '_');
    text.starts_with(|first| is_symbol(first) || unicode_id_start::is_id_start(first))
        && text.chars().all(|character| is_symbol(character) || unicode_id_start::is_id_continue(character))
}

fn alias_key(key: &str) -> AliasPattern {
    match key.strip_suffix('$').filter(|exact| !exact.is_empty()) {
        Some(exact) => AliasPattern::Exact(exact.into()),
        None => AliasPattern::Prefix(key.into()),
    }
}

/// A `RegExp` arrives as `{ source, flags }`. The error is the source of one that we cannot run.
fn alias_regex(find: &Map<String, Value>) -> Option<Result<AliasPattern, String>> {
    let source = find.get("source")?.as_str()?;
    let ignores_case = find.get("flags").and_then(Value::as_str).is_some_and(|flags| flags.contains('i'));
    let regex = RegexBuilder::new(source).case_insensitive(ignores_case).build();
    Some(regex.map(AliasPattern::Regex).map_err(|_| source.into()))
}
