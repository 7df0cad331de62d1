//! Every value that the searches were tuned with, and why it is what it is.

pub(crate) mod effort {
    /// A search from nothing prices so many swaps for each flight.
    pub(crate) const MOVES_FOR_A_FLIGHT: f64 = 2100.0;
    /// But no more than this times the root of the flights, since a large fleet offers many good
    /// swaps, and finds them sooner.
    pub(crate) const MOVES_FOR_THE_ROOT: f64 = 135_000.0;
    /// A swap takes longer the longer the rotations are. Beyond so many flights for each aircraft, a busy
    /// week's, there are fewer swaps in proportion, so that time grows no faster than the horizon.
    pub(crate) const LONG_ROTATION: f64 = 48.0;
    /// With several check types a swap takes about seven times as long, so there is this share of them.
    pub(crate) const MOVES_WITH_A_PROGRAMME: f64 = 0.27;
    /// If every tail has constraints, a search from nothing is so much hotter and longer, since fewer of
    /// its swaps are of any use.
    pub(crate) const RULED_HEAT: f64 = 2.4;
    pub(crate) const RULED_LENGTH: f64 = 2.2;
    /// A re-plan is cool and short, so that it stays near the earlier plan. It is twice this long if its start
    /// breaks a limit or a rule.
    pub(crate) const REPLAN_HEAT: f64 = 0.45;
    pub(crate) const REPLAN_LENGTH: f64 = 0.3;
    /// So many swaps take no time to speak of, so a shorter search is run again, up to so many times.
    pub(crate) const SMALL_SEARCH: f64 = 150_000.0;
    pub(crate) const MOST_RUNS: usize = 8;
    /// Where every rotation has a held flight, the moves that go with a swap make it so many times the work.
    pub(crate) const WORK_WITH_HOLDS: f64 = 3.0;
    /// With levers or retiming, a small search from nothing is up to so many times as long.
    pub(crate) const LENGTH_WITH_LEVERS: f64 = 4.0;
    /// This share of that is enough where rotations are generated, for tails that have no checks to place.
    pub(crate) const LENGTH_WHEN_GENERATING: f64 = 0.4;
    /// Any search is so many times as long where all rotations are short and have constraints.
    pub(crate) const RECOMBINED_LENGTH: f64 = 7.0;
    /// Both are made of runs of about this length. Shorter ones meet with too few good rotations. A search
    /// for any plan at all is as long, since few rules are met quickly if they can be.
    pub(crate) const SHORT_RUN: f64 = 0.25;
    /// The last of several runs starts at least so much hotter than the first, to get further from it.
    pub(crate) const FURTHER_HEAT: f64 = 9.0;
    /// Further runs for a search that has found no plan.
    pub(crate) const RETRIES: usize = 2;
}

pub(crate) mod cooling {
    /// The first and the last temperature, against the cost of an average flight. Above the first
    /// nothing takes shape, and below the last only small things move.
    pub(crate) const HOT: f64 = 0.35;
    pub(crate) const COLD: f64 = 0.03;
    /// The first is also at least this share of a fee or of the price of a change. The way to a
    /// better plan often leads through one with a check or a change more.
    pub(crate) const HOT_FOR_A_CHARGE: f64 = 0.35;
    /// Where changes have a price, the last is at least this share of it. Below that, no flight changes tail.
    pub(crate) const COLD_FOR_A_CHANGE: f64 = 0.3;
    /// If every flight may be shifted, the last is this share of what it would be. A shift is a finer step than a swap.
    pub(crate) const COLD_FOR_A_SHIFT: f64 = 0.2;
    /// With hardly any delay to pass on, an average flight counts as a fee or a minute over this.
    pub(crate) const FLIGHTS_FOR_A_CHARGE: f64 = 10.0;
    /// Under a time limit, a search starts on the scale of so many times a flight's share of the crowding.
    pub(crate) const CROWDING_IN_SCALE: f64 = 4.0;
    /// Over this last share of a run the temperature falls to zero.
    pub(crate) const QUENCH: f64 = 0.2;
    /// The best solution then gets up to so many epochs with no temperature. Later ones seldom find anything.
    pub(crate) const DESCENT_EPOCHS: usize = 12;
    /// Smaller groups would have too few aircraft on the ground together.
    pub(crate) const SMALLEST_GROUP: usize = 16;
    /// A large fleet's groups have between so many aircraft and twice as many.
    pub(crate) const USUAL_GROUP: usize = 48;
    /// A run has at least so many epochs, so that aircraft meet in many groups.
    pub(crate) const EPOCHS: f64 = 200.0;
    /// An epoch of so many moves is worth a deal, however few the flights.
    pub(crate) const MOVES_IN_EPOCH: f64 = 1000.0;
}

