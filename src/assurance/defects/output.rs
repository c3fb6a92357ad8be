//! Defects in the messages that a module sends unasked.

use super::{Kind, List, values};
use crate::device::Variant;
use crate::device::behaviour::{Composer, Effect, Pace};
use crate::device::model::{Content, Message};
use crate::protocol::nmea::System;

pub fn derive(variant: &Variant, list: &mut List) {
    let changeable = |effect: Effect| {
        let is_restorable = |name: &str| variant.restorable(name).is_some();
        variant.settings.iter().any(|setting| setting.effect == Some(effect) && is_restorable(&setting.name))
    };
    for (index, message) in variant.messages.iter().enumerate().filter(|(_, message)| message.section.is_some()) {
        // The stream rules see a message that the variant lacks in any case.
        list.touches = Vec::from_iter(message.supported.then(|| message.name.clone()));
        // An ack in the boot output answers nothing, and no specification promises it.
        let mut acks = variant.commands.iter().flat_map(|one| &one.forms).flat_map(|form| &form.ack);
        let at_boot = variant.traits.boot.iter().find(|one| one.address() == message.name);
        if message.content.is_some() {
            periodic(index, message, changeable(Effect::FixInterval), list);
        }
        if message.content.is_some() && message.supported {
            values::derive(index, message, variant.traits.rtk, list);
        }
        if let Some(sample) = at_boot
            && acks.all(|ack| ack.address() != message.name)
        {
            list.add_for_templates(&format!("{} at boot", message.name), sample, |variant| {
                vec![&mut variant.traits.boot]
            });
        }
    }
    constellations(variant, list);
}

fn periodic(index: usize, message: &Message, has_fix_rates: bool, list: &mut List) {
    let mut add = |kind: Kind, detail: &str, plant: fn(&mut Message)| {
        list.add(kind, &format!("{}{detail}", message.name), move |variant| plant(&mut variant.messages[index]));
    };
    if !message.supported {
        return add(Kind::WronglyAccepted, " output", |message| (message.supported, message.rate) = (true, None));
    }
    add(Kind::MessageMissing, "", |message| message.supported = false);
    add(Kind::FieldMissing, "", |message| message.extra_fields = -1);
    add(Kind::FieldAdded, "", |message| message.extra_fields = 1);
    add(Kind::WrongRate, "", |message| message.every = message.every.saturating_mul(2));
    if has_fix_rates && matches!(message.content, Some(Content::Composed(Composer::Standard(_)))) {
        add(Kind::WrongRate, " above 1 Hz", |message| {
            message.pace = if message.pace == Pace::Fix { Pace::Second } else { Pace::Fix }
        });
    }
}

fn constellations(variant: &Variant, list: &mut List) {
    list.touches = ["GGA", "RMC", "GSA", "GSV"].map(String::from).into();
    if variant.constellations.iter().any(|one| one.talker != variant.constellations[0].talker) {
        list.add(Kind::WrongTalker, "combined", |variant| change_talker(&mut variant.traits.combined_talker));
    }
    list.touches = ["GSA", "GSV"].map(String::from).into();
    for (index, one) in variant.constellations.iter().enumerate() {
        let name = format!("{:?}", one.system).to_lowercase();
        list.add(Kind::WrongTalker, &name, move |variant| change_talker(&mut variant.constellations[index].talker));
        // Plain PRNs in place of NMEA numbers, or the numbers of another firmware.
        let offset = match (one.offset, one.system) {
            (0, System::Qzss) => -192,
            (0, _) => 100,
            // Where plain PRNs are legal too.
            (_, System::Sbas) if is_numbered(variant, System::Sbas, 120) => 100,
            _ => 0,
        };
        list.add(Kind::WrongNumbering, &format!("{name} satellites"), move |variant| {
            variant.constellations[index].offset = offset
        });

        // Without a system ID it speaks only NMEA 3.01, which has no signal ID either.
        let legal =
            || variant.facts.numbering.iter().filter(|facts| facts.system == one.system && facts.system_id.is_some());
        if legal().next().is_none() {
            continue;
        }
        // SBAS satellites are never in the fix, so GSA never names their system.
        let wrong_system = (1..16).find(|id| legal().all(|facts| facts.system_id != Some(*id)));
        if let Some(id) = wrong_system
            && one.system != System::Sbas
        {
            list.add(Kind::WrongNumbering, &format!("{name} system"), move |variant| {
                variant.constellations[index].system_id = id
            });
        }
        // A GSV sentence has one signal ID for all its satellites.
        if variant.constellations[..index].iter().any(|earlier| earlier.talker == one.talker) {
            continue;
        }
        let wrong_signal = (1..16).find(|id| legal().all(|facts| !facts.signals.contains(id)));
        for (band, label) in
            ["l1", "l5", "b1c"].into_iter().enumerate().filter(|(band, _)| one.signals[*band].is_some())
        {
            list.add(Kind::WrongNumbering, &format!("{name} {label}"), move |variant| {
                variant.constellations[index].signals[band] = wrong_signal
            });
        }
    }
}

fn is_numbered(variant: &Variant, system: System, id: u16) -> bool {
    variant.facts.numbering.iter().any(|facts| facts.system == system && facts.satellites.contains(&id))
}

fn change_talker(talker: &mut String) {
    *talker = if talker == "GP" { "GL" } else { "GP" }.into();
}
