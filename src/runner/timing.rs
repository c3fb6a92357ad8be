//! How long the runner waits, and why. The waits that a scenario can set are in `scenario::action`.

use std::time::Duration;

/// Long enough to hold one epoch at the slowest fix rate, 1 Hz, even if it is late.
pub const ONE_EPOCH: Duration = Duration::from_millis(1200);
/// The same for two.
pub const TWO_EPOCHS: Duration = Duration::from_millis(2500);
/// A partial epoch, a whole one, and the start of the next.
pub const THREE_EPOCHS: Duration = Duration::from_millis(3500);

/// No frame has a pause this long in it, so what is held back began with a false start.
pub const QUIET_LINE: Duration = Duration::from_millis(100);
/// For a port to take a command's bytes.
pub const WRITE: Duration = Duration::from_secs(5);
/// For an adapter to send what is in its buffer.
pub const ADAPTER_SENDS: Duration = Duration::from_millis(50);
/// For an adapter to hand over the bytes that it got at the last baud rate.
pub const ADAPTER_EMPTIES: Duration = Duration::from_millis(150);
/// For an adapter that was unplugged to come back, and between the tries to open it.
pub const REOPEN: Duration = Duration::from_secs(10);
pub const REOPEN_PAUSE: Duration = Duration::from_millis(250);

/// Before a command is sent again to a module that was busy.
pub const BUSY_PAUSE: Duration = Duration::from_millis(500);
/// Output that arrives this soon after a command may have been on its way before it.
pub const OUTPUT_ON_ITS_WAY: Duration = Duration::from_millis(300);
/// After a change of baud rate or protocol.
pub const LINE_CHANGE: Duration = Duration::from_millis(1500);

/// For the supply to collapse, and for the last bytes to come in.
pub const POWER_FALL: Duration = Duration::from_millis(500);
/// Longer than an epoch, so that a module that still runs gives itself away.
pub const POWER_OFF_SILENCE: Duration = Duration::from_millis(1500);
/// From power-on to the first byte.
pub const BOOT: Duration = Duration::from_secs(10);
/// Just after power-on a command's final result may never come.
pub const AFTER_BOOT: Duration = Duration::from_millis(1500);
/// After a restart, boot messages and acks that nobody asked for can come for this long.
pub const BOOT_MESSAGES: Duration = Duration::from_secs(8);

/// Twice the slowest default rate, GSV every 5 s.
pub const SLOW_OUTPUT: Duration = Duration::from_secs(11);
/// For output that is due to come at all, at any rate that a module may have been set to.
pub const ANY_OUTPUT: Duration = Duration::from_secs(30);
/// A cold start under a poor sky.
pub const FIRST_FIX: Duration = Duration::from_secs(180);
/// One under an open sky.
pub const COLD_START: Duration = Duration::from_secs(60);
/// A new fix is still converging for this long.
pub const YOUNG_FIX: Duration = Duration::from_secs(12);

/// A teardown puts back what no profile knows of, so it gets this long after a time limit or an interrupt.
pub const TEARDOWN_GRACE: Duration = Duration::from_secs(10);

/// Between the copies of the command that locks sleep out; an ack usually takes under 80 ms.
pub const LOCK_PAUSE: Duration = Duration::from_millis(200);
/// After a boot during the preflight, how long to watch for another.
pub const NEXT_BOOT: Duration = Duration::from_secs(6);
/// How long a module that no case acts on is watched for a fault that it has shown; the rules need several epochs.
pub const IDLE_WATCH: Duration = Duration::from_secs(12);
/// A host that stood still for this long has missed output and deadlines.
pub const STALL: Duration = Duration::from_secs(1);
/// How long a module is left alone to see whether it boots by itself.
pub const BOOT_WATCH: Duration = Duration::from_secs(30);

/// Between the tries to reach a source of corrections.
pub const SOURCE_RETRY: Duration = Duration::from_secs(2);
/// Observations come once a second. After a longer pause a healthy rover may lose its RTK fix.
pub const SOURCE_PAUSES: Duration = Duration::from_millis(3500);
/// A source without observations for this long is down.
pub const SOURCE_IS_QUIET: Duration = Duration::from_secs(10);
/// A network caster first has to compute a station for the rover's position.
pub const FIRST_OBSERVATIONS: Duration = Duration::from_secs(30);
/// Casters send the station's position once or twice a minute at least.
pub const FIRST_STATION: Duration = Duration::from_secs(70);
/// Between the positions that a caster is sent.
pub const POSITION_UPLOAD: Duration = Duration::from_secs(10);
/// A correction that has waited this long for the line is dropped, so that the others stay fresh.
pub const FRAME_WAITS: Duration = Duration::from_secs(2);
/// For a rover to give up its RTK solution after a case.
pub const RTK_ENDS: Duration = Duration::from_secs(150);
/// For a module in base mode to have a fix again, and to send its position.
pub const BASE_STARTS: Duration = Duration::from_secs(20);
/// A base without observations for this long is put back and set up again.
pub const BASE_IS_QUIET: Duration = Duration::from_secs(5);
