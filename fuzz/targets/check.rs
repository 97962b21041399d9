//! The whole check, in both modes. A line `//// NAME` begins a file.

#![no_main]

#[path = "support/checker.rs"]
mod checker;
#[path = "support/words.rs"]
mod words;

use std::sync::LazyLock;

use checker::Checker;

static CHECKERS: LazyLock<[Checker; 2]> = LazyLock::new(|| {
    ["flow", "infer"].map(|mode| Checker::new(&format!(r#"{{ "mode": "{mode}", "environments": [] }}"#)))
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let files = text.split("//// ").filter_map(|file| file.split_once('\n'));
    for checker in &*CHECKERS {
        checker.check(files.clone().map(|(name, text)| (name, text.as_bytes())));
    }
});
