//! What the stream rules may hold a variant's output to.

use super::contract::{Numbering, OutputFacts};
use super::file::{ConstellationFile, Layer};
use super::model::Variant;
use super::rule::Rule;
use crate::yaml::{Error, Spanned, Text};
use indexmap::IndexSet;

pub fn of(variant: &Variant, layer: &Layer) -> Result<OutputFacts, Error> {
    let mut numbering = Vec::new();
    for constellation in &variant.constellations {
        let file = &layer.constellations[&constellation.system];
        let ranges = Rule::ranges_from(file.satellites.as_deref().unwrap_or_default());
        let Ok(ranges @ [_, ..]) = ranges.as_deref() else {
            return Err(file.error("a constellation needs `satellites`, as a range such as 65..88"));
        };
        let signals = [ids(&file.l1, file)?, ids(&file.l5, file)?, ids(&file.b1c, file)?].concat();
        let mut system_ids: Vec<Option<u8>> = ids(&file.system_id, file)?.into_iter().map(Some).collect();
        system_ids.resize(system_ids.len().max(1), None);
        for &(first, last) in ranges {
            numbering.extend(system_ids.iter().map(|&system_id| Numbering {
                system: constellation.system,
                talkers: vec![constellation.talker.clone()],
                system_id,
                satellites: first as u16..=last as u16,
                signals: signals.clone(),
            }));
        }
    }
    let mut talkers: IndexSet<String> = variant.constellations.iter().map(|one| one.talker.clone()).collect();
    if talkers.len() > 1 {
        talkers.insert(variant.traits.combined_talker.clone());
    }
    let mut documented = IndexSet::new();
    for message in variant.messages.iter().filter(|message| message.supported && message.section.is_some()) {
        match message.name.as_str() {
            // A log dump in NMEA form is GGA and RMC under a talker of its own.
            "LOGGA" | "LORMC" => _ = talkers.insert("LO".into()),
            name => _ = documented.insert(name),
        }
    }
    for (command, form) in variant.forms().filter(|(command, _)| command.section.is_some()) {
        let replies = form.ack.iter().chain(&form.replies).chain(&command.answers.invalid);
        documented.extend(replies.map(|reply| reply.address()));
    }
    Ok(OutputFacts {
        talkers: talkers.into_iter().collect(),
        numbering,
        documented: documented.into_iter().map(str::to_owned).collect(),
        forbidden: variant.messages.iter().filter(|message| !message.supported).map(|one| one.name.clone()).collect(),
        short_checksums: variant.traits.short_checksums.clone(),
        optional_checksums: variant.messages.iter().any(|message| message.checksum.is_some()),
        counts_signals: variant.traits.counts_signals,
        introduced: layer.introduced.map(i32::from),
    })
}

/// Reads system or signal IDs, such as `1|5`.
pub fn ids(text: &Option<Text>, within: &Spanned<ConstellationFile>) -> Result<Vec<u8>, Error> {
    let id = |word: &str| {
        word.parse::<u8>()
            .ok()
            .filter(|id| *id < 16)
            .ok_or_else(|| within.error(format!("`{word}` is no ID from 0 to 15")))
    };
    text.iter().flat_map(|text| text.split('|')).map(id).collect()
}
