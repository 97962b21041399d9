//! Reading JSDoc comments into a tree.

#![no_main]

#[path = "support/parsing.rs"]
mod parsing;

use millrace::syntax::{ParseOptions, annotate, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let mut parsed = parse(&text, &ParseOptions::default());
    annotate(&mut parsed.tree, &text);
    parsing::assert_sound(&text, &parsed);
});