pub(crate) mod sweep {
    /// A departure is offered to one in so many of the aircraft beside it. More would spend the
    /// moves at the hubs alone.
    pub(crate) const OFFERED_ONE_IN: usize = 4;
    /// Where moves are scarce, in a large fleet or under a time limit, the hubs get still fewer.
    pub(crate) const SPARING_ONE_IN: usize = 8;
    /// A swap that was too dear is passed over so many times for each temperature that it would have added beyond
    /// two, but no more than so often, since what surrounds it changes.
    pub(crate) const WAIT_FOR_A_TEMPERATURE: f64 = 3.0;
    pub(crate) const LONGEST_WAIT: u8 = 30;
    /// So many offers take as long as pricing one swap.
    pub(crate) const OFFERS_FOR_A_MOVE: u64 = 8;
    /// While no more than one aircraft in so many is in breach, each of those is offered to all.
    pub(crate) const FEW_IN_BREACH: usize = 8;
}

pub(crate) mod shift {
    /// Times must stay in motion, or a swap would seldom pay: they suit the connections that it breaks.
    pub(crate) const SHIFTS_FOR_A_SWAP: f64 = 1.0;
    /// Under a budget, the premium on a minute rises by this factor after an epoch in which minutes ran out,
    /// and otherwise falls by it.
    pub(crate) const PREMIUM_STEP: f64 = 1.05;
}

pub(crate) mod levers {
    /// Transfers for each swap in a large case, where few are taken. A small case can afford one for each, and
    /// gets one more if every rotation is troubled.
    pub(crate) const LEAST_TRIES: f64 = 0.05;
    /// So many aircraft are looked at to find one that suits.
    pub(crate) const LOOKS: usize = 24;
}

pub(crate) mod recombine {
    /// In legs: two busy days'.
    pub(crate) const LONGEST_ROTATION: usize = 16;
    /// A pool holds no more, and recombining it takes up to so many steps for each swap of the search.
    pub(crate) const MOST_ROTATIONS: usize = 50_000;
    pub(crate) const STEPS_FOR_A_MOVE: usize = 30;
    /// Prices are found in so many stages, each at this share of the last one's temperature. Faster cooling leaves
    /// them behind.
    pub(crate) const STAGES: usize = 40;
    pub(crate) const COOLING: f64 = 0.87;
    /// The first stage's, against the cost of an average rotation.
    pub(crate) const FIRST_TEMPERATURE: f64 = 0.2;
    /// Each price is moved by so many times what would balance its row, which settles them sooner.
    pub(crate) const OVERSHOOT: f64 = 1.3;
    /// New rotations are sought until so many rounds in a row have found none of any use.
    pub(crate) const PATIENCE: usize = 6;
    /// A stage has up to so many rounds, each with so many new rotations for a class.
    pub(crate) const MOST_ROUNDS: usize = 4;
    pub(crate) const NEW_ROTATIONS: usize = 3;
    /// They are only as good as the prices, which then get so many times the steps to settle.
    pub(crate) const STEPS_WHEN_GENERATING: usize = 12;
}

