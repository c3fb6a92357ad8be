//! The monitor on a terminal: its panels, and the line on which commands are typed.

use super::view::View;
use super::{Display, TICK};
use crate::analysis::live::Satellite;
use crate::error::Error;
use ratatui::crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Color, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};
use ratatui::{DefaultTerminal, Frame};
use std::io;
use std::mem::ManuallyDrop;
use std::sync::mpsc::{self, Receiver};

const PROMPT: &str = "> ";
const HINT: &str = "type a command and Enter; Up recalls; Esc quits";
/// A bar is full at this many dB-Hz.
const STRONGEST: f64 = 55.0;
const BAR: usize = 8;
/// A system's first three letters, a number, the bar, the C/N0 and a gap.
const SATELLITE_WIDTH: u16 = 20;
const RATE_WIDTH: u16 = 20;

pub struct Screen {
    /// Its `drop` prints, and so panics, if the terminal has gone.
    terminal: ManuallyDrop<DefaultTerminal>,
    keys: Receiver<io::Result<KeyEvent>>,
    input: String,
    history: Vec<String>,
    /// The place in `history` that Up and Down have reached.
    recalled: usize,
}

impl Screen {
    pub fn open() -> Result<Self, Error> {
        let terminal = ManuallyDrop::new(ratatui::try_init().map_err(failed)?);
        Ok(Self { terminal, keys: read_keys(), input: String::new(), history: Vec::new(), recalled: 0 })
    }

    /// Returns false for a key that ends the monitor.
    fn press(&mut self, key: KeyEvent, view: &mut View) -> bool {
        let with_control = key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT);
        match key.code {
            KeyCode::Esc => return false,
            KeyCode::Char('c' | 'd') if with_control => return false,
            // No command starts with it.
            KeyCode::Char('q') if self.input.is_empty() => return false,
            KeyCode::Char('u') if with_control => self.input.clear(),
            KeyCode::Char('j') if with_control => self.enter(view),
            KeyCode::Char(typed @ ' '..='~') if !with_control => self.input.push(typed),
            KeyCode::Backspace => _ = self.input.pop(),
            KeyCode::Enter => self.enter(view),
            KeyCode::Up => self.recall(self.recalled.saturating_sub(1)),
            KeyCode::Down => self.recall((self.recalled + 1).min(self.history.len())),
            _ => {}
        }
        true
    }

    fn enter(&mut self, view: &mut View) {
        let line = std::mem::take(&mut self.input);
        if !line.trim().is_empty() {
            view.log(format!("{PROMPT}{line}"));
            view.typed.push_back(line.clone());
            self.history.push(line);
        }
        self.recalled = self.history.len();
    }

    fn recall(&mut self, place: usize) {
        self.recalled = place;
        self.input = self.history.get(place).cloned().unwrap_or_default();
    }
}

impl Display for Screen {
    fn show(&mut self, view: &mut View) -> Result<bool, Error> {
        while let Ok(key) = self.keys.try_recv() {
            if !self.press(key.map_err(failed)?, view) {
                return Ok(false);
            }
        }
        self.terminal.draw(|frame| draw(frame, view, &self.input)).map_err(failed)?;
        Ok(true)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = self.terminal.show_cursor();
        let _ = ratatui::try_restore();
    }
}

/// On a thread of its own, because crossterm's reading never returns once the terminal has hung up.
fn read_keys() -> Receiver<io::Result<KeyEvent>> {
    let (sender, keys) = mpsc::channel();
    let next_key = || loop {
        if event::poll(TICK)?
            && let Event::Key(key) = event::read()?
            && key.kind == KeyEventKind::Press
        {
            return Ok(key);
        }
    };
    std::thread::spawn(move || while sender.send(next_key()).is_ok() {});
    keys
}

fn failed(error: io::Error) -> Error {
    Error::rig(format!("cannot use the terminal: {error}"))
}

