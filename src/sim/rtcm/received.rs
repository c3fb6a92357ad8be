//! What a rover reads from the observations of its base.

use crate::protocol::frame::Frame;
use crate::protocol::rtcm;
use crate::sim::world::SPEED_OF_LIGHT;
use rtcm_rs::Message;

/// The carrier range on L1 of each satellite in an MSM4 or MSM7, in metres, by the satellite's number there.
pub fn carrier_ranges(frame: &Frame<'_>) -> Vec<(u8, f64)> {
    // Each MSM is a type of its own, with the same field names. RINEX gives BDS B1I the band 2.
    macro_rules! ranges {
        ($message:ident, $fine:ident, $band:literal) => {{
            let data = &$message.data_segment;
            let on_l1 = data.signal_data.iter().filter(|signal| signal.signal_id.band() == $band);
            Vec::from_iter(on_l1.filter_map(|signal| {
                let satellite = data.satellite_data.iter().find(|one| one.satellite_id == signal.satellite_id)?;
                let whole = f64::from(satellite.gnss_satellite_rough_range_integer_ms?);
                let milliseconds = whole + satellite.gnss_satellite_rough_range_mod1ms_ms + signal.$fine?;
                Some((signal.satellite_id, milliseconds / 1e3 * SPEED_OF_LIGHT))
            }))
        }};
    }
    match rtcm::message(frame) {
        Some(Message::Msg1074(m)) => ranges!(m, gnss_signal_fine_phaserange_ms, 1),
        Some(Message::Msg1084(m)) => ranges!(m, gnss_signal_fine_phaserange_ms, 1),
        Some(Message::Msg1094(m)) => ranges!(m, gnss_signal_fine_phaserange_ms, 1),
        Some(Message::Msg1114(m)) => ranges!(m, gnss_signal_fine_phaserange_ms, 1),
        Some(Message::Msg1124(m)) => ranges!(m, gnss_signal_fine_phaserange_ms, 2),
        Some(Message::Msg1077(m)) => ranges!(m, gnss_signal_fine_phaserange_ext_ms, 1),
        Some(Message::Msg1087(m)) => ranges!(m, gnss_signal_fine_phaserange_ext_ms, 1),
        Some(Message::Msg1097(m)) => ranges!(m, gnss_signal_fine_phaserange_ext_ms, 1),
        Some(Message::Msg1117(m)) => ranges!(m, gnss_signal_fine_phaserange_ext_ms, 1),
        Some(Message::Msg1127(m)) => ranges!(m, gnss_signal_fine_phaserange_ext_ms, 2),
        _ => Vec::new(),
    }
}
