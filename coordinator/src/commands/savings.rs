//! What a run saves, against what the companies would do without negotiating.

use serde_json::{Value, json};
use tailpact_input_files::{EarlierPlan, PlanFile};
use tailpact_proto::airline::v1::LeftAlone;

use crate::{
    case::Case,
    embedded::{saving, stated_costs},
};

/// A plan that is left alone breaks these only in that work waits for a late aircraft or for its team. That is priced.
const ONLY_DELAYS_WORK: [&str; 5] = ["history", "workers", "bays", "licences", "max_teams"];

/// What one company pays and earns under a plan.
#[derive(Clone, Copy)]
struct Books {
    cost: f64,
    income: f64,
}

/// The airline's books, then each provider's, with what the summary calls them.
pub(super) struct Companies(Vec<(String, Books)>);

impl Companies {
    pub(super) fn of(plan: &PlanFile) -> Self {
        let sole = plan
            .provider
            .filter(|_| plan.providers.is_empty())
            .map(|costs| ("provider".to_owned(), costs));
        let named = plan.providers.iter().map(|(name, &costs)| (format!("provider {name}"), costs));
        let providers = sole.into_iter().chain(named).map(|(name, costs)| {
            (
                name,
                Books {
                    cost: costs.provider_cost.unwrap_or(0.0),
                    income: costs.income.unwrap_or(0.0),
                },
            )
        });
        Self(
            [("airline".to_owned(), Books { cost: stated_costs(plan)[0], income: 0.0 })]
                .into_iter()
                .chain(providers)
                .collect(),
        )
    }

    /// The earlier plan from now on, with what has happened since, as `tailpact check` prices it. Fails with why it
    /// cannot be left alone.
    pub(super) fn left_alone(
        case: &Case,
        earlier: &EarlierPlan,
        replanned: &PlanFile,
        left_alone: Option<&LeftAlone>,
    ) -> Result<Self, String> {
        let planned = case.airline.planned();
        let plan = left_alone
            .zip(case.airline.past())
            .map(|(left_alone, past)| PlanFile::left_alone(earlier, left_alone, planned, past));
        let is_staffed = |plan: &PlanFile| {
            !plan.routes.is_empty() && plan.visits.iter().all(|visit| visit.team.is_some())
        };
        let plan =
            plan.filter(is_staffed).ok_or("there is no staffed earlier plan to compare with")?;
        let general = planned.settings.as_ref().and_then(|settings| settings.cancel_cost);
        let [before, after] = [&plan, replanned].map(|plan| {
            let unpriced =
                planned.flights.iter().filter(|flight| flight.cancel_cost.or(general).is_none());
            unpriced.filter(|flight| plan.open_flights.contains(&flight.flight)).count()
        });
        if before != after {
            return Err(format!(
                "left alone, the earlier plan has no aircraft for {before} flights, and this one for {after}"
            ));
        }
        let findings = case.checker().check_partial(&plan);
        let breach = findings
            .breaches
            .iter()
            .find(|breach| findings.figures.is_none() || !ONLY_DELAYS_WORK.contains(&breach.rule));
        let Some(figures) = findings.figures.filter(|_| breach.is_none()) else {
            let cause = breach.map_or("", |breach| &breach.message);
            return Err(format!("the earlier plan cannot be left alone, since {cause}"));
        };
        let books = |name: &str| match name.strip_prefix("provider ") {
            Some(name) => findings
                .providers
                .get(name)
                .map_or([None; 2], |costs| [costs.provider_cost, costs.income]),
            None if name == "airline" => [Some(figures.airline_cost), None],
            None => [figures.provider_cost, figures.price_cost],
        };
        let companies = Self::of(replanned).0.into_iter().map(|(name, _)| {
            let [cost, income] = books(&name).map(Option::unwrap_or_default);
            (name, Books { cost, income })
        });
        Ok(Self(companies.collect()))
    }

    /// What the airline pays a provider is no cost to the two.
    fn together(&self) -> (String, Books) {
        (
            "together".to_owned(),
            Books {
                cost: self.0.iter().map(|(_, books)| books.cost - books.income).sum(),
                income: 0.0,
            },
        )
    }

    /// For the report: the company at `position`, shaped like a plan of its `GetPlan`.
    pub(super) fn as_plan(&self, position: usize) -> Value {
        let key = if position == 0 { "airline_cost" } else { "provider_cost" };
        self.0.get(position).map_or(
            Value::Null,
            |(_, books)| json!({ "costs": { key: books.cost, "income": books.income } }),
        )
    }
}

/// The table that ends a run. `baseline` is what the saving is against, or why there is none, and `first` is round 1.
pub(super) fn comparison(
    baseline: Result<&Companies, &str>,
    negotiated: &PlanFile,
    first: &PlanFile,
) -> String {
    let [before, beside] = if negotiated.previous.is_some() {
        ["left alone", "round 1"]
    } else {
        ["told once", "non-joint"]
    };
    // Under a payroll or with payments, the companies plan for what they pay together.
    let is_joint = negotiated.provider.is_some_and(|costs| costs.payroll_cost.is_some())
        || !negotiated.payments.is_empty();
    let rows = |companies: &Companies| {
        companies
            .0
            .iter()
            .cloned()
            .chain(is_joint.then(|| companies.together()))
            .collect::<Vec<_>>()
    };
    let (after, first) = (rows(&Companies::of(negotiated)), rows(&Companies::of(first)));
    let baseline = baseline.map(rows);
    let width = after.iter().map(|(name, _)| name.chars().count()).fold(8, usize::max);
    let line = |name: &str, [before, after, saving, beside]: [String; 4]| match baseline {
        Ok(_) => format!("{name:<width$} {before:>14} {after:>14} {saving:>9} {beside:>14}\n"),
        Err(_) => format!("{name:<width$} {after:>14} {beside:>14}\n"),
    };
    let mut table = line("cost", [before, "negotiated", "saving", beside].map(str::to_owned));
    for (at, ((name, after), (_, first))) in after.into_iter().zip(first).enumerate() {
        let before =
            baseline.as_ref().ok().and_then(|rows| rows.get(at)).map_or(after, |(_, books)| *books);
        let cells = |amount: fn(Books) -> f64, saving: String| {
            let [before, after, first] =
                [before, after, first].map(|books| format!("{:.2}", amount(books)));
            [before, after, saving, first]
        };
        let has_share = before.cost > 0.0 || after.cost == 0.0;
        let saved = if has_share {
            format!("{:.2}%", saving(before.cost, after.cost))
        } else {
            String::new()
        };
        table += &line(name.as_str(), cells(|books| books.cost, saved));
        if before.income + after.income + first.income > 0.0 {
            table += &line("  income", cells(|books| books.income, String::new()));
        }
    }
    table
        + &baseline
            .err()
            .map_or_else(String::new, |cause| format!("No saving is claimed: {cause}.\n"))
}
