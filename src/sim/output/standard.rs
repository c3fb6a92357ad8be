//! The standard NMEA sentences about time and position.

use super::writer::Writer;
use super::{Scene, satellites};
use crate::device::behaviour::Standard;
use crate::device::file::NoFix;
use crate::protocol::nmea::System;
use crate::sim::config::Nmea;
use crate::sim::world::Fix;
use chrono::Datelike;

pub const KNOTS: f64 = 3600.0 / 1852.0;
/// A test message, with the beacon and body of the example in RYS352x PAIR Command Guide, 2.2.11.
const RETURN_LINK: (&str, &str) = ("9A22BE29630F010", "F,5402");

impl Scene<'_> {
    pub fn fix(&self) -> Option<&Fix> {
        self.epoch.solution.as_ref().map(|solution| &solution.fix)
    }

    pub fn is_v410(&self) -> bool {
        self.config.nmea == Some(Nmea::V410)
    }

    pub fn dop(&self, of: impl Fn(&Fix) -> f64, writer: &mut Writer) {
        match (self.fix(), self.variant.traits.no_fix) {
            (Some(fix), _) => writer.real(of(fix), self.config.decimals.dop),
            (None, NoFix::LargeDop) => writer.text("99.99"),
            (None, NoFix::EmptyDop) => writer.empty(1),
        };
    }

    fn mode(&self) -> &'static str {
        ["N", "A", "D"][usize::from(self.epoch.quality().min(2))]
    }

    /// Only RMC has letters for RTK: LC29H/LC79H Protocol 1.3, 2.2.1, 2.2.5 and 2.2.6.
    fn rmc_mode(&self) -> &'static str {
        self.epoch.rtk().map_or(self.mode(), |rtk| if rtk.rmc_says_fixed { "R" } else { "F" })
    }

    /// What GGA counts as in use.
    pub fn used_count(&self) -> u64 {
        let strong = |cn0: &u8| f64::from(*cn0) >= self.config.min_snr;
        let signals =
            self.epoch.used().map(|tracked| tracked.signals.into_iter().flatten().flatten().filter(strong).count());
        let count = if self.variant.traits.counts_signals { signals.sum() } else { self.epoch.used().count() };
        count.min(99) as u64
    }

    /// From the count of satellites to the geoid separation's unit, as GGA and GNS have them.
    fn count_to_separation(&self, writer: &mut Writer) {
        let (solution, decimals) = (self.epoch.solution.as_ref(), self.config.decimals.altitude);
        writer.whole(self.used_count(), 2);
        self.dop(|fix| fix.dop.horizontal, writer);
        writer.real(solution.map(|solution| solution.altitude), decimals).text("M");
        writer.real(solution.map(|solution| solution.fix.position.height - solution.altitude), decimals).text("M");
    }
}

pub fn write(scene: &Scene<'_>, kind: Standard, writer: &mut Writer) {
    let Scene { config, epoch, .. } = scene;
    let (talker, decimals, fix) = (&config.talker, config.decimals, scene.fix());
    let place = fix.map(|fix| (fix.position.latitude, fix.position.longitude));
    let speed = fix.map(|fix| fix.velocity.speed());
    let course = epoch.solution.as_ref().map(|solution| solution.course);
    let status = if fix.is_some() { "A" } else { "V" };
    match kind {
        Standard::Gsa => return satellites::gsa(scene, writer),
        Standard::Gsv => return satellites::gsv(scene, writer),
        Standard::Grs => return satellites::grs(scene, writer),
        Standard::Gga => {
            writer.begin(talker, "GGA").time(epoch.utc, decimals.utc).position(place, decimals.position);
            scene.count_to_separation(writer.whole(epoch.quality(), 1));
            match epoch.rtk() {
                Some(rtk) => writer.real(rtk.age, 1).whole(rtk.station, 4),
                None => writer.empty(1).text(&scene.variant.traits.station),
            };
        }
        Standard::Rmc => {
            writer.begin(talker, "RMC").time(epoch.utc, decimals.utc).text(status).position(place, decimals.position);
            writer.real(speed.map(|speed| speed * KNOTS), decimals.speed).bearing(course, decimals.course);
            writer.date(epoch.utc).empty(2).text(scene.rmc_mode()).append(if scene.is_v410() { ",V" } else { "" });
        }
        Standard::Gll => {
            writer.begin(talker, "GLL").position(place, decimals.position).time(epoch.utc, decimals.utc);
            writer.text(status).text(scene.mode());
        }
        Standard::Vtg => {
            writer.begin(talker, "VTG").bearing(course, decimals.course).text("T,,M");
            writer.real(speed.map(|speed| speed * KNOTS), decimals.speed).text("N");
            writer.real(speed.map(|speed| speed * 3.6), decimals.speed_kmh).text("K").text(scene.mode());
        }
        Standard::Zda => {
            writer.begin(talker, "ZDA").time(epoch.utc, decimals.utc).whole(epoch.utc.day(), 2);
            writer.whole(epoch.utc.month(), 2).whole(epoch.utc.year_ce().1, 4).empty(2);
        }
        Standard::Gst => {
            writer.begin(talker, "GST").time(epoch.utc, decimals.utc);
            let errors = fix.map(|fix| {
                let (ellipse, sigma) = (fix.ellipse(), fix.sigma);
                [fix.range_sigma, ellipse.major, ellipse.minor, ellipse.orientation, sigma.north, sigma.east, sigma.up]
            });
            for index in 0..7 {
                writer.real(errors.map(|errors| errors[index]), 1);
            }
        }
        Standard::Gns => {
            writer.begin(talker, "GNS").time(epoch.utc, decimals.utc).position(place, decimals.position).empty(1);
            for system in [System::Gps, System::Glonass, System::Galileo, System::Bds] {
                let used = epoch.used().any(|tracked| tracked.satellite.system == system);
                writer.append(if !used {
                    "N"
                } else if system == System::Gps {
                    scene.mode()
                } else {
                    "A"
                });
            }
            scene.count_to_separation(writer);
            writer.empty(2).text("V");
        }
        Standard::Rlm => {
            let galileo = epoch.view.iter().any(|one| one.satellite.system == System::Galileo && one.cn0().is_some());
            if !galileo || !scene.world.return_link() {
                return;
            }
            writer.begin("GA", "RLM").text(RETURN_LINK.0).time(epoch.utc, decimals.utc).text(RETURN_LINK.1);
        }
    }
    writer.end();
}
