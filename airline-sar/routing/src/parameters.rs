//! Every value that the searches were tuned with, and why it is what it is.

pub(crate) mod effort {
    /// A search from nothing prices so many swaps for each flight.
    pub(crate) const MOVES_FOR_A_FLIGHT: f64 = 3000.0;
    /// But no more than this times the root of the flights, since a large fleet offers many good
    /// swaps, and finds them sooner.
    pub(crate) const MOVES_FOR_THE_ROOT: f64 = 150_000.0;
    /// From so many aircraft, a fleet is searched in more than two groups. Melting would never have all its
    /// constraints met at once, so detours take its place.
    pub(crate) const LARGE_FLEET: usize = 256;
    /// A swap takes longer the longer the rotations are. Beyond so many flights for each aircraft, a busy
    /// week's, there are fewer swaps in proportion, so that time grows no faster than the horizon.
    pub(crate) const LONG_ROTATION: f64 = 48.0;
    /// Under a programme a swap takes about seven times as long, so there is this share of them, unless they are
    /// few anyway. All of them would save about 0.1% more.
    pub(crate) const PROGRAMME_MOVES: f64 = 0.3;
    pub(crate) const FEW_MOVES: f64 = 100_000.0;
    /// Without waypoints, the heat that is added if every tail starts with a constraint unmet.
    pub(crate) const ASTRAY_HEAT: f64 = 4.0;
    /// Where tails have constraints, a search from nothing is so much hotter and longer, since fewer of
    /// its swaps are of any use.
    pub(crate) const CONSTRAINED_HEAT: f64 = 1.7;
    pub(crate) const CONSTRAINED_LENGTH: f64 = 1.5;
    /// With fewer flights than this for each aircraft, a fleet falls into many sets that hardly meet. It
    /// then gets so many hot, short searches instead, and each set takes its best.
    pub(crate) const SHORT_ROTATION: usize = 8;
    pub(crate) const RESTARTS: usize = 24;
    pub(crate) const RESTART_HEAT: f64 = 5.0;
    pub(crate) const RESTART_LENGTH: f64 = 0.5;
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
    /// Under a time limit, a search starts on the scale of so many times a flight's share of the crowding.
    pub(crate) const CROWDING_IN_SCALE: f64 = 4.0;
    /// Over this last share of a run the temperature falls to zero, so that it ends in a descent.
    pub(crate) const QUENCH: f64 = 0.125;
    /// Smaller groups would have too few aircraft on the ground together.
    pub(crate) const SMALLEST_GROUP: usize = 16;
    /// A large fleet's groups have between so many aircraft and twice as many.
    pub(crate) const USUAL_GROUP: usize = 48;
    /// Its shorter searches, such as those of a negotiation, get only so many. With eight, a negotiation took half as long
    /// again on two cores.
    pub(crate) const GROUPS_OF_A_SHORT_SEARCH: usize = 4;
    /// With more groups than this, epochs are shorter in proportion. A small group has soon tried all its pairs.
    pub(crate) const FEW_GROUPS: f64 = 2.4;
    /// A run has about so many epochs, so that aircraft meet in many groups.
    pub(crate) const EPOCHS: f64 = 200.0;
    /// An epoch of so many moves is worth a deal, however few the flights.
    pub(crate) const MOVES_IN_EPOCH: f64 = 1000.0;
}

pub(crate) mod sweep {
    /// A departure is offered to one in so many of the aircraft beside it. More would spend the
    /// moves at the hubs alone.
    pub(crate) const OFFERED_ONE_IN: usize = 4;
    /// Where moves are scarce, in a large fleet or under a time limit, the hubs get still fewer.
    pub(crate) const SPARING_ONE_IN: usize = 16;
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
    /// Likewise for each type that a programme's check satisfies, so that none is done for nothing.
    pub(crate) const ITEM_TIE_BREAK: f64 = 0.0001;
    /// A fee of so many temperatures is noticed by itself.
    pub(crate) const NOTICED_FEE: f64 = 2.0;
    /// What a fee lacks of that counts so many times, since a visit is easier to gain than to lose.
    pub(crate) const FOR_A_VISIT: f64 = 4.0;
    /// In temperatures, for the heaviest burden on the provider. Burdens differ by small fractions.
    pub(crate) const FOR_A_BURDEN: f64 = 32.0;
    /// In minutes of delay: more would cost the airline real money.
    pub(crate) const MOST_FOR_A_BURDEN: f64 = 0.4;
}

