//! Checks and prices a plan from the model's definitions.
//!
//! It shares the file readers with the services and nothing else: no pricing, no feasibility, no
//! calendar. It is written to be plainly right rather than fast.

mod assignments;
mod attendance;
mod case;
mod changes;
mod dispatch;
mod findings;
mod history;
mod holding;
mod levers;
mod limits;
mod occupancy;
mod overruns;
mod payments;
mod payroll;
mod playback;
mod programme;
mod provider_alone;
mod providers;
mod retiming;
mod routes;
mod rules;
mod staffing;
mod stations;
mod teams;
mod verdict;
mod visits;

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap},
};

use tailpact_input_files::PlanFile;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::Minute;

use case::{Airline, Provider};
pub use findings::{Breach, Figures, Findings};
#[doc(hidden)]
pub use provider_alone::{Booked, Staffed};
use routes::Route;
#[doc(hidden)]
pub use routes::Staffing;
#[doc(hidden)]
pub use verdict::Unsound;

/// By tail and arrival: the minutes after that at which the aircraft is ready, in each scenario.
type Answers<'a> = HashMap<(&'a str, Minute), &'a [i32]>;

fn minute(time: Option<impl TryInto<Minute>>) -> Minute {
    time.and_then(|time| time.try_into().ok()).unwrap_or_default()
}

pub struct Checker<'a> {
    airline: Airline<'a>,
    /// By name.
    providers: Vec<(&'a str, &'a provider::Case)>,
    past: Option<&'a airline::Plan>,
    answers: Answers<'a>,
    assignments: Option<&'a [provider::Assignment]>,
}

impl<'a> Checker<'a> {
    /// Both cases must be valid.
    pub fn new(airline: &'a airline::Case, provider: Option<&'a provider::Case>) -> Self {
        Self::among(airline, provider.map(|case| ("", case)))
    }

    /// The same for providers that have names.
    #[doc(hidden)]
    pub fn among(
        airline: &'a airline::Case,
        providers: impl IntoIterator<Item = (&'a str, &'a provider::Case)>,
    ) -> Self {
        Self {
            airline: Airline::new(airline),
            providers: providers.into_iter().collect(),
            past: None,
            answers: Answers::new(),
            assignments: None,
        }
    }

    /// For a re-plan. The airline's case must be what is left after `past`.
    #[doc(hidden)]
    pub fn after(self, past: Option<&'a airline::Plan>) -> Self {
        Self { past, ..self }
    }

    /// For the airline by itself: ready times, in place of the staffing that it does not know.
    #[doc(hidden)]
    pub fn answered(self, answers: Answers<'a>) -> Self {
        Self { answers, ..self }
    }

    /// Who works on the plan's visits. A row names its provider where there are several.
    #[doc(hidden)]
    pub fn assigned(self, assignments: Option<&'a [provider::Assignment]>) -> Self {
        Self { assignments, ..self }
    }

    /// Whether a plan of tailpact's own may be given out: it breaks no rule, and states its true costs. It may leave
    /// the flights open that it lists, if the case allows a partial plan.
    #[doc(hidden)]
    pub fn vouch(&self, plan: &PlanFile) -> Result<(), Unsound> {
        let open = if self.airline.settings.partial { &plan.open_flights[..] } else { &[] };
        let (stated, mut findings) = (plan.airline.unwrap_or_default(), Findings::default());
        findings.stated_prices = stated.price_cost.filter(|_| self.providers.is_empty());
        if let Some((bound, cost)) =
            stated.lower_bound.zip(stated.airline_cost).filter(|(bound, cost)| bound > cost)
        {
            findings.breach(
                "lower_bound",
                format!("the lower bound of {bound:.2} is above the cost of {cost:.2}"),
            );
        }
        self.add_findings(plan, open, findings).compared_within(plan, verdict::DRIFT).verdict()
    }

    pub fn check(&self, plan: &PlanFile) -> Findings {
        self.add_findings(plan, &[], Findings::default())
    }

    /// The same, where the flights that the plan lists as open may be.
    #[doc(hidden)]
    pub fn check_partial(&self, plan: &PlanFile) -> Findings {
        self.add_findings(plan, &plan.open_flights, Findings::default())
    }

