//! Standard NMEA sentences, read in place without allocation.

mod decode;
pub mod layout;
pub mod parse;
mod scan;

use super::frame::{Frame, FrameKind};
use chrono::{NaiveDate, NaiveTime};
use layout::Column;
use parse::Decimal;

/// A satellite constellation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum System {
    Gps,
    Sbas,
    Glonass,
    Galileo,
    Bds,
    Qzss,
    Navic,
}

impl System {
    pub const ALL: [Self; 7] =
        [Self::Gps, Self::Sbas, Self::Glonass, Self::Galileo, Self::Bds, Self::Qzss, Self::Navic];

    pub fn name(self) -> &'static str {
        ["GPS", "SBAS", "GLONASS", "Galileo", "BDS", "QZSS", "NavIC"][self as usize]
    }

    /// The system of a satellite number under an NMEA 4.10 system ID, as most receivers have it.
    #[inline]
    pub fn of(system_id: u8, id: u32) -> Option<Self> {
        match (system_id, id) {
            (1, 1..=32) => Some(Self::Gps),
            (1, 33..=64 | 120..=158) => Some(Self::Sbas),
            (1, 193..=202) | (5, _) => Some(Self::Qzss),
            (1, 65..=96) | (2, _) => Some(Self::Glonass),
            (3, _) => Some(Self::Galileo),
            (4, _) => Some(Self::Bds),
            (6, _) => Some(Self::Navic),
            _ => None,
        }
    }

    /// A satellite's number within this system, counted from 1 as RTCM does.
    #[inline]
    pub fn prn(self, id: u32) -> u32 {
        match (self, id) {
            (Self::Sbas, 120..) => id - 119,
            (Self::Sbas, 33..) => id - 32,
            (Self::Glonass, 65..) => id - 64,
            (Self::Qzss, 193..) => id - 192,
            (Self::Bds, 201..) => id - 200,
            _ => id,
        }
    }
}

/// The NMEA 4.10 system ID that belongs to a talker.
pub fn system_id_of(talker: &[u8]) -> Option<u8> {
    match talker {
        b"GP" => Some(1),
        b"GL" => Some(2),
        b"GA" => Some(3),
        b"GB" | b"BD" => Some(4),
        b"GQ" | b"QZ" => Some(5),
        b"GI" => Some(6),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Gga,
    Rmc,
    Gll,
    Gns,
    Zda,
    Gst,
    Grs,
    Vtg,
    Gsa,
    Gsv,
    Rlm,
    Txt,
}

impl Kind {
    pub const ALL: [Self; 12] = {
        use Kind::*;
        [Gga, Rmc, Gll, Gns, Zda, Gst, Grs, Vtg, Gsa, Gsv, Rlm, Txt]
    };

    pub fn name(self) -> &'static str {
        ["GGA", "RMC", "GLL", "GNS", "ZDA", "GST", "GRS", "VTG", "GSA", "GSV", "RLM", "TXT"][self as usize]
    }

    #[inline]
    pub fn named(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"GGA" => Self::Gga,
            b"RMC" => Self::Rmc,
            b"GLL" => Self::Gll,
            b"GNS" => Self::Gns,
            b"ZDA" => Self::Zda,
            b"GST" => Self::Gst,
            b"GRS" => Self::Grs,
            b"VTG" => Self::Vtg,
            b"GSA" => Self::Gsa,
            b"GSV" => Self::Gsv,
            b"RLM" => Self::Rlm,
            b"TXT" => Self::Txt,
            _ => return None,
        })
    }
}

/// One satellite of a GSV sentence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InView {
    pub id: u32,
    pub elevation: Option<u32>,
    pub azimuth: Option<u32>,
    pub cn0: Option<u32>,
}

/// More fields than any standard sentence has.
const MAX_FIELDS: usize = 23;
/// Bytes of talker and sentence name.
const ADDRESS: usize = 5;

/// A standard sentence, split at its commas.
#[derive(Clone, Debug)]
pub struct Standard<'a> {
    pub kind: Kind,
    pub talker: [u8; 2],
    body: &'a [u8],
    /// The comma before each field, then the end of the last.
    commas: [u16; MAX_FIELDS + 1],
    /// Each field as [`scan::small_number`] reads it.
    numbers: [u16; MAX_FIELDS + 1],
    count: usize,
}

impl<'a> Standard<'a> {
    /// `None` for other frames, and for a bad checksum.
    #[inline]
    pub fn from_frame(frame: &Frame<'a>) -> Option<Self> {
        let readable = frame.kind.is_sentence() && frame.kind != FrameKind::NmeaBadChecksum;
        readable.then(|| Self::new(frame.payload())).flatten()
    }

