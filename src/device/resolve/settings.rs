//! Lays out the settings, and reads the references and templates that name their fields.

use super::Target;
use super::commands::sequence;
use crate::device::behaviour::{Applies, Variable};
use crate::device::file::{FieldFile, KeyFile, Map, SettingFile, Texts};
use crate::device::model::{Field, Setting};
use crate::device::rule::{self, Cell, Condition, Rule};
use crate::device::template::{Parameter, Part, Template, Token, binary_id};
use crate::protocol::sentence::is_body_byte;
use crate::yaml::{self, Error, Spanned, Text};

#[derive(Default)]
pub struct Table {
    pub settings: Vec<Setting>,
    pub fields: Vec<Field>,
    /// The key and the code of each setting.
    pub keys: Vec<Option<(String, String)>>,
}

impl Table {
    pub(super) fn new(files: &Map<SettingFile>, target: &Target<'_>) -> Result<Self, Error> {
        let mut table = Self::default();
        for (group, file) in files {
            match &file.keys {
                Some(keys) => {
                    for key in keys {
                        if target.recipe.is_among(key.1.variants.as_ref())? || target.is_widest {
                            table.add(group, Some(key), file)?;
                        }
                    }
                }
                None => table.add(group, None, file)?,
            }
        }
        for index in 0..table.settings.len() {
            table.settings[index].disturbs = table.groups(files[&table.settings[index].group].disturbs.as_ref())?;
        }
        Ok(table)
    }

    fn add(&mut self, group: &str, key: Option<(&String, &KeyFile)>, file: &Spanned<SettingFile>) -> Result<(), Error> {
        let (start, setting) = (self.fields.len(), self.settings.len());
        let mut key_default = key.and_then(|(_, key)| key.default.as_ref());
        if file.fields.is_empty() {
            let SettingFile { values, default, unit, .. } = &file.value;
            let only = FieldFile {
                values: values.clone(),
                default: default.clone(),
                unit: unit.clone(),
                ..Default::default()
            };
            self.fields.push(
                field("value", setting, &only, key_default, file.effect.is_some())
                    .map_err(|cause| file.error(cause))?,
            );
        } else if file.values.is_some() || file.default.is_some() || file.unit.is_some() {
            return Err(file.error(format!("`{group}` has `fields`, so `values`, `default` and `unit` go in those")));
        }
        for (name, one) in &file.fields {
            self.fields.push(
                field(name, setting, one, key_default.take(), file.effect.is_some())
                    .map_err(|cause| one.error(cause))?,
            );
        }
        let needed = file.effect.map_or(&[][..], |effect| effect.fields());
        if let Some(name) = needed.iter().find(|name| !file.fields.contains_key(**name)) {
            return Err(file.error(format!("the effect of `{group}` needs a field `{name}`")));
        }
        self.keys.push(key.map(|(key, file)| (key.clone(), file.code.as_ref().map_or(key, |code| &code.0).clone())));
        self.settings.push(Setting {
            name: key.map_or(group.into(), |(key, _)| format!("{group}[{key}]")),
            group: group.into(),
            cells: start..self.fields.len(),
            storage: file.storage.unwrap_or_default(),
            applies: file.applies.unwrap_or_default(),
            effect: file.effect,
            may_wait: file.may_wait == Some(true) || file.applies == Some(Applies::Restart),
            is_assumed: file.assumed == Some(true),
            read: file.read,
            restore: sequence(file.restore.as_ref())?,
            disturbs: Vec::new(),
        });
        Ok(())
    }

    /// The settings of this name: one, or one for each key.
    pub fn group(&self, name: &str) -> Result<Vec<usize>, String> {
        let found: Vec<usize> = (0..self.settings.len()).filter(|&index| self.settings[index].group == name).collect();
        if found.is_empty() {
            let hint = yaml::suggest(name, self.settings.iter().map(|setting| &setting.group));
            return Err(format!("unknown setting `{name}`{hint}"));
        }
        Ok(found)
    }

    pub fn groups(&self, names: Option<&Texts>) -> Result<Vec<usize>, Error> {
        Ok(each(names, |name| self.group(name).map_err(|cause| name.error(cause)))?.concat())
    }

    fn field(&self, setting: usize, name: &str) -> Option<Cell> {
        self.settings[setting].cells.clone().find(|&cell| self.fields[cell].name == name)
    }
}

