//! DTR and RTS, which many boards wire to the module's reset or boot pin.

use std::{fmt, io};

/// True is asserted. A line that is not named is asserted on a local port, and left to the server on a remote one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ControlLines {
    pub dtr: Option<bool>,
    pub rts: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Dtr,
    Rts,
}

impl ControlLines {
    /// RTS comes first: the usual circuit of two transistors resets a board while RTS alone is asserted, and
    /// Windows' driver for USB modems passes RTS on only along with DTR.
    const ORDER: [Line; 2] = [Line::Rts, Line::Dtr];

    pub(super) fn level(self, line: Line) -> Option<bool> {
        match line {
            Line::Dtr => self.dtr,
            Line::Rts => self.rts,
        }
    }

    pub(super) fn is_asserted(self, line: Line) -> bool {
        self.level(line).unwrap_or(true)
    }

    pub(super) fn named(self) -> impl Iterator<Item = (Line, bool)> {
        Self::ORDER.into_iter().filter_map(move |line| Some((line, self.level(line)?)))
    }

    /// A port may lack a line that was not named.
    pub(super) fn apply(self, port: &str, mut set: impl FnMut(Line, bool) -> io::Result<()>) -> io::Result<()> {
        Self::ORDER.into_iter().try_for_each(|line| match set(line, self.is_asserted(line)) {
            Err(error) if self.level(line).is_some() => Err(line.refused(port, error)),
            _ => Ok(()),
        })
    }
}

impl Line {
    pub(super) fn refused(self, port: &str, cause: impl fmt::Display) -> io::Error {
        let name = if self == Self::Dtr { "DTR" } else { "RTS" };
        io::Error::other(format!("{port} cannot set {name}: {cause}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case(None, None, [(Line::Rts, true), (Line::Dtr, true)])]
    #[case(Some(false), None, [(Line::Rts, true), (Line::Dtr, false)])]
    #[case(Some(true), Some(false), [(Line::Rts, false), (Line::Dtr, true)])]
    fn each_line_is_set_once(#[case] dtr: Option<bool>, #[case] rts: Option<bool>, #[case] levels: [(Line, bool); 2]) {
        let mut set = Vec::new();
        let note = |line, level| {
            set.push((line, level));
            Ok(())
        };
        ControlLines { dtr, rts }.apply("COM3", note).unwrap();
        assert_eq!(set, levels);
    }

    #[rstest]
    #[case(None, None, Ok(()))]
    #[case(Some(true), None, Err("COM3 cannot set DTR: no such pin"))]
    #[case(None, Some(false), Err("COM3 cannot set RTS: no such pin"))]
    fn only_a_named_line_must_exist(
        #[case] dtr: Option<bool>,
        #[case] rts: Option<bool>,
        #[case] told: Result<(), &str>,
    ) {
        let result = ControlLines { dtr, rts }.apply("COM3", |_, _| Err(io::Error::other("no such pin")));
        assert_eq!(result.map_err(|error| error.to_string()), told.map_err(String::from));
    }
}
