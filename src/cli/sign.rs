//! `gnss-hil sign`.

use super::terminal::exit::Exit;
use super::terminal::output;
use super::{Global, verify};
use crate::error::Error;
use crate::report::verdict::Assessment;
use crate::suite::signing::{self, Signed, key};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

const PASSPHRASE: &str = "GNSS_HIL_PASSPHRASE";
const EXAMPLES: &str = "\
Examples:
  gnss-hil sign RUN --key ~/.ssh/id_ed25519
  gnss-hil verify RUN --signers allowed_signers

The passphrase of a key is asked for, unless GNSS_HIL_PASSPHRASE holds it. Exit 1 means that the run does not verify.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The directory of a run or of an update
    #[arg(value_name = "RUN")]
    directory: PathBuf,
    /// A private SSH key in OpenSSH's format: Ed25519, ECDSA or RSA
    #[arg(long, value_name = "FILE")]
    key: PathBuf,
}

pub fn run(args: Args, _: &Global) -> Result<Exit, Error> {
    let key = key::read(&args.key, || passphrase(&args.key))?;
    let Signed { verified, files } = signing::sign(&args.directory, &key)?;
    let Some(run) = verified.run.as_ref().filter(|_| verified.findings.is_empty()) else {
        verify::show(&verified)?;
        output::error("nothing was signed, because the run does not verify");
        return Ok(Exit::Failed);
    };
    let mut lines = [verified.limits.clone(), verify::cautions(run)].concat();
    let (key, verdict) = (key::fingerprint(key.public_key()), Assessment::of(run).verdict.label());
    lines.extend(files.iter().map(|file| format!("wrote {}", file.display())));
    let signed = if files.is_empty() { "already signed" } else { "signed" };
    lines.push(format!("{signed} with the key {key}; verdict {verdict}"));
    output::lines(&lines).map(|()| Exit::Passed)
}

fn passphrase(key: &Path) -> Result<String, String> {
    match std::env::var(PASSPHRASE) {
        Ok(passphrase) => Ok(passphrase),
        Err(_) if std::io::stdin().is_terminal() => {
            rpassword::prompt_password(format!("Passphrase of {}: ", key.display())).map_err(|error| error.to_string())
        }
        Err(_) => Err(format!("it has a passphrase, and there is no terminal to ask on; set {PASSPHRASE}")),
    }
}
