//! A diff as tables, and those as text, Markdown and HTML.

use super::sections::{Row, Section, change_in_percent};
use super::{CaseChange, Change, Conclusion, Diff, MeasurementPair, ModuleDiff, Movement, Side, Subject};
use crate::protocol::words;
use crate::report::{html, markdown, text};
use maud::html;

pub const STEADY: &str = "Measurements that held steady";
pub const NOT_JUDGED: &str = "Measurements not judged: without a noise estimate, or following the sky";

fn row(module: &ModuleDiff, subject: &Subject, name: Option<&str>, regression: bool, rest: [String; 3]) -> Row {
    let name = name.map(|name| format!(": {name}")).unwrap_or_default();
    let changed = if subject.scenario_changed { " [scenario changed]" } else { "" };
    let [old, new, remark] = rest.map(|text| words::explain(&text));
    let subject = format!("{}: {}{name}{changed}", subject.scenario, subject.case);
    Row { regression, module: module.slot.clone(), subject, values: vec![old, new], remark }
}

fn case_row(module: &ModuleDiff, case: &CaseChange) -> Row {
    let remark = match (&case.old_reason, &case.new_reason) {
        (Some(old), Some(new)) if case.change == Change::FailingDifferently => format!("{new}; was: {old}"),
        (_, Some(new)) => new.clone(),
        (Some(old), None) => format!("was: {old}"),
        (None, None) => String::new(),
    };
    row(module, &case.subject, None, case.regression, [case.old.into(), case.new.into(), remark])
}

fn measurement_row(module: &ModuleDiff, pair: &MeasurementPair) -> Row {
    let mut remark = String::new();
    if pair.movement.has_moved() {
        remark = text::list(change_in_percent(pair.old, pair.new).as_deref().into_iter().chain([pair.movement.word()]));
    }
    let cells = [text::quantity(pair.old, &pair.unit), text::quantity(pair.new, &pair.unit), remark];
    row(module, &pair.subject, Some(&pair.name), pair.regression, cells)
}

pub fn headline(regressions: usize, compared: usize, has_altered_record: bool) -> String {
    let cases = text::count(compared, "case");
    let headline = match Conclusion::new(regressions, compared) {
        Conclusion::Regression => format!("{}, {cases} compared", text::count(regressions, "regression")),
        Conclusion::NoRegression => format!("no regression, {cases} compared"),
        Conclusion::NothingCompared => "nothing compared: no case ran both times".into(),
    };
    if has_altered_record {
        headline + "; but a record was altered, and no longer matches its manifest"
    } else {
        headline
    }
}

pub fn json(value: &impl serde::Serialize) -> Result<String, String> {
    serde_json::to_string_pretty(value).map(|json| json + "\n").map_err(|error| error.to_string())
}

fn describe(side: Option<&Side>) -> String {
    side.map_or("absent".into(), |side| {
        let [variant, firmware] = [&side.variant, &side.firmware].map(|name| name.as_deref().unwrap_or("unknown"));
        let label = text::unit_and_meta(side.unit.as_deref(), &side.meta).map(|label| format!(" [{label}]"));
        format!("{variant} {firmware}{}", label.unwrap_or_default())
    })
}

impl Diff {
    pub fn headline(&self) -> String {
        headline(self.regressions, self.compared, self.has_altered_record)
    }

    fn section(&self, title: &'static str, rows: impl Fn(&ModuleDiff) -> Vec<Row>) -> Option<Section> {
        Section::new(title, self.modules.iter().flat_map(rows))
    }

    fn measurements(&self, title: &'static str, wanted: fn(Movement) -> bool) -> Option<Section> {
        self.section(title, |module| {
            let pairs = module.measurements.iter().filter(|pair| wanted(pair.movement));
            pairs.map(|pair| measurement_row(module, pair)).collect()
        })
    }

    fn unchanged(&self) -> Vec<Section> {
        let steady = self.measurements(STEADY, |movement| movement == Movement::Steady);
        steady.into_iter().chain(self.measurements(NOT_JUDGED, |movement| movement == Movement::NotJudged)).collect()
    }

