//! What a provider publishes that it charges.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{FaultKind, Faults, Money, WorkOrder, name_key, same_airport};

const MAX_NAMED: usize = 1000;

/// At one station.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Price {
    pub station: String,
    pub per_job: f64,
    /// By the key of a check type's or a task's name.
    pub by_work: BTreeMap<String, f64>,
    pub per_hour: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Prices(pub Vec<Price>);

impl Price {
    /// The same, with each name under its key. `fields` are those of `per_job`, `by_work` and `per_hour`.
    pub fn checked(self, at: &str, fields: [&str; 3], faults: &mut Faults) -> Self {
        let [per_job, named, per_hour] = fields.map(|field| format!("{at}.{field}"));
        let (range, mut by_work) = (|| 0.0..=Money::MAX_RATE, BTreeMap::new());
        if self.by_work.len() > MAX_NAMED {
            faults.add(FaultKind::OutOfRange, &named, format!("there are more than {MAX_NAMED}"));
        }
        for (name, &price) in self.by_work.iter().take(MAX_NAMED) {
            if faults.name(&named, name) {
                let field = format!("{named}.{name}");
                let price = faults.number(&field, Some(price), range());
                if by_work.insert(name_key(name).into_owned(), price).is_some() {
                    faults.add(FaultKind::Duplicate, field, "is given twice, in other letters");
                }
            }
        }
        Self {
            per_job: faults.number(per_job, Some(self.per_job), range()),
            per_hour: faults.number(per_hour, Some(self.per_hour), range()),
            by_work,
            ..self
        }
    }
}

impl Prices {
    /// Of one visit for the checks and tasks that are `named`, if any are.
    pub fn of<'a>(
        &self,
        station: &str,
        hours: f64,
        named: impl IntoIterator<Item = &'a str>,
    ) -> Money {
        let Some(price) = self.0.iter().find(|price| same_airport(&price.station, station)) else {
            return Money::ZERO;
        };
        let job = |name| price.by_work.get(&*name_key(name)).copied().unwrap_or(price.per_job);
        let jobs = named.into_iter().map(job).reduce(|all, fee| all + fee);
        Money::new(jobs.unwrap_or(price.per_job) + price.per_hour * hours)
    }

    pub fn of_visit(&self, order: &WorkOrder, index: usize) -> Money {
        let (visit, work) = (&order.visits[index], order.package(index));
        let named = work.into_iter().flat_map(|work| work.checks.iter().chain(&work.tasks));
        self.of(&visit.station, visit.workload_hours, named.map(String::as_str))
    }
}
