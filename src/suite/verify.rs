//! Checks that a run directory is as it was written, that its reports follow from its record, and who signed it.
//!
//! Reports from another release may be laid out differently, so of those only the verdict, the hash of the record and
//! the JUnit cases are checked. Transcripts are hashed, and not replayed against the record.

use super::directory;
use super::signing::key::fingerprint;
use super::signing::signers::Signers;
use super::update::summary::{self, Summary};
use crate::error::Error;
use crate::record::{Run, manifest, signature, store};
use crate::report::diff::Diff;
use crate::report::{self, agreement, waivers};
use std::path::Path;

#[derive(Default)]
pub struct Verified {
    /// Empty if all is in order.
    pub findings: Vec<String>,
    /// What could not be checked in full.
    pub limits: Vec<String>,
    /// Who signed, or that nobody did.
    pub signatures: Vec<String>,
    /// Of an update, the second. None if it cannot be read.
    pub run: Option<Run>,
    /// How many there are beside the manifests.
    pub files: usize,
}

/// With `signers`, every manifest must be signed, and by none but those.
pub fn verify(directory: &Path, signers: Option<&Signers>) -> Result<Verified, Error> {
    let mut verified = verify_files(directory)?;
    for folder in folders_with_manifests(directory) {
        check_signatures(directory, &folder, signers, &mut verified);
    }
    Ok(verified)
}

/// Each is empty, or ends with `/`.
pub fn folders_with_manifests(directory: &Path) -> Vec<String> {
    let runs = if is_update(directory) { &[summary::BEFORE, summary::AFTER][..] } else { &[] };
    std::iter::once(String::new()).chain(runs.iter().map(|run| format!("{run}/"))).collect()
}

fn check_signatures(directory: &Path, folder: &str, signers: Option<&Signers>, verified: &mut Verified) {
    let (directory, Verified { findings, signatures, .. }) = (directory.join(folder), verified);
    let (files, manifest) = (signature::files(&directory), manifest::bytes(&directory).unwrap_or_default());
    if files.is_empty() {
        let missing = format!("not signed: {folder}{} has no signature", manifest::FILE);
        match signers {
            Some(_) => findings.push(missing),
            None => signatures.push(missing + ", so whoever can edit the files could have forged them"),
        }
    }
    for name in files {
        let key = match signature::signer(&directory.join(&name), &manifest) {
            Ok(key) => key,
            Err(why) => {
                findings.push(format!("broken signature: {folder}{name}: {why}"));
                continue;
            }
        };
        let (file, fingerprint) = (format!("{folder}{name}"), fingerprint(&key));
        match signers.map(|signers| signers.owner(&key)) {
            Some(Ok(owner)) => signatures.push(format!("signed by {owner}: {file}, with the key {fingerprint}")),
            Some(Err(why)) => findings.push(format!("unknown signature: {file}: the key {fingerprint} {why}")),
            None => signatures.push(format!("{file} has the key {fingerprint}; only --signers can tell whose that is")),
        }
    }
}

fn has_record(directory: &Path) -> bool {
    [store::RUN_FILE, store::JOURNAL_FILE].iter().any(|name| directory.join(name).exists())
}

/// Even one that is damaged.
fn is_update(directory: &Path) -> bool {
    !has_record(directory) && [summary::FILE, summary::BEFORE].iter().any(|name| directory.join(name).exists())
}

fn verify_files(directory: &Path) -> Result<Verified, Error> {
    if is_update(directory) {
        verify_update(directory)
    } else if has_record(directory) || directory.join(manifest::FILE).exists() {
        verify_run(directory)
    } else {
        Err(Error::input(format!("{}: is not a run directory", directory.display())))
    }
}

fn verify_run(directory: &Path) -> Result<Verified, Error> {
    let present = files_outside(directory, &[])?;
    let mut verified = Verified {
        findings: against_manifest(directory, &present),
        files: present.len().saturating_sub(1),
        ..Verified::default()
    };
    match store::load(&directory.join(store::RUN_FILE)) {
        Ok(run) => {
            let checked = against_record(directory, &present, &run, &mut verified);
            verified.findings.extend(checked.err());
            verified.run = Some(run);
        }
        Err(error) => verified.findings.push(error.to_string()),
    }
    if directory.join(store::JOURNAL_FILE).exists() {
        verified.findings.push("a run here was killed or is still going; `gnss-hil report` recovers it".into());
    }
    Ok(verified)
}

