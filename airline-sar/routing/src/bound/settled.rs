//! What the bound takes as settled by the plan: its legs with their fleets and holds, and what it does without.
//!
//! Any programme but `[check]` is left out. Its visits never shorten a turn, so without them no delay is longer.

use tailpact_shared_model::{CostKind, Money};

use crate::{
    model::{FleetId, Item, Kind, Leg, Problem, Reserve, Slot},
    schedule::Schedule,
    solution::{Solution, Trip},
};

pub(super) struct Settled<'a> {
    pub(super) problem: &'a Problem,
    pub(super) schedule: Schedule<'a>,
    /// For each aircraft.
    pub(super) tails: Vec<SettledTail<'a>>,
    /// What every such plan pays.
    pub(super) certain: Money,
}

pub(super) struct SettledTail<'a> {
    /// Those that bind. Other preferences are left out, which only lowers the bound.
    pub(super) constraints: Vec<Kind>,
    /// These three are empty where the programme is left out.
    pub(super) check: Option<&'a Item>,
    pub(super) slots: Vec<&'a Slot>,
    pub(super) reserve: Option<&'a Reserve>,
}

impl<'a> Settled<'a> {
    pub(super) fn new(problem: &'a Problem, solution: &'a Solution) -> Self {
        let legs = solution.trips(problem).flat_map(|trip| {
            trip.legs.iter().map(move |&leg| (leg, problem.aircraft[trip.aircraft].fleet))
        });
        let charges = solution.charges(problem);
        let certain = charges.of(CostKind::Ferry)
            + charges.of(CostKind::Fleet)
            + charges.of(CostKind::Cancel);
        let mut settled =
            Self { problem, schedule: Schedule::new(problem, legs, 0), tails: Vec::new(), certain };
        solution.trips(problem).for_each(|trip| settled.add(trip));
        // No rate is counted above that of a longer delay, so a hold and what follows it cost no less together.
        let least_rate = |minutes: i32| {
            let tiers = problem.tariff.0.iter().filter(|tier| minutes <= tier.up_to);
            tiers.map(|tier| tier.per_minute).fold(f64::INFINITY, f64::min)
        };
        let of_holds =
            solution.holds().map(|(_, minutes)| least_rate(minutes) * f64::from(minutes));
        settled.certain += Money::new((of_holds.sum::<f64>() * 1e4).floor() / 1e4);
        let flown = &settled.schedule.stops[..settled.schedule.legs];
        settled.certain +=
            flown.iter().map(|stop| settled.least_flying_cost(&stop.leg, stop.fleet)).sum();
        settled
    }

    fn add(&mut self, trip: Trip<'a>) {
        let (programme, rules) = (&self.problem.programme, trip.rules());
        let (tail, mut constraints, mut slots) = (&rules.programme, Vec::new(), Vec::new());
        for constraint in &rules.constraints {
            match (constraint.kind, constraint.break_cost) {
                (Kind::Visit { .. }, cost) if !trip.meets(constraint.kind) => {
                    self.certain += Money::new(cost.unwrap_or(0.0))
                }
                (Kind::Visit { slot, .. }, _) => {
                    slots.push(&tail.slots[slot]);
                    constraints.push(constraint.kind);
                }
                (kind, break_cost) => {
                    constraints.extend((break_cost.is_none() && trip.meets(kind)).then_some(kind))
                }
            }
        }
        let mut reserve = rules.reserve.as_ref();
        let waived = reserve.take_if(|_| trip.intervals().waives_reserve);
        self.certain += Money::new(waived.and_then(|reserve| reserve.break_cost).unwrap_or(0.0));
        if !programme.names_work {
            return self.tails.push(SettledTail {
                constraints,
                check: tail.items.first(),
                slots,
                reserve,
            });
        }
        let booked = slots.iter().fold(0, |all, slot| all | slot.scope);
        let due = tail
            .of(tail.useful & !booked & !trip.intervals().overdue)
            .filter(|item| item.is_due_before(programme.end));
        let fees =
            slots.iter().flat_map(|slot| tail.of(slot.scope)).chain(due).map(|item| item.fee);
        self.certain += fees.map(|fee| Money::new((fee * 1e4).floor() / 1e4)).sum();
        self.tails.push(SettledTail { constraints, check: None, slots: Vec::new(), reserve: None });
    }

    pub(super) fn tails_of(&self, fleet: FleetId) -> impl Iterator<Item = usize> + Clone {
        (0..self.tails.len()).filter(move |&tail| self.problem.aircraft[tail].fleet == fleet)
    }

    /// Of `fleet`, unless the programme is left out.
    pub(super) fn check(&self, fleet: FleetId) -> Option<&'a Item> {
        self.tails[self.tails_of(fleet).next()?].check
    }

    /// With the cheapest tail of `fleet`.
    pub(super) fn least_flying_cost(&self, leg: &Leg, fleet: FleetId) -> Money {
        let costs =
            self.tails_of(fleet).map(|tail| self.problem.rules.tails[tail].flying_cost(leg));
        costs.min().unwrap_or_default()
    }
}
