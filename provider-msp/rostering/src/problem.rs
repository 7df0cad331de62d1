//! One station's days, people and needs, by index, and what a roster costs.

use std::ops::{Range, RangeInclusive};

/// What somebody does on a day: [`OFF`], or a shift, counted from 1.
pub type Choice = u8;
pub const OFF: Choice = 0;
/// A set of choices is the bits of one word.
pub const MAX_SHIFTS: usize = 63;

/// One person's choice for each day.
pub type Line = Vec<Choice>;

pub struct Problem {
    /// Never empty.
    pub days: Vec<Day>,
    pub people: Vec<Person>,
    pub needs: Vec<Need>,
}

#[derive(Clone)]
pub struct Day {
    /// By choice, its minutes on one clock for all days. None for `OFF`, and for a shift that this day lacks.
    pub times: Vec<Option<Range<i32>>>,
    pub weekend: Option<Weekend>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weekend {
    FirstDay,
    SecondDay,
}

#[derive(Clone)]
pub struct Person {
    /// For each day, a bit for each shift that they may work. A day off is always allowed.
    pub allowed: Vec<u64>,
    /// By day and choice, the price of the wishes that it does not grant.
    pub wish_costs: Vec<Vec<f64>>,
    /// A day at most.
    pub rest_minutes: i32,
    /// Over all days. The least gives way where it cannot be reached.
    pub minutes: RangeInclusive<i32>,
    /// In a row. A run at either end of the period may be shorter, since it may go on outside.
    pub days_on: RangeInclusive<usize>,
    pub least_days_off: usize,
    pub most_weekends: i32,
    /// By choice.
    pub most_of_shift: Vec<i32>,
    /// The days in a row that they work just before the period, and just after it.
    pub on_before: usize,
    pub on_after: usize,
    /// The days off just before the period, if they are known.
    pub off_before: Option<usize>,
}

pub struct Need {
    pub day: usize,
    pub shift: Choice,
    pub heads: i32,
    /// For each person, whether they count. Empty if all do.
    pub counts: Vec<bool>,
    /// For each head too few, and too many.
    pub short_cost: f64,
    pub over_cost: f64,
}

impl Day {
    pub(crate) fn minutes(&self, choice: Choice) -> i32 {
        self.times[usize::from(choice)].as_ref().map_or(0, |time| time.end - time.start)
    }
}

impl Need {
    pub(crate) fn is_met_by(&self, person: usize) -> bool {
        self.counts.get(person).is_none_or(|&counts| counts)
    }

    pub fn cost(&self, heads: i32) -> f64 {
        let missing = f64::from(self.heads - heads);
        (missing * self.short_cost).max(-missing * self.over_cost)
    }
}

impl Problem {
    pub(crate) fn choices(&self) -> usize {
        self.days[0].times.len()
    }

    /// For each need, the heads that `roster` gives it.
    pub fn heads(&self, roster: &[Line]) -> Vec<i32> {
        let heads = |need: &Need| {
            let works = |(person, line): &(usize, &Line)| {
                line[need.day] == need.shift && need.is_met_by(*person)
            };
            roster.iter().enumerate().filter(works).count() as i32
        };
        self.needs.iter().map(heads).collect()
    }

    pub fn minutes(&self, line: &[Choice]) -> i32 {
        self.days.iter().zip(line).map(|(day, &choice)| day.minutes(choice)).sum()
    }

    pub fn wish_cost(&self, roster: &[Line]) -> f64 {
        let days = self
            .people
            .iter()
            .zip(roster)
            .flat_map(|(person, line)| person.wish_costs.iter().zip(line));
        days.map(|(costs, &choice)| costs[usize::from(choice)]).sum()
    }

    pub fn cover_cost(&self, roster: &[Line]) -> f64 {
        self.needs.iter().zip(self.heads(roster)).map(|(need, heads)| need.cost(heads)).sum()
    }
}
