//! Whether a report that another release laid out says what its record says.

use super::verdict::{Assessment, Verdict};
use super::{HTML_FILE, JUNIT_FILE, SUMMARY_FILE, junit};
use crate::record::{CaseId, Run};
use quick_xml::Reader;
use quick_xml::events::Event;
use std::error::Error;

/// The reports that every release writes. What is looked for here must stay in them.
pub const FILES: [&str; 3] = [JUNIT_FILE, HTML_FILE, SUMMARY_FILE];

/// How one of [`FILES`] contradicts the record, if it does.
pub fn contradiction(name: &str, bytes: &[u8], run: &Run, record_sha256: &str) -> Option<&'static str> {
    let (text, verdict) = (String::from_utf8_lossy(bytes), Assessment::of(run).verdict);
    let is_shown = |one: &Verdict| text.contains(&format!("<strong>{}</strong>", one.label()));
    match name {
        JUNIT_FILE if !has_the_outcomes_of(run, bytes) => Some("its cases or their outcomes are others"),
        HTML_FILE if !text.contains(record_sha256) => Some("it was made from another record"),
        HTML_FILE if !Verdict::ALL.into_iter().filter(is_shown).eq([verdict]) => Some("it shows another verdict"),
        SUMMARY_FILE if text.lines().next() != Some(&format!("## gnss-hil: {}", verdict.label())) => {
            Some("it shows another verdict")
        }
        _ => None,
    }
}

fn has_the_outcomes_of(run: &Run, xml: &[u8]) -> bool {
    let due = junit::render(run, None).ok().and_then(|due| counted(&due).ok());
    due.is_some() && due == counted(xml).ok()
}

/// A `testcase` as a CI system counts it.
#[derive(Debug, PartialEq)]
struct Counted {
    class: String,
    name: String,
    /// The `failure`, `error` or `skipped` in it.
    results: Vec<String>,
}

/// The cases in a JUnit file, but for those that one release adds and another does not.
fn counted(xml: &[u8]) -> Result<Vec<Counted>, Box<dyn Error>> {
    let (mut reader, mut cases) = (Reader::from_reader(xml), Vec::new());
    loop {
        let tag = match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => break,
            _ => continue,
        };
        let attribute = |name: &str| {
            let found = tag.try_get_attribute(name).ok().flatten();
            found.map(|found| String::from_utf8_lossy(&found.value).into_owned()).unwrap_or_default()
        };
        match std::str::from_utf8(tag.name().as_ref())? {
            "testcase" => {
                cases.push(Counted { class: attribute("classname"), name: attribute("name"), results: vec![] })
            }
            result @ ("failure" | "error" | "skipped") => {
                cases.last_mut().ok_or("a result stands outside any case")?.results.push(result.into());
            }
            _ => {}
        }
    }
    let (rig, preflight) = (format!(".{}", CaseId::RIG), CaseId::preflight().name);
    cases.retain(|case| !case.class.ends_with(&rig) || case.name == preflight || case.results.is_empty());
    Ok(cases)
}
