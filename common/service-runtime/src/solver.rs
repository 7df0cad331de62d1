//! Which solver a company uses. That is its own choice, and never the coordinator's.

use std::ops::RangeInclusive;

use clap::{Args, ValueEnum};

use tailpact_ant_colony::Parameters;
use tailpact_solver_options::Solver;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Kind {
    /// Simulated annealing
    Anneal,
    /// The paper's ant colony
    Aco,
}

#[derive(Args, Clone, Debug)]
pub struct SolverArgs {
    /// How to search
    #[arg(long, value_enum, default_value_t = Kind::Anneal)]
    solver: Kind,
    #[command(flatten)]
    colony: ColonyArgs,
}

impl From<&SolverArgs> for Solver {
    fn from(args: &SolverArgs) -> Self {
        match args.solver {
            Kind::Anneal => Self::Anneal,
            Kind::Aco => (&args.colony).into(),
        }
    }
}

#[derive(Args, Clone, Debug)]
pub struct ColonyArgs {
    /// The weight of pheromone
    #[arg(long, help_heading = COLONY, default_value_t = paper().alpha, value_parser = within(0.0..=100.0))]
    aco_alpha: f64,
    /// The weight of the heuristic
    #[arg(long, help_heading = COLONY, default_value_t = paper().beta, value_parser = within(0.0..=100.0))]
    aco_beta: f64,
    /// How often an ant takes the most attractive arc rather than drawing one
    #[arg(long, help_heading = COLONY, default_value_t = paper().q0, value_parser = within(0.0..=1.0))]
    aco_q0: f64,
    /// The share of pheromone that evaporates in each iteration
    #[arg(long, help_heading = COLONY, default_value_t = paper().rho, value_parser = within(0.000_001..=1.0))]
    aco_rho: f64,
    /// The pheromone that the best plan so far gets, times its cost
    #[arg(long, help_heading = COLONY, default_value_t = paper().q, value_parser = within(0.000_001..=1e9))]
    aco_q: f64,
    /// Stop after so many iterations without gain
    #[arg(long, help_heading = COLONY, default_value_t = paper().patience, value_parser = clap::value_parser!(u32).range(1..))]
    aco_patience: u32,
    /// Stop after so many iterations
    #[arg(long, help_heading = COLONY, default_value_t = paper().iterations, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    aco_iterations: u32,
}

const COLONY: &str = "Ant colony";

fn paper() -> Parameters {
    Parameters::default()
}

pub(crate) fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("must be a number from {} to {}", range.start(), range.end()))
    }
}

impl From<&ColonyArgs> for Solver {
    fn from(args: &ColonyArgs) -> Self {
        let mut colony = paper();
        (colony.alpha, colony.beta, colony.q0) = (args.aco_alpha, args.aco_beta, args.aco_q0);
        (colony.rho, colony.q) = (args.aco_rho, args.aco_q);
        (colony.patience, colony.iterations) = (args.aco_patience, args.aco_iterations);
        Self::Ants(colony)
    }
}
