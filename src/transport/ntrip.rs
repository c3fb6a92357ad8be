//! An NTRIP client, for versions 1 and 2. Reading gives the mount point's stream, and writing uploads a position.
//!
//! No message quotes the caster, since it could repeat the password.

use super::Transport;
use super::network::Network;
use base64::Engine;
use httparse::Status;
use std::io::{self, ErrorKind};
use std::time::Duration;
use tokio::time::timeout;

const ANSWER_TIME: Duration = Duration::from_secs(10);
const LONGEST_HEAD: usize = 16 * 1024;
const MOST_HEADERS: usize = 64;

#[derive(Clone, Debug)]
pub struct Caster {
    /// `HOST:PORT`.
    pub peer: String,
    pub mount: String,
    pub user: Option<String>,
    /// The name of the environment variable that holds the password.
    pub password_variable: Option<String>,
}

pub struct Ntrip {
    link: Network,
    unread: Vec<u8>,
    /// For a stream in HTTP chunks: the bytes that the present one has left.
    chunk_left: Option<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

#[derive(Debug, PartialEq)]
enum Answer {
    Stream { head: usize, is_chunked: bool },
    Refused,
    NoSuchMount,
    Status(u16),
    NotNtrip,
}

impl Caster {
    /// An error of the kind `PermissionDenied` will not pass by itself.
    pub async fn connect(&self) -> io::Result<Ntrip> {
        // A caster of version 1 may answer the newer request in its own way, or refuse it.
        match self.connect_as(Version::Two).await {
            Err(error) if error.kind() == ErrorKind::InvalidData => self.connect_as(Version::One).await,
            result => result,
        }
    }

    async fn connect_as(&self, version: Version) -> io::Result<Ntrip> {
        let request = self.request(version)?;
        let mut link = Network::open(&self.peer).await?;
        let mut unread = Vec::new();
        let answered = timeout(ANSWER_TIME, async {
            let mut result = link.write(request.as_bytes()).await;
            loop {
                match answer(&unread) {
                    Some(answer) => return answer,
                    None if result.is_err() || unread.len() > LONGEST_HEAD => return Answer::NotNtrip,
                    None => result = link.read(&mut unread).await,
                }
            }
        });
        let (kind, cause) = match answered.await {
            Ok(Answer::Stream { head, is_chunked }) => {
                return Ok(Ntrip { link, unread: unread.split_off(head), chunk_left: is_chunked.then_some(0) });
            }
            Ok(Answer::Refused) if self.user.is_none() => {
                (ErrorKind::PermissionDenied, "demands a login; give the slot's `user` and `password_env`".into())
            }
            Ok(Answer::Refused) => (ErrorKind::PermissionDenied, "refuses the login".into()),
            Ok(Answer::NoSuchMount) => (ErrorKind::NotFound, format!("does not offer {} now", self.mount)),
            Ok(Answer::Status(code)) => (ErrorKind::InvalidData, format!("answers with status {code}")),
            Ok(Answer::NotNtrip) => (ErrorKind::InvalidData, "does not answer in NTRIP without TLS".into()),
            Err(_) => (ErrorKind::TimedOut, format!("does not answer within {ANSWER_TIME:?}")),
        };
        Err(io::Error::new(kind, format!("the caster {cause}")))
    }

    fn request(&self, version: Version) -> io::Result<String> {
        let Self { peer, mount, .. } = self;
        let mut request = match version {
            Version::One => format!("GET /{mount} HTTP/1.0\r\n"),
            Version::Two => {
                format!("GET /{mount} HTTP/1.1\r\nHost: {peer}\r\nNtrip-Version: Ntrip/2.0\r\nConnection: close\r\n")
            }
        };
        request += concat!("User-Agent: NTRIP gnss-hil/", env!("CARGO_PKG_VERSION"), "\r\n");
        if let Some(user) = &self.user {
            let login = base64::prelude::BASE64_STANDARD.encode(format!("{user}:{}", self.password()?));
            request += &format!("Authorization: Basic {login}\r\n");
        }
        Ok(request + "\r\n")
    }

