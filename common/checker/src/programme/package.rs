//! What a visit is for, and what that takes.

use tailpact_input_files::PlanVisit;
use tailpact_proto::airline::v1::{Aircraft, Slot};
use tailpact_shared_model::Minute;

use super::items::{Item, THE_CHECK, items};
use crate::{
    Findings,
    case::Airline,
    minute,
    stations::{Needs, by_key},
};

#[derive(Default)]
pub(crate) struct Package {
    pub(crate) workload_hours: f64,
    pub(crate) fee: f64,
    pub(crate) standard_minutes: i32,
    pub(crate) shortest_minutes: Option<i32>,
    pub(crate) needs: Needs,
    /// Each list that its station must be on, and whose list it is.
    pub(crate) stations: Vec<(Vec<String>, String)>,
    pub(crate) satisfies: Vec<String>,
    /// Those that no other of them includes.
    pub(crate) jobs: Vec<String>,
}

impl Package {
    /// If the visit is any `slots`, they say what it is for.
    pub(crate) fn of(
        airline: &Airline,
        aircraft: &Aircraft,
        (visit, name, arrival): (&PlanVisit, &str, Minute),
        slots: &[&Slot],
        findings: &mut Findings,
    ) -> Self {
        let items = items(airline, aircraft);
        let names = |given: Vec<&String>| match given[..] {
            [] if airline.settings.check_types.is_empty() => vec![THE_CHECK.to_owned()],
            _ => given.into_iter().cloned().collect(),
        };
        let of_slots = |own_workload: bool| {
            let rows = slots.iter().filter(|slot| slot.workload_hours.is_some() == own_workload);
            Vec::from_iter(rows.flat_map(|slot| names(slot.checks.iter().collect())))
        };
        let (usual, with_own_workload) = match slots {
            [] => (names(visit.checks.iter().chain(&visit.tasks).collect()), Vec::new()),
            _ => (of_slots(false), of_slots(true)),
        };
        let listed = [&usual[..], &with_own_workload].concat();
        for unknown in
            listed.iter().filter(|listed| items.iter().all(|item| item.given.name != **listed))
        {
            findings.unpriceable(
                "unknown_check",
                format!("{name} is for {unknown:?}, which is no check type or task of that tail"),
            );
        }
        if listed.is_empty() && slots.is_empty() {
            findings.unpriceable("unknown_check", format!("{name} lists no checks or tasks"));
        }
        let chosen = Vec::from_iter(items.iter().filter(|item| listed.contains(&item.given.name)));
        let included = Vec::from_iter(chosen.iter().flat_map(|item| item.included(&items)));
        let mut all =
            Self { needs: Needs { max_team: Some(0), ..Needs::default() }, ..Self::default() };
        all.satisfies
            .extend(listed.iter().cloned().chain(included.iter().map(|&name| name.to_owned())));
        for item in chosen.into_iter().filter(|item| !included.contains(&item.given.name.as_str()))
        {
            all.add(item, usual.contains(&item.given.name), airline.has_programme);
            if let Some(earliest) = item
                .task
                .and_then(|task| task.earliest)
                .map(|time| minute(Some(time)))
                .filter(|&time| arrival < time)
            {
                findings.breach(
                    "earliest",
                    format!(
                        "{name} arrives at {arrival}, but {} may not begin before {earliest}",
                        item.words()
                    ),
                );
            }
        }
        for slot in slots {
            all.needs.bays = all.needs.bays.max(slot.hangar.into());
            if let Some(hours) = slot.workload_hours {
                all.workload_hours += hours;
                (all.standard_minutes, all.shortest_minutes, all.needs.max_team) =
                    (i32::MAX, None, None);
            }
        }
        all
    }

    /// Work goes on side by side, under the same engineers. Unless it is `as_usual`, a slot has its own workload.
    fn add(&mut self, item: &Item, as_usual: bool, is_named: bool) {
        let given = &item.given;
        self.fee += given.fee();
        self.jobs.extend(is_named.then(|| given.name.clone()));
        self.standard_minutes = self.standard_minutes.max(given.standard_minutes());
        self.needs.bays = self.needs.bays.max(given.hangar.into());
        self.needs.max_team =
            self.needs.max_team.zip(given.max_team).map(|(so_far, team)| so_far + team);
        for (licence, heads) in by_key(&given.licences) {
            let most = self.needs.licences.entry(licence).or_default();
            *most = heads.max(*most);
        }
        if as_usual {
            self.workload_hours += given.workload_hours();
            self.shortest_minutes =
                self.shortest_minutes.max(given.shortest_minutes.or(given.standard_minutes));
            self.stations.push((
                given.stations.clone(),
                if is_named { item.words() } else { "its fleet".to_owned() },
            ));
        }
    }
}
