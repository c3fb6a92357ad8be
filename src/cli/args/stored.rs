//! The arguments of a run as its record keeps them, so that `--resume` needs no others.

use crate::record::Arguments;
use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

const PATHS: &str = "paths";
/// They say nothing of what a run tests, or are not those of `run`.
const NOT_KEPT: [&str; 5] = ["out", "resume", "verbose", "image", "expect-firmware"];
/// A new argument of one group replaces the whole group.
const GROUPS: [&[&str]; 2] = [&["device", "rig", "slot"], &["listen", "allow"]];

/// Those on the command line, without any default.
pub fn given(command: &Command, matches: &ArgMatches) -> Arguments {
    let mut given = Arguments::new();
    for argument in command.get_arguments() {
        let (id, name) = (argument.get_id().as_str(), argument.get_long().unwrap_or(PATHS));
        let is_given =
            matches.try_contains_id(id).is_ok() && matches.value_source(id) == Some(ValueSource::CommandLine);
        if is_given && !NOT_KEPT.contains(&name) {
            let values = matches.get_raw(id).into_iter().flatten().map(|value| value.to_string_lossy().into_owned());
            let takes_values = argument.get_action().takes_values();
            given.insert(name.into(), if takes_values { values.collect() } else { Vec::new() });
        }
    }
    given
}

pub fn overlaid(mut stored: Arguments, new: Arguments) -> Arguments {
    for group in GROUPS.iter().filter(|group| group.iter().any(|&name| new.contains_key(name))) {
        stored.retain(|name, _| !group.contains(&name.as_str()));
    }
    stored.extend(new);
    stored
}

/// As they would stand on a command line.
pub fn words(arguments: &Arguments) -> Vec<String> {
    let mut words = Vec::new();
    for (name, values) in arguments.iter().filter(|(name, _)| *name != PATHS) {
        if values.is_empty() {
            words.push(format!("--{name}"));
        }
        words.extend(values.iter().map(|value| format!("--{name}={value}")));
    }
    words.push("--".into());
    words.extend(arguments.get(PATHS).into_iter().flatten().cloned());
    words
}
