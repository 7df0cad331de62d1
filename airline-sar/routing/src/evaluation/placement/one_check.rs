//! Places one check type by a shortest path over the ground times.
//!
//! A ground time starts with a quick lower bound on its cost. Only those on the shortest path are priced in
//! full, and the path is sought again until all of them are.

use tailpact_shared_model::{Minute, Money};

use super::{
    needs::{Lasts, Need, Needs, Reading},
    setting::{Charge, Setting},
};
use crate::{
    evaluation::{
        group::Group,
        proposal::Opening,
        route::{CheckOption, KeptSlot, PlacedVisit, Placement, Remembered},
    },
    model::Rows,
    parameters::penalty::SHORTFALL,
    solution::Hold,
    terms::{Booking, Offer},
};

/// A ground time that could hold a check.
#[derive(Clone, Copy)]
struct Chance {
    position: u32,
    arrival: Minute,
    /// Whether it is one of the setting's slots.
    is_slot: bool,
    option: CheckOption,
    /// The counters on landing, and how long a check here lasts.
    reached: Reading,
    lasts: Lasts,
    /// Of a check here. Once it is `exact`, that includes crowding and all the `delay` that it adds, up to `reach`.
    cost: Money,
    exact: bool,
    delay: Money,
    reach: u32,
    /// The cheapest way to a check here, and the chance before it on that way.
    best: Money,
    previous: Option<u32>,
}

pub(super) struct OneCheck {
    chances: Vec<Chance>,
    /// Indices of chances.
    chosen: Vec<usize>,
    /// The cheapest way to the end, and its last chance.
    best: (Money, Option<u32>),
    /// The options that the group did not remember, by position.
    worked_out: Vec<(usize, Option<CheckOption>)>,
    rows: Rows,
}

