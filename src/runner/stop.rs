//! A request to end the run early, shared by all modules.

use tokio::sync::watch;

#[derive(Clone, Debug, Default)]
pub struct Stop(watch::Sender<Option<String>>);

impl Stop {
    /// The first reason stands.
    pub fn ask(&self, why: &str) {
        self.0.send_if_modified(|reason| reason.is_none() && reason.replace(why.into()).is_none());
    }

    pub fn reason(&self) -> Option<String> {
        self.0.borrow().clone()
    }

    pub async fn asked(&self) -> String {
        let _ = self.0.subscribe().wait_for(Option::is_some).await;
        self.reason().unwrap_or_default()
    }
}
