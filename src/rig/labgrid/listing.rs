//! The coordinator's places, read from what `labgrid-client -v places` prints.

#[derive(Debug, Default, PartialEq)]
pub struct Listed {
    pub name: String,
    /// `USER:ALIAS` is one that only this user has.
    pub aliases: Vec<String>,
    /// Each is `KEY=VALUE`.
    pub tags: Vec<String>,
    /// `HOST/USER`.
    pub holder: Option<String>,
    /// The token of the reservation that it is allocated to.
    pub reservation: Option<String>,
}

pub fn places(printed: &str) -> Vec<Listed> {
    let mut places: Vec<Listed> = Vec::new();
    for line in printed.lines() {
        if let Some(name) = line.strip_prefix("Place '").and_then(|rest| rest.strip_suffix("':")) {
            places.push(Listed { name: name.into(), ..Listed::default() });
        } else if let Some((place, (key, value))) = places.last_mut().zip(line.split_once(": ")) {
            let list = || value.split(", ").map(String::from).collect();
            match key {
                "  aliases" => place.aliases = list(),
                "  tags" => place.tags = list(),
                "  acquired" => place.holder = (value != "None").then(|| value.into()),
                "  reservation" => place.reservation = Some(value.into()),
                _ => {}
            }
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_place() {
        let printed = "a warning: of Python's
Place 'roof':
  aliases: ci:mine, top
  comment: tags: board=l76
  tags: board=lc29h, sky=yes
  matches:
    */roof/*
  acquired: lab/ci
  acquired resources:
    lab/roof/NetworkSerialPort/gnss
  reservation: AB12
Place 'cellar':
  acquired: None
";
        let roof = Listed {
            name: "roof".into(),
            aliases: vec!["ci:mine".into(), "top".into()],
            tags: vec!["board=lc29h".into(), "sky=yes".into()],
            holder: Some("lab/ci".into()),
            reservation: Some("AB12".into()),
        };
        assert_eq!(places(printed), [roof, Listed { name: "cellar".into(), ..Listed::default() }]);
    }
}
