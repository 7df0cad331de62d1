//! A rotation keeps its legs, and waits for other things: for some work more or less, or for a slot or an outage.

use rand::{RngExt, seq::IteratorRandom};
use tailpact_shared_model::Money;

use super::{
    holds::Waits,
    resequence::some_route,
    trial::{Dice, Trial},
};
use crate::model::members;

pub(in crate::search) fn attempt(trial: &mut Trial, dice: &mut Dice) -> Option<()> {
    let (group, index) = (&trial.group, some_route(&trial.group, dice)?);
    let (route, mut waits) = (&group.routes[index], Waits::drawn(group, index, dice));
    if !waits.work.is_empty() && dice.random() {
        waits.work.swap_remove(dice.random_range(0..waits.work.len()));
    }
    let tail = group.context.problem.programme_of(route.aircraft);
    let has_work = route.is_penalised() || route.work().next().is_some();
    if let Some(item) =
        members(tail.useful).choose(dice).filter(|_| has_work && dice.random_ratio(3, 4))
    {
        let inbounds = route.legs[..route.legs.len() - 1].iter().map(|leg| leg.leg);
        let at_a_station = inbounds.filter(|leg| tail.items[item].stations[leg.destination]);
        waits.work.extend(at_a_station.choose(dice).map(|inbound| (inbound, 1 << item)));
    }
    let allowance = trial.allowance(dice);
    propose(trial, index, &waits, allowance)
}

/// Tries to take back each hold that nothing needs.
pub(in crate::search) fn take_back(trial: &mut Trial) {
    for route in 0..trial.group.routes.len() {
        let visits = trial.group.routes[route].work().count();
        for dropped in (0..=visits).rev() {
            let mut waits = Waits::all(&trial.group, route);
            if trial.group.routes[route].last_waiting > 0 {
                (dropped < waits.work.len()).then(|| waits.work.remove(dropped));
                propose(trial, route, &waits, Money::ZERO);
            }
        }
    }
}

fn propose(trial: &mut Trial, route: usize, waits: &Waits, allowance: Money) -> Option<()> {
    let Trial { group, change, .. } = trial;
    let present = || group.routes[route].legs[1..].iter().map(|leg| leg.leg);
    let mut legs = Vec::from_iter(present());
    waits.hold(group, route, &mut legs)?;
    (!legs.iter().copied().eq(present())).then_some(())?;
    change.clear();
    change.set(group, route, &legs);
    change.add_stand_ins(group);
    trial.decide(allowance);
    Some(())
}
