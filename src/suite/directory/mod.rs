//! Where a run is written: a directory that only this process uses, and in which nothing is overwritten.

mod contents;
mod lock;

pub use contents::is_update;

use crate::error::Error;
use crate::record::store;
use contents::Contents;
use lock::Lock;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

const DEFAULT_PARENT: &str = "reports";
/// Ends the name of the folder for earlier runs, beside the run directory.
const BESIDE: &str = ".previous";
/// The name of that folder inside the run directory, where it cannot be beside it.
pub const INSIDE: &str = "previous";

pub struct RunDirectory {
    path: PathBuf,
    lock: Option<Lock>,
    was_created: bool,
    /// Where the run that was in it has been moved.
    pub earlier_run: Option<PathBuf>,
}

impl RunDirectory {
    /// Locks `path`, which may hold an earlier run, but not someone's own files.
    pub fn for_new_run(path: &Path) -> Result<Self, Error> {
        Self::create(path, false)
    }

    /// The same for a program, which may keep files of its own there if a run would not overwrite them.
    pub fn among_other_files(path: &Path) -> Result<Self, Error> {
        Self::create(path, true)
    }

    fn create(path: &Path, tolerates_others: bool) -> Result<Self, Error> {
        let was_created = !path.exists();
        fs::create_dir_all(path).map_err(|error| Error::input(store::Error::writing(path, error)))?;
        let mut directory = Self::locked(path)?;
        directory.was_created = was_created;
        let was_used = directory.folders_for_earlier_runs().iter().any(|folder| has_a_run(folder));
        match Contents::of(path)?.users_file(tolerates_others || was_used) {
            Some(name) => Err(Error::input(format!(
                "{}: holds other files than a run's, such as {name}; name a new or empty directory",
                path.display()
            ))),
            None => Ok(directory),
        }
    }

    /// Locks the directory of a run that is to be changed in place.
    pub fn of_run(path: &Path) -> Result<Self, Error> {
        let directory = Self::locked(path)?;
        match contents::users_table(path) {
            Some(name) => Err(Error::input(store::Error::new(
                &path.join(name),
                "is not this run's, and would be overwritten; rename it",
            ))),
            None => Ok(directory),
        }
    }

    pub fn locked(path: &Path) -> Result<Self, Error> {
        let lock = Lock::take(path).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock => {
                store::Error::new(path, "is in use by another run; wait, or name another directory")
            }
            _ => store::Error::reading(path, error),
        });
        Ok(Self { path: path.into(), lock: Some(lock.map_err(Error::input)?), was_created: false, earlier_run: None })
    }

    /// A new one under `reports/`.
    pub fn named_by_time() -> Result<Self, Error> {
        let parent = Path::new(DEFAULT_PARENT);
        fs::create_dir_all(parent).map_err(|error| Error::input(store::Error::writing(parent, error)))?;
        let stamp = chrono::Utc::now().format("%Y%m%dT%H%M%SZ").to_string();
        let name = |number| if number == 1 { stamp.clone() } else { format!("{stamp}-{number}") };
        let path = create_first_free(parent, name).map_err(|error| store::Error::writing(parent, error))?;
        let mut directory = Self::locked(&path)?;
        directory.was_created = true;
        Ok(directory)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Moves an earlier run out of the way, so that nobody takes it for this one's result.
    pub fn move_earlier_run(&mut self) -> Result<(), Error> {
        let names = Contents::of(&self.path)?.of_earlier_run();
        if names.is_empty() {
            return Ok(());
        }
        let [beside, inside] = self.folders_for_earlier_runs();
        // A directory that is mounted into a container has nothing of its file system beside it.
        let moved = self.move_into(&beside, &names).or_else(|_| self.move_into(&inside, &names));
        let unmoved = |error| store::Error::new(&self.path, format!("the earlier run cannot be moved aside: {error}"));
        self.earlier_run = Some(moved.map_err(unmoved)?);
        Ok(())
    }

    fn folders_for_earlier_runs(&self) -> [PathBuf; 2] {
        let named = match self.path.file_name() {
            Some(name) => self.path.with_file_name(name),
            None => fs::canonicalize(&self.path).unwrap_or(self.path.clone()),
        };
        let mut beside = named.into_os_string();
        beside.push(BESIDE);
        [beside.into(), self.path.join(INSIDE)]
    }

    /// All or nothing.
    fn move_into(&self, folder: &Path, names: &[String]) -> io::Result<PathBuf> {
        fs::create_dir_all(folder)?;
        let last =
            fs::read_dir(folder)?.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse::<u32>().ok()).max();
        let target = create_first_free(folder, |number| (u64::from(last.unwrap_or(0)) + number).to_string())?;
        for (moved, name) in names.iter().enumerate() {
            if let Err(error) = fs::rename(self.path.join(name), target.join(name)) {
                names[..moved].iter().for_each(|name| _ = fs::rename(target.join(name), self.path.join(name)));
                let _ = fs::remove_dir(&target).and_then(|()| fs::remove_dir(folder));
                return Err(error);
            }
        }
        Ok(target)
    }
}

impl Drop for RunDirectory {
    /// A run that never began leaves no empty directory.
    fn drop(&mut self) {
        self.lock = None;
        if self.was_created {
            let _ = fs::remove_dir(&self.path);
        }
    }
}

/// `paths` without the folders of earlier runs, which a pattern such as `part-*` also matches, unless those are all.
pub fn without_earlier_runs(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if !paths.iter().all(|path| holds_earlier_runs(path)) {
        paths.retain(|path| !holds_earlier_runs(path));
    }
    paths
}

fn holds_earlier_runs(path: &Path) -> bool {
    let is_named_so = path.file_name().is_some_and(|name| name.to_string_lossy().ends_with(BESIDE));
    is_named_so && path.is_dir() && store::load(path).is_err()
}

fn has_a_run(folder: &Path) -> bool {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .any(|entry| contents::is_run(&entry.path()) || is_update(&entry.path()))
}

fn create_first_free(parent: &Path, name: impl Fn(u64) -> String) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let path = parent.join(name(number));
        match fs::create_dir(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => return created.map(|()| path),
        }
    }
}
