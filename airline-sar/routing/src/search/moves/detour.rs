//! Leads a tail to a flight or a stay on the ground that it misses, by a shortest path over switches from
//! one rotation to the next. Swaps alone would get it there only by luck.

use rand::{Rng, RngExt, seq::SliceRandom};
use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::Budget;

use super::{
    swap_tails,
    switches::{Switch, switches},
};
use crate::{
    parameters::detours::{DRAWS, MOST_DELAY, NOISE, TOLL},
    problem::{Kind, Stand},
    search::{
        exchange::{Cut, Exchange, Verdict},
        group::Group,
    },
};

const NEVER: f32 = f32::INFINITY;

/// A tail that does not get from where it was last seen to where it is wanted.
struct Miss {
    tail: usize,
    /// The leg that it was last seen landing with.
    from: usize,
    /// The legs that it is wanted after. Any one will do. They are in order.
    to: Vec<usize>,
    by: Minute,
    /// What getting there saves beyond what the switches say.
    relief: f32,
}

/// Two legs whose aircraft swap the rest of their rotations.
type Swap = [u32; 2];

struct Map {
    switches: Vec<Vec<Switch>>,
    /// For each leg, the tail of a waypoint that it holds.
    holds: Vec<Option<usize>>,
    /// For each leg, whether its route has changed since the switches were priced.
    changed: Vec<bool>,
    /// For each leg, the cost of reaching the present goal for an aircraft that goes on as its own does.
    onward: Vec<f32>,
    /// The same if it may also switch on, to aircraft that leave later.
    waiting: Vec<f32>,
    temperature: f32,
}

/// Takes each detour that is cheaper at the group's prices. The group must hold all aircraft. Returns how
/// many switches it priced.
pub(in crate::search) fn take_detours(
    group: &mut Group,
    exchange: &mut Exchange,
    temperature: f64,
    rng: &mut impl Rng,
    budget: &Budget,
) -> usize {
    let (mut misses, holds) = misses(group);
    if misses.is_empty() {
        return 0;
    }
    let missed = group.routes.iter().flat_map(|route| &route.missed);
    let dearest = missed.map(|&missed| group.constraint_prices[missed]).max().unwrap_or_default();
    let mut map = Map {
        switches: switches(group, Money::new(dearest.amount() * MOST_DELAY)),
        holds,
        changed: vec![false; group.legs.len()],
        onward: Vec::new(),
        waiting: Vec::new(),
        temperature: temperature as f32,
    };
    let priced = map.switches.iter().map(Vec::len).sum();
    misses.shuffle(rng);
    for miss in misses.iter().take_while(|_| !budget.spent()) {
        if map.changed[miss.from] || map.survey(group, miss) >= miss.relief {
            continue;
        }
        let mut best = (Money::ZERO, Vec::new());
        for draw in 0..DRAWS {
            let swaps = map.draw(group, miss, draw as f32 * NOISE, rng);
            let (change, made) = make(group, exchange, swaps.iter());
            let (_, undone) = make(group, exchange, swaps[..made].iter().rev());
            // The group is still sound, but no longer the one on the map.
            if undone < made {
                return priced;
            }
            if made == swaps.len() && change < best.0 {
                best = (change, swaps);
            }
        }
        make(group, exchange, best.1.iter());
        for &leg in best.1.iter().flatten() {
            let route = &group.routes[group.legs[leg as usize].route as usize];
            route.legs.iter().for_each(|&leg| map.changed[leg as usize] = true);
        }
    }
    priced
}

/// Makes swaps whatever they cost, until one cannot be made. Returns the change in cost, and how many it made.
fn make<'a>(
    group: &mut Group,
    exchange: &mut Exchange,
    swaps: impl Iterator<Item = &'a Swap>,
) -> (Money, usize) {
    let (mut change, mut made) = (Money::ZERO, 0);
    for swap in swaps {
        let cuts = swap.map(|leg| Cut::after(group, leg));
        if cuts[0].route == cuts[1].route {
            break;
        }
        swap_tails::propose(exchange, group, cuts);
        let Verdict::Taken(added) = exchange.price(group, cuts, Money::MAX) else { break };
        exchange.apply(group);
        (change, made) = (change + added, made + 1);
    }
    (change, made)
}

