use super::*;
use rstest::rstest;

#[test]
fn bytes_are_paced_by_the_baud_rate() {
    assert_eq!(Bench::new("l76-lb").bytes(0.2505).len(), 240);
}

#[test]
fn each_event_ends_a_frame_or_begins_an_epoch() {
    let mut module = Bench::new("lc29h-aa").module;
    let mut sentences = 0;
    while let Some(at) = module.next_event().filter(|at| at.as_secs() < 2) {
        let mut bytes = Vec::new();
        module.transmit(at, None, &mut bytes);
        assert!(bytes.ends_with(b"\r\n") || at.subsec_nanos() == 0, "{at:?}");
        sentences += usize::from(!bytes.is_empty());
    }
    assert_eq!(sentences, Bench::new("lc29h-aa").listen(2.0).0.len());
}

#[test]
fn output_depends_on_the_seed_and_not_on_when_it_is_read() {
    let seeded = |seed| Bench::with("lc29h-ba", Options { seed, ..Options::default() });
    let mut stepped = seeded(1);
    let pieces: Vec<u8> = (0..384).flat_map(|_| stepped.bytes(1.0 / 128.0)).collect();
    assert_eq!(pieces, seeded(1).bytes(3.0));
    assert_ne!(pieces, seeded(2).bytes(3.0));
}

#[test]
fn the_wrong_baud_rate_garbles_both_directions() {
    let mut bench = Bench::new("lc29h-aa");
    bench.baud = Some(9600);
    bench.write(&sentence::encode("PAIR058,20"));
    let garbage = bench.bytes(1.0);
    assert!(!garbage.is_empty() && !garbage.contains(&b'$'));
    bench.baud = Some(115_200);
    assert_eq!(bench.ask("PAIR059"), "PAIR001,059,0 PAIR059,9");
}

#[test]
fn a_slow_line_loses_whole_sentences_and_no_reply() {
    let mut bench = Bench::with("lc29h-aa", Options { baud: Some(4800), ..Options::default() });
    assert_eq!(bench.ask("PAIR051"), "PAIR001,051,0 PAIR051,1000");
    let output = bench.listen(10.0);
    assert_eq!((output.count("GNGGA"), output.count("GPGSV"), output.count("stray")), (10, 0, 0));
}

#[test]
fn a_reply_comes_between_the_sentences_of_an_epoch() {
    let mut bench = Bench::new("l76-lb");
    bench.write(&sentence::encode("PMTK401"));
    let output = bench.listen(1.0);
    let place = output.0.iter().position(|body| body == "PMTK501,2").unwrap();
    assert!(place > 0 && place < output.0.len() - 1 && output.count("stray") == 0, "{output:?}");
}

#[rstest]
fn survives_any_input(#[values("lc29h-aa", "lc29h-da", "l89-hb", "rys3520", "l26-lb", "l30")] id: &str) {
    const FIELDS: [&str; 14] = ["0", "1", "2", "-1", "W", "R", "", "1000", "99999999999", "1e9", ".", "-", "<id>", "é"];
    let (mut bench, mut rng) = (Bench::new(id), fastrand::Rng::with_seed(7));
    let variant = PROFILES.variant(id).unwrap();
    for round in 0..3000 {
        let name = &variant.commands[rng.usize(..variant.commands.len())].name;
        let body = (0..rng.usize(..7)).fold(name.clone(), |body, _| body + "," + FIELDS[rng.usize(..FIELDS.len())]);
        let noise: Vec<u8> = (0..rng.usize(..30)).map(|_| rng.u8(..)).collect();
        let binary = [&[rng.u8(128..171)], &noise[..]].concat();
        bench.write(&[noise, sentence::encode(&body), crate::protocol::framer::sirf_frame(&binary)].concat());
        bench.bytes(0.1);
        if round % 200 == 0 {
            bench.cycle_power();
        }
        if round == 2001 {
            bench.ask("PSRF100,0,115200,8,1,0");
        }
    }
    bench.write(&b"$PAIR051*3E\r\n".repeat(10_000));
    assert!(bench.module.inbox.waiting.len() <= 256);
    bench.cycle_power();
    let probe = variant.probe(false).unwrap();
    assert!(bench.ask(&probe.send.to_string()).contains(&variant.firmware));
}
