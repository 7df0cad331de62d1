//! The people who are rostered anew, as the search sees them.

use std::{collections::HashMap, ops::Range};

use jiff::civil::Date;
use tailpact_proto::provider::v1 as wire;
use tailpact_rostering::{OFF, Person as Searched};
use tailpact_shared_model::{FaultKind, Faults, Minute, name_key};
use tailpact_staffing::internal::{Person, is_day_off, required_date};

use super::{
    days::{Days, choice},
    limits::{Limits, price},
};

/// The roster before and after the period is followed for so many days.
const HISTORY: i64 = 60;

/// Those with a pattern keep it, and contractors are only ever on call.
pub(super) fn is_rostered(person: &Person) -> bool {
    person.pattern.is_none() && person.contractor_per_hour.is_none()
}

/// The shifts that they work on `date` as it stands.
pub(super) fn worked(person: &Person, date: Date) -> impl Iterator<Item = u16> {
    person
        .shifts_on(date)
        .filter(move |rostered| !rostered.overtime && !person.is_absent_on(date))
        .map(|rostered| rostered.shift)
}

/// Whether `person` may work both shifts.
pub(super) fn leaves_rest(person: &Person, one: &Range<Minute>, other: &Range<Minute>) -> bool {
    one.end + person.rest_minutes <= other.start || other.end + person.rest_minutes <= one.start
}

pub(super) fn for_search(
    person: &Person,
    (given, limits): (&wire::Person, Limits),
    days: &Days,
    faults: &mut Faults,
) -> Searched {
    let (dates, count, field) =
        (days.dates, days.dates.count(), |key: &str| format!("people[{}].{key}", person.row));
    let named = Vec::from_iter(
        given.shifts.iter().filter_map(|name| days.shift_named(name, field("shifts"), faults)),
    );
    let mut most_of_shift = vec![count as i32; days.all_shifts().len() + 1];
    for (name, &most) in &given.most_shifts {
        if let Some(shift) = days.shift_named(name, field("most_shifts"), faults) {
            most_of_shift[usize::from(choice(shift))] =
                faults.number(field("most_shifts"), Some(most), 0..=10_000);
        }
    }
    let outside = [-2, -1, count as i64, count as i64 + 1].map(|index| dates.date(index));
    let outside = Vec::from_iter(
        outside
            .into_iter()
            .flat_map(|date| worked(person, date).filter_map(move |shift| days.time(date, shift))),
    );
    let allowed = |date: Date| {
        let is_rested = |shift| {
            days.time(date, shift)
                .is_some_and(|time| outside.iter().all(|other| leaves_rest(person, &time, other)))
        };
        let may_work = |&shift: &u16| {
            (named.is_empty() || named.contains(&shift))
                && days.is_free(person, date, shift)
                && is_rested(shift)
        };
        days.all_shifts().filter(may_work).fold(0, |allowed, shift| allowed | 1 << choice(shift))
    };
    let all_dates = || (0..count as i64).map(|index| dates.date(index));
    let [least, most] =
        limits.minutes(count, all_dates().filter(|&date| person.is_absent_on(date)).count());
    let works = |index: &i64| worked(person, dates.date(*index)).next().is_some();
    Searched {
        allowed: all_dates().map(allowed).collect(),
        wish_costs: vec![vec![0.0; most_of_shift.len()]; count],
        rest_minutes: person.rest_minutes,
        minutes: least..=most,
        days_on: limits.days_on[0] as usize..=limits.days_on[1] as usize,
        least_days_off: limits.least_days_off as usize,
        most_weekends: limits.most_weekends,
        most_of_shift,
        on_before: (-HISTORY..0).rev().take_while(works).count(),
        on_after: (count as i64..count as i64 + HISTORY).take_while(works).count(),
        off_before: (-HISTORY..0).rev().position(|index| works(&index)),
    }
}

/// Prices the wishes of `people` in, and returns how many that were.
pub(super) fn add_wishes(
    (wishes, usual_cost): (&[wire::Wish], f64),
    people: &[&Person],
    searched: &mut [Searched],
    days: &Days,
    faults: &mut Faults,
) -> usize {
    let (by_name, mut added) = (
        HashMap::<_, _>::from_iter(
            people.iter().map(|person| name_key(&person.name)).zip(0_usize..),
        ),
        0,
    );
    for (row, wish) in wishes.iter().enumerate() {
        let Some(&at) = by_name.get(&name_key(&wish.name)) else { continue };
        let field = |key: &str| format!("wishes[{row}].{key}");
        let cost = price(field("cost"), wish.cost, usual_cost, faults);
        let meant = if is_day_off(&wish.shift) {
            Some(OFF)
        } else {
            days.shift_named(&wish.shift, field("shift"), faults).map(choice)
        };
        let day =
            required_date(&wish.date, field("date"), faults).and_then(|date| days.dates.day(date));
        if let Some((meant, day)) = meant.zip(day) {
            for (total, choice) in searched[at].wish_costs[day].iter_mut().zip(0..) {
                *total += if (choice == meant) == wish.avoid { cost } else { 0.0 };
            }
            added += 1;
        }
    }
    added
}

pub(super) fn check_wishers(case: &wire::Case, faults: &mut Faults) {
    let names = std::collections::HashSet::<_>::from_iter(
        case.people.iter().map(|person| name_key(&person.name)),
    );
    for (row, wish) in
        case.wishes.iter().enumerate().filter(|(_, wish)| !names.contains(&name_key(&wish.name)))
    {
        faults.add(
            FaultKind::Unknown,
            format_args!("wishes[{row}].name"),
            format!("{:?} is not in people.csv", wish.name),
        );
    }
}
