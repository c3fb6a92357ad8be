//! Finds scenario files, on disk or built in.

use crate::yaml::{Error, Source, is_yaml, suggest};
use include_dir::{Dir, DirEntry, include_dir};
use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

static BUILTIN: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/scenarios");
const BUILTIN_ROOT: &str = "scenarios";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    path: PathBuf,
    builtin: bool,
}

impl Origin {
    /// The files that a path from the command line stands for, in a fixed order.
    pub fn find(path: &Path, builtin: bool) -> Result<Vec<Self>, Error> {
        let fail = |cause: &str| Error::in_file(&path.display().to_string(), cause);
        let mut files = Vec::new();
        if builtin {
            let path = tidy(path);
            let inside = path.strip_prefix(BUILTIN_ROOT).map_err(|_| fail("no such file or directory"))?;
            builtin_files(&BUILTIN, &mut files);
            files.retain(|file| file.starts_with(&path));
            if files.is_empty() {
                let suites = BUILTIN.dirs().map(|suite| suite.path().display().to_string());
                let hint = suggest(&inside.display().to_string(), suites);
                return Err(fail(&format!("is neither on disk nor a built-in suite{hint}")));
            }
        } else if path.is_dir() {
            disk_files(path, &mut HashSet::new(), &mut files)?;
            if files.is_empty() {
                return Err(fail("holds no .yaml or .yml file"));
            }
        } else {
            files.push(path.into());
        }
        files.sort();
        Ok(files.into_iter().map(|path| Self { path, builtin }).collect())
    }

    /// Whether it only holds sequences for other files.
    pub fn is_library(&self) -> bool {
        self.path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"_"))
    }

    pub fn beside(&self, relative: &str) -> Self {
        let path = self.path.with_file_name("").join(relative);
        let tidied = tidy(&path);
        // Past a symbolic link `..` leads somewhere else than the text suggests.
        let same = self.builtin || tidied.canonicalize().ok() == path.canonicalize().ok();
        Self { path: if same { tidied } else { path }, builtin: self.builtin }
    }

    /// The same for every spelling of one file.
    pub fn key(&self) -> PathBuf {
        if self.builtin { self.path.clone() } else { self.path.canonicalize().unwrap_or_else(|_| self.path.clone()) }
    }

    pub fn read(&self) -> Result<Source, Error> {
        if !self.builtin {
            return Source::read(&self.path);
        }
        let name = self.path.display().to_string().replace('\\', "/");
        let file = name.strip_prefix(BUILTIN_ROOT).and_then(|inside| BUILTIN.get_file(inside.trim_start_matches('/')));
        let text =
            file.and_then(|file| file.contents_utf8()).ok_or_else(|| Error::in_file(&name, "is not built in"))?;
        Ok(Source::builtin(&name, text))
    }
}

fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            other => tidy.push(other),
        }
    }
    tidy
}

fn builtin_files(directory: &Dir<'_>, files: &mut Vec<PathBuf>) {
    for entry in directory.entries() {
        match entry {
            DirEntry::Dir(inner) => builtin_files(inner, files),
            DirEntry::File(file) if is_yaml(file.path()) => files.push(Path::new(BUILTIN_ROOT).join(file.path())),
            DirEntry::File(_) => {}
        }
    }
}

fn disk_files(directory: &Path, visited: &mut HashSet<PathBuf>, files: &mut Vec<PathBuf>) -> Result<(), Error> {
    let unreadable = |error| Error::in_file(&directory.display().to_string(), format!("cannot be read: {error}"));
    if !visited.insert(directory.canonicalize().map_err(unreadable)?) {
        return Ok(());
    }
    for entry in directory.read_dir().map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if path.is_dir() {
            disk_files(&path, visited, files)?;
        } else if is_yaml(&path) {
            files.push(path);
        }
    }
    Ok(())
}