pub(crate) mod penalty {
    /// The first price of the smallest breach of a limit, against the usual first temperature, and how far it
    /// grows over a run.
    pub(crate) const FIRST_BREACH: f64 = 0.36;
    pub(crate) const GROWTH: f64 = 4.0;
    /// So much flying, so many take-offs or so many minutes over a limit cost as much again. They are the same
    /// for every type, or a long interval would leave no slope to follow.
    pub(crate) const SLOPES: [f64; 3] = [170.0, 1.7, 340.0];
    /// In smallest breaches: a visit too few, and a turn that is too short, with one more for each minute.
    /// Those have little slope to follow, and so start dearer.
    pub(crate) const SHORTFALL: i64 = 5;
    /// While more than this share of aircraft is in breach, the fault is not theirs, and none is singled out.
    pub(crate) const MINORITY: f64 = 0.3;
    /// Rates of growth and decay, in e-folds over a whole run. Decay is the slower, or a breach
    /// would come straight back.
    pub(crate) const RISE: f64 = 60.0;
    pub(crate) const FALL: f64 = 10.0;
    /// No price grows further, so that sums stay exact.
    pub(crate) const MOST_FACTOR: f64 = 1e5;
    pub(crate) const MOST_PRICE: f64 = 1e10;
    /// An open flight with no price costs so many times the dearest flown one, taken as so many minutes late.
    /// It must outweigh anything that leaving one open could save.
    pub(crate) const OPEN_FLIGHT: f64 = 100.0;
    /// In such flights: a breach that no number of them is worth.
    pub(crate) const FORBIDDING: i64 = 300;
    /// In such flights: a commitment that a re-plan breaks. Several of them still cost less than a breach.
    pub(crate) const COMMITMENT: i64 = 30;
}

/// A passing charge on a check, which fades with the temperature. Without it, preferences that cost
/// next to nothing would go unnoticed: for fewer visits, and for easier ones.
pub(crate) mod nudge {
    /// A fee of so many temperatures is noticed by itself.
    pub(crate) const NOTICED_FEE: f64 = 2.0;
    /// What a fee lacks of that counts so many times, since a visit is easier to gain than to lose.
    pub(crate) const FOR_A_VISIT: f64 = 4.0;
    /// In temperatures, for the heaviest burden on the provider. Burdens differ by small fractions.
    pub(crate) const FOR_A_BURDEN: f64 = 32.0;
    /// In minutes of delay: more would cost the airline real money.
    pub(crate) const MOST_FOR_A_BURDEN: f64 = 0.4;
}

pub(crate) mod placement {
    /// Once a route has a placement, a cheaper one is sought for so many more decisions. That is enough to
    /// try all of a day's, and the first is seldom beaten on a longer route.
    pub(crate) const FURTHER_DECISIONS: usize = 300;
}

pub(crate) mod waypoints {
    /// Corridors are narrowed so many times at most. Later rounds find little.
    pub(crate) const CORRIDOR_ROUNDS: usize = 3;
    /// A gap of so many minutes in a tail's way costs as much as the miss itself. A steeper slope makes
    /// tails fight over flights.
    pub(crate) const GAP_MINUTES: f64 = 8000.0;
    /// A run is so much hotter if every tail starts with a constraint unmet. That fades by so many e-folds over a run.
    pub(crate) const ASTRAY_HEAT: f64 = 8.0;
    pub(crate) const FADING: f64 = 4.0;
    /// A miss costs at least so many temperatures, so that there are few at any time.
    pub(crate) const PRICE_IN_TEMPERATURES: f64 = 8.0;
    /// And at least so many times the usual first temperature. It rises by so many e-folds over a run. Each is
    /// given for constraints that are met at once, and for those that resist for the share `HARD` of a run.
    pub(crate) const LEAST_PRICE: [f64; 2] = [5.0, 18.0];
    pub(crate) const MISS_RISE: [f64; 2] = [10.0, 60.0];
    pub(crate) const HARD: f64 = 0.6;
    /// While the last few misses linger, prices rise and fall up to so many times as fast, after this share of a
    /// run. At the usual pace the run would cool around a miss that it can then no longer mend.
    pub(crate) const HASTE: f64 = 8.0;
    pub(crate) const LINGERING: f64 = 0.05;
    /// After this share of a run no price falls, since a miss would no longer be mended cheaply, and every
    /// preference costs its own price.
    pub(crate) const FALL_UNTIL: f64 = 0.7;
}

pub(crate) mod detours {
    /// The share of the cooling between two rounds of them. A round prices every switch.
    pub(crate) const EVERY: f64 = 0.01;
    /// So in a short search they are further apart: by so many swaps for each switch.
    pub(crate) const MOVES_FOR_A_SWITCH: f64 = 0.5;
    /// An aircraft is paired with at most so many that land after it, so that a huge hub takes linear time.
    pub(crate) const MOST_BESIDE: usize = 48;
    /// A switch may add no more delay than this share of the dearest miss.
    pub(crate) const MOST_DELAY: f64 = 0.3;
    /// In temperatures, for each switch, so that ways with few are preferred.
    pub(crate) const SWITCH_PRICE: f32 = 0.3;
    /// So many ways are priced in full for a miss, each blurred by so many more temperatures than the last.
    pub(crate) const DRAWS: usize = 12;
    pub(crate) const NOISE: f32 = 0.15;
}

