//! The planners' rules that depend on which tail flies what, in the terms that solvers know.

use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{Counters, Demand, Need, Problem, Stand, Trip};

/// The window of a check that nothing follows: as long as any check may need.
const OPEN_WINDOW: i32 = 7 * MINUTES_PER_DAY;

#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// For each aircraft.
    pub(crate) tails: Vec<TailRules>,
    /// For each flight that is moved off its current tail.
    pub(crate) change_cost: f64,
    /// When the next plan takes over.
    pub(crate) end: Option<Minute>,
    /// Whether the case says anything of its end.
    pub(crate) continues: bool,
    /// Flights may be left open.
    pub(crate) partial: bool,
}

#[derive(Clone, Default)]
pub(crate) struct TailRules {
    pub(crate) demands: Vec<Demand>,
    /// The visits among the demands, in order of time.
    pub(crate) slots: Vec<Stand>,
    pub(crate) reserve: Option<Reserve>,
    /// It is no aircraft: what it flies stays open.
    pub(crate) stand_in: bool,
}

/// What a tail must be able to fly after the plan without a check.
#[derive(Clone)]
pub(crate) struct Reserve {
    pub(crate) flying: i32,
    pub(crate) takeoffs: i32,
    pub(crate) until: Minute,
    /// Follows "must".
    pub(crate) words: String,
}

impl Reserve {
    /// The counters once the reserve is flown too, and the time by then. `landed` is the last landing.
    pub(crate) fn flown(&self, counters: Counters, landed: Option<Minute>) -> (Counters, Minute) {
        let (flying, takeoffs) = (counters.flying + self.flying, counters.takeoffs + self.takeoffs);
        (
            Counters { flying, takeoffs, ..counters },
            landed.map_or(self.until, |landed| landed.max(self.until)),
        )
    }
}

impl Rules {
    /// The names of those in use.
    pub(crate) fn names(&self) -> Vec<&'static str> {
        let demands = self.tails.iter().flat_map(|tail| &tail.demands);
        let mut names: Vec<_> = demands.map(|demand| demand.rule).collect();
        names
            .extend(self.tails.iter().any(|tail| tail.reserve.is_some()).then_some("end_counters"));
        names.extend((self.change_cost > 0.0).then_some("change_cost"));
        names.extend(self.partial.then_some("partial"));
        names.sort_unstable();
        names.dedup();
        names
    }
}

impl Problem {
    /// The window of a check at `stop`, if no flight follows.
    pub(crate) fn last_window(&self, stop: usize) -> i32 {
        match self.rules.end {
            Some(end) => (end - self.stop(stop).arrival).min(OPEN_WINDOW),
            None if self.rules.continues => self.checks_at(stop).standard_minutes,
            None => OPEN_WINDOW,
        }
    }
}

impl<'a> Trip<'a> {
    pub(crate) fn rules(&self) -> &'a TailRules {
        &self.problem.rules.tails[self.aircraft]
    }

    /// The flights that it takes from another tail.
    pub(crate) fn changes(&self) -> usize {
        let moved = |&&flight: &&usize| {
            self.problem.flights[flight].current.is_some_and(|tail| tail != self.aircraft)
        };
        self.flights.iter().filter(moved).count()
    }

    /// The slots that it keeps: how many flights come before each, and which of its slots it is.
    /// A ground time holds only one visit, so a second slot in it is not kept.
    pub(crate) fn slots(self) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let mut taken = None;
        self.rules().slots.iter().enumerate().filter_map(move |(index, &slot)| {
            let flown = self.flown_by(slot.from);
            let kept =
                Need::Visit(slot).shortfall(self) == 0 && taken.replace(flown) != Some(flown);
            kept.then_some((flown, index))
        })
    }

    /// Its unmet demands, each with its shortfall. Where flights may be `open`, a fixed one may be.
    pub(crate) fn unmet(self, open: bool) -> impl Iterator<Item = (&'a Demand, usize)> + use<'a> {
        let shortfall = move |demand: &Demand| match demand.need {
            Need::Fly(_) if open => 0,
            Need::Visit(slot) => {
                let kept = self.slots().any(|(_, kept)| self.rules().slots[kept].from == slot.from);
                demand.need.shortfall(self).max(usize::from(!kept))
            }
            need => need.shortfall(self),
        };
        let all = self.rules().demands.iter().map(move |demand| (demand, shortfall(demand)));
        all.filter(|unmet| unmet.1 > 0)
    }

    /// Its flights that are fixed to another tail.
    pub(crate) fn trespasses(self) -> impl Iterator<Item = usize> + use<'a> {
        self.flights.iter().copied().filter(move |&flight| {
            self.problem.flights[flight].owner.is_some_and(|owner| owner != self.aircraft)
        })
    }
}
