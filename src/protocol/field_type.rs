//! Which values a named field can have, and how people write them.

use super::dialect::Dialect;
use super::nmea::layout::{self, Form};
use super::nmea::{Kind, System};
use super::value::number;
use super::{message, sirf};
use std::fmt;

/// Other names of the constellations and bands.
const SPELLINGS: [(&str, &str); 9] = [
    ("BeiDou", "BDS"),
    ("Compass", "BDS"),
    ("IRNSS", "NavIC"),
    ("GLO", "GLONASS"),
    ("GAL", "Galileo"),
    ("Navstar", "GPS"),
    ("E1", "L1"),
    ("B1", "L1"),
    ("E5a", "L5"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FieldType {
    Form(Form),
    /// 1 or 0.
    Flag,
    Talker,
    Constellation,
    Band,
}

impl FieldType {
    pub const TEXT: Self = Self::Form(Form::Free);
    pub const NUMBER: Self = Self::Form(Form::Real(f64::MIN, f64::MAX));

    /// None if the message has no such field. Any name but those of RTCM and SiRF messages may be a sentence's.
    pub fn of(message: &str, field: &str) -> Option<Self> {
        let is_named = message::field_names(message).is_some_and(|names| names.contains(&field));
        if message::is_binary(message) {
            let range = sirf::named_capacity(message, field).map(|[least, most]| Self::Form(Form::Real(least, most)));
            return match field {
                "bands" if is_named => Some(Self::Band),
                "version" | "customer_version" if is_named => Some(Self::TEXT),
                _ => (is_named || field == "length").then(|| range.unwrap_or(Self::NUMBER)),
            };
        }
        match field {
            "talker" => Some(Self::Talker),
            "field_count" => Some(Self::NUMBER),
            "has_checksum" => Some(Self::Flag),
            _ if is_named => Some(Self::in_sentence(message, field)),
            _ => message::field_position(field).map(|index| Self::at(message, index)),
        }
    }

    /// Of a sentence's field by its place, from 0.
    pub fn at(message: &str, index: usize) -> Self {
        let name = match Kind::named(message.as_bytes()) {
            // Their later fields move with the layout.
            Some(Kind::Gsv | Kind::Gns) => None,
            Some(kind) => layout::columns(kind).get(index).map(|column| column.0),
            None => message::field_names(message).and_then(|names| names.get(index).copied()),
        };
        name.map_or(Self::TEXT, |name| Self::in_sentence(message, name))
    }

    fn in_sentence(message: &str, field: &str) -> Self {
        let form = match Kind::named(message.as_bytes()) {
            Some(kind) => layout::columns(kind).iter().find(|column| column.0 == field).map(|column| column.1),
            None => Dialect::of(message).and_then(|dialect| dialect.field_form(message, field)),
        };
        form.map_or(Self::NUMBER, Self::Form)
    }

    /// The same without the limits of a number.
    pub fn unbounded(self) -> Self {
        if matches!(self, Self::Form(Form::Whole(..) | Form::Real(..))) { Self::NUMBER } else { self }
    }

    /// Whether `min`, `max` and ranges can apply.
    pub fn may_be_a_number(self) -> bool {
        !matches!(
            self,
            Self::Form(Form::Letter(_) | Form::Letters(_)) | Self::Talker | Self::Constellation | Self::Band
        )
    }

    /// All its values, if they are few.
    pub fn values(self) -> Option<Vec<String>> {
        match self {
            Self::Form(Form::Letter(letters)) => Some(letters.chars().map(String::from).collect()),
            Self::Flag => Some(vec!["0".into(), "1".into()]),
            Self::Constellation => Some(System::ALL.map(|system| system.name().into()).into()),
            Self::Band => Some(["L1", "L2", "L5", "L6"].map(String::from).into()),
            Self::Form(_) | Self::Talker => None,
        }
    }

    /// What a person wrote, as the field would hold it. None if it is no legal value.
    pub fn spell(self, written: &str) -> Option<String> {
        if written.is_empty() || self == Self::TEXT {
            return Some(written.into());
        }
        let upper = written.trim().to_ascii_uppercase();
        let decimal = match upper.strip_prefix("0X") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?.to_string(),
            None => upper.clone(),
        };
        let is_number = |test: &dyn Fn(f64) -> bool| number(&decimal).is_some_and(test);
        match self {
            Self::Form(Form::Real(least, most)) => is_number(&|real| (least..=most).contains(&real)).then_some(decimal),
            Self::Form(Form::Whole(least, most)) => {
                is_number(&|whole| whole.fract() == 0.0 && (least.into()..=most.into()).contains(&whole))
                    .then_some(decimal)
            }
            Self::Form(Form::HexDigit) if is_number(&|whole| whole.fract() == 0.0 && (0.0..16.0).contains(&whole)) => {
                Some(format!("{:X}", number(&decimal)? as u8))
            }
            Self::Form(form) => form.admits(upper.as_bytes()).then_some(upper),
            Self::Talker => (upper.len() == 2 && upper.bytes().all(|byte| byte.is_ascii_uppercase())).then_some(upper),
            Self::Flag if ["1", "TRUE", "YES"].contains(&&*upper) => Some("1".into()),
            Self::Flag => ["0", "FALSE", "NO"].contains(&&*upper).then(|| "0".into()),
            Self::Constellation | Self::Band => {
                let other = SPELLINGS.iter().find(|(other, _)| other.eq_ignore_ascii_case(&upper));
                let name = other.map_or(&*upper, |(_, name)| name);
                self.values()?.into_iter().find(|value| value.eq_ignore_ascii_case(name))
            }
        }
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.values()) {
            (_, Some(values)) => write!(f, "one of {}", values.join(", ")),
            (Self::Form(form), None) => form.fmt(f),
            (_, None) => f.write_str("a talker, such as GP"),
        }
    }
}
