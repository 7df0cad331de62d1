//! Plays one scenario at one station: waiting visits are taken in order of priority, and each
//! begins as soon as its team is free for the whole job.
//!
//! This is the fast path, for jobs of a fixed length and team. `in_stints` takes any.

mod in_stints;

use tailpact_shared_model::Minute;

use crate::roster::{Duty, Roster};
pub(crate) use in_stints::{StintDispatcher, StintTask};

#[derive(Clone, Copy, Debug)]
pub struct Task {
    /// When it may begin. After `Dispatcher::run`, when it does.
    pub begin: Minute,
    pub minutes: i32,
    pub team: i32,
    /// An index into the roster's needs.
    pub needs: u16,
}

/// Holds only buffers, kept between runs.
#[derive(Default)]
pub struct Dispatcher {
    /// Release and index of each task, by release.
    arrivals: Vec<(Minute, usize)>,
    /// By priority.
    waiting: Vec<usize>,
    /// End, team and needs of each job under way, the first to end last.
    running: Vec<(Minute, i32, u16)>,
    busy: i32,
    /// The teams that have begun in this shift.
    begun: i32,
}

impl Dispatcher {
    /// `tasks` are in order of priority. Returns whether any had to wait.
    pub fn run(&mut self, roster: &Roster, tasks: &mut [Task]) -> bool {
        // Releases come nearly in order, so an insertion sort has little to do.
        self.arrivals.clear();
        for (index, task) in tasks.iter().enumerate() {
            insert_from_back(&mut self.arrivals, (task.begin, index), |other| other.0 > task.begin);
        }
        self.running.clear();
        (self.busy, self.begun) = (0, 0);
        let Some(&(mut now, _)) = self.arrivals.first() else {
            return false;
        };
        let (mut duty, mut arrived, mut waited) = (roster.index_at(now), 0, false);
        loop {
            while roster.duties[duty + 1].start <= now {
                duty += 1;
                self.begun *= i32::from(!roster.duties[duty].opens_shift);
            }
            while let Some((_, team, _)) = self.running.pop_if(|job| job.0 <= now) {
                self.busy -= team;
            }
            while let Some(&(_, index)) = self.arrivals.get(arrived).filter(|next| next.0 <= now) {
                insert_from_back(&mut self.waiting, index, |&other| other > index);
                arrived += 1;
            }
            let mut kept = 0;
            for at in 0..self.waiting.len() {
                let index = self.waiting[at];
                let task = &mut tasks[index];
                let end = now + task.minutes;
                let fits = match roster.needs.is_empty() {
                    true => self.fits(roster, duty, end, task.team),
                    false => self.package_fits(roster, duty, end, task),
                };
                if fits {
                    task.begin = now;
                    self.busy += task.team;
                    self.begun += task.team;
                    insert_from_back(&mut self.running, (end, task.team, task.needs), |other| {
                        other.0 < end
                    });
                } else {
                    self.waiting[kept] = index;
                    kept += 1;
                }
            }
            self.waiting.truncate(kept);
            now = self.arrivals.get(arrived).map_or(Minute::NEVER, |next| next.0);
            if kept > 0 {
                let next_end = self.running.last().map_or(Minute::NEVER, |job| job.0);
                now = now.min(next_end).min(roster.duties[duty + 1].start);
                waited = true;
            } else if arrived == tasks.len() {
                return waited;
            }
        }
    }

    #[inline]
    fn fits(&self, roster: &Roster, duty: usize, end: Minute, team: i32) -> bool {
        let (by_shift, present) = (roster.capacity_by_shift, &roster.duties[duty]);
        let running = self.running.len() as i32;
        let carries_on = |next: &Duty| {
            let staying = || self.running.iter().take_while(|job| job.0 > next.start);
            next.teams.admit(team)
                && (running < next.places() || (staying().count() as i32) < next.places())
                && (by_shift
                    || self.busy + team <= next.workers
                    || staying().map(|job| job.1).sum::<i32>() + team <= next.workers)
        };
        (if by_shift { self.begun } else { self.busy }) + team <= present.workers
            && running < present.places()
            && present.teams.admit(team)
            && roster.duties[duty + 1..].iter().take_while(|next| next.start < end).all(carries_on)
    }

    /// The same, where jobs differ in the bays and licences that they need.
    fn package_fits(&self, roster: &Roster, duty: usize, end: Minute, task: &Task) -> bool {
        let by_shift = roster.capacity_by_shift;
        let has_room = |duty: &Duty| {
            let staying = self.running.iter().take_while(|job| job.0 > duty.start);
            duty.teams.admit(task.team)
                && (by_shift
                    || staying.clone().map(|job| job.1).sum::<i32>() + task.team <= duty.workers)
                && roster.has_place(duty, task.needs, staying.map(|job| job.2))
        };
        (!by_shift || self.begun + task.team <= roster.duties[duty].workers)
            && roster.duties[duty..].iter().take_while(|next| next.start < end).all(has_room)
    }
}

/// Inserts `item` before all those at the back of `list` that must `follow` it.
#[inline]
fn insert_from_back<T: Copy>(list: &mut Vec<T>, item: T, follow: impl Fn(&T) -> bool) {
    let mut at = list.len();
    list.push(item);
    while at > 0 && follow(&list[at - 1]) {
        list[at] = list[at - 1];
        at -= 1;
    }
    list[at] = item;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shifts are (start, workers) and tasks (release, minutes, team). Returns when each begins.
    fn begins(shifts: &[(i32, i32)], bays: i32, tasks: &[(i32, i32, i32)]) -> Vec<i32> {
        let zero = Minute::default();
        let starts = shifts.iter().map(|&(start, workers)| (zero + start, workers));
        let duties = starts.chain([(Minute::NEVER, 0)]).map(|(start, workers)| Duty {
            workers,
            bays,
            ..Duty::unlimited(start)
        });
        let problem = crate::tests::station([0, 0]);
        let roster =
            Roster { duties: duties.collect(), ..Roster::new(&problem.stations[0], zero, zero) };
        let mut tasks: Vec<_> = tasks
            .iter()
            .map(|&(release, minutes, team)| Task {
                begin: zero + release,
                minutes,
                team,
                needs: 0,
            })
            .collect();
        Dispatcher::default().run(&roster, &mut tasks);
        tasks.iter().map(|task| task.begin - zero).collect()
    }

    #[test]
    fn a_late_aircraft_finds_its_workers_taken() {
        assert_eq!(begins(&[(0, 10)], 9, &[(30, 100, 6), (10, 100, 6)]), [110, 10]);
    }

    #[test]
    fn a_small_team_passes_a_large_one_that_must_wait() {
        assert_eq!(begins(&[(0, 10)], 9, &[(0, 100, 6), (0, 50, 6), (0, 200, 4)]), [0, 100, 0]);
    }

    #[test]
    fn work_does_not_begin_if_the_next_shift_cannot_carry_it_on() {
        let shifts = [(0, 10), (100, 5), (200, 10)];
        assert_eq!(begins(&shifts, 9, &[(0, 100, 8), (1, 150, 2), (2, 60, 8)]), [0, 1, 200]);
    }

    #[test]
    fn a_bay_is_free_from_the_minute_that_its_job_ends() {
        assert_eq!(begins(&[(0, 99)], 1, &[(0, 40, 1), (5, 40, 1)]), [0, 40]);
    }
}
