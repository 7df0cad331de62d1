//! An airline's case, found valid.

use std::{
    ops::Deref,
    path::Path,
    sync::{Arc, OnceLock},
};

use tailpact_airline_case::Planned;
use tailpact_input_files::InputError;
use tailpact_proto::airline::v1::{Case, HoldingSettings, Plan, Replan};
use tailpact_routing::{History, Problem};
use tailpact_shared_model::{Faults, PaymentTerms};

/// A `Case` message with the problem that it states.
#[derive(Clone)]
pub(crate) struct Validated {
    case: Case,
    planned: Option<Case>,
    problem: Problem,
    pub(crate) history: Option<History>,
    past: Option<Plan>,
    pub(crate) notes: Vec<String>,
    pub(crate) name: String,
    pub(crate) currency: String,
    as_scheduled: OnceLock<Option<Box<Self>>>,
}

impl Validated {
    fn new(case: Case, Planned { problem, history, past, notes, case: planned }: Planned) -> Self {
        let settings = case.settings.as_ref();
        let (name, currency) =
            settings.map(|given| (given.name.clone(), given.currency.clone())).unwrap_or_default();
        Self {
            case,
            planned,
            problem,
            history,
            past,
            notes,
            name,
            currency,
            as_scheduled: OnceLock::new(),
        }
    }

    /// Releases up to 02a741d held no flight, so their re-plans are of the same case with `max_minutes = 0`.
    pub(crate) fn as_scheduled(&self) -> &Self {
        let without_holding = || {
            let mut case = self.case.replan.as_ref().map(|_| self.case.clone())?;
            case.settings.as_mut()?.holding = Some(HoldingSettings { max_minutes: Some(0) });
            Self::try_from(case).ok().map(Box::new)
        };
        self.as_scheduled.get_or_init(without_holding).as_deref().unwrap_or(self)
    }

    /// What is left to plan, with a time for every ferry.
    pub(crate) fn planned(&self) -> &Case {
        self.planned.as_ref().unwrap_or(&self.case)
    }

    /// In a re-plan, the part that is history.
    pub(crate) fn past(&self) -> Option<&Plan> {
        self.past.as_ref()
    }

    /// None if it allows none.
    pub(crate) fn payments(&self) -> Option<PaymentTerms> {
        let given = self.case.settings.as_ref()?.payments?;
        Some(PaymentTerms::read(given, "", &mut Faults::default()))
    }

    /// For a case that came as a message, in which a value can be left out unnoticed.
    pub(crate) fn warnings(&self) -> Vec<String> {
        tailpact_airline_case::counter_warnings(&self.case)
    }
}

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        Planned::of(&case).map(|planned| Self::new(case, planned))
    }
}

impl Deref for Validated {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

/// An airline folder that has been read and found valid.
#[derive(Clone)]
pub struct Folder {
    pub(crate) problem: Arc<Validated>,
}

impl Folder {
    /// `delays` names a file of scenarios, equally likely, to use in place of the folder's.
    pub fn read(folder: &Path, delays: Option<&Path>) -> Result<Self, InputError> {
        Self::read_from(folder, delays, None)
    }

    /// The same, with its actuals if there is a `replan`.
    #[doc(hidden)]
    pub fn read_from(
        folder: &Path,
        delays: Option<&Path>,
        replan: Option<Replan>,
    ) -> Result<Self, InputError> {
        Self::read_as(folder, delays, replan, false)
    }

    /// If it is `as_scheduled`, a re-plan holds no flight unless the folder says so.
    #[doc(hidden)]
    pub fn read_as(
        folder: &Path,
        delays: Option<&Path>,
        replan: Option<Replan>,
        as_scheduled: bool,
    ) -> Result<Self, InputError> {
        let as_scheduled = as_scheduled && replan.is_some();
        let (case, planned) =
            tailpact_airline_case::read_from(folder, delays, replan, as_scheduled)?;
        Ok(Self { problem: Arc::new(Validated::new(case, planned)) })
    }

    /// As if airline.toml said `partial = true`.
    pub fn allow_partial(&mut self) {
        let Validated { case, planned, problem, .. } = Arc::make_mut(&mut self.problem);
        for case in planned.iter_mut().chain([case]) {
            case.settings.get_or_insert_default().partial = true;
        }
        problem.rules.partial = true;
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.problem.case
    }

    /// What is left of that to plan, with a time for every ferry.
    #[doc(hidden)]
    pub fn planned(&self) -> &Case {
        self.problem.planned()
    }

    /// In a re-plan, the part that is history.
    #[doc(hidden)]
    pub fn past(&self) -> Option<&Plan> {
        self.problem.past()
    }
}
