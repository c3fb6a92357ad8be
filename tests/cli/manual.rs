//! The links of the README and docs/, and the pages that the program prints.

use crate::workspace::{PROJECT, Workspace, files_under};
use rstest::rstest;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn has_heading(page: &str, anchor: &str) -> bool {
    let as_anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        String::from_iter(kept).to_lowercase().replace(' ', "-")
    };
    page.lines().any(|line| line.starts_with('#') && as_anchor(line) == anchor)
}

#[rstest]
fn links_lead_somewhere(
    #[files("README.md")]
    #[files("docs/*.md")]
    path: PathBuf,
) {
    let page = read_to_string(&path).unwrap();
    for link in page.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
    {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
        assert!(
            target.exists() && (anchor.is_empty() || has_heading(&read_to_string(target).unwrap(), anchor)),
            "{link}"
        );
    }
}

#[rstest]
#[case("support", "docs/support.md")]
#[case("reference", "docs/commands.md")]
fn a_generated_page_is_what_the_program_prints(#[case] command: &str, #[case] file: &str) {
    let page = read_to_string(Path::new(PROJECT).join(file)).unwrap().replace("\r\n", "\n");
    assert!(page == Workspace::new().expect(0, command).stdout, "run: gnss-hil {command} > {file}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read_to_string(Path::new(PROJECT).join("README.md")).unwrap();
    for page in files_under(&Path::new(PROJECT).join("docs")).iter().filter(|file| file.extension().unwrap() == "md") {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{page:?}");
    }
}
