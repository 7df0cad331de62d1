//! What it takes for one aircraft to fly some flights: a ferry wherever it is not at hand, and shifts or holds wherever a
//! turn is too short. Where there is a choice, the dice make it.

use rand::{RngExt, seq::IteratorRandom};
use tailpact_shared_model::Minute;

use super::{
    holds::Waits,
    trial::{Dice, few},
};
use crate::{
    evaluation::{Group, Place},
    model::{AirportId, Leg, Problem, Stand},
};

/// The legs with which the aircraft of `route` flies `flights`, if it can. Between two flights that it already
/// flies in a row its ferries stay, except before the flight with the index `anew`, or at the end if that is the count.
pub(super) fn lay_out(
    group: &Group,
    route: usize,
    flights: &[Leg],
    anew: Option<usize>,
    dice: &mut Dice,
) -> Option<Vec<Leg>> {
    let (problem, aircraft, fleet) =
        (group.context.problem, group.routes[route].aircraft, group.fleet(route));
    let mut itinerary = Itinerary {
        problem,
        aircraft,
        legs: Vec::with_capacity(flights.len() + 1),
        last: problem.start(aircraft),
    };
    for (index, next) in
        flights.iter().map(|&leg| Some(problem.with_fleet(leg, fleet))).chain([None]).enumerate()
    {
        let flight = next.and_then(|leg| leg.flight).map(|flight| &problem.flights[flight]);
        let is_like = |owner: usize| problem.aircraft[owner].fleet == fleet;
        flight
            .is_none_or(|flight| {
                flight.fleet_cost(fleet).is_some() && flight.owner.is_none_or(is_like)
            })
            .then_some(())?;
        // A kept connection is flown whole or not at all.
        let private = |node: usize| problem.is_private(node).then_some(node);
        let lands_on = itinerary.last.flight.and_then(|last| private(problem.flights[last].to));
        (lands_on == flight.and_then(|flight| private(flight.from))).then_some(())?;
        if lands_on.is_none() && problem.rules.ferry.is_some() {
            match present_ferries(group, route, &itinerary.last, next)
                .filter(|_| anew != Some(index))
            {
                Some(ferries) => ferries.for_each(|ferry| itinerary.push(ferry)),
                None => itinerary.ferry_until(
                    next,
                    anew == Some(index) && group.routes[route].placement.over_limit,
                    dice,
                ),
            }
        }
        if let Some(next) = next {
            (itinerary.last.destination == next.origin).then(|| itinerary.push(next))?;
        }
    }
    mend_times(group, route, &mut itinerary.legs, dice)?;
    Some(itinerary.legs)
}

/// How long a move is prepared to hold a flight. Half the time, not at all.
pub(super) fn some_wait(group: &Group, dice: &mut Dice) -> i32 {
    match group.context.problem.rules.longest_hold {
        longest if longest > 0 && dice.random() => longest >> few(dice).min(4),
        _ => 0,
    }
}

/// Those that `route` has between `last` and `next`, if it has no flight between them.
fn present_ferries<'a>(
    group: &'a Group,
    route: usize,
    last: &Leg,
    next: Option<Leg>,
) -> Option<impl Iterator<Item = Leg> + use<'a>> {
    let place =
        last.flight.map_or(Some(Place { route, position: 0 }), |flight| group.place_of(flight));
    let later =
        &group.routes[route].legs[place.filter(|place| place.route == route)?.position + 1..];
    let count = later.iter().take_while(|leg| leg.leg.flight.is_none()).count();
    (later.get(count).map(|leg| leg.leg.flight) == next.map(|leg| leg.flight))
        .then(|| later[..count].iter().map(|leg| leg.leg))
}

struct Itinerary<'a> {
    problem: &'a Problem,
    aircraft: usize,
    legs: Vec<Leg>,
    last: Leg,
}

