//! A standard sentence as named fields.

use super::{Kind, Standard, layout};
use crate::protocol::value::{Fields, Value};

const LISTS: [&str; 5] = ["ids", "elevations", "azimuths", "cn0s", "residuals"];

fn computed(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Gga | Kind::Gll | Kind::Gns => &["seconds", "latitude", "longitude"],
        Kind::Rmc => &["seconds", "latitude", "longitude", "unix_time"],
        Kind::Zda => &["seconds", "unix_time"],
        Kind::Grs | Kind::Gst => &["seconds"],
        Kind::Vtg | Kind::Gsa | Kind::Gsv | Kind::Rlm | Kind::Txt => &[],
    }
}

impl Kind {
    pub fn field_names(self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for &(name, _) in layout::columns(self) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names.extend(computed(self));
        names
    }
}

impl Standard<'_> {
    pub fn decode(&self) -> Fields {
        let blank = |name| (name, if LISTS.contains(&name) { Value::List(Vec::new()) } else { self.compute(name) });
        let mut fields: Fields = self.kind.field_names().into_iter().map(blank).collect();
        for (&(name, _), text) in self.filled() {
            let text = Value::from(&*String::from_utf8_lossy(text));
            match fields.iter_mut().find(|field| field.0 == name) {
                Some((_, Value::List(items))) => items.push(text),
                Some((_, value)) => *value = text,
                None => {}
            }
        }
        fields
    }

    fn compute(&self, name: &str) -> Value {
        match name {
            "seconds" => self.time().map(|millis| f64::from(millis) / 1e3).into(),
            "latitude" => self.position().map(|[latitude, _]| latitude.value).into(),
            "longitude" => self.position().map(|[_, longitude]| longitude.value).into(),
            "unix_time" => self.unix_millis().map(|millis| millis as f64 / 1e3).into(),
            _ => Value::EMPTY,
        }
    }
}
