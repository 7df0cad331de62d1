//! What the visits of a maintenance programme are for, and what that takes beside their workload.

use std::{
    collections::BTreeMap,
    ops::{Deref, RangeInclusive},
};

use serde::{Deserialize, Serialize};

use crate::{FaultKind, Faults, MAX_WORKLOAD_HOURS, PlannedDays, Proposal, name_key};

pub const MAX_ENQUIRIES: usize = 200;
/// In one negotiation.
pub const MAX_PROVIDERS: usize = 32;

const MAX_LICENCES: usize = 64;
const MAX_NAMES: usize = 128;

/// The checks and tasks that one team does in one visit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WorkPackage {
    pub checks: Vec<String>,
    pub tasks: Vec<String>,
    /// The most workers that it can use.
    pub max_team: Option<i32>,
    /// The heads with each licence that must be in its team throughout.
    pub licences: BTreeMap<String, i32>,
    /// It takes a bay.
    pub hangar: bool,
}

/// A kind of work that the airline wants quotes for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Enquiry {
    pub workload_hours: f64,
    pub work: WorkPackage,
}

/// A proposal, with the work that each visit is for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorkOrder {
    pub proposal: Proposal,
    /// One for each visit, or none at all. A visit without one is a plain check.
    pub packages: Vec<Option<WorkPackage>>,
    pub enquiries: Vec<Enquiry>,
    /// Whom each visit is offered to, or none at all where the provider has no name.
    #[doc(hidden)]
    pub providers: Vec<String>,
    /// Of plain checks, to be quoted beside those of the visits.
    #[doc(hidden)]
    pub quoted_workloads: Vec<f64>,
    /// None if the airline has not said.
    #[doc(hidden)]
    pub planned_days: Option<PlannedDays>,
    /// What the airline asks a minute of lateness to count as, beside what it costs the provider.
    #[doc(hidden)]
    pub late_price: f64,
}

impl WorkPackage {
    /// The most workers or licensed heads that it may state.
    pub const MAX_TEAM: i32 = 10_000;

    /// Whether a provider that knows only workloads would staff it rightly.
    pub fn is_plain(&self) -> bool {
        self.hangar && self.max_team.is_none() && self.licences.is_empty()
    }

    /// Whether both ask the same of a station, whatever they are called.
    pub fn same_needs(&self, other: &Self) -> bool {
        (self.max_team, self.hangar, &self.licences)
            == (other.max_team, other.hangar, &other.licences)
    }

    /// The same, with each licence under its key. `at` is the field that holds its needs.
    #[doc(hidden)]
    pub fn checked(self, at: &str, faults: &mut Faults) -> Self {
        for (key, names) in [("checks", &self.checks), ("tasks", &self.tasks)] {
            if names.len() > MAX_NAMES {
                faults.add(
                    FaultKind::OutOfRange,
                    format_args!("{at}.{key}"),
                    format!("there are more than {MAX_NAMES}"),
                );
            }
            for (index, name) in names.iter().enumerate().take(MAX_NAMES) {
                faults.name(format_args!("{at}.{key}[{index}]"), name);
            }
        }
        let mut licences = read_licences(&self.licences, 0..=Self::MAX_TEAM, at, faults);
        licences.retain(|_, heads| *heads > 0);
        let field = format!("{at}.max_team");
        let max_team =
            self.max_team.map(|_| faults.number(&field, self.max_team, 1..=Self::MAX_TEAM));
        if let Some((licence, heads)) =
            licences.iter().find(|&(_, heads)| max_team.is_some_and(|most| *heads > most))
        {
            faults.add(
                FaultKind::Conflict,
                field,
                format!("is below the {heads} heads that it needs with {licence:?}"),
            );
        }
        Self { licences, max_team, ..self }
    }
}

/// The heads with each licence, by its key. `at` is the field that holds `licences`.
pub fn read_licences(
    given: &BTreeMap<String, i32>,
    heads: RangeInclusive<i32>,
    at: &str,
    faults: &mut Faults,
) -> BTreeMap<String, i32> {
    if given.len() > MAX_LICENCES {
        faults.add(
            FaultKind::OutOfRange,
            format_args!("{at}.licences"),
            format!("there are more than {MAX_LICENCES}"),
        );
    }
    let mut by_key = BTreeMap::new();
    for (name, &count) in given.iter().take(MAX_LICENCES) {
        let key = name_key(name).into_owned();
        if faults.name(format_args!("{at}.licences"), &key) {
            let field = format!("{at}.licences.{name}");
            if by_key.insert(key, faults.number(&field, Some(count), heads.clone())).is_some() {
                faults.add(FaultKind::Duplicate, field, "is given twice, in other letters");
            }
        }
    }
    by_key
}

