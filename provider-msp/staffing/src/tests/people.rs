//! Teams that are made of people.

use std::collections::{BTreeMap, BTreeSet};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{at, shop::*};
use crate::{
    case::*,
    cover::{Candidate, Team, cover},
    internal::{Timetable, shift_needs},
    *,
};

#[test]
fn an_engineer_with_two_ratings_is_on_one_aircraft_at_a_time() {
    let order = order(&[(NIGHT, 60, 1.0, "A320"), (NIGHT, 60, 1.0, "B737")], &[0]);
    let one =
        staffed_by(vec![person("Both", "A320 B737", "night"), person("Neither", "", "night")]);
    let mut minutes = ready(&staff(&one, &order).answer).concat();
    minutes.sort();
    assert_eq!(minutes, [30, 60]);
    assert!(one.price_order(&order, &[Work::new(1, at(NIGHT)); 2]).is_err());
    let two =
        staffed_by(vec![person("Both", "A320 B737", "night"), person("One", "a320", "night")]);
    let rows = postings(&two, &staff(&two, &order));
    assert_eq!(rows, [("Both".into(), 1, NIGHT, NIGHT + 60), ("One".into(), 0, NIGHT, NIGHT + 60)]);
}

#[test]
fn a_team_of_one_needs_somebody_who_holds_every_licence() {
    let order = order(&[(NIGHT, 500, 1.0, "B1 B2")], &[0]);
    let team = |people| staff(&staffed_by(people), &order).assignments[0].unwrap().team.size;
    assert_eq!(team(vec![person("A", "B1", "night"), person("B", "B2", "night")]), 2);
    assert_eq!(team(vec![person("A", "B1", "night"), person("B", "B1 B2", "night")]), 1);
}

#[test]
fn people_stay_with_their_aircraft_until_another_needs_their_licence() {
    let problem = staffed_by(vec![person("Both", "B1 B2", "night"), person("One", "B1", "night")]);
    let order = order(
        &[(NIGHT, 60, 1.0, "B1"), (NIGHT + 10, 180, 3.0, "B1"), (NIGHT + 90, 60, 1.0, "B2")],
        &[0],
    );
    let rows = postings(&problem, &staff(&problem, &order));
    let expected =
        [("Both", 1, 10, 90), ("Both", 2, 90, 150), ("One", 0, 0, 60), ("One", 1, 90, 190)];
    assert_eq!(
        rows,
        expected.map(|(name, visit, start, end)| (
            name.to_owned(),
            visit,
            NIGHT + start,
            NIGHT + end
        ))
    );
}

/// On each of days -2 to 5, whether a night's visit is ready in time.
fn nights_worked(workforce: Workforce) -> String {
    let problem = with_people(workforce).unwrap();
    let is_worked = |day: i32| {
        ready(&staff(&problem, &order(&[(day * 1440 + NIGHT, 60, 1.0, "")], &[0])).answer) == [[60]]
    };
    (-2..6).map(|day| if is_worked(day) { 'N' } else { '-' }).collect()
}

#[test]
fn a_pattern_repeats_both_ways_and_gives_way_to_rows_and_absences() {
    let people = || vec![person("A", "", "night night off -")];
    assert_eq!(nights_worked(Workforce { people: people(), ..Default::default() }), "--NN--NN");
    let row = |date, shift| RosterRow { name: "a", date, shift, overtime: false };
    let roster = vec![row(DAY_0, "off"), row("1972-09-29", "Night"), row("1972-10-01", "day")];
    assert_eq!(
        nights_worked(Workforce { people: people(), roster, ..Default::default() }),
        "---NN--N"
    );
    let absences = vec![
        Absence { name: "A", date: "1972-09-28", last_date: "1972-10-01", ..Default::default() },
        Absence {
            name: "A",
            start: Some(at(NIGHT + 30)),
            end: Some(at(NIGHT + 40)),
            ..Default::default()
        },
    ];
    assert_eq!(
        nights_worked(Workforce { people: people(), absences, ..Default::default() }),
        "-------N"
    );
}

#[test]
fn somebody_stays_on_where_that_is_cheaper_than_being_late_and_their_rest_allows() {
    let outcome = |per_hour, rest_hours| {
        let people = vec![person("A", "", "day")];
        let workforce = Workforce {
            people,
            overtime_hours: Some(2.0),
            overtime_per_hour: Some(per_hour),
            rest_hours: Some(rest_hours),
            ..Default::default()
        };
        let staffing =
            staff(&with_people(workforce).unwrap(), &order(&[(NIGHT - 60, 120, 2.0, "")], &[0]));
        (ready(&staffing.answer)[0][0], staffing.costs.extra.amount())
    };
    assert_eq!(outcome(50.0, 8.0), (120, 50.0));
    assert_eq!(outcome(600.0, 8.0), (660, 0.0));
    assert_eq!(outcome(50.0, 8.5), (630, 25.0));
}

