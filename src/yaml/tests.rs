use super::*;
use rstest::rstest;
use std::time::Duration;

#[derive(Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Sample {
    name: Spanned<Text>,
    count: u8,
    within: Option<Span>,
    tags: OneOrMany<Text>,
    items: Vec<Sample>,
}

fn parse(bytes: &[u8]) -> Result<Sample, String> {
    Source::decode("a.yaml", bytes).and_then(|source| source.parse()).map_err(|error| error.to_string())
}

#[test]
fn keeps_text_and_positions() {
    let sample = parse(b"count: 07\nname: 0.10\nwithin: 1.5s\ntags: on").unwrap();
    assert_eq!((&**sample.name, sample.name.position.line, sample.count), ("0.10", 2, 7));
    assert_eq!(sample.within, Some(Span(Duration::from_millis(1500))));
    assert_eq!(sample.tags.0, [Text("on".into())]);
}

#[test]
fn written_keys_win_over_merged_ones() {
    let sample = parse(b"items:\n  - &a { name: x, count: 1 }\n  - { count: 2, <<: *a }").unwrap();
    assert_eq!((&**sample.items[1].name, sample.items[1].count), ("x", 2));
}

#[rstest]
#[case::bom("\u{feff}name: é\ncount: 1".into())]
#[case::crlf("name: é\r\ncount: 1\r\n".into())]
#[case::cr("name: é\rcount: 1\r".into())]
#[case::utf16("\u{feff}name: é\ncount: 1".encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::unmarked_utf16("name: é\ncount: 1".encode_utf16().flat_map(u16::to_be_bytes).collect())]
fn reads_files_as_people_save_them(#[case] bytes: Vec<u8>) {
    assert_eq!(parse(&bytes), parse("name: é\ncount: 1".as_bytes()));
    assert_eq!(parse(&bytes).unwrap().count, 1);
}

#[rstest]
#[case(b"name: a\ncuont: 1", "a.yaml:2: unknown key `cuont`; did you mean `count`?")]
#[case(b"name: a\nname: b", "a.yaml:2: the key `name` stands twice")]
#[case(b"name: a\ncount: 300", "a.yaml:2: invalid value")]
#[case(b"name: a\nwithin: 5", "a.yaml:2: the duration `5` needs a unit")]
#[case(b"within:\nname: a", "a.yaml:1: expected text, found nothing")]
#[case(b"items:\n\t- name: a", "a.yaml:2: a tab indents")]
#[case("count: 1\nname:\u{a0}a\ntags: b".as_bytes(), "a.yaml:2: this line has a no-break space")]
#[case(b"count: 1\nname: caf\xe9", "a.yaml:2: this is not UTF-8 text")]
#[case("name: \u{201c}a\u{201d}".as_bytes(), "a.yaml:1: smart quotes")]
#[case(b"tags: {snr}", "a.yaml:1: `snr` has no value; for text write \"{snr}\"")]
#[case(b"name: a\n---\nname: b", "a.yaml:3: a second document")]
#[case(b"items: &a [*a]", "a.yaml:1: an alias refers to itself")]
#[case(b"# nothing", "a.yaml: is empty")]
fn names_file_line_and_cause(#[case] bytes: &[u8], #[case] message: &str) {
    let error = parse(bytes).unwrap_err();
    assert!(error.starts_with(message), "{error}");
}

#[test]
fn refuses_what_would_exhaust_memory_or_stack() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", format!("*a{}, ", n - 1).repeat(10));
    let bomb = "a0: &a0 x\n".to_owned() + &(1..12).map(level).collect::<String>();
    assert!(parse(bomb.as_bytes()).unwrap_err().contains("limit of 1000000 values"));
    assert!(parse("- ".repeat(5000).as_bytes()).unwrap_err().contains("limit of 64 levels"));
}
