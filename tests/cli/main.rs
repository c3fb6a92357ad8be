//! The program as users run it, on the simulator and on files.

mod bench;
mod directories;
mod faults;
mod firmware;
mod first_minute;
mod layers;
mod levels;
mod lint;
mod manual;
mod meaning;
mod measurements;
mod module_time;
mod passive;
mod plans;
mod readings;
mod released;
mod replay;
mod report;
mod resume;
mod rtk;
mod snapshots;
mod strict;
mod suites;
mod truth;
mod workspace;
