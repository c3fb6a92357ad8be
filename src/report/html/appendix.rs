//! Every case once, in small print. The screen has them folded, by section.

use super::grid::{self, Grid, Mark, Row, Table};
use super::plain;
use maud::{Markup, html};

pub fn render(grid: &Grid<'_>) -> Markup {
    html! {
        section.appendix {
            h2 { "Appendix: all cases" }
            p.sub { (grid::legend(grid)) @if grid.columns.len() > 1 { " A dot stands where a module has no such case." } }
            @for table in grid.tables(|_| true) {
                (table.heading())
                @if grid.columns.len() > 1 {
                    @let names = Vec::from_iter(table.columns.iter().map(|(_, column)| column.name()));
                    p.sub { "The marks, from left to right: " (names.join(", ")) "." }
                }
                div {
                    @for (scenario, rows) in grid::by_scenario(&table.rows) {
                        h4 { (plain(scenario)) }
                        @for row in rows { (line(grid, &table, row)) }
                    }
                }
            }
        }
    }
}

fn line(grid: &Grid<'_>, table: &Table<'_>, row: &Row<'_>) -> Markup {
    let cells = table.columns.iter().map(|&(at, _)| match &grid::marks(&row.cells[at])[..] {
        [] => "·".to_owned(),
        // In a group, the counts show when not every unit had the same result.
        [(mark, count)] if *count == grid.columns[at].modules.len() => mark.sign().into(),
        marks => format!("({})", grid::counted(marks)),
    });
    let worst = row.cells.iter().flatten().map(|(_, case)| Mark::of(case)).min().filter(|&mark| mark != Mark::Passed);
    html! { p class=[worst.map(Mark::class)] { b { (String::from_iter(cells)) } (plain(&row.id.name)) } }
}
