//! Whether the people who are there can make some teams, and what the extras among them cost at the least.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Its free seats, and the heads that it lacks by licence.
pub(super) type Team<'a> = (i32, BTreeMap<&'a str, i32>);

/// Somebody's licences, and their price for an hour if they are extra.
pub(super) type Candidate<'a> = (&'a BTreeSet<String>, Option<f64>);

struct Search<'a> {
    /// Those on duty first, and then the cheapest.
    people: Vec<Candidate<'a>>,
    known: HashMap<(usize, i32, Vec<Team<'a>>), Option<f64>>,
}

/// None if `teams` cannot all have their licences. `short` is by how many all who are at work outnumber those on duty.
pub(super) fn least_price<'a>(
    mut people: Vec<Candidate<'a>>,
    teams: Vec<Team<'a>>,
    short: i32,
) -> Option<f64> {
    people.sort_by(|one, other| {
        one.1
            .unwrap_or(-1.0)
            .total_cmp(&other.1.unwrap_or(-1.0))
            .then(one.0.len().cmp(&other.0.len()))
    });
    Search { people, known: HashMap::new() }.from(0, teams, short.max(0))
}

impl<'a> Search<'a> {
    /// Each person in turn joins a team that lacks one of their licences, fills any seat, or does nothing.
    fn from(&mut self, first: usize, mut teams: Vec<Team<'a>>, short: i32) -> Option<f64> {
        teams.iter_mut().for_each(|(_, lacking)| lacking.retain(|_, heads| *heads > 0));
        teams.retain(|(_, lacking)| !lacking.is_empty());
        teams.sort();
        let left = &self.people[first..];
        let floor: f64 = left.iter().filter_map(|person| person.1).take(short as usize).sum();
        if teams.is_empty() {
            return Some(floor);
        }
        let lacks = |team: &Team, held: &BTreeSet<String>| {
            team.1.keys().any(|&licence| held.contains(licence))
        };
        let most = |team: &Team| team.1.values().copied().max().unwrap_or(0);
        let is_held = |&licence: &&str| {
            let needed: i32 = teams.iter().filter_map(|team| team.1.get(licence)).sum();
            needed <= left.iter().filter(|person| person.0.contains(licence)).count() as i32
        };
        let helpers =
            left.iter().filter(|person| teams.iter().any(|team| lacks(team, person.0))).count();
        if teams.iter().any(|team| most(team) > team.0 || !team.1.keys().all(is_held))
            || teams.iter().map(most).sum::<i32>() > helpers as i32
        {
            return None;
        }
        let key = (first, short, teams.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let (held, price) = self.people[first];
        let (paid, still_short) = price.map_or((0.0, short), |price| (price, (short - 1).max(0)));
        let joined = (0..teams.len()).filter(|&at| lacks(&teams[at], held)).map(|at| {
            let mut teams = teams.clone();
            teams[at].0 -= 1;
            teams[at]
                .1
                .iter_mut()
                .for_each(|(&licence, heads)| *heads -= i32::from(held.contains(licence)));
            (paid, teams, still_short)
        });
        let stays_out =
            if short > 0 { (paid, teams.clone(), still_short) } else { (0.0, teams.clone(), 0) };
        let mut best = None::<f64>;
        for (paid, teams, short) in joined.chain([stays_out]) {
            best = best
                .into_iter()
                .chain(self.from(first + 1, teams, short).map(|rest| paid + rest))
                .reduce(f64::min);
            if best.is_some_and(|best| best <= floor + 1e-9) {
                break;
            }
        }
        if short > 0 && price.is_some() && best.is_some_and(|best| best > floor + 1e-9) {
            best = best.into_iter().chain(self.passing_over(first, teams, short)).reduce(f64::min);
        }
        self.known.insert(key, best);
        best
    }

    /// Without the extra `first`, if enough others are left to fill the seats.
    fn passing_over(&mut self, first: usize, teams: Vec<Team<'a>>, short: i32) -> Option<f64> {
        (self.people.len() - first > short as usize).then(|| self.from(first + 1, teams, short))?
    }
}
