//! Runs the examples of the README and docs/ in a shell, and compares what they print with what the page shows.
//!
//! The blocks of a page run in order in one empty folder. A command must exit 0, or N if it ends in `# exit N`. In a
//! `console` block the lines under a `$` line must come in that order, and `...` stands for others.

use crate::bench::{Bench, PROGRAM, Process};
use regex_lite::Regex;
use ssh_key::private::Ed25519Keypair;
use ssh_key::{LineEnding, PrivateKey};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// They build or install the program, or time it, as `ci/install` and the benchmarks do.
const NOT_RUN: [&str; 3] = ["cargo install", "cargo test", "benches/"];
const SIMULATED: &str = "--device sim --variant lc29h-aa";
const NEW_FIRMWARE: &str = "LC29HAANR01A05S";

/// The pages that use served modules spend their time waiting, so they run beside the others.
#[test]
fn all() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(project.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().unwrap() == "md").chain([project.join("README.md")]);
    let start = |path: PathBuf| {
        let thread = std::thread::Builder::new().name(path.file_name().unwrap().display().to_string());
        (path.clone(), thread.spawn(move || run_page(&path)).unwrap())
    };
    let (waiting, busy): (Vec<_>, Vec<_>) =
        pages.partition(|path| fs::read_to_string(path).unwrap().contains("/tmp/gnss"));
    let waiting = Vec::from_iter(waiting.into_iter().map(start));
    let threads = busy.into_iter().map(start).chain(waiting);
    let failed = Vec::from_iter(threads.filter_map(|(path, thread)| thread.join().err().map(|_| path)));
    assert!(failed.is_empty(), "failed: {failed:?}");
}

#[test]
#[should_panic(expected = "expected 0")]
fn an_example_that_does_not_work_is_noticed() {
    Reader::new().command("gnss-hil sim --variant l76 --to log --duration 1s", &[]);
}

#[test]
#[should_panic(expected = "does not print")]
fn output_that_is_out_of_date_is_noticed() {
    Reader::new().command("gnss-hil send PAIR059 --device sim", &["$PAIR059,9*23 (min_snr 9 dBm)"]);
}

fn run_page(path: &Path) {
    let (page, mut reader) = (fs::read_to_string(path).unwrap(), Reader::new());
    for (language, text) in page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        let text = text.replace("\\\n", " ");
        match language {
            "yaml" => reader.save(&text),
            "sh" => text.lines().for_each(|line| reader.command(line, &[])),
            "console" => {
                for part in format!("\n{text}").split("\n$ ").skip(1) {
                    let lines = Vec::from_iter(part.lines());
                    reader.command(lines[0], &lines[1..]);
                }
            }
            _ => {}
        }
    }
}

struct Reader {
    bench: Bench,
    /// What was started with `&`, or stands in for hardware.
    served: Vec<Process>,
}

impl Reader {
    fn new() -> Self {
        Self { bench: Bench::new(), served: Vec::new() }
    }

    /// Under the name that its first line gives, or else the usual one for its kind.
    fn save(&mut self, yaml: &str) {
        let kinds = [
            ("cases:", "example.yaml", "run example.yaml --device sim --strict"),
            ("extends:", "devices/example.yaml", "support --devices devices"),
            ("plans:", "gnss-hil.yaml", ""),
            ("waivers:", "waivers.yaml", "run scenarios/l89 --device sim --tag smoke --waivers waivers.yaml"),
            ("slots:", "rig.yaml", "probe --rig rig.yaml --slot none # exit 2"),
        ];
        let (key, usual, check) =
            kinds.into_iter().find(|(key, ..)| yaml.lines().any(|line| line.starts_with(key))).expect(yaml);
        let named = yaml.lines().next().and_then(|line| line.strip_prefix("# ")).filter(|name| name.ends_with(".yaml"));
        let name = named.unwrap_or(usual);
        fs::create_dir_all(self.bench.path(name).parent().unwrap()).unwrap();
        self.bench.write(name, yaml);
        // The slot is looked for only in a rig file that has loaded.
        let shows = if key == "slots:" { &["error: rig.yaml has no slot `none`..."][..] } else { &[] };
        if !check.is_empty() && named.is_none() {
            self.shell(&format!("gnss-hil {check}"), shows);
        }
    }

    fn command(&mut self, line: &str, shows: &[&str]) {
        if !NOT_RUN.iter().any(|start| line.starts_with(start)) {
            let line = self.with_stand_ins(&line.replace("cargo run --release --", "gnss-hil"));
            self.supply_files(&line);
            self.shell(&line, shows);
        }
    }

