//! Specification sections against modules, and the cases of each section: one table a specification.

use super::grid::{self, Grid, Mark, Row, Table};
use super::{plain, unless_empty};
use crate::record::Run;
use crate::report::groups::Tested;
use crate::report::text;
use indexmap::IndexMap;
use maud::{Markup, html};

/// Such a matrix is printed in two halves, side by side.
const MOST_NARROW_COLUMNS: usize = 2;

struct Section<'a> {
    /// The ID of its list of cases.
    anchor: String,
    /// Empty for the cases that cite none.
    number: &'a str,
    /// Its commands and messages.
    names: String,
    rows: Vec<&'a Row<'a>>,
}

pub struct Matrix<'a> {
    grid: &'a Grid<'a>,
    tables: Vec<(Table<'a>, Vec<Section<'a>>)>,
}

impl<'a> Matrix<'a> {
    pub fn new(run: &Run, grid: &'a Grid<'a>) -> Self {
        let mut tables = Vec::new();
        for table in grid.tables(|_| true) {
            let sections = sections(run, &table, tables.len() + 1);
            tables.push((table, sections));
        }
        Self { grid, tables }
    }

    pub fn render(&self) -> Option<Markup> {
        let tables = unless_empty(html! { @for (table, sections) in &self.tables { (overview(table, sections)) } })?;
        Some(html! {
            p.sub {
                "Cases by the sections they cite" @if self.grid.is_grouped { ", counted once for each test of a unit" } ":"
                (grid::legend(self.grid)) ". An empty cell has no case, and a section that no case cites has no row."
            }
            (tables)
        })
    }

    /// For the screen. A browser unfolds the list that a link leads into.
    pub fn cases(&self) -> Option<Markup> {
        unless_empty(html! {
            @for (table, sections) in &self.tables {
                (table.heading())
                @for section in sections { (self.cases_of(table, section)) }
            }
        })
    }

    fn cases_of(&self, table: &Table<'_>, section: &Section<'_>) -> Markup {
        let marks = grid::marks(section.rows.iter().flat_map(|row| row.cells.iter().flatten()));
        let title = format!("{} {}", section.number, section.names);
        html! {
            details {
                summary {
                    @if title.trim().is_empty() { "No section cited" } @else { (plain(title.trim())) } " "
                    span class=[marks.first().map(|(worst, _)| worst.class())] { (grid::counted(&marks)) }
                }
                table.matrix.cases.upright[table.is_upright()] id=(section.anchor) {
                    thead { tr { th { "Case" } (table.column_titles()) } }
                    @for (scenario, rows) in grid::by_scenario(&section.rows) {
                        tr.group { th colspan=(table.columns.len() + 1) { (plain(scenario)) } }
                        @for row in rows {
                            tr { th { (plain(&row.id.name)) } @for &(at, _) in &table.columns { (self.result(&row.cells[at])) } }
                        }
                    }
                }
            }
        }
    }

    /// What did not simply pass leads on to its card, or to the reasons for skips.
    fn result(&self, cell: &[Tested<'_>]) -> Markup {
        let Some(&worst) = cell.iter().min_by_key(|(_, case)| Mark::of(case)) else { return html! { td {} } };
        let mark = Mark::of(worst.1);
        let shown = if self.grid.is_grouped { grid::counted(&grid::marks(cell)) } else { mark.sign().into() };
        html! {
            @match mark {
                Mark::Passed => td { (shown) },
                Mark::NotRun => td.open { a href="#skipped" title=(text::in_words(worst.1.reason())) { (shown) } },
                _ => td class=(mark.class()) { a href={ "#" (grid::anchor(worst)) } { (shown) } },
            }
        }
    }
}

fn sections<'a>(run: &Run, table: &Table<'a>, table_number: usize) -> Vec<Section<'a>> {
    let mut by_number = IndexMap::<&str, Vec<&Row>>::new();
    for &row in &table.rows {
        let cited = &row.id.spec.sections;
        for number in cited.iter().map(String::as_str).chain(cited.is_empty().then_some("")) {
            by_number.entry(number).or_default().push(row);
        }
    }
    by_number.sort_by_cached_key(|number, _| natural_order(number));
    let section = |((number, rows), place): ((&'a str, _), usize)| {
        let names = run.sections.get(table.title).and_then(|sections| sections.get(number));
        let names = text::first_few(names.into_iter().flatten().map(String::as_str));
        Section { anchor: format!("section-{table_number}-{place}"), number, names, rows }
    };
    by_number.into_iter().zip(1..).map(section).collect()
}

/// 2.4.9 comes before 2.4.10.
fn natural_order(section: &str) -> Vec<Result<u64, String>> {
    section.split('.').map(|part| part.parse().map_err(|_| part.to_owned())).collect()
}

fn overview(table: &Table<'_>, sections: &[Section<'_>]) -> Markup {
    html! {
        (table.heading())
        div.narrow[table.columns.len() <= MOST_NARROW_COLUMNS] { table.matrix.upright[table.is_upright()] {
            thead { tr { th.section { "Section" } th { "Command or message" } (table.column_titles()) } }
            @for section in sections {
                tr {
                    th { (plain(section.number)) }
                    @if section.names.is_empty() { th.sub { (main_scenario(section)) } } @else { th { (plain(&section.names)) } }
                    @for &(at, _) in &table.columns {
                        @let marks = grid::marks(section.rows.iter().flat_map(|row| &row.cells[at]));
                        @if let Some((worst, _)) = marks.first() {
                            td class=(worst.class()) { a href={ "#" (section.anchor) } { (grid::counted(&marks)) } }
                        } @else {
                            td {}
                        }
                    }
                }
            }
        } }
    }
}

/// For a section that is about no single command or message: the one with the most cases, and how many others there are.
fn main_scenario(section: &Section<'_>) -> Markup {
    let cases = grid::by_scenario(&section.rows);
    let main = cases.iter().rev().max_by_key(|(_, rows)| rows.len()).map_or("", |(name, _)| name);
    html! { (plain(main)) @if cases.len() > 1 { span.zero { "\u{a0}+" (cases.len() - 1) } } }
}
