//! The rotations that pay best for one aircraft, where each flight earns a price: a shortest path over landings in
//! the order of time. It knows holds, changes of tail and where the tail must stand. It leaves out the scenarios and
//! maintenance, so what it finds is priced again.

use std::{cmp::Reverse, collections::BinaryHeap};

use tailpact_shared_model::Minute;

use crate::{
    evaluation::Context,
    model::{Constraint, Flight, Kind, Leg, Problem, Stand},
};

/// A way to land with `leg`.
struct Label {
    leg: Leg,
    node: usize,
    cost: f64,
    previous: Option<usize>,
}

/// A flight at the first time that it may leave, with what it costs the tail then, holds and stands aside.
struct Departure {
    leg: Leg,
    nodes: [usize; 2],
    cost: f64,
}

/// Of events at one time, the first here comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Ready { label: usize },
    StandBegins { stand: usize },
    StandEnds { stand: usize },
    Leaves { departure: usize },
}

struct Labelling<'a> {
    problem: &'a Problem,
    /// By time, and their indices for each node.
    departures: Vec<Departure>,
    by_node: Vec<Vec<usize>>,
    /// Each with the price of missing it.
    stands: Vec<(Stand, f64)>,
    labels: Vec<Label>,
    /// For each node, the cheapest label that is ready there, with what it has come to cost.
    standing: Vec<Option<(f64, usize)>>,
    events: BinaryHeap<Reverse<(Minute, Event)>>,
}

/// For each airport that `aircraft` can end at, its best legs and what they cost beyond their `prices`.
pub(super) fn best_rotations(
    context: &Context,
    aircraft: usize,
    prices: &[f64],
) -> Vec<(f64, Vec<Leg>)> {
    let mut labelling = Labelling::new(context, aircraft, prices);
    while let Some(Reverse((time, event))) = labelling.events.pop() {
        labelling.take(time, event);
    }
    let Labelling { problem, labels, standing, .. } = &labelling;
    let ends = standing.iter().enumerate().filter(|&(node, _)| !problem.is_private(node));
    let rotation = |(cost, last): (f64, usize)| {
        let way =
            std::iter::successors(Some(&labels[last]), |label| Some(&labels[label.previous?]));
        let mut legs =
            Vec::from_iter(way.map(|label| label.leg).filter(|leg| leg.flight.is_some()));
        legs.reverse();
        (cost, legs)
    };
    ends.filter_map(|(_, best)| *best).filter(|(cost, _)| cost.is_finite()).map(rotation).collect()
}

impl<'a> Labelling<'a> {
    fn new(context: &Context<'a>, aircraft: usize, prices: &[f64]) -> Self {
        let (problem, start) = (context.problem, context.problem.start(aircraft));
        let (rules, fleet) = (&problem.rules.tails[aircraft], problem.aircraft[aircraft].fleet);
        let departure = |(index, flight): (usize, &Flight)| {
            let fleet_cost = flight
                .fleet_cost(fleet)
                .filter(|_| flight.owner.is_none_or(|owner| owner == aircraft))?;
            let leg = problem.soonest(problem.leg(index, fleet, 0), Minute::default())?;
            let is_barred =
                rules.binding().any(|constraint| constraint.kind == Kind::Avoid(leg.destination));
            let change =
                if flight.is_moved_to(aircraft) { problem.rules.change_price() } else { 0.0 };
            let cost = fleet_cost + change + rules.flying_cost(&leg).amount() - prices[index];
            (!is_barred).then(|| Departure { leg, nodes: problem.nodes_of(&leg, fleet), cost })
        };
        let mut departures =
            Vec::from_iter(problem.flights.iter().enumerate().filter_map(departure));
        departures.sort_by_key(|departure| departure.leg.departure);
        let priced = |constraint: &Constraint| {
            let unpriced = if constraint.is_strict() {
                f64::INFINITY
            } else {
                context.commitment_cost.amount()
            };
            Some((constraint.kind.stand()?, constraint.break_cost.unwrap_or(unpriced)))
        };
        let stands = Vec::from_iter(rules.constraints.iter().filter_map(priced));
        let (mut by_node, mut events) = (vec![Vec::new(); problem.nodes], Vec::new());
        for (departure, Departure { leg, nodes, .. }) in departures.iter().enumerate() {
            by_node[nodes[0]].push(departure);
            events.push((leg.departure, Event::Leaves { departure }));
        }
        for (stand, (Stand { from, until, .. }, _)) in stands.iter().enumerate() {
            events.extend([
                (*from, Event::StandBegins { stand }),
                (*until, Event::StandEnds { stand }),
            ]);
        }
        events.push((start.ready, Event::Ready { label: 0 }));
        Self {
            problem,
            departures,
            by_node,
            stands,
            labels: vec![Label {
                leg: start,
                node: problem.node(fleet, start.destination),
                cost: 0.0,
                previous: None,
            }],
            standing: vec![None; problem.nodes],
            events: events.into_iter().map(Reverse).collect(),
        }
    }

    fn take(&mut self, time: Minute, event: Event) {
        match event {
            Event::Ready { label } => {
                let Label { node, cost, .. } = self.labels[label];
                if self.standing[node].is_none_or(|(known, _)| cost < known) {
                    self.standing[node] = Some((cost, label));
                    self.release_those_waiting(node, time);
                }
            }
            Event::StandBegins { stand } => {
                let (stand, price) = self.stands[stand];
                for (cost, label) in self.standing.iter_mut().flatten() {
                    *cost +=
                        if stand.allows(self.labels[*label].leg.destination) { 0.0 } else { price };
                }
            }
            Event::StandEnds { .. } if time == Minute::NEVER => {}
            Event::StandEnds { .. } => {
                (0..self.standing.len()).for_each(|node| self.release_those_waiting(node, time))
            }
            Event::Leaves { departure } => self.fly(departure, self.departures[departure].leg),
        }
    }

    /// Tries each flight that could have waited on `node` until `ready`.
    fn release_those_waiting(&mut self, node: usize, ready: Minute) {
        let first_from = |time: Minute| {
            self.by_node[node].partition_point(|&at| self.departures[at].leg.departure < time)
        };
        for position in first_from(ready - self.problem.rules.longest_hold)..first_from(ready) {
            let departure = self.by_node[node][position];
            if let Some(leg) = self.problem.soonest(self.departures[departure].leg, ready) {
                self.fly(departure, leg);
            }
        }
    }

    fn fly(&mut self, departure: usize, leg: Leg) {
        let Departure { nodes: [from, node], cost: own, .. } = self.departures[departure];
        let Some((before, previous)) = self.standing[from] else { return };
        let way = std::iter::successors(Some(&self.labels[previous]), |label| {
            Some(&self.labels[label.previous?])
        });
        let mut recent = way.take_while(|label| label.leg.departure >= leg.departure - leg.held);
        // One that it had to miss where it stood has been charged already.
        let misses = |stand: &Stand| match stand.from < leg.arrival {
            true => {
                leg.departure < stand.until
                    && (stand.allows(leg.origin) || leg.departure < stand.from)
            }
            false => stand.from < leg.ready && !stand.allows(leg.destination),
        };
        let missed: f64 =
            self.stands.iter().filter(|(stand, _)| misses(stand)).map(|(_, price)| price).sum();
        let cost = before + own + missed + self.problem.tariff.cost(leg.held);
        if cost.is_finite() && recent.all(|label| label.leg.flight != leg.flight) {
            self.events.push(Reverse((leg.ready, Event::Ready { label: self.labels.len() })));
            self.labels.push(Label { leg, node, cost, previous: Some(previous) });
        }
    }
}
