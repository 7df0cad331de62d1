//! `tailpact foresight`.

use std::{future::pending, path::PathBuf, time::Instant};

use anyhow::{Context, Result};
use clap::Args;
use serde::Serialize;
use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::airline::v1 as airline;
use tailpact_service_runtime::{Progress, SolverArgs, Solving, print};
use tailpact_shared_model::{Faults, Scenarios, two_decimals};

use super::{
    NegotiationArgs,
    markdown::{Row, table},
};
use crate::{
    case::Case,
    embedded::{Embedded, stated_costs},
};

/// With a time limit, the two plans that could be flown each get this many scenarios' share of it.
const WHOLE_PLAN_SHARE: usize = 10;

#[derive(Args)]
pub(super) struct Foresight {
    /// A folder with the folders airline and provider
    case: PathBuf,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    solver: SolverArgs,
}

#[derive(Clone, Copy, Serialize)]
struct Costs {
    airline_cost: f64,
    provider_cost: f64,
}

#[derive(Serialize)]
struct Analysis {
    on_mean_delays: Costs,
    on_scenarios: Costs,
    with_foresight: Costs,
    worth_of_scenarios: Costs,
    cost_of_uncertainty: Costs,
}

struct Negotiator {
    services: Embedded,
    max_rounds: u32,
    end: Option<Instant>,
    shares_left: usize,
}

impl Foresight {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        let folders = Case::with_one_provider(&self.case, "foresight")?;
        let (case, provider) =
            (folders.airline.case().clone(), folders.providers.0[0].1.case().clone());
        let planned = folders.airline.planned().clone();
        let weights = case.settings.as_ref().map_or(&[][..], |settings| &settings.scenario_weights);
        let scenarios =
            Scenarios::new(case.delays[0].minutes.len(), weights, "", &mut Faults::default());
        let solving = Solving::from(&self.negotiation.solving).by(&self.solver);
        let mut negotiator = Negotiator {
            services: Embedded::start(folders, solving).await?,
            max_rounds: self.negotiation.max_rounds,
            end: solving.deadline(began),
            shares_left: scenarios.count() + 2 * WHOLE_PLAN_SHARE,
        };

        let progress = Progress::show();
        let agreed = negotiator.plan(case.clone(), WHOLE_PLAN_SHARE).await?;
        let means = with_one_scenario(&case, |minutes| {
            scenarios.mean(minutes.iter().copied()).round() as i32
        });
        let on_means = negotiator.plan(means, WHOLE_PLAN_SHARE).await?;
        let priced = Checker::new(&planned, Some(&provider)).check(&on_means).figures;
        let priced = priced.context("the plan made on mean delays cannot be priced")?;
        let mut foreseen = Vec::new();
        for scenario in 0..scenarios.count() {
            let plan =
                negotiator.plan(with_one_scenario(&case, |minutes| minutes[scenario]), 1).await;
            foreseen
                .push(stated_costs(&plan.with_context(|| format!("scenario {}", scenario + 1))?));
        }

        drop(progress);
        let on_means = [priced.airline_cost, priced.provider_cost.unwrap_or_default()];
        let (agreed, foreseen) = (
            stated_costs(&agreed),
            [0, 1].map(|side| scenarios.mean(foreseen.iter().map(|costs| costs[side]))),
        );
        let less =
            |more: [f64; 2], less: [f64; 2]| Costs::from([more[0] - less[0], more[1] - less[1]]);
        let analysis = Analysis {
            on_mean_delays: on_means.into(),
            on_scenarios: agreed.into(),
            with_foresight: foreseen.into(),
            worth_of_scenarios: less(on_means, agreed),
            cost_of_uncertainty: less(agreed, foreseen),
        };
        Ok(print(&if self.json { serde_json::to_string(&analysis)? } else { analysis.describe() })?)
    }
}

fn with_one_scenario(case: &airline::Case, delay: impl Fn(&[i32]) -> i32) -> airline::Case {
    let mut case = case.clone();
    case.settings.iter_mut().for_each(|settings| settings.scenario_weights.clear());
    case.delays.iter_mut().for_each(|row| row.minutes = vec![delay(&row.minutes)]);
    case
}

impl Negotiator {
    async fn plan(&mut self, case: airline::Case, shares: usize) -> Result<PlanFile> {
        let (services, start) = (&mut self.services, Instant::now());
        let share = shares as f64 / self.shares_left as f64;
        let deadline =
            self.end.map(|end| start + end.saturating_duration_since(start).mul_f64(share));
        self.shares_left -= shares;
        let submitted =
            services.airline.submit_case(airline::SubmitCaseRequest { case: Some(case) }).await?;
        services.airline_case = submitted.into_inner().case_id;
        let done = services.negotiate(self.max_rounds, start, deadline, pending()).await?;
        services.forget(&done.id).await?;
        Ok(done.plan)
    }
}

impl From<[f64; 2]> for Costs {
    fn from([airline, provider]: [f64; 2]) -> Self {
        Self { airline_cost: two_decimals(airline), provider_cost: two_decimals(provider) }
    }
}

impl Analysis {
    fn describe(&self) -> String {
        let rows = [
            ("A. one plan, made on mean delays", self.on_mean_delays),
            ("B. one plan, made on all scenarios", self.on_scenarios),
            ("C. a plan for each scenario (foresight)", self.with_foresight),
            ("A - B: what scenarios are worth", self.worth_of_scenarios),
            ("B - C: what uncertainty costs", self.cost_of_uncertainty),
        ];
        let row = |(name, costs): (&str, Costs)| -> Row<'static> {
            let money = |amount: f64| Some(format!("{amount:.2}"));
            vec![
                ("negotiated", Some(name.to_owned())),
                ("airline", money(costs.airline_cost)),
                ("provider", money(costs.provider_cost)),
            ]
        };
        let table = table("Expected costs over all scenarios", &rows.map(row)).unwrap_or_default();
        format!(
            "{table}\n\nC takes foresight that nobody has: each plan knows its scenario's delays beforehand. Only A and B can be flown."
        )
    }
}
