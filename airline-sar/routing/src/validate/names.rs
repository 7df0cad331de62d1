//! Names of airports, fleets and tails, and the numbers that stand for them.

use std::collections::BTreeSet;

use tailpact_shared_model::{FaultKind, Faults};

/// Names in sorted order, so that a name's number does not depend on the order of rows.
pub(super) struct Names(pub(super) Vec<String>);

impl Names {
    pub(super) fn of<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self(names.collect::<BTreeSet<_>>().into_iter().map(str::to_owned).collect())
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.0.binary_search_by(|known| known.as_str().cmp(name)).ok()
    }

    /// The number of a name that was among those given. It is a fault if it is empty.
    pub(super) fn number(
        &self,
        name: &str,
        field: std::fmt::Arguments,
        faults: &mut Faults,
    ) -> usize {
        faults.name(field, name);
        self.find(name).unwrap_or_default()
    }
}

/// The place of `name` among the sorted `names`, which are the case's `what`.
pub(super) fn known(
    names: &[String],
    name: &str,
    what: &str,
    field: &str,
    faults: &mut Faults,
) -> Option<usize> {
    let found = names.binary_search_by(|known| known.as_str().cmp(name)).ok();
    among(found, names.len(), name, what, field, faults)
}

/// Where the table that lists them could not be read, no name is said to be unknown.
pub(super) fn among(
    found: Option<usize>,
    listed: usize,
    name: &str,
    what: &str,
    field: &str,
    faults: &mut Faults,
) -> Option<usize> {
    let named = faults.name(field, name);
    if named && found.is_none() && listed > 0 {
        faults.add(FaultKind::Unknown, field, format!("{name:?} is not among the {what}"));
    }
    found.filter(|_| named)
}
