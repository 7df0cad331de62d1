//! Proofs that the schedule leaves no way to meet what is demanded of a tail.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

use crate::{
    model::{AirportId, Constraint, Kind, Leg, Problem, Stand},
    schedule::Schedule,
    solution::Solution,
};

/// A constraint that ties a tail to a place.
struct Waypoint<'a> {
    constraint: &'a Constraint,
    airport: AirportId,
    by: Minute,
    /// It must not only have landed by then, but be ready to leave.
    turned: bool,
    afterwards: Standing,
}

/// A ground time that a tail could be in.
#[derive(Clone, Copy)]
struct Standing {
    airport: AirportId,
    /// None if it could be on any of the airport's.
    node: Option<usize>,
    landed: Minute,
    ready: Minute,
}

/// Constraints that a tail cannot get to in time, even with the whole schedule to choose from.
///
/// `empties` says for each flight whether it takes the last aircraft from its node, if every plan flies them all.
pub(super) fn unmeetable(schedule: &Schedule, empties: Option<&[bool]>) -> Vec<String> {
    let (problem, mut causes) = (schedule.problem, Vec::new());
    for (index, aircraft) in problem.aircraft.iter().enumerate() {
        let must_be_met = |constraint: &&Constraint| !matches!(constraint.kind, Kind::Fly(flight) if problem.may_stay_open(flight));
        let constraints = problem.rules.tails[index].binding().filter(must_be_met);
        let mut waypoints: Vec<_> =
            constraints.filter_map(|constraint| waypoint(problem, constraint)).collect();
        waypoints.sort_by_key(|waypoint| waypoint.by);
        let (mut from, mut after) =
            (standing(problem, problem.start(index), aircraft.fleet), None::<&Constraint>);
        for next in waypoints {
            if !can_get(problem, index, from, &next, empties) {
                let before = match after {
                    Some(before) => format!("must {} ({})", before.description, before.rule),
                    None => format!("starts at {:?}", problem.airports[aircraft.airport]),
                };
                causes.push(format!(
                    "tail {:?} {before}, and no flights{} open to it then let it {} ({})",
                    aircraft.tail,
                    if problem.rules.ferry.is_some() { " or ferries" } else { "" },
                    next.constraint.description,
                    next.constraint.rule
                ));
            }
            (from, after) = (next.afterwards, Some(next.constraint));
        }
    }
    causes
}

fn standing(problem: &Problem, leg: Leg, fleet: usize) -> Standing {
    let node = Some(problem.nodes_of(&leg, fleet)[1]);
    Standing { airport: leg.destination, node, landed: leg.arrival, ready: leg.ready }
}

fn waypoint<'a>(problem: &Problem, constraint: &'a Constraint) -> Option<Waypoint<'a>> {
    if let Kind::Fly(flight) = constraint.kind {
        let leg = &problem.flights[flight];
        let afterwards = standing(problem, problem.stated_leg(flight), leg.fleet);
        let (airport, by) = (leg.origin, leg.departure);
        return Some(Waypoint { constraint, airport, by, turned: true, afterwards });
    }
    let Stand { airport, from, until } = constraint.kind.stand()?;
    let afterwards = Standing { airport: airport?, node: None, landed: from, ready: until };
    Some(Waypoint { constraint, airport: airport?, by: from, turned: false, afterwards })
}

fn can_get(
    problem: &Problem,
    aircraft: usize,
    from: Standing,
    goal: &Waypoint,
    empties: Option<&[bool]>,
) -> bool {
    let (fleet, rules) = (problem.aircraft[aircraft].fleet, &problem.rules.tails[aircraft]);
    let mut airports = vec![Vec::new(); problem.airports.len()];
    arrive(problem, fleet, from, &mut airports);
    let first = problem.flights.partition_point(|flight| flight.departure < from.ready);
    let flights = problem.flights.iter().enumerate().skip(first);
    for (index, flight) in flights.take_while(|(_, flight)| flight.departure < goal.by) {
        let (leg, here) = (problem.leg(index, fleet, 0), &mut airports[flight.origin]);
        let is_allowed = || {
            flight.owner.is_none_or(|owner| owner == aircraft)
                && !rules.binding().any(|constraint| constraint.kind.forbids(&leg))
        };
        let [node, _] = problem.nodes_of(&leg, fleet);
        let is_beside = |stay: &Standing| {
            stay.ready <= leg.departure && stay.node.is_none_or(|other| other == node)
        };
        let takes =
            flight.fleet_cost(fleet).is_some() && here.iter().any(is_beside) && is_allowed();
        if flight.fleet == fleet && empties.is_some_and(|empties| empties[index]) {
            here.retain(|stay| stay.node.is_none() || !is_beside(stay));
        }
        if takes {
            arrive(problem, fleet, standing(problem, leg, fleet), &mut airports);
        }
    }
    // A stand may have begun before the tail is available.
    let in_time = |stay: &Standing| (if goal.turned { stay.ready } else { stay.landed }) <= goal.by;
    airports[goal.airport].iter().any(in_time)
        || (from.airport == goal.airport && goal.by <= from.ready)
}