    /// A simulator in virtual time stands in for a module, or a served one where a command needs a port.
    fn with_stand_ins(&mut self, line: &str) -> String {
        let hardware = Regex::new(r"--device /dev/\S+|--rig rig.yaml( --slot \S+)?").unwrap();
        let line = line.replace("127.0.0.1:5000", "127.0.0.1:0").replace("/tmp/", "./");
        if line.starts_with("gnss-hil update") {
            let flash = format!("[{PROGRAM}, sim-control, m.control, flash, --image, \"{{image}}\"]");
            self.serve();
            self.bench.write("served.yaml", &format!("slots: [{{ name: left, device: m, flash: {flash} }}]"));
            self.bench.write("firmware.pkg", NEW_FIRMWARE);
            line.replace("rig.yaml", "served.yaml")
        } else if line.starts_with("gnss-hil probe") && !line.contains("./gnss") {
            self.serve();
            if hardware.is_match(&line) {
                hardware.replace(&line, "--device m").into()
            } else {
                line.replace("probe", "probe --listen m")
            }
        } else if line.starts_with("gnss-hil ") {
            let simulated = if line.contains("--variant") { "--device sim" } else { SIMULATED };
            hardware.replace(&line, simulated).into()
        } else {
            line
        }
    }

    fn serve(&mut self) {
        if !self.bench.path("m").exists() {
            self.served.push(self.bench.serve("m", "lc29h-aa"));
        }
    }

    /// Those that the reader is taken to have.
    fn supply_files(&mut self, line: &str) {
        let smoke = format!("gnss-hil run scenarios/lc29h {SIMULATED} --tag smoke --strict");
        let files = [
            ("drive.nmea", "gnss-hil sim --variant lc29h-aa --to drive.nmea --duration 1m".to_owned()),
            ("RUN", format!("{smoke} --out RUN")),
            ("OLD", format!("{smoke} --out OLD")),
            ("NEW", format!("{smoke} --out NEW --firmware {NEW_FIRMWARE}")),
            ("FAILED", format!("{smoke} --out FAILED --fault ack-only # exit 1")),
        ];
        for (name, command) in files {
            if line.split([' ', ':']).any(|word| word == name) && !self.bench.path(name).exists() {
                self.shell(&command, &[]);
            }
        }
        if line.contains("~/.ssh/id_ed25519") && !self.bench.path(".ssh").exists() {
            fs::create_dir(self.bench.path(".ssh")).unwrap();
            let public = self.write_key(".ssh/id_ed25519");
            self.bench.write("allowed_signers", &format!("qa {public}\n"));
        }
    }

    fn write_key(&self, name: &str) -> String {
        let key = PrivateKey::from(Ed25519Keypair::from_seed(&[1; 32]));
        key.write_openssh_file(self.bench.path(name), LineEnding::LF).unwrap();
        let public = key.public_key().to_openssh().unwrap();
        self.bench.write(&format!("{name}.pub"), &public);
        public
    }

    fn shell(&mut self, line: &str, shows: &[&str]) {
        // `cargo test` needs only Rust.
        if line.starts_with("ssh-keygen") && Command::new("ssh-keygen").arg("-?").output().is_err() {
            line.strip_suffix(" -f key").into_iter().for_each(|_| _ = self.write_key("key"));
            return;
        }
        let (line, code) =
            line.split_once("# exit ").map_or((line, 0), |(line, rest)| (line, rest[..1].parse().unwrap()));
        let in_background = line.trim_end().strip_suffix('&');
        let mut shell = Command::new("sh");
        let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
        shell.arg("-c").arg(in_background.map_or(line.into(), |line| format!("exec {line}")));
        shell.env("PATH", path).env("HOME", self.bench.path("")).stdin(std::process::Stdio::null());
        if line.starts_with("kill %") {
            return drop(self.served.pop());
        }
        let process = self.bench.spawn(shell);
        if in_background.is_some() {
            process.wait_for("ready");
            return self.served.push(process);
        }
        let ended = process.end();
        assert!(ended.code == Some(code), "`{line}`: expected {code}, got {:?}:\n{}", ended.code, ended.text);
        let mut printed = ended.text.lines().map(lasting);
        for shown in shows.iter().filter(|shown| !shown.is_empty() && shown.trim() != "...") {
            let wanted = lasting(shown);
            let is_it =
                |line: String| wanted.strip_suffix("...").map_or(line == wanted, |start| line.starts_with(start));
            assert!(printed.any(is_it), "`{line}` does not print `{shown}`:\n{}", ended.text);
        }
    }
}

/// Without what differs from run to run: times, positions and fingerprints, but not counts of cases or replies.
fn lasting(line: &str) -> String {
    let line = Vec::from_iter(line.replace("/tmp/", "./").replace("tmp_", "").split_whitespace()).join(" ");
    if line.contains(" passed") || line.contains("PAIR") && !line.starts_with(char::is_numeric) {
        return line;
    }
    Regex::new(r"SHA256:\S+|\d+").unwrap().replace_all(&line, "0").into()
}
