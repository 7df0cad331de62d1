//! A tail's check types and tasks, in one form.

use tailpact_proto::airline::v1::{Aircraft, CheckType, Task};
use tailpact_shared_model::{Minute, name_key};

use crate::{case::Airline, minute};

/// The name that `[check]` has among tasks.
pub(super) const THE_CHECK: &str = "check";

pub(super) struct Item<'a> {
    /// A task's work is stated here too.
    pub(super) given: CheckType,
    pub(super) task: Option<&'a Task>,
    /// Minutes of flying and take-offs, and the time that days count from.
    pub(super) counters: (f64, f64, Minute),
}

pub(super) fn items<'a>(airline: &Airline<'a>, aircraft: &Aircraft) -> Vec<Item<'a>> {
    let (mut items, available) = (Vec::new(), minute(aircraft.available));
    if airline.settings.check_types.is_empty() {
        let check = airline.check_of(aircraft).clone();
        let given = CheckType {
            name: THE_CHECK.to_owned(),
            stations: check.stations,
            workload_hours: check.workload_hours,
            standard_minutes: check.standard_minutes,
            shortest_minutes: check.shortest_minutes,
            fee: check.fee,
            max_flying_hours: check.max_flying_hours,
            max_takeoffs: check.max_takeoffs,
            max_days: check.max_days,
            hangar: true,
            ..CheckType::default()
        };
        items.push(Item {
            given,
            task: None,
            counters: (
                aircraft.flying_minutes.into(),
                aircraft.takeoffs.into(),
                minute(aircraft.last_check),
            ),
        });
    }
    let is_for_it = |check: &&CheckType| {
        check.fleets.is_empty()
            || check.fleets.iter().any(|fleet| name_key(fleet) == name_key(&aircraft.fleet))
    };
    for given in airline.settings.check_types.iter().filter(is_for_it) {
        let row = airline
            .given
            .counters
            .iter()
            .find(|row| row.tail == aircraft.tail && row.check == given.name)
            .cloned()
            .unwrap_or_default();
        let since = row.last_check.map_or(available, |time| minute(Some(time)));
        items.push(Item {
            given: given.clone(),
            task: None,
            counters: (row.flying_minutes().into(), row.takeoffs().into(), since),
        });
    }
    for task in airline.given.tasks.iter().filter(|task| task.tail == aircraft.tail) {
        let stated = task.clone();
        let given = CheckType {
            name: stated.task,
            stations: stated.stations,
            workload_hours: stated.workload_hours,
            standard_minutes: stated.standard_minutes,
            shortest_minutes: stated.shortest_minutes,
            fee: stated.fee,
            max_team: stated.max_team,
            licences: stated.licences,
            hangar: stated.hangar,
            max_flying_hours: stated.flying_hours_left,
            max_takeoffs: stated.takeoffs_left,
            ..CheckType::default()
        };
        items.push(Item { given, task: Some(task), counters: (0.0, 0.0, available) });
    }
    items
}

impl Item<'_> {
    pub(super) fn words(&self) -> String {
        format!("the {} {:?}", if self.task.is_some() { "task" } else { "check" }, self.given.name)
    }

    /// In minutes of flying, take-offs and minutes.
    pub(super) fn limits(&self) -> [Option<f64>; 3] {
        // In binary, 4.1 days come to a hair under their 5,904 minutes.
        let whole = |minutes: f64| (minutes + 1e-6).floor();
        let due = self
            .task
            .and_then(|task| task.due)
            .map(|due| f64::from(minute(Some(due)) - self.counters.2));
        [
            self.given.max_flying_hours.map(|hours| whole(hours * 60.0)),
            self.given.max_takeoffs.map(f64::from),
            self.given.max_days.map(|days| whole(days * 1440.0)).or(due),
        ]
    }

    /// The names of the types that it includes, and theirs in turn.
    pub(super) fn included<'a>(&'a self, items: &'a [Item]) -> Vec<&'a str> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            for other in items.iter().filter(|other| {
                other.task.is_none() && next.given.includes.contains(&other.given.name)
            }) {
                if !found.contains(&other.given.name.as_str()) {
                    found.push(other.given.name.as_str());
                    pending.push(other);
                }
            }
        }
        found
    }
}