/// Adds `first` to its airport's ground times, and those that ferries could reach sooner than any so far.
fn arrive(problem: &Problem, fleet: usize, first: Standing, airports: &mut [Vec<Standing>]) {
    airports[first.airport].push(first);
    let mut reached = Vec::from_iter(problem.rules.ferry.as_ref().map(|_| first));
    while let Some(from) = reached.pop() {
        for (airport, stays) in airports.iter_mut().enumerate() {
            let Some(ferry) = problem.ferry(fleet, [from.airport, airport], from.ready) else {
                continue;
            };
            let next = Standing { node: None, ..standing(problem, ferry, fleet) };
            if !stays.iter().any(|stay| {
                stay.node.is_none() && stay.landed <= next.landed && stay.ready <= next.ready
            }) {
                stays.push(next);
                reached.push(next);
            }
        }
    }
}

/// Constraints to stand that the schedule spares no aircraft for. How many are on the ground where and
/// when is the same in every whole solution, such as `covering`.
pub(super) fn without_room(problem: &Problem, covering: &Solution) -> Vec<String> {
    let mut causes = Vec::new();
    let mut by_fleet = BTreeMap::new();
    let mut ending: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for (aircraft, rules) in problem.aircraft.iter().zip(&problem.rules.tails) {
        for (constraint, stand) in
            rules.binding().filter_map(|constraint| Some((constraint, constraint.kind.stand()?)))
        {
            if let (Some(airport), Minute::NEVER) = (stand.airport, stand.from) {
                ending.entry((aircraft.fleet, airport)).or_default().push(&aircraft.tail);
                continue;
            }
            let movements = by_fleet
                .entry(aircraft.fleet)
                .or_insert_with(|| movements(problem, aircraft.fleet));
            let mut spares =
                spares(problem, movements, aircraft.fleet, stand).into_iter().enumerate();
            if !spares.any(|(airport, count)| count > 0 && stand.allows(airport)) {
                causes.push(format!(
                    "tail {:?} must {} ({}), but the schedule spares no aircraft of fleet {:?} for that",
                    aircraft.tail, constraint.description, constraint.rule, problem.fleets[aircraft.fleet]
                ));
            }
        }
    }
    for ((fleet, airport), tails) in ending {
        let ends = covering.trips(problem).map(|trip| {
            (problem.aircraft[trip.aircraft].fleet, trip.inbound(trip.legs.len()).destination)
        });
        let left = ends.filter(|&end| end == (fleet, airport)).count();
        if left < tails.len() {
            causes.push(format!(
                "{tails:?} must end at {:?} (end_airport), but the schedule leaves {left} aircraft of fleet {:?} there",
                problem.airports[airport], problem.fleets[fleet]
            ));
        }
    }
    causes
}

/// When, whether it is a departure, and where.
pub(super) type Movement = (Minute, bool, AirportId);

/// A fleet's landings and departures, in order.
pub(super) fn movements(problem: &Problem, fleet: usize) -> Vec<Movement> {
    let mut movements = Vec::new();
    for leg in problem.flights.iter().filter(|leg| leg.fleet == fleet) {
        movements
            .extend([(leg.arrival, false, leg.destination), (leg.departure, true, leg.origin)]);
    }
    movements.sort_unstable();
    movements
}

/// For each airport, how many aircraft of `fleet` can be on the ground there throughout.
pub(super) fn spares(
    problem: &Problem,
    movements: &[Movement],
    fleet: usize,
    stand: Stand,
) -> Vec<i32> {
    let mut on_ground = vec![0; problem.airports.len()];
    let of_fleet = problem.aircraft.iter().filter(|aircraft| aircraft.fleet == fleet);
    of_fleet.for_each(|aircraft| on_ground[aircraft.airport] += 1);
    let mut fewest = None;
    for (time, leaves, airport) in movements.iter().copied().take_while(|next| next.0 < stand.until)
    {
        if (time, leaves) > (stand.from, false) {
            let fewest = fewest.get_or_insert_with(|| on_ground.clone());
            fewest[airport] = fewest[airport].min(on_ground[airport] - i32::from(leaves));
        }
        on_ground[airport] += if leaves { -1 } else { 1 };
    }
    fewest.unwrap_or(on_ground)
}
