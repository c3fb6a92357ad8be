//! A trend as text, JSON and HTML.

use super::{CaseHistory, MeasurementHistory, ModuleHistory, Trend};
use crate::protocol::words;
use crate::report::diff::sections::{Row, Section, change_in_percent};
use crate::report::diff::{self, Movement};
use crate::report::html::{self, plots};
use crate::report::text;
use maud::{Markup, html};

impl ModuleHistory<'_> {
    /// For each run.
    fn versions(&self) -> Vec<String> {
        let version = |(firmware, unit): (&Option<&str>, &Option<&str>)| {
            let firmware = firmware.unwrap_or("none");
            unit.map_or_else(|| firmware.into(), |unit| format!("{firmware} ({unit})"))
        };
        self.firmware.iter().zip(&self.units).map(version).collect()
    }

    fn counts(&self) -> String {
        format!("{} compared, {} always passed", text::count(self.compared, "case"), self.always_passed)
    }

    fn case_row(&self, case: &CaseHistory<'_>) -> Row {
        Row {
            regression: case.regression,
            module: self.slot.into(),
            subject: format!("{}: {}", case.scenario, case.case),
            values: case.results.iter().map(|&result| result.into()).collect(),
            remark: case.reason.as_deref().map(words::explain).unwrap_or_default(),
        }
    }

    fn measurement_row(&self, one: &MeasurementHistory<'_>) -> Row {
        Row {
            regression: one.regression,
            module: self.slot.into(),
            subject: format!("{}: {}: {}", one.scenario, one.case, one.name),
            values: one.values.iter().map(|&value| text::quantity(value, one.unit)).collect(),
            remark: one.remark(),
        }
    }
}

impl MeasurementHistory<'_> {
    fn remark(&self) -> String {
        let Some(against) = self.against else { return String::new() };
        let share = change_in_percent(self.values[against - 1], self.values[self.values.len() - 1]);
        let change = text::list(share.as_deref().into_iter().chain([self.movement.word()]));
        format!("{change} against run {against}{}", if self.creep { ": a creep that no single step shows" } else { "" })
    }
}

impl Trend<'_> {
    fn headline(&self) -> String {
        let headline = diff::headline(self.regressions, self.compared, self.has_altered_record);
        format!("{}: {headline}", text::count(self.runs.len(), "run"))
    }

    fn cases(&self, title: &'static str, wanted: fn(&CaseHistory<'_>) -> bool) -> Option<Section> {
        let of_module = |module: &ModuleHistory<'_>| {
            Vec::from_iter(module.cases.iter().filter(|case| wanted(case)).map(|case| module.case_row(case)))
        };
        Section::new(title, self.modules.iter().flat_map(of_module))
    }

    fn measurements(&self, title: &'static str, wanted: fn(Movement) -> bool) -> Option<Section> {
        let of_module = |module: &ModuleHistory<'_>| {
            let picked = module.measurements.iter().filter(|one| wanted(one.movement));
            Vec::from_iter(picked.map(|one| module.measurement_row(one)))
        };
        Section::new(title, self.modules.iter().flat_map(of_module))
    }

    /// What matters most comes first.
    fn sections(&self) -> Vec<Section> {
        let sections = [
            self.cases("Cases that got worse", |case| case.regression && !case.comes_and_goes),
            self.measurements("Measurements that moved", Movement::has_moved),
            self.cases("Cases that come and go", |case| case.comes_and_goes),
            self.cases("Other cases that did not always pass", |case| !case.regression && !case.comes_and_goes),
            self.measurements(diff::STEADY, |movement| movement == Movement::Steady),
            self.measurements(diff::NOT_JUDGED, |movement| movement == Movement::NotJudged),
        ];
        sections.into_iter().flatten().collect()
    }

    pub fn json(&self) -> Result<String, String> {
        diff::json(self)
    }

    /// What matters most comes last, where the eye is.
    pub fn text(&self) -> String {
        let runs = self.runs.iter().zip(1..);
        let mut lines = Vec::from_iter(
            runs.map(|(run, number)| format!("run {number}: {}, {}", run.name, text::time(run.started))),
        );
        for module in &self.modules {
            lines.push(format!("{}: {} ({})", module.slot, module.versions().join(" -> "), module.counts()));
        }
        lines.extend(self.sections().iter().rev().flat_map(Section::lines));
        lines.push(String::new());
        lines.extend(self.warnings.iter().map(|warning| format!("caution: {warning}")));
        lines.push(format!("trend over {}", self.headline()));
        text::lines(&lines)
    }

    pub fn html(&self) -> String {
        let numbers = Vec::from_iter((1..=self.runs.len()).map(|number| number.to_string()));
        let numbers = Vec::from_iter(numbers.iter().map(String::as_str));
        let versions = Vec::from_iter(self.modules.iter().map(ModuleHistory::versions));
        let body = html! {
            h1 { "Trend across firmware versions" }
            (self.conclusion.banner(&self.headline(), &self.warnings))
            table {
                (html::head(&["Run", "Name", "Started", "Firmware"]))
                @for (at, run) in self.runs.iter().enumerate() {
                    tr {
                        td { (at + 1) } td { (html::plain(run.name)) } td { (text::time(run.started)) }
                        td { code { (html::plain(&text::first_few(versions.iter().map(|versions| &*versions[at])))) } }
                    }
                }
            }
            @for module in &self.modules { (figures(module)) }
            div.history { @for section in self.sections() { (section.html(&numbers)) } }
        };
        html::page(&format!("gnss-hil trend: {}", self.conclusion.label()), false, body)
    }
}

/// Of the measurements that were judged, the regressions first.
fn figures(module: &ModuleHistory<'_>) -> Markup {
    let mut judged = Vec::from_iter(module.measurements.iter().filter(|one| one.movement != Movement::NotJudged));
    judged.sort_by_key(|one| one.movement);
    html! {
        h3 { (html::plain(module.slot)) }
        p.sub { (module.counts()) "." @if !judged.is_empty() { " Plots are by run: a dot for each trial, a line through the values." } }
        div.plots.long {
            @for one in judged {
                figure {
                    @if let Some(plot) = plots::history(&one.taken) { (plot) }
                    figcaption.fail[one.regression] {
                        b { (html::plain(one.name)) } @if !one.unit.is_empty() { ", " (html::plain(one.unit)) } ": "
                        @if one.against.is_some() { (one.remark()) } @else { (one.movement.word()) }
                    }
                }
            }
        }
    }
}
