//! The program's account of itself: the subcommands by job for `--help`, and the command reference.

use clap::{Arg, Command};
use std::collections::HashMap;

/// Every subcommand stands under one job.
const JOBS: [(&str, &[&str]); 6] = [
    ("Look at a module", &["probe", "monitor", "send", "snapshot", "check"]),
    ("Run tests", &["run", "list", "update"]),
    ("Compare and sign results", &["report", "diff", "trend", "sign", "verify"]),
    ("Write scenarios", &["init", "lint", "support", "coverage", "mutate"]),
    ("Work without hardware", &["sim", "sim-control"]),
    ("Set up your tools", &["schema", "completions", "reference"]),
];

const PREAMBLE: &str =
    "# Commands\n\n`gnss-hil reference` prints this page, and `--help` after a command its part of it.\n";

/// clap lists subcommands under one heading only.
pub fn grouped(program: Command) -> Command {
    let mut groups = String::new();
    for (job, commands) in by_job(&program) {
        groups += &format!("\n{job}:\n");
        commands.iter().for_each(|command| groups += &format!("  {:<12} {}\n", command.get_name(), about(command)));
    }
    program.help_template(format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n{groups}\nOptions:\n{{options}}{{after-help}}"
    ))
}

fn by_job(program: &Command) -> impl Iterator<Item = (&str, Vec<&Command>)> {
    JOBS.iter().map(|(job, names)| (*job, names.iter().filter_map(|name| program.find_subcommand(name)).collect()))
}

fn about(command: &Command) -> String {
    command.get_about().map(ToString::to_string).unwrap_or_default()
}

/// As Markdown. An option that several commands share is described under the first.
pub fn reference(mut program: Command) -> String {
    program.build();
    let mut described = HashMap::new();
    let mut text = format!("{PREAMBLE}\nEvery command takes these options:\n\n");
    text += &options(&program, &mut described, |arg| arg.is_global_set());
    for (job, commands) in by_job(&program) {
        text += &format!("\n## {job}\n");
        for command in commands {
            text += &format!("\n### `{}`\n\n{}.\n", command.get_name(), about(command));
            let mut lines = options(command, &mut described, |arg| !arg.is_global_set());
            let orders = command.get_subcommands().filter(|order| order.get_name() != "help");
            orders.for_each(|order| lines += &format!("- `{}`: {}\n", usage(order), about(order)));
            if !lines.is_empty() {
                text += &format!("\n{lines}");
            }
            text += &notes_and_examples(command);
        }
    }
    text
}

/// `described` has each line that stands on the page already, and the command that it stands under.
fn options<'a>(command: &'a Command, described: &mut HashMap<String, &'a str>, wanted: fn(&Arg) -> bool) -> String {
    let (mut own, mut shared) = (String::new(), indexmap::IndexMap::<&str, Vec<String>>::new());
    for arg in command.get_arguments().filter(|arg| wanted(arg) && !arg.is_hide_set() && arg.get_id() != "help") {
        let line = format!("- `{arg}`: {}\n", meaning(arg));
        match (described.get(&line), arg.get_long()) {
            (Some(first), Some(long)) => shared.entry(first).or_default().push(format!("`--{long}`")),
            _ => own += &line,
        }
        described.entry(line).or_insert(command.get_name());
    }
    own + &String::from_iter(
        shared.iter().map(|(first, flags)| format!("- As for [`{first}`](#{first}): {}\n", flags.join(" "))),
    )
}

fn meaning(arg: &Arg) -> String {
    let help = arg.get_long_help().or(arg.get_help()).map(|help| help.to_string().replace('\n', " "));
    let takes_a_value = arg.get_action().takes_values();
    let choices = Vec::from_iter(arg.get_possible_values().iter().map(|value| format!("`{}`", value.get_name())));
    let choices = (takes_a_value && !choices.is_empty()).then(|| format!("One of {}", choices.join(", ")));
    let default = arg.get_default_values().first().filter(|_| takes_a_value);
    let default = default.map(|value| format!("The default is `{}`", value.display()));
    Vec::from_iter(
        [help, choices, default].into_iter().flatten().map(|part| format!("{}.", part.trim_end_matches('.'))),
    )
    .join(" ")
}

fn usage(order: &Command) -> String {
    let args = order.get_arguments().filter(|arg| !arg.is_global_set() && arg.get_id() != "help").map(Arg::to_string);
    Vec::from_iter([order.get_name().to_owned()].into_iter().chain(args)).join(" ")
}

/// A command's closing text is paragraphs, one of which may be indented lines under `Example:` or `Examples:`.
fn notes_and_examples(command: &Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let paragraphs = text.split("\n\n").filter(|part| !part.is_empty()).map(|part| match part.split_once('\n') {
        Some(("Example:" | "Examples:", lines)) => {
            let lines = lines.lines().map(|line| format!("{}\n", line.strip_prefix("  ").unwrap_or(line)));
            format!("\n```sh\n{}```\n", String::from_iter(lines))
        }
        _ => format!("\n{part}\n"),
    });
    paragraphs.collect()
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn every_subcommand_has_one_job() {
        let program = super::super::Cli::command();
        let mut all = Vec::from_iter(program.get_subcommands().map(|command| command.get_name()));
        let mut listed = super::JOBS.map(|(_, names)| names).concat();
        all.sort();
        listed.sort();
        assert_eq!(listed, all);
    }
}
