//! What is in work at a station as time goes on, and whether one more job fits beside it.

use std::collections::{BTreeMap, VecDeque};

use tailpact_shared_model::Minute;

use super::stations::{Job, Shift, Station};

/// What the jobs at work in one minute take.
#[derive(Default)]
struct Load<'a> {
    workers: i32,
    bays: i32,
    teams: i32,
    licences: BTreeMap<&'a str, i32>,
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
        booked.chain(jobs.iter().copied()).for_each(|job| checkpoint.add(job));
        checkpoint
    }

    fn add(&mut self, job: Job<'a>) {
        let load = &mut self.load;
        if (self.shift.start..self.shift_end).contains(&job.begin) {
            load.begun_in_shift += job.team;
        }
        if (job.begin..job.end).contains(&self.moment) {
            (load.workers, load.bays, load.teams) =
                (load.workers + job.team, load.bays + job.bays, load.teams + 1);
            for (licence, heads) in job.licences {
                *load.licences.entry(licence).or_default() += heads;
            }
        }
    }

    /// Each rule, and whether `job` would break it.
    fn rules(&self, station: &Station, job: Job) -> [(&'static str, bool); 5] {
        let (Self { shift, load, .. }, given) = (self, &station.given);
        let lacks_workers = match station.capacity_by_shift {
            true => job.team + load.begun_in_shift > shift.workers && self.moment == job.begin,
            false => job.team + load.workers > shift.workers,
        };
        let lacks = |(licence, heads): (&String, &i32)| {
            heads + load.licences.get(licence.as_str()).unwrap_or(&0)
                > *shift.licences.get(licence).unwrap_or(&0)
        };
        let too_small =
            [shift.min_team, given.min_team].iter().flatten().any(|&least| job.team < least);
        let too_large =
            [shift.max_team, given.max_team].iter().flatten().any(|&most| job.team > most);
        [
            ("bays", given.bays.is_some_and(|bays| job.bays > 0 && load.bays >= bays)),
            ("licences", job.licences.iter().any(lacks)),
            ("workers", lacks_workers),
            ("max_teams", shift.max_teams.is_some_and(|most| load.teams >= most)),
            ("team_limit", too_small || too_large),
        ]
    }
}

impl<'a> Occupancy<'a> {
    pub(super) fn new(station: &'a Station) -> Self {
        Self { station, jobs: Vec::new(), checkpoints: VecDeque::new() }
    }

    /// The rules that `job` would break, with each moment at which it would. It may begin no sooner than any that
    /// was asked about before.
    pub(super) fn shortages(&mut self, job: Job) -> impl Iterator<Item = (&'static str, Minute)> {
        let station = self.station;
        if self.checkpoints.front().is_none_or(|present| present.moment != job.begin) {
            while self.checkpoints.pop_front_if(|past| past.moment <= job.begin).is_some() {}
            let present =
                self.checkpoints.push_front_mut(Checkpoint::new(station, job.begin, &self.jobs));
            let counts_from =
                if station.capacity_by_shift { present.shift.start } else { Minute::NEVER };
            self.jobs.retain(|other| other.end > job.begin || other.begin >= counts_from);
        }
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

    /// The job that was last asked about begins.
    pub(super) fn begin(&mut self, job: Job<'a>) {
        self.jobs.push(job);
        self.checkpoints.iter_mut().for_each(|checkpoint| checkpoint.add(job));
    }

    /// When a job next ends, or the shift or the booked work changes.
    pub(super) fn next_change(&self) -> Option<Minute> {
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
