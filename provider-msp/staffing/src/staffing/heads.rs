//! Chooses a station's heads along with its staffing. A change of roster is kept if the staffing, mended for it, is
//! cheaper with its wages.

use std::collections::BTreeSet;

use jiff::ToSpan;
use rayon::prelude::*;
use tailpact_shared_model::Money;

use super::{
    Effort, Staffing, moves_for, resume,
    trial::{Setting, Trial},
};
use crate::{
    parameters::{
        LEAST_GAIN, LONGEST_PASS, MOVES_AS_PLANNED, ROSTER_PASSES, ROSTER_TIME, ROSTERS_AT_ONCE,
    },
    payroll::{ChosenShift, OpenShift, Times, widest_times},
    problem::Station,
    search::moves::change_heads::{Group, Neighbours},
    subproblem::Job,
};

struct Choosing<'a> {
    setting: Setting<'a>,
    station: &'a Station,
    open: &'a [OpenShift],
    shifts: Vec<ChosenShift>,
    best: Trial,
    /// With the present effort.
    tried: BTreeSet<Vec<ChosenShift>>,
    moves: usize,
}

/// With the staffing that they were chosen on, unless they are `earlier`'s.
pub(super) fn choose_heads(
    setting: Setting,
    station: &Station,
    earlier: Option<&Staffing>,
    effort: Effort,
) -> (Vec<ChosenShift>, Option<Trial>) {
    let open = station.open_shifts(setting.problem, setting.order.days());
    let before =
        earlier.and_then(|earlier| earlier.shifts.as_ref()).unwrap_or(&setting.problem.kept_shifts);
    let as_before = |open: &OpenShift| {
        let is_like = |shift: &&ChosenShift| {
            open.is(&ChosenShift {
                date: open.most.date.and(shift.date.or(open.most.date)),
                ..(*shift).clone()
            })
        };
        before.iter().filter(is_like).max_by_key(|shift| shift.workers).cloned()
    };
    let before = Option::<Vec<_>>::from_iter(open.iter().map(as_before));
    match before {
        Some(shifts)
            if open.is_empty()
                || (earlier.is_some() && matches!(effort, Effort::Hold | Effort::Polish)) =>
        {
            (shifts, None)
        }
        before => {
            let budget = &setting.budget.share(ROSTER_TIME);
            let choosing = Choosing::run(
                Setting { budget, ..setting },
                (station, &open),
                (before, earlier),
                effort,
            );
            if budget.spent() && effort != Effort::Exhaust {
                budget.note_cut_short();
            }
            (choosing.shifts, Some(choosing.best))
        }
    }
}

impl<'a> Choosing<'a> {
    fn run(
        setting: Setting<'a>,
        (station, open): (&'a Station, &'a [OpenShift]),
        (before, earlier): (Option<Vec<ChosenShift>>, Option<&Staffing>),
        effort: Effort,
    ) -> Self {
        let moves = moves_for(setting.order.visits.len());
        let start = |shifts: Vec<ChosenShift>, mends: bool| {
            let mut rostered = setting.with_shifts(station, &shifts);
            rostered.subproblem.plays_scenarios = false;
            let mut search = resume(&rostered.subproblem, setting.order, earlier, setting.seed);
            search.anneal(moves * MOVES_AS_PLANNED / ROSTER_PASSES[0], setting.budget);
            let (as_planned, unsettled) =
                (rostered.trial(&search), vec![true; search.unsettled.len()]);
            rostered.subproblem.plays_scenarios = true;
            let mut search = setting.search(&as_planned, &rostered.subproblem, &unsettled);
            search.anneal(moves / ROSTER_PASSES[0], setting.budget);
            while mends && search.settle_an_overrun(setting.budget) {}
            let best = rostered.trial(&search);
            Self {
                setting,
                station,
                open,
                tried: [shifts.clone()].into(),
                shifts,
                best,
                moves: moves / ROSTER_PASSES[0],
            }
        };
        // Licences are chosen last, so that they hold no change of heads back.
        let with_all_licences = |(open, shift): (&OpenShift, &ChosenShift), workers| {
            open.staffed(&ChosenShift { workers: 0, ..shift.clone() }, workers)
        };
        let warm = before.as_ref().map(|before| {
            start(
                open.iter()
                    .zip(before)
                    .map(|pair| with_all_licences(pair, pair.1.workers))
                    .collect(),
                false,
            )
        });
        let is_warm = warm.as_ref().is_some_and(|warm| !warm.best.merit.has_faults());
        let afresh = |times: Vec<Times>| {
            let fullest = |(open, times): (&OpenShift, Times)| {
                with_all_licences((open, &ChosenShift { times, ..open.most.clone() }), i32::MAX)
            };
            let choosing = start(open.iter().zip(times).map(fullest).collect(), true);
            let largest = choosing.shifts.iter().map(|shift| shift.workers).max().unwrap_or(0);
            choosing.descended((largest / 2).max(1))
        };
        let mut choosing = match warm.filter(|_| is_warm) {
            Some(warm) => warm.descended(2),
            None => {
                let all = widest_times(open).into_iter().map(afresh);
                all.min_by_key(|choosing| choosing.best.merit).expect("there are always some times")
            }
        };
        if choosing.best.merit.unstaffed > 0 && !is_warm {
            return choosing;
        }
        if !is_warm || earlier.is_none() {
            choosing.descend_with(moves / ROSTER_PASSES[1]);
        }
        let mut longer = moves;
        while effort == Effort::Exhaust
            && setting.budget.remaining().is_some()
            && !setting.budget.spent()
            && longer < LONGEST_PASS
        {
            choosing.descend_with(longer);
            longer *= 2;
        }
        choosing.each_grouping(
            |choosing, groups| while choosing.adopt_any(|near| near.by_licences(groups)) {},
        );
        choosing
    }

