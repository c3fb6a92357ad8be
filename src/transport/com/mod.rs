//! A serial port on Windows, which is free for the next program as soon as it is dropped.
//!
//! `tokio-serial` does not serve here. Its handle is closed only when the runtime next polls, and never if the runtime
//! goes first. It also clears DTR and RTS at every change of the baud rate.

mod handle;

use super::control_lines::{ControlLines, Line};
use handle::Handle;
use std::io;
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

/// Bytes from the port, or the error that has ended a thread.
type Received = io::Result<Vec<u8>>;

/// The fields are dropped in this order: the channels end the threads, and the threads let go of the handle.
pub struct Port {
    outgoing: mpsc::Sender<Vec<u8>>,
    incoming: UnboundedReceiver<Received>,
    _threads: [Joined; 2],
    handle: Arc<Handle>,
    lines: ControlLines,
}

/// Waits for its thread when dropped.
struct Joined(Option<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        let _ = self.0.take().map(JoinHandle::join);
    }
}

impl Port {
    pub fn open(path: &str, baud: u32, lines: ControlLines) -> io::Result<Self> {
        let handle = Arc::new(Handle::open(path)?);
        handle.configure(baud, lines)?;
        let (outgoing, unsent) = mpsc::channel();
        let (received, incoming) = unbounded_channel();
        let (reading, writing, failed) = (handle.clone(), handle.clone(), received.clone());
        let threads = [
            thread::spawn(move || keep_reading(&reading, &received)),
            thread::spawn(move || keep_writing(&writing, &unsent, &failed)),
        ];
        Ok(Self { outgoing, incoming, _threads: threads.map(|thread| Joined(Some(thread))), handle, lines })
    }

    pub async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        buffer.extend(self.incoming.recv().await.ok_or(io::ErrorKind::BrokenPipe)??);
        Ok(())
    }

    /// It does not wait for the line to drain, so a failure comes from `read`.
    pub async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.outgoing.send(bytes.to_vec()).map_err(|_| io::Error::other("an earlier write has failed"))
    }

    /// What the driver says, if it does.
    pub fn baud(&self) -> Option<u32> {
        self.handle.baud().ok()
    }

    pub fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.handle.configure(baud, self.lines)
    }

    pub fn set_line(&mut self, line: Line, is_asserted: bool) -> io::Result<()> {
        self.handle.set_line(line, is_asserted)
    }
}

/// It also empties the driver's small buffer while the module's thread waits for a command of the rig.
fn keep_reading(handle: &Handle, received: &UnboundedSender<Received>) {
    while !received.is_closed() {
        match handle.read() {
            Ok(bytes) if bytes.is_empty() => {}
            Ok(bytes) => _ = received.send(Ok(bytes)),
            Err(error) => return drop(received.send(Err(error))),
        }
    }
}

/// What was written before the port was dropped still goes out.
fn keep_writing(handle: &Handle, unsent: &mpsc::Receiver<Vec<u8>>, failed: &UnboundedSender<Received>) {
    if let Err(error) = unsent.iter().try_for_each(|bytes| handle.write(&bytes)) {
        let _ = failed.send(Err(error));
    }
}
