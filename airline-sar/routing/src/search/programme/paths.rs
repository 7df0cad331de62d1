//! For each item that a route needs: the cheapest way to each ground time, if it were the only item.
//!
//! Items share the cost of a visit, so that no set of them pays more than a visit for that set would cost.
//! The sum of their paths is then a lower bound.

use tailpact_shared_model::{Minute, Money};

use super::grounds::{GroundTime, Grounds, Setting};
use crate::{
    activity::{Effect, Usage},
    parameters::programme::SLOPES,
    problem::{Counters, Item, Limits, Programme, Scope},
    search::penalty::Reading,
    visits::at_the_end,
};

/// Where an interval ends: at a check, or with the plan.
#[derive(Clone, Copy)]
pub(super) struct Point {
    /// As the limits see it.
    pub(super) reading: Reading,
    /// As the prices of intervals see it.
    usage: Usage,
    pub(super) time: Minute,
    /// None at the end.
    pub(super) ground: Option<u32>,
}

/// An item whose counters matter on this route.
pub(super) struct Need {
    pub(super) item: usize,
    pub(super) end: Point,
    pub(super) is_priced: bool,
    /// From the counters that the plan finds.
    pub(super) lasts: Lasts,
    /// It costs the fee too, or a dear check would not be worth its place until the weights had risen.
    least_breach: Money,
}

/// A need in a ground time.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// The cheapest way to a check here, without its own cost. `Money::MAX` if there can be none.
    pub(super) before: Money,
    /// Its share of the items' own charges, and of what they share. It pays the second only as far as the visit's
    /// shared cost is still below `level`.
    pub(super) own: Money,
    pub(super) shared: Money,
    pub(super) level: Money,
    /// The latest that it could count from.
    pub(super) latest: Minute,
    /// `before` with its shares, and the readings up to which a check here keeps the limits.
    through: Money,
    lasts: Lasts,
    is_booked: bool,
}

/// The highest readings that keep an item's limits.
#[derive(Clone, Copy, Default)]
pub(super) struct Lasts {
    flying: i32,
    takeoffs: i32,
    time: Minute,
}

#[derive(Default)]
pub(super) struct Paths {
    pub(super) needs: Vec<Need>,
    /// For each ground time, a cell for each need.
    cells: Vec<Cell>,
    /// For each ground time, the most that visits there and before it could take off the delay. Only
    /// accumulating delay can fall.
    pub(super) reliefs: Vec<Money>,
    /// Of a minute of flying, a take-off and a minute over a limit.
    slopes: [Money; 3],
    /// For each need, of its whole path.
    pub(super) totals: Vec<Money>,
}

impl Lasts {
    #[inline]
    fn of(item: &Item, origin: Counters) -> Self {
        Self {
            flying: item.limits.flying - origin.flying,
            takeoffs: item.limits.takeoffs - origin.takeoffs,
            time: origin.since + item.limits.age,
        }
    }

    #[inline]
    pub(super) fn after_check(item: &Item, flown: Usage, since: Minute) -> Self {
        match item.is_task {
            true => Self { flying: Limits::FAR, takeoffs: Limits::FAR, time: since + Limits::FAR },
            false => Self::of(item, restarted(flown, since)),
        }
    }

    #[inline]
    pub(super) fn is_kept(self, to: Reading) -> bool {
        (to.usage.flying <= self.flying)
            & (to.usage.takeoffs <= self.takeoffs)
            & (to.time <= self.time)
    }
}

/// The counters that a route's running totals add to, after a check by which it has `flown` so much.
#[inline]
fn restarted(flown: Usage, since: Minute) -> Counters {
    Counters::default().after(Effect::Restart(since)).before(flown)
}

impl Point {
    #[inline]
    pub(super) fn check(index: usize, ground: &GroundTime, time: Minute) -> Self {
        Self { reading: ground.reading(), usage: ground.usage, time, ground: Some(index as u32) }
    }
}

impl Paths {
    /// Returns the items that would go over a limit with no check, or that have a price.
    pub(super) fn choose_items(&mut self, programme: &Programme, setting: &Setting) -> Scope {
        let Setting { group, proposed, .. } = *setting;
        let (usage, landed) =
            (proposed.usage(), (proposed.len > 1).then(|| group.legs[proposed.last].arrival));
        let least = setting.route.penalty.least;
        self.slopes = SLOPES.map(|amount| Money::new(least.amount() / amount));
        self.needs.clear();
        let mut needed = 0;
        for (at, item) in setting.tail.items.iter().enumerate() {
            let reading =
                match at_the_end(programme, item, setting.last_rules.reserve.as_ref(), landed) {
                    Some((reserve, time)) => Reading { usage: usage + reserve, time },
                    None => Reading::unflown(),
                };
            let is_priced = item.early_cost > 0.0 || item.end_cost > 0.0;
            let may_clear_delay = setting.problem.accumulate_delay;
            let lasts = Lasts::of(item, item.counters);
            if is_priced || may_clear_delay || !lasts.is_kept(reading) {
                self.needs.push(Need {
                    item: at,
                    end: Point { reading, usage, time: programme.end, ground: None },
                    is_priced,
                    lasts,
                    least_breach: Money::new(item.fee + item.early_cost) + least,
                });
                needed |= 1 << at;
            }
        }
        needed
    }

