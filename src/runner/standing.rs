//! Faults of the output that go on while no case acts on the module. Each fails one case, not all.

use super::Evidence;
use super::error::CaseError;
use super::session::{KEEPS_REBOOTING, Session};
use super::timing::{BOOT_WATCH, IDLE_WATCH, TWO_EPOCHS};
use crate::analysis::rules::{Finding, Rule, Rules, Severity};
use crate::record::{CaseId, CaseResult, Level, Outcome, Problem};
use crate::scenario::Case;

const MOST_BOOT_WATCHES: usize = 2;

#[derive(Default)]
pub struct StandingFaults {
    /// Each with its excerpt.
    findings: Vec<(Finding, Problem)>,
    /// The rules on which a case that is about them has failed.
    reported: Rules,
    boot_watches: usize,
}

impl StandingFaults {
    /// Watches a restored module, if its case has broken a rule that is not yet known to stand broken.
    pub async fn watch(&mut self, session: &mut Session<'_>, errors: &[CaseError]) {
        let mut new = Vec::from_iter(errors.iter().filter_map(CaseError::finding).map(|finding| finding.rule));
        new.retain(|rule| !self.has(*rule));
        if new.is_empty() {
            return;
        }
        let port = session.port_mut();
        port.note("watching for a fault that no case causes");
        if port.pause(IDLE_WATCH).await.is_ok() {
            let found = port.monitor_mut().rules().take_findings().into_iter();
            for finding in found.filter(|one| one.severity == Severity::Fault && new.contains(&one.rule)) {
                let problem = port.with_excerpt(CaseError::broken_rule(&finding), port.now()).into_problem();
                self.findings.push((finding, problem));
            }
        }
    }

    /// After a boot that a command may have caused: fails if the module boots again while it is left alone.
    pub async fn watch_for_boots(&mut self, session: &mut Session<'_>) -> Result<(), CaseError> {
        session.note("the module booted after a command that is not meant to restart it");
        self.boot_watches += 1;
        if self.boot_watches > MOST_BOOT_WATCHES {
            return Ok(());
        }
        let port = session.port_mut();
        port.note("watching for a boot that no case causes");
        port.pause(TWO_EPOCHS).await?;
        let boots = port.monitor().boots();
        port.pause(BOOT_WATCH).await?;
        port.monitor_mut().take_surprise_boot();
        if port.monitor().boots() == boots {
            return Ok(());
        }
        session.note(KEEPS_REBOOTING);
        Err(CaseError::mismatch(Problem::NO_REBOOT, "a reboot that nothing caused"))
    }

    /// A case is excused unless it judges a message that the fault is in.
    pub fn excuses(&self, error: &CaseError, evidence: &[Evidence]) -> bool {
        let Some(finding) = error.finding().filter(|finding| self.has(finding.rule)) else { return false };
        !evidence.iter().any(|one| match one {
            Evidence::Seen(name) => finding.first.iter().any(|example| example.detail.contains(name.as_str())),
            _ => false,
        })
    }

    /// Takes note of the rules on which a listening case has failed.
    pub fn after_case(&mut self, case: &Case, result: &CaseResult) {
        let has_failed = result.outcome == Outcome::Fail && result.level == Level::Must;
        let is_named = |rule: &&Rule| result.reason().contains(&format!("stream rule {rule}:"));
        case.uses.rules.iter().filter(|rule| has_failed && is_named(rule)).for_each(|rule| self.reported.insert(*rule));
    }

    /// A failed case for each fault that no case of the run has failed on as its own subject.
    /// It is an error instead where `noise` on the line explains it.
    pub fn unreported(&self, noise: Option<&str>) -> impl Iterator<Item = CaseResult> {
        self.findings.iter().filter(|(finding, _)| !self.reported.contains(finding.rule)).map(
            move |(finding, problem)| {
                let name = format!("keeps the stream rule {}", finding.rule);
                let id = CaseId::added(CaseId::OUTPUT, &name);
                let problems = noise.map(Problem::new).into_iter().chain([problem.clone()]);
                CaseResult::new(id, if noise.is_some() { Outcome::Error } else { Outcome::Fail }, problems.collect())
            },
        )
    }

    fn has(&self, rule: Rule) -> bool {
        self.findings.iter().any(|(finding, _)| finding.rule == rule)
    }
}
