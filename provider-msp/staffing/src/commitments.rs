//! Work that the provider has promised in other negotiations.

use std::{borrow::Cow, collections::BTreeMap};

use tailpact_shared_model::{Minute, name_key, same_airport};

use crate::{
    plan::Work,
    problem::{Booked, Problem},
    staffing::Staffing,
};

#[derive(Clone)]
pub struct Commitment {
    pub station: String,
    pub start: Minute,
    pub end: Minute,
    pub team: i32,
    pub hangar: bool,
    pub licences: BTreeMap<String, i32>,
}

#[doc(hidden)]
impl Problem {
    /// With `commitments` as other customers' work, and no start before `now`.
    pub fn around(&self, commitments: &[Commitment], now: Option<Minute>) -> Cow<'_, Self> {
        if commitments.is_empty() && now <= self.now {
            return Cow::Borrowed(self);
        }
        let mut problem = Self { now: now.max(self.now), ..self.clone() };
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
                    station.licensed.push((
                        work,
                        commitment
                            .licences
                            .iter()
                            .map(|(name, &heads)| (name_key(name).into_owned(), heads))
                            .collect(),
                    ));
                }
            }
            station.booked.sort_by_key(|work| work.start);
        }
        Cow::Owned(problem)
    }

    /// Whether all of `staffing` fits the stations as it is planned.
    pub fn has_room_for(&self, staffing: &Staffing) -> bool {
        let work: Option<Vec<Work>> = staffing
            .assignments
            .iter()
            .map(|assigned| assigned.map(|assigned| Work::new(assigned.team.size, assigned.start)))
            .collect();
        work.is_some_and(|work| {
            work.is_empty() || self.price_order(&staffing.proposal, &work).is_ok()
        })
    }
}
