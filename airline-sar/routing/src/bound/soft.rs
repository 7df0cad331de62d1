//! The soft minimum, -T ln(sum of exp(-x / T)), of rows of costs. It only serves to find the multipliers, so
//! it is worked out to about four digits.

use pulp::{Arch, Simd, WithSimd};

/// Stands for the cost of what cannot be done.
pub(super) const NEVER: f32 = 1e30;
/// Rows are a multiple of this long.
pub(super) const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Soft {
    /// The cost that halves a weight, and its inverse.
    halving: f32,
    inverse: f32,
    arch: Arch,
}

#[inline(always)]
pub(super) fn is_possible(cost: f32) -> bool {
    cost < NEVER / 2.0
}

#[inline(always)]
fn lower(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

/// Two to the power of `-x`, for `x` from 0.
#[inline(always)]
fn halved(x: f32) -> f32 {
    // Adding this rounds to a whole number, which then stands in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let x = lower(x, 60.0);
    let rounded = ROUNDER - x;
    let rest = -x - (rounded - ROUNDER);
    let power = 1.0 + rest * (0.693_282_9 + rest * (0.242_210_96 + rest * 0.055_008_93));
    f32::from_bits(power.to_bits().wrapping_add(rounded.to_bits() << 23))
}

impl Soft {
    pub(super) fn at(temperature: f64) -> Self {
        let halving = (temperature * std::f64::consts::LN_2) as f32;
        Self { halving, inverse: 1.0 / halving, arch: Arch::new() }
    }

    #[inline(always)]
    pub(super) fn min(self, one: f32, other: f32) -> f32 {
        let ratio = halved((one - other).abs() * self.inverse);
        let log = ratio
            * (1.438_638 + ratio * (-0.677_743_3 + ratio * (0.321_879_7 - ratio * 0.082_860_7)));
        lower(one, other) - self.halving * log
    }

    /// Merges each of `row` plus `offset` into the soft minimum that `into` holds.
    #[inline]
    pub(super) fn merge(self, into: &mut [f32], row: &[f32], offset: f32) {
        self.arch.dispatch(Merge(self, into, row, offset));
    }

    /// Of the sums of two rows.
    #[inline]
    pub(super) fn of_sums(self, one: &[f32], other: &[f32]) -> f32 {
        self.arch.dispatch(OfSums(self, one, other))
    }
}

// The loops below are plain ones, which the compiler turns into the processor's vector instructions.

struct Merge<'a>(Soft, &'a mut [f32], &'a [f32], f32);

impl WithSimd for Merge<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(soft, into, row, offset) = self;
        let row = &row[..into.len()];
        for at in 0..into.len() {
            into[at] = soft.min(into[at], row[at] + offset);
        }
    }
}

struct OfSums<'a>(Soft, &'a [f32], &'a [f32]);

impl WithSimd for OfSums<'_> {
    type Output = f32;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f32 {
        let Self(soft, one, other) = self;
        let ((one, one_rest), (other, other_rest)) =
            (S::as_simd_f32s(one), S::as_simd_f32s(&other[..one.len()]));
        let mut least = simd.splat_f32s(NEVER);
        for at in 0..one.len() {
            least = simd.min_f32s(least, simd.add_f32s(one[at], other[at]));
        }
        let least = simd.reduce_min_f32s(least);
        if cfg!(self_checks) {
            assert!(one_rest.is_empty() && other_rest.is_empty());
        }
        let mut weights = simd.splat_f32s(0.0);
        for at in 0..one.len() {
            let above = simd.sub_f32s(simd.add_f32s(one[at], other[at]), simd.splat_f32s(least));
            let mut each = [above];
            for lane in pulp::bytemuck::cast_slice_mut::<_, f32>(&mut each) {
                *lane = halved(*lane * soft.inverse);
            }
            weights = simd.add_f32s(weights, each[0]);
        }
        least - soft.halving * simd.reduce_sum_f32s(weights).log2()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_close_to_its_definition() {
        let soft = Soft::at(10.0);
        for apart in [0.0_f32, 1.0, 7.0, 30.0, 900.0, NEVER] {
            let exact = 5.0 - 10.0 * (1.0 + (-apart / 10.0).exp()).ln();
            let mut row = [NEVER; LANES];
            (row[1], row[6]) = (5.0 + apart, 5.0);
            assert!((soft.min(5.0, 5.0 + apart) - exact).abs() < 0.005, "{apart}");
            assert!((soft.of_sums(&row, &[0.0; LANES]) - exact).abs() < 0.005, "{apart}");
        }
    }
}
