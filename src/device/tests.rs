use super::contract::{Line, Read, Risk, Sequence, SettingValue};
use super::*;
use crate::protocol::command::Command;
use rstest::rstest;
use std::sync::{Arc, LazyLock};

static PROFILES: LazyLock<Profiles> = LazyLock::new(|| Profiles::load(&[]).unwrap_or_else(|error| panic!("{error}")));
const NMEA: Line = Line { baud: 4800, binary: false };

fn variant(id: &str) -> Arc<Variant> {
    PROFILES.variant(id).unwrap()
}

fn sentence(body: &str) -> Command {
    Command::Sentence(body.into())
}

fn spelled(commands: &[Command]) -> String {
    commands.iter().map(Command::to_string).collect::<Vec<_>>().join(" ")
}

fn whole(Sequence { before, main, after }: Sequence) -> String {
    spelled(&[before, main, after].concat())
}

fn load(text: &str) -> Result<Profiles, String> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("mine.yaml"), text).unwrap();
    Profiles::load(&[dir.path().into()]).map_err(|error| error.to_string())
}

#[test]
fn every_built_in_file_loads() {
    let ids: Vec<&str> = PROFILES.variants().iter().map(|variant| variant.id.as_str()).collect();
    assert_eq!(
        ids.join(" "),
        "lc29h-aa lc29h-ba lc29h-ca lc29h-da lc29h-ea lc79h-al l89-ha l89-hb rys3520 l76-lb l26-lb lc86l l30"
    );
    let probes: Vec<Command> = PROFILES.probes().into_iter().map(|probe| probe.send).collect();
    assert_eq!(spelled(&probes), "PQTMVERNO PAIR021 PMTK605 PSRF125 MID132 8400");
    let overlaid = |variant: &Arc<Variant>| {
        variant.firmwares().iter().map(|one| variant.with_firmware(one).unwrap()).collect::<Vec<_>>()
    };
    let overlays: Vec<Variant> = PROFILES.variants().iter().flat_map(overlaid).collect();
    assert!(!overlays.is_empty() && overlays.iter().all(|variant| !variant.firmware_sources.is_empty()));
    for variant in PROFILES.variants() {
        variant.recipe.check_overlays().unwrap();
        assert!(variant.widest().commands.iter().all(|command| command.supported), "{}", variant.id);
    }
}

#[rstest]
#[case("lc29h-aa", &[("2.2", 9), ("2.3", 30), ("2.4", 50)])]
#[case("l89-ha", &[("2.2", 9), ("2.3", 4), ("2.4", 41)])]
#[case("rys3520", &[("2.2", 11), ("2.3", 64)])]
#[case("l76-lb", &[("2.2", 7), ("3.2", 43)])]
#[case("l30", &[("2.2", 7), ("2.3", 4), ("3.2", 9), ("3.3", 11)])]
fn every_section_is_in_its_profile(#[case] id: &str, #[case] chapters: &[(&str, u32)]) {
    let variant = variant(id);
    let commands = variant.commands.iter().map(|command| &command.section);
    let cited: Vec<&String> =
        commands.chain(variant.messages.iter().map(|message| &message.section)).flatten().collect();
    for (chapter, count) in chapters {
        for section in (1..=*count).map(|number| format!("{chapter}.{number}")) {
            assert!(cited.contains(&&section), "{id} lacks {section}");
        }
    }
}

#[rstest]
fn finds_a_variant_as_people_write_it(#[values("LC29H(BA)", "LC29H (BA)", "LC29H-BA")] name: &str) {
    assert_eq!(variant(name).id, "lc29h-ba");
    assert!(PROFILES.variant("lc29h-bs").unwrap_err().contains("lc29h-ba"));
}

