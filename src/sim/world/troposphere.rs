//! The delay of the neutral air, which is the same at every frequency.

use super::site::Site;

/// The International Standard Atmosphere (ISO 2533), taken as isothermal from the tropopause up.
const SEA_LEVEL_HPA: f64 = 1013.25;
const SEA_LEVEL_KELVIN: f64 = 288.15;
const COOLING_PER_METRE: f64 = 0.0065;
const PRESSURE_EXPONENT: f64 = 5.255_88;
const TROPOPAUSE_METRES: f64 = 11_000.0;
const STRATOSPHERE_SCALE_METRES: f64 = 6341.6;
const HUMIDITY: f64 = 0.5;

/// Metres straight up, by Saastamoinen (1972), with the gravity term of Davis et al. (1985).
pub fn zenith_delay(site: Site) -> f64 {
    let kelvin = SEA_LEVEL_KELVIN - COOLING_PER_METRE * site.height.min(TROPOPAUSE_METRES);
    let thinning = (-(site.height - TROPOPAUSE_METRES).max(0.0) / STRATOSPHERE_SCALE_METRES).exp();
    let pressure = SEA_LEVEL_HPA * (kelvin / SEA_LEVEL_KELVIN).powf(PRESSURE_EXPONENT) * thinning;
    let vapour = HUMIDITY * saturation_hpa(kelvin - 273.15) * thinning;
    let gravity = 1.0 - 0.002_66 * (2.0 * site.latitude.to_radians()).cos() - 2.8e-7 * site.height;
    0.002_276_8 * (pressure + (1255.0 / kelvin + 0.05) * vapour) / gravity
}

/// Tetens's formula.
fn saturation_hpa(celsius: f64) -> f64 {
    6.11 * (17.27 * celsius / (celsius + 237.3)).exp()
}

/// How many times the zenith delay a slanting signal has, by Black and Eisner (1984). Unlike Saastamoinen's secant it
/// stays finite at the horizon.
pub fn obliquity(sin_elevation: f64) -> f64 {
    1.001 / (0.002_001 + sin_elevation * sin_elevation).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    /// Worked from the standard atmosphere's tabled 1013.25, 795.0 and 54.75 hPa at these heights.
    #[rstest]
    #[case("45,0,0", 2.3925)]
    #[case("0,0,2000", 1.8529)]
    #[case("45,0,20000", 0.1254)]
    #[case("45,0,80000", 0.0)]
    fn the_zenith_delay_falls_with_height(#[case] site: Site, #[case] metres: f64) {
        assert!((zenith_delay(site) - metres).abs() < 0.0005, "{}", zenith_delay(site));
    }

    #[rstest]
    #[case(90.0, 1.0)]
    #[case(15.0, 3.811)]
    #[case(0.0, 22.377)]
    fn a_low_signal_crosses_more_air(#[case] elevation: f64, #[case] times: f64) {
        assert!((obliquity(elevation.to_radians().sin()) - times).abs() < 0.001);
    }
}
