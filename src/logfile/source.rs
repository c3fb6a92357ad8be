//! Undoes compression and text encodings.

use super::gzip::{self, Gzip};
use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, BufReader, Cursor, Read};

pub type Input = Box<dyn Read + Send>;

const HEAD: u64 = 8192;
const ARCHIVES: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "zip"),
    (b"\xFD7zXZ\0", "xz"),
    (b"\x28\xB5\x2F\xFD", "zstd"),
    (b"7z\xBC\xAF\x27\x1C", "7z"),
    (b"BZh91AY", "bzip2"),
];

/// The first bytes, and an input that still starts with them.
pub fn peek(mut input: impl Read + Send + 'static) -> io::Result<(Vec<u8>, Input)> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(input))))
}

/// The plain bytes, and the length of the UTF-8 byte-order mark that was passed over.
pub fn unwrap(input: Input, note: &gzip::Note) -> io::Result<(Input, u64)> {
    let (mut head, mut input) = peek(input)?;
    if head.starts_with(gzip::MAGIC) {
        (head, input) = peek(Gzip::new(BufReader::with_capacity(super::CHUNK, input), note.clone()))?;
    }
    if let Some((_, kind)) = ARCHIVES.iter().find(|(magic, _)| head.starts_with(magic)) {
        let cause = format!("this is a {kind} archive; unpack it first (gzip is read as it is)");
        return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
    }
    if head.starts_with(b"\xEF\xBB\xBF") {
        input.read_exact(&mut [0; 3])?;
        return Ok((input, 3));
    }
    match utf16(&head) {
        Some(encoding) => {
            let decoder = Some(encoding.new_decoder_with_bom_removal());
            Ok((Box::new(Utf16 { input, decoder, decoded: Cursor::default() }), 0))
        }
        None => Ok((input, 0)),
    }
}

/// Judged by the text, since noise at the start of a raw log can look like a byte-order mark.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(head).is_some_and(|(encoding, _)| encoding != UTF_8);
    let needed = (head.len() / 2) * if marked { 5 } else { 9 } / 10;
    let ascii = |text: usize| head.chunks_exact(2).filter(|unit| unit[text] != 0 && unit[1 - text] == 0).count();
    [(UTF_16LE, 0), (UTF_16BE, 1)].into_iter().find(|&(_, text)| ascii(text) > needed).map(|found| found.0)
}

struct Utf16 {
    input: Input,
    /// Gone once the input has ended.
    decoder: Option<Decoder>,
    decoded: Cursor<Vec<u8>>,
}

impl Read for Utf16 {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.decoded.position() == self.decoded.get_ref().len() as u64 {
            let Some(decoder) = &mut self.decoder else { break };
            let mut units = [0; 8192];
            let length = self.input.read(&mut units)?;
            // Two bytes become at most three, and the decoder may hold a few more.
            let mut text = String::with_capacity(2 * length + 16);
            let _ = decoder.decode_to_string(&units[..length], &mut text, length == 0);
            self.decoded = Cursor::new(text.into_bytes());
            if length == 0 {
                self.decoder = None;
            }
        }
        self.decoded.read(out)
    }
}
