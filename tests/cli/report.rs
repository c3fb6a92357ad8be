//! What the reports of a run tell a reader: the unit, the first page, links, words and excerpts.

use crate::workspace::Workspace;
use rstest::rstest;
use serde_json::{Value, json};

const OLD_FIRMWARE: &str = "scenarios/lc29h --device sim --variant lc29h-aa --firmware LC29HAANR11A03S";

fn run_of_steps(workspace: &Workspace, steps: &str, options: &str) -> Value {
    workspace.write("s.yaml", format!("name: s\ncases: [{{ name: c, steps: [{steps}] }}]"));
    workspace.run(1, &format!("s.yaml --device sim --variant lc29h-aa {options}")).remove(0)
}

#[test]
fn the_unit_and_its_facts_are_in_every_file() {
    let workspace = Workspace::new();
    let run = "run scenarios/l89 --device sim --variant l89-ha --tag measure --filter hot --out out";
    let ended = workspace.expect(0, &format!("{run} --unit SN-7 --meta lot=L26 --meta 'antenna = roof=north'"));
    let module = &serde_json::from_str::<Value>(&workspace.read("out/run.json")).unwrap()["modules"][0];
    assert_eq!([&module["unit"], &module["meta"]], [&json!("SN-7"), &json!({ "lot": "L26", "antenna": "roof=north" })]);
    let files = ["junit.xml", "report.html", "summary.md", "results.csv", "measurements.csv"];
    for text in files.map(|name| workspace.read(&format!("out/{name}"))).iter().chain([&ended.stdout]) {
        assert!(["SN-7", "lot", "L26", "roof=north"].iter().all(|part| text.contains(part)), "{text}");
    }
}

#[rstest]
#[case("--device sim --unit ''", "it is empty")]
#[case("--device sim --meta lot", "`=` is missing")]
#[case("--device sim --meta =1", "the key is empty")]
#[case("--device sim --meta lot=1 --meta lot=2", "gives `lot` two values")]
#[case("--rig rig.yaml --unit SN-7", "--unit names one module, and this run has 2")]
#[case("--rig empty.yaml", "empty.yaml:1: the unit is empty")]
fn a_doubtful_label_is_refused(#[case] options: &str, #[case] error: &str) {
    let workspace = Workspace::new();
    workspace.write("rig.yaml", "slots: [{ name: a, device: ./a }, { name: b, device: ./b }]");
    workspace.write("empty.yaml", "slots: [{ name: a, device: ./a, unit: ' ' }]");
    let ended = workspace.expect(2, &format!("run scenarios/l89 {options} --out out"));
    assert!(ended.stderr.contains(error), "{ended:?}");
}

#[test]
fn a_slot_names_its_unit_as_written_and_a_flag_replaces_that() {
    let workspace = Workspace::new();
    let slot = "{ name: a, device: ./none, unit: 007, meta: { lot: 1.10, board: B } }";
    workspace.write("rig.yaml", format!("timeouts: {{ port: 10ms }}\nslots: [{slot}]"));
    workspace.expect(3, "run scenarios/l89 --rig rig.yaml --meta board=C --out out");
    assert!(workspace.read("out/junit.xml").contains("unit 007, lot=1.10, board=C"));
    let refused = workspace.expect(2, "run --resume out --unit 008");
    assert!(refused.stderr.contains("a had unit 007, lot=1.10, board=C, and now has unit 008"), "{refused:?}");
}

#[test]
fn the_first_page_names_what_failed_was_waived_and_was_not_judged() {
    let workspace = Workspace::new();
    let waiver = "case: PAIR066 searches GPS+QZSS on L1, variant: '*', firmware: '*', got: 'PAIR001,066,2'";
    workspace
        .write("w.yaml", format!("waivers: [{{ {waiver}, reason: unused mode, owner: QA, expires: 2999-01-01 }}]"));
    let cases = workspace.run(1, &format!("{OLD_FIRMWARE} --skip-tag measure --waivers w.yaml"));
    let html = workspace.read("out/report.html");
    let mut rest = &html[html.find("<header>").unwrap()..html.find("</header>").unwrap()];
    let in_order = [
        "<dt>Failed</dt>",
        "PAIR066 searches GPS+GLONASS+QZSS on L1</b></a>: expected PAIR001,066,0 (done), got PAIR001,066,2 (failed)",
        "<dt>Waived</dt>",
        "PAIR066 searches GPS+QZSS on L1</b></a>: unused mode (QA, until 2999-01-01)",
        "<dt>Not judged</dt>",
        "left out by the selection",
        "the module refuses the setup",
    ];
    for part in in_order {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no `{part}` in {rest}")).1;
    }

    let (_, row) = html.split_once("<th>2.4.15</th><th>PAIR066</th><td class=\"fail\"><a href=\"#").unwrap();
    let (_, list) = html.split_once(&format!("id=\"{}\"", row.split('"').next().unwrap())).unwrap();
    assert!(
        list.split("</table>").next().unwrap().contains("PAIR066 searches GPS+QZSS on L1</th><td class=\"waived\">")
    );
    for link in html.split("href=\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        assert_eq!(html.matches(&format!(" id=\"{link}\"")).count(), 1, "{link}");
    }
    let (folded, appendix) = html.split_once("id=\"all-cases\"").unwrap().1.split_once("class=\"appendix\"").unwrap();
    for case in &cases {
        let name = maud::html! { (case["name"].as_str().unwrap()) }.into_string();
        assert!(
            folded.contains(&format!("<th>{name}</th>")) && appendix.contains(&format!("</b>{name}</p>")),
            "{name}"
        );
    }
}

