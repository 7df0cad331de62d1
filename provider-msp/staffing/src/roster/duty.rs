//! A stretch of time in which a station's room stays the same, and who is there.

use std::collections::BTreeMap;

use tailpact_shared_model::Minute;

use crate::problem::TeamLimits;

/// A shift on one day, or a part of one in which the people and the booked work stay the same.
#[derive(Clone, Copy, Debug)]
pub struct Duty {
    pub start: Minute,
    pub opens_shift: bool,
    pub is_break: bool,
    /// The local start of the last shift to have started, in minutes.
    pub(crate) clock: i16,
    /// An index into the roster's crews.
    pub(crate) crew: u32,
    /// Those on duty, and how many of them the booked work leaves.
    pub heads: i32,
    pub workers: i32,
    /// The contractors and the people on overtime who could be there too.
    pub(crate) extras: i32,
    pub bays: i32,
    pub teams: TeamLimits,
    pub cost_factor: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Crew {
    /// Empty where the station has only head counts.
    pub(crate) members: Vec<Member>,
    /// By licence: its holders on duty, and those with the extras.
    pub(crate) held: BTreeMap<String, [i32; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Member {
    /// An index into the station's people.
    pub(crate) person: usize,
    /// For an hour's work, if they are extra.
    pub(crate) price: Option<f64>,
}

impl Duty {
    /// How many visits may be in work at once.
    #[inline]
    pub fn places(&self) -> i32 {
        self.bays.min(self.teams.at_once)
    }

    pub fn unlimited(start: Minute) -> Self {
        Self {
            start,
            opens_shift: true,
            is_break: false,
            clock: -1,
            crew: u32::MAX,
            heads: i32::MAX,
            workers: i32::MAX,
            extras: 0,
            bays: i32::MAX,
            teams: TeamLimits::NONE,
            cost_factor: 1.0,
        }
    }
}
