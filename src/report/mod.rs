//! Pure functions of records.

pub mod agreement;
mod batch;
pub mod check;
pub mod csv;
pub mod diff;
pub mod failure;
mod groups;
mod html;
pub mod junit;
mod markdown;
pub mod merge;
pub mod terminal;
pub mod text;
pub mod trend;
pub mod verdict;
pub mod waiver_draft;
pub mod waivers;

use crate::record::Run;
use diff::Diff;

pub const JUNIT_FILE: &str = "junit.xml";
pub const HTML_FILE: &str = "report.html";
pub const SUMMARY_FILE: &str = "summary.md";
pub const CSV_FILES: [&str; 2] = ["results.csv", "measurements.csv"];
/// A copy of the record that a run was compared with.
pub const BASELINE_FILE: &str = "diff-baseline.json";
pub const DIFF_FILES: [&str; 3] = ["diff.json", "diff.md", "diff.html"];

/// Every report of a run by its file name. The same arguments always give the same bytes.
pub fn files(run: &Run, record_sha256: &str, diff: Option<&Diff>) -> Result<Vec<(&'static str, Vec<u8>)>, String> {
    let (assessment, batch) = (verdict::Assessment::of(run), batch::Batch::of(run));
    let mut files = vec![
        (JUNIT_FILE, junit::render(run, diff)?),
        (HTML_FILE, html::report(run, &assessment, batch.as_ref(), record_sha256, diff).into_bytes()),
        (SUMMARY_FILE, markdown::summary(run, &assessment, batch.as_ref(), diff).into_bytes()),
    ];
    files.extend(CSV_FILES.into_iter().zip([csv::results(run)?, csv::measurements(run)?]));
    if let Some(diff) = diff {
        files.extend(DIFF_FILES.into_iter().zip([diff.json()?, diff.markdown(), diff.html()].map(String::into_bytes)));
    }
    Ok(files)
}
