//! A diff as tables, and those as text, Markdown and HTML.

use super::{CaseChange, Change, Conclusion, Diff, MeasurementPair, ModuleDiff, Movement, Side, Subject};
use crate::report::{html, markdown, text};
use maud::html;

/// A lost module brings hundreds of like rows. JSON and HTML have them all.
const MOST_ROWS: usize = 60;
const CHANGE_COLUMNS: [&str; 5] = ["Module", "Case", "Old", "New", "Remark"];

struct Section {
    title: &'static str,
    /// Regressions first.
    rows: Vec<Row>,
}

struct Row {
    regression: bool,
    /// As in `CHANGE_COLUMNS`.
    cells: [String; 5],
}

impl Row {
    fn new(module: &ModuleDiff, subject: &Subject, name: Option<&str>, regression: bool, rest: [String; 3]) -> Self {
        let name = name.map(|name| format!(": {name}")).unwrap_or_default();
        let changed = if subject.scenario_changed { " [scenario changed]" } else { "" };
        let [old, new, remark] = rest;
        let case = format!("{}: {}{name}{changed}", subject.scenario, subject.case);
        Self { regression, cells: [module.slot.clone(), case, old, new, remark] }
    }

    fn of_case(module: &ModuleDiff, case: &CaseChange) -> Self {
        let remark = match (&case.old_reason, &case.new_reason) {
            (Some(old), Some(new)) if case.change == Change::FailingDifferently => format!("{new}; was: {old}"),
            (_, Some(new)) => new.clone(),
            (Some(old), None) => format!("was: {old}"),
            (None, None) => String::new(),
        };
        Self::new(module, &case.subject, None, case.regression, [case.old.into(), case.new.into(), remark])
    }

    fn of_measurement(module: &ModuleDiff, pair: &MeasurementPair) -> Self {
        let share = pair.old.zip(pair.new).map(|(old, new)| (new - old) / old.abs()).filter(|share| share.is_finite());
        let share = share.map(|share| format!("{:+.0}%", share * 100.0));
        let word = match pair.movement {
            Movement::Worse => Some("worse"),
            Movement::Better => Some("better"),
            Movement::NotJudged => Some("not judged"),
            Movement::Steady | Movement::Moved => None,
        };
        let remark = text::list(share.as_deref().into_iter().chain(word));
        let cells = [text::quantity(pair.old, &pair.unit), text::quantity(pair.new, &pair.unit), remark];
        Self::new(module, &pair.subject, Some(&pair.name), pair.regression, cells)
    }
}

impl Section {
    fn heading(&self) -> String {
        match self.rows.iter().filter(|row| row.regression).count() {
            0 => format!("{} ({})", self.title, self.rows.len()),
            some => format!("{} ({}; {})", self.title, self.rows.len(), text::count(some, "regression")),
        }
    }

    fn first_rows(&self) -> (&[Row], Option<String>) {
        let (first, rest) = self.rows.split_at(self.rows.len().min(MOST_ROWS));
        (first, (!rest.is_empty()).then(|| format!("{} more in the JSON and HTML formats", rest.len())))
    }
}

fn has_moved(pair: &MeasurementPair) -> bool {
    !matches!(pair.movement, Movement::Steady | Movement::NotJudged)
}

fn describe(side: Option<&Side>) -> String {
    side.map_or("absent".into(), |side| {
        let [variant, firmware] = [&side.variant, &side.firmware].map(|name| name.as_deref().unwrap_or("unknown"));
        format!("{variant} {firmware}")
    })
}

impl Diff {
    pub fn headline(&self) -> String {
        let compared = format!("{} compared", text::count(self.compared, "case"));
        match self.conclusion {
            Conclusion::Regression => format!("{}, {compared}", text::count(self.regressions, "regression")),
            Conclusion::NoRegression => format!("no regression, {compared}"),
            Conclusion::NothingCompared => "nothing compared: no case ran both times".into(),
        }
    }

    fn section(&self, title: &'static str, rows: impl Fn(&ModuleDiff) -> Vec<Row>) -> Option<Section> {
        let mut rows: Vec<Row> = self.modules.iter().flat_map(rows).collect();
        rows.sort_by_key(|row| !row.regression);
        (!rows.is_empty()).then_some(Section { title, rows })
    }

