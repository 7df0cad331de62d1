//! Proofs that the schedule leaves no way to meet what is demanded of a tail.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

use crate::{
    problem::{AirportId, Constraint, Flight, Kind, Problem, Stand, Stop},
    rotation::Routing,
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
/// `empties` says for each flight whether it takes the last aircraft from its node. Without it,
/// flights may be left open, fixed ones too.
pub(crate) fn unmeetable(problem: &Problem, empties: Option<&[bool]>) -> Vec<String> {
    let mut causes = Vec::new();
    for (index, aircraft) in problem.aircraft.iter().enumerate() {
        let binding = |constraint: &&Constraint| {
            empties.is_some() || !matches!(constraint.kind, Kind::Fly(_))
        };
        let constraints = problem.rules.tails[index].constraints.iter().filter(binding);
        let mut waypoints: Vec<_> =
            constraints.filter_map(|constraint| waypoint(problem, constraint)).collect();
        waypoints.sort_by_key(|waypoint| waypoint.by);
        let (mut from, mut after) =
            (standing(problem, problem.first_stop(index)), None::<&Constraint>);
        for next in waypoints {
            if !can_get(problem, index, from, &next, empties) {
                let before = match after {
                    Some(before) => format!("must {} ({})", before.words, before.rule),
                    None => format!("starts at {:?}", problem.airports[aircraft.airport]),
                };
                causes.push(format!(
                    "tail {:?} {before}, and no flights open to it then let it {} ({})",
                    aircraft.tail, next.constraint.words, next.constraint.rule
                ));
            }
            (from, after) = (next.afterwards, Some(next.constraint));
        }
    }
    causes
}

fn standing(problem: &Problem, stop: usize) -> Standing {
    let Stop { airport, node, arrival, ready, .. } = problem.stop(stop);
    Standing { airport, node: Some(node), landed: arrival, ready }
}

fn waypoint<'a>(problem: &Problem, constraint: &'a Constraint) -> Option<Waypoint<'a>> {
    if let Kind::Fly(flight) = constraint.kind {
        let (leg, afterwards) = (&problem.flights[flight], standing(problem, flight));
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
    let (fleet, constraints) =
        (problem.aircraft[aircraft].fleet, &problem.rules.tails[aircraft].constraints);
    let allowed = |leg: &Flight| {
        leg.owner.is_none_or(|owner| owner == aircraft)
            && !constraints.iter().any(|constraint| constraint.kind.forbids(leg))
    };
    let mut airports = vec![Vec::new(); problem.airports.len()];
    airports[from.airport].push(from);
    let first = problem.flights.partition_point(|leg| leg.departure < from.ready);
    let legs = problem.flights.iter().enumerate().skip(first);
    for (flight, leg) in legs.take_while(|(_, leg)| leg.departure < goal.by) {
        let here = &mut airports[leg.origin];
        let beside =
            |own: &Standing| own.ready <= leg.departure && own.node.is_none_or(|at| at == leg.from);
        let takes = leg.fleet == fleet && here.iter().any(beside) && allowed(leg);
        if empties.is_some_and(|empties| empties[flight]) {
            here.retain(|own| own.node.is_none() || !beside(own));
        }
        if takes {
            airports[leg.destination].push(standing(problem, flight));
        }
    }
    // A stand may have begun before the tail is available.
    let in_time = |own: &Standing| (if goal.turned { own.ready } else { own.landed }) <= goal.by;
    airports[goal.airport].iter().any(in_time)
        || (from.airport == goal.airport && goal.by <= from.ready)
}

/// Constraints to stand that the schedule spares no aircraft for. How many are on the ground where and
/// when is the same in every whole routing, such as `covering`.
pub(super) fn without_room(problem: &Problem, covering: &Routing) -> Vec<String> {
    let mut causes = Vec::new();
    let mut by_fleet = BTreeMap::new();
    let mut ending: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for (aircraft, rules) in problem.aircraft.iter().zip(&problem.rules.tails) {
        for (constraint, stand) in
            rules.constraints.iter().filter_map(|d| Some((d, d.kind.stand()?)))
        {
            if let (Some(airport), Minute::NEVER) = (stand.airport, stand.from) {
                ending.entry((aircraft.fleet, airport)).or_default().push(&aircraft.tail);
                continue;
            }
            let movements = by_fleet
                .entry(aircraft.fleet)
                .or_insert_with(|| movements(problem, aircraft.fleet));
            if !spares_one(problem, movements, aircraft.fleet, stand) {
                causes.push(format!(
                    "tail {:?} must {} ({}), but the schedule spares no aircraft of fleet {:?} for that",
                    aircraft.tail, constraint.words, constraint.rule, problem.fleets[aircraft.fleet]
                ));
            }
        }
    }
    for ((fleet, airport), tails) in ending {
        let ends = covering.trips(problem).map(|trip| trip.ground(trip.flights.len()));
        let left = ends.filter(|end| (end.fleet, end.airport) == (fleet, airport)).count();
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
type Movement = (Minute, bool, AirportId);

/// A fleet's landings and departures, in order.
fn movements(problem: &Problem, fleet: usize) -> Vec<Movement> {
    let mut movements = Vec::new();
    for leg in problem.flights.iter().filter(|leg| leg.fleet == fleet) {
        movements
            .extend([(leg.arrival, false, leg.destination), (leg.departure, true, leg.origin)]);
    }
    movements.sort_unstable();
    movements
}

/// Whether some airport that would do has an aircraft of `fleet` on the ground throughout.
fn spares_one(problem: &Problem, movements: &[Movement], fleet: usize, stand: Stand) -> bool {
    let mut on_ground = vec![0; problem.airports.len()];
    let own = problem.aircraft.iter().filter(|aircraft| aircraft.fleet == fleet);
    own.for_each(|aircraft| on_ground[aircraft.airport] += 1);
    let mut fewest = None;
    for (time, leaves, airport) in movements.iter().copied().take_while(|next| next.0 < stand.until)
    {
        if (time, leaves) > (stand.from, false) {
            let fewest = fewest.get_or_insert_with(|| on_ground.clone());
            fewest[airport] = fewest[airport].min(on_ground[airport] - i32::from(leaves));
        }
        on_ground[airport] += if leaves { -1 } else { 1 };
    }
    let fewest = fewest.unwrap_or(on_ground);
    stand.airport.map_or(fewest.iter().any(|&count| count > 0), |airport| fewest[airport] > 0)
}
