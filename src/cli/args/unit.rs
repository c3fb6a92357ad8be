//! The arguments that say which piece of hardware is tested.

use super::scenarios::assignment;
use crate::error::Error;
use crate::record::Meta;
use crate::suite::target::Target;

#[derive(clap::Args, Clone)]
#[group(id = "label")]
pub struct Args {
    /// Which piece of hardware is tested, for the reports: its serial number, say
    #[arg(long, value_name = "ID", value_parser = unit)]
    unit: Option<String>,
    /// A fact about it, such as lot=2614
    #[arg(long, value_name = "KEY=VALUE", value_parser = fact)]
    meta: Vec<(String, String)>,
}

impl Args {
    /// What is given here replaces what a slot says.
    pub fn label(&self, targets: &mut [Target]) -> Result<(), Error> {
        if self.unit.is_some() && targets.len() > 1 && !targets.iter().all(Target::is_simulated) {
            return Err(Error::input(format!(
                "--unit names one module, and this run has {}; choose one with --slot, or give each slot a `unit`",
                targets.len()
            )));
        }
        let meta = Meta::from_iter(self.meta.iter().cloned());
        if let Some((key, _)) = self.meta.iter().find(|(key, value)| meta[key] != *value) {
            return Err(Error::input(format!("--meta gives `{key}` two values")));
        }
        for target in targets {
            target.unit = self.unit.clone().or(target.unit.take());
            target.meta.extend(meta.clone());
        }
        Ok(())
    }
}

fn unit(text: &str) -> Result<String, String> {
    if text.trim().is_empty() { Err("it is empty".into()) } else { Ok(text.trim().into()) }
}

fn fact(text: &str) -> Result<(String, String), String> {
    let (key, value) = assignment(text)?;
    if key.is_empty() { Err("the key is empty".into()) } else { Ok((key, value)) }
}
