//! Reads every file and reports every fault, before a byte is sent.

use super::expand::{self, MAX_CASES};
use super::file::{CaseFile, Named, Need, ScenarioFile};
use super::lint::Linter;
use super::origin::Origin;
use super::plan::{Case, Plan, Scenario};
use super::read::{Libraries, read};
use super::values::Values;
use crate::device::Profiles;
use crate::record::{self, CaseId};
use crate::yaml::{self, Error, Spanned, suggest};
use indexmap::IndexSet;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
        linter: Linter::new(profiles),
        libraries: Libraries::new(),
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
            loader.add_file(origin);
        }
    }
    loader.finish()
}

struct Loader<'a> {
    profiles: &'a Profiles,
    overrides: &'a Named,
    linter: Linter<'a>,
    libraries: Libraries,
    plan: Plan,
    errors: Vec<Error>,
    value_names: BTreeSet<String>,
    bytes: usize,
}

impl Loader<'_> {
    fn add_file(&mut self, origin: &Origin) {
        let Some((mut file, mut scenario)) = read(origin, &mut self.libraries, &mut self.errors) else { return };
        for (name, members) in &scenario.groups {
            self.errors.extend(expand::group_members(members, self.profiles).err());
            if self.profiles.variant(name).is_ok() || members.is_empty() {
                self.errors
                    .push(members.error(format!("the group `{name}` needs members, and a name that no variant has")));
            }
        }
        if origin.is_library() {
            return;
        }
        let path = scenario.sources[0].name.to_string();
        let name = file.name.take().unwrap_or_default();
        // Either may be what was left out.
        if scenario.incomplete.is_empty() && name.position.line == 0 {
            self.errors.push(Error::in_file(&path, "the key `name` is missing"));
        } else if scenario.incomplete.is_empty() && file.cases.is_empty() {
            let cause = "the scenario has no cases; a file of sequences alone has a name that starts with `_`";
            self.errors.push(name.error(cause));
        }
        let sha256 =
            record::manifest::sha256(String::from_iter(scenario.sources.iter().map(|source| &*source.text)).as_bytes());
        self.plan.files.push(record::ScenarioFile { name: name.0.clone(), file: path, sha256 });

        for (key, value) in &mut file.values {
            self.value_names.insert(key.clone());
            *value = self.overrides.get(key).unwrap_or(value).clone();
        }
        scenario.setup = std::mem::take(&mut file.setup);
        scenario.teardown = std::mem::take(&mut file.teardown);
        let scenario = Arc::new(scenario);
        let variants = self.keep(expand::variants(file.variants.as_ref(), None, &scenario, self.profiles));
        for case in std::mem::take(&mut file.cases) {
            let added = self.add_case(case, &name, &file, &scenario, variants.as_ref());
            self.keep(added);
        }
    }

    /// Keeps the error, and goes on without the value.
    fn keep<T: Default>(&mut self, result: Result<T, Error>) -> T {
        result.map_err(|error| self.errors.push(error)).unwrap_or_default()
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
        let variants = expand::variants(case.variants.as_ref(), file_variants, scenario, self.profiles);
        let variants = variants.unwrap_or_else(|error| {
            self.errors.push(error);
            Some(Arc::default())
        });
        let firmware = || file.firmware.iter().chain(&case.firmware);
        self.keep(firmware().try_for_each(|firmware| firmware.check().map_err(|cause| firmware.error(cause))));
        for row in expand::rows(&case)? {
            if self.plan.cases.len() == MAX_CASES {
                return Err(Error::at(&position, format!("the run is past the limit of {MAX_CASES} cases")));
            }
            let given: Named = file.values.clone().into_iter().chain(row.clone()).collect();
            let (values, here) = (Values::new(&given), |cause| Error::at(&position, cause));
            let uses = self.linter.case(scenario, &case, &position, &given)?;
            let name = match expand::name(&case, &row, &values) {
                Err(_) if scenario.incomplete.contains(&position) => continue,
                name => name.map_err(here)?,
            };
            let spec = self.keep(case.spec.as_ref().map(|spec| values.text(spec)).transpose().map_err(here));
            let is_declared = |need| file.needs.contains(&need) || case.needs.contains(&need);
            let has_corrections = uses.corrections || is_declared(Need::Corrections) || is_declared(Need::Base);
            if has_corrections && uses.listens {
                self.keep::<()>(Err(here("a case with `listen` sends nothing, so it gets no corrections".into())));
            }
            let implied = [
                (has_corrections, Need::Corrections),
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
                level: case.level.or(file.level).unwrap_or_default(),
                order: file.order,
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
        let (errors, warnings) = self.linter.finish();
        self.errors.extend(errors);
        self.errors.extend(name_clashes(&self.plan.cases));
        if self.errors.is_empty() {
            let unknown = self.overrides.keys().filter(|name| !self.value_names.contains(*name));
            let hint = |name| format!("no scenario has `{name}` under `values`{}", suggest(name, &self.value_names));
            self.errors.extend(unknown.map(|name| Error::in_file("--set", hint(name))));
        }
        if !self.errors.is_empty() {
            self.errors.sort_by(|a, b| (&a.position.file, a.position.line).cmp(&(&b.position.file, b.position.line)));
            // A mistake in a shared file is met by every scenario that includes it.
            return Err(IndexSet::<Error>::from_iter(self.errors).into_iter().collect());
        }
        hand_down(&mut self.plan.cases, self.profiles);
        Ok(Plan { warnings, ..self.plan })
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

/// A variant gets the cases of those that it is like, unless it has its own of the same name.
fn hand_down(cases: &mut [Case], profiles: &Profiles) {
    for variant in profiles.variants().iter().filter(|variant| variant.lineage().len() > 1) {
        let mut names = HashSet::new();
        for ancestor in variant.lineage() {
            for case in &mut *cases {
                if let Some(ids) = case.variants.as_mut().filter(|ids| ids.contains(ancestor))
                    && names.insert((case.id.scenario.clone(), case.id.name.clone()))
                    && !ids.contains(&variant.id)
                {
                    *ids = ids.iter().chain([&variant.id]).cloned().collect();
                }
            }
        }
    }
}
