//! Links the addon for Node, lists the declaration files that are built into it, and names the build.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub fn main() -> io::Result<()> {
    napi_build::setup();
    let mut sources = DefaultHasher::new();
    for input in ["src", "declarations", "Cargo.lock"] {
        println!("cargo:rerun-if-changed={}", std::path::absolute(input)?.display());
        hash_tree(Path::new(input), &mut sources)?;
    }
    // The cache on disk is keyed by it, so no build trusts another's.
    println!("cargo:rustc-env=MILLRACE_BUILD={:016x}", sources.finish());
    let mut names = Vec::new();
    find_declarations(Path::new("declarations"), "", &mut names)?;
    // Files in folders take precedence over those above them, so they come first.
    names.sort_by_key(|name| (!name.contains('/'), name.clone()));
    let mut list = String::from("[\n");
    for name in names {
        let path = format!("/declarations/{name}");
        let _ = writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("declarations.rs"), list + "]")
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    path.hash(hasher);
    if !path.is_dir() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| hash_tree(path, hasher))
}

fn find_declarations(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            find_declarations(&entry.path(), &format!("{name}/"), names)?;
        } else if name.ends_with(".js.flow") {
            names.push(name);
        }
    }
    Ok(())
}
