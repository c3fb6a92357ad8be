//! A run directory's record on disk.

use super::journal::{Assembly, Event};
use super::run::Run;
use serde::Serialize;
use serde_json::ser::{PrettyFormatter, Serializer};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub const RUN_FILE: &str = "run.json";
pub const JOURNAL_FILE: &str = "journal.jsonl";
pub const TRANSCRIPTS: &str = "transcripts";
/// Ends the name of a file while it is being written.
pub const PARTIAL: &str = ".partial";

#[derive(Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct Error {
    place: String,
    cause: String,
}

impl Error {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { place: path.display().to_string(), cause: cause.to_string() }
    }

    pub fn reading(path: &Path, error: io::Error) -> Self {
        Self::new(path, format!("cannot be read: {error}"))
    }

    pub fn writing(path: &Path, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull => Self::new(path, "cannot be written: the disk is full"),
            _ => Self::new(path, format!("cannot be written: {error}")),
        }
    }
}

impl From<Error> for crate::error::Error {
    fn from(error: Error) -> Self {
        Self::rig(error)
    }
}

/// Replaces `path` whole or not at all.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut partial = path.as_os_str().to_owned();
    partial.push(PARTIAL);
    fs::write(&partial, bytes).and_then(|()| fs::rename(&partial, path)).map_err(|error| {
        let _ = fs::remove_file(&partial);
        Error::writing(path, error)
    })
}

/// The first line is the run without cases; each further one is a module's index and an event.
pub struct Journal {
    file: File,
    path: PathBuf,
}

impl Journal {
    /// That of a run which is resumed is replaced whole or not at all.
    pub fn create(directory: &Path, run: &Run) -> Result<Self, Error> {
        let path = directory.join(JOURNAL_FILE);
        write_whole(&path, &json_line(&path, run)?)?;
        let file = File::options().append(true).open(&path).map_err(|error| Error::writing(&path, error))?;
        Ok(Self { file, path })
    }

    pub fn append(&mut self, module: usize, event: &Event) -> Result<(), Error> {
        let line = json_line(&self.path, &(module, event))?;
        self.file.write_all(&line).map_err(|error| Error::writing(&self.path, error))
    }
}

fn json_line(path: &Path, value: &impl Serialize) -> Result<Vec<u8>, Error> {
    let mut line = serde_json::to_vec(value).map_err(|error| Error::new(path, error))?;
    line.push(b'\n');
    Ok(line)
}

/// What `run.json` holds.
pub fn to_json(run: &Run) -> Result<Vec<u8>, Error> {
    // Deeper indents would be a third of the file.
    let mut writer = Serializer::with_formatter(Vec::new(), PrettyFormatter::with_indent(b"\t"));
    run.serialize(&mut writer).map_err(|error| Error::new(RUN_FILE.as_ref(), error))?;
    Ok(writer.into_inner())
}

/// Writes `run.json`, which then supersedes the journal.
pub fn save(directory: &Path, json: &[u8]) -> Result<(), Error> {
    write_whole(&directory.join(RUN_FILE), json)?;
    let _ = fs::remove_file(directory.join(JOURNAL_FILE));
    Ok(())
}

/// Reads a run from its directory or its `run.json`; after a crash, from its journal.
pub fn load(path: &Path) -> Result<Run, Error> {
    let read = |path: &Path| fs::read(path).map_err(|error| Error::reading(path, error));
    let journal = path.join(JOURNAL_FILE);
    if journal.is_file() {
        return recover(&journal, &read(&journal)?);
    }
    let file = if path.is_dir() { path.join(RUN_FILE) } else { path.to_owned() };
    parse_versioned(&file, &read(&file)?, Run::VERSION)
}

pub fn parse_versioned<T: serde::de::DeserializeOwned>(path: &Path, json: &[u8], newest: u32) -> Result<T, Error> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u32,
    }
    let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
    let damaged = |error| Error::new(path, format!("is not a gnss-hil record: {error}"));
    match serde_json::from_slice::<Versioned>(json).map_err(damaged)?.version {
        version if (1..=newest).contains(&version) => serde_json::from_slice(json).map_err(damaged),
        other => Err(Error::new(path, format!("has format version {other}; this release reads up to {newest}"))),
    }
}

fn recover(path: &Path, journal: &[u8]) -> Result<Run, Error> {
    // A last line without its end was cut by the crash.
    let mut lines = journal.split_inclusive(|&byte| byte == b'\n').filter(|line| line.ends_with(b"\n"));
    let mut assembly = Assembly::new(parse_versioned(path, lines.next().unwrap_or_default(), Run::VERSION)?);
    for (line, number) in lines.zip(2..) {
        let (module, event) = serde_json::from_slice(line)
            .map_err(|error| Error::new(path, format!("line {number} is damaged: {error}")))?;
        assembly.apply(module, event);
    }
    Ok(assembly.finish(Some("the run was killed".into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::{CaseId, CaseResult, ModuleRun, Outcome, Source};

    #[test]
    fn a_cut_journal_gives_finished_cases_and_counts_the_rest_as_not_run() {
        let directory = tempfile::tempdir().unwrap();
        let id = |name: &str| CaseId { name: name.into(), ..CaseId::default() };
        let run = Run { version: 1, modules: vec![ModuleRun::default(); 2], ..Run::default() };
        let mut journal = Journal::create(directory.path(), &run).unwrap();
        let planned = vec![id("a"), id("b")];
        let identified = Event::Identified {
            identity: Default::default(),
            source: Source::Pty,
            planned,
            will_skip: Vec::new(),
            filtered_out: 0,
            has_sky: false,
        };
        journal.append(0, &identified).unwrap();
        journal.append(0, &Event::Case(Box::new(CaseResult::new(id("a"), Outcome::Pass, vec![])))).unwrap();
        journal.append(0, &Event::Faults(vec![CaseResult::new(id("rule"), Outcome::Fail, vec![])])).unwrap();
        journal.file.write_all(b"[0,{\"case\":{").unwrap();

        let run = load(directory.path()).unwrap();
        let cases: Vec<_> = run.modules.iter().flat_map(|m| &m.cases).map(|c| (&*c.id.name, c.outcome)).collect();
        assert_eq!(
            cases,
            [("a", Outcome::Pass), ("b", Outcome::Error), ("rule", Outcome::Fail), ("preflight", Outcome::Error)]
        );
        save(directory.path(), &to_json(&run).unwrap()).unwrap();
        assert_eq!(load(directory.path()).unwrap(), run);
    }

    #[test]
    fn a_later_format_is_refused() {
        let error = parse_versioned::<Run>(Path::new("run.json"), b"{\"version\": 2}", 1).unwrap_err();
        assert_eq!(error.to_string(), "run.json: has format version 2; this release reads up to 1");
    }
}
