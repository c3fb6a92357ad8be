//! The layout of a command's parameters or of a reply, as sentence fields or binary ones.

use super::behaviour::Variable;
use super::rule::{Cell, Rule};
use crate::protocol::command::Command;
use crate::protocol::value::same_field;

/// Comma-separated parts. In a reply the first part is the address, or `MIDn` for a binary message.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template(pub Vec<Part>);

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub token: Token,
    /// Bytes that it takes in a binary message.
    pub width: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Literal(String),
    Value(Parameter),
    /// Something that the module knows, after a fixed text.
    Variable(String, Variable),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    /// Where it is stored; `None` if it is only checked.
    pub cell: Option<Cell>,
    pub rule: Rule,
    /// A reply shows the stored value divided by this.
    pub divisor: f64,
}

impl Part {
    pub fn literal(text: &str) -> Self {
        Self { token: Token::Literal(text.into()), width: 1 }
    }

    pub fn parameter(&self) -> Option<&Parameter> {
        match &self.token {
            Token::Value(parameter) => Some(parameter),
            _ => None,
        }
    }

    pub fn is_literal(&self, field: &str) -> bool {
        matches!(&self.token, Token::Literal(text) if same_field(text, field))
    }
}

impl Template {
    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        self.0.iter().filter_map(Part::parameter)
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.parameters().filter_map(|parameter| parameter.cell)
    }

    /// The address of a reply.
    pub fn address(&self) -> &str {
        match self.0.first().map(|part| &part.token) {
            Some(Token::Literal(address)) => address,
            _ => "",
        }
    }

    /// Whether a sentence with these fields after its address has the layout of this reply.
    pub fn is_layout_of(&self, fields: &[String]) -> bool {
        let agrees =
            |(part, field): (&Part, &String)| !matches!(part.token, Token::Literal(_)) || part.is_literal(field);
        self.0.len() == fields.len() + 1 && self.0[1..].iter().zip(fields).all(agrees)
    }

    /// Whether it is a binary message that holds the firmware version, and so has no fixed layout.
    pub fn is_binary_text(&self) -> bool {
        binary_id(self.address()).is_some()
            && self.0.iter().any(|part| matches!(part.token, Token::Variable(_, Variable::Firmware)))
    }

    /// The parameters of a command as text. A binary one is cut as this template says; `None` if its length differs.
    pub fn fields_of(&self, command: &Command) -> Option<Vec<String>> {
        let mut rest = match command {
            Command::Sentence(body) => return Some(body.split(',').skip(1).map(str::to_owned).collect()),
            Command::Sirf(payload) => payload.get(1..)?,
        };
        let mut fields = Vec::new();
        for part in &self.0 {
            let bytes = rest.split_off(..part.width)?;
            fields.push(bytes.iter().fold(0u64, |sum, byte| sum << 8 | u64::from(*byte)).to_string());
        }
        rest.is_empty().then_some(fields)
    }

    /// The value of each parameter, if `fields` have this layout and are all legal.
    pub fn accept(&self, fields: &[String]) -> Option<Vec<f64>> {
        if fields.len() != self.0.len() {
            return None;
        }
        let mut values = Vec::new();
        for (part, field) in self.0.iter().zip(fields) {
            match part.parameter() {
                Some(Parameter { rule, .. }) => values.push(rule.read(field).filter(|value| rule.admits(*value))?),
                None if part.is_literal(field) => {}
                None => return None,
            }
        }
        Some(values)
    }

    /// The message that `address` and these parts make, given the text of each part that is not literal.
    pub fn fill(&self, address: Option<&str>, mut text: impl FnMut(&Token) -> String) -> Command {
        let (address, parts) = match address {
            Some(address) => (address, &self.0[..]),
            None => (self.address(), self.0.get(1..).unwrap_or_default()),
        };
        let fields = parts.iter().map(|part| match &part.token {
            Token::Literal(literal) => (literal.clone(), part.width),
            other => (text(other), part.width),
        });
        let Some(id) = binary_id(address) else {
            return Command::Sentence(fields.fold(address.to_owned(), |body, (field, _)| body + "," + &field));
        };
        let mut payload = vec![id];
        for (field, width) in fields {
            payload.extend(&field.parse::<i64>().unwrap_or_default().to_be_bytes()[8 - width..]);
        }
        Command::Sirf(payload)
    }
}

/// 132 for `MID132`.
pub fn binary_id(name: &str) -> Option<u8> {
    name.strip_prefix(crate::protocol::dialect::sirf::MID.prefix)?.parse().ok()
}