/// Also returns, for each leg, the tail of a waypoint that it holds.
fn misses(group: &Group) -> (Vec<Miss>, Vec<Option<usize>>) {
    let (problem, waypoints) = (group.context.problem, &group.context.waypoints);
    let mut is_missed = vec![false; waypoints.constraints()];
    // For each tail: its own leg, and then those that hold its waypoints, each with its time.
    let (mut held, mut seen) = (Vec::new(), vec![Vec::new(); problem.aircraft.len()]);
    for route in &group.routes {
        seen[route.aircraft].push((Minute::default() - 1, route.legs[0] as usize));
        held.extend(route.held.iter().map(|own| (own.waypoint, route.legs[own.position as usize])));
        route.missed.iter().for_each(|&missed| is_missed[missed] = true);
    }
    held.sort_unstable();
    let (mut misses, mut holds) = (Vec::new(), vec![None; group.legs.len()]);
    for (waypoint, leg) in held {
        let (waypoint, leg) = (&waypoints.all[waypoint as usize], leg as usize);
        let (tail, by) = (waypoint.tail, waypoint.time);
        if std::mem::take(&mut is_missed[waypoint.constraint]) {
            let to = if matches!(waypoint.kind, Kind::Fly(_)) { group.previous(leg) } else { leg };
            let from = last_before(&seen[tail], by + 1);
            misses.push(Miss { tail, from, to: vec![to], by, relief: 0.0 });
        }
        seen[tail].push((by, leg));
        holds[leg] = Some(tail);
    }
    for (tail, rules) in problem.rules.tails.iter().enumerate() {
        for (number, constraint) in (waypoints.first_constraint[tail]..).zip(&rules.constraints) {
            if let Some(stand) = constraint.kind.stand().filter(|_| is_missed[number]) {
                let (from, to) = (last_before(&seen[tail], stand.from), standing(group, stand));
                let relief = group.constraint_prices[number].amount() as f32;
                misses.push(Miss { tail, from, to, by: stand.until, relief });
            }
        }
    }
    (misses, holds)
}

fn last_before(seen: &[(Minute, usize)], time: Minute) -> usize {
    seen.iter().rfind(|own| own.0 < time).unwrap_or(&seen[0]).1
}

/// The legs after which an aircraft stands as `stand` asks, in order.
fn standing(group: &Group, stand: Stand) -> Vec<usize> {
    let stands = |&leg: &usize| {
        let own = &group.legs[leg];
        own.arrival <= stand.from
            && stand.airport.is_none_or(|airport| airport == own.airport as usize)
            && group.routes[own.route as usize].stays[own.position as usize].leaves >= stand.until
    };
    (0..group.legs.len()).filter(stands).collect()
}

impl Map {
    /// Works out the costs onward to the goal, and returns that of the tail's best way there.
    fn survey(&mut self, group: &Group, miss: &Miss) -> f32 {
        let problem = group.context.problem;
        let constraints = &problem.rules.tails[miss.tail].constraints;
        self.onward.clear();
        self.onward.resize(group.legs.len(), NEVER);
        miss.to.iter().filter(|&&to| !self.changed[to]).for_each(|&to| self.onward[to] = 0.0);
        self.waiting.clone_from(&self.onward);
        let starts = group.routes.len();
        let [first, end] = [group.legs[miss.from].ready, miss.by]
            .map(|time| starts + group.legs[starts..].partition_point(|leg| leg.departure < time));
        for leg in (first..end).rev().filter(|&leg| !self.changed[leg]) {
            let least = self.least(leg, false);
            let flight = &problem.flights[group.legs[leg].stop as usize];
            let previous = group.previous(leg);
            if least < NEVER
                && self.holds[leg].is_none_or(|tail| tail == miss.tail)
                && !constraints.iter().any(|own| own.kind.forbids(flight))
            {
                self.onward[previous] = least;
            }
            self.waiting[previous] = self.least(previous, true);
        }
        self.least(miss.from, false)
    }

    fn least(&self, leg: usize, has_switched: bool) -> f32 {
        self.ways(leg, has_switched).map(|way| way.1).fold(NEVER, f32::min)
    }

    /// For an aircraft that has landed with `leg`: whose way it could go on, and the cost to the goal.
    fn ways(&self, leg: usize, has_switched: bool) -> impl Iterator<Item = (usize, f32)> {
        let toll = self.temperature * TOLL;
        let switching = self.switches[leg]
            .iter()
            .filter(move |own| own.waits || !has_switched)
            .map(move |&Switch { to, cost, .. }| {
                (to as usize, cost + toll + self.waiting[to as usize])
            });
        [(leg, self.onward[leg])].into_iter().chain(switching)
    }

    /// One of the cheaper ways that `survey` found. Each choice is blurred by `noise` temperatures, since the
    /// tail's own checks are not in the costs.
    fn draw(&self, group: &Group, miss: &Miss, noise: f32, rng: &mut impl Rng) -> Vec<Swap> {
        let (mut swaps, mut landed, mut leg) = (Vec::new(), miss.from, miss.from);
        loop {
            // Once it has switched here it only waits longer, so this ends.
            let has_switched =
                swaps.last().is_some_and(|&[last, _]: &Swap| last as usize == landed);
            let ways = self.ways(leg, has_switched).map(|(way, cost)| {
                (way, cost + noise * self.temperature * (1.0 - rng.random::<f32>()).ln())
            });
            let way = ways.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(leg, |way| way.0);
            if way != leg {
                swaps.push([landed as u32, way as u32]);
                leg = way;
                continue;
            }
            let Cut { route, len } = Cut::after(group, leg as u32);
            match group.routes[route].legs.get(len) {
                Some(&next) if miss.to.binary_search(&leg).is_err() => {
                    (landed, leg) = (next as usize, next as usize)
                }
                _ => return swaps,
            }
        }
    }
}
