//! Leads a tail to a flight or a stay on the ground that it misses, by a shortest path over switches from
//! one rotation to the next. Swaps alone would get it there only by luck. Legs go by their rows here.

use rand::{RngExt, seq::SliceRandom};
use tailpact_shared_model::{Minute, Money};
use tailpact_solver_options::Budget;

use super::{
    swap_tails,
    switches::{Switch, switches},
    trial::{Dice, Trial},
};
use crate::{
    evaluation::{Event, Group, Place, Verdict},
    model::{Kind, Stand},
    parameters::detours::{DRAWS, MOST_DELAY, NOISE, SWITCH_PRICE},
};

const NEVER: f32 = f32::INFINITY;

/// A tail that does not get from where it was last seen to where it is wanted.
struct Miss {
    tail: usize,
    /// The leg that it was last seen landing with.
    from: u32,
    /// The legs that it is wanted after. Any one will do. They are in order.
    to: Vec<u32>,
    by: Minute,
    /// What getting there saves beyond what the switches say.
    relief: f32,
}

/// Two legs whose aircraft swap the rest of their rotations.
type Swap = [u32; 2];

struct Map {
    departures: Vec<Event>,
    switches: Vec<Vec<Switch>>,
    /// For each leg, the tail of a waypoint that it meets.
    meets: Vec<Option<usize>>,
    /// For each leg, whether its route has changed since the switches were priced.
    changed: Vec<bool>,
    /// For each leg, the cost of reaching the present goal for an aircraft that goes on as the leg's does.
    onward: Vec<f32>,
    /// The same if it may also switch on, to aircraft that leave later.
    waiting: Vec<f32>,
    temperature: f32,
}

/// Takes each detour that is cheaper at the group's prices. The group must hold all aircraft. Returns how
/// many switches it priced.
pub(in crate::search) fn take_detours(
    trial: &mut Trial,
    dice: &mut Dice,
    budget: &Budget,
) -> usize {
    let group = &trial.group;
    let (mut misses, meets) = misses(group);
    if misses.is_empty() {
        return 0;
    }
    let missed = group.routes.iter().flat_map(|route| &route.rules.missed);
    let dearest = missed.map(|&missed| group.misses[missed].amount()).max().unwrap_or_default();
    let mut map = Map {
        departures: Vec::new(),
        switches: switches(group, Money::new(dearest.amount() * MOST_DELAY)),
        meets,
        changed: vec![false; group.rows()],
        onward: Vec::new(),
        waiting: Vec::new(),
        temperature: trial.temperature as f32,
    };
    group.list_departures(&mut map.departures);
    let priced = map.switches.iter().map(Vec::len).sum();
    misses.shuffle(dice);
    for miss in misses.iter().take_while(|_| !budget.spent()) {
        if map.changed[miss.from as usize] || map.survey(&trial.group, miss) >= miss.relief {
            continue;
        }
        let mut best = (Money::ZERO, Vec::new());
        for draw in 0..DRAWS {
            let swaps = map.draw(&trial.group, miss, draw as f32 * NOISE, dice);
            let (added, made) = make(trial, swaps.iter());
            let (_, undone) = make(trial, swaps[..made].iter().rev());
            // The group is still sound, but no longer the one on the map.
            if undone < made {
                return priced;
            } else if made == swaps.len() && added < best.0 {
                best = (added, swaps);
            }
        }
        make(trial, best.1.iter());
        for place in best.1.iter().flatten().filter_map(|&row| trial.group.place(row)) {
            trial.group.routes[place.route]
                .legs
                .iter()
                .for_each(|leg| map.changed[leg.row as usize] = true);
        }
    }
    priced
}

/// Makes swaps whatever they cost, until one cannot be made. Returns what they add, and how many it made.
fn make<'a>(trial: &mut Trial, swaps: impl Iterator<Item = &'a Swap>) -> (Money, usize) {
    let before = trial.added;
    let mut make = |swap: &Swap| {
        let places = [trial.group.place(swap[0])?, trial.group.place(swap[1])?];
        (places[0].route != places[1].route && swap_tails::is_in_time(&trial.group, places))
            .then_some(())?;
        swap_tails::propose(&mut trial.change, &trial.group, places);
        matches!(trial.decide(Money::MAX), Verdict::Taken(_)).then_some(())
    };
    let made = swaps.map_while(&mut make).count();
    (trial.added - before, made)
}

