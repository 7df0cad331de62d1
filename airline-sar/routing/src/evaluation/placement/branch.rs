//! Branch and bound on what to do in each ground time, from the last to the first. The cheaper branch by the
//! paths' bound comes first. Between equal ones it does the work, so checks come as late as they can.

use tailpact_shared_model::{Minute, Money};

use super::{grounds::Grounds, needs::Point, paths::Paths, setting::Setting};
use crate::{
    evaluation::route::{PlacedVisit, Placement},
    model::Scope,
    parameters::placement::FURTHER_DECISIONS,
    solution::{Hold, wait},
};

/// A need, once the later ground times are decided.
#[derive(Clone, Copy)]
struct Ahead {
    /// Its next check, and the least that it costs until then.
    next: Point,
    least: Money,
    /// The same if it is not checked in the ground time at hand, and if it is, the check's own cost aside.
    without: Money,
    with: Money,
}

/// A ground time that holds a visit or a slot.
#[derive(Clone, Copy)]
struct Held {
    ground: usize,
    position: usize,
    scope: Scope,
    wait: i32,
    hold: Hold,
    /// What it adds by itself, and the last position that it reaches.
    delay: Money,
    reach: usize,
}

/// What the decided ground times cost, with the parts of it that are told apart.
#[derive(Clone, Copy, Default)]
struct Spent {
    all: Money,
    crowding: Money,
    nudges: Money,
    breaches: Money,
}

/// A visit, as far as it is decided.
#[derive(Clone, Copy)]
struct Visit {
    next_option: usize,
    scope: Scope,
    covered: Scope,
    alone: Money,
    shared: Option<Money>,
}

#[derive(Default)]
pub(super) struct Branching {
    /// For each number of undecided ground times, one for each need.
    ahead: Vec<Ahead>,
    /// The latest first.
    held: Vec<Held>,
    best_held: Vec<Held>,
    best: Option<Spent>,
    /// A placement must cost less.
    cutoff: Money,
    decisions_left: usize,
    /// For each ground time, the states that were left there, and at what cost.
    seen: Vec<Vec<(u64, Money)>>,
}

struct Tree<'a> {
    setting: &'a Setting<'a>,
    grounds: &'a mut Grounds,
    paths: &'a Paths,
    state: &'a mut Branching,
}

impl Branching {
    pub(super) fn place(
        &mut self,
        setting: &Setting,
        (grounds, paths): (&mut Grounds, &Paths),
        most: Money,
        placement: &mut Placement,
    ) -> bool {
        let (count, needs) = (grounds.list.len(), paths.needs.len());
        self.ahead.clear();
        let at_the_end = paths.needs.iter().zip(&paths.totals);
        self.ahead.extend(at_the_end.map(|(need, &least)| Ahead {
            next: need.end,
            least,
            without: least,
            with: least,
        }));
        (0..count).for_each(|_| self.ahead.extend_from_within(..needs));
        self.seen.resize_with(self.seen.len().max(count), Vec::new);
        self.seen[..count].iter_mut().for_each(Vec::clear);
        (self.best, self.cutoff) = (None, most + Money::new(0.0001));
        // Without a cutoff, the first way down always ends in a placement.
        self.decisions_left =
            if most == Money::MAX { usize::MAX } else { FURTHER_DECISIONS + grounds.options.len() };
        let spent = Spent {
            all: grounds.fixed_cost,
            crowding: grounds.slot_crowding,
            nudges: grounds.slot_nudges,
            ..Spent::default()
        };
        Tree { setting, grounds, paths, state: self }.enter(count, spent);
        let Some(best) = self.best else { return false };

        (placement.cost, placement.nudges) = (best.all - best.crowding, best.nudges);
        placement.over_limit = best.breaches > Money::ZERO;
        std::mem::swap(&mut placement.known, &mut grounds.known);
        placement.visits.extend(&grounds.slot_visits);
        placement.bookings.extend(&grounds.slot_bookings);
        for held in self.best_held.iter().filter(|held| held.scope != 0) {
            let (ground, site) = (&grounds.list[held.ground], setting.site(held.position));
            let arrival = ground.landing + held.wait;
            placement.visits.push(PlacedVisit {
                position: held.position,
                scope: held.scope,
                slot: None,
                arrival,
            });
            for item in setting.tail.of(held.scope) {
                let offer = site.job(item.kind, item.standard_minutes, ground.minutes - held.wait);
                placement.bookings.extend(site.bookings(item.kind, arrival, offer.load()));
            }
        }
        placement.visits.sort_by_key(|visit| (visit.position, visit.arrival));
        true
    }
}

