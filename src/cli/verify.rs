//! `gnss-hil verify`.

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::record::Run;
use crate::report::text;
use crate::report::verdict::Assessment;
use crate::suite::verify::{Verified, other_release, verify};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A run directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

pub fn run(Args { directory }: Args, _: &Global) -> Result<Exit, Error> {
    let Verified { findings, run, files } = verify(&directory)?;
    let mut lines = findings.clone();
    lines.extend(run.as_ref().and_then(other_release).map(|release| {
        format!(
            "these reports were made by gnss-hil {release}, and this is {}, which may lay them out differently",
            Run::TOOL_VERSION
        )
    }));
    match run {
        Some(run) if findings.is_empty() => {
            lines.extend(text::not_hardware(&run));
            let (files, verdict) = (text::count(files, "file"), Assessment::of(&run).verdict.label());
            lines.push(format!(
                "verified: {files} unchanged, and the reports follow from the record; verdict {verdict}"
            ));
        }
        _ => lines.push(format!("NOT VERIFIED: {}", text::count(findings.len(), "finding"))),
    }
    lines.iter().try_for_each(|line| output::result(&text::printable(line)))?;
    Ok(if findings.is_empty() { Exit::Passed } else { Exit::Failed })
}
