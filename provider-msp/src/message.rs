//! The `Case` message, as the staffing library's case.

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Choice, Faults, Minute, Price, Prices, filled};
use tailpact_staffing::{Problem, case};

pub(crate) const CAPACITY: Choice = Choice(&["minute", "shift"]);

/// A time that has been found valid.
pub(crate) fn minute(time: Option<impl TryInto<Minute>>) -> Option<Minute> {
    time?.try_into().ok()
}

/// The problem that a message states, or all that is wrong with it.
pub(crate) fn problem(given: &wire::Case) -> Result<Problem, Faults> {
    let mut faults = Faults::default();
    for (field, text) in [("name", &given.name), ("currency", &given.currency)] {
        if !text.is_empty() {
            faults.name(field, text);
        }
    }
    CAPACITY.check("capacity", given.capacity, &mut faults);
    let booked = given.booked.iter().enumerate().map(|(row, own)| {
        filled!(case::BookedWork {
            station: &own.station,
            start: faults.time_if_given(format_args!("booked[{row}].start"), own.start),
            end: faults.time_if_given(format_args!("booked[{row}].end"), own.end),
            workers: own.workers,
            bays: own.bays,
        })
    });
    let mut case = filled!(case::Case {
        change_cost: given.change_cost,
        handover_minutes: given.handover_minutes,
        late_cost_per_minute: given.late_cost_per_minute,
        team_cost_hours: given.team_cost_hours,
        tolerance_percent: given.tolerance_percent,
        team_cost: given.team_cost.clone(),
        stations: given.stations.iter().map(station).collect(),
        capacity_by_shift: given.capacity() == wire::Capacity::Shift,
        booked: booked.collect(),
    });
    case.replan = given.replan.as_ref().map(|given| replan(given, &mut faults));
    prices(given, &mut faults);
    faults.and(Problem::new(&case))
}

/// Of the stations that charge anything.
pub(crate) fn prices(given: &wire::Case, faults: &mut Faults) -> Prices {
    let price = |(index, own): (usize, &wire::Station)| {
        let price = Price {
            station: own.airport.clone(),
            per_job: own.price(),
            by_work: own.prices.clone(),
            per_hour: own.price_per_hour(),
        };
        price.checked(&format!("stations[{index}]"), ["price", "prices", "price_per_hour"], faults)
    };
    let charges =
        |own: &Price| own.by_work.values().sum::<f64>() + own.per_job + own.per_hour > 0.0;
    Prices(given.stations.iter().enumerate().map(price).filter(charges).collect())
}

fn replan<'a>(given: &'a wire::Replan, faults: &mut Faults) -> case::Replan<'a> {
    let now = faults.time_if_given("replan.now", given.now);
    let work = |(row, own): (usize, &'a wire::EarlierWork)| {
        let [arrival, start, end] =
            [("arrival", own.arrival), ("start", own.start), ("end", own.end)].map(
                |(key, time)| {
                    faults.time_if_given(format_args!("replan.visits[{row}].{key}"), time)
                },
            );
        let (hangar, licences) = own
            .work
            .as_ref()
            .map_or((true, Default::default()), |work| (work.hangar, work.licences.clone()));
        case::EarlierWork {
            tail: &own.tail,
            station: &own.station,
            arrival,
            team: own.team,
            start,
            end,
            hangar,
            licences,
        }
    };
    case::Replan { now, visits: given.visits.iter().enumerate().map(work).collect() }
}

fn station(own: &wire::Station) -> case::Station<'_> {
    filled!(case::Station {
        airport: &own.airport,
        time_zone: &own.time_zone,
        bays: own.bays,
        min_team: own.min_team,
        max_team: own.max_team,
        shifts: own.shifts.iter().map(shift).collect(),
        rosters: own.rosters.iter().map(roster).collect(),
    })
}

fn roster(own: &wire::Roster) -> case::Roster<'_> {
    filled!(case::Roster {
        days: own.days.iter().map(String::as_str).collect(),
        dates: own.dates.iter().map(String::as_str).collect(),
        shifts: own.shifts.iter().map(shift).collect(),
    })
}

fn shift(own: &wire::Shift) -> case::Shift<'_> {
    filled!(case::Shift {
        start: &own.start,
        workers: own.workers,
        cost_factor: own.cost_factor,
        min_team: own.min_team,
        max_team: own.max_team,
        max_teams: own.max_teams,
        licences: own.licences.clone(),
    })
}
