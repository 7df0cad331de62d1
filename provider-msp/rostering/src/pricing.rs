//! One person's cheapest lines over a window of days, at any prices.
//!
//! A backward pass bounds the cost to go from each run, count of weekends and minutes worked. It leaves out only the
//! limits on single shifts, which it prices by Lagrange multipliers. A beam search then follows that bound, and keeps
//! every limit exactly.

use std::ops::Range;

use crate::{
    parameters::*,
    problem::{Choice, Line, MAX_SHIFTS, OFF, Problem},
    rules::{Rules, Run},
};

/// What it costs to fall short of the least hours.
#[derive(Clone, Copy)]
pub(crate) struct Shortfall {
    /// The most that one person's day can change the cost by.
    pub(crate) dearest_day: f64,
}

impl Shortfall {
    pub(crate) fn new(problem: &Problem) -> Self {
        let mut by_shift = vec![0.0; problem.days.len() * problem.choices()];
        for need in &problem.needs {
            by_shift[need.day * problem.choices() + usize::from(need.shift)] +=
                need.short_cost.max(need.over_cost);
        }
        let wishes = problem.people.iter().flat_map(|person| person.wish_costs.iter().flatten());
        let dearest =
            wishes.copied().fold(0.0, f64::max) + by_shift.into_iter().fold(0.0, f64::max);
        Self { dearest_day: if dearest > 0.0 { dearest } else { 1.0 } }
    }

