//! `SHA256SUMS`: the hash of every file of a run, as `sha256sum -c` reads it.

use super::store::{self, Error};
use crate::parallel;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

pub const FILE: &str = "SHA256SUMS";

/// Hashes by file name, relative to the run directory and with `/` between its parts.
pub type Manifest = BTreeMap<String, String>;

fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn sha256(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

/// In flat memory: the transcript of a soak can be gigabytes.
pub fn sha256_of_file(path: &Path) -> Result<String, Error> {
    let stream = || -> io::Result<String> {
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let (mut reader, mut hasher) = (BufReader::with_capacity(1 << 16, File::open(path)?), Sha256::new());
        while let chunk @ [_, ..] = reader.fill_buf()? {
            hasher.update(chunk);
            let length = chunk.len();
            reader.consume(length);
        }
        Ok(hex(&hasher.finalize()))
    };
    stream().map_err(|error| Error::reading(path, error))
}

/// The files at any depth under `directory`, sorted. Links are not followed.
pub fn files_under(directory: &Path) -> Result<Vec<String>, Error> {
    let (mut files, mut folders) = (Vec::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        let path = directory.join(&folder);
        let unreadable = |error| Error::reading(&path, error);
        for entry in fs::read_dir(&path).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let name = format!("{folder}{}", entry.file_name().to_string_lossy());
            if entry.file_type().map_err(unreadable)?.is_dir() { folders.push(name + "/") } else { files.push(name) }
        }
    }
    files.sort();
    Ok(files)
}

/// The transcripts of the run in `directory`, by their names in a manifest.
pub fn transcripts(directory: &Path) -> Result<Vec<String>, Error> {
    let folder = directory.join(store::TRANSCRIPTS);
    let names = if folder.is_dir() { files_under(&folder)? } else { Vec::new() };
    Ok(names.iter().map(|name| format!("{}/{name}", store::TRANSCRIPTS)).collect())
}

pub fn save(directory: &Path, manifest: &Manifest) -> Result<(), Error> {
    store::write_whole(&directory.join(FILE), text(manifest).as_bytes())
}

pub fn text(manifest: &Manifest) -> String {
    manifest.iter().map(|(name, hash)| line(name, hash)).collect()
}

/// Of these files in `directory`.
pub fn of(directory: &Path, names: impl IntoIterator<Item = String>) -> Result<Manifest, Error> {
    let hashed = |name: &String| sha256_of_file(&directory.join(name)).map(|hash| (name.clone(), hash));
    parallel::on_cores(&Vec::from_iter(names), hashed).into_iter().collect()
}

/// The record and the transcripts that are no longer as the manifest lists them.
pub fn altered_evidence(directory: &Path) -> Vec<String> {
    let Ok(listed) = load(directory) else { return Vec::new() };
    let evidence = transcripts(directory).unwrap_or_default().into_iter().chain([store::RUN_FILE.into()]);
    evidence.filter(|name| is_changed(directory, &listed, name)).collect()
}

/// The name of `file`, if it is no longer as the manifest beside it lists it.
pub fn altered(file: &Path) -> Option<String> {
    let (directory, name) = (file.parent()?, file.file_name()?.to_str()?);
    is_changed(directory, &load(directory).ok()?, name).then(|| name.into())
}

fn is_changed(directory: &Path, listed: &Manifest, name: &str) -> bool {
    listed.get(name).is_some_and(|hash| sha256_of_file(&directory.join(name)).is_ok_and(|now| now != *hash))
}

/// What a signature is made over.
pub fn bytes(directory: &Path) -> Result<Vec<u8>, Error> {
    let path = directory.join(FILE);
    fs::read(&path).map_err(|error| Error::reading(&path, error))
}

pub fn load(directory: &Path) -> Result<Manifest, Error> {
    let path = directory.join(FILE);
    let text = fs::read_to_string(&path).map_err(|error| Error::reading(&path, error))?;
    let mut manifest = Manifest::new();
    for (line, number) in text.trim_start_matches('\u{feff}').lines().zip(1..).filter(|(line, _)| !line.is_empty()) {
        let damaged = |cause| Error::new(&path, format!("line {number} {cause}"));
        let (name, hash) = parse_line(line).ok_or_else(|| damaged("is not a SHA-256 hash and a file name"))?;
        if manifest.insert(name, hash).is_some() {
            return Err(damaged("names a file for the second time"));
        }
    }
    Ok(manifest)
}

/// A leading backslash tells `sha256sum` that the name holds escapes.
fn line(name: &str, hash: &str) -> String {
    let escaped = name.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r");
    format!("{}{hash}  {escaped}\n", if escaped == name { "" } else { "\\" })
}

fn parse_line(line: &str) -> Option<(String, String)> {
    let (hash, rest) = line.strip_prefix('\\').unwrap_or(line).split_once(' ')?;
    let mut name = rest.strip_prefix([' ', '*'])?.to_owned();
    if line.starts_with('\\') {
        let pieces = name.split("\\\\").map(|piece| piece.replace("\\n", "\n").replace("\\r", "\r"));
        name = pieces.collect::<Vec<_>>().join("\\");
    }
    let is_hash = hash.len() == 64 && hash.bytes().all(|digit| digit.is_ascii_hexdigit());
    is_hash.then(|| (name.strip_prefix("./").unwrap_or(&name).to_owned(), hash.to_ascii_lowercase()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    fn odd_names_read_back(#[values("a b.log", "a\\n.log", "a\nb\r\\")] name: &str) {
        let hash = sha256(b"abc");
        assert_eq!(hash, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
        assert_eq!(parse_line(line(name, &hash).trim_end_matches('\n')), Some((name.into(), hash)));
    }
}
