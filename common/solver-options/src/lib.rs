//! All that a solver knows of the program around it: which search to run, its seed, and how long it
//! may go on.

mod budget;

use serde::{Deserialize, Serialize};
pub use tailpact_ant_colony::Parameters;

pub use budget::Budget;

/// Which search to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Solver {
    /// Simulated annealing.
    #[default]
    Anneal,
    /// The paper's ant colony.
    Ants(Parameters),
}

/// Without a time limit, the same problem and options give the same plan on any number of threads.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    pub solver: Solver,
    pub seed: u64,
}

impl Options {
    /// The default search, with this seed.
    pub fn seeded(seed: u64) -> Self {
        Self { solver: Solver::default(), seed }
    }

    pub fn by(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }
}
