//! What work packages need beside workers: licensed heads, and a bay or none.

use std::{collections::BTreeMap, ops::Range};

use tailpact_shared_model::{Minute, WorkPackage, name_key};

use super::{Duty, Roster};
use crate::problem::Station;

/// One kind of work.
pub(crate) struct Needs {
    bay: bool,
    licences: Vec<Licensed>,
    given: BTreeMap<String, i32>,
}

struct Licensed {
    heads: i32,
    /// How many hold the licence, by the number of the shift.
    rostered: Vec<i32>,
    /// How many of them each kind of work takes.
    taken: Vec<i32>,
    /// And how many are in work that is confirmed or has begun.
    booked: Vec<(Range<Minute>, i32)>,
}

impl Roster {
    /// The index that stands for the needs of each of `packages`. Plain checks keep 0.
    pub(crate) fn note_needs<'a>(
        &mut self,
        station: &Station,
        packages: impl Iterator<Item = Option<&'a WorkPackage>>,
    ) -> Vec<u16> {
        let mut numbers: BTreeMap<(bool, &BTreeMap<String, i32>), u16> = BTreeMap::new();
        let plain = || Needs { bay: true, licences: Vec::new(), given: BTreeMap::new() };
        let mut all = vec![plain()];
        let number = |package: Option<&'a WorkPackage>| match package {
            Some(package) if !package.hangar || !package.licences.is_empty() => {
                *numbers.entry((package.hangar, &package.licences)).or_insert_with(|| {
                    all.push(Needs {
                        bay: package.hangar,
                        given: package.licences.clone(),
                        ..plain()
                    });
                    (all.len() - 1) as u16
                })
            }
            _ => 0,
        };
        let numbers = packages.map(number).collect();
        for at in 0..all.len() {
            let licensed = |(licence, &heads): (&String, &i32)| {
                let count = |held: &BTreeMap<String, i32>| held.get(licence).copied().unwrap_or(0);
                Licensed {
                    heads,
                    booked: station
                        .licensed
                        .iter()
                        .filter_map(|(work, held)| {
                            Some((work.start..work.end, *held.get(&*name_key(licence))?))
                        })
                        .collect(),
                    rostered: station.calendar.licences.iter().map(count).collect(),
                    taken: all.iter().map(|other| count(&other.given)).collect(),
                }
            };
            all[at].licences = all[at].given.iter().map(licensed).collect();
        }
        self.needs = if all.len() > 1 { all } else { Vec::new() };
        numbers
    }

    /// Whether a job has a place and its licensed heads in `duty`, beside `others` that are in work.
    pub(crate) fn has_place(
        &self,
        duty: &Duty,
        needs: u16,
        others: impl Iterator<Item = u16> + Clone,
    ) -> bool {
        let teams = others.clone().count() as i32;
        let Some(wanted) = self.needs.get(usize::from(needs)) else {
            return teams < duty.places();
        };
        let in_bays =
            || others.clone().filter(|&other| self.needs[usize::from(other)].bay).count() as i32;
        let has_heads = |licensed: &Licensed| {
            let busy: i32 = others.clone().map(|other| licensed.taken[usize::from(other)]).sum();
            let booked = licensed.booked.iter().filter(|(period, _)| period.contains(&duty.start));
            let busy = busy + booked.map(|&(_, heads)| heads).sum::<i32>();
            // Past the last real shift there is no limit, so that any queue ends.
            licensed
                .rostered
                .get(usize::from(duty.shift))
                .is_none_or(|&held| busy + licensed.heads <= held)
        };
        teams < duty.teams.at_once
            && (!wanted.bay || in_bays() < duty.bays)
            && wanted.licences.iter().all(has_heads)
    }
}
