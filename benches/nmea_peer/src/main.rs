//! Prints the seconds that `nmea::parse_str` takes over a log that is already in memory and split into lines.

use std::hint::black_box;
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let log = std::fs::read_to_string(std::env::args().nth(1).ok_or("usage: nmea-peer LOG")?)?;
    let lines: Vec<&str> = log.lines().collect();
    let start = Instant::now();
    let parsed = lines.iter().filter(|line| black_box(nmea::parse_str(line)).is_ok()).count();
    println!("{} {parsed} {}", start.elapsed().as_secs_f64(), lines.len());
    Ok(())
}
