//! The monitor on a pseudo-terminal, read through a terminal emulator.

use crate::bench::{Bench, PROGRAM, wait_until};
use nix::fcntl::{FcntlArg, FdFlag, OFlag, fcntl};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{LocalFlags, tcgetattr};
use nix::unistd::Pid;
use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};

together!(
    it_shows_the_module_and_sends_commands,
    a_signal_leaves_the_terminal_usable,
    it_ends_when_the_terminal_goes,
    a_tiny_terminal_will_do,
    progress_has_counts_and_times
);

struct Terminal {
    program: Child,
    keyboard: File,
    far_end: OwnedFd,
    emulator: vt100::Parser,
}

impl Terminal {
    fn start(bench: &Bench, arguments: &str, rows: u16, columns: u16) -> Self {
        let pair = openpty(&Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }, None).unwrap();
        for end in [&pair.master, &pair.slave] {
            fcntl(end, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC)).unwrap();
        }
        fcntl(&pair.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
        let end = || pair.slave.try_clone().unwrap();
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(bench.path("")).stdin(end()).stdout(end()).stderr(end());
        command.env("TERM", "xterm").env("GNSS_HIL_STATE", bench.path("state")).env_remove("RUST_LOG");
        // SAFETY: `setsid` is safe between fork and exec. It takes the test's own terminal out of the program's reach.
        unsafe { command.pre_exec(|| Ok(nix::errno::Errno::result(nix::libc::setsid()).map(drop)?)) };
        let (program, emulator) =
            (command.spawn().unwrap(), vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0));
        Self { program, keyboard: pair.master.into(), far_end: pair.slave, emulator }
    }

    fn screen(&mut self) -> String {
        let mut bytes = [0; 4096];
        while let Ok(count @ 1..) = self.keyboard.read(&mut bytes) {
            self.emulator.process(&bytes[..count]);
        }
        self.emulator.screen().contents()
    }

    fn shows(&mut self, parts: &[&str]) {
        wait_until(&parts.join(", "), || {
            let screen = self.screen();
            parts.iter().all(|part| screen.contains(part))
        });
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    fn ends_with(mut self, code: i32) {
        wait_until("the end", || {
            self.screen();
            self.program.try_wait().unwrap().is_some()
        });
        let screen = self.screen();
        assert_eq!(self.program.wait().unwrap().code(), Some(code), "{screen}");
        assert!(!self.emulator.screen().alternate_screen() && !self.emulator.screen().hide_cursor());
        assert!(tcgetattr(&self.far_end).unwrap().local_flags.contains(LocalFlags::ECHO | LocalFlags::ICANON));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}

fn it_shows_the_module_and_sends_commands() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let mut terminal = Terminal::start(&bench, "monitor --device m --transcript t.log", 24, 80);
    terminal.shows(&["LC29H (AA)", "3D fix", "31.82", " UTC", "GGA 1 Hz", "% of 115200 baud", "█", "Stream rules"]);
    terminal.press("pair059\r");
    terminal.shows(&["(min_snr 9 dB)"]);
    terminal.press("PAIR058,99\r");
    terminal.shows(&["(wrong parameter or checksum)"]);
    terminal.press("PQTMSAVEPAR\r");
    terminal.shows(&["it needs --allow nvm"]);
    terminal.press("PAIR062,1,0\r");
    terminal.shows(&["GLL stopped"]);
    bench.order("m", "stimulus sky blocked");
    terminal.shows(&["no fix"]);
    terminal.press("q");
    terminal.ends_with(0);
    assert!(bench.read("t.log").contains("> $PAIR059*") && !bench.read("t.log").contains("PQTMSAVEPAR"));
}

fn a_signal_leaves_the_terminal_usable() {
    let bench = Bench::new();
    let mut terminal = Terminal::start(&bench, "monitor --device sim --variant l76-lb", 24, 80);
    terminal.shows(&["3D fix"]);
    kill(Pid::from_raw(terminal.program.id() as i32), Signal::SIGTERM).unwrap();
    terminal.ends_with(130);
}

fn it_ends_when_the_terminal_goes() {
    let bench = Bench::new();
    let mut terminal = Terminal::start(&bench, "monitor --device sim", 24, 80);
    terminal.shows(&["3D fix"]);
    terminal.keyboard = File::open("/dev/null").unwrap();
    wait_until("the end", || terminal.program.try_wait().unwrap().is_some());
    assert_eq!(terminal.program.wait().unwrap().code(), Some(3));
}

fn a_tiny_terminal_will_do() {
    Terminal::start(&Bench::new(), "monitor --device sim --duration 3s", 3, 7).ends_with(0);
}

fn progress_has_counts_and_times() {
    let bench = Bench::new();
    let _module = bench.serve("m", "lc29h-aa");
    let skipped = "{ name: skipped, steps: [{ power: cycle }, { wait: 5h }, { wait_for: GGA }] }";
    bench.scenario(&[crate::bench::TALKS, "{ name: long, steps: [{ wait: 150m }, { wait_for: GGA }] }", skipped]);
    let mut terminal = Terminal::start(&bench, "run s.yaml --device m", 24, 80);
    terminal.shows(&["1/3 1 passed, 0 failed; 0:", "elapsed, about 2:2"]);
}