    fn changes(&self) -> Vec<Section> {
        let cases = |title, change| {
            self.section(title, |module| {
                module.cases.iter().filter(|case| case.change == change).map(|case| case_row(module, case)).collect()
            })
        };
        let recorded = self.section("Recorded behaviour that changed", |module| {
            let value = |value: &Option<String>| value.clone().unwrap_or_else(|| "not recorded".into());
            let rows = module.recorded.iter().map(|it| {
                row(module, &it.subject, Some(&it.name), false, [value(&it.old), value(&it.new), String::new()])
            });
            rows.collect()
        });
        let sections = [
            cases("Newly failing", Change::NewlyFailing),
            cases("Failing differently", Change::FailingDifferently),
            cases("Missing or not run", Change::Missing),
            self.measurements("Measurements that moved", Movement::has_moved),
            recorded,
            cases("Flaky", Change::Flaky),
            cases("Newly passing", Change::NewlyPassing),
            cases("Added", Change::Added),
        ];
        sections.into_iter().flatten().collect()
    }

    /// What could be mistaken for a change in the firmware.
    fn cautions(&self) -> Vec<String> {
        let files = self.scenarios.iter().map(|it| format!("scenario {}: {} ({})", it.change, it.name, it.file));
        self.warnings.iter().cloned().chain(files).collect()
    }

    fn module_rows(&self) -> Vec<Vec<String>> {
        let row = |module: &ModuleDiff| {
            let mut counts =
                format!("{} compared, {} still failing", text::count(module.compared, "case"), module.still_failing);
            if !module.measurements.is_empty() {
                let judged = module.measurements.iter().filter(|pair| pair.movement != Movement::NotJudged).count();
                counts += &format!(", {judged} of {} judged", text::count(module.measurements.len(), "measurement"));
            }
            vec![module.slot.clone(), describe(module.old.as_ref()), describe(module.new.as_ref()), counts]
        };
        self.modules.iter().map(row).collect()
    }

    pub fn json(&self) -> Result<String, String> {
        json(self)
    }

    /// The changes come last, where the eye is.
    pub fn text(&self) -> String {
        self.text_of(self.unchanged().into_iter().rev().chain(self.changes()))
    }

    /// For the end of a run, which has enough to show.
    pub fn changes_text(&self) -> String {
        self.text_of(self.changes())
    }

    fn text_of(&self, sections: impl IntoIterator<Item = Section>) -> String {
        let modules = self.module_rows();
        let mut lines: Vec<_> =
            modules.iter().map(|row| format!("{}: {} -> {} ({})", row[0], row[1], row[2], row[3])).collect();
        lines.extend(self.cautions().iter().map(|caution| format!("caution: {caution}")));
        lines.extend(sections.into_iter().flat_map(|section| section.lines()));
        lines.extend([String::new(), format!("diff: {}", self.headline())]);
        text::lines(&lines)
    }

    pub fn markdown(&self) -> String {
        let mut blocks = vec![
            format!("## gnss-hil diff: {}\n", self.headline()),
            markdown::table(&["Module", "Old", "New", "Compared"], &self.module_rows()),
            markdown::bullets(&self.cautions()),
        ];
        for section in self.changes().into_iter().chain(self.unchanged()) {
            let (rows, more) = section.first_rows();
            let marked = |row: &Row| [vec![if row.regression { "yes" } else { "" }.to_owned()], row.cells()].concat();
            let header = ["Regression", "Module", "Case", "Old", "New", "Remark"];
            blocks.push(format!("### {}\n", section.heading()));
            blocks.push(markdown::table(&header, &rows.iter().map(marked).collect::<Vec<_>>()));
            blocks.extend(more.map(|more| more + ".\n"));
        }
        blocks.retain(|block| !block.is_empty());
        blocks.join("\n")
    }

    pub fn html(&self) -> String {
        let body = html! {
            h1 { "Comparison of two runs" }
            p.sub { "Old: " (text::time(self.old_started)) ". New: " (text::time(self.new_started)) "." }
            (self.conclusion.banner(&self.headline(), &self.cautions()))
            table {
                (html::head(&["Module", "Old", "New", "Compared"]))
                @for row in self.module_rows() { tr { @for cell in &row { td { (html::plain(cell)) } } } }
            }
            @for section in self.changes().into_iter().chain(self.unchanged()) { (section.html(&["Old", "New"])) }
        };
        html::page(&format!("gnss-hil diff: {}", self.conclusion.label()), false, body)
    }
}