#[test]
fn a_contractor_is_paid_only_for_the_time_and_the_scenarios_that_need_them() {
    let contractor = |name, licences, price| Person {
        contractor_per_hour: Some(price),
        ..person(name, licences, "night")
    };
    let problem = staffed_by(vec![
        person("Own", "", "night"),
        contractor("Cheap", "", 6.0),
        contractor("Licensed", "B2", 30.0),
    ]);
    let extra = |order: &WorkOrder| staff(&problem, order).costs.extra.amount();
    assert_eq!(extra(&order(&[(NIGHT, 120, 2.0, "")], &[0])), 0.0);
    assert_eq!(extra(&order(&[(NIGHT, 60, 2.0, "")], &[0])), 6.0);
    // With all three on it, the dear one is needed for only 40 minutes.
    assert_eq!(extra(&order(&[(NIGHT, 60, 2.0, "B2")], &[0])), 24.0);
    let mut order = order(&[(NIGHT, 120, 1.0, ""), (NIGHT + 60, 60, 1.0, "")], &[0, 0]);
    order.proposal.visits[0].landed = vec![0, 30];
    let drawing = Work { extra: true, ..Work::new(1, at(NIGHT + 60)) };
    assert_eq!(
        problem
            .price_order(&order, &[Work::new(1, at(NIGHT)), drawing])
            .unwrap()
            .costs
            .extra
            .amount(),
        0.5 * 3.0
    );
}

#[test]
fn a_visit_that_a_late_landing_would_strand_at_the_end_of_the_roster_is_refused() {
    let roster = vec![RosterRow { name: "A", date: DAY_0, shift: "night", overtime: false }];
    let people = vec![Person { name: "A", station: "HUB", ..Default::default() }];
    let problem = with_people(Workforce { people, roster, ..Default::default() }).unwrap();
    assert!(!staff(&problem, &order(&[(NIGHT, 500, 2.0, "")], &[0, 400])).refuses());
    assert!(staff(&problem, &order(&[(NIGHT, 500, 2.0, "")], &[0, 450])).refuses());
}

#[test]
fn one_more_person_is_valued_by_a_search_with_them() {
    let (problem, order) =
        (staffed_by(vec![person("A", "", "night")]), order(&[(NIGHT, 60, 2.0, "")], &[0]));
    let staffing = staff(&problem, &order);
    let needs = shift_needs(
        &problem,
        &staffing,
        &Timetable::new(&problem, &staffing).visits,
        Some(&Budget::default()),
    );
    assert_eq!(
        (needs[0].rostered, needs[0].needed, needs[0].one_more_saves),
        (1, 1, Some(Money::new(60.0 - 2.0)))
    );
}

#[test]
fn all_faults_of_the_tables_are_named_at_once() {
    let people = vec![
        person("A", "", "night"),
        person("a", "", "late"),
        Person { station: "AWAY", ..person("B", "", "day") },
    ];
    let row = |name, shift, overtime| RosterRow { name, date: DAY_0, shift, overtime };
    let roster = vec![
        row("C", "day", false),
        row("A", "day", true),
        row("A", "night", false),
        row("A", "off", false),
    ];
    let absences =
        vec![Absence { name: "A", date: "1972-09-28", last_date: DAY_0, ..Default::default() }];
    let faults =
        with_people(Workforce { people, roster, absences, ..Default::default() }).err().unwrap();
    let fields = Vec::from_iter(faults.list().iter().map(|fault| &*fault.field)).join(" ");
    assert_eq!(
        fields,
        "people[1].name people[1].pattern people[2].station roster[0].name roster[1].overtime roster[3].shift absences[0].last_date"
    );
}

#[test]
fn the_cheapest_cover_is_that_of_all_ways_to_seat_the_people() {
    let (names, mut impossible) = (["A", "B", "C"].map(str::to_owned), 0);
    for seed in 0..300 {
        let mut dice = Xoshiro256PlusPlus::seed_from_u64(seed);
        let held =
            [(); 6].map(|()| BTreeSet::from_iter(names.iter().filter(|_| dice.random()).cloned()));
        let people = held.each_ref().map(|licences| Candidate {
            licences,
            price: [0.0, 0.0, 3.0, 7.0][dice.random_range(0..4)],
        });
        let needs = [(); 3].map(|()| {
            BTreeMap::from_iter(
                names.iter().map(|name| (name.clone(), dice.random_range(-2..2).max(0))),
            )
        });
        let sizes = [(); 3].map(|()| dice.random_range(1..3));
        let price = |code: u32| {
            let members = |team: usize| {
                people
                    .iter()
                    .enumerate()
                    .filter(move |(at, _)| (code >> (2 * at)) as usize & 3 == team)
                    .map(|(_, person)| person)
            };
            let is_whole = |team: usize| {
                members(team).count() as i32 == sizes[team]
                    && needs[team].iter().all(|(licence, &heads)| {
                        members(team).filter(|person| person.licences.contains(licence)).count()
                            as i32
                            >= heads
                    })
            };
            (0..3)
                .all(is_whole)
                .then(|| (0..3).flat_map(members).map(|person| person.price).sum::<f64>())
        };
        let teams = [0, 1, 2].map(|team| Team::new(sizes[team], &needs[team]));
        let found = cover(&people, &teams, sizes.iter().sum()).best.map(|best| best.price);
        assert_eq!(found, (0..1 << 12).filter_map(price).reduce(f64::min), "seed {seed}");
        impossible += usize::from(found.is_none());
    }
    assert!((20..200).contains(&impossible), "{impossible}");
}
