//! What a step sends.

use super::file::{BinaryFile, Checksum, StepFile};
use super::values::Values;
use crate::protocol::command::Command;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::protocol::{sentence, sirf};
use crate::yaml::TextOr;

#[derive(Clone, Debug)]
pub struct Outgoing {
    pub bytes: Vec<u8>,
    /// Every command that a module might read in the bytes, damaged ones too.
    pub commands: Vec<Command>,
    /// The bytes are one command in good order, so its ack is due.
    pub well_formed: bool,
}

impl From<Command> for Outgoing {
    fn from(command: Command) -> Self {
        Self { bytes: command.to_bytes(), commands: vec![command], well_formed: true }
    }
}

impl Outgoing {
    /// Its command, unless it has several or none.
    pub fn only_command(&self) -> Option<&Command> {
        if let [command] = &self.commands[..] { Some(command) } else { None }
    }

    pub fn resolve(step: &StepFile, values: &Values) -> Result<Option<Self>, String> {
        let outgoing = match (&step.send, &step.send_raw, &step.send_hex) {
            (None, None, None) => return Ok(None),
            (Some(send), None, None) => Self::with_checksum(command(send, values)?, step.checksum)?,
            (None, Some(text), None) => Self::raw(values.text(text)?.into_bytes()),
            (None, None, Some(digits)) => Self::raw(hex(&values.text(digits)?)?),
            _ => return Err("a step takes one of `send`, `send_raw` and `send_hex`".into()),
        };
        if outgoing.bytes.is_empty() { Err("there is nothing to send".into()) } else { Ok(Some(outgoing)) }
    }

    fn with_checksum(command: Command, checksum: Option<Checksum>) -> Result<Self, String> {
        let bytes = match (checksum, &command) {
            (None, _) => return Ok(command.into()),
            (Some(Checksum::Bad), _) => command.with_bad_checksum(),
            (Some(Checksum::None), Command::Sentence(body)) => format!("${body}\r\n").into_bytes(),
            (Some(Checksum::None), Command::Sirf(_)) => {
                return Err("a binary message cannot go without a checksum".into());
            }
        };
        Ok(Self { bytes, commands: vec![command], well_formed: false })
    }

    fn raw(bytes: Vec<u8>) -> Self {
        let (mut framer, mut commands) = (Framer::default(), Vec::new());
        let mut keep = |frame: Frame<'_>| match frame.kind {
            FrameKind::Stray => commands.extend(Command::from_stray(frame.bytes)),
            _ => commands.extend(Command::from_frame(&frame)),
        };
        framer.push(&bytes, &mut keep);
        framer.finish(&mut keep);
        let well_formed = matches!(&commands[..], [only] if only.to_bytes() == bytes);
        Self { bytes, commands, well_formed }
    }
}

fn command(send: &TextOr<BinaryFile>, values: &Values) -> Result<Command, String> {
    match send {
        TextOr::Text(text) => Ok(Command::Sentence(sentence::body_of(&values.text(text)?)?.into())),
        TextOr::Other(BinaryFile { message, fields }) => {
            let fields = fields.iter().map(|(name, text)| Ok((name.as_str(), values.value(text)?)));
            sirf::encode(&values.text(message)?, &fields.collect::<Result<Vec<_>, String>>()?).map(Command::Sirf)
        }
    }
}

fn hex(text: &str) -> Result<Vec<u8>, String> {
    let digits = text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(16)).collect::<Option<Vec<u32>>>();
    match digits.as_ref().map(|digits| digits.as_chunks()) {
        Some((pairs, [])) => Ok(pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect()),
        _ => Err(format!("`{text}` is not pairs of hex digits")),
    }
}
