//! Paths as the project keeps them: absolute, with forward slashes and no trailing one. So `/` is the empty string.

use std::path::Path;
use std::sync::Arc;

pub type FilePath = Arc<str>;

pub fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || (cfg!(windows) && path.as_bytes().get(1) == Some(&b':'))
}

/// Resolves `path` against a folder, without looking at the disk.
pub fn join(folder: &str, path: &str) -> String {
    let mut joined = String::with_capacity(folder.len() + path.len() + 16);
    let mut rest = path;
    if !is_absolute(path) {
        joined.push_str(folder);
    } else if !path.starts_with(['/', '\\']) {
        joined.push_str(&path[..2]);
        rest = &path[2..];
    } else if cfg!(windows) && (path.starts_with("\\\\") || path.starts_with("//")) {
        joined.push('/');
    }
    for segment in rest.split(['/', '\\']) {
        match (segment, joined.rfind('/')) {
            ("" | ".", _) => {}
            ("..", Some(slash)) if !joined.ends_with("/..") => joined.truncate(slash),
            _ => {
                joined.push('/');
                joined.push_str(segment);
            }
        }
    }
    joined
}

/// A path's folder and its last segment.
pub fn split(path: &str) -> Option<(&str, &str)> {
    path.rsplit_once('/')
}

pub fn parent(path: &str) -> Option<&str> {
    split(path).map(|(folder, _)| folder)
}

pub fn file_name(path: &str) -> &str {
    split(path).map_or(path, |(_, name)| name)
}

/// The last extension, with its dot.
pub fn extension(path: &str) -> &str {
    let name = file_name(path);
    name.rfind('.').map_or("", |dot| &name[dot..])
}

/// The path itself, and then each folder above it.
pub fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| parent(path))
}

/// Where Node would look for an installed path from this folder, the nearest first.
pub fn installed_above(folder: &str, path: &str) -> impl Iterator<Item = String> {
    ancestors(folder).map(move |above| format!("{above}/node_modules/{path}"))
}

pub fn is_within(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

pub fn relative<'p>(root: &str, path: &'p str) -> std::borrow::Cow<'p, str> {
    let below = |folder: &str| path[folder.len()..].trim_start_matches('/');
    match ancestors(root).enumerate().find(|(_, folder)| is_within(path, folder)) {
        Some((0, folder)) => below(folder).into(),
        Some((steps, folder)) => ("../".repeat(steps) + below(folder)).into(),
        None => path.into(),
    }
}

/// The path with every symbolic link followed; none if nothing is there.
pub fn real(path: &str) -> Option<String> {
    let is_top = parent(path).is_none();
    let real = std::fs::canonicalize(Path::new(&if is_top { format!("{path}/") } else { path.into() })).ok()?;
    let real = real.to_str()?;
    let real = match real.strip_prefix(r"\\?\") {
        Some(verbatim) => verbatim.strip_prefix("UNC").map_or(verbatim.into(), |share| format!("\\{share}")),
        None => real.into(),
    };
    Some(join("", &real))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joining_normalises() {
        assert_eq!(join("/a/b", "./../c\\d.js"), "/a/c/d.js");
        assert_eq!(join("/a", "/b//c/"), "/b/c");
        assert_eq!(join("", "../../a"), "/../../a");
    }

    #[test]
    fn relative_paths_climb_out_of_the_root() {
        assert_eq!(relative("/a/b", "/a/b/c.js"), "c.js");
        assert_eq!(relative("/a/b", "/a/bc/d.js"), "../bc/d.js");
    }
}
