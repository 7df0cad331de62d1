//! The library's face: solving a problem, and pricing a plan that was made elsewhere.

use std::{
    collections::{BTreeMap, HashMap},
    fmt,
};

use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::{Budget, Options};

use crate::{
    model::{Aircraft, Leg, Problem, Scope, WEEK, members},
    no_plan::NoPlan,
    search::Effort,
    solution::{Figures, PlannedVisit, Rotation, Solution, Trip},
    solver::Attempt,
    terms::Terms,
};

/// One item of a rotation. `F` names a flight, a check type or a task.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity<F = usize> {
    Flight(F),
    /// In the ground time where it stands. If the tail has a slot there, it is that slot.
    Check,
    /// Under a programme, a check type or a task. Those that stand together make one visit, which arrives
    /// as soon as the limits let it. Slots are not listed.
    Work(F),
    /// An empty flight to `destination`, from where the aircraft stands.
    Ferry {
        destination: F,
        departure: Minute,
    },
}

/// What each tail does, in order. A tail that is left out does nothing.
pub type Rotations = BTreeMap<String, Vec<Activity<String>>>;

/// A routing that keeps every limit and rule, with every check taking the standard time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    pub rotations: Rotations,
    /// Those that are cancelled at a price, or left open in a partial plan.
    pub open_flights: Vec<String>,
    /// The minutes that each moved flight is later than the case states it, negative for earlier.
    pub retimed: BTreeMap<String, i32>,
    /// The minutes that each held flight leaves late if nothing else goes wrong.
    pub held: BTreeMap<String, i32>,
    /// The commitments that a re-plan could not keep, a sentence each.
    pub broken_commitments: Vec<String>,
    pub figures: Figures,
}

/// What keeps rotations from being a plan, a sentence each.
#[derive(Debug)]
#[non_exhaustive]
pub struct Breaches(pub Vec<String>);

impl fmt::Display for Breaches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("; "))
    }
}

impl std::error::Error for Breaches {}

impl Problem {
    /// The best plan that the search finds within `budget`. It runs on the current rayon pool.
    pub fn solve(&self, options: Options, budget: &Budget) -> Result<Plan, NoPlan> {
        let found =
            Attempt::new(options, budget).search(self, &Terms::default(), None, Effort::FULL)?;
        Ok(self.plan(&found.solution))
    }

    /// As [`price`](Self::price), with some flights `retimed` by so many minutes, if the case allows that.
    pub fn price_retimed(
        &self,
        rotations: &Rotations,
        retimed: &BTreeMap<String, i32>,
    ) -> Result<Plan, Breaches> {
        self.price_held(rotations, retimed, &BTreeMap::new())
    }

    /// The same, with some flights also `held` for so many minutes.
    pub fn price_held(
        &self,
        rotations: &Rotations,
        retimed: &BTreeMap<String, i32>,
        held: &BTreeMap<String, i32>,
    ) -> Result<Plan, Breaches> {
        self.solution(rotations, [retimed, held]).map(|solution| self.plan(&solution))
    }

    /// What `rotations` cost, if they keep every limit and rule.
    pub fn price(&self, rotations: &Rotations) -> Result<Plan, Breaches> {
        self.price_retimed(rotations, &BTreeMap::new())
    }

    /// A cost that no plan can be below, if it flies the same flights as `plan` with the same holds. It is proved
    /// whatever the budget, but a short one leaves it lower. A case with retiming is refused.
    pub fn lower_bound(&self, plan: &Plan, budget: &Budget) -> Result<Money, Breaches> {
        if self.retiming.is_some() {
            return Err(Breaches(vec!["the lower bound does not cover retiming".to_owned()]));
        }
        Ok(self.solution(&plan.rotations, [&plan.retimed, &plan.held])?.lower_bound(self, budget))
    }

    pub(crate) fn solution(
        &self,
        rotations: &Rotations,
        [retimed, held]: [&BTreeMap<String, i32>; 2],
    ) -> Result<Solution, Breaches> {
        let shifted = |(flight, name): (usize, &String)| {
            let [shift, hold] = [retimed, held]
                .map(|all| all.get(name).map_or(0, |&minutes| minutes.clamp(-WEEK, WEEK)));
            self.stated_leg(flight).moved(shift).waiting(hold)
        };
        let names = || self.flights.iter().map(|flight| &flight.name);
        let mut unflown: HashMap<&String, Leg> =
            names().zip(names().enumerate().map(shifted)).collect();
        let unknown = retimed.keys().chain(held.keys()).filter(|name| !unflown.contains_key(name));
        let mut breaches =
            Vec::from_iter(unknown.map(|name| format!("flight {name:?} is unknown")));
        let strangers = rotations.keys().filter(|tail| self.tail(tail).is_none());
        breaches.extend(strangers.map(|tail| format!("{tail:?} is not among the aircraft")));
        let mut missed_slots = Vec::new();
        let rotation = |(index, aircraft): (usize, &Aircraft)| {
            let activities = rotations.get(&aircraft.tail).map_or(&[][..], Vec::as_slice);
            self.rotation(index, activities, &mut unflown, &mut breaches, &mut missed_slots)
        };
        let rotations = self.aircraft.iter().enumerate().map(rotation).collect();
        let mut solution =
            Solution { rotations, open: unflown.into_values().map(Leg::released).collect() };
        solution.open.sort_by_key(|leg| leg.flight);
        // Rotations that were not read whole would break limits for that reason alone.
        if breaches.is_empty() {
            breaches =
                [solution.breaches(self), missed_slots, self.misplaced_work(&solution)].concat();
        }
        if breaches.is_empty() { Ok(solution) } else { Err(Breaches(breaches)) }
    }

