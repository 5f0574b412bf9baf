//! Keeps the load on each host low, and stops asking one that does not answer.

use std::{
    collections::HashMap,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use ifcref_links::Doubt;

use super::limits;

#[derive(Default)]
pub(super) struct Hosts {
    hosts: Mutex<HashMap<String, Host>>,
    changed: Condvar,
}

#[derive(Default)]
struct Host {
    busy: usize,
    paused_until: Option<Instant>,
    failures: u32,
    given_up: Option<Doubt>,
}

/// A permit for one request to a host.
pub(super) struct Turn<'a> {
    hosts: &'a Hosts,
    name: &'a str,
}

impl Hosts {
    fn lock(&self) -> MutexGuard<'_, HashMap<String, Host>> {
        self.hosts.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn has_given_up(&self, name: &str) -> bool {
        self.lock().get(name).is_some_and(|host| host.given_up.is_some())
    }

    /// Waits until the host may be asked, or says why it has been given up.
    pub(super) fn turn<'a>(&'a self, name: &'a str) -> Result<Turn<'a>, Doubt> {
        let mut hosts = self.lock();
        loop {
            let host = hosts.entry(name.to_owned()).or_default();
            if let Some(doubt) = &host.given_up {
                return Err(doubt.clone());
            }
            let pause =
                host.paused_until.and_then(|until| until.checked_duration_since(Instant::now()));
            if pause.is_none() && host.busy < limits::PER_HOST {
                host.busy += 1;
                return Ok(Turn { hosts: self, name });
            }
            hosts = self
                .changed
                .wait_timeout(hosts, pause.unwrap_or(limits::PAUSE))
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
    }
}

impl Turn<'_> {
    fn update(&self, change: impl FnOnce(&mut Host)) {
        if let Some(host) = self.hosts.lock().get_mut(self.name) {
            change(host);
        }
    }

    pub(super) fn answered(self) {
        self.update(|host| host.failures = 0);
    }

    /// Notes a request that was throttled or not answered, and the pause that the host asked for.
    pub(super) fn failed(self, doubt: &Doubt, pause: Option<Duration>) {
        self.update(|host| {
            host.failures += 1;
            if host.failures >= limits::FAILURES_IN_A_ROW || pause > Some(limits::PAUSE) {
                host.given_up = Some(doubt.clone());
            } else {
                host.paused_until =
                    host.paused_until.max(pause.map(|pause| Instant::now() + pause));
            }
        });
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.update(|host| host.busy -= 1);
        self.hosts.changed.notify_all();
    }
}
