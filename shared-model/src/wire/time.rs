use std::fmt::Display;

use prost_types::Timestamp;

use crate::{Faults, Minute};

impl TryFrom<Timestamp> for Minute {
    type Error = String;

    fn try_from(wire: Timestamp) -> Result<Self, String> {
        Self::checked(wire.seconds, wire.nanos).map_err(|cause| format!("the time {cause}"))
    }
}

impl From<Minute> for Timestamp {
    fn from(minute: Minute) -> Self {
        Self { seconds: minute.seconds(), nanos: 0 }
    }
}

impl Faults {
    /// A required time.
    pub fn time(&mut self, field: impl Display, time: Option<Timestamp>) -> Option<Minute> {
        self.moment_at(field, time.map(|time| (time.seconds, time.nanos)))
    }

    /// A time that may be left out.
    pub fn time_if_given(
        &mut self,
        field: impl Display,
        time: Option<Timestamp>,
    ) -> Option<Minute> {
        time.and_then(|_| self.time(field, time))
    }

    /// The required `start` and `end` of the message at `holder`, the one before the other.
    pub fn period(
        &mut self,
        holder: &str,
        start: Option<Timestamp>,
        end: Option<Timestamp>,
    ) -> Option<(Minute, Minute)> {
        let start = self.time(format_args!("{holder}.start"), start);
        let end = self.time(format_args!("{holder}.end"), end);
        self.span(holder, start, end)
    }
}
