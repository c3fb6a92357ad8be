//! What the firmware works out from its fixes.

mod geofence;
mod jamming;
mod logger;
mod odometer;
mod survey;

use super::config::Config;
use super::navigator::Epoch;
use super::world::World;
use crate::protocol::corrections::distance;
pub use geofence::Fence;
pub use logger::LogTriggers;
pub use survey::SurveyPlan;

#[derive(Default)]
pub struct Features {
    pub jamming: jamming::Jamming,
    pub logger: logger::Logger,
    pub odometer: odometer::Odometer,
    pub survey: survey::Survey,
}

impl Features {
    pub fn update(&mut self, epoch: &Epoch, config: &Config, world: &World) {
        self.jamming.update(epoch, world);
        self.logger.update(epoch, &config.log);
        self.survey.update(epoch, &config.survey);
        if config.odometer_on {
            self.odometer.update(epoch);
        }
    }
}
