//! Carries delay over one connection, in every scenario at once.
//!
//! Scenarios lie side by side in 16-bit lanes, which saturate at 32,767 minutes (22 days). That cap
//! holds in the search only: published figures come from `simulation`, in 32 bits.

mod accumulating;
#[cfg(target_arch = "x86_64")]
mod avx2;
pub(crate) mod benchmark;
mod portable;

#[cfg(test)]
mod tests;
mod waiting;

use tailpact_shared_model::{Minute, Money, Scenarios};

use crate::model::{Block, Closures, LANES, Leg, Problem, Rows, Tariff};

/// Weights sum to about this, so that weighted minutes fit in 32 bits.
const WEIGHT_TOTAL: f64 = 30_000.0;

/// How a ground time turns lateness on landing into delay at the next departure.
#[derive(Clone, Copy)]
pub(crate) struct Ground {
    /// Lateness counts as at least this.
    floor: i16,
    slack: i16,
}

impl Ground {
    /// `slack` is the scheduled ground time beyond the turn.
    #[inline]
    pub(crate) fn turn(slack: i32) -> Self {
        Self { floor: i16::MIN, slack: slack.clamp(-i32::from(i16::MAX), i16::MAX.into()) as i16 }
    }

    /// `slack` is the ground time beyond the check, which an early landing does not bring forward.
    #[inline]
    pub(crate) fn check(slack: i32) -> Self {
        Self { floor: 0, ..Self::turn(slack) }
    }

    pub(crate) fn slack(self) -> i16 {
        self.slack
    }

    /// The same for a check that begins `wait` minutes after the scheduled landing.
    pub(crate) fn slot(wait: i32, slack: i32) -> Self {
        let wait = wait.min(i32::from(i16::MAX) / 2);
        Self { floor: wait as i16, ..Self::turn(wait + slack) }
    }
}

/// The rows of one connection, all of one width.
#[derive(Clone, Copy)]
pub(crate) struct Connection<'a> {
    /// How late the aircraft landed before this ground time.
    pub(crate) inbound: &'a [Block],
    pub(crate) ground: Ground,
    /// The outbound flight's primary delays.
    pub(crate) primary: &'a [Block],
    /// How late the outbound flight landed until now.
    pub(crate) before: &'a [Block],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Carried {
    /// The expected cost of the delay that the outbound flight inherits.
    pub(crate) cost: Money,
    /// Whether it lands otherwise than before. If not, nothing further on changes either.
    pub(crate) changed: bool,
}

/// Weighted minutes of inherited delay: all of them, and those of delays over a bound.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Sums {
    all: i32,
    over: i32,
    changed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable,
    /// Portable too, and for delay that only accumulates.
    Accumulating,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
}

impl Instructions {
    /// The best that this processor has.
    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = pulp::x86::V3::try_new() {
            return Self::Avx2(simd);
        }
        Self::Portable
    }

    /// The best that suit its model of delay.
    fn suiting(problem: &Problem) -> Self {
        if problem.accumulate_delay { Self::Accumulating } else { Self::detect() }
    }
}

/// A tier boundary: delays over `bound` pay `rate` more for each weighted minute.
#[derive(Clone, Copy)]
struct Surcharge {
    bound: i16,
    rate: f64,
}

pub(crate) struct Kernel {
    instructions: Instructions,
    /// Zero in the lanes that pad a row.
    weights: Rows,
    base_rate: f64,
    /// Never empty.
    surcharges: Vec<Surcharge>,
    closures: Closures,
    /// The most minutes that any flight gains, and the departure from which none can meet a closure even so.
    largest_gain: i32,
    open_from: Minute,
}

impl Kernel {
    pub(crate) fn new(tariff: &Tariff, scenarios: &Scenarios, instructions: Instructions) -> Self {
        let equal = scenarios.equally_likely();
        let whole = |p: f64| if equal { 1 } else { (p * WEIGHT_TOTAL).round() as i16 };
        let lanes: Vec<i16> = scenarios.probabilities().map(whole).collect();
        let total: f64 = lanes.iter().copied().map(f64::from).sum();
        let mut weights = Rows::new(scenarios.count(), 1);
        weights.set(0, lanes);
        let mut surcharges: Vec<_> = (tariff.0.windows(2))
            .map(|pair| Surcharge {
                bound: pair[0].up_to.min(i16::MAX.into()) as i16,
                rate: (pair[1].per_minute - pair[0].per_minute) / total,
            })
            .collect();
        if surcharges.is_empty() {
            surcharges.push(Surcharge { bound: 0, rate: 0.0 });
        }
        let (closures, base_rate) = (Closures::default(), tariff.0[0].per_minute / total);
        Self {
            instructions,
            weights,
            base_rate,
            surcharges,
            closures,
            largest_gain: 0,
            open_from: Minute::default(),
        }
    }

