//! The serial ports of this machine, and the USB adapters behind them.

use super::file::UsbMatch;
use crate::yaml::Text;
use serialport::SerialPortType;
use std::path::Path;
use std::{fmt, fs, io};

#[derive(Clone, Debug)]
pub struct Port {
    pub path: String,
    /// Everything that is known of its adapter.
    pub usb: Option<UsbMatch>,
}

pub fn ports() -> io::Result<Vec<Port>> {
    // The library panics without it, as in some containers.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Ok(Vec::new());
    }
    let port = |info: serialport::SerialPortInfo| Port {
        path: info.port_name,
        usb: match info.port_type {
            SerialPortType::UsbPort(usb) => Some(UsbMatch {
                serial: usb.serial_number.map(Text),
                id: Some(Text(format!("{:04x}:{:04x}", usb.vid, usb.pid))),
                position: usb.location.map(|location| Text(location.to_string())),
                interface: usb.interface,
                port: None,
            }),
            _ => None,
        },
    };
    let mut ports: Vec<Port> = serialport::available_ports()?.into_iter().map(port).collect();
    // macOS lists each port twice, and its dial-in name waits for a carrier.
    ports.retain(|port| !port.path.starts_with("/dev/tty."));
    number_ports(&mut ports, number_from_driver);
    Ok(ports)
}

/// Sorts the ports, and tells apart those that share a USB interface, as on a Moxa UPort.
fn number_ports(ports: &mut [Port], from_driver: impl Fn(&str) -> Option<u8>) {
    // By length first, so that COM10 follows COM9.
    ports.sort_by_key(|port| (port.path.len(), port.path.clone()));
    let adapters = Vec::from_iter(ports.iter().map(|port| port.usb.clone()));
    for (index, Port { path, usb }) in ports.iter_mut().enumerate() {
        // Without a position, ports that look alike may as well be on two adapters.
        let Some(usb) = usb.as_mut().filter(|usb| usb.position.is_some()) else { continue };
        let alike = |adapters: &[Option<UsbMatch>]| adapters.iter().flatten().filter(|&other| other == usb).count();
        let number = from_driver(path).or(alike(&adapters[..index]).try_into().ok());
        // A lone port keeps the name without a number, under which its locks and notes are kept.
        if alike(&adapters) > 1 || number != Some(0) {
            usb.port = number;
        }
    }
}

/// Only Linux tells it. There the names need not be in the order of the ports.
fn number_from_driver(path: &str) -> Option<u8> {
    let file = Path::new("/sys/class/tty").join(Path::new(path).file_name()?).join("device/port_number");
    fs::read_to_string(file).ok()?.trim().parse().ok()
}

/// The adapter behind a port's name, or behind a link to it.
pub fn adapter_at(path: &str) -> Option<UsbMatch> {
    let real = fs::canonicalize(path).ok();
    let is_it = |port: &Port| port.path.eq_ignore_ascii_case(path) || real.as_deref() == Some(Path::new(&port.path));
    ports().ok()?.into_iter().find(is_it)?.usb
}

impl UsbMatch {
    pub fn check(&self) -> Result<(), String> {
        let is_hex = |text: &str| text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        match &self.id {
            Some(id) if !id.split_once(':').is_some_and(|(vendor, product)| is_hex(vendor) && is_hex(product)) => {
                Err(format!("the id `{}` is not VID:PID, such as 10c4:ea60", id.0))
            }
            None if self.serial.is_none() && self.position.is_none() => {
                Err("name the adapter's `serial`, `id` or `position`".into())
            }
            _ => Ok(()),
        }
    }

    fn fits(&self, adapter: &Self) -> bool {
        let agree = |wanted: &Option<Text>, found: &Option<Text>| {
            wanted.as_ref().is_none_or(|wanted| found.as_ref().is_some_and(|found| found.eq_ignore_ascii_case(wanted)))
        };
        agree(&self.serial, &adapter.serial)
            && agree(&self.id, &adapter.id)
            && agree(&self.position, &adapter.position)
            && (self.interface.is_none() || self.interface == adapter.interface)
            && self.port.is_none_or(|port| port == adapter.port.unwrap_or(0))
    }

