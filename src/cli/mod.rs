//! The command line: one file a subcommand, with its arguments and what it prints. The work is done in `suite`.

mod args;
mod check;
mod coverage;
mod diff;
mod help;
mod init;
mod lint;
mod list;
mod monitor;
mod mutate;
mod probe;
#[cfg(unix)]
mod process_limits;
mod report;
mod resume;
mod run;
mod schema;
mod send;
mod sign;
mod sim;
mod snapshot;
mod support;
mod terminal;
mod trend;
mod typed;
mod update;
mod verify;

use crate::error::Error;
use crate::record::Arguments;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use std::path::PathBuf;
use std::process::ExitCode;
use terminal::exit::Exit;
use terminal::output;

const EXAMPLES: &str = "\
Examples:
  gnss-hil run scenarios/lc29h --device sim --strict
  gnss-hil run scenarios --device /dev/ttyUSB0 --tag smoke --strict
  gnss-hil check drive.nmea --variant lc29h-aa

Exit codes: 0 passed; 1 a module failed or something was found; 2 bad arguments or files, or no case ran;
3 rig fault, or with --strict a case not judged; 130 interrupted.";

/// Hardware-in-the-loop tests for GNSS modules
#[derive(Parser)]
#[command(name = "gnss-hil", version, after_help = EXAMPLES)]
struct Cli {
    #[command(flatten)]
    global: Global,
    #[command(subcommand)]
    command: Command,
}

/// Options of every subcommand.
#[derive(Args)]
struct Global {
    /// Add the device profiles in this directory
    #[arg(long, global = true, value_name = "DIR")]
    devices: Vec<PathBuf>,
    /// Log the wire to standard error (RUST_LOG overrides; NO_COLOR turns off its colour)
    #[arg(short, long, global = true)]
    verbose: bool,
    /// Those of the subcommand, for the record.
    #[arg(skip)]
    arguments: Arguments,
}

/// Each has a file with `struct Args` and `fn run(args: Args, global: &Global) -> Result<Exit, Error>`.
#[derive(Subcommand)]
enum Command {
    /// Show what changed between two runs, and exit 1 on a regression
    Diff(diff::Args),
    /// Follow results across firmware versions, and exit 1 on a regression
    Trend(trend::Args),
    /// Rebuild the reports of a run, or merge several runs
    Report(report::Args),
    /// Sign a run or update with an SSH key
    Sign(sign::Args),
    /// Check that a run or update is unchanged and true to its record, and who signed it
    Verify(verify::Args),
    /// Check saved logs against the stream rules
    Check(check::Args),
    /// Run scenarios on modules, the simulator or a log
    Run(Box<run::Args>),
    /// Run, flash new firmware, run again, and show what changed
    Update(Box<update::Args>),
    /// Find and identify modules, and write a rig file
    Probe(probe::Args),
    /// Watch a module's fix, satellites and messages, and send it commands
    Monitor(monitor::Args),
    /// Write a good module's firmware, settings and output as a scenario
    Snapshot(snapshot::Args),
    /// Send one command to a module, and show its replies
    Send(send::Args),
    /// Serve a simulated module in real time, or write its output to a file
    Sim(Box<sim::Args>),
    /// Switch, disturb or flash a served module
    SimControl(sim::ControlArgs),
    /// Show the cases and the module time that they take
    List(list::Args),
    /// Check scenario files without a module
    Lint(lint::Args),
    /// Write a starter project, or copy out a built-in suite
    Init(init::Args),
    /// Print the JSON Schema of a kind of file, for editors
    Schema(schema::Args),
    /// Show what each variant supports, or one command's parameters and results
    Support(support::Args),
    /// Show which commands, range ends, refusals and messages the scenarios check
    Coverage(coverage::Args),
    /// Plant firmware defects in the simulator, and show those that no case catches
    Mutate(mutate::Args),
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print every command and option, as Markdown
    Reference,
}

/// Runs the `gnss-hil` program on the process's arguments.
pub fn main() -> ExitCode {
    #[cfg(unix)]
    process_limits::adapt();
    let Cli { global, command } = parse().unwrap_or_else(|error| {
        if error.use_stderr() {
            let words = Vec::from_iter(std::env::args_os().map(|word| word.to_string_lossy().into()));
            args::out::clear_despite(&words, &Cli::command());
        }
        error.exit()
    });
    output::start_log(global.verbose);
    let result: Result<Exit, Error> = match command {
        Command::Diff(args) => diff::run(args, &global),
        Command::Trend(args) => trend::run(args, &global),
        Command::Sign(args) => sign::run(args, &global),
        Command::Report(args) => report::run(args, &global),
        Command::Verify(args) => verify::run(args, &global),
        Command::Check(args) => check::run(args, &global),
        Command::Run(args) => match &args.resume {
            Some(directory) => resume::run(directory, &args, &global),
            None => run::run(*args, &global),
        },
        Command::Update(args) => update::run(*args, &global),
        Command::Probe(args) => probe::run(args, &global),
        Command::Send(args) => send::run(args, &global),
        Command::Sim(args) => sim::run(*args, &global),
        Command::SimControl(args) => sim::control(args),
        Command::List(args) => list::run(args, &global),
        Command::Lint(args) => lint::run(args, &global),
        Command::Init(args) => init::run(args),
        Command::Schema(args) => schema::run(args),
        Command::Support(args) => support::run(args, &global),
        Command::Monitor(args) => monitor::run(args, &global),
        Command::Snapshot(args) => snapshot::run(args, &global),
        Command::Reference => output::raw(help::reference(Cli::command()).as_bytes()).map(|()| Exit::Passed),
        Command::Coverage(args) => coverage::run(args, &global),
        Command::Mutate(args) => mutate::run(args, &global),
        Command::Completions { shell } => completions(shell),
    };
    let exit = result.unwrap_or_else(|error| {
        output::error(&error);
        error.kind().into()
    });
    ExitCode::from(exit as u8)
}

fn parse() -> Result<Cli, clap::Error> {
    let mut command = help::grouped(Cli::command());
    let matches = command.try_get_matches_from_mut(std::env::args_os())?;
    let mut cli = Cli::from_arg_matches(&matches)?;
    if let Some((name, matches)) = matches.subcommand()
        && let Some(subcommand) = command.find_subcommand(name)
    {
        cli.global.arguments = args::stored::given(subcommand, matches);
    }
    Ok(cli)
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "gnss-hil", &mut script);
    output::raw(&script).map(|()| Exit::Passed)
}