    fn measurements(&self, title: &'static str, moved: bool) -> Option<Section> {
        self.section(title, |module| {
            let pairs = module.measurements.iter().filter(|pair| has_moved(pair) == moved);
            pairs.map(|pair| Row::of_measurement(module, pair)).collect()
        })
    }

    fn sections(&self) -> Vec<Section> {
        let cases = |title, change| {
            self.section(title, |module| {
                module
                    .cases
                    .iter()
                    .filter(|case| case.change == change)
                    .map(|case| Row::of_case(module, case))
                    .collect()
            })
        };
        let recorded = self.section("Recorded behaviour that changed", |module| {
            let value = |value: &Option<String>| value.clone().unwrap_or_else(|| "not recorded".into());
            let rows = module.recorded.iter().map(|it| {
                Row::new(module, &it.subject, Some(&it.name), false, [value(&it.old), value(&it.new), String::new()])
            });
            rows.collect()
        });
        let sections = [
            cases("Newly failing", Change::NewlyFailing),
            cases("Failing differently", Change::FailingDifferently),
            cases("Missing or not run", Change::Missing),
            self.measurements("Measurements that moved", true),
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
        serde_json::to_string_pretty(self).map(|json| json + "\n").map_err(|error| error.to_string())
    }

    pub fn text(&self) -> String {
        let modules = self.module_rows();
        let mut lines: Vec<_> =
            modules.iter().map(|row| format!("{}: {} -> {} ({})", row[0], row[1], row[2], row[3])).collect();
        lines.extend(self.cautions().iter().map(|caution| format!("caution: {caution}")));
        for section in self.sections() {
            lines.extend([String::new(), section.heading()]);
            let (rows, more) = section.first_rows();
            for Row { regression, cells: [slot, case, old, new, remark] } in rows {
                lines.push(format!("{} {slot}: {case}: {old} -> {new}", if *regression { '!' } else { ' ' }));
                if !remark.is_empty() {
                    lines.push(format!("      {remark}"));
                }
            }
            lines.extend(more.map(|more| format!("  {more}")));
        }
        lines.extend([String::new(), format!("diff: {}", self.headline())]);
        lines.iter().map(|line| text::printable(line) + "\n").collect()
    }

    pub fn markdown(&self) -> String {
        let mut blocks = vec![
            format!("## gnss-hil diff: {}\n", self.headline()),
            markdown::table(&["Module", "Old", "New", "Compared"], &self.module_rows()),
            markdown::bullets(&self.cautions()),
        ];
        for section in self.sections() {
            let (rows, more) = section.first_rows();
            let marked = |row: &Row| [&[if row.regression { "yes" } else { "" }.to_owned()], &row.cells[..]].concat();
            let header = [&["Regression"], &CHANGE_COLUMNS[..]].concat();
            blocks.push(format!("### {}\n", section.heading()));
            blocks.push(markdown::table(&header, &rows.iter().map(marked).collect::<Vec<_>>()));
            blocks.extend(more.map(|more| more + ".\n"));
        }
        blocks.retain(|block| !block.is_empty());
        blocks.join("\n")
    }

    pub fn html(&self) -> String {
        let (class, word) = match self.conclusion {
            Conclusion::NoRegression => ("pass", "NO REGRESSION"),
            Conclusion::Regression => ("fail", "REGRESSION"),
            Conclusion::NothingCompared => ("open", "NOTHING COMPARED"),
        };
        let sections = self.sections().into_iter().chain(self.measurements("Other measurements", false));
        let body = html! {
            h1 { "Comparison of two runs" }
            p.sub { "Old: " (text::time(self.old_started)) ". New: " (text::time(self.new_started)) "." }
            div class={ "verdict " (class) } { strong { (word) } div { (self.headline()) } }
            @for caution in self.cautions() { p.caution { (html::plain(&caution)) } }
            table {
                (html::head(&["Module", "Old", "New", "Compared"]))
                @for row in self.module_rows() { tr { @for cell in &row { td { (html::plain(cell)) } } } }
            }
            @for section in sections {
                h2 { (section.heading()) }
                table.changes {
                    (html::head(&CHANGE_COLUMNS))
                    @for row in &section.rows {
                        tr.regression[row.regression] { @for cell in &row.cells { td { (html::plain(cell)) } } }
                    }
                }
            }
        };
        html::page(&format!("gnss-hil diff: {word}"), false, body)
    }
}
