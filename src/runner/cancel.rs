//! A request to end the run early, shared by all modules.

use crate::error::{Error, ErrorKind};
use tokio::sync::watch;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StopReason {
    #[error("interrupted")]
    Interrupted,
    #[error("the time limit of the run ran out")]
    TimeLimit,
    #[error("--fail-fast")]
    FailFast,
    /// Evidence is being lost, for this cause.
    #[error("{0}")]
    CannotWrite(String),
}

impl From<StopReason> for Error {
    fn from(reason: StopReason) -> Self {
        Self::new(if reason == StopReason::Interrupted { ErrorKind::Interrupted } else { ErrorKind::Rig }, reason)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Cancel(watch::Sender<Option<StopReason>>);

impl Cancel {
    /// The first reason stands.
    pub fn request(&self, reason: StopReason) {
        self.0.send_modify(|first| _ = first.get_or_insert(reason));
    }

    pub fn reason(&self) -> Option<StopReason> {
        self.0.borrow().clone()
    }

    pub async fn requested(&self) -> StopReason {
        let _ = self.0.subscribe().wait_for(Option::is_some).await;
        self.reason().unwrap_or(StopReason::Interrupted)
    }
}
