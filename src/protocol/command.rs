//! What is sent to a module, and which frames answer it.

use super::dialect::{DIALECTS, Dialect, sirf};
use super::frame::{Frame, FrameKind};
use super::framer;
use super::sentence::{self, Sentence};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// The body of a sentence.
    Sentence(String),
    /// The payload of a SiRF binary message, its ID first.
    Sirf(Vec<u8>),
}

/// What a frame says about a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reply {
    Unrelated,
    /// The result is still to come.
    Pending,
    /// The command was dropped and may be sent again.
    Busy,
    Accepted,
    /// Accepted, with the values that were asked for in the same sentence.
    AcceptedWithData,
    Refused,
    /// Values, apart from any ack.
    Data,
    /// Addressed to this command, in no form that its dialect knows.
    Malformed,
}

impl Command {
    /// The command in a frame, whatever the state of its checksum.
    pub fn from_frame(frame: &Frame<'_>) -> Option<Self> {
        match frame.kind {
            FrameKind::Sirf => Some(Self::Sirf(frame.payload().to_vec())),
            _ => frame.sentence().map(|sentence| Self::Sentence(sentence.body().into())),
        }
    }

    /// `PAIR058`, `MID132`.
    pub fn name(&self) -> String {
        match self {
            Self::Sentence(body) => Sentence::new(body).address().into(),
            Self::Sirf(payload) => format!("MID{}", payload.first().copied().unwrap_or_default()),
        }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Self::Sentence(body) => sentence::encode(body),
            Self::Sirf(payload) => framer::sirf_frame(payload),
        }
    }

    pub fn is_binary(&self) -> bool {
        matches!(self, Self::Sirf(_))
    }

    /// Its bytes with one bit of the checksum wrong.
    pub fn with_bad_checksum(&self) -> Vec<u8> {
        match self {
            Self::Sentence(body) => format!("${body}*{:02X}\r\n", sentence::checksum(body.as_bytes()) ^ 1).into_bytes(),
            Self::Sirf(_) => {
                let mut bytes = self.to_bytes();
                let low_checksum_byte = bytes.len() - 3;
                bytes[low_checksum_byte] ^= 1;
                bytes
            }
        }
    }

    /// The command that a lenient module might read in bytes that are no frame.
    pub fn from_stray(bytes: &[u8]) -> Option<Self> {
        if let [0xA0, 0xA2, _, _, payload @ ..] = bytes {
            return (!payload.is_empty()).then(|| Self::Sirf(payload.into()));
        }
        let body = bytes.rsplit(|&byte| byte == b'$').next()?.split(|&byte| !sentence::is_body_byte(byte)).next()?;
        body.starts_with(b"P").then(|| Self::Sentence(String::from_utf8_lossy(body).into()))
    }

    /// Reads a frame as an ack, whichever command it is for.
    pub fn reply_to_any(frame: &Frame<'_>) -> Reply {
        let acked = match frame.sentence() {
            Some(received) => acked_command(received).map(Self::Sentence),
            None => sirf::acked_input(frame.payload()).map(|id| Self::Sirf(vec![id])),
        };
        acked.map_or(Reply::Unrelated, |command| command.reply(frame))
    }

    /// Applies the ack rules of this command's dialect to a frame that is known to be intact.
    pub fn reply(&self, frame: &Frame<'_>) -> Reply {
        match (self, frame.sentence()) {
            (_, Some(received)) => self.reply_in(received),
            (Self::Sirf(payload), _) if frame.kind == FrameKind::Sirf => sirf::binary_reply(payload, frame.payload()),
            _ => Reply::Unrelated,
        }
    }

    pub fn reply_in(&self, received: Sentence<'_>) -> Reply {
        let (Self::Sentence(body), None) = (self, received.talker()) else { return Reply::Unrelated };
        let command = Sentence::new(body).address();
        match Dialect::of(command) {
            Some(dialect) => (dialect.reply)(command, received),
            None if received.address() == command => Reply::Data,
            None => Reply::Unrelated,
        }
    }

    /// Nothing is known of the replies of a foreign dialect, so any ack or sentence of its maker may be one.
    pub fn may_be_answered_by(&self, frame: &Frame<'_>) -> bool {
        let Self::Sentence(body) = self else { return false };
        let is_same_maker =
            |received: Sentence<'_>| frame.is_proprietary() && received.body().get(..4) == body.get(..4);
        Dialect::of(body).is_none()
            && frame.sentence().is_some_and(|received| is_same_maker(received) || acked_command(received).is_some())
    }
}