impl Tree<'_> {
    /// The needs' states while the first `count` ground times are undecided.
    #[inline]
    fn ahead(&self, count: usize) -> &[Ahead] {
        let needs = self.paths.needs.len();
        &self.state.ahead[count * needs..][..needs]
    }

    /// Decides the first `count` ground times.
    fn enter(&mut self, count: usize, spent: Spent) {
        let Some(index) = count.checked_sub(1) else { return self.finish(spent) };
        let (paths, ground) = (self.paths, &self.grounds.list[index]);
        for (at, need) in paths.needs.iter().enumerate() {
            let (ahead, cell) =
                (&mut self.state.ahead[count * paths.needs.len() + at], paths.cell(index, at));
            (ahead.without, ahead.with) = (ahead.least, Money::MAX);
            if cell.before < Money::MAX {
                let item = &self.setting.tail.items[need.item];
                let (breach, price) =
                    paths.interval(item, at, ground, [ground.landing, cell.latest], ahead.next);
                ahead.with = cell.before + breach + price;
                if ahead.with + cell.alone + cell.shared <= ahead.least
                    && ground.booked >> need.item & 1 == 0
                {
                    ahead.without =
                        paths.cheapest(self.setting, self.grounds, at, ahead.next, index);
                }
            }
        }
        let visit = Visit {
            next_option: ground.options.start,
            scope: 0,
            covered: 0,
            alone: Money::ZERO,
            shared: None,
        };
        self.decide(index, visit, spent);
    }

    /// The least that the whole can cost with `visit`.
    #[inline]
    fn estimate(&self, index: usize, visit: Visit, spent: Spent) -> Money {
        let (paths, ground) = (self.paths, &self.grounds.list[index]);
        let left = self.grounds.options[visit.next_option..ground.options.end].first();
        let earlier_relief =
            index.checked_sub(1).map_or(Money::ZERO, |before| paths.reliefs[before]);
        let relief =
            if left.is_some() { paths.reliefs[index] - earlier_relief } else { Money::ZERO };
        let shared = visit.shared.unwrap_or(relief);
        let mut least = spent.all + earlier_relief + visit.alone + shared;
        for (at, (need, ahead)) in paths.needs.iter().zip(self.ahead(index + 1)).enumerate() {
            least += if (visit.covered | ground.booked) >> need.item & 1 == 1 {
                ahead.with
            } else if left.is_some_and(|option| option.covered_from_here >> need.item & 1 == 1) {
                let cell = paths.cell(index, at);
                ahead.without.min(
                    ahead.with + cell.alone + cell.shared.min(cell.level - shared).max(Money::ZERO),
                )
            } else {
                ahead.without
            };
        }
        least
    }

    fn decide(&mut self, index: usize, visit: Visit, spent: Spent) {
        if visit.next_option == self.grounds.list[index].options.end {
            return self.leave(index, visit, spent);
        }
        let (option, items) = (self.grounds.options[visit.next_option], &self.setting.tail.items);
        let without = Visit { next_option: visit.next_option + 1, ..visit };
        let is_done = || {
            let mut needs = self.paths.needs.iter().zip(self.ahead(index + 1));
            items[option.item].is_task
                && needs
                    .any(|(need, ahead)| need.item == option.item && ahead.next.ground.is_some())
        };
        if visit.covered >> option.item & 1 == 1 || is_done() {
            return self.decide(index, without, spent);
        }
        let with = Visit {
            scope: visit.scope | 1 << option.item,
            covered: visit.covered | items[option.item].covers,
            alone: visit.alone + option.alone,
            shared: visit.shared.max(Some(option.shared)),
            ..without
        };
        let mut branches = [with, without].map(|visit| (self.estimate(index, visit, spent), visit));
        if branches[1].0 < branches[0].0 {
            branches.swap(0, 1);
        }
        for (least, visit) in branches {
            let is_hopeless = least >= self.state.cutoff
                && (self.state.best.is_some() || self.state.cutoff < Money::MAX);
            if is_hopeless || self.state.decisions_left == 0 {
                return;
            }
            self.state.decisions_left -= 1;
            self.decide(index, visit, spent);
        }
    }

    /// Prices the visit in full, and goes on to the ground time before.
    fn leave(&mut self, index: usize, visit: Visit, mut spent: Spent) {
        let is_held = visit.scope != 0 || !self.grounds.list[index].slots.is_empty();
        let Some(held) = self.price(index, visit.scope, is_held, &mut spent) else { return };
        let (paths, ground, needs) =
            (self.paths, &self.grounds.list[index], self.paths.needs.len());
        let (mut least, mut state) =
            (index.checked_sub(1).map_or(Money::ZERO, |before| paths.reliefs[before]), 0_u64);
        for (at, need) in paths.needs.iter().enumerate() {
            let mut ahead = self.state.ahead[(index + 1) * needs + at];
            ahead.least = ahead.without;
            if (visit.covered | ground.booked) >> need.item & 1 == 1 {
                let item = &self.setting.tail.items[need.item];
                let visited = (visit.covered >> need.item & 1 == 1).then(|| {
                    let release = ground
                        .minutes
                        .min(held.wait + self.setting.tail.standard_minutes(visit.scope));
                    item.counts_from([ground.landing + held.wait, ground.landing + release])
                });
                let since = self
                    .grounds
                    .booked_from(ground, need.item, item)
                    .max(visited)
                    .unwrap_or(ground.landing);
                let (breach, price) = paths.interval(item, at, ground, [since; 2], ahead.next);
                (spent.all, spent.breaches) = (spent.all + breach + price, spent.breaches + breach);
                ahead.next = ground.check(index, since);
                ahead.least = match need.is_priced {
                    true => paths.cheapest(self.setting, self.grounds, at, ahead.next, index),
                    false => paths.cell(index, at).before,
                };
            }
            let time = if need.is_priced { ahead.next.time - Minute::default() } else { 0 };
            let mark =
                u64::from(ahead.next.ground.unwrap_or(u32::MAX)) << 32 | u64::from(time as u32);
            state = (state ^ mark).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
            least += ahead.least;
            self.state.ahead[index * needs + at] = ahead;
        }
        let must_go_on = self.state.best.is_none() && self.state.cutoff == Money::MAX;
        if !must_go_on
            && (spent.all + least >= self.state.cutoff || self.was_cheaper(index, state, spent.all))
        {
            return;
        }
        self.state.held.extend(is_held.then_some(held));
        self.enter(index, spent);
        self.state.held.pop_if(|_| is_held);
    }

    /// Adds what a visit for `scope` costs. None if its items cannot be done together.
    #[inline]
    fn price(
        &mut self,
        index: usize,
        scope: Scope,
        is_held: bool,
        spent: &mut Spent,
    ) -> Option<Held> {
        let Setting { group, tail, .. } = *self.setting;
        let ground = &self.grounds.list[index];
        let (mut hold, mut minutes, slot_delay) = (ground.hold, 0, ground.slot_delay);
        if scope != 0 {
            let until = |item: usize| {
                let mut needs = self.paths.needs.iter().zip(self.ahead(index + 1));
                needs.find(|(need, _)| need.item == item).map(|(_, ahead)| ahead.next.reading.time)
            };
            let is_taken = |time: Minute| {
                self.grounds.slots[ground.slots.clone()].iter().any(|slot| slot.from == time)
            };
            let first = self.grounds.first_arrival(self.setting, index, scope);
            minutes = wait(tail, scope, (ground.landing, ground.minutes), first, until, is_taken);
            let (window, site, visit) = (
                ground.minutes - minutes,
                self.setting.site(ground.position),
                self.setting.visit_charge(),
            );
            spent.all += visit.all
                + site.surcharge(window)
                + self.setting.change_cost(self.setting.leg(ground.position), ground.position)
                + self.setting.cost_of_moving(ground.position, scope);
            spent.nudges += visit.nudge;
            for item in tail.of(scope) {
                let offer = site.offer(item, window)?;
                let bookings = site.bookings(item.kind, ground.landing + minutes, offer.load());
                let crowding: Money = bookings.map(|booking| group.crowding.cost_of(booking)).sum();
                let job = self.setting.job_charge(&site, item, offer);
                (spent.all, spent.nudges) =
                    (spent.all + job.all + crowding, spent.nudges + job.nudge);
                (spent.crowding, hold) =
                    (spent.crowding + crowding, hold.with(minutes, offer.turnaround));
            }
        }
        let (delay, reach) =
            if is_held { self.grounds.delay(self.setting, index, hold) } else { (Money::ZERO, 0) };
        spent.all += delay - slot_delay;
        Some(Held {
            ground: index,
            position: self.grounds.list[index].position,
            scope,
            wait: minutes,
            hold,
            delay,
            reach,
        })
    }

    /// Whether the same checks were next from here once before, at no more cost.
    #[inline]
    fn was_cheaper(&mut self, index: usize, state: u64, cost: Money) -> bool {
        // Delay that accumulates ties each visit to all the others.
        if self.setting.problem.accumulate_delay {
            return false;
        }
        match self.state.seen[index].iter_mut().find(|seen| seen.0 == state) {
            Some(seen) if seen.1 <= cost => return true,
            Some(seen) => seen.1 = cost,
            None => self.state.seen[index].push((state, cost)),
        }
        false
    }

    fn finish(&mut self, mut spent: Spent) {
        for (at, (need, ahead)) in self.paths.needs.iter().zip(self.ahead(0)).enumerate() {
            let (breach, price) =
                self.paths.first_interval(&self.setting.tail.items[need.item], at, ahead.next);
            (spent.all, spent.breaches) = (spent.all + breach + price, spent.breaches + breach);
        }
        let held = &self.state.held;
        if held.windows(2).any(|pair| pair[1].reach >= pair[0].position) {
            let together = self.grounds.joint_delay(
                self.setting,
                held.iter().rev().map(|held| (held.position, held.hold.ground())),
            );
            spent.all += together - held.iter().map(|held| held.delay).sum();
        }
        let state = &mut *self.state;
        if spent.all < state.cutoff || (state.best.is_none() && state.cutoff == Money::MAX) {
            state.decisions_left = state.decisions_left.min(FURTHER_DECISIONS);
            (state.best, state.cutoff) = (Some(spent), spent.all);
            state.best_held.clone_from(&state.held);
        }
    }
}
