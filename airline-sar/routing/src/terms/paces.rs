//! How a job goes at a station whose shifts are at times too small for some of its quotes.

use std::ops::Range;

use tailpact_shared_model::{MINUTES_PER_DAY, Minute, Money, SLOT_MINUTES};

use super::{Offer, WHOLE_CHECK};

/// Windows are told apart to so many minutes, up to so long beyond the time that a job is planned to be ready.
const WINDOW_STEP: usize = 15;
const WINDOW_REACH: i32 = 180;
/// A longer wait tells the search nothing more.
const LONGEST: i32 = 2 * MINUTES_PER_DAY;
/// In checks. Shares and limits are both rounded.
const ROUNDING: f64 = 0.015;

/// One quote.
#[derive(Clone, Copy)]
pub struct Pace {
    pub turnaround: i32,
    /// In hundredths of a check.
    pub share: i32,
    /// What it costs the provider, as expected minutes of lateness.
    pub effort: f64,
}

#[derive(Clone, Copy)]
pub struct PacePrices {
    /// For each expected minute after the departure, beside the airline's own delay.
    pub late: f64,
    /// For each such minute that comes of a late landing which misses its shift.
    pub missed: f64,
    /// The minutes of lateness beyond which the provider would rather add heads. None if it cannot.
    pub more_heads: Option<f64>,
}

pub struct Paces {
    /// The fastest first, each with the times in which it can be had. The last of those has no end.
    paces: Vec<(Pace, Vec<Range<Minute>>)>,
    pauses: bool,
}

/// One pace, after one landing.
struct Way {
    rank: usize,
    pace: Pace,
    /// Minutes after the arrival: as planned, and in each scenario with its probability.
    planned: i32,
    ready: Vec<(i32, f64)>,
}

impl Paces {
    /// `limits` has the most that a job can count as in each half hour from `start`.
    pub fn new(
        paces: impl Iterator<Item = Pace>,
        (start, limits): (Minute, &[f64]),
        pauses: bool,
    ) -> Self {
        let at = |slot: usize| start + slot as i32 * SLOT_MINUTES;
        let with_times = |pace: Pace| {
            let (mut times, mut from) = (Vec::new(), Minute::default());
            for slot in (0..limits.len())
                .filter(|&slot| limits[slot] + ROUNDING < f64::from(pace.share) / WHOLE_CHECK)
            {
                times.extend((from < at(slot)).then(|| from..at(slot)));
                from = at(slot + 1);
            }
            times.push(from..Minute::NEVER);
            (pace, times)
        };
        Self { paces: paces.map(with_times).collect(), pauses }
    }

    /// Whether any pace may have to wait for heads after `arrival`, if it lands `late` minutes late at most.
    pub fn bind(&self, arrival: Minute, late: i32) -> bool {
        self.paces.iter().any(|(pace, times)| {
            let first = &times[times.partition_point(|time| time.end <= arrival)];
            first.start > arrival || first.end < arrival + late + pace.turnaround
        })
    }

    /// By rising window. `late` has the minutes and the probability of each scenario with a late landing.
    pub fn offers(&self, arrival: Minute, late: &[(i32, f64)], prices: PacePrices) -> Vec<Offer> {
        let punctual = (0, 1.0 - late.iter().map(|landing| landing.1).sum::<f64>());
        let way = |rank: usize, pace: Pace, ready: &dyn Fn(i32) -> i32| Way {
            rank,
            pace,
            planned: ready(0),
            ready: late
                .iter()
                .chain([&punctual])
                .map(|&(late, probability)| (ready(late), probability))
                .collect(),
        };
        let mut ways = Vec::new();
        for (rank, (pace, times)) in self.paces.iter().enumerate() {
            ways.push(way(rank, *pace, &|late| {
                (self.ready(pace, times, arrival + late) - arrival).min(late + LONGEST)
            }));
            let with_more =
                prices.more_heads.map(|minutes| Pace { effort: pace.effort + minutes, ..*pace });
            ways.extend(with_more.map(|pace| way(rank, pace, &|late| late + pace.turnaround)));
        }
        let near = |way: &Way| {
            (0..=WINDOW_REACH).step_by(WINDOW_STEP).map({
                let from = way.planned - way.planned % WINDOW_STEP as i32;
                move |minutes| from + minutes
            })
        };
        let mut windows = Vec::from_iter(ways.iter().flat_map(near).chain([0]));
        windows.sort_unstable();
        windows.dedup();
        let mut offers = Vec::<Offer>::new();
        for offer in
            windows.into_iter().filter_map(|window| self.offer(&ways, window, late, prices))
        {
            let is_alike = |last: &Offer| {
                let (more, less) =
                    (last.surcharge.max(offer.surcharge), last.surcharge.min(offer.surcharge));
                (last.turnaround, last.wait, last.share)
                    == (offer.turnaround, offer.wait, offer.share)
                    && (more - less).amount() <= 0.1 * (more.amount() + prices.missed)
            };
            if !offers.last().is_some_and(is_alike) {
                offers.push(offer);
            }
        }
        offers
    }

    /// The way that costs the provider least.
    fn offer(
        &self,
        ways: &[Way],
        window: i32,
        late: &[(i32, f64)],
        prices: PacePrices,
    ) -> Option<Offer> {
        let beyond = |ready: &[(i32, f64)], due: i32| {
            ready
                .iter()
                .map(|&(ready, probability)| probability * f64::from((ready - due).max(0)))
                .sum::<f64>()
        };
        let priced = ways.iter().map(|way| (way, beyond(&way.ready, window)));
        let (way, minutes_late) = priced.min_by(|one, other| {
            (one.1 + one.0.pace.effort).total_cmp(&(other.1 + other.0.pace.effort))
        })?;
        // A wait that fits the window takes up a late landing, as the window's own slack would.
        let (wait, turnaround) = match way.planned <= window + WINDOW_STEP as i32 {
            true => (way.planned - way.pace.turnaround, way.pace.turnaround),
            false => (0, way.planned),
        };
        let foreseen =
            beyond(late, (window - turnaround).max(0)) + f64::from((turnaround - window).max(0));
        let by_landings = minutes_late - f64::from((way.planned - window).max(0));
        Some(Offer {
            window,
            turnaround,
            wait,
            share: way.pace.share,
            sooner: None,
            surcharge: Money::new(
                prices.late * if window == 0 { by_landings } else { minutes_late }
                    + prices.missed * (minutes_late - foreseen).max(0.0),
            ),
            burden: (self.paces.len() - 1 - way.rank) as f64 / self.paces.len() as f64,
        })
    }

    fn ready(&self, pace: &Pace, times: &[Range<Minute>], landed: Minute) -> Minute {
        let mut left = pace.turnaround;
        for time in &times[times.partition_point(|time| time.end <= landed)..] {
            let begin = time.start.max(landed);
            if begin + left <= time.end {
                return begin + left;
            } else if self.pauses {
                left -= time.end - begin;
            }
        }
        Minute::NEVER
    }
}
