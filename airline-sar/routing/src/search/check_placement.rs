//! Places the checks of a proposed route, by a shortest path over its ground times.
//!
//! An opportunity starts with a cheap lower bound on its cost. Only those on the shortest path are priced in
//! full, and the path is sought again until all of its opportunities are.

use tailpact_shared_model::Money;

use super::{
    evaluation::Evaluation,
    group::Group,
    opportunities::Opportunities,
    penalty::{Penalty, Reading},
    programme::WorkPlacer,
    proposed_route::ProposedRoute,
    route::Placement,
};
use crate::{
    activity::{Effect, Usage},
    problem::{Counters, Programme},
};

/// A point at which the counters are known: the aircraft's start, an opportunity, or the end.
#[derive(Clone, Copy)]
struct Mark {
    reached: Reading,
    /// The counters that later readings add to.
    origin: Counters,
    /// The earliest mark that can come before it: the start, or the last slot.
    after: usize,
    /// Of a check here, crowding included once it is `exact`.
    cost: Money,
    exact: bool,
    /// The cheapest way to a check here: its cost, and the mark before.
    best: Money,
    previous: usize,
    /// Once `exact`: the delay that the check adds, and the last position that it reaches.
    delay: Money,
    reach: usize,
}

impl Mark {
    fn new(reached: Reading, origin: Counters, cost: Money) -> Self {
        Self {
            reached,
            origin,
            after: 0,
            cost,
            exact: false,
            best: Money::ZERO,
            previous: 0,
            delay: Money::ZERO,
            reach: 0,
        }
    }
}

pub(super) struct CheckPlacer {
    pub(super) evaluation: Evaluation,
    pub(super) opportunities: Opportunities,
    pub(super) placement: Placement,
    /// The start, then one for each opportunity, then the end.
    marks: Vec<Mark>,
    /// Indices of opportunities.
    chosen: Vec<usize>,
    penalty: Penalty,
    /// It takes over under a programme.
    work: WorkPlacer,
}

