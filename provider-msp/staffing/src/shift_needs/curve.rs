//! What a station costs with more or fewer heads in one shift.
//!
//! Searches that start afresh differ by more than one head is worth. So each number of heads is searched from the best
//! staffing of the one beside it, up and down, until none improves.

use std::collections::BTreeMap;

use rayon::prelude::*;
use tailpact_shared_model::{Money, same_airport};
use tailpact_solver_options::Budget;

use super::{ShiftNeed, changed::changed};
use crate::{
    parameters::{CURVE_REACH, CURVE_SWEEPS, LEAST_GAIN},
    problem::{Problem, Station},
    staffing::{
        Staffing, moves_for,
        trial::{Setting, Trial},
    },
};

pub struct CurvePoint {
    pub heads: i32,
    /// Of the station's work, and of its wages.
    pub work: Money,
    pub wages: Money,
}

pub(super) fn add_curves(
    problem: &Problem,
    station: &Station,
    staffing: &Staffing,
    needs: &mut [ShiftNeed],
    budget: &Budget,
) {
    let visits = staffing.proposal.visits.iter().zip(&staffing.assignments).enumerate();
    let here = visits.filter(|(_, (visit, _))| same_airport(&visit.station, &station.airport));
    let (staffed, assignments): (Vec<_>, Vec<_>) =
        here.filter_map(|(at, (_, assigned))| Some((at, (*assigned)?))).unzip();
    // The values are the provider's own, whatever the airline asked it to weigh.
    let mut order = staffing.proposal.only(staffed.into_iter());
    order.late_price = 0.0;
    let setting = Setting { problem, order: &order, seed: 0, budget };
    let given = Trial::unpriced(assignments.into_iter().enumerate().collect());
    let mut present = searched(setting, station, &given);
    let mut curves = Vec::from_iter(needs.iter().map(|_| BTreeMap::new()));
    for sweep in 1..=CURVE_SWEEPS {
        let setting = Setting { seed: sweep, ..setting };
        let extend = |(need, curve): (&ShiftNeed, &mut BTreeMap<i32, Trial>)| {
            curve.insert(0, present.clone());
            sweep_both_ways(setting, (station, need), curve)
        };
        let improved: Vec<bool> =
            needs.par_iter().zip(&mut curves).with_max_len(1).map(extend).collect();
        // What one shift's sweep finds for the roster as it is holds for all.
        present = curves
            .iter()
            .map(|curve| &curve[&0])
            .min_by_key(|trial| trial.merit)
            .unwrap_or(&present)
            .clone();
        if !improved.contains(&true) {
            break;
        }
    }
    // A search that is cut short gives no value.
    if budget.spent() || present.merit.unstaffed > 0 {
        return;
    }
    let (days, wages) = (order.days(), problem.wages(station, order.days()));
    for (need, mut curve) in needs.iter_mut().zip(curves) {
        curve.insert(0, present.clone());
        let (wage, mut least) =
            (problem.wage_of_one(station, (need.shift, need.licence.as_ref()), days), Money::MAX);
        for (&change, trial) in curve.iter().filter(|(_, trial)| trial.merit.unstaffed == 0) {
            // One more can always stand idle.
            least = least.min(trial.merit.cost - trial.wages);
            need.curve.push(CurvePoint {
                heads: need.rostered + change,
                work: least,
                wages: wages + wage * change.into(),
            });
        }
        let work = |change| {
            need.curve
                .iter()
                .find(|point| point.heads == need.rostered + change)
                .map(|point| point.work)
        };
        let saved = |from, to| work(from).zip(work(to)).map(|(before, after)| before - after);
        (need.one_more_saves, need.one_fewer_costs) = (saved(0, 1), saved(-1, 0));
    }
}

/// Outwards from the present heads, and back. `curve` is by the change of heads. Returns whether anything improved.
fn sweep_both_ways(
    setting: Setting,
    (station, need): (&Station, &ShiftNeed),
    curve: &mut BTreeMap<i32, Trial>,
) -> bool {
    let (reach, mut improved) = (if need.licence.is_some() { 1 } else { CURVE_REACH }, false);
    for way in [1, -1] {
        let outwards = (0..reach).map(|step| (way * step, way * (step + 1)));
        for (from, to) in
            outwards.clone().chain(outwards.rev().map(|(inner, outer)| (outer, inner)))
        {
            let Some(from) = curve.get(&from).filter(|from| from.merit.unstaffed == 0) else {
                continue;
            };
            let Some(station) = changed(station, need, to, setting.order.horizon) else { continue };
            let mut trial = searched(setting, &station, from);
            trial.merit.cost += Money::new(LEAST_GAIN);
            let is_better = curve.get(&to).is_none_or(|known| trial.merit < known.merit);
            trial.merit.cost -= Money::new(LEAST_GAIN);
            curve.extend(is_better.then_some((to, trial)));
            improved |= is_better;
        }
    }
    improved
}

fn searched(setting: Setting, station: &Station, from: &Trial) -> Trial {
    let rostered = setting.rostered(station);
    let mut search =
        setting.search(from, &rostered.subproblem, &vec![true; rostered.subproblem.jobs.len()]);
    search.improve(moves_for(setting.order.visits.len()) / CURVE_SWEEPS as usize, setting.budget);
    while search.settle_an_overrun(setting.budget) {
        search.improve(0, setting.budget);
    }
    let mut trial = rostered.trial(&search);
    trial.merit.unstaffed += usize::from(search.cost == Money::MAX);
    trial
}
