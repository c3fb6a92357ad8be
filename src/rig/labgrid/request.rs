//! Chooses a place for a slot, and queues for one if none is free.

use super::listing::{self, Listed};
use super::reservation::{Reservation, cancel_if_abandoned};
use super::{Acquired, Client, Place, Wanted};
use crate::yaml::suggest;
use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use tokio::time::{Instant, sleep, sleep_until};

/// The queue does not tell of a place that a killed run left, or one that is reserved by a handed token.
const LOOK_INTERVAL: Duration = Duration::from_secs(10);
/// For a place that is allocated and still cannot be had.
const LEAST_LOOK_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Clone, Debug)]
pub struct Request {
    pub wanted: Wanted,
    pub client: Client,
    pub resource: Option<String>,
    pub siblings: Siblings,
}

/// What the labgrid slots of one rig file know of each other.
#[derive(Clone, Debug, Default)]
pub struct Siblings(Arc<Mutex<Shared>>);

#[derive(Debug, Default)]
struct Shared {
    wants: Vec<Wanted>,
    /// The slot that has or had each place. A place that served two would be tested in another's stead.
    slots: HashMap<String, String>,
}

/// Why one place was not got.
struct Refusal {
    place: String,
    reservation: Option<String>,
    error: io::Error,
}

impl Siblings {
    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn add(&self, wanted: &Wanted) {
        self.shared().wants.push(wanted.clone());
    }
}

impl Refusal {
    fn may_pass(&self) -> bool {
        self.error.kind() == ErrorKind::ResourceBusy
    }
}

impl Request {
    pub fn name(&self) -> String {
        self.client.identity(&self.wanted.to_string())
    }

    pub fn is_by_tags(&self) -> bool {
        matches!(self.wanted, Wanted::Tags(_))
    }

    /// Fails with `ResourceBusy` if others have the places for all of `wait`.
    /// Its reservation ends with it: one that has an acquired place never expires.
    pub async fn take(&self, slot: &str, wait: Duration) -> io::Result<Acquired> {
        let deadline = Instant::now() + wait;
        let mut turn: Option<Reservation> = None;
        loop {
            let token = turn.as_ref().map(|turn| turn.token.clone());
            let refusals = match self.try_each(slot, token.as_ref())? {
                Ok(acquired) => return Ok(acquired),
                Err(refusals) => refusals,
            };
            // A Ctrl-C that came meanwhile takes effect here.
            sleep(Duration::from_millis(1)).await;
            if Instant::now() >= deadline || !refusals.iter().any(Refusal::may_pass) {
                return Err(self.explain(&refusals));
            }
            let is_wasted = refusals.iter().any(|refusal| !refusal.may_pass() && refusal.reservation == token);
            let waiting = match turn.take().filter(|_| !is_wasted) {
                Some(turn) => turn,
                None => Reservation::make(&self.client, &self.filters(&refusals))?,
            };
            tracing::debug!("{slot} waits for {} with the reservation {}", self.name(), waiting.token);
            let start = Instant::now();
            let stands = waiting.wait(deadline.saturating_duration_since(start).min(LOOK_INTERVAL)).await?;
            turn = stands.then_some(waiting);
            sleep_until(deadline.min(start + LEAST_LOOK_INTERVAL)).await;
        }
    }

    /// By tags, the coordinator would allocate a place that is free only because it is of no use.
    fn filters(&self, refusals: &[Refusal]) -> Vec<String> {
        let busy = Vec::from_iter(refusals.iter().filter(|refusal| refusal.may_pass()));
        match &self.wanted {
            Wanted::Tags(tags) if busy.len() == refusals.len() => tags.clone(),
            _ => Vec::from_iter(fastrand::choice(busy).map(|refusal| format!("name={}", refusal.place))),
        }
    }

    fn explain(&self, refusals: &[Refusal]) -> io::Error {
        let kind = if refusals.iter().any(Refusal::may_pass) { ErrorKind::ResourceBusy } else { ErrorKind::Other };
        let causes = Vec::from_iter(refusals.iter().map(|refusal| refusal.error.to_string())).join("; ");
        let lead = if self.is_by_tags() { format!("no place of {} can be had: ", self.name()) } else { String::new() };
        io::Error::new(kind, lead + &causes)
    }

    fn place(&self, listed: &Listed) -> Place {
        Place { name: listed.name.clone(), client: self.client.clone(), resource: self.resource.clone() }
    }

