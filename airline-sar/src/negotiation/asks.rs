//! For one ground time and each length of window: the pace to expect, and the due time to ask for.

use super::paces::{Lateness, Pace};

/// Holds for windows from `window` up to the next option's.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) window: i32,
    /// An index into the station's paces.
    pub(super) pace: usize,
    /// A due time sooner than the departure, in minutes after arrival.
    pub(super) sooner: Option<i32>,
}

impl Choice {
    /// Faster work is harder on the provider, and so is a due time that it may miss.
    pub(super) fn burden(&self, paces: usize) -> f64 {
        ((paces - 1 - self.pace) as f64 + self.sooner.map_or(0.0, |_| 0.5)) / paces as f64
    }
}

/// How far short of the provider's turning point a due time is set, since that point is an estimate.
const MARGIN: i32 = 5;

/// The provider works as slowly as the due time lets it. The airline asks for the faster pace, by a
/// sooner due time, wherever that spares it more than `worthwhile` expected minutes of delay. It may
/// not ask for less than `standard`.
pub(super) fn choices(
    paces: &[Pace],
    lateness: &Lateness,
    standard: i32,
    worthwhile: f64,
) -> Vec<Choice> {
    let mut choices = vec![Choice { window: 0, pace: 0, sooner: None }];
    let mut from = 0;
    for (index, pair) in paces.windows(2).enumerate() {
        let window_for =
            |tolerated| lateness.window_for(pair[0].turnaround, pair[1].turnaround, tolerated);
        let (natural, wanted) = (window_for(pair[1].tolerated), window_for(worthwhile));
        if from.max(natural) < wanted && standard < natural {
            let sooner = Some((natural - MARGIN).max(standard));
            choices.push(Choice { window: from.max(natural), pace: index, sooner });
            from = wanted;
        }
        from = from.max(natural);
        choices.push(Choice { window: from, pace: index + 1, sooner: None });
    }
    choices
}