/// The name of the command that a sentence accepts or refuses.
fn acked_command(received: Sentence<'_>) -> Option<String> {
    let address = received.address();
    match (DIALECTS.iter().find(|dialect| dialect.ack == Some(address)), received.field(0)?) {
        (Some(dialect), id) => Some(format!("{}{id}", dialect.prefix)),
        (None, "OK" | "ERROR") => Some(address.into()),
        (None, _) => None,
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sentence(body) => f.write_str(body),
            Self::Sirf(payload) => {
                write!(f, "{} ", self.name())?;
                payload.iter().try_for_each(|byte| write!(f, "{byte:02X}"))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Reply::*;
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("PAIR058,15", "PAIR001,058,0", Accepted)]
    #[case("PAIR058,15", "PAIR001,058,1", Pending)]
    #[case("PAIR058,15", "PAIR001,058,3", Refused)]
    #[case("PAIR058,15", "PAIR001,058,5", Busy)]
    #[case("PAIR058,15", "PAIR001,058,9", Malformed)]
    #[case("PAIR058,15", "PAIR001,058,0,1", Malformed)]
    #[case("PAIR058,15", "PAIR001,124,0", Unrelated)]
    #[case("PAIR059", "PAIR059,15", Data)]
    #[case("PAIR059", "PAIR059", Unrelated)]
    #[case("PAIR059", "PMTK001,059,3", Unrelated)]
    #[case("PQTMCFGODO,W,1,0", "PQTMCFGODO,OK", Accepted)]
    #[case("PQTMCFGODO,R", "PQTMCFGODO,OK,1,0", AcceptedWithData)]
    #[case("PQTMCFGODO,R", "PQTMCFGODO,ERROR,1", Refused)]
    #[case("PQTMCFGODO,R", "PQTMODO,1,120635.000,1,112.3", Unrelated)]
    #[case("PQTMNOPE", "PAIR001,000,4", Refused)]
    #[case("PQTMVERNO", "PQTMVERNO,LC29HAANR01A04S,2022/11/04,16:39:48", AcceptedWithData)]
    #[case("PQTMVERNO", "PQTMVERNO", Malformed)]
    #[case("PQTMCFGANTENNA,1,0,0", "PQTMCFGANTENNAOK", Accepted)]
    #[case("PMTK220,1000", "PMTK001,220,3,1000", Accepted)]
    #[case("PMTK220,1000", "PMTK001,220,0", Refused)]
    #[case("PMTK414", "PMTK514,0,1", Data)]
    #[case("PMTK605", "PMTK705,AXN,0000,Quectel-L76LB,1.0", Data)]
    #[case("PSRF125", "PSRF195,GSD4e", Data)]
    #[case("PSRF103,00,00,01,01", "PSRF150,1", Unrelated)]
    fn applies_each_dialects_rules(#[case] sent: &str, #[case] received: &str, #[case] reply: Reply) {
        let bytes = sentence::encode(received);
        let frame = Frame { kind: FrameKind::Nmea, bytes: bytes.trim_ascii_end(), offset: 0 };
        assert_eq!(Command::Sentence(sent.into()).reply(&frame), reply);
    }

    #[rstest]
    #[case(&[11, 132], Accepted)]
    #[case(&[12, 132, 0], Refused)]
    #[case(&[11, 133], Unrelated)]
    #[case(&[6, b'v'], Data)]
    fn applies_the_binary_rules(#[case] payload: &[u8], #[case] reply: Reply) {
        let bytes = framer::sirf_frame(payload);
        let frame = Frame { kind: FrameKind::Sirf, bytes: &bytes, offset: 0 };
        assert_eq!(Command::Sirf(vec![132, 0]).reply(&frame), reply);
    }
}
