//! The start and the end of a case that needs corrections.

use crate::analysis::rtk::Gga;
use crate::runner::error::CaseError;
use crate::runner::port::{Feed, Port};
use crate::runner::session::Session;
use crate::runner::timing::{ONE_EPOCH, OUTPUT_ON_ITS_WAY, RTK_ENDS, TWO_EPOCHS};
use crate::runner::{Module, Slot};
use crate::scenario::Case;
use crate::scenario::file::Need;
use std::io;

/// For a case that needs them. It waits until the source is reached, which a base is once it is set up.
pub async fn start_corrections(session: &mut Session<'_>, slot: &Slot, case: &Case) -> Result<(), CaseError> {
    let Some(source) = slot.corrections.clone().filter(|_| case.needs_corrections()) else { return Ok(()) };
    let baud = session.home().baud;
    let port = session.port_mut();
    port.start_feed(source, baud);
    read_until(port, |feed| feed.stream().is_some()).await?;
    match port.feed().and_then(|feed| feed.stream()?.why_not_base_mode.as_ref()) {
        Some(reason) if case.needs.contains(&Need::Base) => Err(CaseError::skip(format!("needs base: {reason}"))),
        _ => Ok(()),
    }
}

/// Waits for observations and the station's position. That they come shows that the source has held so far.
pub async fn await_corrections(port: &mut Port<'_>) -> io::Result<()> {
    let since = port.now();
    read_until(port, |feed| feed.has_delivered_since(since)).await
}

/// The feed ends this with an error if it takes too long.
async fn read_until(port: &mut Port<'_>, holds: impl Fn(&Feed) -> bool) -> io::Result<()> {
    while let Some(feed) = port.feed() {
        feed.check()?;
        if holds(feed) {
            break;
        }
        // Output stays unread, for the next step.
        port.await_matching(OUTPUT_ON_ITS_WAY, |_| false).await?;
    }
    Ok(())
}

/// A rover keeps its RTK solution for a while, which the next case must not find.
pub async fn end_corrections(module: &mut Module<'_>, station: u16) -> Result<(), CaseError> {
    let Module { session, settings, .. } = module;
    let uses_them = |gga: &Gga| gga.is_rtk() || gga.station == Some(station.into());
    let port = session.port_mut();
    port.catch_up().await?;
    if port.find(ONE_EPOCH, |entry| Gga::read(&entry.frame())).await?.is_some_and(|gga| !uses_them(&gga)) {
        return Ok(());
    }
    if let Some(hot_start) = session.actual_variant()?.hot_start() {
        settings.before_command(session, &hot_start).await?;
        session.command(hot_start).await?;
    }
    let port = session.port_mut();
    port.pause(OUTPUT_ON_ITS_WAY).await?;
    let deadline = port.now() + RTK_ENDS;
    while let Some(gga) = port.find(TWO_EPOCHS, |entry| Gga::read(&entry.frame())).await? {
        if gga.position.is_some() && !uses_them(&gga) {
            break;
        }
        if port.now() > deadline {
            session.note(format!("it had no fix of its own {RTK_ENDS:?} after the corrections ended"));
            break;
        }
    }
    Ok(())
}