impl Itinerary<'_> {
    fn push(&mut self, leg: Leg) {
        self.last = leg;
        self.legs.push(leg);
    }

    /// Ferries it to where its rules want it before `next`, and then to `next`. If it `needs_work`, it may go by
    /// way of a station.
    fn ferry_until(&mut self, next: Option<Leg>, needs_work: bool, dice: &mut Dice) {
        let (problem, rules) = (self.problem, &self.problem.rules.tails[self.aircraft]);
        let (landed, leaves) = (self.last.arrival, next.map_or(Minute::NEVER, |leg| leg.departure));
        let is_honoured = |break_cost: Option<f64>, dice: &mut Dice| {
            dice.random_bool(if break_cost.is_some() { 0.5 } else { 0.9 })
        };
        let stands = rules.constraints.iter().filter_map(|constraint| {
            let stand = constraint
                .kind
                .stand()
                .filter(|stand| landed < stand.until && stand.from <= leaves)?;
            is_honoured(constraint.break_cost, dice).then_some(stand)
        });
        let mut stands = Vec::from_iter(stands);
        stands.sort_by_key(|stand| stand.from);
        let short = problem.rules.balances.iter().filter(|balance| {
            next.is_none() && balance.fleet == problem.aircraft[self.aircraft].fleet
        });
        let wanted_at = short
            .choose(dice)
            .filter(|_| dice.random_ratio(1, 4))
            .map(|balance| Some(balance.airport));
        stands.extend(wanted_at.map(|airport| Stand {
            airport,
            from: Minute::NEVER,
            until: Minute::NEVER,
        }));
        let mut free = Minute::default();
        if needs_work && dice.random() {
            let stations =
                rules.programme.useful_items().choose(dice).map_or(&[][..], |item| &item.stations);
            let station = (0..stations.len()).filter(|&airport| stations[airport]).choose(dice);
            station.inspect(|&station| {
                self.ferry(station, [free, leaves + problem.rules.longest_hold], true, &stands)
            });
        }
        for stand in &stands {
            let Some(airport) = stand.airport else { continue };
            self.ferry(
                airport,
                [free, stand.from],
                stand.from == Minute::NEVER || dice.random(),
                &stands,
            );
            free = if self.last.destination == airport { free.max(stand.until) } else { free };
        }
        if let Some(next) = next {
            let by = leaves - problem.turn(problem.aircraft[self.aircraft].fleet, next.origin);
            let leeway = problem.retiming.as_ref().map_or(0, |retiming| retiming.widest)
                + problem.rules.longest_hold;
            self.ferry(next.origin, [free, by], dice.random(), &stands);
            self.ferry(next.origin, [free, by + leeway], true, &stands);
        }
    }

    /// Adds a ferry that is in the air only between two times and in none of `stands`, if one fits and is needed.
    fn ferry(
        &mut self,
        destination: AirportId,
        [from, by]: [Minute; 2],
        is_early: bool,
        stands: &[Stand],
    ) {
        let (problem, origin) = (self.problem, self.last.destination);
        let soonest = self.last.ready.max(from).max(problem.now());
        let ferry =
            problem.ferry(problem.aircraft[self.aircraft].fleet, [origin, destination], soonest);
        let Some(mut ferry) = ferry.filter(|_| origin != destination && soonest < Minute::NEVER)
        else {
            return;
        };
        if !is_early {
            ferry = ferry.moved(by - ferry.arrival);
        }
        loop {
            let open = if is_early {
                problem.soonest(ferry, ferry.departure)
            } else {
                problem.latest_ferry(ferry)
            };
            let Some(open) = open else { return };
            ferry = open;
            let Some(stand) = stands
                .iter()
                .find(|stand| ferry.departure < stand.until && stand.from < ferry.arrival)
            else {
                break;
            };
            ferry = ferry.moved(if is_early {
                stand.until - ferry.departure
            } else {
                stand.from - ferry.arrival
            });
        }
        if soonest <= ferry.departure && ferry.arrival <= by {
            self.push(ferry);
        }
    }
}

/// Shifts or holds `legs` until no turn is too short. None if one cannot be mended.
pub(super) fn mend_times(
    group: &Group,
    route: usize,
    legs: &mut [Leg],
    dice: &mut Dice,
) -> Option<()> {
    let problem = group.context.problem;
    if !problem.may_hold() {
        return shift_apart(group, route, legs, dice);
    } else if problem.retiming.is_some() && dice.random() {
        legs.iter_mut().for_each(|leg| *leg = leg.released());
        // Holds mend what is left.
        shift_apart(group, route, legs, dice);
    }
    Waits::drawn(group, route, dice).hold(group, route, legs)
}

/// The same by shifts alone. A flight that is tied to others is left for the shift move, and
/// its short turn is a breach until then.
fn shift_apart(group: &Group, route: usize, legs: &mut [Leg], dice: &mut Dice) -> Option<()> {
    let (problem, start) = (group.context.problem, group.routes[route].legs[0].leg);
    for at in 0..legs.len() {
        let before =
            |legs: &[Leg], at: usize| at.checked_sub(1).map_or(start, |before| legs[before]);
        let short = |legs: &[Leg]| before(legs, at).ready - legs[at].departure;
        if short(legs) <= 0 {
            continue;
        }
        let retiming =
            problem.retiming.as_ref().filter(|retiming| short(legs) <= retiming.widest)?;
        let is_tied = |leg: &Leg| leg.flight.is_some_and(|flight| retiming.is_tied(flight));
        let shifted = |leg: &Leg, minutes: i32| {
            let Some(flight) = leg.flight else {
                return Some(leg.moved(minutes)).filter(|ferry| problem.now() <= ferry.departure);
            };
            let shift = problem.shift(leg);
            Some(leg.moved(retiming.series(flight).beyond(shift, minutes)? - shift))
                .filter(|_| !is_tied(leg))
        };
        // The inbound leg takes a part, and more for as long as the outbound one cannot take the rest.
        let mut part = dice.random_range(0..=short(legs) / retiming.step + 1) * retiming.step;
        while at > 0 && short(legs) > 0 && (part > 0 || shifted(&legs[at], short(legs)).is_none()) {
            let Some(earlier) = shifted(&legs[at - 1], -1)
                .filter(|leg| before(legs, at - 1).ready <= leg.departure)
            else {
                break;
            };
            part -= legs[at - 1].departure - earlier.departure;
            legs[at - 1] = earlier;
        }
        if short(legs) > 0 {
            let may_wait = is_tied(&legs[at])
                || is_tied(&before(legs, at))
                || group.routes[route].rules.has_short_turn;
            let waiting = Some(legs[at])
                .filter(|leg| may_wait && (at == 0 || legs[at - 1].departure < leg.departure));
            legs[at] = shifted(&legs[at], short(legs)).or(waiting)?;
        }
    }
    Some(())
}
