//! What someone at the bench can do to a module, apart from talking to it.

use super::module::Module;
use super::output::Outputs;
use super::store::Store;
use super::wire::Frames;
use crate::device::Variant;
use crate::protocol::command::Command;
use crate::protocol::sentence;
use std::sync::Arc;
use std::time::Duration;

impl Module {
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