impl OneCheck {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            chances: Vec::new(),
            chosen: Vec::new(),
            best: (Money::ZERO, None),
            worked_out: Vec::new(),
            rows: Rows::new(lanes, 2),
        }
    }

    /// Whether it can place all that the route needs.
    #[inline]
    pub(super) fn serves(setting: &Setting, needs: &Needs) -> bool {
        let is_plain = |tail: usize| !setting.problem.programme_of(tail).may_wait;
        (needs.list.is_empty() && setting.slots.is_empty())
            || is_plain(setting.aircraft)
                && setting.slots.iter().all(|kept| is_plain(kept.tail))
                && setting.slots.windows(2).all(|pair| pair[0].position < pair[1].position)
    }

    #[inline]
    pub(super) fn bound(&mut self, setting: &Setting, needs: &Needs) -> Money {
        self.chances.clear();
        self.worked_out.clear();
        let mut slots = setting.slots.iter().copied().peekable();
        if !needs.list.is_empty() {
            setting.proposal.for_each_opening(
                setting.group,
                #[inline(always)]
                |opening| {
                    while let Some(kept) = slots.next_if(|kept| kept.position <= opening.position) {
                        self.add_slot(setting, kept);
                    }
                    self.add_check(setting, opening);
                },
            );
        }
        slots.for_each(|kept| self.add_slot(setting, kept));
        // A check after the last leg is of use only to make up a least number or a reserve.
        if !needs.list.is_empty()
            && (setting.reserve.is_some() || setting.problem.programme.min_visits > 0)
        {
            let last = setting.proposal.len() - 1;
            self.add_check(setting, setting.proposal.opening(setting.group, last));
        }
        self.find_path(needs.list.first(), 0)
    }

    #[inline(always)]
    fn add_check(&mut self, setting: &Setting, opening: Opening) {
        let Opening { position, inbound, is_unchanged, .. } = opening;
        if self.chances.last().is_some_and(|slot| slot.position as usize == position) {
            return;
        }
        let option = match is_unchanged.then(|| &setting.group.remembered[inbound.row as usize]) {
            Some(Remembered::Check(option)) => *option,
            _ => {
                let option = self.work_out(setting, position);
                self.worked_out
                    .extend((position + 1 < setting.proposal.len()).then_some((position, option)));
                option
            }
        };
        if let Some(mut option) = option {
            option.charges += setting.change_cost(&inbound.leg, position);
            self.add(setting, opening, inbound.leg.arrival, false, option);
        }
    }

    fn work_out(&mut self, setting: &Setting, position: usize) -> Option<CheckOption> {
        let (site, minutes, item) =
            (setting.site(position), setting.minutes(position), &setting.tail.items[0]);
        let offer = site.offer(item, minutes)?;
        let (visit, job) = (setting.visit_charge(), setting.job_charge(&site, item, offer));
        let charge = Charge {
            all: visit.all + job.all + site.surcharge(minutes),
            nudge: visit.nudge + job.nudge,
        };
        Some(self.option(setting, position, 0, (charge, offer)))
    }

    fn add_slot(&mut self, setting: &Setting, kept: KeptSlot) {
        let start = setting.slot(kept).start;
        let opening = setting.proposal.opening(setting.group, kept.position);
        let wait = start - opening.inbound.leg.arrival;
        let option = self.option(setting, kept.position, wait, setting.slot_charge(kept));
        self.add(setting, opening, start, true, option);
    }

    /// For a visit that arrives `wait` minutes after the landing.
    #[inline]
    fn option(
        &mut self,
        setting: &Setting,
        position: usize,
        wait: i32,
        (charge, offer): (Charge, Offer),
    ) -> CheckOption {
        let Setting { group, proposal, .. } = *setting;
        let inbound = proposal.leg(group, position);
        let hold = Hold::new(setting.problem, &inbound.source.leg, setting.minutes(position));
        let ground = hold.with(wait, offer.turnaround).ground();
        let mut option = CheckOption {
            load: offer.load(),
            ground,
            charges: charge.all,
            nudge: charge.nudge,
            next_leg: Money::ZERO,
            spills: false,
        };
        if position + 1 < proposal.len() {
            let next = proposal.leg(group, position + 1);
            let carried = next.after(group, (inbound.landed, ground), self.rows.row_mut(0));
            (option.next_leg, option.spills) = (carried.cost - next.inherited, carried.changed);
        }
        option
    }

    #[inline(always)]
    fn add(
        &mut self,
        setting: &Setting,
        Opening { position, inbound, usage, .. }: Opening,
        arrival: Minute,
        is_slot: bool,
        option: CheckOption,
    ) {
        self.chances.push(Chance {
            position: position as u32,
            arrival,
            is_slot,
            option,
            reached: Reading::new(usage, inbound.leg.arrival),
            lasts: Lasts::after_check(&setting.tail.items[0], usage, arrival),
            cost: option.charges + option.next_leg,
            exact: false,
            delay: Money::ZERO,
            reach: 0,
            best: Money::ZERO,
            previous: None,
        });
    }

    /// Works out the ways to the chances from `first` on, and returns the cost at the end.
    #[inline]
    fn find_path(&mut self, need: Option<&Need>, first: usize) -> Money {
        for index in first..self.chances.len() {
            let (best, previous) =
                way_to(&self.chances[..index], need, self.chances[index].reached);
            let chance = &mut self.chances[index];
            (chance.best, chance.previous) = (best + chance.cost, previous);
        }
        self.best = match need {
            Some(need) => way_to(&self.chances, Some(need), need.end.reading),
            None => (
                self.chances.last().map_or(Money::ZERO, |last| last.best),
                (self.chances.len() as u32).checked_sub(1),
            ),
        };
        self.best.0
    }

    pub(super) fn place(
        &mut self,
        setting: &Setting,
        needs: &Needs,
        most: Money,
        placement: &mut Placement,
    ) -> bool {
        let need = needs.list.first();
        loop {
            if self.best.0 > most {
                return false;
            }
            self.chosen.clear();
            let (mut next, mut first_dearer) = (self.best.1, None);
            while let Some(index) = next.map(|index| index as usize) {
                self.chosen.push(index);
                if !self.chances[index].exact && self.price_in_full(setting, index) {
                    first_dearer = Some(index);
                }
                next = self.chances[index].previous;
            }
            let Some(first) = first_dearer else { break };
            self.find_path(need, first);
        }
        self.chosen.reverse();
        let are_tied = setting.problem.accumulate_delay
            || self.chosen.len() < setting.problem.programme.min_visits;
        if are_tied {
            self.refine(setting, need, placement);
        }
        let reaches =
            |pair: &[usize]| self.chances[pair[0]].reach >= self.chances[pair[1]].position;
        let delay = match are_tied || self.chosen.windows(2).any(reaches) {
            true => self.joint_delay(setting),
            false => self.chosen.iter().map(|&index| self.chances[index].delay).sum(),
        };
        self.total_up(setting, need, delay, placement);
        true
    }

    /// Returns whether the chance's cost changed.
    fn price_in_full(&mut self, setting: &Setting, index: usize) -> bool {
        let chance = &mut self.chances[index];
        let position = chance.position as usize;
        let ground = std::iter::once((position, chance.option.ground));
        let (delay, reach) = match chance.option.spills {
            true => setting.proposal.added_delay(setting.group, ground, &mut self.rows),
            false => (chance.option.next_leg, position),
        };
        (chance.delay, chance.reach) = (delay, reach as u32);
        let crowding =
            chance.bookings(setting).map(|booking| setting.group.crowding.cost_of(booking));
        let cost = chance.option.charges + chance.delay + crowding.sum();
        chance.exact = true;
        std::mem::replace(&mut chance.cost, cost) != cost
    }

    /// Where checks depend on each other, a shortest path is only a start. This adds, drops or
    /// moves one at a time for as long as that is cheaper.
    fn refine(&mut self, setting: &Setting, need: Option<&Need>, placement: &mut Placement) {
        let mut cost = |placer: &mut Self| {
            let delay = placer.joint_delay(setting);
            placer.total_up(setting, need, delay, placement);
            placement.cost + placement.crowding_in(&setting.group.crowding)
        };
        let (count, mut best) = (self.chances.len(), (cost(self), self.chosen.clone()));
        loop {
            let (least, start) = best.clone();
            for (added, dropped) in
                (0..=count).flat_map(|added| (0..=start.len()).map(move |dropped| (added, dropped)))
            {
                let dropped = start.get(dropped);
                if dropped.is_some_and(|&index| self.chances[index].is_slot)
                    || start.contains(&added)
                {
                    continue;
                }
                self.chosen.clear();
                self.chosen.extend(start.iter().filter(|&index| Some(index) != dropped));
                self.chosen.extend((added < count).then_some(added));
                self.chosen.sort_unstable();
                let cost = cost(self);
                if cost < best.0 {
                    best = (cost, self.chosen.clone());
                }
            }
            if best.0 == least {
                return self.chosen = start;
            }
        }
    }

    fn joint_delay(&mut self, setting: &Setting) -> Money {
        let chosen = self.chosen.iter().map(|&index| &self.chances[index]);
        let grounds = chosen.map(|chance| (chance.position as usize, chance.option.ground));
        setting.proposal.added_delay(setting.group, grounds, &mut self.rows).0
    }

    fn total_up(
        &self,
        setting: &Setting,
        need: Option<&Need>,
        delay: Money,
        placement: &mut Placement,
    ) {
        let missing = setting.problem.programme.min_visits.saturating_sub(self.chosen.len());
        let mut breaches = setting.penalty.least * (SHORTFALL * missing as i64);
        let mut lasts = need.map(|need| need.lasts).unwrap_or_default();
        placement.clear();
        for chance in self.chosen.iter().map(|&index| &self.chances[index]) {
            let (position, arrival, slot) =
                (chance.position as usize, chance.arrival, chance.slot(setting));
            if slot.is_none_or(|kept| kept.tail == setting.aircraft) {
                placement.visits.push(PlacedVisit {
                    position,
                    scope: 1,
                    slot: slot.map(|kept| kept.slot),
                    arrival,
                });
            }
            placement.bookings.extend(chance.bookings(setting));
            placement.cost += chance.option.charges;
            placement.nudges += chance.option.nudge;
            breaches += need.map_or(Money::ZERO, |need| need.breach(lasts, chance.reached));
            lasts = chance.lasts;
        }
        breaches += need.map_or(Money::ZERO, |need| need.breach(lasts, need.end.reading));
        placement.cost += delay + breaches;
        placement.over_limit = breaches > Money::ZERO;
    }

    pub(super) fn remember(&self, group: &mut Group, route: usize) {
        for &(position, option) in &self.worked_out {
            group.remembered[group.routes[route].legs[position].row as usize] =
                Remembered::Check(option);
        }
    }
}

