//! Names of airports, fleets and tails, and the numbers that stand for them.

use std::{
    borrow::Cow,
    collections::{BTreeSet, HashMap},
};

use tailpact_shared_model::{FaultKind, Faults, name_key};

use super::schedule::Aircraft;

/// What all the spellings of one name have in common.
type Key = fn(&str) -> Cow<str>;

pub(crate) struct Names {
    /// In sorted order, so that a name's number does not depend on the order of rows. Each is spelt as
    /// the schedule spells it: as its key if that is among the spellings.
    pub(crate) list: Vec<String>,
    numbers: HashMap<String, usize>,
    key: Key,
}

impl Names {
    pub(crate) fn of<'a>(names: impl Iterator<Item = &'a str>, key: Key) -> Self {
        let mut spellings = Vec::from_iter(names.collect::<BTreeSet<_>>());
        spellings.sort_by_key(|&name| (key(name), key(name) != name));
        spellings.dedup_by_key(|&mut name| key(name));
        spellings.sort_unstable();
        let numbers = spellings.iter().map(|name| key(name).into_owned()).zip(0..).collect();
        Self { list: spellings.into_iter().map(str::to_owned).collect(), numbers, key }
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(&*(self.key)(name)).copied()
    }

    /// The number of a name that was among those given. It is a fault if it is empty.
    pub(crate) fn number(
        &self,
        name: &str,
        field: std::fmt::Arguments,
        faults: &mut Faults,
    ) -> usize {
        faults.name(field, name);
        self.find(name).unwrap_or_default()
    }
}

/// `aircraft` are by tail. Tails must be spelt alike everywhere, as plans and rules are keyed by them.
pub(crate) fn tail(
    aircraft: &[Aircraft],
    name: &str,
    field: &str,
    faults: &mut Faults,
) -> Option<usize> {
    let found = aircraft.binary_search_by(|known| known.tail.as_str().cmp(name)).ok();
    let bare = |tail: &str| name_key(tail).replace('-', "");
    if found.is_none()
        && !faults.is_cut_short()
        && let Some(meant) = aircraft.iter().find(|known| bare(&known.tail) == bare(name))
    {
        let message = format!(
            "{name:?} is written {:?} among the aircraft; letter case, spaces and hyphens must \
             match",
            meant.tail
        );
        faults.add(FaultKind::Unknown, field, message);
    }
    among(found, aircraft.len(), name, "aircraft", field, faults)
}

/// Where the table that lists them could not be read, no name is said to be unknown.
pub(crate) fn among(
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
