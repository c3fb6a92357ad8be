//! The commands that a rig file names: argument lists with placeholders, run without a shell.
//!
//! On Windows, ending a command that ran out of time does not end the programs that it has started.

use super::file::CommandFile;
use crate::yaml::{self, suggest};
use regex_lite::{Captures, Regex};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, mpsc};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);
/// A program may leave a daemon behind that keeps its output open.
const LAST_OUTPUT_TIME: Duration = Duration::from_millis(500);
const MOST_OUTPUT: usize = 1 << 20;
const LINES_SHOWN: usize = 5;

/// With a `$` before it, it belongs to a script.
static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\$?\{([a-z_]+)\}").expect("a valid pattern"));

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    words: Vec<String>,
    /// How its environment differs from ours. A variable without a value is left out.
    variables: Vec<(String, Option<String>)>,
}

impl Program {
    pub fn new(words: Vec<String>) -> Self {
        Self { words, variables: Vec::new() }
    }

    pub fn with_variables(mut self, variables: &[(&str, Option<&str>)]) -> Self {
        self.variables.extend(variables.iter().map(|&(name, value)| (name.into(), value.map(Into::into))));
        self
    }

    pub fn load(file: &CommandFile, slot: &str, placeholders: &[&str]) -> Result<Self, yaml::Error> {
        if file.first().is_none_or(|program| program.is_empty()) {
            return Err(file.error("the command is empty; write [program, argument, ...]"));
        }
        let known = [&["slot"], placeholders].concat();
        let mut used = file.iter().flat_map(|word| PLACEHOLDER.captures_iter(word));
        match used.find(|found| !found[0].starts_with('$') && !known.contains(&&found[1])) {
            Some(found) => Err(file.error(format!("unknown placeholder {}{}", &found[0], suggest(&found[1], known)))),
            None => Ok(Self::new(file.iter().map(|word| word.0.clone()).collect()).filled(&[("slot", slot)])),
        }
    }

    pub fn filled(&self, values: &[(&str, &str)]) -> Self {
        let fill = |found: &Captures<'_>| {
            let value = values.iter().find(|(name, _)| *name == &found[1] && !found[0].starts_with('$'));
            value.map_or(&found[0], |(_, value)| value).to_owned()
        };
        Self {
            words: self.words.iter().map(|word| PLACEHOLDER.replace_all(word, fill).into()).collect(),
            variables: self.variables.clone(),
        }
    }

    pub fn with(&self, arguments: &[&str]) -> Self {
        Self {
            words: self.words.iter().cloned().chain(arguments.iter().map(ToString::to_string)).collect(),
            variables: self.variables.clone(),
        }
    }

    /// Its standard output and standard error, if it succeeds.
    /// It blocks the module's thread, so that an interrupt never leaves a switch half done.
    pub fn run(&self, limit: Duration) -> io::Result<String> {
        let (mut reader, writer) = io::pipe()?;
        let (sender, chunks) = mpsc::channel();
        std::thread::spawn(move || {
            let (mut bytes, mut total) = ([0; 8192], 0);
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                total += count;
                if total <= MOST_OUTPUT {
                    let _ = sender.send(bytes[..count].to_vec());
                }
            }
        });
        let ended = self.wait(writer.try_clone()?.into(), writer.into(), limit);
        let output = Vec::from_iter(std::iter::from_fn(|| chunks.recv_timeout(LAST_OUTPUT_TIME).ok()).flatten());
        self.explain(ended, &output)
    }

    /// Writes to a file and not to a pipe, so that it can finish even if this process is killed.
    pub fn run_logged(&self, limit: Duration, log: File, path: &Path) -> io::Result<()> {
        let ended = self.wait(log.try_clone()?.into(), log.into(), limit);
        self.explain(ended, &std::fs::read(path).unwrap_or_default()).map(drop)
    }

    fn explain(&self, ended: Result<(), String>, output: &[u8]) -> io::Result<String> {
        let output = String::from_utf8_lossy(output);
        let Err(cause) = ended else { return Ok(output.into()) };
        let lines: Vec<&str> = output.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
        let last = lines[lines.len().saturating_sub(LINES_SHOWN)..].join(" / ");
        let said = if last.is_empty() { last } else { format!(": {}", last.chars().take(1000).collect::<String>()) };
        Err(io::Error::other(format!("`{}` {cause}{said}", self.words.join(" "))))
    }

    fn wait(&self, stdout: Stdio, stderr: Stdio, limit: Duration) -> Result<(), String> {
        tracing::debug!("running {:?}", self.words);
        let mut command = Command::new(&self.words[0]);
        for (name, value) in &self.variables {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        let started = start_apart(command.args(&self.words[1..]).stdin(Stdio::null()).stdout(stdout).stderr(stderr));
        let (mut child, deadline) =
            (started.map_err(|error| format!("cannot be run: {error}"))?, Instant::now() + limit);
        while Instant::now() < deadline {
            match child.try_wait().map_err(|error| format!("was lost: {error}"))? {
                Some(status) if status.success() => return Ok(()),
                Some(status) => return Err(format!("failed ({status})")),
                None => std::thread::sleep(POLL),
            }
        }
        end(child);
        Err(format!("did not end within {limit:?}"))
    }
}

/// In a process group of its own, which Ctrl-C at the terminal does not reach.
fn start_apart(command: &mut Command) -> io::Result<Child> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(command, 0x200);
    command.spawn()
}

fn end(mut child: Child) {
    #[cfg(unix)]
    let _ = nix::sys::signal::killpg(nix::unistd::Pid::from_raw(child.id() as i32), nix::sys::signal::SIGKILL);
    // One that runs as another user cannot be killed, and must not be waited for.
    if child.kill().is_ok() {
        let _ = child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_stays_one_argument_and_is_not_read_again() {
        let program = Program::new(["tool", "--file={image}", "${image}", "{baud}"].map(String::from).into());
        let filled = program.filled(&[("image", "a b;{baud}"), ("baud", "9600")]);
        assert_eq!(filled.words, ["tool", "--file=a b;{baud}", "${image}", "9600"]);
    }
}
