//! How fast the provider will work in a given window.
//!
//! Its quotes are for the proposal's average visit. From them the airline reads how much lateness
//! the provider puts up with before it works faster, and applies that to each flight's own delays.

use tailpact_routing::internal::WHOLE_CHECK;
use tailpact_shared_model::{Proposal, Quote, Scenarios};

/// Minutes late and probability of the scenarios in which an aircraft lands late, the latest first.
#[derive(Clone, Default)]
pub(super) struct Lateness(pub(super) Vec<(i32, f64)>);

impl Lateness {
    pub(super) fn of(landed: &[i32], scenarios: &Scenarios) -> Self {
        Self::sorted(landed.iter().copied().zip(scenarios.probabilities()))
    }

    pub(super) fn pooled(proposal: &Proposal) -> Self {
        let share = |probability| probability / proposal.visits.len() as f64;
        let visits = proposal.visits.iter();
        Self::sorted(visits.flat_map(|visit| {
            visit.landed.iter().copied().zip(proposal.scenarios.probabilities().map(share))
        }))
    }

    fn sorted(landings: impl Iterator<Item = (i32, f64)>) -> Self {
        let mut late: Vec<_> = landings.filter(|landing| landing.0 > 0).collect();
        late.sort_by_key(|landing| -landing.0);
        Self(late)
    }

    /// Expected minutes late with `slack` to spare.
    pub(super) fn beyond(&self, slack: i32) -> f64 {
        let spare = slack.max(0);
        let harmful = self.0.iter().take_while(|landing| landing.0 > spare);
        harmful.map(|&(late, p)| f64::from(late - spare) * p).sum::<f64>()
            + f64::from(spare - slack)
    }

    /// The expected minutes that the slower of two turnarounds adds in a window.
    fn added(&self, window: i32, faster: i32, slower: i32) -> f64 {
        self.beyond(window - slower) - self.beyond(window - faster)
    }

    /// The shortest window in which the slower turnaround adds no more than `tolerated` minutes.
    pub(super) fn window_for(&self, faster: i32, slower: i32, tolerated: f64) -> i32 {
        let (mut short, mut long) =
            (faster - 1, slower + self.0.first().map_or(0, |latest| latest.0));
        while long - short > 1 {
            let middle = short.midpoint(long);
            *if self.added(middle, faster, slower) <= tolerated { &mut long } else { &mut short } =
                middle;
        }
        long
    }
}

#[derive(Clone, Copy)]
pub(super) struct TurnaroundQuote {
    /// An index into the programme's kinds.
    pub(super) kind: usize,
    /// From which it holds for the proposal's average visit.
    pub(super) window: i32,
    pub(super) turnaround: i32,
    /// Of a station's room, in hundredths of a check.
    pub(super) share: i32,
    /// The expected lateness that the provider takes on rather than work at the next faster quote.
    pub(super) tolerated: f64,
}

/// A station's quotes for a kind of work, the fastest first. `share` gives the room that each takes.
pub(super) fn quotes<'a>(
    kind: usize,
    published: impl Iterator<Item = &'a Quote>,
    share: &dyn Fn(&Quote) -> f64,
    pooled: &Lateness,
) -> Vec<TurnaroundQuote> {
    let mut quotes: Vec<TurnaroundQuote> = Vec::new();
    for quote in published {
        let tolerated = match quotes.last() {
            None => 0.0,
            Some(faster) if faster.turnaround >= quote.turnaround => continue,
            Some(faster) => {
                let added = |window| pooled.added(window, faster.turnaround, quote.turnaround);
                added(quote.window).midpoint(added(quote.window - 1))
            }
        };
        let share = (share(quote) * WHOLE_CHECK).round() as i32;
        quotes.push(TurnaroundQuote {
            kind,
            window: quote.window,
            turnaround: quote.turnaround,
            share,
            tolerated,
        });
    }
    quotes
}
