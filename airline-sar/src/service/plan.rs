//! A plan as the airline's own tools get it, with all that its report shows.

use tailpact_checker::Unsound;
use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{
    CostKind, Figures, Problem,
    internal::{Leg, Releases, Solution, Trip},
};
use tailpact_shared_model::{Money, two_decimals};

use super::{
    audit::audit,
    next_aircraft::next_aircraft,
    programme::add_programme,
    replan::{add_history, left_alone},
};
use crate::{candidate::Candidate, folder::Validated};

/// Unless it fails the checker.
pub(super) fn checked_plan(
    stated: &Validated,
    candidate: &Candidate,
) -> Result<wire::Plan, Unsound> {
    let mut plan = decisions(stated, candidate);
    audit(stated, &plan, candidate)?;
    add_comparisons(stated, candidate, &mut plan);
    Ok(plan)
}

/// What the current assignment or doing nothing comes to, and what each move in time saves. The checker has no use for those.
pub(super) fn add_comparisons(stated: &Validated, candidate: &Candidate, plan: &mut wire::Plan) {
    plan.current = Solution::as_assigned(stated)
        .filter(|_| stated.replan.is_none() || !stated.may_hold())
        .map(|current| costs(current.simulate(stated, Releases::NoVisits).figures));
    plan.moves = moves(stated, candidate);
    plan.left_alone = stated.history.as_ref().and_then(|_| left_alone(stated));
}

/// With their costs, and all else but `add_comparisons`.
pub(super) fn decisions(stated: &Validated, candidate: &Candidate) -> wire::Plan {
    let (problem, solution): (&Problem, _) = (stated, &candidate.solution);
    let scenarios = &problem.scenarios;
    let (answered, turnarounds) =
        (candidate.ready_times(), Vec::from_iter(candidate.asks.iter().map(|ask| ask.turnaround)));
    let releases =
        answered.as_deref().map_or(Releases::Turnarounds(&turnarounds), Releases::Answered);
    let other_costs = (candidate.totals.cost() - candidate.totals.of(CostKind::Delay)).amount();
    let (breakdown, names) = (solution.break_down(problem, releases), solution.leg_names(problem));
    let mut delays = breakdown.legs.iter();
    let routes = solution.trips(problem).zip(&names).map(|(trip, names)| {
        let aircraft = &problem.aircraft[trip.aircraft];
        let flown = |((flown, name), &(minutes, over_15_share)): ((&Leg, &String), &(f64, f64))| {
            wire::Leg {
                flight: name.clone(),
                propagated_minutes: two_decimals(minutes),
                over_15_share,
                ..leg(problem, flown, Some(aircraft.fleet))
            }
        };
        wire::Route {
            tail: aircraft.tail.clone(),
            flights: names.clone(),
            fleet: problem.fleets[aircraft.fleet].clone(),
            legs: trip.legs.iter().zip(names).zip(&mut delays).map(flown).collect(),
            commitments: commitments(trip),
            ..wire::Route::default()
        }
    });
    let visits = candidate.solution.visits().zip(&candidate.proposal.visits).enumerate().map(
        |(index, (planned, visit))| {
            let ready = match &answered {
                Some(ready) => scenarios.mean_time(visit.arrival, ready[index]),
                None => scenarios.mean_time(visit.arrival + turnarounds[index], &visit.landed),
            };
            wire::PlannedVisit {
                tail: visit.tail.clone(),
                station: visit.station.clone(),
                after: planned
                    .flown
                    .checked_sub(1)
                    .map(|last| names[planned.aircraft][last].clone()),
                arrival: Some(visit.arrival.into()),
                due: Some(visit.due.into()),
                ready: Some(ready.into()),
                booked: planned.slot.is_some(),
                provider: candidate.proposal.provider(index).to_owned(),
                ..wire::PlannedVisit::default()
            }
        },
    );
    let scenario = |(cost, probability): (f64, f64)| wire::ScenarioCost {
        cost: Money::new(other_costs + cost).to_the_cent(),
        probability,
    };
    let broken = solution.broken(problem).into_iter().map(|broken| wire::BrokenRule {
        rule: broken.rule.to_owned(),
        tail: broken
            .aircraft
            .map(|aircraft| problem.aircraft[aircraft].tail.clone())
            .unwrap_or_default(),
        description: broken.description,
        cost: broken.cost.unwrap_or(0.0),
        commitment: broken.cost.is_none(),
    });
    let mut plan = wire::Plan {
        routes: routes.collect(),
        open_flights: solution.open.iter().map(|open| leg(problem, open, None)).collect(),
        next_aircraft: next_aircraft(problem, candidate),
        overloads: candidate
            .answer
            .iter()
            .flat_map(|answer| answer.overloads(&candidate.proposal))
            .collect(),
        visits: visits.collect(),
        costs: Some(costs(candidate.totals)),
        scenarios: breakdown
            .delay_costs
            .iter()
            .copied()
            .zip(scenarios.probabilities())
            .map(scenario)
            .collect(),
        retimed: solution.named_shifts(problem),
        held: solution.named_holds(problem),
        holding: problem.may_hold(),
        broken: broken.collect(),
        notes: stated.notes.clone(),
        ..wire::Plan::default()
    };
    add_programme(problem, solution, &mut plan);
    if let Some((history, past)) = stated.history.as_ref().zip(stated.past()) {
        add_history(history, past, &mut plan);
    }
    plan
}

