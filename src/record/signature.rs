//! `SHA256SUMS.sig`: OpenSSH signatures of a manifest, one file a signer.

use super::manifest;
use super::store::{self, Error};
use crate::yaml::{self, Source};
use ssh_key::{HashAlg, LineEnding, PrivateKey, PublicKey, SshSig};
use std::fs;
use std::path::{Path, PathBuf};

/// Keeps a signature that was made for anything else from counting.
pub const NAMESPACE: &str = "gnss-hil";
const ENDING: &str = ".sig";

/// `SHA256SUMS.sig`, then `SHA256SUMS.2.sig` and so on, since `ssh-keygen` reads only one signature from a file.
fn file_name(number: u32) -> String {
    if number == 1 { format!("{}{ENDING}", manifest::FILE) } else { format!("{}.{number}{ENDING}", manifest::FILE) }
}

fn number_of(name: &str) -> Option<u32> {
    let middle = name.strip_prefix(manifest::FILE)?.strip_suffix(ENDING)?;
    let number = if middle.is_empty() { 1 } else { middle.strip_prefix('.')?.parse().ok()? };
    (file_name(number) == name).then_some(number)
}

pub fn is_file_name(name: &str) -> bool {
    number_of(name).is_some()
}

/// The names of those in `directory`, in the order in which they were made.
pub fn files(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    let mut numbers = Vec::from_iter(entries.filter_map(|entry| number_of(entry.file_name().to_str()?)));
    numbers.sort_unstable();
    numbers.into_iter().map(file_name).collect()
}

/// A signature or a key, without what an editor, a mail program or PowerShell has done to it.
pub fn read_text(file: &Path) -> Result<String, yaml::Error> {
    Ok(Vec::from_iter(Source::read(file)?.text.trim().lines().map(str::trim)).join("\n"))
}

/// The key with which the signature in `file` was made over `manifest`, or why it is broken.
pub fn signer(file: &Path, manifest: &[u8]) -> Result<PublicKey, String> {
    if !file.is_file() {
        return Err("it is not a regular file".into());
    }
    let text = read_text(file).map_err(|error| error.to_string())?;
    let signature = SshSig::from_pem(text).map_err(|error| format!("it is not one SSH signature ({error})"))?;
    if signature.namespace() != NAMESPACE {
        return Err(format!("it was made for `{}`, not for `{NAMESPACE}`", signature.namespace()));
    }
    let key = PublicKey::from(signature.public_key().clone());
    match key.verify(NAMESPACE, manifest, &signature) {
        Ok(()) => Ok(key),
        Err(_) => Err(format!("it does not fit {}, so one of them was changed after signing", manifest::FILE)),
    }
}

/// Signs `manifest`, and returns the new file.
pub fn add(directory: &Path, manifest: &[u8], key: &PrivateKey) -> Result<PathBuf, Error> {
    let taken = files(directory);
    let path = directory.join((1..).map(file_name).find(|name| !taken.contains(name)).unwrap_or_default());
    let text = key.sign(NAMESPACE, HashAlg::Sha512, manifest).and_then(|signature| signature.to_pem(LineEnding::LF));
    let text = text.map_err(|error| Error::new(&path, format!("cannot be made with this key: {error}")))?;
    store::write_whole(&path, text.as_bytes()).map(|()| path)
}
