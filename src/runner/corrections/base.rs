//! A module serves as the base of other slots: set up without saving, passed on, and put back.

use super::base_setup::{Setup, set_up};
use super::rovers::{Request, Rovers};
use crate::protocol::corrections::{Correction, Station};
use crate::protocol::frame::FrameKind;
use crate::record::{CaseId, CaseResult};
use crate::runner::error::CaseError;
use crate::runner::port::Port;
use crate::runner::timing::{BASE_IS_QUIET, FIRST_FIX, THREE_EPOCHS};
use crate::runner::{Job, Module, Slot};
use std::time::Duration;
use tokio::sync::mpsc::Sender;
use tokio::sync::mpsc::error::TrySendError;

const STATION_INTERVAL: Duration = Duration::from_millis(900);

#[derive(Default)]
pub struct Served {
    pub was_asked: bool,
    /// Why the module cannot be reached any more.
    pub lost: Option<String>,
    /// That it has rebooted meanwhile.
    pub fault: Option<CaseResult>,
}

/// Returns once no rover needs the module any more. After a failure, the next request sets it up anew.
pub async fn serve(
    module: &mut Module<'_>,
    job: &Job<'_>,
    slot: &Slot,
    rovers: &Rovers,
    first: Option<Request>,
) -> Served {
    let (mut served, mut first) = (Served::default(), first);
    while served.lost.is_none() {
        let request = match first.take() {
            Some(request) => request,
            None => tokio::select! {
                biased;
                _ = job.cancel.requested() => break,
                request = next_request(module.session.port_mut(), rovers) => match request {
                    Some(request) => request,
                    None => break,
                },
            },
        };
        served.was_asked = true;
        module.read_all_settings(job).await;
        module.session.port_mut().note("serves as a base");
        let start = module.session.now();
        let result = tokio::select! {
            biased;
            _ = job.cancel.requested() => Ok(()),
            result = set_up_and_pass_on(module, slot, rovers, request) => result,
        };
        let Module { session, settings, .. } = module;
        if let Err(error) = &result {
            session.note(format!("as a base: {error}"));
        }
        if let Some(banner) = session.port_mut().monitor_mut().take_surprise_boot() {
            settings.assume_all_lost();
            let error = session.port().with_excerpt(CaseError::reboot(&banner), start);
            let id = CaseId::added(CaseId::OUTPUT, "keeps running as a base");
            served.fault = Some(CaseResult::new(id, error.outcome(), vec![error.into_problem()]));
        }
        // The last reading of the settings tells what could not be put back.
        let restored = settings.restore(session, true).await;
        served.lost = restored.err().filter(CaseError::is_rig_fault).map(|error| error.to_string());
        session.wait_out(THREE_EPOCHS).await;
    }
    served
}

/// The port is read meanwhile, so that it does not overrun.
async fn next_request(port: &mut Port<'_>, rovers: &Rovers) -> Option<Request> {
    let read = async { while port.pause(FIRST_FIX).await.is_ok() {} };
    tokio::select! {
        biased;
        request = rovers.next_request() => request,
        () = read => rovers.next_request().await,
    }
}

async fn set_up_and_pass_on(
    module: &mut Module<'_>,
    slot: &Slot,
    rovers: &Rovers,
    request: Request,
) -> Result<(), CaseError> {
    match set_up(module, slot).await {
        Ok(setup) => pass_on(module.session.port_mut(), rovers, &setup, request).await,
        Err(error) => {
            request.refuse(format!("it cannot be set up as a base: {error}"));
            Err(error)
        }
    }
}

async fn pass_on(port: &mut Port<'_>, rovers: &Rovers, setup: &Setup, first: Request) -> Result<(), CaseError> {
    let mut listeners = vec![first.accept(setup.about.clone())];
    let (mut observed_at, mut station_due) = (port.now(), Duration::ZERO);
    loop {
        let entry = tokio::select! {
            biased;
            request = rovers.next_request() => {
                let Some(request) = request else { return Ok(()) };
                listeners.push(request.accept(setup.about.clone()));
                continue;
            }
            entry = port.next(observed_at + BASE_IS_QUIET) => entry?,
        };
        let entry = entry.ok_or_else(|| CaseError::rig(format!("it sent no observations for {BASE_IS_QUIET:?}")))?;
        match (Correction::read(&entry.frame()), setup.position) {
            (Some(Correction::Station(_)), Some(_)) => continue,
            (Some(Correction::Observations { station: id, .. }), position) => {
                observed_at = entry.at;
                if let Some(ecef) = position.filter(|_| entry.at >= station_due) {
                    station_due = entry.at + STATION_INTERVAL;
                    Station { id, ecef }.frame().inspect(|frame| share(&mut listeners, frame));
                }
            }
            _ => {}
        }
        if entry.kind == FrameKind::Rtcm3 {
            share(&mut listeners, &entry.bytes);
        }
    }
}

fn share(listeners: &mut Vec<Sender<Vec<u8>>>, frame: &[u8]) {
    listeners.retain(|listener| !matches!(listener.try_send(frame.into()), Err(TrySendError::Closed(_))));
}
