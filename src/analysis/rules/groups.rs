//! GSV groups: every sentence, in order, listing as many satellites as announced.

use super::finding::{Findings, Rule};
use crate::protocol::nmea::Standard;

#[derive(Clone, Copy, PartialEq)]
struct Heading {
    talker: [u8; 2],
    total: u32,
    in_view: u32,
}

struct Group {
    heading: Heading,
    number: u32,
    listed: u32,
    /// Of those, the ones without a number. Some receivers count them, and some fill their last sentence with them.
    unnumbered: u32,
}

#[derive(Default)]
pub struct Groups {
    open: Option<Group>,
    /// The start of a group was seen, so a missing start is no longer the edge of the stream.
    in_step: bool,
    time: Option<f64>,
}

impl Groups {
    pub fn gsv(&mut self, gsv: &Standard<'_>, offset: u64, findings: &mut Findings) {
        let whole = |at| gsv.integer(at).unwrap_or_default();
        let (total, number, in_view) = (whole(0), whole(1), whole(2));
        let (address, heading) = (gsv.address(), Heading { talker: gsv.talker, total, in_view });
        let (listed_before, unnumbered_before) = match self.open.take() {
            Some(group) if group.heading == heading && group.number + 1 == number => (group.listed, group.unnumbered),
            open if number == 1 => {
                blame(open, offset, findings);
                self.in_step = true;
                (0, 0)
            }
            _ => {
                if std::mem::take(&mut self.in_step) {
                    let detail =
                        format_args!("{address} {number} of {total} does not follow {} of its group", number - 1);
                    findings.add(Rule::GsvGroup, offset, detail);
                }
                return;
            }
        };
        let numbered = gsv.satellite_ids().count() as u32;
        let unnumbered_here = if numbered < 4 { gsv.unnumbered() as u32 } else { 0 };
        let (listed, unnumbered) = (listed_before + numbered + unnumbered_here, unnumbered_before + unnumbered_here);
        findings.judged(Rule::GsvGroup);
        // A group has room for nine sentences, or on SiRF for three, however many satellites are in view.
        let is_full = listed == 4 * total && listed < in_view && matches!(total, 3 | 9);
        if number < total {
            self.open = Some(Group { heading, number, listed, unnumbered });
        } else if !(listed - unnumbered..=listed).contains(&in_view) && !is_full {
            findings.add(
                Rule::GsvGroup,
                offset,
                format_args!("{address} announces {in_view} satellites and lists {listed}"),
            );
        }
    }

    /// A group does not outlast its epoch.
    pub fn time(&mut self, time: Option<f64>, offset: u64, findings: &mut Findings) {
        if std::mem::replace(&mut self.time, time) != time && self.open.is_some() {
            blame(self.open.take(), offset, findings);
            self.in_step = false;
        }
    }
}

fn blame(unfinished: Option<Group>, offset: u64, findings: &mut Findings) {
    if let Some(Group { heading: Heading { talker, total, .. }, number, .. }) = unfinished {
        let detail = format_args!("the {}GSV group before this ends at {number} of {total}", talker.escape_ascii());
        findings.add(Rule::GsvGroup, offset, detail);
    }
}