    /// Returns the sum of the paths.
    pub(super) fn solve(&mut self, setting: &Setting, grounds: &Grounds) -> Money {
        self.cells.clear();
        self.reliefs.clear();
        let mut relief = Money::ZERO;
        for (index, ground) in grounds.list.iter().enumerate() {
            relief += self.share_out(setting, grounds, ground);
            self.reliefs.push(relief);
            for need in 0..self.needs.len() {
                let at = index * self.needs.len() + need;
                if self.cells[at].before < Money::MAX {
                    let point = Point::check(index, ground, self.cells[at].latest);
                    let before = self.cheapest(setting, grounds, need, point, index);
                    let cell = &mut self.cells[at];
                    (cell.before, cell.through) = (before, before + cell.own + cell.shared);
                }
            }
        }
        self.totals.clear();
        for need in 0..self.needs.len() {
            self.totals.push(self.cheapest(
                setting,
                grounds,
                need,
                self.needs[need].end,
                grounds.list.len(),
            ));
        }
        relief + self.totals.iter().copied().sum()
    }

    /// Adds a ground time's cells. The types that others include are served first. Returns its relief.
    fn share_out(&mut self, setting: &Setting, grounds: &Grounds, ground: &GroundTime) -> Money {
        let (items, options) = (&setting.tail.items, &grounds.options[ground.options.clone()]);
        let (first, count) = (self.cells.len(), self.needs.len());
        self.cells.resize(first + count, Cell { before: Money::MAX, ..Cell::default() });
        let cells = &mut self.cells[first..];
        let relief = options.iter().map(|option| option.shared).fold(Money::ZERO, Money::min);
        let types = self.needs.partition_point(|need| !items[need.item].is_task);
        let mut level = relief;
        for need in (0..types).rev().chain(types..count) {
            let at = self.needs[need].item;
            if (ground.offered | ground.booked) >> at & 1 == 0 {
                continue;
            }
            let booked = grounds.booked_from(ground, at);
            let mut cell = Cell {
                before: Money::ZERO,
                own: Money::MAX,
                level: Money::MAX,
                latest: booked.unwrap_or(ground.landing),
                ..Cell::default()
            };
            for option in options.iter().filter(|option| items[option.item].covers >> at & 1 == 1) {
                let covered = self
                    .needs
                    .iter()
                    .zip(&*cells)
                    .filter(|other| items[option.item].covers >> other.0.item & 1 == 1);
                cell.own = cell.own.min(option.own - covered.map(|other| other.1.own).sum());
                (cell.level, cell.latest) =
                    (cell.level.min(option.shared), cell.latest.max(option.latest));
            }
            (cell.lasts, cell.is_booked) =
                (Lasts::after_check(&items[at], ground.usage, cell.latest), booked.is_some());
            if cell.is_booked {
                (cell.own, cell.level) = (Money::ZERO, relief);
            }
            (cell.shared, level) = ((cell.level - level).max(Money::ZERO), level.max(cell.level));
            cells[need] = cell;
        }
        relief
    }

    #[inline]
    pub(super) fn cell(&self, ground: usize, need: usize) -> &Cell {
        &self.cells[ground * self.needs.len() + need]
    }

    /// The least that a need can cost until `to`, with its checks in the first `count` ground times.
    #[inline]
    pub(super) fn cheapest(
        &self,
        setting: &Setting,
        grounds: &Grounds,
        need: usize,
        to: Point,
        count: usize,
    ) -> Money {
        let own = &self.needs[need];
        if !own.is_priced && own.lasts.is_kept(to.reading) {
            return Money::ZERO;
        }
        let (item, mut best) = (&setting.tail.items[own.item], Money::MAX);
        for index in (0..count).rev() {
            let cell = self.cell(index, need);
            if cell.before == Money::MAX {
                continue;
            }
            let mut cost = cell.through;
            if !cell.lasts.is_kept(to.reading) {
                let breach = self.breach(own, cell.lasts, to.reading);
                // Going further back only makes the breach worse.
                if breach >= best {
                    return best;
                }
                cost += breach;
            }
            if own.is_priced {
                let ground = &grounds.list[index];
                cost += self.interval(item, need, ground, [ground.landing, cell.latest], to).1;
            }
            best = best.min(cost);
            if cell.is_booked {
                return best;
            }
        }
        let (breach, price) = self.first_interval(item, need, to);
        best.min(breach + price)
    }

    /// The breach and the price of an interval from a check in `ground`. It counts from some time between two,
    /// and each figure takes the one that is better for it.
    #[inline(always)]
    pub(super) fn interval(
        &self,
        item: &Item,
        need: usize,
        ground: &GroundTime,
        [soonest, latest]: [Minute; 2],
        to: Point,
    ) -> (Money, Money) {
        let (need, since) = (&self.needs[need], if to.ground.is_some() { soonest } else { latest });
        (
            self.breach(need, Lasts::after_check(item, ground.usage, latest), to.reading),
            price(item, need, restarted(ground.usage, since), to),
        )
    }

    /// The same, from the counters that the plan finds.
    #[inline(always)]
    pub(super) fn first_interval(&self, item: &Item, need: usize, to: Point) -> (Money, Money) {
        let need = &self.needs[need];
        (self.breach(need, need.lasts, to.reading), price(item, need, item.counters, to))
    }

    #[inline(always)]
    fn breach(&self, need: &Need, lasts: Lasts, to: Reading) -> Money {
        if lasts.is_kept(to) {
            return Money::ZERO;
        }
        let over = [
            to.usage.flying - lasts.flying,
            to.usage.takeoffs - lasts.takeoffs,
            to.time - lasts.time,
        ];
        let [flying, takeoffs, age] =
            [0, 1, 2].map(|at| self.slopes[at] * i64::from(over[at].max(0)));
        need.least_breach + flying.max(takeoffs).max(age)
    }
}

#[inline(always)]
fn price(item: &Item, need: &Need, origin: Counters, to: Point) -> Money {
    match to.ground {
        _ if !need.is_priced => Money::ZERO,
        Some(_) => item.cost_of_waste(origin.after(Effect::Fly(to.usage)), to.time),
        None => item.cost_at_end(origin.after(Effect::Fly(to.usage)), to.time),
    }
}