    /// A refusal is proved only for the fullest roster, and fails the proposal whatever the wages. So if some visit stays
    /// unstaffed, the roster stays as it was.
    fn descended(mut self, step: i32) -> Self {
        let first = (self.shifts.clone(), self.best.clone());
        self.descend(step);
        if self.best.merit.unstaffed > 0 && first.1.merit.unstaffed > 0 {
            (self.shifts, self.best) = first;
        }
        self
    }

    /// The roster that stands gets the same effort as those that are to beat it.
    fn descend_with(&mut self, moves: usize) {
        let rostered = self.setting.with_shifts(self.station, &self.shifts);
        let again = self.setting.carry_over(&self.best, rostered, |_| true, (moves, None));
        if again.merit < self.best.merit {
            self.best = again;
        }
        (self.moves, self.tried) = (moves, [self.shifts.clone()].into());
        self.descend(1);
    }

    fn descend(&mut self, mut step: i32) {
        self.each_grouping(|choosing, groups| {
            while step > 1 {
                while choosing.adopt_any(|near| near.by_heads(groups, step)) {}
                step /= 2;
            }
            while choosing.adopt_any(|near| near.by_heads(groups, 1))
                || choosing.adopt_any(|near| near.by_times(groups))
            {}
        });
    }

    /// All days of a shift change together first. So heads that may differ by day start from the best that are alike.
    fn each_grouping(&mut self, mut search: impl FnMut(&mut Self, &[Group])) {
        let mut alike = Vec::<Group>::new();
        for (at, open) in self.open.iter().enumerate() {
            match alike.iter_mut().find(|group| self.open[group[0]].number == open.number) {
                Some(group) => group.push(at),
                None => alike.push(vec![at]),
            }
        }
        search(self, &alike);
        if alike.len() < self.open.len() {
            search(self, &Vec::from_iter((0..self.open.len()).map(|at| vec![at])));
        }
    }

    /// Goes once through the changes, and takes each that is better. Returns whether it took any.
    fn adopt_any(&mut self, changes: impl Fn(&Neighbours) -> Vec<Vec<ChosenShift>>) -> bool {
        let sizes = || self.setting.problem.teams.iter().map(|team| team.size);
        // Where shifts may overlap, any number of heads can help.
        let smallest =
            if self.station.pauses_without_people { 1 } else { sizes().min().unwrap_or(1) };
        let teams = [smallest, sizes().max().unwrap_or(1)];
        let listed = |choosing: &Self| {
            changes(&Neighbours { open: choosing.open, shifts: &choosing.shifts, teams })
        };
        let (mut all, mut at, mut adopted) = (listed(self), 0, false);
        while at < all.len() && !self.setting.budget.spent() {
            let untried = (at..all.len()).filter(|&nth| self.tried.insert(all[nth].clone()));
            let batch = Vec::from_iter(untried.take(ROSTERS_AT_ONCE));
            let trials: Vec<_> = batch
                .par_iter()
                .with_max_len(1)
                .filter_map(|&nth| Some((nth, self.if_better(&all[nth])?)))
                .collect();
            at = batch.last().map_or(all.len(), |last| last + 1);
            if let Some((nth, trial)) = trials.into_iter().min_by_key(|(_, trial)| trial.merit) {
                (self.shifts, self.best) = (std::mem::take(&mut all[nth]), trial);
                (all, at, adopted) = (listed(self), batch[0], true);
            }
        }
        adopted
    }

    fn if_better(&self, shifts: &[ChosenShift]) -> Option<Trial> {
        let changed = self.shifts.iter().zip(shifts).filter(|(old, new)| old != new);
        let dates = Option::<Vec<_>>::from_iter(changed.map(|(_, new)| new.date));
        let touched = |job: &Job| {
            let arrives = self.station.zone.to_datetime(job.arrival.timestamp()).date();
            let near = arrives.saturating_sub(1.day())..=arrives.saturating_add(1.day());
            dates.as_ref().is_none_or(|dates| dates.iter().any(|date| near.contains(date)))
        };
        let mut rival = self.best.merit;
        rival.cost -= Money::new(LEAST_GAIN);
        let rostered = self.setting.with_shifts(self.station, shifts);
        Some(self.setting.carry_over(&self.best, rostered, touched, (self.moves, Some(rival))))
            .filter(|trial| trial.merit < rival)
    }
}
