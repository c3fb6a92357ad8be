//! The first page: all that a signature stands under.

use super::{findings, head, plain, verdict_class};
use crate::record::{ModuleRun, Run};
use crate::report::batch::Batch;
use crate::report::diff::{Conclusion, Diff};
use crate::report::text;
use crate::report::verdict::{Assessment, Verdict};
use crate::report::waivers::{self, Status};
use maud::{Markup, html};

pub fn render(
    run: &Run,
    assessment: &Assessment,
    batch: Option<&Batch>,
    record_sha256: &str,
    diff: Option<&Diff>,
) -> Markup {
    let Assessment { verdict, totals, gaps } = assessment;
    html! {
        header {
            h1 { "GNSS module test report" }
            @if let Some(warning) = text::not_hardware(run) {
                p.unreal { strong { (warning) } "Such results are no evidence about a real module." }
            }
            div class={ "verdict " (verdict_class(*verdict)) } {
                strong { (verdict.label()) }
                div {
                    (text::totals(*totals))
                    @if let Some(batch) = batch { br; b { "Yield: " (batch.units().headline()) } }
                    @if let Some(plans) = text::plans(run) { br; b { (plain(&plans)) } }
                    @if !gaps.is_empty() { ul { @for gap in gaps { li { "Incomplete: " (plain(gap)) } } } }
                }
            }
            @for caution in cautions(run, diff) { p.caution { (plain(&caution)) } }
            (findings::render(run, batch))
            @if let Some(batch) = batch.filter(|batch| batch.is_large()) { (groups(batch)) } @else { (modules(run)) }
            @for left in text::all_left(run) { p.sub { (plain(&left)) "." } }
            (facts(run, record_sha256, diff))
            div.sign {
                @for role in ["Tested by", "Approved by"] {
                    b { (role) } span { "Name" } span { "Date" } span { "Signature" }
                }
            }
            p.sub {
                "This report states how the modules above behaved in the listed scenarios. It is not a regulatory "
                "approval, a type approval or a certificate of conformity."
            }
        }
    }
}

/// What the verdict does not say and a signer must know.
fn cautions(run: &Run, diff: Option<&Diff>) -> Vec<String> {
    let mut cautions = Vec::new();
    let bad_diff = diff.filter(|diff| diff.conclusion != Conclusion::NoRegression || diff.has_altered_record);
    cautions.extend(bad_diff.map(|diff| format!("Against the baseline: {}. See diff.html.", diff.headline())));
    cautions.extend(waivers::broad(run));
    cautions.extend(text::lacked_manifest(run));
    cautions.extend(text::resumed(run));
    cautions.extend(text::unseen_end(run));
    if !run.overrides.is_empty() {
        cautions.push(format!("Values or limits were overridden: {}", text::overrides(run).join("; ")));
    }
    let implied = run.totals().failed_should;
    if implied > 0 {
        let cases = text::count(implied, "case");
        cautions.push(format!("{cases} failed a “should”: the specification only implies it, so the verdict stands."));
    }
    let expired = waivers::statuses(run).iter().filter(|(_, status)| *status == Status::Expired).count();
    if expired > 0 {
        cautions.push(format!("{} had expired.", text::count(expired, "waiver")));
    }
    cautions
}

fn modules(run: &Run) -> Markup {
    html! {
        table.modules {
            (head(&["Module", "Model", "Firmware", "Connection", "Pass", "Fail", "Waived", "Open", "Verdict"]))
            @for module in &run.modules { (module_row(run, module)) }
        }
        p.sub { "Open: skipped, filtered out, unfinished or hit by a rig fault." }
    }
}

fn groups(batch: &Batch) -> Markup {
    html! {
        table.modules.groups {
            (head(&["Variant", "Model", "Firmware", "Connection", "Units passed", "Waived", "Failed", "Incomplete"]))
            @for group in &batch.groups {
                @let units = batch.units_where(|module| group.holds(module));
                @let modules = || group.modules.iter();
                tr {
                    td { b { (plain(group.variant)) } }
                    td { (plain(&text::list(modules().filter_map(|module| module.identity.model.as_deref())))) }
                    td { code { (plain(group.firmware)) } }
                    td { (text::list(modules().map(|module| text::connection(module.source)))) }
                    @for verdict in [Verdict::Pass, Verdict::PassWithWaivers, Verdict::Fail, Verdict::Incomplete] {
                        @let number = units.with(verdict).len();
                        td.number.zero[number == 0] { (number) }
                    }
                }
            }
        }
        p.sub { "The units are named under " a href="#yield" { "Yield" } "." }
    }
}

fn module_row(run: &Run, module: &ModuleRun) -> Markup {
    let (found, totals, verdict) = (&module.identity, module.totals(), Verdict::of_module(run, module));
    let firmware = run.parts_of(module).map(|part| &part.identity).chain([found]);
    let firmware = text::list(firmware.filter_map(|found| found.firmware.as_deref()));
    let open = totals.skipped + totals.errors + module.filtered_out;
    html! {
        tr {
            td { b { (plain(module.unit_or_slot())) } @if module.unit.is_some() { small { (plain(&module.slot)) } } }
            td { (plain(found.model.as_deref().or(found.variant.as_deref()).unwrap_or("unidentified"))) }
            td { @if firmware.is_empty() { "unknown" } @else { code { (plain(&firmware)) } } }
            td { (text::connection(module.source)) }
            @for number in [totals.passed, totals.failed, totals.waived, open] { td.number.zero[number == 0] { (number) } }
            td class={ "mark " (verdict_class(verdict)) } { (verdict.label()) }
        }
    }
}

fn facts(run: &Run, record_sha256: &str, diff: Option<&Diff>) -> Markup {
    let given = |text: &Option<String>| plain(text.as_deref().unwrap_or("not given"));
    let selection = text::selection_of(run);
    html! {
        dl {
            @if let [ModuleRun { unit, .. }] = &run.modules[..] { dt { "Unit" } dd.wide { (given(unit)) } }
            @for (key, values) in text::meta(&run.modules) { dt { (plain(key)) } dd.wide { (plain(&values)) } }
            dt { "Rig" } dd { (given(&run.rig)) }
            dt { "Operator" } dd { (given(&run.operator)) }
            dt { "Started" } dd { (text::time(run.started)) }
            dt { "Finished" } dd { (run.finished.map_or("did not finish".into(), text::time)) }
            dt { "Tool" }
            dd {
                "gnss-hil " (plain(&run.tool_version))
                @if let Some(other) = run.reported_by.as_ref().filter(|&other| *other != run.tool_version) {
                    " (report by " (plain(other)) ")"
                }
            }
            @if run.parts.is_empty() {
                dt { "Seed" } dd { (run.seed) }
            } @else {
                dt { "Merged" } dd { a href="#parts" { "from several runs" } }
            }
            @if !selection.is_empty() { dt { "Selection" } dd.wide { code { (plain(&selection)) } } }
            @if let Some(diff) = diff { dt { "Baseline" } dd.wide { (diff.headline()) } }
            dt { "Scenarios" }
            dd.wide { code { (run.scenarios_sha256()) } " (SHA-256, " (text::count(run.scenarios.len(), "file")) ")" }
            dt { "Record" } dd.wide { code { (record_sha256) } " (SHA-256 of run.json)" }
        }
    }
}