    /// Takes its flights out of `unflown`.
    fn rotation(
        &self,
        aircraft: usize,
        activities: &[Activity<String>],
        unflown: &mut HashMap<&String, Leg>,
        breaches: &mut Vec<String>,
        missed_slots: &mut Vec<String>,
    ) -> Rotation {
        let (Aircraft { tail, fleet, .. }, programme) =
            (&self.aircraft[aircraft], self.programme_of(aircraft));
        let (mut legs, mut work) = (Vec::<Leg>::new(), Vec::<(usize, Scope)>::new());
        for activity in activities {
            let breach = match activity {
                Activity::Flight(name) => unflown
                    .remove(name)
                    .map(|leg| legs.push(self.with_fleet(leg, *fleet)))
                    .ok_or_else(|| format!("flight {name:?} is unknown, or flown twice")),
                Activity::Ferry { destination, departure } => {
                    let origin = legs.last().unwrap_or(&self.start(aircraft)).destination;
                    let ferry = self
                        .airport(destination)
                        .and_then(|airport| self.ferry(*fleet, [origin, airport], *departure));
                    let ferry = ferry.filter(|ferry| self.now() <= ferry.departure);
                    ferry.map(|ferry| legs.push(ferry)).ok_or_else(|| {
                        format!(
                            "tail {tail:?} may not be ferried to {destination:?} at {departure}"
                        )
                    })
                }
                Activity::Work(name) => {
                    let item = programme
                        .items
                        .iter()
                        .position(|item| self.programme.names_work && *item.name == **name);
                    let is_open = |&scope: &Scope| {
                        programme.tasks(scope) == 0 || work.iter().all(|&(_, done)| done != scope)
                    };
                    let scope = item.map(|item| 1 << item).filter(is_open);
                    scope.map(|scope| work.push((legs.len(), scope))).ok_or_else(|| {
                        format!("{name:?} is no check type or open task of tail {tail:?}")
                    })
                }
                Activity::Check if self.programme.names_work => {
                    Err(format!("tail {tail:?} has a check that does not name its work"))
                }
                Activity::Check if work.last() == Some(&(legs.len(), 1)) => {
                    Err(format!("tail {tail:?} has two checks in one ground time"))
                }
                Activity::Check => {
                    work.push((legs.len(), 1));
                    Ok(())
                }
            };
            breaches.extend(breach.err());
        }
        let trip = Trip { problem: self, aircraft, legs: &legs, visits: &[] };
        let mut slots = Vec::from_iter(trip.slots_in_reach());
        // In the core model, a slot is used only if a check stands in its ground time.
        slots.retain(|&slot| {
            let flown = trip.slot_visit(slot).flown;
            let is_used = self.programme.names_work
                || work.extract_if(.., |(other, _)| *other == flown).count() > 0;
            if !is_used
                && programme.slots[slot].break_cost.is_none()
                && !self.rules.may_break_commitments
            {
                missed_slots.push(format!("tail {tail:?} has no check in one of its slots"));
            }
            is_used
        });
        Rotation::with_work(self, aircraft, legs, slots, work)
    }

    fn misplaced_work(&self, solution: &Solution) -> Vec<String> {
        let terms = Terms::default();
        let is_misplaced = |visit: &PlannedVisit| {
            let (site, tail) =
                (terms.site(self, visit.landing, visit.station), self.programme_of(visit.aircraft));
            visit.slot.is_none()
                && tail.of(visit.scope).any(|item| site.offer(item, visit.window).is_none())
        };
        let sentence = |visit: PlannedVisit| {
            let (tail, station) =
                (&self.aircraft[visit.aircraft].tail, &self.airports[visit.station]);
            format!("tail {tail:?} cannot be checked at {station:?} from {}", visit.arrival)
        };
        solution.visits().filter(is_misplaced).map(sentence).collect()
    }

    fn plan(&self, solution: &Solution) -> Plan {
        let activities = |trip: Trip| {
            let (mut all, items) = (Vec::new(), &self.programme_of(trip.aircraft).items);
            for (flown, leg) in trip.legs.iter().map(Some).chain([None]).enumerate() {
                for visit in trip.visits.iter().filter(|visit| visit.flown == flown) {
                    match (self.programme.names_work, visit.slot) {
                        (false, _) => all.push(Activity::Check),
                        (true, None) => all.extend(
                            members(visit.scope)
                                .map(|item| Activity::Work(items[item].name.to_string())),
                        ),
                        (true, Some(_)) => {}
                    }
                }
                all.extend(leg.map(|leg| match leg.flight {
                    Some(_) => Activity::Flight(self.name(leg)),
                    None => Activity::Ferry {
                        destination: self.airports[leg.destination].clone(),
                        departure: leg.departure,
                    },
                }));
            }
            (self.aircraft[trip.aircraft].tail.clone(), all)
        };
        let commitments = solution
            .broken(self)
            .into_iter()
            .filter(|broken| broken.cost.is_none())
            .map(|broken| broken.sentence(self));
        Plan {
            held: solution.named_holds(self),
            broken_commitments: commitments.collect(),
            rotations: solution.trips(self).map(activities).collect(),
            open_flights: solution.open.iter().map(|leg| self.name(leg)).collect(),
            retimed: solution.named_shifts(self),
            figures: solution.simulate_alone(self),
        }
    }
}
