//! The dispatcher for jobs that may pause, change their team, draw on extras, or turn up findings.

use tailpact_shared_model::Minute;

use crate::{
    roster::{Covers, Crewing, Roster, Share},
    team::TeamOption,
};

#[derive(Clone, Copy)]
pub(crate) struct StintTask {
    pub(crate) team: TeamOption,
    /// Its planned start. None while that is being found, as the time at which it begins.
    pub(crate) planned: Option<Minute>,
    /// Worker-minutes that show up as the planned work ends.
    pub(crate) findings: i32,
    /// When it may begin. After `run`, when it does, and when it is ready.
    pub(crate) begin: Minute,
    pub(crate) end: Minute,
}

/// A task's planned work, or its findings, once begun.
#[derive(Clone, Copy)]
struct Job {
    task: usize,
    crewing: Crewing,
    begin: Minute,
    end: Minute,
    has_findings: bool,
}

/// Findings go ahead of all work that has not begun.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Waiting {
    Findings(usize),
    Planned(usize),
}

/// Holds buffers, and what it has learnt of one roster.
#[derive(Default)]
pub(crate) struct StintDispatcher {
    arrivals: Vec<(Minute, usize)>,
    /// By priority.
    waiting: Vec<Waiting>,
    running: Vec<Job>,
    /// All that began in the last run.
    begun: Vec<Job>,
    shares: Vec<Share>,
    covers: Covers,
}

impl StintDispatcher {
    /// `tasks` are in order of priority. Returns whether any had to wait.
    pub(crate) fn run(&mut self, roster: &Roster, tasks: &mut [StintTask]) -> bool {
        self.arrivals.clear();
        self.arrivals
            .extend(tasks.iter().enumerate().rev().map(|(index, task)| (task.begin, index)));
        self.arrivals.sort_unstable_by(|one, other| other.cmp(one));
        self.running.clear();
        self.begun.clear();
        let Some(&(mut now, _)) = self.arrivals.last() else { return false };
        let (mut duty, mut waited) = (roster.index_at(now), false);
        loop {
            while roster.duties[duty + 1].start <= now {
                duty += 1;
            }
            let ended = self.running.extract_if(.., |job| job.end <= now);
            self.waiting.extend(
                ended.filter(|job| job.has_findings).map(|job| Waiting::Findings(job.task)),
            );
            while let Some((_, index)) = self.arrivals.pop_if(|next| next.0 <= now) {
                self.waiting.push(Waiting::Planned(index));
            }
            let mut waiting = std::mem::take(&mut self.waiting);
            waiting.sort_unstable();
            waiting.retain(|&job| !self.begin(roster, (duty, now), job, tasks));
            self.waiting = waiting;

            let is_crowded = !self.waiting.is_empty();
            let ends =
                self.running.iter().filter(|job| is_crowded || job.has_findings).map(|job| job.end);
            let events = ends.chain(self.arrivals.last().map(|next| next.0));
            let Some(next) = events.chain(is_crowded.then(|| roster.duties[duty + 1].start)).min()
            else {
                return waited;
            };
            (now, waited) = (next, waited || is_crowded);
        }
    }

    /// Returns whether it had room.
    fn begin(
        &mut self,
        roster: &Roster,
        (first, now): (usize, Minute),
        job: Waiting,
        tasks: &mut [StintTask],
    ) -> bool {
        let (Waiting::Findings(index) | Waiting::Planned(index)) = job;
        let (task, is_planned) = (&mut tasks[index], job == Waiting::Planned(index));
        let planned_in = match task.planned {
            Some(start) if start < roster.duties[first].start => roster.at(start),
            _ => &roster.duties[first],
        };
        let crewing = Crewing::new(&task.team, planned_in);
        let mut has_room = |duty: usize| {
            self.shares.clear();
            for job in self.running.iter().filter(|job| job.end > roster.duties[duty].start) {
                self.shares.push(roster.share(duty, job.crewing));
            }
            roster.admits(duty, roster.share(duty, crewing), &self.shares, &self.covers)
        };
        let work = if is_planned { task.team.work } else { task.findings };
        let end = has_room(first).then(|| roster.end_of(crewing, (first, now), work)).flatten();
        let Some(end) = end.filter(|&end| {
            (first + 1..).take_while(|&duty| roster.duties[duty].start < end).all(has_room)
        }) else {
            return false;
        };
        (task.begin, task.end) = (if is_planned { now } else { task.begin }, end);
        let job = Job {
            task: index,
            crewing,
            begin: now,
            end,
            has_findings: is_planned && task.findings > 0,
        };
        self.running.push(job);
        self.begun.push(job);
        true
    }

    /// What overtime and contractors cost in the last run.
    /// If there is an amount `charged` for each task, those that were drawing on them share each minute's cost.
    pub(crate) fn extra_cost(
        &mut self,
        roster: &Roster,
        tasks: &[StintTask],
        charged: &mut [f64],
    ) -> f64 {
        let mut drawing = self.begun.iter().filter(|job| tasks[job.task].team.extra).peekable();
        let Some(first) = drawing.peek() else { return 0.0 };
        let (mut cost, mut now, mut duty, mut next) =
            (0.0, first.begin, roster.index_at(first.begin), 0);
        self.running.clear();
        for drawing in drawing {
            now = now.max(drawing.begin);
            while now < drawing.end {
                while roster.duties[duty + 1].start <= now {
                    duty += 1;
                }
                let mut until = roster.duties[duty + 1].start;
                if roster.duties[duty].extras > 0 {
                    while let Some(job) = self.begun.get(next).filter(|job| job.begin <= now) {
                        self.running.extend((job.end > now).then_some(*job));
                        next += 1;
                    }
                    self.running.retain(|job| job.end > now);
                    self.shares.clear();
                    for job in &self.running {
                        self.shares.push(roster.share(duty, job.crewing));
                        until = until.min(job.end);
                    }
                    until = self.begun.get(next).map_or(until, |job| until.min(job.begin));
                    let added = roster.extra_cost(duty, &self.shares, &self.covers)
                        * f64::from(until - now)
                        / 60.0;
                    cost += added;
                    if !charged.is_empty() {
                        let payers =
                            || self.running.iter().filter(|job| tasks[job.task].team.extra);
                        let share = added / payers().count() as f64;
                        payers().for_each(|job| charged[job.task] += share);
                    }
                }
                now = until;
            }
        }
        cost
    }
}
