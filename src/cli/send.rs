//! `gnss-hil send`.

use super::Global;
use super::args::scenarios::assignment;
use super::args::targets::Ports;
use super::terminal::exit::Exit;
use super::terminal::output;
use super::terminal::signals;
use crate::device::Profiles;
use crate::device::contract::Risk;
use crate::error::Error;
use crate::protocol::command::Command;
use crate::protocol::value::{Value, number};
use crate::protocol::{dialect, sentence, sirf, words};
use crate::runner::Adhoc;
use crate::suite::target::{Target, real_time};
use crate::yaml::parse_duration;
use std::io::IsTerminal;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  gnss-hil send PAIR059 --device /dev/ttyUSB0
  gnss-hil send PQTMSAVEPAR --rig rig.yaml --slot left --allow nvm
  gnss-hil send MID132 --device /dev/ttyUSB1

What the command changes stays changed. Exit 1 means that it was refused, or that a due reply did not come.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A sentence's body or the whole sentence, or a SiRF binary message such as MID132
    command: String,
    /// The fields of a binary message
    #[arg(value_name = "FIELD=VALUE", value_parser = assignment)]
    fields: Vec<(String, String)>,
    #[command(flatten)]
    ports: Ports,
    /// Risks that the command may take
    #[arg(long, value_name = "RISK", value_delimiter = ',')]
    allow: Vec<Risk>,
    /// How long to wait for the reply
    #[arg(long, value_name = "TIME", value_parser = parse_duration, default_value = "3s")]
    within: Duration,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let command = args.command().map_err(Error::input)?;
    let profiles = Profiles::load(&global.devices)?;
    let Ok([slot]) = <[_; 1]>::try_from(args.ports.slots(&profiles)?.1) else {
        return Err(Error::input("name one module, with --device or with --rig and --slot"));
    };
    real_time(&signals::cancel_on_signal().map_err(Error::rig)?, async {
        let (mut transport, slot) = Target::real(slot).open().await.map_err(Error::rig)?;
        let mut module = Adhoc::connect(&slot, &profiles, &mut *transport).await?;
        module.notes().iter().for_each(|note| output::status(&words::explain(note)));
        let notes = module.notes().len();
        let risks = module.variant.handling(&command).risks;
        let forbidden = Vec::from_iter(risks.iter().filter(|risk| !args.allow.contains(risk)).map(Risk::to_string));
        if !forbidden.is_empty() {
            module.finish().await;
            return Err(Error::input(format!(
                "{} was not sent: it needs --allow {}",
                command.name(),
                forbidden.join(",")
            )));
        }
        if module.variant.command(&command.name()).is_none() {
            output::status(&format!(
                "{} is not in the profile of {}, so its risks are unknown",
                command.name(),
                module.variant.id
            ));
        }
        let exchange = module.send(command, args.within, &slot).await?;
        module.notes()[notes..].iter().for_each(|note| output::status(&words::explain(note)));
        exchange.replies.iter().try_for_each(|reply| show_reply(reply))?;
        match exchange.failure {
            Some(message) => {
                output::error(words::explain(&message));
                return Ok(Exit::Failed);
            }
            None if exchange.replies.is_empty() => output::status("sent; no reply came, and none was due"),
            None => {}
        }
        Ok(Exit::Passed)
    })
}

/// A script that reads the replies gets them as they came, so there the words go to standard error.
fn show_reply(reply: &str) -> Result<(), Error> {
    let explained = words::explain(reply);
    if std::io::stdout().is_terminal() {
        return output::result(&explained);
    }
    if explained != reply {
        output::status(&explained);
    }
    output::result(reply)
}

impl Args {
    fn command(&self) -> Result<Command, String> {
        if self.command.starts_with(dialect::sirf::MID.prefix) {
            let value = |text: &str| number(text).map_or_else(|| Value::from(Some(text)), Value::Number);
            let fields = Vec::from_iter(self.fields.iter().map(|(name, text)| (name.as_str(), value(text))));
            sirf::encode(&self.command, &fields).map(Command::Sirf)
        } else if self.fields.is_empty() {
            Ok(Command::Sentence(sentence::body_of(&self.command)?.into()))
        } else {
            Err("only a binary message takes FIELD=VALUE; write a sentence with commas".into())
        }
    }
}
