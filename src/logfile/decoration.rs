//! What loggers put around a sentence: a timestamp, or GnssLogger's `NMEA,<sentence>,<ms>`.
//! Anything else stays in the stream, where it shows as stray bytes.

use std::ops::Range;

/// Whether most sentences in `head` are decorated.
pub fn prevails(head: &[u8], line_end: u8) -> bool {
    let lines = || head.split(|&byte| byte == line_end).filter(|line| line.contains(&b'$'));
    let decorated = lines().filter(|line| prefix(line) > 0 || !suffix(line).is_empty()).count();
    2 * decorated > lines().count()
}

/// Removes the decoration and returns the length of the prefix.
pub fn strip(line: &mut Vec<u8>) -> usize {
    line.drain(suffix(line));
    line.drain(..prefix(line)).len()
}

fn prefix(line: &[u8]) -> usize {
    let length = memchr::memchr(b'$', line).unwrap_or(0);
    if &line[..length] == b"NMEA," || is_timestamp(&line[..length]) { length } else { 0 }
}

fn suffix(line: &[u8]) -> Range<usize> {
    let end = line.trim_ascii_end().len();
    match memchr::memrchr(b'*', line).map(|star| star + 3) {
        Some(start) if start < end && is_timestamp(&line[start..end]) => start..end,
        _ => 0..0,
    }
}

fn is_timestamp(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_digit) && text.iter().all(|byte| b"0123456789 \t[]()<>:.,;/+-|TZ".contains(byte))
}
