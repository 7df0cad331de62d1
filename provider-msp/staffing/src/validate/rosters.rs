//! A station's shifts: those of an ordinary day, and rosters by weekday and date.

use jiff::civil::{Date, Time};
use tailpact_shared_model::{FaultKind, Faults, read_licences};

use super::{MAX_WORKERS, check_count, team_limits};
use crate::{
    case,
    problem::{Calendar, Shift, Team, TeamLimits},
};

const MAX_SHIFTS: usize = 48;
const MAX_ROSTERS: usize = 1000;
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

pub(super) fn read(
    given: &case::Station,
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) -> Calendar {
    let limits = team_limits::of_station(given, teams, at, faults);
    let mut calendar = Calendar::default();
    add_shifts(&mut calendar, &given.shifts, limits, teams, at, faults);
    if !given.rosters.is_empty() {
        check_count(faults, &format!("{at}.rosters"), "rosters", given.rosters.len(), MAX_ROSTERS);
    }
    for (index, roster) in given.rosters.iter().enumerate().take(MAX_ROSTERS) {
        let (at, number) = (format!("{at}.rosters[{index}]"), calendar.rosters.len());
        add_shifts(&mut calendar, &roster.shifts, limits, teams, &at, faults);
        if roster.days.is_empty() && roster.dates.is_empty() {
            faults.add(
                FaultKind::Missing,
                format_args!("{at}.days"),
                "a roster needs days or dates",
            );
        }
        let mut note = |field: String, text: &str, earlier: Option<usize>, form: &str| match earlier
        {
            Some(earlier) if earlier == 0 || earlier == number => {}
            Some(earlier) => {
                let message =
                    format!("{text:?} is in this station's rosters {earlier} and {number}");
                faults.add(FaultKind::Conflict, field, message);
            }
            None => faults.add(FaultKind::Malformed, field, format!("{text:?} is not {form}")),
        };
        for (nth, day) in roster.days.iter().enumerate() {
            let earlier =
                weekday(day).map(|day| std::mem::replace(&mut calendar.weekdays[day], number));
            note(format!("{at}.days[{nth}]"), day, earlier, "a weekday from \"mon\" to \"sun\"");
        }
        for (nth, text) in roster.dates.iter().enumerate() {
            let date = Date::strptime("%Y-%m-%d", text).ok().filter(|date| date.year() >= 1970);
            let earlier = date.map(|date| calendar.dates.insert(date, number).unwrap_or(0));
            note(format!("{at}.dates[{nth}]"), text, earlier, "a date such as 2027-01-13");
        }
    }
    calendar
}

fn weekday(text: &str) -> Option<usize> {
    let text = text.to_lowercase();
    WEEKDAYS.iter().position(|day| text.len() >= 3 && day.starts_with(&text))
}

fn add_shifts(
    calendar: &mut Calendar,
    given: &[case::Shift],
    station: TeamLimits,
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) {
    check_count(faults, &format!("{at}.shifts"), "shifts", given.len(), MAX_SHIFTS);
    let mut shifts: Vec<Shift> = Vec::new();
    for (index, shift) in given.iter().enumerate().take(MAX_SHIFTS) {
        let at = format!("{at}.shifts[{index}]");
        let field = |key: &str| format!("{at}.{key}");
        let workers = faults.number(field("workers"), shift.workers, 0..=MAX_WORKERS);
        let cost_factor =
            faults.number(field("cost_factor"), shift.cost_factor.or(Some(1.0)), 0.0..=1000.0);
        let teams = team_limits::of_shift(shift, station, teams, &at, faults);
        let number = calendar.licences.len() as u16;
        let most = if shift.workers == Some(workers) { workers } else { MAX_WORKERS };
        calendar.licences.push(read_licences(&shift.licences, 0..=most, &at, faults));
        faults.name(field("start"), shift.start);
        match time_of_day(shift.start) {
            Some(start) if shifts.iter().any(|other| other.start == start) => {
                let message = format!("two shifts start at {}", shift.start);
                faults.add(FaultKind::Duplicate, field("start"), message);
            }
            Some(start) => shifts.push(Shift { number, start, workers, cost_factor, teams }),
            None => {
                let message =
                    format!("{:?} is not a time of day from \"00:00\" to \"23:59\"", shift.start);
                faults.add(FaultKind::Malformed, field("start"), message);
            }
        }
    }
    shifts.sort_by_key(|shift| shift.start);
    calendar.rosters.push(shifts);
}

fn time_of_day(text: &str) -> Option<Time> {
    let parsed = Time::strptime("%H:%M", text).or_else(|_| Time::strptime("%H:%M:00", text));
    parsed.ok()
}
