//! The rules on runs of days and on rest, as an automaton over one person's choices.

use crate::problem::{Choice, OFF, Person, Problem, Weekend};

/// Where somebody stands after a day. `class` is that of the last shift, as far as it limits the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Run {
    On { days: usize, class: usize },
    Off { days: usize, class: usize },
}

pub(crate) struct Rules<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) person: &'a Person,
    /// By choice. Shifts that allow the same next ones on every day are one class, and class 0 allows any.
    classes: Vec<usize>,
    /// By class and day: the shifts that leave rest enough after one of the day before, and of the day before that.
    rested: Vec<Vec<[u64; 2]>>,
    /// By class: whether the rest after it may reach beyond a day off.
    outlasts_a_day: Vec<bool>,
}

impl<'a> Rules<'a> {
    pub(crate) fn new(problem: &'a Problem, person: &'a Person) -> Self {
        let after = |last: usize, day: usize, days_before: usize| {
            let earlier = day.checked_sub(days_before).map(|day| &problem.days[day]);
            let Some(last) = earlier.and_then(|day| day.times[last].as_ref()) else {
                return u64::MAX;
            };
            let times = problem.days[day].times.iter().enumerate();
            let too_soon = times.filter(|(_, time)| {
                time.as_ref().is_some_and(|next| next.start < last.end + person.rest_minutes)
            });
            too_soon.fold(u64::MAX, |allowed, (choice, _)| allowed & !(1 << choice))
        };
        let mut rested = Vec::new();
        let class = |last: usize| {
            let masks = Vec::from_iter(
                (0..problem.days.len()).map(|day| [1, 2].map(|before| after(last, day, before))),
            );
            rested.iter().position(|known| *known == masks).unwrap_or_else(|| {
                rested.push(masks);
                rested.len() - 1
            })
        };
        let classes = (0..problem.choices()).map(class).collect();
        let outlasts_a_day =
            rested.iter().map(|days| days.iter().any(|masks| masks[1] != u64::MAX)).collect();
        Self { problem, person, classes, rested, outlasts_a_day }
    }

    pub(crate) fn first(&self) -> Run {
        match (self.person.on_before, self.person.off_before) {
            (0, off) => self.off_for(off.unwrap_or(usize::MAX)),
            (days, _) => Run::On { days, class: 0 },
        }
    }

    /// None if `choice` may not follow.
    pub(crate) fn step(&self, run: Run, day: usize, choice: Choice) -> Option<Run> {
        let (person, bit) = (self.person, 1 << choice);
        if choice == OFF {
            return match run {
                // A run that reaches back to the first day may have begun before it.
                Run::On { days, class } => (days >= *person.days_on.start() || days >= day)
                    .then_some(Run::Off {
                        days: 1,
                        class: if self.outlasts_a_day[class] { class } else { 0 },
                    }),
                Run::Off { days, .. } => Some(self.off_for(days + 1)),
            };
        }
        let (days, allowed) = match run {
            Run::On { days, class } => (days + 1, self.rested[class][day][0]),
            Run::Off { days, class } if days >= person.least_days_off => {
                (1, self.rested[class][day][1])
            }
            Run::Off { .. } => return None,
        };
        let in_a_row = days + if day + 1 == self.problem.days.len() { person.on_after } else { 0 };
        (allowed & person.allowed[day] & bit != 0 && in_a_row <= *person.days_on.end())
            .then(|| Run::On { days, class: self.classes[usize::from(choice)] })
    }

    /// Whether `choice` makes one more weekend a working one.
    pub(crate) fn opens_weekend(&self, after_a_day_on: bool, day: usize, choice: Choice) -> bool {
        match self.problem.days[day].weekend.filter(|_| choice != OFF) {
            Some(Weekend::SecondDay) => !after_a_day_on || day == 0,
            weekend => weekend.is_some(),
        }
    }

    fn off_for(&self, days: usize) -> Run {
        Run::Off { days: days.clamp(1, self.person.least_days_off.max(2)), class: 0 }
    }
}
