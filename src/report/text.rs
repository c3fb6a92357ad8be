//! Results as plain text, the same on a terminal and in JUnit.

use crate::protocol::words;
use crate::record::{CaseResult, Left, Measurement, Meta, ModuleRun, Resumed, Run, Selection, Source, Totals, Waiver};
use chrono::{DateTime, Utc};
use indexmap::{IndexMap, IndexSet};
use std::fmt::Write;

/// `text` on one line, without anything that a terminal would obey or XML refuse.
pub fn printable(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let _ = match u32::from(c) {
            code @ ..=0xFF if c.is_control() => write!(safe, "\\x{code:02X}"),
            code if reorders || matches!(code, 0xFFFE | 0xFFFF) => write!(safe, "\\u{{{code:X}}}"),
            _ => safe.write_char(c),
        };
    }
    safe
}

pub(super) fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// [`printable`], with the meaning after each result code.
pub fn in_words(text: &str) -> String {
    printable(&words::explain(text))
}

/// [`printable`], keeping line breaks.
pub fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// Each [`printable`], and with a line break.
pub fn lines(lines: &[String]) -> String {
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// What everyone must know about a result that no real module gave.
pub fn caveat(source: Source) -> Option<&'static str> {
    match source {
        Source::Simulator => Some("simulator"),
        Source::Pty => Some("pseudo-terminal"),
        Source::Replay => Some("replayed log"),
        Source::Serial | Source::Network | Source::Custom => None,
    }
}

/// The warning for a run in which some module was none.
pub fn not_hardware(run: &Run) -> Option<String> {
    let caveats: Vec<_> = run.modules.iter().filter_map(|module| caveat(module.source)).collect();
    let kinds = list(caveats.iter().copied());
    match (caveats.len(), run.modules.len()) {
        (0, _) => None,
        (some, all) if some == all => Some(format!("NOT HARDWARE: {kinds}")),
        (some, all) => Some(format!("NOT HARDWARE: {kinds} ({some} of {all} modules)")),
    }
}

/// What was at the other end, as far as the tool can know.
pub fn connection(source: Source) -> &'static str {
    caveat(source).unwrap_or(match source {
        Source::Serial => "serial port",
        Source::Network => "network",
        _ => "custom transport",
    })
}

/// A serial server and a served simulator look the same from here.
pub fn unseen_end(run: &Run) -> Option<String> {
    let unseen = run.modules.iter().filter(|module| matches!(module.source, Source::Network | Source::Custom));
    let modules: Vec<_> = unseen.map(|module| format!("{} ({})", module.slot, connection(module.source))).collect();
    let named = first_few(modules.iter().map(String::as_str));
    (!modules.is_empty()).then(|| format!("The tool cannot tell whether hardware answered for {named}."))
}

/// The distinct items, in order.
pub fn list<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    Vec::from_iter(IndexSet::<&str>::from_iter(items)).join(", ")
}

/// [`list`], cut where it would fill more than a line or two.
pub fn first_few<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    const MOST_CHARACTERS: usize = 140;
    let items = IndexSet::<&str>::from_iter(items);
    let (mut shown, mut length) = (Vec::new(), 0);
    for item in &items {
        length += item.len() + ", ".len();
        if length > MOST_CHARACTERS && !shown.is_empty() {
            return format!("{} and {} more", shown.join(", "), items.len() - shown.len());
        }
        shown.push(*item);
    }
    shown.join(", ")
}

/// `1 case`, `2 cases`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn time(time: DateTime<Utc>) -> String {
    time.format("%Y-%m-%d %H:%M:%S UTC").to_string()
}

