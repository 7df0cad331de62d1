//! Where and when an answer shows that a station cannot carry its work.

use std::cmp::Reverse;

use tailpact_proto::exchange::v1::Overload;

use crate::{Answer, Minute, Proposal, Reply};

/// A late landing or a short queue costs minutes. So much more is a backlog.
const TOO_LONG_MINUTES: i32 = 120;

struct Run<'a> {
    station: &'a str,
    start: Minute,
    end: Minute,
    visits: u32,
    worst: i32,
}

impl Answer {
    /// The worst first. An aircraft's own late landing is not held against the station.
    pub fn overloads(&self, proposal: &Proposal) -> Vec<Overload> {
        let mut visits = Vec::from_iter(proposal.visits.iter().zip(&self.0));
        visits.sort_by_key(|(visit, _)| (&visit.station, visit.arrival));
        let mut runs: Vec<Run> = Vec::new();
        for (visit, reply) in visits {
            let Reply::Ready(ready) = reply else { continue };
            let [landed, end] = [&visit.landed, ready]
                .map(|minutes| proposal.scenarios.mean_time(visit.arrival, minutes));
            let worst = (end - landed) - (visit.due - visit.arrival);
            match runs.last_mut() {
                _ if worst <= TOO_LONG_MINUTES => {}
                Some(run) if run.station == visit.station && visit.arrival <= run.end => {
                    (run.end, run.visits, run.worst) =
                        (run.end.max(end), run.visits + 1, run.worst.max(worst));
                }
                _ => runs.push(Run {
                    station: &visit.station,
                    start: visit.arrival,
                    end,
                    visits: 1,
                    worst,
                }),
            }
        }
        runs.sort_by_key(|run| Reverse(run.worst));
        let overload = |run: Run| Overload {
            station: run.station.to_owned(),
            start: Some(run.start.into()),
            end: Some(run.end.into()),
            visits: run.visits,
            worst_minutes: run.worst,
        };
        runs.into_iter().map(overload).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Faults, Scenarios, Visit};

    #[test]
    fn a_queue_is_an_overload_and_a_late_landing_is_not() {
        let zero = Minute::default();
        let each = [(0, 900, 1300), (2000, 0, 700), (2100, 0, 1200), (5000, 0, 600)];
        let visit = |(arrival, landed, _)| Visit {
            tail: "T".into(),
            station: "HUB".into(),
            arrival: zero + arrival,
            due: zero + arrival + 480,
            workload_hours: 50.0,
            landed: vec![landed],
            deadline: None,
        };
        let scenarios = Scenarios::new(1, &[], "", &mut Faults::default());
        let proposal = Proposal::new(each.map(visit).into(), scenarios).unwrap();
        let answer = Answer(each.map(|visit| Reply::Ready(vec![visit.2])).into());
        let (start, end) = (Some((zero + 2000).into()), Some((zero + 3300).into()));
        assert_eq!(
            answer.overloads(&proposal),
            [Overload { station: "HUB".into(), start, end, visits: 2, worst_minutes: 720 }]
        );
    }
}