/// The units that a setting is likely to have, and that a slip is held against.
const USUAL_UNITS: [&str; 11] = ["ms", "s", "dm/s", "m/s", "m", "dB", "dB-Hz", "degree", "Hz", "%", "baud"];
#[rustfmt::skip]
const OTHER_UNITS: [&str; 20] = [
    "degrees", "deg", "dBHz", "dBm", "dBi", "ns", "us", "min", "h", "mm", "cm", "dm", "km", "km/h", "kHz", "MHz",
    "mV", "mA", "mW", "bps",
];

/// Without an effect a unit is only a label, and may be any that is no slip for a usual one.
fn check_unit(unit: &str, has_effect: bool) -> Result<(), String> {
    let is_known = USUAL_UNITS.contains(&unit) || OTHER_UNITS.contains(&unit);
    if !is_known && (has_effect || yaml::nearest(unit, USUAL_UNITS).is_some_and(|near| near.len() > 1)) {
        return Err(format!("unknown unit `{unit}`{}", yaml::suggest(unit, USUAL_UNITS)));
    }
    Ok(())
}

fn field(
    name: &str,
    setting: usize,
    file: &FieldFile,
    key_default: Option<&Text>,
    has_effect: bool,
) -> Result<Field, String> {
    let rule = Rule {
        ranges: Rule::ranges_from(file.values.as_deref().ok_or("`values` is missing")?)?,
        decimals: file.decimals,
        hex: file.hex.unwrap_or_default(),
        bits: file.bits.as_deref().map(rule::number).transpose()?.map(|bits| bits as u32),
    };
    let default = key_default.or(file.default.as_ref()).map_or(Ok(0.0), |text| rule::number(text))?;
    if !rule.admits(default) {
        return Err(format!("the default of `{name}`, {default}, is not among its values"));
    }
    if let Some(unit) = &file.unit {
        check_unit(unit, has_effect)?;
    }
    let scale = match file.unit.as_deref() {
        Some("ms") => 0.001,
        Some("dm/s") => 0.1,
        _ => 1.0,
    };
    Ok(Field { name: name.into(), setting, rule, default, unit: file.unit.clone(), scale })
}

pub fn each<T>(
    texts: Option<&Texts>,
    mut read: impl FnMut(&Spanned<Text>) -> Result<T, Error>,
) -> Result<Vec<T>, Error> {
    let Some(texts) = texts else { return Ok(Vec::new()) };
    match &texts[..] {
        // A lone item has no position of its own.
        [only] => Ok(vec![read(&Spanned { value: only.value.clone(), position: texts.position.clone() })?]),
        items => items.iter().map(read).collect(),
    }
}

/// What names mean in one place of a profile.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub table: &'a Table,
    /// The setting whose fields need no prefix.
    pub own: Option<usize>,
    pub command: &'a str,
    /// The digits at the end of the command's name.
    pub id: &'a str,
}

impl<'a> Scope<'a> {
    pub fn of(table: &'a Table) -> Self {
        Self { table, own: None, command: "", id: "" }
    }

    /// The one field that a reference names.
    pub fn cell(&self, reference: &str) -> Result<Cell, String> {
        match self.cells(reference)?[..] {
            [cell] => Ok(cell),
            _ => Err(format!("`{reference}` needs a key, as in `{reference}.KEY`")),
        }
    }

    /// Reads `FIELD` or `SETTING[.KEY][.FIELD]`. Without a key it means all, and without a field the first.
    pub fn cells(&self, reference: &str) -> Result<Vec<Cell>, String> {
        let table = self.table;
        if let Some(cell) = self.own.and_then(|own| table.field(own, reference)) {
            return Ok(vec![cell]);
        }
        let mut words = reference.split('.').peekable();
        let mut settings = table.group(words.next().unwrap_or_default())?;
        let keyed = |index: &&usize| table.keys[**index].as_ref().is_some_and(|(key, _)| Some(&&**key) == words.peek());
        if let Some(&only) = settings.iter().find(keyed) {
            settings = vec![only];
            words.next();
        }
        let name = words.next();
        let cell = |&setting: &usize| {
            name.map_or(Some(table.settings[setting].cells.start), |name| table.field(setting, name))
        };
        let cells: Option<Vec<Cell>> = settings.iter().map(cell).collect();
        cells.filter(|_| words.next().is_none()).ok_or_else(|| format!("`{reference}` names no key or field"))
    }

    /// Each field that `reference` names, with the value.
    pub fn assignment(&self, reference: &str, value: &Spanned<Text>) -> Result<Vec<(Cell, f64)>, Error> {
        let number = rule::number(value).map_err(|cause| value.error(cause))?;
        let cells = self.cells(reference).map_err(|cause| value.error(cause))?;
        if cells.iter().any(|&cell| !self.table.fields[cell].rule.admits(number)) {
            return Err(value.error(format!("{number} is not among the values of `{reference}`")));
        }
        Ok(cells.into_iter().map(|cell| (cell, number)).collect())
    }

