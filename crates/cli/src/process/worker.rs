//! Runs a command of this program in a process of its own, which cannot outlive this one.

use std::ffi::OsString;
use std::io::{self, Read};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use omegasup_frontend::failure::{Exit, Limit};
use omegasup_frontend::limits::Limits;
use omegasup_frontend::memory;

use super::{signals, stats};
use crate::results::{Answer, Status};

const POLL: Duration = Duration::from_millis(50);
/// How long past its time limit a worker may take to say how far it got.
const GRACE: Duration = Duration::from_secs(1);

static PROGRAM: OnceLock<Vec<OsString>> = OnceLock::new();

/// What a worker answered, and how long its process lived.
pub struct Finished {
    pub answer: Answer,
    pub seconds: f64,
}

/// Runs `omegasup COMMAND --json --stats ARGUMENTS`. `None` if this process is asked to stop.
pub fn run(command: &str, arguments: &[OsString], limits: Limits) -> Option<Finished> {
    let start = Instant::now();
    let answer = supervise(command, arguments, limits)
        .unwrap_or_else(|cause| crashed(format!("cannot run a worker: {cause}")));
    let seconds = stats::rounded(start.elapsed());
    if answer.crashed || answer.limit == Some(Limit::Interrupt) {
        // A terminal or a scheduler signals all processes, and the worker may have heard first.
        thread::sleep(POLL * 4);
        if signals::received().is_some() {
            return None;
        }
    }
    Some(Finished { answer, seconds })
}

fn supervise(command: &str, arguments: &[OsString], limits: Limits) -> io::Result<Answer> {
    let start = Instant::now();
    let mut child = this_program()
        .args([command, "--json", "--stats", "--worker"])
        .args(limits.flags())
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    // `wait` would close it, which tells the worker that its parent is gone.
    let _lifeline = child.stdin.take();
    let (stdout, stderr) = (collect(child.stdout.take()), collect(child.stderr.take()));
    let output = loop {
        match stdout.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            output => break output.unwrap_or_default(),
        }
        let overdue = |time: Duration| start.elapsed().saturating_sub(GRACE) > time;
        let limit = match signals::received() {
            Some(_) => Limit::Interrupt,
            None if limits.timeout.is_some_and(overdue) => Limit::Time,
            None => continue,
        };
        child.kill()?;
        child.wait()?;
        let message = "the worker did not stop by itself and was killed".to_owned();
        return Ok(Answer::without_result(Status::Limit, Some(limit), message));
    };
    let status = child.wait()?;
    Ok(serde_json::from_slice(&output).unwrap_or_else(|_| match status.code() {
        // It had no memory left to answer with.
        code if code == Some(Exit::Limit.code()) => {
            Answer::without_result(Status::Limit, Some(Limit::Memory), memory::REFUSED.to_owned())
        }
        _ => crashed(last_words(status, &stderr.recv().unwrap_or_default())),
    }))
}

/// Has workers started by this command line, where the executable is an interpreter.
pub fn launch_with(program: Vec<OsString>) {
    PROGRAM.get_or_init(|| program);
}

fn this_program() -> Command {
    let Some((program, arguments)) = PROGRAM.get().and_then(|it| it.split_first()) else {
        // On Linux it is found even if a new build has replaced its file overnight.
        let found = std::env::current_exe().ok().filter(|path| path.exists());
        return Command::new(found.unwrap_or("/proc/self/exe".into()));
    };
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Reads a pipe to its end on another thread.
fn collect(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}

fn last_words(status: ExitStatus, stderr: &[u8]) -> String {
    let stderr = String::from_utf8_lossy(stderr);
    let said = stderr
        .lines()
        .rfind(|line| line.starts_with("fatal") || line.starts_with("memory allocation"));
    format!(
        "the worker crashed ({status}){}",
        said.map(|line| format!(": {line}")).unwrap_or_default()
    )
}

fn crashed(message: String) -> Answer {
    Answer { crashed: true, ..Answer::without_result(Status::Error, None, message) }
}