impl WorkOrder {
    /// Checks the packages and the enquiries.
    pub fn new(
        proposal: Proposal,
        packages: Vec<Option<WorkPackage>>,
        enquiries: Vec<Enquiry>,
    ) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        if !packages.is_empty() && packages.len() != proposal.visits.len() {
            let message = format!(
                "there are {} packages for {} visits",
                packages.len(),
                proposal.visits.len()
            );
            faults.add(FaultKind::Conflict, "visits", message);
        }
        if enquiries.len() > MAX_ENQUIRIES {
            faults.add(
                FaultKind::OutOfRange,
                "enquiries",
                format!("there are more than {MAX_ENQUIRIES}"),
            );
        }
        let package = |(index, work): (usize, Option<WorkPackage>)| {
            Some(work?.checked(&format!("visits[{index}].work"), &mut faults))
        };
        let mut packages = Vec::from_iter(packages.into_iter().enumerate().map(package));
        if packages.iter().all(Option::is_none) {
            packages.clear();
        }
        let enquiry = |(index, enquiry): (usize, Enquiry)| Enquiry {
            workload_hours: faults.number(
                format_args!("enquiries[{index}].workload_hours"),
                Some(enquiry.workload_hours),
                0.01..=MAX_WORKLOAD_HOURS,
            ),
            work: enquiry.work.checked(&format!("enquiries[{index}].work"), &mut faults),
        };
        let enquiries =
            enquiries.into_iter().enumerate().take(MAX_ENQUIRIES).map(enquiry).collect();
        faults.or(Self { packages, enquiries, ..proposal.into() })
    }

    /// None for a plain check.
    pub fn package(&self, visit: usize) -> Option<&WorkPackage> {
        self.packages.get(visit)?.as_ref()
    }

    /// Empty where the provider has no name.
    #[doc(hidden)]
    pub fn provider(&self, visit: usize) -> &str {
        self.providers.get(visit).map_or("", String::as_str)
    }

    /// The positions of one provider's visits.
    #[doc(hidden)]
    pub fn visits_of<'a>(&'a self, provider: &'a str) -> impl Iterator<Item = usize> + 'a {
        (0..self.visits.len()).filter(move |&visit| self.provider(visit) == provider)
    }

    /// All that one provider is told.
    #[doc(hidden)]
    pub fn share_of(&self, provider: &str) -> Self {
        self.only(self.visits_of(provider))
    }

    /// As the airline has said, or else those of the horizon.
    #[doc(hidden)]
    pub fn days(&self) -> PlannedDays {
        self.planned_days.unwrap_or_else(|| PlannedDays::spanning(self.horizon))
    }

    /// With the visits at these positions, and no provider's name.
    #[doc(hidden)]
    pub fn only(&self, positions: impl Iterator<Item = usize>) -> Self {
        let positions = Vec::from_iter(positions);
        let visits = positions.iter().map(|&at| self.visits[at].clone()).collect();
        Self {
            proposal: Proposal { visits, scenarios: self.scenarios.clone(), horizon: self.horizon },
            packages: positions.iter().filter_map(|&at| self.packages.get(at).cloned()).collect(),
            enquiries: self.enquiries.clone(),
            providers: Vec::new(),
            quoted_workloads: self.quoted_workloads.clone(),
            planned_days: self.planned_days,
            late_price: self.late_price,
        }
    }

    /// Whether a provider that knows only workloads would staff every visit rightly.
    pub fn is_plain(&self) -> bool {
        self.packages.iter().flatten().all(WorkPackage::is_plain)
    }

    /// Whether both ask for the same work in the same windows, however late the aircraft land.
    pub fn same_requests(&self, other: &Self) -> bool {
        self.proposal.same_requests(&other.proposal)
            && self.packages == other.packages
            && self.providers == other.providers
    }
}

impl From<Proposal> for WorkOrder {
    fn from(proposal: Proposal) -> Self {
        Self {
            proposal,
            packages: Vec::new(),
            enquiries: Vec::new(),
            providers: Vec::new(),
            quoted_workloads: Vec::new(),
            planned_days: None,
            late_price: 0.0,
        }
    }
}

impl Deref for WorkOrder {
    type Target = Proposal;

    fn deref(&self) -> &Proposal {
        &self.proposal
    }
}
