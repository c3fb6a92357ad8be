//! `gnss-hil schema`.

use super::output;
use super::terminal::exit::Exit;
use crate::error::Error;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  gnss-hil schema scenario > scenario.schema.json")]
pub struct Args {
    /// The kind of file
    #[arg(default_value = "scenario")]
    kind: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Kind {
    Scenario,
    Profile,
    Rig,
    Waivers,
    #[value(alias = "plan")]
    Plans,
}

pub fn run(args: Args) -> Result<Exit, Error> {
    output::raw(text(args.kind)?.as_bytes()).map(|()| Exit::Passed)
}

pub fn text(kind: Kind) -> Result<String, Error> {
    let schema = match kind {
        Kind::Scenario => of::<crate::scenario::file::ScenarioFile>(),
        Kind::Profile => of::<crate::device::file::ProfileFile>(),
        Kind::Rig => of::<crate::rig::file::RigFile>(),
        Kind::Waivers => of::<crate::report::waivers::WaiverFile>(),
        Kind::Plans => of::<crate::suite::plans::PlansFile>(),
    };
    serde_json::to_string_pretty(&schema).map(|json| json + "\n").map_err(Error::rig)
}

/// Draft 7 is the newest that editors' YAML plug-ins all read.
fn of<T: JsonSchema>() -> Schema {
    SchemaSettings::draft07().into_generator().into_root_schema_for::<T>()
}