    fn password(&self) -> io::Result<String> {
        let Some(name) = &self.password_variable else { return Ok(String::new()) };
        // The error of `var` can hold the value.
        std::env::var(name).ok().filter(|password| !password.is_empty()).ok_or_else(|| {
            io::Error::new(ErrorKind::PermissionDenied, format!("the environment variable {name} holds no password"))
        })
    }
}

/// None until enough has come to tell.
fn answer(bytes: &[u8]) -> Option<Answer> {
    let first_line = &bytes[..=memchr::memchr(b'\n', bytes)?];
    // Any lines after that of version 1 are no frames, and so are dropped later.
    if first_line.starts_with(b"ICY 200") {
        return Some(Answer::Stream { head: first_line.len(), is_chunked: false });
    }
    if first_line.starts_with(b"SOURCETABLE") {
        return Some(Answer::NoSuchMount);
    }
    if first_line.starts_with(b"ERROR - Bad Password") {
        return Some(Answer::Refused);
    }
    let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
    let mut response = httparse::Response::new(&mut headers);
    let parsed = response.parse(bytes);
    let has = |name: &str, word: &str| {
        let mut named = response.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
        named.any(|header| String::from_utf8_lossy(header.value).to_ascii_lowercase().contains(word))
    };
    Some(match (response.code, parsed) {
        (Some(401 | 403), _) => Answer::Refused,
        (Some(404), _) => Answer::NoSuchMount,
        (Some(code), _) if code != 200 => Answer::Status(code),
        (_, Ok(Status::Partial)) => return None,
        (_, Err(_)) => Answer::NotNtrip,
        _ if has("content-type", "sourcetable") => Answer::NoSuchMount,
        (_, Ok(Status::Complete(head))) => Answer::Stream { head, is_chunked: has("transfer-encoding", "chunked") },
    })
}

/// Moves the data of the chunks in `unread` to `data`. `left` is what the present chunk has left.
fn unchunk(unread: &mut Vec<u8>, left: &mut u64, data: &mut Vec<u8>) -> io::Result<()> {
    loop {
        let taken = unread.len().min(usize::try_from(*left).unwrap_or(usize::MAX));
        data.extend(unread.drain(..taken));
        *left -= taken as u64;
        if *left > 0 {
            return Ok(());
        }
        // A line ending closes the chunk before.
        let start = unread.iter().take_while(|byte| b"\r\n".contains(byte)).count();
        unread.drain(..start);
        match httparse::parse_chunk_size(unread) {
            Ok(Status::Complete((_, 0))) => return Err(io::Error::other("the caster has ended the stream")),
            Ok(Status::Complete((head, size))) => {
                unread.drain(..head);
                *left = size;
            }
            Ok(Status::Partial) if unread.len() <= LONGEST_HEAD => return Ok(()),
            _ => return Err(io::Error::other("the caster's stream is not in the chunks that it announced")),
        }
    }
}

#[async_trait::async_trait(?Send)]
impl Transport for Ntrip {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        let known = buffer.len();
        loop {
            match &mut self.chunk_left {
                Some(left) => unchunk(&mut self.unread, left, buffer)?,
                None => buffer.append(&mut self.unread),
            }
            if buffer.len() > known {
                return Ok(());
            }
            self.link.read(&mut self.unread).await?;
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.link.write(bytes).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("ICY 200 OK\r\n\u{d3}", Some(Answer::Stream { head: 12, is_chunked: false }))]
    #[case("HTTP/1.1 200 OK\r\n\r\n", Some(Answer::Stream { head: 19, is_chunked: false }))]
    #[case("HTTP/1.1 200 OK\r\ntransfer-encoding: Chunked\r\n\r\n", Some(Answer::Stream { head: 47, is_chunked: true }))]
    #[case("HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n", Some(Answer::NoSuchMount))]
    #[case("SOURCETABLE 200 OK\r\n", Some(Answer::NoSuchMount))]
    #[case("HTTP/1.0 401 Unauthorized\r\n", Some(Answer::Refused))]
    #[case("ERROR - Bad Password\r\n", Some(Answer::Refused))]
    #[case("HTTP/1.1 503 Busy\r\n\r\n", Some(Answer::Status(503)))]
    #[case("SSH-2.0\r\n", Some(Answer::NotNtrip))]
    #[case("ICY 200", None)]
    #[case("HTTP/1.1 200 OK\r\nServer: a\r\n", None)]
    fn reads_an_answer(#[case] text: &str, #[case] expected: Option<Answer>) {
        assert_eq!(answer(text.as_bytes()), expected);
    }

    #[rstest]
    fn chunks_give_the_same_data_however_they_arrive(#[values(1, 2, 3, 7, 99)] step: usize) {
        let (mut unread, mut left, mut data) = (Vec::new(), 0, Vec::new());
        for piece in b"3\r\n\r\na\r\nA;name=x\r\n0123456789\r\n".chunks(step) {
            unread.extend(piece);
            unchunk(&mut unread, &mut left, &mut data).unwrap();
        }
        assert_eq!(data, b"\r\na0123456789");
    }

    #[rstest]
    fn the_last_chunk_or_a_false_one_ends_the_stream(#[values("0\r\n\r\n", "xyz\r\n")] text: &str) {
        assert!(unchunk(&mut text.into(), &mut 0, &mut Vec::new()).is_err());
    }
}
