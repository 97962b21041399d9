//! Turns a panic into a message, without printing into the host's terminal.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    static LOCATION: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`, or says why and where it panicked.
pub fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| match IS_CONTAINED.get() {
            true => LOCATION.set(info.location().map(|at| format!(" ({}:{})", at.file(), at.line()))),
            false => print(info),
        }));
    });
    let was_contained = IS_CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(was_contained);
    outcome.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("{}{}", text.unwrap_or("a panic"), LOCATION.take().unwrap_or_default())
    })
}

pub fn internal_error(cause: &str) -> Diagnostic {
    let message = format!("Millrace failed on this file, which is a fault in Millrace: {cause}");
    Diagnostic::new(Code::InternalError, Span::default(), message)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_gives_its_message_and_place() {
        let cause = super::contain(|| panic!("out of {}", "ideas")).unwrap_err();
        assert!(cause.starts_with("out of ideas (") && cause.contains("panics.rs:"), "{cause}");
    }
}
