//! What a tail or a fleet costs to fly, anywhere or on a route.

use tailpact_shared_model::FaultKind;

use super::Rulebook;

/// Rows times the tails that they are for.
const MAX_RATES: usize = 5_000_000;

/// What flying costs. An empty name is for any.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FlyingCost {
    pub tail: String,
    pub fleet: String,
    pub origin: String,
    pub destination: String,
    pub cost_per_hour: Option<f64>,
    pub cost_per_flight: Option<f64>,
}

pub(super) fn read(book: &mut Rulebook) {
    let mut count = 0;
    for (row, given) in book.case.costs.iter().enumerate() {
        let at = format!("costs[{row}]");
        let rates =
            [("cost_per_hour", given.cost_per_hour), ("cost_per_flight", given.cost_per_flight)]
                .map(|(key, rate)| book.price(&at, key, rate));
        // The outer None is for any, and the inner one for a name that the case does not have.
        let tail = (!given.tail.is_empty()).then(|| book.tail(&given.tail, &format!("{at}.tail")));
        let fleet =
            (!given.fleet.is_empty()).then(|| book.fleet(&given.fleet, &format!("{at}.fleet")));
        let route =
            [("origin", &given.origin), ("destination", &given.destination)].map(|(key, name)| {
                (!name.is_empty()).then(|| book.any_airport(name, &format!("{at}.{key}")))
            });
        if rates == [None; 2] {
            book.faults.add(
                FaultKind::Missing,
                format_args!("{at}.cost_per_hour"),
                "is required, unless there is a cost_per_flight",
            );
        } else if tail.is_some() && fleet.is_some() {
            book.conflict(&at, "names a tail and a fleet; leave one of them out".to_owned());
        } else if count > MAX_RATES {
            return book.faults.add(
                FaultKind::OutOfRange,
                "costs",
                format!("gives the tails over {MAX_RATES} rates in all"),
            );
        } else if !route.contains(&Some(None)) {
            for (index, aircraft) in book.problem.aircraft.iter().enumerate() {
                if tail.is_none_or(|tail| tail == Some(index))
                    && fleet.is_none_or(|fleet| fleet == Some(aircraft.fleet))
                {
                    let sums = book.problem.rules.tails[index]
                        .flying_rates
                        .entry(route.map(Option::flatten))
                        .or_default();
                    *sums = [0, 1].map(|at| sums[at] + rates[at].unwrap_or(0.0));
                    count += 1;
                }
            }
        }
    }
}
