//! The arguments that several subcommands share.

pub mod publish;
pub mod scenarios;
pub mod simulator;
pub mod targets;
