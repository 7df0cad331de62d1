//! Why there is no plan.

use std::fmt;

/// How much is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is proved that none exists.
    Impossible,
    /// The search found none, though one may exist.
    NotFound,
    /// The chosen solver cannot honour the rules that the causes name.
    Unsupported,
}

/// Why there is no plan.
#[derive(Debug)]
pub struct NoPlan {
    pub reason: Reason,
    /// Sentences that name flights, tails or rules.
    pub causes: Vec<String>,
    /// Whether a partial plan was allowed.
    pub(crate) partial: bool,
    /// Whether the causes are rules that stand in the way together, and not what an attempt broke.
    pub(crate) conflict: bool,
    /// Whether flights could be shifted.
    pub(crate) retimed: bool,
    /// Whether the search had a time limit. It always uses all of one.
    pub(crate) out_of_time: bool,
}

impl NoPlan {
    #[doc(hidden)]
    pub fn new(reason: Reason, causes: Vec<String>) -> Self {
        Self { reason, causes, partial: false, conflict: false, retimed: false, out_of_time: false }
    }
}

impl fmt::Display for NoPlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 12;
        let (given, longer) = match self.out_of_time {
            true => (" in the time given", "a longer --time-limit"),
            false => ("", "another --seed"),
        };
        match self.reason {
            Reason::Impossible => write!(f, "no plan exists:"),
            Reason::Unsupported => {
                write!(f, "the ant colony cannot honour these rules; use --solver anneal:")
            }
            Reason::NotFound if self.retimed => write!(
                f,
                "no plan was found{given}, though one may exist; try {longer}, wider windows, or \
                 --partial. In the last attempt:"
            ),
            Reason::NotFound if self.conflict => write!(
                f,
                "no plan was found, though one may exist. A short search found none even with no \
                 rules but these, beside turn times and kept connections; ease one, or try --partial:"
            ),
            Reason::NotFound if self.partial => write!(
                f,
                "no partial plan was found{given}, though one may exist; try {longer}, or ease a \
                 rule or give it a break_cost. In the last attempt:"
            ),
            Reason::NotFound => write!(
                f,
                "no plan was found{given}, though one may exist; try {longer}, or --partial. In \
                 the last attempt:"
            ),
        }?;
        for cause in self.causes.iter().take(SHOWN) {
            write!(f, "\n  {cause}")?;
        }
        match self.causes.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}

impl std::error::Error for NoPlan {}
