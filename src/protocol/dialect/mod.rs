//! All that is known of each vendor's commands, in one table.

mod pair;
mod pmtk;
mod pqtm;
pub mod sirf;

use super::command::Reply;
use super::nmea::layout::Form;
use super::sentence::Sentence;

pub static DIALECTS: [&Dialect; 5] = [&pair::PAIR, &pqtm::PQTM, &pmtk::PMTK, &sirf::PSRF, &sirf::MID];

/// The address of a proprietary sentence, and the names of its fields in order.
pub type Layout = (&'static str, &'static [&'static str]);

/// In its answers, `<command>` stands for the command's name and `<id>` for that name without the prefix.
pub struct Dialect {
    /// How the names of its commands start.
    pub prefix: &'static str,
    /// What a sentence says about the command of this name.
    pub reply: fn(command: &str, received: Sentence<'_>) -> Reply,
    /// The result code of an answer, in words.
    pub meaning: fn(answer: Sentence<'_>) -> Option<&'static str>,
    /// The address of its acks, whose first field is the command's ID.
    pub ack: Option<&'static str>,
    /// The answer to a command that was carried out.
    pub success: Option<&'static str>,
    /// The answer to a command that was dropped, and may be sent again.
    pub busy: Option<&'static str>,
    /// Refusals that name no command.
    pub anonymous_refusals: &'static [&'static str],
    /// An ack that its modules send to nobody.
    pub unasked_ack: Option<&'static str>,
    /// It is a module maker's layer over the chip's own dialect, and varies more between firmwares.
    pub is_added_on: bool,
    pub layouts: &'static [Layout],
    /// The fields of its layouts that are not just any number: by address, and by how their names start.
    pub field_forms: &'static [(&'static str, &'static str, Form)],
    /// How the sentences start that a module sends once after each boot.
    pub boot_banners: &'static [&'static str],
    /// The addresses, beside its acks, after which the output may jump: start-up messages and log dumps.
    pub interruptions: &'static [&'static str],
    /// The command that makes a module sleep periodically, and how its success ack starts.
    pub periodic_mode: Option<(&'static str, &'static str)>,
    /// The ack after which a debug log may come between the frames.
    pub debug_log_ack: Option<&'static str>,
}

impl Dialect {
    /// A dialect's row names only what it has.
    const EMPTY: Self = Self {
        prefix: "",
        reply: |_, _| Reply::Unrelated,
        meaning: |_| None,
        ack: None,
        success: None,
        busy: None,
        anonymous_refusals: &[],
        unasked_ack: None,
        is_added_on: false,
        layouts: &[],
        field_forms: &[],
        boot_banners: &[],
        interruptions: &[],
        periodic_mode: None,
        debug_log_ack: None,
    };

    pub fn field_form(&self, address: &str, field: &str) -> Option<Form> {
        self.field_forms.iter().find(|form| form.0 == address && field.starts_with(form.1)).map(|form| form.2)
    }

    /// The dialect of the command or message of this name.
    pub fn of(name: &str) -> Option<&'static Self> {
        DIALECTS.into_iter().find(|dialect| name.starts_with(dialect.prefix))
    }
}

/// `answer` for the command of this name.
pub fn fill(answer: &str, command: &str, prefix: &str) -> String {
    answer.replace("<command>", command).replace("<id>", &command[prefix.len()..])
}

pub fn is_anonymous_refusal(body: &str) -> bool {
    DIALECTS.iter().any(|dialect| dialect.anonymous_refusals.contains(&body))
}
