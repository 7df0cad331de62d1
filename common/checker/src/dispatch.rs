//! The providers' stations in one scenario: visits wait, and each begins once its team is free.

use std::collections::{BTreeMap, BTreeSet};

use tailpact_shared_model::{MAX_HORIZON_MINUTES, Minute};

use super::{
    case::Provider,
    occupancy::{Occupancy, extra_cost},
    routes::{Visit, Work},
    stations::{Job, Station},
};

/// A provider's position, and one of its stations.
type Place<'a> = (usize, &'a str);

/// An aircraft that is waiting for its team, or is on its way there. `T` tells the caller which it is.
struct Waiting<'a, T> {
    owner: T,
    visit: &'a Visit<'a>,
    work: Work,
    may_begin: Minute,
    /// It is its findings that wait. They go ahead of all work that has not begun.
    has_begun: bool,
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
    station: &'a Station,
    in_work: Occupancy<'a>,
    /// All that began, where the station has people.
    jobs: Vec<Job<'a>>,
}

impl<'a, T> Queue<'a, T> {
    fn expect(&mut self, waiting: Waiting<'a, T>) {
        let at = self.coming.partition_point(|other| other.may_begin >= waiting.may_begin);
        self.coming.insert(at, waiting);
    }
}

pub(super) struct Dispatch<'a, T> {
    providers: &'a [Provider<'a>],
    scenario: usize,
    queues: BTreeMap<Place<'a>, Queue<'a, T>>,
    /// The moments at which something may change at a station.
    agenda: BTreeSet<(Minute, Place<'a>)>,
    /// For each provider.
    pub(super) minutes_late: Vec<f64>,
}

impl<'a, T: Copy> Dispatch<'a, T> {
    pub(super) fn new(providers: &'a [Provider<'a>], scenario: usize) -> Self {
        Self {
            scenario,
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
        let empty = || Queue {
            coming: Vec::new(),
            present: Vec::new(),
            station,
            in_work: Occupancy::new(station),
            jobs: Vec::new(),
        };
        self.queues.entry(place).or_insert_with(empty).expect(Waiting {
            owner,
            visit,
            work,
            may_begin,
            has_begun: false,
        });
        self.agenda.insert((may_begin, place));
        true
    }

    /// Adds to `begun` the jobs of the next moment on the agenda. Returns false if there is none, and fails with the
    /// name of a visit that waits without end.
    pub(super) fn step(&mut self, begun: &mut Vec<Begun<'a, T>>) -> Result<bool, &'a str> {
        let Some((now, place @ (nth, airport))) = self.agenda.pop_first() else { return Ok(false) };
        let queue = self.queues.get_mut(&place).ok_or(airport)?;
        let mut present = std::mem::take(&mut queue.present);
        present
            .extend(std::iter::from_fn(|| queue.coming.pop_if(|waiting| waiting.may_begin <= now)));
        present.sort_by_key(|Waiting { visit, work, has_begun, .. }| {
            (!has_begun, work.start, visit.arrival, visit.tail, visit.rank)
        });
        present.retain(|&Waiting { owner, visit, work, has_begun, .. }| {
            let findings = visit.findings.get(self.scenario).copied().unwrap_or(0);
            let job = visit.job(
                queue.station,
                work,
                (now, if has_begun { findings } else { work.worker_minutes }),
            );
            let Some(job) = job.filter(|&job| queue.in_work.shortages(job).next().is_none()) else {
                return true;
            };
            queue.in_work.begin(job);
            queue.jobs.extend((!queue.station.people.is_empty()).then_some(job));
            if findings > 0 && !has_begun {
                queue.expect(Waiting { owner, visit, work, may_begin: job.end, has_begun: true });
                self.agenda.insert((job.end, place));
            } else {
                self.minutes_late[nth] += f64::from((job.end - visit.due).max(0));
                begun.push(Begun { owner, visit, end: job.end });
            }
            false
        });
        if let Some(stuck) =
            present.iter().find(|waiting| now - waiting.may_begin > MAX_HORIZON_MINUTES)
        {
            return Err(&stuck.visit.name);
        } else if !present.is_empty() {
            self.agenda.extend(queue.in_work.next_change(now).map(|moment| (moment, place)));
        }
        queue.present = present;
        Ok(true)
    }

    /// What one provider's overtime and contractors have cost.
    pub(super) fn extra_cost(&self, provider: usize) -> f64 {
        let queues = self.queues.iter().filter(|((nth, _), _)| *nth == provider);
        queues.map(|(_, queue)| extra_cost(queue.station, &queue.jobs)).sum()
    }
}
