//! What ties a TypeScript file to others besides its imports.

use crate::project::resolve::is_relative;
use crate::syntax::{Node, Tree};

/// The packages that the option `environments` alone brings in.
pub(super) const ENVIRONMENT_PACKAGES: [&str; 2] = ["web", "node"];

/// The file's `/// <reference path>` and `/// <reference types>`, each as a specifier.
pub fn references(text: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut rest = text.trim_start();
    loop {
        let comment_length = match rest.as_bytes() {
            [b'/', b'/', ..] => Some(rest.find('\n').unwrap_or(rest.len())),
            [b'/', b'*', ..] => rest[2..].find("*/").map(|length| length + 4),
            _ => None,
        };
        let Some((comment, after)) = comment_length.map(|length| rest.split_at(length)) else { return found };
        found.extend(reference(comment));
        rest = after.trim_start();
    }
}

fn reference(comment: &str) -> Option<String> {
    let attributes = comment.strip_prefix("///")?.trim_start().strip_prefix("<reference")?;
    let mut parts = attributes.split(['"', '\'']);
    while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
        match key.trim_matches([' ', '=']) {
            "path" if !is_relative(value) => return Some(format!("./{value}")),
            "path" | "types" if !ENVIRONMENT_PACKAGES.contains(&value) => return Some(value.into()),
            _ => {}
        }
    }
    None
}

/// A declaration file with no import or export is a script: what it declares is global.
pub fn is_module(tree: &Tree) -> bool {
    let Node::Program { body } = tree[tree.root] else { return false };
    tree.list(body).iter().any(|&statement| match tree[statement] {
        Node::ImportAlias { target, .. } => matches!(tree[target], Node::ImportType { .. }),
        Node::Import { .. }
        | Node::ExportDeclaration { .. }
        | Node::ExportDefault { .. }
        | Node::ExportList { .. }
        | Node::ExportAll { .. }
        | Node::ExportAssignment { .. } => true,
        _ => false,
    })
}
