//! The client's side of Telnet (RFC 854, 856, 858) with the COM port option (RFC 2217). No I/O.

use super::control_lines::{ControlLines, Line};

const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const SB: u8 = 250;
const SE: u8 = 240;
const BINARY: u8 = 0;
const SUPPRESS_GO_AHEAD: u8 = 3;
const COM_PORT: u8 = 44;
const SET_BAUDRATE: u8 = 1;
const SET_CONTROL: u8 = 5;
/// Values of SET-CONTROL.
const DTR_ON: u8 = 8;
const DTR_OFF: u8 = 9;
const RTS_ON: u8 = 11;
const RTS_OFF: u8 = 12;
/// A server's answer carries the command's number plus 100.
const BAUDRATE_IS: u8 = 101;
const CONTROL_IS: u8 = 105;
/// SET-DATASIZE 8, SET-PARITY none, SET-STOPSIZE 1, SET-CONTROL no flow control.
const LINE_FORMAT: [[u8; 2]; 4] = [[2, 8], [3, 1], [4, 1], [5, 1]];
const OFFERS: [[u8; 2]; 5] =
    [[WILL, BINARY], [DO, BINARY], [WILL, SUPPRESS_GO_AHEAD], [DO, SUPPRESS_GO_AHEAD], [WILL, COM_PORT]];
const LONGEST_SUBNEGOTIATION: usize = 64;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option(u8),
    Sub,
    SubCommand,
}

#[derive(Default)]
pub struct Telnet {
    state: State,
    sub: Vec<u8>,
    /// What has been said once is not said again, or both sides would answer each other for ever.
    said: Vec<[u8; 2]>,
    /// Bytes for the server.
    pub outgoing: Vec<u8>,
    pub has_com_port: bool,
    /// The rate that the server last confirmed.
    pub baud: Option<u32>,
    /// The levels that the server last confirmed.
    lines: ControlLines,
}

impl Telnet {
    pub fn new() -> Self {
        let mut telnet = Self::default();
        OFFERS.into_iter().for_each(|offer| telnet.say(offer));
        telnet
    }

    pub fn send(&mut self, data: &[u8]) {
        for &byte in data {
            self.outgoing.extend(std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)));
        }
    }

    pub fn ask_for_format(&mut self) {
        LINE_FORMAT.iter().for_each(|setting| self.ask(setting));
    }

    pub fn ask_for_line(&mut self, line: Line, is_asserted: bool) {
        let (level, on, off) = match line {
            Line::Dtr => (&mut self.lines.dtr, DTR_ON, DTR_OFF),
            Line::Rts => (&mut self.lines.rts, RTS_ON, RTS_OFF),
        };
        *level = None;
        self.ask(&[SET_CONTROL, if is_asserted { on } else { off }]);
    }

    /// None until the server has answered.
    pub fn level(&self, line: Line) -> Option<bool> {
        self.lines.level(line)
    }

    pub fn ask_for_baud(&mut self, baud: u32) {
        self.baud = None;
        self.ask(&[&[SET_BAUDRATE][..], &baud.to_be_bytes()].concat());
    }

    fn ask(&mut self, request: &[u8]) {
        self.outgoing.extend([IAC, SB, COM_PORT]);
        self.send(request);
        self.outgoing.extend([IAC, SE]);
    }

    fn say(&mut self, words: [u8; 2]) {
        if !self.said.contains(&words) {
            self.said.push(words);
            self.outgoing.extend([IAC, words[0], words[1]]);
        }
    }

    /// Appends the port's own bytes to `data`.
    pub fn receive(&mut self, bytes: &[u8], data: &mut Vec<u8>) {
        for &byte in bytes {
            self.state = match (self.state, byte) {
                (State::Data, IAC) => State::Command,
                (State::Data, _) | (State::Command, IAC) => {
                    data.push(byte);
                    State::Data
                }
                (State::Command, WILL..=DONT) => State::Option(byte),
                (State::Command, SB) => {
                    self.sub.clear();
                    State::Sub
                }
                (State::Command, _) => State::Data,
                (State::Option(verb), option) => {
                    self.negotiate(verb, option);
                    State::Data
                }
                (State::Sub, IAC) => State::SubCommand,
                (State::Sub, _) | (State::SubCommand, IAC) => {
                    if self.sub.len() < LONGEST_SUBNEGOTIATION {
                        self.sub.push(byte);
                    }
                    State::Sub
                }
                (State::SubCommand, _) => {
                    self.take_answer();
                    State::Data
                }
            };
        }
    }

    fn take_answer(&mut self) {
        match self.sub[..] {
            [COM_PORT, BAUDRATE_IS, a, b, c, d] => self.baud = Some(u32::from_be_bytes([a, b, c, d])),
            [COM_PORT, CONTROL_IS, value @ (DTR_ON | DTR_OFF)] => self.lines.dtr = Some(value == DTR_ON),
            [COM_PORT, CONTROL_IS, value @ (RTS_ON | RTS_OFF)] => self.lines.rts = Some(value == RTS_ON),
            _ => {}
        }
    }

    fn negotiate(&mut self, verb: u8, option: u8) {
        let is_wanted = matches!(option, BINARY | SUPPRESS_GO_AHEAD | COM_PORT);
        self.has_com_port |= option == COM_PORT && matches!(verb, DO | WILL);
        match verb {
            DO => self.say([if is_wanted { WILL } else { WONT }, option]),
            WILL => self.say([if is_wanted { DO } else { DONT }, option]),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    fn parts_data_from_commands_however_they_are_chunked(#[values(1, 2, 5, 100)] chunk: usize) {
        let stream = b"a\xff\xffb\xff\xfd\x2c\xff\xfb\x01\xff\xfb\x01\xff\xfa\x2c\x65\x00\x00\xff\xff\x00\xff\xf0c\r\0";
        let (mut telnet, mut data) = (Telnet::new(), Vec::new());
        telnet.outgoing.clear();
        stream.chunks(chunk).for_each(|bytes| telnet.receive(bytes, &mut data));
        assert_eq!(data, b"a\xffbc\r\0");
        assert_eq!((telnet.has_com_port, telnet.baud), (true, Some(0xFF00)));
        assert_eq!(telnet.outgoing, b"\xff\xfe\x01", "echo is refused once");
    }

    #[test]
    fn doubles_the_escape_byte_in_data_and_requests() {
        let mut telnet = Telnet::default();
        telnet.send(b"\xa0\xff");
        telnet.ask_for_baud(0x01FF);
        assert_eq!(telnet.outgoing, b"\xa0\xff\xff\xff\xfa\x2c\x01\x00\x00\x01\xff\xff\xff\xf0");
    }
}
