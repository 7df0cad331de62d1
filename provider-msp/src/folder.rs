//! A provider's case, found valid.

use std::{ops::Deref, path::Path, sync::Arc};

use tailpact_input_files::InputError;
use tailpact_proto::provider::v1::{Case, EarlierWork, Replan};
use tailpact_shared_model::{Faults, Money, Prices};
use tailpact_staffing::{Problem, internal::Staffing};

use crate::{
    files,
    message::{self, minute},
};

/// A `Case` message with the problem that it states.
pub(crate) struct Validated {
    pub(crate) case: Case,
    problem: Problem,
    pub(crate) prices: Prices,
}

impl Validated {
    fn new(case: Case, problem: Problem) -> Self {
        Self { problem, prices: message::prices(&case, &mut Faults::default()), case }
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

impl TryFrom<Case> for Validated {
    type Error = Faults;

    fn try_from(case: Case) -> Result<Self, Faults> {
        message::problem(&case).map(|problem| Self::new(case, problem))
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

    pub(crate) fn read_from(folder: &Path, replan: Option<Replan>) -> Result<Self, InputError> {
        let name = Some(folder_name(folder)).filter(|name| name != "provider");
        let (case, problem) = files::read(folder, name.as_deref(), replan)?;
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
