//! The leaner rosters that the airline plans for, where providers say what their room costs.
//!
//! Wages follow the peak of a shift's work over all days, which no single move of a search lowers. So each search is
//! given less room than the last plan had, and the providers' answer says what that really saves.

use tailpact_routing::{
    Problem,
    internal::{Effort, PlannedVisit},
};
use tailpact_shared_model::{Money, mix, two_digits};

use super::{knowledge::Knowledge, market::Market, parameters::*, station::Station};
use crate::candidate::Candidate;

/// What one search tries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// This share off every band.
    Everywhere(f64),
    /// The change of roster that seems likeliest to pay, among those that have not been tried.
    Reshape,
    /// The most of the room that the last plan came to have.
    Settle,
    /// A head off some bands.
    Trim,
}

#[derive(Clone, Copy)]
pub(super) struct Squeeze {
    pub(super) aim: Aim,
    pub(super) seed: u64,
    /// How much the providers' wages count, against the airline's own costs.
    pub(super) weight: f64,
}

/// In checks, for some of one station's bands. A negative cut adds room.
type Cuts = Vec<(usize, f64)>;

pub(super) fn is_steered(knowledge: &Knowledge, market: &Market) -> bool {
    let all = market.suppliers.iter().map(|supplier| &supplier.knowledge).chain([knowledge]);
    all.flat_map(|known| known.stations.iter().flatten())
        .any(|(_, station)| !station.bands().is_empty())
}

impl Aim {
    /// Of the search `number`, counted from 0. Each change of roster is settled before the next, and trimming comes late.
    pub(super) fn of(number: usize) -> Self {
        use Aim::{Reshape, Settle, Trim};
        let later = [
            Reshape, Settle, Reshape, Settle, Reshape, Settle, Trim, Reshape, Settle, Trim, Settle,
        ];
        match FIRST_CUTS.get(number) {
            Some(&share) => Self::Everywhere(share),
            None => later[(number - FIRST_CUTS.len()) % later.len()],
        }
    }

    pub(super) fn effort(self) -> Effort {
        match self {
            Self::Everywhere(_) | Self::Reshape => RESHAPING,
            Self::Settle => SETTLING,
            Self::Trim => NARROW,
        }
    }
}

impl Squeeze {
    /// The providers as they would be after it. `lead` is the plan that their room is known for. Changes of roster are added to
    /// those that were `tried`.
    pub(super) fn apply(
        self,
        problem: &Problem,
        (knowledge, market): (&Knowledge, &Market),
        lead: &Candidate,
        tried: &mut Vec<u64>,
    ) -> (Knowledge, Market) {
        let (mut knowledge, mut market) = (knowledge.clone(), market.clone());
        let all = match market.suppliers.is_empty() {
            true => vec![&mut knowledge],
            false => market.suppliers.iter_mut().map(|supplier| &mut supplier.knowledge).collect(),
        };
        let stations = all.into_iter().flat_map(|known| known.stations.iter_mut().flatten());
        let mut stations = Vec::from_iter(
            stations.map(|(_, station)| station).filter(|station| !station.bands().is_empty()),
        );
        let cuts = self.cuts(&Vec::from_iter(stations.iter().map(|station| &**station)), tried);

        for (station, cuts) in stations.iter_mut().zip(cuts) {
            station.cut(&cuts, self.weight / problem.tariff.top_rate().max(0.01));
        }
        if !market.suppliers.is_empty() {
            market.combine(&mut knowledge, problem, lead, lead);
        }
        (knowledge, market)
    }

    /// What a minute of lateness costs the airline, with the later flights that it holds up, as a mean over the visits.
    pub(super) fn late_price(self, problem: &Problem, candidate: &Candidate) -> f64 {
        let onward = |visit: PlannedVisit, late: i32| {
            candidate.solution.onward_cost(
                problem,
                visit,
                vec![visit.window + late; problem.scenarios.count()],
            )
        };
        let all: f64 = candidate
            .solution
            .visits()
            .map(|visit| onward(visit, TYPICAL_LATENESS) - onward(visit, 0))
            .sum();
        let mean = all / f64::from(TYPICAL_LATENESS) / candidate.asks.len().max(1) as f64;
        two_digits((mean / self.weight).max(0.0)).min(Money::MAX_RATE)
    }

    fn cuts(self, stations: &[&Station], tried: &mut Vec<u64>) -> Vec<Cuts> {
        let each = |cut: &dyn Fn(usize, usize) -> f64| {
            let of_station = |(index, station): (usize, &&Station)| {
                (0..station.bands().len()).map(|at| (at, cut(index, at))).collect()
            };
            stations.iter().enumerate().map(of_station).collect()
        };
        match self.aim {
            Aim::Everywhere(share) => each(&|index, at| {
                stations[index].cut_of(at, share * stations[index].bands()[at].most_less)
            }),
            Aim::Settle => each(&|_, _| 0.0),
            Aim::Trim => each(&|index, at| {
                let is_drawn =
                    mix(self.seed ^ mix((index as u64) << 32 | at as u64)).is_multiple_of(2);
                if is_drawn && stations[index].bands()[at].most_less > A_TEAM + A_HEAD {
                    A_HEAD
                } else {
                    0.0
                }
            }),
            Aim::Reshape => reshaped(stations, tried),
        }
    }
}

