//! Wages, and heads that are chosen.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::{MINUTES_PER_DAY, PlannedDays};

use super::{
    at,
    book::{beside, booked},
    shop::*,
};
use crate::{
    case::{Case, Payroll, Shift, ShiftChoice, Workforce},
    internal::{Staffing, Timetable, outlook, shift_needs},
    *,
};

fn open(start: &str, most: i32) -> Shift<'_> {
    Shift {
        start,
        choice: ShiftChoice { max_workers: Some(most), ..Default::default() },
        ..Default::default()
    }
}

fn paying(per_hour: f64, shifts: Vec<Shift>) -> Case {
    Case {
        payroll: Some(Payroll { per_hour: Some(per_hour), ..Default::default() }),
        ..shop(shifts, Workforce::default())
    }
}

fn over(count: i32, mut order: WorkOrder) -> WorkOrder {
    order.planned_days = Some(PlannedDays { start: at(0), count });
    order
}

fn heads(staffing: &Staffing) -> Vec<i32> {
    staffing.shifts.iter().flatten().map(|shift| shift.workers).collect()
}

fn solved(case: &Case, order: &WorkOrder) -> Staffing {
    staff(&Problem::new(case).unwrap(), order)
}

fn random_order(dice: &mut Xoshiro256PlusPlus) -> WorkOrder {
    let mut visit = || {
        (
            dice.random_range(0..48) * 60,
            dice.random_range(2..7) * 60,
            dice.random_range(4..13).into(),
            "",
        )
    };
    over(2, order(&[(); 5].map(|()| visit()), &[0, 40]))
}

#[test]
fn every_rostered_hour_is_paid_times_its_cost_factor() {
    let night = Shift { cost_factor: Some(1.5), ..shift("", "21:00", Some(2)) };
    let staffing = solved(
        &paying(10.0, vec![shift("", "06:00", Some(3)), night]),
        &over(2, order(&[(400, 600, 1.0, "")], &[0])),
    );
    let wages = 2.0 * 10.0 * (3.0 * 15.0 + 2.0 * 9.0 * 1.5);
    assert_eq!(staffing.costs.total(), Money::new(wages + 11.0));
}