pub(crate) mod programme {
    /// Once a route has a placement, a cheaper one is sought for so many more decisions. That is enough to
    /// try all of a day's, and the first is seldom beaten on a longer route.
    pub(crate) const FURTHER_DECISIONS: usize = 300;
    /// Where days have a price, a visit is put off until so many minutes before the departure, or twice its
    /// standard time. The last hours would save little, and leave the provider no room.
    pub(crate) const PRICED_WINDOW: i32 = 720;
    /// So much flying, so many take-offs or so many minutes over a limit cost as much again as the smallest
    /// breach. They are the same for every type, or a long interval would leave no slope to follow.
    pub(crate) const SLOPES: [f64; 3] = [100.0, 1.0, 200.0];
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

pub(crate) mod bound {
    use std::ops::RangeInclusive;

    use crate::bound::Stage;

    /// A flight is taken to land no later than it ever does in the plan, and this. Connections with more
    /// slack are not told apart, which keeps the network small and loses next to nothing.
    pub(crate) const INHERITED_MINUTES: i32 = 180;
    /// For the same reason, no landing is connected to more departures than this one by one.
    pub(crate) const NEAR_DEPARTURES: usize = 48;

    /// States for a counter or for the tails. With 256, rounding costs a few percent of a limit. A large
    /// network gets fewer, so that it still gets its sweeps.
    pub(crate) const LANES: RangeInclusive<usize> = 48..=512;
    pub(crate) const LANES_FOR_ALL_EDGES: usize = 18_000_000;
    /// A refinement adds no more states of delay than this at a vertex. Most get none or one.
    pub(crate) const MORE_STATES: usize = 20;
    /// Each is so many temperatures plus so many average flights: the escaped cost that is worth a state, and
    /// how much dearer than the best a connection can be and still count as likely.
    pub(crate) const LEAST_CATCH: [f64; 2] = [0.3, 0.003];
    pub(crate) const LIKELY: [f64; 2] = [3.0, 0.05];

    /// Multipliers move by about a temperature in a sweep, and prizes have far to go, so delay alone starts very
    /// hot. Such heat would leave the other views with tolls that they never shake off. The bound loses about
    /// the last temperature for each flight.
    pub(crate) const DELAY_ALONE: Stage =
        Stage { hot: 4.0, cold: 0.05, refinements: 6, time: 0.12 };
    /// The rest of its time is for working out the bound.
    pub(crate) const ALL_VIEWS: Stage =
        Stage { hot: 0.06, cold: 0.0005, refinements: 7, time: 0.95 };
    /// Refinements are spread over this share of a stage, after the first sweeps.
    pub(crate) const FIRST_REFINEMENT: f64 = 0.03;
    pub(crate) const REFINING: f64 = 0.9;
    /// After one, momentum waits so many sweeps, or it would carry the upset on.
    pub(crate) const SETTLING_SWEEPS: f64 = 2.0;
    /// More would swing, and less leaves the prices of the fees half found.
    pub(crate) const MOMENTUM: f64 = 0.93;

    /// What an edge takes in a sweep, in states of a counter: for delay, and for each other view.
    pub(crate) const WORK_FOR_DELAY: usize = 150;
    pub(crate) const WORK_FOR_A_VIEW: usize = 48;
    /// The work allowed for each move of a search. It makes the bound take about 15 times as long.
    pub(crate) const WORK_FOR_A_MOVE: f64 = 1500.0;
    /// More gain nothing, and a small network settles sooner.
    pub(crate) const SWEEPS_FOR_A_VERTEX: f64 = 8.0;
    pub(crate) const MOST_SWEEPS: f64 = 1000.0;
    /// The same for delay alone, and its sweeps against those of all views.
    pub(crate) const MOST_SWEEPS_ALONE: f64 = 200.0;
    pub(crate) const DELAY_ALONE_LENGTH: f64 = 0.7;
    /// When the bound is first worked out, and the least share of the sweeps between two times.
    pub(crate) const FIRST_BOUND: f64 = 0.6;
    pub(crate) const BOUND_EVERY: f64 = 0.01;
}

pub(crate) mod waypoints {
    /// Of a time limit, melting may take this share. A plan that is in breach is of no use.
    pub(crate) const MELT_TIME: f64 = 0.6;
    /// Corridors are narrowed so many times at most. Later rounds find little.
    pub(crate) const CORRIDOR_ROUNDS: usize = 3;
    /// A gap of so many minutes in a tail's way costs as much as the miss itself. A steeper slope makes
    /// tails fight over flights.
    pub(crate) const GAP_MINUTES: f64 = 8000.0;

