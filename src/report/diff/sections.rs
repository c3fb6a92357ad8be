//! What two or more runs gave, as rows under headings, and those as text and HTML.

use super::Conclusion;
use crate::report::{html, text};
use maud::{Markup, html};

/// A lost module brings hundreds of like rows. JSON and HTML have them all.
const MOST_ROWS: usize = 60;

pub struct Section {
    title: &'static str,
    /// Regressions first.
    rows: Vec<Row>,
}

pub struct Row {
    pub regression: bool,
    pub module: String,
    pub subject: String,
    /// One for each run.
    pub values: Vec<String>,
    pub remark: String,
}

impl Row {
    pub fn cells(&self) -> Vec<String> {
        [&[self.module.clone(), self.subject.clone()], &self.values[..], std::slice::from_ref(&self.remark)].concat()
    }
}

impl Section {
    /// None without rows.
    pub fn new(title: &'static str, rows: impl IntoIterator<Item = Row>) -> Option<Self> {
        let mut rows = Vec::from_iter(rows);
        rows.sort_by_key(|row| !row.regression);
        (!rows.is_empty()).then_some(Self { title, rows })
    }

    pub fn heading(&self) -> String {
        match self.rows.iter().filter(|row| row.regression).count() {
            0 => format!("{} ({})", self.title, self.rows.len()),
            some => format!("{} ({}; {})", self.title, self.rows.len(), text::count(some, "regression")),
        }
    }

    pub fn first_rows(&self) -> (&[Row], Option<String>) {
        let (first, rest) = self.rows.split_at(self.rows.len().min(MOST_ROWS));
        (first, (!rest.is_empty()).then(|| format!("{} more in the JSON and HTML formats", rest.len())))
    }

    /// After an empty one.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![String::new(), self.heading()];
        let (rows, more) = self.first_rows();
        for Row { regression, module, subject, values, remark } in rows {
            lines.push(format!("{} {module}: {subject}: {}", if *regression { '!' } else { ' ' }, values.join(" -> ")));
            if !remark.is_empty() {
                lines.push(format!("      {remark}"));
            }
        }
        lines.extend(more.map(|more| format!("  {more}")));
        lines
    }

    /// `runs` are the titles of the columns of values.
    pub fn html(&self, runs: &[&str]) -> Markup {
        html! {
            h2 { (self.heading()) }
            table.changes {
                (html::head(&[&["Module", "Case"], runs, &["Remark"]].concat()))
                @for row in &self.rows {
                    tr.regression[row.regression] { @for cell in row.cells() { td { (html::plain(&cell)) } } }
                }
            }
        }
    }
}

/// `+22%`.
pub fn change_in_percent(old: Option<f64>, new: Option<f64>) -> Option<String> {
    let share = (new? - old?) / old?.abs();
    share.is_finite().then(|| format!("{:+.0}%", share * 100.0))
}

impl Conclusion {
    pub fn label(self) -> &'static str {
        match self {
            Self::NoRegression => "NO REGRESSION",
            Self::Regression => "REGRESSION",
            Self::NothingCompared => "NOTHING COMPARED",
        }
    }

    /// The top of a page.
    pub fn banner(self, headline: &str, cautions: &[String]) -> Markup {
        let class = match self {
            Self::NoRegression => "pass",
            Self::Regression => "fail",
            Self::NothingCompared => "open",
        };
        html! {
            div class={ "verdict " (class) } { strong { (self.label()) } div { (headline) } }
            @for caution in cautions { p.caution { (html::plain(caution)) } }
        }
    }
}
