//! A station's shifts: those of an ordinary day, and rosters by weekday and date.

use jiff::civil::{Date, Time};
use tailpact_shared_model::{FaultKind, Faults, MINUTES_PER_DAY, name_key, read_licences};

use super::{MAX_WORKERS, check_count, payroll, team_limits, time_of_day::time_of_day};
use crate::{
    case,
    payroll::{ShiftChoice, Times},
    problem::{Calendar, Shift, Team, TeamLimits},
};

const MAX_SHIFTS: usize = 48;
const MAX_BREAKS: usize = 8;
const MAX_ROSTERS: usize = 1000;
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// What the rest of the case means for a station's shifts.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) teams: &'a [Team],
    pub(super) has_people: bool,
    pub(super) has_payroll: bool,
}

pub(super) fn read(
    given: &case::Station,
    setting: Setting,
    at: &str,
    faults: &mut Faults,
) -> Calendar {
    let limits = team_limits::of_station(given, setting.teams, at, faults);
    let mut calendar = Calendar::default();
    add_shifts(&mut calendar, &given.shifts, limits, setting, at, faults);
    if !given.rosters.is_empty() {
        check_count(faults, &format!("{at}.rosters"), "rosters", given.rosters.len(), MAX_ROSTERS);
    }
    for (index, roster) in given.rosters.iter().enumerate().take(MAX_ROSTERS) {
        let (at, number) = (format!("{at}.rosters[{index}]"), calendar.rosters.len());
        add_shifts(&mut calendar, &roster.shifts, limits, setting, &at, faults);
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
            let earlier = date(text).map(|date| calendar.dates.insert(date, number).unwrap_or(0));
            note(format!("{at}.dates[{nth}]"), text, earlier, "a date such as 2027-01-13");
        }
    }
    calendar
}

/// Counted from Monday.
pub fn weekday(text: &str) -> Option<usize> {
    let text = text.to_lowercase();
    WEEKDAYS.iter().position(|day| text.len() >= 3 && day.starts_with(&text))
}

fn add_shifts(
    calendar: &mut Calendar,
    given: &[case::Shift],
    station: TeamLimits,
    Setting { teams, has_people, has_payroll }: Setting,
    at: &str,
    faults: &mut Faults,
) {
    check_count(faults, &format!("{at}.shifts"), "shifts", given.len(), MAX_SHIFTS);
    let (mut shifts, mut offered) = (Vec::<Shift>::new(), Vec::new());
    for (index, shift) in given.iter().enumerate().take(MAX_SHIFTS) {
        let at = format!("{at}.shifts[{index}]");
        let field = |key: &str| format!("{at}.{key}");
        payroll::check_keys(shift, has_payroll, &at, faults);
        let heads = shift.choice.max_workers.or(shift.workers);
        if heads.is_none() && !has_people && !shift.name.is_empty() {
            faults.add(
                FaultKind::Missing,
                field("workers"),
                "is required, since people.csv has nobody at this station",
            );
        }
        let workers = faults.number(
            field(if shift.choice.max_workers.is_some() { "max_workers" } else { "workers" }),
            heads.or(has_people.then_some(0)),
            0..=MAX_WORKERS,
        );
        let name = (has_people || !shift.name.is_empty())
            .then(|| name(calendar, &shifts, shift.name, &field("name"), faults));
        let cost_factor =
            faults.number(field("cost_factor"), shift.cost_factor.or(Some(1.0)), 0.0..=1000.0);
        let teams = team_limits::of_shift(shift, station, teams, &at, faults);
        let number = calendar.licences.len() as u16;
        let most = if heads == Some(workers) { workers } else { MAX_WORKERS };
        calendar.licences.push(read_licences(&shift.licences, 0..=most, &at, faults));
        let times = payroll::times(shift, &at, faults);
        calendar.breaks.push(
            times
                .first()
                .map(|&first| breaks(shift, first, given, &at, faults))
                .unwrap_or_default(),
        );
        let Some(&(start, end)) = times.first() else { continue };
        // A plan names a chosen shift by its times.
        let is_chosen = shift.choice.max_workers.is_some();
        let clashes = |&&(start, end): &&Times| {
            offered.iter().any(|&((other_start, other_end), was_chosen): &(Times, bool)| {
                other_start == start
                    && (other_end.and(end).is_none()
                        || (is_chosen && was_chosen && other_end == end))
            })
        };
        if let Some((start, _)) = times.iter().find(clashes) {
            let key = if shift.choice.starts.is_empty() { "start" } else { "starts" };
            faults.add(
                FaultKind::Duplicate,
                field(key),
                format!("two shifts start at {}", start.strftime("%H:%M")),
            );
            continue;
        }
        offered.extend(times.iter().map(|&times| (times, is_chosen)));
        shifts.push(Shift { number, name, start, end, workers, cost_factor, teams });
        if is_chosen {
            let least =
                faults.number(field("min_workers"), shift.choice.min_workers.or(Some(0)), 0..=most);
            calendar.choices.push(ShiftChoice {
                roster: calendar.rosters.len(),
                number,
                least,
                most: workers,
                times,
            });
        }
    }
    shifts.sort_by_key(|shift| shift.start);
    calendar.rosters.push(shifts);
}

