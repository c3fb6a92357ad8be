//! What was probably meant by a name that is unknown.

/// Words that people use for a key, and the keys that they may mean, the likeliest first.
#[rustfmt::skip]
const SYNONYMS: [(&[&str], &[&str]); 18] = [
    (&["timeout", "deadline", "time_limit"], &["within", "timeouts"]),
    (&["sleep", "delay", "pause"], &["wait"]),
    (&["command", "cmd", "write", "tx"], &["send"]),
    (&["expected", "response", "reply", "receive", "read", "rx"], &["expect"]),
    (&["watch", "monitor", "duration"], &["observe"]),
    (&["await", "wait_until"], &["wait_for"]),
    (&["loop", "times"], &["repeat"]),
    (&["call", "run"], &["use"]),
    (&["args", "arguments", "params"], &["with", "parameters"]),
    (&["equals", "eq", "equal"], &["is", "in"]),
    (&["at_least", "gte", "minimum"], &["min"]),
    (&["at_most", "lte", "maximum"], &["max"]),
    (&["regex", "regexp", "pattern"], &["matches"]),
    (&["filter", "select"], &["where"]),
    (&["tests", "testcases"], &["cases"]),
    (&["title", "description"], &["name"]),
    (&["snr", "cno"], &["cn0", "cn0s"]),
    (&["sats", "num_sats"], &["satellites"]),
];
/// Near each other in letters only.
const NOT_SLIPS: [&str; 4] = ["altitude", "latitude", "alt", "lat"];
const MOST_LISTED: usize = 24;

/// The known name that is a slip of the fingers away from `wrong`, or means the same.
pub fn nearest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> Option<String> {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().into()).collect();
    let wrong: String = wrong.to_lowercase().chars().take(64).collect();
    let meanings = SYNONYMS.iter().filter(|(words, _)| words.contains(&&*wrong)).flat_map(|(_, meanings)| *meanings);
    if let Some(meant) = meanings.copied().find(|meant| known.iter().any(|name| name == meant)) {
        return Some(meant.into());
    }
    // A word that is cut short.
    let longer = known
        .iter()
        .filter(|name| wrong.len() > 2 && wrong.chars().all(char::is_alphabetic) && name.starts_with(&wrong));
    if let Some(name) = longer.min_by_key(|name| name.len()) {
        return Some(name.clone());
    }
    let distance = |name: &String| strsim::damerau_levenshtein(&wrong, &name.to_lowercase());
    let nearest = known.into_iter().min_by_key(distance)?;
    // Two slips turn a short word into another word, unless they only add to its start, as a talker does.
    let most_slips =
        if wrong.len() > 7 || wrong.ends_with(&nearest.to_lowercase()) && nearest.len() > 2 { 2 } else { 1 };
    let is_another_word = wrong.len() == 1 || NOT_SLIPS.contains(&&*wrong) && NOT_SLIPS.contains(&&*nearest);
    (distance(&nearest) <= if is_another_word { 0 } else { most_slips }).then_some(nearest)
}

/// The tail of an "unknown ..." message: the nearest known name, or else all of them if they are few.
pub fn suggest<S: AsRef<str>>(wrong: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().into()).collect();
    match nearest(wrong, &known) {
        Some(nearest) => format!("; did you mean `{nearest}`?"),
        None if (1..=MOST_LISTED).contains(&known.len()) => format!("; expected one of {}", known.join(", ")),
        None => String::new(),
    }
}
