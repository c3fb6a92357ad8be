//! Reads every file and reports every fault, before a byte is sent.

use super::expand::{self, MAX_CASES};
use super::file::{CaseFile, Named, Need, ScenarioFile};
use super::origin::Origin;
use super::plan::{Case, Plan, Scenario};
use super::values::Values;
use super::verify::Verifier;
use crate::device::Profiles;
use crate::record::{self, CaseId};
use crate::yaml::{self, Error, OneOrMany, Source, Spanned, suggest};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

const VERSION: u32 = 1;
const MAX_INCLUDE_DEPTH: usize = 16;

/// `overrides` replace the files' `values`.
pub fn load(paths: &[PathBuf], profiles: &Profiles, overrides: &Named) -> Result<Plan, Vec<Error>> {
    load_from(paths.iter().map(|path| (&**path, !path.exists())), profiles, overrides)
}

/// The built-in suite, whatever is on disk.
pub fn load_builtin(path: &Path, profiles: &Profiles) -> Result<Plan, Vec<Error>> {
    load_from([(path, true)], profiles, &Named::new())
}

fn load_from<'a>(
    paths: impl IntoIterator<Item = (&'a Path, bool)>,
    profiles: &Profiles,
    overrides: &Named,
) -> Result<Plan, Vec<Error>> {
    let mut loader = Loader {
        profiles,
        overrides,
        verifier: Verifier::new(profiles),
        plan: Plan::default(),
        errors: Vec::new(),
        value_names: BTreeSet::new(),
        bytes: 0,
    };
    let mut seen = HashSet::new();
    for (path, builtin) in paths {
        let origins = Origin::find(path, builtin).map_err(|error| loader.errors.push(error)).unwrap_or_default();
        if builtin {
            loader.plan.builtin.push(path.display().to_string());
        }
        for origin in origins.iter().filter(|origin| seen.insert(origin.key())) {
            if let Err(error) = loader.add_file(origin) {
                loader.errors.push(error);
            }
        }
    }
    loader.finish()
}

struct Loader<'a> {
    profiles: &'a Profiles,
    overrides: &'a Named,
    verifier: Verifier<'a>,
    plan: Plan,
    errors: Vec<Error>,
    value_names: BTreeSet<String>,
    bytes: usize,
}

