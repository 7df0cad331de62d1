//! Chosen heads, put into a provider's case as if it stated them, and the wages of its rostered hours.

use std::{borrow::Cow, collections::BTreeMap};

use jiff::{ToSpan, civil::Date, tz::TimeZone};
use tailpact_proto::provider::v1::{self as provider, ChosenShift};
use tailpact_shared_model::{MINUTES_PER_DAY, Minute, name_key, same_airport};

use super::{
    Findings,
    attendance::people_at,
    case::Provider,
    stations::{Station, by_key, clock, roster_on},
};

/// The first time of a plan, and its whole days.
pub(super) type Days = (Minute, i32);

/// Heads that differ by day repeat for so many days before and after the plan, beyond any wait for a team.
const REPEATED_DAYS: [i32; 2] = [7, 77];

pub(super) fn days_of(first: Minute, last: Minute) -> Days {
    (first, (f64::from(last - first) / f64::from(MINUTES_PER_DAY)).round().clamp(1.0, 400.0) as i32)
}

/// The first is the local date six hours into the plan.
fn paid_dates(station: &provider::Station, (start, count): Days) -> Vec<Date> {
    let zone = TimeZone::get(&station.time_zone).unwrap_or(TimeZone::UTC);
    zone.to_datetime((start + 360).timestamp())
        .date()
        .series(1.day())
        .take(count as usize)
        .collect()
}

fn date_of(shift: &ChosenShift) -> Option<Date> {
    Date::strptime("%Y-%m-%d", &shift.date).ok()
}

/// Whether `chosen` has a start and an end that `given` offers.
fn offers(given: &provider::Shift, chosen: &ChosenShift) -> bool {
    let (start, end) = (
        clock(&chosen.start),
        Some(&chosen.end).filter(|end| !end.is_empty()).map(|end| clock(end)),
    );
    let mut starts = given.starts.iter().chain(given.starts.is_empty().then_some(&given.start));
    let lasts =
        |hours: &f64| Some(start.wrapping_add(((60.0 * hours).round() as i32).minutes())) == end;
    given.max_workers.is_some()
        && chosen.start.starts_with(|first: char| first.is_ascii_digit())
        && starts.any(|offered| clock(offered) == start)
        && match given.hours.is_empty() {
            true => Some(&given.end).filter(|end| !end.is_empty()).map(|end| clock(end)) == end,
            false => given.hours.iter().any(lasts),
        }
}

/// With no choice made, a shift has its most at its first times.
fn stated(given: &provider::Shift, chosen: Option<&ChosenShift>) -> provider::Shift {
    let mut shift =
        provider::Shift { workers: given.max_workers.or(given.workers), ..given.clone() };
    if let Some(chosen) = chosen {
        (shift.start, shift.end) = (chosen.start.clone(), chosen.end.clone());
        (shift.workers, shift.licences) =
            (Some(chosen.workers.clamp(0, given.max_workers())), chosen.licences.clone());
        return shift;
    }
    shift.start = given.starts.first().unwrap_or(&given.start).clone();
    if let Some(hours) = given.hours.first() {
        shift.end = clock(&shift.start)
            .wrapping_add(((60.0 * hours).round() as i32).minutes())
            .strftime("%H:%M")
            .to_string();
    }
    shift
}

/// What a plan has chosen for a provider, and what earlier plans and the book have.
#[derive(Clone, Copy)]
pub(super) struct Choices<'a> {
    pub(super) days: Days,
    /// None where nothing is to be chosen, as in a restaffing.
    pub(super) chosen: Option<&'a [ChosenShift]>,
    pub(super) kept: &'a [ChosenShift],
    /// The kept heads may not be lowered.
    pub(super) has_now: bool,
}

