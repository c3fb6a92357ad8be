//! Raw bytes over TCP, to one client at a time.

use super::{Port, unless_blocked};
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};

pub struct Tcp {
    pub address: SocketAddr,
    listener: Option<TcpListener>,
    client: Option<TcpStream>,
}

impl Tcp {
    pub fn listen(address: &str) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        Ok(Self { address: listener.local_addr()?, listener: Some(listener), client: None })
    }
}

impl Port for Tcp {
    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let mut buffer = [0; 4096];
        match self.client.as_mut().map(|client| unless_blocked(client.read(&mut buffer))) {
            Some(Ok(Some(0)) | Err(_)) => self.client = None,
            Some(Ok(Some(count))) => {
                // Its end of file may be next, and then a waiting client is no intruder.
                bytes.extend(&buffer[..count]);
                return Ok(false);
            }
            Some(Ok(None)) | None => {}
        }
        let Some(Ok((mut newcomer, _))) = self.listener.as_ref().map(TcpListener::accept) else { return Ok(false) };
        if self.client.is_some() {
            // In ser2net's words.
            let _ = newcomer.write_all(b"Port already in use\r\n");
        } else if newcomer.set_nonblocking(true).and_then(|()| newcomer.set_nodelay(true)).is_ok() {
            self.client = Some(newcomer);
            return Ok(true);
        }
        Ok(false)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.client.take_if(|client| !bytes.is_empty() && unless_blocked(client.write(bytes)).is_err());
        Ok(())
    }

    fn baud(&self) -> Option<u32> {
        None
    }

    fn set_present(&mut self, baud: Option<u32>) -> io::Result<()> {
        match baud {
            None => (self.listener, self.client) = (None, None),
            Some(_) if self.listener.is_none() => *self = Self::listen(&self.address.to_string())?,
            Some(_) => {}
        }
        Ok(())
    }
}
