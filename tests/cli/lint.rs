//! Bad scenario files are refused with file, line and cause.

use crate::workspace::Workspace;
use rstest::rstest;

fn refusal(files: &[(&str, &str)]) -> String {
    let workspace = Workspace::new();
    files.iter().for_each(|(name, text)| _ = workspace.write(name, text));
    let ended = workspace.expect(2, "run s.yaml --device sim");
    assert!(!workspace.path("reports").exists());
    ended.stderr
}

#[rstest]
#[case("- sned: PAIR059", "5: unknown key `sned`; did you mean `send`?")]
#[case("- send: PAIR059", "3: this case checks nothing")]
#[case("- { measure: m, value: 1 }", "3: this case checks nothing")]
#[case("- observe: 2s\n  expect: { message: GGA, count: { min: 0 } }", "3: this case checks nothing")]
#[case("- send: $PAIR058,15*1E\n  expect: refusal", "5: the checksum of `PAIR058,15` is 1F, not 1E")]
#[case(
    "- send: PAIR059\n  expect: [PAIR001,059,0]",
    "6: `059` does not start with a sentence's address; inside `[...]`"
)]
#[case("- send: PAIR059\n  expect:", "6: expected a value, found nothing")]
#[case("- send: PAIR059\n  expect: []", "6: an empty `expect`")]
#[case(
    "- send: PAIR059\n  expect:\n  - PAIR059,9\n  - PIAR001,059,0",
    "8: unknown message `PIAR001`; did you mean `PAIR001`?"
)]
#[case("- send: PAIR059\n  expect: refsual", "6: `refsual` is not a sentence; did you mean `refusal`?")]
#[case("- observe: 2s\n  expect: { message: GNGGA, count: 0 }", "6: unknown message `GNGGA`; did you mean `GGA`?")]
#[case("- wait_for: { message: GGA, fields: { qualty: 1 } }", "5: GGA has no field `qualty`; did you mean `quality`?")]
#[case("- wait_for: { message: GGA, count: 3 }", "5: `count`, `rate`")]
#[case("- wait_for: { message: GGA, fields: { quality: {} } }", "5: an empty condition")]
#[case("- observe: 2s\n  expect: { message: GGA, interval: 3s }", "6: a window of 2s is too short")]
#[case("- observe: 2s\n  expect: { message: GGA, count: 0, fields: { quality: 0 } }", "6: `fields` cannot apply")]
#[case("- observe: 5\n  expect: silence", "5: the duration `5` needs a unit")]
#[case("- wait: 1s\n  expect: GGA,...", "5: `expect` does not go with `wait`")]
#[case("- send: PAIR058,{snr}\n  expect: refusal", "5: unknown value `{snr}`")]
#[case("- { assert: snr, is: 1 }", "5: `snr` is fixed text")]
#[case("- { send: PAIR059, expect: silence, within: 1ms }", "5: silence for less than 1s proves nothing")]
#[case("- wait_for: { message: GGA, where: { quality: { min: 3, max: 1 } } }", "5: `min` is above `max`")]
#[case("- use: nothing", "5: unknown sequence `nothing`")]
#[case("- send: { message: MID138, fields: { dgps_mode: 300 } }\n  expect: refusal", "5: MID138: `dgps_mode`")]
#[case("- { survey: 1m, limits: { cep: { max: 1 } } }", "5: unknown statistic `cep`")]
#[case("- { repeat: 9999999, steps: [{ wait_for: GGA }] }", "5: 9999999 is outside the limit")]
#[case("- listen: 5s", "5: `listen` needs `expect`, `only`, `rules` or `limits`")]
#[case("- { listen: 2h, rules: talker }", "5: `listen` keeps its window in memory, for an hour at most")]
#[case("- { listen: 5s, rules: stray-bytes }", "5: `stray-bytes` is information, and cannot fail a case")]
#[case("- { listen: 5s, rules: taker }", "5: unknown value `taker`; did you mean `talker`?")]
#[case("- { listen: 5s, expect: { message: GGA, rate: 1 } }", "5: `listen` takes messages by name")]
#[case("- { listen: 5s, limits: { clock_eror: { max: 1 } } }", "5: unknown")]
#[case("- { listen: 5s, rules: talker }\n- send: PAIR059", "6: this step cannot be in a case with `listen`")]
#[case(
    "- observe: 2s\n  expect: { message: SATELLITE, where: { system: Glonas }, count: 0 }",
    "6: `system` is never `Glonas`; it is one of GPS"
)]
#[case(
    "- observe: 2s\n  expect: { message: SATELLITE, fields: { system: { not: Glonas } } }",
    "6: `system` is never `Glonas`"
)]
#[case(
    "- observe: 2s\n  expect: { message: SATELLITE, where: { system: { matches: Glo.* } }, count: 0 }",
    "6: `system` never matches"
)]
#[case(
    "- observe: 2s\n  expect: { message: SATELLITE, where: { system: { min: 1 } }, count: 0 }",
    "6: `system` is no number"
)]
#[case("- observe: 2s\n  expect: { message: GSV, where: { talker: GX }, count: 0 }", "6: `talker` is never `GX`")]
#[case(
    "- observe: 2s\n  expect: { message: GSV, where: { talker: GLONASS }, count: 0 }",
    "6: `talker` is never `GLONASS`"
)]
#[case("- observe: 2s\n  expect: { message: GSA, where: { ids: 5 }, count: 0 }", "6: `ids` is a list")]
#[case(
    "- observe: 2s\n  expect: \n    message: GGA\n    where:\n      satellites: many\n    count: 0",
    "9: `satellites` is never `many`"
)]
#[case(
    "- observe: 2s\n  expect: { message: GGA, where: { quality: 11 }, count: 0 }",
    "6: `quality` is never `11`; it is a whole number from 0 to 8"
)]
#[case(
    "- observe: 2s\n  expect: { message: GGA, where: { satellites: 99..4 }, count: 0 }",
    "6: the range `99..4` is empty"
)]
#[case(
    "- observe: 2s\n  expect: { message: GGA, where: { quality: { in: [] } }, count: 0 }",
    "6: an empty list checks nothing"
)]
#[case("- observe: 2s\n  expect: { message: PQTMPVT, where: { fix: 3D }, count: 0 }", "6: `fix` is never `3D`")]
#[case("- observe: 2s\n  expect: { message: MID2, where: { mode1: 256 }, count: 0 }", "6: `mode1` is never `256`")]
#[case("- observe: 2s\n  expect: { message: GGA, count: { min: 5, max: 2 } }", "6: `min` is above `max`")]
#[case("- observe: 2s\n  expect: { message: GGA, count: 5..2 }", "6: the range `5..2` is empty")]
#[case(
    "- observe: 2s\n  expect: { message: GGA, fields: { hdop: { near: 1, tolerance: -1 } } }",
    "6: `tolerance` is negative"
)]
#[case("- { measure: m, value: '{now}', min: 5, max: 2 }", "5: `min` is above `max`")]
#[case("- { survey: 1m, limits: { cep50: { min: 5, max: 2 } } }", "5: `min` is above `max`")]
#[case(
    "- set: { s: Glonas }\n- wait_for: { message: SATELLITE, where: { system: '{s}' } }",
    "6: `system` is never `Glonas`"
)]
#[case(
    "- wait_for: { message: SATELLITE, save: { s: system } }\n- { assert: '{s}', is: { not: Glonass } }",
    "6: a saved value is compared as written; for `Glonass` write `GLONASS`"
)]
#[case("- { assert: '{now - sent_at}', is: 5s }", "5: `{now - sent_at}` is never `5s`")]
#[case("- { assert: '{5m * 60}', is: 300 }", "5: `{5m * 60}` is not arithmetic")]
#[case("- set: { s: abc }\n- { assert: '{s + 1}', is: 2 }", "6: `s` is `abc`")]
#[case(
    "- { if: '{now}', is: 0, steps: [{ set: { x: 1 } }] }\n- { assert: '{x}', is: 1 }",
    "6: `{x}` is not set on every way"
)]
#[case(
    "- { if: A, is: B, steps: [{ set: { x: 1 } }] }\n- { assert: '{x}', is: 1 }",
    "6: `{x}` is not set on every way"
)]
#[case(
    "- { if: '{now}', is: 0, steps: [{ set: { x: 1 } }], else: [{ assert: '{x}', is: 1 }] }",
    "5: `{x}` is not set on every way"
)]
#[case(
    "- { send: PAIR059, expect: { any_of: ['PAIR059,?x', refusal] } }\n- { assert: '{x}', is: 9 }",
    "6: `{x}` is not set on every way"
)]
#[case("- send: PAIR058,99\n- expect: PAIR001,058,4", "6: a refusal fails the step that sends PAIR058")]
#[case("- { send: PAIR059, expect: PAIR059 }", "5: no reply is just `PAIR059`")]
#[case("- { send: PAIR059, expect: 'PAIR059,37..9' }", "5: the range `37..9` is empty")]
#[case("- expect: GGA,?,?", "5: GGA never has 2 fields")]
#[case("- expect: RMC,?,OK,...", "5: `f2` is never `OK`")]
#[case("- { send: PIAR059, expect: silence }", "5: unknown command `PIAR059`; did you mean `PAIR059`?")]
#[case("- { send: pair059, expect: 'PAIR059,9' }", "5: unknown command `pair059`; did you mean `PAIR059`?")]
#[case("- { wait_for: GGA, timeout: 5s }", "5: unknown key `timeout`; did you mean `within`?")]
#[case("- sleep: 5s", "5: unknown key `sleep`; did you mean `wait`?")]
#[case("- { wait_for: GGA, colour: red }", "5: unknown key `colour`\n")]
#[case(
    "- { send: PAIR051, expect: 'PAIR051,?ms' }\n- { if: ms, is: 1000, steps: [{ wait_for: GGA }] }",
    "6: `ms` is fixed text"
)]
#[case("- { send: PAIR051, expect: 'PAIR051,?ms' }\n- { assert: '{now}', is: { not: ms } }", "6: `ms` is fixed text")]
#[case(
    "- { send: PAIR051, expect: 'PAIR051,?ms' }\n- { send: 'PAIR050,ms', expect: refusal }",
    "6: `ms` is fixed text"
)]
#[case(
    "- { send: PAIR051, expect: 'PAIR051,?ms' }\n- { assert: '{ms} - 1000', is: { not: 0 } }",
    "6: `{ms} - 1000` is text"
)]
#[case(
    "- { send: PAIR051, expect: 'PAIR051,?ms' }\n- { if: '{ms} > 100', is: true, steps: [{ wait_for: GGA }] }",
    "6: `{ms} > 100` is text"
)]
#[case("- { send: 'PAIR58,15', expect: refusal }", "5: unknown command `PAIR58`; did you mean `PAIR058`?")]
#[case("- { send: 'PAIR058, 15', expect: refusal }", "5: no command takes ` 15`")]
#[case("- { send: 'PAIR058,9..12', expect: refusal }", "5: no command takes `9..12`")]
#[case("- { send_raw: '$PAIR051*3E\\r\\n', expect: silence }", "5: `\\r\\n` is a line ending only in double quotes")]
#[case("- send: PAIR050,5\n- expect: PAIR001,050,2..4", "6: a refusal fails the step that sends PAIR050")]
#[case("- { send: 'PAIR050,1000', expect: 'PAIR001,050' }", "5: no reply is just `PAIR001,050`")]
#[case("- { send: PAIR051, expect: 'PAIR051,100-1000' }", "5: `100-1000` is compared as it stands")]
#[case("- { send: PAIR051, expect: 'PAIR051,1000ms' }", "5: `1000ms` is compared as it stands")]
#[case("- { send: PAIR051, expect: 'PAIR051,*' }", "5: `PAIR051,*` has a `*`")]
#[case(
    "- wait_for: { message: PQTMVERNO, fields: { version: { not: LC29H* } } }",
    "5: `LC29H*` is compared as it stands"
)]
#[case("- wait_for: { message: PQTMVERNO, fields: { version: { contains: LC29H } } }", "5: `contains` is for lists")]
#[case("- wait_for: { message: GGA, fields: { f15: { not: 1 } } }", "5: GGA has at most 14 fields")]
#[case("- wait_for: { message: GGA, fields: { alt: 1 } }", "5: GGA has no field `alt`; did you mean `altitude`?")]
#[case("- wait_for: { message: RMC, fields: { altitude: 1 } }", "5: RMC has no field `altitude`; expected one of")]
#[case("- wait_for:\n    message: GGA\n    save:\n      n: satelites", "8: GGA has no field `satelites`")]
#[case("- { send: 'PAIR058,{snr}', expect: 'PAIR001,058,{result}' }", "5: unknown value `{snr}`")]
fn a_bad_step(#[case] steps: &str, #[case] message: &str) {
    let steps: String = steps.lines().map(|line| format!("  {line}\n")).collect();
    let stderr = refusal(&[("s.yaml", &format!("name: s\ncases:\n- name: c\n  steps:\n{steps}"))]);
    assert!(stderr.contains(&format!("s.yaml:{message}")), "{stderr}");
}

