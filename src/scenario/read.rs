//! Reads a scenario file and those that it includes.

use super::file::ScenarioFile;
use super::origin::Origin;
use super::plan::Scenario;
use crate::yaml::{self, Error, OneOrMany, Recovered, Source, Spanned};
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

const VERSION: u32 = 1;
const MAX_INCLUDE_DEPTH: usize = 16;

/// The files of sequences that have been read, since many scenarios include the same ones.
pub type Libraries = HashMap<Origin, (Source, Recovered<ScenarioFile>)>;

/// Adds the mistakes to `errors`. None if they leave nothing that could be checked further.
pub fn read(origin: &Origin, libraries: &mut Libraries, errors: &mut Vec<Error>) -> Option<(ScenarioFile, Scenario)> {
    let mut reader = Reader { seen: HashSet::new(), scenario: Scenario::default(), libraries, errors };
    match reader.file(origin, 0) {
        Ok(file) => Some((file, reader.scenario)),
        Err(error) => {
            errors.push(error);
            None
        }
    }
}

struct Reader<'a> {
    seen: HashSet<PathBuf>,
    scenario: Scenario,
    libraries: &'a mut Libraries,
    errors: &'a mut Vec<Error>,
}

impl Reader<'_> {
    fn file(&mut self, origin: &Origin, depth: usize) -> Result<ScenarioFile, Error> {
        self.seen.insert(origin.key());
        let (source, mut parsed) = self.parse(origin)?;
        // The keys of a later format are no mistakes.
        yaml::check_version(parsed.value.as_ref().and_then(|file| file.version.as_ref()), VERSION)?;
        let Some(mut file) = parsed.value else {
            let last = parsed.errors.pop().unwrap_or_else(|| Error::in_file(&source.name, "cannot be read"));
            self.errors.extend(parsed.errors);
            return Err(last);
        };
        self.errors.extend(parsed.errors);
        self.scenario.incomplete.extend(parsed.incomplete);
        let has_steps = !file.cases.is_empty() || !file.setup.is_empty() || !file.teardown.is_empty();
        if origin.is_library() && (has_steps || !file.include_cases.is_empty() || !file.values.is_empty()) {
            let cause = "its name starts with `_`, so it is not run and may hold only sequences and groups";
            return Err(Error::in_file(&source.name, cause));
        }
        self.scenario.sources.push(source);
        self.take_definitions(&mut file);
        self.include_cases(&mut file, origin, depth)?;
        for relative in file.include.iter() {
            self.include(&origin.beside(relative), &file.include, depth)?;
        }
        Ok(file)
    }

    fn parse(&mut self, origin: &Origin) -> Result<(Source, Recovered<ScenarioFile>), Error> {
        if let Some(library) = self.libraries.get(origin) {
            return Ok(library.clone());
        }
        let source = origin.read()?;
        let parsed = source.parse_all();
        if origin.is_library() {
            self.libraries.insert(origin.clone(), (source.clone(), parsed.clone()));
        }
        Ok((source, parsed))
    }

    fn take_definitions(&mut self, file: &mut ScenarioFile) {
        for (name, sequence) in std::mem::take(&mut file.sequences) {
            if let Some(first) = self.scenario.sequences.insert(name.clone(), sequence.clone()) {
                self.errors
                    .push(sequence.error(format!("the sequence `{name}` is also defined at {}", first.position)));
            }
        }
        for (name, members) in std::mem::take(&mut file.groups) {
            if let Some(first) = self.scenario.groups.insert(name.clone(), members.clone()) {
                self.errors.push(members.error(format!("the group `{name}` is also defined at {}", first.position)));
            }
        }
    }

    /// None if this scenario has read it already. `key` is the one that names it.
    fn include(
        &mut self,
        included: &Origin,
        key: &Spanned<OneOrMany<String>>,
        depth: usize,
    ) -> Result<Option<ScenarioFile>, Error> {
        if depth == MAX_INCLUDE_DEPTH {
            return Err(key.error(format!("includes nest deeper than the limit of {MAX_INCLUDE_DEPTH}")));
        }
        if self.seen.contains(&included.key()) {
            return Ok(None);
        }
        self.file(included, depth + 1)
            .map(Some)
            .map_err(|error| if error.position.line == 0 { key.error(error) } else { error })
    }

    fn include_cases(&mut self, file: &mut ScenarioFile, origin: &Origin, depth: usize) -> Result<(), Error> {
        let mut cases = Vec::new();
        for relative in file.include_cases.iter() {
            let refuse =
                |cause| file.include_cases.error(format!("the cases of {relative} cannot be included: {cause}"));
            let other = self.include(&origin.beside(relative), &file.include_cases, depth)?;
            let other = other.ok_or_else(|| refuse("this scenario has read it already"))?;
            if other.cases.is_empty() {
                return Err(refuse("it has none"));
            }
            let has_conditions = other.variants.is_some()
                || other.firmware.is_some()
                || !other.needs.is_empty()
                || !other.risk.is_empty();
            if has_conditions || !other.setup.is_empty() || !other.teardown.is_empty() {
                return Err(refuse(
                    "they would lose its `variants`, `firmware`, `needs`, `risk`, `setup` or `teardown`",
                ));
            }
            for (name, value) in other.values {
                file.values.entry(name).or_insert(value);
            }
            for mut case in other.cases {
                case.value.level = case.level.or(other.level);
                cases.push(case);
            }
        }
        file.cases.splice(..0, cases);
        Ok(())
    }
}
