//! What resolution takes from the `jsconfig.json` or `tsconfig.json` at the root, and from the files that it extends.

use serde_json::{Map, Value};

use crate::project::paths;
use crate::project::resolve::{best_match, is_relative};
use crate::project::vfs::{Unread, Vfs};

const NAMES: [&str; 2] = ["jsconfig.json", "tsconfig.json"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypeScriptConfig {
    /// The files that were read.
    pub files: Vec<String>,
    /// Those of them that are malformed or unreadable, and how.
    pub faults: Vec<(String, String)>,
    pub types: Option<Vec<String>>,
    pub jsx_import_source: Option<String>,
    base_url: Option<String>,
    /// With the folder of the file that holds them.
    paths: Option<(Value, String)>,
}

impl TypeScriptConfig {
    pub fn read(root: &str, vfs: &Vfs) -> Self {
        let mut config = Self::default();
        NAMES.iter().any(|name| config.add(paths::join(root, name), root, vfs));
        config
    }

    /// False if there is no such file.
    fn add(&mut self, path: String, root: &str, vfs: &Vfs) -> bool {
        if self.files.contains(&path) {
            return true;
        }
        let content = vfs.read(&path);
        if content == Err(Unread::Absent) {
            return false;
        }
        self.files.push(path.clone());
        let folder = paths::parent(&path).unwrap_or_default();
        let fields = match content.map_err(|unread| unread.to_string()).and_then(|text| fields_of(&text)) {
            Ok(fields) => fields,
            Err(fault) => {
                self.faults.push((path, fault));
                return true;
            }
        };
        for base in fields.get("extends").map(strings).unwrap_or_default() {
            let homes: Vec<_> = match is_relative(&base) || paths::is_absolute(&base) {
                true => vec![paths::join(folder, &base)],
                false => paths::installed_above(folder, &base).collect(),
            };
            let mut files =
                homes.iter().flat_map(|home| ["", ".json", "/tsconfig.json"].map(|end| format!("{home}{end}")));
            files.any(|file| self.add(file, root, vfs));
        }
        let option = |name: &str| fields.get("compilerOptions")?.get(name);
        if let Some(base_url) = option("baseUrl").and_then(Value::as_str) {
            self.base_url = Some(paths::join(folder, &base_url.replace("${configDir}", root)));
        }
        self.paths = option("paths").map(|map| (map.clone(), folder.into())).or(self.paths.take());
        self.types = option("types").map(strings).or(self.types.take());
        let source = option("jsxImportSource").and_then(Value::as_str);
        self.jsx_import_source = source.map(String::from).or(self.jsx_import_source.take());
        true
    }

    /// The absolute paths that `paths` and `baseUrl` offer for a bare specifier.
    pub fn mapped(&self, specifier: &str, root: &str) -> Vec<String> {
        if is_relative(specifier) || paths::is_absolute(specifier) {
            return Vec::new();
        }
        let mut mapped = Vec::new();
        if let Some((map, folder)) = &self.paths
            && let Some((targets, star)) = best_match(map, specifier)
        {
            let base = self.base_url.as_ref().unwrap_or(folder);
            let place = |target: &String| paths::join(base, &target.replace("${configDir}", root).replace('*', star));
            mapped.extend(strings(targets).iter().map(place));
        }
        mapped.extend(self.base_url.as_ref().map(|base| paths::join(base, specifier)));
        mapped
    }
}

/// To TypeScript a file with nothing but comments is an empty configuration.
fn fields_of(text: &str) -> Result<Map<String, Value>, String> {
    let json = as_plain_json(text);
    if json.trim().is_empty() { Ok(Map::new()) } else { serde_json::from_str(&json).map_err(|error| error.to_string()) }
}

fn strings(value: &Value) -> Vec<String> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter_map(Value::as_str).map(String::from).collect()
}

/// Blanks comments and trailing commas, so that lines and columns stay.
fn as_plain_json(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let (mut position, mut comma, mut in_string) = (0, None, false);
    while let Some(&byte) = bytes.get(position) {
        let rest = &text.as_bytes()[position..];
        let comment_length = match rest {
            _ if in_string => None,
            [b'/', b'/', ..] => Some(memchr::memchr(b'\n', rest).unwrap_or(rest.len())),
            [b'/', b'*', inside @ ..] => memchr::memmem::find(inside, b"*/").map(|length| length + 4),
            _ => None,
        };
        if let Some(length) = comment_length {
            bytes[position..position + length].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            position += length;
            continue;
        }
        if let (b'}' | b']', Some(at)) = (byte, comma) {
            bytes[at] = b' ';
        }
        if !byte.is_ascii_whitespace() {
            comma = (byte == b',' && !in_string).then_some(position);
        }
        in_string ^= byte == b'"';
        position += if in_string && byte == b'\\' { 2 } else { 1 };
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
