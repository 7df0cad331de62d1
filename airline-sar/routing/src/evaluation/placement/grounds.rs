//! The ground times of a proposed route that hold a slot or could hold a visit, and what each item would
//! cost there.

use std::ops::Range;

use tailpact_shared_model::{Minute, Money};

use super::{
    needs::{Point, Reading},
    setting::Setting,
};
use crate::{
    evaluation::route::{KnownDelay, PlacedVisit},
    kernel::Ground,
    model::{Block, Item, Rows, Scope, Usage, members},
    solution::Hold,
    terms::Booking,
};

#[derive(Clone)]
pub(super) struct GroundTime {
    pub(super) position: usize,

    pub(super) landing: Minute,
    pub(super) minutes: i32,
    /// What has been flown by then.
    pub(super) usage: Usage,
    reading: Reading,
    /// With its slots, and what those add to the delay.
    pub(super) hold: Hold,
    pub(super) slot_delay: Money,
    /// In the list of all, and the items that they cover.
    pub(super) slots: Range<usize>,
    pub(super) booked: Scope,
    /// In the list of all, and the items that they could cover.
    pub(super) options: Range<usize>,
    pub(super) offered: Scope,
    /// How late it lands in the worst scenario. Most visits fit in spite of that, and add no delay.
    worst_landing: i32,
}

/// An item that could be done in a ground time.
#[derive(Clone, Copy)]
pub(super) struct WorkOption {
    pub(super) item: usize,
    /// Its own charges, and what it would share with the others of its visit: the delay, and the visit's charge.
    pub(super) alone: Money,
    pub(super) shared: Money,
    /// The latest that its visit could arrive.
    pub(super) latest: Minute,
    /// What it and the later options of its ground time cover.
    pub(super) covered_from_here: Scope,
}

pub(super) struct BookedSlot {
    pub(super) from: Minute,
    pub(super) until: Minute,
    pub(super) covers: Scope,
}

pub(super) struct Grounds {
    pub(super) list: Vec<GroundTime>,
    pub(super) options: Vec<WorkOption>,
    pub(super) slots: Vec<BookedSlot>,
    /// Of the tail's own slots, and the bookings of all.
    pub(super) slot_visits: Vec<PlacedVisit>,
    pub(super) slot_bookings: Vec<Booking>,
    /// What the slots cost, and the parts of that which are crowding and nudges.
    pub(super) fixed_cost: Money,
    pub(super) slot_crowding: Money,
    pub(super) slot_nudges: Money,
    pub(super) known: Vec<KnownDelay>,
    rows: Rows,
}

impl GroundTime {
    /// A check that counts from `time`, if this is the `index`th ground time.
    #[inline]
    pub(super) fn check(&self, index: usize, time: Minute) -> Point {
        Point { reading: self.reading, usage: self.usage, time, ground: Some(index as u32) }
    }
}

