//! Turns a panic or an overrun into a message, without printing into the host's terminal.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Overrun, Span};

/// Why some work did not finish.
#[derive(Debug)]
pub enum Halt {
    /// Its message and place.
    Panic(String),
    Overrun(Overrun),
}

impl Halt {
    pub fn into_cause(self) -> String {
        match self {
            Self::Panic(cause) => cause,
            Self::Overrun(overrun) => overrun.cause().into(),
        }
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        let (code, opening) = match self {
            Self::Panic(_) => (Code::InternalError, "Millrace failed on this file, which is a fault in Millrace:"),
            Self::Overrun(_) => (Code::LimitExceeded, "This file is not checked, because"),
        };
        Diagnostic::new(code, Span::default(), format!("{opening} {}.", self.into_cause()))
    }
}

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    static LOCATION: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn contain<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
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
        if let Some(&overrun) = payload.downcast_ref() {
            return Halt::Overrun(overrun);
        }
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Halt::Panic(format!("{}{}", text.unwrap_or("a panic"), LOCATION.take().unwrap_or_default()))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_gives_its_message_and_place() {
        let cause = super::contain(|| panic!("out of {}", "ideas")).unwrap_err().into_cause();
        assert!(cause.starts_with("out of ideas (") && cause.contains("panics.rs:"), "{cause}");
    }
}
