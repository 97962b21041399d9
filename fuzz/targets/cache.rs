//! The cache on disk. An input is a list of changes to a real snapshot, whose checksum is then made right again, as
//! damage would otherwise never get past it.

#![no_main]

#[path = "support/checker.rs"]
mod checker;

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use checker::Checker;
use xxhash_rust::xxh3::xxh3_128;

const FILES: [(&str, &[u8]); 3] = [
    ("a.js", b"export function f(x: number) {}\nexport type T = string;"),
    ("b.js", b"import { f, type T } from './a';\nimport * as all from './c';\nf('\xc3\xa9' as T);"),
    ("c.js", b"require('./absent');\nmodule.exports = 1;"),
];

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| env::temp_dir().join("millrace-fuzz-cache"));

/// Its file, and its bytes before the checksum.
static SNAPSHOT: LazyLock<(PathBuf, Vec<u8>)> = LazyLock::new(|| {
    _ = fs::remove_dir_all(&*FOLDER);
    check();
    let mut files = fs::read_dir(&*FOLDER).expect("a check leaves a cache").flatten().map(|entry| entry.path());
    let file = files.find(|path| path.extension().is_some_and(|it| it == "millrace")).expect("it has a snapshot");
    let mut bytes = fs::read(&file).expect("it can be read");
    bytes.truncate(bytes.len() - size_of::<u128>());
    (file, bytes)
});

fn check() {
    let options = serde_json::json!({ "mode": "flow", "environments": [], "cacheDir": FOLDER.to_str() });
    Checker::new(&options.to_string()).check(FILES).expect("the project has no configuration");
}

libfuzzer_sys::fuzz_target!(|changes: &[u8]| {
    let (file, mut bytes) = SNAPSHOT.clone();
    for &[low, high, action, value] in changes.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % bytes.len();
        match action % 8 {
            0 => bytes.insert(at, value),
            1 if bytes.len() > 1 => _ = bytes.remove(at),
            _ => bytes[at] = value,
        }
    }
    bytes.extend(xxh3_128(&bytes).to_le_bytes());
    fs::write(file, bytes).expect("the cache can be written");
    check();
});
