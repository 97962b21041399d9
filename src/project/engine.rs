//! Runs a project's calls one after another, in the order they were made, on a private pool of threads.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use parking_lot::Mutex;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use super::config::{ConfigError, Options};
use super::panics::contain;
use super::paths;
use super::report::{Report, Watched};
use super::state::{Project, Request};
use crate::source::STACK_BYTES;

pub enum Failure {
    Config(String),
    Cancelled,
    Internal(String),
}

pub type Reply = Result<Report, Failure>;

struct Call {
    number: u32,
    request: Request,
    is_cancelled: Arc<AtomicBool>,
    done: Box<dyn FnOnce(Reply) + Send>,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Call>,
    /// The number and flag of the call under way.
    current: Option<(u32, Arc<AtomicBool>)>,
    is_draining: bool,
}

struct Shared {
    queue: Mutex<Queue>,
    project: Mutex<Project>,
    watched: Mutex<Arc<Watched>>,
}

/// Dropping it cancels its calls and waits for its threads to end.
pub struct Engine {
    shared: Arc<Shared>,
    pool: Option<ThreadPool>,
    threads: Vec<JoinHandle<()>>,
}

impl Engine {
    /// `home` is the folder that Millrace is installed in.
    pub fn new(options: Options, home: &str) -> Result<Self, Failure> {
        let options = Options { home: Some(paths::join("", home)), ..options };
        let project = Project::new(options).map_err(|ConfigError(message)| Failure::Config(message))?;
        let count = project.threads().unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        let (pool, threads) = start_pool(count)?;
        let shared = Shared { queue: Mutex::default(), project: Mutex::new(project), watched: Mutex::default() };
        Ok(Self { shared: Arc::new(shared), pool: Some(pool), threads })
    }

    /// `done` is called exactly once, on a thread of the pool, after that of every earlier call.
    pub fn submit(&self, number: u32, request: Request, done: Box<dyn FnOnce(Reply) + Send>) {
        let mut queue = self.shared.queue.lock();
        queue.waiting.push_back(Call { number, request, is_cancelled: Arc::default(), done });
        if let Some(pool) = self.pool.as_ref().filter(|_| !queue.is_draining) {
            queue.is_draining = true;
            let shared = self.shared.clone();
            pool.spawn(move || shared.drain());
        }
    }

    /// The call's changes still take effect, and the next call does the work that it leaves.
    pub fn cancel(&self, is_meant: impl Fn(u32) -> bool) {
        let queue = self.shared.queue.lock();
        let waiting = queue.waiting.iter().map(|call| (call.number, &call.is_cancelled));
        for (number, is_cancelled) in waiting.chain(queue.current.iter().map(|(number, flag)| (*number, flag))) {
            is_cancelled.fetch_or(is_meant(number), Ordering::Relaxed);
        }
    }

    pub fn watched(&self) -> Arc<Watched> {
        self.shared.watched.lock().clone()
    }
}

/// Where address space or threads are capped, it takes half of what there is room for, and leaves the rest to the heap.
fn start_pool(count: usize) -> Result<(ThreadPool, Vec<JoinHandle<()>>), Failure> {
    let mut threads = Vec::new();
    let spawn = |worker: ThreadBuilder| {
        threads.push(thread::Builder::new().name("millrace".into()).stack_size(STACK_BYTES).spawn(|| worker.run())?);
        Ok(())
    };
    let error = match ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build() {
        Ok(pool) => return Ok((pool, threads)),
        Err(error) => error,
    };
    let fewer = threads.len() / 2;
    threads.into_iter().for_each(|thread| _ = thread.join());
    if fewer == 0 {
        let megabytes = STACK_BYTES >> 20;
        return Err(Failure::Internal(format!(
            "its threads, which each reserve {megabytes} MB of address space, could not be started: {error}"
        )));
    }
    start_pool(fewer)
}

impl Drop for Engine {
    fn drop(&mut self) {
        let waiting = std::mem::take(&mut self.shared.queue.lock().waiting);
        self.cancel(|_| true);
        self.pool = None;
        self.threads.drain(..).for_each(|thread| _ = thread.join());
        waiting.into_iter().for_each(|call| (call.done)(Err(Failure::Cancelled)));
    }
}

impl Shared {
    fn drain(&self) {
        while let Some(Call { request, is_cancelled, done, .. }) = self.next_call() {
            let mut project = self.project.lock();
            let reply = match contain(|| project.run(request, &is_cancelled)) {
                Ok(Ok(report)) => report.ok_or(Failure::Cancelled),
                Ok(Err(ConfigError(message))) => Err(Failure::Config(message)),
                Err(halt) => Err(Failure::Internal(halt.into_cause())),
            };
            if let Some(watched) = project.take_watched() {
                *self.watched.lock() = Arc::new(watched);
            }
            done(reply);
        }
    }

    fn next_call(&self) -> Option<Call> {
        let mut queue = self.queue.lock();
        let call = queue.waiting.pop_front();
        queue.current = call.as_ref().map(|call| (call.number, call.is_cancelled.clone()));
        queue.is_draining = call.is_some();
        call
    }
}