#[rstest]
#[case("variants: [lc29h-ab]\ncases: [{ name: c, CHECK }]", "2: unknown variant `lc29h-ab`; did you mean")]
#[case("variants: l30\ncases: [{ name: c, variants: l89-*, CHECK }]", "3: `l89-*` is not among the file's variants")]
#[case("version: 2\ncases: [{ name: c, CHECK }]", "2: format version 2 is unknown")]
#[case("cases: []", "1: the scenario has no cases")]
#[case(
    "cases:\n- { name: c, CHECK }\n- { name: c, CHECK }",
    "4: the case `c` has the same name as the one at s.yaml:3"
)]
#[case("cases: [{ name: c, each: { a: [] }, CHECK }]", "2: an empty `each`")]
#[case(
    "cases: [{ name: c, each: { a: &t [0,1,2,3,4,5,6,7,8,9], b: *t, c: *t, d: *t, e: *t, f: *t }, CHECK }]",
    "2: `each` is past the limit"
)]
#[case("include: gone.yaml\ncases: [{ name: c, CHECK }]", "2: gone.yaml: cannot be read")]
#[case(
    "sequences: { a: [{ use: a }] }\ncases: [{ name: c, steps: [{ use: a }] }]",
    "2: steps nest deeper than the limit"
)]
#[case("cases: [{ name: c, needs: skye, CHECK }]", "2: unknown value `skye`; did you mean `sky`?")]
#[case("include_cases: gone.yaml\ncases: [{ name: c, CHECK }]", "2: gone.yaml: cannot be read")]
#[case("include_cases: s.yaml\ncases: [{ name: c, CHECK }]", "2: the cases of s.yaml cannot be included")]
#[case(
    "values: { snr: 9 }\nsequences: { a: [{ send: 'PAIR058,{snr}', expect: refusal }] }\ncases: [{ name: c, steps: [{ use: a, with: { srn: 99 } }] }]",
    "4: `a` does not use `srn`; did you mean `snr`?"
)]
#[case(
    "values: { snr: 9 }\nsequences: { a: { parameters: snr, steps: [{ send: 'PAIR058,{snr}', expect: refusal }] } }\ncases: [{ name: c, steps: [{ use: a, with: { srn: 99 } }] }]",
    "4: `a` has no parameter `srn`; did you mean `snr`?"
)]
#[case(
    "values: { snr: 9 }\nsequences: { a: { parameters: snr, steps: [{ send: 'PAIR058,{snr}', expect: refusal }] } }\ncases: [{ name: c, steps: [{ use: a }] }]",
    "4: `a` needs `snr` under `with`"
)]
#[case(
    "values: { snr: 9 }\nsequences: { a: { steps: [{ send: 'PAIR058,{snr}', expect: refusal }] } }\ncases: [{ name: c, steps: [{ use: a }] }]",
    "3: unknown value `{snr}`"
)]
#[case("groups: { ours: [l30, l31] }\ncases: [{ name: c, CHECK }]", "2: unknown variant `l31`")]
#[case(
    "groups: { l30: [l89-ha] }\ncases: [{ name: c, CHECK }]",
    "2: the group `l30` needs members, and a name that no variant has"
)]
#[case(
    "groups: { ours: l30 }\ncases: [{ name: c, variants: oors, CHECK }]",
    "3: unknown variant `oors`; did you mean `ours`?"
)]
fn a_bad_file(#[case] text: &str, #[case] message: &str) {
    let stderr = refusal(&[("s.yaml", &format!("name: s\n{}", text.replace("CHECK", "steps: [{ wait_for: GGA }]")))]);
    assert!(stderr.contains(&format!("s.yaml:{message}")), "{stderr}");
}

