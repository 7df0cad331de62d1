//! Raises one fleet's bound: first with delay alone, which is quick and settles the prizes, and then
//! with the limits and the tails too.

use tailpact_solver_options::Budget;

use super::{
    counters,
    delay_states::{DelayStates, Guide},
    multipliers::Multipliers,
    network::Network,
    paths::{Paths, PathsIn},
    settled::Settled,
    tails,
    view::View,
};
use crate::{
    parameters::bound::*,
    search::{Clock, Effort},
};

struct Ascent<'a> {
    network: &'a Network,
    states: DelayStates<'a>,
    multipliers: Multipliers<'a>,
    scale: f64,
}

/// `scale` is the cost of an average flight.
pub(super) fn bound(settled: &Settled, network: &Network, scale: f64, budget: &Budget) -> f64 {
    let edges = network.edges.len().max(1);
    let lanes = (LANES_FOR_ALL_EDGES / edges).clamp(*LANES.start(), *LANES.end());
    let mut views = counters::views(settled, network, lanes);
    views.extend(tails::view(settled, network, lanes));
    let work: usize = views.iter().map(|view| WORK_FOR_A_VIEW + view.width(0)).sum();
    let afforded = WORK_FOR_A_MOVE * Effort::full_moves(settled.problem);
    let sweeps = (afforded / ((WORK_FOR_DELAY + work) * edges) as f64)
        .min(MOST_SWEEPS.min(SWEEPS_FOR_A_VERTEX * network.vertices.len() as f64));

    let mut states = DelayStates::new(settled, network);
    let multipliers = Multipliers::new(network, PathsIn::boxed(network, states.view(None)));
    let mut ascent = Ascent { network, states, multipliers, scale };
    let mut best = 0.0_f64;
    let later = views.into_iter().map(|view| PathsIn::boxed(network, view)).collect();
    let stages: [(Vec<Box<dyn Paths>>, _, _); 2] = [
        (Vec::new(), DELAY_ALONE, (sweeps * DELAY_ALONE_LENGTH).min(MOST_SWEEPS_ALONE)),
        (later, ALL_VIEWS, sweeps),
    ];
    for (views, stage, sweeps) in stages {
        if !ascent.multipliers.add_views(views, budget) {
            break;
        }
        best = best.max(ascent.run(stage, sweeps, &budget.share(stage.time)));
    }
    best
}

impl Ascent<'_> {
    /// Returns the best bound on its way.
    fn run(&mut self, stage: Stage, sweeps: f64, budget: &Budget) -> f64 {
        let mut clock = Clock::new(sweeps.ceil() as u64, budget);
        let (mut refined, mut undisturbed) = (0, 0.0);
        // The bound is worked out several times, in case the last sweeps go astray.
        let (mut best, mut next_bound) = (0.0_f64, FIRST_BOUND);
        while clock.progress < 1.0 && !budget.spent() {
            let temperature =
                self.scale * stage.hot * (stage.cold / stage.hot).powf(clock.progress);
            let due = (clock.progress - FIRST_REFINEMENT) / REFINING * stage.refinements as f64;
            if refined < stage.refinements && due >= refined as f64 {
                self.refine(temperature);
                (refined, undisturbed) = (refined + 1, -SETTLING_SWEEPS);
            }
            let run_up = f64::max(undisturbed, 0.0);
            self.multipliers.coast((run_up / (run_up + 3.0)).min(MOMENTUM) as f32);
            self.multipliers.sweep(temperature);
            undisturbed += 1.0;
            clock.tick();
            if (next_bound..1.0).contains(&clock.progress) {
                best = best.max(self.multipliers.bound());
                next_bound = clock.progress.midpoint(1.0) + BOUND_EVERY;
            }
        }
        best.max(self.multipliers.bound())
    }

    fn refine(&mut self, temperature: f64) {
        let cost = |[temperatures, flights]: [f64; 2]| {
            (temperatures * temperature + flights * self.scale) as f32
        };
        let (least_catch, likely) = (cost(LEAST_CATCH), cost(LIKELY));
        let view =
            self.states.view(Some(Guide { multipliers: &self.multipliers, least_catch, likely }));
        self.multipliers.replace_delay(PathsIn::boxed(self.network, view));
    }
}
