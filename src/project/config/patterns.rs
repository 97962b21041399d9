//! The patterns of configuration files: globs, and OCaml's regular expressions.

use globset::{Glob, GlobBuilder, GlobMatcher, GlobSet, GlobSetBuilder};
use regex::Regex;

use crate::project::paths;

pub const PROJECT_ROOT: &str = "<PROJECT_ROOT>";

/// `*` stays within one segment of a path, and `**` crosses any number.
pub fn glob(pattern: &str) -> Result<Glob, String> {
    let glob = GlobBuilder::new(pattern).literal_separator(true).backslash_escape(true).build();
    glob.map_err(|error| format!("{pattern:?} is malformed: {}", error.kind()))
}

/// A glob of files, written so that it matches their paths from the root.
pub fn from_root(root: &str, pattern: &str) -> String {
    let relative = if paths::is_absolute(pattern) { paths::relative(root, pattern) } else { pattern.into() };
    match relative.strip_prefix("./").unwrap_or(&relative) {
        "" | "." => "**".into(),
        below => below.into(),
    }
}

/// Matches what one of the globs matches, and everything below it.
pub fn glob_trees(patterns: impl IntoIterator<Item = impl AsRef<str>>) -> Result<GlobSet, String> {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        let pattern = pattern.as_ref().trim_end_matches('/');
        set.add(glob(pattern)?).add(glob(&format!("{pattern}/**"))?);
    }
    set.build().map_err(|error| error.to_string())
}

/// Compiles a regular expression of OCaml's `Str`, in which `(`, `)`, `|` and braces are literal unless escaped.
pub fn ocaml_regex(pattern: &str, root: &str, is_anchored: bool) -> Result<Regex, String> {
    let pieces: Vec<_> = pattern.split(PROJECT_ROOT).map(translate).collect::<Result<_, _>>()?;
    let source = pieces.join(&regex::escape(root));
    let source = if is_anchored { format!("^(?:{source})") } else { source };
    Regex::new(&source).map_err(|_| format!("{pattern:?} is not a valid regular expression"))
}

fn translate(pattern: &str) -> Result<String, String> {
    let mut source = String::new();
    let mut characters = pattern.chars().peekable();
    let literal = |character: char| regex::escape(character.encode_utf8(&mut [0; 4]));
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some(special @ ('(' | ')' | '|')) => source.push(special),
                Some('b') => source.push_str(r"\b"),
                Some('1'..='9') => return Err(format!("{pattern:?} has a back-reference, which Millrace lacks")),
                other => source.push_str(&literal(other.unwrap_or('\\'))),
            },
            '[' => {
                source.push('[');
                source.extend(characters.next_if_eq(&'^'));
                source.extend(characters.next_if_eq(&']').map(literal));
                for member in characters.by_ref() {
                    match member {
                        ']' | '-' => source.push(member),
                        _ => source.push_str(&literal(member)),
                    }
                    if member == ']' {
                        break;
                    }
                }
            }
            '.' | '*' | '+' | '?' | '^' | '$' => source.push(character),
            _ => source.push_str(&literal(character)),
        }
    }
    Ok(source)
}

/// One `module.name_mapper`.
#[derive(Clone, Debug)]
pub struct NameMapper {
    regex: Regex,
    /// In the syntax of the `regex` crate.
    template: String,
}

impl NameMapper {
    pub fn new(pattern: &str, template: &str, root: &str) -> Result<Self, String> {
        let mut translated = template.replace('$', "$$");
        for group in 0..=9 {
            translated = translated.replace(&format!("\\{group}"), &format!("${{{group}}}"));
        }
        let template = translated.replace('\\', "/").replace(PROJECT_ROOT, &root.replace('$', "$$"));
        Ok(Self { regex: ocaml_regex(pattern, root, false)?, template })
    }

    pub fn apply(&self, specifier: &str) -> Option<String> {
        let found = self.regex.is_match(specifier);
        found.then(|| self.regex.replace_all(specifier, &self.template).into_owned())
    }
}

#[derive(Clone, Debug)]
enum PathPattern {
    Glob(GlobMatcher),
    Regex(Regex),
}

/// The lines of a `.flowconfig` section. The last that matches a path decides, and one that starts with `!` excuses it.
#[derive(Clone, Debug, Default)]
pub struct PathRules(Vec<(PathPattern, bool)>);

impl PathRules {
    /// Today's Flow reads `[ignore]` as globs and older ones as regular expressions, so the line's look decides.
    pub fn add(&mut self, line: &str, root: &str, prefers_globs: bool) -> Result<(), String> {
        let (text, is_excuse) = line.strip_prefix('!').map_or((line, false), |text| (text, true));
        let looks_like_regex = text.contains(PROJECT_ROOT)
            || text.starts_with('^')
            || text.ends_with('$')
            || [r"\.", r"\(", r"\/"].iter().any(|mark| text.contains(mark))
            || (!text.contains("**") && (text.starts_with(".*") || text.starts_with(".+") || text.contains("/.*")));
        let pattern = match text.strip_prefix("glob:") {
            Some(text) => PathPattern::Glob(glob(text)?.compile_matcher()),
            None if text.starts_with('*') || (prefers_globs && !looks_like_regex) => {
                PathPattern::Glob(glob(text)?.compile_matcher())
            }
            None => PathPattern::Regex(ocaml_regex(text, root, true)?),
        };
        self.0.push((pattern, is_excuse));
        Ok(())
    }

    pub fn matches(&self, root: &str, path: &str) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let relative = paths::relative(root, path);
        let decisive = self.0.iter().rev().find(|(pattern, _)| match pattern {
            PathPattern::Glob(glob) => glob.is_match(&*relative),
            PathPattern::Regex(regex) => regex.is_match(path) || regex.is_match(&relative),
        });
        decisive.is_some_and(|(_, is_excuse)| !is_excuse)
    }

    /// Whether they match names that no pattern spells, directly in the folder and deep in it, and so everything there.
    pub fn covers(&self, root: &str, folder: &str) -> bool {
        !self.0.is_empty()
            && self.0.iter().all(|(_, is_excuse)| !is_excuse)
            && ["/\0", "/\0/\0/\0/\0/\0/\0/\0/\0"].iter().all(|below| self.matches(root, &format!("{folder}{below}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_escaped_groups_are_groups() {
        let regex = ocaml_regex(r"\(a\|b\)(c){2}[]\x-z]$", "", true).unwrap();
        assert!(regex.is_match(r"b(c){2}\") && regex.is_match("a(c){2}y") && !regex.is_match("acc]"));
    }

    #[test]
    fn mappers_fill_in_groups_and_the_root() {
        let mapper = NameMapper::new(r"^~/\(.*\)$", r"<PROJECT_ROOT>\src/\1x", "/a$b").unwrap();
        assert_eq!(mapper.apply("~/c").as_deref(), Some("/a$b/src/cx"));
        assert_eq!(mapper.apply("c"), None);
    }
}
