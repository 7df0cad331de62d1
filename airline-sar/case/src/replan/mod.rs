//! A re-plan's case, split into what is history and a case of its own for what is still to come.

mod counters;
mod earlier;
mod rules;
mod timeline;

use std::collections::HashMap;

use tailpact_proto::airline::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, Minute};

pub(crate) use earlier::note;
use earlier::{Earlier, Fate, LONGEST_OVERDUE};
use timeline::Timeline;

/// What a re-plan does not plan, and what it is compared with.
#[derive(Clone, Default)]
pub struct History {
    /// Only `routes`, `past_visits`, `cancelled`, `retimed` and `replan` are set.
    pub past: wire::Plan,
    /// The earlier plan's ferries that have not left, with their tails.
    pub ferries: Vec<wire::Flight>,
    /// The flights that it had still to fly, and that `actuals` cancel.
    pub called_off: Vec<wire::Flight>,
    /// Its visits that have not begun.
    pub visits: Vec<wire::EarlierVisit>,
    /// Its tail for each flight that is still to come.
    pub tails: HashMap<String, String>,
}

/// `whole` must be valid.
pub(crate) fn remainder(
    whole: &wire::Case,
    replan: &wire::Replan,
    notes: &mut Vec<String>,
) -> Result<(wire::Case, History), Faults> {
    let mut earlier = Earlier::read(whole, replan, notes)?;
    let (mut faults, now) = (Faults::default(), earlier.now);
    let timelines = Vec::from_iter(
        whole.aircraft.iter().map(|aircraft| Timeline::follow(aircraft, &mut earlier, &mut faults)),
    );
    let (mut history, mut case) = (
        History::default(),
        wire::Case {
            flights: Vec::new(),
            delays: Vec::new(),
            actuals: Vec::new(),
            ..whole.clone()
        },
    );
    let (mut overdue, mut lapsed, mut first_overdue) = (Vec::new(), Vec::new(), HashMap::new());
    for leg in &mut earlier.legs {
        let name = &leg.flight.flight;
        let is_lapsed = match leg.fate {
            Fate::Stranded => {
                leg.expected_departure(now).is_none() && leg.departure < now - LONGEST_OVERDUE
            }
            Fate::Unassigned => leg.expected_departure(now).unwrap_or(leg.departure) < now,
            Fate::Left | Fate::Cancelled | Fate::Coming => false,
        };
        if let Some((row, _)) =
            leg.actual.filter(|own| leg.fate != Fate::Left && !own.1.diverted_to.is_empty())
        {
            faults.add(
                FaultKind::Conflict,
                format_args!("actuals[{row}].diverted_to"),
                format!("{name:?} has not left by now, so it cannot have been diverted"),
            );
        }
        if is_lapsed {
            lapsed.extend((!leg.is_ferry).then(|| name.clone()));
            leg.fate = Fate::Cancelled;
        }
        match leg.fate {
            Fate::Left => {}
            Fate::Cancelled if leg.is_ferry => {}
            Fate::Cancelled => {
                history.past.cancelled.push(name.clone());
                history.called_off.extend(
                    (leg.departure >= now && !leg.planned_tail.is_empty())
                        .then(|| leg.as_planned()),
                );
            }
            _ if leg.is_ferry => history.ferries.push(leg.as_planned()),
            _ => {
                if leg.departure < now {
                    overdue.push(name.clone());
                    first_overdue.entry(leg.origin_key()).or_insert(leg.departure);
                }
                history.tails.insert(name.clone(), leg.planned_tail.clone());
                case.delays.push(wire::FlightDelays {
                    flight: name.clone(),
                    minutes: leg.primary_delays(),
                });
                case.flights.push(leg.to_plan(whole));
            }
        }
    }
    note_flights(
        notes,
        &overdue,
        "were due to leave before now and cannot have left, so they are still planned",
    );
    note_flights(
        notes,
        &lapsed,
        "were due to leave before now with no aircraft, and count as cancelled",
    );
    if case.flights.is_empty() {
        faults.add(
            FaultKind::OutOfRange,
            "replan.now",
            format!("no flight is left to plan at {now}"),
        );
    }
    for (timeline, aircraft) in timelines.iter().zip(&mut case.aircraft) {
        counters::bring_up_to_date(
            timeline,
            whole,
            (aircraft, &mut case.counters, &mut case.tasks),
        );
        let counted_from = case
            .counters
            .iter()
            .filter(|own| own.tail == aircraft.tail)
            .map(|own| own.last_check)
            .chain([aircraft.last_check]);
        let counted_from =
            counted_from.filter_map(crate::message::minute).max().unwrap_or(Minute::default());
        timeline.place(aircraft, &earlier, &first_overdue, counted_from);
        history.past.routes.push(wire::Route {
            tail: aircraft.tail.clone(),
            legs: timeline.flown.iter().map(|own| own.0.clone()).collect(),
            ..wire::Route::default()
        });
        history.past.past_visits.extend(timeline.visits.iter().map(|own| own.1.clone()));
    }
    rules::keep_those_to_come(&mut case, &earlier, &timelines, notes, &mut faults);
    history.visits =
        earlier.visits.iter().filter(|own| !own.has_begun).map(|own| own.given.clone()).collect();
    let last_flown = HashMap::<_, _>::from_iter(
        timelines.iter().filter_map(|own| Some((&own.aircraft.tail, &own.flown.last()?.0.flight))),
    );
    let from_now = |visit: &wire::EarlierVisit| match last_flown.get(&visit.tail) {
        Some(&last) if *last == visit.after => {
            Some(wire::EarlierVisit { after: String::new(), ..visit.clone() })
        }
        Some(_) if visit.after.is_empty() => None,
        _ => Some(visit.clone()),
    };
    case.replan = Some(wire::Replan {
        now: replan.now,
        visits: history.visits.iter().filter_map(from_now).collect(),
        ..wire::Replan::default()
    });
    history.past.retimed = earlier
        .legs
        .iter()
        .filter(|leg| leg.shift != 0)
        .map(|leg| (leg.flight.flight.clone(), leg.shift))
        .collect();
    history.past.replan = Some(replan.clone());
    faults.or((case, history))
}

fn note_flights(notes: &mut Vec<String>, names: &[String], what: &str) {
    note(notes, names, &format!("flights that {what}"));
}
