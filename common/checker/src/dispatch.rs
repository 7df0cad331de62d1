//! The providers' stations in one scenario: visits wait, and each begins once its team is free.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_shared_model::{MAX_HORIZON_MINUTES, Minute};

use super::{
    case::Provider,
    occupancy::Occupancy,
    routes::{Visit, Work},
};

/// A provider's position, and one of its stations.
type Place<'a> = (usize, &'a str);

/// An aircraft that is waiting for its team, or is on its way there. `T` tells the caller which it is.
struct Waiting<'a, T> {
    owner: T,
    visit: &'a Visit<'a>,
    work: Work,
    may_begin: Minute,
}

pub(super) struct Begun<'a, T> {
    pub(super) owner: T,
    pub(super) visit: &'a Visit<'a>,
    pub(super) end: Minute,
}

struct Queue<'a, T> {
    /// The last to come is first.
    coming: Vec<Waiting<'a, T>>,
    present: Vec<Waiting<'a, T>>,
    in_work: Occupancy<'a>,
}

pub(super) struct Dispatch<'a, T> {
    providers: &'a [Provider<'a>],
    queues: BTreeMap<Place<'a>, Queue<'a, T>>,
    /// The moments at which something may change at a station.
    agenda: BTreeSet<(Minute, Place<'a>)>,
    /// For each provider.
    pub(super) minutes_late: Vec<f64>,
}

impl<'a, T: Copy> Dispatch<'a, T> {
    pub(super) fn new(providers: &'a [Provider<'a>]) -> Self {
        Self {
            providers,
            queues: BTreeMap::new(),
            agenda: BTreeSet::new(),
            minutes_late: vec![0.0; providers.len()],
        }
    }

    /// Returns false, and does nothing, if the visit is not staffed.
    pub(super) fn expect(&mut self, owner: T, visit: &'a Visit<'a>, landed: Minute) -> bool {
        let Some((provider, work)) = self.providers.get(visit.provider).zip(visit.work) else {
            return false;
        };
        let Some(station) = provider.station(visit.station) else { return false };
        let (may_begin, place) = (
            work.start.max(landed + provider.given.handover_minutes()),
            (visit.provider, visit.station),
        );
        let empty =
            || Queue { coming: Vec::new(), present: Vec::new(), in_work: Occupancy::new(station) };
        let coming = &mut self.queues.entry(place).or_insert_with(empty).coming;
        let at = coming.partition_point(|other| other.may_begin >= may_begin);
        coming.insert(at, Waiting { owner, visit, work, may_begin });
        self.agenda.insert((may_begin, place));
        true
    }

    /// Adds to `begun` the jobs of the next moment on the agenda. Returns false if there is none, and fails with the
    /// name of a visit that waits without end.
    pub(super) fn step(&mut self, begun: &mut Vec<Begun<'a, T>>) -> Result<bool, &'a str> {
        let Some((now, place @ (nth, airport))) = self.agenda.pop_first() else { return Ok(false) };
        let Queue { coming, present, in_work } = self.queues.get_mut(&place).ok_or(airport)?;
        present.extend(std::iter::from_fn(|| coming.pop_if(|waiting| waiting.may_begin <= now)));
        present
            .sort_by_key(|waiting| (waiting.work.start, waiting.visit.arrival, waiting.visit.tail));
        present.retain(|&Waiting { owner, visit, work, .. }| {
            let job = visit.job(work, now);
            let fits = in_work.shortages(job).next().is_none();
            if fits {
                in_work.begin(job);
                self.minutes_late[nth] += f64::from((job.end - visit.due).max(0));
                begun.push(Begun { owner, visit, end: job.end });
            }
            !fits
        });
        if let Some(stuck) =
            present.iter().find(|waiting| now - waiting.may_begin > MAX_HORIZON_MINUTES)
        {
            return Err(&stuck.visit.name);
        } else if !present.is_empty() {
            self.agenda.extend(in_work.next_change().map(|moment| (moment, place)));
        }
        Ok(true)
    }
}
