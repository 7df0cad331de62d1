//! Makes teams of people: each is in one team at most, and counts there for every licence that they hold.
//!
//! It is a branch and bound over classes of people who are alike in price and in the licences that are wanted.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::parameters::COVER_STEPS;

pub(crate) struct Candidate<'a> {
    pub(crate) licences: &'a BTreeSet<String>,
    pub(crate) price: f64,
}

pub(crate) struct Team<'a> {
    pub(crate) seats: i32,
    /// The heads that it still needs with each licence.
    pub(crate) lacking: Vec<(&'a String, i32)>,
}

pub(crate) struct Cover {
    /// Of all who are at work.
    pub(crate) price: f64,
    /// The seats that take a licence: each one's team, and the candidates who could sit in it.
    pub(crate) seats: Vec<(usize, Vec<usize>)>,
}

pub(crate) struct Found {
    pub(crate) best: Option<Cover>,
    pub(crate) is_exhaustive: bool,
}

impl<'a> Team<'a> {
    pub(crate) fn new(seats: i32, licences: &'a BTreeMap<String, i32>) -> Self {
        Self { seats, lacking: licences.iter().map(|(licence, &heads)| (licence, heads)).collect() }
    }
}

struct Class {
    /// For each licence that is wanted.
    holds: Vec<bool>,
    price: f64,
    candidates: Vec<usize>,
}

struct Tree {
    /// The cheapest first, and then those with the fewest licences.
    classes: Vec<Class>,
    left: Vec<i32>,
    /// The teams that are hardest to make first: each one's index, free seats and heads lacking by licence.
    teams: Vec<(usize, i32, Vec<i32>)>,
    heads: i32,
    /// Team and class.
    seated: Vec<(usize, usize)>,
    seen: HashSet<(usize, Vec<i32>)>,
    best: Option<(f64, Vec<(usize, usize)>)>,
    steps_left: usize,
}

/// The cheapest way to give `teams` their licences, if `heads` people are at work in all.
pub(crate) fn cover(candidates: &[Candidate], teams: &[Team], heads: i32) -> Found {
    let wanted =
        BTreeSet::from_iter(teams.iter().flat_map(|team| &team.lacking).map(|lack| lack.0));
    let mut classes = Vec::<Class>::new();
    for (index, &Candidate { licences, price }) in candidates.iter().enumerate() {
        let holds = Vec::from_iter(wanted.iter().map(|&licence| licences.contains(licence)));
        match classes.iter_mut().find(|class| class.holds == holds && class.price == price) {
            Some(class) => class.candidates.push(index),
            None => classes.push(Class { holds, price, candidates: vec![index] }),
        }
    }
    let held = |class: &Class| class.holds.iter().filter(|&&holds| holds).count();
    classes
        .sort_by(|one, other| one.price.total_cmp(&other.price).then(held(one).cmp(&held(other))));
    let lacking = |team: &Team| {
        let heads = |licence: &&String| {
            team.lacking.iter().find(|lack| lack.0 == *licence).map_or(0, |lack| lack.1)
        };
        Vec::from_iter(wanted.iter().map(heads))
    };
    let mut teams = Vec::from_iter(
        teams.iter().enumerate().map(|(index, team)| (index, team.seats, lacking(team))),
    );
    let holders = |licence: usize| -> usize {
        classes
            .iter()
            .filter(|class| class.holds[licence])
            .map(|class| class.candidates.len())
            .sum()
    };
    teams.sort_by_cached_key(|(_, seats, lacking)| {
        (
            (0..lacking.len()).filter(|&licence| lacking[licence] > 0).map(holders).min(),
            *seats,
            lacking.clone(),
        )
    });
    let left = classes.iter().map(|class| class.candidates.len() as i32).collect();
    let mut tree = Tree {
        classes,
        left,
        teams,
        heads,
        seated: Vec::new(),
        seen: HashSet::new(),
        best: None,
        steps_left: COVER_STEPS,
    };
    tree.seat(0, (usize::MAX, 0));
    let seats = |seated: Vec<(usize, usize)>| {
        seated
            .into_iter()
            .map(|(team, class)| (tree.teams[team].0, tree.classes[class].candidates.clone()))
            .collect()
    };
    Found {
        best: tree.best.take().map(|(price, seated)| Cover { price, seats: seats(seated) }),
        is_exhaustive: tree.steps_left > 0,
    }
}

impl Tree {
    /// Goes on at `team`. `last` is the licence and the class of its last seat, so that no order is tried twice.
    fn seat(&mut self, team: usize, last: (usize, usize)) {
        let bound = self.price();
        if self.steps_left == 0 || self.best.as_ref().is_some_and(|best| best.0 <= bound + 1e-9) {
            return;
        }
        self.steps_left -= 1;
        let is_lacking = |&at: &usize| self.teams[at].2.iter().any(|&heads| heads > 0);
        let Some(next) = (team..self.teams.len()).find(is_lacking) else {
            self.best = Some((bound, self.seated.clone()));
            return;
        };
        if !self.has_holders(next) || (next > team && !self.seen.insert((next, self.left.clone())))
        {
            return;
        }
        let licence = self.teams[next].2.iter().position(|&heads| heads > 0).unwrap_or(0);
        let first = if (next, licence) == (team, last.0) { last.1 } else { 0 };
        for class in first..self.classes.len() {
            if self.left[class] > 0 && self.classes[class].holds[licence] {
                self.take(next, class, 1);
                self.seated.push((next, class));
                self.seat(next, (licence, class));
                self.seated.pop();
                self.take(next, class, -1);
            }
        }
    }

    fn take(&mut self, team: usize, class: usize, count: i32) {
        let (_, seats, lacking) = &mut self.teams[team];
        (*seats, self.left[class]) = (*seats - count, self.left[class] - count);
        for (heads, &holds) in lacking.iter_mut().zip(&self.classes[class].holds) {
            *heads -= count * i32::from(holds);
        }
    }

    /// Of those who are seated, and of the cheapest for all other seats.
    fn price(&self) -> f64 {
        let mut open = (self.heads - self.seated.len() as i32).max(0);
        let of_class = |(class, &left): (&Class, &i32)| {
            let more = left.min(open);
            open -= more;
            class.price * f64::from(class.candidates.len() as i32 - left + more)
        };
        self.classes.iter().zip(&self.left).map(of_class).sum()
    }

    /// Whether a count of heads leaves hope for the teams from `first` on.
    fn has_holders(&self, first: usize) -> bool {
        let teams = &self.teams[first..];
        let most = |lacking: &[i32]| lacking.iter().copied().max().unwrap_or(0).max(0);
        let left = |is_of_use: &dyn Fn(&Class) -> bool| -> i32 {
            self.classes
                .iter()
                .zip(&self.left)
                .filter(|(class, _)| is_of_use(class))
                .map(|(_, left)| left)
                .sum()
        };
        let is_held = |licence: usize| {
            teams.iter().map(|team| team.2[licence].max(0)).sum::<i32>()
                <= left(&|class| class.holds[licence])
        };
        teams.iter().all(|(_, seats, lacking)| most(lacking) <= *seats)
            && (0..teams[0].2.len()).all(is_held)
            && teams.iter().map(|team| most(&team.2)).sum::<i32>()
                <= left(&|class| class.holds.contains(&true))
    }
}
