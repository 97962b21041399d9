//! Checks files as the addon does, and fails on any fault of our own.

use std::sync::mpsc;

use millrace::diagnostic::Code;
use millrace::project::{Engine, Failure, Input, Options, Report, Request};

pub struct Checker(Engine);

impl Checker {
    /// `options` is JSON.
    pub fn new(options: &str) -> Self {
        let options = Options { threads: Some(1), ..Options::parse(options).expect("the options are valid") };
        Self(Engine::new(options, "").unwrap_or_else(|_| panic!("the engine does not start")))
    }

    /// None if the configuration is refused.
    pub fn check<'f>(&self, files: impl IntoIterator<Item = (&'f str, &'f [u8])>) -> Option<Report> {
        let inputs = files.into_iter().map(|(name, bytes)| (name.into(), Some(Input::Bytes(bytes.into()))));
        let (sender, receiver) = mpsc::channel();
        self.0.submit(0, Request::Check(inputs.collect()), Box::new(move |reply| _ = sender.send(reply)));
        let report = match receiver.recv().expect("every call is answered") {
            Ok(report) => report,
            Err(Failure::Config(_)) => return None,
            Err(Failure::Internal(cause)) => panic!("{cause}"),
            Err(Failure::Cancelled) => panic!("a call was cancelled unasked"),
        };
        for found in report.changed.iter().flat_map(|file| &file.diagnostics) {
            assert!(found.code != Code::InternalError, "{}", found.place.message);
            // No input this short has so many definitions, so some cycle went unnoticed.
            assert!(!found.place.message.contains("depend on one another"), "{}", found.place.message);
        }
        Some(report)
    }
}
