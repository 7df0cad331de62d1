//! Raises one fleet's bound: first with delay alone, which is quick and finds the cover multipliers,
//! and then with the limits and the tails too.

use tailpact_solver_options::Budget;

use super::{
    counters,
    delay_states::{DelayStates, Refinement},
    multipliers::Multipliers,
    network::Network,
    paths::{Paths, PathsIn},
    subproblem::Subproblem,
    tails,
};
use crate::{
    parameters::bound::*,
    search::{Clock, Effort},
};

struct Ascent<'a> {
    network: &'a Network<'a>,
    states: DelayStates<'a>,
    multipliers: Multipliers<'a>,
    scale: f64,
}

/// `scale` is the cost of an average flight.
pub(super) fn bound(network: &Network, scale: f64, budget: &Budget) -> f64 {
    let edges = network.edges.len().max(1);
    let buckets = (BUCKETS_FOR_ALL_EDGES / edges).clamp(*BUCKETS.start(), *BUCKETS.end());
    let mut subproblems = counters::subproblems(network, buckets);
    subproblems.extend(tails::subproblem(network, buckets));
    let work: usize =
        subproblems.iter().map(|subproblem| WORK_FOR_A_SUBPROBLEM + subproblem.width(0)).sum();
    let afforded = WORK_FOR_A_MOVE * Effort::full_moves(network.settled.problem);
    let sweeps = (afforded / ((WORK_FOR_DELAY + work) * edges) as f64)
        .min(SWEEPS_FOR_A_VERTEX * network.vertices.len() as f64);

    let mut states = DelayStates::new(network);
    let multipliers = Multipliers::new(network, PathsIn::boxed(network, states.subproblem(None)));
    let mut ascent = Ascent { network, states, multipliers, scale };
    let mut best = 0.0_f64;
    let later =
        subproblems.into_iter().map(|subproblem| PathsIn::boxed(network, subproblem)).collect();
    let stages: [(Vec<Box<dyn Paths>>, _); 2] =
        [(Vec::new(), DELAY_ALONE), (later, ALL_SUBPROBLEMS)];
    for (subproblems, stage) in stages {
        if !ascent.multipliers.add_subproblems(subproblems, budget) {
            break;
        }
        let sweeps = (sweeps * stage.sweep_share).min(stage.most_sweeps);
        best = best.max(ascent.run(stage, sweeps, &budget.share(stage.time)));
    }
    best
}

impl Ascent<'_> {
    /// Returns the highest bound that it finds.
    fn run(&mut self, stage: Stage, sweeps: f64, budget: &Budget) -> f64 {
        let mut clock = Clock::new(sweeps.ceil() as u64, budget);
        let (mut refined, mut since_refinement) = (0, 0.0);
        // Later sweeps can lower the bound, so it is worked out whenever half of what was left has passed.
        let (mut best, mut next_bound) = (0.0_f64, 0.5);
        while clock.progress < 1.0 && !budget.spent() {
            let temperature = self.scale
                * stage.first_temperature
                * (stage.last_temperature / stage.first_temperature).powf(clock.progress);
            let due = (clock.progress - FIRST_REFINEMENT) * stage.refinements as f64;
            if refined < stage.refinements && due >= refined as f64 {
                self.refine(temperature);
                (refined, since_refinement) = (refined + 1, 0.0_f64);
            }
            // Momentum starts again after a refinement, or it would amplify the jump in the multipliers.
            let momentum = (since_refinement / (since_refinement + 3.0)).min(MOMENTUM);
            self.multipliers.extrapolate(momentum as f32);
            self.multipliers.sweep(temperature);
            since_refinement += 1.0;
            clock.tick();
            if (next_bound..1.0).contains(&clock.progress) {
                best = best.max(self.multipliers.bound());
                next_bound = clock.progress.midpoint(1.0);
            }
        }
        best.max(self.multipliers.bound())
    }

    fn refine(&mut self, temperature: f64) {
        let cost = |[temperatures, flights]: [f64; 2]| {
            (temperatures * temperature + flights * self.scale) as f32
        };
        let (least_gain, likely) = (cost(LEAST_GAIN), cost(LIKELY));
        let subproblem = self.states.subproblem(Some(Refinement {
            multipliers: &self.multipliers,
            least_gain,
            likely,
        }));
        self.multipliers.replace_delay(PathsIn::boxed(self.network, subproblem));
    }
}
