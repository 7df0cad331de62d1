//! For each item that a route needs: the cheapest way to each ground time, if it were the only item.
//!
//! Items share the cost of a visit, so that no set of them pays more than a visit for that set would cost.
//! The sum of their paths is then a lower bound.

use tailpact_shared_model::{Minute, Money};

use super::{
    grounds::{GroundTime, Grounds},
    needs::{Lasts, Need, Needs, Point},
    setting::Setting,
};
use crate::model::{Counters, Item};

/// A need in a ground time.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// The cheapest way to a check here, without its own cost. `Money::MAX` if there can be none.
    pub(super) before: Money,
    /// Its share of the items' own charges, and of what they share. It pays the second only as far as the visit's
    /// shared cost is still below `level`.
    pub(super) alone: Money,
    pub(super) shared: Money,
    pub(super) level: Money,
    /// The latest that it could count from.
    pub(super) latest: Minute,
    /// `before` with its shares, and the readings up to which a check here keeps the limits.
    through: Money,
    lasts: Lasts,
    is_booked: bool,
}

#[derive(Default)]
pub(super) struct Paths {
    pub(super) needs: Vec<Need>,
    /// For each ground time, a cell for each need.
    cells: Vec<Cell>,
    /// For each ground time, the most that visits there and before it could take off the delay. Only
    /// accumulating delay can fall.
    pub(super) reliefs: Vec<Money>,
    /// For each need, of its whole path.
    pub(super) totals: Vec<Money>,
}

impl Paths {
    /// Returns the sum of the paths.
    pub(super) fn solve(&mut self, setting: &Setting, needs: &Needs, grounds: &Grounds) -> Money {
        self.needs.clone_from(&needs.list);
        self.cells.clear();
        self.reliefs.clear();
        let mut relief = Money::ZERO;
        for (index, ground) in grounds.list.iter().enumerate() {
            relief += self.share_out(setting, grounds, ground);
            self.reliefs.push(relief);
            for need in 0..self.needs.len() {
                let at = index * self.needs.len() + need;
                if self.cells[at].before < Money::MAX {
                    let point = ground.check(index, self.cells[at].latest);
                    let before = self.cheapest(setting, grounds, need, point, index);
                    let cell = &mut self.cells[at];
                    (cell.before, cell.through) = (before, before + cell.alone + cell.shared);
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
            let booked = grounds.booked_from(ground, at, &items[at]);
            let mut cell = Cell {
                before: Money::ZERO,
                alone: Money::MAX,
                level: Money::MAX,
                latest: booked.unwrap_or(ground.landing),
                ..Cell::default()
            };
            for option in options.iter().filter(|option| items[option.item].covers >> at & 1 == 1) {
                let covered = self
                    .needs
                    .iter()
                    .zip(&*cells)
                    .filter(|(other, _)| items[option.item].covers >> other.item & 1 == 1);
                cell.alone =
                    cell.alone.min(option.alone - covered.map(|(_, cell)| cell.alone).sum());
                let latest =
                    items[at].counts_from([option.latest, ground.landing + ground.minutes]);
                (cell.level, cell.latest) =
                    (cell.level.min(option.shared), cell.latest.max(latest));
            }
            (cell.lasts, cell.is_booked) =
                (Lasts::after_check(&items[at], ground.usage, cell.latest), booked.is_some());
            if cell.is_booked {
                (cell.alone, cell.level) = (Money::ZERO, relief);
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
        let wanted = &self.needs[need];
        if !wanted.is_priced && wanted.lasts.is_kept(to.reading) {
            return Money::ZERO;
        }
        let (item, mut best) = (&setting.tail.items[wanted.item], Money::MAX);
        for index in (0..count).rev() {
            let cell = self.cell(index, need);
            if cell.before == Money::MAX {
                continue;
            }
            let mut cost = cell.through;
            if !cell.lasts.is_kept(to.reading) {
                let breach = wanted.breach(cell.lasts, to.reading);
                // Going further back only makes the breach worse.
                if breach >= best {
                    return best;
                }
                cost += breach;
            }
            if wanted.is_priced {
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
            need.breach(Lasts::after_check(item, ground.usage, latest), to.reading),
            price(item, need, Counters::checked(since).before(ground.usage), to),
        )
    }

    /// The same, from the counters that the plan finds.
    #[inline(always)]
    pub(super) fn first_interval(&self, item: &Item, need: usize, to: Point) -> (Money, Money) {
        let need = &self.needs[need];
        (need.breach(need.lasts, to.reading), price(item, need, item.counters, to))
    }
}

#[inline(always)]
fn price(item: &Item, need: &Need, origin: Counters, to: Point) -> Money {
    match to.ground {
        _ if !need.is_priced => Money::ZERO,
        Some(_) => item.cost_of_waste(origin.after(to.usage), to.time),
        None => item.cost_at_end(origin.after(to.usage), to.time),
    }
}
