//! Held flights, and the times at which airports take no aircraft.

use jiff::tz::TimeZone;
use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1::{Closure, Curfew};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, same_airport};

use super::{
    Findings,
    case::{Airline, Flight},
    minute,
    routes::Route,
};

/// The airline at the plan's held times, if it holds any flight.
pub(super) fn held<'a>(
    scheduled: &Airline<'a>,
    plan: &PlanFile,
    findings: &mut Findings,
) -> Option<Airline<'a>> {
    let held = plan.held.as_ref().filter(|held| !held.is_empty())?;
    let mut airline = scheduled.clone();
    for (name, &minutes) in held {
        match airline.flights.get_mut(name.as_str()) {
            None => findings
                .unpriceable("unknown_flight", format!("{name:?} is held, but is not in the case")),
            Some(_) if !(0..=14 * MINUTES_PER_DAY).contains(&minutes) => {
                findings.unpriceable(
                    "holding",
                    format!("flight {name:?} cannot be held for {minutes} minutes"),
                );
            }
            Some(flight) => {
                (flight.departure, flight.arrival) =
                    (flight.departure + minutes, flight.arrival + minutes);
                flight.held = minutes;
            }
        }
    }
    Some(airline)
}

pub(super) fn check(airline: &Airline, routes: &[Route], plan: &PlanFile, findings: &mut Findings) {
    let most = airline.settings.holding.map_or(0, |holding| holding.max_minutes.unwrap_or(360));
    for flight in routes.iter().flat_map(|route| &route.flights) {
        let (name, held, not_before) =
            (&flight.given.flight, flight.held, minute(flight.given.not_before));
        if held > most && flight.departure > not_before {
            let limit = if most == 0 {
                "the case has no [holding]".to_owned()
            } else {
                format!("it may be {most} at most")
            };
            findings.breach(
                "holding",
                format!("flight {name:?} is held for {held} minutes, but {limit}"),
            );
        } else if flight.departure < not_before {
            let message = format!(
                "flight {name:?} leaves at {}, but cannot before {not_before}",
                flight.departure
            );
            findings.breach("holding", message);
        }
        for (verb, airport, time) in flight.movements() {
            if let Some(end) = closed_until(&airline.given.closures, airport, time) {
                findings.breach("closure", format!("flight {name:?} {verb} {airport:?} at {time}, but that is closed until {end}"));
            }
        }
        let why = match plan.ferries.iter().any(|ferry| ferry.flight == *name) {
            true => "is a ferry that",
            false if held > 0 => "is held so that it",
            false if flight.shift() != 0 => "is moved so that it",
            false => continue,
        };
        airline.given.curfews.iter().for_each(|given| curfew(given, flight, why, findings));
    }
}

fn closed_until(closures: &[Closure], airport: &str, time: Minute) -> Option<Minute> {
    let holds = |closure: &&Closure| {
        (minute(closure.start)..minute(closure.end)).contains(&time)
            && same_airport(&closure.airport, airport)
    };
    closures.iter().find(holds).map(|closure| minute(closure.end))
}

/// When `flight` leaves and lands, if its aircraft is `ready` and it has a `primary` delay. It leaves once it can
/// also land. Time that it gains may be lost again at the other end.
pub(super) fn times(
    airline: &Airline,
    flight: &Flight,
    ready: Minute,
    primary: i32,
) -> [Minute; 2] {
    let (closures, block) = (&airline.given.closures, flight.arrival - flight.departure);
    let (origin, destination, mut leaves) =
        (&flight.given.origin, &flight.given.destination, ready);
    let longest = block + primary.max(0);
    while let Some(later) = closed_until(closures, origin, leaves)
        .or_else(|| Some(closed_until(closures, destination, leaves + longest)? - longest))
    {
        leaves = later;
    }
    let mut lands = leaves + block + primary;
    while let Some(later) = closed_until(closures, destination, lands) {
        lands = later;
    }
    [leaves, lands.min(Minute::NEVER)]
}

/// `why` says what makes it bind.
fn curfew(curfew: &Curfew, flight: &Flight, why: &str, findings: &mut Findings) {
    let of_day = |text: &str| {
        text.split(':')
            .zip([60, 1])
            .map(|(part, minutes)| part.parse().unwrap_or(0) * minutes)
            .sum::<i32>()
    };
    for (verb, airport, time) in flight.movements() {
        if !same_airport(airport, &curfew.airport) {
            continue;
        }
        let clock =
            TimeZone::get(&curfew.time_zone).unwrap_or(TimeZone::UTC).to_datetime(time.timestamp());
        let since_start =
            |minutes: i32| (minutes - of_day(&curfew.start)).rem_euclid(MINUTES_PER_DAY);
        if since_start(i32::from(clock.hour()) * 60 + i32::from(clock.minute()))
            < since_start(of_day(&curfew.end))
        {
            let (name, clock) = (&flight.given.flight, clock.strftime("%H:%M"));
            findings.breach(
                "curfew",
                format!("flight {name:?} {why} {verb} {airport:?} at {clock} local time"),
            );
        }
    }
}
