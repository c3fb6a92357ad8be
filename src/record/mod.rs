//! The result of a run and its journal; versioned, and silent on how they are shown.

mod case;
pub mod journal;
mod measurement;
pub mod pending;
mod run;
pub mod store;

pub use case::{Attempt, CaseId, CaseResult, Citation, Outcome, Problem, WireLine};
pub use measurement::{Limit, Measurement, SkyPoint, Survey};
pub use run::{Identity, ModuleRun, Run, ScenarioFile, Selection, Source, Totals};
