//! A snapshot as a scenario, laid out for a person to read and edit.

use super::Snapshot;
use super::output::{GLOBAL_SYSTEMS, Regular, SETTLING};
use crate::protocol::command::Command;
use crate::report::text::{caveat, printable};
use indexmap::IndexMap;
use std::time::Duration;

/// Whether a scenario takes this text from a module as it stands, and not for a wildcard, a range or a value's name.
pub fn is_plain(text: &str) -> bool {
    text.chars().all(|c| c.is_ascii_alphanumeric() || "+-._/".contains(c)) && !text.contains("..")
}

/// JSON's strings are YAML's too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn case(name: &str, needs_sky: bool, steps: &[String]) -> String {
    let needs = if needs_sky { "    needs: [sky]\n" } else { "" };
    let steps = String::from_iter(steps.iter().map(|line| format!("      {line}\n")));
    format!("  - name: {}\n{needs}    steps:\n{steps}", quoted(name))
}

impl Snapshot {
    pub fn scenario(&self) -> String {
        let variant = &self.variant;
        let not_hardware = caveat(self.source).map(|what| format!(" NOT HARDWARE: {what}.")).unwrap_or_default();
        let mut text =
            printable(&format!("# Written by `gnss-hil snapshot` from one {}.{not_hardware}", variant.model));
        text += "\n# Its cases only ask and listen. Delete those that do not matter to you.\n";
        self.unchecked().iter().for_each(|what| text += &format!("# Not checked: {}\n", printable(what)));
        text += &format!("version: 1\nname: {}\n", quoted(&format!("Snapshot of {}", variant.id)));
        text += &format!("variants: [{}]\ntags: [snapshot]\ncases:\n", quoted(&variant.id));
        let cases = self.firmware_case().into_iter().chain(self.baud_case()).chain(self.setting_cases());
        text + &Vec::from_iter(cases.chain(self.output_cases())).join("\n")
    }

    fn firmware_case(&self) -> Option<String> {
        let (version, probe) = (self.identity.firmware.as_ref()?, self.variant.probe(self.is_binary)?);
        let (send, field) = match &probe.send {
            Command::Sentence(body) => (quoted(body), format!("f{}", probe.firmware_field + 1)),
            binary => (format!("{{ message: {} }}", binary.name()), "version".into()),
        };
        let wanted = if is_plain(version) {
            quoted(version)
        } else {
            format!("{{ matches: {} }}", quoted(&regex_lite::escape(version)))
        };
        let expect = format!("  expect: {{ message: {}, fields: {{ {field}: {wanted} }} }}", probe.reply);
        Some(case("The firmware is the same", false, &[format!("- send: {send}"), expect]))
    }

    fn baud_case(&self) -> Option<String> {
        let step = format!("- {{ assert: \"{{line_baud}}\", is: {} }}", self.identity.baud?);
        Some(case("The baud rate is the same", false, &[step]))
    }

    /// A case for each, so that one run names every setting that differs.
    fn setting_cases(&self) -> Vec<String> {
        let mut by_query: IndexMap<String, (Vec<&str>, String)> = IndexMap::new();
        for setting in self.variant.widest().readable_settings() {
            if let Some((query, pattern)) = setting.query().zip(self.reply_pattern(setting)) {
                let (names, longest) = by_query.entry(query.to_string()).or_default();
                names.push(&setting.name);
                *longest = std::cmp::max_by_key(pattern, longest.clone(), String::len);
            }
        }
        let cases = by_query.iter().map(|(query, (names, pattern))| {
            let step = format!("- {{ send: {}, expect: {} }}", quoted(query), quoted(pattern));
            case(&format!("The setting {} is the same", names.join(", ")), false, &[step])
        });
        cases.collect()
    }

    fn output_cases(&self) -> Vec<String> {
        let output = &self.output;
        let observe = format!("- observe: {}", duration(output.window));
        let with_items = |mut steps: Vec<String>, items: Vec<String>| {
            steps.insert(0, format!("- wait: {}", duration(SETTLING)));
            steps.extend((!items.is_empty()).then(|| "  expect:".into()));
            steps.extend(items.iter().map(|item| format!("    - {item}")));
            steps
        };
        let regular =
            |needs_fix| Vec::from_iter(output.regular.iter().filter(|one| one.needs_fix == needs_fix).map(item));
        let allowed = Vec::from_iter(output.allowed.iter().filter(|name| is_plain(name)).map(|name| quoted(name)));
        let steps = if output.is_silent {
            // What is rare may come all the same.
            let banned =
                self.variant.messages.iter().filter(|one| one.content.is_some() && !output.allowed.contains(&one.name));
            with_items(
                vec![observe.clone()],
                banned.map(|one| format!("{{ message: {}, count: 0 }}", one.name)).collect(),
            )
        } else {
            with_items(vec![observe.clone(), format!("  only: [{}]", allowed.join(", "))], regular(false))
        };
        let mut cases = vec![case("The same messages come at the same rates, and no others", false, &steps)];
        if !regular(true).is_empty() {
            cases.push(case(
                "The messages that need a fix come too",
                output.tells_the_fix,
                &with_items(vec![observe.clone()], regular(true)),
            ));
        }
        if let Some(systems) = &output.systems {
            let items = GLOBAL_SYSTEMS.map(|system| {
                let count = if systems.contains(&system) { "" } else { ", count: 0" };
                format!("{{ message: SATELLITE, where: {{ system: {system}, cn0: {{ min: 1 }} }}{count} }}")
            });
            cases.push(case("The same constellations are tracked", true, &with_items(vec![observe], items.into())));
        }
        cases
    }
}

fn item(Regular { name, interval, has_checksum, .. }: &Regular) -> String {
    let fields = has_checksum.map(|has| format!(", fields: {{ has_checksum: {has} }}")).unwrap_or_default();
    let interval = interval.map(|interval| format!(", interval: {}", duration(interval))).unwrap_or_default();
    format!("{{ message: {}{interval}{fields} }}", quoted(name))
}

fn duration(time: Duration) -> String {
    if time.subsec_millis() == 0 { format!("{}s", time.as_secs()) } else { format!("{}ms", time.as_millis()) }
}
