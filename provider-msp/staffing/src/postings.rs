//! Gives a plan's teams their people. Somebody stays with an aircraft for as long as no other needs them.

use std::collections::{BTreeMap, HashMap};

use tailpact_shared_model::Minute;

use crate::{
    cover::{Candidate, Team, cover},
    pricing::Entry,
    roster::{Crewing, Member, Roster},
    subproblem::Subproblem,
};

/// A time in which somebody works on one aircraft.
#[derive(Clone, Debug, PartialEq)]
pub struct Posting {
    /// An index into the station's people.
    pub person: usize,
    pub work: Work,
    pub start: Minute,
    pub end: Minute,
    /// As a contractor, or on overtime.
    pub is_extra: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Work {
    /// Of the proposal, or after those, of the book.
    Visit(usize),
    /// It cannot be moved. A re-plan's work that has begun has a tail, and another customer's has none.
    Fixed(String),
}

/// A team that is at work, and what tells it from the others over time.
struct Seats<'a> {
    key: usize,
    heads: i32,
    licences: &'a BTreeMap<String, i32>,
}

const NO_LICENCES: &BTreeMap<String, i32> = &BTreeMap::new();

pub(crate) fn post(subproblem: &Subproblem, plan: &[Entry], earlier: &[Posting]) -> Vec<Posting> {
    let roster = &subproblem.roster;
    if roster.people.is_empty() {
        return Vec::new();
    }
    let named = roster
        .fixed
        .iter()
        .filter(|fixed| !fixed.tail.is_empty())
        .map(|fixed| [fixed.work.start, fixed.work.end]);
    let mut cuts = Vec::from_iter(
        plan.iter().map(|entry| [entry.1.start, entry.1.end()]).chain(named).flatten(),
    );
    let span = cuts.iter().min().copied().unwrap_or_default()
        ..cuts.iter().max().copied().unwrap_or_default();
    cuts.extend(roster.duties.iter().map(|duty| duty.start).filter(|start| span.contains(start)));
    cuts.extend(earlier.iter().map(|posting| posting.start).filter(|start| span.contains(start)));
    cuts.sort_unstable();
    cuts.dedup();

    let (mut postings, mut last) = (Vec::<Posting>::new(), HashMap::<usize, usize>::new());
    let mut state = Seating {
        roster,
        latest: HashMap::new(),
        expected: HashMap::new(),
        minutes: vec![0; roster.people.len()],
    };
    for pair in cuts.windows(2) {
        let (start, end, duty) = (pair[0], pair[1], roster.index_at(pair[0]));
        let Some(crew) = roster
            .crews
            .get(roster.duties[duty].crew as usize)
            .filter(|_| !roster.duties[duty].is_break)
        else {
            continue;
        };
        let teams = at_work(roster, plan, duty, start);
        for posting in
            earlier.iter().filter(|posting| (posting.start..posting.end).contains(&start))
        {
            let is_it = |team: &&Seats| {
                plan.get(team.key).is_some_and(|entry| {
                    posting.work == Work::Visit(subproblem.jobs[entry.0].visit)
                })
            };
            state.latest.extend(teams.iter().find(is_it).map(|team| (posting.person, team.key)));
            state.expected.insert(posting.person, start);
        }
        for (member, team) in state.seat(start, &crew.members, &teams) {
            let (person, key) = (member.person, teams[team].key);
            let work = match plan.get(key) {
                Some(&(job, _)) => Work::Visit(subproblem.jobs[job].visit),
                None => Work::Fixed(
                    roster.fixed.get(key - plan.len()).map_or("", |fixed| &fixed.tail).to_owned(),
                ),
            };
            state.latest.insert(person, key);
            state.minutes[person] += end - start;
            let posting = Posting { person, work, start, end, is_extra: member.price.is_some() };
            let goes_on = |earlier: &&mut Posting| {
                (earlier.end, &earlier.work, earlier.is_extra)
                    == (start, &posting.work, posting.is_extra)
            };
            match last.get(&person).map(|&at| &mut postings[at]).filter(goes_on) {
                Some(earlier) => earlier.end = end,
                None => {
                    last.insert(person, postings.len());
                    postings.push(posting);
                }
            }
        }
    }
    postings
}

