//! A station with more or fewer heads in one shift.

use tailpact_shared_model::Minute;

use super::ShiftNeed;
use crate::{
    people::{Person, Rostered},
    problem::Station,
    roster::dated_shifts,
    subproblem::LONGEST_WAIT,
};

/// None if it would have fewer than none. A licence is gained or lost by a worker who stays.
pub(super) fn changed(
    station: &Station,
    need: &ShiftNeed,
    change: i32,
    horizon: (Minute, Minute),
) -> Option<Station> {
    let mut station = station.clone();
    if !station.people.is_empty() {
        for _ in 0..change.abs() {
            station.people = changed_people(&station, need, change, horizon).into();
        }
        return (need.rostered + change >= 0).then_some(station);
    }
    let shift =
        station.calendar.rosters.iter_mut().flatten().find(|shift| shift.number == need.shift)?;
    let held = &mut station.calendar.licences[usize::from(need.shift)];
    match &need.licence {
        Some(licence) => *held.entry(licence.clone()).or_default() += change,
        None => shift.workers += change,
    }
    held.values_mut().for_each(|heads| *heads = shift.workers.min(*heads));
    (need.rostered + change >= 0).then_some(station)
}

/// On each day, one more person with just that licence, or without the one who has it and the fewest others.
fn changed_people(
    station: &Station,
    need: &ShiftNeed,
    change: i32,
    (first, last): (Minute, Minute),
) -> Vec<Person> {
    let mut people = station.people.to_vec();
    let mut added =
        Person { licences: need.licence.iter().cloned().collect(), ..Person::default() };
    for dated in dated_shifts(station, first, last + LONGEST_WAIT)
        .iter()
        .filter(|dated| dated.shift.number == need.shift)
    {
        let Some(rostered) = dated.shift.name.map(|shift| Rostered { shift, overtime: false })
        else {
            continue;
        };
        added.days.entry(dated.date).or_default().rostered.push(rostered);
        let is_like_it = |person: &&mut Person| {
            person.contractor_per_hour.is_none()
                && person.licences.is_superset(&added.licences)
                && !person.is_absent_on(dated.date)
                && !person.absent_times.contains(&(dated.start..dated.end))
                && person.shifts_on(dated.date).any(|other| other == rostered)
        };
        let spared =
            people.iter_mut().filter(is_like_it).min_by_key(|person| person.licences.len());
        if let Some(person) = spared.filter(|_| change < 0) {
            person.absent_times.push(dated.start..dated.end);
        }
    }
    people.extend((change > 0).then_some(added));
    people
}
