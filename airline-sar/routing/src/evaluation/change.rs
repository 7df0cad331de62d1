//! Prices and applies a change to some routes and to the open flights. Moves only propose.

use tailpact_shared_model::Money;

use super::{
    draft::Draft,
    group::{Group, Place},
    placement::least_fees,
    prices::Prices,
    proposal::Proposal,
    sharing::Sharing,
    side::Side,
};
use crate::model::Leg;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    /// Priced and booked; `apply` must follow.
    Taken(Money),
    /// It adds too much delay or too many charges, wherever the work would go.
    TooDear,
    /// Those would do, but the work or the rules would not.
    WorkOrRules,
    /// It would shift flights by more minutes than are left.
    OverBudget,
}

pub(crate) struct Change {
    lanes: usize,
    /// The first `count` are in use.
    sides: Vec<Side>,
    count: usize,
    /// The flights that it leaves open, and the open ones that it takes away. One that is only shifted is in both.
    pub(crate) opened: Vec<Leg>,
    pub(crate) taken_up: Vec<Leg>,
    /// What `set` has added to the minutes that flights are shifted.
    added_minutes: i64,
    /// Each node that an aircraft no longer ends on, with the one that it does. Only where there are balances.
    ends_moved: Vec<[usize; 2]>,
    /// What the last `price` found that it adds in delay, charges and rules, as far as it got.
    pub(crate) added_without_work: Money,
    sharing: Sharing,
}

impl Change {
    pub(crate) fn new(group: &Group) -> Self {
        Self {
            lanes: group.context.kernel.lanes(),
            sides: Vec::new(),
            count: 0,
            opened: Vec::new(),
            taken_up: Vec::new(),
            added_minutes: 0,
            ends_moved: Vec::new(),
            added_without_work: Money::ZERO,
            sharing: Sharing::default(),
        }
    }

    /// Has `group` take up `members` of `draft` and the `open` flights, each route with its best work.
    pub(crate) fn load(
        &mut self,
        group: &mut Group,
        draft: &Draft,
        members: &[usize],
        open: &[Leg],
        prices: &Prices,
    ) {
        group.load(draft, members, open, prices);
        for route in 0..members.len() {
            group.routes[route].placement.cancel(&mut group.crowding);
            self.clear();
            self.add_unchanged(group, route);
            let side = &mut self.sides[0];
            side.held.clone_from(&group.routes[route].held);
            side.price_rules(group, true);
            side.place_anyway(group);
            side.placement.book(&mut group.crowding);
            self.apply(group);
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.count, self.added_minutes) = (0, 0);
        self.opened.clear();
        self.taken_up.clear();
        self.ends_moved.clear();
    }

    /// Adds a route that keeps its legs up to and including the one at `place`. No route may be added twice.
    #[inline]
    pub(crate) fn add(&mut self, group: &Group, place: Place) -> &mut Proposal {
        if self.count == self.sides.len() {
            self.sides.push(Side::new(self.lanes));
        }
        self.count += 1;
        let proposal = &mut self.sides[self.count - 1].proposal;
        proposal.begin(group, place);
        proposal
    }

    fn add_unchanged(&mut self, group: &Group, route: usize) {
        self.add(group, Place { route, position: group.routes[route].legs.len() - 1 });
    }

    /// Adds a route that is to fly `legs`.
    pub(crate) fn set(&mut self, group: &Group, route: usize, legs: &[Leg]) {
        let (problem, old) = (group.context.problem, &group.routes[route].legs[1..]);
        let position = old.iter().zip(legs).take_while(|(old, new)| old.leg == **new).count();
        self.add(group, Place { route, position }).extend(group, &legs[position..]);
        let minutes = |leg: &Leg| i64::from(problem.shift(leg).abs());
        self.added_minutes += legs[position..].iter().map(minutes).sum::<i64>();
        self.added_minutes -= old[position..].iter().map(|old| minutes(&old.leg)).sum::<i64>();
    }