#[test]
fn the_chosen_heads_are_the_cheapest_of_all_rosters() {
    for seed in 0..6 {
        let order = random_order(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let stated = |[day, night]: [i32; 2]| {
            solved(
                &paying(4.0, vec![shift("", "06:00", Some(day)), shift("", "21:00", Some(night))]),
                &order,
            )
        };
        let all =
            (0..=4).flat_map(|day| (0..=4).map(move |night| [day, night])).skip(1).map(stated);
        let best =
            all.filter(|staffing| !staffing.refuses()).map(|staffing| staffing.costs.total()).min();
        let chosen = solved(&paying(4.0, vec![open("06:00", 4), open("21:00", 4)]), &order);
        assert_eq!(Some(chosen.costs.total()), best, "seed {seed}");
    }
}

#[test]
fn heads_that_may_differ_by_day_never_cost_more() {
    let saved = Vec::from_iter((0..5).map(|seed| {
        let order = random_order(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let cost = |by_day| {
            let mut case = paying(4.0, vec![open("06:00", 4), open("21:00", 4)]);
            case.payroll.as_mut().unwrap().by_day = by_day;
            solved(&case, &order).costs.total()
        };
        cost(false) - cost(true)
    }));
    assert!(
        saved.iter().all(|&saved| saved >= Money::ZERO)
            && saved.iter().any(|&saved| saved > Money::ZERO),
        "{saved:?}"
    );
}

#[test]
fn a_shift_without_work_keeps_its_least_heads() {
    let mut night = open("21:00", 9);
    night.choice.min_workers = Some(2);
    let order = over(1, order(&[(420, 240, 12.0, "")], &[0]));
    assert_eq!(heads(&solved(&paying(1.0, vec![open("06:00", 9), night]), &order)), [3, 2]);
}

#[test]
fn the_start_and_length_that_fit_the_work_are_chosen() {
    let starts = ["06:00", "10:00", "14:00"].map(str::to_owned);
    let choice = ShiftChoice {
        max_workers: Some(4),
        starts: &starts,
        hours: &[4.0, 8.0, 12.0],
        min_workers: None,
    };
    let order = over(1, order(&[(600, 240, 4.0, ""), (840, 240, 4.0, "")], &[0]));
    let staffing = solved(&paying(1.0, vec![Shift { choice, ..Default::default() }]), &order);
    let chosen = &staffing.shifts.as_ref().unwrap()[0];
    assert_eq!(
        (chosen.times.0.hour(), chosen.times.1.unwrap().hour(), chosen.workers),
        (10, 18, 1)
    );
}

#[test]
fn more_starts_and_lengths_never_cost_more() {
    let starts = [["04:00", "06:00", "08:00"], ["16:00", "18:00", "20:00"]]
        .map(|starts| starts.map(str::to_owned));
    let offering = |starts, hours| Shift {
        choice: ShiftChoice { max_workers: Some(4), starts, hours, min_workers: None },
        ..Default::default()
    };
    for seed in 0..5 {
        let order = random_order(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let cost = |shifts| solved(&paying(4.0, shifts), &order).costs.total();
        let free = cost(starts.iter().map(|starts| offering(starts, &[8.0, 10.0, 12.0])).collect());
        for nth in 0..3 {
            assert!(
                free <= cost(
                    starts.iter().map(|starts| offering(&starts[nth..=nth], &[12.0])).collect()
                ),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn no_more_hold_a_licence_than_the_work_needs() {
    let licences = [("B1".to_owned(), 4), ("B2".to_owned(), 4)].into();
    let mut case = paying(1.0, vec![Shift { licences, ..open("00:00", 9) }]);
    case.payroll.as_mut().unwrap().licences = [("B1".to_owned(), 0.5)].into();
    let staffing =
        solved(&case, &over(1, order(&[(0, 120, 4.0, "b1"), (0, 120, 4.0, "b1")], &[0])));
    let chosen = &staffing.shifts.as_ref().unwrap()[0];
    assert_eq!(
        (chosen.workers, Vec::from_iter(chosen.licences.values().copied())),
        (4, vec![2, 0])
    );
    assert_eq!(staffing.costs.total(), Money::new(24.0 * (4.0 + 2.0 * 0.5) + 2.0 * 48.0));
}

#[test]
fn booked_work_is_covered_however_dear_its_heads() {
    let book = booked(
        &Problem::new(&shop(vec![shift("", "00:00", Some(4))], Workforce::default())).unwrap(),
        &order(&[(1320, 60, 4.0, "")], &[0]),
    );
    let problem = Problem::new(&paying(1000.0, vec![open("06:00", 9), open("21:00", 9)])).unwrap();
    assert_eq!(
        heads(&staff(&beside(&problem, book), &over(1, order(&[(420, 600, 4.0, "")], &[0]))))[1],
        4
    );
}

#[test]
fn rostered_people_are_paid_and_no_heads_are_chosen_for_them() {
    let shifts = vec![
        Shift { name: "day", ..open("06:00", 9) },
        Shift { name: "night", ..open("21:00", 9) },
    ];
    let people = vec![person("Ann", "", "day"), person("Bo", "", "night")];
    let case =
        Case { workforce: Workforce { people, ..Default::default() }, ..paying(10.0, shifts) };
    let staffing = solved(&case, &over(1, order(&[(400, 600, 1.0, "")], &[0])));
    assert_eq!((heads(&staffing), staffing.costs.total()), (vec![], Money::new(240.0 + 11.0)));
}

#[test]
fn the_curve_has_its_lowest_point_at_the_chosen_heads() {
    let order = random_order(&mut Xoshiro256PlusPlus::seed_from_u64(1));
    let problem = Problem::new(&paying(4.0, vec![open("06:00", 9), open("21:00", 9)])).unwrap();
    let staffing = staff(&problem, &order);
    let rostered = problem.as_rostered(&staffing);
    let needs = shift_needs(
        &rostered,
        &staffing,
        &Timetable::new(&problem, &staffing).visits,
        Some(&Budget::default()),
    );
    assert_eq!(needs.len(), 2);
    for need in needs {
        let lowest = need.curve.iter().min_by_key(|point| point.work + point.wages).unwrap();
        assert_eq!(
            (lowest.heads, lowest.work + lowest.wages),
            (need.rostered, staffing.costs.total())
        );
        assert!(
            need.curve.len() > 5 && need.curve.is_sorted_by(|fewer, more| fewer.work >= more.work)
        );
    }
}

#[test]
fn bands_are_told_only_to_an_airline_that_is_steered_and_hold_every_day_of_a_shift() {
    let order =
        over(2, order(&[(420, 240, 12.0, ""), (420 + MINUTES_PER_DAY, 240, 12.0, "")], &[0]));
    let problem = Problem::new(&paying(1.0, vec![open("06:00", 9), open("21:00", 9)])).unwrap();
    let staffing = staff(&problem, &order);
    let bands = |steers| outlook(&problem, &staffing, steers).steering[&0].bands.clone();
    let told = bands(true);
    assert!(bands(false).is_empty());
    assert!(
        told[0].most_less > 0.0 && told[1].most_less == 0.0 && told[0].price > told[1].price,
        "{told:?}"
    );
    assert!(told[0].half_hours.iter().any(|slot| told[0].half_hours.contains(&(slot + 48))));
}

#[test]
fn a_busy_station_is_lean_even_if_every_shift_can_field_the_fastest_team() {
    let problem =
        Problem::new(&shop(vec![shift("", "00:00", Some(4))], Workforce::default())).unwrap();
    let is_lean = |hours| {
        let staffing =
            staff(&problem, &order(&[(0, 1440, hours, ""), (1440, 1440, hours, "")], &[0]));
        !outlook(&problem, &staffing, false).steering.is_empty()
    };
    assert_eq!([8.0, 80.0].map(is_lean), [false, true]);
}

#[test]
fn keys_that_need_another_or_take_its_place_are_faults() {
    let choosing = |choice| Shift { start: "06:00", choice, ..Default::default() };
    let starts = ["06:00".to_owned()];
    for (case, field) in [
        (shop(vec![open("06:00", 4)], Workforce::default()), "max_workers"),
        (paying(1.0, vec![Shift { workers: Some(2), ..open("06:00", 4) }]), "max_workers"),
        (paying(-1.0, vec![open("06:00", 4)]), "payroll.per_hour"),
        (
            paying(
                1.0,
                vec![choosing(ShiftChoice {
                    min_workers: Some(5),
                    max_workers: Some(4),
                    ..Default::default()
                })],
            ),
            "min_workers",
        ),
        (
            paying(
                1.0,
                vec![choosing(ShiftChoice {
                    starts: &starts,
                    max_workers: Some(4),
                    ..Default::default()
                })],
            ),
            "starts",
        ),
        (
            paying(
                1.0,
                vec![choosing(ShiftChoice {
                    hours: &[25.0],
                    max_workers: Some(4),
                    ..Default::default()
                })],
            ),
            "hours[0]",
        ),
    ] {
        let faults = Problem::new(&case).err().unwrap().to_string();
        assert!(faults.contains(field), "{field}: {faults}");
    }
}
