//! A module that plays a script. It shares no code with the simulator.

use gnss_hil::{Options, Risk, Suite, Transport, async_trait};
use serde_json::Value;
use std::collections::BTreeMap;
use std::io;
use std::time::Duration;
use tokio::time::{Instant, sleep_until};

/// Milliseconds after the command, and what is sent then: a sentence's body, or exact text after a `!`.
pub type Replies = Vec<(u64, String)>;

const BAUD: u32 = 115_200;

type Answer = Box<dyn FnMut(&str, u64) -> Option<Replies>>;

pub fn replies(script: &[(u64, &str)]) -> Replies {
    script.iter().map(|&(delay, text)| (delay, text.into())).collect()
}

pub fn wire(text: &str) -> Vec<u8> {
    match text.strip_prefix('!') {
        Some(exact) => exact.chars().map(|c| c as u8).collect(),
        None => format!("${text}*{:02X}\r\n", text.bytes().fold(0, |sum, byte| sum ^ byte)).into_bytes(),
    }
}

pub fn gga(second: u64, quality: u8) -> String {
    let time = format!("12{:02}{:02}.000", second / 60 % 60, second % 60);
    match quality {
        0 => format!("GNGGA,{time},,,,,0,00,99.99,,,,,,"),
        _ => format!("GNGGA,{time},4807.038000,N,01131.000000,E,{quality},09,0.90,545.4,M,46.9,M,,"),
    }
}

pub struct Scripted {
    pub version: &'static str,
    /// Answers a command, given the seconds since the start. None leaves it to the version query.
    pub answer: Answer,
    /// The output of the epoch with this number.
    pub output: Box<dyn FnMut(u64) -> Vec<String>>,
    pub unplugged_at: Option<u64>,
    /// The highest rate of its adapter, if it has one.
    pub adapter_limit: Option<u32>,
    /// What its link finds wrong when it is asked.
    pub link_fault: Option<&'static str>,
    pub commands: Vec<String>,
    baud: u32,
    start: Instant,
    epoch: u64,
    queue: BTreeMap<Instant, Vec<u8>>,
}

/// Lets a case set what a script has no query for.
pub fn overwriting() -> Options {
    let mut options = Options::default();
    options.allow.push(Risk::FactoryReset);
    options
}

impl Scripted {
    pub fn new(answer: impl FnMut(&str, u64) -> Option<Replies> + 'static) -> Self {
        Self {
            version: "LC29HAANR01A04S",
            answer: Box::new(answer),
            output: Box::new(|second| vec![gga(second, 1)]),
            unplugged_at: None,
            adapter_limit: None,
            link_fault: None,
            commands: Vec::new(),
            baud: BAUD,
            start: Instant::now(),
            epoch: 0,
            queue: BTreeMap::new(),
        }
    }

    pub fn sending(output: impl FnMut(u64) -> Vec<String> + 'static) -> Self {
        Self { output: Box::new(output), ..Self::new(|_, _| None) }
    }

    /// Runs one case with these steps, and returns its record.
    pub async fn run(&mut self, steps: &str) -> Value {
        self.run_with(steps, &overwriting()).await
    }

    pub async fn run_with(&mut self, steps: &str, options: &Options) -> Value {
        self.module_record(steps, options).await["cases"][0].take()
    }

    pub async fn module_record(&mut self, steps: &str, options: &Options) -> Value {
        let directory = tempfile::tempdir().unwrap();
        let file = directory.path().join("s.yaml");
        let steps: String = steps.lines().map(|line| format!("      {line}\n")).collect();
        std::fs::write(&file, format!("name: s\nspec: Manual 1.0, 2.4\ncases:\n  - name: c\n    steps:\n{steps}"))
            .unwrap();
        Suite::load(&[file], &[]).unwrap().run(self, options, directory.path()).await.unwrap();
        let read = |name| std::fs::read_to_string(directory.path().join(name)).unwrap();
        roxmltree::Document::parse(&read("junit.xml")).unwrap();
        serde_json::from_str::<Value>(&read("run.json")).unwrap()["modules"][0].take()
    }
}

#[async_trait(?Send)]
impl Transport for Scripted {
    async fn find_fault(&mut self) -> Option<String> {
        self.link_fault.map(String::from)
    }

    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        while buffer.is_empty() {
            let epoch_at = self.start + Duration::from_millis(self.epoch * 1000 + 300);
            let due = self.queue.keys().next().map_or(epoch_at, |&reply_at| reply_at.min(epoch_at));
            sleep_until(due).await;
            if self.unplugged_at == Some(self.epoch) {
                return Err(io::Error::other("unplugged"));
            } else if let Some(bytes) = self.queue.remove(&due) {
                buffer.extend(bytes);
            } else {
                let garble = if self.baud == BAUD { 0 } else { 0x80 };
                buffer.extend((self.output)(self.epoch).iter().flat_map(|text| wire(text)).map(|byte| byte | garble));
                self.epoch += 1;
            }
        }
        Ok(())
    }

    fn baud(&self) -> Option<u32> {
        self.adapter_limit.map(|_| self.baud)
    }

    async fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if Some(baud) > self.adapter_limit {
            return Err(io::Error::other("too fast"));
        }
        self.baud = baud;
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.baud != BAUD {
            return Ok(());
        }
        let text = String::from_utf8_lossy(bytes);
        let command = text.trim_start_matches('$').split('*').next().unwrap();
        self.commands.push(command.into());
        let version =
            || (command == "PQTMVERNO").then(|| vec![(10, format!("PQTMVERNO,{},2022/11/04,16:39:48", self.version))]);
        for (delay, text) in (self.answer)(command, self.epoch).or_else(version).unwrap_or_default() {
            self.queue.entry(Instant::now() + Duration::from_millis(delay)).or_default().extend(wire(&text));
        }
        Ok(())
    }
}

/// An empty `wanted` is a pass; otherwise it is the outcome, a colon, and a part of the first problem.
#[track_caller]
pub fn assert_verdict(case: &Value, wanted: &str) {
    let (outcome, part) = wanted.split_once(": ").unwrap_or(("pass", ""));
    let message = case["problems"][0]["message"].as_str().unwrap_or_default();
    assert!(case["outcome"] == outcome && message.contains(part), "wanted {wanted:?}, got {case:#}");
}
