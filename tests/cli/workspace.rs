//! An empty folder to run the program in.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Workspace(tempfile::TempDir);

#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// Copies a folder of the project.
    pub fn copy(&self, folder: &str, name: &str) {
        let folder = Path::new(PROJECT).join(folder);
        for file in files_under(&folder) {
            let copy = Path::new(name).join(file.strip_prefix(&folder).unwrap());
            self.write(copy.to_str().unwrap(), std::fs::read(file).unwrap());
        }
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gnss-hil"));
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path()).env_remove("COLUMNS");
        command.env("GNSS_HIL_STATE", self.path(".state"));
        command
    }

    pub fn call(&self, arguments: &str) -> Ended {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ended { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn expect(&self, code: i32, arguments: &str) -> Ended {
        let ended = self.call(arguments);
        assert_eq!(ended.code, code, "gnss-hil {arguments}\n{}\n{}", ended.stdout, ended.stderr);
        ended
    }

    /// Runs with `--out out`, and returns every case with its module's `slot` added.
    #[track_caller]
    pub fn run(&self, code: i32, arguments: &str) -> Vec<Value> {
        self.expect(code, &format!("run {arguments} --out out"));
        let record: Value = serde_json::from_str(&self.read("out/run.json")).unwrap();
        let cases = record["modules"].as_array().unwrap().iter().flat_map(|module| {
            module["cases"].as_array().unwrap().iter().cloned().map(|mut case| {
                case["slot"] = module["slot"].clone();
                case
            })
        });
        cases.collect()
    }
}

/// Without its line ending.
pub fn sentence(body: &str) -> String {
    format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

pub fn names_of(cases: &[Value], outcome: &str) -> Vec<String> {
    cases.iter().filter(|case| case["outcome"] == outcome).map(|case| case["name"].as_str().unwrap().into()).collect()
}

pub fn files_under(directory: &Path) -> Vec<PathBuf> {
    let paths = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}
