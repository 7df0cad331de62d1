//! The ground times of a proposed route that hold a slot or could hold a visit, and what each item would
//! cost there.

use std::ops::Range;

use tailpact_shared_model::{Minute, Money};

use crate::{
    activity::Usage,
    kernel::Ground,
    parameters::nudge::VISIT_TIE_BREAK,
    problem::{AirportId, Problem, Scope, TailProgramme, TailRules, members},
    rows::{Block, Rows},
    search::{
        context::charge,
        evaluation::Evaluation,
        group::Group,
        opportunities::added_delay,
        penalty::Reading,
        proposed_route::ProposedRoute,
        route::{KnownDelay, Leg, Route},
    },
    terms::{Booking, WorkTerms},
    visits::Hold,
};

/// What stays the same while one route's work is placed.
pub(super) struct Setting<'a> {
    pub(super) group: &'a Group<'a>,
    pub(super) proposed: &'a ProposedRoute,
    pub(super) evaluation: &'a Evaluation,
    pub(super) problem: &'a Problem,
    pub(super) terms: &'a WorkTerms,
    pub(super) route: &'a Route,
    pub(super) tail: &'a TailProgramme,
    /// Of the tail that the aircraft ends up being taken for.
    pub(super) last_rules: &'a TailRules,
}

#[derive(Clone)]
pub(super) struct GroundTime {
    pub(super) position: usize,
    pub(super) stop: usize,
    pub(super) airport: AirportId,
    pub(super) landing: Minute,
    pub(super) minutes: i32,
    /// What has been flown by then.
    pub(super) usage: Usage,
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
    pub(super) own: Money,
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
    pub(super) slot_bookings: Vec<Booking>,
    /// What the rules and the slots cost, and the parts of that which are crowding and nudges.
    pub(super) fixed_cost: Money,
    pub(super) slot_crowding: Money,
    pub(super) slot_nudges: Money,
    pub(super) known: Vec<KnownDelay>,
    rows: Rows,
}

impl<'a> Setting<'a> {
    #[inline]
    pub(super) fn new(
        group: &'a Group,
        proposed: &'a ProposedRoute,
        evaluation: &'a Evaluation,
    ) -> Self {
        let (problem, route) = (group.context.problem, &group.routes[proposed.pieces[0].route]);
        let (tails, terms) = (&problem.rules.tails, &group.context.terms.work);
        let last_rules = &tails[evaluation.taken_for.unwrap_or(route.aircraft)];
        Self {
            group,
            proposed,
            evaluation,
            problem,
            terms,
            route,
            tail: &tails[route.aircraft].programme,
            last_rules,
        }
    }

    /// Shows `each` the landing before every ground time, what has been flown by then, and the minutes on the ground.
    #[inline(always)]
    pub(super) fn each_ground(&self, mut each: impl FnMut(&Leg, Usage, i32)) {
        let (group, mut usage, mut before) = (self.group, Usage::default(), None::<&Leg>);
        for piece in &self.proposed.pieces {
            for &leg in &group.routes[piece.route].legs[piece.start..piece.end] {
                let leg = &group.legs[leg as usize];
                if let Some(inbound) = before.replace(leg) {
                    each(inbound, usage, leg.departure - inbound.arrival);
                    usage = usage + Usage { flying: leg.arrival - leg.departure, takeoffs: 1 };
                }
            }
        }
        let last = &group.legs[self.proposed.last];
        each(last, usage, self.problem.last_window(last.stop as usize));
    }

    /// For a visit, whatever it is for. Returns the whole, and the part that is a nudge.
    #[inline]
    pub(super) fn visit_charge(&self) -> (Money, Money) {
        let nudge = self.group.nudge(0.0);
        (Money::new(VISIT_TIE_BREAK) + nudge, nudge)
    }

    /// What a re-plan adds for a visit after `stop`.
    #[inline]
    pub(super) fn change_cost(&self, stop: usize) -> Money {
        self.group.context.visit_change_cost(self.route.aircraft, stop)
    }

    #[inline]
    pub(super) fn burden_nudge(&self, burden: f64) -> Money {
        if burden > 0.0 { self.group.nudge(burden) - self.group.nudge(0.0) } else { Money::ZERO }
    }
}

impl GroundTime {
    /// As the limits see it.
    #[inline]
    pub(super) fn reading(&self) -> Reading {
        if self.position == 0 {
            Reading::unflown()
        } else {
            Reading { usage: self.usage, time: self.landing }
        }
    }
}