#[rstest]
#[case("PQTMVERNO,LC29HDANR11A03S_RSA,2024/03/19,13:55:31", "lc29h-da")]
#[case("PQTMVERNO,LC29HBSNR11A01S,2023/02/13,10:14:06", "unsupported")]
#[case("PMTK705,AXN_5.1.6_3331_19052100,000A,Quectel-L76LB,1.0", "l76-lb")]
#[case("PAIR021,REYAX_RYS3520_V2.6.0_20230323,S,N", "rys3520")]
#[case("GSD4e_4.1.2-P1 R+ 11/15/2011 319", "l30")]
#[case("PMTK705,AXN_2.10_3339,5223,PA6H,1.0", "unknown")]
fn identifies_a_reply(#[case] reply: &str, #[case] expected: &str) {
    let found = match PROFILES.identify(reply) {
        Identity::Variant(variant) => variant.id.clone(),
        other => format!("{other:?}").to_lowercase(),
    };
    assert_eq!(found, expected);
}

#[test]
fn firmware_gates_and_overlays() {
    let supports = |id, version, name| variant(id).with_firmware(version).unwrap().command(name).unwrap().supported;
    assert!(!supports("l89-ha", "L89HANR01A04S", "PAIR050"));
    assert!(supports("l89-ha", "L89HANR01A05S", "PAIR050"));
    assert!(supports("l89-ha", "L89HANR01A010S", "PAIR050") && !supports("l89-ha", "L89HANR1A4S", "PAIR050"));
    assert!(supports("lc29h-da", "LC29HDANR11A03S_RSA", "PAIR058"));
    assert!(!supports("lc29h-da", "LC29HDANR11A09S_RSA", "PAIR058"));
    assert_eq!(variant("lc29h-ea").with_firmware("LC29HEANR11A03S_RSA").unwrap().baud, 460_800);
    assert!(variant("lc29h-aa").with_firmware("LC29HDANR11A03S_RSA").unwrap_err().contains("start with LC29HAA"));
}

#[rstest]
#[case("lc29h-aa", "PAIR058,99", true, false, "min_snr")]
#[case("lc29h-ba", "PAIR058,15", true, false, "")]
#[case("lc29h-aa", "PAIR059", true, true, "")]
#[case("lc29h-aa", "PAIR062,3,21", true, false, "nmea_rate[GSV]")]
#[case("lc29h-aa", "PAIR003", true, false, "engine")]
#[case("lc29h-aa", "PQTMCFGGEOFENCE,R,4", true, false, "")]
#[case("lc29h-aa", "PQTMCOLD", false, false, "")]
#[case("lc29h-aa", "PAIR999", true, false, "")]
#[case("l89-ha", "PAIR650,1", false, false, "*")]
#[case("rys3520", "PAIR904,1,5", true, false, "locus_speed locus_mode locus")]
#[case("l76-lb", "PMTK414", false, true, "")]
#[case("l76-lb", "PMTK183", true, true, "")]
#[case("l30", "PSRF103,01,00,01,01", false, false, "nmea_rate[GLL]")]
fn tells_how_to_handle(
    #[case] id: &str,
    #[case] body: &str,
    #[case] acked: bool,
    #[case] data: bool,
    #[case] changes: &str,
) {
    let variant = variant(id);
    let handling = variant.handling(&sentence(body));
    let readable = variant.restorables().iter().filter(|one| one.read != Read::Unreadable);
    let everything = readable.map(|one| one.name.as_str()).collect::<Vec<_>>().join(" ");
    assert_eq!((handling.acked, handling.returns_data), (acked, data));
    assert_eq!(handling.changes.join(" "), changes.replace('*', &everything));
}

