//! Joins equipment codes into fleets.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    str::FromStr,
};

use anyhow::{Result, ensure};
use tailpact_shared_model::name_key;

use crate::{leg::Leg, lists::Lists, summary::some_of};

/// Such as 737=73H,738.
#[derive(Clone)]
pub(super) struct Merger {
    fleet: String,
    codes: Vec<String>,
}

impl FromStr for Merger {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (fleet, codes) = text.split_once('=').unwrap_or_default();
        let merger = Self {
            fleet: fleet.trim().to_owned(),
            codes: codes.split(',').map(|code| code.trim().to_owned()).collect(),
        };
        let whole = !merger.fleet.is_empty() && merger.codes.iter().all(|code| !code.is_empty());
        whole.then_some(merger).ok_or_else(|| "must be like 737=73H,738".to_owned())
    }
}

/// Also gives one spelling to fleets that differ only in letter case or spaces.
pub(super) fn merge(mergers: &[Merger], legs: &mut [Leg], lists: &mut Lists) -> Result<()> {
    let listed = lists.aircraft.values_mut().filter_map(|listed| listed.fleet.as_mut());
    let mut fleets = Vec::from_iter(legs.iter_mut().map(|leg| &mut leg.fleet).chain(listed));
    let known: BTreeSet<String> = fleets.iter().map(|fleet| name_key(fleet).into_owned()).collect();
    let mut names = HashMap::new();
    for Merger { fleet, codes } in mergers {
        for code in codes {
            ensure!(
                known.contains(&*name_key(code)),
                "--fleet: nothing has the code {code:?}; there are {}",
                some_of(&known)
            );
            let earlier = names.insert(name_key(code).into_owned(), fleet.clone());
            ensure!(
                earlier.is_none_or(|earlier| earlier == *fleet),
                "--fleet: {code:?} is given for two fleets"
            );
        }
        names.entry(name_key(fleet).into_owned()).or_insert(fleet.clone());
    }
    for fleet in &mut fleets {
        **fleet =
            names.entry(name_key(fleet).into_owned()).or_insert_with(|| fleet.clone()).clone();
    }
    // A list may have another name for a fleet, which a tail that is in both gives away.
    let flown: BTreeSet<&String> = legs.iter().map(|leg| &leg.fleet).collect();
    let other_name = |leg: &Leg| {
        lists.aircraft.get(&leg.tail)?.fleet.clone().filter(|listed| !flown.contains(listed))
    };
    let renamed: HashMap<_, _> =
        legs.iter().filter_map(|leg| Some((other_name(leg)?, &leg.fleet))).collect();
    for fleet in lists.aircraft.values_mut().filter_map(|listed| listed.fleet.as_mut()) {
        renamed.get(fleet).inspect(|name| fleet.clone_from(name));
    }
    Ok(())
}

/// Drops the links that lead from one fleet to another, and says so.
pub(super) fn cut_links_between_fleets(legs: &mut [Leg]) -> Option<String> {
    let mut cut = BTreeMap::<[String; 2], usize>::new();
    for index in 0..legs.len() {
        if let Some(next) = legs[index].onward.filter(|&next| legs[next].fleet != legs[index].fleet)
        {
            let mut pair = [index, next].map(|leg| legs[leg].fleet.clone());
            pair.sort();
            *cut.entry(pair).or_default() += 1;
            legs[index].onward = None;
        }
    }
    let ([one, other], _) = cut.first_key_value()?;
    let each = some_of(
        cut.iter().map(|([one, other], count)| format!("{count} between {one} and {other}")),
    );
    let [one, other] = [one, other].map(|fleet| fleet.escape_debug());
    Some(format!(
        "Links to an aircraft's next flight that cross fleets are dropped: {each}. If those are \
         one fleet, add --fleet {one}={one},{other}."
    ))
}
