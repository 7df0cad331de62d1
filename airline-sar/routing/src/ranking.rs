//! A plan's moves in the order of what they save, so that any first few of them can be flown.

use std::collections::{BTreeSet, BinaryHeap};

use tailpact_shared_model::{Minute, Money};

use crate::{
    kernel::Kernel,
    model::{FlightId, Leg, Neighbour, Problem, Retiming},
    solution::{Rotation, Solution},
};

/// After a move, those of so many legs on either side of it are priced again.
const NEAR: usize = 3;

/// Flights that are worth moving, or can be moved, only together.
#[derive(Default)]
pub struct Move {
    pub flights: Vec<FlightId>,
    /// In the cost of delay, once those before it are made.
    pub saving: Money,
}

impl Move {
    fn saves_more_than(&self, other: &Self) -> bool {
        self.saving * other.flights.len() as i64 > other.saving * self.flights.len() as i64
    }
}

/// A solution's rotations with only some of its shifts made.
struct Timing<'a> {
    problem: &'a Problem,
    /// Each series may be at its stated time or at its planned one.
    retiming: Retiming,
    planned: &'a Solution,
    kernel: Kernel,
    /// For each flight: its aircraft and position, unless it is open.
    places: Vec<Option<(usize, usize)>>,
    /// For each series.
    shifts: Vec<i32>,
    /// For each aircraft: the turnarounds of its visits, and the cost of its delay.
    turnarounds: Vec<&'a [i32]>,
    delays: Vec<Money>,
}

/// Some series, each with the minutes that it moves by.
type Step = Vec<(usize, i32)>;

impl Solution {
    /// The first holds the flights that it cannot be flown without, and may be empty. The others follow by
    /// falling saving for each flight. `turnarounds` are those of its visits.
    pub fn ranked_moves(&self, problem: &Problem, turnarounds: &[i32]) -> Vec<Move> {
        let Some(retiming) = &problem.retiming else { return Vec::new() };
        let mut timing = Timing::new(problem, retiming, self, turnarounds);
        let planned = timing.shifts.clone();
        timing.take_back();
        let needed = (0..planned.len()).filter(|&series| timing.shifts[series] != 0);
        let mut moves = vec![Move { flights: timing.flights(needed), saving: Money::ZERO }];
        for next in timing.best_first(&planned) {
            // One that saves more than the last could not have gone first, so the two belong together.
            moves.push(next);
            while let [_, .., before, last] = &mut moves[..]
                && last.saves_more_than(before)
            {
                before.flights.append(&mut last.flights);
                before.saving += last.saving;
                moves.pop();
            }
        }
        moves
    }
}

impl<'a> Timing<'a> {
    fn new(
        problem: &'a Problem,
        retiming: &Retiming,
        planned: &'a Solution,
        mut turnarounds: &'a [i32],
    ) -> Self {
        let (mut retiming, mut places) = (retiming.clone(), vec![None; problem.flights.len()]);
        let mut shifts = vec![0; retiming.series.len()];
        planned
            .shifts(problem)
            .for_each(|(flight, minutes)| shifts[retiming.series_of[flight]] = minutes);
        for (series, &shift) in retiming.series.iter_mut().zip(&shifts) {
            series.shifts = [shift.min(0), shift.max(0)].into();
        }
        for (aircraft, rotation) in planned.rotations.iter().enumerate() {
            for (position, leg) in rotation.legs.iter().enumerate() {
                leg.flight.inspect(|&flight| places[flight] = Some((aircraft, position)));
            }
        }
        let of_rotation = |rotation: &Rotation| {
            turnarounds.split_off(..rotation.visits.len()).unwrap_or_default()
        };
        let turnarounds = planned.rotations.iter().map(of_rotation).collect();
        let mut timing = Self {
            problem,
            retiming,
            planned,
            kernel: Kernel::of(problem),
            places,
            shifts,
            turnarounds,
            delays: Vec::new(),
        };
        timing.delays = (0..planned.rotations.len())
            .map(|aircraft| timing.delay(aircraft, &timing.rotation(aircraft)))
            .collect();
        timing
    }

    fn flights(&self, series: impl Iterator<Item = usize>) -> Vec<FlightId> {
        series.flat_map(|series| &self.retiming.series[series].flights).copied().collect()
    }

    /// The planned leg at `position` of an aircraft, at its present time.
    fn leg(&self, aircraft: usize, position: usize) -> Option<Leg> {
        let leg = self.planned.rotations[aircraft].legs.get(position)?;
        let shift = leg.flight.map_or(0, |flight| self.shifts[self.retiming.series_of[flight]]);
        Some(leg.moved(shift - self.problem.shift(leg)))
    }

    /// At the present times.
    fn rotation(&self, aircraft: usize) -> Rotation {
        let visits = &self.planned.rotations[aircraft].visits;
        let legs = (0..).map_while(|position| self.leg(aircraft, position)).collect();
        let work = visits
            .iter()
            .filter(|visit| visit.slot.is_none())
            .map(|visit| (visit.flown, visit.scope));
        Rotation::with_work(
            self.problem,
            aircraft,
            legs,
            visits.iter().filter_map(|visit| visit.slot),
            work,
        )
    }

    fn delay(&self, aircraft: usize, rotation: &Rotation) -> Money {
        let mut turnarounds = self.turnarounds[aircraft].iter().copied();
        let grounds =
            rotation.on(self.problem, aircraft).grounds(|_| turnarounds.next().unwrap_or(0));
        self.kernel.delay(self.problem, aircraft, rotation.legs.iter().zip(grounds))
    }