    /// Melting is so much hotter than a search from nothing that delay no longer counts.
    pub(crate) const MELT_HEAT: f64 = 30.0;
    /// It gives up after so many times the moves of a full search.
    pub(crate) const MELT_LENGTH: f64 = 3.0;
    /// While melting, prices rise and fall by so many e-folds in the moves of a full search. Faster ones
    /// chase a miss from one constraint to the next.
    pub(crate) const MELT_RISE: f64 = 200.0;
    pub(crate) const MELT_FALL: f64 = 80.0;
    /// The share of the cooling that it takes to come down from there, without losing what was met.
    pub(crate) const RAMP: f64 = 0.12;

    /// A miss costs at least so many temperatures, so that there are few at any time.
    pub(crate) const PRICE_IN_TEMPERATURES: f64 = 8.0;
    /// And at least so many times the highest usual temperature. While cooling, it rises by so many
    /// e-folds over the run. Each is given for constraints that were met at once, which can be let go for
    /// a while to find cheaper plans, and for those that took `HARD_MELT` of a full search, which cannot.
    pub(crate) const LEAST_PRICE: [f64; 2] = [5.0, 18.0];
    pub(crate) const COOLING_RISE: [f64; 2] = [10.0, 60.0];
    pub(crate) const HARD_MELT: f64 = 0.3;
    /// After this share of the cooling no price falls, since a miss would no longer be mended cheaply.
    /// If there is still no plan by then, prices rise as they do while melting.
    pub(crate) const FALL_UNTIL: f64 = 0.7;
}

pub(crate) mod detours {
    /// The share of the cooling between two rounds of them. A round prices every switch.
    pub(crate) const EVERY: f64 = 0.01;
    /// So in a short search they are further apart: by so many swaps for each switch.
    pub(crate) const MOVES_FOR_A_SWITCH: f64 = 0.5;
    /// Constraints that are still missed after this share of the cooling count as hard.
    pub(crate) const HARD: f64 = 0.6;
    /// An aircraft is paired with at most so many that land after it, so that a huge hub takes linear time.
    pub(crate) const MOST_BESIDE: usize = 48;
    /// A switch may add no more delay than this share of the dearest miss.
    pub(crate) const MOST_DELAY: f64 = 0.3;
    /// In temperatures, for each switch, so that ways with few are preferred.
    pub(crate) const TOLL: f32 = 0.3;
    /// So many ways are priced in full for a miss, each blurred by so many more temperatures than the last.
    pub(crate) const DRAWS: usize = 12;
    pub(crate) const NOISE: f32 = 0.15;
}

pub(crate) mod conflict {
    /// Each search for any plan at all, against a full one. Few rules are met quickly if they can be.
    pub(crate) const SEARCH_LENGTH: f64 = 0.2;
    /// Enough to pick four or five rules out of several hundred.
    pub(crate) const MOST_SEARCHES: usize = 60;
}

pub(crate) mod retiming {
    use crate::search::Effort;

    /// After the first rotations have their times, they are searched again, and once more after the joint search.
    /// More turns find nothing, as rotations and times then suit each other.
    pub(crate) const SECOND: Effort = Effort { heat: 0.8, length: 0.45 };
    pub(crate) const LAST: Effort = Effort { heat: 0.5, length: 0.4 };

    /// Each search's share of the time that is left. The rest of the last is for timing what it finds.
    pub(crate) const FIRST_TIME: f64 = 0.35;
    pub(crate) const SECOND_TIME: f64 = 0.3;
    pub(crate) const JOINT_TIME: f64 = 0.45;
    pub(crate) const LAST_TIME: f64 = 0.8;
    /// The same for a plan that has times already, and for each search that makes room.
    pub(crate) const WARM_TIME: f64 = 0.7;
    pub(crate) const EASED_TIME: f64 = 0.3;
    /// A search that makes room only needs some plan, as the turns improve it.
    pub(crate) const EASED_LENGTH: f64 = 0.3;

    /// Restarts are so many over the square of the flights. Among many, chance finds nothing better.
    pub(crate) const RESTARTS_BY_FLIGHTS: usize = 6000;
    pub(crate) const MOST_RESTARTS: usize = 60;
    pub(crate) const WARM_RESTARTS_ONE_IN: usize = 6;
    pub(crate) const RESTART: Effort = Effort { heat: 1.0, length: 0.1 };
    pub(crate) const RESTART_TIME: f64 = 0.3;
    pub(crate) const SHAKES_FOR_A_RESTART: usize = 5;

