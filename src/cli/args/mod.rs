//! The arguments that several subcommands share.

pub mod out;
pub mod publish;
pub mod scenarios;
pub mod simulator;
pub mod stored;
pub mod targets;
pub mod unit;
