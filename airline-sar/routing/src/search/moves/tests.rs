use rand::SeedableRng;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    Dice, Trial, cross_exchange,
    detour::take_detours,
    ferry,
    partition::{Column, cheapest_partition},
    recombine::Pool,
    refusals::{Refusals, Wait},
    restore,
    shift::Shifter,
    swap_tails, transfer,
};
use crate::{
    evaluation::{Context, Draft, MissPrice, Place, Verdict},
    input::*,
    search::Found,
    solution::Solution,
    terms::Terms,
    tests::cases::{at, outline},
};

/// Lets `change` loose on `start`, and outlines what becomes of it. A miss costs `miss`.
fn after_from(
    case: &Case,
    start: Solution,
    miss: f64,
    change: impl FnOnce(&mut Trial, &mut Dice),
) -> Vec<String> {
    let (problem, terms) = (case.problem(), Terms::default());
    let context = Context::new(&problem, &terms);
    let (mut prices, mut draft, mut trial) =
        (context.forbidding_prices(), Draft::new(&context, start), Trial::new(&context));
    prices.misses.fill(MissPrice::Penalty(Money::new(miss)));
    draft.hand_over_waypoints(&context, &prices);
    let (everyone, open) =
        (Vec::from_iter(0..problem.aircraft.len()), std::mem::take(&mut draft.solution.open));
    trial.change.load(&mut trial.group, &draft, &everyone, &open, &prices);
    (trial.group.minutes_left, trial.temperature) = (1000, 1.0);
    let before = trial.group.cost();
    change(&mut trial, &mut Dice::seed_from_u64(1));
    assert_eq!(trial.group.cost(), before + trial.added);
    trial.group.store(&mut draft);
    outline(&problem, &draft.solution)
}

/// The same from the current tails.
fn after(case: &Case, change: impl FnOnce(&mut Trial, &mut Dice)) -> Vec<String> {
    after_from(case, Solution::as_far_as_assigned(&case.problem()).unwrap(), 1e6, change)
}

/// Both aircraft after so many flights.
fn places(position: usize) -> [Place; 2] {
    [0, 1].map(|route| Place { route, position })
}

/// Applies the proposed move, which must spare P's 40 minutes.
fn take(trial: &mut Trial) {
    assert!(trial.decide(Money::ZERO) == Verdict::Taken(Money::new(-40.0 * 125.0)));
}

#[test]
fn a_swap_of_tails_trades_all_that_follows() {
    let routes = after(&Case::side_by_side(), |trial, _| {
        swap_tails::propose(&mut trial.change, &trial.group, places(1));
        take(trial);
    });
    assert_eq!(routes, ["P0 Q1 Q2 Q3", "Q0 P1 P2 P3"]);
}

#[test]
fn a_cross_exchange_trades_until_the_next_meeting_and_so_keeps_what_a_swap_breaks() {
    let mut case = Case::side_by_side();
    case.flights[3].fixed = true;
    let routes = after(&case, |trial, _| {
        swap_tails::propose(&mut trial.change, &trial.group, places(1));
        assert!(trial.decide(Money::ZERO) == Verdict::WorkOrRules);
        let until = cross_exchange::next_meeting(&trial.group, places(1)).unwrap();
        cross_exchange::propose(&mut trial.change, &trial.group, places(1), until);
        take(trial);
    });
    assert_eq!(routes, ["P0 Q1 P2 P3", "Q0 P1 Q2 Q3"]);
}

#[test]
fn aircraft_that_never_meet_again_have_no_cross_exchange() {
    let mut case = Case::side_by_side();
    case.flights[7].destination = "ELSEWHERE".into();
    after(&case, |trial, _| {
        assert!(cross_exchange::next_meeting(&trial.group, places(3)).is_none())
    });
}

#[test]
fn a_cross_exchange_may_end_where_it_was_offered() {
    let routes = after(&Case::side_by_side(), |trial, _| {
        assert!(cross_exchange::last_meeting(&trial.group, places(0)).is_none());
        let from = cross_exchange::last_meeting(&trial.group, places(2)).unwrap();
        cross_exchange::propose(&mut trial.change, &trial.group, from, places(2));
        take(trial);
    });
    assert_eq!(routes, ["P0 Q1 P2 P3", "Q0 P1 Q2 Q3"]);
}