    #[inline]
    pub fn new(body: &'a [u8]) -> Option<Self> {
        let (&[first, second, ref name @ ..], rest) = body.split_first_chunk::<ADDRESS>()?;
        if first == b'P' || !matches!(rest, [] | [b',', ..]) {
            return None;
        }
        let kind = Kind::named(name)?;
        let (mut commas, mut tails) = ([0; MAX_FIELDS + 1], [scan::EMPTY_TAIL; MAX_FIELDS + 1]);
        commas[0] = ADDRESS as u16;
        let mut count = 0;
        let mut start = ADDRESS + 1;
        while start <= body.len() {
            let block = &body[start..body.len().min(start + scan::BLOCK)];
            // The end of the sentence ends a field, as a comma does.
            let mut ends = scan::commas(block) | 1u64.unbounded_shl(block.len() as u32);
            while ends != 0 {
                let end = start + ends.trailing_zeros() as usize;
                ends &= ends - 1;
                if count < MAX_FIELDS {
                    commas[count + 1] = end as u16;
                    tails[count] = body[..end].last_chunk().map_or(0, |tail| u32::from_le_bytes(*tail));
                }
                count += 1;
            }
            start += scan::BLOCK;
        }
        let mut numbers = [scan::EMPTY; MAX_FIELDS + 1];
        for (number, tail) in numbers.iter_mut().zip(tails) {
            *number = scan::small_number(tail);
        }
        Some(Self { kind, talker: [first, second], body, commas, numbers, count })
    }

