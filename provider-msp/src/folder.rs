//! A provider's case, found valid.

use std::{ops::Deref, path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::provider::v1::{Case, Replan};
use tailpact_shared_model::{Faults, Money, Prices};
use tailpact_staffing::{Problem, internal::Staffing};

use crate::{files, message};

/// The problem that a `Case` message states, and what its report calls things.
pub(crate) struct Validated {
    problem: Problem,
    pub(crate) name: String,
    pub(crate) currency: String,
    pub(crate) prices: Prices,
}

impl Validated {
    fn new(case: &Case, problem: Problem) -> Self {
        Self {
            problem,
            name: case.name.clone(),
            currency: case.currency.clone(),
            prices: message::prices(case, &mut Faults::default()),
        }
    }

    /// What the airline pays for the visits that are staffed.
    pub(crate) fn income(&self, staffing: &Staffing) -> Money {
        let staffed = staffing.assignments.iter().enumerate().filter(|own| own.1.is_some());
        staffed.map(|own| self.prices.of_visit(&staffing.proposal, own.0)).sum()
    }
}

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        message::problem(&case).map(|problem| Self::new(&case, problem))
    }
}

impl Deref for Validated {
    type Target = Problem;

    fn deref(&self) -> &Problem {
        &self.problem
    }
}

/// A provider folder that has been read and found valid.
pub struct Folder {
    pub(crate) case: Case,
    pub(crate) problem: Arc<Validated>,
}

impl Folder {
    pub fn read(folder: &Path) -> Result<Self, InputError> {
        Self::read_from(folder, None)
    }

    /// The same folder, for a re-plan.
    #[doc(hidden)]
    pub fn resumed(self, replan: Replan) -> Result<Self, Faults> {
        let case = Case { replan: Some(replan), ..self.case };
        Ok(Self { problem: Arc::new(case.clone().try_into()?), case })
    }

    pub(crate) fn read_from(folder: &Path, replan: Option<Replan>) -> Result<Self, InputError> {
        let (case, problem) = files::read(folder, replan)?;
        let problem = Arc::new(Validated::new(&case, problem));
        Ok(Self { case, problem })
    }

    /// The folder as a planning tool would send it.
    pub fn case(&self) -> &Case {
        &self.case
    }
}
