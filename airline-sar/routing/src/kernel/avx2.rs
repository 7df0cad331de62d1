//! The kernel in AVX2 registers. AVX-512 is left alone: it lowers the clock of many processors, and
//! most of a move is scalar work.

use std::arch::x86_64::{__m128i, __m256i};

use pulp::{cast, x86::V3};

use super::{Connection, Sums};
use crate::model::Block;

#[inline]
pub(super) fn sums(
    simd: V3,
    rows: &Connection,
    weights: &[Block],
    bound: i16,
    landed: &mut [Block],
) -> Sums {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (avx, avx2) = (simd.avx, simd.avx2);
            let zero = avx._mm256_setzero_si256();
            let floor = avx._mm256_set1_epi16(rows.ground.floor);
            let slack = avx._mm256_set1_epi16(rows.ground.slack);
            let bound = avx._mm256_set1_epi16(bound);
            let (mut all, mut over, mut differences) = (zero, zero, zero);
            let inputs =
                (rows.inbound.iter().zip(rows.primary)).zip(rows.before.iter().zip(weights));
            for (landed, ((inbound, primary), (before, weights))) in landed.iter_mut().zip(inputs) {
                let late = avx2._mm256_max_epi16(cast(inbound.0), floor);
                let inherited = avx2._mm256_max_epi16(avx2._mm256_subs_epi16(late, slack), zero);
                let long =
                    avx2._mm256_and_si256(avx2._mm256_cmpgt_epi16(inherited, bound), inherited);
                all =
                    avx2._mm256_add_epi32(all, avx2._mm256_madd_epi16(inherited, cast(weights.0)));
                over = avx2._mm256_add_epi32(over, avx2._mm256_madd_epi16(long, cast(weights.0)));
                let lands = avx2._mm256_adds_epi16(inherited, cast(primary.0));
                differences =
                    avx2._mm256_or_si256(differences, avx2._mm256_xor_si256(lands, cast(before.0)));
                landed.0 = cast(lands);
            }
            let [all, over] = totals(simd, all, over);
            let changed = avx._mm256_testz_si256(differences, differences) == 0;
            Sums { all, over, changed }
        },
    )
}

/// Sums the lanes of both registers in one chain of additions.
#[inline(always)]
fn totals(simd: V3, first: __m256i, second: __m256i) -> [i32; 2] {
    let (avx2, sse2) = (simd.avx2, simd.sse2);
    let mixed = avx2._mm256_add_epi32(
        avx2._mm256_unpacklo_epi32(first, second),
        avx2._mm256_unpackhi_epi32(first, second),
    );
    let [low, high]: [__m128i; 2] = cast(mixed);
    let pairs = sse2._mm_add_epi32(low, high);
    let [totals, _]: [[i32; 2]; 2] =
        cast(sse2._mm_add_epi32(pairs, sse2._mm_unpackhi_epi64(pairs, pairs)));
    totals
}
