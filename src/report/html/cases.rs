//! Every case that did not simply pass.

use super::grid::{self, Grid, Mark};
use super::{folded, folded_after, head, plain, unless_empty};
use crate::record::{CaseResult, ModuleRun, Problem, Run, Waiver};
use crate::report::failure;
use crate::report::groups::{self, Tested};
use crate::report::text;
use crate::report::waivers::{Status, statuses};
use indexmap::IndexMap;
use maud::{Markup, html};

/// Of each kind, in the report of a large batch. The rest are folded.
const MOST_CARDS: usize = 3;
const MOST_OTHER_REASONS: usize = 3;

pub fn failures(grid: &Grid<'_>) -> Option<Markup> {
    let kinds = [(Mark::Failed, "FAIL"), (Mark::RigFault, "RIG FAULT"), (Mark::FailedShould, "SHOULD")];
    unless_empty(html! {
        @for (mark, label) in kinds {
            (cards(grid, mark, label, |case| html! { (problems(case, &case.problems)) (attempts(case)) }))
        }
    })
}

pub fn flaky(grid: &Grid<'_>) -> Option<Markup> {
    let body =
        |case: &CaseResult| html! { p { "Passed on attempt " (case.earlier_attempts.len() + 1) "." } (attempts(case)) };
    unless_empty(cards(grid, Mark::Flaky, "FLAKY", body))
}

pub fn waivers(run: &Run, grid: &Grid<'_>) -> Option<Markup> {
    let judged_on = run.waivers.as_ref()?.judged_on;
    let statuses = statuses(run);
    let idle: Vec<_> =
        statuses.iter().filter(|(_, status)| matches!(status, Status::Expired | Status::Unused)).collect();
    let mut for_other_modules = IndexMap::<String, usize>::new();
    for (waiver, _) in statuses.iter().filter(|(_, status)| *status == Status::NoSuchModule) {
        *for_other_modules.entry(format!("{} {}", waiver.variant, waiver.firmware)).or_default() += 1;
    }
    let for_other_modules: Vec<_> =
        for_other_modules.iter().map(|(module, count)| format!("{count} for {module}")).collect();
    Some(html! {
        p.sub { "Judged on " (judged_on) ". A case stops at its failure, so the later steps of a waived case did not run." }
        (cards(grid, Mark::Waived, "WAIVED", |case| html! {
            @if let Some(waiver) = run.waiver_of(case) { (terms(waiver)) } (problems(case, &case.problems))
        }))
        @if !idle.is_empty() || !for_other_modules.is_empty() { h3 { "Waivers that accepted nothing" } }
        @if !for_other_modules.is_empty() {
            p { "Unused, as no such module ran: " (plain(&for_other_modules.join("; "))) "." }
        }
        @if !idle.is_empty() {
            table {
                (head(&["Status", "Case", "Firmware", "Owner", "Expires"]))
                @for (waiver, status) in idle {
                    tr {
                        @if *status == Status::Expired { td.fail { "expired" } } @else { td.open { "unused" } }
                        td { (plain(&waiver.case)) small { (plain(&waiver.location)) } }
                        td { code { (plain(&waiver.firmware)) } small { (plain(&waiver.variant)) } }
                        td { (plain(&waiver.owner)) }
                        td.number { (waiver.expires) }
                    }
                }
            }
        }
    })
}

fn terms(waiver: &Waiver) -> Markup {
    html! {
        p.terms {
            (plain(&waiver.reason))
            small { "Owner: " (plain(&waiver.owner)) ". Expires " (waiver.expires) ". " (plain(&waiver.location)) }
        }
    }
}