/// Three significant digits, or all before the point.
pub fn quantity(value: Option<f64>, unit: &str) -> String {
    let Some(value) = value else { return "not taken".into() };
    let decimals = [100.0, 10.0, 1.0].iter().take_while(|&&step| value.abs() < step).count();
    let digits = format!("{value:.decimals$}");
    let digits = if decimals > 0 { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
    format!("{digits} {unit}").trim_end().into()
}

/// `scenario: name`.
pub fn title(case: &CaseResult) -> String {
    printable(&format!("{}: {}", case.id.scenario, case.id.name))
}

/// The options that narrowed a run.
pub fn selection(selection: &Selection) -> String {
    let Selection { filters, tags, skip_tags, covers, skip_filters, without, shard, plan, failed_in, .. } = selection;
    let lists = [
        ("plan", plan.as_slice()),
        ("filter", filters),
        ("tag", tags),
        ("skip-tag", skip_tags),
        ("covers", covers),
        ("skip-filter", skip_filters),
        ("without", without),
        ("failed", failed_in.as_slice()),
    ];
    let options =
        lists.into_iter().flat_map(|(key, values)| values.iter().map(move |value| format!("--{key} {value}")));
    options.chain(shard.map(|(part, of)| format!("--shard {part}/{of}"))).collect::<Vec<_>>().join(" ")
}

/// That of a merged run is its parts', whatever their shards.
pub fn selection_of(run: &Run) -> String {
    if run.parts.is_empty() {
        return selection(&run.selection);
    }
    let whole = run.parts.iter().map(|part| selection(&Selection { shard: None, ..part.selection.clone() }));
    let whole = Vec::from_iter(whole);
    if whole.iter().all(String::is_empty) {
        return String::new();
    }
    list(whole.iter().map(|options| if options.is_empty() { "none" } else { options }))
}

/// What the verdict is about, if that is a plan.
pub fn plans(run: &Run) -> Option<String> {
    let names = list(run.selections().filter_map(|selection| selection.plan.as_deref()));
    (!names.is_empty()).then(|| format!("The verdict is about the cases of the plan {names}."))
}

/// One sentence for each gap in the run.
pub fn resumed(run: &Run) -> Vec<String> {
    let gap = |gap: &Resumed| {
        let (stopped, resumed, kept) = (time(gap.stopped_at), time(gap.resumed_at), count(gap.cases_kept, "case"));
        let is_other_release = gap.tool_version != run.tool_version;
        let tool = if is_other_release { format!(" with gnss-hil {}", gap.tool_version) } else { String::new() };
        format!("Gap: stopped at {stopped} after {kept} ({}), and resumed at {resumed}{tool}.", gap.why)
    };
    run.resumed.iter().map(gap).collect()
}

pub fn lacked_manifest(run: &Run) -> Option<String> {
    run.lacked_manifest
        .then(|| "These reports are from a record that had lost its manifest, and may have been altered.".into())
}

/// Each `--set` and `--limit`, with its modules if only some of a merged run had it.
pub fn overrides(run: &Run) -> Vec<String> {
    let described = |given: &String| {
        if run.parts.iter().all(|part| part.overrides.contains(given)) {
            return given.clone();
        }
        let had_it = |module: &&ModuleRun| run.parts_of(module).any(|part| part.overrides.contains(given));
        format!("{given}, only for {}", modules(run.modules.iter().filter(had_it)))
    };
    run.overrides.iter().map(described).collect()
}

pub fn waiver(waiver: &Waiver) -> String {
    printable(&format!("{} ({}, until {})", waiver.reason, waiver.owner, waiver.expires))
}

/// Its slot, after its unit if it names one.
pub fn module(module: &ModuleRun) -> String {
    module.unit.as_ref().map_or_else(|| module.slot.clone(), |unit| format!("{unit} ({})", module.slot))
}

/// Many units are named without their slots.
pub fn modules<'a>(modules: impl IntoIterator<Item = &'a ModuleRun>) -> String {
    let modules =
        Vec::from_iter(IndexMap::<_, _>::from_iter(modules.into_iter().map(|one| (&one.slot, one))).into_values());
    let units = IndexSet::<_>::from_iter(modules.iter().map(|one| one.unit_or_slot()));
    if modules.len() > 2 && units.len() == modules.len() {
        return first_few(units);
    }
    first_few(Vec::from_iter(modules.into_iter().map(module)).iter().map(String::as_str))
}

/// Every key that one of them has.
pub fn meta_keys(modules: &[ModuleRun]) -> IndexSet<&str> {
    modules.iter().flat_map(|module| module.meta.keys()).map(String::as_str).collect()
}