impl CheckPlacer {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            evaluation: Evaluation::default(),
            opportunities: Opportunities::new(lanes),
            placement: Placement::default(),
            marks: Vec::new(),
            chosen: Vec::new(),
            penalty: Penalty::default(),
            work: WorkPlacer::new(lanes),
        }
    }

    /// Under a programme, a quicker and lower bound than `bound`.
    #[inline]
    pub(super) fn count(
        &mut self,
        programme: &Programme,
        group: &Group,
        proposed: &ProposedRoute,
    ) -> Money {
        self.work.count(programme, group, proposed, &self.evaluation)
    }

    /// A lower bound on the placement and crowding of the proposed route that was just evaluated. `find` lists
    /// its opportunities.
    #[inline]
    pub(super) fn bound(
        &mut self,
        group: &Group,
        proposed: &ProposedRoute,
        find: impl FnOnce(&mut Opportunities, &Group, &ProposedRoute),
    ) -> Money {
        if let Some(programme) = &group.context.problem.programme {
            return self.work.bound(programme, group, proposed, &self.evaluation);
        }
        find(&mut self.opportunities, group, proposed);
        self.mark(group, proposed)
    }

    fn mark(&mut self, group: &Group, proposed: &ProposedRoute) -> Money {
        let route = &group.routes[proposed.pieces[0].route];
        let tail = self.evaluation.taken_for.unwrap_or(route.aircraft);
        let (counters, rules) = (route.counters, &group.context.problem.rules.tails[tail]);
        self.penalty = route.penalty;
        for &slot in &self.evaluation.slots {
            self.opportunities.book(group, proposed, slot);
        }
        if group.context.problem.replan.is_some() {
            self.opportunities.price_changes(group, proposed, route.aircraft);
        }

        self.marks.clear();
        self.marks.push(Mark {
            best: self.evaluation.cost,
            ..Mark::new(Reading::unflown(), counters, Money::ZERO)
        });
        let opportunities = if rules.stand_in { &[][..] } else { &self.opportunities.list };
        self.marks.extend(opportunities.iter().map(|opportunity| {
            let usage = Usage { flying: opportunity.flown, takeoffs: opportunity.position as i32 };
            let time = opportunity.arrival;
            let checked = counters.after(Effect::Restart(time + opportunity.booked.unwrap_or(0)));
            Mark::new(
                Reading { usage, time },
                checked.before(usage),
                opportunity.charges + opportunity.next_flight,
            )
        }));
        if opportunities.first().is_some_and(|opportunity| opportunity.position == 0) {
            self.marks[1].reached = Reading::unflown();
        }
        let (usage, time) = (proposed.usage(), group.legs[proposed.last].arrival);
        let landed = (proposed.len > 1).then_some(time);
        let end = match &rules.reserve {
            Some(reserve) => Reading { usage: usage + reserve.usage(), time: reserve.end(landed) },
            None => landed.map_or(Reading::unflown(), |_| Reading { usage, time }),
        };
        self.marks.push(Mark::new(end, counters, Money::ZERO));
        for (index, opportunity) in
            opportunities.iter().enumerate().filter(|_| !self.evaluation.slots.is_empty())
        {
            if opportunity.booked.is_some() {
                self.marks[index + 2..].iter_mut().for_each(|mark| mark.after = index + 1);
            }
        }
        self.shortest_path(1)
    }

    /// Works out the marks from `from` on, and returns the cost at the end.
    fn shortest_path(&mut self, from: usize) -> Money {
        let penalty = &self.penalty;
        let mut best = Money::ZERO;
        for index in from..self.marks.len() {
            let (earlier, rest) = self.marks.split_at_mut(index);
            let mark = &mut rest[0];
            best = Money::MAX;
            for (at, before) in earlier.iter().enumerate().skip(mark.after).rev() {
                let breach = penalty.between(before.origin, mark.reached);
                // Going further back only makes the breach worse.
                if breach > best {
                    break;
                }
                if before.best + breach <= best {
                    (best, mark.previous) = (before.best + breach, at);
                }
            }
            best += mark.cost;
            mark.best = best;
        }
        best
    }

    /// After `bound`: fills in `placement`, unless it and its crowding would cost more than `most`.
    pub(super) fn place(&mut self, group: &Group, proposed: &ProposedRoute, most: Money) -> bool {
        if group.context.problem.programme.is_some() {
            return self.work.place((group, proposed, &self.evaluation), most, &mut self.placement);
        }
        let end = self.marks.len() - 1;
        loop {
            if self.marks[end].best > most {
                return false;
            }
            self.chosen.clear();
            let (mut at, mut first_dearer) = (self.marks[end].previous, None);
            while at > 0 {
                self.chosen.push(at - 1);
                if !self.marks[at].exact && self.price_in_full(group, proposed, at) {
                    first_dearer = Some(at);
                }
                at = self.marks[at].previous;
            }
            match first_dearer {
                Some(from) => self.shortest_path(from),
                None => break,
            };
        }
        self.chosen.reverse();
        let too_few = self.chosen.len() < self.penalty.min_visits;
        let delay = if group.context.problem.accumulate_delay || too_few {
            self.refine(group, proposed);
            self.opportunities.added_delay(group, proposed, &self.chosen).0
        } else {
            self.joint_delay(group, proposed)
        };
        self.total_up(delay);
        true
    }

    /// Returns whether the mark's cost changed.
    fn price_in_full(&mut self, group: &Group, proposed: &ProposedRoute, at: usize) -> bool {
        let opportunity = self.opportunities.list[at - 1];
        let mark = &mut self.marks[at];
        (mark.delay, mark.reach) = match opportunity.spills {
            true => self.opportunities.added_delay(group, proposed, &[at - 1]),
            false => (opportunity.next_flight, opportunity.position as usize),
        };
        let bound = mark.cost;
        mark.cost = opportunity.charges + mark.delay + group.crowding.cost_of(opportunity.booking);
        mark.exact = true;
        mark.cost != bound
    }

    /// Where checks depend on each other, a shortest path is only a start. This adds, drops or
    /// moves one at a time for as long as that is cheaper.
    fn refine(&mut self, group: &Group, proposed: &ProposedRoute) {
        let cost = |placer: &mut Self| {
            let delay = placer.opportunities.added_delay(group, proposed, &placer.chosen).0;
            placer.total_up(delay);
            placer.placement.cost
                + placer.placement.checks.iter().map(|check| group.crowding.cost_of(check.1)).sum()
        };
        let (count, mut best) = (self.marks.len() - 2, (cost(self), self.chosen.clone()));
        loop {
            let (least, start) = best.clone();
            for (added, dropped) in
                (0..=count).flat_map(|added| (0..=start.len()).map(move |dropped| (added, dropped)))
            {
                if start
                    .get(dropped)
                    .is_some_and(|&at| self.opportunities.list[at].booked.is_some())
                {
                    continue;
                }
                self.chosen.clone_from(&start);
                self.chosen.retain(|index| Some(index) != start.get(dropped));
                match self.chosen.binary_search(&added) {
                    Err(at) if added < count => self.chosen.insert(at, added),
                    Err(_) => {}
                    Ok(_) => continue,
                }
                let cost = cost(self);
                if cost < best.0 {
                    best = (cost, self.chosen.clone());
                }
            }
            if best.0 == least {
                self.chosen = start;
                return;
            }
        }
    }

    /// The delay that the chosen checks add, each of which has been priced in full by itself.
    fn joint_delay(&mut self, group: &Group, proposed: &ProposedRoute) -> Money {
        let reaches = |pair: &[usize]| {
            self.marks[pair[0] + 1].reach >= self.opportunities.list[pair[1]].position as usize
        };
        if self.chosen.windows(2).any(reaches) {
            return self.opportunities.added_delay(group, proposed, &self.chosen).0;
        }
        self.chosen.iter().map(|&index| self.marks[index + 1].delay).sum()
    }

    fn total_up(&mut self, delay: Money) {
        let (penalty, placement) = (&self.penalty, &mut self.placement);
        let mut breaches =
            penalty.for_missing(penalty.min_visits.saturating_sub(self.chosen.len()));
        let mut before = &self.marks[0];
        placement.checks.clear();
        (placement.cost, placement.nudges) = (delay + self.evaluation.cost, Money::ZERO);
        for &index in &self.chosen {
            let (opportunity, mark) = (&self.opportunities.list[index], &self.marks[index + 1]);
            placement.checks.push((opportunity.position, opportunity.booking));
            placement.cost += opportunity.charges;
            placement.nudges += opportunity.nudge;
            breaches += penalty.between(before.origin, mark.reached);
            before = mark;
        }
        breaches += penalty.between(before.origin, self.marks[self.marks.len() - 1].reached);
        placement.cost += breaches;
        placement.over_limit = breaches > Money::ZERO;
        placement.in_breach = placement.over_limit || self.evaluation.broken;
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        Problem,
        case::Case,
        kernel::Instructions,
        rotation::Routing,
        search::context::Context,
        simulation::simulate_alone,
        terms::Terms,
        tests::{
            brute_force::best_checks,
            cases::outline,
            generated::{add_rules, tangle},
        },
    };

    /// The current assignment with its checks placed, if that keeps the limits.
    fn placed(problem: &Problem) -> Option<Routing> {
        let terms = Terms::standard(problem);
        let context = Context::new(problem, &terms, Instructions::detect());
        let found = context.with_best_checks(&Routing::current(problem).unwrap());
        (found.breaches == 0).then_some(found.routing)
    }

    #[test]
    fn a_check_is_placed_only_where_a_limit_calls_for_it() {
        let mut case = Case::side_by_side();
        case.check().max_takeoffs = Some(4);
        case.aircraft[1].takeoffs = 1;
        let problem = case.problem();
        assert_eq!(outline(&problem, &placed(&problem).unwrap()), ["P0 P1 P2 P3", "Q0 Q1 Q2 * Q3"]);
    }

    #[test]
    fn it_finds_the_cheapest_of_all_placements() {
        let mut with_checks = 0;
        for seed in 0..150 {
            let mut case = tangle(seed, 1, 7);
            add_rules(&mut case, seed, 0.1);
            let problem = case.problem();
            let found = placed(&problem).map(|routing| simulate_alone(&problem, &routing));
            let best = best_checks(&problem, 0, &Vec::from_iter(0..7));
            assert_eq!(found.map(|found| found.cost()), best, "seed {seed}");
            with_checks += usize::from(found.is_some_and(|found| found.visits > 1));
        }
        assert!(with_checks >= 20, "{with_checks}");
    }
}
