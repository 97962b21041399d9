//! Z3 as a child process that speaks SMT-LIB, and the answers that it has given.

use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128;

/// Ends every request, so that the end of its reply can be told.
const END: &str = "(echo \"end\")\n";
/// The budget of one question, in Z3's own steps. Unlike a timeout, it gives the same result on a busy machine.
const STEPS: u32 = 500_000;
/// A solver that is silent for this long is taken to be dead.
const PATIENCE: Duration = Duration::from_secs(60);
/// What earlier questions have left can lead Z3 astray where its budget does not reach. It is then asked afresh.
const PATIENCE_WITH_HISTORY: Duration = Duration::from_secs(5);
const MAX_REMEMBERED: usize = 200_000;

/// Why there is no answer, with the cure.
#[derive(Clone, Debug)]
pub struct Unavailable(pub String);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Unsatisfiable,
    /// With the value of each expression that was asked about.
    Satisfiable(Vec<String>),
    OutOfBudget,
}

/// Whether one of the goals can fail.
pub struct Question<'q> {
    /// Declarations and assertions, one to a line. The solver keeps them for the next question, which often shares them.
    pub context: &'q str,
    pub goals: &'q [Rc<str>],
    pub observed: &'q [Rc<str>],
}

/// Starts Z3 on first use, and stops it when dropped.
#[derive(Default)]
pub struct Prover {
    executable: Option<String>,
    /// The command that runs the `z3-solver` package.
    host: Vec<String>,
    root: String,
    idle: Mutex<Vec<Process>>,
    answers: Mutex<FxHashMap<u128, Answer>>,
}

impl Prover {
    pub fn new(executable: Option<String>, host: Vec<String>, root: &str) -> Self {
        Self { executable, host, root: root.into(), ..Self::default() }
    }

    /// With `afresh`, the solver forgets earlier questions first, so that its example does not depend on them.
    pub(in crate::verify) fn ask(&self, question: &Question, afresh: bool) -> Result<Answer, Unavailable> {
        let key =
            xxh3_128(format!("{afresh}{}{:?}{:?}", question.context, question.goals, question.observed).as_bytes());
        if let Some(answer) = self.answers.lock().get(&key) {
            return Ok(answer.clone());
        }
        let idle = self.idle.lock().pop();
        // One that died while idle is replaced.
        let idle = idle.and_then(|mut process| matches!(process.child.try_wait(), Ok(None)).then_some(process));
        let mut process = idle.map_or_else(|| self.start(), Ok)?;
        let mut answer = process.ask(question, afresh);
        if !afresh && matches!(answer, Ok(Answer::OutOfBudget) | Err(_)) {
            if answer.is_err() {
                process = self.start()?;
            }
            answer = process.ask(question, true);
        }
        let answer = answer.map_err(|cause| {
            Unavailable(format!("Z3 failed ({cause}). Check again, or name another Z3 with the option \"z3\"."))
        })?;
        self.idle.lock().push(process);
        let mut answers = self.answers.lock();
        if answers.len() >= MAX_REMEMBERED {
            answers.clear();
        }
        answers.insert(key, answer.clone());
        Ok(answer)
    }

    fn start(&self) -> Result<Process, Unavailable> {
        if let Some(executable) = &self.executable {
            let is_path = executable.contains(['/', '\\']);
            let program = if is_path { std::path::Path::new(&self.root).join(executable) } else { executable.into() };
            return Process::start(Command::new(program).arg("-in")).map_err(|cause| {
                Unavailable(format!(
                    "`{executable}` does not run as Z3 ({cause}). Correct the option \"z3\", or remove it and run \
                     `npm install --save-dev z3-solver`."
                ))
            });
        }
        let from_package = |_| {
            let (program, arguments) = self.host.split_first().ok_or_else(String::new)?;
            Process::start(Command::new(program).args(arguments).arg(&self.root).env("ELECTRON_RUN_AS_NODE", "1"))
        };
        Process::start(Command::new("z3").arg("-in")).or_else(from_package).map_err(|_| {
            Unavailable("Z3 was not found. Run `npm install --save-dev z3-solver`, or put `z3` on the path.".into())
        })
    }
}

