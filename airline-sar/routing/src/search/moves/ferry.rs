//! Lays out the ferries of one ground time anew: none, at other times, or by way of a slot, an outage, an end
//! airport or a station.

use rand::RngExt;

use super::{
    itinerary::lay_out,
    transfer::{flights_of, some_route},
    trial::{Dice, Trial},
};

pub(in crate::search) fn attempt(trial: &mut Trial, dice: &mut Dice) -> Option<()> {
    let Trial { group, change, .. } = trial;
    group.context.problem.rules.ferry.as_ref()?;
    let index = some_route(group, dice)?;
    let (route, flights) = (&group.routes[index], flights_of(group, index));
    // Mostly where it has a ferry or must stand.
    let ferries =
        route.legs[1..].iter().filter(|leg| leg.leg.flight.is_none()).map(|leg| leg.leg.departure);
    let constraints = &group.context.problem.rules.tails[route.aircraft].constraints;
    let times = Vec::from_iter(
        ferries
            .chain(constraints.iter().filter_map(|constraint| Some(constraint.kind.stand()?.from))),
    );
    let ground = match times.get(dice.random_range(0..=times.len())) {
        Some(&time) => flights.partition_point(|leg| leg.departure < time),
        None => dice.random_range(0..=flights.len()),
    };
    let legs = lay_out(group, index, &flights, Some(ground), dice)?;
    (!legs.iter().eq(route.legs[1..].iter().map(|leg| &leg.leg))).then_some(())?;
    change.clear();
    change.set(group, index, &legs);
    change.add_stand_ins(group);
    trial.decide(trial.allowance(dice));
    Some(())
}
