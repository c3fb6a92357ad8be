//! Expands a command into its forms, one for each key of a setting.

use super::Target;
use super::settings::{Scope, Table, check_numbers, each};
use crate::device::contract::Sequence;
use crate::device::file::{CommandFile, DialectFile, FormFile, Map, Overlay, QueryAck, SequenceFile};
use crate::device::model::{Answers, CommandSpec, Form};
use crate::device::template::{Template, Token};
use crate::protocol::command::Command;
use crate::yaml::{Error, Spanned, Text};

impl Target<'_> {
    pub(super) fn command(
        &self,
        name: &str,
        file: &Spanned<CommandFile>,
        dialects: &Map<DialectFile>,
        table: &Table,
    ) -> Result<CommandSpec, Error> {
        let Some((prefix, dialect)) = dialects.iter().find(|(prefix, _)| name.starts_with(*prefix)) else {
            let known = dialects.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
            return Err(file.error(format!("`{name}` starts with none of this family's dialects: {known}")));
        };
        let mut dialect = dialect.value.clone();
        dialect.overlay(&file.answers);
        let scope = Scope { command: name, id: &name[prefix.len()..], ..Scope::of(table) };
        let answer = |text: &Option<String>| answer(&scope, text.as_deref()).map_err(|cause| file.error(cause));
        let builder = Builder { scope, dialect: &dialect, ok: answer(&dialect.ok)? };
        let mut forms = Vec::new();
        for form in short_forms(file).iter().chain(file.forms.iter().flatten()) {
            let expanded = builder.expand(form)?;
            if self.is_widest || self.has(form.since.as_ref()) {
                forms.extend(expanded);
            }
        }
        if file.set.is_none() && file.get.is_none() && file.does.is_none() && file.forms.is_none() {
            return Err(file.error(format!("`{name}` needs `set`, `get`, `does` or `forms`")));
        }
        for form in forms.iter_mut().filter(|form| form.setting.is_none() || form.takes.cells().next().is_some()) {
            form.risks.extend(file.risks.iter().flat_map(|risks| risks.iter()));
        }
        let listed = self.recipe.is_among(file.variants.as_ref())? && self.has(file.since.as_ref());
        let supported = file.supported.unwrap_or(listed);
        let command = CommandSpec {
            name: name.into(),
            section: file.section.as_ref().map(|section| section.0.clone()),
            supported: supported || self.is_widest,
            is_lacked: !supported,
            forms,
            answers: Answers {
                pending: answer(&dialect.pending)?,
                failed: answer(&dialect.failed)?,
                unsupported: answer(&dialect.unsupported)?,
                invalid: answer(&dialect.invalid)?,
            },
            slow: file.slow.unwrap_or_default(),
            pause: file.pause.unwrap_or_default().0,
            fails: texts(file.fails.as_ref()),
            repeat: sequence(file.repeat.as_ref())?,
        };
        super::answers::check_command(&command).map_err(|cause| file.error(cause))?;
        Ok(command)
    }
}

/// The forms that a command's own `set`, `get` and `does` stand for.
fn short_forms(file: &Spanned<CommandFile>) -> Vec<Spanned<FormFile>> {
    let acts = file.set.is_some() || file.does.is_some();
    let set = acts.then(|| FormFile { set: file.set.clone(), does: file.does.clone(), ..FormFile::default() });
    let get = file.get.clone().map(|name| FormFile { get: Some(name), ..FormFile::default() });
    set.into_iter().chain(get).map(|value| Spanned { value, position: file.position.clone() }).collect()
}

fn answer(scope: &Scope<'_>, text: Option<&str>) -> Result<Option<Template>, String> {
    text.filter(|text| !text.is_empty()).map(|text| scope.message(text)).transpose()
}

fn texts(list: Option<&Vec<Text>>) -> Vec<String> {
    list.into_iter().flatten().map(|text| text.0.clone()).collect()
}

struct Builder<'a> {
    scope: Scope<'a>,
    dialect: &'a DialectFile,
    ok: Option<Template>,
}