impl Grounds {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            list: Vec::new(),
            options: Vec::new(),
            slots: Vec::new(),
            slot_visits: Vec::new(),
            slot_bookings: Vec::new(),
            fixed_cost: Money::ZERO,
            slot_crowding: Money::ZERO,
            slot_nudges: Money::ZERO,
            known: Vec::new(),
            rows: Rows::new(lanes, 2),
        }
    }

    /// Lists the options that cover any of the `needed` items.
    pub(super) fn survey(&mut self, setting: &Setting, needed: Scope) {
        let tail = setting.tail;
        self.list.clear();
        self.options.clear();
        self.slots.clear();
        self.recall(setting);
        self.slot_visits.clear();
        self.slot_bookings.clear();
        (self.fixed_cost, self.slot_crowding, self.slot_nudges) =
            (Money::ZERO, Money::ZERO, Money::ZERO);
        let kept = setting
            .slots
            .iter()
            .filter(|kept| kept.tail == setting.aircraft)
            .map(|&kept| setting.slot(kept));
        let binding = tail.slots.iter().filter(|slot| {
            tail.booked != 0
                && slot.break_cost.is_none()
                && !setting.problem.rules.may_break_commitments
        });
        let booked = kept.chain(binding).fold(0, |all, slot| all | slot.scope) & tail.booked;
        let useful = tail.of(needed).fold(0, |all, item| all | item.covered_by) & !booked;
        for position in 0..setting.legs.len() {
            let is_open = useful != 0 && setting.has_room(position);
            if is_open
                || setting.slots.get(self.slots.len()).is_some_and(|slot| slot.position == position)
            {
                self.add(setting, position, if is_open { useful } else { 0 });
            }
        }
    }

    /// Takes over the delays that lie wholly within legs that land as they did.
    fn recall(&mut self, Setting { group, proposal, .. }: &Setting) {
        self.known.clear();
        for piece in proposal.pieces.iter().filter(|piece| !piece.kept.is_empty()) {
            let (route, kept) = (&group.routes[piece.route], &piece.kept);
            let ends_alike =
                kept.end == route.legs.len() && piece.at + kept.len() == proposal.len();
            let is_unchanged = |known: &&KnownDelay| {
                kept.start <= known.position && (known.reach + 2 < kept.end || ends_alike)
            };
            let moved = |position: usize| position - kept.start + piece.at;
            let unchanged = route.placement.known.iter().filter(is_unchanged);
            self.known.extend(unchanged.map(|known| KnownDelay {
                position: moved(known.position),
                reach: moved(known.reach),
                ..*known
            }));
        }
    }

    fn add(&mut self, setting: &Setting, position: usize, useful: Scope) {
        let Setting { tail, problem, .. } = *setting;
        let (inbound, minutes, site) =
            (&setting.legs[position], setting.minutes(position), setting.site(position));
        let (landing, index) = (inbound.leg.arrival, self.list.len());
        let (first_option, first_slot) = (self.options.len(), self.slots.len());
        self.list.push(GroundTime {
            position,
            landing,
            minutes,
            usage: inbound.usage(position),
            reading: Reading::of(inbound, position),
            hold: Hold::new(problem, &inbound.leg, minutes),
            slot_delay: Money::ZERO,
            slots: first_slot..first_slot,
            booked: 0,
            options: first_option..first_option,
            offered: 0,
            worst_landing: match problem.accumulate_delay {
                true => i32::MAX,
                false => {
                    Block::highest(setting.proposal.leg(setting.group, position).landed).into()
                }
            },
        });
        if first_slot < setting.slots.len() {
            self.book_slots(setting, index);
        }
        let GroundTime { hold, slot_delay, booked, .. } = self.list[index];
        let visit_charge = setting.visit_charge().all
            + site.surcharge(minutes)
            + setting.change_cost(setting.leg(position), position);
        for at in members(useful) {
            let item = &tail.items[at];
            let wait = match booked {
                0 => item.earliest.map_or(0, |earliest| (earliest - landing).max(0)),
                _ => self.first_arrival(setting, index, 1 << at) - landing,
            };
            if let Some(offer) = site.offer(item, minutes - wait) {
                let delay =
                    self.delay(setting, index, hold.with(wait, offer.turnaround)).0 - slot_delay;
                let longest_wait = if tail.may_wait { minutes - item.standard_minutes } else { 0 };
                self.options.push(WorkOption {
                    item: at,
                    alone: setting.job_charge(&site, item, offer).all
                        + setting.cost_of_moving(position, 1 << at),
                    shared: delay + visit_charge,
                    latest: landing + longest_wait.max(wait),
                    covered_from_here: item.covers,
                });
            }
        }
        let mut offered = 0;
        for option in self.options[first_option..].iter_mut().rev() {
            offered |= option.covered_from_here;
            option.covered_from_here = offered;
        }
        (self.list[index].options.end, self.list[index].offered) = (self.options.len(), offered);
        self.list.pop_if(|ground| ground.slots.is_empty() && offered == 0);
    }

    fn book_slots(&mut self, setting: &Setting, index: usize) {
        let ground = &mut self.list[index];
        while let Some(&kept) =
            setting.slots.get(self.slots.len()).filter(|kept| kept.position == ground.position)
        {
            let (slot, (charge, offer)) = (setting.slot(kept), setting.slot_charge(kept));
            // An aircraft that stands in for another tail of its fleet shares only the check types with it.
            let mut covers = slot.covers;
            if kept.tail == setting.aircraft {
                self.slot_visits.push(PlacedVisit {
                    position: kept.position,
                    scope: slot.scope,
                    slot: Some(kept.slot),
                    arrival: slot.start,
                });
            } else {
                covers &= !setting.problem.programme_of(kept.tail).tasks(covers);
            }
            self.slots.push(BookedSlot { from: slot.start, until: slot.end, covers });
            (ground.hold, ground.booked) = (
                ground.hold.with(slot.start - ground.landing, offer.turnaround),
                ground.booked | covers,
            );
            let first = self.slot_bookings.len();
            self.slot_bookings.extend(setting.site(kept.position).bookings(
                slot.kind,
                slot.start,
                offer.load(),
            ));
            let crowding: Money = self.slot_bookings[first..]
                .iter()
                .map(|&booking| setting.group.crowding.cost_of(booking))
                .sum();
            self.fixed_cost += charge.all + crowding;
            (self.slot_crowding, self.slot_nudges) =
                (self.slot_crowding + crowding, self.slot_nudges + charge.nudge);
        }
        ground.slots.end = self.slots.len();
        if !ground.slots.is_empty() {
            let hold = ground.hold;
            let delay = self.delay(setting, index, hold).0;
            (self.list[index].slot_delay, self.fixed_cost) = (delay, self.fixed_cost + delay);
        }
    }

    /// What `hold` adds in one ground time by itself, and the last position that lands later for it.
    #[inline]
    pub(super) fn delay(&mut self, setting: &Setting, index: usize, hold: Hold) -> (Money, usize) {
        let GroundTime { position, worst_landing, .. } = self.list[index];
        match hold.absorbs(worst_landing) || position + 1 == setting.proposal.len() {
            true => (Money::ZERO, position),
            false => self.work_out_delay(setting, position, hold),
        }
    }

    fn work_out_delay(&mut self, setting: &Setting, position: usize, hold: Hold) -> (Money, usize) {
        if let Some(known) =
            self.known.iter().find(|known| known.position == position && known.hold == hold)
        {
            return (known.delay, known.reach);
        }
        let (delay, reach) = setting.proposal.added_delay(
            setting.group,
            std::iter::once((position, hold.ground())),
            &mut self.rows,
        );
        self.known.push(KnownDelay { position, hold, delay, reach });
        (delay, reach)
    }

    pub(super) fn joint_delay(
        &mut self,
        setting: &Setting,
        held: impl Iterator<Item = (usize, Ground)>,
    ) -> Money {
        setting.proposal.added_delay(setting.group, held, &mut self.rows).0
    }

    /// Of a visit for `scope` in a ground time.
    #[inline]
    pub(super) fn first_arrival(&self, setting: &Setting, index: usize, scope: Scope) -> Minute {
        let ground = &self.list[index];
        let slots = self.slots[ground.slots.clone()].iter().map(|slot| (slot.covers, slot.until));
        setting.tail.first_arrival(scope, ground.landing, slots)
    }

    /// When the days of the `at`th item start again, if a slot in a ground time covers it.
    #[inline]
    pub(super) fn booked_from(
        &self,
        ground: &GroundTime,
        at: usize,
        item: &Item,
    ) -> Option<Minute> {
        if ground.booked >> at & 1 == 0 {
            return None;
        }
        let slots =
            self.slots[ground.slots.clone()].iter().filter(|slot| slot.covers >> at & 1 == 1);
        slots.map(|slot| item.counts_from([slot.from, slot.until])).max()
    }
}
