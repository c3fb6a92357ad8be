//! Run records written by hand, and the binary to read them.

use serde_json::{Value, json};
use std::fs;
use std::path::PathBuf;

pub fn case(name: &str, outcome: &str) -> Value {
    let problems = if outcome == "pass" { json!([]) } else { json!([{ "message": format!("{outcome} reason") }]) };
    json!({
        "scenario": "Constellations", "name": name, "file": "gnss.yaml", "line": 3,
        "spec": { "title": "Protocol 1.3", "sections": ["2.4.15"] },
        "outcome": outcome, "seconds": 0.3, "problems": problems,
    })
}

/// A case that drew `got` where it expected a success ack.
pub fn refused(name: &str, got: &str) -> Value {
    let problem = json!({
        "message": "PAIR066 was refused", "location": "gnss.yaml:5", "expected": "PAIR001,066,0", "got": got,
        "excerpt": [{ "at": 1.0, "sent": true, "text": "$PAIR066,1,0,0,0,1,0*3A" }, { "at": 1.1, "sent": false, "text": got }],
    });
    with(case(name, "fail"), "/problems", json!([problem]))
}

pub fn module(slot: &str, variant: &str, cases: Vec<Value>) -> Value {
    json!({
        "slot": slot, "device": "/dev/ttyUSB0", "source": "serial",
        "identity": { "variant": variant, "model": "LC29H", "firmware": "R11A03S", "baud": 115200 },
        "seconds": 1.0, "filtered_out": 0, "notes": [], "cases": cases,
    })
}

pub fn run_of(modules: Vec<Value>) -> Value {
    json!({
        "version": 1, "tool_version": env!("CARGO_PKG_VERSION"), "seed": 1,
        "started": "2026-01-05T10:00:00Z", "finished": "2026-01-05T10:05:00Z",
        "scenarios": [{ "name": "Constellations", "file": "gnss.yaml", "sha256": "aa" }],
        "selection": {}, "overrides": [], "modules": modules,
    })
}

/// A run of one module in the slot `left`.
pub fn run(cases: Vec<Value>) -> Value {
    run_of(vec![module("left", "lc29h-aa", cases)])
}

/// `value` with the key at a JSON pointer set.
pub fn with(mut value: Value, pointer: &str, new: Value) -> Value {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    value.pointer_mut(parent).unwrap()[key] = new;
    value
}

pub struct Output {
    pub code: i32,
    /// Standard output, then standard error.
    pub text: String,
}

impl Output {
    #[track_caller]
    pub fn expect(self, code: i32, parts: &[&str]) -> Self {
        assert_eq!(self.code, code, "{}", self.text);
        parts.iter().for_each(|part| assert!(self.text.contains(part), "no `{part}` in:\n{}", self.text));
        self
    }
}

/// A working directory.
pub struct Desk(tempfile::TempDir);

impl Default for Desk {
    fn default() -> Self {
        Self(tempfile::tempdir().unwrap())
    }
}

impl Desk {
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl ToString) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text.to_string()).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Runs the binary; `arguments` are split at spaces.
    pub fn tool(&self, arguments: &str) -> Output {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_gnss-hil"));
        let output = command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        Output { code: output.status.code().unwrap(), text }
    }
}