impl Builder<'_> {
    fn expand(&self, file: &Spanned<FormFile>) -> Result<Vec<Form>, Error> {
        let table = self.scope.table;
        let name = match (&file.set, &file.get) {
            (Some(_), Some(get)) => return Err(get.error("a form has `set` or `get`, not both")),
            (Some(name), None) | (None, Some(name)) => name,
            (None, None) => return Ok(vec![self.form(file, None)?]),
        };
        let mut settings = table.group(name).map_err(|cause| name.error(cause))?;
        if file.keys.is_some() {
            settings = each(file.keys.as_ref(), |key| {
                let named = |index: &usize| table.keys[*index].as_ref().is_some_and(|(known, _)| *known == key.0);
                settings
                    .iter()
                    .copied()
                    .find(named)
                    .ok_or_else(|| key.error(format!("`{}` has no key `{}`", name.value, key.0)))
            })?;
        }
        let mut forms: Vec<Form> = Vec::new();
        for setting in settings {
            let form = self.form(file, Some(setting))?;
            match forms.last_mut() {
                // A query that names no key is answered for all of them.
                Some(last) if file.get.is_some() && last.takes == form.takes => last.replies.extend(form.replies),
                _ => forms.push(form),
            }
        }
        Ok(forms)
    }

    fn form(&self, file: &Spanned<FormFile>, own: Option<usize>) -> Result<Form, Error> {
        let scope = Scope { own, ..self.scope };
        let here = |cause: String| file.error(cause);
        let takes = match &file.takes {
            Some(text) => scope.template(text).map_err(|cause| text.error(cause))?,
            None if file.get.is_some() => {
                scope.template(&layout(&scope, &self.dialect.get_word, false)).map_err(here)?
            }
            None if file.set.is_some() => {
                scope.template(&layout(&scope, &self.dialect.set_word, true)).map_err(here)?
            }
            None => Template::default(),
        };
        if takes.0.iter().any(|part| matches!(part.token, Token::Variable(..))) {
            return Err(file.error("`takes` may hold only fixed texts and parameters"));
        }
        check_numbers(scope.command, &takes.0).map_err(here)?;
        let mut replies = scope.replies(file.reply.as_ref())?;
        if file.reply.is_none() && file.get.is_some() {
            let text = format!("<command>,{}", layout(&scope, &self.dialect.reply_word, true));
            replies.push(scope.message(&text).map_err(here)?);
        }
        let queries = self.dialect.queries.unwrap_or_default();
        let ack = match &file.ack {
            Some(text) => answer(&scope, Some(text)).map_err(|cause| text.error(cause))?,
            None if !replies.is_empty() && matches!(queries, QueryAck::NoAck | QueryAck::ReplyIsAck) => None,
            None => self.ok.clone(),
        };
        let mut assigns = Vec::new();
        for (reference, value) in file.assigns.iter().flatten() {
            assigns.extend(scope.assignment(reference, value)?);
        }
        Ok(Form {
            takes,
            setting: own,
            combinations: texts(file.combinations.as_ref()),
            when: scope.conditions(file.when.as_ref())?,
            checks: scope.conditions(file.checks.as_ref())?,
            requires: scope.conditions(file.requires.as_ref())?,
            resets: scope.table.groups(file.resets.as_ref())?,
            keeps: scope.table.groups(file.keeps.as_ref())?,
            assigns,
            actions: file.does.clone().unwrap_or_default().0,
            ack,
            ack_last: queries == QueryAck::AckLast,
            reply_is_ack: queries == QueryAck::ReplyIsAck && !replies.is_empty(),
            replies,
            unasked: scope.replies(file.unasked.as_ref())?,
            risks: file.risks.clone().unwrap_or_default().0,
        })
    }
}

/// The usual layout: the dialect's word, the key's code, then the setting's fields.
fn layout(scope: &Scope<'_>, word: &Option<Text>, with_fields: bool) -> String {
    let mut parts: Vec<String> = word.iter().map(|word| word.0.clone()).collect();
    if let Some(own) = scope.own {
        parts.extend(scope.table.keys[own].iter().map(|_| "<code>".to_owned()));
        let cells = if with_fields { scope.table.settings[own].cells.clone() } else { 0..0 };
        parts.extend(cells.map(|cell| format!("<{}>", scope.table.fields[cell].name)));
    }
    parts.join(",")
}

/// A command that a profile spells out, such as `PAIR002` or `MID132,0`.
pub fn fixed(text: &str) -> Result<Command, String> {
    Ok(Scope::of(&Table::default()).message(text)?.fill(None, |_| String::new()))
}

pub fn sequence(file: Option<&SequenceFile>) -> Result<Sequence, Error> {
    let Some(file) = file else { return Ok(Sequence::default()) };
    let commands = |texts: &Option<_>| each(texts.as_ref(), |text| fixed(text).map_err(|cause| text.error(cause)));
    Ok(Sequence { before: commands(&file.before)?, main: commands(&file.instead)?, after: commands(&file.after)? })
}
