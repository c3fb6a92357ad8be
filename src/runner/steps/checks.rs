//! What a case's steps have shown so far. A pass rests on this alone.

use crate::runner::Evidence;

#[derive(Default)]
pub struct Checks {
    count: usize,
    /// A check passed on nothing, and the module has not answered since.
    needs_proof_of_life: bool,
    /// None where the job keeps none.
    evidence: Option<Vec<Evidence>>,
}

impl Checks {
    pub fn new(keeps_evidence: bool) -> Self {
        Self { evidence: keeps_evidence.then(Vec::new), ..Self::default() }
    }

    /// Counts checks that could have failed.
    pub fn add(&mut self, checks: usize) {
        self.count += checks;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// What the setup showed is no part of the test, but its silence still needs proof of life.
    pub fn end_setup(&mut self) {
        self.count = 0;
        self.take_evidence();
    }

    pub fn passed_on_silence(&mut self) {
        self.needs_proof_of_life = true;
    }

    pub fn module_answered(&mut self) {
        self.needs_proof_of_life = false;
    }

    pub fn needs_proof_of_life(&self) -> bool {
        self.needs_proof_of_life
    }

    pub fn keep(&mut self, evidence: impl FnOnce() -> Evidence) {
        if let Some(kept) = &mut self.evidence {
            kept.push(evidence());
        }
    }

    pub fn take_evidence(&mut self) -> Vec<Evidence> {
        self.evidence.as_mut().map(std::mem::take).unwrap_or_default()
    }
}