    pub(crate) fn cost(self, minutes: i32) -> f64 {
        match minutes {
            ..=0 => 0.0,
            _ => self.dearest_day * (SHORTFALL_DAYS + SHORTFALL_DAYS_A_MINUTE * f64::from(minutes)),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Arc {
    choice: Choice,
    /// An index into the next day's runs.
    to: u16,
    weekend: bool,
    minutes: i32,
}

/// How to work a run's bound out: from that of a run whose choices it has too, if any, and the others.
struct Recipe {
    run: usize,
    base: Option<usize>,
    added: Vec<Arc>,
}

/// In an order in which each base comes first. Runs often differ only in the shifts that rest rules out.
fn recipes(runs: &[Vec<Arc>]) -> Vec<Recipe> {
    let mut order = Vec::from_iter(0..runs.len());
    order.sort_by_key(|&run| runs[run].len());
    let recipe = |(at, &run): (usize, &usize)| {
        let is_within = |&base: &usize| runs[base].iter().rev().all(|arc| runs[run].contains(arc));
        let base = order[..at].iter().copied().rfind(is_within);
        let is_added = |arc: &&Arc| base.is_none_or(|base| !runs[base].contains(arc));
        Recipe { run, base, added: runs[run].iter().filter(is_added).copied().collect() }
    };
    order.iter().enumerate().map(recipe).collect()
}

/// A partial line in the beam.
#[derive(Clone, Copy)]
struct Label {
    estimate: f32,
    cost: f32,
    run: u16,
    weekends: u16,
    minutes: i32,
    /// The multipliers of the shifts that it may still work.
    credit: f32,
    /// The same for lines that work each limited shift as often.
    counts_key: u64,
    parent: u16,
    choice: Choice,
}

pub(crate) struct Pricer {
    /// The free days, and after them some that are kept, since the rules reach into those.
    days: Range<usize>,
    /// For each of those days and each run that it can begin with, the choices.
    arcs: Vec<Vec<Vec<Arc>>>,
    recipes: Vec<Vec<Recipe>>,
    last_runs: usize,
    /// What the days outside leave of each limit. Those that cannot bind are none.
    least_minutes: i32,
    most_minutes: i32,
    weekends: Option<usize>,
    limits: Vec<Option<i32>>,
    /// Minutes in one level of the bound, and how many levels there are.
    unit: i32,
    levels: usize,
    multipliers: Vec<f32>,
    shortfall: Shortfall,
}

impl Pricer {
    /// The rest of `line` stays as it is. Days from `horizon` on are not rostered yet, and keep their share of each
    /// limit. None if nothing may follow the days before.
    pub(crate) fn new(
        rules: &Rules,
        line: &Line,
        (free, horizon): (Range<usize>, usize),
        shortfall: Shortfall,
    ) -> Option<Self> {
        let (problem, person) = (rules.problem, rules.person);
        let reach = person.least_days_off.max(*person.days_on.end()).max(2).saturating_add(1);
        let days = free.start..horizon.min(free.end.saturating_add(reach));
        let first =
            (0..free.start).try_fold(rules.first(), |run, day| rules.step(run, day, line[day]));
        let (mut runs, mut arcs) = (vec![first?], Vec::new());
        for day in days.clone() {
            let choices = match free.contains(&day) {
                true => OFF..=(problem.choices() - 1) as Choice,
                false => line[day]..=line[day],
            };
            let mut next = Vec::new();
            let mut arc = |run: Run, choice: Choice| {
                let after = rules.step(run, day, choice)?;
                let to = next.iter().position(|&known| known == after).unwrap_or_else(|| {
                    next.push(after);
                    next.len() - 1
                });
                let weekend = rules.opens_weekend(matches!(run, Run::On { .. }), day, choice);
                Some(Arc {
                    choice,
                    to: to as u16,
                    weekend,
                    minutes: problem.days[day].minutes(choice),
                })
            };
            let from = |&run: &Run| choices.clone().filter_map(|choice| arc(run, choice)).collect();
            arcs.push(Vec::<Vec<Arc>>::from_iter(runs.iter().map(from)));
            runs = next;
        }

        let share = |limit: i32| {
            (i64::from(limit) * horizon as i64 + problem.days.len() as i64 - 1)
                .div_euclid(problem.days.len() as i64) as i32
        };
        let [mut least_minutes, mut most_minutes, mut weekends] =
            [*person.minutes.start(), *person.minutes.end(), person.most_weekends].map(share);
        let mut left = Vec::from_iter(person.most_of_shift.iter().copied().map(share));
        for day in (0..horizon).filter(|day| !days.contains(day)) {
            let minutes = problem.days[day].minutes(line[day]);
            (least_minutes, most_minutes) = (least_minutes - minutes, most_minutes - minutes);
            weekends -=
                i32::from(rules.opens_weekend(day > 0 && line[day - 1] != OFF, day, line[day]));
            left[usize::from(line[day])] -= 1;
        }
        let most = |amount: &dyn Fn(&Arc) -> i32| most_along(&arcs, runs.len(), amount);
        let limit = |(choice, left): (usize, i32)| {
            let is_it = |arc: &Arc| i32::from(usize::from(arc.choice) == choice);
            (choice != usize::from(OFF) && left < days.len() as i32 && left < most(&is_it))
                .then_some(left)
        };
        let longest = most(&|arc| arc.minutes);
        let (unit, levels) = if least_minutes <= 0 && most_minutes >= longest {
            (i32::MAX / 2, 1)
        } else {
            let top = longest.min(most_minutes).max(0);
            let exact = arcs.iter().flatten().flatten().fold(0, |unit, arc| gcd(unit, arc.minutes));
            let unit = exact.max(top / MOST_LEVELS).max(1);
            (unit, (top / unit + 1 + i32::from(unit != exact)) as usize)
        };
        Some(Self {
            least_minutes,
            most_minutes,
            weekends: (weekends < most(&|arc| arc.weekend.into()))
                .then(|| weekends.max(0) as usize),
            limits: left.into_iter().enumerate().map(limit).collect(),
            unit,
            levels,
            multipliers: vec![0.0; problem.choices()],
            shortfall,
            last_runs: runs.len(),
            days,
            recipes: arcs.iter().map(|runs| recipes(runs)).collect(),
            arcs,
        })
    }

    pub(crate) fn days(&self) -> Range<usize> {
        self.days.clone()
    }

    pub(crate) fn has_limits(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    /// The penalty of a line for these days.
    pub(crate) fn shortfall(&self, problem: &Problem, line: &[Choice]) -> f64 {
        let days = problem.days[self.days()].iter().zip(line);
        let minutes: i32 = days.map(|(day, &choice)| day.minutes(choice)).sum();
        self.shortfall.cost(self.least_minutes - minutes)
    }

    /// The cheapest first, for its days alone. `prices` are by day and choice, and infinite for what is ruled out.
    pub(crate) fn cheapest(&mut self, prices: &[f32], work: &mut u64) -> Vec<Line> {
        let bounds = self.bounds(prices, work);
        let width = if self.has_limits() { WIDE_BEAM } else { BEAM };
        let lines = self.beam(prices, &bounds, width, work);
        if self.has_limits() {
            self.move_multipliers(prices, &bounds);
        }
        lines
    }

    fn level(&self, minutes: i32) -> usize {
        ((minutes + self.unit / 2) / self.unit) as usize
    }

    /// The entries of the bound for one run.
    fn block(&self) -> usize {
        self.weekends.map_or(1, |most| most + 1) * self.levels
    }

    /// For each day and one more, by run, weekends and level.
    fn bounds(&self, prices: &[f32], work: &mut u64) -> Vec<Vec<f32>> {
        let (block, levels, choices) = (self.block(), self.levels, self.limits.len());
        let short = |at: usize| {
            self.shortfall.cost(self.least_minutes - (at % levels) as i32 * self.unit) as f32
        };
        let mut bounds = vec![Vec::from_iter((0..block).map(short)).repeat(self.last_runs)];
        for (day, runs) in self.recipes.iter().enumerate().rev() {
            let (mut today, later) =
                (vec![f32::INFINITY; runs.len() * block], &bounds[bounds.len() - 1]);
            for Recipe { run, base, added } in runs {
                base.inspect(|base| {
                    today.copy_within(base * block..(base + 1) * block, run * block)
                });
                let bound = &mut today[run * block..][..block];
                *work += block as u64;
                for arc in added {
                    let choice = usize::from(arc.choice);
                    let price = prices[day * choices + choice] + self.multipliers[choice];
                    let (step, next) =
                        (self.level(arc.minutes), &later[usize::from(arc.to) * block..][..block]);
                    if price == f32::INFINITY || step >= levels {
                        continue;
                    }
                    let next =
                        &next[usize::from(arc.weekend && self.weekends.is_some()) * levels..];
                    for (bound, next) in bound.chunks_mut(levels).zip(next.chunks(levels)) {
                        for (bound, &next) in bound.iter_mut().zip(&next[step..]) {
                            *bound = if next + price < *bound { next + price } else { *bound };
                        }
                    }
                    *work += 30 + block as u64 + 20 * (block / levels) as u64;
                }
            }
            bounds.push(today);
        }
        bounds.reverse();
        bounds
    }

    /// `label` with one more day, if the limits on minutes and weekends let it go on.
    fn extended(&self, label: &Label, arc: &Arc, price: f32, later: &[f32]) -> Option<Label> {
        let (minutes, choice) = (label.minutes + arc.minutes, usize::from(arc.choice));
        let weekends = label.weekends + u16::from(arc.weekend && self.weekends.is_some());
        if minutes > self.most_minutes || usize::from(weekends) > self.weekends.unwrap_or(0) {
            return None;
        }
        let level = self.level(minutes).min(self.levels - 1);
        let to_go =
            later[usize::from(arc.to) * self.block() + usize::from(weekends) * self.levels + level];
        let (cost, credit) = (label.cost + price, label.credit - self.multipliers[choice]);
        let key = self.limits[choice]
            .map_or(0, |_| 0x9E37_79B9_7F4A_7C15_u64.wrapping_pow(choice as u32));
        (cost + to_go < f32::INFINITY).then(|| Label {
            estimate: cost + to_go - credit,
            cost,
            run: arc.to,
            weekends,
            minutes,
            credit,
            counts_key: label.counts_key.wrapping_add(key),
            parent: 0,
            choice: arc.choice,
        })
    }

    fn root(&self) -> Label {
        let credits = self.limits.iter().zip(&self.multipliers);
        Label {
            estimate: 0.0,
            cost: 0.0,
            run: 0,
            weekends: 0,
            minutes: 0,
            credit: credits.map(|(limit, multiplier)| limit.unwrap_or(0) as f32 * multiplier).sum(),
            counts_key: 0,
            parent: 0,
            choice: OFF,
        }
    }

    fn beam(&self, prices: &[f32], bounds: &[Vec<f32>], width: usize, work: &mut u64) -> Vec<Line> {
        let (mut layers, mut counts) = (vec![vec![self.root()]], vec![[0_u8; MAX_SHIFTS + 1]]);
        let mut children = Vec::new();
        for (day, prices) in prices.chunks(self.limits.len()).enumerate() {
            children.clear();
            for (parent, label) in layers[day].iter().enumerate() {
                for arc in &self.arcs[day][usize::from(label.run)] {
                    let choice = usize::from(arc.choice);
                    if self.limits[choice]
                        .is_none_or(|most| i32::from(counts[parent][choice]) < most)
                    {
                        let child = self.extended(label, arc, prices[choice], &bounds[day + 1]);
                        children
                            .extend(child.map(|child| Label { parent: parent as u16, ..child }));
                    }
                }
            }
            *work += 200 * children.len() as u64;
            children.sort_unstable_by(|one, other| one.estimate.total_cmp(&other.estimate));
            let state =
                |label: &Label| (label.counts_key, label.run, label.minutes, label.weekends);
            let mut kept = Vec::<Label>::with_capacity(width);
            for child in &children {
                if kept.len() < width && kept.iter().all(|other| state(other) != state(child)) {
                    kept.push(*child);
                }
            }
            counts = Vec::from_iter(kept.iter().map(|label| {
                let mut counts = counts[usize::from(label.parent)];
                counts[usize::from(label.choice)] =
                    counts[usize::from(label.choice)].saturating_add(1);
                counts
            }));
            layers.push(kept);
        }
        let mut ends = layers[layers.len() - 1].clone();
        let total = |label: &Label| {
            f64::from(label.cost) + self.shortfall.cost(self.least_minutes - label.minutes)
        };
        ends.sort_by(|one, other| total(one).total_cmp(&total(other)));
        let line = |mut label: Label| {
            let mut line = vec![OFF; self.days.len()];
            for day in (0..line.len()).rev() {
                (line[day], label) = (label.choice, layers[day][usize::from(label.parent)]);
            }
            line
        };
        ends.into_iter().take(COLUMNS_AT_ONCE).map(line).collect()
    }

    /// One step along the subgradient, which is by how much the bound's own line passes each limit.
    fn move_multipliers(&mut self, prices: &[f32], bounds: &[Vec<f32>]) {
        let (mut label, mut counts, mut spread) = (self.root(), [0; MAX_SHIFTS + 1], 0.0);
        for (day, prices) in prices.chunks(self.limits.len()).enumerate() {
            let children = self.arcs[day][usize::from(label.run)].iter().filter_map(|arc| {
                self.extended(&label, arc, prices[usize::from(arc.choice)], &bounds[day + 1])
            });
            let Some(best) = children.min_by(|one, other| one.estimate.total_cmp(&other.estimate))
            else {
                return;
            };
            label = best;
            counts[usize::from(best.choice)] += 1;
            let shifts = || prices[1..].iter().copied().filter(|price| price.is_finite());
            spread +=
                (shifts().fold(f32::MIN, f32::max) - shifts().fold(f32::MAX, f32::min)).max(0.0);
        }
        let step = MULTIPLIER_STEP * spread / self.days.len() as f32;
        for ((multiplier, limit), count) in
            self.multipliers.iter_mut().zip(&self.limits).zip(counts)
        {
            *multiplier =
                limit.map_or(0.0, |most| (*multiplier + step * (count - most) as f32).max(0.0));
        }
    }
}

/// The most that `amount` adds up to along any line.
fn most_along(arcs: &[Vec<Vec<Arc>>], last_runs: usize, amount: &dyn Fn(&Arc) -> i32) -> i32 {
    let day_before = |later: Vec<i32>, runs: &Vec<Vec<Arc>>| {
        let most =
            |arcs: &Vec<Arc>| arcs.iter().map(|arc| amount(arc) + later[usize::from(arc.to)]).max();
        runs.iter().map(|arcs| most(arcs).unwrap_or(i32::MIN / 2)).collect()
    };
    arcs.iter().rev().fold(vec![0; last_runs], day_before)[0]
}

fn gcd(one: i32, other: i32) -> i32 {
    if other == 0 { one } else { gcd(other, one % other) }
}
