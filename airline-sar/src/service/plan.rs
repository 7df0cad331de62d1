//! A plan as the airline's own tools get it, with all that its report shows.

use tailpact_checker::Unsound;
use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    Figures, Problem,
    internal::{
        Amendments, Broken, Constraint, Kind, Move, Releases, Rotation, Routing, State, TailRules,
        break_down, rank_moves, simulate,
    },
};
use tailpact_shared_model::{Minute, Money, two_decimals};

use super::{
    audit::audit, next_aircraft::next_aircraft, programme::add_programme, replan::add_history,
};
use crate::{candidate::Candidate, folder::Validated};

/// Unless it fails the checker.
pub(super) fn checked_plan(
    stated: &Validated,
    amendments: &Amendments,
    candidate: &Candidate,
) -> Result<wire::Plan, Unsound> {
    let mut plan = decisions(stated, amendments, candidate);
    audit(stated, &plan, candidate)?;
    add_comparisons(stated, amendments, candidate, &mut plan);
    Ok(plan)
}

/// What the current assignment costs, and what each move in time saves. The checker has no use for those.
pub(super) fn add_comparisons(
    stated: &Validated,
    amendments: &Amendments,
    candidate: &Candidate,
    plan: &mut wire::Plan,
) {
    plan.current = Routing::as_assigned(stated)
        .map(|current| costs(simulate(stated, &current, Releases::NoChecks).figures));
    plan.moves = moves(&stated.amended(amendments).retimed(&candidate.shifts), candidate);
}

/// With their costs, and all else but `add_comparisons`.
pub(super) fn decisions(
    stated: &Validated,
    amendments: &Amendments,
    candidate: &Candidate,
) -> wire::Plan {
    let amended = stated.amended(amendments);
    let problem = &*amended.retimed(&candidate.shifts);
    let scenarios = &problem.scenarios;
    let (answered, turnarounds) =
        (candidate.ready_times(), Vec::from_iter(candidate.asks.iter().map(|ask| ask.turnaround)));
    let releases =
        answered.as_deref().map_or(Releases::Turnarounds(&turnarounds), Releases::Answered);
    let other_costs = (candidate.figures.cost() - candidate.figures.delay_cost).amount();
    let breakdown = break_down(problem, &candidate.routing, releases, other_costs);
    let flown = |flight: usize| {
        let (minutes, over_15_share) = breakdown.flights[flight];
        wire::Leg {
            propagated_minutes: two_decimals(minutes),
            over_15_share,
            ..leg(problem, flight)
        }
    };
    let routes = candidate.routing.0.iter().enumerate().map(|(index, rotation)| {
        let (aircraft, [flying_share, takeoffs_share, days_share]) =
            (&problem.aircraft[index], limits_used(problem, index, rotation));
        wire::Route {
            tail: aircraft.tail.clone(),
            flights: rotation
                .flights()
                .map(|flight| problem.flights[flight].name.clone())
                .collect(),
            fleet: problem.fleets[aircraft.fleet].clone(),
            legs: rotation.flights().map(flown).collect(),
            flying_share,
            takeoffs_share,
            days_share,
            commitments: commitments(&problem.rules.tails[index]),
            due: Vec::new(),
        }
    });
    let visits = candidate.routing.checks(problem).zip(&candidate.proposal.visits).enumerate().map(
        |(index, (check, visit))| {
            let ready = match &answered {
                Some(ready) => scenarios.mean_time(visit.arrival, ready[index]),
                None => scenarios.mean_time(visit.arrival + turnarounds[index], &visit.landed),
            };
            wire::PlannedVisit {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                after: problem.flights.get(check.stop).map(|flight| flight.name.clone()),
                arrival: Some(visit.arrival.into()),
                due: Some(visit.due.into()),
                ready: Some(ready.into()),
                booked: check.slot.is_some(),
                provider: candidate.proposal.provider(index).to_owned(),
                ..wire::PlannedVisit::default()
            }
        },
    );
    let scenario = |(cost, probability)| wire::ScenarioCost {
        cost: Money::new(cost).to_the_cent(),
        probability,
    };
    let broken = |own: Broken| wire::BrokenRule {
        rule: own.rule.to_owned(),
        tail: problem.aircraft[own.aircraft].tail.clone(),
        description: own.words,
        cost: own.cost,
    };
    let mut plan = wire::Plan {
        routes: routes.collect(),
        open_flights: (candidate.routing.open_flights(problem).into_iter())
            .map(|flight| leg(problem, flight))
            .collect(),
        next_aircraft: next_aircraft(problem, candidate),
        overloads: candidate
            .answer
            .iter()
            .flat_map(|answer| answer.overloads(&candidate.proposal))
            .collect(),
        visits: visits.collect(),
        costs: Some(costs(candidate.figures)),
        scenarios: breakdown
            .costs
            .iter()
            .copied()
            .zip(scenarios.probabilities())
            .map(scenario)
            .collect(),
        retimed: problem.named_shifts(),
        broken: candidate.routing.broken(problem).into_iter().map(broken).collect(),
        notes: stated.notes.clone(),
        ..wire::Plan::default()
    };
    if let Some(programme) = &problem.programme {
        add_programme(problem, programme, &candidate.routing, &mut plan);
    }
    if let Some(history) = &stated.history {
        add_history(history, &mut plan);
    }
    plan
}

