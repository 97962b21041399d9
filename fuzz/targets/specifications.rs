//! Specifications, and the obligations that verification draws from them. No solver runs.

#![no_main]

#[path = "support/checker.rs"]
mod checker;
#[path = "support/words.rs"]
mod words;

use std::sync::LazyLock;

use checker::Checker;

const OPTIONS: &str = r#"{ "verify": true, "z3": "./absent", "environments": [] }"#;
static CHECKER: LazyLock<Checker> = LazyLock::new(|| Checker::new(OPTIONS));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    CHECKER.check([("main.ts", bytes)]);
});
