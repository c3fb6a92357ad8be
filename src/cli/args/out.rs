//! `--out`: whatever becomes of a command, no earlier run is left there to be taken for its result.

use crate::cli::terminal::output;
use crate::error::Error;
use crate::suite::directory::RunDirectory;
use crate::suite::stored::is_among;
use std::path::{Path, PathBuf};

/// Locks the directory, and moves an earlier run aside once `read` has had it, as a baseline perhaps.
pub fn take_after<T>(out: Option<&Path>, read: impl FnOnce() -> Result<T, Error>) -> Result<(RunDirectory, T), Error> {
    let Some(out) = out else {
        let read = read()?;
        return Ok((RunDirectory::named_by_time()?, read));
    };
    let mut directory = RunDirectory::for_new_run(out)?;
    let read = read();
    directory.move_earlier_run()?;
    if let Some(moved) = &directory.earlier_run {
        output::status(&format!("the earlier run in {} is now in {}", out.display(), moved.display()));
    }
    Ok((directory, read?))
}

/// The same for a command line that cannot be parsed.
pub fn clear_despite(words: &[String], command: &clap::Command) {
    let Some(at) = words.iter().position(|word| word == "--out" || word.starts_with("--out=")) else { return };
    let (out, end) = match words[at].split_once('=') {
        Some((_, out)) => (Some(out), at + 1),
        None => (words.get(at + 1).map(String::as_str), at + 2),
    };
    let Some(out) = out.map(Path::new).filter(|out| out.is_dir()) else { return };
    let others = Vec::from_iter(words[..at].iter().chain(&words[end..]).map(PathBuf::from));
    let is_subcommand = |pair: &&[String]| !pair[1].starts_with('-') && pair[0] != "--devices";
    let subcommand = words.windows(2).find(is_subcommand).and_then(|pair| command.find_subcommand(&pair[1]));
    let is_replaced = match subcommand.map(clap::Command::get_name) {
        Some("run" | "update") => !words.iter().any(|word| word.starts_with("--resume")),
        // A mistyped subcommand may have been `report`, which works in place.
        Some("report") | None => !is_among(out, &others),
        Some(_) => false,
    };
    if is_replaced {
        let _ = take_after(Some(out), || Ok(()));
    }
}