#[test]
fn measurements_stand_side_by_side() {
    let workspace = Workspace::new();
    let steps = "[{ measure: two, value: 2, unit: s, max: 3 }]";
    workspace.write("s.yaml", format!("name: s\nvariants: l89-*\ncases: [{{ name: c, steps: {steps} }}]"));
    workspace.run(0, "s.yaml --device sim");
    let row = format!("at most 3</th>{}</tr>", "<td class=\"pass\">2\u{a0}✓</td>".repeat(2));
    assert!(workspace.read("out/report.html").contains(&row));
}

#[rstest]
#[case::a_reply("{ wait: 3s }, { send: 'PAIR058,15', expect: 'PAIR001,058,3' }", &["$PAIR058,15", "$PAIR001,058,0"])]
#[case::a_field("{ wait: 3s }, { observe: 3s, expect: { message: GGA, fields: { quality: 8 } } }", &["$GNGGA"; 3])]
#[case::no_frame_at_all("{ observe: 3s, expect: { message: GST } }", &["$GN"])]
fn an_excerpt_has_the_frames_that_matter_and_their_lines(#[case] steps: &str, #[case] shown: &[&str]) {
    let workspace = Workspace::new();
    let case = run_of_steps(&workspace, steps, "");
    let (excerpt, transcript) =
        (case["problems"][0]["excerpt"].as_array().unwrap(), workspace.read("out/transcripts/lc29h-aa.log"));
    let excerpt = &excerpt[excerpt.len().saturating_sub(shown.len())..];
    assert!(!case["problems"].to_string().contains("GSV") && excerpt.len() == shown.len(), "{case}");
    for (frame, start) in excerpt.iter().zip(shown) {
        let (text, line) = (frame["text"].as_str().unwrap(), frame["line"].as_u64().unwrap() as usize);
        // A frame may go on in the next line.
        let written =
            transcript.lines().nth(line - 1).unwrap().splitn(3, ' ').nth(2).unwrap().trim_end_matches("\\r\\n");
        assert!(
            text.starts_with(start) && written.starts_with('$') && text.starts_with(written),
            "{text} at {written}"
        );
    }
    let line = &excerpt.last().unwrap()["line"];
    assert!(workspace.read("out/junit.xml").contains(&format!("wire     transcripts/lc29h-aa.log:{line}\n")));
    workspace.expect(1, "run s.yaml --device sim --variant l89-ha --out other");
    workspace.expect(1, "report other out --out both");
    assert!(workspace.read("both/report.html").contains(&format!("transcripts/2/lc29h-aa.log:{line}<")));
}

#[rstest]
fn a_fault_of_the_output_shows_its_frame_although_the_case_went_on(
    #[values("frozen-clock=30s", "missed-epoch=0.3")] fault: &str,
) {
    let workspace = Workspace::new();
    let case =
        run_of_steps(&workspace, "{ wait: 90s }, { send: PAIR059, expect: 'PAIR059,?' }", &format!("--fault {fault}"));
    let [frame] = &case["problems"][0]["excerpt"].as_array().unwrap()[..] else { panic!("{case}") };
    assert!(frame["at"].as_f64().unwrap() < 60.0 && frame["text"].as_str().unwrap().starts_with("$GN"), "{case}");
    let junit = workspace.read("out/junit.xml");
    assert!(junit.split("<failure").skip(1).all(|failure| failure.contains("wire     transcripts/")), "{junit}");
}

#[test]
fn result_codes_are_in_words_everywhere_but_in_the_record() {
    let workspace = Workspace::new();
    let case = run_of_steps(&workspace, "{ send: 'PAIR058,15', expect: 'PAIR001,058,3' }", "");
    assert_eq!(case["problems"][0]["message"], "expected PAIR001,058,3, got PAIR001,058,0");
    let terminal = workspace.expect(1, "report out --out out").stdout;
    assert!(terminal.contains("FAIL: 0 passed, 1 failed, 0 errors") && terminal.contains("< $PAIR001,058,0*36 (done)"));
    let files =
        ["junit.xml", "report.html", "summary.md", "results.csv"].map(|name| workspace.read(&format!("out/{name}")));
    for text in files.iter().chain([&terminal]) {
        assert!(text.contains("expected PAIR001,058,3 (not supported), got PAIR001,058,0 (done)"), "{text}");
    }
}

#[test]
fn what_nothing_provoked_is_still_a_note() {
    let workspace = Workspace::new();
    workspace.write(
        "s.yaml",
        "name: s\ncases: [{ name: c, steps: [{ observe: 60s, expect: { message: GGA } }, { wait: 60s }] }]",
    );
    let ended = workspace.expect(0, "run s.yaml --device sim --variant lc29h-aa --fault garbage --out out");
    assert!(ended.stdout.contains("note lc29h-aa: stray-bytes") && ended.stderr.contains("; 1 case\n"), "{ended:?}");
}
