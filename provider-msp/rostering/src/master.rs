//! The restricted master problem: a mix of lines for each person, and heads too few or too many for each need.
//!
//! It is a revised simplex with a dense inverse, since column generation needs duals and a warm start, and no LP crate
//! in pure Rust gives both.

const TOLERANCE: f64 = 1e-6;
const LEAST_PIVOT: f64 = 1e-7;
/// A solve stops after so many pivots for each row, in case it stalls.
const PIVOTS_FOR_A_ROW: usize = 30;

struct Column {
    cost: f64,
    /// Where it has `sign`.
    rows: Vec<u32>,
    sign: f64,
    is_banned: bool,
    is_basic: bool,
}

/// A need: the heads that it lacks beside the people who stay, and its two prices.
pub(crate) struct Row {
    pub(crate) heads: f64,
    pub(crate) short_cost: f64,
    pub(crate) over_cost: f64,
}

/// Its rows are the needs, and then one for each person. Its columns are two for each need, and then the lines.
pub(crate) struct Master {
    needs: usize,
    columns: Vec<Column>,
    /// The columns that may enter.
    candidates: Vec<usize>,
    /// By row: the column, and its value.
    basis: Vec<usize>,
    values: Vec<f64>,
    /// Row after row.
    inverse: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    /// What a banned column costs on top, until it has left the basis.
    ban: f64,
}

impl Master {
    /// `lines` has one for each person, with its cost and the needs that it meets. They are the first solution.
    pub(crate) fn new(needs: &[Row], lines: Vec<(f64, Vec<u32>)>, ban: f64) -> Self {
        let size = needs.len() + lines.len();
        let mut master = Self {
            needs: needs.len(),
            columns: Vec::new(),
            candidates: Vec::new(),
            basis: Vec::new(),
            values: needs.iter().map(|need| need.heads).collect(),
            inverse: vec![0.0; size * size],
            duals: vec![0.0; size],
            ban,
        };
        for (row, need) in needs.iter().enumerate() {
            master.push(need.short_cost, vec![row as u32], 1.0);
            master.push(need.over_cost, vec![row as u32], -1.0);
        }
        for (person, (cost, rows)) in lines.into_iter().enumerate() {
            for row in rows.iter().map(|&row| row as usize) {
                master.values[row] -= 1.0;
                master.inverse[row * size + needs.len() + person] = -1.0;
            }
            master.add(person, cost, rows);
            master.values.push(1.0);
        }
        for row in 0..size {
            master.inverse[row * size + row] = 1.0;
            let is_over = master.values[row] < 0.0;
            if is_over {
                master.inverse[row * size..][..size].iter_mut().for_each(|entry| *entry = -*entry);
            }
            let column =
                if row < needs.len() { 2 * row + usize::from(is_over) } else { needs.len() + row };
            master.columns[column].is_basic = true;
            master.basis.push(column);
        }
        master
    }

    fn push(&mut self, cost: f64, rows: Vec<u32>, sign: f64) {
        self.candidates.push(self.columns.len());
        self.columns.push(Column { cost, rows, sign, is_banned: false, is_basic: false });
    }

    /// Lines are numbered in the order in which they come.
    pub(crate) fn add(&mut self, person: usize, cost: f64, mut rows: Vec<u32>) {
        rows.push((self.needs + person) as u32);
        self.push(cost, rows, 1.0);
    }

    pub(crate) fn ban(&mut self, line: usize) {
        let column = &mut self.columns[2 * self.needs + line];
        if !std::mem::replace(&mut column.is_banned, true) {
            column.cost += self.ban;
        }
    }

    pub(crate) fn would_gain(&self, person: usize, cost: f64, rows: &[u32]) -> bool {
        let earned: f64 = rows.iter().map(|&row| self.duals[row as usize]).sum();
        cost - earned - self.duals[self.needs + person] < -100.0 * TOLERANCE
    }

    /// The lines in the solution, each with its share.
    pub(crate) fn shares(&self) -> impl Iterator<Item = (usize, f64)> {
        let basic = self.basis.iter().zip(&self.values);
        basic
            .filter_map(|(column, &value)| Some((column.checked_sub(2 * self.needs)?, value.abs())))
    }

    pub(crate) fn cost(&self) -> f64 {
        let basic = self.basis.iter().zip(&self.values);
        basic.map(|(&column, value)| self.columns[column].cost * value.abs()).sum()
    }

    pub(crate) fn solve(&mut self, work: &mut u64) {
        let size = self.basis.len();
        self.candidates.retain(|&column| !self.columns[column].is_banned);
        self.duals.fill(0.0);
        for (row, &column) in self.basis.iter().enumerate() {
            self.values[row] = self.values[row].abs();
            add_multiple(
                &mut self.duals,
                self.columns[column].cost,
                &self.inverse[row * size..][..size],
            );
        }
        for _ in 0..PIVOTS_FOR_A_ROW * size {
            let Some((entering, reduced_cost)) = self.entering(work) else { return };
            if !self.pivot(entering, reduced_cost, work) {
                return;
            }
        }
    }

    fn entering(&self, work: &mut u64) -> Option<(usize, f64)> {
        let mut best = None;
        let mut least = -TOLERANCE;
        for &index in &self.candidates {
            let column = &self.columns[index];
            let earned: f64 = column.rows.iter().map(|&row| self.duals[row as usize]).sum();
            *work += 8 + 3 * column.rows.len() as u64;
            if column.cost - column.sign * earned < least && !column.is_basic {
                least = column.cost - column.sign * earned;
                best = Some((index, least));
            }
        }
        best
    }

    /// False if rounding errors leave no row to pivot on.
    fn pivot(&mut self, entering: usize, reduced_cost: f64, work: &mut u64) -> bool {
        let (size, column) = (self.basis.len(), &self.columns[entering]);
        let entry =
            |row: &[f64]| column.sign * column.rows.iter().map(|&at| row[at as usize]).sum::<f64>();
        let direction = Vec::from_iter(self.inverse.chunks(size).map(entry));
        let blocking = || (0..size).filter(|&row| direction[row] > LEAST_PIVOT);
        // Harris's test: among the rows that nearly tie, the largest pivot.
        let reach = blocking()
            .map(|row| (self.values[row] + 1e-9) / direction[row])
            .fold(f64::MAX, f64::min);
        let tying = blocking().filter(|&row| self.values[row] / direction[row] <= reach);
        let Some(leaving) =
            tying.max_by(|&one, &other| direction[one].total_cmp(&direction[other]))
        else {
            return false;
        };
        let step = self.values[leaving] / direction[leaving];
        let pivot_row = Vec::from_iter(
            self.inverse[leaving * size..][..size].iter().map(|entry| entry / direction[leaving]),
        );
        for (row, entries) in self.inverse.chunks_mut(size).enumerate() {
            if row == leaving {
                entries.copy_from_slice(&pivot_row);
                self.values[row] = step;
            } else if direction[row].abs() > 1e-12 {
                add_multiple(entries, -direction[row], &pivot_row);
                self.values[row] = (self.values[row] - step * direction[row]).max(0.0);
                *work += size as u64;
            }
        }
        *work += (3 * size * column.rows.len()) as u64;
        add_multiple(&mut self.duals, reduced_cost, &pivot_row);
        self.columns[self.basis[leaving]].is_basic = false;
        self.columns[entering].is_basic = true;
        self.basis[leaving] = entering;
        true
    }
}

fn add_multiple(sums: &mut [f64], factor: f64, entries: &[f64]) {
    sums.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += factor * entry);
}
