//! A file's bytes to text, however it was saved.

use super::error::{Error, Position};
use super::tree;
use serde::de::DeserializeOwned;
use std::borrow::Cow;
use std::io::Read;
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Arc;

const MAX_FILE_BYTES: u64 = 8 << 20;

/// A named YAML text, with LF line endings.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: Arc<str>,
    pub text: Cow<'static, str>,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Error> {
        // The name goes into records, which must be the same on every system.
        let name = path.display().to_string().replace(MAIN_SEPARATOR, "/");
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::in_file(&name, format!("cannot be read: {error}")))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(Error::in_file(&name, format!("is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
        }
        Self::decode(&name, &bytes)
    }

    pub fn builtin(name: &str, text: impl Into<Cow<'static, str>>) -> Self {
        let text = text.into();
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text };
        Self { name: name.into(), text }
    }

    pub(super) fn decode(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let unmarked = match bytes {
            [1..=127, 0, ..] => encoding_rs::UTF_16LE,
            [0, 1..=127, ..] => encoding_rs::UTF_16BE,
            _ => encoding_rs::UTF_8,
        };
        let (text, encoding, damaged) = unmarked.decode(bytes);
        let odd = text.find(|c| (damaged && c == char::REPLACEMENT_CHARACTER) || c == '\0');
        match odd {
            None => Ok(Self::builtin(name, text.trim_start_matches('\u{feff}').to_owned())),
            // A guessed code page would silently change the names of cases.
            Some(at) => Err(Error::at(
                &Position { file: name.into(), line: text[..at].matches('\n').count() + 1 },
                format!("this is not {} text (a Windows code page?); save the file as UTF-8", encoding.name()),
            )),
        }
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Error> {
        let root = tree::parse(self)?;
        T::deserialize(&*root).map_err(|error| error.or_at(&root.position))
    }

    /// The text of a line, counted from 1.
    pub fn line(&self, line: usize) -> &str {
        line.checked_sub(1).and_then(|index| self.text.lines().nth(index)).unwrap_or_default()
    }
}
