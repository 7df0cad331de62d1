//! Who is at a station when: shifts, breaks, absences, overtime and contractors, cut into duties.

use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
};

use tailpact_shared_model::Minute;

use super::{
    dated::DatedShift,
    duty::{Crew, Duty, Member},
};
use crate::{people::Person, problem::Station};

/// A time in which somebody is on duty, or may be called on.
pub struct Presence {
    /// Indices into the station's people, and into the dated shifts.
    pub person: usize,
    pub shift: usize,
    pub time: Range<Minute>,
    /// For an hour's work, if they are extra.
    pub price: Option<f64>,
}

/// By person, and then by the start of the shift.
pub fn presences(station: &Station, shifts: &[DatedShift]) -> Vec<Presence> {
    let mut all = Vec::new();
    for (index, person) in station.people.iter().enumerate() {
        let worked = Vec::from_iter(shifts.iter().enumerate().filter_map(|(at, dated)| {
            let mut rostered = person.shifts_on(dated.date);
            let rostered = rostered.find(|rostered| Some(rostered.shift) == dated.shift.name)?;
            let price = person
                .contractor_per_hour
                .or(rostered.overtime.then_some(person.overtime_per_hour));
            (!person.is_absent_on(dated.date)).then_some((at, price))
        }));
        for (nth, &(shift, price)) in worked.iter().enumerate() {
            let DatedShift { start, end, .. } = shifts[shift];
            let next = worked.get(nth + 1).map_or(Minute::NEVER, |&(next, _)| shifts[next].start);
            let stays_until = (end + person.overtime_minutes).min(next - person.rest_minutes);
            let staying_on =
                price.is_none().then_some((end..stays_until, Some(person.overtime_per_hour)));
            for (time, price) in [(start..end, price)].into_iter().chain(staying_on) {
                let parts = present_during(person, time).into_iter();
                all.extend(parts.map(|time| Presence { person: index, shift, time, price }));
            }
        }
    }
    all
}

/// What their absences leave of `time`.
fn present_during(person: &Person, time: Range<Minute>) -> Vec<Range<Minute>> {
    let mut parts = vec![time.clone()];
    for away in
        person.absent_times.iter().filter(|away| away.start < time.end && time.start < away.end)
    {
        let around = |part: &Range<Minute>| {
            [part.start..part.end.min(away.start), part.start.max(away.end)..part.end]
        };
        parts = parts.iter().flat_map(around).filter(|part| !part.is_empty()).collect();
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// The duties by start, and the crews that they name.
pub(super) fn lay_out(station: &Station, shifts: &[DatedShift]) -> (Vec<Duty>, Vec<Crew>) {
    let opening = |&DatedShift { start, shift, .. }: &DatedShift| Duty {
        clock: i16::from(shift.start.hour()) * 60 + i16::from(shift.start.minute()),
        crew: shift.number.into(),
        heads: shift.workers,
        workers: shift.workers,
        bays: station.bays,
        teams: shift.teams,
        cost_factor: shift.cost_factor,
        ..Duty::unlimited(start)
    };
    if !station.pauses {
        let crews = station.calendar.licences.iter().map(|held| counted([held]));
        return (shifts.iter().map(opening).collect(), crews.collect());
    }
    let breaks = Vec::from_iter(shifts.iter().flat_map(|shift| shift.breaks(station)));
    let presences = presences(station, shifts);
    let times = shifts.iter().map(|shift| shift.start..shift.end).chain(breaks.iter().cloned());
    let times = times.chain(presences.iter().map(|presence| presence.time.clone()));
    let mut cuts = Vec::from_iter(times.flat_map(|time| [time.start, time.end]));
    cuts.sort_unstable();
    cuts.dedup();
    let during = |time: &Range<Minute>| {
        cuts.partition_point(|&cut| cut < time.start)..cuts.partition_point(|&cut| cut < time.end)
    };
    let mut duties = Vec::from_iter(cuts.iter().map(|&start| {
        let last = &shifts[shifts.partition_point(|shift| shift.start <= start) - 1];
        Duty { start, opens_shift: start == last.start, heads: 0, ..opening(last) }
    }));
    breaks.iter().flat_map(during).for_each(|at| duties[at].is_break = true);

    let mut crews = Vec::new();
    if station.people.is_empty() {
        let mut held = vec![Vec::new(); cuts.len()];
        for dated in shifts {
            for at in during(&(dated.start..dated.end)) {
                duties[at].heads += dated.shift.workers;
                held[at].push(&station.calendar.licences[usize::from(dated.shift.number)]);
            }
        }
        crews.extend(held.into_iter().map(counted));
        duties.iter_mut().zip(0..).for_each(|(duty, crew)| duty.crew = crew);
    } else {
        let mut present = vec![Vec::<Member>::new(); cuts.len()];
        for &Presence { person, price, ref time, .. } in &presences {
            for members in &mut present[during(time)] {
                // Somebody whose shifts overlap counts once, and on duty before on overtime.
                match members.last_mut().filter(|last| last.person == person) {
                    Some(known) => known.price = known.price.and(price),
                    None => members.push(Member { person, price }),
                }
            }
        }
        let mut known = HashMap::new();
        for (duty, members) in duties.iter_mut().zip(present) {
            duty.extras = members.iter().filter(|member| member.price.is_some()).count() as i32;
            duty.heads = members.len() as i32 - duty.extras;
            let key = Vec::from_iter(
                members.iter().map(|member| (member.person, member.price.is_some())),
            );
            duty.crew = *known.entry(key).or_insert_with(|| {
                crews.push(named(&station.people, members));
                crews.len() as u32 - 1
            });
        }
    }
    duties.iter_mut().for_each(|duty| duty.workers = duty.heads);
    (duties, crews)
}

/// Of shifts that state only how many hold each licence.
fn counted<'a>(shifts: impl IntoIterator<Item = &'a BTreeMap<String, i32>>) -> Crew {
    let mut crew = Crew::default();
    for (licence, heads) in shifts.into_iter().flatten() {
        crew.held.entry(licence.clone()).or_default().iter_mut().for_each(|held| *held += heads);
    }
    crew
}

fn named(people: &[Person], members: Vec<Member>) -> Crew {
    let mut held = BTreeMap::<&String, [i32; 2]>::new();
    for member in &members {
        for licence in &people[member.person].licences {
            let [on_duty, all] = held.entry(licence).or_default();
            (*on_duty, *all) = (*on_duty + i32::from(member.price.is_none()), *all + 1);
        }
    }
    Crew {
        held: held.into_iter().map(|(licence, heads)| (licence.clone(), heads)).collect(),
        members,
    }
}
