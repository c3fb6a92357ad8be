//! YAML events to a tree with positions, within limits.

use super::error::{Error, Position};
use super::source::Source;
use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

const MAX_DEPTH: usize = 64;
const MAX_WEIGHT: usize = 1_000_000;
/// Long text weighs as several values, so that aliases cannot multiply it either.
const BYTES_PER_WEIGHT: usize = 64;

/// A key and its value.
pub type Entry = (Rc<Node>, Rc<Node>);

pub struct Node {
    pub position: Position,
    pub kind: Kind,
    /// Values below this one once aliases are expanded.
    weight: usize,
    depth: usize,
    pub state: Cell<State>,
}

/// What became of a value when it was given to serde.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum State {
    #[default]
    Read,
    /// It or a value in it was refused.
    Failed,
    LeftOut,
}

pub enum Kind {
    Null,
    Text(String),
    List(Vec<Rc<Node>>),
    Map(Vec<Entry>),
}

impl Node {
    /// A list's items, or a map's values.
    pub fn children(&self) -> Box<dyn Iterator<Item = &Node> + '_> {
        match &self.kind {
            Kind::List(items) => Box::new(items.iter().map(|item| &**item)),
            Kind::Map(entries) => Box::new(entries.iter().map(|(_, value)| &**value)),
            Kind::Null | Kind::Text(_) => Box::new(std::iter::empty()),
        }
    }

    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(text) => Some(text),
            _ => None,
        }
    }
}

struct Open {
    position: Position,
    anchor: usize,
    is_map: bool,
    children: Vec<Rc<Node>>,
}

pub fn parse(source: &Source) -> Result<Rc<Node>, Error> {
    let mut anchors: HashMap<usize, Rc<Node>> = HashMap::new();
    let mut open: Vec<Open> = Vec::new();
    let (mut root, mut weight) = (None, 0);
    for event in Parser::new_from_str(&source.text) {
        let (event, span) = event.map_err(|error| syntax_error(source, &error))?;
        let position = Position { file: source.name.clone(), line: span.start.line() };
        let (node, anchor) = match event {
            Event::Scalar(text, style, anchor, _) => {
                let node = scalar(text.into_owned(), style, position)?;
                weight += node.weight;
                (Rc::new(node), anchor)
            }
            Event::Alias(anchor) => {
                let node = anchors.get(&anchor).ok_or_else(|| Error::at(&position, "an alias refers to itself"))?;
                weight += node.weight;
                (node.clone(), 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if open.len() == MAX_DEPTH {
                    return Err(too_deep(&position));
                }
                let is_map = matches!(event, Event::MappingStart(..));
                open.push(Open { position, anchor, is_map, children: Vec::new() });
                weight += 1;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(finished) = open.pop() else { continue };
                let anchor = finished.anchor;
                (Rc::new(collection(finished)?), anchor)
            }
            _ => continue,
        };
        if weight > MAX_WEIGHT {
            let position = open.last().map_or(&node.position, |parent| &parent.position);
            return Err(Error::at(position, format!("the file expands past the limit of {MAX_WEIGHT} values")));
        }
        if anchor != 0 {
            anchors.insert(anchor, node.clone());
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None if matches!(node.kind, Kind::Null) => {}
            None if root.is_some() => return Err(Error::at(&node.position, "a second document; keep one to a file")),
            None => root = Some(node),
        }
    }
    root.ok_or_else(|| Error::in_file(&source.name, "is empty"))
}

fn too_deep(position: &Position) -> Error {
    Error::at(position, format!("nested deeper than the limit of {MAX_DEPTH} levels"))
}

fn scalar(text: String, style: ScalarStyle, position: Position) -> Result<Node, Error> {
    let plain = style == ScalarStyle::Plain;
    if plain && text.starts_with(SMART_QUOTES) {
        return Err(Error::at(&position, SMART_QUOTES_HINT));
    }
    let weight = 1 + text.len() / BYTES_PER_WEIGHT;
    let kind = if plain && matches!(text.as_str(), "" | "~" | "null") { Kind::Null } else { Kind::Text(text) };
    Ok(Node { position, kind, weight, depth: 0, state: Cell::default() })
}

fn collection(Open { position, is_map, children, .. }: Open) -> Result<Node, Error> {
    let weight = 1 + children.iter().map(|child| child.weight).sum::<usize>();
    let depth = 1 + children.iter().map(|child| child.depth).max().unwrap_or(0);
    if depth > MAX_DEPTH {
        return Err(too_deep(&position));
    }
    let kind = if is_map { Kind::Map(entries(&children)?) } else { Kind::List(children) };
    Ok(Node { position, kind, weight, depth, state: Cell::default() })
}

/// Pairs keys with values; merged keys yield to those that are written out.
fn entries(children: &[Rc<Node>]) -> Result<Vec<Entry>, Error> {
    let (mut entries, mut merged, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for [key, value] in children.as_chunks().0 {
        match (key.text(), &value.kind) {
            (None, _) => return Err(Error::at(&key.position, "a key must be text; quote text that starts with `{`")),
            (Some("<<"), Kind::List(maps)) => merged.extend(maps),
            (Some("<<"), _) => merged.push(value),
            (Some(name), _) if !seen.insert(name) => {
                return Err(Error::at(&key.position, format!("the key `{name}` stands twice; is a `-` missing?")));
            }
            _ => entries.push((key.clone(), value.clone())),
        }
    }
    for map in merged {
        let Kind::Map(more) = &map.kind else { return Err(Error::at(&map.position, "`<<` merges only maps")) };
        entries.extend(more.iter().filter(|(key, _)| seen.insert(key.text().unwrap_or_default())).cloned());
    }
    Ok(entries)
}

const SMART_QUOTES: [char; 5] = ['\u{201c}', '\u{201d}', '\u{2018}', '\u{2019}', '\u{201e}'];
const SMART_QUOTES_HINT: &str = "smart quotes do not quote in YAML; use \" or '";

fn syntax_error(source: &Source, error: &ScanError) -> Error {
    let line = error.marker().line();
    let near = [line, line.saturating_sub(1), line + 1];
    let find = |test: &dyn Fn(&str) -> bool| near.into_iter().find(|&line| test(source.line(line)));
    let indented_with = |odd: char| find(&|text| text.chars().take_while(|c| c.is_whitespace()).any(|c| c == odd));
    let (line, message) = if let Some(line) = indented_with('\t') {
        (line, "a tab indents this line; YAML needs spaces".into())
    } else if let Some(line) = find(&|text| text.contains('\u{a0}')) {
        (line, "this line has a no-break space; YAML needs plain spaces".into())
    } else if let Some(line) = find(&|text| text.contains(SMART_QUOTES)) {
        (line, SMART_QUOTES_HINT.into())
    } else if source.line(line).contains('{') {
        (line, format!("{}; text with `{{name}}` may need quotes", error.info()))
    } else {
        (line, error.info().to_owned())
    };
    Error::at(&Position { file: source.name.clone(), line }, message)
}
