//! A `.flowconfig`, and finding and resolving files by it.

#![no_main]

#[path = "support/checker.rs"]
mod checker;

use std::sync::LazyLock;

use checker::Checker;

const MAIN: &[u8] = b"// @flow strict\nimport a from './lib/a';\nimport b from '@/\xc3\xa9.css';\nif (a) b();";
static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new(r#"{ "environments": [] }"#));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    CHECKER.check([(".flowconfig", bytes), ("main.js", MAIN), ("lib/a.js", b"export default 1;")]);
});
