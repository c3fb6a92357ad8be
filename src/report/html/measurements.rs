//! Each module's numbers and plots.

use super::{plain, plots, unless_empty};
use crate::record::{CaseResult, Measurement, ModuleRun, Run, Survey};
use crate::report::text;
use indexmap::IndexMap;
use maud::{Markup, html};

pub fn render(run: &Run) -> Option<Markup> {
    let has_numbers = |case: &CaseResult| !case.measurements.is_empty() || case.survey.is_some();
    let modules = unless_empty(html! {
        @for module in run.modules.iter().filter(|module| module.cases.iter().any(has_numbers)) {
            div.measured {
                h3 { (plain(&module.slot)) }
                div.plots { (figures(module)) }
                table.numbers {
                    @for case in module.cases.iter().filter(|case| !case.measurements.is_empty()) {
                        tr { th { (plain(&case.id.name)) } td { ul { @for taken in &case.measurements { (item(taken)) } } } }
                    }
                }
            }
        }
    })?;
    Some(html! {
        p.sub { "± is the standard error. A provisional limit comes from a second-hand figure." }
        (modules)
    })
}

fn item(Measurement { name, unit, value, limit, noise, .. }: &Measurement) -> Markup {
    let (class, sign) = if limit.allows(*value) { ("pass", '✓') } else { ("fail", '✗') };
    html! {
        li class=[limit.is_set().then_some(class)] {
            (plain(name)) " " b { (plain(&text::quantity(*value, unit))) }
            @if noise.is_some() { " ± " (text::quantity(*noise, "")) }
            @if limit.is_set() { " " (sign) " " (limit) }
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
