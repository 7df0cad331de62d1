//! Spreads calls over the replicas of a service. One connection would reach only one of them.

use std::{
    collections::BTreeSet,
    net::IpAddr,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use anyhow::Result;
use tokio::{
    net::lookup_host,
    time::{Instant, timeout},
};
use tonic::transport::{Channel, Endpoint};

use super::dial::{Dialer, connect};

/// Names are looked up again so often, which finds the replicas that have been added.
const LOOK_UP_EVERY: Duration = Duration::from_secs(10);
const LOOKING_UP: Duration = Duration::from_secs(2);
/// After a failure, a replica gets calls for this long only if all the others have failed too.
const REST: Duration = Duration::from_secs(5);

/// A connection for each address of each of some URLs.
pub struct Replicas {
    endpoints: Vec<Endpoint>,
    known: Mutex<Known>,
}

struct Known {
    /// The one that was picked last is last.
    replicas: Vec<Arc<Replica>>,
    look_up_at: Instant,
}

/// It counts as busy with one call for each holder.
pub struct Replica {
    /// Its endpoint, and its address once that has been looked up.
    key: (usize, Option<IpAddr>),
    channel: Channel,
    rests_until: Mutex<Instant>,
}

impl Replica {
    fn new(endpoints: &[Endpoint], key: (usize, Option<IpAddr>)) -> Arc<Self> {
        Arc::new(Self {
            key,
            channel: connect(&endpoints[key.0], key.1),
            rests_until: Mutex::new(Instant::now()),
        })
    }

    pub fn channel(&self) -> Channel {
        self.channel.clone()
    }

    pub fn note_failure(&self) {
        *lock(&self.rests_until) = Instant::now() + REST;
    }
}

impl Replicas {
    /// `urls` are parted by commas.
    pub fn new(dialer: Dialer, urls: &str) -> Result<Self> {
        let endpoints: Vec<_> =
            urls.split(',').map(|url| dialer.endpoint(url.trim())).collect::<Result<_>>()?;
        let replicas =
            (0..endpoints.len()).map(|index| Replica::new(&endpoints, (index, None))).collect();
        Ok(Self { endpoints, known: Mutex::new(Known { replicas, look_up_at: Instant::now() }) })
    }

    /// The replica with the fewest calls under way. Those that are alike take turns.
    pub async fn pick(&self) -> Arc<Replica> {
        let now = Instant::now();
        if lock(&self.known).look_up_at <= now {
            lock(&self.known).look_up_at = now + LOOK_UP_EVERY;
            for (index, endpoint) in self.endpoints.iter().enumerate() {
                let host = endpoint.uri().host().unwrap_or_default().trim_matches(['[', ']']);
                if let Ok(Ok(found)) = timeout(LOOKING_UP, lookup_host((host, 0))).await {
                    self.renew(index, found.map(|address| address.ip()).collect());
                }
            }
        }
        let replicas = &mut lock(&self.known).replicas;
        let now = Instant::now();
        let load = |&at: &usize| {
            (now.max(*lock(&replicas[at].rests_until)), Arc::strong_count(&replicas[at]))
        };
        let at = (0..replicas.len()).min_by_key(load).unwrap_or_default();
        replicas[at..].rotate_left(1);
        replicas[replicas.len() - 1].clone()
    }

    /// An endpoint always keeps a replica.
    fn renew(&self, index: usize, mut addresses: BTreeSet<IpAddr>) {
        if !addresses.is_empty() {
            let replicas = &mut lock(&self.known).replicas;
            replicas.retain(|replica| {
                replica.key.0 != index
                    || replica.key.1.is_some_and(|address| addresses.remove(&address))
            });
            replicas.extend(
                addresses
                    .into_iter()
                    .map(|address| Replica::new(&self.endpoints, (index, Some(address)))),
            );
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn calls_go_to_each_address_of_a_name_but_not_to_one_that_is_busy_or_has_failed() {
        let replicas = Replicas::new(Dialer::default(), "127.0.0.1:1").unwrap();
        replicas.pick().await;
        replicas.renew(0, [1, 2, 3].map(|last| IpAddr::from([127, 0, 0, last])).into());
        let reached = async || {
            let mut keys = BTreeSet::new();
            for _ in 0..6 {
                keys.insert(replicas.pick().await.key);
            }
            keys
        };
        assert_eq!(reached().await.len(), 3);
        let busy = replicas.pick().await;
        let failed = replicas.pick().await;
        failed.note_failure();
        let others = [busy.key, { failed }.key];
        assert!(reached().await.iter().all(|key| !others.contains(key)));
    }
}
