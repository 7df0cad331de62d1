//! What an aircraft has used since a check, and how much it may use.

use std::ops::Add;

use tailpact_shared_model::Minute;

/// Flying minutes and take-offs: of one leg, of several in a row, or of a reserve.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counters {
    pub flying: i32,
    pub takeoffs: i32,
    pub since: Minute,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Limits {
    pub flying: i32,
    pub takeoffs: i32,
    /// In minutes.
    pub age: i32,
}

impl Add for Usage {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { flying: self.flying + other.flying, takeoffs: self.takeoffs + other.takeoffs }
    }
}

impl Counters {
    /// After a check that counts from `since`.
    #[inline]
    pub(crate) fn checked(since: Minute) -> Self {
        Self { flying: 0, takeoffs: 0, since }
    }

    #[inline]
    pub(crate) fn after(self, usage: Usage) -> Self {
        Self {
            flying: self.flying + usage.flying,
            takeoffs: self.takeoffs + usage.takeoffs,
            ..self
        }
    }

    /// The counters from which `usage` leads to these. A route's running totals can be added to them.
    #[inline]
    pub(crate) fn before(self, usage: Usage) -> Self {
        self.after(Usage { flying: -usage.flying, takeoffs: -usage.takeoffs })
    }
}

impl Limits {
    /// Beyond any counter or limit, with room left for sums.
    pub const FAR: i32 = i32::MAX / 4;
    pub const NONE: Self = Self { flying: Self::FAR, takeoffs: Self::FAR, age: Self::FAR };

    pub fn min(self, other: Self) -> Self {
        Self {
            flying: self.flying.min(other.flying),
            takeoffs: self.takeoffs.min(other.takeoffs),
            age: self.age.min(other.age),
        }
    }

    pub(crate) fn less_percent(self, margin: f64) -> Self {
        let less = |limit: i32| match limit {
            Self::FAR => limit,
            _ => (f64::from(limit) * (1.0 - margin / 100.0) + 1e-6) as i32,
        };
        Self { flying: less(self.flying), takeoffs: less(self.takeoffs), age: less(self.age) }
    }

    /// How much of each limit `counters` have used by `time`. It is 0 where there is no limit.
    #[inline]
    pub(crate) fn shares(&self, counters: Counters, time: Minute) -> [f64; 3] {
        let share = |used: i32, limit: i32| match limit {
            Self::FAR => 0.0,
            _ => f64::from(used) / f64::from(limit),
        };
        [
            share(counters.flying, self.flying),
            share(counters.takeoffs, self.takeoffs),
            share(time - counters.since, self.age),
        ]
    }

    /// The first setting that `counters` exceed at `time`.
    #[inline]
    pub(crate) fn exceeded(&self, counters: Counters, time: Minute) -> Option<&'static str> {
        let each = [
            (counters.flying > self.flying, "max_flying_hours"),
            (counters.takeoffs > self.takeoffs, "max_takeoffs"),
            (time - counters.since > self.age, "max_days"),
        ];
        each.into_iter().find_map(|(is_over, setting)| is_over.then_some(setting))
    }
}

impl Limits {
    /// Minutes of flying, take-offs and minutes of age, where there is a limit.
    pub fn stated(self) -> [Option<i32>; 3] {
        [self.flying, self.takeoffs, self.age].map(|limit| (limit != Self::FAR).then_some(limit))
    }
}
