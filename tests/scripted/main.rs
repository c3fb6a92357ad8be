//! The runner's verdicts on a scripted module, through the library, in virtual time.

mod care;
mod library;
mod module;
mod output;
mod replies;
