//! Maintenance programmes in a negotiation.

use std::any::Any;

use tailpact_checker::Checker;
use tailpact_input_files::{PlanFile, PlanVisit};
use tailpact_proto::{
    airline::v1 as airline,
    exchange::v1::{Outcome, Proposal, SolveOptions},
    provider::v1 as provider,
};
use tailpact_test_cases::*;
use tonic::{Code, Status};

use super::{
    rig::{Rig, run},
    tap::Tap,
};

fn nested(seed: u64, aircraft: usize) -> airline::Case {
    let mut case = shuttles(seed, aircraft, 6);
    set_programme(&mut case, nested_checks(2.5, 13));
    case
}

async fn agree(
    rig: &mut Rig,
    airline: &airline::Case,
    provider: &provider::Case,
) -> (String, PlanFile) {
    let negotiation = rig.prepare(airline, provider).await;
    assert_eq!(run(&negotiation).await.unwrap().0.conclusion.outcome(), Outcome::Equilibrium);
    let [_, plan] = rig.plans(&negotiation.id, airline, provider).await;
    (negotiation.id, plan)
}

fn is_for(visit: &PlanVisit, name: &str) -> bool {
    visit.checks.iter().chain(&visit.tasks).any(|item| item == name)
}

#[tokio::test]
async fn checks_tasks_slots_and_prices_are_agreed_together_where_licences_are_short() {
    let mut rig = Rig::new().await;
    for seed in 0..2 {
        let mut airline = nested(seed, 6);
        airline.tasks = vec![
            task("T0", "seat", 3000),
            airline::Task { licences: [("B2".into(), 1)].into(), ..task("T1", "radio", 4000) },
            task("T3", "later", 90_000),
        ];
        let rows = [(1500, 1560, Some(0.5), vec![]), (1600, 1730, None, vec!["daily".to_owned()])];
        airline.slots = rows
            .map(|(start, end, workload_hours, checks)| airline::Slot {
                workload_hours,
                checks,
                ..slot("T4", "HUB", start, end)
            })
            .into();
        settings(&mut airline).check_types[2].early_cost = Some(2000.0);
        settings(&mut airline).margin_percent = Some(5.0);
        let (_, plan) = agree(&mut rig, &airline, &licensed_provider(20, 3, 1)).await;
        let count = |name| plan.visits.iter().filter(|visit| is_for(visit, name)).count();
        assert!(count("A") > 0 && count("A") + count("weekly") >= 5, "seed {seed}");
        assert_eq!(["seat", "radio", "later"].map(count), [1, 1, 0], "seed {seed}");
        assert!(plan.airline.unwrap().interval_cost > Some(0.0));
    }
}

#[tokio::test]
async fn work_goes_where_its_licence_is() {
    let (mut airline, mut provider) = (nested(1, 2), licensed_provider(20, 3, 1));
    airline.aircraft.iter_mut().for_each(|aircraft| aircraft.airport = "HUB".into());
    let anywhere = ["HUB", "FARAWAY", "OUTPOST"].map(String::from).to_vec();
    airline.tasks.push(airline::Task {
        stations: anywhere,
        standard_minutes: Some(30),
        workload_hours: Some(0.1),
        licences: [("C".into(), 1)].into(),
        ..task("T0", "sign", 3000)
    });
    provider.handover_minutes = Some(5);
    for airport in ["FARAWAY", "OUTPOST"] {
        let station = provider.stations.push_mut(provider.stations[0].clone());
        station.airport = airport.into();
        station.shifts[0].licences.insert("C".into(), 1);
    }
    let (_, plan) = agree(&mut Rig::new().await, &airline, &provider).await;
    assert_ne!(plan.visits.iter().find(|visit| is_for(visit, "sign")).unwrap().station, "HUB");
}

