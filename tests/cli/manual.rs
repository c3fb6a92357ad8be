//! Runs the examples in the README and docs/.

use crate::workspace::{PROJECT, Workspace, files_under};
use rstest::rstest;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// A command with one of these needs hardware, a server or a file of the reader's, so only its arguments are checked.
const NEEDS_MORE: [&str; 13] = [
    " /",
    "COM",
    "--rig",
    "://",
    "--pty",
    "--tcp",
    "--control",
    " probe",
    " sim-control",
    " mutate",
    "drive.",
    "my",
    "RUN",
];

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[rstest]
fn examples_work(
    #[files("README.md")]
    #[files("docs/*.md")]
    path: PathBuf,
) {
    let (page, workspace) = (read_to_string(&path).unwrap(), Workspace::new());
    for yaml in blocks(&page, "yaml") {
        let has_key = |key: &str| yaml.lines().any(|line| line.starts_with(key));
        if has_key("cases:") {
            workspace.write("example.yaml", yaml).expect(0, "run example.yaml --device sim");
        } else if has_key("extends:") {
            workspace.write("devices/example.yaml", yaml).expect(0, "support --devices devices");
        } else if has_key("slots:") {
            assert!(
                workspace
                    .write("rig.yaml", yaml)
                    .expect(2, "run scenarios/l30 --rig rig.yaml --slot none")
                    .stderr
                    .contains("`none`")
            );
        } else if has_key("plans:") {
            workspace.write("gnss-hil.yaml", yaml);
        } else if has_key("waivers:") {
            workspace
                .write("waivers.yaml", yaml)
                .expect(0, "run scenarios/l89 --device sim --tag smoke --waivers waivers.yaml");
        }
    }
    for script in blocks(&page, "sh").iter().map(|script| script.replace("\\\n", " ")) {
        for line in script.lines() {
            let Some(arguments) = line.strip_prefix("gnss-hil ").or(line.strip_prefix("cargo run --release -- "))
            else {
                continue;
            };
            let (arguments, comment) = arguments.split_once(" #").unwrap_or((arguments, ""));
            let (arguments, redirected) =
                arguments.split_once(['>', '|', '&']).map_or((arguments, false), |(first, _)| (first, true));
            if redirected || NEEDS_MORE.iter().any(|sign| format!(" {arguments}").contains(sign)) {
                workspace.expect(0, &format!("{arguments} --help"));
            } else {
                workspace.expect(comment.contains("exit 1").into(), arguments);
            }
        }
    }
    for link in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
        assert!(link.is_empty() || link.contains("://") || path.with_file_name(link).exists(), "{link}");
    }
}

#[test]
fn the_support_page_is_what_the_profiles_say() {
    let page = read_to_string(Path::new(PROJECT).join("docs/support.md")).unwrap().replace("\r\n", "\n");
    assert!(page == Workspace::new().expect(0, "support").stdout, "run: gnss-hil support > docs/support.md");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = read_to_string(Path::new(PROJECT).join("README.md")).unwrap();
    for page in files_under(&Path::new(PROJECT).join("docs")).iter().filter(|file| file.extension().unwrap() == "md") {
        assert!(readme.contains(&format!("(docs/{})", page.file_name().unwrap().display())), "{page:?}");
    }
}
