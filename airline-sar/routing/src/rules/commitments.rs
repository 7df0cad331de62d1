//! In a re-plan, news can put a rule out of reach. So fixed and frozen flights, slots, ends and the place of an outage
//! may be broken as a last resort. Bans, outages themselves and maintenance limits never are.

use tailpact_shared_model::Minute;

use super::Rulebook;
use crate::model::{Constraint, Kind, Leg, Problem, Stand};

pub(super) fn read(Rulebook { problem, faults, .. }: &mut Rulebook) {
    if !problem.rules.may_break_commitments || !faults.list().is_empty() {
        return;
    }
    for tail in 0..problem.aircraft.len() {
        let constraints = &mut problem.rules.tails[tail].constraints;
        let mut groundings = Vec::new();
        for constraint in
            constraints.iter_mut().filter(|constraint| constraint.break_cost.is_none())
        {
            match constraint.kind {
                Kind::Avoid(_) | Kind::Stand(Stand { airport: None, .. }) => continue,
                Kind::Stand(stand) if stand.from < Minute::NEVER => groundings.push(Constraint {
                    kind: Kind::Stand(Stand { airport: None, ..stand }),
                    description: format!(
                        "stay on the ground from {} to {}",
                        stand.from, stand.until
                    ),
                    ..constraint.clone()
                }),
                _ => {}
            }
            constraint.is_commitment = true;
        }
        constraints.extend(groundings);
        if constraints.iter().any(|constraint| constraint.is_commitment) {
            give_up_what_is_out_of_reach(problem, tail);
        }
    }
}

/// The search then spends nothing on those, and cancels no flight for them.
fn give_up_what_is_out_of_reach(problem: &mut Problem, tail: usize) {
    let reach = Reach::new(problem, tail);
    let is_lost =
        |constraint: &Constraint| constraint.is_commitment && !reach.allows(constraint.kind);
    let lost = Vec::from_iter(problem.rules.tails[tail].constraints.iter().map(is_lost));
    let rules = &mut problem.rules.tails[tail];
    for (constraint, _) in rules.constraints.iter_mut().zip(lost).filter(|(_, is_lost)| *is_lost) {
        constraint.break_cost = Some(0.0);
        match constraint.kind {
            Kind::Fly(flight) => {
                (problem.flights[flight].owner, problem.flights[flight].is_frozen) = (None, false)
            }
            Kind::Visit { slot, .. } => rules.programme.slots[slot].break_cost = Some(0.0),
            _ => {}
        }
    }
}

/// How soon a tail could be at each airport, with the whole schedule to choose from and no limits to keep.
struct Reach<'a> {
    problem: &'a Problem,
    tail: usize,
    /// For each airport: the first landing, and the first time that it is ready to leave.
    times: Vec<[Minute; 2]>,
}

impl<'a> Reach<'a> {
    fn new(problem: &'a Problem, tail: usize) -> Self {
        let (start, fleet) = (problem.start(tail), problem.aircraft[tail].fleet);
        let mut reach =
            Self { problem, tail, times: vec![[Minute::NEVER; 2]; problem.airports.len()] };
        reach.times[start.destination] = [start.arrival, start.ready];
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for flight in 0..problem.flights.len() {
                is_changed |= reach.land(reach.flight(flight));
            }
            let airports = problem.rules.ferry.as_ref().map_or(0, |_| problem.airports.len());
            for ends in (0..airports * airports).map(|pair| [pair / airports, pair % airports]) {
                let ferry = problem.ferry(fleet, ends, start.ready);
                is_changed |= reach.land(ferry.and_then(|ferry| reach.soonest(ferry)));
            }
        }
        reach
    }

    /// Returns whether `leg` gets it anywhere sooner.
    fn land(&mut self, leg: Option<Leg>) -> bool {
        let sooner = leg.filter(|leg| leg.arrival < self.times[leg.destination][0]);
        sooner.inspect(|leg| self.times[leg.destination] = [leg.arrival, leg.ready]).is_some()
    }

    /// At the first time that the tail could fly it, with any shift that it allows.
    fn flight(&self, flight: usize) -> Option<Leg> {
        let (problem, fleet) = (self.problem, self.problem.aircraft[self.tail].fleet);
        problem.flights[flight].fleet_cost(fleet)?;
        let shifts =
            problem.retiming.as_ref().map_or(&[0][..], |retiming| &retiming.series(flight).shifts);
        shifts.iter().find_map(|&shift| self.soonest(problem.leg(flight, fleet, shift)))
    }

    fn soonest(&self, leg: Leg) -> Option<Leg> {
        let ready = Some(self.times[leg.origin][1]).filter(|&ready| ready < Minute::NEVER)?;
        let mut leg = self.problem.soonest(leg, ready)?;
        let strict = || {
            self.problem.rules.tails[self.tail]
                .constraints
                .iter()
                .filter(|constraint| constraint.is_strict())
        };
        while let Some(constraint) = strict().find(|constraint| constraint.kind.forbids(&leg)) {
            leg = self.problem.soonest(leg, constraint.kind.stand()?.until)?;
        }
        Some(leg)
    }

    fn allows(&self, kind: Kind) -> bool {
        match (kind, kind.stand()) {
            (Kind::Fly(flight), _) => self.flight(flight).is_some(),
            (_, Some(Stand { airport: Some(airport), from, .. })) => {
                let landed = self.times[airport][0];
                (landed <= from && landed < Minute::NEVER)
                    || airport == self.problem.aircraft[self.tail].airport
            }
            _ => true,
        }
    }
}
