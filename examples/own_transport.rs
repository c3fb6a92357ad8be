//! Runs the LC29H smoke cases over a transport of one's own: here, a plain TCP stream.
//!
//! ```sh
//! gnss-hil sim --variant lc29h-aa --tcp 127.0.0.1:4000 &
//! cargo run --example own_transport -- 127.0.0.1:4000 reports/own
//! ```

use gnss_hil::{Options, Suite, Transport, async_trait};
use std::io;
use std::path::Path;
use std::process::ExitCode;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

struct Socket(TcpStream);

#[async_trait(?Send)]
impl Transport for Socket {
    async fn read(&mut self, buffer: &mut Vec<u8>) -> io::Result<()> {
        match self.0.read_buf(buffer).await? {
            0 => Err(io::ErrorKind::ConnectionAborted.into()),
            _ => Ok(()),
        }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes).await
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [address, out] = &arguments[..] else { return Err("usage: own_transport ADDRESS OUT_DIR".into()) };

    let suite = Suite::load(&["scenarios/lc29h".into()], &[])?;
    let mut options = Options::default();
    options.tags.push("smoke".into());
    let totals = suite.run(&mut Socket(TcpStream::connect(address).await?), &options, Path::new(out)).await?;

    println!("{totals:?}");
    Ok(if totals.is_pass() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
