//! One solve of one case, measured. It has a process to itself so that its peak memory is its own.

use std::{fs, future::pending, path::PathBuf, time::Instant};

use anyhow::{Context, Result, bail};
use clap::Args;
use serde::{Deserialize, Serialize};
use tailpact_checker::Checker;
use tailpact_input_files::PlanFile;
use tailpact_proto::{
    airline::v1 as airline, exchange::v1::SolveOptions, provider::v1 as provider,
};
use tailpact_service_runtime::{SolveArgs, Solving, print};

use crate::{
    case::Case,
    embedded::{Embedded, saving, stated_costs},
    negotiation::DEFAULT_ROUNDS,
};

/// Scenarios that the plan was not made on, if the case has them.
const HOLDOUT: &str = "holdout-delays.csv";

#[derive(Args)]
pub(crate) struct Once {
    case: PathBuf,
    #[arg(long)]
    negotiate: bool,
    #[arg(long)]
    challenge: bool,
    #[command(flatten)]
    solving: SolveArgs,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Measurement {
    pub(super) seconds: f64,
    pub(super) peak_megabytes: Option<f64>,
    pub(super) airline_cost: f64,
    pub(super) provider_cost: Option<f64>,
    pub(super) non_joint_airline_cost: Option<f64>,
    pub(super) non_joint_provider_cost: Option<f64>,
    pub(super) told_once_airline_cost: Option<f64>,
    pub(super) told_once_provider_cost: Option<f64>,
    pub(super) status: Option<String>,
    pub(super) rounds: Option<u32>,
    /// The cost of a fresh search's plan against the agreed one: as expected, and once answered.
    pub(super) challenge_percent: Option<f64>,
    pub(super) answered_challenge_percent: Option<f64>,
    pub(super) holdout_minutes: Option<f64>,
    pub(super) current_holdout_minutes: Option<f64>,
}

impl Once {
    pub(crate) async fn run(self, began: Instant) -> Result<()> {
        let solving = Solving::from(&self.solving);
        let mut services =
            Embedded::start(Case::with_one_provider(&self.case, "bench")?, solving).await?;
        let mut measured = Measurement::default();
        let mut negotiation_id = None;
        let plan = if self.negotiate {
            let done = services
                .negotiate(DEFAULT_ROUNDS, began, solving.deadline(began), pending())
                .await?;
            measured.non_joint_airline_cost =
                done.non_joint.airline.and_then(|costs| costs.airline_cost);
            measured.non_joint_provider_cost =
                done.non_joint.provider.and_then(|costs| costs.provider_cost);
            [measured.told_once_airline_cost, measured.told_once_provider_cost] =
                done.told_once.as_ref().map_or([None; 2], |plan| stated_costs(plan).map(Some));
            negotiation_id = Some(done.id);
            done.plan
        } else {
            let left = solving
                .time_limit
                .map(|limit| limit.saturating_sub(began.elapsed()).as_secs_f64().max(0.001));
            let options =
                Some(SolveOptions { time_limit_seconds: left, ..SolveOptions::default() });
            let solved = services
                .airline
                .solve(airline::SolveRequest { options, ..Default::default() })
                .await?;
            solved.into_inner().plan.unwrap_or_default().into()
        };
        (measured.seconds, measured.peak_megabytes) =
            (began.elapsed().as_secs_f64(), peak_megabytes());

        if let Some(negotiation_id) = negotiation_id.filter(|_| self.challenge) {
            self.challenge(&mut services, negotiation_id, !solving.seed, &mut measured).await?;
        }
        self.price(&plan, &mut measured)?;
        Ok(print(&serde_json::to_string(&measured)?)?)
    }

    async fn challenge(
        &self,
        services: &mut Embedded,
        negotiation_id: String,
        seed: u64,
        measured: &mut Measurement,
    ) -> Result<()> {
        let options = Some(SolveOptions { seed: Some(seed), ..SolveOptions::default() });
        let found = services
            .airline
            .challenge_plan(airline::ChallengePlanRequest { negotiation_id, options })
            .await?
            .into_inner();
        let request =
            provider::SolveRequest { proposal: found.proposal, options, ..Default::default() };
        let staffing =
            services.providers[0].1.solve(request).await?.into_inner().plan.unwrap_or_default();
        let challenger =
            PlanFile::from(found.challenger.unwrap_or_default()).with_staffing(&staffing);
        let case = Case::read(&self.case)?;
        let figures = case.checker().check(&challenger).figures;
        measured.challenge_percent =
            Some(-saving(found.standing_cost, stated_costs(&challenger)[0]));
        measured.answered_challenge_percent =
            figures.map(|figures| -saving(found.standing_cost, figures.airline_cost));
        Ok(())
    }

    /// Costs come from the checker, not from the solvers.
    fn price(&self, plan: &PlanFile, measured: &mut Measurement) -> Result<()> {
        let case = Case::read(&self.case)?;
        let findings = case.checker().check(plan).compared_with(plan);
        if let Some(breach) = findings.breaches.first() {
            bail!("the plan breaks a rule: {}", breach.message);
        }
        let figures = findings.figures.context("the plan cannot be priced")?;
        (measured.airline_cost, measured.provider_cost) =
            (figures.airline_cost, figures.provider_cost);
        (measured.status, measured.rounds) = (plan.status.clone(), plan.rounds);
        let holdout = self.case.join(HOLDOUT);
        if holdout.exists() {
            let airline = airline_sar::Folder::read(&self.case.join("airline"), Some(&holdout))?;
            let checker = Checker::among(airline.planned(), case.providers.cases());
            measured.holdout_minutes =
                checker.check(plan).figures.map(|figures| figures.propagated_minutes);
            measured.current_holdout_minutes =
                checker.price_current().figures.map(|figures| figures.propagated_minutes);
        }
        Ok(())
    }
}

/// Linux only.
fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: f64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}
