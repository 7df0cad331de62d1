//! One visit of a routing.

use tailpact_shared_model::Minute;

use crate::problem::{AirportId, Problem, Scope};

/// The ground time that a check falls in.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub aircraft: usize,
    /// How many flights come before it.
    pub flown: usize,
    pub stop: usize,
    /// Which of the tail's slots it is, if it is booked.
    pub slot: Option<usize>,
    /// Under a programme, what it is for.
    pub scope: Scope,
    pub station: AirportId,
    /// The landing, or the start of its slot. Under a programme it may be any later time.
    pub arrival: Minute,
    /// Minutes until the next departure, or the end of its slot.
    pub window: i32,
    /// After the last flight, when the next plan takes over, if that is known.
    pub departure: Option<Minute>,
}

impl Check {
    /// The latest that the work may be planned to end.
    pub fn deadline(&self, problem: &Problem) -> Option<Minute> {
        let slot_end = self.slot.map(|_| self.arrival + self.window);
        slot_end.or(self.departure.filter(|_| problem.check.ready_by_departure))
    }

    /// Whether a re-plan pays for it.
    pub(crate) fn is_new(&self, problem: &Problem) -> bool {
        self.slot.is_none() && problem.is_new_visit(self.aircraft, self.stop)
    }

    /// From its arrival to ready, when the airline plans alone.
    pub fn standard_minutes(&self, problem: &Problem) -> i32 {
        let tail = &problem.rules.tails[self.aircraft].programme;
        let standard = match (&problem.programme, self.slot) {
            (None, _) => problem.checks_of(self.aircraft).standard_minutes,
            (Some(_), None) => tail.standard_minutes(self.scope),
            (Some(_), Some(_)) => tail.slot(self.arrival).standard_minutes,
        };
        standard.min(self.window)
    }
}