    /// Adds the routes that stand in for the tails of this change, so that those can take their waypoints back.
    pub(crate) fn add_stand_ins(&mut self, group: &Group) {
        let (waypoints, count) = (&group.context.waypoints.all, self.count);
        for (index, route) in
            group.routes.iter().enumerate().filter(|(_, route)| route.rules.in_breach)
        {
            let changed = || self.sides[..count].iter().map(|side| side.proposal.route());
            let is_changed =
                |tail: usize| changed().any(|other| group.routes[other].aircraft == tail);
            let mut tails = route.held.iter().map(|held| waypoints[held.waypoint as usize].tail);
            if !is_changed(route.aircraft) && tails.any(is_changed) {
                self.add_unchanged(group, index);
            }
        }
    }

    fn all_added_minutes(&self, group: &Group) -> i64 {
        let minutes = |legs: &[Leg]| {
            legs.iter().map(|leg| i64::from(group.context.problem.shift(leg).abs())).sum::<i64>()
        };
        self.added_minutes + minutes(&self.opened) - minutes(&self.taken_up)
    }

    /// What it adds to the cost of aircraft that are lacking at the end.
    fn added_shortage(&mut self, group: &mut Group) -> Money {
        let moved = self.sides[..self.count].iter().map(|Side { proposal, .. }| {
            let (route, problem) = (proposal.route(), group.context.problem);
            let last = [
                &group.routes[route].legs[group.routes[route].legs.len() - 1],
                proposal.leg(group, proposal.len() - 1).source,
            ];
            last.map(|leg| problem.node(group.fleet(route), leg.leg.destination))
        });
        self.ends_moved.clear();
        self.ends_moved.extend(moved.filter(|[old, new]| old != new));
        if self.ends_moved.is_empty() {
            return Money::ZERO;
        } else if let [[one, other], back] = self.ends_moved[..]
            && back == [other, one]
        {
            return Money::ZERO;
        }
        let before = group.context.balance_cost(&group.ending);
        self.ends_moved.iter().for_each(|&nodes| group.ending.shift(nodes));
        let after = group.context.balance_cost(&group.ending);
        self.ends_moved.iter().for_each(|&[old, new]| group.ending.shift([new, old]));
        after - before
    }

    /// It is taken if it adds no more than `allowance`. Each stage raises a lower bound, and may turn it down.
    pub(crate) fn price(&mut self, group: &mut Group, allowance: Money) -> Verdict {
        // Where a visit can take delay away, the bounds do not hold.
        let cutoff = if group.context.problem.accumulate_delay { Money::MAX } else { allowance };
        let if_open = |legs: &[Leg]| legs.iter().map(|leg| group.cost_if_open(leg)).sum::<Money>();
        let (mut added, mut relief, mut minutes) = (Money::ZERO, Money::ZERO, self.added_minutes);
        if !(self.opened.is_empty() && self.taken_up.is_empty()) {
            (added, minutes) =
                (if_open(&self.opened) - if_open(&self.taken_up), self.all_added_minutes(group));
        }
        if !group.ending.0.is_empty() {
            added += self.added_shortage(group);
        }
        // Some aircraft keeps each booked slot, so their fees stay whatever the rules come to.
        let (mut floor, mut replaced) = (Money::ZERO, Money::ZERO);
        let sides = &mut self.sides[..self.count];
        for side in sides.iter_mut() {
            let route = &group.routes[side.proposal.route()];
            added += side.proposal.end.spent - route.cost();
            relief += route.placement.crowding;
            floor += route.rules.booked_fees;
            replaced += route.placement.cost + route.rules.cost;
        }
        self.added_without_work = added + replaced;
        if added - relief + floor > cutoff {
            return Verdict::TooDear;
        }
        let has_waypoints =
            sides.iter().any(|side| !group.routes[side.proposal.route()].held.is_empty());
        sides
            .iter_mut()
            .for_each(|side| side.least = least_fees(group, &side.proposal, has_waypoints));
        let is_hopeless =
            |sides: &[Side]| added - relief + sides.iter().map(|side| side.least).sum() > cutoff;
        if is_hopeless(sides) {
            return Verdict::TooDear;
        } else if minutes > group.minutes_left.max(0) {
            return Verdict::OverBudget;
        }

        let shares = has_waypoints || !self.taken_up.is_empty();
        sides.iter_mut().filter(|_| shares).for_each(|side| side.proposal.write_out(group));
        if !self.sharing.share(group, sides, &self.taken_up) {
            return Verdict::WorkOrRules;
        }
        for index in 0..sides.len() {
            sides[index].price_rules(group, false);
            let rules = &sides[index].rules;
            floor += rules.cost;
            // What is missed changes from one moment to the next.
            self.added_without_work += if rules.in_breach { Money::ZERO } else { rules.cost };
            if added - relief + floor > cutoff || is_hopeless(sides) {
                return Verdict::WorkOrRules;
            }
        }
        for index in 0..sides.len() {
            sides[index].bound_quickly(group);
            if is_hopeless(sides) {
                return Verdict::WorkOrRules;
            }
        }
        for index in 0..sides.len() {
            sides[index].bound_closely(group);
            if is_hopeless(sides) {
                return Verdict::WorkOrRules;
            }
        }
        self.book(group, added, [cutoff, allowance])
    }

