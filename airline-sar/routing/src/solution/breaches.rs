//! The limits and rules that a solution must keep and does not.

use tailpact_shared_model::Minute;

use super::{Ending, Solution, rotation::Trip};
use crate::model::{Constraint, Kind, Problem};

impl Trip<'_> {
    /// What it breaks by itself, each a phrase that follows the tail's name.
    pub(crate) fn breaches(&self) -> Vec<String> {
        let (problem, mut breaches) = (self.problem, self.intervals().breaches);
        if self.visits.len() < problem.programme.min_visits {
            breaches.push(format!("has {} visits, which is under min_visits", self.visits.len()));
        }
        let missed = self.missed_connection();
        breaches
            .extend(missed.map(|leg| format!("is not at hand for flight {:?}", problem.name(leg))));
        if let Some(last) =
            self.legs.last().filter(|last| problem.is_private(problem.nodes_of(last, 0)[1]))
        {
            breaches
                .push(format!("does not fly on after {:?} (kept_connection)", problem.name(last)));
        }
        for leg in self.legs.iter().filter(|leg| problem.minutes_amiss(leg) > 0) {
            let name = problem.name(leg);
            breaches.push(format!(
                "may not fly {name:?} at {}, for a closure, a curfew or its hold",
                leg.departure
            ));
        }
        let strict = self.rules().constraints.iter().filter(|constraint| constraint.is_strict());
        for constraint in strict.filter(|constraint| !self.meets(constraint.kind)) {
            breaches.push(format!("does not {} ({})", constraint.description, constraint.rule));
        }
        breaches
    }
}

impl Solution {
    /// A sentence for each limit or rule that it breaks.
    pub fn breaches(&self, problem: &Problem) -> Vec<String> {
        let of_trips = self.trips(problem).flat_map(|trip| {
            trip.breaches().into_iter().map(move |breach| (trip.aircraft, breach))
        });
        let taken = self.taken_flights(problem).into_iter();
        let taken = taken.filter(|(_, constraint)| constraint.is_strict());
        let taken =
            taken.map(|(tail, fixed)| (tail, format!("does not {} (fixed)", fixed.description)));
        let of_tails = of_trips.chain(taken);
        let open = self.open.iter().filter_map(|leg| leg.flight);
        let unflown = open.filter(|&flight| !problem.may_stay_open(flight));
        let unflown =
            unflown.map(|flight| format!("nobody flies {:?}", problem.flights[flight].name));
        let sentence = |(tail, breach): (usize, String)| {
            format!("tail {:?} {breach}", problem.aircraft[tail].tail)
        };
        let mut unbalanced = Vec::from_iter(
            Ending::of(problem, self)
                .shortages(problem)
                .filter(|balance| {
                    balance.break_cost.is_none() && !problem.rules.may_break_commitments
                })
                .map(|balance| format!("the plan does not {} (balance)", balance.description)),
        );
        unbalanced.dedup();
        of_tails
            .map(sentence)
            .chain(unflown)
            .chain(unbalanced)
            .chain(self.timetable_breaches(problem))
            .collect()
    }

    /// A sentence for each rule of retiming that its shifts break.
    pub(crate) fn timetable_breaches(&self, problem: &Problem) -> Vec<String> {
        let (mut shifts, mut breaches) = (vec![0; problem.flights.len()], Vec::new());
        self.shifts(problem).for_each(|(flight, minutes)| shifts[flight] = minutes);
        let name = |flight: usize| &problem.flights[flight].name;
        for (flight, &shift) in shifts.iter().enumerate() {
            let series = problem.retiming.as_ref().map(|retiming| retiming.series(flight));
            if !series.map_or(shift == 0, |series| series.shifts.contains(&shift)) {
                breaches.push(format!("flight {:?} may not move by {shift} minutes", name(flight)));
            } else if series.is_some_and(|series| shifts[series.flights[0]] != shift) {
                breaches
                    .push(format!("flight {:?} does not move as on its first day", name(flight)));
            }
            for transfer in problem.retiming.iter().flat_map(|retiming| &retiming.transfers[flight])
            {
                if transfer.inbound == flight && shift - shifts[transfer.outbound] > transfer.spare
                {
                    breaches.push(format!(
                        "the transfer from {:?} to {:?} is too short",
                        name(flight),
                        name(transfer.outbound)
                    ));
                }
            }
        }
        let minutes = self.minutes_moved(problem);
        let budget = problem
            .retiming
            .as_ref()
            .and_then(|retiming| retiming.budget)
            .filter(|&most| minutes > most);
        breaches.extend(
            budget.map(|most| format!("{minutes} minutes are moved, and the budget is {most}")),
        );
        breaches
    }

    /// The constraints to fly a flight that another tail flies, each with its tail.
    pub(super) fn taken_flights<'a>(&self, problem: &'a Problem) -> Vec<(usize, &'a Constraint)> {
        let mut flown_by = vec![None; problem.flights.len()];
        for trip in self.trips(problem) {
            let flights = trip.legs.iter().filter_map(|leg| leg.flight);
            flights.for_each(|flight| flown_by[flight] = Some(trip.aircraft));
        }
        let tails = problem.rules.tails.iter().enumerate();
        let all = tails.flat_map(|(tail, rules)| {
            rules.constraints.iter().map(move |constraint| (tail, constraint))
        });
        all.filter(|&(tail, constraint)| {
            matches!(constraint.kind, Kind::Fly(flight) if flown_by[flight].is_some_and(|other| other != tail))
        })
        .collect()
    }
}

/// A rule that a rotation keeps, with its times if it has any.
pub struct Commitment<'a> {
    pub rule: &'static str,
    pub description: &'a str,
    pub period: Option<(Minute, Minute)>,
}

impl<'a> Trip<'a> {
    /// The rules that bind it, and the slots and the reserve that it keeps though it need not.
    pub fn commitments(self) -> impl Iterator<Item = Commitment<'a>> {
        let rules = &self.problem.rules.tails[self.aircraft];
        let listed = rules.constraints.iter().filter(move |constraint| match constraint.kind {
            Kind::Fly(_) => false,
            Kind::Visit { slot, .. } => self.visits.iter().any(|visit| visit.slot == Some(slot)),
            _ => constraint.break_cost.is_none() && self.stands_for(constraint.kind),
        });
        let listed = listed.map(|constraint| {
            let stand = constraint.kind.stand().filter(|stand| stand.from < Minute::NEVER);
            let period = stand.map(|stand| (stand.from, stand.until));
            Commitment { rule: constraint.rule, description: &constraint.description, period }
        });
        let reserve = rules.reserve.as_ref().filter(|_| !self.intervals().waives_reserve);
        listed.chain(reserve.map(|reserve| Commitment {
            rule: "end_counters",
            description: &reserve.description,
            period: None,
        }))
    }
}
