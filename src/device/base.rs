//! The commands that make a module a source of RTK corrections.

use super::Variant;
use crate::protocol::command::Command;

impl Variant {
    /// For base mode at this place in ECEF metres. Empty if the variant lacks one of the commands.
    pub fn base_mode(&self, [x, y, z]: [f64; 3]) -> Vec<Command> {
        let fill = |text: &String| {
            let axes = [("<x>", x), ("<y>", y), ("<z>", z)].into_iter();
            axes.fold(text.clone(), |text, (axis, metres)| text.replace(axis, &format!("{metres:.4}")))
        };
        self.if_supported(self.as_base.mode.iter().flatten().map(fill)).unwrap_or_default()
    }

    /// For observations beside its usual output.
    pub fn base_observations(&self) -> Option<Vec<Command>> {
        self.if_supported(self.as_base.observations.clone()?.into_iter())
    }

    fn if_supported(&self, bodies: impl Iterator<Item = String>) -> Option<Vec<Command>> {
        let is_supported = |command: &Command| self.command(&command.name()).is_some_and(|spec| spec.supported);
        bodies.map(|body| Some(Command::Sentence(body)).filter(is_supported)).collect()
    }
}
