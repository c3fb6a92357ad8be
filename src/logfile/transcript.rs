//! The exact bytes of both directions as text: `<seconds> <direction> <bytes>`, one sentence a line.

use super::Direction;
use std::collections::VecDeque;
use std::io::{self, BufWriter, Write};
use std::time::{Duration, Instant};

const TITLE: &str = "# gnss-hil transcript ";
const VERSION: &str = "1";
const MAX_BYTES_A_LINE: usize = 4096;
/// More lines than one read brings, or one frame spans.
const MOST_LINE_STARTS: usize = 1 << 14;
const FLUSH_PAUSE: Duration = Duration::from_millis(500);

/// Buffers its output, so `W` need not.
pub struct Writer<W: Write> {
    out: BufWriter<W>,
    line: Vec<u8>,
    lines_written: u64,
    bytes_received: u64,
    /// For the latest lines of received bytes: how many bytes came before it, and its number.
    line_starts: VecDeque<(u64, u64)>,
    /// The second of module time in which the host's clock was last read, and when the buffer was last written.
    flushed: (u64, Instant),
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> Self {
        let mut out = BufWriter::with_capacity(32 * 1024, out);
        writeln!(out, "{TITLE}{VERSION}").expect("the title fits the empty buffer");
        let flushed = (0, Instant::now());
        Self { out, line: Vec::new(), lines_written: 1, bytes_received: 0, line_starts: VecDeque::new(), flushed }
    }

    pub fn next_line(&self) -> u64 {
        self.lines_written + 1
    }

    /// The line that holds the received byte at `offset`. Earlier lines are forgotten.
    pub fn line_of(&mut self, offset: u64) -> Option<u64> {
        while self.line_starts.get(1).is_some_and(|&(start, _)| start <= offset) {
            self.line_starts.pop_front();
        }
        self.line_starts.front().filter(|&&(start, _)| start <= offset).map(|&(_, line)| line)
    }

    pub fn received(&mut self, at: Duration, bytes: &[u8]) -> io::Result<()> {
        self.lines(at, b'<', bytes)
    }

    pub fn sent(&mut self, at: Duration, bytes: &[u8]) -> io::Result<()> {
        self.lines(at, b'>', bytes)
    }

    pub fn note(&mut self, at: Duration, text: &str) -> io::Result<()> {
        self.lines(at, b'#', text.as_bytes())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    fn lines(&mut self, at: Duration, direction: u8, mut bytes: &[u8]) -> io::Result<()> {
        self.line.clear();
        write!(self.line, "{}.{:03} {} ", at.as_secs(), at.subsec_millis(), char::from(direction))?;
        let stamp = self.line.len();
        while !bytes.is_empty() {
            let most = bytes.len().min(MAX_BYTES_A_LINE);
            let (piece, rest) = bytes.split_at(memchr::memchr(b'\n', &bytes[..most]).map_or(most, |end| end + 1));
            self.line.truncate(stamp);
            escape(piece, &mut self.line);
            self.line.push(b'\n');
            self.out.write_all(&self.line)?;
            self.lines_written += 1;
            if direction == b'<' {
                self.count_received(piece.len());
            }
            bytes = rest;
        }
        self.flush_if_due(at)
    }

    fn count_received(&mut self, bytes: usize) {
        if self.line_starts.len() == MOST_LINE_STARTS {
            self.line_starts.pop_front();
        }
        self.line_starts.push_back((self.bytes_received, self.lines_written));
        self.bytes_received += bytes as u64;
    }

    /// So that a kill costs about a second of the transcript. A simulator's seconds are too many to write each.
    fn flush_if_due(&mut self, at: Duration) -> io::Result<()> {
        if std::mem::replace(&mut self.flushed.0, at.as_secs()) == at.as_secs()
            || self.flushed.1.elapsed() < FLUSH_PAUSE
        {
            return Ok(());
        }
        self.flushed.1 = Instant::now();
        self.flush()
    }
}

fn escape(bytes: &[u8], out: &mut Vec<u8>) {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'\\');
    // Nearly every line is plain up to its CR LF, which one branchless pass shows.
    let text = bytes.trim_ascii_end();
    let plain = if text.iter().fold(true, |all, &byte| all & is_plain(byte)) { text.len() } else { 0 };
    out.extend_from_slice(&bytes[..plain]);
    for (at, &byte) in bytes.iter().enumerate().skip(plain) {
        let hex = |digit: u8| b"0123456789ABCDEF"[usize::from(digit)];
        match byte {
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\\' => out.extend_from_slice(b"\\\\"),
            // Editors drop a trailing space.
            _ if is_plain(byte) && (byte != b' ' || at + 1 < bytes.len()) => out.push(byte),
            _ => out.extend_from_slice(&[b'\\', b'x', hex(byte >> 4), hex(byte & 15)]),
        }
    }
}

/// Whether `head` starts a transcript; one of another version is an error.
pub(super) fn starts(head: &[u8]) -> io::Result<bool> {
    let Some(rest) = head.strip_prefix(TITLE.as_bytes()) else { return Ok(false) };
    let version = rest.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    if version == VERSION.as_bytes() {
        return Ok(true);
    }
    let version = version[..version.len().min(20)].escape_ascii();
    let cause =
        format!("line 1: transcript version {version} needs a newer gnss-hil; this one reads version {VERSION}");
    Err(io::Error::new(io::ErrorKind::InvalidData, cause))
}

pub(super) struct Entry {
    pub at: Duration,
    /// A note has none.
    pub direction: Option<Direction>,
    pub bytes: Vec<u8>,
}

pub(super) fn parse(line: &[u8]) -> Result<Entry, &'static str> {
    let mut parts = line.trim_ascii_end().splitn(3, |&byte| byte == b' ');
    let at = parts.next().and_then(time).ok_or("a transcript line starts with seconds, such as 12.345")?;
    let direction = match parts.next() {
        Some(b"<") => Direction::Received,
        Some(b">") => Direction::Sent,
        Some(b"#") => return Ok(Entry { at, direction: None, bytes: Vec::new() }),
        _ => return Err("the time is followed by <, > or #"),
    };
    let bytes = unescape(parts.next().unwrap_or_default()).ok_or(r"a backslash starts \r, \n, \\ or \xNN")?;
    Ok(Entry { at, direction: Some(direction), bytes })
}

fn time(text: &[u8]) -> Option<Duration> {
    let (seconds, millis) = std::str::from_utf8(text).ok()?.split_once('.').filter(|parts| parts.1.len() == 3)?;
    Some(Duration::from_millis(u64::from(seconds.parse::<u32>().ok()?) * 1000 + u64::from(millis.parse::<u16>().ok()?)))
}

fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let mut bytes = Vec::with_capacity(text.len());
    while let Some(at) = memchr::memchr(b'\\', text) {
        bytes.extend_from_slice(&text[..at]);
        let (byte, length) = match text[at + 1..] {
            [b'r', ..] => (b'\r', 2),
            [b'n', ..] => (b'\n', 2),
            [b'\\', ..] => (b'\\', 2),
            [b'x', high, low, ..] => (digit(high)? << 4 | digit(low)?, 4),
            _ => return None,
        };
        bytes.push(byte);
        text = &text[at + length..];
    }
    bytes.extend_from_slice(text);
    Some(bytes)
}
