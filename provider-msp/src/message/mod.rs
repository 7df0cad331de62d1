//! The `Case` message, as the staffing library's case.

mod shifts;
mod workforce;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Choice, Faults, Minute, PaymentTerms, Price, Prices, filled};
use tailpact_staffing::{Problem, case};

pub(crate) use shifts::{read_shifts, shift_to_wire, stored_shifts};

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
    let booked = given.booked.iter().enumerate().map(|(row, booked)| {
        filled!(case::BookedWork {
            station: &booked.station,
            start: faults.time_if_given(format_args!("booked[{row}].start"), booked.start),
            end: faults.time_if_given(format_args!("booked[{row}].end"), booked.end),
            workers: booked.workers,
            bays: booked.bays,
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
    case.workforce = workforce::workforce(given, &mut faults);
    prices(given, &mut faults);
    payments(given, &mut faults);
    workforce::check_customers(given, &mut faults);
    case.payroll = given.payroll.as_ref().map(|given| case::Payroll {
        per_hour: given.per_hour,
        licences: given.licences.clone(),
        by_day: given.by_day,
    });
    let kept = given
        .replan
        .as_ref()
        .map(|replan| read_shifts(&replan.shifts, "replan.shifts", &mut faults));
    let mut problem = faults.and(Problem::new(&case))?;
    problem.kept_shifts = kept.unwrap_or_default();
    Ok(problem)
}

pub(crate) fn payments(given: &wire::Case, faults: &mut Faults) -> Option<PaymentTerms> {
    given.payments.map(|terms| PaymentTerms::read(terms, "payments", faults))
}

/// Of the stations that charge anything.
pub(crate) fn prices(given: &wire::Case, faults: &mut Faults) -> Prices {
    let price = |(index, station): (usize, &wire::Station)| {
        let price = Price {
            station: station.airport.clone(),
            per_job: station.price(),
            by_work: station.prices.clone(),
            per_hour: station.price_per_hour(),
        };
        price.checked(&format!("stations[{index}]"), ["price", "prices", "price_per_hour"], faults)
    };
    let charges =
        |price: &Price| price.by_work.values().sum::<f64>() + price.per_job + price.per_hour > 0.0;
    Prices(given.stations.iter().enumerate().map(price).filter(charges).collect())
}

fn replan<'a>(given: &'a wire::Replan, faults: &mut Faults) -> case::Replan<'a> {
    let now = faults.time_if_given("replan.now", given.now);
    let work = |(row, earlier): (usize, &'a wire::EarlierWork)| {
        let [arrival, start, end] =
            [("arrival", earlier.arrival), ("start", earlier.start), ("end", earlier.end)].map(
                |(key, time)| {
                    faults.time_if_given(format_args!("replan.visits[{row}].{key}"), time)
                },
            );
        let (hangar, licences) = earlier
            .work
            .as_ref()
            .map_or((true, Default::default()), |work| (work.hangar, work.licences.clone()));
        case::EarlierWork {
            tail: &earlier.tail,
            station: &earlier.station,
            arrival,
            team: earlier.team,
            handover_team: earlier.handover_team,
            extra: earlier.extra,
            start,
            end,
            hangar,
            licences,
        }
    };
    case::Replan { now, visits: given.visits.iter().enumerate().map(work).collect() }
}

fn station(station: &wire::Station) -> case::Station<'_> {
    filled!(case::Station {
        airport: &station.airport,
        time_zone: &station.time_zone,
        bays: station.bays,
        min_team: station.min_team,
        max_team: station.max_team,
        shifts: station.shifts.iter().map(shift).collect(),
        rosters: station.rosters.iter().map(roster).collect(),
    })
}

fn roster(roster: &wire::Roster) -> case::Roster<'_> {
    filled!(case::Roster {
        days: roster.days.iter().map(String::as_str).collect(),
        dates: roster.dates.iter().map(String::as_str).collect(),
        shifts: roster.shifts.iter().map(shift).collect(),
    })
}

fn shift(shift: &wire::Shift) -> case::Shift<'_> {
    filled!(case::Shift {
        name: &shift.name,
        start: &shift.start,
        end: &shift.end,
        breaks: shift.breaks.iter().map(|pause| (&*pause.start, pause.minutes)).collect(),
        workers: shift.workers,
        cost_factor: shift.cost_factor,
        min_team: shift.min_team,
        max_team: shift.max_team,
        max_teams: shift.max_teams,
        licences: shift.licences.clone(),
        choice: case::ShiftChoice {
            min_workers: shift.min_workers,
            max_workers: shift.max_workers,
            starts: &shift.starts,
            hours: &shift.hours
        },
    })
}
