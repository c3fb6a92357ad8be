//! Unpacks gzip as far as it goes. A logger that crashed leaves its file cut short, and a transfer may pad it.

use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, ErrorKind, Read};
use std::sync::{Arc, OnceLock};

pub const MAGIC: &[u8] = b"\x1F\x8B\x08";

/// What was wrong with the end of the file, once it has been read.
pub type Note = Arc<OnceLock<&'static str>>;

pub struct Gzip<R> {
    /// Of the present member; files can be joined. None at the end.
    decoder: Option<GzDecoder<R>>,
    note: Note,
}

impl<R: BufRead> Gzip<R> {
    pub fn new(input: R, note: Note) -> Self {
        Self { decoder: Some(GzDecoder::new(input)), note }
    }

    fn next_member(&mut self, mut input: R) -> io::Result<()> {
        loop {
            let rest = input.fill_buf()?;
            let zeros = rest.iter().take_while(|&&byte| byte == 0).count();
            match rest.first() {
                None => return Ok(()),
                Some(&first) if first == MAGIC[0] => {
                    self.decoder = Some(GzDecoder::new(input));
                    return Ok(());
                }
                Some(_) => self.note.get_or_init(|| "the gzip file has padding after its end, which was passed over"),
            };
            if zeros == 0 {
                return Ok(());
            }
            input.consume(zeros);
        }
    }
}

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(mut decoder) = self.decoder.take() {
            match decoder.read(out) {
                Ok(0) if !out.is_empty() => self.next_member(decoder.into_inner())?,
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                    self.note.get_or_init(|| "the gzip file is cut short, and was read as far as it goes");
                }
                result => {
                    self.decoder = Some(decoder);
                    return result;
                }
            }
        }
        Ok(0)
    }
}
