//! An airline's case, found valid.

use std::{ops::Deref, path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::airline::v1::Case;
use tailpact_routing::Problem;
use tailpact_shared_model::Faults;

/// The problem that a `Case` message states, and what its report calls things.
#[derive(Clone)]
pub(crate) struct Validated {
    problem: Problem,
    pub(crate) name: String,
    pub(crate) currency: String,
}

impl Validated {
    fn new(case: &Case, problem: Problem) -> Self {
        let settings = case.settings.as_ref();
        let (name, currency) =
            settings.map(|own| (own.name.clone(), own.currency.clone())).unwrap_or_default();
        Self { problem, name, currency }
    }
}

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        tailpact_airline_case::problem(&case).map(|problem| Self::new(&case, problem))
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
    pub(crate) problem: Arc<Validated>,
}

impl Folder {
    /// `delays` names a file of scenarios, equally likely, to use in place of the folder's.
    pub fn read(folder: &Path, delays: Option<&Path>) -> Result<Self, InputError> {
        let (case, problem) = tailpact_airline_case::read(folder, delays)?;
        let problem = Arc::new(Validated::new(&case, problem));
        Ok(Self { case, problem })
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
}
