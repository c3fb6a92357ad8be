//! The runner's verdicts on a scripted module, through the library, in virtual time.

mod as_found;
mod care;
mod library;
mod line;
mod module;
mod output;
mod replies;
