//! A re-plan's case, split into what is history and a case for what is still to come.

mod added;
mod counters;
mod earlier;
mod ground;
mod history;
mod overruns;
mod position;
mod progress;
mod timeline;

use std::collections::HashMap;

use tailpact_shared_model::{FaultKind, Faults, Minute, airport_key, note_names};

use crate::{
    input::{Case, EarlierVisit, FlightDelays, Replan},
    rules::{self, Remainder, TailSoFar},
};
pub(crate) use added::with_delays_for_all;
use earlier::{Earlier, Fate};
pub use history::{FlownLeg, History};
use timeline::Timeline;

/// `whole` must be valid.
pub(crate) fn split(
    whole: &Case,
    replan: &Replan,
    notes: &mut Vec<String>,
) -> Result<(Case, History), Faults> {
    let (stated, whole) = (whole.flights.len(), &*added::with_onward_legs(whole, replan, notes));
    let (mut earlier, mut faults) =
        (Earlier::read((whole, stated), replan, notes)?, Faults::default());
    let timelines = Vec::from_iter(
        whole.aircraft.iter().map(|aircraft| Timeline::follow(aircraft, &mut earlier, &mut faults)),
    );
    let mut case = Case {
        flights: Vec::new(),
        delays: Vec::new(),
        actuals: Vec::new(),
        check_actuals: Vec::new(),
        ..whole.clone()
    };
    let mut history = History::default();
    let first_overdue = split_flights(&earlier, (&mut case, &mut history), notes, &mut faults);
    for (row, timeline) in timelines.iter().enumerate() {
        counters::bring_up_to_date(timeline, row, &mut case);
        let aircraft = &mut case.aircraft[row];
        let counters = case.counters.iter().filter(|counter| counter.tail == aircraft.tail);
        let last_checks = counters.map(|counter| counter.last_check).chain([aircraft.last_check]);
        let counted_from = last_checks.flatten().max().unwrap_or_default();
        match earlier.may_hold {
            true => case.outages.extend(timeline.place(aircraft, &earlier, counted_from)),
            false => timeline.place_as_scheduled(aircraft, &earlier, &first_overdue, counted_from),
        }
        history.flown.insert(aircraft.tail.clone(), timeline.flown.clone());
        history.begun.extend(timeline.visits.iter().map(|(_, visit)| visit.clone()));
    }
    overruns::note(&case, &timelines, notes);
    note_doubtful_flights(&timelines, earlier.now, notes);
    counters::note_spent_allowances(whole, &case, earlier.now, notes);
    note_what_was_assumed(&earlier, &mut history, notes);
    history.visits = earlier.visits.iter().map(|visit| visit.planned.clone()).collect();
    let missed = earlier.visits.iter().filter(|visit| visit.was_not_done());
    history.not_done = missed.map(|visit| visit.planned.clone()).collect();
    let agreed = earlier.visits.iter().filter(|visit| !visit.was_not_done());
    case.replan = Some(Replan {
        now: replan.now,
        visits: agreed.filter_map(|visit| from_now(&visit.planned, &history)).collect(),
        held: history.held.clone(),
        ferries: history.ferries.clone(),
        handover_minutes: replan.handover_minutes,
        ..Replan::default()
    });
    rules::keep_those_to_come(&mut Remainder {
        now: earlier.now,
        coming: case.flights.iter().map(|flight| flight.flight.clone()).zip(0..).collect(),
        case: &mut case,
        tails: timelines.iter().map(so_far).collect(),
        retimed: &history.retimed,
        lost_slots: &mut history.lost_slots,
        notes,
    });
    case.settings.partial |= replan.now.is_some();
    if replan.now.is_some()
        && case.settings.check.as_ref().is_some_and(|check| check.min_visits > 0)
    {
        faults.add(
            FaultKind::Conflict,
            "settings.check.min_visits",
            "counts the visits of a whole plan, and cannot be used from now on",
        );
    }

    faults.or((case, history))
}

fn note_doubtful_flights(timelines: &[Timeline], now: Minute, notes: &mut Vec<String>) {
    let circling =
        timelines.iter().filter(|timeline| timeline.meets_closure && timeline.landed > now);
    let circling = circling.filter_map(|timeline| Some(timeline.flown.last()?.flight.clone()));
    let what = "flights in the air that would land in a closure, and are taken to land when it ends (give `diverted_to` if they divert)";
    note_names(notes, &Vec::from_iter(circling), what);
    let turns = timelines.iter().flat_map(|timeline| timeline.flown.windows(2));
    let overlapping = turns.filter(|legs| legs[1].departure < legs[0].arrival);
    let what = "flights that left before their tail had landed, by the times given or assumed (correct those)";
    note_names(notes, &Vec::from_iter(overlapping.map(|legs| legs[1].flight.clone())), what);
}