/// Also returns, for each leg, the tail of a waypoint that it meets.
fn misses(group: &Group) -> (Vec<Miss>, Vec<Option<usize>>) {
    let (problem, waypoints) = (group.context.problem, &group.context.waypoints);
    let mut is_missed = vec![false; group.misses.len()];
    // For each tail: its start, and then the legs that meet its waypoints, each with its time.
    let (mut met, mut seen) = (Vec::new(), vec![Vec::new(); problem.aircraft.len()]);
    for route in &group.routes {
        seen[route.aircraft].push((Minute::default() - 1, route.legs[0].row));
        met.extend(
            route
                .held
                .iter()
                .filter(|held| held.is_met)
                .map(|held| (held.waypoint, held.position as usize, route)),
        );
        route.rules.missed.iter().for_each(|&missed| is_missed[missed] = true);
    }
    met.sort_unstable_by_key(|&(waypoint, ..)| waypoint);
    let last_before = |seen: &[(Minute, u32)], time: Minute| {
        seen.iter().rfind(|(when, _)| *when < time).unwrap_or(&seen[0]).1
    };
    let (mut misses, mut meets) = (Vec::new(), vec![None; group.rows()]);
    for (waypoint, position, route) in met {
        let (waypoint, row) = (&waypoints.all[waypoint as usize], route.legs[position].row);
        let (tail, by) = (waypoint.tail, waypoint.time);
        if std::mem::take(&mut is_missed[waypoint.constraint]) {
            let to = route.legs[position - usize::from(matches!(waypoint.kind, Kind::Fly(_)))].row;
            misses.push(Miss {
                tail,
                from: last_before(&seen[tail], by + 1),
                to: vec![to],
                by,
                relief: 0.0,
            });
        }
        seen[tail].push((by, row));
        meets[row as usize] = Some(tail);
    }
    let constraints = problem.rules.tails.iter().enumerate().flat_map(|(tail, rules)| {
        rules.constraints.iter().map(move |constraint| (tail, constraint))
    });
    for (number, (tail, constraint)) in
        constraints.enumerate().filter(|&(number, _)| is_missed[number])
    {
        if let Some(stand) = constraint.kind.stand() {
            let (from, relief) = (
                last_before(&seen[tail], stand.from),
                group.misses[number].amount().amount() as f32,
            );
            misses.push(Miss { tail, from, to: standing(group, stand), by: stand.until, relief });
        }
    }
    (misses, meets)
}

/// The legs after which an aircraft stands as `stand` asks, in order.
fn standing(group: &Group, stand: Stand) -> Vec<u32> {
    let stands = |&row: &u32| {
        group.place(row).is_some_and(|place| {
            let leg = &group.leg(place).leg;
            leg.arrival <= stand.from
                && stand.allows(leg.destination)
                && group.routes[place.route].leaves(place.position) >= stand.until
        })
    };
    (0..group.rows() as u32).filter(stands).collect()
}

impl Map {
    /// Works out the costs onward to the goal, and returns that of the tail's best way there.
    fn survey(&mut self, group: &Group, miss: &Miss) -> f32 {
        let rules = &group.context.problem.rules.tails[miss.tail];
        self.onward.clear();
        self.onward.resize(group.rows(), NEVER);
        miss.to
            .iter()
            .filter(|&&to| !self.changed[to as usize])
            .for_each(|&to| self.onward[to as usize] = 0.0);
        self.waiting.clone_from(&self.onward);
        let ready = group.place(miss.from).map_or(miss.by, |place| group.leg(place).leg.ready);
        let [first, end] = [ready, miss.by]
            .map(|time| self.departures.partition_point(|(departure, ..)| *departure < time));
        for &(_, row, _) in self.departures[first.min(end)..end].iter().rev() {
            let Some(place) = group.place(row).filter(|_| !self.changed[row as usize]) else {
                continue;
            };
            let (least, previous) = (
                self.least(row, false),
                group.leg(Place { position: place.position - 1, ..place }).row,
            );
            if least < NEVER
                && self.meets[row as usize].is_none_or(|tail| tail == miss.tail)
                && !rules.binding().any(|constraint| constraint.kind.forbids(&group.leg(place).leg))
            {
                self.onward[previous as usize] = least;
            }
            self.waiting[previous as usize] = self.least(previous, true);
        }
        self.least(miss.from, false)
    }

    fn least(&self, leg: u32, has_switched: bool) -> f32 {
        self.ways(leg, has_switched).map(|(_, cost)| cost).fold(NEVER, f32::min)
    }

    /// For an aircraft that has landed with `leg`: whose way it could go on, and the cost to the goal.
    fn ways(&self, leg: u32, has_switched: bool) -> impl Iterator<Item = (u32, f32)> {
        let price = self.temperature * SWITCH_PRICE;
        let open =
            self.switches[leg as usize].iter().filter(move |switch| switch.waits || !has_switched);
        let switching = open
            .map(move |&Switch { to, cost, .. }| (to, cost + price + self.waiting[to as usize]));
        [(leg, self.onward[leg as usize])].into_iter().chain(switching)
    }

    /// One of the cheaper ways that `survey` found. Each choice is blurred by `noise` temperatures, since the
    /// tail's own checks are not in the costs.
    fn draw(&self, group: &Group, miss: &Miss, noise: f32, dice: &mut Dice) -> Vec<Swap> {
        let (mut swaps, mut landed, mut leg) = (Vec::new(), miss.from, miss.from);
        loop {
            // Once it has switched here it only waits longer, so this ends.
            let has_switched = swaps.last().is_some_and(|&[last, _]: &Swap| last == landed);
            let blurred = |(way, cost): (u32, f32)| {
                (way, cost + noise * self.temperature * (1.0 - dice.random::<f32>()).ln())
            };
            let cheapest = self
                .ways(leg, has_switched)
                .map(blurred)
                .min_by(|one, other| one.1.total_cmp(&other.1));
            if let Some((way, _)) = cheapest.filter(|&(way, _)| way != leg) {
                swaps.push([landed, way]);
                leg = way;
                continue;
            }
            match group
                .place(leg)
                .and_then(|place| group.routes[place.route].legs.get(place.position + 1))
            {
                Some(next) if miss.to.binary_search(&leg).is_err() => {
                    (landed, leg) = (next.row, next.row)
                }
                _ => return swaps,
            }
        }
    }
}
