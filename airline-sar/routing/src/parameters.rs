//! Every value that the searches were tuned with, and why it is what it is.

pub(crate) mod effort {
    /// A search from nothing prices so many swaps for each flight.
    pub(crate) const MOVES_FOR_A_FLIGHT: f64 = 3000.0;
    /// But no more than this times the root of the flights, since a large fleet offers many good
    /// swaps, and finds them sooner.
    pub(crate) const MOVES_FOR_THE_ROOT: f64 = 150_000.0;
    /// The heat that is added if every tail starts with a constraint unmet. Bringing tails to their
    /// constraints takes more than sparing delay does.
    pub(crate) const ASTRAY_HEAT: f64 = 4.0;
    /// A search that ends in breach is tried again, so much hotter and longer.
    pub(crate) const RETRY_HEAT: f64 = 4.0;
    pub(crate) const RETRY_LENGTH: f64 = 2.0;
}

pub(crate) mod cooling {
    /// The first and the last temperature, against the cost of an average flight. Above the first
    /// nothing takes shape, and below the last nothing moves.
    pub(crate) const HOT: f64 = 0.35;
    pub(crate) const COLD: f64 = 0.015;
    /// The first is also at least this share of a fee or of the price of a change. The way to a
    /// better routing often leads through one with a check or a change more.
    pub(crate) const HOT_FOR_A_CHARGE: f64 = 0.5;
    /// With hardly any delay to pass on, an average flight counts as a fee or a minute over this.
    pub(crate) const FLIGHTS_FOR_A_CHARGE: f64 = 10.0;
    /// Over this last share of a run the temperature falls to zero, so that it ends in a descent.
    pub(crate) const QUENCH: f64 = 0.125;
    /// Smaller groups would have too few aircraft on the ground together.
    pub(crate) const SMALLEST_GROUP: usize = 16;
    /// A run has about so many epochs, so that aircraft meet in many groups.
    pub(crate) const EPOCHS: f64 = 200.0;
    /// An epoch of so many moves is worth a deal, however few the flights.
    pub(crate) const MOVES_IN_EPOCH: f64 = 1000.0;
}

pub(crate) mod sweep {
    /// A departure is offered to one in so many of the aircraft beside it. More would spend the
    /// moves at the hubs alone.
    pub(crate) const OFFERED_ONE_IN: usize = 4;
    /// While no more than one aircraft in so many is in breach, each of those is offered to all.
    pub(crate) const FEW_IN_BREACH: usize = 8;
}

pub(crate) mod penalty {
    /// The price of the smallest breach, against the weight. Keeping it low leaves a slope to follow.
    pub(crate) const LEAST: f64 = 0.04;
    /// In smallest breaches: a check too few, and a step short of a constraint. Those have little
    /// slope to follow, and so start dearer.
    pub(crate) const MISSING_CHECK: i64 = 5;
    pub(crate) const SHORTFALL: i64 = 20;
    /// Once the open flights are chosen, the room for constraints is only just enough, and one that
    /// is given up is seldom met again.
    pub(crate) const SHORTFALL_WHEN_OPEN: i64 = 100;
    /// A weight, in average flights, at which no saving is worth a breach.
    pub(crate) const FORBIDDING: f64 = 1e7;

    /// The first weight, against the highest temperature, and how far it grows over a run. A low
    /// weight lets the search cross from one feasible routing to another.
    pub(crate) const FIRST_WEIGHT: f64 = 9.0;
    pub(crate) const GROWTH: f64 = 4.0;
    /// While more than this share of aircraft is in breach, the fault is not theirs, and none is
    /// singled out.
    pub(crate) const MINORITY: f64 = 0.3;
    /// Rates of growth and decay, in e-folds over a whole run. Decay is the slower, or a breach
    /// would come straight back.
    pub(crate) const RISE: f64 = 60.0;
    pub(crate) const FALL: f64 = 10.0;
    /// No weight grows by more, so that sums stay exact.
    pub(crate) const MOST: f64 = 1e5;
}

/// A passing charge on a check, which fades with the temperature. Without it, preferences that cost
/// next to nothing would go unnoticed: for fewer visits, and for easier ones.
pub(crate) mod nudge {
    /// Makes the routing with fewer visits the better of two that cost the same.
    pub(crate) const VISIT_TIE_BREAK: f64 = 0.001;
    /// A fee of so many temperatures is noticed by itself.
    pub(crate) const NOTICED_FEE: f64 = 2.0;
    /// What a fee lacks of that counts so many times, since a visit is easier to gain than to lose.
    pub(crate) const FOR_A_VISIT: f64 = 4.0;
    /// In temperatures, for the heaviest burden on the provider. Burdens differ by small fractions.
    pub(crate) const FOR_A_BURDEN: f64 = 32.0;
    /// In minutes of delay: more would cost the airline real money.
    pub(crate) const MOST_FOR_A_BURDEN: f64 = 0.4;
}

pub(crate) mod ejection_chain {
    /// A tail must have missed a constraint for so many epochs in a row, as swaps cure most sooner.
    pub(crate) const PATIENCE: u32 = 4;
    /// The tail, and then one by one those that it upsets. Longer chains seldom pay.
    pub(crate) const LONGEST: usize = 4;
    /// While more than one aircraft in so many is in breach, and more than a few, swaps are quicker.
    pub(crate) const ONE_IN: usize = 12;
    pub(crate) const A_FEW: usize = 3;
}

pub(crate) mod partial {
    /// An open flight costs so many times the dearest flown one, taken as so many minutes late. It
    /// must outweigh anything that leaving one open could save.
    pub(crate) const OPEN_FLIGHT: f64 = 100.0;
    /// Idle stand-ins at each node, ready to take flights off an aircraft.
    pub(crate) const SPARES: usize = 2;
    /// The open flights are chosen again while that leaves fewer, but no more often than this.
    pub(crate) const ROUNDS: usize = 3;
    /// Against the price of an open flight: a breach that no number of them is worth.
    pub(crate) const FORBIDDING: f64 = 300.0;
    /// Shares of the time that is left, which keep some for each later step: for seeking a whole
    /// plan, for counting aircraft, and for each search with open flights.
    pub(crate) const WHOLE_TIME: f64 = 0.3;
    pub(crate) const COUNTING_TIME: f64 = 0.2;
    pub(crate) const SEARCH_TIME: f64 = 0.4;
    /// Of such a search, how many flights are open gets the larger part, as it counts first.
    pub(crate) const FEWEST_TIME: f64 = 0.6;
}

pub(crate) mod ants {
    /// An ant looks at no more than this many departures. The heuristic favours the latest of them,
    /// which leaves the tightest connections to the ants behind.
    pub(crate) const CANDIDATES: usize = 3;
    /// The paper divides by a delay that can be zero, so the cost of this many minutes is added.
    pub(crate) const GUARD_MINUTES: f64 = 4.0;
    /// After so many trades for each aircraft, an iteration that is at a dead end is given up.
    pub(crate) const TRADES: usize = 200;
}
