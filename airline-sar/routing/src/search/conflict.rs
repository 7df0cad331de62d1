//! When no plan is found: a few rules that leave the search without one even by themselves.
//!
//! It is Junker's QuickXplain, with a short search in place of a proof.

use tailpact_solver_options::Budget;

use super::{context::Context, cooling::Effort, found::Found};
use crate::{
    feasibility::first_routing,
    kernel::Instructions,
    parameters::conflict::{MOST_SEARCHES, SEARCH_LENGTH},
    problem::{Kind, Limits, Problem},
    terms::Terms,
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

/// In words. None if there is no time to find out, or the rules are too many to be told apart.
pub(super) fn conflict(
    context: &Context,
    last: &Found,
    seed: u64,
    budget: &Budget,
) -> Option<Vec<String>> {
    let problem = context.problem;
    let mut rules = if problem.programme.is_some() {
        Vec::new()
    } else {
        vec![Rule::Flying, Rule::Takeoffs, Rule::Days]
    };
    rules.extend((problem.check.min_visits > 0).then_some(Rule::MinVisits));
    // The earlier a rule stands, the sooner it is found, so the tails in breach come first.
    let mut tails = Vec::from_iter(0..problem.aircraft.len());
    tails.sort_by_key(|&tail| !last.standings[tail].in_breach);
    for tail in tails {
        let own = &problem.rules.tails[tail];
        rules.extend((0..own.constraints.len()).map(|index| Rule::Constraint { tail, index }));
        rules.extend(own.reserve.as_ref().map(|_| Rule::Reserve { tail }));
        let items = Vec::from_iter(
            (0..own.programme.items.len())
                .map(|index| Rule::of_item(problem, tail, index))
                .filter(|rule| !rules.contains(rule)),
        );
        rules.extend(items);
    }
    let few = Inquiry { context, seed, budget, searches: 0 }.needed(&[], false, &rules)?;
    Some(few.into_iter().map(|rule| rule.words(problem)).collect())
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
        let (problem, terms) = only(self.context.problem, self.context.terms, rules);
        let context = Context::new(&problem, &terms, Instructions::detect()).for_any_plan();
        let effort = Effort { length: SEARCH_LENGTH, ..Effort::FULL };
        let share = self.budget.share(1.0 / (MOST_SEARCHES + 1 - self.searches) as f64);
        let found = first_routing(&problem, &terms)
            .map(|first| context.improve(&first, false, effort, self.seed, &share));
        (!self.budget.spent()).then(|| found.is_ok_and(|found| found.breaches == 0))
    }
}

/// The problem with no rules but these, and its terms.
fn only(whole: &Problem, terms: &Terms, rules: &[Rule]) -> (Problem, Terms) {
    let (mut problem, mut terms) = (whole.clone(), terms.clone());
    let kept = |rule: Rule, limit: i32| if rules.contains(&rule) { limit } else { Limits::FAR };
    for fleet in &mut problem.check.fleets {
        let Limits { flying, takeoffs, age } = fleet.limits;
        fleet.limits = Limits {
            flying: kept(Rule::Flying, flying),
            takeoffs: kept(Rule::Takeoffs, takeoffs),
            age: kept(Rule::Days, age),
        };
    }
    problem.check.min_visits *= usize::from(rules.contains(&Rule::MinVisits));
    (problem.rules.change_cost, problem.rules.reluctance) = (0.0, 0.0);
    (problem.levers, problem.replan) = (None, None);
    for (tail, own) in problem.rules.tails.iter_mut().enumerate() {
        own.reserve.take_if(|_| !rules.contains(&Rule::Reserve { tail }));
        for (index, item) in own.programme.items.iter_mut().enumerate() {
            if !rules.contains(&Rule::of_item(whole, tail, index)) {
                item.limits = Limits::NONE;
            }
        }
        for index in (0..own.constraints.len())
            .rev()
            .filter(|&index| !rules.contains(&Rule::Constraint { tail, index }))
        {
            match own.constraints[index].kind {
                Kind::Fly(flight) => problem.flights[flight].owner = None,
                Kind::Visit(stand) => drop(
                    terms.slots[tail]
                        .remove(own.slots.partition_point(|slot| slot.from < stand.from)),
                ),
                Kind::Avoid(_) | Kind::Stand(_) => {}
            }
            own.remove(index);
        }
    }
    (problem, terms)
}

impl Rule {
    fn of_item(problem: &Problem, tail: usize, index: usize) -> Self {
        let first_of_fleet = || {
            problem.aircraft.iter().position(|other| other.fleet == problem.aircraft[tail].fleet)
        };
        let shared = !problem.rules.tails[tail].programme.items[index].is_task;
        Self::Item { tail: shared.then(first_of_fleet).flatten().unwrap_or(tail), index }
    }

    fn words(self, problem: &Problem) -> String {
        let must = |tail: usize, words: &str, rule: &str| {
            format!("tail {:?} must {words} ({rule})", problem.aircraft[tail].tail)
        };
        match self {
            Self::Constraint { tail, index } => {
                let own = &problem.rules.tails[tail].constraints[index];
                must(tail, &own.words, own.rule)
            }
            Self::Reserve { tail } => {
                let words = problem.rules.tails[tail].reserve.as_ref().map_or("", |own| &own.words);
                must(tail, words, "end_counters")
            }
            Self::Item { tail, index } => match &problem.rules.tails[tail].programme.items[index] {
                task if task.is_task => {
                    must(tail, &format!("have {} done in time", task.words()), "task")
                }
                check => format!(
                    "no flight of fleet {:?} may land with {} overdue",
                    problem.fleets[problem.aircraft[tail].fleet],
                    check.words()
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
    use crate::{Budget, Options, Reason, case::*, tests::cases::at};

    #[test]
    fn two_rules_that_each_have_a_plan_are_named_and_no_others() {
        let mut case = Case::side_by_side();
        // One aircraft stands at HUB then, and either tail could be that one.
        for tail in ["P", "Q"] {
            case.outages.push(Outage {
                break_cost: None,
                tail,
                start: at(365),
                end: at(395),
                airport: "HUB",
            });
            case.ends.push(End { tail, airport: "AWAY", ..Default::default() });
        }
        case.flights[0].fixed = true;
        let no_plan = case.problem().solve(Options::seeded(1), &Budget::default()).unwrap_err();
        assert_eq!((no_plan.reason, no_plan.causes.len()), (Reason::NotFound, 2), "{no_plan}");
        assert!(no_plan.causes.iter().all(|cause| cause.ends_with("(outage)")), "{no_plan}");
    }
}