    pub fn conditions(&self, texts: Option<&Texts>) -> Result<Vec<Condition>, Error> {
        each(texts, |text| Condition::parse(text, |name| self.cell(name)).map_err(|cause| text.error(cause)))
    }

    pub fn replies(&self, texts: Option<&Texts>) -> Result<Vec<Template>, Error> {
        each(texts, |text| self.reply(text))
    }

    pub fn reply(&self, text: &Spanned<Text>) -> Result<Template, Error> {
        self.message(text).map_err(|cause| text.error(cause))
    }

    /// A template that starts with an address.
    pub fn message(&self, text: &str) -> Result<Template, String> {
        let template = self.template(text)?;
        if template.address().is_empty() {
            return Err(format!("`{text}` must start with an address"));
        }
        if let Some(free) = template.parameters().find(|parameter| parameter.cell.is_none()) {
            return Err(format!("`{}` names no field", free.name));
        }
        check_numbers(template.address(), &template.0[1..])?;
        Ok(template)
    }

    pub fn template(&self, text: &str) -> Result<Template, String> {
        if !text.bytes().all(is_body_byte) {
            return Err(format!("{text:?} cannot stand in a sentence; leave out `$` and the checksum"));
        }
        if text.is_empty() {
            return Ok(Template::default());
        }
        text.split(',').map(|part| self.part(part)).collect::<Result<_, _>>().map(Template)
    }

    fn part(&self, text: &str) -> Result<Part, String> {
        let (text, width) = match text.rsplit_once('@') {
            Some((text, width)) => {
                (text, width.parse().ok().filter(|width| (1..=4).contains(width)).ok_or("a width is @1 to @4")?)
            }
            None => (text, 1),
        };
        let Some((prefix, rest)) = text.split_once('<') else {
            return Ok(Part { token: Token::Literal(text.into()), width });
        };
        let (name, suffix) = rest.split_once('>').ok_or_else(|| format!("`{text}` lacks its `>`"))?;
        let key = self.own.and_then(|own| self.table.keys[own].as_ref());
        let literal = |middle: &str| Token::Literal([prefix, middle, suffix].concat());
        let token = match (name, key, Variable::NAMES.iter().find(|(known, _)| *known == name)) {
            ("command", ..) => literal(self.command),
            ("id", ..) => literal(self.id),
            ("key", Some((key, _)), _) => literal(key),
            ("code", Some((_, code)), _) => literal(code),
            (.., Some((_, variable))) if suffix.is_empty() => Token::Variable(prefix.into(), *variable),
            _ if prefix.is_empty() && suffix.is_empty() => Token::Value(self.parameter(name)?),
            _ => return Err(format!("`<{name}>` must be a field of its own in `{text}`")),
        };
        Ok(Part { token, width })
    }

    /// Reads `FIELD`, `FIELD/10`, or `NAME=VALUES`, which is stored only if `NAME` is a field.
    fn parameter(&self, text: &str) -> Result<Parameter, String> {
        if let Some((name, values)) = text.split_once('=') {
            let cell = if name.contains('.') {
                Some(self.cell(name)?)
            } else {
                self.own.and_then(|own| self.table.field(own, name))
            };
            let fractional = values == "any" || values.replace("..", "").contains('.');
            let free = Rule { decimals: fractional.then_some(0), ..Rule::default() };
            let rule = Rule {
                ranges: Rule::ranges_from(values)?,
                ..cell.map_or(free, |cell| self.table.fields[cell].rule.clone())
            };
            return Ok(Parameter { name: name.into(), cell, rule, divisor: 1.0 });
        }
        let (name, divisor) = match text.split_once('/') {
            Some((name, divisor)) => (name, rule::number(divisor)?),
            None => (text, 1.0),
        };
        if divisor <= 0.0 {
            return Err(format!("the divisor in `<{text}>` must be positive"));
        }
        let cell = self.cell(name)?;
        Ok(Parameter { name: name.into(), cell: Some(cell), rule: self.table.fields[cell].rule.clone(), divisor })
    }
}

/// A binary message has no place for text.
pub fn check_numbers(address: &str, parts: &[Part]) -> Result<(), String> {
    let wordy = |part: &&Part| matches!(&part.token, Token::Literal(text) if text.parse::<i64>().is_err());
    match binary_id(address).and_then(|_| parts.iter().find(wordy)) {
        Some(_) => Err(format!("the fields of {address} must be whole numbers")),
        None => Ok(()),
    }
}