struct Process {
    child: Child,
    input: ChildStdin,
    replies: Receiver<String>,
    /// What the solver has been told, and where in it each of its scopes begins.
    context: String,
    scopes: Vec<usize>,
}

impl Process {
    fn start(command: &mut Command) -> Result<Self, String> {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| error.to_string())?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).ok_or("it has no pipes")?;
        let (sender, replies) = mpsc::channel();
        let mut process = Self { child, input, replies, context: String::new(), scopes: Vec::new() };
        thread::Builder::new().spawn(move || forward(output, &sender)).map_err(|error| error.to_string())?;
        match process.exchange("(check-sat)\n", PATIENCE)?.trim() {
            "sat" => Ok(process),
            _ => Err("it does not speak SMT-LIB".into()),
        }
    }

    fn exchange(&mut self, commands: &str, patience: Duration) -> Result<String, String> {
        self.input.write_all(format!("{commands}{END}").as_bytes()).map_err(|_| "it stopped")?;
        self.replies.recv_timeout(patience).map_err(|error| match error {
            RecvTimeoutError::Timeout => "it overran its budget and did not answer".into(),
            RecvTimeoutError::Disconnected => "it stopped".into(),
        })
    }

    /// The commands that change the solver's context to another. The lines that they start with alike are kept.
    fn switch_to(&mut self, context: &str, afresh: bool) -> String {
        let mut commands = String::new();
        if afresh {
            commands.push_str("(reset)\n");
            self.context.clear();
            self.scopes.clear();
        }
        let pairs = self.context.split_inclusive('\n').zip(context.split_inclusive('\n'));
        let shared: usize = pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum();
        let mut kept = self.context.len();
        while kept > shared {
            kept = self.scopes.pop().unwrap_or(0);
            commands.push_str("(pop)\n");
        }
        for end in [shared, context.len()] {
            if kept < end {
                _ = write!(commands, "(push)\n{}", &context[kept..end]);
                self.scopes.push(std::mem::replace(&mut kept, end));
            }
        }
        self.context = context.into();
        commands
    }

    fn ask(&mut self, question: &Question, afresh: bool) -> Result<Answer, String> {
        let mut commands = self.switch_to(question.context, afresh);
        _ = writeln!(commands, "(push)\n(assert (not (and true {})))", question.goals.join(" "));
        // The limit is lifted again because it also counts what later commands do.
        _ = writeln!(commands, "(set-option :rlimit {STEPS})\n(check-sat)\n(set-option :rlimit 0)");
        if !question.observed.is_empty() {
            _ = writeln!(commands, "(get-value ({}))", question.observed.join(" "));
        }
        let reply = self.exchange(&(commands + "(pop)\n"), if afresh { PATIENCE } else { PATIENCE_WITH_HISTORY })?;
        let (verdict, rest) = reply.split_once('\n').unwrap_or((&reply, ""));
        match verdict.trim() {
            "unsat" => Ok(Answer::Unsatisfiable),
            "sat" => Ok(Answer::Satisfiable(values_in(rest))),
            "unknown" => Ok(Answer::OutOfBudget),
            error if error.contains("resource limit") || error.contains("canceled") => Ok(Answer::OutOfBudget),
            error => Err(format!("it answered {error}")),
        }
    }
}

/// Passes on each whole reply, until the process ends.
fn forward(output: ChildStdout, replies: &Sender<String>) {
    let mut reply = String::new();
    for line in BufReader::new(output).lines().map_while(Result::ok) {
        if line.trim().trim_matches('"') == "end" {
            _ = replies.send(std::mem::take(&mut reply));
        } else {
            _ = writeln!(reply, "{line}");
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The values of `((expression value) …)`.
fn values_in(reply: &str) -> Vec<String> {
    let (mut values, mut depth, mut start) = (Vec::new(), 0, 0);
    for (offset, character) in reply.char_indices() {
        match character {
            _ if depth == 2 && character.is_whitespace() => start = offset,
            ')' if depth == 2 => values.push(reply[start..offset].trim().to_string()),
            _ => {}
        }
        depth += i32::from(character == '(') - i32::from(character == ')');
    }
    values
}