/// By reason, then by scenario; a case that several modules share is named once.
pub fn not_run(run: &Run, grid: &Grid<'_>) -> Option<Markup> {
    unless_empty(html! {
        @for (reason, results) in groups::by_reason(run, |case| Mark::of(case) == Mark::NotRun) {
            @let title = format!("{} ({})", text::in_words(reason), text::count(results.len(), "case"));
            @let table = html! {
                table.skips {
                    (head(&["Scenario", "Cases", "Modules"]))
                    @for ((scenario, modules), names) in by_scenario(&results) {
                        tr { td { (plain(scenario)) } td { (plain(&names.join("; "))) } td { (plain(&modules)) } }
                    }
                }
            };
            @if grid.is_grouped {
                (folded(&format!("{title}: {}", plain(&groups::modules(&results))), table))
            } @else {
                h3 { (title) } (table)
            }
        }
    })
}

fn by_scenario<'a>(results: &[Tested<'a>]) -> IndexMap<(&'a str, String), Vec<&'a str>> {
    let mut by_case = IndexMap::<(&str, &str), Vec<&ModuleRun>>::new();
    for &(module, case) in results {
        by_case.entry((&case.id.scenario, &case.id.name)).or_default().push(module);
    }
    let mut rows = IndexMap::<_, Vec<_>>::new();
    for ((scenario, name), modules) in by_case {
        rows.entry((scenario, text::modules(modules))).or_default().push(name);
    }
    rows
}

/// One for each case and column. In a group of units, the first stands for the others.
fn cards(grid: &Grid<'_>, mark: Mark, label: &str, body: impl Fn(&CaseResult) -> Markup) -> Markup {
    let card = |results: &[Tested<'_>]| {
        let (module, case) = results[0];
        let context = [text::module(module), case.id.scenario.clone(), case.id.spec.to_string()];
        let context = Vec::from_iter(context.into_iter().filter(|part| !part.is_empty()));
        html! {
            article id=(grid::anchor(results[0])) {
                h3 { span class=(mark.class()) { (label) } " " (plain(&case.id.name)) }
                p.sub { (plain(&context.join(" · "))) }
                @if let Some(known) = failure::known(case) { p.sub { "This failure is " (plain(&known)) "." } }
                (body(case))
                (other_units(case, &results[1..]))
            }
        }
    };
    let most = if grid.is_grouped { MOST_CARDS } else { usize::MAX };
    folded_after(&grid.marked(mark), most, |lists| html! { @for results in lists { (card(results)) } })
}

fn other_units(first: &CaseResult, others: &[Tested<'_>]) -> Markup {
    let mut by_reason = IndexMap::<&str, Vec<&ModuleRun>>::new();
    others.iter().for_each(|(module, case)| by_reason.entry(case.reason()).or_default().push(module));
    folded_after(&Vec::from_iter(by_reason), MOST_OTHER_REASONS, |reasons| {
        html! {
            @for (reason, modules) in reasons {
                @let names = plain(&text::modules(modules.iter().copied()));
                p.sub { @if *reason == first.reason() { "The same on " (names) "." } @else { (names) ": " (text::in_words(reason)) } }
            }
        }
    })
}

fn attempts(case: &CaseResult) -> Markup {
    html! {
        @for (index, attempt) in case.earlier_attempts.iter().enumerate() {
            p.sub { "Attempt " (index + 1) } (problems(case, &attempt.problems))
        }
    }
}

fn problems(case: &CaseResult, problems: &[Problem]) -> Markup {
    html! {
        @for problem in problems {
            @let restated = problem.expected.as_ref().zip(problem.got.as_ref());
            @if restated.is_none_or(|(expected, got)| problem.message != format!("expected {expected}, got {got}")) {
                p { (text::in_words(&problem.message)) }
            }
            dl { @for (label, detail) in failure::details(case, problem) { dt { (label) } dd.wide { code { (detail) } } } }
            @if !problem.excerpt.is_empty() {
                pre {
                    @for frame in &problem.excerpt {
                        @let line = failure::frame(frame) + "\n";
                        @if frame.sent { b { (line) } } @else { (line) }
                    }
                }
            }
        }
    }
}
