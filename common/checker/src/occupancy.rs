//! What is in work at a station as time goes on, and whether one more job fits beside it.

use std::collections::{BTreeMap, VecDeque};

use tailpact_shared_model::Minute;

use super::{
    stations::{Job, Shift, Station},
    teams::{Team, least_price},
};

/// What the jobs at work in one minute take.
#[derive(Default)]
struct Load<'a> {
    workers: i32,
    bays: i32,
    teams: i32,
    licences: BTreeMap<&'a str, i32>,
    /// The workers of those that may draw on extras.
    drawing: i32,
    /// Where the station has people: the teams that need licences, and whether each may draw on extras.
    licensed: Vec<(Team<'a>, bool)>,
    /// The workers of all that begin in that minute's shift, whether or not they are at work.
    begun_in_shift: i32,
}

/// A moment at which a job must have room: its start, or a change of shift or of booked work.
struct Checkpoint<'a> {
    moment: Minute,
    shift: Shift,
    shift_end: Minute,
    next: Minute,
    load: Load<'a>,
}

pub(super) struct Occupancy<'a> {
    station: &'a Station,
    jobs: Vec<Job<'a>>,
    /// From the present on, as far as any job has reached.
    checkpoints: VecDeque<Checkpoint<'a>>,
}

impl<'a> Checkpoint<'a> {
    fn new(station: &'a Station, moment: Minute, jobs: &[Job<'a>]) -> Self {
        let (shift, shift_end) = station.shift_at(moment);
        let booked = station.booked_around(shift.start, shift_end);
        let changes = booked.clone().flat_map(|work| [work.begin, work.end]);
        let next = changes.filter(|&time| time > moment).fold(shift_end, Ord::min);
        let mut checkpoint = Self { moment, shift, shift_end, next, load: Load::default() };
        booked.chain(jobs.iter().copied()).for_each(|job| checkpoint.add(station, job));
        checkpoint
    }

    fn add(&mut self, station: &Station, job: Job<'a>) {
        let load = &mut self.load;
        if (self.shift.start..self.shift_end).contains(&job.begin) {
            load.begun_in_shift += job.team;
        }
        if !(job.begin..job.end).contains(&self.moment) {
            return;
        }
        let heads = station.heads(&job, &self.shift);
        load.bays += job.bays;
        if heads > 0 || job.is_fixed {
            (load.workers, load.teams) = (load.workers + heads, load.teams + 1);
            load.drawing += if job.extra { heads } else { 0 };
            for (licence, heads) in job.licences {
                *load.licences.entry(licence).or_default() += heads;
            }
            load.licensed.extend(
                (!station.people.is_empty() && !job.licences.is_empty())
                    .then(|| (team(heads, &job), job.extra)),
            );
        }
    }

    /// What the extras cost for an hour, if the people who are there can make the teams in work and one `more`. Without
    /// `extras`, those on duty must make the teams that may not draw on any.
    fn least_price(&self, station: &Station, more: Option<Team>, extras: bool) -> Option<f64> {
        let people = self.shift.people.iter().filter(|person| extras || person.1.is_none());
        let teams = self
            .load
            .licensed
            .iter()
            .filter(|(_, draws)| extras || !draws)
            .map(|(team, _)| team.clone());
        // With one more it is only asked whether they can.
        let price = |price: Option<f64>| price.filter(|_| more.is_none());
        let people =
            people.map(|&(at, cost)| (&station.people[at].licences, price(cost))).collect();
        least_price(people, teams.chain(more).collect(), self.load.workers - self.shift.workers)
    }

    /// Each rule, and whether `job` would break it.
    fn rules(&self, station: &Station, job: Job) -> [(&'static str, bool); 5] {
        let (Self { shift, load, .. }, given) = (self, &station.given);
        let heads = station.heads(&job, shift);
        let lacks_workers = match station.capacity_by_shift {
            true => heads + load.begun_in_shift > shift.workers && self.moment == job.begin,
            false => {
                heads + load.workers > shift.workers.max(shift.people.len() as i32)
                    || (!job.extra && heads + load.workers - load.drawing > shift.workers)
            }
        };
        let lacks = |(licence, heads): (&String, &i32)| {
            heads + load.licences.get(licence.as_str()).unwrap_or(&0)
                > *shift.licences.get(licence).unwrap_or(&0)
        };
        let cannot = |extras| self.least_price(station, Some(team(heads, &job)), extras).is_none();
        let lacks_licences = || match station.people.is_empty() {
            true => job.licences.iter().any(lacks),
            false => {
                !job.licences.is_empty()
                    && ((!job.extra && cannot(false))
                        || ((job.extra || load.drawing > 0) && cannot(true)))
            }
        };
        let too_small =
            [shift.min_team, given.min_team].iter().flatten().any(|&least| heads < least);
        let too_large = [shift.max_team, given.max_team].iter().flatten().any(|&most| heads > most);
        // While it pauses, it keeps only its bay.
        let works = heads > 0;
        [
            ("bays", given.bays.is_some_and(|bays| job.bays > 0 && load.bays >= bays)),
            ("workers", works && lacks_workers),
            ("licences", works && lacks_licences()),
            ("max_teams", works && shift.max_teams.is_some_and(|most| load.teams >= most)),
            ("team_limit", works && (too_small || too_large)),
        ]
    }
}

