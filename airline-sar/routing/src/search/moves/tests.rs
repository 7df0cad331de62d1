use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use tailpact_shared_model::Money;
use tailpact_solver_options::Budget;

use super::{
    cross_exchange,
    detour::take_detours,
    ejection_chain::{EjectionChain, Epoch},
    partition_crossover, swap_tails,
};
use crate::{
    case::{Aircraft, Case, End, Flight, FlightDelays, Outage},
    kernel::Instructions,
    parameters::ejection_chain::PATIENCE,
    rotation::Routing,
    search::{
        context::Context,
        exchange::{Cut, Exchange, Verdict},
        group::{Group, Prices},
    },
    terms::Terms,
    tests::cases::{at, outline},
};

const WEIGHTS: &[f64] = &[1e6; 2];

/// Lets `change` loose on the current assignment, and outlines what becomes of it.
fn after(
    case: &Case<'static>,
    change: impl FnOnce(&mut Routing, &mut Group, &mut Exchange),
) -> Vec<String> {
    let problem = case.problem();
    let terms = Terms::standard(&problem);
    let context = Context::new(&problem, &terms, Instructions::detect());
    let mut routing = Routing::current(&problem).unwrap();
    let (mut group, mut exchange) = (Group::new(&context), Exchange::new(context.kernel.lanes()));
    let prices =
        Prices { temperature: 0.0, weights: WEIGHTS, crowding: &terms.crowding, waypoints: None };
    exchange.load(&mut group, &routing, &[0, 1], &prices);
    change(&mut routing, &mut group, &mut exchange);
    outline(&problem, &routing)
}

/// Both aircraft after so many flights.
fn cuts(flown: usize) -> [Cut; 2] {
    [0, 1].map(|route| Cut { route, len: flown + 1 })
}

/// Applies the proposed move, which must spare P's 40 minutes.
fn take(routing: &mut Routing, group: &mut Group, exchange: &mut Exchange) {
    let (before, saving) = (group.context.price(routing), Money::new(40.0 * 125.0));
    assert!(exchange.price(group, cuts(1), Money::ZERO) == Verdict::Taken(Money::ZERO - saving));
    exchange.apply(group);
    group.store(routing);
    assert_eq!(group.context.price(routing), before - saving);
}

#[test]
fn a_swap_of_tails_trades_all_that_follows() {
    let routes = after(&Case::side_by_side(), |routing, group, exchange| {
        swap_tails::propose(exchange, group, cuts(1));
        take(routing, group, exchange);
    });
    assert_eq!(routes, ["P0 Q1 Q2 Q3", "Q0 P1 P2 P3"]);
}

#[test]
fn a_cross_exchange_trades_until_the_next_meeting_and_so_keeps_what_a_swap_breaks() {
    let mut case = Case::side_by_side();
    case.flights[3].fixed = true;
    let routes = after(&case, |routing, group, exchange| {
        swap_tails::propose(exchange, group, cuts(1));
        assert!(exchange.price(group, cuts(1), Money::ZERO) == Verdict::ChecksOrRules);
        assert!(cross_exchange::propose(exchange, group, cuts(1)));
        take(routing, group, exchange);
    });
    assert_eq!(routes, ["P0 Q1 P2 P3", "Q0 P1 Q2 Q3"]);
}

#[test]
fn aircraft_that_never_meet_again_have_no_cross_exchange() {
    let mut case = Case::side_by_side();
    case.flights[7].destination = "ELSEWHERE";
    after(&case, |_, group, exchange| {
        swap_tails::propose(exchange, group, cuts(3));
        assert!(!cross_exchange::propose(exchange, group, cuts(3)));
    });
}

/// P must be at HUB when its own last flight leaves, and end where only Q's goes.
fn astray() -> Case<'static> {
    let mut case = Case::side_by_side();
    case.flights[7].destination = "ELSEWHERE";
    case.ends.push(End { tail: "P", airport: "ELSEWHERE", ..Default::default() });
    case.outages.push(Outage {
        break_cost: None,
        tail: "P",
        start: at(590),
        end: at(610),
        airport: "HUB",
    });
    case
}

