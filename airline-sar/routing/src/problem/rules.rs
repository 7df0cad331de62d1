//! The planners' rules that depend on which tail flies what, in the terms that solvers know.

use tailpact_shared_model::Minute;

use super::{
    constraint::{Constraint, Kind, Stand},
    programme::TailProgramme,
};

#[derive(Clone, Default)]
pub struct Rules {
    /// For each aircraft.
    pub tails: Vec<TailRules>,
    /// For each flight that is moved off its current tail.
    pub change_cost: f64,
    /// In a re-plan: what a search, but no plan, pays on top for each change.
    pub reluctance: f64,
    /// When the next plan takes over.
    pub end: Option<Minute>,
    /// Whether the case says anything of its end.
    pub continues: bool,
    /// Flights may be left open.
    pub partial: bool,
}

#[derive(Clone, Default)]
pub struct TailRules {
    pub constraints: Vec<Constraint>,
    /// The visits among the constraints, in order of time.
    pub slots: Vec<Stand>,
    pub reserve: Option<Reserve>,
    /// Empty unless the problem has a programme.
    pub programme: TailProgramme,
    /// It is no aircraft: what it flies stays open.
    pub stand_in: bool,
}

/// What a tail must be able to fly after the plan without a check.
#[derive(Clone)]
pub struct Reserve {
    pub flying: i32,
    pub takeoffs: i32,
    pub until: Minute,
    /// It binds until it is waived.
    pub break_cost: Option<f64>,
    /// Follows "must".
    pub words: String,
}

impl TailRules {
    /// Takes a constraint away. A slot's tasks are then open again.
    pub(crate) fn remove(&mut self, index: usize) -> Constraint {
        let constraint = self.constraints.remove(index);
        if let Kind::Visit(stand) = constraint.kind {
            self.slots.remove(self.slots.partition_point(|slot| slot.from < stand.from));
            for work in self.programme.slots.extract_if(.., |work| work.start == stand.from) {
                self.programme.booked &= !work.scope;
            }
        }
        constraint
    }
}

impl Rules {
    /// What a search pays for each flight that is moved off its current tail.
    pub(crate) fn change_price(&self) -> f64 {
        self.change_cost + self.reluctance
    }

    /// The names of those in use.
    pub fn names(&self) -> Vec<&'static str> {
        let constraints = self.tails.iter().flat_map(|tail| &tail.constraints);
        let mut names: Vec<_> = constraints.map(|constraint| constraint.rule).collect();
        names
            .extend(self.tails.iter().any(|tail| tail.reserve.is_some()).then_some("end_counters"));
        names.extend((self.change_cost > 0.0).then_some("change_cost"));
        names.extend((self.reluctance > 0.0).then_some("replan"));
        names.extend(self.partial.then_some("partial"));
        names.sort_unstable();
        names.dedup();
        names
    }
}
