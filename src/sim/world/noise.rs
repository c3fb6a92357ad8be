//! Seeded noise that can be read at any time, in any order.

/// Independent channels of noise with mean 0 and variance 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise(u64);

impl Noise {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed).u64(..))
    }

    /// Nearly normal: the sum of four uniform values, so never beyond 3.5.
    pub fn white(self, channel: u64, step: u64) -> f64 {
        let key = (channel << 40 ^ step).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let bits = fastrand::Rng::with_seed(self.0 ^ key).u64(..);
        let sum = (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
        (sum as f64 / 65535.0 - 2.0) * 3f64.sqrt()
    }

    /// Wanders smoothly, and forgets its past in about `period` seconds.
    pub fn smooth(self, channel: u64, seconds: f64, period: f64) -> f64 {
        let step = (seconds / period) as u64;
        let late = seconds / period - step as f64;
        let early = 1.0 - late;
        (early * self.white(channel, step) + late * self.white(channel, step + 1))
            / (early * early + late * late).sqrt()
    }
}