    pub fn find(&self, ports: &[Port]) -> io::Result<Port> {
        let fitting = Vec::from_iter(ports.iter().filter(|port| port.usb.as_ref().is_some_and(|usb| self.fits(usb))));
        match fitting[..] {
            [only] => Ok(only.clone()),
            [] => Err(io::Error::new(
                io::ErrorKind::NotFound,
                format!("no port is {self}; check the cable, and see `gnss-hil probe`"),
            )),
            _ => {
                let paths = Vec::from_iter(fitting.iter().map(|port| port.path.as_str())).join(", ");
                let message =
                    format!("{self} is ambiguous: it fits {paths}; add its `position`, `interface` or `port`");
                Err(io::Error::new(io::ErrorKind::InvalidInput, message))
            }
        }
    }
}

impl fmt::Display for UsbMatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("usb")?;
        for (key, value) in [("id", &self.id), ("serial", &self.serial), ("position", &self.position)] {
            value.iter().try_for_each(|value| write!(f, " {key} {}", value.0))?;
        }
        self.interface.iter().try_for_each(|interface| write!(f, " interface {interface}"))?;
        self.port.iter().try_for_each(|port| write!(f, " port {port}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::yaml::Source;
    use rstest::rstest;

    fn usb(keys: &str) -> UsbMatch {
        Source::builtin("rig", format!("{{ {keys} }}")).parse().unwrap()
    }

    #[rstest]
    #[case("id: 1A86:7523", "/dev/c")]
    #[case("serial: 0001, position: 1-1.10", "/dev/b")]
    #[case("position: 1-1.1", "/dev/a")]
    #[case("serial: FT1, interface: 1", "/dev/e")]
    #[case("serial: 0001", "ambiguous: it fits /dev/a, /dev/b")]
    #[case("serial: FT1", "ambiguous")]
    #[case("id: 1a86:7523, serial: 0001", "no port is usb id 1a86:7523 serial 0001")]
    fn exactly_one_adapter_must_fit(#[case] wanted: &str, #[case] told: &str) {
        let ports = [
            ("/dev/a", "id: 10c4:ea60, serial: 0001, position: 1-1.1"),
            ("/dev/b", "id: 10c4:ea60, serial: 0001, position: 1-1.10"),
            ("/dev/c", "id: 1a86:7523, position: 1-2"),
            ("/dev/d", "id: 0403:6010, serial: FT1, position: 1-3, interface: 0"),
            ("/dev/e", "id: 0403:6010, serial: FT1, position: 1-3, interface: 1"),
        ];
        let ports = ports.map(|(path, keys)| Port { path: path.into(), usb: Some(usb(keys)) });
        match usb(wanted).find(&ports) {
            Ok(port) => assert_eq!(port.path, told),
            Err(error) => assert!(!told.starts_with('/') && error.to_string().contains(told), "{error}"),
        }
    }

    #[rstest]
    #[case::by_name(&[], [("COM8", None), ("COM9", Some(0)), ("COM10", Some(1))])]
    #[case::by_driver(&[("COM8", 0), ("COM9", 1), ("COM10", 0)], [("COM8", None), ("COM9", Some(1)), ("COM10", Some(0))])]
    fn ports_on_one_interface_are_told_apart(#[case] told: &[(&str, u8)], #[case] numbers: [(&str, Option<u8>); 3]) {
        let mut ports = [("COM10", "1-2"), ("COM9", "1-2"), ("COM8", "1-3")].map(|(path, position)| Port {
            path: path.into(),
            usb: Some(usb(&format!("id: 110a:1250, position: {position}, interface: 0"))),
        });
        number_ports(&mut ports, |path| told.iter().find(|(name, _)| *name == path).map(|&(_, number)| number));
        for (port, (path, number)) in ports.iter().zip(numbers) {
            let adapter = port.usb.as_ref().unwrap();
            assert_eq!((&*port.path, adapter.port), (path, number));
            assert_eq!(adapter.find(&ports).unwrap().path, path);
        }
        assert!(usb("position: 1-2").find(&ports).unwrap_err().to_string().contains("or `port`"));
    }
}
