//! A module as a state machine: bytes and time in, bytes out.

pub(crate) mod rtcm;
pub(crate) mod world;
