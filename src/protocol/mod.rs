//! Bytes to frames to named fields, and back. No I/O, clocks or variants.

pub mod command;
pub mod corrections;
pub mod dialect;
pub mod field_type;
pub mod frame;
pub mod framer;
pub mod gps_time;
pub mod locus;
pub mod message;
pub mod nmea;
pub mod rtcm;
pub mod sentence;
pub mod sirf;
pub mod value;
pub mod words;
