use std::collections::HashMap;

use tailpact_proto::exchange::v1 as wire;

use crate::{Answer, FaultKind, Faults, Proposal, Reply, proposal::check_minutes};

impl Answer {
    pub fn to_wire(&self, proposal: &Proposal) -> wire::Answer {
        let mut answer = wire::Answer::default();
        for (visit, reply) in proposal.visits.iter().zip(&self.0) {
            let (tail, arrival) = (visit.tail.clone(), Some(visit.arrival.into()));
            match reply {
                Reply::Ready(minutes) => answer.releases.push(wire::Release {
                    tail,
                    arrival,
                    ready_minutes: minutes.clone(),
                }),
                Reply::Refused(reason) => answer.refusals.push(wire::Refusal {
                    tail,
                    arrival,
                    reason: reason.clone(),
                    proved: reply.is_proved_refusal(),
                }),
            }
        }
        answer
    }
}

impl TryFrom<(wire::Answer, &Proposal)> for Answer {
    type Error = Faults;

    fn try_from((wire, proposal): (wire::Answer, &Proposal)) -> Result<Self, Faults> {
        let visits = &proposal.visits;
        let index: HashMap<_, _> = (visits.iter().enumerate())
            .map(|(i, visit)| ((visit.tail.as_str(), visit.arrival), i))
            .collect();
        let releases = wire.releases.into_iter().enumerate().map(|(i, release)| {
            let reply = Reply::Ready(release.ready_minutes);
            (format!("releases[{i}]"), release.tail, release.arrival, reply)
        });
        let refusals = wire.refusals.into_iter().enumerate().map(|(i, refusal)| {
            let reply = if refusal.proved {
                Reply::proved_refusal(&refusal.reason)
            } else {
                Reply::Refused(refusal.reason)
            };
            (format!("refusals[{i}]"), refusal.tail, refusal.arrival, reply)
        });

        let mut faults = Faults::default();
        let mut replies = vec![None; visits.len()];
        for (at, tail, arrival, reply) in releases.chain(refusals) {
            let Some(arrival) = faults.time(format_args!("{at}.arrival"), arrival) else {
                continue;
            };
            let Some(&i) = index.get(&(tail.as_str(), arrival)) else {
                let message = format!("no visit of {tail:?} at {arrival} was proposed");
                faults.add(FaultKind::Unknown, at, message);
                continue;
            };
            if let Reply::Ready(ready) = &reply {
                let field = format!("{at}.ready_minutes");
                check_minutes(ready, proposal.scenarios.count(), &field, &mut faults);
                if ready.iter().zip(&visits[i].landed).any(|(r, l)| r < l) {
                    let message = format!("{tail:?} is ready before it has landed");
                    faults.add(FaultKind::Conflict, field, message);
                }
            }
            if replies[i].replace(reply).is_some() {
                let message = format!("the visit of {tail:?} at {arrival} is answered twice");
                faults.add(FaultKind::Duplicate, at, message);
            }
        }
        if let Some(i) = replies.iter().position(Option::is_none) {
            let (tail, arrival) = (&visits[i].tail, visits[i].arrival);
            let message = format!("the visit of {tail:?} at {arrival} is not answered");
            faults.add(FaultKind::Missing, "releases", message);
        }
        faults.or(Self(replies.into_iter().flatten().collect()))
    }
}
