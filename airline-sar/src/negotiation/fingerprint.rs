//! A number that tells plans apart. It is stored, so its bytes are spelt out here and never change.

use std::hash::Hasher;

use siphasher::sip::SipHasher13;
use tailpact_routing::internal::Routing;

/// SipHash-1-3 with no key, of lists that each begin with their length, in little-endian.
pub(super) fn fingerprint(
    routing: &Routing,
    shifts: &[i32],
    dues: impl ExactSizeIterator<Item = i32>,
) -> u64 {
    let mut numbers = vec![routing.0.len()];
    for rotation in &routing.0 {
        for list in [Vec::from_iter(rotation.flights()), rotation.check_positions().collect()] {
            numbers.push(list.len());
            numbers.extend(list);
        }
        // Only a programme has any.
        numbers.extend(rotation.work().flat_map(<[usize; 2]>::from));
    }
    numbers.push(dues.len());
    let mut hasher = SipHasher13::new();
    numbers.into_iter().for_each(|number| hasher.write(&(number as u64).to_le_bytes()));
    // Only a retimed plan has shifts.
    dues.chain(shifts.iter().copied()).for_each(|minutes| hasher.write(&minutes.to_le_bytes()));
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use tailpact_routing::internal::Rotation;

    use super::*;

    #[test]
    fn it_is_the_number_that_schema_1_holds() {
        let routing = Routing(vec![Rotation::new([3, 7], [1]), Rotation::new([], [])]);
        assert_eq!(fingerprint(&routing, &[], [480].into_iter()), 14543481503266490251);
    }
}