    fn try_each(&self, slot: &str, token: Option<&String>) -> io::Result<Result<Acquired, Vec<Refusal>>> {
        let all = listing::places(&self.client.run(&["-v", "places"])?);
        let mut refusals = Vec::new();
        for listed in self.candidates(&all, token)? {
            match self.try_for_slot(slot, listed, &all, token) {
                Ok(acquired) => return Ok(Ok(acquired)),
                Err(error) => refusals.push(Refusal {
                    place: listed.name.clone(),
                    reservation: listed.reservation.clone(),
                    error,
                }),
            }
        }
        Ok(Err(refusals))
    }

    /// The best first.
    fn candidates<'a>(&self, all: &'a [Listed], token: Option<&String>) -> io::Result<Vec<&'a Listed>> {
        let mut found = self.wanted.among(all);
        let cause = match (&self.wanted, &found[..]) {
            (Wanted::Tags(_), []) => Some("no place has these tags".into()),
            (Wanted::Place(name), []) if name.starts_with('+') => Some("the reservation has no place".into()),
            (Wanted::Place(name), []) => {
                Some(format!("there is no such place{}", suggest(name, all.iter().map(|place| &place.name))))
            }
            (Wanted::Place(_), [one, other, ..]) => {
                Some(format!("both {} and {} have this alias", one.name, other.name))
            }
            _ => None,
        };
        if let Some(cause) = cause {
            return Err(io::Error::new(ErrorKind::InvalidInput, format!("{}: {cause}", self.name())));
        }
        let handed = self.wanted.handed_token();
        let wanted = Vec::from_iter(self.siblings.shared().wants.iter().map(|wanted| wanted.among(all)));
        found.sort_by_cached_key(|listed| {
            let (place, is_for) = (self.place(listed), |token: Option<&String>| is_reserved_by(listed, token));
            let rivals = wanted.iter().filter(|places| places.contains(listed)).count();
            (!is_for(handed.as_ref()), rivals, !place.is_marked(), !is_for(token), !place.has_pending_restore())
        });
        Ok(found)
    }

    fn try_for_slot(
        &self,
        slot: &str,
        listed: &Listed,
        all: &[Listed],
        token: Option<&String>,
    ) -> io::Result<Acquired> {
        let identity = self.client.identity(&listed.name);
        // Held throughout, so that no sibling sees a place half taken.
        let mut shared = self.siblings.shared();
        if let Some(other) = shared.slots.get(&identity).filter(|other| *other != slot) {
            return Err(io::Error::other(format!("{} serves the slot `{other}`", listed.name)));
        }
        let acquired = self.try_one(listed, all, token)?;
        shared.slots.insert(identity, slot.into());
        Ok(acquired)
    }

    fn try_one(&self, listed: &Listed, all: &[Listed], token: Option<&String>) -> io::Result<Acquired> {
        let (place, name) = (self.place(listed), &listed.name);
        if let Wanted::Place(alias) = &self.wanted
            && alias != name
            && !alias.starts_with('+')
        {
            place.adopt_files_of(alias)?;
        }
        let is_handed = is_reserved_by(listed, self.wanted.handed_token().as_ref());
        let rival = listed.reservation.as_ref().filter(|_| !is_handed && !is_reserved_by(listed, token));
        let rival = rival.filter(|rival| !cancel_if_abandoned(&self.client, rival));
        let busy = |cause| Err(io::Error::new(ErrorKind::ResourceBusy, cause));
        match (&listed.holder, rival) {
            (Some(holder), _) if !is_handed && !place.is_marked() => {
                return busy(format!("{name} is already acquired by {holder}"));
            }
            // The coordinator would let any job of the same user and host take it.
            (None, Some(rival)) => return busy(format!("{name} is reserved by {rival}")),
            _ => {}
        }
        if all.iter().flat_map(|other| &other.aliases).any(|alias| alias.ends_with(&format!(":{name}"))) {
            place.show()?;
        }
        place.acquire(is_handed).map_err(|error| {
            let said = error.to_string();
            // To wait for its own reservation would be in vain.
            if is_handed && (said.contains("was not reserved for") || said.contains(" allow ")) {
                io::Error::other(format!("{said}; set LG_HOSTNAME and LG_USERNAME to the owner of the job's token"))
            } else {
                error
            }
        })
    }
}

fn is_reserved_by(place: &Listed, token: Option<&String>) -> bool {
    token.is_some() && place.reservation.as_ref() == token
}
