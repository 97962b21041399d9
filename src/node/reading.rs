//! Lets JavaScript read a file just as the checker does, so that a code frame shows the columns that were counted.

use napi::{Error, Result};
use napi_derive::napi;

/// What is thrown has the cause as its message.
#[napi]
pub fn read_text(path: String) -> Result<String> {
    crate::project::read_text(&path).map_err(|unread| Error::from_reason(unread.to_string()))
}
