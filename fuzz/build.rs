//! Runs the addon's build script where it expects to run.

#[path = "../build.rs"]
mod addon;

fn main() -> std::io::Result<()> {
    std::env::set_current_dir("..")?;
    println!("cargo:rustc-env=CARGO_MANIFEST_DIR={}", std::env::current_dir()?.display());
    addon::main()
}
