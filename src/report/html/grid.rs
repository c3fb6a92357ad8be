//! The results as cases against modules, from which the matrix and the lists of cases are laid out.

use super::plain;
use crate::record::{CaseId, CaseResult, ModuleRun, Outcome, Run, manifest};
use crate::report::batch::Batch;
use crate::report::groups::Tested;
use indexmap::IndexMap;
use maud::{Markup, html};

/// More columns than this get upright titles.
const MOST_WIDE_COLUMNS: usize = 7;

pub struct Grid<'a> {
    /// Each column stands for the modules of one variant and firmware.
    pub is_grouped: bool,
    pub columns: Vec<Column<'a>>,
    pub rows: Vec<Row<'a>>,
}

pub struct Column<'a> {
    pub title: &'a str,
    /// What tells it from others of that title.
    pub subtitle: &'a str,
    pub modules: Vec<&'a ModuleRun>,
}

pub struct Row<'a> {
    pub id: &'a CaseId,
    /// One for each column.
    pub cells: Vec<Vec<Tested<'a>>>,
}

/// The part of the grid that cites one specification.
pub struct Table<'a> {
    pub title: &'a str,
    /// Those that have a case in it, with their places in the grid.
    pub columns: Vec<(usize, &'a Column<'a>)>,
    pub rows: Vec<&'a Row<'a>>,
}

impl<'a> Grid<'a> {
    pub fn new(run: &'a Run, batch: Option<&Batch<'a>>) -> Self {
        let large = batch.filter(|batch| batch.is_large());
        let columns = match large {
            Some(batch) => Vec::from_iter(batch.groups.iter().map(|group| Column {
                title: group.variant,
                subtitle: group.firmware,
                modules: group.modules.clone(),
            })),
            None => Vec::from_iter(run.modules.iter().map(|module| Column {
                title: module.unit_or_slot(),
                subtitle: if module.unit.is_some() { &module.slot } else { "" },
                modules: vec![module],
            })),
        };
        let mut rows = IndexMap::new();
        for (at, column) in columns.iter().enumerate() {
            for (module, case) in column.modules.iter().flat_map(|&one| one.cases.iter().map(move |case| (one, case))) {
                let id = &case.id;
                let empty = || Row { id, cells: vec![Vec::new(); columns.len()] };
                rows.entry((&id.spec, &id.scenario, &id.name)).or_insert_with(empty).cells[at].push((module, case));
            }
        }
        Self { is_grouped: large.is_some(), columns, rows: rows.into_values().collect() }
    }

    /// Of the rows that `wanted` picks.
    pub fn tables(&self, wanted: impl Fn(&Row<'_>) -> bool) -> Vec<Table<'_>> {
        let mut by_title = IndexMap::<&str, Vec<&Row>>::new();
        for row in self.rows.iter().filter(|row| wanted(row)) {
            by_title.entry(&row.id.spec.title).or_default().push(row);
        }
        let mut tables = Vec::new();
        for (title, rows) in by_title {
            let is_used = |&(at, _): &(usize, &Column)| rows.iter().any(|row| !row.cells[at].is_empty());
            let columns = self.columns.iter().enumerate().filter(is_used).collect();
            tables.push(Table { title, columns, rows });
        }
        tables
    }

    /// The results with this mark, one list for each cell that has any. Of groups, the longest lists come first.
    pub fn marked(&self, mark: Mark) -> Vec<Vec<Tested<'a>>> {
        let cells = (0..self.columns.len()).flat_map(|at| self.rows.iter().map(move |row| &row.cells[at]));
        let picked = cells.map(|cell| Vec::from_iter(cell.iter().copied().filter(|(_, case)| Mark::of(case) == mark)));
        let mut lists = Vec::from_iter(picked.filter(|list| !list.is_empty()));
        lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
        lists
    }
}

impl Column<'_> {
    pub fn name(&self) -> String {
        plain(&if self.subtitle.is_empty() { self.title.into() } else { format!("{} ({})", self.title, self.subtitle) })
    }
}

impl Table<'_> {
    pub fn heading(&self) -> Markup {
        html! { h3 { @if self.title.is_empty() { "No specification cited" } @else { (plain(self.title)) } } }
    }

    pub fn is_upright(&self) -> bool {
        self.columns.len() > MOST_WIDE_COLUMNS
    }

    pub fn column_titles(&self) -> Markup {
        html! {
            @for (_, column) in &self.columns {
                th.slot { span { (plain(column.title)) @if !column.subtitle.is_empty() { small { (plain(column.subtitle)) } } } }
            }
        }
    }
}

pub fn by_scenario<'a>(rows: &[&'a Row<'a>]) -> IndexMap<&'a str, Vec<&'a Row<'a>>> {
    let mut scenarios = IndexMap::<&str, Vec<&Row>>::new();
    rows.iter().for_each(|row| scenarios.entry(&row.id.scenario).or_default().push(row));
    scenarios
}

/// How a case ended, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Failed,
    RigFault,
    NotRun,
    Waived,
    FailedShould,
    Flaky,
    Passed,
}

impl Mark {
    pub fn of(case: &CaseResult) -> Self {
        match case.outcome {
            Outcome::Pass if case.is_flaky() => Self::Flaky,
            Outcome::Pass => Self::Passed,
            Outcome::Fail if case.waiver.is_some() => Self::Waived,
            Outcome::Fail if case.is_advisory() => Self::FailedShould,
            Outcome::Fail => Self::Failed,
            Outcome::Error if !case.is_not_run() => Self::RigFault,
            Outcome::Error | Outcome::Skipped => Self::NotRun,
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            Self::Failed => "fail",
            Self::RigFault | Self::NotRun | Self::Flaky => "open",
            Self::Waived | Self::FailedShould => "waived",
            Self::Passed => "pass",
        }
    }

    pub fn sign(self) -> char {
        match self {
            Self::Failed => '✗',
            Self::RigFault => '!',
            Self::NotRun => '?',
            Self::Waived => 'W',
            Self::FailedShould => 'S',
            Self::Flaky => 'F',
            Self::Passed => '✓',
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Failed => "failed",
            Self::RigFault => "rig fault",
            Self::NotRun => "skipped or not run",
            Self::Waived => "waived",
            Self::FailedShould => "failed a “should”",
            Self::Flaky => "passed on a retry",
            Self::Passed => "passed",
        }
    }
}

/// How many have each mark, the worst first.
pub fn marks<'a>(results: impl IntoIterator<Item = &'a Tested<'a>>) -> Vec<(Mark, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    results.into_iter().for_each(|(_, case)| *counts.entry(Mark::of(case)).or_default() += 1);
    counts.into_iter().collect()
}

/// `✗1 ✓12`.
pub fn counted(marks: &[(Mark, usize)]) -> String {
    Vec::from_iter(marks.iter().map(|(mark, count)| format!("{}{count}", mark.sign()))).join(" ")
}

/// What the signs in this grid mean.
pub fn legend(grid: &Grid<'_>) -> Markup {
    let used = marks(grid.rows.iter().flat_map(|row| row.cells.iter().flatten()));
    html! { @for (mark, _) in used { " " span class=(mark.class()) { (mark.sign()) " " (mark.words()) } } }
}

/// The ID of the card that starts with this result. It holds no text of a user's.
pub fn anchor((module, case): Tested<'_>) -> String {
    let hash = manifest::sha256(format!("{:?}", (&module.slot, &case.id.scenario, &case.id.name)).as_bytes());
    format!("case-{}", &hash[..10])
}