impl Choices<'_> {
    /// With every shift's `workers` stated.
    pub(super) fn applied_to<'a>(
        self,
        case: &'a provider::Case,
        findings: &mut Findings,
    ) -> Cow<'a, provider::Case> {
        let (mut applied, mut used) = (Cow::Borrowed(case), Vec::new());
        for (at, station) in case.stations.iter().enumerate() {
            let mut shifts = station
                .shifts
                .iter()
                .chain(station.rosters.iter().flat_map(|roster| &roster.shifts));
            if shifts.all(|shift| shift.max_workers.is_none()) {
                continue;
            }
            let dates = paid_dates(station, self.days);
            let people = people_at(&station.airport, case);
            let by_people =
                people.iter().any(|person| dates.iter().any(|&date| person.is_staff_on(date)));
            let choices = if by_people { Self { chosen: None, kept: &[], ..self } } else { self };
            let by_day = case.payroll.as_ref().is_some_and(|payroll| payroll.by_day);
            applied.to_mut().stations[at] =
                choices.station(station, (&dates, by_day), &mut used, findings);
            applied
                .to_mut()
                .people
                .retain(|person| by_people || !same_airport(&person.station, &station.airport));
        }
        for (_, shift) in
            self.chosen.into_iter().flatten().enumerate().filter(|(at, _)| !used.contains(at))
        {
            let ChosenShift { station, start, date, .. } = shift;
            let day = if date.is_empty() { String::new() } else { format!(" on {date:?}") };
            findings.unpriceable("shift", format!("the plan gives heads to a shift at {station:?} from {start:?}{day}, which has none to choose or has them twice"));
        }
        applied
    }

    /// Adds the positions of the chosen shifts that it takes to `used`.
    fn station(
        self,
        given: &provider::Station,
        (dates, by_day): (&[Date], bool),
        used: &mut Vec<usize>,
        findings: &mut Findings,
    ) -> provider::Station {
        let is_here = |shift: &ChosenShift| same_airport(&shift.station, &given.airport);
        let shifts_of = |roster: usize| {
            roster.checked_sub(1).map_or(&given.shifts, |at| &given.rosters[at].shifts)
        };
        let mut on_paid_dates = BTreeMap::new();
        for &date in dates {
            let roster = roster_on(given, date);
            let shifts = shifts_of(roster).iter().map(|shift| {
                let Some(chosen) = self.chosen.filter(|_| shift.max_workers.is_some()) else {
                    return stated(shift, None);
                };
                let holds = |other: &ChosenShift| match other.date.is_empty() {
                    true => other.roster as usize == roster,
                    false => date_of(other) == Some(date),
                };
                let is_it =
                    |other: &ChosenShift| is_here(other) && offers(shift, other) && holds(other);
                let found = chosen
                    .iter()
                    .position(|other| is_it(other) && (by_day || other.date.is_empty()));
                let name =
                    format!("the shift at {:?} from {}", given.airport, stated(shift, None).start);
                let mut breach = |message: String| {
                    if findings.breaches.iter().all(|breach| breach.message != message) {
                        findings.unpriceable("shift", message);
                    }
                };
                let Some(found) = found.map(|at| &chosen[*used.push_mut(at)]) else {
                    breach(format!(
                        "the plan's shifts give no heads for {name}, at times that it offers"
                    ));
                    return stated(shift, None);
                };
                let kept = self.kept.iter().filter(|kept| self.has_now && is_it(kept));
                let least = kept
                    .map(|kept| kept.workers.min(shift.max_workers()))
                    .fold(shift.min_workers(), i32::max);
                if !(least..=shift.max_workers()).contains(&found.workers) {
                    breach(format!(
                        "{name} has {} workers, but must have from {least} to {}",
                        found.workers,
                        shift.max_workers()
                    ));
                }
                for (licence, holders) in by_key(&found.licences) {
                    let most = by_key(&shift.licences)
                        .get(&licence)
                        .map_or(0, |&most| most.min(found.workers));
                    if !(0..=most).contains(&holders) {
                        breach(format!(
                            "{name} has {holders} with {licence:?}, but can have {most} at most"
                        ));
                    }
                }
                stated(shift, Some(found))
            });
            on_paid_dates.insert(date, Vec::from_iter(shifts));
        }
        // An earlier plan that is left alone also lists the dates that are past.
        let is_past = |shift: &ChosenShift| {
            is_here(shift) && date_of(shift).is_some_and(|date| self.has_now && date < dates[0])
        };
        used.extend(
            self.chosen
                .into_iter()
                .flatten()
                .enumerate()
                .filter(|(_, shift)| is_past(shift))
                .map(|(at, _)| at),
        );
        // Other dates repeat the paid ones. One whose roster is on none of them has its most.
        let mut station = given.clone();
        let usual = |roster: usize| {
            let paid = on_paid_dates
                .iter()
                .find(|(date, _)| !by_day && roster_on(given, **date) == roster);
            paid.map_or_else(
                || shifts_of(roster).iter().map(|shift| stated(shift, None)).collect(),
                |(_, shifts)| shifts.clone(),
            )
        };
        station.shifts = usual(0);
        station
            .rosters
            .iter_mut()
            .zip(1..)
            .for_each(|(roster, number)| roster.shifts = usual(number));
        let mut dated = BTreeMap::new();
        for days in (-REPEATED_DAYS[0]..dates.len() as i32 + REPEATED_DAYS[1]).filter(|_| by_day) {
            let (date, model) = (
                dates[0].saturating_add(days.days()),
                dates[days.rem_euclid(dates.len() as i32) as usize],
            );
            if roster_on(given, date) == roster_on(given, model) {
                dated.insert(date, on_paid_dates[&model].clone());
            }
        }
        let kept = || self.kept.iter().filter(|kept| is_here(kept));
        for date in
            kept().filter_map(date_of).filter(|date| self.chosen.is_none() || !dates.contains(date))
        {
            let roster = roster_on(given, date);
            let shifts = shifts_of(roster).iter().zip(usual(roster)).map(|(shift, usual)| {
                let found = kept().rfind(|kept| date_of(kept) == Some(date) && offers(shift, kept));
                found.map_or(usual, |found| stated(shift, Some(found)))
            });
            dated.insert(date, shifts.collect());
        }
        let rosters = dated.into_iter().map(|(date, shifts)| provider::Roster {
            dates: vec![date.to_string()],
            days: Vec::new(),
            shifts,
        });
        station.rosters.splice(..0, rosters);
        station
    }
}

