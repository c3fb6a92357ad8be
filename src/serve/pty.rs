//! A pseudo-terminal behind a symbolic link.

use super::{Port, unless_blocked};
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::libc;
use nix::sys::termios::{self, BaudRate, FlushArg, SetArg};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Output that has waited this long has no reader.
const UNREAD_TIME: Duration = Duration::from_secs(2);

nix::ioctl_none_bad!(end_exclusive_use, libc::TIOCNXCL);
nix::ioctl_read_bad!(count_unread, libc::FIONREAD, libc::c_int);
#[cfg(target_os = "linux")]
nix::ioctl_read_bad!(get_line, libc::TCGETS2, libc::termios2);
#[cfg(target_os = "linux")]
nix::ioctl_write_ptr_bad!(set_line, libc::TCSETS2, libc::termios2);

pub struct Pty {
    link: PathBuf,
    pair: Option<Pair>,
}

struct Pair {
    master: File,
    /// Kept open, or the master would hang up between clients.
    slave: OwnedFd,
    name: PathBuf,
    attended_at: Instant,
    /// Bytes that waited before the last write. Fewer now means that someone reads.
    unread: libc::c_int,
    baud: Option<u32>,
}

impl Pty {
    pub fn create(link: &Path, baud: u32) -> io::Result<Self> {
        let mut pty = Self { link: link.into(), pair: None };
        pty.set_present(Some(baud))?;
        Ok(pty)
    }

    /// Replaces only the link that a killed simulator may have left.
    fn link_to(&self, name: &Path) -> io::Result<()> {
        if fs::read_link(&self.link).is_ok_and(|target| crate::transport::is_pty(&target)) {
            fs::remove_file(&self.link)?;
        }
        std::os::unix::fs::symlink(name, &self.link).map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => io::Error::other("it exists, and is not a link to a pseudo-terminal"),
            _ => error,
        })
    }

    fn unlink(&mut self) {
        if self.pair.take().is_some_and(|pair| fs::read_link(&self.link).is_ok_and(|target| target == pair.name)) {
            let _ = fs::remove_file(&self.link);
        }
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        self.unlink();
    }
}

impl Pair {
    fn open(baud: u32) -> io::Result<Self> {
        let nix::pty::OpenptyResult { master, slave } = nix::pty::openpty(None, None)?;
        let mut settings = termios::tcgetattr(&slave)?;
        // A fresh one echoes.
        termios::cfmakeraw(&mut settings);
        let named = match baud {
            4800 => BaudRate::B4800,
            9600 => BaudRate::B9600,
            19_200 => BaudRate::B19200,
            38_400 => BaudRate::B38400,
            57_600 => BaudRate::B57600,
            _ => BaudRate::B115200,
        };
        termios::cfsetspeed(&mut settings, named)?;
        termios::tcsetattr(&slave, SetArg::TCSANOW, &settings)?;
        #[cfg(target_os = "linux")]
        if let Some(mut line) = line(&slave).filter(|line| line.c_ospeed != baud) {
            line.c_cflag = line.c_cflag & !(libc::CBAUD | libc::CIBAUD) | libc::BOTHER;
            line.c_ispeed = baud;
            line.c_ospeed = baud;
            // SAFETY: the descriptor is open, and the call only reads `line`.
            unsafe { set_line(slave.as_raw_fd(), &line) }?;
        }
        fcntl(&master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        let (name, baud) = (nix::unistd::ttyname(&slave)?, client_baud(&slave));
        Ok(Self { master: master.into(), slave, name, attended_at: Instant::now(), unread: 0, baud })
    }

    fn drop_unread(&mut self) -> io::Result<()> {
        self.attended_at = Instant::now();
        Ok(termios::tcflush(&self.slave, FlushArg::TCIFLUSH)?)
    }
}

#[cfg(target_os = "linux")]
fn line(slave: &OwnedFd) -> Option<libc::termios2> {
    // SAFETY: all zeros is a valid `termios2`, and the call writes no more than one.
    unsafe {
        let mut line = std::mem::zeroed();
        get_line(slave.as_raw_fd(), &mut line).ok().map(|_| line)
    }
}

#[cfg(target_os = "linux")]
fn client_baud(slave: &OwnedFd) -> Option<u32> {
    line(slave).map(|line| line.c_ospeed)
}

/// Elsewhere a pseudo-terminal may refuse a baud rate, so every client is taken to be right.
#[cfg(not(target_os = "linux"))]
fn client_baud(_: &OwnedFd) -> Option<u32> {
    None
}

impl Port for Pty {
    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let Some(pair) = &mut self.pair else { return Ok(false) };
        let mut buffer = [0; 4096];
        if let Some(count) = unless_blocked(pair.master.read(&mut buffer))? {
            bytes.extend(&buffer[..count]);
            pair.attended_at = Instant::now();
        }
        let baud = client_baud(&pair.slave);
        if std::mem::replace(&mut pair.baud, baud) != baud {
            pair.drop_unread()?;
        }
        // A killed client leaves the terminal exclusive, and then only root could open it.
        // SAFETY: the descriptor is open, and the call takes no argument.
        let _ = unsafe { end_exclusive_use(pair.slave.as_raw_fd()) };
        Ok(false)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let Some(pair) = self.pair.as_mut() else { return Ok(()) };
        let mut unread = 0;
        // SAFETY: the descriptor is open, and the call writes one `c_int`.
        unsafe { count_unread(pair.slave.as_raw_fd(), &mut unread) }?;
        if unread < std::mem::replace(&mut pair.unread, unread) || unread == 0 {
            pair.attended_at = Instant::now();
        } else if pair.attended_at.elapsed() > UNREAD_TIME {
            pair.drop_unread()?;
        }
        unless_blocked(pair.master.write(bytes)).map(drop)
    }

    fn baud(&self) -> Option<u32> {
        self.pair.as_ref()?.baud
    }

    fn set_present(&mut self, baud: Option<u32>) -> io::Result<()> {
        match baud {
            None => self.unlink(),
            Some(baud) if self.pair.is_none() => {
                let pair = Pair::open(baud)?;
                self.link_to(&pair.name)?;
                self.pair = Some(pair);
            }
            Some(_) => {}
        }
        Ok(())
    }
}
