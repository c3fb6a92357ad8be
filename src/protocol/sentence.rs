//! The text between `$` and `*`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sentence<'a> {
    body: &'a str,
}

impl<'a> Sentence<'a> {
    pub fn new(body: &'a str) -> Self {
        Self { body }
    }

    pub fn body(&self) -> &'a str {
        self.body
    }

    /// `GNGGA`, `PAIR001`.
    pub fn address(&self) -> &'a str {
        let end = self.body.bytes().position(|byte| byte == b',');
        &self.body[..end.unwrap_or(self.body.len())]
    }

    /// `GN`; proprietary sentences have none.
    pub fn talker(&self) -> Option<&'a str> {
        let address = self.address();
        let standard = address.len() == 5 && !address.starts_with('P');
        if standard { address.get(..2) } else { None }
    }

    /// `GGA` for a standard sentence, the whole address for a proprietary one.
    pub fn name(&self) -> &'a str {
        &self.address()[self.talker().map_or(0, str::len)..]
    }

    /// Its name in a profile, where the sentences of a log dump keep their talker: `LOGGA`.
    pub fn documented_name(&self) -> &'a str {
        if self.talker() == Some("LO") { self.address() } else { self.name() }
    }

    /// The fields after the address.
    pub fn fields(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.body.split(',').skip(1)
    }

    /// The field at `index`, counted from 0 after the address.
    pub fn field(&self, index: usize) -> Option<&'a str> {
        self.fields().nth(index)
    }
}

pub fn checksum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, byte| sum ^ byte)
}

/// `body` as it goes on the wire.
pub fn encode(body: &str) -> Vec<u8> {
    format!("${body}*{:02X}\r\n", checksum(body.as_bytes())).into_bytes()
}

/// Whether `byte` may stand between `$` and `*`.
pub fn is_body_byte(byte: u8) -> bool {
    matches!(byte, 0x20..=0x7E) && byte != b'$' && byte != b'*'
}

/// The body of a sentence that a person wrote, bare or pasted whole from a manual.
pub fn body_of(text: &str) -> Result<&str, String> {
    let text = text.trim().trim_end_matches("<CR><LF>").trim_end();
    let text = text.strip_prefix('$').unwrap_or(text);
    let (body, printed) = match text.rsplit_once('*') {
        Some((body, printed)) => (body, Some(printed)),
        None => (text, None),
    };
    if body.is_empty() {
        return Err("the sentence is empty".into());
    }
    if let Some(odd) = body.chars().find(|&c| !c.is_ascii() || !is_body_byte(c as u8)) {
        return Err(format!("{odd:?} cannot stand in a sentence"));
    }
    let sum = checksum(body.as_bytes());
    match printed {
        Some(printed) if printed.len() > 2 || u8::from_str_radix(printed, 16) != Ok(sum) => {
            Err(format!("the checksum of `{body}` is {sum:02X}, not {printed}; correct it or leave it out"))
        }
        _ => Ok(body),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("GNGGA,1,2", Some("GN"), "GGA")]
    #[case("PAIR001,058,0", None, "PAIR001")]
    #[case("POLYN", None, "POLYN")]
    fn splits_the_address(#[case] body: &str, #[case] talker: Option<&str>, #[case] name: &str) {
        let sentence = Sentence::new(body);
        assert_eq!((sentence.talker(), sentence.name()), (talker, name));
    }

    #[rstest]
    #[case("PAIR058,15")]
    #[case("$PAIR058,15*1F")]
    #[case("$PAIR058,15*1f<CR><LF>")]
    fn reads_a_sentence_as_people_write_it(#[case] text: &str) {
        assert_eq!(body_of(text), Ok("PAIR058,15"));
        assert_eq!(encode("PAIR058,15"), b"$PAIR058,15*1F\r\n");
    }

    #[rstest]
    #[case("$PAIR058,15*1E", "is 1F, not 1E")]
    #[case("PAIR072,\u{2013}5", "cannot stand")]
    #[case("$", "empty")]
    fn names_what_is_wrong(#[case] text: &str, #[case] cause: &str) {
        assert!(body_of(text).unwrap_err().contains(cause));
    }
}