/// Its index among the calendar's names. Rosters of other days may use it again.
fn name(
    calendar: &mut Calendar,
    same_day: &[Shift],
    name: &str,
    field: &str,
    faults: &mut Faults,
) -> u16 {
    if name.is_empty() {
        faults.add(
            FaultKind::Missing,
            field,
            "is required, since people.csv has people at this station",
        );
    } else if faults.name(field, name) && is_day_off(name) {
        faults.add(FaultKind::Conflict, field, format!("{name:?} stands for a day off"));
    }
    let index = calendar.shift_named(name).unwrap_or_else(|| {
        calendar.names.push(name.to_owned());
        calendar.names.len() as u16 - 1
    });
    if same_day.iter().any(|other| other.name == Some(index)) {
        faults.add(FaultKind::Duplicate, field, format!("two shifts are called {name:?}"));
    }
    index
}

pub fn is_day_off(shift: &str) -> bool {
    ["-", "OFF"].contains(&&*name_key(shift))
}

fn breaks(
    shift: &case::Shift,
    (start, end): (Time, Option<Time>),
    same_day: &[case::Shift],
    at: &str,
    faults: &mut Faults,
) -> Vec<(Time, i32)> {
    // From 1 to a whole day.
    let after_start = |time: Time| {
        (time.duration_since(start).as_mins() as i32 - 1).rem_euclid(MINUTES_PER_DAY) + 1
    };
    let starts = same_day
        .iter()
        .take(MAX_SHIFTS)
        .filter_map(|other| time_of_day(other.start, "", &mut Faults::default()));
    let length = end.map(after_start).or(starts.map(after_start).min()).unwrap_or(MINUTES_PER_DAY);
    if shift.breaks.len() > MAX_BREAKS {
        faults.add(
            FaultKind::OutOfRange,
            format_args!("{at}.breaks"),
            format!("there are more than {MAX_BREAKS}"),
        );
    }
    let read = |(index, &(time, minutes)): (usize, &(&str, Option<i32>))| {
        let at = format!("{at}.breaks[{index}]");
        let minutes = faults.number(format_args!("{at}.minutes"), minutes, 1..=MINUTES_PER_DAY);
        let time = time_of_day(time, &format!("{at}.start"), faults)?;
        if after_start(time) + minutes > length {
            faults.add(
                FaultKind::Conflict,
                format_args!("{at}.start"),
                "the break must start after its shift does, and end within it",
            );
        }
        Some((time, minutes))
    };
    shift.breaks.iter().enumerate().take(MAX_BREAKS).filter_map(read).collect()
}

pub fn date(text: &str) -> Option<Date> {
    Date::strptime("%Y-%m-%d", text).ok().filter(|date| date.year() >= 1970)
}
