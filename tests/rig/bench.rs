//! A directory with served modules, and the program run in it.

use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios;
use nix::unistd::Pid;
use serde_json::Value;
use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_gnss-hil");
pub const TALKS: &str = "{ name: talks, steps: [{ wait_for: { message: GGA }, within: 5s }] }";
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Bench {
    directory: tempfile::TempDir,
    started: AtomicUsize,
}

/// Killed when dropped.
pub struct Process {
    child: Child,
    log: PathBuf,
}

pub struct Ended {
    pub code: Option<i32>,
    pub text: String,
}

/// A device on a pseudo-terminal that the test plays itself.
pub struct Stranger {
    pub path: PathBuf,
    line: File,
    /// Keeps the terminal open until the program has it.
    _far_end: OwnedFd,
}

impl Stranger {
    pub fn new() -> Self {
        let pair = nix::pty::openpty(None, None).unwrap();
        for end in [&pair.master, &pair.slave] {
            fcntl(end, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).unwrap();
        }
        let mut raw = termios::tcgetattr(&pair.slave).unwrap();
        termios::cfmakeraw(&mut raw);
        termios::tcsetattr(&pair.slave, termios::SetArg::TCSANOW, &raw).unwrap();
        fcntl(&pair.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
        Self { path: nix::unistd::ttyname(&pair.slave).unwrap(), line: pair.master.into(), _far_end: pair.slave }
    }

    pub fn send(&mut self, text: &str) {
        let _ = self.line.write(text.as_bytes());
    }

    pub fn has_received(&mut self) -> bool {
        !self.line.read(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
    }
}

pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// A rig file's command that gives an order to the module `name`.
pub fn order(name: &str, order: &str) -> String {
    serde_json::to_string(&Vec::from_iter(
        [PROGRAM, "sim-control", &format!("{name}.control")].into_iter().chain(order.split(' ')),
    ))
    .unwrap()
}

pub fn power(name: &str, on: &str, off: &str) -> String {
    format!("power: {{ on: {}, off: {} }}", order(name, on), order(name, off))
}

impl Bench {
    pub fn new() -> Self {
        Self { directory: tempfile::tempdir().unwrap(), started: AtomicUsize::new(0) }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Writes `s.yaml`.
    pub fn scenario(&self, cases: &[&str]) {
        self.write("s.yaml", &format!("name: s\ncases:\n  - {}\n", cases.join("\n  - ")));
    }

    /// Writes `rig.yaml`, whose one slot is the module `m`.
    pub fn rig(&self, keys: &str) {
        self.write("rig.yaml", &format!("name: roof\nslots:\n  - {{ name: m, device: m, {keys} }}\n"));
    }

    pub fn spawn(&self, mut command: Command) -> Process {
        let log = self.path(&format!("{}.log", self.started.fetch_add(1, Ordering::Relaxed)));
        let file = File::create(&log).unwrap();
        command.current_dir(self.directory.path()).env("GNSS_HIL_STATE", self.path("state")).env_remove("RUST_LOG");
        Process { child: command.stdout(file.try_clone().unwrap()).stderr(file).spawn().unwrap(), log }
    }

    pub fn start(&self, arguments: &str) -> Process {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split_whitespace());
        self.spawn(command)
    }

    pub fn run(&self, arguments: &str) -> Ended {
        self.start(arguments).end()
    }

    /// `variant` may be followed by more arguments.
    pub fn serve(&self, name: &str, variant: &str) -> Process {
        let module =
            self.start(&format!("sim --pty {name} --control {name}.control --duration 5m --variant {variant}"));
        module.wait_for("ready");
        module
    }

    pub fn order(&self, name: &str, order: &str) {
        self.run(&format!("sim-control {name}.control {order}")).is(0, "");
    }

    /// Asks with a state directory of its own, so that nothing is put back first.
    pub fn ask(&self, arguments: &str) -> Ended {
        Self::new().run(&format!("{arguments} --device {}", self.path("m").display()))
    }

    pub fn record(&self, run: &str) -> Value {
        serde_json::from_str(&self.read(&format!("{run}/run.json"))).unwrap()
    }

    /// Each module's outcomes, joined by spaces.
    pub fn outcomes(&self, run: &str) -> Vec<String> {
        let of = |module: &Value| {
            Vec::from_iter(module["cases"].as_array().unwrap().iter().map(|case| case["outcome"].as_str().unwrap()))
                .join(" ")
        };
        self.record(run)["modules"].as_array().unwrap().iter().map(of).collect()
    }
}

impl Process {
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.log).unwrap()).into()
    }

    pub fn wait_for(&self, text: &str) {
        wait_until(text, || self.text().contains(text));
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.id() as i32), signal).unwrap();
    }

    pub fn has_ended(&mut self) -> bool {
        self.child.try_wait().unwrap().is_some()
    }

    pub fn end(mut self) -> Ended {
        wait_until("the program to end", || self.has_ended());
        Ended { code: self.child.wait().unwrap().code(), text: self.text() }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Ended {
    #[track_caller]
    pub fn is(&self, code: i32, says: &str) -> &Self {
        let told = Vec::from_iter(self.text.lines().filter(|line| !line.contains("DEBUG"))).join("\n");
        assert!(
            self.code == Some(code) && told.contains(says),
            "expected {code} and {says:?}, got {:?}:\n{told}",
            self.code
        );
        self
    }
}
