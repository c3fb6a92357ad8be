//! The numbers of the modules side by side, and the plots of each.

use super::grid::{Grid, Row, Table};
use super::{plain, plots, unless_empty};
use crate::record::{Measurement, ModuleRun, Survey};
use crate::report::text;
use indexmap::{IndexMap, IndexSet};
use maud::{Markup, html};

/// None for groups of units, whose spread is shown instead.
pub fn render(grid: &Grid<'_>) -> Option<Markup> {
    if grid.is_grouped {
        return None;
    }
    let content = unless_empty(html! {
        @for table in grid.tables(|row| !names(row).is_empty()) { (table.heading()) (numbers(&table)) }
        @for column in &grid.columns {
            @if let Some(figures) = unless_empty(figures(column.modules[0])) {
                div.measured { h3 { (column.name()) } div.plots { (figures) } }
            }
        }
    })?;
    Some(html! {
        p.sub { "± is the standard error. A provisional limit comes from a second-hand figure." }
        (content)
    })
}

/// The name and unit of each measurement that some module took in this case.
fn names<'a>(row: &Row<'a>) -> IndexSet<(&'a str, &'a str)> {
    let taken = row.cells.iter().flatten().flat_map(|(_, case)| &case.measurements);
    taken.map(|one| (&*one.name, &*one.unit)).collect()
}

fn numbers(table: &Table<'_>) -> Markup {
    html! {
        table.matrix.values.upright[table.is_upright()] {
            thead { tr { th { "Measurement" } th { "Limit" } (table.column_titles()) } }
            @for row in &table.rows {
                tr.group { th colspan=(table.columns.len() + 2) { (plain(&row.id.name)) } }
                @for name in names(row) { (side_by_side(table, row, name)) }
            }
        }
    }
}

fn side_by_side(table: &Table<'_>, row: &Row<'_>, (name, unit): (&str, &str)) -> Markup {
    let in_column = |at: usize| {
        let mut taken = row.cells[at].iter().flat_map(|(_, case)| &case.measurements);
        taken.find(|one| one.name == name && one.unit == unit)
    };
    let cells = Vec::from_iter(table.columns.iter().map(|&(at, _)| in_column(at)));
    let mut limits = cells.iter().flatten().map(|taken| taken.limit);
    let shared = limits.next().filter(|first| limits.all(|limit| limit == *first));
    html! {
        tr {
            (title(name, unit))
            th.sub { @if let Some(limit) = shared.filter(|limit| limit.is_set()) { (limit) } }
            @for taken in cells { @if let Some(taken) = taken { (value(taken, shared.is_none())) } @else { td {} } }
        }
    }
}

pub fn title(name: &str, unit: &str) -> Markup {
    html! { th { (plain(name)) @if !unit.is_empty() { span.sub { " (" (plain(unit)) ")" } } } }
}

fn value(Measurement { value, limit, noise, .. }: &Measurement, shows_limit: bool) -> Markup {
    let (class, sign) = if limit.allows(*value) { ("pass", '✓') } else { ("fail", '✗') };
    html! {
        td class=[limit.is_set().then_some(class)] {
            (text::quantity(*value, ""))
            @if noise.is_some() { " " span.sub { "±" (text::quantity(*noise, "")) } }
            @if limit.is_set() { "\u{a0}" (sign) @if shows_limit { small { (limit) } } }
        }
    }
}

fn figures(module: &ModuleRun) -> Markup {
    let measurements = module.cases.iter().flat_map(|case| &case.measurements);
    let mut series = IndexMap::<(bool, &str), Vec<&Measurement>>::new();
    for measurement in measurements.filter(|measurement| !measurement.samples.is_empty()) {
        let is_time_to_fix = measurement.higher_is_worse.is_some() && measurement.unit == "s";
        series.entry((is_time_to_fix, &measurement.unit)).or_default().push(measurement);
    }
    // One survey a module keeps the file small: the first of the fullest.
    let surveys = module.cases.iter().rev().filter_map(|case| Some((case, case.survey.as_ref()?)));
    let survey = surveys.max_by_key(|(_, survey)| (!survey.sky.is_empty(), survey.offsets.len()));
    html! {
        @for ((is_time_to_fix, _), trials) in &series {
            @let what = if *is_time_to_fix { "Time to fix" } else { "Repeated measurements" };
            (figure(true, plots::trials(trials), html! { (what) ": a dot for each trial, a bar at the median." }))
        }
        @if let Some((case, survey)) = survey {
            (figure(false, plots::scatter(survey), html! { (scatter_caption(survey)) " From “" (plain(&case.id.name)) "”." }))
            (figure(false, plots::sky(survey), html! { "Sky: filled satellites were used in the fix. " (legend(survey)) }))
            (figure(false, plots::signal(survey), html! { "Mean C/N0 of each satellite, in dB-Hz. " (legend(survey)) }))
        }
    }
}

fn figure(wide: bool, plot: Option<Markup>, caption: Markup) -> Markup {
    html! { @if let Some(plot) = plot { figure.wide[wide] { (plot) figcaption { (caption) } } } }
}

fn scatter_caption(survey: &Survey) -> String {
    let what =
        if survey.against_reference { "Accuracy against the surveyed position" } else { "Precision about the mean" };
    let [cep50, cep95] = [survey.cep50, survey.cep95].map(|radius| text::quantity(radius, "m"));
    format!("{what}, in metres east and north. Circles: CEP50 {cep50}, CEP95 {cep95}.")
}

fn legend(survey: &Survey) -> Markup {
    html! {
        @for (system, colour) in plots::colours(survey) {
            b style=(format!("color:#{:02x}{:02x}{:02x}", colour.0, colour.1, colour.2)) { "●\u{a0}" (plain(system)) } " "
        }
    }
}
