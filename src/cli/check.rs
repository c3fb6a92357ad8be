//! `gnss-hil check`: the stream rules over saved logs.

mod decode;
mod verdict;

use super::exit::{Exit, Failure};
use super::{Global, output};
use crate::analysis::rules::{Finding, Findings, Rule, Watcher};
use crate::device::Profiles;
use crate::device::contract::OutputFacts;
use crate::logfile::{self, Direction, Locator};
use crate::protocol::command::Command;
use crate::protocol::frame::Frame;
use crate::protocol::framer::Framer;
use crate::record::store;
use decode::Printer;
use std::path::{Path, PathBuf};
use verdict::{Outcome, Verdict};

const EXAMPLES: &str = "\
Examples:
  gnss-hil check drive.nmea --variant lc29h-aa
  gnss-hil check logs/*.gz --out reports/logs
  gnss-hil check - --decode < drive.nmea";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Logs or transcripts, plain or gzipped; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Also hold talkers, satellite numbers and messages to this variant's specification
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
    /// Print one JSON object a line, one for each file
    #[arg(long)]
    json: bool,
    /// Print each message's named fields as a JSON line, and the findings to standard error
    #[arg(long, conflicts_with = "json")]
    decode: bool,
    /// Write check.json and junit.xml to this directory
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Failure> {
    let variant = match &args.variant {
        Some(name) => Some(Profiles::load(&global.devices)?.variant(name).map_err(Failure::usage)?),
        None => None,
    };
    args.out.as_deref().map(prepare).transpose()?;
    let mut verdicts = Vec::new();
    for path in &args.files {
        let mut scan = Scan::new(variant.as_ref().map(|variant| &variant.facts), args.decode);
        let error = match scan.read(path) {
            Err(failure) if failure.exit != Exit::Usage => return Err(failure),
            result => result.err().map(|failure| failure.message),
        };
        let id = variant.as_ref().map(|variant| variant.id.clone());
        let verdict = Verdict::new(path, id, scan.watcher.counts(), scan.findings.take(), error);
        if args.json {
            print_json(&serde_json::to_string(&verdict).map_err(Failure::rig)?)?;
        }
        match verdict.outcome {
            Outcome::Error => output::status(&verdict.text()),
            _ if args.decode => output::status(&verdict.text()),
            _ if args.json => {}
            _ => output::result(&verdict.text())?,
        }
        verdicts.push(verdict);
    }
    args.out.as_deref().map(|directory| save(directory, &verdicts)).transpose()?;
    Ok(match verdicts.iter().map(|verdict| verdict.outcome).max() {
        Some(Outcome::Pass) => Exit::Passed,
        Some(Outcome::Fail) => Exit::Failed,
        Some(Outcome::Error) | None => Exit::Usage,
    })
}

/// JSON lets through controls that a terminal obeys, and has no `\xNN` for them.
fn print_json(lines: &str) -> Result<(), Failure> {
    let mut safe = String::with_capacity(lines.len() + 1);
    for c in lines.chars() {
        match c {
            '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                safe += &format!("\\u{:04x}", u32::from(c));
            }
            _ => safe.push(c),
        }
    }
    output::raw((safe + "\n").as_bytes())
}

/// Before any log is read, so that a bad `--out` costs no time.
fn prepare(directory: &Path) -> Result<(), Failure> {
    let name = directory.display();
    if directory.join("run.json").exists() {
        return Err(Failure::usage(format!("{name} holds a run, whose junit.xml would be lost; give another --out")));
    }
    std::fs::create_dir_all(directory).map_err(|error| Failure::usage(format!("cannot create {name}: {error}")))
}

fn save(directory: &Path, verdicts: &[Verdict]) -> Result<(), Failure> {
    let json = serde_json::to_string_pretty(verdicts).map_err(Failure::rig)? + "\n";
    store::write_whole(&directory.join("check.json"), json.as_bytes()).map_err(Failure::rig)?;
    let xml = verdict::junit(verdicts).map_err(Failure::rig)?;
    store::write_whole(&directory.join("junit.xml"), &xml).map_err(Failure::rig)
}

/// One pass over one log.
struct Scan {
    watcher: Watcher,
    printer: Option<Printer>,
    /// With places in the file.
    findings: Findings,
}

impl Scan {
    fn new(facts: Option<&OutputFacts>, decode: bool) -> Self {
        let printer = decode.then(|| Printer::new(facts.map(|facts| facts.numbering.clone()).unwrap_or_default()));
        Self { watcher: Watcher::new(facts), printer, findings: Findings::default() }
    }

    fn read(&mut self, path: &Path) -> Result<(), Failure> {
        let mut reader = logfile::open(path).map_err(Failure::usage)?;
        let (mut framer, mut locator) = (Framer::default(), reader.locator());
        while let Some(chunk) = reader.next_chunk().map_err(Failure::usage)? {
            if chunk.interrupts() {
                framer.quiet(|frame| self.feed(&frame));
                self.watcher.discontinuity();
            }
            if chunk.direction == Direction::Sent {
                Framer::default().push(&chunk.bytes, |frame| {
                    Command::from_frame(&frame).inspect(|command| self.watcher.sent(command));
                });
            } else {
                framer.push(&chunk.bytes, |frame| self.feed(&frame));
                locator.push(chunk);
            }
            let found = self.watcher.take_findings();
            self.collect(found, &locator)?;
        }
        framer.finish(|frame| self.feed(&frame));
        if !self.watcher.judged_a_frame() {
            self.findings.add(Rule::NoFrames, 0, "no intact NMEA, RTCM 3 or SiRF frame; was the baud rate right?");
        }
        let mut last = Findings::default();
        if let Some(note) = reader.note() {
            last.add(Rule::DamagedFile, framer.position(), note);
        }
        let found = [self.watcher.finish(), last.take()].concat();
        self.collect(found, &locator)
    }

    fn feed(&mut self, frame: &Frame<'_>) {
        self.watcher.feed(frame);
        if let Some(printer) = &mut self.printer {
            printer.feed(frame);
        }
    }

    fn collect(&mut self, found: Vec<Finding>, locator: &Locator) -> Result<(), Failure> {
        self.findings.merge(found, |example| {
            let place = locator.locate(example.offset);
            (example.line, example.offset) = (place.line, place.offset);
        });
        self.printer.as_mut().map_or(Ok(()), Printer::flush)
    }
}
