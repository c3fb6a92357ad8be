//! Feeds the tree to serde. Scalars stay text until a type asks for a number, so `0.10` keeps its zero.

use super::error::Error;
use super::tree::{Entry, Kind, Node, State};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use std::rc::Rc;

/// The name under which [`super::Spanned`] asks for a value with its file and line.
pub const SPANNED: &str = "$spanned";

impl Node {
    fn mismatch(&self, wanted: &str) -> Error {
        let found = match &self.kind {
            Kind::Null => "nothing".into(),
            Kind::Text(text) => format!("`{text}`"),
            Kind::List(_) => "a list".into(),
            Kind::Map(_) => "a map; quote text that starts with `{` or holds `: `".into(),
        };
        Error::at(&self.position, format!("expected {wanted}, found {found}"))
    }

    fn give<'de, T: DeserializeSeed<'de>>(&self, seed: T) -> Result<T::Value, Error> {
        seed.deserialize(self).map_err(|error| {
            self.state.set(State::Failed);
            error.or_at(&self.position)
        })
    }

    /// `{name}` without quotes reads as a map of one key without a value.
    fn placeholder(&self) -> Option<&str> {
        match &self.kind {
            Kind::Map(entries) if entries.len() == 1 && matches!(entries[0].1.kind, Kind::Null) => entries[0].0.text(),
            _ => None,
        }
    }

    fn number<'de, V: Visitor<'de>>(&self, visitor: V) -> Result<V::Value, Error> {
        let text = self.text().ok_or_else(|| self.mismatch("a number"))?;
        let number = text.parse::<i64>().map(serde_yaml::Number::from).or_else(|_| text.parse());
        let number = number.ok().filter(serde_yaml::Number::is_finite).ok_or_else(|| self.mismatch("a number"))?;
        number.deserialize_any(visitor).map_err(|error| Error::at(&self.position, error))
    }
}

macro_rules! forward {
    ($target:ident: $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &Node {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match &self.kind {
            Kind::Null => visitor.visit_unit().map_err(|_: Error| self.mismatch("a value")),
            Kind::Text(text) => visitor.visit_str(text),
            Kind::List(items) => visitor.visit_seq(Items(items.iter())),
            Kind::Map(entries) => visitor.visit_map(Entries { rest: entries.iter(), value: None }),
        }
        .map_err(|error| match self.placeholder() {
            Some(name) => Error::at(&self.position, format!("`{name}` has no value; for text write \"{{{name}}}\"")),
            None => error,
        })
    }

    forward!(number: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_u8 deserialize_u16
        deserialize_u32 deserialize_u64 deserialize_f32 deserialize_f64);
    forward!(deserialize_str: deserialize_string deserialize_char deserialize_identifier);
    serde::forward_to_deserialize_any!(bytes byte_buf unit unit_struct);

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.text().map(str::to_lowercase).as_deref() {
            Some("true" | "yes") => visitor.visit_bool(true),
            Some("false" | "no") => visitor.visit_bool(false),
            _ => Err(self.mismatch("true or false")),
        }
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_str(self.text().ok_or_else(|| self.mismatch("text"))?)
    }

    /// A key without a value is not the same as no key: `expect:` must not silently check nothing.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value, Error> {
        match name {
            SPANNED => visitor.visit_seq(WithPosition { node: self, next: 0 }),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match &self.kind {
            Kind::List(_) => self.deserialize_any(visitor),
            _ => Err(self.mismatch("a list")),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        match &self.kind {
            Kind::List(items) if items.len() == length => self.deserialize_any(visitor),
            _ => Err(self.mismatch(&format!("a list of {length}"))),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, length: usize, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match &self.kind {
            Kind::Map(entries) => visitor.visit_map(Entries { rest: entries.iter(), value: None }),
            _ => Err(self.mismatch("keys and values")),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: &[&str], visitor: V) -> Result<V::Value, Error> {
        match &self.kind {
            Kind::Text(name) => {
                let known = names.iter().find(|known| known.eq_ignore_ascii_case(name));
                visitor.visit_enum(known.map_or(name.as_str(), |known| known).into_deserializer())
            }
            Kind::Map(entries) if entries.len() == 1 => {
                visitor.visit_enum(MapAccessDeserializer::new(Entries { rest: entries.iter(), value: None }))
            }
            _ => Err(self.mismatch("a name")),
        }
    }
}

struct Items<'a>(std::slice::Iter<'a, Rc<Node>>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Error> {
        self.0.find(|item| item.state.get() != State::LeftOut).map(|item| item.give(seed)).transpose()
    }
}

struct Entries<'a> {
    rest: std::slice::Iter<'a, Entry>,
    value: Option<&'a Node>,
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Error> {
        let Some((key, value)) = self.rest.find(|(_, value)| value.state.get() != State::LeftOut) else {
            return Ok(None);
        };
        self.value = Some(value);
        key.give(seed).map(Some).map_err(|mut error| {
            value.state.set(State::Failed);
            if matches!(value.kind, Kind::Null) {
                error.message += " (inside `{...}`, text with commas needs quotes)";
            }
            error
        })
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        self.value.take().ok_or_else(|| de::Error::custom("a value without a key"))?.give(seed)
    }
}

/// File, line, value.
struct WithPosition<'a> {
    node: &'a Node,
    next: u8,
}

impl<'de> SeqAccess<'de> for WithPosition<'_> {
    type Error = Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Error> {
        self.next += 1;
        match self.next {
            1 => seed.deserialize((*self.node.position.file).into_deserializer()),
            2 => seed.deserialize(self.node.position.line.into_deserializer()),
            _ => self.node.give(seed),
        }
        .map(Some)
    }
}