/// Each key that one of them has, with its values.
pub fn meta(modules: &[ModuleRun]) -> Vec<(&str, String)> {
    let values = |key: &str| first_few(modules.iter().map(|one| one.meta.get(key).map_or("not given", String::as_str)));
    meta_keys(modules).into_iter().map(|key| (key, values(key))).collect()
}

/// `unit SN-7, lot=2614`, if either is given.
pub fn label(module: &ModuleRun) -> Option<String> {
    unit_and_meta(module.unit.as_deref(), &module.meta)
}

pub fn unit_and_meta(unit: Option<&str>, meta: &Meta) -> Option<String> {
    let facts = meta.iter().map(|(key, value)| format!("{key}={value}"));
    let parts = Vec::from_iter(unit.map(|unit| format!("unit {unit}")).into_iter().chain(facts));
    (!parts.is_empty()).then(|| parts.join(", "))
}

/// With the labgrid place, which a slot need not name.
pub fn device(module: &ModuleRun) -> String {
    module.place.as_ref().map_or(module.device.clone(), |place| format!("{} (place {place})", module.device))
}

/// `LC29H (AA), firmware X, 115200 baud, on /dev/ttyUSB0`.
pub fn identity(module: &ModuleRun) -> String {
    let found = &module.identity;
    let parts = [
        Some(found.model.clone().unwrap_or_else(|| "unidentified".into())),
        found.firmware.as_ref().map(|firmware| format!("firmware {firmware}")),
        found.baud.map(|baud| format!("{baud} baud")),
        Some(format!("on {}", device(module))),
        caveat(module.source).map(|caveat| format!("NOT HARDWARE: {caveat}")),
        matches!(module.source, Source::Network | Source::Custom).then(|| connection(module.source).into()),
    ];
    printable(&parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

pub fn totals(totals: Totals) -> String {
    let Totals { passed, flaky, failed, failed_should, waived, errors, skipped, .. } = totals;
    let flaky = if flaky > 0 { format!(" ({flaky} flaky)") } else { String::new() };
    let waived = if waived > 0 { format!(", {waived} waived") } else { String::new() };
    let should = if failed_should > 0 { format!(", {failed_should} failed a \"should\"") } else { String::new() };
    let errors = count(errors, "error");
    format!("{passed} passed{flaky}, {failed} failed, {errors}, {skipped} skipped{waived}{should}")
}

/// Whether the module was left as it was found.
pub fn left(left: &Left) -> String {
    let mut text = if *left == Left::default() {
        "left as found: its cases sent only queries".into()
    } else if left.differences.is_empty() {
        let limit = if left.defaults.is_empty() && left.unread == 0 { "" } else { " where that can be read" };
        format!("left as found{limit}: {} read again", count(left.same, "setting"))
    } else {
        format!("NOT left as found: {}", left.differences.join("; "))
    };
    if left.unread > 0 {
        text += &format!("; {} not checked, for want of an answer", count(left.unread, "setting"));
    }
    if !left.defaults.is_empty() {
        text += &format!("; could not be read, so set to the default: {}", left.defaults.join(", "));
    }
    in_words(&text)
}

/// The same for each module, with one line for those that share it.
pub fn all_left(run: &Run) -> Vec<String> {
    let mut sharing = IndexMap::<String, Vec<&ModuleRun>>::new();
    for module in &run.modules {
        module.left.iter().for_each(|one| sharing.entry(left(one)).or_default().push(module));
    }
    sharing.into_iter().map(|(text, sharing)| printable(&format!("{}: {text}", modules(sharing)))).collect()
}

pub fn measurement(measurement: &Measurement) -> String {
    let Measurement { name, unit, value, limit, .. } = measurement;
    let value = value.map_or("not taken".into(), |value| format!("{} {unit}", (value * 1000.0).round() / 1000.0));
    let limit = if limit.is_set() { format!(", limit {limit}") } else { String::new() };
    printable(&format!("{name}: {}{limit}", value.trim_end()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn terminal_controls_become_text() {
        assert_eq!(super::printable("é\x1b[2J\n\u{9b}\u{ffff}"), "é\\x1B[2J\\x0A\\x9B\\u{FFFF}");
    }
}
