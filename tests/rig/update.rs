//! `update` against a served module whose flash command is `sim-control`.

use crate::bench::{Bench, Ended, PROGRAM, order, power};

together!(
    an_update_keeps_saved_settings_and_finds_no_regression,
    a_flash_that_erases_is_followed_to_its_baud_rate,
    a_regression_is_named,
    a_flash_that_fails_ends_the_update,
    a_flash_that_leaves_the_old_version_ends_the_update,
    a_version_of_another_variant_is_never_flashed,
    the_present_version_is_never_flashed,
    a_folder_is_flashed_after_a_reset_and_the_fix_is_waited_for,
    the_power_is_cut_before_the_tool_starts_and_returns_after,
    an_empty_reset_leaves_the_power_alone,
    a_port_that_goes_with_the_power_is_back_before_the_tool_starts,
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
    bench.run("verify out").is(0, "verified");
    assert!(!bench.path("out/junit.xml").exists());
    bench.write("out/flash-m.log", "edited");
    bench.write("out/before/summary.md", "edited");
    bench.run("verify out").is(1, "changed: flash-m.log").is(1, "before: changed: summary.md");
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
    ended.is(3, "the flash failed").is(3, "m: no bootloader on m");
    bench.run("verify out").is(1, "the update did not finish");
    assert!(bench.read("out/junit.xml").contains("<error type=\"rig\" message=\"m: the flash failed"));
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

/// Like a bootloader, it has only a short time after the file `signal` was made.
fn tool(signal: &str) -> String {
    let script = format!(
        "test ! -e {signal} || exit 1; echo waiting; for i in $(seq 200); do test -e {signal} && break; sleep 0.1; done; \
         test -e {signal} && printf '1%%\\r100%%\\n' && \"$0\" sim-control m.control erase-and-flash $(cat \"$1\"/version || cat \"$1\")"
    );
    serde_json::to_string(&["sh", "-c", &script, PROGRAM, "{image}"]).unwrap()
}

fn a_folder_is_flashed_after_a_reset_and_the_fix_is_waited_for() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa --firmware LC29HAANR11A04S");
    bench.rig(&format!("flash: {}, reset: [touch, pulsed]", tool("pulsed")));
    std::fs::create_dir(bench.path("image")).unwrap();
    bench.write("image/version", NEW);
    bench.scenario(&[
        "{ name: has a fix, needs: [sky], steps: [{ wait_for: { message: GGA, fields: { quality: [1, 2] } } }] }",
    ]);
    let update = format!("update s.yaml --rig rig.yaml --image image --expect-firmware {NEW} --strict --out out");
    bench.run(&update).is(0, "m: waiting\nm: 100%").is(0, "no regression, 1 case compared");

    let mut sums = std::process::Command::new("sh");
    sums.args(["-c", "cd image && sha256sum version | sha256sum"]);
    let (hash, json) = (bench.spawn(sums).end().text[..64].to_owned(), bench.read("out/update.json"));
    assert!(json.contains(&hash) && bench.read("out/after/report.html").contains(&hash));

    let mut forge = std::process::Command::new("sh");
    forge.args(["-c", "cd out && sha256sum flash-m.log update.json > SHA256SUMS"]);
    bench.write("out/update.json", &json.replace(&hash, &"0".repeat(64)).replace("R11A04S", "R11A01S"));
    bench.spawn(forge).end().is(0, "");
    bench.run("verify out").is(1, "names another image").is(1, "names other modules or firmware");
    bench.run(&update).is(2, "it already has");
    assert!(bench.path("out.previous/1/after/run.json").exists());
}

fn the_power_is_cut_before_the_tool_starts_and_returns_after() {
    let keys = format!("{}, power: {{ off: [touch, cut], on: [mv, cut, on] }}", tool("on"));
    update("LC29HAANR11A04S", &keys, NEW, CASE).1.is(0, "updated from");
}

fn an_empty_reset_leaves_the_power_alone() {
    let keys = format!("{}, reset: [], power: {{ off: [touch, cut], on: ['true'] }}", flash());
    let (bench, ended) = update("LC29HAANR11A04S", &keys, NEW, CASE);
    ended.is(0, "updated from");
    assert!(!bench.path("cut").exists());
}

fn a_port_that_goes_with_the_power_is_back_before_the_tool_starts() {
    let tool = ["sh", "-c", "test -e m && \"$0\" sim-control m.control flash --image image", PROGRAM];
    let keys = format!("{}, {}", serde_json::to_string(&tool).unwrap(), power("m", "replug", "unplug"));
    update("LC29HAANR11A04S", &keys, NEW, CASE).1.is(0, "its port goes with the power");
}
