//! The rules that need to know the variant.

use super::finding::{Findings, Rule};
use crate::device::contract::{Numbering, OutputFacts};
use crate::protocol::frame::FrameKind;
use crate::protocol::nmea::{Kind, Standard, system_id_of};
use crate::protocol::sentence::Sentence;
use std::collections::HashMap;
use std::fmt::Write;

/// A sentence's kind, talker and system ID, packed so that they compare at once.
type Heading = [u8; 4];

pub struct Variant {
    facts: OutputFacts,
    talkers: Vec<[u8; 2]>,
    /// The rule that each named message breaks, if any.
    standing: HashMap<String, Option<Rule>>,
    standard_standing: [Option<Rule>; Kind::ALL.len()],
    /// Reused for the names of binary messages.
    name: String,
    /// Worked out once for each kind, talker and system ID that comes.
    allowed: Vec<(Heading, Allowed)>,
}

/// What one kind of GSA or GSV sentence may list.
struct Allowed {
    /// By satellite number.
    satellites: Vec<bool>,
    signals: Vec<u8>,
}

impl Allowed {
    fn new(numberings: &[Numbering], sentence: &Standard<'_>) -> Self {
        let applies = |numbering: &&Numbering| match (sentence.kind, sentence.system_id()) {
            // A system that shares a talker may share its system ID, as QZSS does in L89's own examples.
            (_, system_id @ Some(_)) => {
                numbering.system_id == system_id
                    || numbering.talkers.iter().any(|talker| system_id_of(talker.as_bytes()) == system_id)
            }
            (Kind::Gsa, None) if &sentence.talker == b"GN" => true,
            _ => lists(&numbering.talkers, sentence.talker),
        };
        let mut allowed = Self { satellites: Vec::new(), signals: Vec::new() };
        for numbering in numberings.iter().filter(applies) {
            allowed
                .satellites
                .resize(allowed.satellites.len().max(usize::from(*numbering.satellites.end()) + 1), false);
            numbering.satellites.clone().for_each(|id| allowed.satellites[usize::from(id)] = true);
            allowed.signals.extend(&numbering.signals);
        }
        allowed
    }
}

impl Variant {
    pub fn new(facts: &OutputFacts) -> Self {
        let documented = facts.documented.iter().map(|name| (name.clone(), None));
        let forbidden = facts.forbidden.iter().map(|name| (name.clone(), Some(Rule::ForbiddenMessage)));
        let standing = documented.chain(forbidden).collect();
        let standard_standing = Kind::ALL.map(|kind| look_up(&standing, kind.name()));
        let talkers = facts.talkers.iter().filter_map(|talker| talker.as_bytes().try_into().ok()).collect();
        Self { facts: facts.clone(), talkers, standing, standard_standing, name: String::new(), allowed: Vec::new() }
    }

    pub fn knows(&self, name: &str) -> bool {
        self.standing.contains_key(name)
    }

    /// Whether this sentence may lack a full checksum.
    pub fn excuses(&self, kind: FrameKind, sentence: Sentence<'_>) -> bool {
        match kind {
            FrameKind::NmeaShortChecksum => self.facts.short_checksums.iter().any(|known| known == sentence.address()),
            _ => self.facts.optional_checksums && self.knows(sentence.name()),
        }
    }

    pub fn check_name(&self, name: &str, offset: u64, findings: &mut Findings) {
        findings.judged(Rule::ForbiddenMessage);
        if let Some(rule) = look_up(&self.standing, name) {
            findings.add(rule, offset, format_args!("{name:.40}"));
        }
    }

    pub fn check_binary(&mut self, prefix: &str, number: u16, offset: u64, findings: &mut Findings) {
        self.name.clear();
        // Writing to a string cannot fail.
        let _ = write!(self.name, "{prefix}{number}");
        self.check_name(&self.name, offset, findings);
    }

    pub fn check_standard(&mut self, sentence: &Standard<'_>, offset: u64, findings: &mut Findings) {
        findings.judged(Rule::ForbiddenMessage);
        findings.judged(Rule::Talker);
        if let Some(rule) = self.standard_standing[sentence.kind as usize] {
            return findings.add(rule, offset, sentence.kind.name());
        }
        let (address, talkers) = (sentence.address(), &self.facts.talkers);
        if !self.talkers.contains(&sentence.talker) {
            findings.add(Rule::Talker, offset, format_args!("{address}: the variant's talkers are {talkers:?}"));
        } else if matches!(sentence.kind, Kind::Gsv | Kind::Gsa) {
            self.check_numbers(sentence, offset, findings);
        }
    }

    fn check_numbers(&mut self, sentence: &Standard<'_>, offset: u64, findings: &mut Findings) {
        let (address, signal) = (sentence.address(), sentence.signal_id());
        let heading =
            [sentence.kind as u8, sentence.talker[0], sentence.talker[1], sentence.system_id().unwrap_or(u8::MAX)];
        let index = self.allowed.iter().position(|known| known.0 == heading).unwrap_or_else(|| {
            self.allowed.push((heading, Allowed::new(&self.facts.numbering, sentence)));
            self.allowed.len() - 1
        });
        let allowed = &self.allowed[index].1;
        findings.judged(Rule::SatelliteNumber);
        let is_numbered = |id| allowed.satellites.get(id as usize) == Some(&true);
        if allowed.satellites.is_empty() && sentence.kind == Kind::Gsv && &sentence.talker == b"GN" {
            findings.add(Rule::Talker, offset, "GNGSV: a GSV sentence has the talker of one constellation");
        } else if let Some(id) = sentence.satellite_ids().find(|&id| !is_numbered(id)) {
            findings.add(
                Rule::SatelliteNumber,
                offset,
                format_args!("{address} lists {id}, which that system does not have"),
            );
        } else if let Some(signal) = signal
            && !allowed.signals.contains(&signal)
            && sentence.satellite_ids().next().is_some()
        {
            findings.add(Rule::SatelliteNumber, offset, format_args!("{address} has the unknown signal ID {signal:X}"));
        }
    }
}

fn look_up(standing: &HashMap<String, Option<Rule>>, name: &str) -> Option<Rule> {
    standing.get(name).copied().unwrap_or(Some(Rule::UndocumentedMessage))
}

fn lists(talkers: &[String], talker: [u8; 2]) -> bool {
    talkers.iter().any(|known| known.as_bytes() == talker)
}