fn note_what_was_assumed(earlier: &Earlier, history: &mut History, notes: &mut Vec<String>) {
    let what = "flights that cannot have left at the times given, so that those count as old expectations (give a tail and an arrival if they did)";
    note_names(notes, &earlier.outdated, what);
    let what = "flights that left from where their tail was not known to be, so that its counters lack the flight there";
    note_names(notes, &earlier.unexplained, what);
    let scheduled = HashMap::<_, _>::from_iter(
        earlier
            .legs
            .iter()
            .filter(|leg| !leg.is_ferry)
            .map(|leg| (&leg.flight.flight, leg.departure)),
    );
    for leg in history.flown.values().flatten().filter(|_| earlier.may_hold) {
        let late = scheduled
            .get(&leg.flight)
            .map(|&time| leg.departure - time)
            .filter(|&minutes| minutes > 0);
        history.left_late.extend(late.map(|minutes| (leg.flight.clone(), minutes)));
    }
}

/// Returns, by airport, the first departure that is overdue.
fn split_flights(
    earlier: &Earlier,
    (case, history): (&mut Case, &mut History),
    notes: &mut Vec<String>,
    faults: &mut Faults,
) -> HashMap<String, Minute> {
    let (mut overdue, mut lapsed, mut first_overdue) = (Vec::new(), Vec::new(), HashMap::new());
    let now = earlier.now;
    for leg in &earlier.legs {
        let name = &leg.flight.flight;
        history.retimed.extend((leg.shift != 0).then(|| (name.clone(), leg.shift)));
        let is_long_overdue =
            leg.expected_arrival().is_none() && leg.departure < now - earlier.longest_overdue();
        let is_lapsed = match leg.fate {
            Fate::Stranded => {
                leg.expected_departure(now).is_none()
                    && leg.departure < now - earlier.longest_overdue()
            }
            Fate::Coming if earlier.may_hold && !leg.is_ferry => {
                is_long_overdue && leg.flight.not_before < Some(now)
            }
            Fate::Unassigned if leg.is_onward => is_long_overdue,
            Fate::Unassigned => leg.expected_departure(now).unwrap_or(leg.departure) < now,
            Fate::Left => continue,
            Fate::Cancelled | Fate::Coming => false,
        };
        if let Some((row, _)) = leg.actual.filter(|(_, actual)| !actual.diverted_to.is_empty()) {
            faults.add(
                FaultKind::Conflict,
                format_args!("actuals[{row}].diverted_to"),
                format!("{name:?} has not left by now, so it cannot have been diverted"),
            );
        }
        let is_cancelled = is_lapsed || leg.fate == Fate::Cancelled;
        if leg.is_ferry {
            history.ferries.extend((!is_cancelled).then(|| leg.as_planned()));
        } else if is_cancelled {
            lapsed.extend(is_lapsed.then(|| name.clone()));
            history.cancelled.push(name.clone());
            let was_to_come = leg.planned_departure() >= now && !leg.planned_tail.is_empty();
            history.called_off.extend(was_to_come.then(|| leg.as_planned()));
        } else {
            if leg.departure < now {
                overdue.extend(
                    (leg.planned_departure() < now && leg.times == [None; 2]).then(|| name.clone()),
                );
                first_overdue
                    .entry(airport_key(&leg.flight.origin).into_owned())
                    .or_insert(leg.departure);
            }
            history.tails.insert(name.clone(), leg.planned_tail.clone());
            history.held.extend((leg.held > 0).then(|| (name.clone(), leg.held)));
            case.delays.push(FlightDelays { flight: name.clone(), minutes: leg.primary_delays() });
            case.flights.push(leg.to_plan(earlier));
        }
    }
    for (names, fate) in [
        (overdue, "and cannot have left, so they are still planned"),
        (lapsed, "with no aircraft, and count as cancelled"),
    ] {
        note_names(notes, &names, &format!("flights that were due to leave before now {fate}"));
    }
    if case.flights.is_empty() {
        let message = format!("no flight is left to plan at {now}");
        faults.add(FaultKind::OutOfRange, "replan.now", message);
    }
    first_overdue
}

fn so_far<'a>(timeline: &'a Timeline) -> TailSoFar<'a> {
    TailSoFar {
        available: timeline.aircraft.available,
        last_flown: timeline.flown.last().map(|leg| &*leg.flight),
        visits: timeline.visits.iter().map(|(_, visit)| visit).collect(),
        waited_out: &timeline.waited_out,
    }
}

/// `visit` as the case that is left names it: the ground time after a tail's last flight is now its first.
fn from_now(visit: &EarlierVisit, history: &History) -> Option<EarlierVisit> {
    match history.flown.get(&visit.tail).and_then(|legs| legs.last()) {
        Some(last) if last.flight == visit.after => {
            Some(EarlierVisit { after: String::new(), ..visit.clone() })
        }
        Some(_) if visit.after.is_empty() => None,
        _ => Some(visit.clone()),
    }
}
