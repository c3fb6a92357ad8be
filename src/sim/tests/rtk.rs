use super::*;
use crate::protocol::corrections::{Correction, Station, spoil};
use crate::protocol::frame::Frame;
use crate::protocol::framer::rtcm_frame;
use crate::protocol::nmea::Standard;
use crate::protocol::rtcm::Bits;
use crate::sim::world::{Enu, Site};
use rstest::rstest;

struct Pair {
    base: Bench,
    rover: Bench,
}

impl Pair {
    /// The base stands `east` metres from the rover, and states a position that is `error` from there.
    fn new(rover: &str, east: f64, error: Enu, base_options: Options) -> Self {
        let site = Site::default().displaced(Enu { east, ..Enu::default() });
        let mut base = Bench::with("lc29h-da", Options { site, ..base_options });
        let commands = PROFILES.variant("lc29h-da").unwrap().base_mode(site.displaced(error).ecef());
        commands.iter().for_each(|command| base.write(&command.to_bytes()));
        Self { base, rover: Bench::new(rover) }
    }

    fn sound(rover: &str) -> Self {
        Self::new(rover, 100.0, Enu::default(), Options::default())
    }

    /// The rover's output, while `change` decides what it gets of each frame.
    fn run(&mut self, seconds: usize, change: impl Fn(Vec<u8>) -> Vec<u8>) -> Output {
        let mut output = Vec::new();
        for _ in 0..seconds * 2 {
            output.extend(self.rover.listen(0.5).0);
            let (bytes, rover) = (self.base.bytes(0.5), &mut self.rover);
            self.base.framer.push(&bytes, |frame| {
                if frame.kind == FrameKind::Rtcm3 {
                    // In two pieces, as a line may bring it.
                    change(frame.bytes.into()).chunks(50).for_each(|piece| rover.write(piece));
                }
            });
        }
        Output(output)
    }
}

/// Each quality once for as long as it lasts.
fn qualities(output: &Output) -> String {
    let mut qualities = output.column("GNGGA", 6);
    qualities.dedup();
    qualities.join(" ")
}

fn last_error(output: &Output) -> [f64; 3] {
    let gga = Standard::new(output.starting("GNGGA").pop().unwrap().as_bytes()).unwrap();
    let [latitude, longitude] = gga.position().unwrap().map(|degrees| degrees.value);
    let height = [9, 11].map(|field| output.last("GNGGA", field).parse::<f64>().unwrap()).iter().sum();
    let Enu { east, north, up } = Site::default().offset_to(&Site { latitude, longitude, height });
    [east, north, up]
}

#[test]
fn it_goes_to_float_and_fixed_and_falls_back_as_the_corrections_age() {
    let mut pair = Pair::sound("lc29h-ea");
    let output = pair.run(15, |frame| frame);
    assert_eq!(qualities(&output), "1 5 4");
    let last = [("GNGGA", 13), ("GNGGA", 14), ("GNRMC", 12), ("GNVTG", 9), ("GNGLL", 7)];
    assert_eq!(last.map(|(name, field)| output.last(name, field)), ["1.0", "3335", "R", "D", "D"]);
    let output = pair.run(25, |_| Vec::new());
    assert_eq!(qualities(&output), "4 5 1");
    let ages = output.column("GNGGA", 13);
    assert_eq!([ages[1], ages[10], ages[19], ages[20]], ["2.0", "11.0", "20.0", ""]);
    assert_eq!(qualities(&pair.run(15, |frame| frame)), "1 5 4");
}

#[rstest]
#[case(0.0, Enu::default())]
#[case(20_000.0, Enu::default())]
#[case(100.0, Enu { east: 3.0, north: -12.0, up: 5.0 })]
fn its_position_inherits_the_error_of_the_base(#[case] east: f64, #[case] error: Enu) {
    let options = Options { seed: 9, sky_seed: Some(0), ..Options::default() };
    let found = last_error(&Pair::new("lc29h-ea", east, error, options).run(15, |frame| frame));
    for (found, expected) in found.into_iter().zip([error.east, error.north, error.up]) {
        assert!((found - expected).abs() < 0.05, "{found} for {expected}");
    }
}

#[test]
fn a_base_without_a_survey_states_one_position() {
    let mut base = Bench::new("lc29h-da");
    base.ask("PAIR434,1");
    let mut stations = Vec::new();
    Framer::default().push(&base.bytes(30.0), |frame| {
        stations.extend(Correction::read(&frame));
    });
    assert!(stations.len() >= 29 && stations.iter().all(|one| *one == stations[0]), "{stations:?}");
}

fn is_station(frame: &[u8]) -> bool {
    matches!(Correction::read(&Frame { kind: FrameKind::Rtcm3, bytes: frame, offset: 0 }), Some(Correction::Station(_)))
}

fn spoilt(mut frame: Vec<u8>) -> Vec<u8> {
    spoil(&mut frame);
    frame
}

fn without_station(frame: Vec<u8>) -> Vec<u8> {
    if is_station(&frame) { Vec::new() } else { frame }
}

fn only_station(frame: Vec<u8>) -> Vec<u8> {
    if is_station(&frame) { frame } else { Vec::new() }
}

fn of_another_station(frame: Vec<u8>) -> Vec<u8> {
    let mut payload = frame[3..frame.len() - 3].to_vec();
    Bits::Unsigned(12..24).write(&mut payload, is_station(&frame).into());
    rtcm_frame(&payload)
}

fn at_the_centre_of_the_earth(frame: Vec<u8>) -> Vec<u8> {
    if is_station(&frame) { Station { id: 3335, ecef: [0.0; 3] }.frame().unwrap() } else { frame }
}

#[rstest]
fn unusable_frames_do_nothing(
    #[values(spoilt, without_station, only_station, of_another_station, at_the_centre_of_the_earth)] change: fn(
        Vec<u8>,
    )
        -> Vec<
        u8,
    >,
) {
    assert_eq!(qualities(&Pair::sound("lc29h-ea").run(15, change)), "1");
}

#[rstest]
#[case::stale(100.0, Options { start: Options::default().start - Duration::from_secs(15), ..Options::default() })]
#[case::from_the_future(100.0, Options { start: Options::default().start + Duration::from_secs(15), ..Options::default() })]
#[case::another_sky(100.0, Options { seed: 5, ..Options::default() })]
#[case::too_far(60_000.0, Options::default())]
fn an_unusable_base_does_nothing(#[case] east: f64, #[case] options: Options) {
    assert_eq!(qualities(&Pair::new("lc29h-ea", east, Enu::default(), options).run(15, |frame| frame)), "1");
}

#[rstest]
#[case("lc29h-ba", "2 5 4")]
#[case("lc29h-da", "2 5 4")]
#[case("lc29h-aa", "2")]
#[case("lc29h-ca", "2")]
fn only_three_variants_take_corrections(#[case] variant: &str, #[case] expected: &str) {
    assert_eq!(qualities(&Pair::sound(variant).run(15, |frame| frame)), expected);
}
