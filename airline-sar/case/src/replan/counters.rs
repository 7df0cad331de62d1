//! A tail's counters and tasks, after what it has flown and the work that has begun.

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::name_key;

use super::timeline::Timeline;

pub(super) fn bring_up_to_date(
    timeline: &Timeline,
    whole: &wire::Case,
    (aircraft, counters, tasks): (&mut wire::Aircraft, &mut [wire::Counter], &mut Vec<wire::Task>),
) {
    let (tail, fleet) = (&timeline.aircraft.tail, name_key(&timeline.aircraft.fleet));
    let types = whole.settings.iter().flat_map(|settings| &settings.check_types);
    let types = Vec::from_iter(types.filter(|own| {
        own.fleets.is_empty() || own.fleets.iter().any(|own| name_key(own) == fleet)
    }));
    let used_after = |flown: usize| {
        (
            timeline.flown[flown..].iter().map(|own| own.1).sum::<i32>(),
            (timeline.flown.len() - flown) as i32,
        )
    };
    // From the last visit that `counts`, or else on top of what is stated.
    let follow = |stated: (i32, i32, _), counts: &dyn Fn(&wire::PlannedVisit) -> bool| {
        let (flown, from) = timeline
            .visits
            .iter()
            .rfind(|own| counts(&own.1))
            .map_or((0, stated), |own| (own.0, (0, 0, own.1.arrival)));
        (from.0 + used_after(flown).0, from.1 + used_after(flown).1, from.2)
    };
    if whole.settings.as_ref().is_some_and(|settings| settings.check_types.is_empty()) {
        let is_check =
            |visit: &wire::PlannedVisit| !visit.checks.is_empty() || visit.tasks.is_empty();
        (aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check) =
            follow((aircraft.flying_minutes, aircraft.takeoffs, aircraft.last_check), &is_check);
    } else {
        aircraft.last_check = None;
    }
    for own in counters.iter_mut().filter(|own| own.tail == *tail) {
        let (flying, takeoffs, last_check) =
            follow((own.flying_minutes(), own.takeoffs(), own.last_check), &|visit| {
                satisfied(&visit.checks, &types).contains(&&own.check)
            });
        (own.flying_minutes, own.takeoffs, own.last_check) =
            (Some(flying), Some(takeoffs), last_check);
    }
    tasks.retain(|own| {
        own.tail != *tail || !timeline.visits.iter().any(|visit| visit.1.tasks.contains(&own.task))
    });
    let (flying, takeoffs) = used_after(0);
    for own in tasks.iter_mut().filter(|own| own.tail == *tail) {
        own.flying_hours_left =
            own.flying_hours_left.map(|hours| (hours - f64::from(flying) / 60.0).max(0.0));
        own.takeoffs_left = own.takeoffs_left.map(|left| (left - takeoffs).max(0));
    }
}

/// The `checks`, the types that they include, and theirs in turn.
fn satisfied<'a>(checks: &'a [String], types: &[&'a wire::CheckType]) -> Vec<&'a String> {
    let (mut all, mut waiting) = (Vec::new(), Vec::from_iter(checks));
    while let Some(name) = waiting.pop() {
        if !all.contains(&name) {
            all.push(name);
            waiting
                .extend(types.iter().filter(|own| own.name == *name).flat_map(|own| &own.includes));
        }
    }
    all
}
