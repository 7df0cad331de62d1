//! The days that a plan stands for.

use serde::{Deserialize, Serialize};

use crate::{MINUTES_PER_DAY, Minute};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlannedDays {
    #[serde(rename = "from")]
    pub start: Minute,
    pub count: i32,
}

impl PlannedDays {
    pub const MOST: i32 = 400;

    /// The nearest whole number of days, since a week's last flights land on the eighth morning.
    pub fn spanning((first, last): (Minute, Minute)) -> Self {
        let count = (last - first + MINUTES_PER_DAY / 2) / MINUTES_PER_DAY;
        Self { start: first, count: count.clamp(1, Self::MOST) }
    }
}