#[test]
fn cases_are_not_included_without_what_their_file_demands() {
    let other = "name: o\nrisk: nvm\ncases: [{ name: c, steps: [{ wait_for: GGA }] }]";
    let stderr = refusal(&[("s.yaml", "name: s\ninclude_cases: o.yaml"), ("o.yaml", other)]);
    assert!(stderr.contains("s.yaml:2: the cases of o.yaml cannot be included: they would lose its"), "{stderr}");
}

#[test]
fn includes_end_at_their_limit() {
    let mut files = Vec::from_iter((0..20).map(|n| (format!("_{n}.yaml"), format!("include: _{}.yaml", n + 1))));
    files.push(("s.yaml".into(), "name: s\ninclude: _0.yaml".into()));
    let files = Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text)));
    assert!(refusal(&files).contains("_15.yaml:1: includes nest deeper than the limit of 16"));
}

#[test]
fn a_file_as_windows_saves_it_gives_the_same_cases() {
    let text = "name: s\nvariants: [LC29H(BA), L89-*]\ncases:\n- &c { name: é, steps: [{ wait_for: GGA }] }\n- { <<: *c, name: b }\n";
    let utf16 =
        Vec::from_iter(format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes));
    let listed = |name, bytes: &[u8]| Workspace::new().write(name, bytes).expect(0, "list .").stdout;
    let clean = listed("s.yaml", text.as_bytes());
    assert!(
        clean.contains("s: é  (lc29h-ba l89-ha l89-hb)") || clean.contains("s: é  (l89-ha l89-hb lc29h-ba)"),
        "{clean}"
    );
    assert_eq!(listed("mes scénarios/S.YML", &utf16), clean);
}

