//! The cache on disk, which lets a new process skip what an earlier one did.
//!
//! It holds no trees and no types. For each file a `snapshot` has the hash of its text, the modules that it mentions,
//! the hash of its interface and its findings. A new process still finds, reads and resolves every file, so whatever
//! changed on disk is seen just as a cold check sees it. It only postpones parsing a file whose text is known, and
//! `restore` gives findings back to the files that no change reaches.
//!
//! Every path in it is relative to the root, so it serves after the project has moved.

mod capture;
mod codec;
mod keys;
mod restore;
mod snapshot;
mod storage;

pub use keys::digest;
pub use snapshot::Snapshot;
pub use storage::Storage;
