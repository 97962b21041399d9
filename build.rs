//! Links the addon for Node, and lists the declaration files that are built into it.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    napi_build::setup();
    println!("cargo:rerun-if-changed=declarations");
    let mut names = Vec::new();
    find_declarations(Path::new("declarations"), "", &mut names)?;
    // Files in folders add to those above them, so they come later.
    names.sort_by_key(|name| (name.contains('/'), name.clone()));
    let mut list = String::from("[\n");
    for name in names {
        let path = format!("/declarations/{name}");
        let _ = writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    fs::write(out.join("declarations.rs"), list + "]")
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