impl Loader<'_> {
    fn add_file(&mut self, origin: &Origin) -> Result<(), Error> {
        let mut scenario = Scenario::default();
        let mut file = read_with_includes(origin, origin.is_library(), 0, &mut HashSet::new(), &mut scenario)?;
        if origin.is_library() {
            return Ok(());
        }
        let path = scenario.sources[0].name.to_string();
        let name = file.name.take().ok_or_else(|| Error::in_file(&path, "the key `name` is missing"))?;
        if file.cases.is_empty() {
            return Err(
                name.error("the scenario has no cases; a file of sequences alone has a name that starts with `_`")
            );
        }
        let sha256 =
            record::manifest::sha256(String::from_iter(scenario.sources.iter().map(|source| &*source.text)).as_bytes());
        self.plan.files.push(record::ScenarioFile { name: name.0.clone(), file: path, sha256 });

        for (key, value) in &mut file.values {
            self.value_names.insert(key.clone());
            *value = self.overrides.get(key).unwrap_or(value).clone();
        }
        (scenario.setup, scenario.teardown) = (std::mem::take(&mut file.setup), std::mem::take(&mut file.teardown));
        let scenario = Arc::new(scenario);
        let variants = expand::variants(file.variants.as_ref(), None, self.profiles)?;
        for case in std::mem::take(&mut file.cases) {
            if let Err(error) = self.add_case(case, &name, &file, &scenario, variants.as_ref()) {
                self.errors.push(error);
            }
        }
        Ok(())
    }

    fn add_case(
        &mut self,
        Spanned { value: case, position }: Spanned<CaseFile>,
        scenario_name: &str,
        file: &ScenarioFile,
        scenario: &Arc<Scenario>,
        file_variants: Option<&Arc<[String]>>,
    ) -> Result<(), Error> {
        let case = Arc::new(case);
        let variants = expand::variants(case.variants.as_ref(), file_variants, self.profiles)?;
        let firmware = || file.firmware.iter().chain(&case.firmware);
        firmware().try_for_each(|firmware| firmware.check().map_err(|cause| firmware.error(cause)))?;
        for row in expand::rows(&case)? {
            if self.plan.cases.len() == MAX_CASES {
                return Err(Error::at(&position, format!("the run is past the limit of {MAX_CASES} cases")));
            }
            let given: Named = file.values.clone().into_iter().chain(row.clone()).collect();
            let (values, here) = (Values::new(&given), |cause| Error::at(&position, cause));
            let name = expand::name(&case, &row, &values).map_err(here)?;
            let spec = case.spec.as_ref().map(|spec| values.text(spec)).transpose().map_err(here)?;
            let uses = self.verifier.case(scenario, &case, &position, &given)?;
            let implied = [
                (uses.power, Need::Power),
                (uses.reference, Need::Reference),
                (uses.clock, Need::Time),
                (!uses.stimuli.is_empty(), Need::Stimulus),
            ];
            let implied = implied.into_iter().filter_map(|(used, need)| used.then_some(need));
            self.plan.cases.push(Case {
                id: CaseId {
                    scenario: scenario_name.into(),
                    name,
                    file: position.file.to_string(),
                    line: position.line,
                    spec: expand::citation(file.spec.as_deref(), spec.as_deref()),
                },
                scenario: scenario.clone(),
                file: case.clone(),
                given,
                variants: variants.clone(),
                firmware: firmware().map(|firmware| firmware.value.clone()).collect(),
                tags: file.tags.iter().chain(&*case.tags).map(|tag| tag.0.clone()).collect(),
                needs: file.needs.iter().chain(&*case.needs).copied().chain(implied).collect(),
                declared_risks: file.risk.iter().chain(&*case.risk).copied().collect(),
                uses,
            });
            self.bytes += self.plan.cases.last().map_or(0, text_size);
            if self.bytes > expand::MAX_BYTES {
                return Err(Error::at(&position, expand::too_much_text()));
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Plan, Vec<Error>> {
        self.errors.extend(name_clashes(&self.plan.cases));
        if self.errors.is_empty() {
            let unknown = self.overrides.keys().filter(|name| !self.value_names.contains(*name));
            let hint = |name| format!("no scenario has `{name}` under `values`{}", suggest(name, &self.value_names));
            self.errors.extend(unknown.map(|name| Error::in_file("--set", hint(name))));
        }
        // A fault in a shared sequence is met by every case that uses it.
        let mut seen = HashSet::new();
        self.errors.retain(|error| seen.insert(error.to_string()));
        self.plan.warnings = self.verifier.into_warnings();
        if self.errors.is_empty() { Ok(self.plan) } else { Err(self.errors) }
    }
}

fn text_size(case: &Case) -> usize {
    let given = case.given.iter().map(|(name, text)| expand::weight(name, text));
    let patterns =
        case.firmware.iter().flat_map(|firmware| firmware.only.iter().chain(&*firmware.except).chain(&firmware.since));
    let lists = case
        .tags
        .iter()
        .chain(&case.uses.measurements)
        .chain(&case.id.spec.sections)
        .chain(patterns.map(|text| &text.0));
    let commands = case.uses.commands.iter().map(|command| command.to_bytes().len());
    let names = [&case.id.name, &case.id.scenario, &case.id.spec.title].map(String::len);
    given.chain(lists.map(|text| expand::weight("", text))).chain(commands).chain(names).sum()
}

fn read_with_includes(
    origin: &Origin,
    is_library: bool,
    depth: usize,
    seen: &mut HashSet<PathBuf>,
    scenario: &mut Scenario,
) -> Result<ScenarioFile, Error> {
    seen.insert(origin.key());
    let source: Source = origin.read()?;
    let mut file: ScenarioFile = source.parse()?;
    yaml::check_version(file.version.as_ref(), VERSION)?;
    if is_library
        && !(file.cases.is_empty()
            && file.include_cases.is_empty()
            && file.setup.is_empty()
            && file.teardown.is_empty()
            && file.values.is_empty())
    {
        return Err(Error::in_file(
            &source.name,
            "its name starts with `_`, so it is not run and may hold only sequences",
        ));
    }
    scenario.sources.push(source);
    for (name, steps) in std::mem::take(&mut file.sequences) {
        if let Some(first) = scenario.sequences.get(&name) {
            return Err(steps.error(format!("the sequence `{name}` is also defined at {}", first.position)));
        }
        scenario.sequences.insert(name, steps);
    }
    let mut read = |relative: &str, key: &Spanned<OneOrMany<String>>| {
        let included = origin.beside(relative);
        if depth == MAX_INCLUDE_DEPTH {
            return Err(key.error(format!("includes nest deeper than the limit of {MAX_INCLUDE_DEPTH}")));
        }
        if seen.contains(&included.key()) {
            return Ok(None);
        }
        let placed = |error: Error| if error.position.line == 0 { key.error(error) } else { error };
        read_with_includes(&included, included.is_library(), depth + 1, seen, scenario).map(Some).map_err(placed)
    };
    let mut cases = Vec::new();
    for relative in file.include_cases.iter() {
        let refuse = |cause| file.include_cases.error(format!("the cases of {relative} cannot be included: {cause}"));
        let other = read(relative, &file.include_cases)?.ok_or_else(|| refuse("this scenario has read it already"))?;
        if other.cases.is_empty() {
            return Err(refuse("it has none"));
        }
        let has_conditions =
            other.variants.is_some() || other.firmware.is_some() || !other.needs.is_empty() || !other.risk.is_empty();
        if has_conditions || !other.setup.is_empty() || !other.teardown.is_empty() {
            return Err(refuse("they would lose its `variants`, `firmware`, `needs`, `risk`, `setup` or `teardown`"));
        }
        for (name, value) in other.values {
            file.values.entry(name).or_insert(value);
        }
        cases.extend(other.cases);
    }
    for relative in file.include.iter() {
        read(relative, &file.include)?;
    }
    file.cases.splice(..0, cases);
    Ok(file)
}

/// Results are told apart by name, so no module may get two cases with the same one.
fn name_clashes(cases: &[Case]) -> Vec<Error> {
    let mut named: HashMap<(&str, &str), Vec<&Case>> = HashMap::new();
    let mut errors = Vec::new();
    for case in cases {
        let namesakes = named.entry((&case.id.scenario, &case.id.name)).or_default();
        let shares_a_variant = |other: &&&Case| match (&case.variants, &other.variants) {
            (Some(ours), Some(theirs)) => ours.iter().any(|id| theirs.contains(id)),
            _ => true,
        };
        match namesakes.iter().find(shares_a_variant) {
            Some(first) => errors.push(Error::at(
                &yaml::Position { file: case.id.file.as_str().into(), line: case.id.line },
                format!(
                    "the case `{}` has the same name as the one at {}:{}",
                    case.id.name, first.id.file, first.id.line
                ),
            )),
            None => namesakes.push(case),
        }
    }
    errors
}
