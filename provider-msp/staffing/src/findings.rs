//! Findings: work that shows up once a job is under way, as a share of its workload.

use std::collections::BTreeMap;

use tailpact_shared_model::{Scenarios, Visit, WorkPackage, name_key};

/// How one kind of work overruns.
#[derive(Clone)]
pub(crate) struct Distribution {
    /// From the least share up: the chance of it or less, and what those add to the mean. It ends with a chance of 1.
    steps: Vec<(f64, f64)>,
}

/// By the key of a check's or a task's name. The empty one is for all other work.
#[derive(Clone, Default)]
pub(crate) struct Findings(pub(crate) BTreeMap<String, Distribution>);

impl Distribution {
    /// `outcomes` are shares and their chances. What is left of the chances is that of no findings.
    pub(crate) fn new(mut outcomes: Vec<(f64, f64)>) -> Self {
        outcomes.sort_by(|one, other| one.0.total_cmp(&other.0));
        let none = (1.0 - outcomes.iter().map(|&(_, chance)| chance).sum::<f64>()).max(0.0);
        let mut steps = vec![(0.0, 0.0), (none, 0.0)];
        for (share, chance) in outcomes {
            let (below, mean) = steps[steps.len() - 1];
            steps.push((below + chance, mean + chance * share));
        }
        Self { steps }
    }

    pub(crate) fn mean(&self) -> f64 {
        self.steps[self.steps.len() - 1].1
    }

    /// What the outcomes up to the quantile `chance` add to the mean.
    fn mean_below(&self, chance: f64) -> f64 {
        let next = self.steps.partition_point(|step| step.0 <= chance);
        let (from, below) = self.steps[next - 1];
        self.steps
            .get(next)
            .map_or(below, |&(to, above)| below + (above - below) * (chance - from) / (to - from))
    }

    /// For each scenario, the worker-minutes that a visit gains. Each scenario takes the mean of a slice of the
    /// distribution that is as likely as it is, so that even a few scenarios have the whole risk.
    pub(crate) fn draw(&self, visit: &Visit, scenarios: &Scenarios) -> Vec<i32> {
        let chances = Vec::from_iter(scenarios.probabilities());
        let (mut gained, mut from) = (vec![0; chances.len()], 0.0);
        for scenario in scenarios.by_findings(visit.arrival, visit.workload_hours) {
            let to = from + chances[scenario];
            let share = (self.mean_below(to) - self.mean_below(from)) / chances[scenario];
            gained[scenario] = (60.0 * visit.workload_hours * share - 1e-4).ceil().max(0.0) as i32;
            from = to;
        }
        gained
    }
}

impl Findings {
    /// Of a package's checks, or with none of its tasks, the one that overruns most.
    pub(crate) fn of(&self, package: Option<&WorkPackage>) -> Option<&Distribution> {
        let names =
            package.map(|work| if work.checks.is_empty() { &work.tasks } else { &work.checks });
        let listed = names.into_iter().flatten().filter_map(|name| self.0.get(&*name_key(name)));
        listed.max_by(|one, other| one.mean().total_cmp(&other.mean())).or(self.0.get(""))
    }
}
