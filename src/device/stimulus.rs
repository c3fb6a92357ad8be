//! What a rig or the simulator can do to a module's antenna.

use std::fmt;
use std::str::FromStr;

/// A change to what the module receives. Its text form is the same in scenarios and rig files.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stimulus {
    SkyBlocked,
    SkyOpen,
    JamOn,
    JamOff,
    /// Travel at `speed` m/s towards `heading` degrees; a speed of 0 stands still.
    Move {
        speed: f64,
        heading: f64,
    },
    /// Stand still where the antenna first stood.
    MoveHome,
    AntennaOk,
    AntennaOpen,
    AntennaShort,
    /// Broadcast a Galileo search-and-rescue return link message.
    ReturnLinkOn,
    ReturnLinkOff,
}

const NAMES: [(&str, Stimulus); 10] = [
    ("move home", Stimulus::MoveHome),
    ("sky blocked", Stimulus::SkyBlocked),
    ("sky open", Stimulus::SkyOpen),
    ("jam on", Stimulus::JamOn),
    ("jam off", Stimulus::JamOff),
    ("antenna ok", Stimulus::AntennaOk),
    ("antenna open", Stimulus::AntennaOpen),
    ("antenna short", Stimulus::AntennaShort),
    ("return-link on", Stimulus::ReturnLinkOn),
    ("return-link off", Stimulus::ReturnLinkOff),
];

impl Stimulus {
    /// The first word of the text form: `sky`, `jam`, `move`, `antenna` or `return-link`.
    pub fn kind(&self) -> &'static str {
        let name = NAMES.iter().find(|(_, stimulus)| stimulus == self);
        name.and_then(|(name, _)| name.split(' ').next()).unwrap_or("move")
    }

    /// The stimulus that ends this one.
    pub(crate) fn at_rest(&self) -> Self {
        match self {
            Self::SkyBlocked | Self::SkyOpen => Self::SkyOpen,
            Self::JamOn | Self::JamOff => Self::JamOff,
            Self::Move { .. } | Self::MoveHome => Self::MoveHome,
            Self::AntennaOk | Self::AntennaOpen | Self::AntennaShort => Self::AntennaOk,
            Self::ReturnLinkOn | Self::ReturnLinkOff => Self::ReturnLinkOff,
        }
    }
}

impl FromStr for Stimulus {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let within = |word: &str, max: f64| word.parse().ok().filter(|n| (0.0..=max).contains(n));
        let moving =
            |speed, heading| Some(Self::Move { speed: within(speed, 1000.0)?, heading: within(heading, 360.0)? });
        match words[..] {
            ["move", "home"] => Some(Self::MoveHome),
            ["move", speed] => moving(speed, "0"),
            ["move", speed, heading] => moving(speed, heading),
            _ => NAMES.iter().find(|(name, _)| *name == words.join(" ")).map(|(_, stimulus)| *stimulus),
        }
        .ok_or_else(|| {
            let names = NAMES.map(|(name, _)| name).join(", ");
            format!("unknown stimulus `{text}`; use {names}, or move SPEED [HEADING] (0-1000 m/s, 0-360 degrees)")
        })
    }
}

impl fmt::Display for Stimulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Move { speed, heading } => write!(f, "move {speed} {heading}"),
            named => NAMES.iter().filter(|(_, stimulus)| stimulus == named).try_for_each(|(name, _)| f.write_str(name)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("sky blocked", "sky")]
    #[case("move 2.5 90", "move")]
    fn text_form_round_trips(#[case] text: &str, #[case] kind: &str) {
        let stimulus: Stimulus = text.parse().unwrap();
        assert_eq!((stimulus.to_string().as_str(), stimulus.kind()), (text, kind));
    }

    #[rstest]
    fn refuses_what_it_cannot_do(#[values("sky", "move NaN", "move -1", "move 1 400")] text: &str) {
        assert!(text.parse::<Stimulus>().is_err());
    }
}
