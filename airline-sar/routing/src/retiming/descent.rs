//! The best times for fixed rotations. Flights in a row move together, since slack that one gains is often
//! only worth having if the next keeps its own.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::timing::Timing;
use crate::{parameters::retiming::*, problem::Retiming};

/// What the minutes moved are judged by.
#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub(super) per_minute: f64,
    pub(super) most_minutes: i64,
}

impl Bar {
    pub(super) fn of(retiming: &Retiming) -> Self {
        Self {
            per_minute: retiming.cost_per_minute,
            most_minutes: retiming.budget.unwrap_or(i64::MAX),
        }
    }
}

impl Timing<'_> {
    /// Mends what falls short, and then moves flights for as long as that saves anything. Returns the bar at
    /// which the minutes ran out, if they did, and otherwise their own price.
    pub(super) fn descend(&mut self, retiming: &Retiming, budget: &Budget) -> Bar {
        let own = Bar::of(retiming);
        // Minutes get cheaper until they run out, so that they go to the moves that save most.
        let premiums = std::iter::successors(retiming.budget.map(|_| DEAREST_MINUTE), |premium| {
            Some(premium * PREMIUM_FALL)
        });
        let top_rate = self.problem.tariff.top_rate();
        let mut bars = premiums
            .take_while(|&premium| premium > CHEAPEST_MINUTE)
            .map(|premium| Bar { per_minute: own.per_minute + premium * top_rate, ..own });
        let scarce = bars.find(|&bar| self.settle(retiming, bar, budget));
        self.settle(retiming, own, budget);
        scarce.unwrap_or(own)
    }

    /// Returns whether the last pass held a move back for want of minutes.
    pub(super) fn settle(&mut self, retiming: &Retiming, bar: Bar, budget: &Budget) -> bool {
        let strides = std::iter::successors(Some(retiming.step), |stride| Some(2 * stride));
        let strides = Vec::from_iter(
            strides
                .take_while(|&stride| stride <= retiming.widest)
                .flat_map(|stride| [stride, -stride]),
        );
        // Only what is near a move is looked at again. The last place is for open flights.
        let open = self.chains.len();
        let (mut stale, mut held_back) = (vec![true; open + 1], vec![false; open + 1]);
        for _ in 0..MOST_PASSES {
            for aircraft in 0..=open {
                if budget.spent() {
                    budget.note_cut_short();
                    return true;
                } else if !std::mem::take(&mut stale[aircraft]) {
                    continue;
                }
                held_back[aircraft] = false;
                for block in self.blocks(aircraft) {
                    for &stride in &strides {
                        while self.propose(block.iter().copied(), stride)
                            && self.take(bar, &mut held_back[aircraft])
                        {
                            self.touched_aircraft()
                                .into_iter()
                                .for_each(|aircraft| stale[aircraft] = true);
                            stale[aircraft] = true;
                        }
                    }
                }
            }
            if !stale.contains(&true) {
                break;
            }
        }
        held_back.contains(&true)
    }

    /// The series of flights in a row, up to a ground time that any delay ends in. Open flights stand alone.
    fn blocks(&self, aircraft: usize) -> Vec<Vec<usize>> {
        let Some(chain) = self.chains.get(aircraft) else {
            return (0..self.places.len())
                .filter(|&flight| self.places[flight].is_none())
                .map(|flight| vec![self.ties.series_of[flight]])
                .collect();
        };
        let mut blocks = Vec::new();
        for first in 0..chain.flights.len() {
            let ends = (first..chain.flights.len())
                .take(LONGEST_BLOCK)
                .take_while(|&last| last == first || chain.spare[last] < LONG_GROUND);
            blocks.extend(ends.map(|last| {
                chain.flights[first..=last]
                    .iter()
                    .map(|&flight| self.ties.series_of[flight])
                    .collect()
            }));
        }
        blocks
    }

    /// Carries the proposal out if it is for the better.
    fn take(&mut self, bar: Bar, held_back: &mut bool) -> bool {
        let minutes = self.added_minutes();
        // Of two timetables that cost the same, the one that moves less is the better.
        let charge = Money::new((bar.per_minute + TIE_BREAK) * minutes as f64);
        if !self.may_mend() && self.estimate() + charge >= Money::ZERO {
            return false;
        } else if minutes > 0 && self.minutes_moved + minutes > bar.most_minutes {
            *held_back = true;
            return false;
        }
        let added = self.apply();
        let better = (added.shortfall, added.cost + charge) < (0, Money::ZERO);
        if !better {
            self.undo();
        }
        better
    }

    /// Moves flights at random, within their own rules. `share` of the series are tried.
    pub(super) fn shake(&mut self, retiming: &Retiming, share: f64, rng: &mut Xoshiro256PlusPlus) {
        for _ in 0..(share * self.ties.series.len() as f64).ceil() as usize {
            let series = rng.random_range(0..self.ties.series.len());
            let shifts = &self.ties.series[series].shifts;
            let minutes = shifts[rng.random_range(0..shifts.len())] - self.shift(series);
            if self.propose([series], minutes)
                && self.minutes_moved + self.added_minutes() <= Bar::of(retiming).most_minutes
            {
                self.apply();
            }
        }
    }
}
