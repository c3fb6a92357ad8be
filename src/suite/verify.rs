//! Checks that a run directory is as it was written, and that its reports follow from its record.

use crate::error::Error;
use crate::record::{Run, manifest, store};
use crate::report::diff::Diff;
use crate::report::{self, waivers};
use std::path::Path;

pub struct Verified {
    /// Empty if all is in order.
    pub findings: Vec<String>,
    /// None if it cannot be read.
    pub run: Option<Run>,
    /// How many there are beside the manifest.
    pub files: usize,
}

pub fn verify(directory: &Path) -> Result<Verified, Error> {
    if ![store::RUN_FILE, store::JOURNAL_FILE, manifest::FILE].iter().any(|name| directory.join(name).exists()) {
        return Err(Error::input(format!("{}: is not a run directory", directory.display())));
    }
    let present = manifest::files_under(directory).map_err(Error::input)?;
    let mut findings = against_manifest(directory, &present);
    let record = store::load(&directory.join(store::RUN_FILE));
    match &record {
        Ok(run) => findings.extend(against_record(directory, &present, run).unwrap_or_else(|error| vec![error])),
        Err(error) => findings.push(error.to_string()),
    }
    if directory.join(store::JOURNAL_FILE).exists() {
        findings.push("a run here was killed or is still going; `gnss-hil report` recovers it".into());
    }
    Ok(Verified { findings, run: record.ok(), files: present.len().saturating_sub(1) })
}

/// The release that made the reports, if it is not this one.
pub fn other_release(run: &Run) -> Option<&str> {
    Some(run.reported_by.as_deref().unwrap_or(&run.tool_version)).filter(|&release| release != Run::TOOL_VERSION)
}

/// Opens only files that are in the directory, whatever the manifest names.
fn against_manifest(directory: &Path, present: &[String]) -> Vec<String> {
    let mut listed = match manifest::load(directory) {
        Ok(listed) => listed,
        Err(error) => return vec![error.to_string()],
    };
    let mut findings = Vec::new();
    for name in present.iter().filter(|&name| name != manifest::FILE) {
        match listed.remove(name).map(|hash| manifest::sha256_of_file(&directory.join(name)).map(|now| now == hash)) {
            None => findings.push(format!("extra: {name}")),
            Some(Ok(true)) => {}
            Some(Ok(false)) => findings.push(format!("changed: {name}")),
            Some(Err(error)) => findings.push(error.to_string()),
        }
    }
    findings.extend(listed.keys().map(|name| format!("missing: {name}")));
    findings
}

fn against_record(directory: &Path, present: &[String], run: &Run) -> Result<Vec<String>, String> {
    let has = |name: &str| present.iter().any(|file| file == name);
    let hash = |name: &str| manifest::sha256_of_file(&directory.join(name)).map_err(|error| error.to_string());
    let mut findings = Vec::new();
    let mut judged = run.clone();
    waivers::apply(&mut judged);
    if judged != *run {
        findings.push("the cases that run.json marks as waived are not those that its waivers accept".into());
    }
    let transcripts =
        run.modules.iter().map(|module| &module.transcript).chain(run.parts.iter().map(|part| &part.transcript));
    let lost: std::collections::BTreeSet<_> = transcripts.flatten().filter(|name| !has(name)).collect();
    findings.extend(lost.into_iter().map(|name| format!("the record names {name}, which is not there")));
    let baseline = has(report::BASELINE_FILE).then(|| super::publish::load(&directory.join(report::BASELINE_FILE)));
    let diff = baseline.transpose().map_err(|error| error.to_string())?.map(|baseline| Diff::new(&baseline, run));
    for (name, bytes) in report::files(run, &hash(store::RUN_FILE)?, diff.as_ref())? {
        if !has(name) {
            findings.push(format!("the record calls for {name}, which is not there"));
        } else if hash(name)? != manifest::sha256(&bytes) {
            findings.push(match other_release(run) {
                Some(release) => format!("{name} cannot be checked against the record; verify with gnss-hil {release}"),
                None => format!("{name} does not follow from the record"),
            });
        }
    }
    Ok(findings)
}
