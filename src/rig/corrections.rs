//! Where a slot's RTK corrections come from.

use super::file::CorrectionsFile;
use crate::transport::{Address, Caster};
use crate::yaml::{Error, Spanned, TextOr, suggest};

const FORMS: &str = "another slot's name, tcp://HOST:PORT or ntrip://HOST:PORT/MOUNT";

#[derive(Clone, Debug)]
pub enum Corrections {
    /// By its name.
    Slot(String),
    /// `HOST:PORT`.
    Tcp(String),
    Ntrip(Caster),
}

impl Corrections {
    pub(super) fn password_variable(&self) -> Option<&str> {
        if let Self::Ntrip(caster) = self { caster.password_variable.as_deref() } else { None }
    }

    /// No error quotes an address or the key `password_env`, into which someone may have typed a password.
    pub(super) fn load(
        written: &Spanned<TextOr<CorrectionsFile>>,
        slot: &str,
        all_slots: &[&str],
    ) -> Result<Self, Error> {
        let TextOr::Other(file) = &written.value else {
            return Err(written.error("write `corrections: { from: SOURCE }`"));
        };
        let from = file.from.trim();
        let source = match from.split_once("://") {
            _ if from == slot => return Err(file.from.error("a slot cannot take corrections from itself")),
            _ if all_slots.contains(&from) => Self::Slot(from.into()),
            _ if from.contains('@') => {
                return Err(file.from.error("the address cannot hold a login; use `user` and `password_env`"));
            }
            Some(("ntrip", rest)) => return caster(file, rest).map(Self::Ntrip),
            Some(("tcp", peer)) if is_peer(peer) => Self::Tcp(peer.into()),
            _ if from.contains(':') => return Err(file.from.error(format!("`from` is {FORMS}"))),
            _ => return Err(file.from.error(format!("there is no slot `{from}`{}", suggest(from, all_slots)))),
        };
        match file.user.as_ref().or(file.password_env.as_ref()) {
            Some(key) => Err(key.error("only an ntrip:// source takes a login")),
            None => Ok(source),
        }
    }
}

fn is_peer(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic()) && format!("tcp://{text}").parse::<Address>().is_ok()
}

fn caster(file: &CorrectionsFile, address: &str) -> Result<Caster, Error> {
    let is_mount = |mount: &str| !mount.is_empty() && mount.bytes().all(|byte| byte.is_ascii_graphic());
    let parts = address.split_once('/').filter(|(peer, mount)| is_peer(peer) && is_mount(mount));
    let (peer, mount) = parts.ok_or_else(|| file.from.error("a caster is written ntrip://HOST:PORT/MOUNT"))?;
    if let Some(user) = file.user.as_ref().filter(|user| user.contains(':')) {
        return Err(user.error("a user's name cannot hold a colon; the password comes from `password_env`"));
    }
    if let Some(name) = &file.password_env {
        let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|one| one.is_ascii_alphanumeric() || one == '_');
        if !is_name {
            return Err(name.error("`password_env` is the name of an environment variable, such as NTRIP_PASSWORD"));
        }
        if file.user.is_none() {
            return Err(name.error("a password needs a `user`"));
        }
    }
    Ok(Caster {
        peer: peer.into(),
        mount: mount.into(),
        user: file.user.as_ref().map(|user| user.0.clone()),
        password_variable: file.password_env.as_ref().map(|name| name.0.clone()),
    })
}