#[tokio::test]
async fn each_breach_of_a_programme_is_caught() {
    let (mut airline, provider) = (nested(1, 6), licensed_provider(20, 3, 1));
    airline
        .tasks
        .push(airline::Task { earliest: Some(at(1440).into()), ..task("T0", "seat", 4000) });
    let (_, agreed) = agree(&mut Rig::new().await, &airline, &provider).await;
    type Spoil = fn(&mut PlanVisit, &mut provider::Station);
    let cases: [(&str, &str, Spoil); 9] = [
        ("A", "max_takeoffs", |visit, _| visit.checks = vec!["weekly".into()]),
        ("weekly", "max_days", |visit, _| visit.checks = vec!["daily".into()]),
        ("weekly", "max_team", |visit, _| visit.team = Some(5)),
        ("weekly", "unknown_check", |visit, _| visit.checks = vec!["B".into()]),
        ("weekly", "arrival", |visit, _| visit.arrival = Some(at(-1))),
        ("seat", "task", |visit, _| (visit.checks, visit.tasks) = (vec!["A".into()], Vec::new())),
        ("A", "licences", |visit, _| visit.team = Some(1)),
        ("A", "licences", |_, station| station.shifts[0].licences.clear()),
        ("A", "bays", |_, station| station.bays = Some(0)),
    ];
    for (name, rule, spoil) in cases {
        let (mut plan, mut provider) = (agreed.clone(), provider.clone());
        let visit = plan.visits.iter_mut().find(|visit| is_for(visit, name)).unwrap();
        let station =
            provider.stations.iter_mut().find(|station| station.airport == visit.station).unwrap();
        spoil(visit, station);
        let breaches = Checker::new(&airline, Some(&provider)).check(&plan).breaches;
        assert!(breaches.iter().any(|breach| breach.rule == rule), "{rule}: {breaches:?}");
    }
    airline.tasks[0].earliest = Some(at(3999).into());
    assert!(
        Checker::new(&airline, None)
            .check(&agreed)
            .breaches
            .iter()
            .any(|breach| breach.rule == "earliest")
    );
}

/// Makes the provider one of the first release, which sends and reads no newer field.
fn as_released(message: &mut dyn Any) -> Result<(), Status> {
    if let Some(opened) = message.downcast_mut::<provider::OpenResponse>() {
        *opened = provider::OpenResponse::default();
    }
    if let Some(Proposal { visits, enquiries, .. }) = message
        .downcast_mut::<provider::AnswerRequest>()
        .and_then(|request| request.proposal.as_mut())
    {
        enquiries.clear();
        for work in visits.iter_mut().filter_map(|visit| visit.work.take()) {
            assert!(
                work.hangar && work.licences.is_empty() && work.max_team.is_none(),
                "it would misread {work:?}"
            );
        }
    }
    Ok(())
}

#[tokio::test]
async fn a_released_provider_negotiates_plain_checks_and_is_sent_nothing_else() {
    let (mut rig, provider) = (Rig::new().await, licensed_provider(20, 3, 1));
    let (_, peers) = Tap::on(&rig, as_released).await;
    let mut one_type = shuttles(1, 3, 6);
    set_programme(
        &mut one_type,
        vec![airline::CheckType {
            max_takeoffs: Some(8),
            hangar: true,
            ..check_type("A", &["HUB", "BASE"], 30.0, 400, 0.0)
        }],
    );
    for airline in [shuttles(1, 3, 6), one_type] {
        let mut negotiation = rig.prepare(&airline, &provider).await;
        negotiation.peers = peers.clone();
        assert_eq!(run(&negotiation).await.unwrap().0.conclusion.outcome(), Outcome::Equilibrium);
        assert!(!rig.plans(&negotiation.id, &airline, &provider).await[1].visits.is_empty());
    }
    let mut negotiation = rig.prepare(&nested(1, 3), &provider).await;
    negotiation.peers = peers;
    let refusal = run(&negotiation).await.err().unwrap();
    assert!(
        refusal.code() == Code::FailedPrecondition && refusal.message().contains("upgrade"),
        "{refusal}"
    );
}

#[tokio::test]
async fn the_one_check_takes_tasks_and_a_slot_with_its_own_workload() {
    let mut airline = shuttles(1, 3, 6);
    airline.tasks.push(task("T0", "seat", 3000));
    airline
        .slots
        .push(airline::Slot { workload_hours: Some(2.0), ..slot("T1", "HUB", 1500, 1620) });
    let mut rig = Rig::new().await;
    let (id, plan) = agree(&mut rig, &airline, &licensed_provider(20, 0, 0)).await;
    assert!(plan.visits.iter().any(|visit| is_for(visit, "seat") && is_for(visit, "check")));
    let led = rig
        .airline
        .get_plan(airline::GetPlanRequest { negotiation_id: id })
        .await
        .unwrap()
        .into_inner()
        .plan
        .unwrap();
    assert!(
        led.next_counters.is_empty()
            && led
                .next_aircraft
                .iter()
                .all(|aircraft| aircraft.takeoffs > 0 && aircraft.takeoffs <= 8)
    );
}

