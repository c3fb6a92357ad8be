//! How to say that a clock is wrong.

use crate::protocol::gps_time::{DAY_SECONDS, LEAP_SECONDS, ROLLOVER_WEEKS};

/// Output comes up to this many seconds after the time that it tells.
const DELAY: f64 = 1.5;

/// `1024 weeks early`, `18 s ahead: GPS time, not UTC`.
pub fn in_words(ahead: f64) -> String {
    let whole = |unit: f64| {
        Some((ahead / unit).round().abs()).filter(|count| *count > 0.0 && (ahead.abs() - count * unit).abs() <= DELAY)
    };
    let (way, date_way) = if ahead > 0.0 { ("ahead", "late") } else { ("behind", "early") };
    let counted = |count: f64, unit: &str| format!("{count} {unit}{}", if count == 1.0 { "" } else { "s" });
    // A date that is typed or stored need not be wrong to the second.
    let rollovers = (ahead.abs() / DAY_SECONDS / (7 * ROLLOVER_WEEKS) as f64).round();
    if rollovers > 0.0 && (ahead.abs() / DAY_SECONDS - rollovers * (7 * ROLLOVER_WEEKS) as f64).abs() < 1.0 {
        format!("{} weeks {date_way}", rollovers * ROLLOVER_WEEKS as f64)
    } else if ahead.abs() >= DAY_SECONDS - DELAY {
        format!("{} {date_way}", counted((ahead.abs() / DAY_SECONDS).round(), "day"))
    } else if let Some(quarters) = whole(900.0) {
        format!("{} {way}: local time, not UTC", counted(quarters / 4.0, "hour"))
    } else if ahead > 0.0 && whole(LEAP_SECONDS as f64) == Some(1.0) {
        format!("{LEAP_SECONDS} s ahead: GPS time, not UTC")
    } else {
        format!("{:.1} s {way}", ahead.abs())
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    #[rstest]
    #[case(-1024.0 * 604_800.0 - 0.2, "1024 weeks early")]
    #[case(17.8, "18 s ahead: GPS time, not UTC")]
    #[case(-18.2, "18.2 s behind")]
    #[case(28_799.7, "8 hours ahead: local time, not UTC")]
    #[case(-19_800.1, "5.5 hours behind: local time, not UTC")]
    #[case(86_399.8, "1 day late")]
    #[case(-400.0 * 86_400.0, "400 days early")]
    #[case(2.96, "3.0 s ahead")]
    fn names_the_likely_cause(#[case] ahead: f64, #[case] words: &str) {
        assert_eq!(super::in_words(ahead), words);
    }
}
