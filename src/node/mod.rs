//! The N-API binding, and the only code that knows Node. `js/checker.js` validates arguments and assembles results.
//!
//! Replies wait in an outbox, in the order of their calls. JavaScript empties it after a synchronous call and whenever
//! it is woken, so the two kinds of call can mix without reordering.

mod asking;
mod json;
pub mod reading;

use std::sync::{Arc, mpsc};

use napi::bindgen_prelude::{Either, Object, Uint8Array};
use napi::{Env, Error, Result};
use napi_derive::napi;
use parking_lot::Mutex;

use crate::project::{Engine, Failure, Input, Options, Request};

#[cfg_attr(not(test), global_allocator)]
#[cfg_attr(test, expect(dead_code, reason = "the tests count allocations with an allocator of their own"))]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

unsafe extern "C" {
    /// mimalloc otherwise gives freed memory back to the system only when it is next used.
    safe fn mi_collect(force: bool);
}

#[napi(object, object_to_js = false)]
pub struct Call {
    pub number: u32,
    /// `discover`, `check`, `update`, `refresh` or `coverage`.
    pub kind: String,
    pub paths: Vec<String>,
    pub contents: Vec<Option<Either<String, Uint8Array>>>,
}

impl Call {
    /// Copies the bytes, so the caller may reuse its buffers at once.
    fn into_request(self) -> Request {
        let input = |content| match content {
            Either::A(text) => Input::Text(text),
            Either::<_, Uint8Array>::B(bytes) => Input::Bytes(bytes.to_vec()),
        };
        let inputs = self.contents.into_iter().map(|content| content.map(input));
        match self.kind.as_str() {
            "discover" => Request::Discover,
            "coverage" => Request::Coverage,
            "refresh" => Request::Refresh(self.paths),
            "check" => Request::Check(self.paths.into_iter().zip(inputs).collect()),
            _ => Request::Update(self.paths.into_iter().zip(inputs).collect()),
        }
    }
}

#[napi]
pub struct Session {
    /// Dropped first, as the engine waits for it.
    line: asking::Line,
    engine: Option<Engine>,
    outbox: Arc<Mutex<Vec<String>>>,
}

#[napi]
impl Session {
    /// `options` is JSON. What is thrown has a failure's JSON as its message.
    #[napi(constructor)]
    pub fn new(options: String, home: String, z3_host: Vec<String>) -> Result<Self> {
        let options = Options::parse(&options).map_err(|fault| Error::from_reason(json::fault("argument", &fault)))?;
        let options = Options { z3_host, ..options };
        let engine = Engine::new(options, &home).map_err(|failure| Error::from_reason(json::reply(&Err(failure))))?;
        Ok(Self { line: asking::Line::default(), engine: Some(engine), outbox: Arc::default() })
    }

    /// The promise resolves once the call's reply is in the outbox.
    #[napi]
    pub fn start<'env>(&self, env: &'env Env, call: Call) -> Result<Object<'env>> {
        let (deferred, promise) = env.create_deferred()?;
        self.submit(call, move || deferred.resolve(|_| Ok(())));
        Ok(promise)
    }

    /// Returns once the call's reply is in the outbox.
    #[napi]
    pub fn run(&self, call: Call) {
        let (sender, receiver) = mpsc::channel();
        self.submit(call, move || _ = sender.send(()));
        _ = receiver.recv();
    }

    #[napi]
    pub fn take_replies(&self) -> Vec<String> {
        std::mem::take(&mut self.outbox.lock())
    }

    #[napi]
    pub fn cancel(&self, number: u32) {
        if let Some(engine) = &self.engine {
            engine.cancel(|candidate| candidate == number);
        }
    }

    #[napi]
    pub fn files(&self) -> Vec<String> {
        self.engine.iter().flat_map(|engine| engine.watched().files.clone()).map(|path| path.to_string()).collect()
    }

    #[napi]
    pub fn folders(&self) -> Vec<String> {
        self.engine.iter().flat_map(|engine| engine.watched().folders.clone()).map(|path| path.to_string()).collect()
    }

    #[napi]
    pub fn dispose(&mut self) {
        self.line.hang_up();
        self.engine = None;
        mi_collect(true);
    }

    fn submit(&self, call: Call, wake: impl FnOnce() + Send + 'static) {
        self.line.hang_up();
        let outbox = self.outbox.clone();
        let done = move |reply| {
            let reply = json::reply(&reply);
            outbox.lock().push(reply);
            wake();
        };
        match &self.engine {
            Some(engine) => engine.submit(call.number, call.into_request(), Box::new(done)),
            None => done(Err(Failure::Cancelled)),
        }
    }
}
