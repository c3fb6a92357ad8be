//! `gnss-hil verify`.

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::record::Run;
use crate::report::text;
use crate::report::verdict::{self, Assessment};
use crate::suite::signing::signers::Signers;
use crate::suite::verify::{Verified, verify};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The directory of a run or of an update
    #[arg(value_name = "DIR")]
    directory: PathBuf,
    /// Also demand that it is signed, and only by keys in this OpenSSH allowed-signers file
    #[arg(long, value_name = "FILE")]
    signers: Option<PathBuf>,
}

pub fn run(args: Args, _: &Global) -> Result<Exit, Error> {
    let signers = args.signers.as_deref().map(Signers::read).transpose()?;
    let verified = verify(&args.directory, signers.as_ref())?;
    show(&verified)?;
    Ok(if verified.findings.is_empty() { Exit::Passed } else { Exit::Failed })
}

pub fn show(Verified { findings, limits, signatures, run, files }: &Verified) -> Result<(), Error> {
    let mut lines = [&findings[..], limits].concat();
    match run {
        Some(run) if findings.is_empty() => {
            lines.extend(cautions(run));
            lines.extend(signatures.iter().cloned());
            let (files, verdict) = (text::count(*files, "file"), Assessment::of(run).verdict.label());
            lines.push(format!(
                "verified: {files} unchanged, and the reports follow from the record; verdict {verdict}"
            ));
        }
        _ => lines.push(format!("NOT VERIFIED: {}", text::count(findings.len(), "finding"))),
    }
    output::lines(&lines)
}

/// What the verdict is about.
pub fn cautions(run: &Run) -> Vec<String> {
    let units = text::first_few(run.modules.iter().filter_map(|module| module.unit.as_deref()));
    let units = (!units.is_empty()).then(|| format!("tested: {units}"));
    [verdict::altered(run), text::lacked_manifest(run), text::not_hardware(run), text::plans(run), units]
        .into_iter()
        .flatten()
        .collect()
}