#[test]
fn a_shift_pushes_on_the_flights_that_it_would_get_too_close_to() {
    let mut case = Case::empty();
    case.add_aircraft("P", "HUB");
    for (name, departure, late) in [("A", 0, 10), ("B", 90, 0), ("C", 180, 0)] {
        case.add_flight(name, ["HUB"; 2], [departure, departure + 60], &[late]).tail = "P".into();
    }
    case.settings.retiming = Some(RetimingSettings {
        later_minutes: Some(30),
        cost_per_minute: Some(5.0),
        ..Default::default()
    });
    after(&case, |trial, dice| {
        Shifter::default().run(trial, 200.0, false, dice);
        let shifts = trial.group.routes[0].legs[1..]
            .iter()
            .map(|leg| trial.group.context.problem.shift(&leg.leg));
        assert_eq!(Vec::from_iter(shifts), [0, 10, 10]);
    });
}

fn transfers(trial: &mut Trial, dice: &mut Dice) {
    for _ in 0..500 {
        transfer::attempt(trial, dice);
    }
}

#[test]
fn a_transfer_cancels_a_flight_or_gives_it_to_another_fleet_whichever_is_cheaper() {
    let outcome = |cancel_cost, fleet_cost| {
        let mut case = Case::empty();
        case.add_aircraft("P", "AWAY");
        case.add_aircraft("Q", "HUB").fleet = "G".into();
        case.add_flight("IN", ["AWAY", "HUB"], [0, 60], &[40]).tail = "P".into();
        let last = case.add_flight("OUT", ["HUB", "AWAY"], [90, 150], &[0]);
        (last.tail, last.cancel_cost) = ("P".into(), Some(cancel_cost));
        case.substitutes.push(Substitute {
            fleet: "F".into(),
            flight: "".into(),
            by: "G".into(),
            cost: Some(fleet_cost),
        });
        after(&case, transfers)
    };
    assert_eq!(outcome(9000.0, 9000.0), ["IN OUT", ""]);
    assert_eq!(outcome(1000.0, 2000.0), ["IN", ""]);
    assert_eq!(outcome(2000.0, 1000.0), ["IN", "OUT"]);
}

#[test]
fn ferries_take_an_aircraft_to_an_open_flight_and_to_its_end_airport() {
    let mut case = Case::empty();
    case.add_aircraft("P", "AWAY");
    case.add_flight("IN", ["AWAY", "HUB"], [0, 60], &[40]).tail = "P".into();
    case.add_flight("ON", ["AWAY", "HUB"], [600, 660], &[0]);
    case.settings.ferry = Some(FerrySettings { cost: Some(100.0), cost_per_hour: None });
    case.ferry_times.push(FerryTime {
        origin: "HUB".into(),
        destination: "AWAY".into(),
        minutes: Some(60),
    });
    let ferries =
        |trial: &mut Trial, dice: &mut Dice| (0..100).for_each(|_| _ = ferry::attempt(trial, dice));
    // The late ferry inherits no delay.
    let late_ferry = after(&case, |trial, dice| {
        transfers(trial, dice);
        ferries(trial, dice);
    });
    assert_eq!(late_ferry, ["IN ferry-HUB-AWAY-1126-1910 ON"]);
    case.ends.push(End { tail: "P".into(), airport: "AWAY".into(), ..Default::default() });
    assert_eq!(after(&case, ferries), ["IN ferry-HUB-AWAY-1126-1210"]);
}

#[test]
fn a_shift_pushes_on_a_ferry_and_the_flight_behind_it() {
    let mut case = Case::empty();
    case.add_aircraft("P", "HUB");
    case.add_flight("A", ["HUB"; 2], [0, 60], &[10]).tail = "P".into();
    case.add_flight("B", ["HUB", "AWAY"], [90, 150], &[0]).tail = "P".into();
    case.add_flight("C", ["HUB"; 2], [270, 330], &[0]);
    case.settings.ferry = Some(FerrySettings::default());
    case.settings.retiming = Some(RetimingSettings {
        later_minutes: Some(30),
        cost_per_minute: Some(5.0),
        ..Default::default()
    });
    after(&case, |trial, dice| {
        transfers(trial, dice);
        Shifter::default().run(trial, 200.0, false, dice);
        let departures = trial.group.routes[0].legs[1..].iter().map(|leg| Some(leg.leg.departure));
        assert_eq!(Vec::from_iter(departures), [0, 100, 190, 280].map(at));
    });
}

