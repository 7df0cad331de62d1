//! The check that a plan of tailpact's own must pass before it is given out.

use std::fmt;

use super::Findings;

/// A sum of many rounded amounts may be off by this share. That is no reason to withhold a plan.
pub(super) const DRIFT: f64 = 1e-8;
const NAMED: usize = 5;

/// What is wrong with a plan that a solver made. It names flights, tails and costs, so it is for their owner alone.
#[derive(Debug)]
pub struct Unsound(pub Vec<String>);

impl Unsound {
    /// It gives nothing away.
    pub const SUMMARY: &str = "the plan failed tailpact's own check, and is not given out; the fault is tailpact's, \
                               and not the input's, so please report it. Another --seed may avoid it";
}

impl Findings {
    pub(super) fn verdict(self) -> Result<(), Unsound> {
        let causes =
            self.breaches.iter().map(|breach| format!("{} ({})", breach.message, breach.rule));
        self.breaches.first().map_or(Ok(()), |_| Err(Unsound(causes.collect())))
    }
}

impl fmt::Display for Unsound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", Self::SUMMARY, self.0[..self.0.len().min(NAMED)].join("; "))?;
        match self.0.len().saturating_sub(NAMED) {
            0 => Ok(()),
            more => write!(f, "; and {more} more"),
        }
    }
}

impl std::error::Error for Unsound {}