fn moves(problem: &Problem, candidate: &Candidate) -> Vec<wire::Move> {
    let turnarounds = Vec::from_iter(candidate.asks.iter().map(|ask| ask.turnaround));
    let ranked = rank_moves(problem, &candidate.routing, &turnarounds).into_iter().enumerate();
    let named = |(rank, own): (usize, Move)| wire::Move {
        flights: own.flights.iter().map(|&flight| problem.flights[flight].name.clone()).collect(),
        saving: own.saving.to_the_cent(),
        needed: rank == 0,
    };
    ranked.filter(|own| !own.1.flights.is_empty()).map(named).collect()
}

pub(crate) fn costs(figures: Figures) -> wire::Costs {
    wire::Costs {
        delay_cost: figures.delay_cost.to_the_cent(),
        check_cost: figures.check_cost.to_the_cent(),
        change_cost: figures.change_cost.to_the_cent(),
        interval_cost: figures.interval_cost.to_the_cent(),
        retiming_cost: figures.retiming_cost.to_the_cent(),
        flying_cost: figures.levers.flying.to_the_cent(),
        ferry_cost: figures.levers.ferry.to_the_cent(),
        fleet_cost: figures.levers.fleet.to_the_cent(),
        cancel_cost: figures.levers.cancel.to_the_cent(),
        break_cost: figures.levers.broken.to_the_cent(),
        price_cost: figures.price_cost.to_the_cent(),
        airline_cost: figures.cost().to_the_cent(),
        propagated_minutes: two_decimals(figures.propagated_minutes),
        lower_bound: None,
    }
}

/// With no delay yet.
fn leg(problem: &Problem, index: usize) -> wire::Leg {
    let flight = &problem.flights[index];
    let current = flight.current.map(|aircraft| problem.aircraft[aircraft].tail.clone());
    let stated_fleet =
        problem.levers.as_ref().and_then(|levers| Some(levers.flights.get(flight.id)?.fleet));
    wire::Leg {
        flight: flight.name.clone(),
        origin: problem.airports[flight.origin].clone(),
        destination: problem.airports[flight.destination].clone(),
        departure: Some(flight.departure.into()),
        arrival: Some(flight.arrival.into()),
        current_tail: current.unwrap_or_default(),
        fleet: problem.fleets[flight.fleet].clone(),
        fixed: flight.fixed,
        ferry: problem.is_ferry(flight),
        stated_fleet: stated_fleet
            .filter(|&fleet| fleet != flight.fleet)
            .map(|fleet| problem.fleets[fleet].clone())
            .unwrap_or_default(),
        kept_connection: problem.is_private(flight.from),
        ..wire::Leg::default()
    }
}

fn commitments(rules: &TailRules) -> Vec<wire::Commitment> {
    let commitment = |constraint: &Constraint| {
        let stand = constraint.kind.stand().filter(|stand| stand.from < Minute::NEVER);
        wire::Commitment {
            rule: constraint.rule.to_owned(),
            description: constraint.words.clone(),
            start: stand.map(|stand| stand.from.into()),
            end: stand.map(|stand| stand.until.into()),
        }
    };
    let reserve = rules.reserve.iter().map(|reserve| wire::Commitment {
        rule: "end_counters".to_owned(),
        description: reserve.words.clone(),
        ..wire::Commitment::default()
    });
    let constraints =
        rules.constraints.iter().filter(|constraint| !matches!(constraint.kind, Kind::Fly(_)));
    constraints.map(commitment).chain(reserve).collect()
}

/// The largest share of each limit that an aircraft has used on any landing.
fn limits_used(problem: &Problem, aircraft: usize, rotation: &Rotation) -> [f64; 3] {
    let limits = problem.checks_of(aircraft).full_limits;
    let used = |(flight, State { counters, .. }): (usize, State)| {
        limits.shares(counters, problem.flights[flight].arrival)
    };
    rotation
        .landings(problem, aircraft)
        .map(used)
        .fold([0.0; 3], |most, now| [0, 1, 2].map(|at| now[at].max(most[at])))
}