    pub(crate) fn of(problem: &Problem) -> Self {
        let kernel = Self::new(&problem.tariff, &problem.scenarios, Instructions::suiting(problem));
        let Some(last_end) = problem.rules.closures.last_end() else { return kernel };
        let delays = (0..problem.flights.len()).flat_map(|flight| problem.delays.values(flight));
        let (closures, largest_gain) =
            (problem.rules.closures.clone(), -i32::from(delays.fold(0, i16::min)));
        Self { closures, largest_gain, open_from: last_end + largest_gain, ..kernel }
    }

    /// One that charges no delay more than it costs, and no delay less than a shorter one.
    pub(crate) fn never_above(problem: &Problem) -> Self {
        let (tariff, scenarios) = (&problem.tariff, &problem.scenarios);
        // A visit clears delay that accumulates, so where visits are left out, none accumulates.
        let instructions = if problem.programme.names_work {
            Instructions::detect()
        } else {
            Instructions::suiting(problem)
        };
        let mut tiers = tariff.0.clone();
        for at in (1..tiers.len()).rev() {
            tiers[at - 1].per_minute = tiers[at - 1].per_minute.min(tiers[at].per_minute);
        }
        // Weights are rounded, and some of them up.
        let weights = Self::new(tariff, scenarios, instructions).weights;
        let total: f64 = weights.values(0).map(f64::from).sum();
        let shares = scenarios
            .probabilities()
            .zip(weights.values(0))
            .map(|(p, weight)| p * total / f64::from(weight));
        let share = shares.fold(1.0, f64::min);
        tiers.iter_mut().for_each(|tier| tier.per_minute *= share);
        Self::new(&Tariff(tiers), scenarios, instructions)
    }

    /// How many lanes a row of landings has.
    pub(crate) fn lanes(&self) -> usize {
        let halves = if matches!(self.instructions, Instructions::Accumulating) { 2 } else { 1 };
        halves * self.weights.row(0).len() * LANES
    }

    /// The cost of the delay that `aircraft` passes on, if it flies each leg after the ground time beside it.
    pub(crate) fn delay<'a>(
        &self,
        problem: &Problem,
        aircraft: usize,
        legs: impl Iterator<Item = (&'a Leg, Ground)>,
    ) -> Money {
        let mut rows = Rows::new(self.lanes(), 2);
        rows.start_with(0, problem.delays.row(problem.start_row(aircraft)));
        let carry = |(flown, (leg, ground)): (usize, (&Leg, Ground))| {
            let primary = problem.delays.row(problem.primary_row(leg.flight));
            let (inbound, landed) = rows.pair(flown % 2, 1 - flown % 2);
            self.fly(leg, Connection { inbound, ground, primary, before: primary }, landed).cost
        };
        legs.enumerate().map(carry).sum()
    }

    /// Writes how late the outbound `leg` lands to `landed`.
    #[inline]
    pub(crate) fn fly(&self, leg: &Leg, connection: Connection, landed: &mut [Block]) -> Carried {
        match (leg.held == 0) & (self.open_from <= leg.departure) {
            true => self.carry(connection, landed),
            false => self.carry_with_waits(leg, connection, landed),
        }
    }

    /// The same for a flight that waits for nothing but its aircraft.
    #[inline]
    pub(crate) fn carry(&self, connection: Connection, landed: &mut [Block]) -> Carried {
        let first = self.surcharges[0];
        let sums = self.sums(&connection, first.bound, landed);
        let mut cost = self.base_rate * f64::from(sums.all) + first.rate * f64::from(sums.over);
        for further in &self.surcharges[1..] {
            cost += further.rate * f64::from(self.sums(&connection, further.bound, landed).over);
        }
        Carried { cost: Money::new(cost), changed: sums.changed }
    }

    #[inline(always)]
    fn sums(&self, connection: &Connection, bound: i16, landed: &mut [Block]) -> Sums {
        let weights = self.weights.row(0);
        match self.instructions {
            Instructions::Portable => portable::sums(connection, weights, bound, landed),
            Instructions::Accumulating => accumulating::sums(connection, weights, bound, landed),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(simd) => avx2::sums(simd, connection, weights, bound, landed),
        }
    }
}
