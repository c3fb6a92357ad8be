//! GSA, GSV and GRS: the sentences that list satellites.

use super::Scene;
use super::writer::Writer;
use crate::device::model::Constellation;
use crate::sim::navigator::Tracked;

const GSA_SLOTS: usize = 12;
const GSV_SLOTS: usize = 4;
/// Nine sentences.
const MOST_IN_GSV: usize = 36;
const MOST_IN_GROUP: usize = 64;

/// The satellites of one sentence or group, without allocating.
struct Group<'a> {
    members: [Option<&'a Tracked>; MOST_IN_GROUP],
    length: usize,
}

impl<'a> Group<'a> {
    fn of(satellites: impl Iterator<Item = &'a Tracked>) -> Self {
        let mut group = Self { members: [None; MOST_IN_GROUP], length: 0 };
        for tracked in satellites.take(MOST_IN_GROUP) {
            group.members[group.length] = Some(tracked);
            group.length += 1;
        }
        group
    }

    /// At least one page, however few there are. The last is filled up with `None`.
    fn pages(&self, slots: usize) -> impl ExactSizeIterator<Item = &[Option<&'a Tracked>]> {
        self.members.chunks_exact(slots).take(self.length.div_ceil(slots).max(1))
    }
}

impl Scene<'_> {
    /// Calls `write` for each set of searched constellations that share a `key`, with the first and a bit for each.
    fn for_each_group<K: PartialEq>(
        &self,
        key: impl Fn(&Constellation) -> K,
        mut write: impl FnMut(&Constellation, u32),
    ) {
        let all = &self.variant.constellations;
        let searched = || all.iter().enumerate().filter(|(_, one)| self.config.searched[one.system as usize].is_some());
        let mut done = 0;
        for (index, first) in searched() {
            if done >> index & 1 == 0 {
                let members =
                    searched().filter(|(_, one)| key(one) == key(first)).fold(0, |bits, (at, _)| bits | 1 << at);
                done |= members;
                write(first, members);
            }
        }
    }

    fn members(&self, bits: u32) -> impl Iterator<Item = &Tracked> {
        self.epoch.view.iter().filter(move |tracked| bits >> tracked.constellation & 1 == 1)
    }

    /// The signal IDs of the bands on which a constellation is tracked, with their indexes.
    fn signals(&self, constellation: &Constellation) -> impl Iterator<Item = (usize, u8)> {
        let (on, ids) = (self.config.bands[constellation.system as usize], constellation.signals);
        (0..on.len()).filter(move |&band| on[band]).filter_map(move |band| Some((band, ids[band]?)))
    }
}

pub fn gsa(scene: &Scene<'_>, writer: &mut Writer) {
    let kind = scene.fix().map_or("A,1", |fix| if fix.three_d { "A,3" } else { "A,2" });
    let most_pages = if scene.variant.traits.further_gsa { usize::MAX } else { 1 };
    scene.for_each_group(
        |one| one.system_id,
        |first, members| {
            for page in Group::of(scene.members(members).filter(|one| one.used)).pages(GSA_SLOTS).take(most_pages) {
                writer.begin(if scene.is_v410() { &scene.config.talker } else { &first.talker }, "GSA").text(kind);
                for slot in page {
                    match slot {
                        Some(tracked) => writer.whole(tracked.id, 2),
                        None => writer.empty(1),
                    };
                }
                scene.dop(|fix| fix.dop.position, writer);
                scene.dop(|fix| fix.dop.horizontal, writer);
                scene.dop(|fix| fix.dop.vertical, writer);
                if scene.is_v410() {
                    writer.whole(first.system_id, 1);
                }
                writer.end();
            }
        },
    );
}

pub fn gsv(scene: &Scene<'_>, writer: &mut Writer) {
    scene.for_each_group(
        |one| one.talker.as_bytes().first_chunk::<2>().copied(),
        |first, members| {
            for (band, signal) in scene.signals(first) {
                let group =
                    Group::of(scene.members(members).filter(|one| one.signals[band].is_some()).take(MOST_IN_GSV));
                let pages = group.pages(GSV_SLOTS);
                let total = pages.len() as u64;
                for (number, page) in (1u64..).zip(pages) {
                    writer.begin(&first.talker, "GSV").whole(total, 1).whole(number, 1).whole(group.length as u64, 2);
                    for Tracked { id, satellite, signals, .. } in page.iter().flatten() {
                        writer
                            .whole(*id, 2)
                            .whole(satellite.elevation as u64, 2)
                            .whole(satellite.azimuth as u64 % 360, 3);
                        match signals[band].flatten() {
                            Some(cn0) => writer.whole(cn0, 2),
                            None => writer.empty(1),
                        };
                    }
                    if scene.is_v410() {
                        writer.whole(signal, 1);
                    }
                    writer.end();
                }
            }
        },
    );
}

pub fn grs(scene: &Scene<'_>, writer: &mut Writer) {
    let Scene { config, epoch, .. } = scene;
    scene.for_each_group(
        |one| one.system_id,
        |first, members| {
            let group = Group::of(scene.members(members).filter(|one| one.used));
            for (band, signal) in scene.signals(first) {
                for page in group.pages(GSA_SLOTS) {
                    writer.begin(&config.talker, "GRS").time(epoch.utc, config.decimals.utc).text("1");
                    for slot in page {
                        let tracked = slot.filter(|tracked| tracked.signals[band].flatten().is_some());
                        writer.real(tracked.zip(scene.fix()).map(|(tracked, fix)| fix.residual(&tracked.satellite)), 1);
                    }
                    if scene.is_v410() {
                        writer.whole(first.system_id, 1).whole(signal, 1);
                    }
                    writer.end();
                }
            }
        },
    );
}
