//! The limits that tails have flown past by now, which no plan can undo.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, name_key, note_names};

use super::timeline::Timeline;
use crate::input::Case;

/// Minutes flown, take-offs, and the last check.
type Used = (i32, i32, Option<Minute>);
/// In hours flown, take-offs and days.
type Limits = (Option<f64>, Option<i32>, Option<f64>);

/// `left` has its counters up to date, and a timeline for each of its aircraft.
pub(super) fn note(left: &Case, timelines: &[Timeline], notes: &mut Vec<String>) {
    let (settings, mut overruns) = (&left.settings, Vec::new());
    for (aircraft, timeline) in left.aircraft.iter().zip(timelines) {
        let Some(landed) = timeline.flown.last().map(|leg| leg.arrival) else { continue };
        let is_its_fleet = |name: &String| name_key(name) == name_key(&aircraft.fleet);
        let own = settings.fleets.iter().find(|fleet| is_its_fleet(&fleet.name));
        let the_check = settings.check.iter().map(|check| {
            let limits = (
                own.and_then(|fleet| fleet.max_flying_hours).or(check.max_flying_hours),
                own.and_then(|fleet| fleet.max_takeoffs).or(check.max_takeoffs),
                own.and_then(|fleet| fleet.max_days).or(check.max_days),
            );
            ("check", (aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check), limits)
        });
        let counters = left.counters.iter().filter(|counter| counter.tail == aircraft.tail);
        let by_type = counters.filter_map(|counter| {
            let check = settings.check_types.iter().find(|check| {
                check.name == counter.check
                    && (check.fleets.is_empty() || check.fleets.iter().any(is_its_fleet))
            })?;
            let [flying, takeoffs] =
                [counter.flying_minutes, counter.takeoffs].map(Option::unwrap_or_default);
            let limits = (check.max_flying_hours, check.max_takeoffs, check.max_days);
            Some((&*check.name, (flying, takeoffs, counter.last_check), limits))
        });
        overruns.extend(the_check.chain(by_type).filter_map(|(check, used, limits)| {
            let excess = excess(used, limits, landed)?;
            Some(format!("{} at {}: {excess} since its {check}", aircraft.tail, timeline.airport))
        }));
    }
    let what = "maintenance limits that have been flown past, so that their tail may not fly again until it is checked (correct the actuals if it did not fly)";
    note_names(notes, &overruns, what);
}

fn excess((flying, takeoffs, last_check): Used, limits: Limits, landed: Minute) -> Option<String> {
    let days = last_check.map_or(0.0, |time| f64::from(landed - time) / f64::from(MINUTES_PER_DAY));
    [
        (f64::from(takeoffs), limits.1.map(f64::from), "take-offs"),
        (f64::from(flying) / 60.0, limits.0, "flying hours"),
        (days, limits.2, "days"),
    ]
    .into_iter()
    .find_map(|(used, limit, unit)| {
        let limit = limit.filter(|&limit| used > limit + 1e-9)?;
        Some(format!("{} of {limit} {unit}", (used * 100.0 - 1e-9).ceil() / 100.0))
    })
}