    /// `GNGGA`.
    pub fn address(&self) -> impl std::fmt::Display + use<'a> {
        self.body[..ADDRESS].escape_ascii()
    }

    pub fn field_count(&self) -> usize {
        self.count
    }

    /// The field at `index`, counted from 0 after the address; an absent one is empty.
    #[inline]
    pub fn field(&self, index: usize) -> &'a [u8] {
        if index >= self.count.min(MAX_FIELDS) {
            return &[];
        }
        self.body.get(usize::from(self.commas[index]) + 1..usize::from(self.commas[index + 1])).unwrap_or_default()
    }

    #[inline(always)]
    pub fn integer(&self, index: usize) -> Option<u32> {
        match self.numbers[index.min(MAX_FIELDS)] {
            small @ ..scan::NOT_SMALL => Some(small.into()),
            scan::EMPTY => None,
            scan::NOT_SMALL => self.long_integer(index),
        }
    }

    #[cold]
    fn long_integer(&self, index: usize) -> Option<u32> {
        parse::integer(self.field(index))
    }

    /// The fields that are not empty, each with its name and form.
    #[inline]
    pub fn filled(&self) -> impl Iterator<Item = (&'static Column, &'a [u8])> {
        (0..self.columns().len()).map(|at| self.named(at)).filter(|(_, text)| !text.is_empty())
    }

    pub fn positions_of(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.columns().len()).filter(move |&at| self.named(at).0.0 == name)
    }

    /// Those filled fields that need a closer look: all but the small whole numbers that are in range.
    #[inline]
    pub fn doubtful(&self) -> impl Iterator<Item = (&'static Column, &'a [u8])> {
        let mut doubtful = scan::out_of_range(&self.numbers, &layout::SURE[self.kind as usize]);
        doubtful &= (1 << self.columns().len()) - 1;
        // A GSV's signal ID may stand in a satellite's column.
        doubtful |= self.gsv_signal_index().filter(|&at| at < self.columns().len()).map_or(0, |at| 1 << at);
        let next = move || {
            let at = (doubtful != 0).then(|| doubtful.trailing_zeros() as usize)?;
            doubtful &= doubtful - 1;
            Some(self.named(at))
        };
        std::iter::from_fn(next).filter(|(_, text)| !text.is_empty())
    }

    #[inline]
    fn columns(&self) -> &'static [Column] {
        let columns = match self.kind {
            Kind::Gns if self.count > 13 => layout::GNS_WITH_UNITS,
            kind => layout::columns(kind),
        };
        &columns[..columns.len().min(self.count)]
    }

    #[inline]
    fn named(&self, at: usize) -> (&'static Column, &'a [u8]) {
        (if Some(at) == self.gsv_signal_index() { &layout::SIGNAL_ID } else { &self.columns()[at] }, self.field(at))
    }

    /// A stored fix that a LOCUS dump plays back, not live output.
    pub fn is_logged(&self) -> bool {
        &self.talker == b"LO"
    }

    /// Milliseconds since UTC midnight.
    #[inline]
    pub fn time(&self) -> Option<u32> {
        parse::time(self.time_field())
    }

    /// Seconds since UTC midnight.
    #[inline]
    pub fn seconds(&self) -> Option<Decimal> {
        parse::seconds(self.time_field())
    }

    #[inline]
    fn time_field(&self) -> &'a [u8] {
        match self.kind {
            Kind::Gga | Kind::Rmc | Kind::Gns | Kind::Zda | Kind::Gst | Kind::Grs => self.field(0),
            Kind::Rlm => self.field(1),
            Kind::Gll => self.field(4),
            Kind::Vtg | Kind::Gsa | Kind::Gsv | Kind::Txt => &[],
        }
    }

    pub fn date(&self) -> Option<NaiveDate> {
        match self.kind {
            Kind::Rmc => parse::date(self.field(8)),
            Kind::Zda => NaiveDate::from_ymd_opt(self.integer(3)? as i32, self.integer(2)?, self.integer(1)?),
            _ => None,
        }
    }

    pub fn unix_millis(&self) -> Option<i64> {
        Some(self.date()?.and_time(NaiveTime::MIN).and_utc().timestamp_millis() + i64::from(self.time()?))
    }

    /// Signed degrees of latitude and longitude.
    pub fn position(&self) -> Option<[Decimal; 2]> {
        let at = match self.kind {
            Kind::Gll => 0,
            Kind::Gga | Kind::Gns => 1,
            Kind::Rmc => 2,
            _ => return None,
        };
        let signed = |at: usize, limit: u32, [positive, negative]: [u8; 2]| {
            let angle = parse::angle(self.field(at), limit)?;
            match *self.field(at + 1) {
                [side] if side == positive => Some(angle),
                [side] if side == negative => Some(Decimal { value: -angle.value, ..angle }),
                _ => None,
            }
        };
        Some([signed(at, 90, *b"NS")?, signed(at + 2, 180, *b"EW")?])
    }

    /// Whether a position sentence says that it has a fix. Dead reckoning, a manual or simulated position and
    /// SiRF's coarse position are neither: receivers differ on the status that goes with them.
    pub fn has_fix(&self) -> Option<bool> {
        let by_status = |status: usize, mode: usize| match (self.field(status), self.field(mode)) {
            (_, b"E" | b"M" | b"S") | (b"V", b"R") => None,
            (b"A", _) => Some(true),
            (b"V", _) => Some(false),
            _ => None,
        };
        match self.kind {
            Kind::Gga => self.integer(5).filter(|&quality| quality < 6).map(|quality| quality > 0),
            Kind::Rmc => by_status(1, 11),
            Kind::Gll => by_status(5, 6),
            Kind::Gns => Some(self.field(5))
                .filter(|modes| !modes.is_empty() && !modes.iter().any(|mode| b"EMS".contains(mode)))
                .map(|modes| modes.iter().any(|&mode| mode != b'N')),
            _ => None,
        }
    }

    /// The satellites of a GSV sentence.
    #[inline]
    pub fn in_view(&self) -> impl Iterator<Item = InView> {
        self.gsv_blocks().filter_map(|at| {
            let (elevation, azimuth, cn0) = (self.integer(at + 1), self.integer(at + 2), self.integer(at + 3));
            Some(InView { id: self.integer(at)?, elevation, azimuth, cn0 })
        })
    }

    /// How many satellites a GSV sentence lists without a number, as GLONASS ones whose slot is not known yet.
    pub fn unnumbered(&self) -> usize {
        let is_filled = |at: usize| self.numbers[at.min(MAX_FIELDS)] != scan::EMPTY;
        self.gsv_blocks().filter(|&at| !is_filled(at) && (1..4).any(|next| is_filled(at + next))).count()
    }

    /// The satellite numbers of a GSA or GSV sentence.
    #[inline]
    pub fn satellite_ids(&self) -> impl Iterator<Item = u32> {
        let (first, step, slots) = if self.kind == Kind::Gsa { (2, 1, 12) } else { (3, 4, self.gsv_blocks().len()) };
        (0..slots).filter_map(move |slot| self.integer(first + step * slot))
    }

    /// Of a GSA sentence in NMEA 4.10.
    pub fn system_id(&self) -> Option<u8> {
        if self.kind == Kind::Gsa { parse::hex_digit(self.field(17)) } else { None }
    }

    /// Of a GSV sentence in NMEA 4.10.
    #[inline]
    pub fn signal_id(&self) -> Option<u8> {
        parse::hex_digit(self.field(self.gsv_signal_index()?))
    }

    fn gsv_signal_index(&self) -> Option<usize> {
        self.count.checked_sub(1).filter(|last| self.kind == Kind::Gsv && last % 4 == 3)
    }

    /// Where the fields of each satellite start.
    #[inline]
    fn gsv_blocks(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        let blocks = if self.kind == Kind::Gsv { self.count.min(MAX_FIELDS).saturating_sub(3) / 4 } else { 0 };
        (0..blocks).map(|block| 3 + 4 * block)
    }
}
