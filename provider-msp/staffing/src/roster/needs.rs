//! What work packages need beside workers: licensed heads, and a bay or none.

use std::{collections::BTreeMap, ops::Range};

use tailpact_shared_model::{Minute, WorkPackage, name_key};

use super::{Duty, Roster};

/// One kind of work.
pub(crate) struct Needs {
    pub(super) bay: bool,
    licences: Vec<Licensed>,
    /// By crew: whether it has the holders of each licence, without its extras and with them.
    are_held: Vec<[bool; 2]>,
    pub(super) given: BTreeMap<String, i32>,
}

struct Licensed {
    heads: i32,
    /// By crew: how many on duty hold the licence, and how many with the extras.
    rostered: Vec<[i32; 2]>,
    /// How many of them each kind of work takes.
    taken: Vec<i32>,
    /// And how many are in work that is confirmed or has begun.
    booked: Vec<(Range<Minute>, i32)>,
}

impl Needs {
    /// Whether `duty` has the holders of each licence, with its `extras` or without.
    #[inline]
    pub(super) fn are_held(&self, duty: &Duty, extras: bool) -> bool {
        self.are_held.get(duty.crew as usize).is_none_or(|held| held[usize::from(extras)])
    }
}

impl Roster {
    /// The index that stands for the needs of each of `packages`. Plain checks keep 0.
    pub(crate) fn note_needs<'a>(
        &mut self,
        packages: impl Iterator<Item = Option<&'a WorkPackage>>,
    ) -> Vec<u16> {
        let mut numbers: BTreeMap<(bool, &BTreeMap<String, i32>), u16> = BTreeMap::new();
        let plain = || Needs {
            bay: true,
            licences: Vec::new(),
            are_held: Vec::new(),
            given: BTreeMap::new(),
        };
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
                    booked: (self.fixed.iter())
                        .filter_map(|fixed| {
                            Some((
                                fixed.work.start..fixed.work.end,
                                *fixed.licences.get(&*name_key(licence))?,
                            ))
                        })
                        .collect(),
                    rostered: (self.crews.iter())
                        .map(|crew| crew.held.get(licence).copied().unwrap_or_default())
                        .collect(),
                    taken: all.iter().map(|other| count(&other.given)).collect(),
                }
            };
            all[at].licences = all[at].given.iter().map(licensed).collect();
            let is_held = |crew: usize| {
                [0, 1].map(|extras| {
                    all[at]
                        .licences
                        .iter()
                        .all(|licensed| licensed.heads <= licensed.rostered[crew][extras])
                })
            };
            all[at].are_held = (0..self.crews.len()).map(is_held).collect();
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
        teams < duty.teams.at_once
            && (!wanted.bay || in_bays() < duty.bays)
            && self.has_licensed_heads(duty, needs, others)
    }

    /// By the count of each licence's holders alone.
    pub(super) fn has_licensed_heads(
        &self,
        duty: &Duty,
        needs: u16,
        others: impl Iterator<Item = u16> + Clone,
    ) -> bool {
        self.needs[usize::from(needs)].licences.iter().all(|licensed| {
            let busy: i32 = others.clone().map(|other| licensed.taken[usize::from(other)]).sum();
            let booked = licensed.booked.iter().filter(|(period, _)| period.contains(&duty.start));
            let busy = busy + booked.map(|&(_, heads)| heads).sum::<i32>();
            // Past the last real shift there is no limit, so that any queue ends.
            licensed
                .rostered
                .get(duty.crew as usize)
                .is_none_or(|held| busy + licensed.heads <= held[0])
        })
    }
}
