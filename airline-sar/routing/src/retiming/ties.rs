//! What ties one flight's time to others', by the flights' numbers at the times in hand.

use crate::problem::{Problem, Retiming, Series};

pub(super) struct Ties {
    pub(super) series: Vec<Series>,
    pub(super) series_of: Vec<usize>,
    /// For each flight: those that it brings people to, and those that bring it people, each with the least time.
    pub(super) transfers: Vec<[Vec<(usize, i32)>; 2]>,
}

impl Ties {
    pub(super) fn new(problem: &Problem, retiming: &Retiming) -> Self {
        let numbers = problem.numbers();
        let mut transfers = vec![[Vec::new(), Vec::new()]; numbers.len()];
        for transfer in &retiming.transfers {
            let [inbound, outbound] =
                [transfer.inbound, transfer.outbound].map(|stated| numbers[stated]);
            transfers[inbound][0].push((outbound, transfer.minutes));
            transfers[outbound][1].push((inbound, transfer.minutes));
        }
        let here = |own: &Series| Series {
            flights: own.flights.iter().map(|&stated| numbers[stated]).collect(),
            shifts: own.shifts.clone(),
        };
        Self {
            series: retiming.series.iter().map(here).collect(),
            series_of: problem
                .flights
                .iter()
                .map(|flight| retiming.series_of[flight.stated])
                .collect(),
            transfers,
        }
    }
}