impl Chance {
    #[inline]
    fn slot(&self, setting: &Setting) -> Option<KeptSlot> {
        setting
            .slots
            .iter()
            .copied()
            .take_while(|_| self.is_slot)
            .find(|kept| kept.position == self.position as usize)
    }

    #[inline]
    fn bookings<'a>(&self, setting: &Setting<'a>) -> impl Iterator<Item = Booking> + use<'a> {
        let kind =
            self.slot(setting).map_or(setting.tail.items[0].kind, |kept| setting.slot(kept).kind);
        setting.site(self.position as usize).bookings(kind, self.arrival, self.option.load)
    }
}

/// The cheapest way to `reached` with checks at some of `earlier`, and the last of those. Every slot is on it.
#[inline(always)]
fn way_to(earlier: &[Chance], need: Option<&Need>, reached: Reading) -> (Money, Option<u32>) {
    let breach = |lasts: Lasts| need.map_or(Money::ZERO, |need| need.breach(lasts, reached));
    let mut best = (Money::MAX, None);
    for (index, chance) in earlier.iter().enumerate().rev() {
        let breach = breach(chance.lasts);
        // Going further back only makes the breach worse.
        if breach > best.0 {
            return best;
        } else if chance.best + breach <= best.0 {
            best = (chance.best + breach, Some(index as u32));
        }
        if chance.is_slot {
            return best;
        }
    }
    let unchecked = need.map_or(Money::ZERO, |need| need.breach(need.lasts, reached));
    if unchecked <= best.0 { (unchecked, None) } else { best }
}
