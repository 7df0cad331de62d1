//! The limits that tails have flown past by now, which no plan can undo.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, note_names};

use super::timeline::Timeline;
use crate::input::{Case, CheckType};

/// Minutes flown, take-offs, and the last check.
type Used = (i32, i32, Option<Minute>);

/// `left` has its counters up to date, and a timeline for each of its aircraft.
pub(super) fn note(left: &Case, timelines: &[Timeline], notes: &mut Vec<String>) {
    let (settings, mut overruns) = (&left.settings, Vec::new());
    for (aircraft, timeline) in left.aircraft.iter().zip(timelines) {
        let Some(landed) = timeline.flown.last().map(|leg| leg.arrival) else { continue };
        let the_check = settings.check_of(&aircraft.fleet);
        let the_check = the_check.iter().map(|check| {
            (check, (aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check))
        });
        let counters = left.counters.iter().filter(|counter| counter.tail == aircraft.tail);
        let by_type = counters.filter_map(|counter| {
            let check =
                settings.types_of(&aircraft.fleet).find(|check| check.name == counter.check)?;
            let [flying, takeoffs] =
                [counter.flying_minutes, counter.takeoffs].map(Option::unwrap_or_default);
            Some((check, (flying, takeoffs, counter.last_check)))
        });
        overruns.extend(the_check.chain(by_type).filter_map(|(check, used)| {
            let (excess, check) = (excess(used, check, landed)?, &check.name);
            Some(format!("{} at {}: {excess} since its {check}", aircraft.tail, timeline.airport))
        }));
    }
    let what = "maintenance limits that have been flown past, so that their tail may not fly again until it is checked (correct the actuals if it did not fly)";
    note_names(notes, &overruns, what);
}

fn excess(
    (flying, takeoffs, last_check): Used,
    check: &CheckType,
    landed: Minute,
) -> Option<String> {
    let days = last_check.map_or(0.0, |time| f64::from(landed - time) / f64::from(MINUTES_PER_DAY));
    [
        (f64::from(takeoffs), check.max_takeoffs.map(f64::from), "take-offs"),
        (f64::from(flying) / 60.0, check.max_flying_hours, "flying hours"),
        (days, check.max_days, "days"),
    ]
    .into_iter()
    .find_map(|(used, limit, unit)| {
        let limit = limit.filter(|&limit| used > limit + 1e-9)?;
        Some(format!("{} of {limit} {unit}", (used * 100.0 - 1e-9).ceil() / 100.0))
    })
}
