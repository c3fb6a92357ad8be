//! Results go to standard output, progress and logs to standard error.

use crate::error::Error;
use crate::report::text::{self, printable_lines};
use std::io::{self, IsTerminal, Write};
use tracing_subscriber::EnvFilter;

/// Prints a result and a line break, with terminal controls turned into text.
pub fn result(text: &str) -> Result<(), Error> {
    raw((printable_lines(text) + "\n").as_bytes())
}

/// Prints each of them as one line.
pub fn lines(lines: &[String]) -> Result<(), Error> {
    raw(text::lines(lines).as_bytes())
}

/// A reader that has gone away is no error: the exit code must still tell the verdict.
pub fn raw(bytes: &[u8]) -> Result<(), Error> {
    write(bytes).map(drop)
}

/// As [`lines`], for output without an end. Returns false once the reader has gone.
pub fn lines_while_read(lines: &[String]) -> Result<bool, Error> {
    if lines.is_empty() { Ok(true) } else { write(text::lines(lines).as_bytes()) }
}

fn write(bytes: &[u8]) -> Result<bool, Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Error::rig(format!("cannot write to standard output: {error}"))),
    }
}

/// One JSON object a line.
pub fn json_lines<T: serde::Serialize>(items: &[T]) -> Result<String, Error> {
    let lines: Result<Vec<String>, _> = items.iter().map(serde_json::to_string).collect();
    Ok(lines.map_err(Error::rig)?.join("\n"))
}

pub fn status(text: &str) {
    let _ = io::stderr().write_all((printable_lines(text) + "\n").as_bytes());
}

pub fn error(message: impl std::fmt::Display) {
    status(&format!("error: {message}"));
}

pub fn start_log(verbose: bool) {
    let default = || EnvFilter::new(if verbose { "gnss_hil=debug" } else { "off" });
    let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let _ = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| default()))
        .with_writer(io::stderr)
        .with_ansi(colour)
        .log_internal_errors(false)
        .without_time()
        .with_target(false)
        .try_init();
}