fn reshaped(stations: &[&Station], tried: &mut Vec<u64>) -> Vec<Cuts> {
    let all_work: f64 =
        stations.iter().flat_map(|station| &station.lean).flat_map(|lean| &lean.load).sum();
    let mut changes = Vec::new();
    for (index, station) in stations.iter().enumerate() {
        for cuts in station.changes() {
            // It is the same change if it closes, cuts and widens the same bands.
            let kind = |&(at, cut): &(usize, f64)| {
                4 * at as u64
                    + u64::from(cut > 0.0)
                    + u64::from(cut >= station.bands()[at].most_less)
            };
            let key = cuts
                .iter()
                .map(kind)
                .fold(mix(index as u64 + 1), |key, kind| mix(key ^ (kind + 1)));
            let (saved, moved) = station.weigh(&cuts);
            if saved > 0.0 && moved <= MOST_MOVED * all_work + HALF_HOURS_OF_A_CHECK {
                changes.push((saved / (moved + HALF_HOURS_OF_A_CHECK), index, key, cuts));
            }
        }
    }
    changes.sort_by(|one, other| other.0.total_cmp(&one.0));
    // Once all have been tried, the plan has changed enough to try them again.
    if changes.iter().all(|change| tried.contains(&change.2)) {
        tried.retain(|key| changes.iter().all(|change| change.2 != *key));
    }
    let (mut all, mut left) =
        (vec![Cuts::new(); stations.len()], stations.len().div_ceil(STATIONS_FOR_A_CHANGE));
    for (_, index, key, cuts) in changes {
        if left > 0 && all[index].is_empty() && !tried.contains(&key) {
            (all[index], left) = (cuts, left - 1);
            tried.push(key);
        }
    }
    all
}

impl Station {
    /// At least a head, and the whole band where the rest would make no team.
    fn cut_of(&self, band: usize, wanted: f64) -> f64 {
        let (most, cut) = (self.bands()[band].most_less, wanted.max(A_HEAD));
        if most - cut < A_TEAM { most } else { cut }
    }

    /// The wages that `cuts` may save, and the half hours of a check that would have to move.
    fn weigh(&self, cuts: &Cuts) -> (f64, f64) {
        let (bands, load) = (self.bands(), self.lean.as_ref().map_or(&[][..], |lean| &lean.load));
        let (mut saved, mut moved) = (0.0, 0.0);
        for &(at, cut) in cuts {
            let beyond = |&slot: &usize| {
                (load[slot] - (self.room.half_hours[slot].published - cut).max(0.0))
                    .clamp(0.0, cut.max(0.0))
            };
            (saved, moved) = (
                saved + bands[at].price * cut,
                moved + bands[at].half_hours.iter().map(beyond).sum::<f64>(),
            );
        }
        (saved, moved)
    }

    /// Closing it, closing or cutting a band, and moving room from one band to the next.
    fn changes(&self) -> Vec<Cuts> {
        let bands = self.bands();
        let in_use = Vec::from_iter((0..bands.len()).filter(|&at| bands[at].most_less > 0.0));
        let mut all = Vec::from_iter(
            (in_use.len() > 1)
                .then(|| in_use.iter().map(|&at| (at, bands[at].most_less)).collect()),
        );
        for &at in &in_use {
            all.push(vec![(at, bands[at].most_less)]);
            let (next, cut) = ((at + 1) % bands.len(), self.cut_of(at, A_TEAM));
            let added = (TRADED * cut)
                .max(A_TEAM + A_HEAD - bands[next].most_less)
                .min(bands[next].most_more);
            all.extend(
                (cut < bands[at].most_less).then(|| vec![(at, self.cut_of(at, 2.0 * A_HEAD))]),
            );
            all.extend(
                (next != at && cut < bands[at].most_less && added > 0.0)
                    .then(|| vec![(at, cut), (next, -added)]),
            );
        }
        all
    }

    /// Takes room out of some bands, and prices what goes beyond the room of any. `minutes` of delay are worth one unit
    /// of their prices.
    fn cut(&mut self, cuts: &Cuts, minutes: f64) {
        let Some(lean) = &mut self.lean else { return };
        for band in &lean.bands {
            let price = band.price * OVERFLOW_SHARE / HALF_HOURS_OF_A_CHECK * minutes;
            // Where no head can be added, work waits.
            let price = if band.most_more > 0.0 { price } else { price.max(LEAN_PRICE) };
            band.half_hours
                .iter()
                .for_each(|&slot| self.room.half_hours[slot].surcharge = price - USUAL_PRICE);
        }
        for &(at, cut) in cuts.iter().filter(|&&(_, cut)| cut != 0.0) {
            for &slot in &lean.bands[at].half_hours {
                let half_hour = &mut self.room.half_hours[slot];
                half_hour.published -= cut;
                lean.pace[slot] = (half_hour.published + A_HEAD / 3.0).clamp(0.0, 1.0);
            }
        }
    }
}
