//! Runs a slot's flash command, and brings the module into its bootloader as that starts.

use super::program::Program;
use super::{Claim, Power, real_runtime};
use crate::record::store;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

/// For the supply to fall, and for the system to notice an adapter that has gone with it.
const OFF_TIME: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(200);

/// `show` gets the command's output as it comes, and what is done to the module.
pub fn flash(claim: &Claim, image: &str, baud: Option<u32>, log: &Path, show: &dyn Fn(&str)) -> io::Result<()> {
    let slot = &claim.slot;
    let program = slot.flash.as_ref().ok_or_else(|| io::Error::other("the slot has no `flash` command"))?;
    let file = File::create(log).map_err(|error| io::Error::other(store::Error::writing(log, error)))?;
    let mut output = Output { file: File::open(log)?, unshown: Vec::new() };
    let mut device = claim.address()?;
    let reset = match (&slot.reset, slot.power.as_ref().filter(|_| slot.resets_by_power)) {
        (Some(reset), _) => Some(reset),
        (None, Some(power)) if switch_off(claim, power)? => Some(&power.on),
        (None, Some(_)) => {
            show("its port goes with the power, so that cannot start the bootloader; a `reset` command can");
            device = claim.address()?;
            None
        }
        (None, None) => None,
    };
    let baud = baud.map(|baud| baud.to_string()).unwrap_or_default();
    let program = program.filled(&[("image", image), ("device", &device.to_string()), ("baud", &baud)]);
    std::thread::scope(|scope| {
        let tool = scope.spawn(|| program.run_logged(slot.timeouts.flash, file, log));
        // A bootloader waits for only about 150 ms, so the tool has to be calling it already.
        let was_reset = reset.map_or(Ok(()), |reset| run_after(slot.timeouts.reset, reset, slot.timeouts.command));
        // The tool may be writing all the same, so it is not ended.
        if let Err(error) = &was_reset {
            show(&format!("the reset failed: {error}"));
        }
        while !tool.is_finished() {
            sleep(POLL);
            output.show_lines(show);
        }
        output.show_rest(show);
        let flashed = tool.join().unwrap_or_else(|_| Err(io::Error::other("its command was lost")));
        flashed.map_err(|error| match was_reset {
            Ok(()) => error,
            Err(cause) => io::Error::other(format!("{error}; before that, the reset failed: {cause}")),
        })
    })
}

fn run_after(pause: Duration, program: &Program, limit: Duration) -> io::Result<()> {
    sleep(pause);
    program.run(limit).map(drop)
}

/// The power is cut before the tool starts, and never while it may be writing.
/// Returns false, with the power on again, if that took away the port that the tool needs.
fn switch_off(claim: &Claim, power: &Power) -> io::Result<bool> {
    let limit = claim.slot.timeouts.command;
    let runtime = real_runtime()?;
    // Only opening it shows whether a port behind a server is there.
    let has_port = || runtime.block_on(async { claim.open(claim.slot.baud).await.is_ok() });
    let switched = power.off.run(limit).inspect(|_| sleep(OFF_TIME));
    if switched.is_ok() && has_port() {
        return Ok(true);
    }
    power.on.run(limit)?;
    switched?;
    // A port that stays away is reported by what uses it next.
    let _ = runtime.block_on(claim.await_port());
    // The module has to boot, and udev to hand the port over.
    sleep(OFF_TIME);
    Ok(false)
}

/// The tool's log, as it grows.
struct Output {
    file: File,
    unshown: Vec<u8>,
}

impl Output {
    /// Of a progress bar, which ends its lines in CR alone, only the latest state is shown.
    fn show_lines(&mut self, show: &dyn Fn(&str)) {
        let _ = self.file.read_to_end(&mut self.unshown);
        let Some(end) = self.unshown.iter().rposition(|byte| b"\r\n".contains(byte)) else { return };
        let whole = Vec::from_iter(self.unshown.drain(..=end));
        for line in String::from_utf8_lossy(&whole).lines() {
            line.rsplit('\r').map(str::trim_end).find(|state| !state.is_empty()).into_iter().for_each(show);
        }
    }

    fn show_rest(&mut self, show: &dyn Fn(&str)) {
        self.show_lines(show);
        self.unshown.push(b'\n');
        self.show_lines(show);
    }
}