    /// So many flights in a row move together at most, and not across so many minutes of slack.
    pub(crate) const LONGEST_BLOCK: usize = 8;
    pub(crate) const LONG_GROUND: i32 = 180;
    /// A move that pushes more series than this seldom pays.
    pub(crate) const MOST_TAKEN_ALONG: usize = 64;
    /// A descent settles in far fewer.
    pub(crate) const MOST_PASSES: usize = 100;
    /// A broken limit or rule counts as a ground time that is so many minutes short.
    pub(crate) const BREACH_MINUTES: i64 = 1000;
    pub(crate) const TIE_BREAK: f64 = 0.0001;

    /// Under a budget, the first and the last premium on a minute moved, against the top rate of delay, and how
    /// it falls. A minute can spare several flights theirs.
    pub(crate) const DEAREST_MINUTE: f64 = 3.0;
    pub(crate) const CHEAPEST_MINUTE: f64 = 0.002;
    pub(crate) const PREMIUM_FALL: f64 = 0.85;

    pub(crate) mod joint {
        /// Its tries, against the moves of a full routing search. Ten times as many save 0.3% more.
        pub(crate) const LENGTH: f64 = 0.7;
        /// As for the routing search.
        pub(crate) const HOT: f64 = 0.3;
        pub(crate) const COLD: f64 = 0.02;
        pub(crate) const QUENCH: f64 = 0.1;
        /// A shift is tried for one swap in so many, with so many flights in a row at most, and so many pushed on.
        pub(crate) const SHIFT_ONE_IN: usize = 4;
        pub(crate) const LONGEST_BLOCK: usize = 4;
        pub(crate) const LONGEST_PUSH: usize = 4;
        /// A swap's partner is drawn so often at most, from the last 2, 4, 8 and so on to land.
        pub(crate) const DRAWS: usize = 4;
        pub(crate) const REACHES: u32 = 6;
    }
}

pub(crate) mod replan {
    /// Where changes have no stated price, one must still save so many minutes of delay. A saving of next to
    /// nothing would otherwise reshuffle a week.
    pub(crate) const RELUCTANCE_MINUTES: f64 = 0.1;
    /// In any case it must save this much, so that of two plans that cost the same the nearer one wins.
    pub(crate) const LEAST_RELUCTANCE: f64 = 0.002;
    /// A search is so much cooler and shorter, since what has melted does not find its way back.
    pub(crate) const HEAT: f64 = 0.3;
    pub(crate) const LENGTH: f64 = 0.25;
    /// Up to so many flights it does, and the usual search takes no time.
    pub(crate) const FEW_FLIGHTS: usize = 60;
}

pub(crate) mod recovery {
    /// Moves for each flight, and at least. Most are turned down at a glance.
    pub(crate) const MOVES_FOR_A_FLIGHT: usize = 400;
    pub(crate) const FEWEST_MOVES: usize = 30_000;
    pub(crate) const MOST_MOVES: usize = 4_000_000;
    /// Up to so many flights, it is worth melting the plan, so many times. A larger one is only improved on.
    pub(crate) const FEW_FLIGHTS: usize = 40;
    pub(crate) const RESTARTS: usize = 6;
    /// A run cools to this share of its first temperature.
    pub(crate) const COOLING: f64 = 0.01;
    /// While it melts, a breach or an open flight costs so many first temperatures, and by its end so many times that.
    pub(crate) const FIRST_PENALTY: f64 = 1.5;
    pub(crate) const PENALTY_GROWTH: f64 = 30.0;
    /// How often a move begins with an open flight or a rotation that uses a lever, if there is one.
    pub(crate) const FOCUS: f64 = 0.5;
    /// Up to so many ferries or soft rules in a rotation are tried in every combination.
    pub(crate) const TRIED_APART: usize = 3;
    /// So many rotations' prices are remembered.
    pub(crate) const REMEMBERED: usize = 200_000;
    /// The shares of the time left: for each first plan, and for the levers. The rest is for the usual search.
    pub(crate) const START_TIME: f64 = 0.3;
    pub(crate) const LEVER_TIME: f64 = 0.5;
    /// The usual search then only refines.
    pub(crate) const LAST_HEAT: f64 = 0.3;
    pub(crate) const LAST_LENGTH: f64 = 0.5;
}
