//! The result of a run and its journal; versioned, and silent on how they are shown.

mod case;
mod coverage;
pub mod journal;
pub mod manifest;
mod measurement;
pub mod pending;
mod run;
pub mod signature;
pub mod store;
mod waiver;

pub use case::{Attempt, CaseId, CaseNames, CaseResult, Citation, Level, Outcome, Problem, WireLine};
pub use coverage::{Coverage, Covered, NotVerified};
pub use measurement::{Limit, Measurement, SkyPoint, Survey};
pub use run::{
    Arguments, Identity, Left, Meta, ModuleRun, Part, Resumed, Run, ScenarioFile, Sections, Selection, Source, Totals,
    add_new,
};
pub use waiver::{Waiver, Waivers};
