//! When no plan is found: a few rules that leave the search without one even by themselves.
//!
//! It is Junker's QuickXplain, with a short search in place of a proof.

use tailpact_solver_options::Budget;

use super::{cooling::Effort, found::Found};
use crate::{
    evaluation::Context,
    model::{Kind, Limits, Problem},
    no_plan::{NoPlan, Reason},
    parameters::{conflict::MOST_SEARCHES, effort::SHORT_RUN},
};

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Constraint {
        tail: usize,
        index: usize,
    },
    Reserve {
        tail: usize,
    },
    Flying,
    Takeoffs,
    Days,
    MinVisits,
    /// A programme's check type on a fleet, or its task on a tail. `tail` is the first that has it.
    Item {
        tail: usize,
        index: usize,
    },
}

struct Inquiry<'a> {
    context: &'a Context<'a>,
    seed: u64,
    budget: &'a Budget,
    searches: usize,
}

impl Context<'_> {
    /// Why `last`, the best that a search found, is no plan. With a `seed`, further searches seek the rules that
    /// stand in the way.
    pub(crate) fn explain(&self, last: &Found, seed: Option<u64>, budget: &Budget) -> NoPlan {
        let problem = self.problem;
        // With levers, each of those searches would fail for other reasons than the last.
        let is_rigid = !(problem.rules.partial
            || problem.has_priced_levers()
            || problem.retiming.is_some()
            || problem.may_hold()
            || !problem.rules.balances.is_empty());
        let conflict =
            seed.filter(|_| is_rigid).and_then(|seed| conflict(self, last, seed, budget));
        NoPlan {
            partial: problem.rules.partial,
            conflict: conflict.is_some(),
            retimed: problem.retiming.is_some(),
            out_of_time: budget.remaining().is_some(),
            ..NoPlan::new(
                Reason::NotFound,
                conflict.unwrap_or_else(|| last.solution.breaches(problem)),
            )
        }
    }
}

/// In words. None if there is no time to find out, or the rules are too many to be told apart.
fn conflict(context: &Context, last: &Found, seed: u64, budget: &Budget) -> Option<Vec<String>> {
    let problem = context.problem;
    let mut rules = if problem.programme.names_work {
        Vec::new()
    } else {
        vec![Rule::Flying, Rule::Takeoffs, Rule::Days]
    };
    rules.extend((problem.programme.min_visits > 0).then_some(Rule::MinVisits));
    // The earlier a rule stands, the sooner it is found, so the tails in breach come first.
    let mut tails = Vec::from_iter(0..problem.aircraft.len());
    tails.sort_by_key(|&tail| !last.standings[tail].in_breach);
    for tail in tails {
        let given = &problem.rules.tails[tail];
        let binding = (0..given.constraints.len())
            .filter(|&index| given.constraints[index].break_cost.is_none());
        rules.extend(binding.map(|index| Rule::Constraint { tail, index }));
        rules.extend(
            given
                .reserve
                .as_ref()
                .filter(|reserve| reserve.break_cost.is_none())
                .map(|_| Rule::Reserve { tail }),
        );
        let items = (0..given.programme.items.len()).filter(|_| problem.programme.names_work);
        let items = Vec::from_iter(
            items
                .map(|index| Rule::of_item(problem, tail, index))
                .filter(|rule| !rules.contains(rule)),
        );
        rules.extend(items);
    }
    let few = Inquiry { context, seed, budget, searches: 0 }.needed(&[], false, &rules)?;
    Some(few.into_iter().map(|rule| rule.description(problem)).collect())
}

impl Inquiry<'_> {
    /// Those of `suspects` that it takes, beside `given`, to leave no plan.
    fn needed(&mut self, given: &[Rule], try_given: bool, suspects: &[Rule]) -> Option<Vec<Rule>> {
        if try_given && !self.finds_plan(given)? {
            return Some(Vec::new());
        } else if suspects.len() <= 1 {
            return Some(suspects.to_vec());
        }
        let (first, second) = suspects.split_at(suspects.len() / 2);
        let of_second = self.needed(&[given, first].concat(), true, second)?;
        let of_first = self.needed(&[given, &of_second].concat(), !of_second.is_empty(), first)?;
        Some([of_first, of_second].concat())
    }

    fn finds_plan(&mut self, rules: &[Rule]) -> Option<bool> {
        self.searches += 1;
        if self.searches > MOST_SEARCHES || self.budget.spent() {
            return None;
        }
        let (problem, terms) = (only(self.context.problem, rules), self.context.terms);
        let effort = Effort { length: SHORT_RUN, ..Effort::FULL };
        let share = self.budget.share(1.0 / (MOST_SEARCHES + 1 - self.searches) as f64);
        let finds_plan = problem.seek_proof_of_no_plan(terms).is_ok()
            && Context::new(&problem, terms).finds_any_plan(effort, self.seed, &share);
        (!self.budget.spent()).then_some(finds_plan)
    }
}

