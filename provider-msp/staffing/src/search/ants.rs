//! The paper's lower-level ant colony (section 5.2). The graph has a layer for each visit and a node
//! for each team size, and there are as many ants as visits. Work starts as soon as its team is free,
//! the earliest due first.

use rand::RngExt;
use tailpact_ant_colony::{Colony, Parameters, Walk};
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::Search;
use crate::{
    pricing::{Entry, Pricer},
    subproblem::{Assignment, Subproblem},
    team::TeamOption,
};

/// The way into a layer, by its job, with a team.
type Arc = (usize, i32);

impl Search<'_> {
    /// Returns the best cost after each iteration. An earlier staffing is the best so far only if
    /// it covers every visit.
    pub(crate) fn send_ants(&mut self, parameters: Parameters, budget: &Budget) -> Vec<f64> {
        if !self.unsettled.contains(&true) {
            return vec![self.cost.amount()];
        }
        let (subproblem, mut pricer) = (self.subproblem, Pricer::new(self.subproblem));
        let (booked, own): (Vec<Entry>, Vec<Entry>) =
            self.plan.iter().partition(|entry| subproblem.jobs[entry.0].is_booked());
        let layers: Vec<usize> = own.iter().map(|entry| entry.0).collect();
        let mut best_cost = if self.inherited { self.cost } else { Money::MAX };
        let iteration = |colony: &mut Colony<Arc>| {
            let mut best = None;
            for _ in (0..layers.len()).take_while(|&ant| ant == 0 || !budget.spent()) {
                let mut plan = choose_teams(subproblem, &layers, colony);
                plan.sort_by_key(|&(job, _)| subproblem.jobs[job].due);
                plan.splice(..0, booked.iter().copied());
                pricer.make_fit(&mut plan);
                plan.sort_by_key(|entry| entry.0);
                if let Some(cost) = pricer.price(&plan, best_cost).filter(|&cost| cost < best_cost)
                {
                    (best, best_cost) = (Some(walk(plan, cost)), cost);
                }
            }
            best
        };
        let earlier = self.inherited.then(|| walk(self.plan.clone(), self.cost));
        let (best, convergence) =
            Colony::new(parameters, self.rng.random()).run(earlier, iteration, || budget.spent());
        if let Some(best) = best {
            (self.plan, self.cost) = best.solution;
        }
        convergence
    }
}

fn choose_teams(subproblem: &Subproblem, layers: &[usize], colony: &mut Colony<Arc>) -> Vec<Entry> {
    let choose = |&index: &usize| {
        let job = &subproblem.jobs[index];
        // Teams too slow for the deadline are no option, unless all are.
        let too_slow =
            job.teams.iter().take_while(|team| job.earliest + team.minutes > job.deadline);
        let teams = &job.teams[too_slow.count().min(job.teams.len() - 1)..];
        let heuristic = |team: &TeamOption| 1.0 / (f64::from(team.size) * team.labour).max(0.01);
        let options: Vec<_> =
            teams.iter().map(|team| ((index, team.size), heuristic(team))).collect();
        let team = teams[colony.choose(&options)];
        (index, Assignment { team, start: job.earliest })
    };
    layers.iter().map(choose).collect()
}

fn walk(plan: Vec<Entry>, cost: Money) -> Walk<Arc, (Vec<Entry>, Money)> {
    let arcs = plan.iter().map(|&(job, assigned)| (job, assigned.team.size));
    Walk { arcs: arcs.collect(), faults: 0, cost: cost.amount(), solution: (plan, cost) }
}