/// Flights are named after their current tails, and `fixed` is fixed to P. A miss costs `price`.
fn after_detours(
    flights: &[(&'static str, [&'static str; 2], i32)],
    fixed: &str,
    price: f64,
) -> Vec<String> {
    let mut case = Case::empty();
    for &(name, airports, departure) in flights {
        if name.ends_with('0') {
            case.add_aircraft(&name[..1], airports[0]);
        }
        let late = if name == "P0" { 20 } else { 0 };
        case.add_flight(name, airports, [departure, departure + 60], &[late]).tail =
            (&name[..1]).into();
    }
    let start = Solution::current(&case.problem()).unwrap();
    let flight = case.flights.iter_mut().find(|flight| flight.flight == fixed).unwrap();
    (flight.fixed, flight.tail) = (true, "P".into());
    after_from(&case, start, price, |trial, dice| _ = take_detours(trial, dice, &Budget::default()))
}

#[test]
fn a_detour_switches_twice_where_no_one_swap_helps_if_that_is_worth_its_delay() {
    let flights = [
        ("P0", ["A", "HUB"], 0),
        ("P1", ["HUB", "A"], 200),
        ("Q0", ["B", "HUB"], 0),
        ("Q1", ["HUB", "C"], 90),
        ("Q2", ["C", "B"], 400),
        ("R0", ["D", "C"], 100),
        ("R1", ["C", "D"], 400),
    ];
    assert_eq!(after_detours(&flights, "R1", 1e5), ["P0 Q1 R1", "Q0 P1", "R0 Q2"]);
    assert_eq!(after_detours(&flights, "R1", 100.0), ["P0 P1", "Q0 Q1 Q2", "R0 R1"]);
}

#[test]
fn a_detour_waits_for_an_aircraft_that_lands_after_its_own_flight_has_left() {
    let flights = [
        ("P0", ["A", "HUB"], 0),
        ("P1", ["HUB", "A"], 200),
        ("Q0", ["B", "HUB"], 50),
        ("Q1", ["HUB", "B"], 400),
        ("R0", ["C", "HUB"], 250),
        ("R1", ["HUB", "C"], 600),
    ];
    assert_eq!(after_detours(&flights, "R1", 1e5), ["P0 R1", "Q0 P1", "R0 Q1"]);
}

#[test]
fn recombining_takes_each_set_of_aircraft_from_the_better_solution() {
    // The same pair again, as R and S, in a fleet of their own.
    let mut case = Case::side_by_side();
    let twin = |name: &str| name.replace('P', "R").replace('Q', "S");
    let other = case.clone();
    case.aircraft.extend(other.aircraft.iter().map(|given| Aircraft {
        tail: twin(&given.tail),
        fleet: "G".into(),
        ..given.clone()
    }));
    case.flights.extend(other.flights.iter().map(|given| Flight {
        flight: twin(&given.flight),
        tail: twin(&given.tail),
        fleet: "G".into(),
        ..given.clone()
    }));
    case.delays.extend(
        other
            .delays
            .iter()
            .map(|given| FlightDelays { flight: twin(&given.flight), ..given.clone() }),
    );
    let (problem, terms) = (case.problem(), Terms::default());
    let context = Context::new(&problem, &terms);
    let with_swapped = |pair: usize| {
        let mut solution = Solution::current(&problem).unwrap();
        let [one, other] = &mut solution.rotations[pair..pair + 2] else { unreachable!() };
        one.legs[1..].swap_with_slice(&mut other.legs[1..]);
        context.with_best_work(solution)
    };
    let (best, other, mut pool) = (with_swapped(0), with_swapped(2), Pool::new(&problem));
    assert_eq!((best.cost, other.cost), (Money::new(5000.0), Money::new(5000.0)));
    pool.add(&problem, &other.solution, &other.standings);
    let recombined = pool
        .recombine(&context, &Found { moves: 1000, ..best }, false, &Budget::default())
        .unwrap();
    assert_eq!(context.price(&recombined), Money::ZERO);
}

