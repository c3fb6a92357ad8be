//! Signs a run that verifies.

pub mod key;
pub mod signers;

use super::directory::RunDirectory;
use super::verify::{Verified, folders_with_manifests, verify};
use crate::error::Error;
use crate::record::{manifest, signature};
use crate::report::verdict;
use ssh_key::PrivateKey;
use std::path::{Path, PathBuf};

pub struct Signed {
    pub verified: Verified,
    /// Those that were written: none if the run does not verify, or this key had signed it.
    pub files: Vec<PathBuf>,
}

/// An update has three manifests, and each is signed.
pub fn sign(directory: &Path, key: &PrivateKey) -> Result<Signed, Error> {
    let _lock = RunDirectory::locked(directory)?;
    // Read before they are verified, so that a later change breaks the signature.
    let folders = folders_with_manifests(directory).into_iter().map(|folder| directory.join(folder));
    let manifests = Vec::from_iter(folders.map(|folder| (manifest::bytes(&folder), folder)));
    let mut verified = verify(directory, None)?;
    // A record that admits to it matches its new manifest, and is still no evidence.
    verified.findings.extend(verified.run.as_ref().and_then(verdict::altered));
    let mut files = Vec::new();
    if !verified.findings.is_empty() {
        return Ok(Signed { verified, files });
    }
    let manifests = manifests.into_iter().map(|(bytes, folder)| bytes.map(|bytes| (bytes, folder)));
    for (manifest, folder) in manifests.collect::<Result<Vec<_>, _>>().map_err(Error::input)? {
        let is_by_this_key = |name: &String| {
            signature::signer(&folder.join(name), &manifest)
                .is_ok_and(|by| by.key_data() == key.public_key().key_data())
        };
        if !signature::files(&folder).iter().any(is_by_this_key) {
            files.push(signature::add(&folder, &manifest, key)?);
        }
    }
    Ok(Signed { verified, files })
}
