//! What the search expects of a check in each ground time: how long it takes, and how much of a
//! station's room it needs.

mod crowding;
mod work;

use tailpact_shared_model::Money;

use crate::{check::Check, problem::Problem};
pub use crowding::{Booking, Crowding, Period, WHOLE_CHECK};
pub use work::{Pace, Quoted, StationPeriods, WorkTerms};

#[derive(Clone, Copy, Debug, Default)]
pub struct Offer {
    /// From landing to ready.
    pub turnaround: i32,
    /// Expected beyond the fee, the delay of the turnaround, and crowding.
    pub surcharge: Money,
    pub booking: Booking,
    /// How hard it is on the provider, from 0 to 1. It only decides between plans that cost the same.
    pub burden: f64,
}

/// Holds for ground times from `window` minutes up to the next step's. No offer means no check.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub window: i32,
    pub offer: Option<Offer>,
}

#[derive(Clone)]
pub struct Terms {
    /// Where each stop's steps begin, and where the last one's end.
    first: Vec<usize>,
    steps: Vec<Step>,
    /// For each aircraft, one for each of its slots.
    pub slots: Vec<Vec<Offer>>,
    /// With nothing booked.
    pub crowding: Crowding,
    /// For a programme's visits, which have no steps.
    pub work: WorkTerms,
    /// What a provider charges for any check at least. An offer's surcharge has the rest.
    pub least_price: Money,
}

impl Terms {
    /// `steps_of` gives a stop's steps by rising window. Slots take the standard time, or their own.
    pub fn new(
        problem: &Problem,
        crowding: Crowding,
        mut steps_of: impl FnMut(usize) -> Vec<Step>,
    ) -> Self {
        let (mut first, mut steps) = (vec![0], Vec::new());
        for stop in 0..problem.stops() {
            if problem.is_at_station(stop) {
                steps.extend(steps_of(stop));
            }
            first.push(steps.len());
        }
        let slots = problem.rules.tails.iter().enumerate().map(|(aircraft, tail)| {
            let standard = problem.checks_of(aircraft).standard_minutes;
            let turnarounds = tail.slots.iter().map(|slot| standard.min(slot.until - slot.from));
            turnarounds.map(|turnaround| Offer { turnaround, ..Offer::default() }).collect()
        });
        Self {
            first,
            steps,
            slots: slots.collect(),
            crowding,
            work: WorkTerms::default(),
            least_price: Money::ZERO,
        }
    }

    /// Adds what a provider charges for a check at each stop.
    pub fn charge(&mut self, price: impl Fn(usize) -> Money) {
        let offered = (0..self.first.len() - 1).filter(|&stop| !self.steps_of(stop).is_empty());
        let prices = Vec::from_iter(offered.map(|stop| (stop, price(stop))));
        self.least_price = prices.iter().map(|own| own.1).min().unwrap_or_default();
        for (stop, price) in prices {
            let steps = &mut self.steps[self.first[stop]..self.first[stop + 1]];
            for offer in steps.iter_mut().filter_map(|step| step.offer.as_mut()) {
                offer.surcharge += price - self.least_price;
            }
        }
    }

    /// The same terms for a problem that has more aircraft, which get no offers.
    pub(crate) fn extended_to(&self, problem: &Problem) -> Self {
        let mut terms = self.clone();
        terms.first.resize(problem.stops() + 1, self.steps.len());
        terms.slots.resize(problem.aircraft.len(), Vec::new());
        terms
    }

    /// The airline alone: every check takes the standard time, and there is always room.
    pub fn standard(problem: &Problem) -> Self {
        Self::new(problem, Crowding::default(), |stop| {
            let window = problem.checks_at(stop).standard_minutes;
            let offer = Some(Offer { turnaround: window, ..Offer::default() });
            vec![Step { window, offer }]
        })
    }

    /// The same where a visit is `possible`, but one that a provider has agreed to may be as short as it was.
    pub fn agreed_where(problem: &Problem, possible: impl Fn(usize) -> bool) -> Self {
        Self::new(problem, Crowding::default(), |stop| {
            let (rules, agreed) = (problem.checks_at(stop), problem.agreed(stop));
            let ready = agreed.and_then(|own| own.ready);
            let (standard, window) =
                (rules.standard_minutes, ready.map(|_| rules.shortest_minutes));
            let offer = Some(Offer {
                turnaround: ready.map_or(standard, |ready| ready.clamp(1, standard)),
                ..Offer::default()
            });
            Vec::from_iter(
                possible(stop).then_some(Step { window: window.unwrap_or(standard), offer }),
            )
        })
    }

    #[inline]
    pub fn offer(&self, stop: usize, window: i32) -> Option<Offer> {
        let mut steps = self.steps_of(stop).iter();
        steps.rfind(|step| step.window <= window)?.offer
    }

    pub fn offer_for(&self, check: Check) -> Offer {
        match check.slot {
            Some(slot) => self.slots[check.aircraft][slot],
            None => self.offer(check.stop, check.window).unwrap_or_default(),
        }
    }

    /// From a visit's arrival to ready.
    pub fn turnaround(&self, problem: &Problem, check: Check) -> i32 {
        match problem.programme {
            Some(_) => self.work.turnaround(problem, check),
            None => self.offer_for(check).turnaround,
        }
    }

    #[inline]
    pub fn shortest_window(&self, stop: usize) -> Option<i32> {
        self.steps_of(stop).first().map(|step| step.window)
    }

    #[inline]
    fn steps_of(&self, stop: usize) -> &[Step] {
        &self.steps[self.first[stop]..self.first[stop + 1]]
    }
}
