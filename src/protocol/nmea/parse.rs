//! Field text to numbers, strictly and without allocation. An empty field gives `None`.

use chrono::NaiveDate;

pub const DAY_MS: u32 = 86_400_000;

/// A number and the step of its last digit.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decimal {
    pub value: f64,
    pub step: f64,
}

impl Decimal {
    /// A count or a code.
    pub fn exact(value: f64) -> Self {
        Self { value, step: 0.0 }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, step: self.step * factor.abs() }
    }

    pub fn plus(self, other: Self) -> Self {
        Self { value: self.value + other.value, step: self.step + other.step }
    }

    pub fn hypot(self, other: Self) -> Self {
        Self { value: (self.value * self.value + other.value * other.value).sqrt(), step: self.step + other.step }
    }
}

pub fn integer(text: &[u8]) -> Option<u32> {
    if text.is_empty() || text.len() > 9 {
        return None;
    }
    text.iter().try_fold(0, |sum, byte| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0')))
}

/// System and signal IDs.
pub fn hex_digit(text: &[u8]) -> Option<u8> {
    match *text {
        [digit] => char::from(digit).to_digit(16).map(|digit| digit as u8),
        _ => None,
    }
}

pub fn decimal(text: &[u8]) -> Option<Decimal> {
    const STEPS: [f64; 19] = [
        1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15, 1e-16,
        1e-17, 1e-18,
    ];
    let (sign, digits) = match text {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    if matches!(digits, [] | [b'.']) || digits.len() >= STEPS.len() {
        return None;
    }
    let (mut mantissa, mut decimals) = (0i64, None);
    for (at, &byte) in digits.iter().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa * 10 + i64::from(byte - b'0'),
            b'.' if decimals.is_none() => decimals = Some(digits.len() - at - 1),
            _ => return None,
        }
    }
    let step = STEPS[decimals.unwrap_or(0)];
    Some(Decimal { value: (sign * mantissa) as f64 * step, step })
}

/// `hhmmss.sss` as milliseconds since midnight; a leap second lies past [`DAY_MS`].
pub fn time(text: &[u8]) -> Option<u32> {
    let (clock, fraction) = text.split_at_checked(6)?;
    let clock = integer(clock)?;
    let (hour, minute, second) = (clock / 10_000, clock / 100 % 100, clock % 100);
    let millis = match fraction {
        [] => 0,
        [b'.', digits @ ..] => {
            integer(digits)?;
            digits.iter().zip([100, 10, 1]).map(|(digit, weight)| u32::from(digit - b'0') * weight).sum()
        }
        _ => return None,
    };
    (hour < 24 && minute < 60 && second < 60 || clock == 235_960)
        .then_some(((hour * 60 + minute) * 60 + second) * 1000 + millis)
}

/// [`time`] as seconds.
pub fn seconds(text: &[u8]) -> Option<Decimal> {
    let step = [1.0, 0.1, 0.01, 0.001][text.len().saturating_sub(7).min(3)];
    time(text).map(|millis| Decimal { value: f64::from(millis) / 1e3, step })
}

/// `ddmmyy`, from 1980, when GPS time starts, to 2079.
pub fn date(text: &[u8]) -> Option<NaiveDate> {
    if text.len() != 6 {
        return None;
    }
    let date = integer(text)?;
    let year = 1980 + (date % 100 + 20) % 100;
    NaiveDate::from_ymd_opt(year as i32, date / 100 % 100, date / 10_000)
}

/// `ddmm.mmmm` or `dddmm.mmmm` as degrees, at most `limit`.
pub fn angle(text: &[u8], limit: u32) -> Option<Decimal> {
    let (degrees, minutes) = text.split_at_checked(if limit > 99 { 3 } else { 2 })?;
    let ([b'0'..=b'5', b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9', b'.', ..]) = minutes else { return None };
    let minutes = decimal(minutes)?;
    let value = f64::from(integer(degrees)?) + minutes.value / 60.0;
    (value <= f64::from(limit)).then_some(Decimal { value, step: minutes.step / 60.0 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    #[rstest]
    #[case("093316.25", Some(34_396_250))]
    #[case("000000", Some(0))]
    #[case("083056.0009", Some(30_656_000))]
    #[case("235960.000", Some(DAY_MS))]
    #[case("120060.000", None)]
    #[case("240000.000", None)]
    #[case("93316.000", None)]
    #[case("", None)]
    fn reads_times(#[case] text: &str, #[case] millis: Option<u32>) {
        assert_eq!(time(text.as_bytes()), millis);
    }

    #[rstest]
    #[case("060180", Some("1980-01-06"))]
    #[case("290224", Some("2024-02-29"))]
    #[case("290223", None)]
    #[case("60180", None)]
    fn reads_dates(#[case] text: &str, #[case] iso: Option<&str>) {
        assert_eq!(date(text.as_bytes()).map(|date| date.to_string()).as_deref(), iso);
    }

    #[rstest]
    #[case("3130.0000", 90, Some(31.5))]
    #[case("18000", 180, Some(180.0))]
    #[case("9030.0", 90, None)]
    #[case("3160.0", 90, None)]
    #[case("31.5", 90, None)]
    #[case("1130.0", 180, None)]
    fn reads_angles(#[case] text: &str, #[case] limit: u32, #[case] degrees: Option<f64>) {
        assert_eq!(angle(text.as_bytes(), limit).map(|angle| angle.value), degrees);
    }

    #[rstest]
    #[case("-0.5", Some(-0.5))]
    #[case("00012", Some(12.0))]
    #[case("1.2.3", None)]
    #[case("-", None)]
    #[case("nan", None)]
    #[case("99999999999999999999", None)]
    fn reads_decimals(#[case] text: &str, #[case] value: Option<f64>) {
        assert_eq!(decimal(text.as_bytes()).map(|decimal| decimal.value), value);
    }
}
