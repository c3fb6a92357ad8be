//! Several runs as one: the shards of a module, its complementary selections, and different modules.

use super::text;
use crate::record::{CaseResult, ModuleRun, Outcome, Part, Run, Selection, Waivers, add_new};
use std::collections::{BTreeMap, HashMap, HashSet};

/// A module, and the runs that it has come from so far.
struct Group {
    module: ModuleRun,
    parts: Vec<Part>,
}

/// One run stays as it is, unless it is a shard, which then lacks its other parts. The caller applies the waivers again.
pub fn merge(mut runs: Vec<Run>) -> Run {
    if runs.len() < 2 && runs.iter().all(|run| run.shard().is_none()) {
        return runs.pop().unwrap_or_default();
    }
    let mut merged = header(&runs);
    let mut groups = Vec::new();
    for run in runs {
        absorb(&mut groups, split(run));
    }
    let mut slots = HashSet::new();
    for Group { mut module, parts } in groups {
        let given = module.slot.clone();
        let mut number = 1;
        while !slots.insert(module.slot.clone()) {
            number += 1;
            module.slot = format!("{given} #{number}");
        }
        merged.parts.extend(parts.into_iter().map(|part| Part { slot: module.slot.clone(), ..part }));
        merged.modules.push(module);
    }
    merged
}

fn header(runs: &[Run]) -> Run {
    let joined = |field: fn(&Run) -> Option<&str>| Some(text::list(runs.iter().filter_map(field)));
    let mut merged = Run {
        version: Run::VERSION,
        tool_version: joined(|run| Some(&run.tool_version)).unwrap_or_default(),
        started: runs.iter().map(|run| run.started).min().unwrap_or_default(),
        finished: runs.iter().map(|run| run.finished).reduce(|a, b| Some(a?.max(b?))).flatten(),
        rig: joined(|run| run.rig.as_deref()).filter(|text| !text.is_empty()),
        operator: joined(|run| run.operator.as_deref()).filter(|text| !text.is_empty()),
        stopped: joined(|run| run.stopped.as_deref()).filter(|text| !text.is_empty()),
        seed: runs[0].seed,
        lacked_manifest: runs.iter().any(|run| run.lacked_manifest),
        strict: runs.iter().any(|run| run.strict),
        ..Run::default()
    };
    for run in runs {
        add_new(&mut merged.scenarios, &run.scenarios);
        for (title, sections) in &run.sections {
            merged.sections.entry(title.clone()).or_default().extend(sections.clone());
        }
        add_new(&mut merged.resumed, &run.resumed);
        add_new(&mut merged.altered, &run.altered);
        add_new(&mut merged.overrides, &run.overrides);
        if let Some(Waivers { judged_on, entries }) = &run.waivers {
            let all = merged.waivers.get_or_insert_default();
            all.judged_on = all.judged_on.max(*judged_on);
            add_new(&mut all.entries, entries);
        }
    }
    merged
}

fn split(mut run: Run) -> Vec<Group> {
    let group = |run: &Run, module: ModuleRun| {
        let mut parts: Vec<Part> = run.parts_of(&module).cloned().collect();
        if parts.is_empty() {
            parts.push(Part {
                slot: module.slot.clone(),
                device: module.device.clone(),
                source: module.source,
                started: run.started,
                tool_version: run.tool_version.clone(),
                seed: run.seed,
                scenarios_sha256: run.scenarios_sha256(),
                selection: run.selection.clone(),
                overrides: run.overrides.clone(),
                identity: module.identity.clone(),
                cases: module.cases.len(),
                transcript: module.transcript.clone(),
            });
        }
        Group { module, parts }
    };
    std::mem::take(&mut run.modules).into_iter().map(|module| group(&run, module)).collect()
}

/// Two modules of one run are never the same module, so each group takes at most one.
fn absorb(groups: &mut Vec<Group>, mut arrivals: Vec<Group>) {
    let mut free = vec![true; groups.len()];
    for closeness in (1..=4).rev() {
        for arrival in std::mem::take(&mut arrivals) {
            match (0..free.len()).find(|&at| free[at] && groups[at].closeness(&arrival) == closeness) {
                Some(at) => {
                    free[at] = false;
                    groups[at].join(arrival);
                }
                None => arrivals.push(arrival),
            }
        }
    }
    groups.append(&mut arrivals);
}

fn is_same_run(a: &Part, b: &Part) -> bool {
    (a.started, a.seed, &a.device, &a.selection, &a.scenarios_sha256)
        == (b.started, b.seed, &b.device, &b.selection, &b.scenarios_sha256)
}

impl Group {
    fn is_sharded(&self) -> bool {
        self.parts.iter().any(|part| part.selection.shard.is_some())
    }

