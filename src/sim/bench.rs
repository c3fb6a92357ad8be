//! What someone at the bench can do to a module, apart from talking to it.

use super::module::{Module, Options};
use super::output::Outputs;
use super::store::Store;
use super::wire::Frames;
use super::world::Enu;
use crate::device::Variant;
use crate::protocol::command::Command;
use crate::protocol::nmea::System;
use crate::protocol::sentence;
use std::sync::Arc;
use std::time::Duration;

/// Where the simulator's own base stands from its rover.
const BASELINE: Enu = Enu { east: 120.0, north: -50.0, up: 3.0 };

impl Module {
    /// A healthy module in base mode at a surveyed place, which starts when its rover has run for `since`.
    pub fn base_near(mut variant: Arc<Variant>, rover: &Options, since: Duration) -> Self {
        // Two are enough, and every frame goes into the rover's transcript.
        Arc::make_mut(&mut variant).constellations.retain(|one| matches!(one.system, System::Gps | System::Galileo));
        let site = rover.site.displaced(BASELINE);
        let options = Options { site, start: rover.start + since, baud: None, faults: Vec::new(), ..rover.clone() };
        let commands = variant.base_mode(site.ecef());
        let mut base = Self::new(variant, options);
        commands.iter().for_each(|command| base.receive(Duration::ZERO, &command.to_bytes(), None));
        base
    }

    /// Queues a sentence ahead of the answer to `query`, if the module can understand that now.
    pub fn preface(&mut self, query: &Command, body: &str, host_baud: Option<u32>) {
        let is_spoken = matches!(query, Command::Sirf(_)) == self.config.binary;
        if is_spoken && self.hears() && host_baud.is_none_or(|baud| baud == self.config.baud) {
            let bytes = sentence::encode(body);
            self.wire.reply(&Frames { ends: vec![bytes.len()], bytes });
        }
    }

    /// Boots another firmware. What was saved stays, unless the flash is erased.
    pub fn load_firmware(&mut self, now: Duration, variant: Arc<Variant>, erase: bool) {
        self.set_power(now, false);
        self.store.lose_backup();
        self.store.reboot();
        let mut store = Store::new(variant.clone());
        let values = self.variant.fields.iter().zip(self.store.stored());
        for (field, &value) in values.filter(|(field, value)| !erase && field.default != **value) {
            let name = &self.variant.settings[field.setting].name;
            let setting = variant.settings.iter().find(|setting| setting.name == *name);
            if let Some(cell) = setting.and_then(|setting| variant.field(setting, &field.name)) {
                store.preset(cell, value);
            }
        }
        self.store = store;
        self.outputs = Outputs::new(&variant);
        self.variant = variant;
        self.set_power(now, true);
    }
}
