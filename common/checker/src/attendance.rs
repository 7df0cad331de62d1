//! Who is at a station at a moment, by its people, their roster and their absences.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;
use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{Minute, name_key, same_airport};

use super::minute;

const USUAL_REST_HOURS: f64 = 11.0;

pub(super) struct Person {
    pub(super) given: provider::Person,
    /// By key.
    pub(super) licences: BTreeSet<String>,
    rows: HashMap<Date, Vec<provider::RosterRow>>,
    absences: Vec<provider::Absence>,
    overtime_minutes: i32,
    overtime_per_hour: f64,
    rest_minutes: i32,
}

/// A shift on one date.
pub(super) struct Dated<'a> {
    pub(super) given: &'a provider::Shift,
    pub(super) date: Date,
    pub(super) start: Minute,
    pub(super) end: Minute,
}

/// A time in which somebody can work unless they are absent, and their price for an hour if they are extra.
pub(super) type Spell = (Minute, Minute, Option<f64>);

fn date(text: &str) -> Date {
    Date::strptime("%Y-%m-%d", text).unwrap_or_default()
}

pub(super) fn people_at(airport: &str, case: &provider::Case) -> Vec<Person> {
    let (overtime, minutes) =
        (case.overtime.unwrap_or_default(), |hours: f64| (60.0 * hours).round() as i32);
    let usual_rest = case.rostering.as_ref().and_then(|rules| rules.rest_hours);
    let here = case.people.iter().filter(|person| same_airport(&person.station, airport));
    let mut people = Vec::from_iter(here.map(|given| Person {
        given: given.clone(),
        licences: given.licences.iter().map(|licence| name_key(licence).into_owned()).collect(),
        rows: HashMap::new(),
        absences: Vec::new(),
        overtime_minutes: minutes(given.overtime_hours.unwrap_or(overtime.hours())),
        overtime_per_hour: given.overtime_per_hour.unwrap_or(overtime.per_hour()),
        rest_minutes: minutes(given.rest_hours.or(usual_rest).unwrap_or(USUAL_REST_HOURS)),
    }));
    let by_name = HashMap::<_, _>::from_iter(
        people.iter().map(|person| name_key(&person.given.name).into_owned()).zip(0_usize..),
    );
    for row in &case.roster {
        if let Some(&at) = by_name.get(&*name_key(&row.name)) {
            people[at].rows.entry(date(&row.date)).or_default().push(row.clone());
        }
    }
    for absence in &case.absences {
        if let Some(&at) = by_name.get(&*name_key(&absence.name)) {
            people[at].absences.push(absence.clone());
        }
    }
    people
}

impl Person {
    /// `shifts` are by start.
    pub(super) fn spells(&self, shifts: &[Dated]) -> Vec<Spell> {
        let worked =
            Vec::from_iter(shifts.iter().filter_map(|shift| Some((shift, self.price_for(shift)?))));
        let mut spells = Vec::new();
        for (at, &(shift, price)) in worked.iter().enumerate() {
            spells.push((shift.start, shift.end, price));
            let rested = worked
                .get(at + 1)
                .map_or(Minute::NEVER, |(next, _)| next.start - self.rest_minutes);
            let until = rested.min(shift.end + self.overtime_minutes);
            spells.extend((price.is_none() && shift.end < until).then_some((
                shift.end,
                until,
                Some(self.overtime_per_hour),
            )));
        }
        spells
    }

    /// Whether they are no contractor, and have any shift on `date`.
    pub(super) fn is_staff_on(&self, date: Date) -> bool {
        self.given.contractor_per_hour.is_none()
            && self.rostered(date, |name| !["-", "OFF"].contains(&&*name_key(name))).is_some()
    }

    /// Whether they draw a wage for `shift`, absent or not.
    pub(super) fn is_paid_for(&self, shift: &Dated) -> bool {
        self.given.contractor_per_hour.is_none()
            && self.rostered(shift.date, |name| name_key(name) == name_key(&shift.given.name))
                == Some(false)
    }

    /// Whether their shift on `day` whose name `is_it` is overtime. None if they have none.
    fn rostered(&self, day: Date, is_it: impl Fn(&str) -> bool) -> Option<bool> {
        let (rows, pattern) =
            (self.rows.get(&day).map_or(&[][..], Vec::as_slice), &self.given.pattern);
        let of_pattern = || {
            let days = day.duration_since(date(&self.given.pattern_start)).as_hours() / 24;
            is_it(&pattern[days.rem_euclid(pattern.len() as i64) as usize])
        };
        match rows.iter().find(|row| is_it(&row.shift)) {
            Some(row) => Some(row.overtime),
            None => (rows.iter().all(|row| row.overtime) && !pattern.is_empty() && of_pattern())
                .then_some(false),
        }
    }

    /// None if they do not work it.
    fn price_for(&self, shift: &Dated) -> Option<Option<f64>> {
        let is_away = |absence: &provider::Absence| {
            let last =
                if absence.last_date.is_empty() { &absence.date } else { &absence.last_date };
            absence.start.is_none() && (date(&absence.date)..=date(last)).contains(&shift.date)
        };
        let is_overtime =
            self.rostered(shift.date, |name| name_key(name) == name_key(&shift.given.name))?;
        let price =
            self.given.contractor_per_hour.or(is_overtime.then_some(self.overtime_per_hour));
        (!self.absences.iter().any(is_away)).then_some(price)
    }

    /// Those absences that are given by their times.
    pub(super) fn times_away(&self) -> impl Iterator<Item = [Minute; 2]> {
        let timed = self.absences.iter().filter(|absence| absence.start.is_some());
        timed.map(|absence| [absence.start, absence.end].map(minute))
    }
}
