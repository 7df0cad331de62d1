//! Whether a duty has room for one more job where work may pause, and what its overtime and contractors cost.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, HashMap},
    hash::{BuildHasherDefault, Hasher},
};

use tailpact_shared_model::mix;

use super::{Roster, Share};
use crate::cover::{Candidate, Team, cover};

/// The covers that have been worked out, for one roster.
#[derive(Default)]
pub(crate) struct Covers {
    known: RefCell<HashMap<u64, Option<f64>, BuildHasherDefault<AsItIs>>>,
    /// A search for one was too long, so "no room" has no proof.
    pub(crate) gave_up: Cell<bool>,
}

/// For a key that is a hash already.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |bits, &byte| bits << 8 | u64::from(byte));
    }

    fn write_u64(&mut self, bits: u64) {
        self.0 = bits;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    /// Whether those on duty can make the teams that may not draw on extras.
    OnDuty,
    Everybody,
    /// What the extras cost at the least for an hour, with so many at work.
    Price(i32),
}

impl Roster {
    pub(crate) fn admits(
        &self,
        index: usize,
        job: Share,
        others: &[Share],
        covers: &Covers,
    ) -> bool {
        let duty = &self.duties[index];
        let takes_a_bay =
            |share: &&Share| self.needs.get(usize::from(share.needs)).is_none_or(|needs| needs.bay);
        if takes_a_bay(&&job) && others.iter().filter(takes_a_bay).count() as i32 >= duty.bays {
            return false;
        } else if job.heads == 0 {
            return true;
        }
        let (mut teams, mut on_duty, mut all, mut with_extras) =
            (0, job.heads, job.heads, job.extra);
        for other in others.iter().filter(|other| other.heads > 0) {
            (teams, all, with_extras) = (teams + 1, all + other.heads, with_extras || other.extra);
            on_duty += if other.extra { 0 } else { other.heads };
        }
        let has_heads = duty.teams.admit(job.heads)
            && teams < duty.teams.at_once
            && (job.extra || on_duty <= duty.workers)
            && all <= duty.workers + duty.extras;
        let at_work = || others.iter().filter(|other| other.heads > 0);
        if !has_heads || self.licences_of(job).is_none() || duty.crew == u32::MAX {
            return has_heads;
        } else if self.people.is_empty() {
            return self.has_licensed_heads(duty, job.needs, at_work().map(|other| other.needs));
        }
        let all = || at_work().chain([&job]).copied();
        (job.extra
            || self
                .covered(index, all().filter(|share| !share.extra), Question::OnDuty, covers)
                .is_some())
            && (!with_extras || self.covered(index, all(), Question::Everybody, covers).is_some())
    }

    /// For an hour of a duty with `jobs` in work.
    pub(crate) fn extra_cost(&self, index: usize, jobs: &[Share], covers: &Covers) -> f64 {
        let (duty, at_work) =
            (&self.duties[index], || jobs.iter().copied().filter(|job| job.heads > 0));
        if duty.extras == 0 || !at_work().any(|job| job.extra) {
            return 0.0;
        }
        let heads = at_work().map(|job| job.heads).sum::<i32>() + duty.heads - duty.workers;
        self.covered(index, at_work(), Question::Price(heads), covers).unwrap_or(0.0)
    }

    /// None if it needs none.
    pub(crate) fn licences_of(&self, job: Share) -> Option<&BTreeMap<String, i32>> {
        self.needs
            .get(usize::from(job.needs))
            .map(|needs| &needs.given)
            .filter(|given| !given.is_empty())
    }

    fn covered(
        &self,
        index: usize,
        jobs: impl Iterator<Item = Share> + Clone,
        question: Question,
        covers: &Covers,
    ) -> Option<f64> {
        let licensed = jobs.filter_map(|job| Some((job, self.licences_of(job)?)));
        let asked = match question {
            Question::OnDuty => -1,
            Question::Everybody => -2,
            Question::Price(heads) => heads,
        };
        // A sum of hashes does not depend on the order of the jobs.
        let each =
            licensed.clone().map(|(job, _)| mix(u64::from(job.needs) << 32 | job.heads as u64));
        let key = each.fold(mix(mix(index as u64 + 1) ^ asked as u64), u64::wrapping_add);
        *covers.known.borrow_mut().entry(key).or_insert_with(|| {
            let duty = &self.duties[index];
            let members = self.crews[duty.crew as usize].members.iter();
            let candidates = Vec::from_iter(
                members
                    .filter(|member| question != Question::OnDuty || member.price.is_none())
                    .map(|member| Candidate {
                        licences: &self.people[member.person].licences,
                        price: member
                            .price
                            .filter(|_| matches!(question, Question::Price(_)))
                            .unwrap_or(0.0),
                    }),
            );
            let fixed = self
                .fixed
                .iter()
                .filter(|fixed| (fixed.work.start..fixed.work.end).contains(&duty.start));
            let teams = (fixed.map(|fixed| Team::new(fixed.work.workers, &fixed.licences)))
                .chain(licensed.map(|(job, licences)| Team::new(job.heads, licences)));
            let found = cover(&candidates, &Vec::from_iter(teams), asked.max(0));
            covers.gave_up.update(|before| before || !found.is_exhaustive);
            found.best.map(|best| best.price)
        })
    }
}
