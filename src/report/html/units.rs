//! What several units have in common: yield, failures by frequency, and the spread of each measurement.

use super::grid;
use super::{folded_after, head, measurements, plain, plots, unless_empty};
use crate::analysis::statistics::{Moments, median, sorted};
use crate::record::{Measurement, ModuleRun};
use crate::report::batch::{self, Batch};
use crate::report::groups::{Group, Tested};
use crate::report::text;
use crate::report::verdict::Verdict;
use indexmap::IndexMap;
use maud::{Markup, html};

const MOST_FAILURES: usize = 12;
/// More names of good units than this are folded, so that the print stays short.
const MOST_NAMES: usize = 300;

type Taken<'a> = (&'a ModuleRun, &'a Measurement);

pub fn yield_table(batch: &Batch<'_>) -> Markup {
    let by_verdict = batch.units().by_verdict();
    html! {
        p.sub {
            "A unit has passed if no case that was selected for it failed or went unjudged, and it had every case that "
            "the others of its variant had. Of two tests of one unit, the worse counts."
        }
        table.yield {
            (head(&batch::YIELD_COLUMNS))
            @for row in batch.yield_rows() { tr { @for cell in &row { td { (plain(cell)) } } } }
        }
        @for (verdict, names) in by_verdict {
            @let label = html! { span class=(super::verdict_class(verdict)) { (verdict.label()) } " " };
            @if names.len() > MOST_NAMES && verdict <= Verdict::PassWithWaivers {
                details { summary { (label) (text::count(names.len(), "unit")) } p.names { (plain(&names.join(", "))) } }
            } @else {
                p.names { (label) (plain(&names.join(", "))) }
            }
        }
    }
}

pub fn failures(batch: &Batch<'_>) -> Option<Markup> {
    let table = |failures: &[Vec<Tested<'_>>]| {
        html! {
            table.frequency {
                (head(&batch::FAILURE_COLUMNS))
                @for results in failures {
                    @let cells = batch::failure_row(results);
                    tr {
                        td { a href={ "#" (grid::anchor(results[0])) } { (cells[0]) } }
                        @for cell in &cells[1..] { td { (plain(cell)) } }
                    }
                }
            }
        }
    };
    unless_empty(folded_after(&batch.failures(), MOST_FAILURES, table))
}

pub fn spread(batch: &Batch<'_>) -> Option<Markup> {
    // A large batch has no other table of measurements.
    let groups = batch.groups.iter().filter(|group| group.modules.len() > 1 || batch.is_large());
    let tables = unless_empty(html! { @for group in groups { (spread_of(group)) } })?;
    Some(html! {
        p.sub {
            "One value for each test of a unit. SD is their standard deviation, and the bars count them from the lowest to the "
            "highest. measurements.csv has every value."
        }
        (tables)
    })
}

fn spread_of(group: &Group<'_>) -> Markup {
    let mut cases = IndexMap::<_, IndexMap<_, Vec<Taken>>>::new();
    for &module in &group.modules {
        for (case, taken) in module.cases.iter().flat_map(|case| case.measurements.iter().map(move |one| (case, one))) {
            let of_case = cases.entry((&case.id.scenario, &case.id.name)).or_default();
            of_case.entry((&taken.name, &taken.unit)).or_default().push((module, taken));
        }
    }
    let columns = ["Measurement", "Tests", "Lowest", "Median", "Highest", "SD", "", "Limit", "Outside"];
    html! {
        @if !cases.is_empty() {
            h3 { (plain(&group.title())) }
            table.spread {
                (head(&columns))
                @for ((_, case), of_case) in &cases {
                    tr.group { th colspan=(columns.len()) { (plain(case)) } }
                    @for taken in of_case.values() { (spread_row(taken)) }
                }
            }
        }
    }
}

fn spread_row(taken: &[Taken<'_>]) -> Markup {
    let Measurement { name, unit, .. } = taken[0].1;
    let values = sorted(taken.iter().filter_map(|(_, one)| one.value));
    let mut moments = Moments::default();
    values.iter().for_each(|&value| moments.add(value));
    let limits =
        Vec::from_iter(taken.iter().filter(|(_, one)| one.limit.is_set()).map(|(_, one)| one.limit.to_string()));
    let outside = taken.iter().filter(|(_, one)| !one.limit.allows(one.value)).count();
    let end = |value: Option<&f64>| {
        let holders = taken.iter().filter(|(_, one)| one.value.is_some() && one.value == value.copied());
        html! { td title=(plain(&text::modules(holders.map(|(module, _)| *module)))) { (number(value.copied())) } }
    };
    html! {
        tr {
            (measurements::title(name, unit))
            td { (values.len()) @if values.len() < taken.len() { " of " (taken.len()) } }
            (end(values.first())) td { (number(median(&values))) } (end(values.last()))
            td { (number(moments.deviation())) }
            td { @if let Some(plot) = plots::histogram(&values) { (plot) } }
            td { (text::first_few(limits.iter().map(String::as_str))) }
            td.fail[outside > 0] { @if !limits.is_empty() { (outside) } }
        }
    }
}

fn number(value: Option<f64>) -> String {
    if value.is_some() { text::quantity(value, "") } else { "–".into() }
}