fn moves(problem: &Problem, candidate: &Candidate) -> Vec<wire::Move> {
    let turnarounds = Vec::from_iter(candidate.asks.iter().map(|ask| ask.turnaround));
    let ranked = candidate.solution.ranked_moves(problem, &turnarounds).into_iter().enumerate();
    let name = |&flight: &usize| problem.flights[flight].name.clone();
    let named = ranked.map(|(rank, ranked)| wire::Move {
        flights: ranked.flights.iter().map(name).collect(),
        saving: ranked.saving.to_the_cent(),
        needed: rank == 0,
    });
    named.filter(|named| !named.flights.is_empty()).collect()
}

pub(crate) fn costs(totals: Figures) -> wire::Costs {
    let (airline_cost, propagated_minutes) =
        (totals.cost().to_the_cent(), two_decimals(totals.propagated_minutes));
    let mut costs = wire::Costs { airline_cost, propagated_minutes, ..wire::Costs::default() };
    CostKind::ALL.iter().for_each(|&kind| *kind.field(&mut costs) = totals.of(kind).to_the_cent());
    costs
}

/// With no delay yet. `fleet` is that of its aircraft, if it has one.
fn leg(problem: &Problem, leg: &Leg, fleet: Option<usize>) -> wire::Leg {
    let flight = leg.flight.map(|flight| &problem.flights[flight]);
    let current = flight
        .and_then(|flight| flight.current)
        .map(|aircraft| problem.aircraft[aircraft].tail.clone());
    let stated_fleet = flight.map(|flight| flight.fleet);
    let name =
        |fleet: Option<usize>| fleet.map(|fleet| problem.fleets[fleet].clone()).unwrap_or_default();
    wire::Leg {
        flight: problem.name(leg),
        origin: problem.airports[leg.origin].clone(),
        destination: problem.airports[leg.destination].clone(),
        departure: Some(leg.departure.into()),
        arrival: Some(leg.arrival.into()),
        current_tail: current.unwrap_or_default(),
        fleet: name(fleet.or(stated_fleet)),
        fixed: flight.is_some_and(|flight| flight.fixed),
        ferry: flight.is_none(),
        cancel_cost: flight.and_then(|flight| flight.cancel_cost).filter(|_| fleet.is_none()),
        stated_fleet: name(
            stated_fleet.filter(|&stated| fleet.is_some_and(|fleet| fleet != stated)),
        ),
        kept_connection: flight.is_some_and(|flight| problem.is_private(flight.from)),
        ..wire::Leg::default()
    }
}

fn commitments(trip: Trip) -> Vec<wire::Commitment> {
    let all = trip.commitments().map(|commitment| wire::Commitment {
        rule: commitment.rule.to_owned(),
        description: commitment.description.to_owned(),
        start: commitment.period.map(|(start, _)| start.into()),
        end: commitment.period.map(|(_, end)| end.into()),
    });
    all.collect()
}
