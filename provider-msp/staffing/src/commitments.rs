//! Work that the provider has promised in other negotiations.

use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use tailpact_shared_model::{Minute, WorkPackage, name_key, same_airport};

use crate::{
    book::BookedVisit,
    problem::{Booked, Licensed, Problem},
    roster::Stint,
};

/// A team's time that cannot be moved.
#[derive(Clone)]
pub struct Commitment {
    pub station: String,
    pub start: Minute,
    pub end: Minute,
    pub team: i32,
    pub hangar: bool,
    pub licences: BTreeMap<String, i32>,
}

impl Commitment {
    /// One for each of a visit's stints, and one for its bay in each pause.
    pub fn of_stints(
        station: &str,
        package: Option<&WorkPackage>,
        stints: impl Iterator<Item = Stint>,
    ) -> Vec<Self> {
        let (hangar, mut all) = (package.is_none_or(|work| work.hangar), Vec::<Self>::new());
        let part = |start, end, team, licences| Self {
            station: station.to_owned(),
            start,
            end,
            team,
            hangar,
            licences,
        };
        for Stint { start, end, team } in stints {
            let paused_since =
                all.last().map(|last| last.end).filter(|&since| hangar && since < start);
            all.extend(paused_since.map(|since| part(since, start, 0, BTreeMap::new())));
            all.push(part(
                start,
                end,
                team,
                package.map(|work| work.licences.clone()).unwrap_or_default(),
            ));
        }
        all
    }
}

#[doc(hidden)]
impl Problem {
    /// With `book` and `commitments` as other customers' work, and no start before `now`.
    pub fn around(
        &self,
        book: &Arc<[BookedVisit]>,
        commitments: &[Commitment],
        now: Option<Minute>,
    ) -> Cow<'_, Self> {
        if book.is_empty() && self.book.is_empty() && commitments.is_empty() && now <= self.now {
            return Cow::Borrowed(self);
        }
        let mut problem = Self { now: now.max(self.now), book: book.clone(), ..self.clone() };
        for station in &mut problem.stations {
            for commitment in commitments
                .iter()
                .filter(|commitment| same_airport(&commitment.station, &station.airport))
            {
                let work = *station.booked.push_mut(Booked {
                    start: commitment.start,
                    end: commitment.end,
                    workers: commitment.team,
                    bays: commitment.hangar.into(),
                });
                if !commitment.licences.is_empty() {
                    let by_key =
                        |(name, &heads): (&String, &i32)| (name_key(name).into_owned(), heads);
                    let licences = commitment.licences.iter().map(by_key).collect();
                    station.licensed.push(Licensed { work, tail: String::new(), licences });
                }
            }
            station.booked.sort_by_key(|work| work.start);
        }
        Cow::Owned(problem)
    }
}
