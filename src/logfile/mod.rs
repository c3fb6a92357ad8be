//! Reads logs as people save them, and reads and writes transcripts. Knows nothing of frames.

mod decoration;
mod gzip;
mod locator;
mod source;
pub mod timeline;
pub mod transcript;

pub use locator::Locator;

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::Duration;

const CHUNK: usize = 64 * 1024;
/// A longer line is read in pieces, or refused in a transcript.
const MAX_LINE: usize = 1024 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Received,
    Sent,
}

/// A position in a log, after any decompression and conversion from UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// Counted from 1; binary logs have none.
    pub line: Option<u64>,
    pub offset: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chunk {
    /// Only transcripts have times.
    pub at: Option<Duration>,
    pub direction: Direction,
    pub bytes: Vec<u8>,
    /// Where it starts in the log.
    pub place: Place,
    /// A transcript has a note just before it, so the rig may have done something.
    pub follows_note: bool,
}

impl Chunk {
    /// Whether the rig acted here, so that the output before binds nothing after.
    pub fn interrupts(&self) -> bool {
        self.follows_note || self.direction == Direction::Sent
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Binary,
    Text,
    /// Text with a logger's additions around each sentence.
    Decorated,
    Transcript,
}

pub struct Reader {
    name: String,
    input: Box<dyn BufRead + Send>,
    format: Format,
    line_end: u8,
    line: u64,
    offset: u64,
    note: gzip::Note,
}

/// Opens a log or a transcript; `-` is standard input. Errors name the file.
pub fn open(path: impl AsRef<Path>) -> io::Result<Reader> {
    let path = path.as_ref();
    if path == Path::new("-") {
        return Reader::new("standard input", io::stdin());
    }
    let name = path.display().to_string();
    Reader::new(&name, std::fs::File::open(path).map_err(|error| naming(&name, error))?)
}

fn naming(name: &str, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{name}: {error}"))
}

impl Reader {
    pub fn new(name: &str, input: impl Read + Send + 'static) -> io::Result<Self> {
        Self::start(name, Box::new(input)).map_err(|error| naming(name, error))
    }

    fn start(name: &str, input: source::Input) -> io::Result<Self> {
        let note = gzip::Note::default();
        let (input, offset) = source::unwrap(input, &note)?;
        let (head, input) = source::peek(input)?;
        let line_end = if head.contains(&b'\r') && !head.contains(&b'\n') && is_text(&head) { b'\r' } else { b'\n' };
        let input = Box::new(BufReader::with_capacity(CHUNK, input));
        let mut reader = Self { name: name.into(), input, format: Format::Transcript, line_end, line: 1, offset, note };
        if transcript::starts(&head)? {
            reader.read_line()?;
            return Ok(reader);
        }
        while reader.input.fill_buf()?.starts_with(b"#") {
            reader.read_line()?;
        }
        let (head, input) = source::peek(reader.input)?;
        let format = match is_text(&head) {
            true if decoration::prevails(&head, line_end) => Format::Decorated,
            true => Format::Text,
            false => Format::Binary,
        };
        Ok(Self { input: Box::new(BufReader::with_capacity(CHUNK, input)), format, ..reader })
    }

    /// The next bytes, or `None` at the end. Errors name the file.
    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        let chunk = match self.format {
            Format::Binary | Format::Text => self.next_block(),
            Format::Decorated => self.next_sentence(),
            Format::Transcript => self.next_entry(),
        };
        chunk.map_err(|error| naming(&self.name, error))
    }

    /// What was wrong with a file that could still be read. It is known once the end is reached.
    pub fn note(&self) -> Option<&'static str> {
        self.note.get().copied()
    }

    /// Reads to the end, for its errors and its [`Self::note`].
    pub fn read_through(mut self) -> io::Result<Option<&'static str>> {
        while self.next_chunk()?.is_some() {}
        Ok(self.note())
    }

    /// Turns positions in the received bytes into places in this log.
    pub fn locator(&self) -> Locator {
        Locator::new(self.line_end, self.format != Format::Transcript)
    }

    fn next_block(&mut self) -> io::Result<Option<Chunk>> {
        let place = self.place();
        let bytes = self.input.fill_buf()?.to_vec();
        self.input.consume(bytes.len());
        self.advance(&bytes);
        Ok((!bytes.is_empty()).then(|| received(bytes, place)))
    }

    fn next_sentence(&mut self) -> io::Result<Option<Chunk>> {
        let mut place = self.place();
        let mut line = self.read_line()?;
        place.offset += decoration::strip(&mut line) as u64;
        Ok((!line.is_empty()).then(|| received(line, place)))
    }

    fn next_entry(&mut self) -> io::Result<Option<Chunk>> {
        let mut follows_note = false;
        loop {
            let (place, number) = (self.place(), self.line);
            let line = self.read_line()?;
            let refuse = |cause| io::Error::new(io::ErrorKind::InvalidData, format!("line {number}: {cause}"));
            match line.len() {
                0 => return Ok(None),
                MAX_LINE => return Err(refuse("a transcript line is at most 1 MiB")),
                _ if line.trim_ascii().is_empty() => continue,
                _ => {}
            }
            match transcript::parse(&line) {
                Ok(transcript::Entry { at, direction: Some(direction), bytes }) => {
                    return Ok(Some(Chunk { at: Some(at), direction, bytes, place, follows_note }));
                }
                Ok(_) => follows_note = true,
                // A crash can cut the last line anywhere.
                Err(_) if line.last() != Some(&self.line_end) => return Ok(None),
                Err(cause) => return Err(refuse(cause)),
            }
        }
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.by_ref().take(MAX_LINE as u64).read_until(self.line_end, &mut line)?;
        self.advance(&line);
        Ok(line)
    }

    fn advance(&mut self, bytes: &[u8]) {
        self.line += memchr::memchr_iter(self.line_end, bytes).count() as u64;
        self.offset += bytes.len() as u64;
    }

    fn place(&self) -> Place {
        Place { line: (self.format != Format::Binary).then_some(self.line), offset: self.offset }
    }
}

fn received(bytes: Vec<u8>, place: Place) -> Chunk {
    Chunk { at: None, direction: Direction::Received, bytes, place, follows_note: false }
}

/// A little noise, as at power-up, leaves a log text.
fn is_text(head: &[u8]) -> bool {
    head.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count() * 50 <= head.len()
}

#[cfg(test)]
mod tests;