#[test]
fn tells_what_happens_to_the_line() {
    let switch = variant("l30").handling(&sentence("PSRF100,0,9600,8,1,0"));
    assert_eq!((switch.baud, switch.binary, switch.risks), (Some(9600), Some(true), vec![Risk::Baud]));
    assert!(switch.changes.contains(&"nmea_rate[RMC]".into()));
    assert_eq!(variant("l76-lb").handling(&sentence("PMTK251,1234")).baud, None);
    assert_eq!(variant("l76-lb").handling(&sentence("PMTK104")).baud, Some(9600));
    assert_eq!(variant("lc29h-aa").handling(&sentence("PAIR864,0,0,9600")).baud, None);
    assert_eq!(variant("lc29h-aa").reboot(), Some(sentence("PQTMSRR")));
    assert_eq!(variant("lc29h-ba").reboot(), None);
    assert_eq!(variant("l30").poll("RMC"), Some(sentence("PSRF103,04,01,0,01")));
    assert_eq!(whole(variant("l89-ha").save_sequence(&sentence("PAIR513"))), "PAIR382,1 PAIR003 PAIR513 PAIR002");
}

#[rstest]
#[case("lc29h-aa", "static_threshold", "0.3", "PAIR070,3")]
#[case("lc29h-aa", "dual_band", "1", "PAIR382,1 PAIR003 PAIR104,1 PAIR002")]
#[case("lc29h-aa", "nmea_rate[GSV]", "3,5", "PAIR062,3,5")]
#[case("lc29h-aa", "engine", "", "PAIR002")]
#[case::unanswered_query("lc29h-aa", "min_snr", "", "PAIR058,9")]
#[case("lc29h-aa", "line", "9600", "PAIR864,0,0,9600")]
#[case("lc29h-aa", "sbas_systems", "OK,15", "PQTMCFGSBAS,W,15")]
#[case("lc29h-aa", "geofence[1]", "OK,1,1,0,1,1.5,2.5,3.5,4.5", "PQTMCFGGEOFENCE,W,1,1,0,1,1.5,2.5,3.5,4.5")]
#[case::unforeseen_layout("lc29h-aa", "geofence[1]", "OK,1,0", "PQTMCFGGEOFENCE,W,1,0")]
#[case("lc29h-ba", "constellations", "OK,1,1,1,1,0,0", "PQTMCFGCNST,W,1,1,1,1,0,0")]
#[case("l89-ha", "easy", "1,2", "PAIR490,1")]
#[case("l76-lb", "fix_interval", "200,0,0,0.0,0.0", "PMTK220,200")]
#[case::older_firmware("l76-lb", "nmea_rate", "0,1,0,1,1,5,0,0", "PMTK314,0,1,0,1,1,5,0,0")]
#[case("l76-lb", "periodic", "", "PMTK225,0")]
#[case("l76-lb", "line", "38400,0", "PMTK251,38400")]
#[case("l30", "nmea_rate[GSV]", "5,1", "PSRF103,03,00,5,1")]
#[case("l30", "dgps_control", "1,30", "PSRF100,0,4800,8,1,0 MID138 8A011E")]
fn puts_back(#[case] id: &str, #[case] name: &str, #[case] values: &str, #[case] expected: &str) {
    let values: Vec<String> = values.split_terminator(',').map(str::to_owned).collect();
    let variant = variant(id);
    let read = &variant.restorables().iter().find(|one| one.name == name).unwrap().read;
    assert_eq!(whole(variant.put_back(name, &SettingValue::from_texts(read, &values), NMEA)), expected);
}

#[rstest]
#[case(4800, "")]
#[case(115_200, " PSRF100,1,115200,8,1,0")]
fn leaves_binary_mode(#[case] baud: u32, #[case] then: &str) {
    let commands = variant("l30").put_back(
        "line",
        &SettingValue::Line(Line { baud, binary: false }),
        Line { baud: 115_200, binary: true },
    );
    assert_eq!(whole(commands), format!("MID129 8102010100010101050101010001000000000001000012C0{then}"));
}

#[test]
fn reads_binary_settings_at_their_offsets() {
    let l30 = variant("l30");
    let control = l30.restorables().iter().find(|one| one.name == "dgps_control").unwrap();
    assert_eq!(control.read, Read::Query { send: Command::Sirf(vec![152, 0]), bytes: vec![28, 29] });
}

