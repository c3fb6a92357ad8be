//! `update` against a served module whose flash command is `sim-control`.

use crate::bench::{Bench, Ended, order};

together!(
    an_update_keeps_saved_settings_and_finds_no_regression,
    a_flash_that_erases_is_followed_to_its_baud_rate,
    a_regression_is_named,
    a_flash_that_fails_ends_the_update,
    a_flash_that_leaves_the_old_version_ends_the_update,
    a_version_of_another_variant_is_never_flashed,
    the_present_version_is_never_flashed,
);

const OLD: &str = "LC29HAANR11A03S";
const NEW: &str = "LC29HAANR11A05S";
const CASE: &str = "{ name: has a threshold, steps: [{ send: PAIR059, expect: 'PAIR059,?' }] }";

/// The module starts with a saved setting.
fn update(module: &str, flash: &str, version: &str, case: &str) -> (Bench, Ended) {
    let bench = Bench::new();
    let _module = bench.serve("m", &format!("lc29h-aa --firmware {module}"));
    bench.ask("send PAIR058,15").is(0, "");
    bench.ask("send PAIR513 --allow nvm").is(0, "");
    bench.rig(&format!("flash: {flash}"));
    bench.write("image", version);
    bench.scenario(&[case]);
    let ended = bench.run(&format!("update s.yaml --rig rig.yaml --image image --expect-firmware {version} --out out"));
    (bench, ended)
}

fn flash() -> String {
    order("m", "flash --image {image}")
}

fn summary(bench: &Bench) -> serde_json::Value {
    serde_json::from_str::<serde_json::Value>(&bench.read("out/update.json")).unwrap()["modules"][0].take()
}

fn an_update_keeps_saved_settings_and_finds_no_regression() {
    let (bench, ended) = update("LC29HAANR11A04S", &flash(), NEW, CASE);
    ended.is(0, &format!("updated from LC29HAANR11A04S to {NEW}"));
    assert!(summary(&bench)["kept"].as_array().unwrap().contains(&"min_snr".into()));
    assert_eq!(bench.record("out/after")["modules"][0]["identity"]["firmware"], NEW);
    bench.run("verify out/after").is(0, "");
}

fn a_flash_that_erases_is_followed_to_its_baud_rate() {
    let erase = order("m", "erase-and-flash --image {image}");
    let (bench, ended) =
        update(&format!("{NEW} --baud 9600"), &format!("{erase}, baud: 9600"), "LC29HAANR11A06S", CASE);
    ended.is(0, "min_snr was 15 and is 9");
    assert_eq!(summary(&bench)["after"]["baud"], 115_200);
}

fn a_regression_is_named() {
    let case = "{ name: reads the fix rate, steps: [{ send: 'PQTMCFGFIXRATE,R', expect: 'PQTMCFGFIXRATE,OK,1000' }] }";
    let (bench, ended) = update(NEW, &flash(), OLD, case);
    ended.is(1, "reads the fix rate");
    assert_eq!([bench.outcomes("out/before"), bench.outcomes("out/after")], [["pass"], ["fail"]]);
    assert!(bench.read("out/after/diff.md").contains("reads the fix rate"));
}

fn a_flash_that_fails_ends_the_update() {
    let (bench, ended) =
        update(NEW, "[sh, -c, 'echo no bootloader on $0 at $1; exit 1', '{device}', '{baud}']", OLD, CASE);
    ended.is(3, "the flash failed");
    assert_eq!(bench.read("out/flash-m.log"), "no bootloader on m at 115200\n");
    assert!(bench.path("out/before/run.json").exists() && !bench.path("out/after/run.json").exists());
}

fn a_flash_that_leaves_the_old_version_ends_the_update() {
    // It succeeds only if the port is free.
    let (bench, ended) = update(NEW, "[flock, --nonblock, '{device}', 'true']", OLD, CASE);
    ended.is(3, &format!("still reports {NEW}, not {OLD}"));
    assert!(!bench.path("out/after/run.json").exists());
}

fn is_never_flashed(version: &str, told: &str) {
    let (bench, ended) = update(NEW, "[touch, flashed]", version, CASE);
    ended.is(2, told);
    assert!(!bench.path("flashed").exists());
}

fn a_version_of_another_variant_is_never_flashed() {
    is_never_flashed("LC29HBANR11A05S", "is not a firmware of lc29h-aa");
}

fn the_present_version_is_never_flashed() {
    is_never_flashed(NEW, "it already has");
}