fn verify_update(directory: &Path) -> Result<Verified, Error> {
    let present = files_outside(directory, &[summary::BEFORE, summary::AFTER])?;
    let (summary, mut verified) = (Summary::load(directory), Verified::default());
    if summary.as_ref().is_ok_and(|summary| summary.image.is_none()) && !directory.join(manifest::FILE).exists() {
        verified
            .limits
            .push("the release that made this update kept no hashes of update.json and the flash logs".into());
    } else {
        verified.findings = against_manifest(directory, &present);
        verified.files = present.len().saturating_sub(1);
    }
    let mut runs = Vec::new();
    for name in [summary::BEFORE, summary::AFTER] {
        let Ok(part) = verify_files(&directory.join(name)) else {
            verified.findings.push(format!("{name}/ holds no run: the update did not finish"));
            continue;
        };
        verified.findings.extend(part.findings.iter().map(|finding| format!("{name}: {finding}")));
        verified.limits.extend(part.limits.iter().map(|limit| format!("{name}: {limit}")));
        verified.files += part.files;
        runs.extend(part.run);
    }
    match (summary, &runs[..]) {
        (Err(error), _) => verified.findings.push(error.to_string()),
        (Ok(summary), [before, after]) => verified.findings.extend(against_runs(directory, &summary, before, after)),
        _ => {}
    }
    Ok(Verified { run: runs.pop(), ..verified })
}

/// Each part may be intact, and yet belong to another update.
fn against_runs(directory: &Path, summary: &Summary, before: &Run, after: &Run) -> Vec<String> {
    let mut findings = Vec::new();
    let baseline = store::load(&directory.join(summary::AFTER).join(report::BASELINE_FILE));
    if !baseline.is_ok_and(|baseline| (baseline.started, &baseline.modules) == (before.started, &before.modules)) {
        findings.push("after/ was not compared with the run in before/".into());
    }
    let has_firmware = |run: &Run, slot: &str, firmware: &Option<String>| {
        let module = run.modules.iter().find(|module| module.slot == slot);
        // A module that was not reached has told none.
        module.is_some_and(|module| module.identity.firmware.is_none() || module.identity.firmware == *firmware)
    };
    let agrees = |update: &summary::Updated| {
        has_firmware(before, &update.slot, &update.before.firmware)
            && has_firmware(after, &update.slot, &update.after.firmware)
    };
    if summary.modules.len() != after.modules.len() || !summary.modules.iter().all(agrees) {
        findings.push("update.json names other modules or firmware than the runs".into());
    }
    if let Some(image) = &summary.image
        && !after.modules.iter().all(|module| module.notes.contains(&image.line()))
    {
        findings.push("update.json names another image than the run in after/".into());
    }
    findings
}

/// The files of a directory, but for its signatures, those in these folders and those of earlier runs.
fn files_outside(directory: &Path, folders: &[&str]) -> Result<Vec<String>, Error> {
    let mut files = manifest::files_under(directory).map_err(Error::input)?;
    let is_left_out = |folder: &str| folder == directory::INSIDE || folders.contains(&folder);
    files.retain(|name| !name.split_once('/').is_some_and(|(folder, _)| is_left_out(folder)));
    files.retain(|name| !signature::is_file_name(name));
    Ok(files)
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

fn against_record(directory: &Path, present: &[String], run: &Run, verified: &mut Verified) -> Result<(), String> {
    let has = |name: &str| present.iter().any(|file| file == name);
    let hash = |name: &str| manifest::sha256_of_file(&directory.join(name)).map_err(|error| error.to_string());
    let Verified { findings, limits, .. } = verified;
    let mut judged = run.clone();
    waivers::apply(&mut judged);
    if judged != *run {
        findings.push("the cases that run.json marks as waived are not those that its waivers accept".into());
    }
    let lost = run.transcripts().into_iter().filter(|name| !has(name));
    findings.extend(lost.map(|name| format!("the record names {name}, which is not there")));
    let baseline = has(report::BASELINE_FILE).then(|| super::stored::load(&directory.join(report::BASELINE_FILE)));
    let diff = baseline.transpose().map_err(|error| error.to_string())?.map(|baseline| Diff::new(&baseline, run));
    let record_sha256 = hash(store::RUN_FILE)?;
    let release = run.reported_by.as_deref().unwrap_or(&run.tool_version);
    let is_our_layout = run.report_layout.as_deref() == Some(Run::REPORT_LAYOUT) && release == Run::TOOL_VERSION;
    let mut laid_out_otherwise = Vec::new();
    for (name, bytes) in report::files(run, &record_sha256, diff.as_ref())? {
        if !has(name) {
            // Another release may not have known it.
            if is_our_layout || agreement::FILES.contains(&name) || report::DIFF_FILES.contains(&name) {
                findings.push(format!("the record calls for {name}, which is not there"));
            }
            continue;
        }
        if hash(name)? == manifest::sha256(&bytes) {
            continue;
        }
        if is_our_layout {
            findings.push(format!("{name} does not follow from the record"));
        } else {
            let stored = std::fs::read(directory.join(name)).map_err(|error| format!("{name}: {error}"))?;
            match agreement::contradiction(name, &stored, run, &record_sha256) {
                Some(how) => findings.push(format!("{name} does not follow from the record: {how}")),
                None => laid_out_otherwise.push(name),
            }
        }
    }
    if !laid_out_otherwise.is_empty() {
        limits.push(format!(
            "another build of gnss-hil ({release}) laid out {}, so only verdicts and outcomes were held against the record",
            laid_out_otherwise.join(", ")
        ));
    }
    Ok(())
}
