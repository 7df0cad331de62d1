//! The working rules of provider.toml and people.csv.

use jiff::civil::Weekday;
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{FaultKind, Faults, Money};
use tailpact_staffing::internal::parse_weekday;

/// The Working Time Directive's average, and its one day of rest in seven.
const USUAL_WEEKLY_HOURS: f64 = 48.0;
const USUAL_DAYS_ON: i32 = 6;
const LONGEST_RUN: i32 = 60;

/// Each pair is the least and the most.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    hours: [Option<f64>; 2],
    weekly_hours: [Option<f64>; 2],
    pub(super) days_on: [i32; 2],
    pub(super) least_days_off: i32,
    pub(super) most_weekends: i32,
}

/// Both messages have these fields.
macro_rules! stated {
    ($given:expr) => {
        (
            [
                $given.least_hours,
                $given.most_hours,
                $given.least_weekly_hours,
                $given.most_weekly_hours,
            ],
            [
                $given.least_days_on,
                $given.most_days_on,
                $given.least_days_off,
                $given.most_weekends,
            ],
        )
    };
}

impl Limits {
    const USUAL: Self = Self {
        hours: [None; 2],
        weekly_hours: [None, Some(USUAL_WEEKLY_HOURS)],
        days_on: [1, USUAL_DAYS_ON],
        least_days_off: 1,
        most_weekends: 1000,
    };

    pub(super) fn of_everybody(given: &wire::Rostering, faults: &mut Faults) -> Self {
        Self::USUAL.overlaid(stated!(given), "rostering", faults)
    }

    pub(super) fn of_person(self, row: usize, given: &wire::Person, faults: &mut Faults) -> Self {
        self.overlaid(stated!(given), &format!("people[{row}]"), faults)
    }

    /// Hours of either kind take the place of both kinds.
    fn overlaid(
        mut self,
        (hours, days): ([Option<f64>; 4], [Option<i32>; 4]),
        at: &str,
        faults: &mut Faults,
    ) -> Self {
        for (side, word) in ["least", "most"].into_iter().enumerate() {
            let mut read = |key: &str, given: Option<f64>, most| {
                given.map(|_| faults.number(format_args!("{at}.{word}_{key}"), given, 0.0..=most))
            };
            if hours[side].or(hours[2 + side]).is_some() {
                (self.hours[side], self.weekly_hours[side]) = (
                    read("hours", hours[side], 10_000.0),
                    read("weekly_hours", hours[2 + side], 168.0),
                );
            }
        }
        let mut read = |key: &str, given: Option<i32>, usual, range| {
            faults.number(format_args!("{at}.{key}"), given.or(Some(usual)), range)
        };
        self.days_on = [
            read("least_days_on", days[0], self.days_on[0], 0..=LONGEST_RUN),
            read("most_days_on", days[1], self.days_on[1], 1..=400),
        ];
        self.least_days_off = read("least_days_off", days[2], self.least_days_off, 0..=LONGEST_RUN);
        self.most_weekends = read("most_weekends", days[3], self.most_weekends, 0..=1000);
        let is_reversed = |[least, most]: [Option<f64>; 2]| most.is_some() && least > most;
        for (key, is_stated, pair) in [
            ("hours", hours[0].or(hours[1]).is_some(), self.hours),
            ("weekly_hours", hours[2].or(hours[3]).is_some(), self.weekly_hours),
            ("days_on", days[0].or(days[1]).is_some(), self.days_on.map(|days| Some(days.into()))),
        ] {
            if is_stated && is_reversed(pair) && !faults.covers(format_args!("{at}.most_{key}")) {
                faults.add(
                    FaultKind::Conflict,
                    format_args!("{at}.least_{key}"),
                    format!("is above most_{key}, which is {}", pair[1].unwrap_or(0.0)),
                );
            }
        }
        self
    }

    /// The least and the most, over so many `days`, on some of which they are `absent`.
    pub(super) fn minutes(&self, days: usize, absent: usize) -> [i32; 2] {
        let over = |weekly: Option<f64>, days: usize| weekly.map(|hours| hours * days as f64 / 7.0);
        let least = self.hours[0]
            .into_iter()
            .chain(over(self.weekly_hours[0], days - absent))
            .fold(0.0, f64::max);
        // A period of a few days may hold a whole week's work.
        let most = self.hours[1]
            .into_iter()
            .chain(over(self.weekly_hours[1], days.max(7)))
            .fold(1e6, f64::min);
        [(60.0 * least - 1e-3).ceil() as i32, (60.0 * most + 1e-3) as i32]
    }
}

pub(super) struct Prices {
    pub(super) short: f64,
    pub(super) over: f64,
    pub(super) wish: f64,
}

impl Prices {
    pub(super) fn read(given: &wire::Rostering, faults: &mut Faults) -> Self {
        let mut read = |key: &str, given: Option<f64>, usual| {
            price(format!("rostering.{key}"), given, usual, faults)
        };
        Self {
            short: read("short_cost", given.short_cost, 100.0),
            over: read("over_cost", given.over_cost, 1.0),
            wish: read("wish_cost", given.wish_cost, 1.0),
        }
    }
}

pub(super) fn price(field: String, given: Option<f64>, usual: f64, faults: &mut Faults) -> f64 {
    faults.number(field, given.or(Some(usual)), 0.0..=Money::MAX_RATE)
}

pub(super) fn weekend_starts(given: &wire::Rostering, faults: &mut Faults) -> Weekday {
    let text = given.weekend_starts.to_lowercase();
    let found = parse_weekday(&text).map(|days| Weekday::Monday.wrapping_add(days as i64));
    if found.is_none() && !text.is_empty() {
        faults.add(
            FaultKind::Malformed,
            "rostering.weekend_starts",
            format!("{text:?} is not a weekday from \"mon\" to \"sun\""),
        );
    }
    found.unwrap_or(Weekday::Saturday)
}
