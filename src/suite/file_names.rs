//! File names from the names of slots. A run directory must unpack on any system.

use std::collections::HashSet;

const LONGEST_STEM: usize = 80;

/// A different stem for each name.
pub fn stems<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut taken = HashSet::new();
    let unique = |name| {
        let safe = stem(name);
        let mut stems = std::iter::once(safe.clone()).chain((2..).map(|number| format!("{safe}-{number}")));
        stems.find(|stem| !stem.is_empty() && taken.insert(stem.clone())).unwrap_or_default()
    };
    names.into_iter().map(unique).collect()
}

fn stem(name: &str) -> String {
    let safe: String = name.chars().map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect();
    let safe = safe[safe.len().saturating_sub(LONGEST_STEM)..].trim_matches('_').to_lowercase();
    if is_windows_device(&safe) { format!("port-{safe}") } else { safe }
}

/// Windows takes such a name for a device in any folder, and with any extension.
fn is_windows_device(stem: &str) -> bool {
    let number = stem.strip_prefix("com").or(stem.strip_prefix("lpt"));
    ["con", "prn", "aux", "nul"].contains(&stem) || number.is_some_and(|number| number.parse::<u16>().is_ok())
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_become_files_on_any_system() {
        let names = ["COM3", r"\\.\COM12", "Aux", "nul.", "lpt1", "common", "a:b", "A/B", "/dev/ttyUSB0"];
        let stems = "port-com3 port-com12 port-aux port-nul port-lpt1 common a_b a_b-2 dev_ttyusb0";
        assert_eq!(super::stems(names).join(" "), stems);
    }
}
