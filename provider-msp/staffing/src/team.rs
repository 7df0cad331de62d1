//! The ways in which a job may be staffed.

/// What a plan says of a job's team.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Makeup {
    pub size: i32,
    /// In shifts that start at another time of day than the one in which the job is planned to start.
    pub handover_size: i32,
    /// It may draw on overtime and contractors.
    pub extra: bool,
}

impl Makeup {
    pub fn new(size: i32, handover_size: Option<i32>, extra: bool) -> Self {
        Self { size, handover_size: handover_size.unwrap_or(size), extra }
    }

    /// None if the size stays the same.
    pub fn handover_team(self) -> Option<i32> {
        Some(self.handover_size).filter(|&size| size != self.size)
    }
}

/// One way to do a check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TeamOption {
    pub size: i32,
    pub(crate) handover_size: i32,
    pub(crate) extra: bool,
    /// An index into its roster's needs; 0 for a plain check.
    pub(crate) needs: u16,
    /// In worker-minutes, without findings.
    pub(crate) work: i32,
    /// What that takes at the least. In an assignment, `minutes` has the pauses and the handovers too.
    pub(crate) least_minutes: i32,
    pub minutes: i32,
    /// Of the whole job at each size, before the shift's cost factor.
    pub labour: f64,
    pub(crate) handover_labour: f64,
}

impl TeamOption {
    /// As it was stored. A search that takes it up looks the rest up again.
    pub fn stored(
        Makeup { size, handover_size, extra }: Makeup,
        minutes: i32,
        labour: f64,
    ) -> Self {
        let (least_minutes, handover_labour) = (minutes, labour);
        Self {
            size,
            handover_size,
            extra,
            needs: 0,
            work: 0,
            least_minutes,
            minutes,
            labour,
            handover_labour,
        }
    }

    #[inline]
    pub fn makeup(&self) -> Makeup {
        Makeup { size: self.size, handover_size: self.handover_size, extra: self.extra }
    }

    pub(crate) fn is_resized(&self) -> bool {
        self.size != self.handover_size
    }
}

/// The minutes that `heads` take for `work`, in worker-minutes.
pub(crate) fn minutes_for(work: i32, heads: i32) -> i32 {
    (work + heads - 1) / heads
}
