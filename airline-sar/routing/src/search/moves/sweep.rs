//! Walks through a group's legs in the order of time, and offers each departure to other aircraft on its
//! node. Only those can take it, so no table of pairs is needed, and the rows in use stay in the cache.

use rand::RngExt;

use super::{
    cross_exchange,
    refusals::{Refusal, Refusals, Wait},
    swap_tails,
    trial::{Dice, Trial, few},
};
use crate::{
    evaluation::{Event, Place, Verdict},
    model::Problem,
    parameters::sweep::{FEW_IN_BREACH, OFFERS_FOR_A_MOVE},
};

pub(in crate::search) struct Sweep {
    /// In the order of time.
    departures: Vec<Event>,
    landings: Vec<Event>,
    /// For each node, the rows of the legs whose aircraft stand there.
    nodes: Vec<Vec<u32>>,
    offered_one_in: usize,
    refusals: Refusals,
    /// The offers of this run.
    offers: u64,
}

impl Sweep {
    pub(in crate::search) fn new(problem: &Problem, offered_one_in: usize) -> Self {
        Self {
            departures: Vec::new(),
            landings: Vec::new(),
            nodes: vec![Vec::new(); problem.nodes],
            offered_one_in,
            refusals: Refusals::new(problem.flights.len()),
            offers: 0,
        }
    }

    /// Prices about so many `swaps`.
    pub(in crate::search) fn run(&mut self, trial: &mut Trial, swaps: u64, dice: &mut Dice) {
        trial.group.list_departures(&mut self.departures);
        trial.group.list_landings(&mut self.landings);
        let (enough, mut first) =
            (trial.moves + swaps, dice.random_range(0..=self.departures.len()));
        self.offers = 0;
        loop {
            let before = (trial.moves, self.offers);
            self.pass(trial, first, enough, dice);
            if is_done(trial, self.offers, enough)
                || (first == 0 && before == (trial.moves, self.offers))
            {
                return;
            }
            first = 0;
        }
    }

    /// Tries swaps from the departure `first` on, until `enough` moves have been priced.
    fn pass(&mut self, trial: &mut Trial, first: usize, enough: u64, dice: &mut Dice) {
        // Shifts could let an aircraft take a departure that it is not quite ready for.
        let retiming = trial.group.context.problem.retiming.as_ref();
        let reach =
            retiming.map_or(0, |retiming| (retiming.step * few(dice) as i32).min(retiming.widest));
        let in_breach = trial.group.routes.iter().filter(|route| route.in_breach()).count();
        let few_in_breach = in_breach * FEW_IN_BREACH <= trial.group.routes.len();
        let mut landings = self.landings.iter().peekable();
        self.nodes.iter_mut().for_each(Vec::clear);
        for (index, &(time, row, node)) in self.departures.iter().enumerate() {
            while let Some(&(_, row, node)) = landings.next_if(|(ready, ..)| *ready <= time + reach)
            {
                self.nodes[node as usize].push(row);
            }
            let Some(place) = trial.group.place(row) else { continue };
            let (mut inbound, standing) = (
                trial.group.leg(Place { position: place.position - 1, ..place }).row,
                &mut self.nodes[node as usize],
            );
            if let Some(at) = standing.iter().position(|&other| other == inbound) {
                standing.swap_remove(at);
            }
            if is_done(trial, self.offers, enough) {
                break;
            }
            let others = if index < first { 0 } else { standing.len() };
            let is_pressing = few_in_breach && trial.group.routes[place.route].in_breach();
            for _ in 0..if is_pressing { others } else { others.div_ceil(self.offered_one_in) } {
                let other = &mut standing[dice.random_range(0..others as u32) as usize];
                self.offers += 1;
                if let Some(Verdict::Taken(_)) =
                    attempt(trial, &mut self.refusals, [inbound, *other], dice)
                {
                    std::mem::swap(&mut inbound, other);
                }
            }
        }
    }
}

/// Whether a swap after the legs at `places` leaves every leg at its time.
#[inline]
fn keeps_times(Trial { group, .. }: &Trial, places: [Place; 2]) -> bool {
    let holds_next = |place: &Place| group.routes[place.route].holds_next(place.position);
    swap_tails::is_in_time(group, places) && !places.iter().any(holds_next)
}

/// An offer takes a little time even if nothing is priced.
#[inline]
fn is_done(trial: &Trial, offers: u64, enough: u64) -> bool {
    trial.moves + offers / OFFERS_FOR_A_MOVE >= enough
}

/// Tries to swap what follows the legs with these `rows`, or else the flights between there and another meeting.
#[inline]
fn attempt(
    trial: &mut Trial,
    refusals: &mut Refusals,
    rows: [u32; 2],
    dice: &mut Dice,
) -> Option<Verdict> {
    let places = [trial.group.place(rows[0])?, trial.group.place(rows[1])?];
    (places[0].route != places[1].route).then_some(())?;
    let refusal = refusals.of(&trial.group, places);
    if places.iter().any(|place| trial.group.routes[place.route].in_breach()) {
        *refusal = Refusal::default();
    }
    if refusal.swap.is_over() {
        let keeps_times = keeps_times(trial, places);
        match keeps_times {
            true => swap_tails::propose(&mut trial.change, &trial.group, places),
            false => swap_tails::propose_at_new_times(trial, places, dice)?,
        }
        let verdict = decide(trial, &mut refusal.swap, dice);
        if verdict != Verdict::WorkOrRules || !keeps_times {
            refusal.exchange = refusal.swap;
            return Some(verdict);
        }
    }
    (refusal.exchange.is_over() && swap_tails::is_in_time(&trial.group, places)).then_some(())?;
    let Some((from, until)) = cross_exchange::draw_stretch(&trial.group, places, dice) else {
        refusal.exchange = refusal.swap;
        return None;
    };
    cross_exchange::propose(&mut trial.change, &trial.group, from, until);
    Some(decide(trial, &mut refusal.exchange, dice))
}

#[inline]
fn decide(trial: &mut Trial, wait: &mut Wait, dice: &mut Dice) -> Verdict {
    let verdict = trial.decide(trial.allowance(dice));
    if !matches!(verdict, Verdict::Taken(_)) {
        *wait = Wait::after(trial.change.added_without_work, trial.temperature);
    }
    verdict
}
