//! `gnss-hil init`.

use super::schema;
use super::terminal::exit::Exit;
use super::terminal::output;
use crate::device::Profiles;
use crate::error::Error;
use crate::record::store;
use crate::report::waiver_draft;
use crate::scenario;
use crate::suite::{plans, stored};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const WAIVERS: &str = "waivers.yaml";

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gnss-hil init my-tests\n  gnss-hil init --suite lc29h\n  gnss-hil init --waivers FAILED"
)]
pub struct Args {
    /// Where to write; no file is replaced
    #[arg(default_value = ".")]
    directory: PathBuf,
    /// Copy out this built-in suite in place of the starter: lc29h, l89, rys352x, l76, l30 or nmea
    #[arg(long, value_name = "NAME")]
    suite: Option<String>,
    /// Write waivers.yaml in place of the starter, with a waiver to fill in for each failure of this run
    #[arg(long, value_name = "RUN", conflicts_with = "suite")]
    waivers: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<Exit, Error> {
    let mut files = match (&args.suite, &args.waivers) {
        (Some(name), _) => suite(name)?,
        (None, Some(run)) => BTreeMap::from([(WAIVERS.into(), waivers(run)?)]),
        (None, None) => BTreeMap::from([
            ("scenarios/first.yaml".into(), include_str!("starter/first.yaml").into()),
            ("rig.yaml".into(), include_str!("starter/rig.yaml").into()),
            (plans::FILE.into(), include_str!("starter/gnss-hil.yaml").into()),
            ("plans.schema.json".into(), schema::text(schema::Kind::Plans)?),
            ("scenario.schema.json".into(), schema::text(schema::Kind::Scenario)?),
        ]),
    };
    files.retain(|name, text| {
        std::fs::read(args.directory.join(name)).ok().is_none_or(|there| there != text.as_bytes())
    });
    if let Some(taken) = files.keys().map(|name| args.directory.join(name)).find(|path| path.symlink_metadata().is_ok())
    {
        return Err(Error::input(format!("{} exists, so nothing was written", taken.display())));
    }
    for (name, text) in &files {
        let path = args.directory.join(name);
        std::fs::create_dir_all(path.with_file_name("")).map_err(|error| store::Error::writing(&path, error))?;
        store::write_whole(&path, text.as_bytes())?;
        output::result(&path.display().to_string())?;
    }
    output::status(&if args.waivers.is_some() {
        format!(
            "next: fill in each reason and owner, then run with --waivers {}",
            args.directory.join(WAIVERS).display()
        )
    } else {
        format!("next: gnss-hil run {} --device sim --strict", args.directory.join("scenarios").display())
    });
    Ok(Exit::Passed)
}

fn waivers(path: &Path) -> Result<String, Error> {
    let draft = waiver_draft::of(&stored::load(path)?, chrono::Utc::now().date_naive());
    draft.ok_or_else(|| {
        Error::input(format!("{}: no case of this run has a failure that needs a waiver", path.display()))
    })
}

/// A suite's files, and those that it includes from beside it.
fn suite(name: &str) -> Result<BTreeMap<String, String>, Error> {
    let path = Path::new("scenarios").join(name.trim_start_matches("scenarios/"));
    let plan = scenario::load_builtin(&path, &Profiles::load(&[])?).map_err(|mut errors| errors.remove(0))?;
    let sources = plan.cases.iter().flat_map(|case| &case.scenario.sources);
    Ok(sources.map(|source| (source.name.to_string(), source.text.to_string())).collect())
}