fn team<'a>(heads: i32, job: &Job<'a>) -> Team<'a> {
    (heads, job.licences.iter().map(|(licence, &heads)| (licence.as_str(), heads)).collect())
}

/// What the overtime and the contractors cost that `jobs` need. They are by their beginnings.
pub(super) fn extra_cost(station: &Station, jobs: &[Job]) -> f64 {
    let (mut cost, mut now) = (0.0, Minute::default());
    for drawing in jobs.iter().filter(|job| job.extra) {
        now = now.max(drawing.begin);
        while now < drawing.end {
            let present = Checkpoint::new(station, now, jobs);
            let changes = jobs.iter().flat_map(|job| [job.begin, job.end]);
            let until = changes.filter(|&time| time > now).fold(present.next, Ord::min);
            let price =
                (present.load.drawing > 0).then(|| present.least_price(station, None, true));
            cost += price.flatten().unwrap_or(0.0) * f64::from(until - now) / 60.0;
            now = until;
        }
    }
    cost
}

impl<'a> Occupancy<'a> {
    pub(super) fn new(station: &'a Station) -> Self {
        Self { station, jobs: Vec::new(), checkpoints: VecDeque::new() }
    }

    /// The rules that `job` would break, with each moment at which it would. It may begin no sooner than any that
    /// was asked about before.
    pub(super) fn shortages(&mut self, job: Job) -> impl Iterator<Item = (&'static str, Minute)> {
        let station = self.station;
        self.move_to(job.begin);
        while let Some(next) =
            self.checkpoints.back().map(|last| last.next).filter(|&next| next < job.end)
        {
            self.checkpoints.push_back(Checkpoint::new(station, next, &self.jobs));
        }
        self.checkpoints.iter().take_while(move |checkpoint| checkpoint.moment < job.end).flat_map(
            move |checkpoint| {
                let broken = checkpoint.rules(station, job).into_iter().filter(|rule| rule.1);
                broken.map(|rule| (rule.0, checkpoint.moment))
            },
        )
    }

    fn move_to(&mut self, now: Minute) {
        if self.checkpoints.front().is_none_or(|present| present.moment != now) {
            while self.checkpoints.pop_front_if(|past| past.moment <= now).is_some() {}
            let present =
                self.checkpoints.push_front_mut(Checkpoint::new(self.station, now, &self.jobs));
            let counts_from =
                if self.station.capacity_by_shift { present.shift.start } else { Minute::NEVER };
            self.jobs.retain(|other| other.end > now || other.begin >= counts_from);
        }
    }

    /// The job that was last asked about begins.
    pub(super) fn begin(&mut self, job: Job<'a>) {
        self.jobs.push(job);
        self.checkpoints.iter_mut().for_each(|checkpoint| checkpoint.add(self.station, job));
    }

    /// When after `now` a job next ends, or the shift or the booked work changes.
    pub(super) fn next_change(&mut self, now: Minute) -> Option<Minute> {
        self.move_to(now);
        let present = self.checkpoints.front()?;
        Some(
            self.jobs
                .iter()
                .map(|job| job.end)
                .filter(|&end| end > present.moment)
                .fold(present.next, Ord::min),
        )
    }
}
