//! Finds every error of a file: the value that failed is left out, and the rest is read again.

use super::error::{Error, Position};
use super::source::Source;
use super::tree::{self, Kind, Node, State};
use serde::de::DeserializeOwned;

/// Each one costs another pass over the file.
const MOST_ERRORS: usize = 100;

#[derive(Clone)]
pub struct Recovered<T> {
    /// What could be read, if anything.
    pub value: Option<T>,
    pub errors: Vec<Error>,
    /// The maps from which something was left out, at any depth.
    pub incomplete: Vec<Position>,
}

impl Source {
    pub fn parse_all<T: DeserializeOwned>(&self) -> Recovered<T> {
        let mut found = Recovered { value: None, errors: Vec::new(), incomplete: Vec::new() };
        let root = match tree::parse(self) {
            Ok(root) => root,
            Err(error) => return Recovered { errors: vec![error], ..found },
        };
        while found.errors.len() < MOST_ERRORS {
            let error = match T::deserialize(&*root) {
                Ok(value) => return Recovered { value: Some(value), ..found },
                Err(error) => error.or_at(&root.position),
            };
            let path = path_to_failure(&root);
            let (failed, around) = (path[0], &path[1..]);
            // A key that is missing because it was left out has been reported.
            if !failed.children().any(|child| child.state.get() == State::LeftOut) {
                found.errors.push(error);
            }
            path.iter().for_each(|node| node.state.set(State::Read));
            failed.state.set(State::LeftOut);
            let maps = around.iter().filter(|node| matches!(node.kind, Kind::Map(_)));
            found.incomplete.extend(maps.map(|map| map.position.clone()));
            if around.is_empty() {
                break;
            }
        }
        found
    }
}

/// From the innermost value that failed out to `node`. An alias can offer a shorter way to the same value.
fn path_to_failure(node: &Node) -> Vec<&Node> {
    let failed = node.children().filter(|child| child.state.get() == State::Failed);
    let mut path = failed.map(path_to_failure).max_by_key(Vec::len).unwrap_or_default();
    path.push(node);
    path
}
