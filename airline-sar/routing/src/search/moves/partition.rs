//! Set partitioning: columns that between them hold every row as often as it demands, at least cost.
//!
//! Iterative scaling finds a price for each row: columns are weighted by exp(-surplus / temperature), and row by
//! row the price is set so that the weights there add up to its demand. Few columns then cost little more than their
//! rows' prices, and a depth-first search tries those.

use tailpact_solver_options::Budget;

use crate::parameters::recombine::{COOLING, FIRST_TEMPERATURE, MOST_ROUNDS, OVERSHOOT, STAGES};

#[derive(Clone)]
pub(super) struct Column {
    pub(super) cost: f64,
    /// The row of a class of aircraft and then its others, or one row alone.
    pub(super) rows: Vec<usize>,
}

impl Column {
    /// What it costs beyond the prices of its rows.
    pub(super) fn surplus(&self, prices: &[f64]) -> f64 {
        self.cost - self.rows.iter().map(|&row| prices[row]).sum::<f64>()
    }
}

/// The indices of columns that cost less than `to_beat`, if any are found. The rows of the `flights` come
/// first, with any others that a column may hold alone. It takes about so many `steps` at most. `generate` is shown the
/// prices and the temperature now and then, and may add columns.
pub(super) fn cheapest_partition(
    columns: &mut Vec<Column>,
    (demands, flights): (&[usize], usize),
    to_beat: f64,
    (steps, budget): (usize, &Budget),
    generate: impl FnMut(&[f64], f64, &mut Vec<Column>),
) -> Option<Vec<usize>> {
    let (bound, prices) =
        row_prices(columns, (demands, flights), to_beat, (steps, budget), generate)?;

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
    let mut count = demands.len();
    loop {
        let within = candidates.partition_point(|&(surplus, _)| surplus < search.gap);
        search.begin(&candidates[..count.min(within)], demands);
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
    columns: &mut Vec<Column>,
    (demands, flights): (&[usize], usize),
    to_beat: f64,
    (steps, budget): (usize, &Budget),
    mut generate: impl FnMut(&[f64], f64, &mut Vec<Column>),
) -> Option<(f64, Vec<f64>)> {
    const NEGLIGIBLE: f64 = 1e-9;
    const SETTLED: f64 = 0.003;
    let (mut prices, mut holders) = (vec![0.0; demands.len()], vec![Vec::new(); demands.len()]);
    let note_holders = |holders: &mut [Vec<usize>], columns: &[Column], first: usize| {
        for (index, column) in columns.iter().enumerate().skip(first) {
            column.rows.iter().for_each(|&row| holders[row].push(index));
        }
    };
    note_holders(&mut holders, columns, 0);
    holders.iter().all(|holders| !holders.is_empty()).then_some(())?;
    let aircraft: usize = demands[flights..].iter().sum();
    let mut temperature = to_beat.max(1.0) / aircraft as f64 * FIRST_TEMPERATURE;
    let (mut stage, mut rounds) = (0, 0);
    while stage < STAGES && !budget.spent() {
        // Scaling cannot price a row whose columns all have next to no weight.
        for (row, holders) in holders.iter().enumerate() {
            let mut surpluses = holders.iter().map(|&column| columns[column].surplus(&prices));
            let least = surpluses.try_fold(f64::INFINITY, |least, surplus| {
                (surplus > -temperature * NEGLIGIBLE.sqrt().ln()).then_some(surplus.min(least))
            });
            prices[row] += least.unwrap_or(0.0);
        }
        let (mut weights, mut by_row) = (Vec::new(), vec![Vec::new(); prices.len()]);
        for column in &*columns {
            let weight = (-column.surplus(&prices) / temperature).exp();
            if weight > NEGLIGIBLE {
                column.rows.iter().for_each(|&row| by_row[row].push(weights.len()));
                weights.push(weight.min(1.0 / NEGLIGIBLE));
            }
        }
        let size = by_row.iter().map(Vec::len).sum::<usize>() + by_row.len();
        for _ in 0..(steps / STAGES).div_ceil(size) {
            let mut largest = 0.0_f64;
            let rows = prices.iter_mut().zip(demands).zip(&by_row);
            for ((price, &demand), columns) in rows.filter(|(_, columns)| !columns.is_empty()) {
                let total =
                    columns.iter().map(|&column| weights[column]).sum::<f64>().max(NEGLIGIBLE);
                let step = (demand as f64 / total).ln() * OVERSHOOT;
                let factor = step.exp();
                columns.iter().for_each(|&column| weights[column] *= factor);
                (*price, largest) = (*price + temperature * step, largest.max(step.abs()));
            }
            if largest < SETTLED {
                break;
            }
        }
        let known = columns.len();
        generate(&prices, temperature, columns);
        note_holders(&mut holders, columns, known);
        // It cools only once the new columns no longer upset the prices.
        let is_upset = columns[known..].iter().any(|column| column.surplus(&prices) < -temperature);
        rounds += 1;
        if !is_upset || rounds >= MOST_ROUNDS {
            (temperature, stage, rounds) = (temperature * COOLING, stage + 1, 0);
        }
    }
    // Each row of a flight alone, and then each class's, gets the highest price that its columns allow.
    for column in columns.iter().filter(|column| column.rows[0] < flights) {
        prices[column.rows[0]] = column.cost.min(prices[column.rows[0]]);
    }
    let mut surpluses = vec![f64::INFINITY; demands.len() - flights];
    for column in columns.iter().filter(|column| column.rows[0] >= flights) {
        let least = &mut surpluses[column.rows[0] - flights];
        *least = column.surplus(&prices).min(*least);
    }
    prices[flights..].iter_mut().zip(surpluses).for_each(|(price, surplus)| *price += surplus);
    let bound = prices.iter().zip(demands).map(|(price, &demand)| price * demand as f64).sum();
    Some((bound, prices))
}

#[derive(Default)]
struct Search<'a> {
    columns: &'a [Column],
    /// For each row: its candidates by rising surplus, how many of those are still free, and what is left of its demand.
    candidates: Vec<Vec<(f64, usize)>>,
    free: Vec<usize>,
    wanted: Vec<usize>,
    /// For each column, how many of its rows have no demand left.
    clashes: Vec<usize>,
    chosen: Vec<usize>,
    best: Option<Vec<usize>>,
    /// The surpluses of a better partition add up to less than this.
    gap: f64,
    steps: usize,
    most_steps: usize,
}

impl Search<'_> {
    fn begin(&mut self, candidates: &[(f64, usize)], demands: &[usize]) {
        self.candidates = vec![Vec::new(); demands.len()];
        for &(surplus, column) in candidates {
            self.columns[column]
                .rows
                .iter()
                .for_each(|&row| self.candidates[row].push((surplus, column)));
        }
        self.free = self.candidates.iter().map(Vec::len).collect();
        (self.wanted, self.clashes) = (demands.to_vec(), vec![0; self.columns.len()]);
    }

    /// Branches on the row that has the fewest free columns. One that wants several comes last, or they would be
    /// tried in every order.
    fn extend(&mut self, spent: f64) {
        self.steps += self.free.len();
        let Some(row) = (0..self.free.len())
            .filter(|&row| self.wanted[row] > 0)
            .min_by_key(|&row| (self.wanted[row] > 1 && self.free[row] > 0, self.free[row]))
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
            self.wanted[row] = if is_held { self.wanted[row] - 1 } else { self.wanted[row] + 1 };
            if self.wanted[row] != usize::from(!is_held) {
                continue;
            }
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