    /// Whether it keeps every rule, and leaves each visit the time that the plan counts on.
    fn can_be_flown(&self, aircraft: usize) -> bool {
        let rotation = self.rotation(aircraft);
        let mut visits = rotation.visits.iter().zip(&self.planned.rotations[aircraft].visits);
        visits.all(|(visit, planned)| visit.window >= planned.standard_minutes(self.problem))
            && rotation.on(self.problem, aircraft).breaches().is_empty()
    }

    /// Moves `series` to the shift `target`, with whatever is in its way.
    fn step(&self, series: usize, target: i32) -> Option<Step> {
        let (minutes, mut step) =
            (Some(target - self.shifts[series]).filter(|&minutes| minutes != 0)?, Vec::new());
        let locate = |flight: FlightId| {
            let neighbour = self.places[flight].and_then(|(aircraft, position)| {
                let second = position + usize::from(minutes > 0);
                let inbound =
                    second.checked_sub(1).map_or(Some(self.problem.start(aircraft)), |first| {
                        self.leg(aircraft, first)
                    })?;
                let outbound = self.leg(aircraft, second)?;
                let visits = self.planned.rotations[aircraft]
                    .visits
                    .iter()
                    .filter(|visit| visit.flown == second && visit.slot.is_none());
                let ready = visits
                    .map(|visit| inbound.arrival + visit.standard_minutes(self.problem))
                    .fold(inbound.ready, Minute::max);
                Some(Neighbour {
                    flight: if minutes > 0 { outbound.flight } else { inbound.flight },
                    spare: outbound.departure - ready,
                })
            });
            Some((self.shifts[self.retiming.series_of[flight]], neighbour))
        };
        self.retiming.push(
            self.retiming.series[series].flights[..1].iter().copied(),
            minutes,
            locate,
            &mut step,
        )?;
        Some(step)
    }

    /// Makes `step`, or with `times` of -1 takes it back. Returns the aircraft that it touches, and what it saves.
    fn make(&mut self, step: &Step, times: i32) -> (Vec<usize>, Money) {
        step.iter().for_each(|&(series, minutes)| self.shifts[series] += times * minutes);
        let flights = self.flights(step.iter().map(|&(series, _)| series));
        let mut touched =
            Vec::from_iter(flights.iter().filter_map(|&flight| Some(self.places[flight]?.0)));
        touched.sort_unstable();
        touched.dedup();
        let mut saving = Money::ZERO;
        for &aircraft in &touched {
            let delay = self.delay(aircraft, &self.rotation(aircraft));
            saving += std::mem::replace(&mut self.delays[aircraft], delay) - delay;
        }
        (touched, saving)
    }

    /// Returns what `make` does, unless the rotations could then not be flown.
    fn try_to_make(&mut self, step: &Step) -> Option<(Vec<usize>, Money)> {
        let made = Some(self.make(step, 1))
            .filter(|(touched, _)| touched.iter().all(|&aircraft| self.can_be_flown(aircraft)));
        if made.is_none() {
            self.make(step, -1);
        }
        made
    }

    /// Returns every flight to its stated time that the rotations let go there.
    fn take_back(&mut self) {
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            for series in 0..self.shifts.len() {
                let step = self.step(series, 0).filter(|step| {
                    step.iter().all(|&(other, minutes)| self.shifts[other] + minutes == 0)
                });
                is_changed |= step.and_then(|step| self.try_to_make(&step)).is_some();
            }
        }
    }

    /// The step that takes `series` to its planned time and no other from its own, with what it saves for each flight.
    fn worth(&mut self, series: usize, planned: &[i32]) -> Option<(Money, Step)> {
        let step = self.step(series, planned[series])?;
        step.iter()
            .all(|&(other, minutes)| self.shifts[other] + minutes == planned[other])
            .then_some(())?;
        let (flights, saving) =
            (self.flights(step.iter().map(|&(series, _)| series)).len(), self.make(&step, 1).1);
        self.make(&step, -1);
        Some((Money::new(saving.amount() / flights as f64), step))
    }

    /// Makes the `planned` moves, always the one next that saves most for each of its flights.
    fn best_first(&mut self, planned: &[i32]) -> Vec<Move> {
        let mut queue = BinaryHeap::from_iter(
            (0..planned.len()).filter_map(|series| Some((self.worth(series, planned)?.0, series))),
        );
        let mut moves = Vec::new();
        while let Some((queued, series)) = queue.pop() {
            let Some((now, step)) = self.worth(series, planned) else { continue };
            if now < queued {
                queue.push((now, series));
                continue;
            }
            let Some((_, saving)) = self.try_to_make(&step) else { continue };
            let flights = self.flights(step.iter().map(|&(series, _)| series));
            let beside = flights.iter().filter_map(|&flight| self.places[flight]).flat_map(
                |(aircraft, position)| {
                    self.planned.rotations[aircraft]
                        .legs
                        .iter()
                        .skip(position.saturating_sub(NEAR))
                        .take(2 * NEAR + 1)
                },
            );
            let near = BTreeSet::from_iter(
                beside.filter_map(|leg| Some(self.retiming.series_of[leg.flight?])),
            );
            queue.extend(
                near.into_iter()
                    .filter_map(|series| Some((self.worth(series, planned)?.0, series))),
            );
            moves.push(Move { flights, saving });
        }
        // Whatever cannot go one by one goes together.
        let left = (0..planned.len()).map(|series| (series, planned[series] - self.shifts[series]));
        let rest = Step::from_iter(left.filter(|&(_, minutes)| minutes != 0));
        let flights = self.flights(rest.iter().map(|&(series, _)| series));
        moves
            .extend((!flights.is_empty()).then(|| Move { flights, saving: self.make(&rest, 1).1 }));
        moves
    }
}
