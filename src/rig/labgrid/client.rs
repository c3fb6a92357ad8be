//! How `labgrid-client` is called.

use crate::rig::program::Program;
use std::io;
use std::time::Duration;

const VARIABLES: &[(&str, Option<&str>)] = &[
    // With these the client would act on other places, or refuse to start.
    ("LG_ENV", None),
    ("LG_PLACE", None),
    ("PLACE", None),
    ("LG_STATE", None),
    ("STATE", None),
    ("LG_INITIAL_STATE", None),
    // A waiting client then finds its pipe closed within a second of our being killed, and ends.
    ("PYTHONUNBUFFERED", Some("1")),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Client {
    program: Program,
    coordinator: Option<String>,
    limit: Duration,
}

impl Client {
    pub fn new(program: Option<Program>, coordinator: Option<String>, limit: Duration) -> Self {
        let program = program.unwrap_or_else(|| Program::new(vec!["labgrid-client".into()]));
        Self { program: program.with_variables(VARIABLES), coordinator, limit }
    }

    pub fn command(&self, arguments: &[&str]) -> Program {
        match &self.coordinator {
            Some(coordinator) => self.program.with(&["-x", coordinator]).with(arguments),
            None => self.program.with(arguments),
        }
    }

    pub fn run(&self, arguments: &[&str]) -> io::Result<String> {
        self.command(arguments).run(self.limit)
    }

    /// `labgrid:PLACE`, with the coordinator if one is named. Files that outlive a release are kept under it.
    pub fn identity(&self, place: &str) -> String {
        match &self.coordinator {
            Some(coordinator) => format!("labgrid:{place}@{coordinator}"),
            None => format!("labgrid:{place}"),
        }
    }
}

/// Whether the client was ended before it could tell what the coordinator did.
pub fn ran_out_of_time(error: &io::Error) -> bool {
    error.to_string().contains("` did not end within ")
}