#[rstest]
#[case("each: { a: &t [0,1,2,3,4,5,6,7,8,9], b: *t, c: *t, d: *t, e: LONG }, steps: [{ wait_for: GGA }]")]
#[case("each: { a: &t [0,1,2,3,4,5,6,7,8,9], b: *t, c: *t, d: *t }, tags: LONG, steps: [{ wait_for: GGA }]")]
fn long_text_times_many_cases_is_refused(#[case] keys: &str) {
    let text = format!("name: s\ncases: [{{ name: c, {} }}]", keys.replace("LONG", &"x".repeat(60_000)));
    assert!(refusal(&[("s.yaml", &text)]).contains("s.yaml:2: the cases expand past the limit of 32 MiB"));
}

#[test]
fn every_mistake_of_a_file_is_told_once_and_in_order() {
    let text = "name: s
varients: l30
cases:
  - name: a
    needs: skye
    steps:
      - { send: PAIR059, timeout: 5s, expcet: 'PAIR059,?snr' }
      - { assert: '{snr}', is: 9 }
      - sleep: 2s
      - observe: 2s
        expect:
          - message: GGA
            fields:
              qualty: 1
              satellites: many
          - { message: RMC, count: { min: 5, mxa: 2 } }
      - { assert: '{nothing}', is: 1 }
  - name: b
    variants: l31
    each: { n: [1, 2, 3] }
    steps:
      - { wait_for: GGA, within: 5 }
      - { if: '{n}', steps: [{ use: gone }] }
  - { name: c, steps: [{ wait: 1s }] }
";
    let stderr = refusal(&[("s.yaml", text)]);
    let lines = Vec::from_iter(stderr.lines().map(|line| line.split(':').nth(2).unwrap()));
    assert_eq!(lines.join(" "), "2 5 7 7 9 14 15 16 17 19 22 23 23 24", "{stderr}");
}