fn draw(frame: &mut Frame<'_>, view: &View, input: &str) {
    let (area, tracked, findings) = (frame.area(), view.tracked(), view.findings());
    let satellite_rows = tracked.len().div_ceil(usize::from(area.width / SATELLITE_WIDTH).max(1)).max(1) as u16;
    let finding_rows = findings.len().clamp(1, 4) as u16;
    // The rest takes nine rows, and the replies get four at least.
    let satellite_rows = satellite_rows.min(area.height.saturating_sub(14 + finding_rows));
    let heights = [Length(1), Length(6), Length(satellite_rows + 1), Length(finding_rows + 1), Fill(1), Length(1)];
    let [title, top, satellites, rules, log, prompt] = Layout::vertical(heights).areas(area);
    let [fix, messages] = Layout::horizontal([Length(40), Fill(1)]).areas(top);

    frame.render_widget(Line::from(&*view.title).bold(), title);
    let state = Line::from(view.fix()).bold().fg(if view.has_fix() { Color::Green } else { Color::Red });
    let rest =
        [view.position(), view.altitude_and_speed(), view.time(), Some(format!("line load {}", view.line_load()))];
    let rest = rest.into_iter().map(|text| Line::from(text.unwrap_or_default()));
    panel(frame, fix, "Fix", [state].into_iter().chain(rest).collect());
    let rates = Vec::from_iter(view.rates().into_iter().map(Line::from));
    let rate_width = rates.iter().map(|line| line.width() as u16 + 2).max().unwrap_or(RATE_WIDTH);
    columns(frame, messages, "Messages", rate_width, rates);
    let counts = view.satellite_counts().map(|counts| format!(": {counts}")).unwrap_or_default();
    columns(
        frame,
        satellites,
        &format!("Satellites{counts}; C/N0, █ used"),
        SATELLITE_WIDTH,
        tracked.iter().map(bar).collect(),
    );
    let lines = findings.into_iter().map(|(_, line)| Line::from(line).fg(Color::Yellow));
    let nothing = || vec![Line::from("nothing found")];
    columns(
        frame,
        rules,
        "Stream rules",
        rules.width,
        Some(Vec::from_iter(lines)).filter(|lines| !lines.is_empty()).unwrap_or_else(nothing),
    );
    draw_log(frame, log, view);
    draw_prompt(frame, prompt, input);
}

fn panel(frame: &mut Frame<'_>, area: Rect, title: &str, lines: Vec<Line<'_>>) {
    frame.render_widget(
        Paragraph::new(lines).block(Block::new().borders(Borders::TOP).title(format!("{title} "))),
        area,
    );
}

/// A panel whose lines go on in further columns. Its title tells how many found no room.
fn columns(frame: &mut Frame<'_>, area: Rect, title: &str, width: u16, lines: Vec<Line<'_>>) {
    let (rows, count) = (area.height.saturating_sub(1), (area.width / width.max(1)).max(1));
    let hidden = lines.len().saturating_sub(usize::from(rows) * usize::from(count));
    panel(frame, area, &if hidden == 0 { title.into() } else { format!("{title}; {hidden} not shown") }, Vec::new());
    let places = (0..count)
        .flat_map(|column| (1..=rows).map(move |row| Rect::new(area.x + column * width, area.y + row, width, 1)));
    for (line, place) in lines.into_iter().zip(places) {
        frame.render_widget(line, place.intersection(area));
    }
}

fn bar(satellite: &Satellite) -> Line<'static> {
    let cn0 = satellite.cn0.unwrap_or_default();
    let length = ((cn0 / STRONGEST * BAR as f64).round() as usize).clamp(1, BAR);
    let (block, colour) = if satellite.is_used { ("█", Color::Green) } else { ("░", Color::Reset) };
    Line::from(vec![
        Span::from(format!("{:3.3}{:>4} ", satellite.system.to_uppercase(), satellite.id)),
        Span::from(format!("{:BAR$}", block.repeat(length))).fg(colour),
        Span::from(format!("{cn0:3.0}")),
    ])
}

/// The latest lines, broken where they are too long.
fn draw_log(frame: &mut Frame<'_>, area: Rect, view: &View) {
    let broken = view.log.iter().flat_map(|line| {
        let letters = Vec::from_iter(line.chars());
        Vec::from_iter(letters.chunks(usize::from(area.width.max(1))).map(|part| Line::from(String::from_iter(part))))
    });
    let mut lines = Vec::from_iter(broken);
    lines.drain(..lines.len().saturating_sub(usize::from(area.height.saturating_sub(1))));
    panel(frame, area, "Commands", lines);
}

fn draw_prompt(frame: &mut Frame<'_>, area: Rect, input: &str) {
    let room = usize::from(area.width).saturating_sub(PROMPT.len() + 1);
    let end = &input[input.len().saturating_sub(room)..];
    let text = if input.is_empty() { Span::from(HINT).dim() } else { Span::from(end) };
    frame.render_widget(Line::from(vec![Span::from(PROMPT), text]), area);
    frame.set_cursor_position((area.x + (PROMPT.len() + end.len()) as u16, area.y));
}
