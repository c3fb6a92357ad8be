//! The system's calls on a COM port. Each returns within a time limit, and leaves nothing under way.

use crate::transport::control_lines::{ControlLines, Line};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::ptr::{null, null_mut};
use windows_sys::Win32::Devices::Communication::{
    CLRDTR, CLRRTS, COMMTIMEOUTS, COMSTAT, ClearCommError, DCB, EscapeCommFunction, GetCommState, NOPARITY, ONESTOPBIT,
    SETDTR, SETRTS, SetCommState, SetCommTimeouts, SetupComm,
};
use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_BUSY, ERROR_IO_PENDING, ERROR_SEM_TIMEOUT, ERROR_SHARING_VIOLATION, ERROR_TIMEOUT,
    HANDLE, WAIT_TIMEOUT,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_FLAG_OVERLAPPED, ReadFile, WriteFile};
use windows_sys::Win32::System::IO::{GetOverlappedResult, OVERLAPPED};
use windows_sys::Win32::System::Threading::CreateEventW;
use windows_sys::core::BOOL;

const BUFFER_SIZE: u32 = 1 << 16;
/// In milliseconds. The wait for a first byte is also the longest that closing a quiet port takes.
const TIMEOUTS: COMMTIMEOUTS = COMMTIMEOUTS {
    ReadIntervalTimeout: 0,
    ReadTotalTimeoutMultiplier: 0,
    ReadTotalTimeoutConstant: 50,
    // A byte takes 8.3 at 1200 baud.
    WriteTotalTimeoutMultiplier: 10,
    WriteTotalTimeoutConstant: 2000,
};
/// The flags of a DCB. All others stay clear, which turns off flow control and the replacing of bytes.
const BINARY: u32 = 1;
const DTR_ASSERTED: u32 = 1 << 4;
const RTS_ASSERTED: u32 = 1 << 12;

pub struct Handle(File);

impl Handle {
    pub fn open(name: &str) -> io::Result<Self> {
        // Without the prefix, only COM1 to COM9 are ports.
        let path = if name.starts_with('\\') { name.into() } else { format!(r"\\.\{name}") };
        // Overlapped, or a write would wait for the read of the other thread.
        let file = File::options().read(true).write(true).share_mode(0).custom_flags(FILE_FLAG_OVERLAPPED).open(path);
        let handle = Self(file.map_err(|error| match code(&error) {
            ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION | ERROR_BUSY => {
                io::Error::new(ErrorKind::ResourceBusy, error)
            }
            _ => error,
        })?);
        // SAFETY: the handle is open. The sizes are a wish, which a driver may refuse.
        unsafe { SetupComm(handle.raw(), BUFFER_SIZE, BUFFER_SIZE) };
        // SAFETY: the handle is open, and the call only reads the timeouts.
        succeeded(unsafe { SetCommTimeouts(handle.raw(), &TIMEOUTS) })?;
        Ok(handle)
    }

    fn raw(&self) -> HANDLE {
        self.0.as_raw_handle()
    }

    fn settings(&self) -> io::Result<DCB> {
        let mut settings = DCB { DCBlength: size_of::<DCB>() as u32, ..DCB::default() };
        // SAFETY: the handle is open, and the call writes one DCB.
        succeeded(unsafe { GetCommState(self.raw(), &mut settings) }).map(|()| settings)
    }

    pub fn baud(&self) -> io::Result<u32> {
        self.settings().map(|settings| settings.BaudRate)
    }

    /// Windows sets the lines anew along with the baud rate, so without their levels here they would pulse.
    pub fn configure(&self, baud: u32, lines: ControlLines) -> io::Result<()> {
        let flag = |line, flag| if lines.is_asserted(line) { flag } else { 0 };
        let settings = DCB {
            BaudRate: baud,
            _bitfield: BINARY | flag(Line::Dtr, DTR_ASSERTED) | flag(Line::Rts, RTS_ASSERTED),
            ByteSize: 8,
            Parity: NOPARITY,
            StopBits: ONESTOPBIT,
            // Unused, but the call fails if a driver has left them equal.
            XonChar: 0x11,
            XoffChar: 0x13,
            ..self.settings()?
        };
        // SAFETY: the handle is open, and the call only reads the DCB.
        succeeded(unsafe { SetCommState(self.raw(), &settings) })
    }

    /// Unlike `configure`, it tells if the port has no such line.
    pub fn set_line(&self, line: Line, is_asserted: bool) -> io::Result<()> {
        let function = match (line, is_asserted) {
            (Line::Dtr, true) => SETDTR,
            (Line::Dtr, false) => CLRDTR,
            (Line::Rts, true) => SETRTS,
            (Line::Rts, false) => CLRRTS,
        };
        // SAFETY: the handle is open.
        succeeded(unsafe { EscapeCommFunction(self.raw(), function) })
    }

    /// What has come, or else the next byte, or nothing. A read for more would hold bytes back until it had them all.
    pub fn read(&self) -> io::Result<Vec<u8>> {
        let (mut errors, mut status) = (0, COMSTAT::default());
        // SAFETY: the handle is open, and the call writes one of each.
        succeeded(unsafe { ClearCommError(self.raw(), &mut errors, &mut status) })?;
        let wanted = status.cbInQue.clamp(1, BUFFER_SIZE);
        let mut bytes = vec![0; wanted as usize];
        // SAFETY: `bytes` has that length, and is left alone until the transfer has ended.
        let count =
            self.transfer(|state| unsafe { ReadFile(self.raw(), bytes.as_mut_ptr(), wanted, null_mut(), state) })?;
        bytes.truncate(count);
        Ok(bytes)
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let length = u32::try_from(bytes.len()).map_err(io::Error::other)?;
        // SAFETY: `bytes` has that length, and outlives the transfer.
        let count =
            self.transfer(|state| unsafe { WriteFile(self.raw(), bytes.as_ptr(), length, null_mut(), state) })?;
        if count == bytes.len() { Ok(()) } else { Err(io::Error::new(ErrorKind::TimedOut, "the port takes no bytes")) }
    }

    /// Starts a read or a write, and waits for its end. Returns how many bytes were moved in time.
    fn transfer(&self, start: impl FnOnce(*mut OVERLAPPED) -> BOOL) -> io::Result<usize> {
        let event = new_event()?;
        let mut state = OVERLAPPED { hEvent: event.as_raw_handle(), ..OVERLAPPED::default() };
        let (state, mut count) = (&raw mut state, 0);
        let ended = match succeeded(start(state)) {
            Err(error) if code(&error) != ERROR_IO_PENDING => Err(error),
            // SAFETY: the state and its event live until this returns, which it does only at the end of the transfer.
            _ => succeeded(unsafe { GetOverlappedResult(self.raw(), state, &mut count, 1) }),
        };
        match ended {
            // Drivers differ in whether the end of the time is an error.
            Err(error) if !matches!(code(&error), WAIT_TIMEOUT | ERROR_TIMEOUT | ERROR_SEM_TIMEOUT) => Err(error),
            _ => Ok(count as usize),
        }
    }
}

fn new_event() -> io::Result<OwnedHandle> {
    // SAFETY: the attributes and the name may be null.
    let event = unsafe { CreateEventW(null(), 1, 0, null()) };
    // SAFETY: it is open, and has no other owner.
    if event.is_null() { Err(io::Error::last_os_error()) } else { Ok(unsafe { OwnedHandle::from_raw_handle(event) }) }
}

fn succeeded(result: BOOL) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn code(error: &io::Error) -> u32 {
    error.raw_os_error().unwrap_or_default() as u32
}
