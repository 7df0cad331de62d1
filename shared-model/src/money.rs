//! Amounts of money, as integers so that sums do not depend on their order.

use std::{
    iter::Sum,
    ops::{Add, AddAssign, Mul, Sub, SubAssign},
};

use serde::{Deserialize, Serialize};

const UNITS_PER_WHOLE: f64 = 10_000.0;

/// An amount in hundredths of a cent. Arithmetic saturates, so no input can overflow it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Money(i64);

impl Money {
    pub const ZERO: Self = Self(0);
    pub const MAX: Self = Self(i64::MAX);
    /// The largest rate, fee or cost that a case may state.
    pub const MAX_RATE: f64 = 1e9;

    #[inline]
    pub fn new(amount: f64) -> Self {
        // `round` is a library call on baseline x86-64, and this runs for every move.
        Self((amount * UNITS_PER_WHOLE + 0.5_f64.copysign(amount)) as i64)
    }

    #[inline]
    pub fn amount(self) -> f64 {
        self.0 as f64 / UNITS_PER_WHOLE
    }

    /// The amount as it is published.
    pub fn to_the_cent(self) -> f64 {
        two_decimals(self.amount())
    }

    /// This amount and `percent` of it on top.
    pub fn plus_percent(self, percent: f64) -> Self {
        self + Self::new(self.amount() * percent / 100.0)
    }
}

/// For a price that is told to the other company, which need not know it exactly.
pub fn two_digits(amount: f64) -> f64 {
    let step = 10_f64.powf(amount.max(0.1).log10().floor() - 1.0);
    two_decimals((amount / step).round() * step)
}

pub fn two_decimals(figure: f64) -> f64 {
    // Adding zero turns the -0.0 of an empty sum into 0.0.
    (figure * 100.0).round() / 100.0 + 0.0
}

impl Add for Money {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Money {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<i64> for Money {
    type Output = Self;
    #[inline]
    fn mul(self, times: i64) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl AddAssign for Money {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Money {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}
