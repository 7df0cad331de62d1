//! A visit's findings: the work that shows up on top of its workload.

use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{Minute, Scenarios, name_key};

/// Each share of the workload with its chance, from the least up. The chances come to 1.
#[derive(Default)]
pub(super) struct Overruns(Vec<(f64, f64)>);

impl Overruns {
    /// For a visit that is for these `checks` and `tasks`.
    pub(super) fn of(case: &provider::Case, checks: &[String], tasks: &[String]) -> Self {
        let named = if checks.is_empty() { tasks } else { checks }
            .iter()
            .filter_map(|name| Self::of_work(case, name));
        let worst = named.max_by(|one, other| one.mean().total_cmp(&other.mean()));
        worst
            .or_else(|| Self::of_work(case, ""))
            .or_else(|| Self::learnt(case.past_jobs.iter()))
            .unwrap_or_default()
    }

    fn of_work(case: &provider::Case, name: &str) -> Option<Self> {
        let Some(stated) =
            case.findings.iter().find(|findings| name_key(&findings.work) == name_key(name))
        else {
            return Self::learnt(
                case.past_jobs.iter().filter(|job| name_key(&job.work) == name_key(name)),
            );
        };
        let mut outcomes = Vec::from_iter(
            stated.overruns.iter().map(|overrun| (overrun.percent() / 100.0, overrun.chance())),
        );
        outcomes
            .push((0.0, (1.0 - outcomes.iter().map(|outcome| outcome.1).sum::<f64>()).max(0.0)));
        Some(Self::sorted(outcomes))
    }

    fn learnt<'a>(jobs: impl Iterator<Item = &'a provider::PastJob> + Clone) -> Option<Self> {
        let count = jobs.clone().count();
        let outcome = |job: &provider::PastJob| {
            ((job.actual_hours() / job.planned_hours() - 1.0).max(0.0), 1.0 / count as f64)
        };
        (count > 0).then(|| Self::sorted(jobs.map(outcome).collect()))
    }

    fn sorted(mut outcomes: Vec<(f64, f64)>) -> Self {
        outcomes.sort_by(|one, other| one.0.total_cmp(&other.0));
        Self(outcomes)
    }

    pub(super) fn mean(&self) -> f64 {
        self.0.iter().map(|(share, chance)| share * chance).sum()
    }

    /// In worker-minutes for each scenario, or none at all. The scenarios use up the outcomes in turn.
    pub(super) fn in_scenarios(
        mut self,
        (arrival, hours): (Minute, f64),
        scenarios: &Scenarios,
    ) -> Vec<i32> {
        if self.0.is_empty() {
            return Vec::new();
        }
        let (chances, mut work) =
            (Vec::from_iter(scenarios.probabilities()), vec![0; scenarios.count()]);
        self.0.reverse();
        for scenario in scenarios.by_findings(arrival, hours) {
            let (mut wanted, mut sum) = (chances[scenario], 0.0);
            while let Some((share, left)) = self.0.last_mut().filter(|_| wanted > 0.0) {
                let taken = wanted.min(*left);
                (sum, wanted, *left) = (sum + taken * *share, wanted - taken, *left - taken);
                self.0.pop_if(|outcome| outcome.1 <= 0.0);
            }
            work[scenario] = (60.0 * hours * sum / chances[scenario] - 1e-4).ceil() as i32;
        }
        work
    }
}
