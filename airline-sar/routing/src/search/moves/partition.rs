//! Set partitioning: columns that hold every row once between them, at least cost.
//!
//! Iterative scaling finds a price for each row: columns are weighted by exp(-surplus / temperature), and row by
//! row the price is set so that the weights there add up to one. Few columns then cost little more than their
//! rows' prices, and a depth-first search tries those.

use tailpact_solver_options::Budget;

use crate::parameters::recombine::{COOLING, FIRST_TEMPERATURE, OVERSHOOT, STAGES};

pub(super) struct Column {
    pub(super) cost: f64,
    /// An aircraft's row and then its flights', or one flight's alone.
    pub(super) rows: Vec<usize>,
}

impl Column {
    /// What it costs beyond the prices of its rows.
    fn surplus(&self, prices: &[f64]) -> f64 {
        self.cost - self.rows.iter().map(|&row| prices[row]).sum::<f64>()
    }
}

/// The indices of columns that cost less than `to_beat`, if any are found. The flights' rows come first. It takes about so many `steps` at most.
pub(super) fn cheapest_partition(
    columns: &[Column],
    [flights, aircraft]: [usize; 2],
    to_beat: f64,
    steps: usize,
    budget: &Budget,
) -> Option<Vec<usize>> {
    let (bound, prices) = row_prices(columns, [flights, aircraft], to_beat, steps, budget)?;
    let mut candidates =
        Vec::from_iter(columns.iter().map(|column| column.surplus(&prices)).zip(0..));
    candidates.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut search = Search {
        columns,
        gap: to_beat - bound - 0.005,
        most_steps: steps / 10,
        ..Search::default()
    };
    // A wider choice is tried only once a narrower one is exhausted.
    let mut count = flights + aircraft;
    loop {
        let within = candidates.partition_point(|&(surplus, _)| surplus < search.gap);
        search.begin(&candidates[..count.min(within)], prices.len());
        search.extend(0.0);
        if count >= within || search.steps > search.most_steps {
            return search.best;
        }
        count += count / 2;
    }
}

/// A lower bound, and the prices that prove it. No column costs less than its rows at those. None if some
/// row is in no column.
fn row_prices(
    columns: &[Column],
    [flights, aircraft]: [usize; 2],
    to_beat: f64,
    steps: usize,
    budget: &Budget,
) -> Option<(f64, Vec<f64>)> {
    const NEGLIGIBLE: f64 = 1e-9;
    const SETTLED: f64 = 0.003;
    let (mut prices, mut is_held) =
        (vec![0.0; flights + aircraft], vec![false; flights + aircraft]);
    columns.iter().flat_map(|column| &column.rows).for_each(|&row| is_held[row] = true);
    is_held.iter().all(|&is_held| is_held).then_some(())?;
    let mut temperature = to_beat.max(1.0) / aircraft as f64 * FIRST_TEMPERATURE;
    for _ in (0..STAGES).take_while(|_| !budget.spent()) {
        let (mut weights, mut by_row) = (Vec::new(), vec![Vec::new(); prices.len()]);
        for column in columns {
            let weight = (-column.surplus(&prices) / temperature).exp();
            if weight > NEGLIGIBLE {
                column.rows.iter().for_each(|&row| by_row[row].push(weights.len()));
                weights.push(weight.min(1.0 / NEGLIGIBLE));
            }
        }
        let size = by_row.iter().map(Vec::len).sum::<usize>() + by_row.len();
        for _ in 0..(steps / STAGES).div_ceil(size) {
            let mut largest = 0.0_f64;
            for (price, columns) in
                prices.iter_mut().zip(&by_row).filter(|(_, columns)| !columns.is_empty())
            {
                let total =
                    columns.iter().map(|&column| weights[column]).sum::<f64>().max(NEGLIGIBLE);
                let step = -total.ln() * OVERSHOOT;
                let factor = step.exp();
                columns.iter().for_each(|&column| weights[column] *= factor);
                (*price, largest) = (*price + temperature * step, largest.max(step.abs()));
            }
            if largest < SETTLED {
                break;
            }
        }
        temperature *= COOLING;
    }
    // Each row of a flight alone, and then each aircraft's, gets the highest price that its columns allow.
    for column in columns.iter().filter(|column| column.rows[0] < flights) {
        prices[column.rows[0]] = column.cost.min(prices[column.rows[0]]);
    }
    let mut surpluses = vec![f64::INFINITY; aircraft];
    for column in columns.iter().filter(|column| column.rows[0] >= flights) {
        let least = &mut surpluses[column.rows[0] - flights];
        *least = column.surplus(&prices).min(*least);
    }
    prices[flights..].iter_mut().zip(surpluses).for_each(|(price, surplus)| *price += surplus);
    Some((prices.iter().sum(), prices))
}

#[derive(Default)]
struct Search<'a> {
    columns: &'a [Column],
    /// For each row: its candidates by rising surplus, how many of those are still free, and whether it is held.
    candidates: Vec<Vec<(f64, usize)>>,
    free: Vec<usize>,
    is_held: Vec<bool>,
    /// For each column, how many of its rows are held.
    clashes: Vec<usize>,
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
    /// The surpluses of a better partition add up to less than this.
    gap: f64,
    steps: usize,
    most_steps: usize,
}

impl Search<'_> {
    fn begin(&mut self, candidates: &[(f64, usize)], rows: usize) {
        self.candidates = vec![Vec::new(); rows];
        for &(surplus, column) in candidates {
            self.columns[column]
                .rows
                .iter()
                .for_each(|&row| self.candidates[row].push((surplus, column)));
        }
        self.free = self.candidates.iter().map(Vec::len).collect();
        (self.is_held, self.clashes) = (vec![false; rows], vec![0; self.columns.len()]);
    }

    /// Branches on the row that has the fewest free columns.
    fn extend(&mut self, spent: f64) {
        self.steps += self.free.len();
        let Some(row) = (0..self.free.len())
            .filter(|&row| !self.is_held[row])
            .min_by_key(|&row| self.free[row])
        else {
            (self.best, self.gap) = (Some(self.chosen.clone()), spent - 0.005);
            return;
        };
        for at in 0..self.candidates[row].len() {
            let (surplus, column) = self.candidates[row][at];
            if spent + surplus >= self.gap || self.steps > self.most_steps {
                return;
            } else if self.clashes[column] == 0 {
                self.chosen.push(column);
                self.hold(column, true);
                self.extend(spent + surplus);
                self.hold(column, false);
                self.chosen.pop();
            }
        }
    }

    fn hold(&mut self, column: usize, is_held: bool) {
        for &row in &self.columns[column].rows {
            self.is_held[row] = is_held;
            self.steps += self.candidates[row].len();
            for &(_, other) in &self.candidates[row] {
                self.clashes[other] =
                    if is_held { self.clashes[other] + 1 } else { self.clashes[other] - 1 };
                if self.clashes[other] == usize::from(is_held) {
                    let count = |&row: &usize| {
                        self.free[row] =
                            if is_held { self.free[row] - 1 } else { self.free[row] + 1 }
                    };
                    self.columns[other].rows.iter().for_each(count);
                }
            }
        }
    }
}