    fn add_findings(&self, plan: &PlanFile, open: &[String], mut findings: Findings) -> Findings {
        let replans = self.providers.iter().filter_map(|(_, case)| case.replan.as_ref());
        let begun = Vec::from_iter(replans.flat_map(|replan| &replan.visits).cloned());
        let rest = self.past.map(|past| history::rest(plan, past, &begun, &mut findings));
        let plan = rest.as_ref().unwrap_or(plan);
        if self.airline.given.replan.as_ref().is_some_and(|replan| replan.now.is_some()) {
            findings.declared = plan.given_up().collect();
        }
        let case = levers::amended(&self.airline, plan, &mut findings);
        let amended = matches!(case, Cow::Owned(_)).then(|| self.airline.amended(&case));
        let airline = amended.as_ref().unwrap_or(&self.airline);
        let retimed = retiming::check(airline, plan, &mut findings);
        let airline = retimed.as_ref().unwrap_or(airline);
        let held = holding::held(airline, plan, &mut findings);
        let airline = held.as_ref().unwrap_or(airline);
        let mut routes = routes::read(airline, plan, &mut findings);
        holding::check(airline, &routes, plan, &mut findings);
        routes::check(airline, &routes, open, &mut findings);
        let staffed = plan.visits.iter().any(|visit| visit.team.is_some());
        // A provider pays its roster even if it has no visit.
        let staffed = staffed
            || (plan.visits.is_empty()
                && plan.provider.is_some()
                && self.providers.iter().any(|(_, case)| case.payroll.is_some()));
        let (days, cases) = (self.days(), self.with_heads(staffed.then_some(plan), &mut findings));
        let all_providers =
            Vec::from_iter(self.providers.iter().zip(&cases).map(|(&(name, _), case)| {
                let mut provider = Provider::new((name, case));
                provider.wages =
                    staffed.then(|| payroll::wages(&provider, days, &mut findings)).flatten();
                provider
            }));
        let providers = if staffed { &all_providers[..] } else { &[] };
        visits::read((airline, providers), (plan, &self.answers), &mut routes, &mut findings);
        match airline.has_programme {
            true => routes
                .iter_mut()
                .for_each(|route| programme::intervals::check(airline, route, &mut findings)),
            false => limits::check(airline, &routes, &mut findings),
        }
        rules::check(airline, &routes, &mut findings);
        rules::price_reserves(airline, plan, &mut findings);
        for provider in providers.iter().enumerate() {
            staffing::check(provider, routes.iter().flat_map(|route| &route.visits), &mut findings);
        }
        if !self.providers.is_empty() {
            payments::check(
                &plan.payments,
                self.airline.settings.payments,
                &self.providers,
                &mut findings,
            );
        }
        if let Some(all) = self.assignments.filter(|_| findings.priceable()) {
            // All providers, since in a re-plan all staffed work may have begun.
            assignments::check_plan(&all_providers, &routes, all, &mut findings);
        }
        if findings.priceable() {
            playback::price(airline, providers, &routes, &mut findings);
        }
        findings
    }

    fn days(&self) -> payroll::Days {
        let case = self.airline.given;
        let times = case
            .flights
            .iter()
            .map(|flight| flight.arrival)
            .chain(case.aircraft.iter().map(|aircraft| aircraft.available));
        payroll::days_of(times.map(minute).min().unwrap_or_default(), self.airline.last_time)
    }

    /// Each provider's case, with the heads that a staffed `plan` has chosen.
    fn with_heads(
        &self,
        plan: Option<&PlanFile>,
        findings: &mut Findings,
    ) -> Vec<Cow<'a, provider::Case>> {
        let mut shifts =
            plan.iter().flat_map(|plan| &plan.shifts).filter(|_| !self.providers.is_empty());
        if let Some(shift) =
            shifts.find(|shift| self.providers.iter().all(|&(name, _)| name != shift.provider))
        {
            findings.unpriceable(
                "shift",
                format!(
                    "a shift is of the provider {:?}, which the case does not have",
                    shift.provider
                ),
            );
        }
        let applied = |&(name, case): &(&str, &'a provider::Case)| {
            let own = |plan: &PlanFile| {
                Vec::from_iter(
                    plan.shifts
                        .iter()
                        .filter(|shift| shift.provider == name)
                        .cloned()
                        .map(Into::into),
                )
            };
            let (chosen, replan) = (plan.map(own), case.replan.as_ref());
            let choices = payroll::Choices {
                days: self.days(),
                chosen: chosen.as_deref(),
                kept: replan.map_or(&[], |replan| &replan.shifts),
                has_now: replan.is_some_and(|replan| replan.now.is_some()),
            };
            choices.applied_to(case, findings)
        };
        self.providers.iter().map(applied).collect()
    }

    /// The tails in flights.csv, flown with no checks and held to no rule.
    pub fn price_current(&self) -> Findings {
        let mut findings = Findings::default();
        let mut routes: BTreeMap<&str, Route> = BTreeMap::new();
        for flight in self.airline.flights.values() {
            match self.airline.aircraft.get(flight.given.tail.as_str()) {
                Some(aircraft) => routes
                    .entry(&aircraft.tail)
                    .or_insert_with(|| Route::new(aircraft))
                    .flights
                    .push(flight),
                None => findings.unpriceable(
                    "coverage",
                    format!("flight {:?} has no current tail", flight.given.flight),
                ),
            }
        }
        let mut routes: Vec<Route> = routes.into_values().collect();
        routes.iter_mut().for_each(|route| route.flights.sort_by_key(|flight| flight.departure));
        if findings.priceable() {
            playback::price(&self.airline, &[], &routes, &mut findings);
        }
        findings
    }
}
