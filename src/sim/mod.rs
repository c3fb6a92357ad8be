//! A module as a state machine: bytes and time in, bytes out.
//!
//! The specifications leave everything below open. It is what the simulator assumes, here or in the profiles, when no
//! reading is played. None of it has been compared with hardware.
//!
//! These settings are stored and change nothing on the line: PPS, interference cancellation, EASY, ephemeris extension
//! and storage, flow control, FLP, ALP, push-to-fix and `PMTK351`. No reading varies the value of a setting that no
//! query reads, because the runner could not restore it.
//!
//! # All families
//!
//! - A reply takes 2 to 80 ms. Surplus, missing and fractional parameters, and reserved fields that are not 0, are
//!   invalid.
//! - A message that cannot leave within a second (or one fix interval, if longer) is lost, with the rest of its group
//!   such as all GSV of the epoch. A log dump displaces other output. An epoch that has begun is finished when the
//!   engine stops.
//! - Times to fix scatter evenly by 10% and end on an epoch. Those of LC29H, LC79H and L89 are second-hand figures,
//!   RYS3520 has those of L89, and the others are typical of the chip.
//! - A boot takes 0.3 s, in which commands are lost.
//! - Every start has at least one epoch without a fix, off the grid of whole seconds. After a cold start or power loss
//!   the date is 1980 and no satellite is listed for the first 40% of the wait. A blocked sky costs the fix at once,
//!   and 2 s after it opens.
//! - There is no backup cell: power loss ends in a cold start, or a warm one after `PAIR511`. A reboot, engine on and
//!   the end of a sleep are hot starts, or warm after two hours. A change of constellations is a hot start.
//! - Without a fix the count is `00`, and DOP is `99.99` on the PAIR modules and empty on the others.
//! - Satellites under a mask stay in GSV. A tracked SBAS satellite makes the fix differential at once, and is never
//!   used for ranging. Below 0.2 m/s the course is held and the odometer stands. Beyond a navigation mode's limits
//!   there is no fix.
//! - Jamming is a warning at once and critical after 4 s, or 200 s if there is no fix. Reports start at 1 and climb a
//!   step at a time. Both bands show the same state. An open or shorted antenna receives nothing.
//! - Periodic modes begin with their run stage, a run that ends without a fix goes on for the second run time, and the
//!   smart mode acts as the strict one.
//! - LOCUS holds 8064 records, survives power loss and factory resets, logs nothing without a fix, and stops when full.
//! - Defaults that no specification gives are marked `assumed` in the profiles. Among them: `PAIR752` and `PMTK285`
//!   2,100 (type 1 on LC29H BA, CA, DA and EA), and RTCM, debug log and LOCUS off.
//!
//! # PAIR modules
//!
//! - The default rate is 115200 baud. Result 1 comes first where the specification's examples show it, and for 40% of
//!   other commands. A wrong or missing checksum draws result 4 from PAIR and nothing from PQTM. An unmet precondition,
//!   such as a save above 1 Hz with the engine on, draws result 2. Reserved navigation modes draw result 4.
//! - A boot sends lines of junk, acks that nobody asked for, `PAIR011`, and `PAIR010` with four fields and with two.
//!   `PAIR010` recurs every 60 s. `PAIR050` applies at once and is followed by `PAIR001,124,0`.
//! - `PAIR062,-1` takes a rate or none. `PAIR063,-1` sends one sentence a type. `PAIR513` and `PQTMSAVEPAR` save the
//!   same settings. The baud rate is stored at once.
//! - RTCM is sent once a second at any fix rate, with one ephemeris a constellation each second. 1005 holds the
//!   surveyed position, or else a fix, which it keeps until the module is 20 m from it. The debug log is random bytes.
//!
//! # LC29H and LC79H
//!
//! - A PQTM command that the variant lacks draws `ERROR,3`, as in the satpulse bench notes.
//! - Settings that only PQTM commands reach are lost at a reboot unless saved. Those that PAIR commands reach are kept.
//! - `PQTMRESTOREPAR` resets the baud rate too, as the specification says of all parameters; a related module was seen
//!   to keep it.
//! - `PQTMCFGMSGRATE` also takes the standard sentences, without a version, and refuses a message that the variant
//!   lacks. PQTM messages follow the fix rate above 1 Hz.
//! - `PQTMCFGRCVRMODE` applies at once and takes mode 0. Rover mode also switches MSM and 1005 off. Survey-in runs in
//!   either mode, with one observation a second.
//! - `PAIR066` takes every listed set, whatever `PAIR104` says. `PQTMCFGCNST` takes QZSS with every set. `PAIR410` is
//!   stored in the fitness and swimming modes, and acts in the others.
//! - `PAIR752` and `PQTMCFGPPS` hold separate values. `PQTMGNSSSTOP` leaves the module listening.
//! - The default firmware versions other than LC29H (AA)'s, and the layout of the one-sentence `PAIR063,-1`, are made
//!   up.
//!
//! # RTK
//!
//! - The rover needs a station position (1005 or 1006) within 50 km, and that station's MSM4 or MSM7 of five satellites
//!   that it uses too. It drops frames that fail their CRC, and observations that are over 10 s old or older than the
//!   last.
//! - It finds from the carrier ranges where the base really stands, and is as far off as the base's stated position.
//!   Ranges that fit no place in its own sky, such as those of a real station, do nothing.
//! - It is float at once, with errors of decimetres, and fixed after 6 to 9 s, with errors of a centimetre. At an age
//!   of 10 s it falls back to float, and at 20 s to its own fix. A restart or a lost fix forgets the corrections.
//! - RMC says F or R, and VTG and GLL say D. The age has one decimal and the station four digits. Base mode does not
//!   keep a module from being a rover.
//! - `--device sim` brings a healthy DA in base mode, 130 m away and exactly surveyed, which observes GPS and Galileo.
//!   All served modules share one sky, whatever their seeds, so any can be another's base. Give both the same
//!   `--start`, or none.
//!
//! # L89
//!
//! - It starts with GPS, Galileo, NavIC and QZSS, as its examples do, and with `PAIR098` mode 2. QZSS is listed under
//!   system ID 1.
//! - It listens after `PAIR003`, and is silent on unknown PQTM commands.
//! - `PQTMANTENNASTATUS` comes with every fix, with power on only in external mode. EASY never finishes an extension.
//!
//! # RYS3520
//!
//! - `PAIR021` gives the version; the rest of that sentence and the default version are made up.
//! - Above 1 Hz only GGA and RMC follow the fix rate. Past 12 satellites it sends further GSA sentences. QZSS is listed
//!   under system ID 1. It listens after `PAIR003` and in periodic sleep. GNS has four mode letters.
//! - GLP's preconditions are checked only when it is enabled, and allow QZSS. RLM comes each second while a return link
//!   message is broadcast.
//! - LOCUS starts with mode 1,1 and thresholds of 15 s, 1 m/s and 1 m. Any one trigger logs a record, and the speed
//!   trigger logs every fix at or above its threshold. `PAIR904` needs any of the three threshold modes.
//! - With V2.6.0, nine commands in ten are lost until sleep is locked out.
//!
//! # L76-LB, L26-LB and LC86L
//!
//! - It starts with GPS and GLONASS, lists at most 22 satellites, and gives positions to four decimals. BeiDou is
//!   numbered from 1.
//! - Invalid parameters draw flag 0, and a wrong checksum nothing. Queries other than `PMTK183` get no ack. `PMTK314`
//!   takes 19, 20 or 22 fields. Only one value of the last field of `PMTK353`'s ack is documented.
//! - Restarts send the boot output and keep the settings. Power loss resets them all, the baud rate too.
//! - The command that ends standby is carried out. In periodic standby it hears commands; in periodic backup it hears
//!   none while asleep. A power cycle or the wake pin ends perpetual backup.
//! - LOCUS logs every 15 s. `PMTK622,1` dumps the sector in use, and `PMTK622,0` the used sectors and at least two.
//! - `PMTKLSC` and `PMTKLSCB` come each second when enabled, and before the answer to `PMTK875,0`.
//!
//! # L30
//!
//! - It starts in NMEA at 4800 baud, with GSV every 5 s. `PSRF125` is answered by `PSRF195`, and any GSD4e version is
//!   taken for an L30. Invalid PSRF commands are ignored.
//! - `PSRF100` applies at once and keeps the fix. `PSRF103` takes message 8 (ZDA) and mode 1 (poll). `PSRF104` takes 0
//!   and 1 for a hot start. The position and time in a restart command are ignored. Power loss resets every setting.
//! - In binary it sends messages 2, 4, 7, 9, 41, 50 and 52 with each fix, and message 10 once after a restart. Message
//!   129 is acked before the switch. Message 19's fixed values and message 9's figures are made up.
//! - TricklePower sets the fix interval to the on-time over the duty cycle, in whole seconds.

mod bench;
mod commands;
mod config;
mod faults;
mod features;
mod inbox;
mod module;
mod navigator;
mod output;
mod power;
pub(crate) mod rtcm;
mod rtk;
mod store;
#[cfg(test)]
mod tests;
mod wire;
pub(crate) mod world;

pub use faults::{Fault, drawn_readings};
pub use module::{Module, Options};
