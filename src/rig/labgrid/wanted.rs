//! Which places a slot would take.

use super::listing::Listed;
use std::{env, fmt};

#[derive(Clone, Debug, PartialEq)]
pub enum Wanted {
    /// A whole name or alias, or labgrid's `+TOKEN` or `+` for the place of a reservation.
    Place(String),
    /// Each is `KEY=VALUE`.
    Tags(Vec<String>),
}

/// `KEY=VALUE`, if labgrid could have such a tag.
pub fn tag(key: &str, value: &str) -> Result<String, String> {
    let is_plain = |text: &str| !text.contains(|c: char| c.is_whitespace() || c == '=' || c == ',');
    if key == "name" {
        Err("`name` is not a tag; use `place`".into())
    } else if !matches!(key.as_bytes(), [b'a'..=b'z', b'a'..=b'z' | b'0'..=b'9' | b'_', ..]) || !is_plain(key) {
        Err(format!("`{key}` is not a labgrid tag: write two or more of a-z, 0-9 and _, with a letter first"))
    } else if value.is_empty() || !is_plain(value) {
        Err(format!("the tag `{key}` needs a value without spaces, `=` or `,`"))
    } else {
        Ok(format!("{key}={value}"))
    }
}

/// As labgrid finds it, except that the password file is not read.
fn user() -> Option<String> {
    let names = ["LG_USERNAME", "LOGNAME", "USER", "LNAME", "USERNAME"];
    names.iter().find_map(|name| env::var(name).ok().filter(|user| !user.is_empty()))
}

impl Wanted {
    /// The reservation that someone else made for this job.
    pub fn handed_token(&self) -> Option<String> {
        match self {
            Self::Place(name) if name.len() > 1 && name.starts_with('+') => Some(name[1..].into()),
            _ => env::var("LG_TOKEN").ok(),
        }
    }

    pub fn among<'a>(&self, places: &'a [Listed]) -> Vec<&'a Listed> {
        let those = |fits: &dyn Fn(&Listed) -> bool| Vec::from_iter(places.iter().filter(|place| fits(place)));
        match self {
            Self::Tags(tags) => those(&|place| tags.iter().all(|tag| place.tags.contains(tag))),
            Self::Place(name) if name.starts_with('+') => {
                those(&|place| place.reservation.is_some() && place.reservation == self.handed_token())
            }
            Self::Place(name) => {
                let own_alias = user().map(|user| format!("{user}:{name}"));
                let by_rank = [
                    those(&|place| place.name == *name),
                    those(&|place| own_alias.as_ref().is_some_and(|alias| place.aliases.contains(alias))),
                    those(&|place| place.aliases.contains(name)),
                ];
                by_rank.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
            }
        }
    }
}

impl fmt::Display for Wanted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Place(name) => f.write_str(name),
            Self::Tags(tags) => f.write_str(&tags.join(",")),
        }
    }
}