    /// The last stage: places the work of each side, with what that does to the stations' room.
    fn book(
        &mut self,
        group: &mut Group,
        mut added: Money,
        [cutoff, allowance]: [Money; 2],
    ) -> Verdict {
        let sides = &mut self.sides[..self.count];
        for side in sides.iter() {
            added -= group.routes[side.proposal.route()].placement.cancel(&mut group.crowding);
        }
        let (mut to_come, mut booked) = (sides.iter().map(|side| side.least).sum::<Money>(), 0);
        for side in sides.iter_mut() {
            to_come -= side.least;
            if !side.place_work(
                group,
                if cutoff == Money::MAX { cutoff } else { cutoff - added - to_come },
            ) {
                break;
            }
            added +=
                side.rules.cost + side.placement.cost + side.placement.book(&mut group.crowding);
            booked += 1;
        }
        if booked == sides.len() && added <= allowance {
            return Verdict::Taken(added);
        }
        for side in &sides[..booked] {
            side.placement.cancel(&mut group.crowding);
        }
        for side in sides.iter() {
            group.routes[side.proposal.route()].placement.book(&mut group.crowding);
        }
        Verdict::WorkOrRules
    }

    /// For each of two sides: the change in the delay of both, and in its own rules and work. None if the change
    /// cannot be made, or adds more than `most_delay`.
    pub(crate) fn displacements(&mut self, group: &Group, most_delay: Money) -> Option<[Money; 2]> {
        let sides = self.sides.first_chunk_mut::<2>()?;
        let old = sides.each_ref().map(|side| &group.routes[side.proposal.route()]);
        let delay = |index: usize| {
            sides[index].proposal.end.spent - old[index].legs[old[index].legs.len() - 1].spent
        };
        let delay = Some(delay(0) + delay(1)).filter(|&delay| delay <= most_delay)?;
        sides.iter_mut().for_each(|side| side.proposal.write_out(group));
        self.sharing.share(group, sides, &[]).then_some(())?;
        Some([0, 1].map(|index| {
            let side = &mut sides[index];
            side.price_rules(group, false);
            side.place_anyway(group);
            delay + side.rules.cost + side.placement.cost
                - old[index].rules.cost
                - old[index].placement.cost
        }))
    }

    /// Carries out the change that was just taken.
    pub(crate) fn apply(&mut self, group: &mut Group) {
        group.minutes_left -= self.all_added_minutes(group);
        self.ends_moved.iter().for_each(|&nodes| group.ending.shift(nodes));
        self.sides[..self.count].iter_mut().for_each(|side| side.proposal.write_out(group));
        self.sides[..self.count].iter_mut().for_each(|side| side.apply(group));
        self.sides[..self.count].iter().for_each(|side| side.remember(group));
        if !(self.opened.is_empty() && self.taken_up.is_empty()) {
            group.open.retain(|leg| self.taken_up.iter().all(|taken| taken.flight != leg.flight));
            group.open.extend(&self.opened);
            group.open.sort_by_key(|leg| leg.flight);
        }
    }
}
