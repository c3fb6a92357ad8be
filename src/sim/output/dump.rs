//! The dumps of the LOCUS log.

use super::Outputs;
use super::standard::KNOTS;
use super::writer::Writer;
use crate::device::behaviour::Action;
use crate::protocol::locus::{self, RECORDS_A_SECTOR, Record};
use crate::sim::module::Module;
use chrono::DateTime;

/// Bytes a record: RYS352x PAIR Command Guide, 2.3.63.
const RECORD_SIZE: usize = 23;
/// A dump of the whole flash ends after the used sectors, but has at least this many.
const LEAST_SECTORS: usize = 2;

impl Module {
    /// Sends the dump that `action` asks for, if it asks for one.
    pub(in crate::sim) fn send_dump(&mut self, action: Action) {
        let (scene, Outputs { writer, .. }, wire, _) = self.desk();
        let records = &scene.features.logger.records[..];
        let mut sectors = |records, least| {
            locus::sector_dump(records, scene.config.log.seconds as u16, least)
                .iter()
                .for_each(|body| writer.sentence(body));
        };
        match action {
            Action::DumpLogFlash => sectors(records, LEAST_SECTORS),
            Action::DumpLogSector => sectors(records.chunks(RECORDS_A_SECTOR).last().unwrap_or_default(), 1),
            Action::DumpLogNmea => listing(records, as_nmea, writer),
            Action::DumpLogPair => {
                listing(records, |record, writer| writer.sentence(&locus::pair_sentence(record)), writer)
            }
            _ => {}
        }
        wire.reply(&writer.frames);
    }
}

fn listing(records: &[Record], write: impl Fn(&Record, &mut Writer), writer: &mut Writer) {
    writer.sentence("PAIR908,0");
    writer.sentence(&format!("PAIR908,1,{},{RECORD_SIZE}", records.len()));
    records.iter().for_each(|record| write(record, writer));
    writer.sentence("PAIR908,3");
}

fn as_nmea(record: &Record, writer: &mut Writer) {
    let utc = DateTime::from_timestamp(record.unix_time.into(), 0).unwrap_or_default();
    let (place, motion) = (Some((record.latitude, record.longitude)), record.motion.unwrap_or_default());
    writer.begin("LO", "GGA").time(utc, 3).position(place, 4).whole(record.fix, 1).whole(motion.satellites, 1);
    writer.real(motion.hdop, 2).real(f64::from(record.height), 1).text("M,,M,,").end();
    writer.begin("LO", "RMC").time(utc, 3).text("A").position(place, 4).real(f64::from(motion.speed) * KNOTS, 2);
    writer.bearing(motion.heading, 2).date(utc).text(",,A,V").end();
}
