//! `gnss-hil verify`.

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::error::Error;
use crate::report::text;
use crate::report::verdict::Assessment;
use crate::suite::verify::{Verified, verify};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The directory of a run or of an update
    #[arg(value_name = "DIR")]
    directory: PathBuf,
}

pub fn run(Args { directory }: Args, _: &Global) -> Result<Exit, Error> {
    let Verified { findings, limits, run, files } = verify(&directory)?;
    let mut lines = [&findings[..], &limits].concat();
    match run {
        Some(run) if findings.is_empty() => {
            lines.extend(text::not_hardware(&run));
            lines.extend(text::plans(&run));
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
