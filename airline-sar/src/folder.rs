//! An airline's case, found valid.

use std::{ops::Deref, path::Path, sync::Arc};

use tailpact_airline_case::{History, Planned};
use tailpact_input_files::InputError;
use tailpact_proto::airline::v1::{Case, Plan, Replan};
use tailpact_routing::Problem;
use tailpact_shared_model::Faults;

/// The problem that a `Case` message states, and what its report needs beside it.
#[derive(Clone)]
pub(crate) struct Validated {
    problem: Problem,
    pub(crate) history: Option<History>,
    pub(crate) notes: Vec<String>,
    pub(crate) name: String,
    pub(crate) currency: String,
}

impl Validated {
    fn new(case: &Case, Planned { problem, history, notes, .. }: Planned) -> Self {
        let settings = case.settings.as_ref();
        let (name, currency) =
            settings.map(|own| (own.name.clone(), own.currency.clone())).unwrap_or_default();
        Self { problem, history, notes, name, currency }
    }
}

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        Planned::of(&case).map(|planned| Self::new(&case, planned))
    }
}

impl Deref for Validated {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

/// An airline folder that has been read and found valid.
pub struct Folder {
    pub(crate) case: Case,
    planned: Option<Case>,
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
        let (case, mut planned) = tailpact_airline_case::read_from(folder, delays, replan)?;
        Ok(Self {
            planned: planned.case.take(),
            problem: Arc::new(Validated::new(&case, planned)),
            case,
        })
    }

    /// As if airline.toml said `partial = true`.
    pub fn allow_partial(&mut self) {
        self.case.settings.get_or_insert_default().partial = true;
        Arc::make_mut(&mut self.problem).problem.rules.partial = true;
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// What is left of that to plan, with a time for every ferry.
    #[doc(hidden)]
    pub fn planned(&self) -> &Case {
        self.planned.as_ref().unwrap_or(&self.case)
    }

    /// In a re-plan, the part that is history.
    #[doc(hidden)]
    pub fn past(&self) -> Option<&Plan> {
        self.problem.history.as_ref().map(|history| &history.past)
    }
}
