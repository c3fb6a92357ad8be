//! The delay of the ionosphere, by Klobuchar's model (IS-GPS-200, 20.3.3.5.2.5 and figure 20-4).

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::orbit::SPEED_OF_LIGHT;
use super::site::{Enu, Site};
use crate::protocol::gps_time::DAY_SECONDS;

const NIGHT_DELAY_SECONDS: f64 = 5e-9;
/// 14:00 local time.
const PEAK_SECONDS: f64 = 50_400.0;
const SHORTEST_PERIOD: f64 = 72_000.0;
/// With a longer period the daytime delay would last until midnight, and end there in a step.
const LONGEST_PERIOD: f64 = 4.0 * (DAY_SECONDS - PEAK_SECONDS);

/// The daytime delay's amplitude and period in seconds, as cubics of the geomagnetic latitude in semicircles.
pub struct Ionosphere {
    amplitude: [f64; 4],
    period: [f64; 4],
}

impl Ionosphere {
    /// RTCM carries no coefficients, so a solver must assume some. These are the ones that RTKLIB assumes.
    pub const ASSUMED: Self =
        Self { amplitude: [1.118e-8, -7.451e-9, -5.961e-8, 1.192e-7], period: [1.167e5, -2.294e5, -1.311e5, 1.049e6] };

    /// Metres at GPS L1, along a unit vector. The specification's series for the cosine ends in a step that would
    /// show in the carrier phase, so the cosine itself is used.
    pub fn delay(&self, site: Site, direction: Enu, gps_seconds: f64) -> f64 {
        // Angles are in semicircles.
        let elevation = direction.up.clamp(0.0, 1.0).asin() / PI;
        let (sin_azimuth, cos_azimuth) = direction.heading().to_radians().sin_cos();

        // Where the signal crosses the layer.
        let earth_angle = 0.0137 / (elevation + 0.11) - 0.022;
        let latitude = (site.latitude / 180.0 + earth_angle * cos_azimuth).clamp(-0.416, 0.416);
        let longitude = site.longitude / 180.0 + earth_angle * sin_azimuth / (latitude * PI).cos();
        let geomagnetic_latitude = latitude + 0.064 * ((longitude - 1.617) * PI).cos();
        let local_time = (DAY_SECONDS / 2.0 * longitude + gps_seconds).rem_euclid(DAY_SECONDS);

        let amplitude = cubic(self.amplitude, geomagnetic_latitude).max(0.0);
        let period = cubic(self.period, geomagnetic_latitude).clamp(SHORTEST_PERIOD, LONGEST_PERIOD);
        let phase = TAU * (local_time - PEAK_SECONDS) / period;
        let daytime = if phase.abs() < FRAC_PI_2 { amplitude * phase.cos() } else { 0.0 };
        let obliquity = 1.0 + 16.0 * (0.53 - elevation).powi(3);
        SPEED_OF_LIGHT * obliquity * (NIGHT_DELAY_SECONDS + daytime)
    }
}

fn cubic([a, b, c, d]: [f64; 4], x: f64) -> f64 {
    a + x * (b + x * (c + x * d))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    fn towards(azimuth: f64, elevation: f64) -> Enu {
        let (east, north) = azimuth.to_radians().sin_cos();
        let (up, level) = elevation.to_radians().sin_cos();
        Enu { east: east * level, north: north * level, up }
    }

    /// From Parkinson and Spilker, Global Positioning System: Theory and Applications, volume I, chapter 12.
    #[test]
    fn klobuchars_example_comes_out() {
        let ionosphere =
            Ionosphere { amplitude: [3.82e-8, 1.49e-8, -1.79e-7, 0.0], period: [1.43e5, 0.0, -3.28e5, 1.13e5] };
        let delay = ionosphere.delay("40,-100".parse().unwrap(), towards(210.0, 20.0), 593_100.0);
        assert!((delay - 23.784).abs() < 0.002, "{delay}");
    }

    /// Worked from figure 20-4 with its series, which is up to a centimetre from the cosine at these hours.
    #[rstest]
    #[case::night("0,0", 90.0, 2.0, 1.500)]
    #[case::morning("52,13", 30.0, 10.5, 5.545)]
    #[case::afternoon("-12,131", 15.0, 6.0, 11.192)]
    fn the_assumed_delay_follows_the_sun(
        #[case] site: Site,
        #[case] elevation: f64,
        #[case] hour: f64,
        #[case] metres: f64,
    ) {
        let delay = Ionosphere::ASSUMED.delay(site, towards(120.0, elevation), hour * 3600.0);
        assert!((delay - metres).abs() < 0.01, "{delay}");
    }

    #[rstest]
    fn a_day_has_no_step(#[values("-45,170", "10,0", "80,-70")] site: Site) {
        let delay = |second: u32| Ionosphere::ASSUMED.delay(site, towards(180.0, 20.0), second.into());
        let largest = (0..86_400).map(|second| (delay(second + 1) - delay(second)).abs()).fold(0.0, f64::max);
        assert!(largest < 0.002, "{largest}");
    }
}
