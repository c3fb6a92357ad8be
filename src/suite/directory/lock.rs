//! A lock on a directory, which dies with its process and leaves no file.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

pub struct Lock {
    _file: File,
}

impl Lock {
    /// Fails with `WouldBlock` while another holds it.
    #[cfg(unix)]
    pub fn take(directory: &Path) -> io::Result<Self> {
        let file = File::open(directory)?;
        match file.try_lock() {
            Err(std::fs::TryLockError::WouldBlock) => Err(ErrorKind::WouldBlock.into()),
            // A file system without locks must still be usable.
            _ => Ok(Self { _file: file }),
        }
    }

    /// Windows cannot lock a directory, so a file in it is held that nobody else may open.
    #[cfg(windows)]
    pub fn take(directory: &Path) -> io::Result<Self> {
        use std::os::windows::fs::OpenOptionsExt;
        const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
        const ERROR_SHARING_VIOLATION: i32 = 32;
        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
        match options.open(directory.join(".lock")) {
            Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => Err(ErrorKind::WouldBlock.into()),
            opened => opened.map(|file| Self { _file: file }),
        }
    }
}
