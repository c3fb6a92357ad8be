//! What the fuzz targets do with their input. Each must neither panic nor hang, whatever it is.

use crate::analysis::derived::Derived;
use crate::analysis::rules::StreamRules;
use crate::analysis::survey::Survey;
use crate::device::Profiles;
use crate::protocol::command::Command;
use crate::protocol::frame::{Frame, FrameKind};
use crate::protocol::framer::Framer;
use crate::protocol::{message, sentence};
use crate::sim::{Module, Options};
use std::sync::LazyLock;
use std::time::Duration;

static PROFILES: LazyLock<Profiles> = LazyLock::new(|| Profiles::load(&[]).expect("the built-in profiles load"));

/// Also holds that chunking changes nothing.
pub fn framer(input: &[u8]) {
    let [chunk, bytes @ ..] = input else { return };
    let frames = |chunk: usize| {
        let (mut framer, mut frames) = (Framer::default(), Vec::new());
        let mut keep = |frame: Frame<'_>| frames.push((frame.kind, frame.offset, frame.bytes.to_vec()));
        bytes.chunks(chunk.max(1)).for_each(|part| framer.push(part, &mut keep));
        framer.finish(&mut keep);
        frames
    };
    assert_eq!(frames(usize::from(*chunk)), frames(bytes.len()));
}

/// Each line is a frame's content, so that no checksum stands in the fuzzer's way.
pub fn decoders(input: &[u8]) {
    let variants = PROFILES.variants();
    let facts = &variants[input.len() % variants.len()].facts;
    let (mut stream_rules, mut derived) = (StreamRules::new(Some(facts)), Derived::new(facts.numbering.clone()));
    let mut survey = Survey::new(0.0, None, facts.numbering.clone());
    for (line, second) in input.split(|&byte| byte == b'\n').zip(0u16..1000) {
        let (kind, bytes) = match line {
            [0xD3, payload @ ..] if payload.len() < 1024 => {
                (FrameKind::Rtcm3, crate::protocol::framer::rtcm_frame(payload))
            }
            [0xA0, payload @ ..] if !payload.is_empty() => (FrameKind::Sirf, Command::Sirf(payload.into()).to_bytes()),
            body if body.iter().all(|&byte| sentence::is_body_byte(byte)) => {
                (FrameKind::Nmea, [b"$", body, b"*00"].concat())
            }
            _ => continue,
        };
        let frame = Frame { kind, bytes: &bytes, offset: 0 };
        let _ = (
            message::name(&frame),
            message::decode(&frame),
            message::time_of_day(&frame),
            Command::reply_to_any(&frame),
        );
        stream_rules.feed(&frame);
        derived.feed(&frame, |_, _| {});
        survey.feed(second.into(), &frame);
    }
    stream_rules.finish();
    survey.statistics(1000.0);
}

pub fn scenario(input: &[u8]) {
    // An include could name any file on the machine.
    if input.windows(2).any(|pair| pair == b"\\x" || pair == b"\\u")
        || String::from_utf8_lossy(input).replace('\0', "").contains("include")
    {
        return;
    }
    let path = std::env::temp_dir().join(format!("gnss-hil-fuzz-{}.yaml", std::process::id()));
    std::fs::write(&path, input).expect("the temporary directory can be written");
    let _ = crate::scenario::load(std::slice::from_ref(&path), &PROFILES, &Default::default());
    let _ = std::fs::remove_file(path);
}

/// Each line is a command, or raw bytes where it cannot be one.
pub fn simulator(input: &[u8]) {
    let [variant, lines @ ..] = input else { return };
    let variant = &PROFILES.variants()[usize::from(*variant) % PROFILES.variants().len()];
    let mut module = Module::new(variant.clone(), Options::default());
    for (line, step) in lines.split(|&byte| byte == b'\n').zip(1..40) {
        let command = match (line, std::str::from_utf8(line)) {
            ([0xA0, payload @ ..], _) => Some(Command::Sirf(payload.into())),
            ([b'P', ..], Ok(body)) => Some(Command::Sentence(body.into())),
            _ => None,
        };
        command.iter().for_each(|command| drop(variant.handling(command)));
        let now = Duration::from_millis(step * 400);
        module.receive(now, &command.map_or(line.into(), |command| command.to_bytes()), None);
        module.transmit(now + Duration::from_millis(390), None, &mut Vec::new());
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;
    use std::path::PathBuf;

    /// The seeds, and every input that ever found a fault.
    #[rstest]
    fn kept_inputs_are_survived(#[files("fuzz/inputs/*/*")] path: PathBuf) {
        let target = match path.parent().unwrap().file_name().unwrap().to_str().unwrap() {
            "framer" => super::framer,
            "decoders" => super::decoders,
            "scenario" => super::scenario,
            "simulator" => super::simulator,
            other => panic!("no target {other}"),
        };
        let input = std::fs::read(&path).unwrap();
        assert!(std::panic::catch_unwind(|| target(&input)).is_ok());
    }
}
