//! Rows of minutes, a lane for each scenario, laid out for vector registers.

pub(crate) const LANES: usize = 16;

/// One AVX2 register.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Block(pub(crate) [i16; LANES]);

impl Block {
    /// The highest lane of `row`.
    #[inline]
    pub(crate) fn highest(row: &[Self]) -> i16 {
        let lanes = row.iter().fold([i16::MIN; LANES], |most, block| {
            std::array::from_fn(|at| most[at].max(block.0[at]))
        });
        lanes.into_iter().fold(i16::MIN, i16::max)
    }

    /// Brings `row` into the processor's cache, whose lines hold two blocks.
    #[inline]
    pub(crate) fn fetch(row: &[Self]) {
        std::hint::black_box(row.iter().step_by(2).fold(0, |bits, block| bits | block.0[0]));
    }

    #[inline]
    pub(crate) fn sum(row: &[Self]) -> i32 {
        row.iter().map(|block| block.0.map(i32::from).iter().sum::<i32>()).sum()
    }

    /// Whether no lane of `row` is above the same lane of `other`.
    #[inline]
    pub(crate) fn none_above(row: &[Self], other: &[Self]) -> bool {
        let fits = |(lanes, other): (&Self, &Self)| {
            lanes.0.iter().zip(other.0).fold(true, |fits, (&lane, other)| fits & (lane <= other))
        };
        row.iter().zip(other).all(fits)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Rows {
    /// Blocks in a row.
    width: usize,
    blocks: Vec<Block>,
}

impl Rows {
    /// `count` rows of zeros.
    pub(crate) fn new(scenarios: usize, count: usize) -> Self {
        let width = scenarios.div_ceil(LANES);
        Self { width, blocks: vec![Block::default(); width * count] }
    }

    /// Makes sure that there are at least `count` rows.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize) {
        if self.blocks.len() < count * self.width {
            self.blocks.resize(count * self.width, Block::default());
        }
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[Block] {
        &self.blocks[row * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [Block] {
        &mut self.blocks[row * self.width..][..self.width]
    }

    /// One row to read and another to write.
    #[inline]
    pub(crate) fn pair(&mut self, read: usize, write: usize) -> (&[Block], &mut [Block]) {
        let width = self.width;
        let (low, high) = self.blocks.split_at_mut(read.max(write) * width);
        if read < write {
            (&low[read * width..][..width], &mut high[..width])
        } else {
            (&high[..width], &mut low[write * width..][..width])
        }
    }

    pub(crate) fn set(&mut self, row: usize, values: impl IntoIterator<Item = i16>) {
        let lanes = self.row_mut(row).iter_mut().flat_map(|block| &mut block.0);
        lanes.zip(values).for_each(|(lane, value)| *lane = value);
    }

    /// Sets `row` to `blocks`, and its further lanes to zero.
    #[inline]
    pub(crate) fn start_with(&mut self, row: usize, blocks: &[Block]) {
        let (lanes, further) = self.row_mut(row).split_at_mut(blocks.len());
        lanes.copy_from_slice(blocks);
        further.fill(Block::default());
    }

    /// The row's values, followed by its padding.
    pub(crate) fn values(&self, row: usize) -> impl Iterator<Item = i16> {
        self.row(row).iter().flat_map(|block| block.0)
    }
}