#[test]
fn a_reroute_meets_a_tails_constraints_and_changes_the_least() {
    let routes = after(&astray(), |routing, group, _| {
        group.context.reroute(routing, 0, &mut Xoshiro256PlusPlus::seed_from_u64(1));
    });
    assert_eq!(routes, ["P0 P1 P2 Q3", "Q0 Q1 Q2 P3"]);
}

#[test]
fn an_ejection_chain_waits_for_swaps_to_fail_and_then_mends_the_tail() {
    let after_epochs = |epochs: u32| {
        after(&astray(), |routing, group, exchange| {
            let (mut chain, mut rng) =
                (EjectionChain::new(2), Xoshiro256PlusPlus::seed_from_u64(1));
            for _ in 0..epochs {
                let epoch = Epoch { in_breach: &[true, false], temperature: 0.0, weights: WEIGHTS };
                chain.attempt(routing, epoch, (group, exchange), &mut rng);
            }
        })
    };
    assert_eq!(after_epochs(PATIENCE - 1)[0], "P0 P1 P2 P3");
    assert_eq!(after_epochs(PATIENCE)[0], "P0 P1 P2 Q3");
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
        case.add_flight(name, airports, [departure, departure + 60], &[late]).tail = &name[..1];
    }
    let mut routing = Routing::current(&case.problem()).unwrap();
    let own = case.flights.iter_mut().find(|own| own.flight == fixed).unwrap();
    (own.fixed, own.tail) = (true, "P");
    let problem = case.problem();
    let terms = Terms::standard(&problem);
    let context = Context::new(&problem, &terms, Instructions::detect());
    let mut holders = vec![None];
    context.waypoints.hand_over(&problem, &context.legs, &routing, &mut holders);
    let waypoints = Some((&holders, &[Money::new(price)][..]));
    let prices =
        Prices { temperature: 1.0, weights: &[1e6; 3], crowding: &terms.crowding, waypoints };
    let (mut group, mut exchange) = (Group::new(&context), Exchange::new(context.kernel.lanes()));
    exchange.load(&mut group, &routing, &[0, 1, 2], &prices);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    take_detours(&mut group, &mut exchange, 1.0, &mut rng, &Budget::default());
    group.store(&mut routing);
    outline(&problem, &routing)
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
fn a_partition_crossover_takes_each_set_of_aircraft_from_the_better_routing() {
    // The same pair again, as R and S, in a fleet of their own.
    let mut case = Case::side_by_side();
    let twin = |name: &str| &*name.replace('P', "R").replace('Q', "S").leak();
    let other = case.clone();
    case.aircraft.extend(other.aircraft.iter().map(|own| Aircraft {
        tail: twin(own.tail),
        fleet: "G",
        ..*own
    }));
    case.flights.extend(other.flights.iter().map(|own| Flight {
        flight: twin(own.flight),
        tail: twin(own.tail),
        fleet: "G",
        ..*own
    }));
    case.delays
        .extend(other.delays.iter().map(|own| FlightDelays { flight: twin(own.flight), ..*own }));
    let problem = case.problem();
    let terms = Terms::standard(&problem);
    let context = Context::new(&problem, &terms, Instructions::detect());
    let with_swapped = |pair: usize| {
        let mut routing = Routing::current(&problem).unwrap();
        let [one, other] = &mut routing.0[pair..pair + 2] else { unreachable!() };
        one.0[1..].swap_with_slice(&mut other.0[1..]);
        context.with_best_checks(&routing)
    };
    let (mut best, other) = (with_swapped(0), with_swapped(2));
    assert_eq!((best.cost, other.cost), (Money::new(5000.0), Money::new(5000.0)));
    partition_crossover::adopt(&mut best, &other.routing, &other.standings, problem.flights.len());
    assert_eq!((best.cost, context.price(&best.routing)), (Money::ZERO, Money::ZERO));
}
