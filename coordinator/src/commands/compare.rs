//! `tailpact compare`.

use std::{fmt::Write, future::pending, path::PathBuf, time::Instant};

use anyhow::{Context, Result};
use clap::Args;
use tailpact_input_files::Output;
use tailpact_service_runtime::{ColonyArgs, Progress, Solver, Solving, print};

use super::{
    NegotiationArgs,
    markdown::{Row, table},
};
use crate::{
    case::Case,
    embedded::{Embedded, Negotiated, saving, stated_costs},
    negotiation::status_name,
};

const RUNS: &str = "compare.csv";
const SUMMARY: &str = "summary.csv";
const CONVERGENCE: &str = "convergence.csv";

#[derive(Args)]
pub(super) struct Compare {
    /// A folder with the folders airline and provider
    case: PathBuf,
    /// Where to write summary.csv, compare.csv and convergence.csv
    #[arg(long, value_name = "DIR", default_value = "compare")]
    out: PathBuf,
    /// How many seeds to run, counting up from --seed
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..=1000))]
    seeds: u32,
    #[command(flatten)]
    negotiation: NegotiationArgs,
    #[command(flatten)]
    colony: ColonyArgs,
}

/// One plan of one run.
struct Sample {
    solver: &'static str,
    plan: &'static str,
    seed: u64,
    /// The airline's and the provider's.
    costs: [f64; 2],
    seconds: f64,
    rounds: u32,
    status: &'static str,
}

impl Compare {
    pub(super) async fn run(self, began: Instant) -> Result<()> {
        Case::with_one_provider(&self.case, "compare")?;
        for name in [RUNS, SUMMARY, CONVERGENCE] {
            Output::probe(&self.out.join(name))?;
        }
        let progress = Progress::show();
        let mut solving = Solving::from(&self.negotiation.solving);
        let (first_seed, end) = (solving.seed, solving.deadline(began));
        let solvers = [("anneal", Solver::Anneal), ("aco", Solver::from(&self.colony))];
        let (mut samples, mut runs_left) = (Vec::new(), 2 * self.seeds);
        let mut convergence = String::from("seed,round,level,iteration,best_cost\n");
        for (name, solver) in solvers {
            for seed in (0..self.seeds).map(|offset| first_seed.wrapping_add(offset.into())) {
                solving.seed = seed;
                let mut services =
                    Embedded::start(Case::read(&self.case)?, solving.by(solver)).await?;
                let start = Instant::now();
                let deadline =
                    end.map(|end| start + end.saturating_duration_since(start) / runs_left);
                let done = services
                    .negotiate(self.negotiation.max_rounds, start, deadline, pending())
                    .await;
                let done =
                    done.with_context(|| format!("--solver {name} failed with seed {seed}"))?;
                samples.extend(Sample::both(name, seed, &done));
                add_convergence(&mut convergence, seed, &done)?;
                runs_left -= 1;
            }
        }
        drop(progress);
        let (rows, summary) = summarise(&samples)?;
        let mut output = Output::default();
        output.add(&self.out.join(RUNS), runs(&samples)?.as_bytes())?;
        output.add(&self.out.join(SUMMARY), summary.as_bytes())?;
        output.add(&self.out.join(CONVERGENCE), convergence.as_bytes())?;
        output.commit()?;
        let title = format!("Means and standard deviations over {} seeds", self.seeds);
        Ok(print(&format!(
            "{}\n\nThe CSV files are in {}.",
            table(&title, &rows).unwrap_or_default(),
            self.out.display()
        ))?)
    }
}

impl Sample {
    fn both(solver: &'static str, seed: u64, done: &Negotiated) -> [Self; 2] {
        let conclusion = done.ending.conclusion;
        let first_answered =
            done.rounds.iter().map(|played| &played.round).find(|round| round.refusals.is_empty());
        let plans = [
            ("non-joint", &done.non_joint, first_answered, "round_limit"),
            (
                "negotiated",
                &done.plan,
                done.rounds.last().map(|played| &played.round),
                status_name(conclusion.outcome()),
            ),
        ];
        plans.map(|(plan, file, round, status)| {
            let (rounds, seconds) =
                round.map_or((0, 0.0), |round| (round.round, round.elapsed_seconds));
            Self { solver, plan, seed, costs: stated_costs(file), seconds, rounds, status }
        })
    }
}

fn add_convergence(csv: &mut String, seed: u64, done: &Negotiated) -> Result<()> {
    for (led, followed) in done.led.rounds.iter().zip(&done.followed.rounds) {
        for (level, costs) in [("upper", &led.convergence), ("lower", &followed.convergence)] {
            for (cost, iteration) in costs.iter().zip(1..) {
                writeln!(csv, "{seed},{},{level},{iteration},{cost:.2}", led.round)?;
            }
        }
    }
    Ok(())
}

fn runs(samples: &[Sample]) -> Result<String> {
    let mut csv =
        String::from("solver,plan,seed,airline_cost,provider_cost,seconds,rounds,status\n");
    for Sample { solver, plan, seed, costs: [airline, provider], seconds, rounds, status } in
        samples
    {
        writeln!(
            csv,
            "{solver},{plan},{seed},{airline:.2},{provider:.2},{seconds:.3},{rounds},{status}"
        )?;
    }
    Ok(csv)
}

/// The table's rows, and the same as CSV.
fn summarise(samples: &[Sample]) -> Result<(Vec<Row<'static>>, String)> {
    let mut csv = String::from(
        "solver,plan,airline_mean,airline_sd,airline_saving_percent,provider_mean,provider_sd,provider_saving_percent,seconds_mean\n",
    );
    let mut rows = Vec::new();
    for of_solver in samples.chunk_by(|a, b| a.solver == b.solver) {
        let of = |plan: &'static str| of_solver.iter().filter(move |sample| sample.plan == plan);
        for plan in ["non-joint", "negotiated"] {
            let solver = of_solver[0].solver;
            let mut row: Row =
                vec![("solver", Some(solver.to_owned())), ("plan", Some(plan.to_owned()))];
            write!(csv, "{solver},{plan}")?;
            for (side, company) in ["airline", "provider"].into_iter().enumerate() {
                let (mean, spread) = mean_and_spread(of(plan).map(|sample| sample.costs[side]));
                let saved = saving(
                    mean_and_spread(of("non-joint").map(|sample| sample.costs[side])).0,
                    mean,
                );
                write!(csv, ",{mean:.2},{spread:.2},{saved:.2}")?;
                row.push((company, Some(format!("{mean:.0} ± {spread:.0}"))));
                row.push(("saving", (plan == "negotiated").then(|| format!("{saved:.2}%"))));
            }
            let seconds = mean_and_spread(of(plan).map(|sample| sample.seconds)).0;
            writeln!(csv, ",{seconds:.3}")?;
            row.push(("seconds", Some(format!("{seconds:.1}"))));
            rows.push(row);
        }
    }
    Ok((rows, csv))
}

/// The spread is the sample standard deviation, or 0 for a single value.
fn mean_and_spread(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let count = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / count;
    let squares: f64 = values.map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0).max(1.0)).sqrt())
}