#[tokio::test]
async fn a_slot_may_last_for_weeks() {
    let mut airline = nested(1, 2);
    add_aircraft(&mut airline, "HEAVY", "HUB");
    airline.counters.clear();
    set_programme(&mut airline, nested_checks(2.5, 13));
    airline.slots.push(airline::Slot {
        workload_hours: Some(4500.0),
        checks: vec!["A".into()],
        ..slot("HEAVY", "HUB", 0, 21 * 1440)
    });
    let mut provider = licensed_provider(30, 6, 3);
    provider.stations[0].bays = Some(2);
    let (_, plan) = agree(&mut Rig::new().await, &airline, &provider).await;
    assert_eq!(plan.visits.iter().find(|visit| visit.tail == "HEAVY").unwrap().team, Some(9));
}

#[tokio::test]
async fn a_shift_is_told_what_it_needs_and_what_one_more_or_fewer_is_worth() {
    let mut proposal = Proposal { scenarios: 1, ..Default::default() };
    for tail in ["P", "Q"] {
        let visit = proposal.visits.push_mut(Default::default());
        (visit.tail, visit.station, visit.workload_hours, visit.landed_minutes) =
            (tail.into(), "HUB".into(), 1.0, vec![0]);
        (visit.arrival, visit.due) = (Some(at(600).into()), Some(at(705).into()));
        let work = visit.work.insert(Default::default());
        (work.max_team, work.licences) = (Some(1), [("B1".to_owned(), 1)].into());
    }
    let source = Some(provider::solve_request::Source::Case(licensed_provider(2, 1, 1)));
    let request = provider::SolveRequest {
        source,
        proposal: Some(proposal),
        shift_values: true,
        ..Default::default()
    };
    let needs = Rig::new()
        .await
        .provider
        .solve(request)
        .await
        .unwrap()
        .into_inner()
        .plan
        .unwrap()
        .shift_needs;
    let rows = Vec::from_iter(needs.iter().map(|need| {
        (&*need.licence, need.rostered, need.needed, need.one_more_saves, need.one_fewer_costs)
    }));
    // The second job waits an hour for the one B1, at 100 a minute.
    assert_eq!(
        rows,
        [
            ("", 2, 1, Some(0.0), Some(0.0)),
            ("B1", 1, 1, Some(6000.0), None),
            ("B2", 1, 0, Some(0.0), Some(0.0))
        ]
    );
}

#[tokio::test]
async fn four_weeks_in_a_chain_keep_every_interval_as_one_plan() {
    let mut rig = Rig::new().await;
    let week = |number: i32| {
        let mut case = shuttles_on(7 * number..7 * number + 7, number as u64, 6, 4);
        let mut types = nested_checks(8.0, 50);
        (types[2].early_cost, types[2].end_cost) = (Some(3000.0), Some(3000.0));
        set_programme(&mut case, types);
        let time = Some(at((number + 1) * 7 * 1440 + 240).into());
        settings(&mut case).end = Some(airline::EndSettings {
            time,
            takeoffs_left: Some(4),
            days_left: Some(1.0),
            ..Default::default()
        });
        case
    };
    let mut whole = week(0);
    whole.tasks.push(airline::Task {
        due: None,
        takeoffs_left: Some(70),
        ..task("T0", "directive", 0)
    });
    let (mut next, mut joined) = (whole.clone(), None::<PlanFile>);
    for number in 0..4 {
        let source = Some(airline::solve_request::Source::Case(next.clone()));
        let request =
            airline::SolveRequest { source, options: Some(SolveOptions::default()), bound: false };
        let solved = rig.airline.solve(request).await.unwrap().into_inner().plan.unwrap();
        let mut plan = PlanFile::from(solved.clone());
        assert_valid(&next, None, &plan);
        if let Some(mut before) = joined {
            for visit in plan.visits.iter_mut().filter(|visit| visit.after.is_none()) {
                visit.after = before
                    .routes
                    .iter()
                    .find(|route| route.tail == visit.tail)
                    .unwrap()
                    .flights
                    .last()
                    .cloned();
            }
            before.visits.extend(plan.visits);
            before
                .routes
                .iter_mut()
                .zip(plan.routes)
                .for_each(|(route, more)| route.flights.extend(more.flights));
            whole.flights.extend(next.flights);
            whole.delays.extend(next.delays);
            (whole.settings, before.airline) = (next.settings, None);
            plan = before;
        }
        joined = Some(plan);
        next = airline::Case {
            aircraft: solved.next_aircraft,
            counters: solved.next_counters,
            tasks: solved.next_tasks,
            ..week(number + 1)
        };
    }
    let joined = joined.unwrap();
    assert_valid(&whole, None, &joined);
    let count = |name| joined.visits.iter().filter(|visit| is_for(visit, name)).count();
    assert!(
        count("directive") == 1 && count("A") >= 12 && count("weekly") >= 6,
        "{:?}",
        ["directive", "A", "weekly"].map(count)
    );
}
