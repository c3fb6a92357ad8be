//! Holds the imports to the table in docs/architecture.md.

use crate::workspace::{PROJECT, files_under};
use std::fs::read_to_string;
use std::path::Path;

#[test]
fn modules_use_only_the_rows_above_them() {
    let page = read_to_string(Path::new(PROJECT).join("docs/architecture.md")).unwrap();
    let layers = Vec::from_iter(page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("` |")?.0)));
    let source = Path::new(PROJECT).join("src");
    let mut breaches = Vec::new();
    for file in files_under(&source).iter().filter(|file| file.extension().is_some_and(|extension| extension == "rs")) {
        let module =
            file.strip_prefix(&source).unwrap().iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let row =
            layers.iter().position(|layer| *layer == module).unwrap_or_else(|| panic!("{module} is not in the table"));
        let judges = ["scenario", "analysis", "runner", "report"].contains(&module);
        let barred = layers[row + 1..].iter().chain(judges.then_some(&"sim"));
        let text = read_to_string(file).unwrap();
        // The first word of each path from the crate's root, also within braces.
        let paths = text.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => list.split(';').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
        let used = Vec::from_iter(paths.filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric()).next()));
        breaches.extend(barred.filter(|layer| used.contains(layer)).map(|layer| format!("{file:?} uses {layer}")));
    }
    assert_eq!(breaches, [""; 0]);
}
