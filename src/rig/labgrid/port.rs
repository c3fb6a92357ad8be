//! A place's serial port, read from what `labgrid-client show` prints.

use crate::transport::Address;
use regex_lite::Regex;
use std::io::ErrorKind;

pub fn exported_port(shown: &str, wanted: Option<&str>) -> Result<(Address, Option<u32>), (ErrorKind, &'static str)> {
    let is_wanted = |block: &&str| {
        block.lines().next().is_some_and(|title| title.contains("/NetworkSerialPort/"))
            && wanted.is_none_or(|name| block.split('\'').next() == Some(name))
    };
    let block = match shown.split("Acquired resource '").skip(1).filter(is_wanted).collect::<Vec<_>>()[..] {
        [only] => only,
        [] => return Err((ErrorKind::InvalidInput, "has no such serial port")),
        _ => return Err((ErrorKind::InvalidInput, "has several serial ports; name one with `resource`")),
    };
    let value =
        |key: &str| Some(Regex::new(&format!(r"'{key}': '?([^',\s}}]+)")).ok()?.captures(block)?.get(1)?.as_str());
    if value("proxy_required") == Some("True") {
        return Err((ErrorKind::InvalidInput, "is on an isolated exporter, which needs an SSH tunnel"));
    }
    let (Some(host), Some(port)) = (value("host"), value("port").and_then(|port| port.parse::<u16>().ok())) else {
        return Err((ErrorKind::NotFound, "does not export its serial port; is the adapter plugged in?"));
    };
    let peer = if host.contains(':') { format!("[{host}]:{port}") } else { format!("{host}:{port}") };
    let address = if value("protocol") == Some("raw") { Address::Tcp(peer) } else { Address::Rfc2217(peer) };
    Ok((address, value("speed").and_then(|speed| speed.parse().ok())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rstest::rstest;

    const SHOWN: &str = "Place 'roof':
  acquired: lab/ci
Acquired resource 'power' (lab/roof/NetworkPowerPort/power):
  {'params': {'host': 'pdu', 'index': 1}}
Acquired resource 'gnss' (lab/roof/NetworkSerialPort/USBSerialPort):
  {'params': {'extra': {'path': '/dev/ttyUSB0', 'proxy': 'lab', 'proxy_required': False},
              'host': 'lab',
              'port': 40123,
              'speed': 9600}}
Acquired resource 'debug' (lab/roof/NetworkSerialPort/debug):
  {'params': {'host': 'lab', 'port': None, 'speed': 115200}}";

    #[rstest]
    #[case(Some("gnss"), Ok((Address::Rfc2217("lab:40123".into()), Some(9600))))]
    #[case(Some("debug"), Err(ErrorKind::NotFound))]
    #[case(Some("power"), Err(ErrorKind::InvalidInput))]
    #[case(None, Err(ErrorKind::InvalidInput))]
    fn reads_the_exported_port(#[case] name: Option<&str>, #[case] port: Result<(Address, Option<u32>), ErrorKind>) {
        assert_eq!(exported_port(SHOWN, name).map_err(|(kind, _)| kind), port);
    }
}
