//! Every staffing passes the checker before it is given out or accepted.

use tailpact_checker::{Booked, Staffed, Staffing as Planned, Unsound};
use tailpact_proto::{exchange::v1::WorkPackage, provider::v1 as wire};
use tailpact_staffing::internal::{Assignment, Commitment, Staffing, Timetable};

use super::{costs, stations::assignments};
use crate::{book::Surroundings, folder::Validated, message::shift_to_wire};

fn planned(Assignment { team, start }: Assignment) -> Planned {
    let team = team.makeup();
    Planned { team: team.size, handover_team: team.handover_team(), extra: team.extra, start }
}

pub(super) fn audit(
    case: &Validated,
    found: &Surroundings,
    staffing: &Staffing,
) -> Result<(), Unsound> {
    let work = |work: &Commitment| wire::EarlierWork {
        station: work.station.clone(),
        team: work.team,
        start: Some(work.start.into()),
        end: Some(work.end.into()),
        work: Some(WorkPackage {
            hangar: work.hangar,
            licences: work.licences.clone(),
            ..Default::default()
        }),
        ..Default::default()
    };
    let (mut book, mut people, visits) = (Vec::new(), Vec::new(), &staffing.proposal.visits);
    if !found.booked.is_empty() || !case.case.people.is_empty() {
        let around = found.around(case);
        let problem = around.as_rostered(staffing);
        let timetable = Timetable::new(&problem, staffing);
        let staffed =
            timetable.as_booked(visits.len()).into_iter().zip(&timetable.visits[visits.len()..]);
        book.extend(found.booked.iter().zip(staffed).filter_map(|(booked, (before, after))| {
            let limit = booked.promise.plus(case.promise_tolerance);
            Some(Booked {
                visit: &booked.visit,
                package: booked.package.as_ref(),
                scenarios: &booked.scenarios,
                done: booked.done,
                before: planned(before?),
                after: planned(after.as_ref()?.assignment),
                limits: [limit.ready_minutes, limit.late_minutes],
            })
        }));
        people = assignments(&problem, &timetable, &[], visits);
    }
    Staffed {
        case: &case.case,
        confirmed: &Vec::from_iter(found.commitments.iter().map(work)),
        now: found.now,
        book,
        order: &staffing.proposal,
        work: staffing.assignments.iter().map(|assigned| assigned.map(planned)).collect(),
        shifts: staffing.shifts.as_ref().map(|shifts| shifts.iter().map(shift_to_wire).collect()),
        booked_shifts: found.shifts.iter().map(shift_to_wire).collect(),
        assignments: &people,
        answer: &staffing.answer,
        costs: costs(staffing.costs, case.income(staffing)),
    }
    .vouch()
}

#[cfg(test)]
mod tests {
    use tailpact_shared_model::{Faults, Money, Proposal, Reply, Scenarios, Visit};
    use tailpact_staffing::{Budget, Options, internal::Effort};
    use tailpact_test_cases::{at, provider_at};

    use super::*;

    #[test]
    fn a_wrong_team_start_ready_time_or_cost_is_withheld_as_tailpacts_fault() {
        let case = Validated::try_from(provider_at(&["HUB"], 10)).unwrap();
        let causes = |found: &Surroundings, spoil: fn(&mut Staffing)| {
            let visit = |tail: &str| Visit {
                tail: tail.into(),
                station: "HUB".into(),
                arrival: at(600),
                due: at(1100),
                workload_hours: 50.0,
                landed: vec![0, 90],
                deadline: None,
            };
            let order = Proposal::new(
                vec![visit("A"), visit("B")],
                Scenarios::new(2, &[], "", &mut Faults::default()),
            );
            let mut staffing = Staffing::find(
                &case,
                order.unwrap().into(),
                None,
                Effort::Search,
                Options::seeded(1),
                &Budget::default(),
            );
            spoil(&mut staffing);
            audit(&case, found, &staffing)
                .err()
                .map(|unsound| unsound.to_string())
                .unwrap_or_default()
        };
        let alone = &Surroundings::default();
        assert_eq!(causes(alone, |_| {}), "");
        let doubled = causes(alone, |staffing| staffing.assignments[1] = staffing.assignments[0]);
        assert!(
            doubled.contains("the fault is tailpact's") && doubled.contains("(workers)"),
            "{doubled}"
        );
        assert!(
            causes(alone, |staffing| staffing.answer.0[0] = Reply::Ready(vec![5, 95]))
                .contains("(ready)")
        );
        assert!(
            causes(alone, |staffing| staffing.costs.labour += Money::new(0.05))
                .contains("(stated_cost)")
        );
        let others = Commitment {
            station: "HUB".into(),
            start: at(0),
            end: at(2000),
            team: 6,
            hangar: true,
            licences: [].into(),
        };
        assert!(
            causes(&Surroundings { commitments: vec![others], ..alone.clone() }, |_| {})
                .contains("(workers)")
        );
        assert!(
            causes(&Surroundings { now: Some(at(700)), ..alone.clone() }, |_| {})
                .contains("(history)")
        );
    }
}
