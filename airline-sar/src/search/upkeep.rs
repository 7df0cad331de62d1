//! Places the checks of a drafted rotation, by a shortest path over its ground times.
//!
//! A spot starts with a cheap lower bound on its cost. Only those on the shortest path are priced in
//! full, and the path is sought again until all of its spots are.

use tailpact_shared_model::Money;

use super::{
    draft::Draft, group::Group, penalty::Penalty, placement::Placement, ruling::Ruling,
    spots::Spots,
};
use crate::problem::Counters;

/// A point at which the counters are known: the aircraft's start, a spot, or the end.
#[derive(Clone, Copy)]
struct Mark {
    /// Flying, take-offs and time on getting here, and the values that they count from afterwards.
    reached: Counters,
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
    fn new(reached: Counters, cost: Money) -> Self {
        Self {
            reached,
            origin: reached,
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

pub(super) struct Upkeep {
    pub(super) ruling: Ruling,
    pub(super) spots: Spots,
    pub(super) placement: Placement,
    /// The start, then one for each spot, then the end.
    marks: Vec<Mark>,
    /// Indices of spots.
    chosen: Vec<usize>,
    penalty: Penalty,
}

impl Upkeep {
    pub(super) fn new(lanes: usize) -> Self {
        Self {
            ruling: Ruling::default(),
            spots: Spots::new(lanes),
            placement: Placement::default(),
            marks: Vec::new(),
            chosen: Vec::new(),
            penalty: Penalty::default(),
        }
    }

    /// A lower bound on the upkeep and crowding of the draft that was just judged, and whose spots
    /// were just found.
    pub(super) fn bound(&mut self, group: &Group, draft: &Draft) -> Money {
        let track = &group.tracks[draft.pieces[0].track];
        let (counters, rules) =
            (track.counters, &group.context.problem.rules.tails[track.aircraft]);
        self.penalty = track.penalty;
        for &slot in &self.ruling.slots {
            self.spots.book(group, draft, slot);
        }
        let start = Counters { flying: -counters.flying, takeoffs: -counters.takeoffs, ..counters };
        self.marks.clear();
        self.marks.push(Mark { best: self.ruling.cost, ..Mark::new(start, Money::ZERO) });
        let spots = if rules.stand_in { &[][..] } else { &self.spots.list };
        self.marks.extend(spots.iter().map(|spot| {
            let flown = Counters {
                flying: spot.flown,
                takeoffs: spot.position as i32,
                since: spot.arrival,
            };
            Mark::new(flown, spot.charges + spot.next_flight)
        }));
        if spots.first().is_some_and(|spot| spot.position == 0) {
            self.marks[1].reached = Penalty::unflown();
        }
        let since = group.nodes[draft.last].arrival;
        let flown = Counters { flying: draft.flown, takeoffs: draft.len as i32 - 1, since };
        let landed = (draft.len > 1).then_some(since);
        let end = match rules.reserve.as_ref().map(|reserve| reserve.flown(flown, landed)) {
            Some((flown, since)) => Counters { since, ..flown },
            None => landed.map_or(Penalty::unflown(), |_| flown),
        };
        self.marks.push(Mark::new(end, Money::ZERO));
        for (index, spot) in spots.iter().enumerate().filter(|_| !self.ruling.slots.is_empty()) {
            if let Some(wait) = spot.booked {
                self.marks[index + 1].origin.since = spot.arrival + wait;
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
    pub(super) fn place(&mut self, group: &Group, draft: &Draft, most: Money) -> bool {
        let end = self.marks.len() - 1;
        loop {
            if self.marks[end].best > most {
                return false;
            }
            self.chosen.clear();
            let (mut at, mut first_dearer) = (self.marks[end].previous, None);
            while at > 0 {
                self.chosen.push(at - 1);
                if !self.marks[at].exact && self.price_in_full(group, draft, at) {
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
            self.refine(group, draft);
            self.spots.added_delay(group, draft, &self.chosen).0
        } else {
            self.joint_delay(group, draft)
        };
        self.total_up(delay);
        true
    }

    /// Returns whether the mark's cost changed.
    fn price_in_full(&mut self, group: &Group, draft: &Draft, at: usize) -> bool {
        let spot = self.spots.list[at - 1];
        let mark = &mut self.marks[at];
        (mark.delay, mark.reach) = match spot.spills {
            true => self.spots.added_delay(group, draft, &[at - 1]),
            false => (spot.next_flight, spot.position as usize),
        };
        let bound = mark.cost;
        mark.cost = spot.charges + mark.delay + group.crowding.cost_of(spot.booking);
        mark.exact = true;
        mark.cost != bound
    }

    /// Where checks depend on each other, a shortest path is only a start. This adds, drops or
    /// moves one at a time for as long as that is cheaper.
    fn refine(&mut self, group: &Group, draft: &Draft) {
        let cost = |upkeep: &mut Self| {
            let delay = upkeep.spots.added_delay(group, draft, &upkeep.chosen).0;
            upkeep.total_up(delay);
            upkeep.placement.cost
                + upkeep.placement.checks.iter().map(|check| group.crowding.cost_of(check.1)).sum()
        };
        let (count, mut best) = (self.marks.len() - 2, (cost(self), self.chosen.clone()));
        loop {
            let (least, start) = best.clone();
            for (added, dropped) in
                (0..=count).flat_map(|added| (0..=start.len()).map(move |dropped| (added, dropped)))
            {
                if start.get(dropped).is_some_and(|&at| self.spots.list[at].booked.is_some()) {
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
    fn joint_delay(&mut self, group: &Group, draft: &Draft) -> Money {
        let reaches = |pair: &[usize]| {
            self.marks[pair[0] + 1].reach >= self.spots.list[pair[1]].position as usize
        };
        if self.chosen.windows(2).any(reaches) {
            return self.spots.added_delay(group, draft, &self.chosen).0;
        }
        self.chosen.iter().map(|&index| self.marks[index + 1].delay).sum()
    }

    fn total_up(&mut self, delay: Money) {
        let (penalty, placement) = (&self.penalty, &mut self.placement);
        let mut breaches =
            penalty.for_missing(penalty.min_visits.saturating_sub(self.chosen.len()));
        let mut before = &self.marks[0];
        placement.checks.clear();
        (placement.cost, placement.nudges) = (delay + self.ruling.cost, Money::ZERO);
        for &index in &self.chosen {
            let (spot, mark) = (&self.spots.list[index], &self.marks[index + 1]);
            placement.checks.push((spot.position, spot.booking));
            placement.cost += spot.charges;
            placement.nudges += spot.nudge;
            breaches += penalty.between(before.origin, mark.reached);
            before = mark;
        }
        breaches += penalty.between(before.origin, self.marks[self.marks.len() - 1].reached);
        placement.cost += breaches;
        placement.over_limit = breaches > Money::ZERO || self.ruling.broken;
    }
}