    /// How surely `other` is more of the same module; 0 if it is another.
    fn closeness(&self, other: &Self) -> u8 {
        if self.module.unit != other.module.unit {
            return 0;
        }
        let (a, b) = (&self.module.identity, &other.module.identity);
        let slot = self.module.slot == other.module.slot;
        let variant = a.variant.is_some() && a.variant == b.variant;
        let firmware = variant && a.firmware == b.firmware;
        // A unit may have been moved to another socket.
        let is_same_module = slot || self.module.unit.is_some();
        match (self.is_sharded(), other.is_sharded()) {
            (true, true) if slot && firmware => 4,
            (true, true) if firmware => 3,
            (true, true) if slot && (variant || a.variant.is_none() || b.variant.is_none()) => 2,
            (true, true) if variant => 1,
            (false, false) if is_same_module && firmware && self.module.source == other.module.source => {
                // The same cases again, at another time, are a second test, or the next unit in the same socket.
                let is_ours = |case: &CaseResult| self.module.cases.iter().any(|own| own.id.is_same_case(&case.id));
                let disjoint = !other.module.cases.iter().any(is_ours);
                let doubled = self.parts.iter().any(|a| other.parts.iter().any(|b| is_same_run(a, b)));
                if disjoint || doubled { 4 } else { 0 }
            }
            _ => 0,
        }
    }

    fn join(&mut self, other: Self) {
        let sharded = self.is_sharded();
        self.parts.extend(other.parts);
        let (module, other) = (&mut self.module, other.module);
        let whole_suite = (module.cases.len() + module.filtered_out).max(other.cases.len() + other.filtered_out);
        let known: HashMap<_, _> = module.cases.iter().map(|case| case.id.key()).zip(0..).collect();
        for case in other.cases {
            match known.get(&case.id.key()) {
                Some(&at) if badness(&case) > badness(&module.cases[at]) => module.cases[at] = case,
                Some(_) => {}
                None => module.cases.push(case),
            }
        }
        let same_suite = self.parts.iter().all(|part| part.scenarios_sha256 == self.parts[0].scenarios_sha256);
        module.filtered_out = match (sharded, same_suite) {
            (true, _) => module.filtered_out.max(other.filtered_out),
            (false, true) => whole_suite.saturating_sub(module.cases.len()),
            (false, false) => module.filtered_out + other.filtered_out,
        };
        if module.identity.variant.is_none() {
            module.identity = other.identity;
        }
        if text::caveat(other.source).is_some() {
            module.source = other.source;
        }
        module.device = text::list(self.parts.iter().map(|part| &*part.device));
        let places = text::list(module.place.iter().chain(&other.place).map(String::as_str));
        module.place = Some(places).filter(|places| !places.is_empty());
        for (key, value) in other.meta {
            let own = module.meta.entry(key).or_insert_with(|| value.clone());
            if *own != value {
                *own = text::list(own.split(", ").chain([&*value]));
            }
        }
        module.seconds += other.seconds;
        module.add_coverage(other.coverage);
        module.later_transcripts.extend(other.later_transcripts);
        add_new(&mut module.notes, &other.notes);
        if let Some(other) = other.left {
            module.left.get_or_insert_default().join(other);
        }
    }
}

/// Of two results for a case the worse stands.
fn badness(case: &CaseResult) -> u8 {
    match case.outcome {
        Outcome::Pass => u8::from(case.is_flaky()),
        Outcome::Skipped => 2,
        Outcome::Fail if case.is_advisory() => 3,
        Outcome::Error => 4,
        Outcome::Fail => 5 + u8::from(case.waiver.is_none()),
    }
}

/// Why the parts of a merged module do not make one whole run.
pub fn gaps(run: &Run, module: &ModuleRun) -> Vec<String> {
    let parts: Vec<&Part> = run.parts_of(module).collect();
    let mut times_given = BTreeMap::<(usize, usize), usize>::new();
    parts.iter().filter_map(|part| part.selection.shard).for_each(|shard| *times_given.entry(shard).or_default() += 1);
    let Some(of) = times_given.keys().map(|&(_, of)| of).max() else {
        let doubled = parts.iter().enumerate().any(|(at, a)| parts[..at].iter().any(|b| is_same_run(a, b)));
        return doubled.then(|| "the same run was given twice".into()).into_iter().collect();
    };
    const MOST_NAMED: usize = 8;
    let missing = (1..=of).filter(|&part| !times_given.contains_key(&(part, of))).take(MOST_NAMED);
    let mut gaps: Vec<String> = missing.map(|part| format!("part {part} of {of} is missing")).collect();
    let doubled = times_given.iter().filter(|&(_, &times)| times > 1);
    gaps.extend(doubled.map(|((part, of), times)| format!("part {part} of {of} was given {times} times")));
    let mut must_agree = |what: &str, property: &dyn Fn(&Part) -> String| {
        let values: Vec<String> = parts.iter().map(|part| property(part)).collect();
        if values.iter().any(|value| *value != values[0]) {
            let values = values.iter().map(|value| if value.is_empty() { "none" } else { value });
            gaps.push(format!("the parts differ in {what}: {}", text::list(values)));
        }
    };
    must_agree("firmware", &|part| part.identity.firmware.clone().unwrap_or_default());
    must_agree("scenario hash", &|part| part.scenarios_sha256.chars().take(12).collect());
    must_agree("tool version", &|part| part.tool_version.clone());
    must_agree("overrides", &|part| part.overrides.join(" "));
    must_agree("number of parts", &|part| part.selection.shard.map(|(_, of)| of.to_string()).unwrap_or_default());
    must_agree("selection", &|part| text::selection(&Selection { shard: None, ..part.selection.clone() }));
    gaps
}