/// The problem with no rules but these.
fn only(whole: &Problem, rules: &[Rule]) -> Problem {
    let mut problem = Problem { replan: None, ..whole.clone() };
    let kept = |rule: Rule, limit: i32| if rules.contains(&rule) { limit } else { Limits::FAR };
    problem.programme.min_visits *= usize::from(rules.contains(&Rule::MinVisits));
    (problem.rules.change_cost, problem.rules.least_saving) = (0.0, 0.0);
    for (tail, given) in problem.rules.tails.iter_mut().enumerate() {
        given.reserve.take_if(|_| !rules.contains(&Rule::Reserve { tail }));
        for (index, item) in given.programme.items.iter_mut().enumerate() {
            let Limits { flying, takeoffs, age } = item.limits;
            item.limits = match whole.programme.names_work {
                true if rules.contains(&Rule::of_item(whole, tail, index)) => item.limits,
                true => Limits::NONE,
                false => Limits {
                    flying: kept(Rule::Flying, flying),
                    takeoffs: kept(Rule::Takeoffs, takeoffs),
                    age: kept(Rule::Days, age),
                },
            };
        }
        for index in (0..given.constraints.len())
            .rev()
            .filter(|&index| !rules.contains(&Rule::Constraint { tail, index }))
        {
            match given.constraints.remove(index).kind {
                Kind::Fly(flight) if problem.flights[flight].owner == Some(tail) => {
                    problem.flights[flight].owner = None
                }
                Kind::Visit { slot, .. } => given.programme.slots[slot].break_cost = Some(0.0),
                _ => {}
            }
        }
    }
    problem
}

impl Rule {
    fn of_item(problem: &Problem, tail: usize, index: usize) -> Self {
        let first_of_fleet = || {
            problem.aircraft.iter().position(|other| other.fleet == problem.aircraft[tail].fleet)
        };
        let shared = !problem.rules.tails[tail].programme.items[index].is_task;
        Self::Item { tail: shared.then(first_of_fleet).flatten().unwrap_or(tail), index }
    }

    fn description(self, problem: &Problem) -> String {
        let must = |tail: usize, words: &str, rule: &str| {
            format!("tail {:?} must {words} ({rule})", problem.aircraft[tail].tail)
        };
        match self {
            Self::Constraint { tail, index } => {
                let given = &problem.rules.tails[tail].constraints[index];
                must(tail, &given.description, given.rule)
            }
            Self::Reserve { tail } => {
                let words = problem.rules.tails[tail]
                    .reserve
                    .as_ref()
                    .map_or("", |given| &given.description);
                must(tail, words, "end_counters")
            }
            Self::Item { tail, index } => match &problem.rules.tails[tail].programme.items[index] {
                task if task.is_task => {
                    must(tail, &format!("have {} done in time", task.description()), "task")
                }
                check => format!(
                    "no flight of fleet {:?} may land with {} overdue",
                    problem.fleets[problem.aircraft[tail].fleet],
                    check.description()
                ),
            },
            Self::Flying => "no flight may land over max_flying_hours".to_owned(),
            Self::Takeoffs => "no flight may land over max_takeoffs".to_owned(),
            Self::Days => "no flight may land over max_days".to_owned(),
            Self::MinVisits => "every tail must have min_visits".to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Budget, Options, Reason, input::*, tests::cases::at};

    #[test]
    fn two_rules_that_each_have_a_plan_are_named_and_no_others() {
        let mut case = Case::side_by_side();
        // One aircraft stands at HUB then, and either tail could be that one.
        for tail in ["P", "Q"] {
            case.outages.push(Outage {
                break_cost: None,
                tail: tail.into(),
                start: at(365),
                end: at(395),
                airport: "HUB".into(),
            });
            case.ends.push(End { tail: tail.into(), airport: "AWAY".into(), ..Default::default() });
        }
        case.flights[0].fixed = true;
        let no_plan = case.problem().solve(Options::seeded(1), &Budget::default()).unwrap_err();
        assert_eq!((no_plan.reason, no_plan.causes.len()), (Reason::NotFound, 2), "{no_plan}");
        assert!(no_plan.causes.iter().all(|cause| cause.ends_with("(outage)")), "{no_plan}");
    }
}
