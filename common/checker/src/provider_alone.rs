//! A provider's side by itself: its staffing of the visits that it was told of, its ready times and its costs.

use tailpact_proto::provider::v1 as provider;
use tailpact_shared_model::{Answer, Minute, Reply, WorkOrder, same_airport};

use super::{
    Findings, Unsound,
    case::Provider,
    dispatch::Dispatch,
    providers::Books,
    routes::{Visit, Work},
    staffing,
    stations::{Needs, by_key},
    verdict::DRIFT,
};

/// What a provider has made of an order.
pub struct Staffed<'a> {
    /// It must be valid.
    pub case: &'a provider::Case,
    /// Work for other airlines, and a time before which none starts, beside what the case has.
    pub confirmed: &'a [provider::EarlierWork],
    pub now: Option<Minute>,
    pub order: &'a WorkOrder,
    /// For each visit, its team and its planned start, unless it is refused.
    pub work: Vec<Option<(i32, Minute)>>,
    pub answer: &'a Answer,
    pub costs: provider::Costs,
}

impl Staffed<'_> {
    pub fn vouch(&self) -> Result<(), Unsound> {
        let (providers, mut findings) =
            ([Provider::around(("", self.case), self.confirmed, self.now)], Findings::default());
        let visits = Vec::from_iter(
            (0..self.order.visits.len())
                .filter_map(|at| Some((at, self.visit(at, &mut findings)?))),
        );
        let all = || visits.iter().map(|(_, visit)| visit);
        staffing::check((0, &providers[0]), all(), &mut findings);
        if !findings.breaches.is_empty() {
            return findings.verdict();
        }
        let (mut minutes_late, mut begun) = (0.0, Vec::new());
        for (scenario, probability) in self.order.scenarios.probabilities().enumerate() {
            let mut stations = Dispatch::new(&providers);
            for (at, visit) in visits.iter().rev() {
                stations.expect(
                    *at,
                    visit,
                    visit.arrival + self.order.visits[*at].landed[scenario],
                );
            }
            while stations
                .step(&mut begun)
                .map_err(|name| Unsound(vec![format!("{name} never gets its team")]))?
            {}
            for job in begun.drain(..) {
                let answered = job.visit.ready.and_then(|ready| ready.get(scenario));
                if answered != Some(&(job.end - job.visit.arrival)) {
                    let (name, end, number) = (&job.visit.name, job.end, scenario + 1);
                    findings.breach(
                        "ready",
                        format!(
                            "{name} is ready at {end} in scenario {number}, and not as answered"
                        ),
                    );
                }
            }
            minutes_late += probability * stations.minutes_late[0];
        }
        let (books, stated) = (Books::of((0, &providers[0]), all(), minutes_late), self.costs);
        for (name, figures) in [
            ("labour_cost", [stated.labour_cost, books.labour]),
            ("late_cost", [stated.late_cost, books.late]),
            ("change_cost", [stated.change_cost, books.change.unwrap_or(0.0)]),
            ("provider_cost", [stated.provider_cost, books.total()]),
            ("income", [stated.income, books.income.unwrap_or(0.0)]),
        ] {
            findings.compare(name, figures, DRIFT);
        }
        findings.verdict()
    }

    /// None if it is refused.
    fn visit(&self, at: usize, findings: &mut Findings) -> Option<Visit<'_>> {
        let (given, package) = (&self.order.visits[at], self.order.package(at));
        let name = format!("the visit of {:?} at {}", given.tail, given.arrival);
        let (work, ready) = match (self.work[at], &self.answer.0[at]) {
            (Some((team, start)), Reply::Ready(ready)) => {
                (Work::new(team, start, given.workload_hours), ready)
            }
            (None, Reply::Refused(_)) => return None,
            _ => {
                findings.breach(
                    "unstaffed",
                    format!("{name} must have both a team and a ready time, or neither"),
                );
                return None;
            }
        };
        if let Some(deadline) =
            given.deadline.filter(|&deadline| work.start + work.minutes > deadline)
        {
            findings.breach("deadline", format!("{name} is planned to end after {deadline}"));
        }
        let plain = Needs { bays: 1, ..Needs::default() };
        let needs = package.map_or(plain, |work| Needs {
            bays: work.hangar.into(),
            licences: by_key(&work.licences),
            max_team: work.max_team,
        });
        // Visits at one station share its workers, however they spell it.
        let mut airports = self.case.stations.iter().map(|station| &station.airport);
        Some(Visit {
            tail: &given.tail,
            name,
            station: airports
                .find(|airport| same_airport(airport, &given.station))
                .unwrap_or(&given.station),
            arrival: given.arrival,
            due: given.due,
            workload_hours: given.workload_hours,
            needs,
            work: Some(work),
            ready: Some(ready),
            jobs: package
                .iter()
                .flat_map(|work| work.checks.iter().chain(&work.tasks))
                .cloned()
                .collect(),
            ..Visit::default()
        })
    }
}
