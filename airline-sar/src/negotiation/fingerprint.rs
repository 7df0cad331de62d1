//! A number that tells plans apart. It is stored, so its bytes are spelt out here and never change.

use std::hash::Hasher;

use siphasher::sip::SipHasher13;
use tailpact_routing::{Minute, Problem, internal::Solution};

/// SipHash-1-3 with no key, of lists that each begin with their length, in little-endian.
pub(super) fn fingerprint(
    problem: &Problem,
    solution: &Solution,
    dues: impl ExactSizeIterator<Item = i32>,
) -> u64 {
    let (mut numbers, names_work) = (vec![solution.rotations.len()], problem.programme.names_work);
    for rotation in &solution.rotations {
        let flights = Vec::from_iter(rotation.legs.iter().filter_map(|leg| leg.flight));
        let checks = rotation.visits.iter().filter(|_| !names_work).map(|visit| visit.flown);
        for list in [flights, checks.collect()] {
            numbers.push(list.len());
            numbers.extend(list);
        }
        for visit in rotation.visits.iter().filter(|visit| names_work && visit.slot.is_none()) {
            numbers.extend(visit.items().flat_map(|item| [visit.flown, item]));
        }
    }
    numbers.push(dues.len());
    let mut hasher = SipHasher13::new();
    numbers.into_iter().for_each(|number| hasher.write(&(number as u64).to_le_bytes()));
    let shifts = solution
        .shifts(problem)
        .chain(solution.holds())
        .flat_map(|(flight, minutes)| [flight as i32, minutes]);
    let ferries = solution.legs().filter(|leg| leg.flight.is_none());
    let ferries =
        ferries.flat_map(|leg| [leg.destination as i32, leg.departure - Minute::default()]);
    dues.chain(shifts).chain(ferries).for_each(|number| hasher.write(&number.to_le_bytes()));
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use tailpact_test_cases::shuttles;

    use super::*;

    #[test]
    fn it_is_the_number_that_schema_1_holds() {
        let problem = tailpact_airline_case::problem(&shuttles(2, 3, 4)).unwrap();
        let legs = [3, 7].map(|flight| problem.leg(flight, 0, 0));
        let mut solution = Solution::flying(&problem, vec![legs.to_vec(), Vec::new()]);
        let visit = solution.rotations[0].on(&problem, 0).visit(1, 1, legs[0].arrival);
        solution.rotations[0].visits.push(visit);
        assert_eq!(fingerprint(&problem, &solution, [480].into_iter()), 14543481503266490251);
    }
}