const EXTENSION: &str = "version: 1
extends: lc29h
variants:
  acme-1: { like: lc29h-ba, model: Acme 1, identity: ACME1, reports: ACME1R01 }
common:
  settings:
    gain: { values: 1..5, default: 2 }
  commands:
    PAIR770: { set: gain }
    PAIR771: { get: gain }
";

#[test]
fn a_users_file_adds_a_variant_and_a_command() {
    let profiles = load(EXTENSION).unwrap();
    let acme = profiles.variant("acme-1").unwrap();
    assert_eq!(acme.handling(&sentence("PAIR770,3")).changes, ["gain"]);
    assert!(!acme.command("PAIR058").unwrap().supported && acme.command("PQTMCFGNMEADP").unwrap().supported);
    assert!(profiles.variant("lc29h-ba").unwrap().command("PAIR770").is_none());
}

#[rstest]
#[case("version: 1", "version: 2", 1, "version 2")]
#[case("extends: lc29h", "extends: lc29", 2, "unknown family")]
#[case("like: lc29h-ba", "like: l30", 4, "no variant `l30`")]
#[case("default: 2", "default: 6", 7, "not among its values")]
#[case("1..5", "5..1", 7, "is empty")]
#[case("default: 2", "default: 2, effect: survey", 7, "needs a field `mode`")]
#[case("default: 2", "default: 2, unit: mss", 7, "unknown unit `mss`; did you mean `ms`?")]
#[case("default: 2", "default: 2, unit: millis, effect: fix-interval", 7, "unknown unit `millis`")]
#[case("common:", "groups: { ours: [acme-2] }\ncommon:", 5, "unknown variant `acme-2`")]
#[case("set: gain", "set: gian", 9, "unknown setting `gian`")]
#[case("set: gain", "sets: gain", 9, "sets")]
#[case("set: gain", "section: 1", 9, "needs `set`")]
#[case("set: gain", "set: gain, variants: [acme-2]", 9, "unknown variant")]
#[case("get: gain", "forms: [{ reply: 'PAIR771,<gain.x>' }]", 10, "no key or field")]
#[case("PAIR771", "PUBX00", 10, "dialects")]
#[case("common:", "common:\n  dialects: { PACM: { unsupported: 'PACM001,<id>,3' } }", 6, "not read `PACM001,199,3`")]
#[case("PAIR771: { get: gain }", "PACM1: { get: gain }\n  dialects: { PACM: { ok: PACMOK } }", 10, "success of PACM1")]
#[case("set: gain", "set: gain, answers: { ok: 'PAIR001,<id>,3' }", 9, "as the success of PAIR770")]
#[case("get: gain", "forms: [{ get: gain, reply: 'PAIRGAIN,<value>' }]", 10, "as a reply to PAIR771")]
#[case(
    "common:",
    "firmware: { ACME1R02: { source: x, commands: { PAIR770: { set: no } } } }\ncommon:",
    5,
    "unknown setting `no`"
)]
fn a_mistake_is_named_with_its_line(#[case] right: &str, #[case] wrong: &str, #[case] line: u32, #[case] cause: &str) {
    let error = load(&EXTENSION.replace(right, wrong)).unwrap_err();
    assert!(error.contains(&format!("mine.yaml:{line}")) && error.contains(cause), "{error}");
}

#[test]
fn a_unit_without_an_effect_is_any_label() {
    assert!(load(&EXTENSION.replace("default: 2", "default: 2, unit: steps")).is_ok());
}

#[test]
fn the_profiles_of_the_first_release_load() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/0.1.0/devices");
    let files = folder.read_dir().unwrap().map(|file| crate::yaml::Source::read(&file.unwrap().path()).unwrap());
    let profiles = Profiles::from_sources(&Vec::from_iter(files)).unwrap();
    assert_eq!(profiles.variants().len(), 13);
    profiles.variants().iter().for_each(|variant| variant.recipe.check_overlays().unwrap());
}
