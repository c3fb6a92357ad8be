//! On which ways through a case each saved value has been set.

use std::collections::HashMap;

/// One side of a branch.
#[derive(Clone, PartialEq)]
pub enum Side {
    /// An `if` by its text, and whether it holds. Two with the same text are taken to go the same way.
    If(String, bool),
    /// A side that this case never takes.
    Untaken,
    /// A step that may or may not save, and says nothing of other steps.
    Chance,
}

#[derive(Default)]
pub struct Assigned {
    /// The sides that lead to the present step.
    path: Vec<Side>,
    ways: HashMap<String, Vec<Vec<Side>>>,
}

impl Assigned {
    pub fn enter(&mut self, side: Side) {
        self.path.push(side);
    }

    pub fn leave(&mut self) {
        self.path.pop();
    }

    pub fn is_certain(&self) -> bool {
        self.path.is_empty()
    }

    pub fn is_untaken(&self) -> bool {
        self.path.contains(&Side::Untaken)
    }

    pub fn set(&mut self, name: &str) {
        let ways = self.ways.entry(name.into()).or_default();
        let mut way = self.path.clone();
        // What both sides of an `if` set is set whichever way it goes.
        while let Some(Side::If(text, holds)) = way.last()
            && ways.contains(&[&way[..way.len() - 1], &[Side::If(text.clone(), !holds)]].concat())
        {
            way.pop();
        }
        if !ways.contains(&way) {
            ways.push(way);
        }
    }

    /// Whether some way to the present step leaves out every step that sets `name`.
    pub fn may_be_unset(&self, name: &str) -> bool {
        let is_taken = |way: &Vec<Side>| way.iter().all(|side| *side != Side::Chance && self.path.contains(side));
        !self.is_untaken() && self.ways.get(name).is_some_and(|ways| !ways.iter().any(is_taken))
    }
}
