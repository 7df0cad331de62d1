//! Allowing more never costs more, a row that cannot matter changes nothing, and neither does a re-plan with no news.

use super::{
    cases::at,
    generated::{add_rules, tangle},
    programmes::{programme, work},
};
use crate::{Activity, Budget, Money, Options, Plan, input::*};

type Edit = fn(&mut Case);

const AIRPORTS: [&str; 3] = ["HUB", "BASE", "AWAY"];

const OPTIONS: [(&str, Edit); 6] = [
    ("retiming", |case| {
        let (earlier_minutes, later_minutes) = (Some(10), Some(10));
        case.settings.retiming = Some(RetimingSettings {
            earlier_minutes,
            later_minutes,
            step_minutes: Some(10),
            cost_per_minute: Some(5.0),
            ..Default::default()
        });
    }),
    ("cancelling", |case| case.settings.cancel_cost = Some(8000.0)),
    ("ferries", |case| {
        case.settings.ferry = Some(FerrySettings { cost: Some(1500.0), cost_per_hour: None });
        let routes = AIRPORTS
            .iter()
            .flat_map(|origin| AIRPORTS.iter().map(move |destination| (origin, destination)));
        case.ferry_times = routes
            .map(|(&origin, &destination)| FerryTime {
                origin: origin.into(),
                destination: destination.into(),
                minutes: Some(40),
            })
            .collect();
    }),
    ("another fleet", |case| {
        case.substitutes.push(Substitute {
            fleet: "F".into(),
            flight: "".into(),
            by: "G".into(),
            cost: Some(500.0),
        })
    }),
    ("preferences", |case| {
        let fixed = case
            .flights
            .iter_mut()
            .filter(|flight| flight.fixed)
            .map(|flight| &mut flight.break_cost);
        let slots = case.slots.iter_mut().map(|slot| &mut slot.break_cost);
        let outages = case.outages.iter_mut().map(|outage| &mut outage.break_cost);
        let ends = case.ends.iter_mut().map(|end| &mut end.break_cost);
        fixed.chain(slots).chain(outages).chain(ends).for_each(|cost| *cost = Some(900.0));
    }),
    ("a partial plan", |case| case.settings.partial = true),
];

const IDLE_ROWS: [(&str, Edit); 5] = [
    ("a task that is due in months", |case| {
        case.tasks.push(Task {
            tail: "T00".into(),
            task: "far off".into(),
            work: work(&["HUB"], 30, 0.0),
            due: at(200_000),
            ..Default::default()
        });
    }),
    ("a cost of zero", |case| {
        case.costs.push(FlyingCost {
            tail: "T00".into(),
            fleet: "".into(),
            origin: "".into(),
            destination: "".into(),
            cost_per_hour: None,
            cost_per_flight: Some(0.0),
        });
    }),
    ("a ban from an airport that no flight uses", |case| {
        case.bans.push(Ban { tail: "T00".into(), airport: "FAR".into(), break_cost: None })
    }),
    ("an outage that is over", |case| {
        case.outages.push(Outage {
            tail: "T00".into(),
            start: at(-500),
            end: at(-100),
            ..Default::default()
        })
    }),
    ("a window for an airport that no flight uses", |case| {
        case.windows.extend(case.settings.retiming.map(|_| Window {
            airport: "FAR".into(),
            later_minutes: Some(0),
            ..Default::default()
        }));
    }),
];

/// With a spare aircraft of another fleet, and the options that the bits of `allowed` name.
fn drawn(seed: u64, allowed: u64) -> Case {
    let mut case = if seed % 3 == 2 { programme(seed, 2, 3) } else { tangle(seed, 3, 3) };
    if seed % 3 == 1 {
        add_rules(&mut case, seed, 0.12);
    }
    case.add_aircraft("SPARE", "HUB").fleet = "G".into();
    let counters = case.counters.iter().filter(|counter| counter.tail == "T00");
    case.counters.extend(Vec::from_iter(
        counters.map(|counter| Counter { tail: "SPARE".into(), ..counter.clone() }),
    ));
    OPTIONS
        .iter()
        .enumerate()
        .filter(|(bit, _)| allowed >> bit & 1 == 1)
        .for_each(|(_, (_, allow))| allow(&mut case));
    case
}

fn some_options(seed: u64) -> u64 {
    seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32
}

fn solve(case: &Case) -> Option<Plan> {
    case.problem().solve(Options::seeded(1), &Budget::default()).ok()
}

/// Open flights that have no price, and then the cost.
fn rank(case: &Case) -> (usize, Money) {
    let has_price = case.settings.cancel_cost.is_some();
    solve(case).map_or((usize::MAX, Money::MAX), |plan| {
        (plan.open_flights.len() * usize::from(!has_price), plan.figures.cost())
    })
}

#[test]
fn allowing_an_option_never_raises_the_cost() {
    let mut cheaper = 0;
    for seed in 0..48 {
        let (bit, others) = (seed as usize / 3 % OPTIONS.len(), some_options(seed));
        let [without, with] =
            [others & !(1 << bit), others | 1 << bit].map(|allowed| rank(&drawn(seed, allowed)));
        assert!(
            with <= (without.0, without.1 + Money::new(0.02)),
            "seed {seed}, {}: {with:?} against {without:?}",
            OPTIONS[bit].0
        );
        cheaper += usize::from(with < without);
    }
    assert!(cheaper >= 12, "{cheaper}");
}

#[test]
fn a_row_that_cannot_matter_changes_nothing() {
    for seed in 0..30 {
        let (mut case, (row, add)) =
            (drawn(seed, some_options(seed)), IDLE_ROWS[seed as usize % IDLE_ROWS.len()]);
        let outcome = |case: &Case| {
            let Plan { mut rotations, retimed, figures, .. } = solve(case)?;
            // With a task in the case, a plan names its work.
            rotations.values_mut().for_each(|all| {
                all.retain(|activity| !matches!(activity, Activity::Check | Activity::Work(_)))
            });
            Some((rotations, retimed, figures))
        };
        let before = outcome(&case);
        add(&mut case);
        assert_eq!(outcome(&case), before, "seed {seed}, {row}");
    }
}

#[test]
fn a_replan_with_no_news_moves_nothing_unless_that_saves_what_the_move_costs() {
    let mut replanned = 0;
    for seed in 0..30 {
        let mut case = drawn(seed, some_options(seed));
        let Some(first) = solve(&case) else { continue };
        case.replan = Some(case.prepare().unwrap().replan(&first, at(-60).unwrap()).unwrap());
        case.settings.change_cost = Some(200.0);
        let (kept, second) =
            (case.problem().price(&first.rotations).unwrap(), solve(&case).unwrap());
        let is_same = second.rotations == first.rotations && second.retimed.is_empty();
        assert!(
            is_same
                || second.open_flights.len() < kept.open_flights.len()
                || second.figures.cost() < kept.figures.cost(),
            "seed {seed}: {second:?} against {kept:?}"
        );
        replanned += 1;
    }
    assert!(replanned >= 20, "{replanned}");
}
