//! Route construction. The ants move in the order in which their aircraft become ready.

use std::collections::VecDeque;

use tailpact_ant_colony::Colony;

use crate::{
    evaluation::Context,
    kernel::{Connection, Ground},
    model::{Leg, Problem, Rows},
    parameters::ants::{CANDIDATES, GUARD_MINUTES},
    schedule::Schedule,
};

/// From a stop to the flight that follows it, or to staying on the ground.
pub(super) type Arc = (usize, Option<usize>);

/// For each node, in the order of time.
pub(super) struct Timetable<'a> {
    schedule: Schedule<'a>,
    stops: Vec<VecDeque<usize>>,
    departures: Vec<VecDeque<usize>>,
}

impl<'a> Timetable<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let schedule = Schedule::stated(problem, 0);
        let mut stops = vec![VecDeque::new(); problem.nodes];
        let mut departures = stops.clone();
        for &stop in &schedule.by_readiness {
            stops[schedule.stops[stop].to].push_back(stop);
        }
        for (index, flight) in problem.flights.iter().enumerate() {
            departures[flight.from].push_back(index);
        }
        Self { schedule, stops, departures }
    }

    /// Every flight is flown, since an ant may pass a departure by only if an ant behind it can
    /// take that one. The schedule must be coverable.
    pub(super) fn walk(&self, context: &Context, colony: &mut Colony<Arc>) -> Vec<Vec<Leg>> {
        let problem = context.problem;
        let (mut behind, mut open) = (self.stops.clone(), self.departures.clone());
        let mut rotations = vec![Vec::new(); problem.aircraft.len()];
        let mut ant_at = vec![0; problem.flights.len()];
        ant_at.extend(0..problem.aircraft.len());
        // A row for each ant, then one for each candidate.
        let mut landed = Rows::new(context.kernel.lanes(), rotations.len() + CANDIDATES);
        let guard = (problem.tariff.top_rate() * GUARD_MINUTES).max(f64::MIN_POSITIVE.sqrt());
        for &stop in &self.schedule.by_readiness {
            let (ground, ant) = (self.schedule.stops[stop], ant_at[stop]);
            let (behind, open) = (&mut behind[ground.to], &mut open[ground.to]);
            behind.pop_front();
            let can_pass = |&(&other, &flight): &(&usize, &usize)| {
                self.schedule.ready(other) <= problem.flights[flight].departure
            };
            let passable =
                behind.iter().zip(&*open).take(CANDIDATES - 1).take_while(can_pass).count();
            let candidate = |index: usize| {
                let Some(&flight) = open.get(index) else {
                    return ((stop, None), 1.0 / guard);
                };
                let (inbound, outbound) = landed.pair(ant, rotations.len() + index);
                let primary = problem.delays.row(flight);
                let ground = Ground::turn(problem.flights[flight].departure - ground.leg.ready);
                let delay = context
                    .kernel
                    .carry(Connection { inbound, ground, primary, before: primary }, outbound);
                ((stop, Some(flight)), 1.0 / (delay.cost.amount() + guard))
            };
            let options: Vec<(Arc, f64)> = (0..=passable).map(candidate).collect();
            let chosen = colony.choose(&options);
            if let Some(flight) = open.remove(chosen) {
                let (outbound, of_ant) = landed.pair(rotations.len() + chosen, ant);
                of_ant.copy_from_slice(outbound);
                rotations[ant].push(problem.stated_leg(flight));
                ant_at[flight] = ant;
            }
        }
        rotations
    }
}
