//! The statistics against values worked out here from the transcript alone.

use crate::workspace::Workspace;
use serde_json::Value;

const RUN: &str = "scenarios/lc29h --device sim --variant lc29h-aa";

/// Seconds and text of each command, note and whole received line.
fn lines(transcript: &str) -> Vec<(f64, String)> {
    let (mut lines, mut partial) = (Vec::new(), String::new());
    for line in transcript.lines().skip(1) {
        let [at, direction, text] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let at = at.parse().unwrap();
        if direction != "<" {
            lines.push((at, format!("{direction} {text}")));
            continue;
        }
        partial += text;
        if partial.len() > 3
            && partial
                .trim_end_matches("\\n")
                .trim_end_matches("\\r")
                .rsplit_once('*')
                .is_some_and(|(_, sum)| sum.len() == 2)
        {
            lines.push((at, partial[partial.find('$').unwrap_or(0)..].to_owned()));
            partial.clear();
        }
    }
    lines
}

fn value(case: &Value, name: &str) -> f64 {
    case["measurements"].as_array().unwrap().iter().find(|one| one["name"] == name).unwrap()["value"].as_f64().unwrap()
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values
}

#[test]
fn times_to_fix_follow_from_the_transcript() {
    let workspace = Workspace::new();
    let case = &workspace.run(0, &format!("{RUN} --tag measure --covers PAIR006"))[0];
    let (mut times, mut sent, mut lost) = (Vec::new(), None, false);
    for (at, text) in lines(&workspace.read("out/transcripts/lc29h-aa.log")) {
        match text.split(',').nth(6).filter(|_| text.starts_with("$GNGGA")) {
            Some("0") => lost = true,
            Some(_) if lost => times.extend(sent.take().map(|sent| at - sent)),
            None if text.starts_with("> $PAIR006") => (sent, lost) = (Some(at), false),
            _ => {}
        }
    }
    let times = sorted(times);
    let wanted = [("min", times[0]), ("median", times[7]), ("p95", times[14]), ("max", times[14])];
    for (name, seconds) in wanted {
        assert!((value(case, &format!("cold start {name}")) - seconds).abs() < 0.002, "{name}: {seconds} {case:#}");
    }
    assert_eq!((times.len(), value(case, "cold start valid")), (15, 15.0));
}

#[test]
fn accuracy_follows_from_the_transcript() {
    let workspace = Workspace::new();
    let case = &workspace.run(0, &format!("{RUN} --filter 'static position and' --site 45,10,200"))[0];
    let lines = lines(&workspace.read("out/transcripts/lc29h-aa.log"));
    let surveyed = lines
        .iter()
        .map(|line| &line.1)
        .skip_while(|text| *text != "# survey")
        .take_while(|text| *text != "# end of survey");
    let errors = Vec::from_iter(surveyed.filter(|text| text.starts_with("$GNGGA")).map(|gga| {
        let number = |index| gga.split(',').nth(index).unwrap().parse::<f64>().unwrap();
        let degrees = |index| (number(index) / 100.0).floor() + number(index) % 100.0 / 60.0;
        // The length of a degree at 45 degrees on WGS 84.
        (
            ((degrees(2) - 45.0) * 111_132.0).hypot((degrees(4) - 10.0) * 78_847.0),
            (number(9) + number(11) - 200.0).abs(),
        )
    }));
    let (horizontal, vertical) =
        (sorted(errors.iter().map(|error| error.0)), sorted(errors.iter().map(|error| error.1)));
    assert_eq!(errors.len(), 300);
    for (name, metres) in [("cep50", horizontal[149]), ("cep95", horizontal[284]), ("vertical95", vertical[284])] {
        assert!((value(case, name) - metres).abs() < 0.002, "{name}: {metres} {}", case["measurements"]);
    }
}

#[test]
fn a_limit_can_be_replaced_without_editing_a_file() {
    let cases = Workspace::new()
        .run(1, &format!("{RUN} --tag measure --covers PAIR006 --set trials=3 --limit 'cold start median=..10'"));
    assert_eq!(cases[0]["problems"][0]["expected"], "cold start median at most 10");
}