#[test]
fn restoring_gives_an_aircraft_just_so_many_of_its_flights_as_keep_its_limits() {
    // P needs a check at HUB, and has the time only if it waits for Q's flight.
    let mut case = Case::side_by_side();
    case.check().standard_minutes = Some(70);
    case.aircraft[0].takeoffs = 999;
    (case.flights[4].departure, case.flights[4].arrival) = (at(0), at(60));
    let problem = case.problem();
    let id = |name| problem.flights.iter().position(|flight| flight.name == name).unwrap();
    let routes = after(&case, |trial, _| {
        assert!(trial.group.routes[0].is_penalised());
        restore::attempt(trial, 0, &["P0", "Q1", "P2", "P3"].map(id));
    });
    assert_eq!(routes, ["P0 * Q1 Q2 Q3", "Q0 P1 P2 P3"]);
}

#[test]
fn recombining_gives_a_rotation_to_any_aircraft_that_is_like_the_one_it_was_met_on() {
    let mut case = Case::empty();
    for tail in ["P", "Q"] {
        case.add_aircraft(tail, "HUB");
    }
    case.add_flight("A", ["HUB"; 2], [0, 60], &[40]);
    case.add_flight("B", ["HUB"; 2], [90, 150], &[0]);
    let (problem, terms) = (case.problem(), Terms::default());
    let context = Context::new(&problem, &terms);
    let on_first = |flights: &[usize]| {
        let legs = flights.iter().map(|&flight| problem.stated_leg(flight)).collect();
        context.with_best_work(Solution::flying(&problem, vec![legs, Vec::new()]))
    };
    let mut pool = Pool::new(&problem);
    for found in [on_first(&[0]), on_first(&[1])] {
        pool.add(&problem, &found.solution, &found.standings);
    }
    let both = Found { moves: 1000, ..on_first(&[0, 1]) };
    let recombined = pool.recombine(&context, &both, false, &Budget::default()).unwrap();
    let mut routes = outline(&problem, &recombined);
    routes.sort();
    assert_eq!(routes, ["A", "B"]);
}

#[test]
fn a_partition_is_found_though_every_column_of_one_row_is_far_dearer_than_the_rest() {
    // Flights 0 and 1, then a class of 1,000 aircraft. Flight 0 costs 500 whoever flies it.
    let columns = [(500.0, vec![2, 0]), (1.0, vec![2, 1]), (503.0, vec![2, 0, 1]), (0.0, vec![2])]
        .map(|(cost, rows)| Column { cost, rows });
    let mut chosen = cheapest_partition(
        &mut columns.to_vec(),
        (&[1, 1, 1000], 2),
        503.0,
        (200_000, &Budget::default()),
        |_, _, _| {},
    )
    .unwrap();
    assert_eq!(chosen.len(), 1000);
    chosen.retain(|&column| column != 3);
    chosen.sort_unstable();
    assert_eq!(chosen, [0, 1]);
}

#[test]
fn a_swap_that_was_far_too_dear_waits_for_a_while_and_a_near_miss_does_not() {
    let offers_passed = |mut wait: Wait| (0..1000).take_while(|_| !wait.is_over()).count();
    let waits =
        [-5.0, 1.0, 4.0, 1e9].map(|added| offers_passed(Wait::after(Money::new(added), 1.0)));
    assert_eq!(waits, [0, 0, 6, 30]);

    after(&Case::side_by_side(), |trial, _| {
        let (mut refusals, [one, other]) = (Refusals::new(8), places(1));
        refusals.of(&trial.group, [one, other]).swap = Wait::after(Money::MAX, 1.0);
        assert!(!refusals.of(&trial.group, [other, one]).swap.is_over());
        assert!(refusals.of(&trial.group, places(2)).swap.is_over());
    });
}
