//! `gnss-hil send`.

use super::args::scenarios::assignment;
use super::args::targets;
use super::terminal::exit::Exit;
use super::terminal::output;
use super::terminal::signals;
use super::{Global, typed};
use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::error::Error;
use crate::protocol::words;
use crate::runner::Adhoc;
use crate::suite::target::unless_cancelled;
use crate::yaml::parse_duration;
use std::io::IsTerminal;
use std::time::Duration;

const EXAMPLES: &str = "\
What the command changes stays changed. Exit 1 means that it was refused or not understood, or that a due reply did not come.

Examples:
  gnss-hil send PAIR059 --device /dev/ttyUSB0
  gnss-hil send PQTMSAVEPAR --rig rig.yaml --slot left --allow nvm
  gnss-hil send PSRF125 --device sim --variant l30";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A sentence's body or the whole sentence, or a SiRF binary message such as MID132; in any letter case
    command: String,
    /// The fields of a binary message
    #[arg(value_name = "FIELD=VALUE", value_parser = assignment)]
    fields: Vec<(String, String)>,
    /// Risks that the command may take
    #[arg(long, value_name = "RISK", value_delimiter = ',')]
    allow: Vec<Risk>,
    /// How long to wait for each reply
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "3s")]
    within: Duration,
    #[command(flatten)]
    targets: targets::Args,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let profiles = Profiles::load(&global.devices)?;
    let command = typed::parse(&args.command, &args.fields, &profiles).map_err(Error::input)?;
    let target = args.targets.one_that_answers(&profiles)?;
    unless_cancelled(target.runtime(), &signals::cancel_on_signal().map_err(Error::rig)?, async {
        let (mut transport, slot) = target.open().await.map_err(Error::rig)?;
        let mut module = Adhoc::connect(&slot, &profiles, &mut *transport).await?;
        module.notes().iter().for_each(|note| output::status(&words::explain(note)));
        let outcome = typed::send(&mut module, command, &args.allow, args.within).await?;
        outcome.notes.iter().for_each(|note| output::status(note));
        outcome.replies.iter().try_for_each(|(reply, meaning)| show_reply(reply, meaning))?;
        outcome.failure.iter().for_each(output::error);
        Ok(if outcome.failure.is_some() { Exit::Failed } else { Exit::Passed })
    })
}

/// A script that reads the replies gets them as they came, so there the words go to standard error.
fn show_reply(reply: &str, meaning: &str) -> Result<(), Error> {
    if std::io::stdout().is_terminal() {
        return output::result(meaning);
    }
    if meaning != reply {
        output::status(meaning);
    }
    output::result(reply)
}
