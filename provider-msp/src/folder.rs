//! A provider's case, found valid.

use std::{borrow::Cow, ops::Deref, path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::provider::v1::{Absence, Case, EarlierWork, Replan};
use tailpact_shared_model::{
    FaultKind, Faults, MINUTES_PER_DAY, Minute, Money, PaymentTerms, Prices, name_key,
};
use tailpact_staffing::{Problem, internal::Staffing};

use crate::{
    customers, files,
    message::{self, minute},
    rostering,
};

/// A `Case` message with the problem that it states.
#[derive(Clone)]
pub(crate) struct Validated {
    pub(crate) case: Case,
    problem: Problem,
    pub(crate) prices: Prices,
    pub(crate) payments: Option<PaymentTerms>,
}

impl Validated {
    fn new(case: Case, problem: Problem) -> Self {
        let valid = &mut Faults::default();
        Self {
            problem,
            prices: message::prices(&case, valid),
            payments: message::payments(&case, valid),
            case,
        }
    }

    /// On the terms of one of its customers, and with those of `absences` that are its people's.
    pub(crate) fn amended(
        &self,
        customer: &str,
        absences: &[Absence],
    ) -> Result<Cow<'_, Self>, Faults> {
        let is_news = |absence: &&Absence| {
            !self.case.absences.contains(absence)
                && self
                    .case
                    .people
                    .iter()
                    .any(|person| name_key(&person.name) == name_key(&absence.name))
        };
        let (terms, absences) = (
            customers::named(&self.case, customer),
            Vec::from_iter(absences.iter().filter(is_news).cloned()),
        );
        if terms.is_none() && absences.is_empty() {
            return Ok(Cow::Borrowed(self));
        }
        let mut case = self.case.clone();
        case.absences.extend(absences);
        terms.inspect(|terms| customers::apply(terms, &mut case));
        case.try_into().map(Cow::Owned)
    }

    /// On the terms of `customer`, who must be among its own unless the name is empty.
    pub(crate) fn for_customer(&self, customer: &str) -> Result<Cow<'_, Self>, Faults> {
        let mut faults = Faults::default();
        if !customer.is_empty() && customers::named(&self.case, customer).is_none() {
            let known = Vec::from_iter(self.case.customers.iter().map(|customer| &customer.name));
            faults.add(
                FaultKind::Unknown,
                "customer",
                format!("the provider has no terms for {customer:?}, only for {known:?}"),
            );
        }
        faults.and(self.amended(customer, &[]))
    }

    /// Those that may not be over two days before `now`.
    pub(crate) fn absences_from(&self, now: Minute) -> Vec<Absence> {
        let since = now - 2 * MINUTES_PER_DAY;
        let first_date = since.timestamp().strftime("%Y-%m-%d").to_string();
        let is_recent = |absence: &&Absence| {
            minute(absence.end) > Some(since)
                || *(&absence.date).max(&absence.last_date) >= first_date
        };
        self.case.absences.iter().filter(is_recent).cloned().collect()
    }

    /// Whether it tells an airline what its room costs, and heeds what lateness costs the airline.
    pub(crate) fn steers(&self) -> bool {
        self.case.payroll.as_ref().is_some_and(|payroll| !payroll.silent)
    }

    /// In a re-plan, the earlier work that had begun by now.
    pub(crate) fn begun(&self) -> impl Iterator<Item = &EarlierWork> {
        let earlier = self.case.replan.iter().flat_map(|replan| &replan.visits);
        earlier.filter(|work| minute(work.start) < self.now)
    }

    /// What the airline pays for the visits that are staffed.
    pub(crate) fn income(&self, staffing: &Staffing) -> Money {
        let staffed =
            staffing.assignments.iter().enumerate().filter(|(_, assigned)| assigned.is_some());
        staffed.map(|(visit, _)| self.prices.of_visit(&staffing.proposal, visit)).sum()
    }
}

fn validate(case: &Case) -> Result<Problem, Faults> {
    let problem = message::problem(case)?;
    rostering::check(case, &problem.stations).map(|()| problem)
}

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        validate(&case).map(|problem| Self::new(case, problem))
    }
}

impl Deref for Validated {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

/// A provider folder that has been read and found valid.
#[derive(Clone)]
pub struct Folder {
    /// The folder's own, unless that is just `provider`.
    pub(crate) name: Option<String>,
    pub(crate) problem: Arc<Validated>,
}

impl Folder {
    pub fn read(folder: &Path) -> Result<Self, InputError> {
        Self::read_from(folder, None)
    }

    /// The same folder, for a re-plan.
    #[doc(hidden)]
    pub fn resumed(self, replan: Replan) -> Result<Self, Faults> {
        let case = Case { replan: Some(replan), ..self.case().clone() };
        Ok(Self { problem: Arc::new(case.try_into()?), ..self })
    }

    /// The same folder, on the terms of one of its customers.
    #[doc(hidden)]
    pub fn for_customer(&self, customer: &str) -> Result<Self, Faults> {
        if customer.is_empty() {
            return Ok(self.clone());
        }
        let mut problem = self.problem.for_customer(customer)?.into_owned();
        // Those terms are now the usual ones.
        problem.case.customers.clear();
        Ok(Self { problem: Arc::new(problem), name: self.name.clone() })
    }

    pub(crate) fn read_from(folder: &Path, replan: Option<Replan>) -> Result<Self, InputError> {
        let name = Some(folder_name(folder)).filter(|name| name != "provider");
        let (case, problem) = files::read(folder, name.as_deref(), replan, validate)?;
        Ok(Self { name, problem: Arc::new(Validated::new(case, problem)) })
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.problem.case
    }
}

pub(crate) fn folder_name(folder: &Path) -> String {
    let whole = folder.canonicalize().unwrap_or_default();
    whole.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
