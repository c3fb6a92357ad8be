//! A signer's private key.

use crate::error::Error;
use crate::record::{manifest, signature};
use ssh_key::{Algorithm, HashAlg, PrivateKey, PublicKey};
use std::path::Path;

/// `passphrase` is called only for a key that has one.
pub fn read(path: &Path, passphrase: impl FnOnce() -> Result<String, String>) -> Result<PrivateKey, Error> {
    let text = &signature::read_text(path)?;
    let refused = |cause: String| Error::input(format!("{}: {cause}", path.display()));
    let key = PrivateKey::from_openssh(text).map_err(|error| refused(why_unreadable(text, &error)))?;
    if !matches!(key.algorithm(), Algorithm::Ed25519 | Algorithm::Ecdsa { .. } | Algorithm::Rsa { .. }) {
        return Err(refused(format!(
            "a key of the type {} cannot be used here; {}",
            key.algorithm(),
            with_ssh_keygen()
        )));
    }
    if !key.is_encrypted() {
        return Ok(key);
    }
    key.decrypt(passphrase().map_err(refused)?).map_err(|_| refused("the passphrase is wrong".into()))
}

fn why_unreadable(text: &str, error: &ssh_key::Error) -> String {
    if PublicKey::from_openssh(text).is_ok() {
        format!("is a public key; give the private one. If an agent holds that, {}", with_ssh_keygen())
    } else if text.contains("PRIVATE KEY-----") && !text.contains("OPENSSH") {
        format!("is a key in an older format; convert it with `ssh-keygen -p -f KEY`, or {}", with_ssh_keygen())
    } else {
        format!("is not a private key in OpenSSH's format ({error})")
    }
}

fn with_ssh_keygen() -> String {
    format!("sign with `ssh-keygen -Y sign -n {} -f KEY RUN/{}`", signature::NAMESPACE, manifest::FILE)
}

/// As `ssh-keygen -l` prints it.
pub fn fingerprint(key: &PublicKey) -> String {
    key.fingerprint(HashAlg::Sha256).to_string()
}
