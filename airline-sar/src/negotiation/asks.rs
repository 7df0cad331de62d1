//! For one ground time and each length of window: the quote to expect, and the due time to ask for.

use super::{
    parameters::MARGIN,
    quotes::{Lateness, TurnaroundQuote},
};

/// Holds for windows from `window` up to the next option's.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) window: i32,
    /// An index into the station's quotes.
    pub(super) quote: usize,
    /// A due time sooner than the departure, in minutes after arrival.
    pub(super) sooner: Option<i32>,
}

impl Choice {
    /// Faster work is harder on the provider, and so is a due time that it may miss.
    pub(super) fn burden(&self, quotes: usize) -> f64 {
        ((quotes - 1 - self.quote) as f64 + self.sooner.map_or(0.0, |_| 0.5)) / quotes as f64
    }
}

/// The provider works as slowly as the due time lets it. The airline asks for the faster quote, by a
/// sooner due time, wherever that spares it more than `worthwhile` expected minutes of delay. It may
/// not ask for less than `standard`.
pub(super) fn choices(
    quotes: &[TurnaroundQuote],
    lateness: &Lateness,
    standard: i32,
    worthwhile: f64,
) -> Vec<Choice> {
    let mut choices = vec![Choice { window: 0, quote: 0, sooner: None }];
    let mut from = 0;
    for (index, pair) in quotes.windows(2).enumerate() {
        let window_for =
            |tolerated| lateness.window_for(pair[0].turnaround, pair[1].turnaround, tolerated);
        let (natural, wanted) = (window_for(pair[1].tolerated), window_for(worthwhile));
        if from.max(natural) < wanted && standard < natural {
            let sooner = Some((natural - MARGIN).max(standard));
            choices.push(Choice { window: from.max(natural), quote: index, sooner });
            from = wanted;
        }
        from = from.max(natural);
        choices.push(Choice { window: from, quote: index + 1, sooner: None });
    }
    choices
}
