//! `gnss-hil support`: what the profiles say of each variant, as Markdown, or of one command.

mod command;

use super::Global;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::device::{Profiles, Variant};
use crate::error::Error;
use crate::yaml::suggest;
use indexmap::{IndexMap, IndexSet};

const PREAMBLE: &str = "# Supported modules\n\n\
    `gnss-hil support` prints this page from the profiles. No variant has been run on hardware.\n";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  gnss-hil support\n  gnss-hil support PAIR058 --variant lc29h-aa")]
pub struct Args {
    /// Show this command's forms, parameters and results
    command: Option<String>,
    /// Only this variant
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
}

pub fn run(args: Args, global: &Global) -> Result<Exit, Error> {
    let profiles = Profiles::load(&global.devices)?;
    let variants =
        profiles.named(args.variant.as_deref())?.map_or_else(|| profiles.variants().to_vec(), |one| vec![one]);
    if let Some(typed) = &args.command {
        let name =
            typed.trim().trim_start_matches('$').split([',', '*']).next().unwrap_or_default().to_ascii_uppercase();
        let text = command::describe(&name, &variants);
        if text.is_empty() {
            let known = variants.iter().flat_map(|variant| &variant.commands).map(|command| &command.name);
            let whose = args.variant.map_or("no profile has".into(), |id| format!("the profile of {id} does not have"));
            return Err(Error::input(format!("{whose} the command `{name}`{}", suggest(&name, known))));
        }
        return output::result(text.trim_end()).map(|()| Exit::Passed);
    }
    let mut families: IndexMap<&str, Vec<&Variant>> = IndexMap::new();
    variants.iter().for_each(|variant| families.entry(&variant.family).or_default().push(variant));
    let sections: Vec<String> = families.iter().map(|(family, variants)| section(family, variants)).collect();
    output::result(format!("{PREAMBLE}{}", sections.concat()).trim_end()).map(|()| Exit::Passed)
}

fn section(family: &str, variants: &[&Variant]) -> String {
    let mut text = format!("\n## `{family}`: {}\n\n", variants[0].spec);
    text += "| Variant | Model | Default baud rate | Lacks | Known firmware |\n|---|---|---|---|---|\n";
    for variant in variants {
        let lacks = documented(variant, false).join(" ");
        let known = Vec::from_iter(variant.firmwares().into_iter().map(|version| format!("`{version}`")));
        text +=
            &format!("| `{}` | {} | {} | {lacks} | {} |\n", variant.id, variant.model, variant.baud, known.join(" "));
    }
    let all: IndexSet<&str> = variants.iter().flat_map(|variant| documented(variant, true)).collect();
    text += &format!("\nCommands and messages: {}.\n", Vec::from_iter(all).join(" "));
    text + &firmware(variants) + &readings(variants)
}

fn firmware(variants: &[&Variant]) -> String {
    let mut rows = Vec::new();
    for variant in variants {
        for version in variant.firmwares() {
            let sources = variant.with_firmware(version).map(|known| known.firmware_sources).unwrap_or_default();
            rows.push(format!(
                "| `{version}` | {} |\n",
                Vec::from_iter(IndexSet::<String>::from_iter(sources)).join("; ")
            ));
        }
    }
    table("| Known firmware | Sources |", rows)
}

fn readings(variants: &[&Variant]) -> String {
    let all = IndexSet::<(&str, &str)>::from_iter(variants.iter().flat_map(|variant| variant.readings()));
    table(
        "| Reading | What the simulator then does |",
        all.iter().map(|(name, about)| format!("| `{name}` | {about} |\n")).collect(),
    )
}

fn table(head: &str, rows: Vec<String>) -> String {
    if rows.is_empty() { String::new() } else { format!("\n{head}\n|---|---|\n{}", rows.concat()) }
}

fn documented(variant: &Variant, supported: bool) -> Vec<&str> {
    let commands = variant.commands.iter().map(|one| (&*one.name, one.section.is_some(), one.supported));
    let messages = variant.messages.iter().map(|one| (&*one.name, one.section.is_some(), one.supported));
    commands.chain(messages).filter(|one| one.1 && one.2 == supported).map(|one| one.0).collect()
}
