//! What a specifier's spelling alone says.

use crate::project::config::{AliasPattern, Config};
use crate::project::paths;

const NODE_MODULES: [&str; 42] = [
    "assert",
    "async_hooks",
    "buffer",
    "child_process",
    "cluster",
    "console",
    "constants",
    "crypto",
    "dgram",
    "diagnostics_channel",
    "dns",
    "domain",
    "events",
    "fs",
    "http",
    "http2",
    "https",
    "inspector",
    "module",
    "net",
    "os",
    "path",
    "perf_hooks",
    "process",
    "punycode",
    "querystring",
    "readline",
    "repl",
    "stream",
    "string_decoder",
    "sys",
    "timers",
    "tls",
    "trace_events",
    "tty",
    "url",
    "util",
    "v8",
    "vm",
    "wasi",
    "worker_threads",
    "zlib",
];
const NODE_SUBMODULES: [&str; 12] = [
    "assert/strict",
    "dns/promises",
    "fs/promises",
    "inspector/promises",
    "path/posix",
    "path/win32",
    "readline/promises",
    "stream/consumers",
    "stream/promises",
    "stream/web",
    "timers/promises",
    "util/types",
];

pub fn is_node_builtin(specifier: &str) -> bool {
    specifier.starts_with("node:") || NODE_MODULES.contains(&specifier) || NODE_SUBMODULES.contains(&specifier)
}

pub fn is_relative(specifier: &str) -> bool {
    matches!(specifier, "." | "..") || specifier.starts_with("./") || specifier.starts_with("../")
}

/// A query, a loader, a scheme such as `virtual:` or a leading NUL: only the bundler knows what these give.
pub fn is_bundler_request(specifier: &str) -> bool {
    let has_scheme = specifier.split_once(':').is_some_and(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'));
    specifier.contains(['?', '!', '\0']) || (has_scheme && !specifier.starts_with("node:"))
}

/// A bare specifier's package, and the rest with its leading slash.
pub fn split_package(specifier: &str) -> (&str, &str) {
    let slash = specifier.match_indices('/').nth(usize::from(specifier.starts_with('@')));
    specifier.split_at(slash.map_or(specifier.len(), |(at, _)| at))
}

/// What the first alias that matches makes of a specifier. A replacement that starts with a dot starts at the root.
pub fn aliased(config: &Config, specifier: &str) -> Option<Vec<String>> {
    config.options.alias.iter().find_map(|alias| {
        let each = |replace: &dyn Fn(&str) -> String| alias.replacements.iter().map(|text| replace(text)).collect();
        let rooted = |path: String| if is_relative(&path) { paths::join(&config.root, &path) } else { path };
        match &alias.find {
            AliasPattern::Exact(name) => (name == specifier).then(|| each(&|path| rooted(path.into()))),
            AliasPattern::Prefix(prefix) => {
                let is_whole = |rest: &&str| rest.is_empty() || rest.starts_with('/') || prefix.ends_with('/');
                let rest = specifier.strip_prefix(prefix).filter(is_whole)?;
                let slash = if prefix.ends_with('/') { "/" } else { "" };
                Some(each(&|path| rooted(format!("{}{slash}{rest}", path.trim_end_matches('/')))))
            }
            AliasPattern::Regex(regex) => regex.is_match(specifier).then(|| {
                each(&|template| {
                    let replaced = regex.replace(specifier, regex_template(template)).into_owned();
                    // A dot that comes from the specifier still starts at the importer.
                    if is_relative(template) && !is_relative(specifier) { rooted(replaced) } else { replaced }
                })
            }),
        }
    })
}

/// From the replacement syntax of JavaScript to that of the `regex` crate.
fn regex_template(template: &str) -> String {
    let mut translated = String::new();
    let mut characters = template.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '$' {
            translated.push(character);
            continue;
        }
        match characters.next_if(|next| matches!(next, '1'..='9' | '&' | '$')) {
            Some('&') => translated.push_str("${0}"),
            Some('$') | None => translated.push_str("$$"),
            Some(group) => translated.extend(['$', '{', group, '}']),
        }
    }
    translated
}

pub fn names_a_folder(specifier: &str) -> bool {
    specifier.ends_with('/') || matches!(paths::file_name(specifier), "." | "..")
}
