//! Whether the host's clock can be trusted.

/// What the kernel says; chrony, ntpd and systemd-timesyncd all tell it.
#[cfg(target_os = "linux")]
pub fn is_synchronised() -> bool {
    use nix::libc;
    /// Microseconds. The kernel's bound grows when the time daemon loses its sources.
    const MOST_ERROR: libc::c_long = 500_000;
    // SAFETY: all zeros is a valid `timex`, and with no mode set `adjtimex` only fills it in.
    let (state, clock) = unsafe {
        let mut clock: libc::timex = std::mem::zeroed();
        (libc::adjtimex(&mut clock), clock)
    };
    (0..libc::TIME_ERROR).contains(&state) && clock.status & libc::STA_UNSYNC == 0 && clock.maxerror <= MOST_ERROR
}

#[cfg(not(target_os = "linux"))]
pub fn is_synchronised() -> bool {
    false
}
