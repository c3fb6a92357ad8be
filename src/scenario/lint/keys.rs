//! Which keys of a step go together. A key that would be ignored is an error.

use crate::scenario::file::StepFile;

/// Each action with the keys that it takes. The first that a step has is its action.
const ACTIONS: [(&str, &[&str]); 23] = [
    ("listen", &["expect", "only", "rules", "limits"]),
    ("observe", &["expect", "only", "until", "send", "checksum", "send_raw", "send_hex"]),
    ("send", &["expect", "within", "ordered", "checksum", "once"]),
    ("send_raw", &["expect", "within", "ordered"]),
    ("send_hex", &["expect", "within", "ordered"]),
    ("wait_for", &["within", "consecutive"]),
    ("wait", &[]),
    ("set", &[]),
    ("record", &[]),
    ("assert", &["is"]),
    ("measure", &["value", "unit", "min", "max", "provisional", "worse"]),
    ("if", &["is", "steps", "else"]),
    ("repeat", &["steps"]),
    ("use", &["with"]),
    ("skip", &[]),
    ("power", &[]),
    ("baud", &[]),
    ("stimulus", &[]),
    ("time_to_fix", &["trials", "max_trials", "spread", "within", "gap_is_loss", "steps", "then", "limits"]),
    ("survey", &["limits"]),
    ("corrections", &[]),
    ("rtk_survey", &["limits"]),
    ("expect", &["within", "ordered"]),
];

pub fn check(step: &StepFile) -> Result<(), String> {
    let present = present(step);
    let Some((action, allowed)) = ACTIONS.iter().find(|(action, _)| present.contains(action)) else {
        return Err(format!("this step has no action; use one of {}", ACTIONS.map(|(action, _)| action).join(", ")));
    };
    match present.iter().find(|key| *key != action && !allowed.contains(key)) {
        Some(key) => Err(format!("`{key}` does not go with `{action}`; does it belong in a step of its own?")),
        None if step.checksum.is_some() && step.send.is_none() => Err("`checksum` needs `send`".into()),
        None => Ok(()),
    }
}

fn present(step: &StepFile) -> Vec<&'static str> {
    // Naming every field makes the compiler flag a key that is added and forgotten here.
    macro_rules! keys {
        ($($field:ident $(as $key:literal)?),*) => {{
            let StepFile { $($field),* } = step;
            [$($field.is_some().then_some([$($key,)? stringify!($field)][0])),*].into_iter().flatten().collect()
        }};
    }
    keys!(
        send, send_raw, send_hex, checksum, expect, within, ordered, once, observe, until, wait_for, consecutive, wait, set,
        record, assert, is, measure, value, unit, min, max, provisional, branch as "if", otherwise as "else", repeat,
        steps, sequence as "use", with, power, baud, stimulus, time_to_fix, trials, spread, then, gap_is_loss, survey,
        limits, listen, rules, skip, worse, corrections, rtk_survey, only, max_trials
    )
}
