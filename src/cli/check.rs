//! `gnss-hil check`: the stream rules over saved logs.

mod decode;

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::analysis::scan::Scan;
use crate::device::Profiles;
use crate::error::{Error, ErrorKind};
use crate::record::store;
use crate::report::check::{self, Outcome, Verdict};
use decode::Printer;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  gnss-hil check drive.nmea --variant lc29h-aa
  gnss-hil check *.nmea --out reports/logs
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

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let variant = match &args.variant {
        Some(name) => Some(Profiles::load(&global.devices)?.variant(name).map_err(Error::input)?),
        None => None,
    };
    args.out.as_deref().map(prepare).transpose()?;
    let mut verdicts = Vec::new();
    for path in &args.files {
        let facts = variant.as_ref().map(|variant| &variant.facts);
        let mut scan = Scan::new(facts);
        let read = if args.decode { scan.read(path, &mut Printer::new(facts)) } else { scan.read(path, &mut ()) };
        let error = match read {
            Err(error) if error.kind() != ErrorKind::Input => return Err(error),
            read => read.err().map(|error| error.to_string()),
        };
        let (counts, findings) = scan.finish();
        let verdict = Verdict::new(path, variant.as_ref().map(|variant| variant.id.clone()), counts, findings, error);
        if args.json {
            print_json(&serde_json::to_string(&verdict).map_err(Error::rig)?)?;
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
fn print_json(lines: &str) -> Result<(), Error> {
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
fn prepare(directory: &Path) -> Result<(), Error> {
    let name = directory.display();
    if directory.join("run.json").exists() {
        return Err(Error::input(format!("{name} holds a run, whose junit.xml would be lost; give another --out")));
    }
    std::fs::create_dir_all(directory).map_err(|error| Error::input(format!("cannot create {name}: {error}")))
}

fn save(directory: &Path, verdicts: &[Verdict]) -> Result<(), Error> {
    let json = serde_json::to_string_pretty(verdicts).map_err(Error::rig)? + "\n";
    store::write_whole(&directory.join("check.json"), json.as_bytes()).map_err(Error::rig)?;
    let xml = check::junit(verdicts).map_err(Error::rig)?;
    store::write_whole(&directory.join("junit.xml"), &xml).map_err(Error::rig)
}
