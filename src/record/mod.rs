//! The result of a run and its journal; versioned, and silent on how they are shown.

mod case;
mod coverage;
pub mod journal;
pub mod manifest;
mod measurement;
pub mod pending;
mod run;
pub mod store;
mod waiver;

pub use case::{Attempt, CaseId, CaseResult, Citation, Level, Outcome, Problem, WireLine};
pub use coverage::{Coverage, Covered, NotVerified};
pub use measurement::{Limit, Measurement, SkyPoint, Survey};
pub use run::{Identity, Left, ModuleRun, Part, Run, ScenarioFile, Selection, Source, Totals};
pub use waiver::{Waiver, Waivers};