impl Grounds {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            list: Vec::new(),
            options: Vec::new(),
            slots: Vec::new(),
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
        let Setting { evaluation, tail, .. } = *setting;
        self.list.clear();
        self.options.clear();
        self.slots.clear();
        self.recall(setting);
        self.slot_bookings.clear();
        (self.fixed_cost, self.slot_crowding, self.slot_nudges) =
            (evaluation.cost, Money::ZERO, Money::ZERO);
        let useful = tail.of(needed).fold(0, |all, item| all | item.covered_by) & !tail.booked;
        setting.each_ground(|inbound, usage, minutes| {
            let open = useful != 0 && inbound.checked_by - inbound.arrival <= minutes;
            if open
                || evaluation
                    .slots
                    .get(self.slots.len())
                    .is_some_and(|slot| slot.position == usage.takeoffs as usize)
            {
                self.add(setting, inbound, usage, minutes, if open { useful } else { 0 });
            }
        });
    }

    /// Takes over the delays that lie wholly within an unchanged part of a piece.
    fn recall(&mut self, Setting { group, proposed, .. }: &Setting) {
        self.known.clear();
        for piece in &proposed.pieces {
            let route = &group.routes[piece.route];
            let ends_alike =
                piece.end == route.legs.len() && piece.at + piece.end - piece.start == proposed.len;
            let is_unchanged = |known: &&KnownDelay| {
                piece.start + piece.repriced <= known.position
                    && (known.reach + 2 < piece.end || ends_alike)
            };
            let moved = |position: usize| position - piece.start + piece.at;
            let unchanged = route.placement.known.iter().filter(is_unchanged);
            self.known.extend(unchanged.map(|known| KnownDelay {
                position: moved(known.position),
                reach: moved(known.reach),
                ..*known
            }));
        }
    }

    fn add(&mut self, setting: &Setting, inbound: &Leg, usage: Usage, minutes: i32, useful: Scope) {
        let Setting { tail, problem, terms, .. } = *setting;
        let (stop, position, landing) =
            (inbound.stop as usize, usage.takeoffs as usize, inbound.arrival);
        let (airport, index) = (inbound.airport as usize, self.list.len());
        let (first_option, first_slot) = (self.options.len(), self.slots.len());
        self.list.push(GroundTime {
            position,
            stop,
            airport,
            landing,
            minutes,
            usage,
            hold: Hold::new(minutes, inbound.ready - landing),
            slot_delay: Money::ZERO,
            slots: first_slot..first_slot,
            booked: 0,
            options: first_option..first_option,
            offered: 0,
            worst_landing: match problem.accumulate_delay {
                true => i32::MAX,
                false => {
                    Block::highest(setting.proposed.view(setting.group, position).landed).into()
                }
            },
        });
        if first_slot < setting.evaluation.slots.len() {
            self.book_slots(setting, index);
        }
        let GroundTime { hold, slot_delay, .. } = self.list[index];
        let visit_charge =
            setting.visit_charge().0 + terms.surcharge(stop, minutes) + setting.change_cost(stop);
        for at in members(useful) {
            let item = &tail.items[at];
            let wait = item.earliest.map_or(0, |earliest| (earliest - landing).max(0));
            if terms.offers(problem, airport, item, minutes - wait) {
                let job = terms.of_item(airport, item, minutes - wait);
                let delay =
                    self.delay(setting, index, hold.with(wait, job.turnaround)).0 - slot_delay;
                self.options.push(WorkOption {
                    item: at,
                    own: charge(item)
                        + terms.price(airport, item)
                        + setting.burden_nudge(job.burden),
                    shared: delay + visit_charge,
                    latest: landing + (minutes - item.standard_minutes).max(wait),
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
        let Setting { group, problem, terms, evaluation, .. } = *setting;
        let ground = &mut self.list[index];
        while let Some(kept) =
            evaluation.slots.get(self.slots.len()).filter(|kept| kept.position == ground.position)
        {
            let rules = &problem.rules.tails[kept.tail];
            let stand = rules.slots[kept.slot];
            let work = rules.programme.slot(stand.from);
            let job = terms.of_slot(ground.airport, work, stand.until - stand.from);
            // An aircraft that is taken for another tail of its fleet shares only the check types with it.
            let is_own = |&at: &usize| {
                kept.tail == setting.route.aircraft || !rules.programme.items[at].is_task
            };
            let covers =
                members(work.covers).filter(is_own).fold(0, |all: Scope, at| all | 1 << at);
            self.slots.push(BookedSlot { from: stand.from, until: stand.until, covers });
            (ground.hold, ground.booked) = (
                ground.hold.with(stand.from - ground.landing, job.turnaround),
                ground.booked | covers,
            );
            let first = self.slot_bookings.len();
            self.slot_bookings.extend(terms.bookings(ground.airport, stand.from, job));
            let crowding: Money = self.slot_bookings[first..]
                .iter()
                .map(|&booking| group.crowding.cost_of(booking))
                .sum();
            let (visit_charge, nudge) = setting.visit_charge();
            self.fixed_cost +=
                visit_charge + crowding + rules.programme.of(work.scope).map(charge).sum();
            (self.slot_crowding, self.slot_nudges) =
                (self.slot_crowding + crowding, self.slot_nudges + nudge);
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
        match hold.absorbs(worst_landing) || position + 1 == setting.proposed.len {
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
        let (delay, reach) = added_delay(
            setting.group,
            setting.proposed,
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
        added_delay(setting.group, setting.proposed, held, &mut self.rows).0
    }

    /// The last slot in a ground time that covers `item`.
    #[inline]
    pub(super) fn slot_for(&self, ground: &GroundTime, item: usize) -> Option<&BookedSlot> {
        self.slots[ground.slots.clone()].iter().rfind(|slot| slot.covers >> item & 1 == 1)
    }

    /// When that slot starts.
    #[inline]
    pub(super) fn booked_from(&self, ground: &GroundTime, item: usize) -> Option<Minute> {
        self.slot_for(ground, item).map(|slot| slot.from)
    }
}
