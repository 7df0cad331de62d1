use crate::{
    Budget,
    input::*,
    solution::Solution,
    terms::Terms,
    tests::cases::{at, outline},
};

/// What is proved of the case after `edit`.
fn proof(edit: impl FnOnce(&mut Case)) -> String {
    let mut case = Case::side_by_side();
    edit(&mut case);
    let problem = case.problem();
    match problem.seek_proof_of_no_plan(&Terms::default()) {
        Ok(()) => format!("{} open", Solution::first_in_first_out(&problem).open.len()),
        Err(no_plan) => no_plan.causes.join("; "),
    }
}

#[test]
fn a_schedule_that_can_be_flown_is_covered() {
    assert_eq!(proof(|_| ()), "0 open");
    assert_eq!(proof(|case| case.check().max_takeoffs = Some(3)), "0 open");
}

#[test]
fn each_kind_of_proof_names_its_cause() {
    type Edit = fn(&mut Case);
    let edits: [(Edit, &str); 5] = [
        (|case| case.aircraft[1].available = at(1), "\"Q0\" leaves \"AWAY\""),
        (
            |case| case.aircraft[0].takeoffs = 1000,
            "tail \"P\" is needed, but cannot reach a station",
        ),
        (|case| case.check().max_takeoffs = Some(2), "within max_takeoffs"),
        (
            |case| {
                case.outages.push(Outage {
                    break_cost: None,
                    tail: "P".into(),
                    start: at(10),
                    end: at(20),
                    airport: "".into(),
                })
            },
            "the schedule spares no aircraft",
        ),
        (
            |case| {
                case.ends.push(End {
                    tail: "Q".into(),
                    airport: "HUB".into(),
                    ..Default::default()
                })
            },
            "the schedule leaves 0 aircraft",
        ),
    ];
    for (edit, cause) in edits {
        assert!(proof(edit).contains(cause), "{}", proof(edit));
    }
}

#[test]
fn an_aircraft_that_comes_late_leaves_open_only_what_it_misses() {
    let mut case = Case::side_by_side();
    case.aircraft[1].available = at(200);
    case.settings.partial = true;
    let problem = case.problem();
    assert_eq!(Solution::covering(&problem, &Budget::default())[0].open.len(), 2);
}

/// Q is away when its outage nears, and P and S would take turns at the hub, so that neither could stand in.
#[test]
fn an_outage_anywhere_keeps_a_spare_aircraft_on_the_ground_from_the_first() {
    let mut case = Case::empty();
    for (tail, airport) in [("P", "HUB"), ("Q", "AWAY"), ("S", "HUB")] {
        case.add_aircraft(tail, airport);
    }
    case.add_flight("IN", ["AWAY", "HUB"], [0, 60], &[0]);
    case.add_flight("OUT", ["HUB", "AWAY"], [0, 60], &[0]);
    case.add_flight("ROUND", ["AWAY"; 2], [150, 210], &[0]);
    case.add_flight("FIRST", ["HUB"; 2], [150, 210], &[0]);
    case.add_flight("SECOND", ["HUB"; 2], [400, 460], &[0]);
    case.outages.push(Outage {
        tail: "Q".into(),
        start: at(100),
        end: at(600),
        ..Default::default()
    });
    let problem = case.problem();
    let solution = Solution::first_in_first_out(&problem);
    assert_eq!(outline(&problem, &solution), ["OUT ROUND", "IN", "FIRST SECOND"]);
}