/// The plan's teams, then those of fixed work with licences, then all other fixed work as one.
fn at_work<'a>(roster: &'a Roster, plan: &[Entry], duty: usize, moment: Minute) -> Vec<Seats<'a>> {
    let mut teams = Vec::new();
    for (key, (_, assigned)) in plan
        .iter()
        .enumerate()
        .filter(|(_, (_, assigned))| (assigned.start..assigned.end()).contains(&moment))
    {
        let share = roster.share(duty, Crewing::new(&assigned.team, roster.at(assigned.start)));
        teams.push(Seats {
            key,
            heads: share.heads,
            licences: roster.licences_of(share).unwrap_or(NO_LICENCES),
        });
    }
    let mut unnamed = roster.duties[duty].heads - roster.duties[duty].workers;
    for (fixed, key) in roster
        .fixed
        .iter()
        .zip(plan.len()..)
        .filter(|(fixed, _)| (fixed.work.start..fixed.work.end).contains(&moment))
    {
        unnamed -= fixed.work.workers;
        teams.push(Seats { key, heads: fixed.work.workers, licences: &fixed.licences });
    }
    teams.push(Seats { key: usize::MAX, heads: unnamed, licences: NO_LICENCES });
    teams.retain(|team| team.heads > 0);
    teams
}

struct Seating<'a> {
    roster: &'a Roster,
    /// By person: the key of the last team that they were in, and how long they have worked.
    latest: HashMap<usize, usize>,
    minutes: Vec<i32>,
    /// By person: the last moment at which an earlier posting had them at work.
    expected: HashMap<usize, Minute>,
}

impl Seating<'_> {
    /// Each with the position of their team.
    fn seat(&self, moment: Minute, crew: &[Member], teams: &[Seats]) -> Vec<(Member, usize)> {
        let price = |seated: &[(Member, usize)]| {
            seated.iter().filter_map(|(member, _)| member.price).sum::<f64>()
        };
        let (mut staying, mut left) =
            (Vec::new(), Vec::from_iter(teams.iter().map(|team| team.heads)));
        let mut by_use = crew.to_vec();
        by_use.sort_by_key(|member| {
            (
                member.price.is_some(),
                self.expected.get(&member.person) != Some(&moment),
                std::cmp::Reverse(self.roster.people[member.person].licences.len()),
            )
        });
        for member in by_use {
            let team =
                teams.iter().position(|team| self.latest.get(&member.person) == Some(&team.key));
            if let Some(team) = team.filter(|&team| left[team] > 0) {
                left[team] -= 1;
                staying.push((member, team));
            }
        }
        match (
            self.complete(crew, teams, staying, true),
            self.complete(crew, teams, Vec::new(), true),
        ) {
            (Some(kept), Some(anew)) if price(&kept) > price(&anew) + 1e-9 => anew,
            // Only fixed work can lack a licence, since it is planned around as it is.
            (kept, anew) => kept
                .or(anew)
                .or_else(|| self.complete(crew, teams, Vec::new(), false))
                .unwrap_or_default(),
        }
    }

    /// Fills the seats that `seated` leaves: first those that take a licence, if it is to `heed` them.
    fn complete(
        &self,
        crew: &[Member],
        teams: &[Seats],
        mut seated: Vec<(Member, usize)>,
        heed: bool,
    ) -> Option<Vec<(Member, usize)>> {
        let licences = |member: &Member| &self.roster.people[member.person].licences;
        let free = Vec::from_iter(
            crew.iter().filter(|member| seated.iter().all(|(other, _)| other != *member)),
        );
        let mut open = Vec::from_iter(
            teams
                .iter()
                .map(|team| Team::new(team.heads, if heed { team.licences } else { NO_LICENCES })),
        );
        for (member, team) in &seated {
            open[*team].seats -= 1;
            open[*team].lacking.iter_mut().for_each(|(licence, heads)| {
                *heads -= i32::from(licences(member).contains(*licence))
            });
        }
        let candidates = Vec::from_iter(free.iter().map(|member| Candidate {
            licences: licences(member),
            price: member.price.unwrap_or(0.0),
        }));
        let licensed =
            cover(&candidates, &open, open.iter().map(|team| team.seats).sum()).best?.seats;
        let mut is_taken = vec![false; free.len()];
        let mut fill = |team: usize, choices: &mut dyn Iterator<Item = usize>| {
            // The cheapest, then one who was there, then one whose licences are not missed, then the least busy.
            let merit = |&at: &usize| {
                let (member, was_in) = (free[at], self.latest.get(&free[at].person));
                let is_in_another = teams.iter().any(|team| was_in == Some(&team.key));
                let ties = (
                    was_in != Some(&teams[team].key),
                    is_in_another,
                    licences(member).len(),
                    self.minutes[member.person],
                );
                (member.price.map(f64::to_bits), ties)
            };
            if let Some(at) = choices.filter(|&at| !is_taken[at]).min_by_key(merit) {
                is_taken[at] = true;
                seated.push((*free[at], team));
            }
        };
        for (team, alike) in licensed {
            open[team].seats -= 1;
            fill(team, &mut alike.into_iter());
        }
        for (team, open) in open.iter().enumerate() {
            (0..open.seats).for_each(|_| fill(team, &mut (0..free.len())));
        }
        Some(seated)
    }
}