pub(crate) mod conflict {
    /// Enough to pick four or five rules out of several hundred.
    pub(crate) const MOST_SEARCHES: usize = 60;
}

pub(crate) mod replan {
    /// Where changes have no stated price, one must still save so many minutes of delay. A saving of next to
    /// nothing would otherwise reshuffle a week.
    pub(crate) const LEAST_MINUTES_SAVED: f64 = 0.1;
    /// In any case it must save this much, so that of two plans that cost the same the nearer one wins.
    pub(crate) const LEAST_SAVING: f64 = 0.002;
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

    /// A run of sweeps from one temperature to another, each against the cost of an average flight.
    #[derive(Clone, Copy)]
    pub(crate) struct Stage {
        pub(crate) first_temperature: f64,
        pub(crate) last_temperature: f64,
        /// Its share of the sweeps that the work allows, and the most that gain anything.
        pub(crate) sweep_share: f64,
        pub(crate) most_sweeps: f64,
        /// How many times states of delay are added.
        pub(crate) refinements: usize,
        /// Its share of the time that is left, if there is a limit.
        pub(crate) time: f64,
    }

    /// A flight is taken to land no later than it ever does in the plan, and this. Connections with more
    /// slack are not told apart, which keeps the network small and loses next to nothing.
    pub(crate) const INHERITED_MINUTES: i32 = 180;
    /// For the same reason, no landing is connected to more departures than this one by one.
    pub(crate) const NEAR_DEPARTURES: usize = 48;

    /// Resource buckets for a counter or for the tails. With 256, rounding costs a few percent of a limit. A large
    /// network gets fewer, so that it still gets its sweeps.
    pub(crate) const BUCKETS: RangeInclusive<usize> = 48..=512;
    pub(crate) const BUCKETS_FOR_ALL_EDGES: usize = 18_000_000;
    /// A refinement adds no more states of delay than this at a vertex. Most get none or one.
    pub(crate) const MORE_STATES: usize = 20;
    /// Each is so many temperatures plus so many average flights: the uncharged cost that is worth a state, and
    /// how much dearer than the best a connection can be and still count as likely.
    pub(crate) const LEAST_GAIN: [f64; 2] = [0.3, 0.003];
    pub(crate) const LIKELY: [f64; 2] = [3.0, 0.05];

    /// Multipliers move by about a temperature in a sweep, and the cover multipliers start far from their best, so
    /// delay alone starts at a high temperature. The other subproblems' edge multipliers would not converge from there.
    /// The bound loses about the last temperature for each flight.
    pub(crate) const DELAY_ALONE: Stage = Stage {
        first_temperature: 4.0,
        last_temperature: 0.05,
        sweep_share: 0.7,
        most_sweeps: 200.0,
        refinements: 6,
        time: 0.12,
    };
    /// The rest of its time is for working out the bound.
    pub(crate) const ALL_SUBPROBLEMS: Stage = Stage {
        first_temperature: 0.06,
        last_temperature: 0.0005,
        sweep_share: 1.0,
        most_sweeps: 1000.0,
        refinements: 7,
        time: 0.95,
    };
    /// Refinements are spread evenly over a stage, from this share of it on.
    pub(crate) const FIRST_REFINEMENT: f64 = 0.03;
    /// More oscillates. With less, the multipliers that share out the fees do not converge.
    pub(crate) const MOMENTUM: f64 = 0.93;

    /// What an edge takes in a sweep, in buckets of a counter: for delay, and for each other subproblem.
    pub(crate) const WORK_FOR_DELAY: usize = 150;
    pub(crate) const WORK_FOR_A_SUBPROBLEM: usize = 48;
    /// The work allowed for each move of a search. It makes the bound take about 15 times as long.
    pub(crate) const WORK_FOR_A_MOVE: f64 = 2000.0;
    /// A small network converges in fewer sweeps.
    pub(crate) const SWEEPS_FOR_A_VERTEX: f64 = 8.0;
}
