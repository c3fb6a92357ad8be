//! The monitor without a terminal: a line each second, and further ones when something changes.

use super::Display;
use super::view::View;
use crate::cli::terminal::output;
use crate::error::Error;
use std::collections::HashSet;

/// Seconds between two lists of the satellites.
const SATELLITES_EVERY: u64 = 10;

#[derive(Default)]
pub struct Plain {
    /// Of the last line; None before the title.
    second: Option<u64>,
    satellites_due: u64,
    rates: Vec<String>,
    rules: HashSet<String>,
}

impl Display for Plain {
    fn show(&mut self, view: &mut View) -> Result<bool, Error> {
        let second = view.elapsed.as_secs();
        let mut lines = Vec::from_iter(view.log.drain(..));
        if self.second.is_some_and(|last| second > last) {
            lines.push(status(view));
            let (rates, tracked) = (view.rates(), view.tracked());
            if rates != self.rates {
                lines.push(format!("messages: {}", rates.join(", ")));
                self.rates = rates;
            }
            if second >= self.satellites_due && !tracked.is_empty() {
                let levels = tracked.iter().map(|one| {
                    format!(
                        "{} {} {:.0}{}",
                        one.system,
                        one.id,
                        one.cn0.unwrap_or_default(),
                        if one.is_used { "*" } else { "" }
                    )
                });
                lines.push(format!("C/N0 in dB-Hz (* used): {}", Vec::from_iter(levels).join(", ")));
                self.satellites_due = second + SATELLITES_EVERY;
            }
            let is_new = |(rule, _): &(String, String)| self.rules.insert(rule.clone());
            lines.extend(view.findings().into_iter().filter(is_new).map(|(_, line)| line));
        }
        let title = self.second.replace(second).is_none().then(|| view.title.clone());
        let lines = Vec::from_iter(title.into_iter().chain(lines.iter().map(|line| format!("{second:4} s  {line}"))));
        Ok(output::lines_while_read(&lines)? && !view.has_ended)
    }
}

fn status(view: &View) -> String {
    let satellites = view.satellite_counts().map(|counts| format!("satellites: {counts}"));
    let load = Some(format!("line: {}", view.line_load()));
    let parts = [view.time(), Some(view.fix()), view.position(), view.altitude_and_speed(), satellites, load];
    Vec::from_iter(parts.into_iter().flatten()).join("; ")
}

/// What is left to read when the monitor has ended.
pub fn summary(view: &View) -> Result<(), Error> {
    let mut lines = Vec::from_iter(view.findings().into_iter().map(|(_, line)| format!("  {line}")));
    let found = if lines.is_empty() { "nothing" } else { "this:" };
    lines.insert(0, format!("in {} s the stream rules found {found}", view.elapsed.as_secs()));
    output::lines(&lines)
}
