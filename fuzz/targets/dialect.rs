//! The parser of the Flow dialect.

#![no_main]

#[path = "support/parsing.rs"]
mod parsing;

use millrace::syntax::{ParseOptions, parse};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let options = ParseOptions { ambient: bytes.len().is_multiple_of(4), ..ParseOptions::default() };
    parsing::assert_sound(&text, &parse(&text, &options));
});