/// None without a payroll. Booked work that a chosen shift leaves short of heads is a breach.
pub(super) fn wages(provider: &Provider, days: Days, findings: &mut Findings) -> Option<f64> {
    let payroll = provider.given.payroll.as_ref()?;
    let premium = |licence: &String| {
        payroll
            .licences
            .iter()
            .find(|(name, _)| name_key(name) == name_key(licence))
            .map_or(0.0, |(_, &premium)| premium)
    };
    let mut total = 0.0;
    for station in
        provider.given.stations.iter().filter_map(|station| provider.station(&station.airport))
    {
        for dated in
            paid_dates(&station.given, days).into_iter().flat_map(|date| station.dated_on(date))
        {
            let premiums = dated
                .given
                .licences
                .iter()
                .map(|(licence, &holders)| premium(licence) * f64::from(holders));
            let staff = station.people.iter().filter(|person| person.is_paid_for(&dated));
            let for_an_hour: f64 = match station.people.is_empty() {
                true => {
                    payroll.per_hour() * f64::from(dated.given.workers()) + premiums.sum::<f64>()
                }
                false => staff
                    .map(|person| {
                        payroll.per_hour() + person.licences.iter().map(premium).sum::<f64>()
                    })
                    .sum(),
            };
            total += for_an_hour * f64::from(dated.end - dated.start) / 60.0
                * dated.given.cost_factor.unwrap_or(1.0);
            if station.people.is_empty() && dated.given.workers < dated.given.max_workers {
                check_cover(
                    station,
                    dated.start.max(days.0).max(provider.now.unwrap_or(days.0)),
                    dated.end,
                    findings,
                );
            }
        }
    }
    Some(total)
}

fn check_cover(station: &Station, from: Minute, until: Minute, findings: &mut Findings) {
    let booked =
        || station.booked_around(from, until).filter(move |work| from < work.end && from < until);
    let is_short = |&moment: &Minute| {
        let in_work = booked().filter(|work| (work.begin..work.end).contains(&moment));
        !station.capacity_by_shift
            && in_work.map(|work| work.team).sum::<i32>() > station.shift_at(moment).0.workers
    };
    if let Some(moment) = booked().map(|work| work.begin.max(from)).find(is_short) {
        findings.breach(
            "booked",
            format!(
                "the heads chosen at {:?} leave booked work short of workers at {moment}",
                station.given.airport
            ),
        );
    }
}
