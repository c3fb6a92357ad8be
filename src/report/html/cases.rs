//! Every case that did not simply pass.

use super::{head, plain, unless_empty};
use crate::record::{CaseResult, ModuleRun, Outcome, Problem, Run, Waiver};
use crate::report::text;
use crate::report::waivers::{Status, statuses};
use indexmap::{IndexMap, IndexSet};
use maud::{Markup, html};

pub fn failures(run: &Run) -> Option<Markup> {
    unless_empty(html! {
        @for (module, case) in run.cases().filter(|(_, case)| case.needs_attention()) {
            @let (class, label) = match case.outcome {
                Outcome::Fail => (if case.is_advisory() { "waived" } else { "fail" }, text::failure_label(case)),
                _ => ("open", "RIG FAULT"),
            };
            (card(class, label, module, case, html! { (problems(&case.problems)) (attempts(case)) }))
        }
    })
}

pub fn flaky(run: &Run) -> Option<Markup> {
    unless_empty(html! {
        @for (module, case) in run.cases().filter(|(_, case)| case.is_flaky()) {
            (card("open", "FLAKY", module, case, html! {
                p { "Passed on attempt " (case.earlier_attempts.len() + 1) "." } (attempts(case))
            }))
        }
    })
}

pub fn waivers(run: &Run) -> Option<Markup> {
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
        @for (module, case) in run.cases() {
            @if let Some(waiver) = run.waiver_of(case) {
                (card("waived", "WAIVED", module, case, html! { (terms(waiver)) (problems(&case.problems)) }))
            }
        }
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
pub fn not_run(run: &Run) -> Option<Markup> {
    unless_empty(html! {
        @for (reason, cases) in text::by_reason(run, |case| case.outcome == Outcome::Skipped || case.is_not_run()) {
            h3 { (plain(reason)) " (" (text::count(cases.len(), "case")) ")" }
            table.skips {
                (head(&["Scenario", "Cases", "Modules"]))
                @for ((scenario, slots), names) in by_scenario(&cases) {
                    tr { td { (plain(scenario)) } td { (plain(&names.join("; "))) } td { (plain(&slots)) } }
                }
            }
        }
    })
}

fn by_scenario<'a>(cases: &[(&'a ModuleRun, &'a CaseResult)]) -> IndexMap<(&'a str, String), Vec<&'a str>> {
    let mut slots = IndexMap::<(&str, &str), IndexSet<&str>>::new();
    for (module, case) in cases {
        slots.entry((&case.id.scenario, &case.id.name)).or_default().insert(&module.slot);
    }
    let mut rows = IndexMap::<_, Vec<_>>::new();
    for ((scenario, name), slots) in slots {
        rows.entry((scenario, text::list(slots))).or_default().push(name);
    }
    rows
}

fn card(class: &str, label: &str, module: &ModuleRun, case: &CaseResult, body: Markup) -> Markup {
    let spec = case.id.spec.to_string();
    let context = [&*module.slot, &case.id.scenario, &spec].into_iter().filter(|part| !part.is_empty());
    html! {
        article {
            h3 { span class=(class) { (label) } " " (plain(&case.id.name)) }
            p.sub { (plain(&context.collect::<Vec<_>>().join(" · "))) }
            @if let Some(known) = text::known(case) { p.sub { "This failure is " (plain(&known)) "." } }
            (body)
        }
    }
}

fn attempts(case: &CaseResult) -> Markup {
    html! {
        @for (index, attempt) in case.earlier_attempts.iter().enumerate() {
            p.sub { "Attempt " (index + 1) } (problems(&attempt.problems))
        }
    }
}

fn problems(problems: &[Problem]) -> Markup {
    html! {
        @for problem in problems {
            @let restated = problem.expected.as_ref().zip(problem.got.as_ref());
            @if restated.is_none_or(|(expected, got)| problem.message != format!("expected {expected}, got {got}")) {
                p { (plain(&problem.message)) }
            }
            @let details = [("at", &problem.location), ("step", &problem.source), ("expected", &problem.expected), ("got", &problem.got)];
            dl {
                @for (label, detail) in details {
                    @if let Some(detail) = detail { dt { (label) } dd.wide { code { (plain(detail)) } } }
                }
            }
            @if !problem.excerpt.is_empty() {
                pre {
                    @for frame in &problem.excerpt {
                        @let line = format!("{:>9.3} {} {}\n", frame.at, if frame.sent { '>' } else { '<' }, plain(&frame.text));
                        @if frame.sent { b { (line) } } @else { (line) }
                    }
                }
            }
        }
    }
}
